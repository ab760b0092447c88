"""Section 4.6: from members and drifts to the verdict on one objective."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective, Status, Step, Verdict, status_of, verdict_of
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Axis, Beam, Brace
from naejin.kernel.facts import Origin
from naejin.kernel.results import ObjectiveResult, StoreyResult
from naejin.kernel.systems import FACE_I, FACE_J, VZ, Gravity, N
from naejin.kernel.text import Text
from naejin.plugins.guideline.objectives import named
from naejin.plugins.guideline.verdict import gaps, with_gaps
from naejin.plugins.methods.detailed.borne import load_on, storey_load
from naejin.plugins.methods.detailed.fitness import shortcomings
from naejin.plugins.methods.detailed.members import Standing
from naejin.plugins.methods.detailed.mix import NOT_DESIGNED, Mix
from naejin.plugins.methods.detailed.models import analysed
from naejin.plugins.methods.detailed.pounding import gap_checks
from naejin.plugins.methods.detailed.settings import DetailedSettings, DriftLimit

SHARE = 0.8  # table 4.6.2
GROUPS = {
    "vertical": Text("vertical members", "수직부재"),
    "horizontal": Text("horizontal members", "수평부재"),
    "bracing": Text("braces", "가새"),
}
_NAMED = 5
_NO_DRIFT = Text(
    "The storey has no column or wall along which to measure drift.",
    "층간변형각을 산정할 기둥이나 벽체가 없습니다.",
)
_OPEN = Text(
    "It depends on members that could not be checked.",
    "미검토 부재의 결과에 따라 달라질 수 있습니다.",
)


@dataclass(frozen=True)
class Ruling:
    result: ObjectiveResult
    checks: list[Check]  # those of the storeys and the building, which decide


def rule(
    run: Run,
    model: Building,
    procedure: str,
    objective: Objective,
    members: Sequence[Check],
    standing: Standing,
    gravity: Gravity,
    storeys: Sequence[StoreyResult],
    mix: Mix,
) -> Ruling:
    """`members` and `standing` come from `rate_members`; `storeys` hold this hazard's drifts."""
    record = partial(Check, procedure=procedure, objective=objective)
    weights = _weights(model, gravity)
    earlier = run.project.settings(DetailedSettings).earlier_drift_limits
    unknown = {check.subject for check in members if check.status is Status.NOT_CHECKED}
    checks = [
        *(_drift(record, objective, storey, mix, earlier) for storey in storeys),
        *_collapse(record, model, standing, unknown),
        *(_shares(record, model, weights, standing, unknown) if objective.level != "CP" else ()),
        *_others(record, model, objective, weights, standing),
        *gap_checks(run, model, procedure, objective, storeys),
    ]
    unchecked = [check for check in (*members, *checks) if check.status is Status.NOT_CHECKED]
    verdict = verdict_of(check.status for check in (*checks, *unchecked))
    failed = [check for check in checks if check.status is Status.FAIL]
    reasons = [*_failures(objective, failed), *_missing(c for c in unchecked if c.missing != _OPEN)]
    achieved = objective.level if verdict is Verdict.PASS else None
    result = ObjectiveResult(
        objective=objective, verdict=verdict, reasons=tuple(reasons), achieved=achieved
    )
    return Ruling(with_gaps(result, [*gaps(run), *shortcomings(run)]), checks)


Weights = dict[tuple[str, str], dict[str, float]]  # by storey and group, each member's load


def _weights(model: Building, gravity: Gravity) -> Weights:
    """4.6 (6): axial force for a vertical member, both end shears for a horizontal one.

    Braces carry no gravity load, and so could all miss the level unnoticed; they count by number.
    """
    members = [member for member in analysed(model) if not member.stands_for]
    forces = np.abs(gravity.gravity([member.id for member in members]))
    axial = forces[:, FACE_I, N].tolist()
    shear = (forces[:, FACE_I, VZ] + forces[:, FACE_J, VZ]).tolist()
    weights: Weights = {}
    for k, member in enumerate(members):
        group, weight = "vertical", axial[k]
        if isinstance(member, Beam):
            group, weight = "horizontal", shear[k]
        elif isinstance(member, Brace):
            group, weight = "bracing", 1.0
        weights.setdefault((member.storey, group), {})[member.id] = weight
    return weights


def _drift(
    record: partial[Check],
    objective: Objective,
    result: StoreyResult,
    mix: Mix,
    earlier: Sequence[DriftLimit],
) -> Check:
    storey, axis = result.storey, result.direction
    limit = mix.drift_limit(storey, axis, objective.level)
    drift = math.nan if result.drift_ratio is None else result.drift_ratio
    factor = 1.0 if mix.designed else NOT_DESIGNED
    systems = mix.summary(mix.ground, axis)
    table = Text(f"Table 4.6.1, by shear: {systems.en}", f"표 4.6.1, 전단력 기여도: {systems.ko}")
    designed = Text("0.7 unless designed for earthquakes", "내진설계되지 않은 건물은 0.7")
    steps: tuple[Step, ...] = (
        Step("θ", drift, "%", note=Text("Greatest in the storey", "해당 층의 최댓값")),
        Step("θ0", limit / factor, "%", origin=Origin.DEFAULT, note=table),
        Step("k", factor, origin=Origin.DEFAULT, note=designed),
        Step("θa", limit, "%", "k θ0"),
    )
    for before in earlier:
        if (before.storey, before.direction, before.level) == (storey, axis, objective.level):
            limit = min(limit, before.ratio)
            note = Text("Before the retrofit, 4.6 (4)", "보강 전의 허용값, 4.6 (4)")
            steps += (
                Step("θb", before.ratio, "%", origin=Origin.PROJECT, note=note),
                Step("θa′", limit, "%", "min(θa, θb)"),
            )
    known = not math.isnan(drift)
    return record(
        subject=storey,
        check="drift",
        title=Text("Storey drift", "층간변형각"),
        clause="4.6 (2)",
        status=status_of(drift, limit),
        demand=drift if known else None,
        capacity=limit,
        unit="%",
        storey=storey,
        direction=axis,
        steps=steps if known else (),
        missing=None if known else _NO_DRIFT,
    )


def _collapse(
    record: partial[Check], model: Building, standing: Standing, unknown: Set[str]
) -> Iterator[Check]:
    """Every row of table 4.6.2 asks that all members prevent collapse."""
    by_storey: dict[str, list[str]] = {}
    for subject in standing.at_collapse:
        element = model.elements.get(subject)
        by_storey.setdefault(element.storey if element else model.name, []).append(subject)
    doubtful = {model.elements[name].storey for name in unknown if name in model.elements}
    for storey, subjects in by_storey.items():
        for column, axis in enumerate(AXES):
            ratios = {subject: standing.at_collapse[subject][column] for subject in subjects}
            check = _all_of(record, "collapse", _COLLAPSE, "table 4.6.2", storey, axis, ratios)
            yield _open_if(storey in doubtful, check)


def _open_if(doubtful: bool, check: Check) -> Check:
    """A storey does not pass on the strength of members that nothing checked."""
    if doubtful and check.status is Status.PASS:
        return replace(check, status=Status.NOT_CHECKED, demand=None, missing=_OPEN)
    return check


_COLLAPSE = Text("All members prevent collapse", "전 부재의 붕괴방지 만족")
_OTHERS = Text("Footings and connections meet the level", "기초·접합부의 성능수준 만족")
_INFILL = Text("Infill stays in place", "조적채움벽의 면내·면외 파괴")


def _all_of(
    record: partial[Check],
    key: str,
    title: Text,
    clause: str,
    storey: str,
    axis: Axis,
    ratios: dict[str, float],
) -> Check:
    over = sorted((name for name in ratios if ratios[name] > 1), key=lambda name: -ratios[name])
    worst = max(ratios, key=lambda name: ratios[name])
    steps = (
        Step("n", len(ratios), note=Text("Members checked", "검토한 부재 수")),
        Step("nf", len(over), note=_listed(over) or Text("None falls short", "불만족 부재 없음")),
        Step("max ratio", ratios[worst], note=worst),
    )
    return record(
        subject=storey,
        check=key,
        title=title,
        clause=clause,
        status=status_of(ratios[worst], 1.0),
        demand=ratios[worst],
        capacity=1.0,
        storey=storey,
        direction=axis,
        steps=steps,
    )


def _shares(
    record: partial[Check], model: Building, weights: Weights, standing: Standing, unknown: Set[str]
) -> Iterator[Check]:
    for (storey, group), loads in weights.items():
        name, upright = GROUPS[group], group == "vertical"
        if sum(loads.values()) <= 0:
            loads = dict.fromkeys(loads, 1.0)
        total = storey_load(model, loads) if upright else sum(loads.values())
        borne = partial(load_on, model, loads) if upright else partial(_sum_of, loads)
        unit = "" if group == "bracing" else "kN"
        title = Text(f"Gravity load on failing {name.en}", f"{name.ko}의 중력하중저항능력")
        for column, axis in enumerate(AXES):
            short = [m for m in loads if standing.at_level.get(m, (0.0, 0.0))[column] > 1]
            failing = min(borne(short), total)
            share, limit = round(failing / total, 9), round(1 - SHARE, 9)
            steps = (
                Step("ΣP", total, unit, note=Text("All members, eq. 4.3.1", "전 부재, 식 4.3.1")),
                Step("ΣPf", failing, unit, note=_listed(short) or Text("None", "없음")),
                Step("r", share, "%", "ΣPf / ΣP"),
                Step(
                    "r,max", limit, "%", "1 − 0.8", Origin.DEFAULT, Text("Table 4.6.2", "표 4.6.2")
                ),
            )
            at_worst = borne({*short, *(loads.keys() & unknown)}) / total
            check = record(
                subject=storey,
                check=f"gravity-share-{group}",
                title=title,
                clause="table 4.6.2",
                status=status_of(share, limit),
                demand=share,
                capacity=limit,
                unit="%",
                storey=storey,
                direction=axis,
                steps=steps,
            )
            yield _open_if(round(at_worst, 9) > limit, check)


def _sum_of(loads: dict[str, float], names: Iterable[str]) -> float:
    return sum(loads[name] for name in names)


def _others(
    record: partial[Check],
    model: Building,
    objective: Objective,
    weights: Weights,
    standing: Standing,
) -> Iterator[Check]:
    """What has no share in table 4.6.2 must itself meet the level, and infill must not fail."""
    if objective.level == "CP":
        return
    shared = {member for loads in weights.values() for member in loads}
    rest = {name: pair for name, pair in standing.at_level.items() if name not in shared}
    for column, axis in enumerate(AXES if rest else ()):
        ratios = {name: pair[column] for name, pair in rest.items()}
        yield _all_of(
            record, "other-parts", _OTHERS, "4.6 (8)", model.storeys[0].name, axis, ratios
        )
    for storey in model.storeys:
        failed = [
            w for w in sorted(standing.failed_infill) if model.elements[w].storey == storey.name
        ]
        if failed:
            yield record(
                subject=storey.name,
                check="infill-rule",
                title=_INFILL,
                clause="4.6 (9)",
                status=Status.FAIL,
                storey=storey.name,
                steps=(Step("nf", len(failed), note=_listed(failed)),),
            )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMED]) + ", …" * (len(names) > _NAMED)


def _failures(objective: Objective, failed: Sequence[Check]) -> Iterator[Text]:
    name = named(objective)
    for title in dict.fromkeys(check.title for check in failed):
        own = [check for check in failed if check.title == title]
        storeys = _listed(list(dict.fromkeys(check.subject for check in own)))
        ratio = max((check.ratio or 0.0 for check in own), default=0.0)
        finite = 0 < ratio < math.inf
        yield Text(
            f"{name.en}: '{title.en}' fails in {storeys}" + f" (ratio {ratio:.2f})" * finite + ".",
            f"{name.ko}: {storeys}에서 '{title.ko}' 불만족" + f"(비 {ratio:.2f})" * finite + ".",
        )


def _missing(unchecked: Iterable[Check]) -> Iterator[Text]:
    counts = Counter(check.missing or check.title for check in unchecked)
    for what, count in counts.most_common(_NAMED):
        yield Text(f"Not checked ({count}): {what.en}", f"미검토 {count}건: {what.ko}")
    if (more := len(counts) - _NAMED) > 0:
        yield Text(f"{more} more inputs are missing.", f"그 밖에 {more}개 입력이 빠져 있습니다.")
