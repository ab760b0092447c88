"""Just enough of MIDAS Gen's text layout, in kN and m, to write the demo buildings."""

from collections import defaultdict
from dataclasses import dataclass, field

Point = tuple[float, float, float]

_RULE = ";" + "-" * 75
_LEGENDS = {
    "UNIT": ("Unit System", "FORCE, LENGTH, HEAT, TEMPER"),
    "STRUCTYPE": (
        "Structure Type",
        "iSTYP, iMASS, iSMAS, bMASSOFFSET, bSELFWEIGHT, GRAV, TEMPER, bALIGNBEAM, bALIGNSLAB, bROT",
    ),
    "NODE": ("Nodes", "iNO, X, Y, Z"),
    "ELEMENT": ("Elements", "iEL, TYPE, iMAT, iPRO, iN1, iN2, ANGLE, iSUB | iN1..iN4, iSUB, iWID"),
    "MATERIAL": ("Material", "iMAT, TYPE, MNAME, SPHEAT, HEATCO, PLAST, TUNIT, bMASS, DAMP, DATA"),
    "SECTION": ("Section", "iSEC, TYPE, SNAME, [OFFSET], bSD, bWE, SHAPE, 2, D1, ..., D10"),
    "THICKNESS": ("Thickness", "iTHK, TYPE, NAME, bSAME, THIK-IN, THIK-OUT, bOFFSET, TYPE, VALUE"),
    "STLDCASE": ("Static Load Cases", "LCNAME, LCTYPE, DESC"),
    "STORY": (
        "Story",
        "NAME=NAME, LEVEL, bFLDIAP, WINDWX, WINDWY, WINDCX, WINDCY, ECCX, ECCY, ...",
    ),
    "CONSTRAINT": ("Supports", "NODE_LIST, CONST(Dx,Dy,Dz,Rx,Ry,Rz), GROUP"),
    "WALLMARK": ("Wall Mark", "MARKNAME, WID_LIST"),
    "USE-STLD, DL": ("", ""),
    "SELFWEIGHT": ("Self Weight", "X, Y, Z, GROUP"),
    "BEAMLOAD": ("Element Beam Loads", "ELEM_LIST, CMD, TYPE, DIR, bPROJ, [ECCEN], [VALUE], GROUP"),
    "FLOADTYPE": ("Define Floor Load Type", "NAME, DESC / LCNAME1, FLOAD1, bSBU1, ..."),
    "FLOORLOAD": (
        "Floor Loads",
        "LTNAME, iDIST, ANGLE, iSBEAM, SBANG, SBUW, DIR, bPROJ, ..., NODES",
    ),
    "LOADTOMASS": ("Load to Mass", "DIR, bNODAL, bBEAM, bFLOOR, bPRES, GRAV / LCNAME1, FACTOR1"),
    "EIGEN-CTRL": ("Eigenvalue Analysis Control", "TYPE, iFREQ, iITER, iDIM, TOL, bMINMAX, ..."),
    "LOADCOMB": ("Combinations", "NAME=NAME, KIND, ACTIVE, bES, iTYPE, DESC / ANAL, LCNAME, FACT"),
}


def _fields(*values: object) -> str:
    return ", ".join(f"{value:g}" if isinstance(value, float) else str(value) for value in values)


@dataclass
class Model:
    title: str
    nodes: dict[Point, int] = field(default_factory=dict)
    blocks: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    _properties: dict[tuple[str, str], int] = field(default_factory=dict)

    def add(self, block: str, *values: object) -> None:
        self.blocks[block].append("   " + _fields(*values))

    def node(self, point: Point) -> int:
        x, y, z = (round(value, 6) + 0.0 for value in point)
        return self.nodes.setdefault((x, y, z), len(self.nodes) + 1)

    def _property(self, block: str, name: str, *values: object) -> int:
        if (block, name) not in self._properties:
            self._properties[block, name] = number = len(self.blocks[block]) + 1
            self.add(block, f"{number:>2}", *values)
        return self._properties[block, name]

    def concrete(self, grade: str) -> int:
        data = ("CONC ", f"{grade:<18}", 0, 0, "", "C", "NO", 0.05, 1, "KS01(RC)", "", grade)
        return self._property("MATERIAL", grade, *data, "NO", 2.4854e7)

    def user_material(self, name: str, e: float, poisson: float, weight: float) -> int:
        data = ("USER ", name, 0, 0, "", "C", "NO", 0.05, 2, e, poisson, 1e-5, weight, 0)
        return self._property("MATERIAL", name, *data)

    def rectangle(self, name: str, b: float, h: float) -> int:
        data = ("DBUSER    ", f"{name:<18}", "CC", *[0] * 6, "YES", "NO", "SB ", 2, h, b, *[0] * 8)
        return self._property("SECTION", name, *data)

    def thickness(self, t: float) -> int:
        name = f"T{t * 1e3:.0f}"
        return self._property("THICKNESS", name, "VALUE", name, "YES", t, 0, "NO", 0, 0)

    def _element(self, kind: str, *values: object) -> int:
        number = len(self.blocks["ELEMENT"]) + 1
        self.add("ELEMENT", f"{number:>3}", f"{kind:<6}", *(f"{v:>5}" for v in values))
        return number

    def beam(self, material: int, section: int, a: Point, b: Point, beta: int = 0) -> int:
        return self._element("BEAM", material, section, self.node(a), self.node(b), beta, 0)

    def wall(self, material: int, t: float, a: Point, b: Point, top: float, wall_id: int) -> int:
        corners = map(self.node, (a, b, (*b[:2], top), (*a[:2], top)))
        return self._element("WALL", material, self.thickness(t), *corners, 1, wall_id, 0, 0)

    def levels(self, levels: dict[str, float], x: float, y: float) -> None:
        for name, z in levels.items():
            plan = (x, y, x / 2, y / 2, x / 20, y / 20, 0, 0, 1, 1, x * 0.15, y * 0.15, 0)
            self.add("STORY", f"NAME={name}", z, "YES" if z else "NO ", *plan)

    def floor_type(self, name: str, dead: float, live: float) -> None:
        self.add("FLOADTYPE", name, "")
        self.add("FLOADTYPE", "DL", -dead, "NO", "LL", -live, "NO")

    def floor(self, name: str, xs: tuple[float, float], ys: tuple[float, float], z: float) -> None:
        corners = (self.node((xs[i], ys[j], z)) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
        self.add("FLOORLOAD", name, 2, 0, 0, 0, 0, "GZ", "NO", "", "NO", "NO", "", *corners)

    def dead_line_load(self, element: int, load: float) -> None:
        kind = ("BEAM   ", "UNILOAD", "GZ", "NO ", "NO", "LY", "", "", "")
        self.add(
            "BEAMLOAD", element, *kind, 0, -load, 1, -load, 0, 0, 0, 0, "", "NO", 0, 0, "NO", ""
        )

    def encoded(self) -> bytes:
        """As Gen saves it on Korean Windows, with the base fixed and dead load as the mass."""
        base = [number for (_, _, z), number in self.nodes.items() if z == 0]
        blocks = {
            **self.blocks,
            "UNIT": ["   KN   , M, KJ, C"],
            "STRUCTYPE": ["     0, 1, 1, NO, NO, 9.806, 0, NO, NO, NO"],
            "NODE": [_fields(f"{number:>6}", *point) for point, number in self.nodes.items()],
            "STLDCASE": ["   DL   , D , 고정하중", "   LL   , L , 활하중"],
            "CONSTRAINT": [
                f"   {' '.join(map(str, base[k : k + 16]))}, 111111, "
                for k in range(0, len(base), 16)
            ],
            "SELFWEIGHT": ["0, 0, -1, "],
            "LOADTOMASS": ["   XY, YES, YES, YES, YES, 9.806", "   DL, 1"],
            "EIGEN-CTRL": ["   LANCZOS, 12, 20, 1, 1e-10, NO, 0, 1600, NO"],
            "LOADCOMB": [
                "   NAME=gLCB1, GEN, ACTIVE, 0, 0, 1.2D + 1.6L, 0, 0, 0, 1",
                "        ST, DL, 1.2, ST, LL, 1.6",
            ],
        }
        lines = [_RULE, ";  midas Gen Text(MGT) File.", f";  {self.title}", _RULE]
        lines += ["", "*VERSION", "   9.5.5"]
        for name, (title, legend) in _LEGENDS.items():
            if not title:
                lines += ["", f"*{name}"]
            elif blocks.get(name):
                lines += ["", f"*{name}    ; {title}", f"; {legend}", *blocks[name]]
        return "\r\n".join([*lines, "", "*ENDDATA", ""]).encode("cp949")
