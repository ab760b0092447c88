"""One tested action of one member: its stiffness, its hinges and its checks."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace
from typing import Literal

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Step
from naejin.kernel.elements import Beam, Frame, Wall
from naejin.kernel.facts import Origin
from naejin.kernel.hinges import Hinge
from naejin.kernel.sections import rectangle
from naejin.kernel.systems import MY, MZ, VY, VZ, Actions, Demands, N
from naejin.kernel.text import Text
from naejin.plugins.systems.tested.backbones import Multilinear, cyclic_rule
from naejin.plugins.systems.tested.reading import Findings
from naejin.plugins.systems.tested.settings import ComponentTests, Cyclic
from naejin.plugins.systems.tested.sheets import BRITTLE, DUCTILE

CLAUSE = "4.5.3"
_FORCES: dict[tuple[str, str], tuple[Literal["N", "Vy", "Vz", "My", "Mz"], int]] = {
    ("axial", "axial"): ("N", N),
    ("shear", "h"): ("Vz", VZ),
    ("shear", "b"): ("Vy", VY),
    ("moment", "h"): ("My", MY),
    ("moment", "b"): ("Mz", MZ),
}
_TITLES = {
    "axial": Text("Tested axial force", "실험 부재의 축력"),
    "h": Text("Tested action along h", "실험 부재의 h방향 거동"),
    "b": Text("Tested action along b", "실험 부재의 b방향 거동"),
}


def rule_of(tests: ComponentTests, found: Findings) -> Cyclic:
    return tests.cyclic or cyclic_rule(found.fullness)


@dataclass(frozen=True)
class TestedAction:
    member: Frame | Wall
    plane: str
    tests: ComponentTests
    found: Findings

    @property
    def check(self) -> str:
        return f"tested-{self.plane}"

    @property
    def title(self) -> Text:
        return _TITLES[self.plane]

    @property
    def _sided(self) -> bool:
        """Tension and sagging mean something. Which way a column was set in its rig does not."""
        sagging = (self.tests.action, self.plane) == ("moment", "h")
        return self.plane == "axial" or (sagging and isinstance(self.member, Beam))

    @property
    def sides(self) -> list[Multilinear]:
        if self._sided:
            return list(self.found.sides)
        least = np.min([astuple(side) for side in self.found.sides], axis=0).tolist()
        return [replace(Multilinear(*least), B=max(side.B for side in self.found.sides))] * 2

    def stiffened(self, model: Building, member: Frame | Wall) -> Frame | Wall:
        """4.5.3 (3): with the first stiffness of the tests in this action."""
        K = float(np.mean([side.K for side in self.found.sides]))
        E, f = member.material.e, member.factors
        if isinstance(member, Wall):
            section, L = rectangle(member.id, member.length, member.thickness), member.height
        else:
            section, L = member.section, model.length(member)
        if self.plane == "axial":
            share = K * L / (E * section.area)
            key = "f22" if isinstance(member, Wall) else "area"
            return replace(member, factors=replace(f, **{key: share}))  # type: ignore[arg-type]
        I, A_s = section.iy, section.shear_area_z
        if self.plane == "b":
            I, A_s = section.iz, section.shear_area_y
        L -= sum(member.faces) if isinstance(member, Frame) else 0.0
        fixed = self.tests.ends == "fixed"
        sway = L**3 / ((12 if fixed else 3) * E * I)
        sway += L * 2 * (1 + member.material.poisson) / (E * A_s) if A_s else 0.0
        # The end moment is V L / 2 or V L, and the chord's rotation is the sway over L.
        share = K * sway * ((2 if fixed else 1) / L**2 if self.tests.action == "moment" else 1)
        if isinstance(member, Wall):
            own = member.factors
            return replace(member, factors=replace(own, f12=share, flexure=share / own.f22))
        if self.plane == "h":
            factors = replace(member.factors, bending_y=share, shear_z=share)
            return replace(member, factors=factors, rigid_y=member.faces)
        factors = replace(member.factors, bending_z=share, shear_y=share)
        return replace(member, factors=factors, rigid_z=member.faces)

    def steps(self, side: int) -> Iterator[Step]:
        curve, (d_unit, Q_unit) = self.sides[side], self.found.units
        tested = Origin.SITE_TEST
        yield Step("n", str(len(self.found.specimens)), origin=tested, note=self.tests.name)
        for symbol, value in (("B", curve.B), ("C", curve.C), ("E", curve.E)):
            yield Step(f"Δ{symbol}{'+−'[side]}", value, d_unit, origin=tested)
        yield Step(f"QB{'+−'[side]}", curve.Q_B, Q_unit, origin=tested)

    def hinges(self) -> Iterator[Hinge]:
        action, index = _FORCES[self.tests.action, self.plane]
        places: list[Literal["i", "j", "middle"]] = ["middle"]
        if self.tests.action == "moment":
            free = [
                isinstance(self.member, Frame) and self.member.releases[k][index] for k in (0, 1)
            ]
            places = ["middle"] if isinstance(self.member, Beam) else []
            places += [] if free[0] else ["i"]
            places += [] if free[1] else ["j"]
        positive, negative = (s.backbone(self.tests.permanent_ductility) for s in self.sides)
        for at in places if self.found.ductile() else ():
            yield Hinge(
                subject=self.member.id,
                element=self.member.id,
                at=at,
                action=action,
                positive=positive,
                negative=negative,
                cyclic=rule_of(self.tests, self.found),
                check=self.check,
                title=self.title,
                clause=CLAUSE,
                mode=DUCTILE,
                biaxial_exponent=2.0 if self.tests.action == "moment" else None,
                steps=[*self.steps(0), *self.steps(1)],
            )

    def actions(self, demands: Demands) -> Actions:
        ids, unit = [self.member.id], self.found.units[1]
        secondary = bool(demands.secondary(ids)[0])
        ductile, permanent = self.found.ductile(secondary), self.tests.permanent_ductility
        if ductile:
            forces = demands.deformation_controlled(ids)
            strengths = np.array([side.Q_B for side in self.sides])
            tabled = np.array([side.m(permanent, secondary)[demands.level] for side in self.sides])
            m = demands.allowed(tabled)
        else:
            forces, m = demands.force_controlled(ids), np.ones(2)
            bounds = np.array(self.found.lower_bounds)
            strengths = bounds if self._sided else np.full(2, bounds.min())
        own = forces[..., _FORCES[self.tests.action, self.plane][1]]
        sizes = np.maximum(np.stack([own.max(axis=2), -own.min(axis=2)]), 0.0)
        side = (sizes[1] * (m * strengths)[0] > sizes[0] * (m * strengths)[1]).astype(int)
        demand = np.choose(side, sizes)

        def explain(row: int, case: int) -> Iterator[Step]:
            k = int(side[row, case])
            yield from self.steps(k)
            if ductile:
                yield Step("m", float(m[k]), note="4.5.3 (7)")
            else:
                note = Text("The mean less one standard deviation", "평균 − 표준편차")
                yield Step("QCL", float(strengths[k]), unit, note=note)
            yield Step("QUD" if ductile else "QUF", float(demand[row, case]), unit)

        return Actions(
            check=self.check,
            title=self.title,
            clause=CLAUSE,
            unit=unit,
            subjects=ids,
            demand=demand,
            capacity=(m * strengths)[side],
            m=m[side] if ductile else None,
            dcr=demand / np.maximum(strengths[side], 1.0),
            explain=explain,
            modes=DUCTILE if ductile else BRITTLE,
        )
