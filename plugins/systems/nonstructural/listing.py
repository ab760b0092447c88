"""Which components a project evaluates, and what it says about each."""

from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase

from pydantic import ValidationError

from naejin.importers.schedules.names import folded, mark_of, nearest, storeys_named
from naejin.kernel.building import Building, Problem
from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import Component, Element, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Facts, Origin
from naejin.kernel.project import Project, explain
from naejin.kernel.text import Text
from naejin.kernel.weights import face_area
from naejin.plugins.guideline.inputs import number
from naejin.plugins.systems.nonstructural.case import importance_of, level_of
from naejin.plugins.systems.nonstructural.description import Placed, in_english
from naejin.plugins.systems.nonstructural.settings import Listed, NonstructuralSettings
from naejin.plugins.systems.nonstructural.system import is_nonstructural
from naejin.plugins.systems.nonstructural.tables import KINDS

_TYPED = (Origin.SCHEDULE, Origin.PROJECT)
_LISTING_KEYS = frozenset({"category", *Placed.model_fields})
_ADDED = Text("Added by the project file", "프로젝트 파일에서 추가")


def candidates(building: Building) -> list[Component | Wall]:
    return list(filter(is_nonstructural, building.elements.values()))


def category_of(element: Element) -> str:
    name = str(in_english(element.category)) if isinstance(element, Component) else "partition"
    return name if name in KINDS else "other"


def is_listed(element: Element) -> bool:
    typed = {key for key, fact in element.facts.items() if fact.origin in _TYPED}
    return "excluded" not in typed and not typed.isdisjoint(_LISTING_KEYS)


def with_components(building: Building, project: Project) -> Building:
    """Adds the project file's components, and what it says about the model's own."""
    for index, entry in enumerate(project.settings(NonstructuralSettings).components, 1):
        key = f"nonstructural.components.{index}"
        building = building.with_elements(list(_described(building, entry, project, key)))
    return building


def with_whole_kinds(building: Building) -> Building:
    """Listing one component lists all of its kind, in every structure."""
    parts = candidates(building)
    kinds = {category_of(element) for element in parts if is_listed(element)}
    listed = [_settled(building, e) for e in parts if category_of(e) in kinds]
    building = building.with_elements(listed) if listed else building
    homeless = dict.fromkeys(mark_of(element) for element in listed if not element.structure)
    if homeless and len(building.structures()) > 1:
        names = ", ".join(homeless)
        en = f"The model holds several structures. Give a `host` for: {names}."
        ko = f"모델에 독립된 구조물이 여럿 있습니다. 다음 요소의 `host`를 입력하십시오: {names}."
        return building.noting(Problem(Text(en, ko)))
    return building


def _settled(building: Building, element: Component | Wall) -> Component | Wall:
    category = category_of(element)
    if not is_listed(element):
        element = replace(
            element, facts={**element.facts, "category": Fact(category, Origin.PROJECT)}
        )
    if isinstance(element, Wall):
        return element
    host = building.elements.get(element.host, element)
    pressure = number(element, "weight_kn_m2")
    weight = pressure * 1e-3 * element.area if pressure else element.weight
    return replace(element, category=category, structure=host.structure, weight=weight)


def _described(building: Building, entry: Listed, project: Project, key: str) -> Iterator[Element]:
    try:
        storeys = storeys_named(entry.storeys or "", [storey.name for storey in building.storeys])
    except ValueError as error:
        raise project.error(f"{key}.storeys", str(error), "Write it as 2F or 1F~3F.") from None
    if entry.host and entry.host not in building.elements:
        cause = f"'{entry.host}' is no element; {nearest(entry.host, building.elements)}"
        raise project.error(f"{key}.host", cause, "Correct it.")
    values = entry.model_dump(exclude_none=True, exclude={"mark", "storeys"})
    typed = {name: Fact(value, Origin.PROJECT, key) for name, value in values.items()}
    named = _named(building, entry, storeys)
    # A mark of the model lies where the model has it; one of the project's, wherever it is listed.
    again = entry.category and entry.storeys and all(_is_added(e, entry) for e in named)
    if again or not named:
        rest = [storey for storey in storeys if all(e.storey != storey for e in named)]
        named += _new(building, entry, rest, project, key)
    for element in named:
        facts = {
            **element.facts,
            "category": Fact(category_of(element), Origin.PROJECT, key),
            **typed,
        }
        if isinstance(element, Wall):
            yield replace(element, facts=facts)
            continue
        yield replace(
            element,
            facts=facts,
            category=entry.category or element.category,
            host=entry.host or element.host,
            weight=entry.weight_kn * 1e3 if entry.weight_kn else element.weight,
            area=entry.area_m2 * 1e6 if entry.area_m2 else element.area,
        )


def _named(building: Building, entry: Listed, storeys: list[str]) -> list[Component | Wall]:
    """With a pattern, the category chooses among them. With a name, it corrects the model's."""
    pattern = folded(entry.mark).replace("[", "[[]")
    return [
        element
        for element in candidates(building)
        if element.storey in storeys
        and ("*" not in pattern or entry.category in (None, category_of(element)))
        and (
            entry.mark in element.source.ids
            or any(fnmatchcase(folded(name), pattern) for name in (element.id, element.mark))
        )
    ]


def _is_added(element: Element, entry: Listed) -> bool:
    return element.reason == _ADDED and folded(element.mark) == folded(entry.mark)


def _new(
    building: Building, entry: Listed, storeys: list[str], project: Project, key: str
) -> list[Component]:
    if "*" in entry.mark or not (entry.category and entry.storeys):
        known = nearest(entry.mark, map(mark_of, candidates(building)))
        cause = f"'{entry.mark}' matches no component or partition; {known}"
        remedy = "To add one, give it a name, a category and its storeys."
        raise project.error(f"{key}.mark", cause, remedy)
    added = []
    for storey in storeys:
        name = f"{entry.mark}-{storey}"
        while name in building.elements:
            name += "+"
        own = Component(id=name, storey=storey, mark=entry.mark, category=entry.category)
        added.append(replace(own, reason=_ADDED))
    return added


def description_of(building: Building, element: Element) -> tuple[Placed, Facts]:
    """Its keys, and where each came from."""
    facts = {key: fact for key, fact in element.facts.items() if key in Placed.model_fields}
    # The model's weight and area are of the whole element, and a typed one may be of one panel.
    if facts.keys().isdisjoint(("weight_kn", "area_m2")):
        weight, area = _size(building, element)
        sizes = {"weight_kn": weight / 1e3, "area_m2": area / 1e6}
        facts |= {key: Fact(size, Origin.MODEL) for key, size in sizes.items() if size > 0}
    measured = {key: fact.value for key, fact in facts.items() if fact.origin is Origin.MODEL}
    try:
        typed = Placed.model_validate({k: f.value for k, f in facts.items() if k not in measured})
    except ValidationError as error:
        key, cause, remedy = explain(Placed, error)
        where = facts.get(key) or facts["weight_kn_m2"]
        raise InputError(where.where, mark_of(element), cause, remedy) from None
    return typed.model_copy(update=measured).weighed(), facts


def _size(building: Building, element: Element) -> tuple[float, float]:
    if isinstance(element, Wall):
        return 0.0, face_area(building, element)  # its material is its core, without the boards
    assert isinstance(element, Component)
    return element.weight, element.area


def importance(run: Run, element: Element, objective: Objective) -> float:
    """Ip of a component under an objective that considers components."""
    given, _ = description_of(run.building, element)
    level = level_of(given, objective.nonstructural or "life_safety")
    special = run.project.building.grade == "special"
    return importance_of(category_of(element), given, level, special)
