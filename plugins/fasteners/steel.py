"""Rods and plates that stand out from the wall, under axial force and bending (KDS 14 31 10)."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import Field

from naejin.kernel.checks import Step
from naejin.kernel.project import Entry
from naejin.kernel.text import Text
from naejin.plugins.fasteners.modes import Forces, Mode, stated

PHI = 0.9
_CLAUSE = "KDS 14 31 10 4.4"


@dataclass(frozen=True, slots=True)
class Bending:
    """A section's properties for bending in one plane."""

    I: float
    S: float
    Z: float

    def strength(self, Fy: float) -> float:
        return PHI * Fy * min(self.Z, 1.6 * self.S)


def euler_load(E: float, I: float, KL: float) -> float:
    return math.pi**2 * E * I / KL**2


def compressive_strength(Fy: float, A: float, Pe: float) -> float:
    slenderness = Fy * A / Pe
    return PHI * (0.658**slenderness * Fy * A if slenderness <= 2.25 else 0.877 * Pe)


def amplifier(compression: float, Pe: float) -> float:
    """B2, which is infinite once the member buckles."""
    return 1 / (1 - compression / Pe) if compression < Pe else math.inf


def interaction(axial: float, bending: float) -> float:
    """Eqs. 4.4-1 and 4.4-2. The greater reaches 1 where the applicable one does, with no jump."""
    return max(axial + 8 / 9 * bending, axial / 2 + bending)


class Cantilever(Entry):
    """Fixed at the wall's end and loaded at the other."""

    name: str = Field(pattern=r"^[a-z][a-z0-9_]*$", description="Heads its columns of results")
    name_ko: str | None = Field(None, description="As the Korean report prints it")
    fy_mpa: float = Field(ge=50, le=1200, description="Yield strength")
    e_mpa: float = Field(205_000, ge=5_000, le=220_000, description="Elastic modulus")
    length_mm: float = Field(0, ge=0, le=2000, description="Its lever arm, beyond any insulation")
    spans_insulation: bool = Field(description="The insulation's depth adds to its lever arm")
    k: float = Field(2.1, ge=0.65, le=3, description="Effective length factor")

    @abstractmethod
    def section(self) -> tuple[float, Bending, Bending]:
        """The area, and the properties under vertical and under lateral force."""

    @property
    @abstractmethod
    def size(self) -> str:
        """As a drawing names the section."""

    @property
    def title(self) -> Text:
        return Text(self.name.replace("_", " ").capitalize(), self.name_ko or self.name)

    def length(self, insulation: float) -> float:
        return self.length_mm + (insulation if self.spans_insulation else 0.0)

    def deflection(self, weight: float, insulation: float) -> float:
        return weight * self.length(insulation) ** 3 / (3 * self.e_mpa * self.section()[1].I)

    def modes(self, forces: Forces, insulation: float) -> Iterator[Mode]:
        A, down, across = self.section()
        Fy, L, push = self.fy_mpa, self.length(insulation), max(-forces.axial, 0.0)
        Pev, Pet = (euler_load(self.e_mpa, plane.I, self.k * L) for plane in (down, across))
        Pr = compressive_strength(Fy, A, min(Pev, Pet)) if push else PHI * Fy * A
        B2v, B2t = amplifier(push, Pev), amplifier(push, Pet)
        Mv, Mt = abs(forces.vertical) * L, abs(forces.lateral) * L
        Mrv, Mrt = down.strength(Fy), across.strength(Fy)
        p = abs(forces.axial) / Pr
        m = B2v * Mv / Mrv + B2t * Mt / Mrt if push < min(Pev, Pet) else math.inf
        used = interaction(p, m)
        steps = (
            stated("Fy", Fy, "MPa", "Yield strength", "항복강도"),
            stated("E", self.e_mpa, "MPa", "Elastic modulus", "탄성계수"),
            stated("L", L, "mm", "Lever arm", "내민 길이"),
            stated("K", self.k, "", "Effective length factor", "유효좌굴길이계수"),
            Step("A", A, "mm²"),
            *_plane_steps("v", down, Fy, Pev, B2v, Mv),
            *(_plane_steps("t", across, Fy, Pet, B2t, Mt) if Mt else ()),
            Step("Pr", Pr, "kN", "0.9 Fcr A" if push else "0.9 Fy A"),
            Step("uP", p, "", "|Nu| / Pr"),
            Step("uM", m, "", "B2v Mv / Mrv" + (" + B2t Mt / Mrt" if Mt else "")),
            Step("u", used, "", "max(uP + 8 uM / 9, uP / 2 + uM)"),
        )
        en, ko = self.title.en, self.title.ko
        title = Text(f"{en} in bending and axial force", f"{ko}의 휨과 축력")
        yield Mode(self.name, f"{self.name}-bending", title, used, 1.0, "", _CLAUSE, steps)
        Vr = PHI * 0.6 * Fy * A
        title = Text(f"{en} in shear", f"{ko}의 전단")
        shear = (steps[0], steps[4], Step("Vr", Vr, "kN", "0.9 × 0.6 Fy A"))
        clause = "KDS 14 31 10 4.3"
        yield Mode(self.name, f"{self.name}-shear", title, forces.shear, Vr, "kN", clause, shear)


class Rod(Cantilever):
    diameter_mm: float = Field(ge=3, le=60, description="Of the solid section")

    @property
    def size(self) -> str:
        return f"Ø{self.diameter_mm:g}"

    def section(self) -> tuple[float, Bending, Bending]:
        d = self.diameter_mm
        plane = Bending(math.pi * d**4 / 64, math.pi * d**3 / 32, d**3 / 6)
        return math.pi * d**2 / 4, plane, plane


class Plate(Cantilever):
    width_mm: float = Field(ge=1, le=500, description="Horizontal size of its section")
    depth_mm: float = Field(ge=1, le=500, description="Vertical size of its section")

    @property
    def size(self) -> str:
        return f"{self.width_mm:g} × {self.depth_mm:g}"

    def section(self) -> tuple[float, Bending, Bending]:
        b, h = self.width_mm, self.depth_mm
        return b * h, _rectangle(b, h), _rectangle(h, b)

    def buckles_sideways(self, insulation: float) -> bool:
        """Whether a plate on edge is too slender to reach its plastic moment.

        The limit is that of rectangular bars in AISC 360, F11, with the effective length.
        """
        slenderness = self.k * self.length(insulation) * self.depth_mm / self.width_mm**2
        return self.depth_mm > self.width_mm and slenderness > 0.08 * self.e_mpa / self.fy_mpa


def _rectangle(b: float, h: float) -> Bending:
    return Bending(b * h**3 / 12, b * h**2 / 6, b * h**2 / 4)


def _plane_steps(
    x: str, plane: Bending, Fy: float, Pe: float, B2: float, M: float
) -> tuple[Step, ...]:
    return (
        Step(f"I{x}", plane.I, "mm⁴"),
        Step(f"S{x}", plane.S, "mm³"),
        Step(f"Z{x}", plane.Z, "mm³"),
        Step(f"Mr{x}", plane.strength(Fy), "N·mm", f"0.9 Fy min(Z{x}, 1.6 S{x})"),
        Step(f"Pe{x}", Pe, "kN", f"π² E I{x} / (K L)²"),
        Step(f"B2{x}", B2, "", f"1 / (1 - max(-Nu, 0) / Pe{x})"),
        Step(f"M{x}", M, "N·mm", f"V{x} L"),
    )
