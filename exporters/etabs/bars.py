"""Reinforcement, as far as a CONCRETESECTION record can hold it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

from naejin.exporters.etabs.draft import Draft, Value, record
from naejin.importers.etabs.bars import BEAM_AREAS, DEFAULT_TIE_LEGS, DEFAULT_TIE_SPACINGS
from naejin.importers.etabs.grammar import Record
from naejin.importers.etabs.source import AREA, LENGTH, PER_VOLUME, STRESS
from naejin.importers.notation import Bar, Bars, parse_bars, parse_spaced
from naejin.kernel.elements import Beam, Column, Frame, Slab, Wall
from naejin.kernel.facts import Origin

_MADE_UP = (Origin.DEFAULT, Origin.ASSUMED, Origin.COMPUTED)
_DEFAULT_TIES = f"D10@{DEFAULT_TIE_SPACINGS[0]:g}"
_CLEAR_COVER, _BEAM_COVER = 40.0, 60.0
_YIELDS = ("rebar_fy_mpa", "tie_fy_mpa")
# The facts that a section holds, by the kind of element.
SECTION_FACTS = {
    "column": {*_YIELDS, "bars", "bars_along_h", "ties", "tie_legs_h", "tie_legs_b", "cover_mm"},
    "beam": {*_YIELDS, "cover_mm", *(n + end for n in BEAM_AREAS.values() for end in ("", "_mm2"))},
}

Given = Mapping[str, object]


def evidence(element: Frame | Wall | Slab) -> dict[str, object]:
    """The facts of an element and its material that somebody gave."""
    facts = {**element.material.facts, **element.facts}
    return {k: f.value for k, f in facts.items() if f.origin not in _MADE_UP and k[:1].isalpha()}


def with_end_bars_exchanged(frame: Frame) -> Frame:
    """For a beam written from its other end. Bars given for end i alone stand for both."""
    given, names = evidence(frame), {}
    for face in ("top", "bottom"):
        if f"{face}_j" in given or f"{face}_j_mm2" in given:
            for unit, (a, b) in product(("", "_mm2"), (("i", "j"), ("j", "i"))):
                names[f"{face}_{a}{unit}"] = f"{face}_{b}{unit}"
    return replace(frame, facts={names.get(key, key): fact for key, fact in frame.facts.items()})


def concrete_section(draft: Draft, frame: Frame) -> dict[str, Value]:
    if frame.material.kind != "concrete" or not isinstance(frame, Column | Beam):
        return {}
    facts = evidence(frame)
    if not SECTION_FACTS[frame.kind] & facts.keys():
        return {}
    try:
        keys, main, tie = (_column if isinstance(frame, Column) else _beam)(draft, frame, facts)
    except ValueError:
        draft.lose(
            frame.mark or frame.id,
            "Bars that fit none of its patterns are not written",
            "배근 형식에 맞지 않는 철근은 쓰지 않았습니다",
        )
        keys, main, tie = (_column if isinstance(frame, Column) else _beam)(draft, frame, {})
    strengths = (
        _number(facts, key) or (bar and bar.yield_strength) or 0.0
        for key, bar in zip(_YIELDS, (main, tie), strict=True)
    )
    long, confining = (_rebar(draft, strength) for strength in strengths)
    return {"LONGBARMATERIAL": long, "CONFINEBARMATERIAL": confining, **keys}


def _number(facts: Given, key: str) -> float:
    value = facts.get(key)
    return float(value) if isinstance(value, float | int) else 0.0


def _rebar(draft: Draft, strength: float) -> str:
    def make(name: str) -> Iterator[Record]:
        yield record("MATERIAL", name, TYPE="Rebar", WEIGHTPERVOLUME=draft.out(77e-6, PER_VOLUME))
        yield record("MATERIAL", name, SYMTYPE="Uniaxial", E=draft.out(200e3, STRESS), A=1.17e-5)
        if strength:
            fy = draft.out(strength, STRESS)
            yield record("MATERIAL", name, FY=fy, FU=1.5 * fy)

    wish = f"Rebar{strength:.0f}" if strength else "RebarUnknown"
    # The name in the amended file is not known here, but its strength is.
    if draft.reading and draft.amending and strength:
        for given in draft.reading.source.definitions("MATERIAL"):
            if (
                given.word("TYPE") == "REBAR"
                and abs(given.number("FY", STRESS, 0) - strength) < 0.01
            ):
                return given.name
    return draft.define("MATERIAL", wish, make)


def _size(draft: Draft, bar: Bar) -> float:
    """ETABS finds a bar by its area, so each needs a definition."""
    area, diameter = draft.out(bar.area, AREA), draft.out(bar.diameter, LENGTH)
    wish = f"{bar.size:g}" if bar.name.startswith("Φ") else f"D{bar.size:g}"
    draft.define(
        "REBARDEFINITION",
        wish,
        lambda name: [record("REBARDEFINITION", name, AREA=area, DIA=diameter)],
    )
    return area


_Keys = tuple[dict[str, Value], Bar | None, Bar | None]


def _beam(draft: Draft, frame: Frame, facts: Given) -> _Keys:
    cover = draft.out(_number(facts, "cover_mm") or min(_BEAM_COVER, frame.section.h / 4), LENGTH)
    keys: dict[str, Value] = {"TYPE": "Beam", "COVERTOP": cover, "COVERBOTTOM": cover}
    main = None
    for key, name in BEAM_AREAS.items():
        area = _number(facts, f"{name}_mm2")
        if name in facts:
            bars = parse_bars(str(facts[name]))
            area, main = bars.area, bars.largest
            draft.lose(
                frame.mark or frame.id,
                "Beam bars are written as areas, without their count and size",
                "보 주근은 개수와 직경 없이 단면적으로만 썼습니다",
            )
        keys[key] = draft.out(area, AREA)
    if any(keys[key] for key in BEAM_AREAS):
        _note_defaults(draft, frame, facts, "cover_mm")
    return keys, main, None


def _column(draft: Draft, frame: Frame, facts: Given) -> _Keys:
    known, round_ = "bars" in facts, frame.section.shape == "circle"
    bars = parse_bars(str(facts.get("bars", "8-D19")))
    along_h = int(_number(facts, "bars_along_h")) if known else 0
    along_h = along_h or bars.count // 4 + 1
    along_b = bars.count // 2 + 2 - along_h
    if not round_ and (bars.count % 2 or min(along_h, along_b) < 2):
        raise ValueError("not a rectangle of bars")
    side, corner = _side_and_corner(bars, round_)
    ties = parse_spaced(str(facts.get("ties", _DEFAULT_TIES)))
    legs = ties.legs or 2 if "ties" in facts else DEFAULT_TIE_LEGS
    cover = _number(facts, "cover_mm") - ties.bar.diameter - side.diameter / 2
    if known:
        _note_defaults(draft, frame, facts, "cover_mm", *(() if round_ else ("bars_along_h",)))
    elif "ties" in facts:
        draft.lose(
            frame.mark or frame.id,
            "Ties are not held without main bars",
            "주근이 없는 기둥의 띠철근은 담지 못합니다",
        )
    keys: dict[str, Value] = {
        "TYPE": "Column",
        "PATTERN": f"C-{bars.count}" if round_ else f"R-{along_h}-{along_b}",
        "TRANSREINF": "TIES",
        "DESIGNCHECK": "CHECK" if known else "DESIGN",
        "COVER": draft.out(
            cover if cover > 0 else min(_CLEAR_COVER, frame.section.b / 5, frame.section.h / 5),
            LENGTH,
        ),
        "LONGBARAREA": _size(draft, side),
        "CORNERBARAREA": None if corner == side else _size(draft, corner),
        "CONFINEBARAREA": _size(draft, ties.bar),
        "CONFINEBARSPACING": draft.out(ties.spacing, LENGTH),
        "NUMCONFINEBARS3": ("ties" in facts and _number(facts, "tie_legs_b")) or legs,
        "NUMCONFINEBARS2": ("ties" in facts and _number(facts, "tie_legs_h")) or legs,
    }
    return keys, side, ties.bar


def _side_and_corner(bars: Bars, round_: bool) -> tuple[Bar, Bar]:
    if len({bar for _, bar in bars.groups}) == 1:
        return bars.largest, bars.largest
    if round_ or len(bars.groups) > 2:
        raise ValueError("too many sizes")
    (count, corner), (_, side) = sorted(bars.groups, key=lambda g: (g[0] != 4, -g[1].area))
    if count != 4:
        raise ValueError("two sizes, and neither is at the corners alone")
    return side, corner


def _note_defaults(draft: Draft, frame: Frame, facts: Given, *keys: str) -> None:
    if any(key not in facts for key in keys):
        draft.lose(
            frame.mark or frame.id,
            "A cover or bar layout that is not known had to be filled in",
            "알 수 없는 피복두께나 철근 배치를 기본값으로 채웠습니다",
        )
