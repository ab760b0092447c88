"""Slips of unit that no range catches, in what an engineer types. Each raises ValueError."""

from typing import Annotated

from pydantic import AfterValidator

from naejin.importers.notation import parse_spaced

_LEAST_LENGTH, _LEAST_SPACING = 20, 50


def not_in_metres(length: float) -> float:
    """For a long length that may also be zero, and so has no lower bound."""
    if 0 < abs(length) < _LEAST_LENGTH:
        raise ValueError(f"{length:g} mm looks like metres; write it in mm, or 0")
    return length


LongLength = Annotated[float, AfterValidator(not_in_metres)]


def not_spaced_in_cm(text: str) -> str:
    """Older drawings write D10@30. Any other text passes."""
    try:
        spacing = parse_spaced(text).spacing
    except ValueError:
        return text
    if spacing < _LEAST_SPACING:
        raise ValueError(f"the spacing in '{text}' is under {_LEAST_SPACING} mm, and may be in cm")
    return text
