"""From the forces of one earthquake to checks, limits of use and the verdict."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Check, Level, Objective, Verdict
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Storey
from naejin.kernel.loads import SpectrumCase
from naejin.kernel.results import ObjectiveResult, StoreyResult
from naejin.kernel.sheets import Block
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import named
from naejin.plugins.guideline.verdict import with_gaps
from naejin.plugins.methods.detailed.criteria import rule
from naejin.plugins.methods.detailed.members import (
    Finding,
    by_direction,
    findings,
    greatest_by_subject,
    rate_members,
    spread,
)
from naejin.plugins.methods.detailed.mix import Mix, families_of
from naejin.plugins.methods.detailed.sheets import objective_blocks
from naejin.plugins.methods.linear.demands import LinearDemands
from naejin.plugins.methods.linear.earthquake import EX, EY, Earthquake
from naejin.plugins.methods.linear.effects import Effects, GravityEffects, Layout
from naejin.plugins.methods.linear.formulas import ZONE_J
from naejin.plugins.methods.linear.limits import MAX_DCR, Limit, linear_limits
from naejin.plugins.methods.linear.settings import LinearSettings

_AUTOMATIC_J = Text(
    "J (4.2.7) is the zone's value for a member that yields or meets a primary one that does, "
    "infill aside. It is 1 for the others and for immediate occupancy. It takes its whole value as "
    "soon as a DCR passes 1, so where members barely yield it understates force-controlled "
    "actions. Set `j` under [linear] to fix it; 1 is the safe bound.",
    "하중전달 감소계수 J(4.2.7)는 해당 부재 또는 인접한 1차부재(채움벽 제외)가 항복하면 "
    "지진구역별 값, 그 밖의 부재와 거주가능 검토에는 1.0을 적용했습니다. DCR이 1을 넘는 즉시 "
    "전체 값이 적용되므로 항복이 경미한 곳에서는 힘지배 부재력이 과소평가됩니다. [linear]의 "
    "`j`로 고정할 수 있으며 1.0이 안전측입니다.",
)


@dataclass(frozen=True)
class Basis:
    """What holds for every earthquake on one analysis model."""

    gravity: GravityEffects
    mix: Mix
    sides: Array  # (storeys, 2): each floor's size along x and y
    storeys: Sequence[Storey]  # those above ground and under any penthouse
    secondaries: frozenset[str] = frozenset()
    gaps: Sequence[Text] = ()  # what the analysis could not represent

    @property
    def layout(self) -> Layout:
        return self.gravity.layout


@dataclass(frozen=True)
class Loading:
    """One objective's earthquake, analysed."""

    objective: Objective
    earthquake: Earthquake
    cases: Effects  # Ex, Ey, Tx and Ty; combined modes have the signs of a static sway
    with_slack: Callable[[Effects], Effects]  # corrects combinations for one-way members
    floor_cases: Sequence[Array] = ()  # Ex, Ey, Tx and Ty as Fx, Fy and Mz at each floor
    spectra: Sequence[SpectrumCase] = ()  # in place of Ex and Ey
    limits: Sequence[Limit] = ()  # the procedure's own
    blocks: Sequence[Block] = ()
    accelerations: Array | None = None  # (storeys, 2), in g

    @cached_property
    def sways(self) -> Effects:
        return self.cases.case(EX, EY)


@dataclass(frozen=True)
class Judged:
    result: ObjectiveResult
    checks: Sequence[Check]
    storeys: Sequence[StoreyResult]
    limits: Sequence[Limit]
    blocks: Sequence[Block]
    demands: LinearDemands


def judge(
    run: Run, procedure: str, basis: Basis, loading: Loading, m_factor: float = 1.0
) -> Judged:
    layout, objective = basis.layout, loading.objective
    model, fixed_J = layout.model, run.project.settings(LinearSettings).j
    zone_J = ZONE_J[spectrum_of(run.project, objective.return_period).zone]
    earthquake = replace(loading.earthquake, effects=loading.with_slack(loading.earthquake.effects))

    def found_with(given: LinearDemands) -> list[Finding]:
        found = findings(run, model, given)
        given.release()
        return found

    # This pass shows what yields, and with that each J. J touches a DCR only through axial force.
    first_J = 1.0 if objective.level == "IO" else fixed_J or zone_J
    members, supports = np.ones((len(layout.members), 2)), np.ones((len(layout.supports), 2))
    first = LinearDemands(
        basis.gravity, earthquake, objective, objective.level, first_J * members,
        first_J * supports, basis.secondaries, m_factor,
    )  # fmt: skip
    found = found_with(first)
    rated = [
        finding for finding in found if isinstance(finding, Actions) and finding.dcr is not None
    ]
    if fixed_J:
        J, support_J = fixed_J * members, fixed_J * supports
    else:
        run.assume(_AUTOMATIC_J)
        # Infill that gives way sheds its load onto the frame, and so limits nothing.
        yielded = _dcrs([a for a in rated if a.m is not None and not a.infill], first)
        near = _near_yield(layout, yielded, basis.secondaries)
        J, support_J = (np.where(own, zone_J, 1.0) for own in near)

    def find(level: Level) -> list[Finding]:
        same = level == "IO" or (np.all(first_J == J) and np.all(support_J == first_J))
        return (
            found
            if level == objective.level and same
            else found_with(first.at(level, J, support_J))
        )

    checks, standing = rate_members(
        run, model, procedure, objective, first.combinations, first.directions, find
    )
    first.release(shared=True)
    storeys = _storeys(layout, loading, first)
    ruling = rule(
        run,
        model,
        procedure,
        objective,
        checks,
        standing,
        basis.gravity,
        storeys,
        basis.mix,
    )
    rulings = _with_combinations(ruling.checks, first)
    dcrs, excess = _dcrs(rated, first), _excess(rated, first)
    limits = [
        *linear_limits(layout, loading.sways, dcrs, excess, families_of(run), basis.storeys),
        *loading.limits,
    ]
    return Judged(
        _within(with_gaps(ruling.result, basis.gaps), limits),
        [*rulings, *checks],
        storeys,
        limits,
        [*loading.blocks, *objective_blocks(model, objective, storeys, rulings)],
        first,
    )


def _dcrs(rated: Sequence[Actions], demands: LinearDemands) -> dict[str, list[float]]:
    """Eq. 4.2.1: by subject, the greatest of all its actions along x and along y."""
    count = len(demands.combinations)
    parts = [
        (actions.subjects, by_direction(spread(actions.dcr, actions, count), demands.directions))
        for actions in rated
        if actions.dcr is not None
    ]
    subjects, worst = greatest_by_subject(parts)
    return dict(zip(subjects, worst.tolist(), strict=True))


def _excess(rated: Sequence[Actions], demands: LinearDemands) -> tuple[float, str]:
    worst = (0.0, "")
    for actions in rated:
        if actions.dcr is not None:
            bound = MAX_DCR if actions.m is None else np.minimum(actions.m, MAX_DCR)
            ratio = spread(actions.dcr / bound, actions, len(demands.combinations))
            greatest = np.fmax.reduce(ratio, axis=1, initial=0.0)
            worst = max(worst, (float(greatest.max()), actions.subjects[int(greatest.argmax())]))
    return worst


def _near_yield(
    layout: Layout, dcrs: Mapping[str, Sequence[float]], secondaries: frozenset[str]
) -> tuple[np.ndarray, np.ndarray]:
    """For members and for supports, along x and y: whether a primary member yields beside them."""
    index: dict[str, int] = {}
    pairs = np.array(
        [
            (row, index.setdefault(joint, len(index)))
            for row, member in enumerate(layout.members)
            for joint in member.joints
        ]
    )
    own = np.array([dcrs.get(m.stands_for or m.id, (0.0, 0.0)) for m in layout.members]) > 1
    primary = np.array([[member.id not in secondaries] for member in layout.members])
    at_joints, near = np.zeros((len(index) + 1, 2), bool), own.copy()
    np.logical_or.at(at_joints, pairs[:, 1], (own & primary)[pairs[:, 0]])
    np.logical_or.at(near, pairs[:, 0], at_joints[pairs[:, 1]])
    return near, at_joints[[index.get(joint, -1) for joint in layout.supports]]


def _storeys(layout: Layout, loading: Loading, demands: LinearDemands) -> list[StoreyResult]:
    storeys, lines = layout.model.storeys, layout.lines
    drifts = lines.by_storey(np.abs(demands.line_drifts).max(axis=1), len(storeys))
    sways = lines.by_storey(np.abs(loading.earthquake.effects.sways).max(axis=1), len(storeys))
    felt = loading.accelerations
    return [
        StoreyResult(
            objective=loading.objective,
            storey=storey.name,
            direction=axis,
            shear=abs(float(loading.sways.shears[row, column, column])),
            drift_ratio=None if np.isnan(drifts[row, column]) else float(drifts[row, column]),
            displacement=None if np.isnan(sways[row, column]) else float(sways[row, column]),
            acceleration=None if felt is None else float(felt[row, column]),
        )
        for row, storey in enumerate(storeys)
        for column, axis in enumerate(AXES)
    ]


def _with_combinations(rulings: Sequence[Check], demands: LinearDemands) -> list[Check]:
    """Names the combination that gave each storey's drift."""
    storeys = demands.layout.model.storeys
    drifts = demands.layout.lines.by_storey(np.abs(demands.line_drifts), len(storeys))
    names = {
        (storey.name, axis): demands.combinations[worst]
        for storey, row in zip(storeys, np.nan_to_num(drifts).argmax(axis=1), strict=True)
        for axis, worst in zip(AXES, row, strict=True)
    }
    return [
        replace(check, combination=names[check.storey, check.direction])
        if check.check == "drift" and check.direction and check.demand is not None
        else check
        for check in rulings
    ]


def _within(result: ObjectiveResult, limits: Sequence[Limit]) -> ObjectiveResult:
    """Outside its limits a procedure proves nothing, either way."""
    barred = [limit for limit in limits if limit.bars]
    if not barred:
        return result
    name, clauses = named(result.objective), ", ".join(limit.clause for limit in barred)
    reason = Text(
        f"{name.en}: the procedure is outside its limits ({clauses}). Use a more refined one.",
        f"{name.ko}: 이 절차의 적용 제한({clauses})에 해당합니다. 더 정밀한 절차가 필요합니다.",
    )
    return replace(
        result,
        verdict=Verdict.INCOMPLETE,
        within_limits=False,
        achieved=None,
        reasons=(reason, *result.reasons),
    )
