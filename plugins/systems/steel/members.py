"""One steel member: its section, grade and lengths, and the strengths that follow."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from naejin.importers.notation import parse_section
from naejin.kernel.checks import Step
from naejin.kernel.elements import Frame
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import fact, flag, number, where_to_supply
from naejin.plugins.systems.steel import strengths, tables
from naejin.plugins.systems.steel.fields import FIELDS
from naejin.plugins.systems.steel.grades import NO_GRADE, Steel, steel_of
from naejin.plugins.systems.steel.profiles import Profile, profile_of

MODULUS = 205_000.0
_KNOWN_MODULI = (190_000.0, 215_000.0)
_COMPOSITE = Text(
    "Composite members are outside chapter 7 (7.1). Evaluate this one from tests (4.5), or set its "
    "`material` to steel to leave the concrete out.",
    "합성부재는 7장의 적용 대상이 아닙니다(7.1). 실험(4.5)으로 평가하거나, 콘크리트를 무시하려면 "
    "`material`을 `steel`로 지정하십시오.",
)
_SOUND = Text(
    "Steel members are taken to be sound, and their splices to develop them (7.2.2). Give any "
    "measured loss as `thickness_loss_mm` in the schedule.",
    "강재 부재는 손상이 없고 이음부가 부재 강도를 발현한다고 보았습니다(7.2.2). 측정한 단면 손실은 "
    "일람표의 `thickness_loss_mm`로 입력하십시오.",
)


@dataclass(frozen=True, slots=True)
class Lengths:
    KLx: float
    KLy: float
    Lb: float
    Cb: float = 1.0


@dataclass(frozen=True, eq=False)
class Member:
    """Members that are alike share one of these."""

    profile: Profile
    steel: Steel
    lengths: Lengths
    encased: bool = False  # in confined concrete, so that it cannot buckle (7.4.3.1 (1) ④)
    lacing: float | None = None  # the shear strength of a built-up member's lacing

    def _compression(self, F: float) -> strengths.Axial:
        return strengths.compression(
            self.profile, F, self.steel.E, self.lengths.KLx, self.lengths.KLy
        )

    def _flexure(self, F: float) -> strengths.Flexure:
        if self.encased:
            Mp = F * self.profile.Zx
            steps = [Step("Mp", Mp, "kN·m", "F Zx", note="7.4.3.1 (1) ④")]
            return strengths.Flexure(Mp, Mp, Mp, Mp, 0.0, steps)
        return strengths.strong_flexure(
            self.profile, F, self.steel.E, self.lengths.Lb, self.lengths.Cb
        )

    def _weak(self, F: float) -> float:
        return strengths.weak_flexure(self.profile, F, self.steel.E, self.lengths.Lb)

    @cached_property
    def P_CL(self) -> strengths.Axial:
        return self._compression(self.steel.Fy)

    @cached_property
    def P_CE(self) -> strengths.Axial:
        return self._compression(self.steel.Fye)

    @property
    def T_CE(self) -> float:
        """Eq. 7.4.8."""
        return self.profile.A * self.steel.Fye

    @property
    def T_CL(self) -> float:
        return self.profile.A * self.steel.Fy

    @cached_property
    def M_CEx(self) -> strengths.Flexure:
        return self._flexure(self.steel.Fye)

    @cached_property
    def M_CLx(self) -> strengths.Flexure:
        return self._flexure(self.steel.Fy)

    @cached_property
    def M_CE(self) -> tuple[float, float]:
        return self.M_CEx.M, self._weak(self.steel.Fye)

    @cached_property
    def M_CL(self) -> tuple[float, float]:
        return self.M_CLx.M, self._weak(self.steel.Fy)

    @cached_property
    def V_CE(self) -> tuple[float, float]:
        depth, width = strengths.shear(self.profile, self.steel.Fye, self.steel.Fy, self.steel.E)
        return min(depth, self.lacing or depth), width

    @cached_property
    def Cv(self) -> float:
        return strengths.web_factor(self.profile.web, self.steel.Fy, self.steel.E)

    @cached_property
    def lateral_loss(self) -> float:
        """(Mp − Mn) / (Mp − Mr) of eq. 7.4.9, up to 1."""
        M = self.M_CEx
        return min((M.Mp - M.lateral) / (M.Mp - M.Mr), 1.0)

    def shares(self, web: tuple[float, float]) -> tuple[float, float]:
        """How far the flange and the web lie from a compact row towards a slender one.

        The tables know only H and box sections; any other takes the slender row.
        """
        p, eps = self.profile, math.sqrt(self.steel.E / self.steel.Fye)
        if p.shape == "I":
            flange = 0.0 if self.encased else p.flange
            return tables.share(flange / eps, tables.FLANGE), tables.share(p.web / eps, web)
        if p.shape == "box":
            wall = tables.share(max(p.flange, p.web) / eps, tables.BOX_WALL)
            return wall, tables.share(p.web / eps, web)
        return 1.0, 1.0

    @cached_property
    def slenderness(self) -> tuple[tuple[float, float], ...]:
        """`shares` for the rows of beams, of light columns and of heavy ones."""
        webs = (tables.BEAM_WEB, tables.LIGHT_COLUMN_WEB, tables.HEAVY_COLUMN_WEB)
        return tuple(map(self.shares, webs))

    @property
    def steps(self) -> Iterator[Step]:
        yield from self.profile.steps
        yield from self.steel.steps
        yield Step("√(E/Fye)", math.sqrt(self.steel.E / self.steel.Fye))
        yield Step("b/t", self.profile.flange, note=Text("Flange or wall", "플랜지 또는 강관 판"))
        yield Step("h/tw", self.profile.web)


def supply(frame: Frame, *keys: str) -> Text:
    return where_to_supply(frame, [FIELDS[key] for key in keys])


def lacking(frame: Frame, *keys: str) -> Text | None:
    """What to supply, if any of these facts is absent."""
    absent = [key for key in keys if key not in frame.facts]
    return supply(frame, *absent) if absent else None


def read_member(
    frame: Frame, lengths: Lengths, general: str | None, assume: Callable[[Text], None]
) -> Member | Text:
    """`general` is the grade that the project file gives all steel."""
    profile = read_profile(frame)
    if isinstance(profile, Text):
        return profile
    steel = _read_steel(frame, profile, general, assume)
    if isinstance(steel, Text):
        return steel
    lacing = number(frame, "lacing_shear_kn")
    return _shared(profile, steel, lengths, bool(flag(frame, "encased")), lacing and lacing * 1e3)


_shared = lru_cache(maxsize=1024)(Member)


def joined(*texts: Text) -> Text:
    return Text(" ".join(text.en for text in texts), " ".join(text.ko for text in texts))


def read_profile(frame: Frame) -> Profile | Text:
    if frame.material.kind != "steel":
        return _COMPOSITE
    section, gap = frame.section, number(frame, "pair_gap_mm")
    loss, condition = number(frame, "thickness_loss_mm"), frame.facts.get("condition")
    if loss is None and condition and condition.value == "poor":
        damaged = Text("Damage must be measured (7.2.2).", "손상은 정량 측정해야 합니다(7.2.2).")
        return joined(damaged, supply(frame, "thickness_loss_mm"))
    try:
        if section.shape == "general":
            # Its name may spell it out, if that gives the area that the model has.
            name, pair = re.subn(r"^\s*2\s*(?=[LC])", "", section.name.upper())
            section, gap = parse_section(name), (gap or 0.0) if pair else gap
            if abs(profile_of(section, 0.0, gap).A / frame.section.area - 1) > 0.1:
                raise ValueError(name)
        return profile_of(section, loss or 0.0, gap)
    except ValueError:
        name, mark = frame.section.name, frame.mark or frame.id
        return Text(
            f"The plates of section {name} are not known, or do not suit its `thickness_loss_mm` "
            f"or `pair_gap_mm`. In the schedule, row {mark}, give `section` as in H-400x200x8x13.",
            f"단면 {name}의 판 치수를 알 수 없거나 `thickness_loss_mm`, `pair_gap_mm`와 맞지 "
            f"않습니다. 일람표 {mark} 행의 `section`에 H-400x200x8x13과 같이 입력하십시오.",
        )


def _read_steel(
    frame: Frame, profile: Profile, general: str | None, assume: Callable[[Text], None]
) -> Steel | Text:
    """The schedule comes first, then the project file, then the model."""
    keys = ("grade", "fy_mpa", "fu_mpa", "yield_tests_mpa")
    given = {key: found for key in keys if (found := fact(frame, key))}
    typed = {k: f for k, f in given.items() if f.origin not in (Origin.MODEL, Origin.ASSUMED)}
    if general:
        typed.setdefault("grade", Fact(general, Origin.PROJECT, "steel.grade"))
    given = typed if "grade" in typed else given
    if "fu_mpa" not in typed and not typed.keys().isdisjoint(("fy_mpa", "yield_tests_mpa")):
        given.pop("fu_mpa", None)  # the model's belongs to the strength that was replaced
    assume(_SOUND)
    if given.keys() <= {"fu_mpa"}:
        assume(NO_GRADE)
    E = frame.material.e if _KNOWN_MODULI[0] <= frame.material.e <= _KNOWN_MODULI[1] else MODULUS
    thickness = profile.thickness + (number(frame, "thickness_loss_mm") or 0.0)
    return steel_of(thickness, E, *(given.get(key) for key in keys))
