"""The worst of several analyses of one building, such as at the bounds of its soil springs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from naejin.kernel.checks import Check, Status, verdict_of
from naejin.kernel.results import ObjectiveResult, StoreyResult

_SEVERITY = {Status.NOT_APPLICABLE: 0, Status.PASS: 1, Status.NOT_CHECKED: 2, Status.FAIL: 3}


def worst_result(results: Sequence[ObjectiveResult]) -> ObjectiveResult:
    """A failure proved by an analysis within its limits stands, whatever the others found."""
    verdict = verdict_of(result.verdict for result in results)
    deciding = [result for result in results if result.verdict is verdict]
    return replace(
        deciding[0],
        within_limits=all(result.within_limits for result in deciding),
        reasons=tuple(dict.fromkeys(reason for result in deciding for reason in result.reasons)),
    )


def worst_checks(runs: Sequence[Sequence[Check]], storeys: Iterable[str]) -> list[Check]:
    """One record for each check of a member, and one for each direction of a storey's check."""
    if len(runs) == 1:
        return list(runs[0])
    by_direction = set(storeys)
    worst: dict[tuple[object, ...], Check] = {}
    for checks in runs:
        for check in checks:
            direction = check.direction if check.subject in by_direction else None
            key = (check.subject, check.check, check.title, direction)
            worst[key] = max(worst.get(key, check), check, key=_severity)
    return list(worst.values())


def _severity(check: Check) -> tuple[int, float]:
    return _SEVERITY[check.status], check.ratio or 0.0


def worst_storeys(runs: Sequence[Sequence[StoreyResult]]) -> list[StoreyResult]:
    """Each run lists the same storeys and directions, in the same order."""

    def greatest(same: Sequence[StoreyResult], name: str) -> float | None:
        values: list[float | None] = [getattr(result, name) for result in same]
        return max((value for value in values if value is not None), default=None)

    return [
        replace(
            same[0],
            shear=max(result.shear for result in same),
            drift_ratio=greatest(same, "drift_ratio"),
            displacement=greatest(same, "displacement"),
            acceleration=greatest(same, "acceleration"),
        )
        for same in zip(*runs, strict=True)
    ]
