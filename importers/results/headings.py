"""What a result table's columns are, and in which units."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from naejin.importers.etabs.source import FORCES, LENGTHS
from naejin.importers.sheets.cells import Table, plain

# Shared by the two programs, in English and Korean. MIDAS's axes are ours.
NAMES: Mapping[str, tuple[str, ...]] = {
    "case": (
        "load",
        "load case",
        "output case",
        "load case/combo",
        "하중",
        "하중조건",
        "하중케이스",
    ),
    "storey": ("story", "storey", "층"),
    "elem": ("elem", "element no", "요소", "요소번호"),
    "label": ("column", "beam", "brace", "label", "joint label", "point"),
    "node": ("node", "절점", "절점번호"),
    "pier": ("pier", "wall", "wall id", "벽체", "벽체번호", "벽 id"),
    "part": ("part", "location", "위치", "부위", "부분"),
    "station": ("station", "loc"),
    "step": ("step type",),
    "direction": ("direction", "방향"),
    "drift": ("drift", "story drift ratio", "drift ratio", "층간변위비", "층간변형각"),
    "N": ("axial", "p", "축력"),
    "Vy": ("shear-y", "전단력-y", "전단-y"),
    "Vz": ("shear-z", "전단력-z", "전단-z", "v2"),
    "T": ("torsion", "t", "비틀림"),
    "My": ("moment-y", "모멘트-y", "휨모멘트-y", "m3"),
    "Mz": ("moment-z", "모멘트-z", "휨모멘트-z"),
    "V3": ("v3",),
    "M2": ("m2",),
    "Ni": ("force-i", "축력-i"),
    "Nj": ("force-j", "축력-j"),
    **{key: (key,) for key in ("FX", "FY", "FZ", "MX", "MY", "MZ")},
}
# The columns that carry no unit, by which the header is found.
ANCHORS = {key: NAMES[key] for key in ("case", "storey", "elem", "node", "pier")}
_MOMENTS = frozenset({"T", "My", "Mz", "M2", "MX", "MY", "MZ"})
_KEYS = {plain(name): key for key, names in NAMES.items() for name in names}
_HEADING = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|\n(.*))?", re.DOTALL)
_UNIT = re.compile(r"([A-Z]+?)(?:[·*. -]?(MM|CM|M|IN|FT))?")
_FORCES = {**FORCES, "KIPS": FORCES["KIP"], "LBF": FORCES["LB"], "TF": FORCES["TONF"]}


@dataclass(frozen=True)
class Headed:
    table: Table
    columns: Mapping[str, str]  # our key: the table's
    units: Mapping[str, str]  # as written

    def scale(self, key: str, default: tuple[str, str] | None) -> float:
        """To N, N·mm or mm. `default` is the force and length of headings that give none."""
        unit = unicodedata.normalize("NFKC", self.units[key]).strip("()[] ").upper()
        if not unit and default:
            force, length = (name.upper() for name in default)
            unit = length if key == "station" else f"{force} {length}" if key in _MOMENTS else force
        if key == "station" and unit in LENGTHS:
            return LENGTHS[unit]
        found = _UNIT.fullmatch(unit.replace("⋅", "·").replace("ㆍ", "·"))
        if found and found[1] in _FORCES and bool(found[2]) == (key in _MOMENTS):
            return _FORCES[found[1]] * LENGTHS.get(found[2], 1.0)
        cause = f"'{self.units[key]}' is not a unit of this column" if unit else "no unit is given"
        remedy = 'Copy the table with its units, or set units = ["kN", "m"] under [results].'
        raise self.table.error(cause, remedy, self.columns[key])


def headed(table: Table) -> Headed:
    columns: dict[str, str] = {}
    units: dict[str, str] = {}
    for column, heading in table.headings.items():
        found = _HEADING.fullmatch(heading.strip())
        assert found
        # A heading of two lines is a name over its unit, or a group's title over a name.
        lower = _KEYS.get(plain(found[3] or ""))
        key = _KEYS.get(plain(found[1])) or (lower if lower == "drift" else None)
        if key and key not in columns:
            columns[key], units[key] = column, found[2] or found[3] or ""
    if "pier" in columns and "station" in columns:  # ETABS 9 heads both places Loc
        columns.setdefault("part", columns.pop("station"))
    return Headed(table, columns, units)
