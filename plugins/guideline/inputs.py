"""How systems read an element's facts, and say which are missing."""

from collections.abc import Sequence

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.elements import Element
from naejin.kernel.facts import Fact, Field
from naejin.kernel.text import Text

# The schedule marks each empty cell with a fact under this prefix, whose `where` is the cell.
BLANK = "?"


def fact(element: Element, key: str) -> Fact | None:
    """The element's own fact, else its material's."""
    material = getattr(element, "material", None)
    return element.facts.get(key) or (material.facts.get(key) if material else None)


def number(element: Element, key: str) -> float | None:
    found = fact(element, key)
    if found is None or isinstance(found.value, tuple):
        return None
    return float(found.value)


def numbers(element: Element, key: str) -> tuple[float, ...]:
    found = fact(element, key)
    if found is None:
        return ()
    return found.value if isinstance(found.value, tuple) else (float(found.value),)


def words(element: Element, key: str) -> str | None:
    found = fact(element, key)
    if found is None:
        return None
    return f"{found.value:g}" if isinstance(found.value, float) else str(found.value)


def flag(element: Element, key: str) -> bool | None:
    found = fact(element, key)
    return None if found is None else found.value is True


def fact_step(element: Element, key: str, symbol: str, unit: str = "") -> Step:
    """A calculation sheet's line for a fact that is present, in a unit that needs no scaling."""
    found = fact(element, key)
    assert found is not None
    value = found.value if isinstance(found.value, float) else str(found.value)
    return Step(symbol, value, unit, origin=found.origin, note=found.where)


def where_to_supply(element: Element, fields: Sequence[Field]) -> Text:
    """Names the schedule cell for each field, or how to get a schedule where there is none."""
    cells = [element.facts.get(BLANK + field.key) for field in fields]
    mark = element.mark or element.id
    if all(cells):
        named = [
            (field.title, cell.where) for field, cell in zip(fields, cells, strict=True) if cell
        ]
        return Text(
            f"For {mark}, fill in " + "; ".join(f"{t.en} ({cell})" for t, cell in named) + ".",
            f"{mark}: " + "; ".join(f"{t.ko}({cell})" for t, cell in named) + " 입력이 필요합니다.",
        )
    en = ", ".join(f"{field.title.en} ({field.key})" for field in fields)
    ko = ", ".join(f"{field.title.ko}({field.key})" for field in fields)
    return Text(
        f"In the schedule, row {mark}, fill in the cell for {en}. `naejin init` writes one.",
        f"일람표의 {mark} 행에 {ko} 입력이 필요합니다(`naejin init`으로 작성).",
    )


def not_checked(element: Element, check: str, title: Text, clause: str, missing: Text) -> Check:
    return Check(
        subject=element.id,
        check=check,
        title=title,
        clause=clause,
        status=Status.NOT_CHECKED,
        storey=element.storey,
        missing=missing,
    )
