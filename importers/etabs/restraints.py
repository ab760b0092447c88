"""Supports, springs, links and diaphragms."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from naejin.importers.etabs.areas import Area
from naejin.importers.etabs.cases import freedoms
from naejin.importers.etabs.frames import Line
from naejin.importers.etabs.layout import Layout
from naejin.importers.etabs.source import LENGTH, MOMENT, PER_LENGTH, PLAIN, Definition, ModelFile
from naejin.importers.freedoms import FREEDOMS
from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, ZERO6, Mask, Six, Wall
from naejin.kernel.restraints import Diaphragm, ElasticLink, RigidLink, Support

# In the order of our local freedoms.
LINK_KEYS = ("U1STIFF", "U3STIFF", "U2STIFF", "R1STIFF", "R3STIFF", "R2STIFF")
SPRING_UNITS = (PER_LENGTH,) * 3 + (MOMENT,) * 3
IN_PLAN = (True, True, False, False, False, True)
READ_KEYS = frozenset({"RESTRAINT", "DIAPH", "SPRINGPROP", "USERJOINT"})
_KNOWN_KEYS = READ_KEYS | {"UNIQUENAME", "GUID", "TOWER"}
_DIAPHRAGM_KEYS = frozenset({"TYPE", "GUID"})
_SPRING_KEYS = frozenset({*FREEDOMS, "NONLINEARSPECOPTION", "STIFFNESSOPTION"})
_LINK_KEYS = frozenset({*LINK_KEYS, "TYPE", "DOF", "DJ2", "DJ3"})

Points = list[tuple[str, Definition]]  # each assignment, after its joint


def read_points(source: ModelFile, layout: Layout) -> Points:
    points = [
        (layout.assigned_joint(given), given) for given in source.definitions("POINTASSIGN", 2)
    ]
    for _, given in points:
        source.check_keys(given, _KNOWN_KEYS)
    return points


def _springs(given: Definition, keys: Iterable[str]) -> Six:
    pairs = zip(keys, SPRING_UNITS, strict=True)
    return cast(Six, tuple(given.within(key, unit, 0, 1e40, 0.0) for key, unit in pairs))


def read_supports(source: ModelFile, points: Points) -> dict[str, Support]:
    properties, supports = source.named("POINTSPRING", "point spring"), {}
    for joint, given in points:
        fixed, springs = freedoms(given, given.text("RESTRAINT", "")), ZERO6
        if given.word("SPRINGPROP", "NONE") != "NONE":
            spring = properties.of(given, "SPRINGPROP")
            source.check_keys(spring, _SPRING_KEYS)
            springs = _springs(spring, FREEDOMS)
        if fixed != NONE or springs != ZERO6:
            supports[joint] = Support(joint, fixed, springs)
    return supports


def read_links(layout: Layout, lines: Iterable[Line]) -> Iterator[ElasticLink]:
    source = layout.source
    properties = source.named("LINKPROP", "link property")
    for line in lines:
        if "LINKPROP" not in line.assigned:
            continue
        given = properties.of(line.assigned, "LINKPROP")
        if given.word("TYPE") != "LINEAR" or line.has_section:
            source.leave_out(
                line.id,
                f"A link of type {given.text('TYPE', '?')}; only plain linear links are read",
                f"{given.text('TYPE', '?')} 형식의 링크이며, 단순 선형 링크만 읽습니다",
            )
            continue
        source.check_keys(given, _LINK_KEYS)
        angle = line.assigned.number("ANG", PLAIN, 0.0)
        length = math.dist(*map(layout.at, line.joints))
        y, z = (1 - given.number(key, LENGTH, 0.0) / length for key in ("DJ3", "DJ2"))
        yield ElasticLink(line.id, line.joints, _springs(given, LINK_KEYS), NONE, angle, (y, z))


def read_diaphragms(
    layout: Layout,
    points: Points,
    areas: Iterable[Area],
    standing: Iterable[str],
    supports: Mapping[str, Support],
) -> tuple[list[Diaphragm], list[RigidLink]]:
    """A floor gives its diaphragm to every joint in it, unless the joint has its own.

    A joint that is held sideways, as beside a basement, holds its whole diaphragm.
    """
    names = layout.source.named("DIAPHRAGM", "diaphragm")
    for given in names.items.values():
        layout.source.check_keys(given, _DIAPHRAGM_KEYS)
    fixed = {joint for joint, support in supports.items() if any(support.fixed[:2])}
    base = layout.levels[0] + layout.tolerance
    joints = [j for j in standing if j not in fixed or layout.at(j)[2] > base]
    coordinates = np.array([layout.at(joint) for joint in joints]).reshape(-1, 3)
    chosen: dict[str, Definition] = {}
    for area in areas:
        if area.assigned.word("DIAPH", "NONE") not in ("NONE", "DISCONNECTED") and not area.upright:
            held = area.holds(coordinates, layout.tolerance)
            level, top = layout.level(area.assigned), max(point[2] for point in area.ring)
            if level and top > (below := layout.levels[level - 1] + layout.tolerance):
                # The foot of a ramp belongs to the floor below, which must not move with this one.
                held = np.intersect1d(held, np.flatnonzero(coordinates[:, 2] > below))
            chosen.update((joints[k], area.assigned) for k in held)
    free = set(joints)
    for joint, given in points:
        if given.word("DIAPH") == "DISCONNECTED":
            chosen.pop(joint, None)
        elif joint in free and given.word("DIAPH", "NONE") not in ("NONE", "FROM SHELL OBJECT"):
            chosen[joint] = given
    bodies: dict[tuple[int, str], list[str]] = defaultdict(list)
    for joint, given in chosen.items():
        bodies[layout.level(given), names.of(given, "DIAPH").name].append(joint)
    floors, links = [], []
    for (level, name), tied in sorted(bodies.items()):
        rigid = names.items[name].word("TYPE", "RIGID") == "RIGID"
        storey = layout.level_names[level]
        if fixed.issuperset(tied):
            continue
        if rigid and not fixed.isdisjoint(tied):
            layout.source.assume(
                f"Diaphragm {name} of {storey} is held sideways by the restraints on its joints.",
                f"{storey}의 다이어프램 {name}은(는) 절점의 구속조건으로 수평 이동이 구속됩니다.",
            )
        if level:
            floors.append(Diaphragm(f"{name}@{storey}", storey, tuple(tied), rigid))
        elif rigid and len(tied) > 1:
            links.append(RigidLink(tied[0], tuple(tied[1:]), IN_PLAN))
    return floors, links


def along_cut_edges(
    building: Building, cut_corners: set[str], floors: list[Diaphragm], supports: dict[str, Support]
) -> tuple[list[Diaphragm], dict[str, Support]]:
    """What holds both ends of a wall's level edge holds the corners that were cut along it too."""
    edges: dict[Hashable, set[str]] = defaultdict(set)
    for wall in building.all(Wall) if cut_corners else ():
        for joint in wall.joints:
            edges[wall.source.ids, round(building.joints[joint].z)].add(joint)
    held, tied = dict(supports), [dict.fromkeys(floor.joints) for floor in floors]
    for edge in edges.values():
        ends, between = edge - cut_corners, sorted(edge & cut_corners)
        if len(ends) < 2 or not between:
            continue
        if ends <= supports.keys():
            masks = zip(*(supports[joint].fixed for joint in ends), strict=True)
            fixed = cast(Mask, tuple(map(all, masks)))
            held |= {joint: Support(joint, fixed) for joint in between if joint not in held}
        for joints in tied:
            if ends <= joints.keys():
                joints.update(dict.fromkeys(between))
    return [replace(f, joints=tuple(j)) for f, j in zip(floors, tied, strict=True)], held
