"""`naejin calc component`."""

from collections.abc import Sequence
from typing import Self

from pydantic import Field, model_validator

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Block, Sheet, Working
from naejin.kernel.text import Text
from naejin.plugins.systems.nonstructural.case import Case, Sway, importance_of, level_of
from naejin.plugins.systems.nonstructural.criteria import checks_of
from naejin.plugins.systems.nonstructural.description import Description, NamedCategory
from naejin.plugins.systems.nonstructural.inertia import LEAST, MOST, Shaking, equation, period
from naejin.plugins.systems.nonstructural.tables import KINDS, PERFORMANCES, TYPES

_TITLE = Text("Nonstructural component", "비구조요소 검토")
_LOADS = Text("Seismic force", "평가지진력")
_WORST_FIRST = (Status.FAIL, Status.NOT_CHECKED, Status.PASS, Status.NOT_APPLICABLE)


class ComponentInputs(Description):
    category: NamedCategory = Field(title="분류", description=", ".join(KINDS))
    sxs_g: float = Field(gt=0, le=3, description="The earthquake's short-period acceleration")
    height_ratio: float = Field(1, ge=0, le=1, description="z / h, where it is fixed")
    floor_acceleration_g: float | None = Field(None, gt=0, le=10, description="For eq. 9.4.4")
    ax: float = Field(1, ge=1, le=3, description="Torsional amplification in eq. 9.4.4")
    drift_ratio: float | None = Field(None, ge=0, le=0.2, description="The storey's, before IE")
    sway_mm: float | None = Field(None, ge=0, le=5000, description="δxA, with other_side_mm")
    sway_limit_mm: float | None = Field(
        None, ge=1, le=5000, description="X ΔaA / hsx of eq. 9.4.12, with other_side_limit_mm"
    )
    ie: float | None = Field(None, ge=1, le=1.5, description="IE; needed with a drift or a sway")
    stiffness_kn_mm: float | None = Field(None, gt=0, description="Kp, which gives its period")

    @model_validator(mode="after")
    def _has_ie(self) -> Self:
        if self.ie is None and (self.drift_ratio is not None or self.sway_mm is not None):
            raise ValueError("a displacement needs ie, the building's importance factor")
        return self


def _ask(keys: Sequence[str]) -> Text:
    names = ", ".join(f"`{key}`" for key in keys)
    return Text(f"Give {names}.", f"{names} 입력이 필요합니다.")


def _calculate(inputs: ComponentInputs, context: Context) -> Calculation:
    inputs = inputs.weighed()
    level = level_of(inputs, inputs.level or "life_safety")
    Ip = importance_of(inputs.category, inputs, level, special=False)
    missing = _ask(["drift_ratio" if inputs.other_side_mm is None else "sway_mm", "ie"])
    sway = Sway(inputs.drift_ratio, inputs.sway_mm, inputs.ie or 1.0, missing, inputs.sway_limit_mm)
    assumed: dict[Text, None] = {}
    case = Case(
        subject=inputs.category,
        category=inputs.category,
        given=inputs,
        facts={},
        level=level,
        shaking=Shaking(
            inputs.sxs_g, inputs.height_ratio, Ip, inputs.floor_acceleration_g, inputs.ax
        ),
        sway=lambda: sway,
        ask=_ask,
        assume=lambda words: assumed.setdefault(words),
    )
    checks, (loads, steps) = checks_of(case), _loads(case, inputs)
    values = {"level": level, **loads, **_summary(checks)}
    values["assumptions"] = " ".join(words.en for words in assumed)
    blocks: list[Block] = [Working(_LOADS, steps), *assumed]
    named = {name: row.title for name, row in TYPES.items()}
    named[level], named[inputs.category] = PERFORMANCES[level], KINDS[inputs.category].title
    return Calculation(values, checks, [Sheet("nonstructural", _LOADS, blocks)], named)


def _loads(case: Case, inputs: ComponentInputs) -> tuple[dict[str, object], list[Step]]:
    shaking, row = case.shaking, case.factors
    values: dict[str, object] = {"ap": row.ap, "rp": row.Rp, "ip": shaking.Ip}
    values["acceleration_g"] = shaking.acceleration
    steps = shaking.steps(row.ap, row.Rp)
    if Wp := inputs.weight_kn:
        (Fp, steps), (heavy, light) = case.force(), case.vertical_loads()
        values |= {
            "fp_kn": Fp / 1e3,
            "fp_min_kn": LEAST * shaking.sxs * shaking.Ip * Wp,
            "fp_max_kn": MOST * shaking.sxs * shaking.Ip * Wp,
            "fpv_kn": shaking.vertical * Wp,
            "vertical_max_kn": heavy / 1e3,
            "vertical_min_kn": light / 1e3,
        }
        if inputs.stiffness_kn_mm:
            values["period_s"] = Tp = period(Wp, inputs.stiffness_kn_mm)
            steps.append(Step("Tp", Tp, "s", "2π √(Wp / (Kp g))", note=equation("9.4.5")))
    span = "drop_mm" if case.category == "ceiling" else "height_mm"
    if not isinstance(found := case.displacement(span), Text):
        values["dpi_mm"] = found[0]
    return values, steps


def _summary(checks: Sequence[Check]) -> dict[str, object]:
    worst = min(checks, key=lambda c: (_WORST_FIRST.index(c.status), -(c.ratio or 0.0)))
    lacking = (c.missing.en for c in checks if c.missing and c.status is Status.NOT_CHECKED)
    return {
        "governing": worst.check,
        "ratio": worst.ratio if worst.capacity else None,
        "status": worst.status,
        "missing": " ".join(dict.fromkeys(lacking)),
    }


COMPONENT = Calculator("component", _TITLE, ComponentInputs, _calculate)
