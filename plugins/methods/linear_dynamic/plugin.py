"""What this package registers."""

from naejin.kernel.context import Run
from naejin.kernel.hooks import Method, hook
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text

ID, TITLE = "linear-dynamic", Text("Linear dynamic procedure", "선형동적절차")


@hook
def naejin_methods() -> list[Method]:
    return [Method(ID, TITLE, refinement=20, evaluate=evaluate_dynamic)]


def evaluate_dynamic(run: Run, m_factor: float = 1.0) -> Outcome:
    from naejin.plugins.methods.linear.procedure import Procedure, evaluate
    from naejin.plugins.methods.linear_dynamic.method import load

    return evaluate(run, Procedure(ID, TITLE, load), m_factor)
