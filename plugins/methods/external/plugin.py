"""What this package registers."""

from functools import partial

from naejin.kernel.context import Run
from naejin.kernel.hooks import Method, hook
from naejin.kernel.project import Settings
from naejin.kernel.results import Outcome
from naejin.kernel.text import Text

_STATIC = Text("Linear static procedure, on imported forces", "선형정적절차(외부 해석결과)")
_DYNAMIC = Text("Linear dynamic procedure, on imported forces", "선형동적절차(외부 해석결과)")


@hook
def naejin_settings() -> list[type[Settings]]:
    from naejin.plugins.methods.external.settings import ResultSettings

    return [ResultSettings]


@hook
def naejin_methods() -> list[Method]:
    """Each ranks just under the same procedure on our own analysis."""
    return [
        Method(name, title, refinement, partial(_evaluate, name, title, dynamic))
        for name, title, refinement, dynamic in (
            ("external-static", _STATIC, 9, False),
            ("external-dynamic", _DYNAMIC, 19, True),
        )
    ]


def _evaluate(name: str, title: Text, dynamic: bool, run: Run) -> Outcome:
    from naejin.plugins.methods.external.method import evaluate

    return evaluate(run, name, title, dynamic)
