"""Loads by floor. A typed pressure replaces the floor's own area loads of that kind."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from naejin.importers.schedules.rows import Index, Line, merged
from naejin.importers.schedules.wall_weight import with_case
from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Slab, Storey, Wall
from naejin.kernel.geometry import SAME_FLOOR, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad, CaseKind, LineLoad
from naejin.kernel.text import Text
from naejin.kernel.weights import face_area

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

KINDS: dict[str, tuple[CaseKind, ...]] = {
    "dead_kn_m2": ("dead",),
    "live_kn_m2": ("live", "roof_live"),
}


def with_floor_loads(building: Building, lines: Sequence[Line], index: Index) -> Building:
    by_storey: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if line.facts and not line.row["storeys"]:
            raise line.row["storeys"].error("the row has loads but no storey", "Name it, or `all`.")
        for name in index.storeys(line.row) if line.facts or index.is_current(line) else ():
            by_storey[name].append(line)
    for name, own in by_storey.items():
        storey = building.storey(name)
        typed = merged(own, f"the floor over {name}")
        areas = _floor_areas(building, storey) if typed else []
        for key, (fact, line) in typed.items():
            if not areas:
                cause = f"no slab, loaded area or ring of beams covers storey {name}"
                raise line.row[key].error(cause, "Put the load in the model, and clear the cell.")
            assert isinstance(fact.value, float)
            building = _replaced(building, storey, areas, KINDS[key], fact.value, fact.where)
    return building


def mean_pressures(building: Building, storey: Storey) -> dict[str, float]:
    """The floor's own area loads in kN/m², by column of the schedule."""
    area = sum(_area(building, load) for load in _floor_areas(building, storey))
    weights = {
        key: _weight(building, _loads_on(building, storey, kinds)) for key, kinds in KINDS.items()
    }
    return {key: round(w / area * 1e3, 2) for key, w in weights.items() if w and area}


def _replaced(
    building: Building,
    storey: Storey,
    areas: Sequence[AreaLoad],
    kinds: Sequence[CaseKind],
    kn_m2: float,
    cell: str,
) -> Building:
    old = _loads_on(building, storey, kinds)
    building, default = with_case(building, kinds[0])
    # Each area keeps its case, which may be a roof's or a store's.
    cases = {_identity(load): load.case for load in old}
    pressure = (0.0, 0.0, -kn_m2 / 1e3)
    new = [replace(a, case=cases.get(_identity(a), default), pressure=pressure) for a in areas]
    gone = set(old)
    kept = [load for load in building.loads if load not in gone]
    before, after = (_weight(building, loads) / 1e3 for loads in (old, new))
    named = {case.name for case in building.cases if case.kind in kinds}
    lines = any(
        isinstance(load, LineLoad)
        and load.case in named
        and building.elements[load.element].storey == storey.name
        for load in kept
    )
    ko = "고정하중" if kinds[0] == "dead" else "활하중"
    return replace(building, loads=(*kept, *new)).noting(
        Text(
            f"The floor over {storey.name} has {kn_m2:g} kN/m² of {kinds[0]} load ({cell}): "
            f"{after:,.0f} kN in place of the model's {before:,.0f} kN."
            + " The line loads on its members stay, and add to this."
            * lines,
            f"{storey.name} 상부 바닥의 {ko}을 {kn_m2:g} kN/m²로 했습니다({cell}): 모델의 "
            f"{before:,.0f} kN 대신 {after:,.0f} kN."
            + " 부재의 선하중은 그대로 더해집니다."
            * lines,
        )
    )


def _identity(load: AreaLoad) -> str | frozenset[str]:
    return load.element or frozenset(load.outline)


def _ring(building: Building, load: AreaLoad) -> tuple[str, ...]:
    element = building.elements.get(load.element)
    return element.joints if isinstance(element, Slab) else load.outline


def _area(building: Building, load: AreaLoad) -> float:
    element = building.elements.get(load.element)
    if isinstance(element, Slab):
        return face_area(building, element)
    return polygon_area(ring_of(building, load.outline))


def _weight(building: Building, loads: Sequence[AreaLoad]) -> float:
    return -sum(load.pressure[2] * _area(building, load) for load in loads)


def _on_floor(building: Building, storey: Storey, load: AreaLoad) -> bool:
    levels = [building.joints[joint].z for joint in _ring(building, load)]
    if not levels:
        return False
    if storey == building.storeys[-1]:
        return max(levels) >= storey.top - SAME_FLOOR and min(levels) > storey.bottom + SAME_FLOOR
    return abs(min(levels) - storey.top) <= SAME_FLOOR


def _loads_on(building: Building, storey: Storey, kinds: Sequence[CaseKind]) -> list[AreaLoad]:
    cases = {case.name for case in building.cases if case.kind in kinds}
    return [
        load
        for load in building.loads
        if isinstance(load, AreaLoad)
        and load.case in cases
        and load.pressure[2] < 0
        and _on_floor(building, storey, load)
    ]


def _floor_areas(building: Building, storey: Storey) -> list[AreaLoad]:
    """The floor's slabs and loaded outlines, each part once; failing both, its rings of beams."""
    import shapely

    slabs = (AreaLoad("", (0.0, 0.0, 0.0), slab.id) for slab in building.all(Slab))
    loaded = _loads_on(building, storey, ("dead", "live", "roof_live"))
    found = {_identity(a): a for a in (*slabs, *loaded) if _on_floor(building, storey, a)}
    areas = sorted(found.values(), key=lambda load: -_area(building, load))
    plans = [_plan(building, _ring(building, load)) for load in areas]
    tree = shapely.STRtree(plans)
    kept: set[int] = set()
    for number, plan in enumerate(plans):
        covered = sum(plan.intersection(plans[k]).area for k in tree.query(plan) if k in kept)
        if plan.area > 0 and covered < plan.area / 2:
            kept.add(number)
    return [areas[number] for number in sorted(kept)] or _bays(building, storey)


def _plan(building: Building, joints: Sequence[str]) -> BaseGeometry:
    import shapely

    return shapely.make_valid(shapely.Polygon([p[:2] for p in ring_of(building, joints)]))


def _bays(building: Building, storey: Storey) -> list[AreaLoad]:
    import shapely

    chains = [beam.joints for beam in building.all(Beam)]
    chains += [(*panel, panel[0]) for wall in building.all(Wall) for panel in wall.panels]
    level: Mapping[str, tuple[float, float]] = {
        name: (joint.x, joint.y)
        for name, joint in building.joints.items()
        if abs(joint.z - storey.top) <= SAME_FLOOR
    }
    pairs = {frozenset(p) for chain in chains for p in pairwise(chain) if level.keys() >= set(p)}
    edges = sorted(sorted(pair) for pair in pairs if len(pair) == 2)
    names = {level[joint]: joint for edge in edges for joint in edge}
    lines = [shapely.LineString([level[joint] for joint in edge]) for edge in edges]
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines))))
    rings = (tuple(names[p] for p in cell.exterior.coords[:-1] if p in names) for cell in cells)
    return [AreaLoad("", (0.0, 0.0, 0.0), outline=ring) for ring in rings if len(ring) >= 3]
