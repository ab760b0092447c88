"""Components take no part in the analysis. This gives them their columns in the schedule."""

from typing import TypeGuard

from naejin.kernel.context import Run
from naejin.kernel.elements import Component, Element, Wall
from naejin.kernel.systems import System
from naejin.plugins.systems.nonstructural.description import schedule_fields
from naejin.plugins.systems.nonstructural.tables import ID, TITLE


def is_nonstructural(element: Element) -> TypeGuard[Component | Wall]:
    if isinstance(element, Wall):
        return element.role == "partition"
    return isinstance(element, Component)


class Nonstructural(System):
    id, title, priority = ID, TITLE, -1
    fields = schedule_fields()

    def claims(self, run: Run, element: Element) -> bool:
        return is_nonstructural(element)
