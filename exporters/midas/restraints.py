"""Supports, links, storeys and diaphragms."""

from collections import defaultdict

from naejin.exporters.midas.deck import Deck, digits, id_rows, row
from naejin.importers.midas.restraints import FLOOR_TIES, ON_LEVEL
from naejin.kernel.building import Building
from naejin.kernel.elements import ALL, Joint
from naejin.kernel.restraints import RigidLink


def write_restraints(deck: Deck, building: Building) -> None:
    units = deck.units
    for support in building.supports:
        node = deck.node(support.joint)
        springs = deck.scaled(support.springs, units.per_length, units.moment)
        if any(support.fixed):
            deck.assign("CONSTRAINT", node, row(digits(support.fixed), ""))
        if support.lifts_off and springs[2]:
            deck.assign("SPRING", node, row("COMP", 5, 0, 0, 0, springs[2], "", 0, 0, 0, 0, 0))
            springs[2] = 0.0
        if any(springs):
            text = row("LINEAR", *[False] * 6, *springs, False, *[0] * 6, "", 0, 0, 0, 0, 0)
            deck.assign("SPRING", node, text)
    for link in building.elastic_links:
        id = deck.labels.links(link.id, link.id)
        head = (id, *map(deck.node, link.joints))
        tail = (link.shear_at != (0.5, 0.5), *link.shear_at, "")
        stiffness = deck.scaled(link.stiffness, units.per_length, units.moment)
        if link.rigid == ALL:
            deck.put("ELASTICLINK", id, row(*head, "RIGID", link.angle_deg, *tail))
        else:
            text = row(*head, "GEN", link.angle_deg, *link.rigid, *stiffness, *tail)
            deck.put("ELASTICLINK", id, text)
    for tie in building.rigid_links:
        _rigid_link(deck, tie)


def _rigid_link(deck: Deck, link: RigidLink) -> None:
    slaves = " \\\n        ".join(id_rows(map(deck.node, link.slaves)))
    if slaves:
        deck.add("RIGIDLINK", row(deck.node(link.master), digits(link.tied), slaves, ""))


def write_storeys(deck: Deck, building: Building) -> None:
    """A storey's diaphragm takes all its level's nodes but those named; others are rigid links."""
    levels = {storey.bottom: deck.name("storey", storey.name) for storey in building.storeys}
    levels[building.storeys[-1].top] = deck.name("storey", ("top",), "Roof")
    tied: dict[float, set[str]] = {}
    for floor in sorted(building.diaphragms, key=lambda floor: -len(floor.joints)):
        joints = [joint for joint in floor.joints if joint in deck.used_nodes]
        if not floor.rigid or len(joints) < 2:
            continue
        heights = [building.joints[joint].z for joint in joints]
        z = min(levels, key=lambda z: abs(z - heights[0]))
        if z not in tied and z - ON_LEVEL <= min(heights) <= max(heights) <= z + ON_LEVEL:
            tied[z] = set(joints)
        else:
            _rigid_link(deck, RigidLink(joints[0], tuple(joints[1:]), FLOOR_TIES))
    at: dict[int, list[Joint]] = defaultdict(list)
    for name in deck.used_nodes:
        at[round(building.joints[name].z)].append(building.joints[name])
    free: list[int] = []
    for z, name in levels.items():
        near = (joint for k in (-1, 0, 1) for joint in at.get(round(z) + k, ()))
        here = [joint for joint in near if abs(joint.z - z) <= ON_LEVEL]
        free += [deck.node(joint.id) for joint in here if z in tied and joint.id not in tied[z]]
        xs, ys = (list(deck.lengths([j.point[k] for j in here] or [0.0])) for k in (0, 1))
        x, y = max(xs) - min(xs), max(ys) - min(ys)
        deck.add("STORY", "NAME=" + row(
            name, z / deck.units.length, z in tied, x, y, min(xs) + x / 2, min(ys) + y / 2,
            0.05 * x, 0.05 * y, 0, 0, 1, 1, 0.15 * x, 0.15 * y, 0,
        ))  # fmt: skip
    if free:
        deck.add("RLS-DIAP", " \\\n        ".join(id_rows(free)))
    if any(storey.below_ground for storey in building.storeys):
        ground = building.base / deck.units.length
        deck.put(
            "BLDG-CTRL",
            "",
            row(True, ground, False, 0, False, False, False, False, 0, False, False),
        )
