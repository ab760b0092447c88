"""Input values that remember where they came from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

from naejin.kernel.text import Text


class Origin(StrEnum):
    MODEL = "model"
    PROJECT = "project"
    SCHEDULE = "schedule"
    SITE_TEST = "site_test"
    DEFAULT = "default"  # the guideline's own
    ASSUMED = "assumed"
    COMPUTED = "computed"


Value: TypeAlias = float | str | bool | tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Fact:
    """One input. The value is as on a drawing, in the unit that its key names (`cover_mm`)."""

    value: Value
    origin: Origin
    where: str = ""  # file and line, or sheet and cell


Facts: TypeAlias = Mapping[str, Fact]


@dataclass(frozen=True, slots=True)
class Field:
    """A fact that a system asks for: one column of the schedule."""

    key: str
    title: Text
    kinds: tuple[str, ...]  # element kinds; "infill" stands for infill and sill walls
    type: Literal["number", "numbers", "text", "flag"] = "text"
    example: str = ""
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None  # outside them, suspect a wrong unit
    parse: Callable[[str], object] | None = None  # raises ValueError on bad notation
    help: Text | None = None
