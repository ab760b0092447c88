"""What this package registers."""

from naejin.kernel.context import Run
from naejin.kernel.hooks import Method, hook
from naejin.kernel.project import Settings
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text

ID, TITLE = "time-history", Text("Nonlinear dynamic procedure", "비선형동적절차")


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.methods.time_history.settings import TimeHistorySettings

    return [TimeHistorySettings]


@hook
def naejin_methods() -> list[Method]:
    return [Method(ID, TITLE, refinement=40, evaluate=_evaluate)]


def _evaluate(run: Run) -> Outcome:
    from naejin.plugins.methods.time_history.method import evaluate

    return evaluate(run)
