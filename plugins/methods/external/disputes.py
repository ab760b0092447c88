"""Checks that pass on the imported forces, and plainly fail on our own."""

import math
from collections.abc import Sequence
from dataclasses import replace

from naejin.kernel.checks import Check, Status
from naejin.kernel.text import Text
from naejin.plugins.guideline.verdict import with_gaps
from naejin.plugins.methods.linear.judging import Judged

AGREEMENT = 1.1  # of the two ratios. Within it, the engineer's own program decides.


def without_disputed(theirs: Judged, ours: Sequence[Check]) -> Judged:
    """One wrong row hides in any sum over the building, so each check is compared as well."""
    failing = _ratios([check for check in ours if check.status is Status.FAIL])
    given = _ratios([check for check in theirs.checks if check.demand is not None])
    checks, subjects = [], []
    for check in theirs.checks:
        key = _key(check)
        if check.status is Status.PASS and failing.get(key, 0.0) > AGREEMENT * given.get(key, 0.0):
            reason = _disputed(check.ratio or 0.0, failing[key])
            check = replace(check, status=Status.NOT_CHECKED, demand=None, missing=reason)
            subjects.append(check.subject)
        checks.append(check)
    if not subjects:
        return theirs
    names = listed(list(dict.fromkeys(subjects)))
    gap = Text(
        f"Checks of {names} pass on the imported forces, but fail on Naejin's. Compare the two "
        "in the appendix, and correct the tables or the model.",
        f"{names}의 검토는 외부 해석결과로는 만족하나 Naejin 해석결과로는 불만족입니다. 부록에서 "
        "두 결과를 비교하고 표 또는 모델을 수정하십시오.",
    )
    return replace(theirs, checks=checks, result=with_gaps(theirs.result, [gap]))


def listed(ids: Sequence[str]) -> str:
    return ", ".join(ids[:5]) + ", …" * (len(ids) > 5)


def _key(check: Check) -> tuple[str, str, str | None]:
    """A storey is checked along each axis. A member's direction is only that which governs."""
    return check.subject, check.check, check.direction if check.subject == check.storey else None


def _ratios(checks: Sequence[Check]) -> dict[tuple[str, str, str | None], float]:
    found: dict[tuple[str, str, str | None], float] = {}
    for check in checks:
        ratio = math.inf if check.ratio is None else check.ratio
        found[_key(check)] = max(ratio, found.get(_key(check), 0.0))
    return found


def _disputed(theirs: float, ours: float) -> Text:
    return Text(
        f"The ratio is {theirs:.2f} on the imported forces, but {ours:.2f} on Naejin's.",
        f"요구/성능 비가 외부 해석결과로는 {theirs:.2f}, Naejin 해석결과로는 {ours:.2f}입니다.",
    )
