"""Supports, diaphragms, links, and the loads and masses of joints."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from naejin.exporters.etabs.draft import Draft, Value, record
from naejin.exporters.etabs.templates import MERGE_TOLERANCE, Templates
from naejin.importers.etabs.grammar import Record, Word
from naejin.importers.etabs.loads import COMPONENTS
from naejin.importers.etabs.restraints import IN_PLAN, LINK_KEYS, SPRING_UNITS
from naejin.importers.etabs.source import LENGTH
from naejin.importers.frame_loads import FrameLoad
from naejin.importers.freedoms import FREEDOMS
from naejin.importers.joints import ON_LINE
from naejin.importers.members import cut
from naejin.kernel.building import Building
from naejin.kernel.elements import ALL, ZERO6, Frame, Mask, Six
from naejin.kernel.loads import JointLoad, LineLoad, PointLoad
from naejin.kernel.restraints import ElasticLink, RigidLink, Support
from naejin.kernel.units import GRAVITY

SHORTEST_PIECE = 20.0
# A thousand times a stocky member: rigid in effect, and still well conditioned.
STIFF = (1e10, 1e10, 1e10, 1e16, 1e16, 1e16)


def freedom_names(mask: Mask) -> str:
    return " ".join(name for name, chosen in zip(FREEDOMS, mask, strict=True) if chosen)


def diaphragm_names(templates: Templates) -> dict[str, str]:
    """By joint. One name serves on every storey, as a separate body on each."""
    draft, building = templates.draft, templates.building
    names: dict[str, str] = {}
    counts: Counter[tuple[str, bool]] = Counter()

    def tie(joints: Sequence[str], storey: str, rigid: bool, wish: str = "") -> None:
        counts[storey, rigid] += 1
        kind = Word("RIGID" if rigid else "SEMIRIGID")
        wish = wish or f"{'D' if rigid else 'SR'}{counts[storey, rigid]}"
        name = draft.define("DIAPHRAGM", wish, lambda name: [record("DIAPHRAGM", name, TYPE=kind)])
        names.update(dict.fromkeys(joints, name))

    for floor in sorted(building.diaphragms, key=lambda floor: floor.rigid):
        own = floor.id.removesuffix(f"@{floor.storey}")
        tie(floor.joints, floor.storey, floor.rigid, own if own != floor.id else "")
    for number, link in enumerate(building.rigid_links, 1):
        joints = (link.master, *link.slaves)
        levels = {templates.level(building.joints[joint].point) for joint in joints}
        if link.tied == IN_PLAN and len(levels) == 1 and names.keys().isdisjoint(joints):
            tie(joints, "", True, f"Link{number}")
        elif link.tied != ALL:
            draft.lose(
                link.master,
                "Rigid links that tie only some freedoms are not written",
                "일부 자유도만 구속하는 강체 연결은 쓰지 않았습니다",
            )
    return names


def point_record(
    templates: Templates, joint: str, support: Support | None, diaphragm: str | None, kept: bool
) -> Record:
    """`kept` is a joint that no object ends at, which ETABS would otherwise not make."""
    draft, spring = templates.draft, None
    if support and support.springs != ZERO6:
        values = zip(FREEDOMS, support.springs, SPRING_UNITS, strict=True)
        keys = {key: draft.out(value, unit) for key, value, unit in values}
        spring = draft.define(
            "POINTSPRING", "Spring", lambda name: [record("POINTSPRING", name, **keys)]
        )
    if support and support.lifts_off:
        draft.lose(
            joint, "Springs that lift off are written as linear", "들뜸 스프링은 선형으로 썼습니다"
        )
    return record(
        "POINTASSIGN", *templates.point(templates.building.joints[joint].point),
        RESTRAINT=freedom_names(support.fixed) or None if support else None,
        DIAPH=diaphragm or ("DISCONNECTED" if draft.amending else None),
        SPRINGPROP=spring, USERJOINT=kept or None,
    )  # fmt: skip


def with_joints_on_lines(draft: Draft, building: Building) -> Building:
    """A line is joined only to the joints on it. A frame with one beside it is cut into lines
    from joint to joint, which joint offsets keep straight."""
    on: dict[str, list[FrameLoad]] = defaultdict(list)
    for load in building.loads:
        if isinstance(load, LineLoad | PointLoad):
            on[load.element].append(load)
    parts: dict[str, list[tuple[Frame, list[FrameLoad]]]] = {}
    ties = []
    for frame in building.all(Frame):
        if len(frame.joints) < 3:
            continue
        points = np.array([building.joints[joint].point for joint in frame.joints])
        axis = (points[-1] - points[0]) / math.dist(points[0], points[-1])
        if np.linalg.norm(np.cross(points - points[0], axis), axis=1).max() <= ON_LINE / 2:
            continue
        first, last = np.array(building.ends(frame))
        along = ((points - first) @ axis).clip(0, (last - first) @ axis)
        stations = {frame.joints[0]: 0.0, frame.joints[-1]: (last - first) @ axis}
        for joint, at in zip(frame.joints[1:-1], along[1:-1], strict=True):
            near = min(stations, key=lambda other: abs(stations[other] - at))
            if abs(stations[near] - at) > SHORTEST_PIECE:
                stations[joint] = at
                continue
            ties.append(RigidLink(near, (joint,)))
            draft.lose(
                frame.id,
                "Of two joints at one point of a member, one is only linked to the other. Slabs "
                "then meet the member along another line, and the link passes any release, so "
                "periods may differ",
                "부재의 한 지점에 연결된 두 절점 중 하나는 다른 절점에 링크로 연결했습니다. "
                "슬래브가 부재와 만나는 선이 달라지고 링크는 단부 해제를 거치지 않으므로 주기가 "
                "달라질 수 있습니다",
            )
        whole = replace(frame, joints=tuple(sorted(stations, key=stations.__getitem__)))
        parts[frame.id] = cut(whole, set(stations), building.joints, on[frame.id])
    if not parts:
        return building
    made = [part for own in parts.values() for part in own]
    kept = (load for load in building.loads if getattr(load, "element", "") not in parts)
    return replace(
        building,
        elements={key: e for key, e in building.elements.items() if key not in parts},
        loads=(*kept, *(load for _, loads in made for load in loads)),
        rigid_links=(*building.rigid_links, *dict.fromkeys(ties)),
    ).with_elements(frame for frame, _ in made)


def links(draft: Draft, building: Building) -> Iterator[ElasticLink]:
    yield from building.elastic_links
    for link in building.rigid_links:
        for slave in link.slaves if link.tied == ALL else ():
            draft.lose(
                link.master,
                "Rigid links are written as stiff links",
                "강체 연결은 강성이 큰 링크로 썼습니다",
            )
            yield ElasticLink(f"{link.master}-{slave}", (link.master, slave), STIFF)


def link_records(templates: Templates, link: ElasticLink) -> Iterator[Record]:
    draft = templates.draft
    i, j = (templates.building.joints[joint].point for joint in link.joints)
    length, angle, (y, z) = math.dist(i, j), link.angle_deg, link.shear_at
    if length <= MERGE_TOLERANCE:
        return  # its joints become one, which the writer reports
    if templates.level(i) > templates.level(j):
        i, j, angle, y, z = j, i, -angle, 1 - y, 1 - z
    stiffness = (
        big if rigid else k for k, big, rigid in zip(link.stiffness, STIFF, link.rigid, strict=True)
    )
    values = zip(LINK_KEYS, stiffness, SPRING_UNITS, strict=True)
    keys: dict[str, Value] = {key: draft.out(k, unit) for key, k, unit in sorted(values) if k}
    distances = {
        "DJ2": draft.out((1 - z) * length, LENGTH),
        "DJ3": draft.out((1 - y) * length, LENGTH),
    }

    def make(name: str) -> Iterator[Record]:
        yield record("LINKPROP", name, TYPE="LINEAR")
        yield record(
            "LINKPROP",
            name,
            DOF=" ".join(sorted((k[:2] for k in keys), key=lambda d: (d[0] == "R", d))),
        )
        yield record("LINKPROP", name, **keys, **distances)

    name = draft.define("LINKPROP", "Link", make)
    place = templates.line("LINE", i, j, (link.id,))
    yield record("LINEASSIGN", *place, SECTION="NONE", ANG=angle or None, LINKPROP=name)


def load_record(templates: Templates, load: JointLoad) -> Record:
    draft = templates.draft
    values = zip(COMPONENTS.items(), load.force, strict=True)
    return record(
        "POINTLOAD", *templates.point(templates.building.joints[load.joint].point), TYPE="FORCE",
        LC=draft.name("LOADPATTERN", load.case, load.case),
        **{key: draft.out(value, unit) for (key, unit), value in values if value},
    )  # fmt: skip


def mass_loads(draft: Draft, building: Building, standing: set[str], case: str) -> list[JointLoad]:
    """Joint masses as the weights of a pattern that only the mass source uses."""
    floors = {j: floor.joints for floor in building.diaphragms if floor.rigid for j in floor.joints}
    for link in building.rigid_links:
        floors.setdefault(link.master, link.slaves)
    weights: dict[str, float] = defaultdict(float)
    for given in building.masses:
        mass, joints = given.mass, [j for j in floors.get(given.joint, ()) if j in standing]
        shares, turns = {given.joint: 1.0}, not mass[5]
        if joints and (mass[5] or given.joint not in standing):
            shares, turns = _shares(building, given.joint, joints, mass)
        if not turns or mass[0] != mass[1] or any(mass[3:5]):
            draft.lose(
                given.joint,
                "A joint's mass is written as one lateral mass, without its rotary inertia",
                "절점 질량은 회전관성 없이 하나의 수평 질량으로 썼습니다",
            )
        for joint, share in shares.items():
            weights[joint] += share * max(mass[:2]) * GRAVITY
    return [JointLoad(case, joint, (0, 0, -w, 0, 0, 0)) for joint, w in weights.items() if w]


def _shares(
    building: Building, centre: str, joints: list[str], mass: Six
) -> tuple[dict[str, float], bool]:
    """A floor's mass over its joints, with the same centre and, if it can be, the same inertia."""
    from scipy.optimize import nnls

    arms = (
        np.array([building.joints[j].point[:2] for j in joints]) - building.joints[centre].point[:2]
    )
    reach = float(np.abs(arms).max()) or 1.0
    radius = mass[5] / (max(mass[:2]) or 1.0) / reach**2
    rows = np.array([np.ones(len(joints)), *(arms.T / reach), ((arms / reach) ** 2).sum(axis=1)])
    # The total and the centre count for far more than the inertia.
    priority = np.array([1e6, 1e3, 1e3, 1.0])
    shares = nnls(rows * priority[:, None], np.array([1, 0, 0, radius]) * priority)[0]
    exact = abs(rows[3] @ shares - radius) < 1e-3 * max(radius, 0.1)
    return dict(zip(joints, shares.tolist(), strict=True)), bool(exact)
