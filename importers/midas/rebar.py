"""The three REBAR blocks, as facts in the notation of drawings."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from naejin.importers.midas.draft import Draft, defined
from naejin.importers.midas.grammar import Misplaced, flag, key, number
from naejin.importers.notation import bar_name, parse_bars, parse_spaced
from naejin.kernel.building import Building
from naejin.kernel.elements import Wall
from naejin.kernel.facts import Fact, Origin, Value

_Values = dict[str, Value]
_US_BARS = {3: 9.53, 4: 12.7, 5: 15.9, 6: 19.1, 7: 22.2, 8: 25.4, 9: 28.6, 10: 32.3, 11: 35.8}


def _bar(name: str) -> str:
    """D22 is a KS bar, d22 and P22 are 22 mm exactly, and #7 is American."""
    found = re.fullmatch(r"(D|H?D|SHD|UHD|[dPΦφ#])(\d{1,2})", name)
    if not found:
        raise Misplaced(f"'{name[:40]}' is not a bar such as D22")
    if found[1] == "#":
        return bar_name(_US_BARS.get(int(found[2]), 0.0))
    return name if found[1].endswith("D") else f"Φ{found[2]}"


def _counted(*groups: tuple[float, str]) -> str:
    counts: dict[str, int] = defaultdict(int)
    for count, name in groups:
        if count > 0:
            counts[_bar(name)] += round(count)
    text = "+".join(f"{count}-{name}" for name, count in counts.items())
    if text:
        parse_bars(text)  # refuses what no drawing could hold
    return text


def _spaced(draft: Draft, name: str, spacing: str, legs: float = 0) -> str:
    if not name or not number(spacing):
        return ""
    text = f"{_bar(name)}@{_mm(draft, spacing):g}"
    text = f"{legs:g}-{text}" if legs else text
    parse_spaced(text)
    return text


def _mm(draft: Draft, field: str) -> float:
    return round(number(field) * draft.file.units.length, 2)


def _facts(draft: Draft, values: _Values) -> dict[str, Fact]:
    return {name: Fact(v, Origin.MODEL, draft.file.where) for name, v in values.items() if v}


def read_frame_bars(draft: Draft) -> None:
    """Bars belong to a section, so each element of that section gets them."""
    by_section: dict[str, dict[str, Fact]] = {}
    for row in draft.file.rows("REBAR-COLUMN"):
        defined(draft.profiles, row[0], "section")
        with draft.dispensable(is_bars=True):
            if _whole_section(draft, row):
                by_section[key(row[0])] = _facts(draft, _column(draft, row))
    for record in draft.file.records("REBAR-BEAM", 4):
        with draft.dispensable(is_bars=True):
            if _whole_section(draft, record[0]):
                facts = _facts(draft, _beam(draft, record))
                defined(draft.profiles, record[0][0], "section")
                by_section[key(record[0][0])] = facts
    for item in draft.items.values() if by_section else ():
        if item.type == "BEAM" and item.property in by_section:
            item.extra["facts"] = by_section[item.property]


def _whole_section(draft: Draft, row: Sequence[str]) -> bool:
    if not number(row[1]):
        return True
    draft.problem(
        "Bars given for a sub-section are not read. Enter them in the schedule.",
        "하위 단면(sub-section)의 배근은 읽지 않았습니다. 일람표에 입력하십시오.",
    )
    return False


def _column(draft: Draft, row: Sequence[str]) -> _Values:
    total = number(row[6])
    corners = min(4.0, total) if flag(row[4]) else 0.0
    legs = [[number(row[k]) for k in pair] for pair in ((11, 16), (12, 17))]
    hook = row[19] if len(row) > 19 else ""
    draft.assume(
        "In *REBAR-COLUMN, the rows are taken as the bars along each face of depth H, and the two "
        "counts of legs as parallel to B and to H. The schedule overrides them.",
        "*REBAR-COLUMN의 열 수는 H 방향 한 면의 철근 수로, 띠철근 다리 수 두 값은 차례로 B, H에 "
        "평행한 것으로 보았습니다. 다르면 일람표에 입력하십시오.",
    )
    return {
        "bars": _counted((corners, row[5]), (total - corners, row[3])),
        "bars_along_h": number(row[7]) if row[2].upper() == "TIED" else 0.0,
        "cover_mm": _mm(draft, row[8]),
        "ties": _spaced(draft, row[9], row[10]),
        "ties_middle": _spaced(draft, row[14], row[15]),
        "tie_legs_b": min(filter(None, legs[0]), default=0.0),
        "tie_legs_h": min(filter(None, legs[1]), default=0.0),
        "hooks": {"0": "90", "1": "135"}.get(hook, ""),
    }


def _beam(draft: Draft, record: Sequence[Sequence[str]]) -> _Values:
    head = record[0]
    values: _Values = {"cover_mm": max(_mm(draft, head[3]), _mm(draft, head[4]))}
    stirrups = []
    for place, row in zip(("i", "middle", "j"), (record[1], record[2], record[3]), strict=True):
        for face, at in (("top", 1), ("bottom", 6)):
            layers = [(number(row[at + k]), row[at + 2 + k]) for k in (0, 1)]
            values[f"{face}_{place}"] = _counted(*layers)
        legs = number(row[11])
        stirrups.append((legs / (number(row[10]) or 1), _spaced(draft, head[2], row[10], legs)))
    return {**values, "stirrups": min(stirrups[::2])[1], "stirrups_middle": stirrups[1][1]}


def with_wall_data(draft: Draft, building: Building, level_of: Mapping[str, float]) -> Building:
    """Marks and bars, by wall id. A row that names storeys comes before one that names none."""
    file = draft.file
    marks = {pier: row[0] for row in file.rows("WALLMARK") for pier in file.ids(row[1])}
    rows: dict[str, list[tuple[list[float], dict[str, Fact]]]] = defaultdict(list)
    given: Counter[str] = Counter()
    for row in file.rows("REBAR-WALL"):
        given[key(row[0])] += 1
        with draft.dispensable(is_bars=True):
            if not flag(row[2]) and number(row[3]):
                draft.assume(
                    "Walls have the thickness of their elements, not that of *REBAR-WALL.",
                    "벽 두께는 *REBAR-WALL의 값이 아닌 요소의 두께를 사용했습니다.",
                )
            bars = _facts(draft, _wall(draft, row))
            named = [name for name in (row[1], *row[17:]) if name]
            levels = [defined({n: [z] for n, z in level_of.items()}, n, "storey")[0] for n in named]
            rows[key(row[0])].append((levels, bars))
    # A row for all storeys must not stand in for one that could not be read.
    rows = {pier: read for pier, read in rows.items() if len(read) == given[pier]}

    def changed() -> Iterator[Wall]:
        for wall in building.all(Wall):
            reach = wall.height / 2
            own = [
                f
                for at, f in rows.get(wall.pier, ())
                if any(abs(z - wall.bottom) < reach for z in at)
            ]
            every = [facts for at, facts in rows.get(wall.pier, ()) if not at]
            if own or every or wall.pier in marks:
                facts = (own or every or [{}])[-1]
                yield replace(wall, mark=marks.get(wall.pier, wall.mark), facts=facts)

    return building.with_elements(changed()) if rows or marks else building


def _wall(draft: Draft, row: Sequence[str]) -> _Values:
    """MIDAS's walls have two layers of bars."""
    return {
        "vertical": _spaced(draft, row[4], row[5], 2),
        "end_bars": _counted((number(row[8]), row[6])) if row[6] else "",
        "horizontal": _spaced(draft, row[9], row[10], 2),
        "cover_mm": _mm(draft, row[11]),
        "boundary_ties": _spaced(draft, row[13], row[14]) if number(row[15]) else "",
    }
