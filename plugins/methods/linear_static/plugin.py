"""What this package registers, with the settings that the detailed procedures share."""

from naejin.kernel.context import Run
from naejin.kernel.hooks import Method, hook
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


def _evaluate(run: Run) -> Outcome:
    from naejin.plugins.methods.linear.procedure import Procedure, evaluate
    from naejin.plugins.methods.linear_static.method import load

    return evaluate(run, Procedure(ID, TITLE, load))
