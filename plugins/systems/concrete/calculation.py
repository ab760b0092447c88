"""Lets a calculator run the building's own checks on one member under forces that it is given."""

from collections.abc import Iterable, Mapping

import numpy as np
from pydantic import Field

from naejin.kernel.checks import Check, Level, Step, status_of, verdict_of
from naejin.kernel.elements import Element, Material
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.project import Entry
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Sheet, Working
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.systems.concrete.arrays import Rating
from naejin.plugins.systems.concrete.fields import FIELDS
from naejin.plugins.systems.concrete.reading import Reader
from naejin.plugins.systems.concrete.settings import ConcreteSettings

CONCRETE = Material("concrete", "concrete", 25_000.0, 0.167, 24e-6)


class MemberInputs(Entry):
    """Strengths are used as given: no factor for age, condition or expected strength."""

    fck_mpa: float = Field(ge=5, le=120, description="Concrete")
    fy_mpa: float = Field(ge=150, le=800, description="Bars")
    tie_fy_mpa: float | None = Field(None, ge=150, le=800, description="Ties; fy_mpa by default")
    fce_mpa: float | None = Field(None, ge=5, le=150, description="Expected; fck_mpa by default")
    fye_mpa: float | None = Field(None, ge=150, le=900, description="Expected; fy_mpa by default")
    lightweight: bool = Field(False, description="λ = 0.75")
    level: Level = Field("LS", description="At which demands are judged")
    secondary: bool = Field(False, description="It is a secondary member")

    def rated(self, level: Level) -> Rating:
        return Rating(level, np.array([self.secondary]), lambda m: m)

    def facts(self, **more: float | str | bool | None) -> dict[str, Fact]:
        """The inputs that are also columns of the schedule."""
        given = {key: value for key, value in self if key in FIELDS} | more
        return {
            key: Fact(value if isinstance(value, str | bool) else float(value), Origin.PROJECT)
            for key, value in given.items()
            if value is not None
        }

    def reader(self, element: Element) -> Reader:
        bars = _given("fy", self.fy_mpa, self.fye_mpa)
        ties = _given("fy", self.tie_fy_mpa, None) if self.tie_fy_mpa else bars
        return Reader(
            element,
            _given("fck", self.fck_mpa, self.fce_mpa),
            lambda transverse, _: ties if transverse else bars,
            ConcreteSettings.model_validate({"lightweight": self.lightweight}),
            lambda _: None,
        )


def _given(symbol: str, nominal: float, expected: float | None) -> Strength:
    expected = expected or nominal
    if expected < nominal:
        raise ValueError(f"the expected {symbol} is below the nominal one")
    steps = (
        Step(symbol, nominal, "MPa", origin=Origin.PROJECT),
        Step(f"{symbol},e", expected, "MPa", origin=Origin.PROJECT),
    )
    return Strength(nominal, expected, Origin.PROJECT, steps)


def section_forces(values: Mapping[int, float]) -> Array:
    """(1, 1, 3, 6), the same at each station."""
    forces = np.zeros((1, 1, 3, 6))
    for component, value in values.items():
        forces[..., component] = value
    return forces


def calculation(values: Mapping[str, object], found: Iterable[tuple[Actions, bool]]) -> Calculation:
    """`found` pairs each action with whether its demand was given; all are written out."""
    checks, blocks = [], []
    for actions, demanded in found:
        if not actions.subjects:
            continue
        steps = tuple(actions.explain(0, 0))
        blocks.append(Working(actions.title, steps))
        demand, capacity = (float(np.ravel(x)[0]) for x in (actions.demand, actions.capacity))
        if demanded:
            checks.append(
                Check(
                    subject=actions.subjects[0],
                    check=actions.check,
                    title=actions.title,
                    clause=actions.clause,
                    status=status_of(demand, capacity),
                    demand=demand,
                    capacity=capacity,
                    unit=actions.unit,
                    steps=steps,
                )
            )
    if checks:
        ratio = max(check.ratio or 0.0 for check in checks)
        status = verdict_of(check.status for check in checks).value
        values = {**values, "ratio": min(ratio, 1e6), "status": status}
    return Calculation(values, checks, [Sheet("members", Text("Strength", "부재강도"), blocks)])
