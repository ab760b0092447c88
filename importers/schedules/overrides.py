"""The schedule's values that change an element itself, beyond giving it facts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from naejin.importers.notation import parse_section
from naejin.importers.schedules.materials import of_kind
from naejin.importers.schedules.names import matching
from naejin.importers.schedules.rows import Line
from naejin.importers.schedules.wall_weight import solid_area, weight_loads, with_dead_loads
from naejin.kernel.building import Building
from naejin.kernel.elements import Element, Frame, Wall
from naejin.kernel.facts import Fact
from naejin.kernel.text import Text

# By column: the attribute that it sets, and the factor to internal units.
_NUMBERS = {
    "thickness_mm": ("thickness", 1.0),
    "effective_height_mm": ("effective_height", 1.0),
    "size_x_mm": ("size_x", 1.0),
    "size_y_mm": ("size_y", 1.0),
    "weight_kn": ("weight", 1e3),
    "area_m2": ("area", 1e6),
}


def overridden(
    building: Building, element: Element, typed: Mapping[str, tuple[Fact, Line]]
) -> Element:
    changes: dict[str, Any] = {}
    for key, (fact, line) in typed.items():
        name, scale = _NUMBERS.get(key, (key, None))
        if not hasattr(element, name):
            continue
        try:
            if scale and isinstance(fact.value, float):
                changes[name] = fact.value * scale
            elif key == "section":
                changes[name] = parse_section(str(fact.value))
            elif key == "material":
                changes[name] = of_kind(getattr(element, name), str(fact.value))
            elif key == "host":
                changes[name] = _host(building, element, str(fact.value))
            elif key in ("category", "spandrel", "beside_opening"):
                changes[name] = fact.value
            if key == "effective_height_mm" and isinstance(element, Wall):
                _require_within_storey(building, element, changes[name])
        except ValueError as error:
            raise line.row[key].error(str(error), "Correct it.") from None
    element = replace(element, **changes) if changes else element
    if isinstance(element, Frame) and element.material.kind == "concrete":
        _require_concrete_values(element, typed)
    return element


def _require_concrete_values(frame: Frame, typed: Mapping[str, tuple[Fact, Line]]) -> None:
    if "section" in typed and min(frame.section.h, frame.section.b) < 100:
        cell = typed["section"][1].row["section"]
        raise cell.error(f"'{cell.text}' is too small for concrete", "Write it in mm.")
    # A row for every mark may serve the steel members among them.
    if "fy_mpa" in typed and typed["fy_mpa"][1].rank >= 2 and "rebar_fy_mpa" not in typed:
        cause = "this is the strength of structural steel, but the member is concrete"
        raise typed["fy_mpa"][1].row["fy_mpa"].error(cause, "Give its bars' as rebar_fy_mpa.")


def _host(building: Building, component: Element, name: str) -> str:
    pool = [e for e in building.elements.values() if e.id == name or e.storey == component.storey]
    found = matching(pool, name)
    if len(found) > 1:
        raise ValueError(f"'{name}' is {len(found)} elements; name one, such as {found[0].id}")
    return found[0].id


def _require_within_storey(building: Building, wall: Wall, height: float) -> None:
    if height > (limit := max(wall.height, building.storey(wall.storey).height)) + 1.0:
        raise ValueError(f"wall {wall.id} stands in a storey only {limit:g} mm high")


def with_thickened_walls(before: Building, after: Building) -> Building:
    """Infill weighs as loads, so more thickness is more load. Less takes none away."""
    loads, added, thinner = [], 0.0, False
    for wall in after.all(Wall):
        old = before.elements[wall.id]
        assert isinstance(old, Wall)
        if wall.role != "structural" and abs(more := wall.thickness - old.thickness) > 0.1:
            thinner |= more < 0
            if more > 0:
                loads += weight_loads(after, wall, more * wall.material.unit_weight)
                added += more * wall.material.unit_weight * solid_area(wall) / 1e3
    if added:
        after = with_dead_loads(after, loads).noting(
            Text(
                f"The schedule thickens infill, so {added:,.0f} kN was added to the dead load.",
                f"일람표에서 채움벽 두께가 늘어 고정하중에 {added:,.0f} kN을 추가했습니다.",
            )
        )
    if thinner:
        after = after.noting(
            Text(
                "Infill that the schedule makes thinner keeps its weight in the model's loads.",
                "일람표에서 두께가 줄어든 채움벽의 중량은 모델의 하중 그대로 두었습니다.",
            )
        )
    return after
