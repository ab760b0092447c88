"""What this package registers, with the settings that the detailed procedures share."""

from naejin.kernel.context import Run
from naejin.kernel.hooks import Method, Verification, hook
from naejin.kernel.project import Settings
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text

ID, TITLE = "linear-static", Text("Linear static procedure", "선형정적절차")


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.methods.detailed.settings import DetailedSettings
    from naejin.plugins.methods.linear.settings import LinearSettings

    return [DetailedSettings, LinearSettings]


@hook
def naejin_methods() -> list[Method]:
    return [Method(ID, TITLE, refinement=10, evaluate=_evaluate)]


@hook
def naejin_jobs() -> list[Verification]:
    from naejin.plugins.methods.linear_static.published import case_study_forces

    return [Verification("pseudo-force", case_study_forces)]


def _evaluate(run: Run) -> Outcome:
    from naejin.plugins.methods.linear.procedure import Procedure, evaluate
    from naejin.plugins.methods.linear_static.method import load

    return evaluate(run, Procedure(ID, TITLE, load))
