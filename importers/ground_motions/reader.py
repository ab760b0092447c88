"""One component of a ground motion from a text file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from naejin.kernel.errors import InputError
from naejin.kernel.files import read_text
from naejin.kernel.units import GRAVITY, Array

Unit = Literal["g", "gal", "cm/s2", "m/s2", "mm/s2"]
# The size of each, in g.
UNITS: dict[Unit, float] = {
    "g": 1.0,
    "gal": 10 / GRAVITY,
    "cm/s2": 10 / GRAVITY,
    "m/s2": 1000 / GRAVITY,
    "mm/s2": 1 / GRAVITY,
}
MAX_PEAK = 5.0  # g: above anything recorded, so the unit is wrong
STEPS = (1e-5, 0.1)  # s
_HEADER_LINES = 12

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[EeDd][-+]?\d+)?"
_NAMED_HEADER = re.compile(rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({_NUMBER})", re.IGNORECASE)
_BARE_HEADER = re.compile(rf"^\s*(\d+)[\s,]+({_NUMBER})[\s,]+NPTS[\s,]+DT", re.IGNORECASE)
_SEPARATOR = re.compile(r"[\s,;]+|(?<=[\d.])(?=-)")  # fixed-width values may touch at a minus sign
_VALUE = re.compile(_NUMBER)
_STATED_UNIT = re.compile(
    r"UNITS?\s*(?:OF|ARE|IS|[:=])\s*\(?\s*(GALS?|G|[CM]?M/S(?:EC)?(?:/S(?:EC)?|\^?2|²))(?!\w)",
    re.IGNORECASE,
)
_NOT_ACCELERATION = re.compile(r"\b(VELOCITY|DISPLACEMENT) TIME", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Record:
    name: str
    dt: float
    accelerations: Array  # in g, as in the file: no zero is put in front
    title: str = ""  # the event and station, where the file names them


def read_record(
    path: Path, dt: float | None = None, unit: Unit | None = None, column: int | None = None
) -> Record:
    """An .AT2 file says its own step and unit. Plain columns are in `unit`, or g.

    Without `dt` their first column is the time. `column` counts from 1, and is needed where there
    is more than one column of accelerations.
    """
    lines = read_text(path)[0].split("\n")
    for index, line in enumerate(lines[:_HEADER_LINES]):
        if header := _NAMED_HEADER.search(line) or _BARE_HEADER.search(line):
            step, values = _peer(path, lines, index, header, dt)
            stated = _stated_unit(path, lines[: index + 1], unit)
            return _record(
                path, step, values * UNITS[stated], lines[1].strip() if index > 1 else ""
            )
    if path.suffix.lower() == ".at2":
        remedy = "Its fourth line should be like NPTS= 4096, DT= .0100 SEC. Download it again."
        raise InputError(path, min(4, len(lines)), "the header has no NPTS and DT", remedy)
    start = next((k for k, line in enumerate(lines) if _numbers(line)), len(lines))
    step, values = _columns(path, lines, start, dt, column)
    return _record(path, step, values * UNITS[_stated_unit(path, lines[:start], unit)], "")


def _peer(
    path: Path, lines: Sequence[str], index: int, header: re.Match[str], dt: float | None
) -> tuple[float, Array]:
    count, step = int(header[1]), _float(header[2])
    if dt is not None and not np.isclose(dt, step):
        cause = f"the file's step is {step:g} s, not {dt:g} s"
        raise InputError(path, index + 1, cause, "Remove dt_s: the file gives its own.")
    rows = _rows(path, lines, index + 1)
    values = np.array([value for _, row in rows for value in row])
    # The last line may be filled up with zeros.
    if len(values) < count or values[count:].any():
        cause = f"the header promises {count} values, and the file holds {len(values)}"
        raise InputError(path, index + 1, cause, "It is cut short or edited. Download it again.")
    return step, values[:count]


def _columns(
    path: Path, lines: Sequence[str], start: int, dt: float | None, column: int | None
) -> tuple[float, Array]:
    rows = _rows(path, lines, start)
    if len(rows) < 2:
        remedy = "Give a PEER .AT2 file, or columns of time and acceleration."
        raise InputError(path, None, "the file holds no series of numbers", remedy)
    width = len(rows[0][1])
    for number, row in rows:
        if len(row) != width:
            cause = f"this line has {len(row)} value(s), and the first has {width}"
            raise InputError(path, number, cause, "Give one instant on each line.")
    table = np.array([row for _, row in rows])
    timed = width > 1 and (dt is None or bool(np.all(np.diff(table[:, 0]) > 0)))
    if timed:
        step = _even_step(path, table[:, 0], [number for number, _ in rows])
        if dt is not None and not np.isclose(dt, step, rtol=1e-3):
            cause = f"the times are {step:g} s apart, not {dt:g} s"
            raise InputError(path, rows[1][0], cause, "Remove dt_s: the file gives its own.")
    elif dt is None:
        raise InputError(path, rows[0][0], "the file has no column of times", "Give dt_s.")
    else:
        step = dt
    first = 1 + timed
    if (column is None and width > first) or not first <= (column or first) <= width:
        cause = f"columns {first} to {width} hold accelerations"
        raise InputError(path, rows[0][0], cause, "Name one of them with `columns`.")
    return step, table[:, (column or first) - 1]


def _even_step(path: Path, times: Array, numbers: Sequence[int]) -> float:
    steps = np.diff(times)
    usual = float(np.median(steps))
    # Times are printed rounded, so their differences wobble.
    uneven = np.flatnonzero((np.abs(steps - usual) > 0.25 * abs(usual)) | (steps <= 0))
    if len(uneven):
        remedy = "Resample the record at a constant step, or give dt_s if this is no time."
        cause = "the times in the first column are not evenly spaced"
        raise InputError(path, numbers[uneven[0] + 1], cause, remedy)
    return round(float(steps.mean()), 12)


def _rows(path: Path, lines: Sequence[str], start: int) -> list[tuple[int, list[float]]]:
    rows = []
    for number, line in enumerate(lines[start:], start + 1):
        row = _numbers(line)
        if row is None:
            cause = f"'{line.strip()[:40]}' is not a row of numbers"
            raise InputError(path, number, cause, "Correct it, or begin a comment with #.")
        if row:
            rows.append((number, row))
    return rows


def _numbers(line: str) -> list[float] | None:
    words = [word for word in _SEPARATOR.split(line.partition("#")[0]) if word]
    return [_float(word) for word in words] if all(map(_VALUE.fullmatch, words)) else None


def _float(word: str) -> float:
    return float(word.lower().replace("d", "e"))


def _stated_unit(path: Path, header: Sequence[str], given: Unit | None) -> Unit:
    for number, line in enumerate(header, 1):
        if other := _NOT_ACCELERATION.search(line):
            cause = f"the file holds {other[1].lower()}, not acceleration"
            raise InputError(path, number, cause, "Name the .AT2 file of this record.")
        if stated := _STATED_UNIT.search(line):
            word = stated[1].lower()
            name = "gal" if word.startswith("gal") else re.sub("/.*", "/s2", word)
            unit = next(known for known in UNITS if known == name)
            if given and UNITS[given] != UNITS[unit]:
                cause = f"the file is in {unit}, not in {given}"
                raise InputError(path, number, cause, "Remove unit: the file gives its own.")
            return unit
    return given or "g"


def _record(path: Path, dt: float, accelerations: Array, title: str) -> Record:
    if not STEPS[0] <= dt <= STEPS[1]:
        cause = f"a step of {dt:g} s is not that of a ground motion"
        raise InputError(path, None, cause, f"Give it in seconds, {STEPS[1]:g} at most.")
    if len(accelerations) < 2 or not accelerations.any():
        raise InputError(path, None, "the record holds no motion", "Name another file or column.")
    if not (peak := float(np.abs(accelerations).max())) <= MAX_PEAK:
        remedy = f"Give its unit, one of: {', '.join(UNITS)}."
        raise InputError(path, None, f"a peak of {peak:.4g} g is no ground motion", remedy)
    return Record(path.stem, dt, accelerations, title)
