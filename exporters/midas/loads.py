"""Load cases, loads and mass."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.exporters.midas.deck import Deck, Field, lines, row
from naejin.exporters.midas.elements import Placed
from naejin.exporters.midas.meshing import Ring
from naejin.importers.frame_loads import FrameLoad
from naejin.importers.midas.dynamics import ACTIVE, OWN_MASS
from naejin.kernel.building import Building
from naejin.kernel.elements import Slab, Wall
from naejin.kernel.geometry import area_vector, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad, JointLoad, PointLoad
from naejin.kernel.units import GRAVITY
from naejin.kernel.weights import face_area

_TYPES = {"dead": "D", "live": "L", "roof_live": "LR", "snow": "S", "wind": "W", "seismic": "E",
          "other": "USER"}  # fmt: skip
CASES_IN_A_FLOOR_LOAD = 4
_NO_ECCENTRICITY = (False, "LY", "", "", "")


def write_loads(deck: Deck, building: Building, placed: Placed) -> None:
    units = deck.units
    for case in building.cases:
        if case.name != OWN_MASS:
            name = deck.name("case", case.name)
            deck.put("STLDCASE", name, row(name, _TYPES[case.kind], ""))
            if any(case.self_weight):
                deck.add("SELFWEIGHT", row(*case.self_weight, ""), case=name)
    for id, on_frame in placed.frame_loads:
        for text in _beam_loads(deck, on_frame):
            deck.add("BEAMLOAD", f"{id}, {text}", case=deck.name("case", on_frame.case))
    floors: list[AreaLoad] = []
    for load in (*building.loads, *_slab_weights(building, placed)):
        name = deck.name("case", load.case)
        if isinstance(load, JointLoad):
            force = deck.scaled(load.force, units.force, units.moment)
            deck.add("CONLOAD", row(deck.node(load.joint), *force, "", ""), case=name)
        elif isinstance(load, AreaLoad) and load.element in placed.plates:
            for axis, pressure in _components(load.pressure):
                text = row("PRES", "PLATE", "FACE", f"G{axis}", 0, 0, 0, load.projected,
                           pressure / units.stress, 0, 0, 0, 0, "", 0)  # fmt: skip
                for id in placed.plates[load.element]:
                    deck.add("PRESSURE", f"{id}, {text}", case=name)
        elif isinstance(load, AreaLoad):
            floors += _outlined(deck, building, load)
    _floor_loads(deck, building, floors)
    _mass(deck, building, placed)


def _components(vector: Sequence[float]) -> list[tuple[str, float]]:
    return [(axis, value) for axis, value in zip("XYZ", vector, strict=True) if value]


def _beam_loads(deck: Deck, load: FrameLoad) -> Iterator[str]:
    units, system = deck.units, "L" if load.local else "G"

    def text(kind: str, axis: str, projected: bool, *values: float) -> str:
        padded = [*values, *[0.0] * (8 - len(values))]
        tail = ("", False, 0, 0, False, "")
        return row("BEAM", kind, system + axis, projected, *_NO_ECCENTRICITY, *padded, *tail)

    if isinstance(load, PointLoad):
        for axis, force in _components(load.force[:3]):
            yield text("CONLOAD", axis, False, load.at, force / units.force)
        for axis, moment in _components(load.force[3:]):
            yield text("CONMOMENT", axis, False, load.at, moment / units.moment)
        return
    for axis, p, q in zip("XYZ", load.start_force, load.end_force, strict=True):
        if p or q:
            values = (round(load.start, 12), p / units.per_length, load.end, q / units.per_length)
            yield text("UNILOAD", axis, load.projected, *values)


def _unplated(building: Building, placed: Placed) -> list[Slab]:
    return [slab for slab in building.all(Slab) if slab.id not in placed.plates]


def _slab_weights(building: Building, placed: Placed) -> Iterator[AreaLoad]:
    for slab in _unplated(building, placed):
        weight = slab.thickness * slab.material.unit_weight * slab.factors.weight
        for case in building.cases:
            x, y, z = (factor * weight for factor in case.self_weight)
            if (x or y or z) and case.name != OWN_MASS:
                yield AreaLoad(case.name, (x, y, z), slab.id)


def _outlined(deck: Deck, building: Building, load: AreaLoad) -> list[AreaLoad]:
    element = building.elements.get(load.element)
    if isinstance(element, Slab):
        solid = face_area(building, element) / polygon_area(ring_of(building, element.joints))
        if element.holes:
            deck.losses.add(
                "a floor load has no holes, so the slab's load is spread over its whole outline",
                "바닥하중에는 개구부가 없어 슬래브 하중을 외곽선 전체에 분포",
                [element.id],
            )
        x, y, z = (part * solid for part in load.pressure)
        return [
            AreaLoad(load.case, (x, y, z), "", element.joints, element.one_way_deg, load.projected)
        ]
    if isinstance(element, Wall) and not element.panels:
        deck.losses.add(
            "pressures on walls that are not elements are left out",
            "요소가 아닌 벽에 작용하는 압력하중은 제외",
            [element.id],
        )
    if isinstance(element, Wall):
        return [replace(load, element="", outline=panel) for panel in element.panels]
    return [load]


def _floor_loads(deck: Deck, building: Building, loads: Sequence[AreaLoad]) -> None:
    areas: dict[tuple[Ring, float | None, bool, str], dict[str, float]] = defaultdict(dict)
    for load in loads:
        for axis, pressure in _components(load.pressure):
            by_case = areas[load.outline, load.one_way_deg, load.projected, axis]
            by_case[load.case] = by_case.get(load.case, 0.0) + pressure / deck.units.stress
    for (outline, span, projected, axis), by_case in areas.items():
        ring = ring_of(building, outline)
        edge = math.degrees(math.atan2(ring[1][1] - ring[0][1], ring[1][0] - ring[0][0]))
        sense = math.copysign(1, area_vector(ring)[2])
        way = (2, 0.0) if span is None else (1, round(sense * (span - edge), 6) % 180)
        fields: list[Field] = []
        for case, pressure in by_case.items():
            fields += [deck.name("case", case), pressure, False]
        for parts in lines(fields, 3 * CASES_IN_A_FLOOR_LOAD):
            name = deck.name("floor load", parts, "Floor")
            deck.put("FLOADTYPE", name, row(name, ""), parts)
            corners = ", \\\n        ".join(lines(map(deck.node, outline), 12))
            head = row(name, *way, 0, 0, 0, f"G{axis}", projected, "", False, False, "")
            deck.add("FLOORLOAD", f"{head}, {corners}")


def _mass(deck: Deck, building: Building, placed: Placed) -> None:
    """MIDAS takes self-weight into the mass once or not at all. Any more is nodal mass."""
    source, units = building.mass_source, deck.units
    cases = {name: factor for name, factor in source.cases.items() if name != OWN_MASS and factor}
    wanted, by_cases = (
        -sum(case.self_weight[2] * factors.get(case.name, 0.0) for case in building.cases)
        for factors in (source.cases, cases)
    )
    own = all(wanted * w + source.elements * m >= w * (1 - 1e-9) for _, w, m in placed.weights)
    own = own and bool(wanted or source.elements)
    slabs = _unplated(building, placed)
    if own and source.elements and slabs and all(s.factors.mass == s.factors.weight for s in slabs):
        # The slabs' weight is a floor load now, and becomes mass with the self-weight's own case.
        loaded = {OWN_MASS, *(load.case for load in building.loads)}
        bare = [c for c in building.cases if c.self_weight == (0, 0, -1) and c.name not in loaded]
        for case in bare[:1]:
            cases[case.name] = cases.get(case.name, 0.0) + 1.0
            by_cases += 1.0
    held = 1.0 if own else by_cases
    rest = [(ring, (wanted - held) * w + source.elements * m, w) for ring, w, m in placed.weights]
    for slab in slabs:
        weight = face_area(building, slab) * slab.thickness * slab.material.unit_weight
        share = (wanted - by_cases) * slab.factors.weight + source.elements * slab.factors.mass
        rest.append((slab.joints, share * weight, weight))
    lumped: dict[str, float] = defaultdict(float)
    for ring, weight, whole in rest:
        for joint in ring if weight > 1e-9 * whole else ():
            lumped[joint] += weight / len(ring) / GRAVITY
    masses = [(joint, (m, m, m * source.vertical, 0.0, 0.0, 0.0)) for joint, m in lumped.items()]
    for joint, mass in [*masses, *((entry.joint, entry.mass) for entry in building.masses)]:
        deck.add(
            "NODALMASS", row(deck.node(joint), *deck.scaled(mass, units.per_length, units.moment))
        )
    if lumped:
        deck.losses.add(
            "the part of the self-weight's mass that its one switch cannot give is nodal mass",
            "자중 변환 옵션으로 표현할 수 없는 자중의 질량은 절점질량으로 변환",
        )
    if by_cases and not own:
        deck.losses.add(
            "it cannot turn part of the self-weight into mass: check the total mass there",
            "자중의 일부만 질량으로 변환할 수 없으므로 총 질량 확인 필요",
        )
    gravity = round(9806 / units.length, 5)
    plane = next((k for k, active in ACTIVE.items() if active == building.analysis.active), "0")
    if plane == "0" and not all(building.analysis.active):
        deck.losses.add(
            "this choice of active freedoms is not held", "해석 자유도 설정을 담을 수 없음"
        )
    directions = 1 if source.vertical else 2
    deck.put(
        "STRUCTYPE", "", row(plane, 1, directions, False, own, gravity, 0, False, False, False)
    )
    if cases:
        head = row("XYZ" if source.vertical else "XY", True, True, True, True, gravity)
        pairs: list[Field] = []
        for name, factor in cases.items():
            pairs += [deck.name("case", name), factor]
        deck.put("LOADTOMASS", "", head, *lines(pairs, 8))
