"""The rows of result tables, in N and mm and with the kernel's signs."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from naejin.importers.results.headings import ANCHORS, Headed, headed
from naejin.importers.sheets import Row, read_tables
from naejin.importers.sheets.cells import Raw
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.errors import InputError

# RX(ES) is the accidental torsion of RX(RS), and RX(CB) a combination: neither is the same case.
_ANALYSIS_TYPE = re.compile(r"\s*\((?:ST|RS)\)$|\s+Max$", re.IGNORECASE)
_ONCE = "Keep one run's rows, and give each step of a case with several steps a case of its own."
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


def case_key(name: str) -> str:
    return _ANALYSIS_TYPE.sub("", name).casefold()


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
            _append(found.walls.setdefault(case, {}).setdefault(key, []), cut)
    elif {"elem", "Ni", "Nj"} <= has:
        for case, row, ends in _rows(table, ("Ni", "Nj"), units):
            cuts = found.frames.setdefault(case, {}).setdefault(_text(table, row, "elem"), [])
            for at, force in enumerate(ends):
                _append(cuts, Cut(row, (force, 0, 0, 0, 0, 0), at))
    elif {"elem", "part", "N"} <= has or {"label", "storey", "station", "N"} <= has:
        for case, row, forces in _rows(table, _force_keys(table), units):
            cut = _frame_cut(table, row, _signed(table, forces), units)
            _append(found.frames.setdefault(case, {}).setdefault(_subject(table, row), []), cut)
    elif "FZ" in has and ("node" in has or {"label", "storey"} <= has):
        for case, row, forces in _rows(table, ("FX", "FY", "FZ", "MX", "MY", "MZ"), units):
            cut = Cut(row, forces)
            first = found.reactions.setdefault(case, {}).setdefault(_subject(table, row), cut)
            if not _same(first, cut):
                raise _repeated(first, cut)
    elif {"drift", "storey"} <= has:
        for case, row, _ in _rows(table, (), units):
            _add_drift(found.drifts.setdefault(case, {}), table, row)
    else:
        return False
    return True


def _append(cuts: list[Cut], cut: Cut) -> None:
    """A place has one row. At a point load or a node of its mesh, ETABS gives two in turn."""
    twins = [c for c in cuts if (c.fraction, c.distance) == (cut.fraction, cut.distance)]
    if any(_same(twin, cut) for twin in twins):
        return
    if twins and not (cut.fraction is None and len(twins) == 1 and twins[0] is cuts[-1]):
        raise _repeated(twins[0], cut)
    cuts.append(cut)


def _same(a: Cut, b: Cut) -> bool:
    pairs = zip(a.forces, b.forces, strict=True)
    return all(math.isclose(x, y, rel_tol=1e-3, abs_tol=1.0) for x, y in pairs)


def _repeated(first: Cut, second: Cut) -> InputError:
    earlier = f"{Path(first.row.table.file).name}, {first.row.place}"
    return second.row.error(f"other forces were given for this place and case ({earlier})", _ONCE)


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
    for row in _filled_down(table):
        case = case_key(_text(table, row, "case"))
        # MIDAS puts sums and notes under its tables, in rows with no number or storey of their own.
        named = next(k for k in ("elem", "node", "label", "storey") if k in table.columns)
        subject = _text(table, row, named)
        listed = subject.isdigit() if named in ("elem", "node") else bool(subject)
        if case and listed and _text(table, row, "step").casefold() != "min":
            yield case, row, [row[column].number() * scale for column, scale in scaled]


def _filled_down(table: Headed) -> Iterator[Row]:
    """A member's further places may leave its name and case to the row above."""
    names = [table.columns[key] for key in (*ANCHORS, "label", "step") if key in table.columns]
    above: dict[str, Raw] = {}
    for row in table.table.rows:
        if any(name in row for name in names):
            above = {name: row.raw[name] for name in names if name in row}
        elif _text(table, row, "part") or _text(table, row, "station"):
            row = Row(row.table, row.number, above | row.raw)
        yield row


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
    scale = 0.01 if "%" in table.units["drift"] else 1.0
    ratio = 1 / float(inverse[1]) if inverse else abs(cell.number()) * scale
    key = (_text(table, row, "storey").casefold(), axes[0])
    drifts[key] = max(ratio, drifts.get(key, 0.0))
