"""What this package registers, with the settings that both nonlinear procedures share."""

from naejin.kernel.context import Run
from naejin.kernel.hooks import Method, hook
from naejin.kernel.project import Settings
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text

ID, TITLE = "pushover", Text("Nonlinear static procedure", "비선형정적절차")


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.methods.nonlinear.settings import NonlinearSettings
    from naejin.plugins.methods.pushover.settings import PushoverSettings

    return [NonlinearSettings, PushoverSettings]


@hook
def naejin_methods() -> list[Method]:
    return [Method(ID, TITLE, refinement=30, evaluate=_evaluate)]


def _evaluate(run: Run) -> Outcome:
    from naejin.plugins.methods.pushover.method import evaluate

    return evaluate(run)
