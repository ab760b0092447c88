"""The 2021 guideline, as the kernel's code of practice."""

from collections.abc import Sequence

from naejin.kernel.building import Building
from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.project import Project
from naejin.kernel.results import Judgement, Outcome
from naejin.kernel.sheets import Sheet
from naejin.kernel.text import Text
from naejin.plugins.guideline import verdict
from naejin.plugins.guideline.basis import basis_sheets
from naejin.plugins.guideline.gravity import with_gravity
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import objectives_of
from naejin.plugins.guideline.settings import SiteSettings
from naejin.plugins.guideline.slips import with_slips
from naejin.plugins.guideline.strengths import age

_UNKNOWN_SOIL = Text(
    "The soil class is not given, so the worst Fa and Fv of all classes are used (3.1.2). Set "
    "`soil` under [site].",
    "지반종류가 없어 가장 불리한 Fa와 Fv를 적용했습니다(3.1.2). [site]의 `soil`로 지정하십시오.",
)


class Guideline:
    id = "kalis-2021"

    def objectives(self, project: Project) -> Sequence[Objective]:
        objectives = objectives_of(project)
        # Both raise on bad input, which is best found before the model is read.
        age(project)
        spectrum_of(project, objectives[0].return_period)
        return objectives

    def prepare(self, run: Run) -> Building:
        unknown = spectrum_of(run.project, 2400).soil is None
        if unknown and run.project.settings(SiteSettings).fa is None:
            run.assume(_UNKNOWN_SOIL)
        return with_slips(with_gravity(run.building, run.project), run.project)

    def sheets(self, run: Run) -> Sequence[Sheet]:
        return basis_sheets(run)

    def judge(self, run: Run, outcomes: Sequence[Outcome]) -> Judgement:
        return verdict.judge(run, outcomes)
