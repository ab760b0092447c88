"""What the building does to its components: accelerations, drifts and sways."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.geometry import floor_outline
from naejin.kernel.hooks import Method
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import IMPORTANCE
from naejin.plugins.guideline.structure import main_storeys
from naejin.plugins.systems.nonstructural.inertia import Shaking
from naejin.plugins.systems.nonstructural.settings import NonstructuralSettings

Quantity = Literal["drift_ratio", "displacement", "acceleration"]

_NO_ACCELERATIONS = Text(
    "Where no dynamic procedure within its limits gave floor accelerations, forces on components "
    "follow eq. 9.4.1. Run linear-dynamic or time-history to use eq. 9.4.4.",
    "적용 제한을 만족하는 동적절차의 층응답가속도가 없는 경우 비구조요소의 지진력은 식 9.4.1로 "
    "산정했습니다. 식 9.4.4를 쓰려면 선형동적절차나 비선형동적절차를 수행하십시오.",
)


class Response:
    """Each quantity is the greater of the two directions, by the most refined valid procedure."""

    def __init__(self, run: Run, outcomes: Sequence[Outcome]) -> None:
        self.run, self.settings = run, run.project.settings(NonstructuralSettings)
        methods = run.registry.all("methods", Method)
        procedures = (outcome for outcome in outcomes if outcome.procedure in methods)
        self.procedures = sorted(procedures, key=lambda o: -methods[o.procedure].refinement)
        self._found: dict[tuple[Objective, Quantity], dict[str, float]] = {}

    @cached_property
    def IE(self) -> float:
        if self.settings.ie:
            return self.settings.ie
        IE = IMPORTANCE[self.run.project.building.grade or "special"]
        self.run.assume(
            Text(
                f"Components' relative displacements are multiplied by the grade's IE of {IE:g} "
                "(eq. 9.4.8; the value is unconfirmed). Set `ie` under [nonstructural].",
                f"비구조요소의 상대변위에는 내진등급별 중요도계수 IE = {IE:g}를 곱했습니다(식 "
                "9.4.8, 값은 원문 미확인). [nonstructural]의 `ie`로 바꿀 수 있습니다.",
            )
        )
        return IE

    @cached_property
    def roof_height(self) -> float:
        if self.settings.roof_height_m:
            return self.settings.roof_height_m * 1e3
        building = self.run.building
        storeys = [storey for storey in building.storeys if storey.top > building.base]
        main = main_storeys([floor_outline(building, storey).area for storey in storeys])
        return storeys[main - 1].top - building.base

    def shaking(
        self, objective: Objective, storey: str, Ip: float = 1.0, z: float | None = None
    ) -> Shaking:
        """At `z` above the base, or else at the top of the storey."""
        building = self.run.building
        sxs = spectrum_of(self.run.project, objective.return_period).sxs
        z = building.storey(storey).top - building.base if z is None else z
        floor = None
        if self.settings.forces == "floor-acceleration":
            floor = self._acceleration(objective, storey, 0.4 * sxs)
        return Shaking(sxs, z / self.roof_height, Ip, floor, self.settings.ax or 1.0)

    def _acceleration(self, objective: Objective, storey: str, ground: float) -> float | None:
        """The greater of the floors over and under the storey; the ground's is the least."""
        floors = self.by_storey(objective, "acceleration")
        if storey not in floors:
            self.run.assume(_NO_ACCELERATIONS)
            return None
        names = [level.name for level in self.run.building.storeys]
        under = names[: names.index(storey)][-1:]
        return max(ground, floors[storey], *(floors.get(name, 0.0) for name in under))

    def drift_ratio(self, objective: Objective, storey: str) -> float | None:
        """Dp over the height between two fixings, before IE: eq. 9.4.9, capped by eq. 9.4.10."""
        analysed = self.by_storey(objective, "drift_ratio").get(storey)
        known = (analysed, self.settings.allowable_drift_ratio)
        return min((ratio for ratio in known if ratio is not None), default=None)

    def by_storey(self, objective: Objective, quantity: Quantity) -> dict[str, float]:
        if (objective, quantity) not in self._found:
            tables = (_greatest(outcome, objective, quantity) for outcome in self.procedures)
            self._found[objective, quantity] = next(filter(None, tables), {})
        return self._found[objective, quantity]


def _greatest(outcome: Outcome, objective: Objective, quantity: Quantity) -> dict[str, float]:
    """A storey that lacks a value in either direction has none."""
    if not all(r.within_limits for r in outcome.objectives if r.objective == objective):
        return {}
    values: dict[str, list[float | None]] = {}
    directions: dict[str, set[str]] = {}
    for result in outcome.storeys:
        if result.objective == objective:
            directions.setdefault(result.storey, set()).add(result.direction)
            values.setdefault(result.storey, []).append(getattr(result, quantity))
    return {
        storey: max(abs(value or 0.0) for value in found)
        for storey, found in values.items()
        if None not in found and directions[storey].issuperset(AXES)
    }
