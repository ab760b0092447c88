"""One concrete frame with degrading hinges, built twice: here and in OpenSeesPy.

Beams harden and columns soften after yield, and both reload towards their earlier peak. The floors
are heavier towards one corner, so that the frame twists. OpenSees needs elastic springs for its
hinges; the members here get the same flexibility, as bending and shear.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from benchmarks.frames import GRAVITY, HEIGHT, POISSON, SPAN_X, SPAN_Y, E, Grid

if TYPE_CHECKING:
    from naejin.kernel.building import Building
    from naejin.kernel.hinges import Hinge
    from naejin.kernel.units import Array

G = E / (2 + 2 * POISSON)
SPRING = 3.0  # times 6 EI / L. With stiffer springs OpenSees is slower, or fails to converge
LENGTHS = {"x": SPAN_X, "y": SPAN_Y, "z": HEIGHT}
JOINT_WEIGHT = 200e3
HALVINGS = 6


@dataclass(frozen=True)
class Kind:
    area: float
    j: float
    inertia: dict[str, float]  # by the moment that it resists
    strengths: dict[str, tuple[float, float]]  # of those that have hinges, positive and negative
    a: float
    peak: float

    def spring(self, action: str, length: float) -> float:
        return SPRING * 6 * E * self.inertia[action] / length


COLUMN = Kind(
    250e3, 4e9, {"My": 3.6e9, "Mz": 3.6e9}, {"My": (330e6, 330e6), "Mz": (300e6, 300e6)}, 0.06, 0.7
)
BEAM = Kind(240e3, 2e9, {"My": 2.5e9, "Mz": 1.1e9}, {"My": (130e6, 200e6)}, 0.06, 1.1)


@dataclass(frozen=True)
class HingedFrame:
    grid: Grid

    def weights(self) -> dict[int, tuple[float, float, float]]:
        """By joint: its weight, x and y."""
        wide, deep = self.grid.bays_x * SPAN_X, self.grid.bays_y * SPAN_Y
        return {
            number: (JOINT_WEIGHT * (0.8 + 0.25 * x / wide + 0.15 * y / deep), x, y)
            for number, x, y, z in self.grid.joints()
            if z > 0
        }

    def pattern(self) -> Array:
        """Along X, growing with height."""
        rise = np.arange(1.0, self.grid.storeys + 1)
        return np.outer(rise / rise.sum(), (1.0, 0.0, 0.0))

    def building(self) -> Building:
        from naejin.kernel.elements import Frame
        from naejin.kernel.loads import JointLoad
        from naejin.kernel.sections import Section

        sections = {}
        for axis, length in LENGTHS.items():
            kind = COLUMN if axis == "z" else BEAM
            # A spring at each end is as flexible as this much more bending and shear.
            (iy, az), (iz, ay) = (
                (i / (1 + 1 / (3 * SPRING)), 3 * kind.spring(action, length) / (G * length))
                for action, i in kind.inertia.items()
            )
            sections[axis] = Section(
                name=axis, shape="general", h=0.0, b=0.0, area=kind.area, iy=iy, iz=iz, j=kind.j,
                shear_area_y=ay, shear_area_z=az,
            )  # fmt: skip
        plain, elements = self.grid.building(), {}
        loads = [
            JointLoad("D", str(joint), (0, 0, -weight, 0, 0, 0))
            for joint, (weight, _, _) in self.weights().items()
        ]
        for number, *_, axis in self.grid.members():
            frame = plain.elements[str(number)]
            assert isinstance(frame, Frame)
            elements[frame.id] = replace(frame, section=sections[axis])
        mass = replace(plain.mass_source, elements=False)
        return replace(plain, elements=elements, loads=tuple(loads), mass_source=mass)

    def hinges(self) -> list[Hinge]:
        from naejin.kernel.hinges import Backbone, Hinge
        from naejin.kernel.text import Text

        found = []
        for number, *_, axis in self.grid.members():
            kind = COLUMN if axis == "z" else BEAM
            for action, strengths in kind.strengths.items():
                up, down = (Backbone(m, kind.a, 1.0, kind.peak, {}, kind.peak) for m in strengths)
                found += [
                    Hinge(
                        subject=str(number), element=str(number), at=at, action=action,
                        positive=up, negative=down, cyclic="degrading", check="",
                        title=Text("", ""), clause="",
                    )
                    for at in ("i", "j")
                ]  # fmt: skip
        return found


@dataclass(frozen=True)
class Settings:
    """How OpenSees solves."""

    algorithm: str
    tolerance: float  # on the norm of the displacement increment, in mm


class Peer:
    """The frame in OpenSeesPy under gravity, of `componentElement`, which is its fastest."""

    def __init__(self, frame: HingedFrame, settings: Settings) -> None:
        import openseespy.opensees as ops

        self.ops: Any = ops
        self.frame, self.settings, grid = frame, settings, frame.grid
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        joints = list(grid.joints())
        for number, *point in joints:
            ops.node(number, *point)
        for joint in grid.floor(0):
            ops.fix(joint, 1, 1, 1, 1, 1, 1)
        weights = frame.weights()
        self.masters = [len(joints) + level for level in range(1, grid.storeys + 1)]
        for level, master in enumerate(self.masters, 1):
            weight, *plan = np.array([weights[joint] for joint in grid.floor(level)]).T
            mass, centre = weight / GRAVITY, np.average(plan, axis=1, weights=weight)
            polar = mass @ ((np.transpose(plan) - centre) ** 2).sum(axis=1)
            ops.node(master, *centre, level * HEIGHT)
            ops.mass(master, mass.sum(), mass.sum(), 0.0, 0.0, 0.0, polar)
            ops.fix(master, 0, 0, 1, 1, 1, 0)
            ops.rigidDiaphragm(3, master, *grid.floor(level))
        ops.geomTransf("PDelta", 1, 1.0, 0.0, 0.0)
        ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0)
        self._materials: dict[tuple[str, str], int] = {}
        for number, _, i, j, axis in grid.members():
            self._component(number, i, j, axis)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for joint, (weight, _, _) in weights.items():
            ops.load(joint, 0.0, 0.0, -weight, 0.0, 0.0, 0.0)
        self._analysis("Static", "LoadControl", 1.0)
        self._step(lambda _: ops.analyze(1), 1.0, halvings=0)
        ops.loadConst("-time", 0.0)

    def _material(self, axis: str, action: str) -> int:
        key, kind = (axis, action), COLUMN if axis == "z" else BEAM
        if key not in self._materials:
            self._materials[key] = tag = len(self._materials) + 1
            k = kind.spring(action, LENGTHS[axis])
            if action not in kind.strengths:
                self.ops.uniaxialMaterial("Elastic", tag, k)
                return tag
            # A spring runs along the member, and turns the negative way about y when it sags.
            points = []
            for sign, m in zip((1, -1), kind.strengths[action][::-1], strict=True):
                last = kind.peak * m
                curve = (m, m / k, last, kind.a + last / k, 1.001 * last, 1.0)
                points += [sign * value for value in curve]
            self.ops.uniaxialMaterial("Hysteretic", tag, *points, 1.0, 1.0, 0.0, 0.0, 0.0)
        return self._materials[key]

    def _component(self, number: int, i: int, j: int, axis: str) -> None:
        hinges = [self._material(axis, action) for action in ("Mz", "Mz", "My", "My")]
        kind, transformation = (COLUMN, 1) if axis == "z" else (BEAM, 2)
        section = kind.area, E, G, kind.j, *kind.inertia.values()
        self.ops.element("componentElement", number, i, j, *section, transformation, *hinges)

    def _step(self, take: Callable[[float], int], size: float, halvings: int = HALVINGS) -> None:
        """`take` tries one step, and gives zero if it converged."""
        if take(size) == 0:
            return
        if not halvings:
            raise ArithmeticError("OpenSees did not converge")
        for _ in range(2):
            self._step(take, size / 2, halvings - 1)

    def _analysis(self, kind: str, *integrator: object) -> None:
        ops, settings = self.ops, self.settings
        ops.wipeAnalysis()
        ops.constraints("Auto")  # `Transformation` gives wrong answers with this system
        ops.numberer("RCM")
        ops.system("SparseSYM")
        ops.test("NormDispIncr", settings.tolerance, 30)
        ops.algorithm(settings.algorithm)
        ops.integrator(*integrator)
        ops.analysis(kind)

    def pushover(self, target: float, steps: int) -> Array:
        """The base shear after each step."""
        ops, shears = self.ops, []
        ops.timeSeries("Linear", 2)
        ops.pattern("Plain", 2, 2)
        for master, (force, _, _) in zip(self.masters, self.frame.pattern(), strict=True):
            ops.load(master, force, 0.0, 0.0, 0.0, 0.0, 0.0)
        current = 0.0

        def take(size: float) -> int:
            nonlocal current
            if size != current:
                self._analysis("Static", "DisplacementControl", self.masters[-1], 1, size)
                current = size
            return int(ops.analyze(1))

        for _ in range(steps):
            self._step(take, target / steps)
            shears.append(ops.getLoadFactor(2))
        return np.array(shears)

    def time_history(self, ground: Array, dt: float, damping: float) -> Array:
        """(storeys, 2): the peak drift ratios under the centres of mass. C = `damping` M."""
        ops = self.ops
        for axis in (0, 1):
            ops.timeSeries("Path", 3 + axis, "-dt", dt, "-values", *ground[:, axis].tolist())
            ops.pattern("UniformExcitation", 3 + axis, axis + 1, "-accel", 3 + axis)
        ops.rayleigh(damping, 0.0, 0.0, 0.0)
        self._analysis("Transient", "Newmark", 0.5, 0.25)
        moved = []
        for _ in range(len(ground) - 1):
            self._step(partial(ops.analyze, 1), dt)
            moved.append([ops.nodeDisp(master)[:2] for master in self.masters])
        return np.asarray(np.abs(np.diff(moved, axis=1, prepend=0.0)).max(axis=0) / HEIGHT)
