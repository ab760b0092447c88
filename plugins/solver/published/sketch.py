"""Builds the published models from their own units, kip and inch or foot."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from naejin.kernel.building import Building
from naejin.kernel.elements import ALL, Beam, Column, Element, Joint, Material, Point3, Storey
from naejin.kernel.loads import AnalysisSettings, JointMass, Load, LoadCase
from naejin.kernel.restraints import Diaphragm, Support
from naejin.kernel.sections import Section
from naejin.plugins.solver.analysis import Analysis
from naejin.plugins.solver.structure import Structure

KIP, INCH, FOOT = 4448.2216152605, 25.4, 304.8
IN_XZ = (True, False, True, False, True, False)


class Sketch:
    """`unit` is the unit of length in mm. Joints are shared by position and `tag`."""

    def __init__(self, unit: float, levels: Sequence[float]) -> None:
        self.unit, self.levels = unit, levels
        self.joints: dict[str, Joint] = {}
        self.elements: list[Element] = []
        self.masses: list[JointMass] = []
        self.loads: list[Load] = []

    def joint(self, point: Point3, tag: str = "") -> str:
        name = f"{tag}{point[0]:g},{point[1]:g},{point[2]:g}"
        self.joints[name] = Joint(name, *(self.unit * value for value in point))
        return name

    def material(self, e: float) -> Material:
        return Material("", "other", e * KIP / self.unit**2, 0.2, 0.0)

    def member(
        self, a: Point3, b: Point3, e: float, area: float, iy: float, iz: float = 0.0,
        tag: str = "", **more: Any,
    ) -> str:  # fmt: skip
        """Without torsional stiffness or shear deformation."""
        unit, name = self.unit, str(len(self.elements))
        section = Section(
            name="", shape="general", h=0.0, b=0.0, area=area * unit**2, iy=iy * unit**4,
            iz=iz * unit**4, j=0.0,
        )  # fmt: skip
        kind = Beam if a[2] == b[2] else Column
        self.elements.append(
            kind(
                id=name, storey=f"{b[2]:g}", joints=(self.joint(a, tag), self.joint(b, tag)),
                section=section, material=self.material(e), **more,
            )
        )  # fmt: skip
        return name

    def mass(
        self, point: Point3, x: float, y: float = 0.0, z: float = 0.0, turn: float = 0.0
    ) -> str:
        along, about = KIP / self.unit, KIP * self.unit
        mass = (x * along, y * along, z * along, 0.0, 0.0, turn * about)
        self.masses.append(JointMass(self.joint(point), mass))
        return self.masses[-1].joint

    def at(self, level: float) -> tuple[str, ...]:
        return tuple(name for name, joint in self.joints.items() if joint.z == level * self.unit)

    def analysis(self, plane: bool = False, floors: bool = True) -> Analysis:
        return Analysis(Structure(self.building(plane, floors)))

    def building(self, plane: bool = False, floors: bool = True) -> Building:
        """On fixed bases, with a rigid diaphragm at each level unless `floors` is off."""
        levels, unit = self.levels, self.unit
        return Building(
            storeys=tuple(Storey(f"{b:g}", a * unit, b * unit) for a, b in pairwise(levels)),
            joints=self.joints,
            elements={element.id: element for element in self.elements},
            supports=tuple(Support(joint) for joint in self.at(levels[0])),
            diaphragms=tuple(Diaphragm("D", f"{z:g}", self.at(z)) for z in levels[1:] if floors),
            cases=tuple(LoadCase(name, "other") for name in {load.case: 0 for load in self.loads}),
            loads=tuple(self.loads),
            masses=tuple(self.masses),
            analysis=AnalysisSettings(active=IN_XZ if plane else ALL),
        )
