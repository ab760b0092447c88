"""The course that both linear procedures take. They differ only in how they load the model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Objective, Status
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.geometry import floor_outline
from naejin.kernel.results import Outcome
from naejin.kernel.sheets import Sheet
from naejin.kernel.text import Text
from naejin.plugins.guideline.objectives import named
from naejin.plugins.guideline.structure import main_storeys
from naejin.plugins.methods.detailed.envelope import worst_checks, worst_result, worst_storeys
from naejin.plugins.methods.detailed.mix import mix_of
from naejin.plugins.methods.detailed.models import system_sheets
from naejin.plugins.methods.detailed.plumb import horizontal_forces
from naejin.plugins.methods.linear import stiffness
from naejin.plugins.methods.linear.analysis import LinearModel, linear_models
from naejin.plugins.methods.linear.earth import with_earth
from naejin.plugins.methods.linear.effects import Effects, GravityEffects
from naejin.plugins.methods.linear.export import evaluation_model
from naejin.plugins.methods.linear.judging import Basis, Judged, Loading, judge
from naejin.plugins.methods.linear.settings import LinearSettings
from naejin.plugins.methods.linear.sheets import conditions_sheet, limits_sheet, modes_sheet

_ONE_WAY = Text(
    "In the linear procedures, members that work one way only are analysed both ways at half "
    "their stiffness, and their force is doubled. The forces in the frame round them follow "
    "the doubled force. Infill struts take no gravity load. Beside a sill wall that is far "
    "stiffer than its columns, their shear can come out up to about 20 % low.",
    "선형절차에서 인장 또는 압축 전용 부재는 강성의 1/2로 양방향 해석한 뒤 부재력을 2배로 "
    "하고, 주변 골조의 부재력도 이에 맞췄습니다. 채움벽 스트럿은 중력하중을 부담하지 않습니다. "
    "기둥보다 강성이 매우 큰 허리벽에 접한 기둥의 전단력은 약 20%까지 작게 산정될 수 있습니다.",
)


@dataclass(frozen=True)
class Procedure:
    id: str
    title: Text
    load: Callable[[Run, LinearModel, Basis, Objective], Loading]


def evaluate(run: Run, procedure: Procedure, m_factor: float = 1.0) -> Outcome:
    """`m_factor` is 1.33 for the run that accompanies a pushover (4.3.1 (4))."""
    models = linear_models(run)
    judged: list[list[Judged]] = [[] for _ in run.objectives]
    exported: list[Loading] = []
    for number, model in enumerate(models):
        basis = run.once(("linear basis", number), partial(_basis, run, model))
        for k, objective in enumerate(run.objectives):
            done = number * len(run.objectives) + k
            run.progress(procedure.title.en, done, len(models) * len(run.objectives))
            loading = with_earth(run, model, basis, procedure.load(run, model, basis, objective))
            judged[k].append(judge(run, procedure.id, basis, loading, m_factor))
            exported += [loading] if number == 0 and run.project.evaluation.exports else []
    first = models[0]
    sheets = [modes_sheet(first)] if run.first("modes sheet") else []
    if run.first("linear conditions"):
        basis = run.once(("linear basis", 0), partial(_basis, run, first))
        sheets.append(conditions_sheet(run.project.settings(LinearSettings), first, basis))
    return outcome_of(
        run, procedure.id, procedure.title, judged, sheets, evaluation_model(run, first, exported)
    )


def outcome_of(
    run: Run,
    name: str,
    title: Text,
    judged: Sequence[Sequence[Judged]],
    sheets: Sequence[Sheet],
    model: Building | None,
) -> Outcome:
    """`judged` holds, for each objective, what each analysis model gave."""
    storeys = [storey.name for storey in run.building.storeys]
    strongest = judged[0][0].demands
    results = [
        Sheet("results", _numbered(named(objective), k, len(own)), one.blocks)
        for objective, own in zip(run.objectives, judged, strict=True)
        for k, one in enumerate(own)
    ]
    return Outcome(
        procedure=name,
        title=title,
        objectives=[worst_result([j.result for j in _worst_first(own)]) for own in judged],
        checks=[c for own in judged for c in worst_checks([j.checks for j in own], storeys)],
        storeys=[s for own in judged for s in worst_storeys([j.storeys for j in own])],
        sheets=[
            *system_sheets(run, strongest.layout.model, strongest),
            *sheets,
            limits_sheet(title, run.objectives, judged),
            *results,
        ],
        model=model,
    )


def _worst_first(judged: Sequence[Judged]) -> list[Judged]:
    """By the storeys' failures, since the first reason is the one that page one shows."""

    def highest(one: Judged) -> float:
        failed = (c for c in one.checks if c.status is Status.FAIL and c.subject == c.storey)
        return max((check.ratio or 0.0 for check in failed), default=0.0)

    return sorted(judged, key=highest, reverse=True)


def _numbered(title: Text, index: int, count: int) -> Text:
    if count == 1:
        return title
    return Text(
        f"{title.en}: analysis model {index + 1} of {count}",
        f"{title.ko}: 해석모델 {index + 1}/{count}",
    )


def _basis(run: Run, model: LinearModel) -> Basis:
    return basis_of(run, model.gravity, model.sway(), model.secondaries)


def basis_of(
    run: Run, gravity: GravityEffects, sways: Effects, secondaries: frozenset[str] = frozenset()
) -> Basis:
    """`sways` holds a push along x and one along y."""
    layout = gravity.layout
    model = layout.model
    lateral = [m for m in layout.lateral if m.id not in secondaries]
    shears = horizontal_forces(model, lateral, sways.forces[layout.of([m.id for m in lateral])])
    outlines = [floor_outline(run.building, storey) for storey in model.storeys]
    sides = np.nan_to_num([np.diff(np.reshape(o.bounds, (2, 2)), axis=0)[0] for o in outlines])
    above = {s: o.area for s, o in zip(model.storeys, outlines, strict=True) if not s.below_ground}
    if stiffness.one_way(model):
        run.assume(_ONE_WAY)
    return Basis(
        gravity=gravity,
        mix=mix_of(run, model, lateral, shears[:, [0, 1], [0, 1]]),
        sides=sides,
        storeys=list(above)[: main_storeys(list(above.values()))],
        secondaries=secondaries,
        gaps=list(stiffness.unpaired(model)),
    )


def modification_factors(run: Run, basis: Basis) -> list[float]:
    """C of table 4.2.1 along x and y: the greatest of the systems that carry the base shear."""
    given = run.project.settings(LinearSettings).c
    count = max(len(basis.storeys), 1)
    return [
        given
        or max(f.modification[min(count, len(f.modification)) - 1] for f in basis.mix.main(axis))
        for axis in AXES
    ]
