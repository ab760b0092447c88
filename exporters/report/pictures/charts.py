"""Line charts."""

import math
from collections.abc import Sequence

import numpy as np

from naejin.exporters.report.document import Figure
from naejin.exporters.report.pictures.canvas import GREY, PALETTE, RULE, WIDTH, Canvas, Point
from naejin.exporters.report.voice import Voice, in_unit, significant
from naejin.kernel.sheets import Chart, Heading, Series
from naejin.kernel.units import Array

_LEFT, _RIGHT, _TOP, _BOTTOM = 62.0, WIDTH - 30, 8.0, 158.0
_MOST_POINTS = 1600
# Curves differ in their pattern as well as in their colour.
_SOLID, _DASHED = ("", "9 1.5", "7 1.5 1.5 1.5", "14 3"), ("3.5 2.5", "1.2 2", "5 4", "2 4")


def chart_figure(voice: Voice, chart: Chart) -> Figure:
    curves = [(series, _values(series, chart)) for series in chart.series]
    every = np.concatenate([np.zeros((1, 2)), *(values for _, values in curves)])
    across, up = ticks(every[:, 0]), ticks(every[:, 1], 5)
    origin = np.array([across[0], up[0]])
    scale = np.array([_RIGHT - _LEFT, _TOP - _BOTTOM]) / ([across[-1], up[-1]] - origin)

    canvas = Canvas(_BOTTOM + 32)
    for value in across:
        x = _LEFT + (value - origin[0]) * scale[0]
        canvas.line([(x, _TOP), (x, _BOTTOM)], RULE if value else GREY, 0.3 if value else 0.7)
        canvas.text((x, _BOTTOM + 8), significant(value), 7, colour=GREY)
    for value in up:
        y = _BOTTOM + (value - origin[1]) * scale[1]
        canvas.line([(_LEFT, y), (_RIGHT, y)], RULE if value else GREY, 0.3 if value else 0.7)
        canvas.text((_LEFT - 4, y), significant(value), 7, "end", GREY)
    canvas.text(((_LEFT + _RIGHT) / 2, _BOTTOM + 22), _axis(voice, chart.x))
    canvas.text((12, (_TOP + _BOTTOM) / 2), _axis(voice, chart.y), upright=True)

    entries = list(dict.fromkeys((voice.say(s.name), s.style) for s in chart.series))
    for series, values in sorted(curves, key=lambda curve: curve[0].style != "faint"):
        points = (values - origin) * scale + (_LEFT, _BOTTOM)
        _draw(canvas, points.tolist(), entries, (voice.say(series.name), series.style))
    named = [entry for entry in entries if entry[0]]
    for (x, y), entry in zip(canvas.legend([e[0] for e in named], _LEFT), named, strict=True):
        _draw(
            canvas, [(x, y)] if entry[1] == "points" else [(x - 9, y), (x + 9, y)], entries, entry
        )
    return canvas.figure(voice.say(chart.title))


def ticks(values: Array, count: int = 7) -> list[float]:
    """Round numbers that span the values."""
    low, high = float(values.min()), float(values.max())
    if high - low < 1e-12:
        high = low + 1
    rough = (high - low) / count
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * m for m in (1, 2, 2.5, 5, 10) if power * m >= rough * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [index * step for index in range(first, last + 1)]


def _draw(
    canvas: Canvas, points: Sequence[Point], entries: Sequence[tuple[str, str]],
    entry: tuple[str, str],
) -> None:  # fmt: skip
    style = entry[1]
    rank = [other for other in entries if other[1] == style].index(entry)
    colour = PALETTE[rank % len(PALETTE)]
    if style == "points":
        lines = sum(other[1] == "line" for other in entries)
        for point in points:
            canvas.marker(point, rank, PALETTE[(rank + lines) % len(PALETTE)])
    elif points and style == "faint":
        canvas.line(points, "#aab2bf", 0.5)
    elif points and style == "dashed":
        canvas.line(points, colour, 0.9, _DASHED[rank % 4])
    elif points:
        canvas.line(points, colour, 1.4, _SOLID[rank % 4])


def _values(series: Series, chart: Chart) -> Array:
    count = min(len(series.x), len(series.y))
    values = np.column_stack([np.asarray(a, dtype=float)[:count] for a in (series.x, series.y)])
    values = values[np.isfinite(values).all(axis=1)]
    if len(values) > _MOST_POINTS and series.style != "points":
        # Each stretch keeps its extremes, so that a thinned record still shows its peaks.
        stretches = np.array_split(np.arange(len(values)), _MOST_POINTS // 4)
        picks = [s[f(values[s], axis=0)] for s in stretches for f in (np.argmin, np.argmax)]
        values = values[np.unique(np.r_[0, np.concatenate(picks), len(values) - 1])]
    return np.asarray(values * [in_unit(1.0, axis.unit)[0] for axis in (chart.x, chart.y)])


def _axis(voice: Voice, heading: Heading) -> str:
    unit = in_unit(1.0, heading.unit)[1]
    return voice.say(heading.title) + (f" ({unit})" if unit else "")
