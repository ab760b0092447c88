"""Numbers that were stored as text."""

import math
import re
import unicodedata
from collections.abc import Iterable

_SPACED = re.compile(r"[+-]?\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
MAY_BE_A_LIST = re.compile(r"[1-9]\d?,[1-9]\d?")
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}


class AmbiguousNumberError(ValueError):
    """Text such as 1,250 in a table that does not show which mark is its decimal one."""


def parse_number(text: str, decimal: str) -> float | None:
    """None if it is no number. `decimal` holds the marks that the table may use for decimals."""
    text = _tidy(text)
    marks = _possible_marks(text)
    if either := _EITHER_WAY.fullmatch(text):
        if len(decimal) != 1:
            whole, part = text.split(either[1])
            raise AmbiguousNumberError(f"'{text}' may mean {whole}{part} or {whole} and a fraction")
        marks = decimal
    if not marks:
        return None
    number = float(text.replace("," if marks[0] == "." else ".", "").replace(",", "."))
    return number if math.isfinite(number) else None


def decimal_marks(values: Iterable[object]) -> str:
    """The decimal marks that these values prove to be in use."""
    texts = {v for v in values if isinstance(v, str) and ("," in v or "." in v)}
    proven = {marks for text in texts if len(marks := _possible_marks(_tidy(text))) == 1}
    return "".join(sorted(proven))


def _possible_marks(text: str) -> str:
    return "".join(mark for mark, form in _BY_DECIMAL_MARK.items() if form.fullmatch(text))


def _tidy(text: str) -> str:
    if not text.isascii():
        text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text))
    text = text.strip().removeprefix("'")
    return re.sub("[ '’]", "", text) if _SPACED.fullmatch(text) else text
