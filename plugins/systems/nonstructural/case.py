"""One component under one earthquake, held to one level."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from naejin.kernel.checks import Check, Status, Step, status_of
from naejin.kernel.facts import Facts, Origin
from naejin.kernel.text import Text
from naejin.kernel.units import SCALE
from naejin.plugins.systems.nonstructural.description import Description, title_of
from naejin.plugins.systems.nonstructural.inertia import HEAVY, LIGHT, Shaking, equation
from naejin.plugins.systems.nonstructural.tables import (
    KINDS,
    PERFORMANCES,
    TYPES,
    USUAL_OMEGA,
    Factors,
    Performance,
)

IMPORTANT = 1.5
SNUG_SNUBBER = 6.0  # mm; a wider gap doubles the force (KDS 41 17 00, table 18.4-1)
_UNITS = {"kn_m2": "kN/m²", "kn": "kN", "m2": "m²", "mm": "mm", "mpa": "MPa", "g": "g"}

_ORDINARY = Text(
    "Components with no `ip` take Ip = 1.0 below the operational level. Give 1.5 to those on "
    "escape routes, and mark `essential` or `hazardous` ones.",
    "`ip`가 없는 비구조요소는 기능수행 미만의 수준에서 Ip = 1.0을 적용했습니다. 피난경로상의 "
    "요소에는 1.5를 입력하고 해당 설비에는 `essential` 또는 `hazardous`를 지정하십시오.",
)
_ESTIMATED = Text(
    "Components with no `weight_kn` or `weight_kn_m2` weigh as the model estimates, without the "
    "fittings that they carry. Confirm it on site.",
    "`weight_kn`이나 `weight_kn_m2`가 없는 비구조요소는 모델에서 추정한 중량을 썼으며 부착된 "
    "기구는 포함하지 않았습니다. 현장에서 확인하십시오.",
)
_LOOSE_SNUBBERS = Text(
    "Isolated equipment with no `snubber_gap_mm` is taken to have a gap over 6 mm, which doubles "
    "its force.",
    "`snubber_gap_mm`가 없는 방진 설비는 틈새가 6 mm를 넘는 것으로 보아 지진력을 2배로 했습니다.",
)


@dataclass(frozen=True, slots=True)
class Sway:
    """The structure's movement at a component, before IE. None where it is not known."""

    drift_ratio: float | None
    displacement: float | None
    IE: float
    missing: Text  # how to supply them
    limit: float | None = None  # its sway at the allowable drift: X ΔaA / hsx


def level_of(given: Description, wanted: Performance) -> Performance:
    """9.2 and 9.7.2 hold what can cause a fire or a leak, or must fight one, to the highest."""
    least = given.level or ("operational" if given.essential or given.hazardous else wanted)
    return max(least, wanted, key=list(PERFORMANCES).index)


def importance_of(category: str, given: Description, level: Performance, special: bool) -> float:
    """9.4.2 (4): the value that 9.7 names for this level, else the design code's."""
    if level == "operational" or (category, level) == ("fire-piping", "position"):
        return IMPORTANT
    vital = given.essential or given.hazardous or category == "fire-piping"
    return given.ip or (IMPORTANT if vital or special else 1.0)


@dataclass(frozen=True, kw_only=True)
class Case:
    subject: str
    storey: str = ""
    category: str
    given: Description
    facts: Facts  # where each given value came from
    level: Performance
    shaking: Shaking  # with the component's Ip
    sway: Callable[[], Sway]
    height: float | None = None  # between its fixings, where `height_mm` is not given
    extent_m2: float = 0.0  # of the model's whole element, where `area_m2` may be of one panel
    heavy: bool | None = None  # what the model shows a partition to be
    ask: Callable[[Sequence[str]], Text]  # says where to supply these keys
    assume: Callable[[Text], None]

    @cached_property
    def factors(self) -> Factors:
        given, kind = self.given, KINDS[self.category]
        row = TYPES[given.type or kind.default_type]
        if given.type is None and not (given.ap and given.rp):
            self.assume(
                Text(
                    f"{kind.title.en} with no `type`: ap = {row.ap:g} and Rp = {row.Rp:g}, from "
                    f"the row `{kind.default_type}`.",
                    f"`type`이 없는 {kind.title.ko}에는 `{kind.default_type}` 항목의 "
                    f"ap = {row.ap:g}, Rp = {row.Rp:g}를 적용했습니다.",
                )
            )
        row = row._replace(ap=given.ap or row.ap, Rp=given.rp or row.Rp)
        if self.category == "other" and given.type is None and (given.ap or given.rp):
            # The default row's Ω0 is the least, and goes only with its own severe ap and Rp.
            alike = (r.omega for r in TYPES.values() if (r.ap, r.Rp) == (row.ap, row.Rp))
            return row._replace(omega=max([USUAL_OMEGA, *alike]))
        return row

    def lacking(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self.given, key) is None]

    def value(self, key: str) -> float:
        """In internal units."""
        return float(getattr(self.given, key)) * SCALE.get(_unit(key), 1.0)

    def step(self, symbol: str, key: str) -> Step:
        fact, title = self.facts.get(key), title_of(key)
        if fact and fact.where:
            title = Text(f"{title.en} ({fact.where})", f"{title.ko} ({fact.where})")
        origin = fact.origin if fact else Origin.PROJECT
        return Step(symbol, self.value(key), _unit(key), origin=origin, note=title)

    def force(self, Rp: float | None = None) -> tuple[float, list[Step]]:
        """Fp, with the vertical loads that go with it. `Rp` replaces the component's own."""
        given, row, shaking = self.given, self.factors, self.shaking
        Wp, Rp = self.value("weight_kn"), Rp or row.Rp
        source = Text(f"KDS 41 17 00: {row.title.en}", f"KDS 41 17 00: {row.title.ko}")
        tabled = Step("", 0.0, origin=Origin.DEFAULT if given.type else Origin.ASSUMED, note=source)
        own_Rp = self.step("Rp", "rp") if given.rp else replace(tabled, symbol="Rp", value=Rp)
        if given.ip is None and shaking.Ip == 1:
            self.assume(_ORDINARY)
        impact, formula = 1.0, "kh Wp"
        if row.isolated and (given.snubber_gap_mm is None or given.snubber_gap_mm > SNUG_SNUBBER):
            impact, formula = 2.0, "2 kh Wp"
            if given.snubber_gap_mm is None:
                self.assume(_LOOSE_SNUBBERS)
        Fp = impact * shaking.horizontal(row.ap, Rp) * Wp
        heavy, light = self.vertical_loads()
        return Fp, [
            *self._weight_steps(),
            self.step("ap", "ap") if given.ap else replace(tabled, symbol="ap", value=row.ap),
            own_Rp if Rp == row.Rp else Step("Rp", Rp),
            Step("Ip", shaking.Ip, origin=Origin.DEFAULT, note=PERFORMANCES[self.level]),
            *shaking.force_steps(row.ap, Rp),
            Step("Fp", Fp, "kN", formula),
            Step("Va", heavy, "kN", "(1.2 + kv) Wp", note=equation("9.4.7a")),
            Step("Vb", light, "kN", "(0.9 − kv) Wp", note=equation("9.4.7b")),
        ]

    def _weight_steps(self) -> list[Step]:
        if self.given.weight_kn_m2 is None:
            if (fact := self.facts.get("weight_kn")) and fact.origin is Origin.MODEL:
                self.assume(_ESTIMATED)
            return [self.step("Wp", "weight_kn")]
        Wp = Step("Wp", self.value("weight_kn"), "kN", "w A")
        return [self.step("w", "weight_kn_m2"), self.step("A", "area_m2"), Wp]

    def vertical_loads(self) -> tuple[float, float]:
        Wp, vertical = self.value("weight_kn"), self.shaking.vertical
        return (HEAVY + vertical) * Wp, (LIGHT - vertical) * Wp

    def drift(self) -> tuple[float, list[Step]] | Text:
        """DpI over the height between the fixings, or what is missing."""
        sway = self.sway()
        if sway.drift_ratio is None:
            return sway.missing
        ratio = sway.drift_ratio * sway.IE
        return ratio, [
            Step("Δ/h", sway.drift_ratio, "%", note=Text("Storey drift", "층간변형각")),
            _importance_step(sway),
            Step("θ", ratio, "%", "(Δ/h) IE", note=equation("9.4.8")),
        ]

    def displacement(self, key: str = "height_mm") -> tuple[float, list[Step]] | Text:
        """DpI: between fixings `key` apart on one structure, or else between two structures."""
        if self.given.other_side_mm is not None:
            return self._across_a_joint()
        if isinstance(drift := self.drift(), Text):
            return drift
        if not self.lacking(key):
            height, step = self.value(key), self.step("hp", key)
        elif self.height:
            note = Text("Its own height, or the storey's", "요소의 높이 또는 층고")
            height, step = self.height, Step("hp", self.height, "mm", "", Origin.MODEL, note)
        else:
            return self.ask([key])
        DpI = drift[0] * height
        return DpI, [*drift[1], step, Step("DpI", DpI, "mm", "θ hp", note=equation("9.4.9"))]

    def _across_a_joint(self) -> tuple[float, list[Step]] | Text:
        sway = self.sway()
        if sway.displacement is None:
            return sway.missing
        Dp = sway.displacement + self.value("other_side_mm")
        steps = [
            Step("δxA", sway.displacement, "mm", note=Text("This structure's sway", "횡변위")),
            self.step("δyB", "other_side_mm"),
        ]
        formula, numbers = "(δxA + δyB) IE", "9.4.8, 9.4.11"
        if sway.limit is not None and self.given.other_side_limit_mm is not None:
            Dp = min(Dp, sway.limit + self.value("other_side_limit_mm"))
            note = Text("This structure's allowable sway, X ΔaA / hsx", "허용변위 X ΔaA / hsx")
            steps += [Step("δaA", sway.limit, "mm", note=note)]
            steps += [self.step("δaB", "other_side_limit_mm")]
            formula, numbers = "min(δxA + δyB, δaA + δaB) IE", f"{numbers}, 9.4.12"
        DpI = Step("DpI", Dp * sway.IE, "mm", formula, note=equation(numbers))
        return Dp * sway.IE, [*steps, _importance_step(sway), DpI]


@dataclass(frozen=True, slots=True)
class Criterion:
    """Writes the record of one requirement."""

    key: str
    title: Text
    clause: str = ""  # the kind's own by default

    def compare(
        self, case: Case, demand: float, capacity: float, unit: str, steps: Sequence[Step]
    ) -> Check:
        # A value at its limit meets it, whichever way the last bit was rounded.
        record = self._record(case, status_of(demand, capacity * (1 + 1e-12)), None)
        return replace(record, demand=demand, capacity=capacity, unit=unit, steps=tuple(steps))

    def missing(self, case: Case, what: Text | Sequence[str]) -> Check:
        words = what if isinstance(what, Text) else case.ask(what)
        return self._record(case, Status.NOT_CHECKED, words)

    def waived(self, case: Case, why: Text) -> Check:
        return self._record(case, Status.NOT_APPLICABLE, why)

    def observed(self, case: Case, met: bool) -> Check:
        return self._record(case, Status.PASS if met else Status.FAIL, None)

    def _record(self, case: Case, status: Status, missing: Text | None) -> Check:
        kind = KINDS[case.category]
        return Check(
            subject=case.subject,
            check=f"{case.category}-{self.key}",
            title=Text(f"{kind.title.en}: {self.title.en}", f"{kind.title.ko} {self.title.ko}"),
            clause=self.clause or kind.clause,
            status=status,
            storey=case.storey,
            missing=missing,
        )


def _unit(key: str) -> str:
    return next((unit for ending, unit in _UNITS.items() if key.endswith(f"_{ending}")), "")


def _importance_step(sway: Sway) -> Step:
    note = Text("The building's importance factor", "건축물의 중요도계수")
    return Step("IE", sway.IE, origin=Origin.DEFAULT, note=note)
