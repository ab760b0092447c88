"""What the steel calculators share. They read their member as the building's checks do."""

import numpy as np
from pydantic import Field

from naejin.importers.notation import parse_section
from naejin.kernel.checks import Level
from naejin.kernel.elements import Frame, Material
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.project import Entry
from naejin.kernel.text import Text
from naejin.plugins.systems.concrete.arrays import Rating
from naejin.plugins.systems.steel.fields import FIELDS
from naejin.plugins.systems.steel.members import MODULUS, Lengths, Member, read_member

_STEEL = Material("steel", "steel", MODULUS, 0.3, 77e-6)


class SectionInputs(Entry):
    section: str = Field(description="Such as H-400x200x8x13, with perhaps the fillet last")
    grade: str | None = Field(None, description="Such as SM490; else 7.2.1 (5)")
    fy_mpa: float | None = Field(None, ge=150, le=900, description="In place of the grade's")
    fu_mpa: float | None = Field(None, ge=250, le=1200, description="In place of the grade's")
    thickness_loss_mm: float | None = Field(None, ge=0, le=50, description="Of every plate")

    def frame(self) -> Frame:
        """With the inputs that are also columns of the schedule as its facts."""
        return frame_of(self.section, **{key: value for key, value in self if key in FIELDS})


class RatedInputs(SectionInputs):
    level: Level = Field("LS", description="At which demands are judged")
    secondary: bool = Field(False, description="It is a secondary member")

    def rating(self, level: Level | None = None, count: int = 1) -> Rating:
        return Rating(level or self.level, np.full(count, self.secondary), lambda m: m)


def frame_of(section: str, **given: float | str | bool | None) -> Frame:
    facts = {
        key: Fact(value if isinstance(value, str | bool) else float(value), Origin.PROJECT)
        for key, value in given.items()
        if value is not None
    }
    shape = parse_section(section)
    return Frame(id=section, storey="", joints=(), section=shape, material=_STEEL, facts=facts)


def member_from(frame: Frame, lengths: Lengths) -> Member:
    member = read_member(frame, lengths, None, lambda _: None)
    if isinstance(member, Text):
        raise ValueError(member.en)
    return member


def require(given: Entry, *keys: str) -> None:
    if absent := [key for key in keys if getattr(given, key) is None]:
        raise ValueError(f"this case also needs {', '.join(absent)}")
