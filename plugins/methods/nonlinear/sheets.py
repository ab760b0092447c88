"""The model's hinges, and their states on the frame."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from naejin.kernel.checks import LEVELS, Objective, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.sheets import Block, Cell, Drawing, Heading, Table
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.hinges import CYCLIC_RULES
from naejin.plugins.guideline.objectives import LEVEL_NAMES
from naejin.plugins.methods.nonlinear.demands import NonlinearDemands, Peaks
from naejin.plugins.methods.nonlinear.hinge_checks import NIL, limits_under, usage
from naejin.plugins.methods.nonlinear.model import HingedModel, hinged_models
from naejin.plugins.methods.nonlinear.settings import NonlinearSettings
from naejin.plugins.solver.nonlinear import Ending

BASE_SHEAR = Heading(Text("Base shear", "밑면전단력"), "kN", 0)
ENDINGS = {
    Ending.COMPLETE: Text("Complete", "완료"),
    Ending.COLLAPSE: Text("Collapse", "붕괴"),
    Ending.NOT_CONVERGED: Text("Not converged", "수렴 실패"),
}
YES, NO = Text("Yes", "고려"), Text("No", "미고려")
STATES = (
    Text("Elastic", "탄성"),
    *(LEVEL_NAMES[level] for level in LEVELS),
    Text("Beyond collapse prevention", "붕괴방지 초과"),
)
_KIND = Heading(Text("Hinge", "소성힌지"))
_ALONG = {"i": 0.1, "middle": 0.5, "j": 0.9, "support": 0.0}


def model_steps(run: Run) -> Iterator[Step]:
    """The lines that appendix B, 5.4.1 and 5.6.1, ask of both procedures."""
    models = hinged_models(run)
    p_delta = run.project.settings(NonlinearSettings).p_delta
    infill = any(hinge.infill for hinge in models[0].hinges)
    yield Step("QG", "D + 0.25 L + 0.2 S", note=Text("First, eq. 4.3.1", "초기 중력하중, 식 4.3.1"))
    yield Step("P-Δ", YES if p_delta else NO, note=Text("P-delta effect", "P-Δ 효과"))
    if any(wall.role in ("infill", "sill") for wall in run.building.all(Wall)):
        note = Text("Infill, as compression struts", "조적채움벽(압축 스트럿)")
        yield Step("Kinf", YES if infill else NO, note=note)
    note = Text(
        "Analysis models, for the bounds of soil and infill", "지반·채움벽 조건별 해석모델 수"
    )
    yield Step("n", str(len(models)), note=note)


def hinge_table(hinged: HingedModel) -> Table:
    outside = Text("Outside the guideline", "요령 외")
    counts = Counter((h.title, h.clause, h.cyclic, h.outside_guideline) for h in hinged.hinges)
    rows: list[list[Cell]] = [
        [title, clause, CYCLIC_RULES[cyclic], count, outside if foreign else None]
        for (title, clause, cyclic, foreign), count in counts.items()
    ]
    columns = [
        _KIND,
        Heading(Text("Source", "근거")),
        Heading(Text("Cyclic rule", "이력모델")),
        Heading(Text("Count", "개수"), digits=0),
        Heading(Text("Note", "비고")),
    ]
    return Table(Text("Hinges in the model", "해석모델의 소성힌지"), columns, rows)


def _states(hinged: HingedModel, peaks: Peaks, objective: Objective, reached: Array) -> np.ndarray:
    """Indices into STATES, from each hinge's two sides."""
    limits = (limits_under(NonlinearDemands(hinged, peaks, objective, level)) for level in LEVELS)
    beyond = [(usage(reached, own) > 1).any(axis=1) for own in limits]
    yielded = (reached > NIL).any(axis=1)
    return np.select([*beyond[::-1], yielded], [4, 3, 2, 1], 0)


def hinge_blocks(
    run: Run, hinged: HingedModel, peaks: Peaks, objective: Objective, reached: Array, case: Text
) -> list[Block]:
    """`reached`, (hinges, 2), is that of one case among the `peaks`."""
    states = _states(hinged, peaks, objective, reached).tolist()
    counts: dict[Text, list[int]] = {}
    worst: dict[tuple[str, float], int] = {}
    for hinge, state in ((hinged.hinges[k], states[k]) for k in hinged.judged):
        counts.setdefault(hinge.title, [0] * len(STATES))[state] += 1
        drawn = hinge.element in run.building.elements and hinge.at != "support"
        place = (hinge.element if drawn else hinge.subject, _ALONG[hinge.at])
        worst[place] = max(worst.get(place, 0), state)
    title = Text(f"Hinge states: {case.en}", f"소성힌지 상태: {case.ko}")
    note = Text(
        "The best level whose limit each hinge meets, before the objective's divisor.",
        "각 소성힌지가 허용기준을 만족하는 가장 높은 성능수준입니다(성능목표 보정 전).",
    )
    columns = [_KIND, *(Heading(state, digits=0) for state in STATES)]
    table = Table(title, columns, [[kind, *row] for kind, row in counts.items()], [note])
    ranked = sorted(worst.items(), key=lambda item: item[1])
    marks = [(*place, STATES[state]) for place, state in ranked if state]
    return [table, Drawing(title, marks=marks)] if marks else [table]
