"""Bar facts of columns and beams, from the reinforcing bars that are drawn inside them.

Files seldom tie a bar to its host or fill in its attributes, so only the geometry is trusted.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from naejin.importers.ifc.bar_shapes import BarLine, bar_lines
from naejin.importers.notation import parse_bars
from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import Beam, Column, Frame
from naejin.kernel.facts import Fact, Origin, Value
from naejin.kernel.geometry import frame_axes
from naejin.kernel.text import Text
from naejin.kernel.units import Array

_Cut = Callable[[float], list[tuple[BarLine, Array]]]  # from a share of the clear length

REACH = 500.0  # how far an idealised axis may lie from the member that was drawn
SAME_SET = 40.0  # ties this close along a member are one set
UNTIED_END = 200.0  # the first tie may stand this far from the idealised face of a support

_READ = Text(
    "Bars and ties of columns and beams were counted from the file's IfcReinforcingBar. Bars that "
    "touch count once, as a lap; the weakest section and the widest spacing govern. Laps and "
    "anchorage were not measured. The schedule overrides these values.",
    "기둥과 보의 주근·횡보강근은 파일의 IfcReinforcingBar 형상에서 읽었습니다. 서로 맞닿은 철근은 "
    "겹침이음으로 보아 한 번만 세고, 철근량이 가장 적은 단면과 가장 넓은 간격을 적용했습니다. 이음 "
    "길이와 정착은 읽지 않았습니다. 부재 일람표의 값이 우선합니다.",
)


@dataclass(frozen=True)
class _Placed:
    """A bar in a member's axes: x along it from its start, y across b and z across h."""

    bar: BarLine
    points: Array


def with_bars(building: Building, model: Any) -> Building:
    """The building, its concrete columns and beams given the facts of the bars inside them."""
    lines, unread = bar_lines(model, building.placement)
    if unread:
        words = Text(
            f"{unread} reinforcing bars have no centre line (they are meshes or have no body) and "
            "were not counted. Check the bars in the schedule.",
            f"철근 {unread}개는 중심선이 없어(메시이거나 형상 없음) 세지 않았습니다. 부재 "
            "일람표에서 배근을 확인하십시오.",
        )
        building = building.noting(Problem(words, blocks_pass=False))
    frames = [
        frame
        for frame in building.all(Frame)
        if isinstance(frame, Column | Beam) and frame.material.kind in ("concrete", "other")
    ]
    if not lines or not frames:
        return building
    low = np.array([line.points.min(axis=0) for line in lines])
    high = np.array([line.points.max(axis=0) for line in lines])
    changed = []
    for frame, axes in zip(frames, frame_axes(building, frames), strict=True):
        ends = np.array(building.ends(frame))
        reach = max(frame.section.h, frame.section.b) / 2 + REACH
        near = np.all((high > ends.min(axis=0) - reach) & (low < ends.max(axis=0) + reach), axis=1)
        placed = [
            _Placed(lines[index], (lines[index].points - ends[0]) @ axes.T)
            for index in np.flatnonzero(near)
        ]
        found = _facts(frame, placed, frame.faces[0], building.length(frame) - frame.faces[1])
        facts = {key: Fact(v, Origin.MODEL, "IfcReinforcingBar") for key, v in found.items()}
        if facts:
            changed.append(replace(frame, facts={**frame.facts, **facts}))
    return building.with_elements(changed).noting(_READ) if changed else building


def _facts(frame: Frame, bars: Sequence[_Placed], start: float, end: float) -> dict[str, Value]:
    size = np.array([frame.section.b, frame.section.h])
    across = [
        bar
        for bar in bars
        if np.ptp(bar.points[:, 0]) < SAME_SET + bar.bar.diameter
        and start <= bar.points[:, 0].mean() <= end
        and np.all(np.ptp(bar.points[:, 1:], axis=0) < size + 1)
    ]
    centre = _cage_centre(across, size)
    ties = [tie for tie in across if np.all(np.abs(tie.points[:, 1:] - centre) < size / 2 + 10)]

    def cut(share: float) -> list[tuple[BarLine, Array]]:
        return _crossing(bars, start + share * (end - start), centre, size)

    column = isinstance(frame, Column)
    facts = _column_bars(cut, size) if column else _beam_bars(cut, size)
    zone = max(size.max(), (end - start) / 6, 450.0) if column else 2 * size[1]
    facts |= _tie_facts(ties, start, end, zone, size, column)
    for key, group in (
        ("rebar_fy_mpa", [bar for bar, _ in cut(0.5)]),
        ("tie_fy_mpa", [tie.bar for tie in ties]),
    ):
        if group and all(bar.yield_strength for bar in group):
            facts[key] = min(bar.yield_strength or 0.0 for bar in group)
    return facts


def _cage_centre(across: Sequence[_Placed], size: Array) -> Array:
    """The middle of the hoops nearest the axis, which is the middle of the section as drawn."""
    hoops = [tie.points[:, 1:] for tie in across]
    middles = np.array(
        [(p.min(axis=0) + p.max(axis=0)) / 2 for p in hoops if np.all(np.ptp(p, axis=0) > size / 2)]
    ).reshape(-1, 2)
    middles = middles[np.all(np.abs(middles) < size / 2 + (50.0, REACH), axis=1)]
    if not len(middles):
        return np.zeros(2)
    nearest = middles[np.linalg.norm(middles, axis=1).argmin()]
    return np.asarray(np.median(middles[np.all(np.abs(middles - nearest) < size / 2, axis=1)], 0))


def _crossing(
    bars: Sequence[_Placed], x: float, centre: Array, size: Array
) -> list[tuple[BarLine, Array]]:
    """The bars that run along the member through one section, with their places in it."""
    found: list[tuple[BarLine, Array]] = []
    for placed in bars:
        along = placed.points[:, 0]
        for index in np.flatnonzero((along[:-1] <= x) != (along[1:] <= x)):
            a, step = placed.points[index], placed.points[index + 1] - placed.points[index]
            place = (a + step * (x - a[0]) / step[0])[1:] - centre
            lengthwise = abs(step[0]) > max(4 * np.linalg.norm(step[1:]), SAME_SET)
            if lengthwise and np.all(np.abs(place) < size / 2):
                found.append((placed.bar, place))
    kept: list[tuple[BarLine, Array]] = []
    for bar, place in sorted(found, key=lambda item: item[0].diameter):
        if all(np.linalg.norm(place - p) > 0.75 * (bar.diameter + b.diameter) for b, p in kept):
            kept.append((bar, place))
    return kept


def _written(bars: Sequence[tuple[BarLine, Array]]) -> str:
    counts = Counter(bar.name for bar, _ in sorted(bars, key=lambda item: -item[0].diameter))
    return "+".join(f"{count}-{name}" for name, count in counts.items())


def _area(bars: Sequence[tuple[BarLine, Array]]) -> float:
    return parse_bars(_written(bars)).area if bars else 0.0


def _column_bars(cut: _Cut, size: Array) -> dict[str, Value]:
    sections = [bars for share in (0.1, 0.3, 0.5, 0.7, 0.9) if len(bars := cut(share)) >= 3]
    # Starter bars alone, or a cage drawn for part of the height, say nothing of the column.
    if len(sections) < 4:
        return {}
    bars = min(sections, key=_area)
    places = np.array([place for _, place in bars])
    near = 1.5 * max(bar.diameter for bar, _ in bars)
    on_face = min(int(np.sum(y > y.max() - near)) for y in (places[:, 0], -places[:, 0]))
    cover = float(np.max(size - np.ptp(places, axis=0)) / 2)
    return {
        "bars": _written(bars),
        "bars_along_h": float(max(on_face, 2)),
        "cover_mm": round(cover, 1),
    }


def _beam_bars(cut: _Cut, size: Array) -> dict[str, Value]:
    facts: dict[str, Value] = {}
    covers = []
    for name, shares in (("i", (0.04, 0.1)), ("middle", (0.45, 0.55)), ("j", (0.9, 0.96))):
        sections = [cut(share) for share in shares]
        for side, sign in (("top", 1), ("bottom", -1)):
            layers = [[bar for bar in bars if sign * bar[1][1] > size[1] / 5] for bars in sections]
            if bars := min(layers, key=_area):
                facts[f"{side}_{name}"] = _written(bars)
                covers.append(size[1] / 2 - float(np.mean([sign * p[1] for _, p in bars])))
    return {**facts, "cover_mm": round(float(max(covers)), 1)} if covers else {}


def _tie_facts(
    ties: Sequence[_Placed], start: float, end: float, zone: float, size: Array, column: bool
) -> dict[str, Value]:
    sets: list[list[_Placed]] = []
    for tie in sorted(ties, key=_station):
        if not sets or _station(tie) - _station(sets[-1][0]) > SAME_SET:
            sets.append([])
        sets[-1].append(tie)
    sets = [group for group in sets if _legs(group, 2, size) >= 2]
    if len(sets) < 2:
        return {}
    places = np.array([_station(group[0]) for group in sets])
    edges = np.array(
        [min(start + UNTIED_END, places[0]), *places, max(end - UNTIED_END, places[-1])]
    )
    gaps, middles = np.diff(edges), (edges[:-1] + edges[1:]) / 2
    at_ends = (middles < start + zone) | (middles > end - zone)
    at_ends[[0, 1, -2, -1]] = True
    name = min((tie.bar for group in sets for tie in group), key=lambda bar: bar.diameter).name
    legs_h, legs_b = (min(_legs(group, axis, size) for group in sets) for axis in (2, 1))
    facts: dict[str, Value] = {"hooks": "135" if all(map(_hooked, ties)) else "90"}
    if column:
        facts |= {"tie_legs_h": float(legs_h), "tie_legs_b": float(max(legs_b, 2))}
    elif legs_h > 2:
        name = f"{min(legs_h, 99)}-{name}"
    key = "ties" if column else "stirrups"
    for suffix, chosen in (("", gaps[at_ends]), ("_middle", gaps[~at_ends])):
        if len(chosen) and 25 <= chosen.max() <= 2000:
            facts[key + suffix] = f"{name}@{chosen.max():.0f}"
    return facts


def _station(tie: _Placed) -> float:
    return float(tie.points[:, 0].mean())


def _legs(group: Sequence[_Placed], axis: int, size: Array) -> int:
    """The straight runs along y (1) or z (2) that span the core. Two that touch count once."""
    places = []
    for tie in group:
        for a, b in zip(tie.points[:-1], tie.points[1:], strict=True):
            run, drift = abs(b[axis] - a[axis]), abs(b[3 - axis] - a[3 - axis])
            if run > 0.3 * size[axis - 1] and drift < 0.2 * run and run > 6 * tie.bar.diameter:
                places.append(a[3 - axis])
    return int(np.sum(np.diff(np.sort(places), prepend=-np.inf) > 25.0))


def _hooked(tie: _Placed) -> bool:
    """Both tails point into the core, not along a face."""
    steps = np.diff(tie.points[:, 1:], axis=0)
    steps = steps[np.linalg.norm(steps, axis=1) > 1.0]
    tails = np.abs(steps[[0, -1]]) if len(steps) > 2 else np.array([[0.0, 1.0]])
    return bool(np.all(tails.min(axis=1) > 0.5 * tails.max(axis=1)))
