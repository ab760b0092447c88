"""The listed components of a building, under each objective that considers them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from naejin.kernel import facts
from naejin.kernel.checks import Check, Objective, Status, Verdict, verdict_of
from naejin.kernel.context import Run
from naejin.kernel.elements import Component, Wall
from naejin.kernel.geometry import SAME_FLOOR, area_vector
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import where_to_supply
from naejin.plugins.systems.nonstructural.case import Case, Sway, importance_of, level_of
from naejin.plugins.systems.nonstructural.criteria import (
    HEAVY_PARTITION_KN_M2,
    checks_of,
    fastened_cladding,
)
from naejin.plugins.systems.nonstructural.description import title_of
from naejin.plugins.systems.nonstructural.listing import (
    candidates,
    category_of,
    description_of,
    is_listed,
)
from naejin.plugins.systems.nonstructural.masonry import masonry_partition
from naejin.plugins.systems.nonstructural.response import Response
from naejin.plugins.systems.nonstructural.sheets import Rating, left_out, sheet
from naejin.plugins.systems.nonstructural.tables import ID, PERFORMANCES, TITLE, Performance

_NO_DRIFTS = Text(
    "No detailed procedure within its limits gave this storey's displacements. Run one, or give "
    "`allowable_drift_ratio` under [nonstructural].",
    "적용 제한을 만족하는 상세평가의 층변위가 없습니다. 상세평가를 수행하거나 [nonstructural]에 "
    "`allowable_drift_ratio`를 입력하십시오.",
)
_STOREY_TOP = Text(
    "A component with no `elevation_m` is fixed at the top of its storey, and takes the greater "
    "of that storey's two drifts.",
    "`elevation_m`가 없는 비구조요소는 해당 층의 상단에 부착된 것으로 보았고, 변위는 두 방향의 "
    "층간변형각 중 큰 값을 적용했습니다.",
)


def check(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    if ID in run.project.evaluation.out_of_scope:
        return None
    fastened: dict[str, list[Check]] = {}
    for outcome in outcomes:
        for record in outcome.checks if outcome.procedure == "fasteners" else ():
            fastened.setdefault(record.subject, []).append(record)
    every = candidates(run.building)
    kinds = {category_of(e) for e in every if is_listed(e) or e.id in fastened}
    if not kinds:
        return None
    run.assume(_STOREY_TOP)
    response = Response(run, outcomes)
    chosen = (e for e in every if category_of(e) in kinds and "excluded" not in e.facts)
    parts = [_Part(response, element, fastened.get(element.id, ())) for element in chosen]
    ratings = [
        part.rating(objective, objective.nonstructural)
        for objective in run.objectives
        if objective.nonstructural
        for part in parts
    ]
    return Outcome(
        procedure=ID,
        title=TITLE,
        checks=[record for rating in ratings for record in rating.checks],
        sheets=[sheet(response, ratings)],
        out_of_scope=left_out(every, kinds),
    )


class _Part:
    """`fasteners` are the checks of the product that holds it. They replace cladding's strength."""

    def __init__(
        self, response: Response, element: Component | Wall, fasteners: Sequence[Check]
    ) -> None:
        self.response, self.run, self.element = response, response.run, element
        self.category, self.fasteners = category_of(element), fasteners
        self.given, self.facts = description_of(self.run.building, element)

    def rating(self, objective: Objective, wanted: Performance) -> Rating:
        required = self._case(objective, wanted)
        checks = [
            replace(c, procedure=ID, objective=objective) for c in self._checks(required, objective)
        ]
        met: dict[Performance, Verdict] = {}
        for level in PERFORMANCES:
            # Only what the required level assumes is printed.
            case = replace(self._case(objective, level), assume=lambda _: None)
            own = checks if case.level == required.level else self._checks(case, objective)
            statuses = [record.status for record in own]
            statuses += self._held(objective, case.shaking.Ip, required.shaking.Ip)
            met[level] = verdict_of([Status.PASS, *statuses])
        return Rating(self.element, self.category, objective, required.level, checks, met)

    def _held(self, objective: Objective, Ip: float, checked_Ip: float) -> list[Status]:
        """A pass holds for any lesser force, and a failure for any greater."""
        unknown = Status.PASS if Ip > checked_Ip else Status.FAIL if Ip < checked_Ip else None
        return [Status.NOT_CHECKED if s is unknown else s for s in self._fastened(objective)]

    def _fastened(self, objective: Objective) -> list[Status]:
        return [c.status for c in self.fasteners if c.objective in (None, objective)]

    def _checks(self, case: Case, objective: Objective) -> list[Check]:
        element = self.element
        if isinstance(element, Wall):
            material = element.material
            if material.kind == "masonry" and not case.given.has_capacity:
                return [masonry_partition(self.run, element, objective, case)]
            thick = element.thickness * material.unit_weight * 1e3 > HEAVY_PARTITION_KN_M2
            case = replace(case, heavy=thick or material.kind in ("masonry", "concrete"))
        held = set(self._fastened(objective)) - {Status.NOT_APPLICABLE}
        if held and self.category == "cladding":
            return list(fastened_cladding(case))
        return checks_of(case)

    def _case(self, objective: Objective, wanted: Performance) -> Case:
        given, storey = self.given, self.element.storey
        level, special = level_of(given, wanted), self.run.project.building.grade == "special"
        Ip = importance_of(self.category, given, level, special)
        z = None if given.elevation_m is None else given.elevation_m * 1e3
        return Case(
            subject=self.element.id,
            storey=storey,
            category=self.category,
            given=given,
            facts=self.facts,
            level=level,
            shaking=self.response.shaking(objective, storey, Ip, z),
            sway=lambda: self._sway(objective),
            height=self._height,
            extent_m2=self._extent_m2,
            ask=self._ask,
            assume=self.run.assume,
        )

    @cached_property
    def _extent_m2(self) -> float:
        """A typed area has replaced the model's, but the outline is left."""
        element, area = self.element, self.facts.get("area_m2")
        if isinstance(element, Wall) or not element.outline:
            return 0.0
        measured = area is None or area.origin is facts.Origin.MODEL
        return (element.area if measured else math.hypot(*area_vector(element.outline))) / 1e6

    @cached_property
    def _storeys(self) -> set[str]:
        """Those whose drift it may feel: all of them, if it is taller than its own."""
        element, building = self.element, self.run.building
        if (self.given.height_mm or self._height) > 1.05 * building.storey(element.storey).height:
            return {storey.name for storey in building.storeys}
        levels = [] if isinstance(element, Wall) else [point[2] for point in element.outline]
        low, high = min(levels, default=0.0), max(levels, default=0.0)
        return {
            s.name for s in building.storeys if min(high, s.top) - max(low, s.bottom) > SAME_FLOOR
        }

    @cached_property
    def _height(self) -> float:
        element = self.element
        if isinstance(element, Wall):
            return element.height
        levels = [point[2] for point in element.outline] or [0.0]
        own = max(levels) - min(levels)
        upright = self.category in ("cladding", "glazing") and own > 300
        return own if upright else self.run.building.storey(element.storey).height

    def _sway(self, objective: Objective) -> Sway:
        response, storey = self.response, self.run.building.storey(self.element.storey)
        ratio = response.drift_ratio(objective, storey.name)
        if ratio is not None:
            ratio = max([ratio, *(response.drift_ratio(objective, s) or 0 for s in self._storeys)])
        sway = response.by_storey(objective, "displacement").get(storey.name)
        allowable, X = response.settings.allowable_drift_ratio, storey.top - self.run.building.base
        return Sway(ratio, sway, response.IE, _NO_DRIFTS, allowable and allowable * max(X, 0.0))

    def _ask(self, keys: Sequence[str]) -> Text:
        if "weight_kn" in keys and self.given.area_m2:
            keys = ["weight_kn_m2" if key == "weight_kn" else key for key in keys]
        elif "weight_kn" in keys and self.given.weight_kn_m2:
            keys = list(dict.fromkeys("area_m2" if key == "weight_kn" else key for key in keys))
        if not any(fact.where.startswith(ID) for fact in self.element.facts.values()):
            return where_to_supply(self.element, [facts.Field(k, title_of(k), ()) for k in keys])
        mark, names = self.element.mark or self.element.id, ", ".join(f"`{k}`" for k in keys)
        return Text(
            f"For {mark}, give {names} under [[nonstructural.components]].",
            f"{mark}: [[nonstructural.components]]에 {names} 입력이 필요합니다.",
        )
