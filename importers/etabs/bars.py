"""CONCRETESECTION records, as facts. What ETABS fills in by itself is no evidence of the bars."""

import math
import re

from naejin.importers.etabs.materials import Materials
from naejin.importers.etabs.source import AREA, LENGTH, PLAIN, Definition
from naejin.importers.notation import KS_BARS
from naejin.kernel.facts import Fact, Facts
from naejin.kernel.sections import Section

BEAM_AREAS = {"ATI": "top_i", "ABI": "bottom_i", "ATJ": "top_j", "ABJ": "bottom_j"}
# ETABS's own ties, which it also invents when it converts an old model.
DEFAULT_TIE_SPACINGS, DEFAULT_TIE_LEGS = (150.0, 152.4), 3
_BAR_AREAS = (7.1, 2827.0)  # 3 to 60 mm across


def reinforcement(
    given: Definition | None, section: Section, materials: Materials
) -> dict[str, Facts]:
    """The facts of a column and those of a beam with this section."""
    if given is None:
        return {}
    strengths = {
        name: fact
        for key, name in (("LONGBARMATERIAL", "rebar_fy_mpa"), ("CONFINEBARMATERIAL", "tie_fy_mpa"))
        if (fact := materials.yield_strength(given, key))
    }
    if given.word("TYPE") == "BEAM":
        return {"column": strengths, "beam": strengths | _beam(given, section)}
    return {"column": strengths | _column(given, section), "beam": strengths}


def _beam(given: Definition, section: Section) -> dict[str, Fact]:
    facts = {
        f"{name}_mm2": given.fact(area, key)
        for key, name in BEAM_AREAS.items()
        if (area := given.within(key, AREA, 0, section.area / 4, 0.0))
    }
    covers = (given.within(k, LENGTH, 0, section.h / 2, 0.0) for k in ("COVERTOP", "COVERBOTTOM"))
    if facts and (cover := max(covers)):
        facts["cover_mm"] = given.fact(cover)
    return facts


def _column(given: Definition, section: Section) -> dict[str, Fact]:
    source = given.source
    if given.word("DESIGNCHECK") != "CHECK":
        source.assume(
            'Column bars that ETABS is left to design (DESIGNCHECK "DESIGN") are no evidence of '
            "what was built, and are not read. Give them in the schedule.",
            'ETABS가 설계하도록 둔 기둥 철근(DESIGNCHECK "DESIGN")은 실제 배근의 근거가 아니므로 '
            "읽지 않았습니다. 부재 일람표에 입력하십시오.",
        )
        return {}
    if "PATTERN" not in given or not ("LONGBARAREA" in given or "REBAR" in given):
        source.problem(
            given.name,
            "the column's bars are not in a form that is read. Give them in the schedule.",
            "기둥 철근이 읽을 수 없는 형식입니다. 부재 일람표에 입력하십시오.",
            blocks_pass=False,
        )
        return {}
    pattern = re.fullmatch(r"R-([0-9]{1,2})-([0-9]{1,2})|C-([0-9]{1,3})", given.word("PATTERN"))
    counts = [int(count) for count in pattern.groups() if count] if pattern else [0]
    if min(counts) < 2:
        cause = f'PATTERN "{given.text("PATTERN", "")}" is not a bar layout'
        raise given.error(cause, 'Write it as "R-3-4" or "C-8".', "PATTERN")
    name, diameter = _bar(_main_area(given, "LONGBARAREA", "REBAR"))
    total = counts[0] if len(counts) == 1 else 2 * sum(counts) - 4
    bars = f"{total}-{name}"
    if len(counts) == 2 and ("CORNERBARAREA" in given or "CORNERREBAR" in given):
        corner, _ = _bar(_main_area(given, "CORNERBARAREA", "CORNERREBAR"))
        if corner != name:
            bars = f"4-{corner}+{total - 4}-{name}" if total > 4 else f"4-{corner}"
    facts = {"bars": given.fact(bars)}
    if len(counts) == 2:
        facts["bars_along_h"] = given.fact(float(counts[0]))
    cover = given.within("COVER", LENGTH, 0, min(section.h, section.b) / 2)
    if "CONFINEBARAREA" in given:
        tie, tie_diameter = _bar(given.within("CONFINEBARAREA", AREA, *_BAR_AREAS))
        cover += tie_diameter + diameter / 2
        facts |= _ties(given, tie)
    facts["cover_mm"] = given.fact(round(cover, 1))
    return facts


def _ties(given: Definition, bar: str) -> dict[str, Fact]:
    spacing = round(given.within("CONFINEBARSPACING", LENGTH, 25, 2000, 150.0), 1)
    legs = {
        name: given.within(key, PLAIN, 0, 99)
        for key, name in (("NUMCONFINEBARS2", "tie_legs_h"), ("NUMCONFINEBARS3", "tie_legs_b"))
        if key in given
    }
    if spacing in DEFAULT_TIE_SPACINGS and set(legs.values()) <= {DEFAULT_TIE_LEGS}:
        given.source.assume(
            "Column ties at ETABS's default (150 mm, three legs each way) are no evidence of what "
            "was built, and are not read. Give them in the schedule.",
            "ETABS 기본값 그대로인 기둥 띠철근(간격 150 mm, 각 방향 3가닥)은 실제 배근의 근거가 "
            "아니므로 읽지 않았습니다. 부재 일람표에 입력하십시오.",
        )
        return {}
    facts = {name: given.fact(count) for name, count in legs.items() if count}
    return facts | {"ties": given.fact(f"{bar}@{spacing:g}")}


def _main_area(given: Definition, area_key: str, name_key: str) -> float:
    if area_key in given or name_key not in given:
        return given.within(area_key, AREA, *_BAR_AREAS)
    bar = given.source.named("REBARDEFINITION", "bar size").of(given, name_key)
    return bar.within("AREA", AREA, *_BAR_AREAS)


def _bar(area: float) -> tuple[str, float]:
    """The name and diameter of the KS bar of this area, else of a round one."""
    for size, (diameter, nominal) in KS_BARS.items():
        if -0.002 < area / nominal - 1 < 0.01:
            return f"D{size}", diameter
    diameter = round(math.sqrt(4 * area / math.pi), 1)
    return f"Φ{diameter:g}", diameter
