"""The linear procedures' own checks and verdict, on the imported forces."""

from dataclasses import replace

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.results import Outcome
from naejin.kernel.sheets import Sheet
from naejin.kernel.text import Text
from naejin.plugins.guideline.earth import BasementSettings, basement_of
from naejin.plugins.methods.external.cases import Imported
from naejin.plugins.methods.external.comparison import (
    MOST_DIFFERENCE,
    MOST_UNDER_GRAVITY,
    comparison_table,
    difference,
)
from naejin.plugins.methods.external.disputes import listed, without_disputed
from naejin.plugins.methods.linear.analysis import linear_models
from naejin.plugins.methods.linear.earthquake import (
    EX,
    EY,
    TX,
    TY,
    signed_earthquake,
    unsigned_earthquake,
)
from naejin.plugins.methods.linear.effects import DEAD, Effects, GravityEffects, joined
from naejin.plugins.methods.linear.export import case_names
from naejin.plugins.methods.linear.judging import judge
from naejin.plugins.methods.linear.procedure import basis_of, outcome_of
from naejin.plugins.methods.linear_dynamic import method as dynamic_method
from naejin.plugins.methods.linear_static import method as static_method

_NO_EARTH = Text(
    "Imported forces hold no earth pressure on the basement (8.6). Use a built-in linear "
    "procedure, or check it and set `checked_separately` under [basement].",
    "외부 해석결과에는 지하구조의 토압이 없습니다(8.6). 내장 선형절차를 적용하거나, 별도로 검토한 "
    "뒤 [basement]에 `checked_separately`를 지정하십시오.",
)


def evaluate(run: Run, name: str, title: Text, dynamic: bool) -> Outcome:
    """The tables stand for the first analysis model. Any others are judged on our own forces."""
    load = dynamic_method.load if dynamic else static_method.load
    first, *others = linear_models(run)
    own = basis_of(run, first.gravity, first.sway(), first.secondaries)
    loadings = [load(run, first, own, objective) for objective in run.objectives]
    imported = Imported(run, first)
    gravity = imported.gravity(first.gravity_cases, loadings[0].sways, dynamic)
    cases = [
        imported.earthquake(loading.objective.return_period, loading.cases, dynamic)
        for loading in loadings
    ]
    dead = [loads.effects.case(DEAD) for loads in (gravity, own.gravity)]
    found = difference(joined(dead[0], cases[0].case(EX, EY)).forces,
                       joined(dead[1], loadings[0].sways).forces)  # fmt: skip
    gaps = [*own.gaps, *imported.gaps[:1]]
    warnings = _unlike(gravity, own.gravity, cases, [loading.cases for loading in loadings])
    if imported.resized:
        warnings.append(_resized(imported.resized))
    run.assume(*warnings)  # a failure on such forces needs them too
    gaps += warnings
    lacking = np.isnan(joined(gravity.effects, *cases).forces).any(axis=(1, 2, 3))
    if lacking.any():
        gaps.append(_absent([first.layout.members[row].id for row in np.flatnonzero(lacking)]))
    in_scope = "foundation" not in run.project.evaluation.out_of_scope
    separate = run.project.settings(BasementSettings).checked_separately
    if basement_of(run.building) and in_scope and not separate:
        gaps.append(_NO_EARTH)
    basis = replace(own, gravity=gravity, gaps=gaps)
    judged = []
    for loading, theirs in zip(loadings, cases, strict=True):
        sways, C = theirs.case(EX, EY), loading.earthquake.C
        earthquake = (
            unsigned_earthquake(theirs, sways, C) if dynamic else signed_earthquake(theirs, C)
        )
        given = judge(run, name, basis, replace(loading, earthquake=earthquake, cases=theirs))
        judged.append([without_disputed(given, judge(run, name, own, loading).checks)])
    for model in others:
        bound = basis_of(run, model.gravity, model.sway(), model.secondaries)
        for objective, row in zip(run.objectives, judged, strict=True):
            row.append(judge(run, name, bound, load(run, model, bound, objective)))
    names = ["D", *case_names(run.objectives[0].return_period)[:2]]
    table = comparison_table(first.layout, found, names)
    return outcome_of(run, name, title, judged, [Sheet("appendix", title, [table])], None)


def _unlike(
    gravity: GravityEffects, own: GravityEffects, theirs: list[Effects], ours: list[Effects]
) -> list[Text]:
    """Storey equilibrium says nothing of beams, of torsion, nor of how the shear is shared."""
    pairs = [(gravity.accompanying.forces, own.accompanying.forces, MOST_UNDER_GRAVITY)]
    for a, b in zip(theirs, ours, strict=True):
        pairs += [
            (a.case(EX, EY).forces, b.case(EX, EY).forces, MOST_DIFFERENCE),
            (np.abs(a.case(TX, TY).forces), np.abs(b.case(TX, TY).forces), MOST_DIFFERENCE),
        ]
    shares = [share for x, y, most in pairs if (share := difference(x, y).overall) > most]
    if not shares:
        return []
    return [
        Text(
            f"The imported forces differ from ours by {max(shares):.0%}, so the two models are "
            "not alike. Run the exported evaluation model.",
            f"외부 결과의 부재력이 Naejin 결과와 {max(shares):.0%} 달라 같은 모델로 볼 수 "
            "없습니다. 내보낸 평가용 모델을 해석하십시오.",
        )
    ]


def _resized(ids: list[str]) -> Text:
    return Text(
        f"{len(ids)} member(s) have another section in the model that was run: {listed(ids)}. "
        "Export the evaluation model again, and run that.",
        f"해석한 모델에서 부재 {len(ids)}개의 단면이 다릅니다: {listed(ids)}. 평가용 모델을 다시 "
        "내보내 해석하십시오.",
    )


def _absent(ids: list[str]) -> Text:
    names = listed(ids)
    return Text(
        f"The tables lack forces for {len(ids)} member(s): {names}.",
        f"외부 결과에 부재 {len(ids)}개의 부재력이 없습니다: {names}.",
    )
