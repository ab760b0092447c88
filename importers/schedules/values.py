"""A cell of the schedule as the value of a field, and back."""

import math
from collections.abc import Sequence
from contextlib import suppress

from naejin.importers.notation import parse_bars, parse_spaced, parse_thickness
from naejin.importers.schedules.names import folded
from naejin.importers.sheets import Cell
from naejin.importers.typed_units import not_in_metres, not_spaced_in_cm
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Field, Value

MAX_CHARACTERS = 1000
_KOREAN = {
    "양호": "good", "보통": "fair", "불량": "poor", "기타": "other",
    "콘크리트": "concrete", "철근콘크리트": "concrete", "rc": "concrete",
    "강재": "steel", "철골": "steel", "조적": "masonry", "벽돌": "masonry",
    "없음": "none", "양면": "both", "한면": "one", "핀": "pinned", "고정": "fixed",
    "90°": "90", "135°": "135", "90도": "90", "135도": "135",
}  # fmt: skip


def is_filled(cell: Cell) -> bool:
    """A dash, as drawings write for nothing, is empty."""
    return not cell.is_void


def denies(cell: Cell, fields: Sequence[Field]) -> bool:
    """Where any words count, 없음 must not count as a certificate, or as a reason to exclude."""
    return not any(map(_is_strict, fields)) and cell.says_none and cell.key != "host"


def is_bars(value: Value | None) -> bool:
    for parse in (parse_bars, parse_spaced):
        with suppress(ValueError):
            return bool(parse(str(value)))
    return False


def _is_strict(field: Field) -> bool:
    return bool(field.type != "text" or field.choices or field.parse)


def written(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return " ".join(f"{n:.6g}" for n in (value if isinstance(value, tuple) else (value,)))


def value_of(cell: Cell, fields: Sequence[Field]) -> Value:
    """By the first of the fields that accepts it. A field that accepts anything comes last."""
    if len(cell.text) > MAX_CHARACTERS:
        raise cell.error(f"the cell has over {MAX_CHARACTERS} characters", "Shorten it.")
    if cell.is_ditto:
        raise cell.error("a ditto mark may mean the cell above or beside it", "Type the value.")
    strict = list(filter(_is_strict, fields))
    errors = []
    for field in strict or fields:
        try:
            return _read(cell, field)
        except ValueError as error:
            remedy = f"Correct it, as in {field.example}." if field.example else "Correct it."
            errors.append(cell.error(str(error), remedy))
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _read(cell: Cell, field: Field) -> Value:
    if field.type == "flag":
        return cell.flag()
    if field.type == "numbers":
        if not (numbers := cell.numbers()):
            raise ValueError(f"'{cell.text}' holds no number")
        return tuple(_bounded(number, field) for number in numbers)
    if field.type == "number":
        if field.key == "thickness_mm" and isinstance(cell.value, str):
            return _bounded(parse_thickness(cell.text.replace(",", ".")), field)
        return _bounded(cell.number(), field)
    text = cell.text.removeprefix("'")
    if field.choices:
        known = {folded(choice): choice for choice in field.choices}
        word = folded(text) if isinstance(cell.value, str) else written(cell.value or 0.0)
        if (choice := known.get(word) or known.get(_KOREAN.get(word, ""))) is not None:
            return choice
        if field.parse is None:
            raise ValueError(f"'{text}' is not one of {', '.join(field.choices)}")
    if field.parse:
        field.parse(not_spaced_in_cm(text))
    return text


def _bounded(number: float, field: Field) -> float:
    low, high = field.bounds or (-math.inf, math.inf)
    if not low <= number <= high:
        raise ValueError(f"{number:g} is outside {low:g} to {high:g}, and may be in another unit")
    long = field.key.endswith("_mm") and low <= 0 and 3000 <= high < math.inf
    return not_in_metres(number) if long else number
