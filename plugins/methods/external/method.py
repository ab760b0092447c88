"""The linear procedures' own checks and verdict, on the imported forces."""

from dataclasses import replace

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.results import Outcome
from naejin.kernel.sheets import Sheet
from naejin.kernel.text import Text
from naejin.plugins.guideline.earth import BasementSettings, basement_of
from naejin.plugins.methods.external.cases import Imported
from naejin.plugins.methods.external.comparison import MOST_DIFFERENCE, comparison_table, difference
from naejin.plugins.methods.linear.analysis import linear_models
from naejin.plugins.methods.linear.earthquake import (
    EX,
    EY,
    TX,
    TY,
    signed_earthquake,
    unsigned_earthquake,
)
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
    found = difference(cases[0].case(EX, EY).forces, loadings[0].sways.forces)
    gaps = [*own.gaps, *imported.gaps[:1]]
    # Storey equilibrium says nothing of torsion, nor of how a later case shares its shear.
    unlike = max(
        difference(theirs.case(*pair).forces, loading.cases.case(*pair).forces).overall
        for theirs, loading in zip(cases, loadings, strict=True)
        for pair in ((EX, EY), (TX, TY))
    )
    if unlike > MOST_DIFFERENCE:
        gaps.append(_unlike(unlike))
        run.assume(gaps[-1])  # a failure on such forces needs the warning too
    if absent := [
        m.id for m, f in zip(first.layout.members, found.theirs, strict=True) if np.isnan(f).any()
    ]:
        gaps.append(_absent(absent))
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
        judged.append(
            [judge(run, name, basis, replace(loading, earthquake=earthquake, cases=theirs))]
        )
    for model in others:
        bound = basis_of(run, model.gravity, model.sway(), model.secondaries)
        for objective, row in zip(run.objectives, judged, strict=True):
            row.append(judge(run, name, bound, load(run, model, bound, objective)))
    table = comparison_table(first.layout, found, case_names(run.objectives[0].return_period))
    return outcome_of(run, name, title, judged, [Sheet("appendix", title, [table])], None)


def _unlike(share: float) -> Text:
    return Text(
        f"The imported forces differ from ours by {share:.0%}, so the two models are not alike. "
        "Run the exported evaluation model.",
        f"외부 결과의 부재력이 Naejin 결과와 {share:.0%} 달라 같은 모델로 볼 수 없습니다. 내보낸 "
        "평가용 모델을 해석하십시오.",
    )


def _absent(ids: list[str]) -> Text:
    names = ", ".join(ids[:5]) + ", …" * (len(ids) > 5)
    return Text(
        f"The tables have no forces for {len(ids)} member(s): {names}.",
        f"외부 결과에 부재 {len(ids)}개의 부재력이 없습니다: {names}.",
    )
