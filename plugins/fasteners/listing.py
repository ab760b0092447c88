"""Gives components what the project's facades say of them, and clads a model that has none."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.importers.schedules.names import matching, storeys_named
from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import Component
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.project import Project
from naejin.kernel.text import Text
from naejin.plugins.fasteners.geometry import is_level, plan_rings
from naejin.plugins.fasteners.settings import (
    COLUMNS,
    CORNER_SPACING,
    PRODUCT,
    SPACING,
    CladdingSettings,
    Facade,
)

_PERIMETER = Text(
    "A perimeter facade covers each floor's outline with no openings, and its weight is not added "
    "to the building's. List it in the schedule to give its true area.",
    "외곽선으로 지정한 외장재는 개구부 없이 각 층의 외곽 전체를 덮는다고 보았으며, 그 중량은 건물 "
    "하중에 더하지 않았습니다. 실제 면적은 일람표에 입력하십시오.",
)
_DRAWN = Text("The floor's outline", "바닥 외곽선")
_FACADE_WEIGHT = "facade_weight_kn_m2"


def is_weighed(component: Component) -> bool:
    """A typed weight or area may be of more or less than the model's, so the two never mix."""
    typed = {key for key, fact in component.facts.items() if fact.origin is not Origin.MODEL}
    by_area = not typed.isdisjoint(("weight_kn_m2", _FACADE_WEIGHT)) and "weight_kn" not in typed
    paired = ("weight_kn" in typed) == ("area_m2" in typed)
    return component.area > 0 and component.weight > 0 and (by_area or paired)


def with_perimeters(building: Building, project: Project) -> Building:
    """Before the schedule is read, so that it has rows for them and can override them."""
    for number, facade in _facades(project):
        if facade.perimeter:
            storeys = _storeys(building, project, number, facade)
            sides = _sides(building, _mark(number), storeys)
            building = building.with_elements(sides).noting(_PERIMETER)
    return with_facades(building, project, final=False)


def with_facades(building: Building, project: Project, final: bool = True) -> Building:
    """A miss is a problem and no error: `init` reads without the schedule, which may add marks."""
    for number, facade in _facades(project):
        storeys = _storeys(building, project, number, facade)
        pool = [c for c in building.all(Component) if c.storey in storeys]
        patterns = [_mark(number)] if facade.perimeter else facade.match
        found = [(pattern, _matching(pool, pattern)) for pattern in patterns] or [
            ("*", [c for c in pool if c.category in ("cladding", "glazing") and not is_level(c)])
        ]
        for pattern, components in found:
            if final and not components:
                building = building.noting(_unmatched(number, pattern))
            building = building.with_elements(_given(c, number, facade) for c in components)
    return building


def _facades(project: Project) -> Iterator[tuple[int, Facade]]:
    return enumerate(project.settings(CladdingSettings).facades, 1)


def _mark(number: int) -> str:
    return f"CL{number}"


def _matching(pool: Sequence[Component], pattern: str) -> list[Component]:
    try:
        return [c for c in matching(pool, pattern) if isinstance(c, Component)]
    except ValueError:
        return []


def _storeys(building: Building, project: Project, number: int, facade: Facade) -> set[str]:
    names = [storey.name for storey in building.storeys]
    try:
        named = {name for text in facade.storeys for name in storeys_named(text, names)}
    except ValueError as error:
        raise project.error(
            f"cladding.facades.{number}.storeys", str(error), "Correct it."
        ) from None
    return named or {storey.name for storey in building.storeys if not storey.below_ground}


def _sides(building: Building, mark: str, storeys: set[str]) -> Iterator[Component]:
    taken = set(building.elements)
    for name, structure in building.structures().items():
        for storey in structure.storeys:
            rings = plan_rings(structure, storey) if storey.name in storeys else []
            sides = [
                side for ring in rings for side in zip(ring, [*ring[1:], ring[0]], strict=True)
            ]
            for number, (a, b) in enumerate(sides, 1):
                key = f"{mark}-{storey.name}-{number}"
                while key in taken:
                    key += "+"
                taken.add(key)
                low, high = storey.bottom, storey.top
                yield Component(
                    id=key, mark=mark, storey=storey.name, category="cladding", structure=name,
                    outline=((*a, low), (*b, low), (*b, high), (*a, high)), reason=_DRAWN,
                    area=math.dist(a, b) * storey.height,
                )  # fmt: skip


def _given(component: Component, number: int, facade: Facade) -> Component:
    facts = dict(component.facts)
    typed = {key for key, fact in facts.items() if fact.origin is Origin.SCHEDULE}
    for column in COLUMNS:
        key = "product" if column is PRODUCT else column.key
        if (value := getattr(facade, key)) is not None and column.key not in typed:
            facts[column.key] = Fact(value, Origin.PROJECT, f"cladding.facades.{number}.{key}")
    # The corners' spacing is an exception to the spacing beside it, and not to one that wins.
    overruled = SPACING.key in typed or (facade.spacing_mm and not facade.corner_spacing_mm)
    if overruled and CORNER_SPACING.key not in typed:
        facts.pop(CORNER_SPACING.key, None)
    weights = (facts[key] for key in ("weight_kn", "weight_kn_m2") if key in facts)
    if facade.weight_kn_m2 is None or any(fact.origin is not Origin.MODEL for fact in weights):
        return replace(component, facts=facts)
    where = f"cladding.facades.{number}.weight_kn_m2"
    facts[_FACADE_WEIGHT] = Fact(facade.weight_kn_m2, Origin.PROJECT, where)
    return replace(component, facts=facts, weight=facade.weight_kn_m2 * 1e-3 * component.area)


def _unmatched(number: int, pattern: str) -> Problem:
    return Problem(
        Text(
            f"Facade {number} under [cladding] finds no cladding for '{pattern}'. Correct `match`, "
            "list the cladding in the schedule, or set `perimeter = true`.",
            f"[cladding]의 {number}번째 입면에서 '{pattern}'에 해당하는 외장재가 없습니다. "
            "`match`를 고치거나, 일람표에 외장재를 추가하거나, `perimeter = true`로 지정하십시오.",
        )
    )
