"""Applies the project file's [edits] to a model of any format."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from typing import Any

from naejin.importers.schedules import bays
from naejin.importers.schedules.materials import TYPICAL
from naejin.importers.schedules.names import matching, storeys_named
from naejin.importers.schedules.roles import with_role
from naejin.importers.schedules.settings import (
    EditSettings,
    ElementEdit,
    FootingEdit,
    OpeningEdit,
    WallEdit,
)
from naejin.importers.schedules.wall_weight import (
    dead_load_under,
    solid_area,
    weight_loads,
    with_dead_loads,
)
from naejin.kernel.building import Building
from naejin.kernel.elements import Column, Element, Footing, Opening, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.loads import LineLoad, Load
from naejin.kernel.project import Project
from naejin.kernel.text import Text

ROLES = {"structural": "내력벽", "infill": "채움벽", "sill": "허리벽", "partition": "칸막이벽"}
_ADDED = Text("Added by the project file", "프로젝트 파일에서 추가")
# A beam that carries this share of a new wall's weight may be carrying that wall already.
_SUSPECT = 0.5


def with_edits(building: Building, project: Project) -> Building:
    edits = project.settings(EditSettings)
    if edits.below_ground is not None:
        with blaming(project, "edits.below_ground"):
            building = _with_basements(building, edits.below_ground)
    steps: list[tuple[str, Sequence[Any], Callable[[Building, Any, str], Building]]] = [
        ("elements", edits.elements, _with_changes),
        ("walls", edits.walls, _with_walls),
        ("footings", edits.footings, _with_footings),
    ]
    for name, entries, apply in steps:
        for number, entry in enumerate(entries, 1):
            with blaming(project, key := f"edits.{name}.{number}"):
                building = apply(building, entry, key)
    return building


@contextmanager
def blaming(project: Project, key: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise project.error(key, str(error), "Correct this entry, or delete it.") from None


def chosen_storeys(building: Building, texts: Sequence[str]) -> list[str]:
    names = [storey.name for storey in building.storeys]
    chosen = {name for text in texts or [""] for name in storeys_named(text, names)}
    return [name for name in names if name in chosen]


def _with_basements(building: Building, texts: Sequence[str]) -> Building:
    below = chosen_storeys(building, texts) if texts else []
    names = [storey.name for storey in building.storeys]
    if below != names[: len(below)] or below == names:
        raise ValueError("basements must be the lowest storeys, and leave one above ground")
    storeys = tuple(replace(s, below_ground=s.name in below) for s in building.storeys)
    listed = ", ".join(below)
    return replace(building, storeys=storeys).noting(
        Text(
            f"Storeys below ground, by the project file: {listed or 'none'}.",
            f"프로젝트 파일에서 지정한 지하층: {listed or '없음'}.",
        )
    )


def _with_changes(building: Building, edit: ElementEdit, key: str) -> Building:
    storeys = chosen_storeys(building, edit.storeys)
    pool = [element for element in building.elements.values() if element.storey in storeys]
    if edit.role:
        pool = [element for element in pool if isinstance(element, Wall)]
    chosen = {e.id: e for pattern in edit.match for e in matching(pool, pattern)}
    label = f"{', '.join(edit.match)} ({len(chosen)})"
    if edit.role:
        walls = [element for element in chosen.values() if isinstance(element, Wall)]
        building = with_role(building, walls, edit.role).noting(
            Text(
                f"{label}: taken as {edit.role} walls, with their weight unchanged ({key}).",
                f"{label}: 중량은 그대로 두고 {ROLES[edit.role]}으로 보았습니다({key}).",
            )
        )
    facts = {}
    if edit.secondary is not None:
        facts["secondary"] = Fact(edit.secondary, Origin.PROJECT, key)
        en, ko = ("secondary", "2차부재") if edit.secondary else ("primary", "1차부재")
        note = Text(f"{label}: {en} members ({key}).", f"{label}: {ko}로 보았습니다({key}).")
        building = building.noting(note)
    changed = (building.elements[name] for name in chosen)
    return building.with_elements(
        replace(e, facts={**e.facts, **facts}, mark=edit.mark or e.mark) for e in changed
    )


def _with_walls(building: Building, edit: WallEdit, key: str) -> Building:
    material = replace(TYPICAL["masonry"], unit_weight=edit.unit_weight_kn_m3 * 1e-6)
    pressure = edit.thickness_mm * material.unit_weight + edit.finish_kn_m2 * 1e-3
    start, end = ((x * 1e3, y * 1e3) for x, y in (edit.from_m, edit.to_m))
    finish = Fact(edit.finish_kn_m2, Origin.PROJECT, key)
    facts = {"finish_kn_m2": finish} if "finish_kn_m2" in edit.model_fields_set else {}
    walls: dict[str, Wall] = {}
    loads: list[Load] = []
    for storey in chosen_storeys(building, edit.storeys):
        near = _around(building, storey)
        for bay in bays.bays_along(near, storey, start, end):
            bays.require_empty(near, bay)
            wall = bays.clear_wall(near, bay, edit.role, edit.thickness_mm, material, edit.mark)
            wall = bays.fitted(wall, edit.height_mm, [_opening(o, wall) for o in edit.openings])
            name = _free(f"{edit.mark}-{storey}", building, walls)
            walls[name] = replace(wall, id=name, reason=_ADDED, facts=facts)
            if edit.add_weight is None:
                _require_unloaded(near, wall, pressure)
            loads += weight_loads(near, wall, pressure)
    weight = sum(map(solid_area, walls.values())) * pressure / 1e3
    if edit.add_weight is False:
        en, ko = "is taken to be in the model's loads", "은 모델의 하중에 포함된 것으로 보았습니다"
    else:
        building = with_dead_loads(building, loads)
        en, ko = "was added as dead load", "을 고정하중에 추가했습니다"
    figures = f"{weight:,.0f} kN, {pressure * 1e3:.2f} kN/m²"
    return building.with_elements(walls.values()).noting(
        Text(
            f"{edit.mark}: {len(walls)} {edit.role} walls were added. Their weight ({figures}) "
            f"{en}; see `add_weight` in {key}.",
            f"{edit.mark}: {ROLES[edit.role]} {len(walls)}개를 추가하고, 그 중량({figures}){ko}. "
            f"{key}의 `add_weight`로 바꿀 수 있습니다.",
        )
    )


def _around(building: Building, storey: str) -> Building:
    """A storey and the one under it, so that each bay need not search the whole building."""
    names = [s.name for s in building.storeys]
    near = names[max(names.index(storey) - 1, 0) : names.index(storey) + 1]
    elements = {key: e for key, e in building.elements.items() if e.storey in near}
    loads = tuple(x for x in building.loads if isinstance(x, LineLoad) and x.element in elements)
    return replace(building, elements=elements, loads=loads)


def _opening(edit: OpeningEdit, wall: Wall) -> Opening:
    left = (wall.length - edit.width_mm) / 2 if edit.left_mm is None else edit.left_mm
    return Opening(left, edit.sill_mm, edit.width_mm, edit.height_mm)


def _require_unloaded(building: Building, wall: Wall, pressure: float) -> None:
    carried, weight = dead_load_under(building, wall), pressure * solid_area(wall)
    if carried > _SUSPECT * weight:
        raise ValueError(
            f"in storey {wall.storey} the beam under this wall of {weight / 1e3:.0f} kN already "
            f"carries {carried / 1e3:.0f} kN of dead line load; write add_weight = false if that "
            "is the wall, or add_weight = true if it is not"
        )


def _free(stem: str, building: Building, added: dict[str, Any]) -> str:
    names = (f"{stem}-{number}" for number in count(1))
    return next(name for name in names if name not in building.elements and name not in added)


def _with_footings(building: Building, edit: FootingEdit, key: str) -> Building:
    supported = {support.joint for support in building.supports}
    free = supported - {joint for footing in building.all(Footing) for joint in footing.joints}
    standing: list[Element] = [
        element
        for element in building.elements.values()
        if isinstance(element, Column | Wall) and supported.intersection(element.joints)
    ]
    chosen = [e for pattern in edit.under for e in matching(standing, pattern)] or standing
    columns = {joint for column in building.all(Column) for joint in column.joints}
    footings: dict[str, Footing] = {}
    for element in sorted(chosen, key=lambda element: isinstance(element, Wall)):
        assert isinstance(element, Column | Wall)
        # A column at a wall's end keeps its own pad, and a corner goes to the first wall.
        own = tuple(joint for joint in element.joints if joint in free)
        if isinstance(element, Wall) and not edit.under and columns.issuperset(own):
            continue
        if own:
            free.difference_update(own)
            name = _free(edit.mark, building, footings)
            size_x, size_y = _footing_size(element, edit)
            footings[name] = Footing(
                id=name, storey=element.storey, mark=edit.mark, structure=element.structure,
                reason=_ADDED, joints=own, size_x=size_x, size_y=size_y,
                thickness=edit.thickness_mm or 0.0, material=TYPICAL["concrete"],
            )  # fmt: skip
    if not footings:
        raise ValueError("every support that this entry names has a footing already")
    return building.with_elements(footings.values()).noting(
        Text(
            f"{edit.mark}: {len(footings)} footings were added ({key}).",
            f"{edit.mark}: 기초 {len(footings)}개를 추가했습니다({key}).",
        )
    )


def _footing_size(element: Column | Wall, edit: FootingEdit) -> tuple[float, float]:
    if isinstance(element, Column) or edit.width_mm is None:
        return edit.size_x_mm or 0.0, edit.size_y_mm or 0.0
    x, y = element.direction
    return (element.length, edit.width_mm) if abs(x) >= abs(y) else (edit.width_mm, element.length)
