"""Checks a product where it is installed, and finds the weight that it can carry there."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from naejin.kernel.checks import Check, LazySteps, Status, Step, Verdict, status_of, verdict_of
from naejin.kernel.text import Text
from naejin.kernel.units import shown
from naejin.plugins.fasteners.anchors import PART
from naejin.plugins.fasteners.installation import (
    RP,
    SERVICE,
    Combination,
    Installation,
    combinations,
)
from naejin.plugins.fasteners.modes import Forces, Mode, stated
from naejin.plugins.fasteners.product import DRIFT, Product
from naejin.plugins.fasteners.settings import SUBSTRATES

PUBLISHED = "published"
CLAUSE = "9.7.1.1"
HEAVIEST = 1e6  # N; a part that carries this does not limit the weight
_PUBLISHED = Text("Published allowable weight", "제조사 허용지지중량")
ANCHORAGE = Text("Anchorage", "정착부")
_NO_DRIFT = Text(
    "The product limits the storey drift, which is not known. Run a detailed procedure within its "
    "limits, or give `drift_ratio` to the calculator.",
    "층간변위각 제한이 있는 제품이나 층간변위각을 알 수 없습니다. 적용 제한을 만족하는 상세평가를 "
    "수행하거나, 단독 계산에서는 `drift_ratio`를 입력하십시오.",
)
_STATUS = {
    Verdict.PASS: Status.PASS,
    Verdict.FAIL: Status.FAIL,
    Verdict.INCOMPLETE: Status.NOT_CHECKED,
}


@dataclass(frozen=True, slots=True)
class Finding:
    mode: Mode
    combination: Combination
    forces: Forces


@dataclass(frozen=True, slots=True)
class Gap:
    """A check that could not be made."""

    key: str
    title: Text
    reason: Text


@dataclass(frozen=True, slots=True)
class Assessment:
    product: Product
    at: Installation
    findings: tuple[Finding, ...]  # each mode under its worst combination
    unrated: Text | None  # why the product has no allowable weight here

    @property
    def gaps(self) -> list[Gap]:
        found = [Gap(PART, ANCHORAGE, self.unrated)] if self.unrated else []
        if self.product.drift_ratio and self.at.drift_ratio is None:
            found.append(Gap("drift", DRIFT, _NO_DRIFT))
        return found

    @property
    def status(self) -> Status:
        found = [status_of(f.mode.demand, f.mode.capacity) for f in self.findings]
        return overall([*found, *(Status.NOT_CHECKED for _ in self.gaps)])

    def checks(self, subject: str, loads: bool = True) -> Iterator[Check]:
        """With `loads`, each sheet derives its own wind or earthquake, and so stands alone."""
        product = self.product
        for finding in self.findings:
            mode = finding.mode
            status = status_of(mode.demand, mode.capacity)
            yield Check(
                subject=subject,
                check=f"{product.id}:{mode.key}",
                title=_of(product, mode.title),
                clause=mode.clause or CLAUSE,
                status=status,
                demand=mode.demand,
                capacity=mode.capacity,
                unit=mode.unit,
                combination=finding.combination.name,
                mode=mode.title,
                steps=LazySteps(self._steps, finding, loads),
                missing=_no_number(product) if status is Status.NOT_CHECKED else None,
            )
        for gap in self.gaps:
            yield Check(
                subject=subject,
                check=f"{product.id}:{gap.key}",
                title=_of(product, gap.title),
                clause=CLAUSE,
                status=Status.NOT_CHECKED,
                missing=gap.reason,
            )

    def _steps(self, finding: Finding, loads: bool) -> Iterator[Step]:
        at, forces = self.at, finding.forces
        yield stated("Wp", at.weight, "kN", "Weight on one fastener", "파스너 1개의 지지중량")
        if forces.cause == "wind":
            yield stated("At", at.area, "m²", "Area on one fastener", "파스너 1개의 분담면적")
            yield from at.wind.steps if loads else _results(at.wind.steps)
        elif forces.cause == "earthquake":
            steps = at.shaking.steps(self.product.ap, RP)
            yield from steps if loads else _results(steps)
        yield Step("Vv", forces.vertical, "kN", note=finding.combination.name)
        if forces.lateral:
            yield Step("Vt", forces.lateral, "kN", "kh Wp")
        if forces.axial:
            factor = at.wind.load_factor
            gust = f"{factor:g} pN At" if forces.axial > 0 else f"-{factor:g} pP At"
            formula = gust if forces.cause == "wind" else "±kh Wp"
            yield Step("Nu", forces.axial, "kN", formula, note=Text("Tension positive", "인장 +"))
        yield from finding.mode.steps


def _results(steps: Sequence[Step]) -> list[Step]:
    """Both loads end in two lines: pressure and suction, or Fp and Fpv."""
    return [replace(step, formula="") for step in steps[-2:]]


def overall(statuses: Iterable[Status]) -> Status:
    return _STATUS[verdict_of(statuses)]


def assess(product: Product, at: Installation) -> Assessment:
    """Raises OutOfRange for a case that the product does not cover."""
    worst: dict[str, Finding] = {}
    for finding in findings(product, at):
        known = worst.get(finding.mode.key)
        if known is None or finding.mode.ratio > known.mode.ratio:
            worst[finding.mode.key] = finding
    for step in (step for finding in worst.values() for step in finding.mode.steps):
        shown(0.0, step.unit)  # as in `findings`
    unrated = None
    if at.substrate not in product.substrates:
        unrated = _wrong_substrate(product, at)
    elif not any(finding.mode.part == PART for finding in worst.values()):
        unrated = _no_number(product)
    return Assessment(product, at, tuple(worst.values()), unrated)


def findings(product: Product, at: Installation, only: str | None = None) -> Iterator[Finding]:
    """Each mode under each combination, or under the one whose key is `only`."""
    cap = product.published(at.insulation)
    for combination in combinations(at, product.ap):
        if only not in (None, combination.key):
            continue
        for forces in combination.forces:
            for mode in product.modes(at, forces):
                shown(mode.demand, mode.unit)  # an unknown unit is the product's fault: raise here
                yield Finding(mode, combination, forces)
            if combination.key == SERVICE and cap is not None:
                source = Step("Wa", cap, "kN", note=product.source)
                mode = Mode(PUBLISHED, PUBLISHED, _PUBLISHED, at.weight, cap, "kN", "", (source,))
                yield Finding(mode, combination, forces)


@dataclass(frozen=True, slots=True)
class Limit:
    """The most weight that one part carries under one combination."""

    weight: float
    finding: Finding  # what gives way beyond it

    @property
    def column(self) -> str:
        part, key = self.finding.mode.part, self.finding.combination.key
        return f"{part}_kn" if key == SERVICE else f"{part}_{key}_kn"


def limits(product: Product, at: Installation) -> list[Limit]:
    """By part and combination, for the parts that the weight can break. `at.weight` is unused."""
    pairs = dict.fromkeys((f.mode.part, f.combination.key) for f in findings(product, at))
    parts = list(dict.fromkeys(part for part, _ in pairs))
    found = []
    for part, key in sorted(pairs, key=lambda pair: parts.index(pair[0])):

        def worst(weight: float, part: str = part, key: str = key) -> Finding:
            own = findings(product, replace(at, weight=weight), key)
            return max((f for f in own if f.mode.part == part), key=lambda f: f.mode.ratio)

        if limit := _limit(worst):
            found.append(limit)
    return found


def governing(found: list[Limit]) -> Limit:
    """Of several that carry nothing, the one that is furthest gone with no weight on it."""
    return min(found, key=lambda limit: (limit.weight, -limit.finding.mode.ratio))


def allowable_weight(product: Product, at: Installation) -> float:
    """The most that one fastener may carry here, in N, under the cap too; 0 where it is unrated."""

    def worst(weight: float) -> Finding:
        return max(findings(product, replace(at, weight=weight)), key=lambda f: f.mode.ratio)

    limit = None if assess(product, at).unrated else _limit(worst)
    return limit.weight if limit else 0.0


def _limit(worst: Callable[[float], Finding]) -> Limit | None:
    """Rounded down to 0.01 N, so that the weight found does pass."""
    from scipy.optimize import brentq

    worst = cache(worst)
    if (bare := worst(0.0)).mode.ratio > 1:
        return Limit(0.0, bare)
    low, high = 0.0, 4e3
    while worst(high).mode.ratio <= 1:
        if high > HEAVIEST:
            return None
        low, high = high, 16 * high
    root = brentq(lambda W: min(worst(W).mode.ratio, 1e3) - 1 - 1e-12, low, high, xtol=1e-3)
    beyond = worst(root + 0.01)
    if beyond.mode.key == PUBLISHED:
        return Limit(beyond.mode.capacity, beyond)
    return Limit(max(math.floor((root - 1e-3) * 100) / 100, 0.0), beyond)


def _of(product: Product, title: Text) -> Text:
    return Text(f"{product.title.en}: {title.en}", f"{product.title.ko}: {title.ko}")


def _no_number(product: Product) -> Text:
    return Text(
        f"{product.id} gave no strength for this case. Ask its maker.",
        f"`{product.id}` 제품이 이 조건의 강도를 산정하지 못했습니다. 제조사에 문의하십시오.",
    )


def _wrong_substrate(product: Product, at: Installation) -> Text:
    en = " or ".join(product.substrates)
    ko = ", ".join(SUBSTRATES[substrate].ko for substrate in product.substrates)
    return Text(
        f"{product.id} is rated in {en} only, and this substrate is {at.substrate}. Fix it to a "
        "member of that material, or use a product tested in this one.",
        f"{product.title.ko} 제품은 {ko} 모재용이나 설치 모재는 {SUBSTRATES[at.substrate].ko}"
        "입니다. 모재를 바꾸거나 해당 모재에서 시험한 제품을 사용하십시오.",
    )
