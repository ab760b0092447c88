"""Checks the fasteners of a building's listed cladding."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from naejin.kernel.checks import Check, Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import Component
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text
from naejin.plugins.fasteners.assessment import CLAUSE, assess
from naejin.plugins.fasteners.catalogue import attempted, find, installed
from naejin.plugins.fasteners.facade_rows import Surveyed, rows_of, severity
from naejin.plugins.fasteners.facade_sheets import facade_sheets
from naejin.plugins.fasteners.geometry import is_level
from naejin.plugins.fasteners.listing import is_weighed
from naejin.plugins.fasteners.patches import Exposed, Facades, Patch, Spacing, product_named
from naejin.plugins.fasteners.plugin import ID, TITLE
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.settings import INSULATION, PRODUCT, SPACING, SUBSTRATE
from naejin.plugins.fasteners.spacing import NO_WIND, Widest, widest_spacing
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.nonstructural.response import Response

_WIND = Text("Cladding fasteners in wind", "외장재 파스너의 풍하중 검토")
_LEVEL = Text(
    "The wind on roofs and soffits is not covered. Check these fasteners separately.",
    "지붕면과 처마 하부의 풍하중은 다루지 않습니다. 이 파스너는 별도로 검토하십시오.",
)
_NO_WEIGHT = Text(
    "The cladding needs an area and a weight. In the schedule, give `weight_kn_m2`, or both "
    "`weight_kn` and the `area_m2` that has that weight.",
    "외장재의 면적과 중량이 필요합니다. 일람표에 `weight_kn_m2`를 입력하거나, `weight_kn`과 그 "
    "중량에 해당하는 `area_m2`를 함께 입력하십시오.",
)
_CRACKED = Text(
    "Cladding anchors are in cracked concrete of the evaluation's nominal strength and, unless "
    "`fastener_edge_mm` is given, far from its edges. Panels and their frames are not checked.",
    "외장재 앵커는 평가용 공칭강도의 균열 콘크리트에 설치되고, `fastener_edge_mm`가 없으면 "
    "가장자리에서 충분히 멀다고 보았습니다. 패널과 하지 프레임은 검토하지 않았습니다.",
)


def check_facades(run: Run, outcomes: Sequence[Outcome]) -> Outcome | None:
    listed = [c for c in run.building.all(Component) if product_named(c)]
    objectives = [objective for objective in run.objectives if objective.nonstructural]
    if not listed or "nonstructural" in run.project.evaluation.out_of_scope:
        return None
    run.assume(_CRACKED)
    survey = _Survey(Facades(run, Response(run, outcomes), objectives), listed)
    checks = [check for component in listed for check in survey.checks(component)]
    rows = rows_of(survey.surveyed, run.building)
    return Outcome(
        procedure=ID,
        title=TITLE,
        checks=checks,
        sheets=facade_sheets(survey.facades, rows, survey.products),
        records=[row.record(survey.products) for row in rows],
    )


class _Survey:
    def __init__(self, facades: Facades, listed: Sequence[Component]) -> None:
        self.facades, self.run = facades, facades.run
        self.surveyed: list[Surveyed] = []
        self._named: dict[str | None, Product | Text] = {}
        for component in listed:
            if (name := product_named(component)) not in self._named:
                self._named[name] = self._find(component)
        used = {p.id: p for p in self._named.values() if isinstance(p, Product)}
        # A data file may be a changed copy of an installed product, and stands in for it.
        self.products = list((used | installed(self.run) | used).values())

    def _find(self, component: Component) -> Product | Text:
        """A name that no plugin offers is bad input, unless a plugin failed that might have."""
        name = product_named(component) or ""
        found = find(self.run, name)
        if isinstance(found, Text) and not self.run.registry.failures:
            where = component.facts[PRODUCT.key].where
            raise self.run.project.error(where, found.en, "See `naejin plugins`.")
        return found

    def checks(self, component: Component) -> Iterator[Check]:
        """For each storey and objective, every mode in the zone where it is worst."""
        product, backing = self._named[product_named(component)], self.facades.backing(component)
        if isinstance(product, Text):
            yield from self._unchecked(component, product)
        elif is_level(component):
            yield from self._unchecked(component, _LEVEL)
        elif not is_weighed(component):
            yield from self._unchecked(component, _NO_WEIGHT)
        elif backing is None or INSULATION.key not in component.facts:
            lacking = [INSULATION.key] * (INSULATION.key not in component.facts)
            yield from self._unchecked(
                component, _supply(lacking + [SUBSTRATE.key] * (not backing))
            )
        else:
            worst: dict[tuple[str, Objective | None, str], Check] = {}
            for patch in self.facades.patches(component, backing):
                own = list(self._patch(product, patch))
                widest = {other.id: self._widest(other, patch.exposed) for other in self.products}
                widest[product.id] = self._widest(product, patch.exposed)
                self.surveyed.append(Surveyed(patch, product, own, widest))
                for check in own:
                    key = (patch.storey, check.objective, check.check)
                    worst[key] = max(worst.get(key, check), check, key=severity)
            for (storey, _, _), check in worst.items():
                yield replace(check, subject=component.id, storey=storey)

    def _patch(self, product: Product, patch: Patch) -> Iterator[Check]:
        if patch.exposed.wind is None:
            yield from self._unchecked(patch.component, NO_WIND, "fastener-wind", _WIND)
        found: list[Check] | Text = _supply([SPACING.key])
        if patch.spacing:
            work = partial(self._assessed, product, patch.exposed, patch.spacing)
            key = ("fastener checks", id(product), patch.exposed, patch.spacing)
            found = self.run.once(key, partial(attempted, self.run, product, work))
        yield from self._unchecked(patch.component, found) if isinstance(found, Text) else found

    def _assessed(self, product: Product, exposed: Exposed, spacing: Spacing) -> list[Check]:
        cases = zip(self.facades.objectives, exposed.installations(spacing), strict=True)
        return [
            replace(check, procedure=ID, objective=objective)
            for objective, at in cases
            for check in assess(product, at).checks("")
        ]

    def _widest(self, product: Product, exposed: Exposed) -> Widest:
        search = partial(attempted, self.run, product, partial(widest_spacing, product, exposed))
        found = self.run.once(("widest spacing", id(product), exposed), search)
        return Widest(None, found) if isinstance(found, Text) else found

    def _unchecked(
        self, component: Component, why: Text, key: str = "fastener", title: Text = TITLE
    ) -> Iterator[Check]:
        check = not_checked(component, key, title, CLAUSE, why)
        for objective in self.facades.objectives:
            yield replace(check, procedure=ID, objective=objective)


def _supply(keys: Sequence[str]) -> Text:
    names = ", ".join(f"`{key}`" for key in keys)
    return Text(
        f"Give the cladding's {names}, under [[cladding.facades]] or in the schedule.",
        f"외장재의 {names} 값을 [[cladding.facades]] 또는 일람표에 입력하십시오.",
    )
