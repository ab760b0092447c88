"""Equipment that is too light to need evaluation: 9.7.2.1 (1) and 9.7.2.2 (1)."""

from dataclasses import replace

from naejin.kernel.checks import Check, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.nonstructural.case import Case, Criterion

ANY_KN = {"mechanical": 2.0, "electrical": 0.5}
LOOSE_KN, HUNG_KN = 0.5, 0.1
OVERTURNING = 1.5

SCOPE = Criterion("scope", Text("need for evaluation", "평가대상 여부"))
_LIGHT = Text(
    "It is under the weight from which 9.7.2 asks for evaluation.",
    "9.7.2절의 평가대상 중량에 미치지 않습니다.",
)
_THRESHOLD = Text("Evaluated from this weight", "평가대상 중량")
_SAFETY = Text("Safety against overturning, 1.5 or more", "전도안전계수(1.5 이상)")


def exemption(case: Case) -> Check | None:
    """Whatever is not stated counts against it."""
    given = case.given
    if given.runs_building is not False or given.essential or given.hazardous:
        return None
    if given.weight_kn is None:
        return None
    threshold = ANY_KN[case.category] if given.hung is False else HUNG_KN
    if given.weight_kn >= threshold:
        return None
    steps = [case.step("Wp", "weight_kn")]
    if given.weight_kn >= LOOSE_KN and not given.anchors:
        if case.lacking("anchor_rows_mm", "mass_height_mm"):
            return None
        Fp, steps = case.force()
        b, hc = case.value("anchor_rows_mm"), case.value("mass_height_mm")
        safety = case.vertical_loads()[1] * b / 2 / (Fp * hc)
        if safety < OVERTURNING:
            return None
        steps += [case.step("b", "anchor_rows_mm"), case.step("hc", "mass_height_mm")]
        steps.append(Step("FS", safety, "", "Vb b / (2 Fp hc)", note=_SAFETY))
    steps.append(Step("Wmin", threshold * 1e3, "kN", origin=Origin.DEFAULT, note=_THRESHOLD))
    return replace(SCOPE.waived(case, _LIGHT), steps=tuple(steps))
