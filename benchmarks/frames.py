"""Regular concrete frames of any size, as a `Building` and as MIDAS text. Units are N and mm."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from naejin.kernel.building import Building

E, POISSON, GRAVITY = 25000.0, 0.2, 9806.65
SPAN_X, SPAN_Y, HEIGHT = 6000.0, 7000.0, 3500.0
COLUMN, BEAM = (800.0, 700.0), (700.0, 400.0)  # depth and width
LINE_LOADS = {
    "D": 30.0,
    "L": 8.0,
}  # on every beam; D is also the mass, and has the self-weight in it
PUSHES = {"WX": (1000.0, 0.0), "WY": (0.0, 1000.0)}  # on every joint above the base


@dataclass(frozen=True)
class Grid:
    """Joints and members are numbered from 1. Bases are fixed and floors rigid."""

    storeys: int
    bays_x: int
    bays_y: int

    def __str__(self) -> str:
        return f"{self.storeys} storeys of {self.bays_x} x {self.bays_y} bays"

    def floor(self, level: int) -> range:
        size = (self.bays_x + 1) * (self.bays_y + 1)
        return range(level * size + 1, (level + 1) * size + 1)

    def joints(self) -> Iterator[tuple[int, float, float, float]]:
        places = product(range(self.storeys + 1), range(self.bays_y + 1), range(self.bays_x + 1))
        for number, (k, j, i) in enumerate(places, 1):
            yield number, i * SPAN_X, j * SPAN_Y, k * HEIGHT

    def members(self) -> Iterator[tuple[int, int, int, int, str]]:
        """Number, storey, the two joints, and the axis along which it runs."""
        row, size, number = self.bays_x + 1, len(self.floor(0)), 0
        for level in range(1, self.storeys + 1):
            for place, joint in enumerate(self.floor(level)):
                for axis, step, exists in (
                    ("z", size, 1),
                    ("x", 1, place % row),
                    ("y", row, place // row),
                ):
                    if exists:
                        number += 1
                        yield number, level, joint - step, joint, axis

    def building(self) -> Building:
        from naejin.kernel.building import Building
        from naejin.kernel.elements import Beam, Column, Element, Joint, Material, Storey
        from naejin.kernel.loads import JointLoad, LineLoad, Load, LoadCase, MassSource
        from naejin.kernel.restraints import Diaphragm, Support
        from naejin.kernel.sections import rectangle

        concrete = Material("C24", "concrete", E, POISSON, 24e-6)
        sections = {Column: rectangle("C1", *COLUMN), Beam: rectangle("G1", *BEAM)}
        levels = range(1, self.storeys + 1)
        elements: dict[str, Element] = {}
        loads: list[Load] = []
        for number, level, i, j, axis in self.members():
            kind, name = Column if axis == "z" else Beam, str(number)
            elements[name] = kind(
                id=name, storey=f"{level}F", mark=sections[kind].name, joints=(str(i), str(j)),
                section=sections[kind], material=concrete,
            )  # fmt: skip
            if kind is Beam:
                loads += [LineLoad(c, name, (0, 0, -w), (0, 0, -w)) for c, w in LINE_LOADS.items()]
        for (case, push), level in product(PUSHES.items(), levels):
            loads += [
                JointLoad(case, str(joint), (*push, 0, 0, 0, 0)) for joint in self.floor(level)
            ]
        return Building(
            name=str(self),
            storeys=tuple(Storey(f"{k}F", (k - 1) * HEIGHT, k * HEIGHT) for k in levels),
            joints={str(number): Joint(str(number), *point) for number, *point in self.joints()},
            elements=elements,
            supports=tuple(Support(str(joint)) for joint in self.floor(0)),
            diaphragms=tuple(
                Diaphragm(f"{k}F", f"{k}F", tuple(map(str, self.floor(k)))) for k in levels
            ),
            cases=(
                LoadCase("D", "dead"), LoadCase("L", "live"),
                *(LoadCase(case, "wind") for case in PUSHES),
            ),
            loads=tuple(loads),
            mass_source=MassSource(cases={"D": 1.0}),
        )  # fmt: skip

    def midas_text(self) -> str:
        """With a row for each loaded member and joint, as MIDAS exports them."""
        members, base = list(self.members()), self.floor(0)
        lines = ["*VERSION", "9.5.5", "*UNIT", "N, MM, KJ, C"]
        lines += ["*STRUCTYPE", f"0, 1, 1, NO, NO, {GRAVITY}, 0, NO, NO, NO", "*NODE"]
        lines += [", ".join(map(str, joint)) for joint in self.joints()]
        lines.append("*ELEMENT")
        lines += [
            f"{n}, BEAM, 1, {1 + (axis != 'z')}, {i}, {j}, 0, 0" for n, _, i, j, axis in members
        ]
        lines += [
            "*MATERIAL",
            f"1, CONC, C24, 0, 0, , C, NO, 0.05, 2, {E}, {POISSON}, 1e-5, 24e-6, 0",
        ]
        lines.append("*SECTION")
        for number, name, (h, b) in ((1, "C1", COLUMN), (2, "G1", BEAM)):
            offsets = "CC, 0, 0, 0, 0, 0, 0"
            lines.append(
                f"{number}, DBUSER, {name}, {offsets}, YES, NO, SB, 2, {h}, {b}" + ", 0" * 8
            )
        lines += ["*STLDCASE", "D, D, ", "L, L, ", *(f"{case}, W, " for case in PUSHES), "*STORY"]
        for k in range(self.storeys + 1):
            rigid = "YES" if k else "NO"
            lines.append(f"NAME={k + 1}F, {k * HEIGHT}, {rigid}" + ", 0" * 8 + ", 1, 1, 0, 0, 0")
        lines += ["*CONSTRAINT", f"{base[0]}to{base[-1]}, 111111, "]
        for case, w in LINE_LOADS.items():
            load = f"BEAM, UNILOAD, GZ, NO, NO, aDir[1], , , , 0, {-w}, 1, {-w}, 0, 0, 0, 0, "
            lines += [f"*USE-STLD, {case}", "*BEAMLOAD"]
            lines += [f"{number}, {load}" for number, *_, axis in members if axis != "z"]
        for case, (x, y) in PUSHES.items():
            above = range(base.stop, self.floor(self.storeys).stop)
            lines += [f"*USE-STLD, {case}", "*CONLOAD"]
            lines += [f"{joint}, {x}, {y}, 0, 0, 0, 0, " for joint in above]
        lines += ["*LOADTOMASS", f"XY, YES, YES, YES, YES, {GRAVITY}", "D, 1", "*ENDDATA", ""]
        return "\n".join(lines)
