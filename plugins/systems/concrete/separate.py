"""Failures for which the guideline has no rule. They stop a pass until someone checks them."""

from collections.abc import Iterable

from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import Element
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.concrete.reading import concrete_settings
from naejin.plugins.systems.concrete.spans import Naming


def left_to_engineer(run: Run, name: Naming, why: Text, elements: Iterable[Element]) -> list[Check]:
    missing = Text(
        f'{why.en} Check it separately, then add "{name.check}" to `checked_separately` under '
        "[concrete].",
        f'{why.ko} 별도로 검토한 뒤 [concrete]의 `checked_separately`에 "{name.check}" 항목을 '
        "추가하십시오.",
    )
    found = [not_checked(e, name.check, name.title, name.clause, missing) for e in elements]
    if found and name.check in concrete_settings(run).checked_separately:
        run.assume(
            Text(
                f"{why.en} The engineer has checked it separately (`checked_separately`).",
                f"{why.ko} 평가자가 별도로 검토한 것으로 보았습니다(`checked_separately`).",
            )
        )
        return []
    return found
