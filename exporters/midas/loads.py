"""Load cases and loads."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.exporters.midas.deck import Deck, Field, lines, row
from naejin.exporters.midas.elements import Placed
from naejin.exporters.midas.meshing import Ring
from naejin.importers.frame_loads import FrameLoad
from naejin.importers.midas.dynamics import OWN_MASS
from naejin.kernel.building import Building
from naejin.kernel.elements import Slab, Wall
from naejin.kernel.geometry import area_vector, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad, JointLoad, PointLoad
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


def _slab_weights(building: Building, placed: Placed) -> Iterator[AreaLoad]:
    for slab in placed.unplated(building):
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
