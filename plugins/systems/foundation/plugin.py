"""What this package registers."""

from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Footing
from naejin.kernel.hooks import hook
from naejin.kernel.systems import System
from naejin.kernel.text import Text


class Foundation(System):
    """Claims the footings, so that a project can take them out of scope. It checks none."""

    id, title = "foundation", Text("Foundations (chapter 8)", "기초(8장)")

    def claims(self, run: Run, element: Element) -> bool:
        return isinstance(element, Footing)


@hook
def naejin_systems() -> list[System]:
    return [Foundation()]
