"""The rows of result tables, in N and mm and with the kernel's signs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from naejin.importers.results.headings import ANCHORS, Headed, headed
from naejin.importers.sheets import Row, read_tables
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.errors import InputError

_ANALYSIS_TYPE = re.compile(r"\s*\((?:ST|RS|ES|CB\w?)\)$|\s+(?:Max|Min)$", re.IGNORECASE)
_PART = re.compile(r"([IJ])\s*(?:\[(\d+)\])?|([123])/4")
_LEVELS = {
    "top": 1.0,
    "상단": 1.0,
    "상부": 1.0,
    "bot": 0.0,
    "bottom": 0.0,
    "하단": 0.0,
    "하부": 0.0,
}
_DIRECTION = re.compile(r"(?<![a-z])([xy])(?![a-z])")


@dataclass(frozen=True, slots=True)
class Cut:
    """Section forces at one place: a fraction of the way along, or else a distance."""

    row: Row
    forces: Sequence[float]  # N, Vy, Vz, T, My, Mz
    fraction: float | None = None
    distance: float = 0.0
    node: str = ""  # where the table names the node at that end


@dataclass
class ResultTables:
    """Each mapping is by load case, in lower case, and then by subject."""

    frames: dict[str, dict[str, list[Cut]]] = field(default_factory=dict)
    walls: dict[str, dict[tuple[str, str], list[Cut]]] = field(default_factory=dict)  # storey, pier
    reactions: dict[str, dict[str, Cut]] = field(default_factory=dict)
    drifts: dict[str, dict[tuple[str, Axis], float]] = field(default_factory=dict)

    @property
    def cases(self) -> set[str]:
        return {*self.frames, *self.walls}


def read_results(paths: Sequence[Path], units: tuple[str, str] | None = None) -> ResultTables:
    """Every sheet of every file. Sheets that hold none of the four kinds of table are passed by."""
    found = ResultTables()
    for path in paths:
        tables = [headed(table) for table in read_tables(path, ANCHORS)]
        if not sum(_add(found, table, units) for table in tables):
            cause = "there is no table of member forces, wall forces, reactions or drifts"
            raise InputError(path, None, cause, "Copy or export the table with its headings.")
    return found


def _add(found: ResultTables, table: Headed, units: tuple[str, str] | None) -> bool:
    has = table.columns.keys()
    if "case" not in has:
        return False
    if {"pier", "storey", "part", "N"} <= has:
        for case, row, forces in _rows(table, _force_keys(table), units):
            level = row[table.columns["part"]]
            if level.text.casefold() not in _LEVELS:
                raise level.error(f"'{level.text}' is not an end of a wall", "Write top or bottom.")
            key = (_text(table, row, "storey").casefold(), _text(table, row, "pier").casefold())
            cut = Cut(row, _signed(table, forces), _LEVELS[level.text.casefold()])
            found.walls.setdefault(case, {}).setdefault(key, []).append(cut)
    elif {"elem", "Ni", "Nj"} <= has:
        for case, row, ends in _rows(table, ("Ni", "Nj"), units):
            cuts = [Cut(row, (force, 0, 0, 0, 0, 0), at) for at, force in enumerate(ends)]
            found.frames.setdefault(case, {})[_text(table, row, "elem")] = cuts
    elif {"elem", "part", "N"} <= has or {"label", "storey", "station", "N"} <= has:
        for case, row, forces in _rows(table, _force_keys(table), units):
            cut = _frame_cut(table, row, _signed(table, forces), units)
            found.frames.setdefault(case, {}).setdefault(_subject(table, row), []).append(cut)
    elif "FZ" in has and ("node" in has or {"label", "storey"} <= has):
        for case, row, forces in _rows(table, ("FX", "FY", "FZ", "MX", "MY", "MZ"), units):
            found.reactions.setdefault(case, {})[_subject(table, row)] = Cut(row, forces)
    elif {"drift", "storey"} <= has:
        for case, row, _ in _rows(table, (), units):
            _add_drift(found.drifts.setdefault(case, {}), table, row)
    else:
        return False
    return True


def _text(table: Headed, row: Row, key: str) -> str:
    return row[table.columns[key]].text if key in table.columns else ""


def _subject(table: Headed, row: Row) -> str:
    """A MIDAS number, or ETABS's label and storey as its reader joins them."""
    number = _text(table, row, "elem") or _text(table, row, "node")
    return number or f"{_text(table, row, 'label')}@{_text(table, row, 'storey')}"


def _force_keys(table: Headed) -> Sequence[str]:
    across = ("V3", "M2") if "V3" in table.columns else ("Vy", "Mz")
    return "N", across[0], "Vz", "T", "My", across[1]


def _signed(table: Headed, forces: Sequence[float]) -> Sequence[float]:
    """ETABS's axis 3 is our -y."""
    n, vy, vz, t, my, mz = forces
    return (n, -vy, vz, t, my, -mz) if "V3" in table.columns else forces


def _rows(
    table: Headed, keys: Sequence[str], units: tuple[str, str] | None
) -> Iterator[tuple[str, Row, list[float]]]:
    if missing := [key for key in keys if key not in table.columns]:
        raise table.table.error(f"there is no column for {', '.join(missing)}", "Copy them all.")
    scaled = [(table.columns[key], table.scale(key, units)) for key in keys]
    for row in table.table.rows:
        case = _ANALYSIS_TYPE.sub("", _text(table, row, "case")).casefold()
        # MIDAS puts sums and notes under its tables, in rows with no number or storey of their own.
        named = next(k for k in ("elem", "node", "label", "storey") if k in table.columns)
        subject = _text(table, row, named)
        listed = subject.isdigit() if named in ("elem", "node") else bool(subject)
        if case and listed and _text(table, row, "step").casefold() != "min":
            yield case, row, [row[column].number() * scale for column, scale in scaled]


def _frame_cut(
    table: Headed, row: Row, forces: Sequence[float], units: tuple[str, str] | None
) -> Cut:
    if "station" in table.columns:
        distance = row[table.columns["station"]].number() * table.scale("station", units)
        return Cut(row, forces, distance=distance)
    cell = row[table.columns["part"]]
    part = _PART.fullmatch(cell.text.upper())
    if not part:
        raise cell.error(
            f"'{cell.text}' is not a place on a member", "Write I, 1/4, 2/4, 3/4 or J."
        )
    fraction = int(part[3]) / 4 if part[3] else float(part[1] == "J")
    return Cut(row, forces, fraction, node=part[2] or "")


def _add_drift(drifts: dict[tuple[str, Axis], float], table: Headed, row: Row) -> None:
    """MIDAS has one table for each direction, which its title or its sheet's name gives."""
    named = _text(table, row, "direction") or " ".join((table.table.sheet, *table.table.titles))
    axes = [axis for axis in AXES if axis in _DIRECTION.findall(named.casefold())]
    if len(axes) != 1:
        remedy = "Add a column Direction, or a title such as Story Drift (X)."
        raise row.error("the direction of this drift is not given", remedy)
    cell = row[table.columns["drift"]]
    inverse = re.fullmatch(r"-?1/-?([1-9]\d*(?:\.\d+)?)", cell.text)
    ratio = 1 / float(inverse[1]) if inverse else abs(cell.number())
    key = (_text(table, row, "storey").casefold(), axes[0])
    drifts[key] = max(ratio, drifts.get(key, 0.0))
