"""Anchors in concrete, by KDS 14 20 54:2021: the anchor, its concrete and its failure modes."""

import math
from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from naejin.kernel.checks import Step
from naejin.kernel.project import Entry
from naejin.kernel.text import Text
from naejin.plugins.fasteners.anchor_strengths import shear_strengths, tension_strengths
from naejin.plugins.fasteners.modes import Forces, Mode, graded

Kind = Literal["cast-in", "bonded", "undercut", "torque-controlled", "displacement-controlled"]
PART = "anchorage"

# Section 4.6, without product tests: the least edge distance in diameters, and cac in embedments.
# It gives no edge distance for cast-in anchors, which take the smallest of the others.
_UNTESTED: dict[Kind, tuple[float, float]] = {
    "cast-in": (6, 0),
    "bonded": (6, 2),
    "undercut": (6, 2.5),
    "torque-controlled": (8, 4),
    "displacement-controlled": (10, 4),
}
_INTERACTION = Text("Anchor in tension and shear", "앵커의 인장-전단 상관관계")
_EDGE = Text("Least edge distance", "최소 연단거리")
_SPACING = Text("Least anchor spacing", "최소 앵커 간격")
_DEPTH = Text("Embedment within the member", "부재 두께에 대한 묻힘깊이")


class Anchor(Entry):
    """One anchor, or a rectangular group on a rigid plate."""

    kind: Kind = Field(description="Cast-in is a headed bolt; the last two are expansion anchors")
    diameter_mm: float = Field(ge=4, le=50, description="da")
    embedment_mm: float = Field(ge=20, le=635, description="hef")
    fy_mpa: float = Field(ge=150, le=1200, description="Yield strength")
    fu_mpa: float = Field(ge=200, le=1400, description="Tensile strength")
    stress_area_mm2: float | None = Field(None, gt=0, description="Ase; 0.7 of gross by default")
    ductile: bool = Field(False, description="The steel qualifies as ductile")
    category: int = Field(3, ge=1, le=3, description="Of a post-installed anchor, from its tests")
    pullout_kn: float | None = Field(
        None, gt=0, le=2000, description="Tested, when cracked; for expansion and undercut anchors"
    )
    pullout_fck_mpa: float = Field(21, ge=10, le=70, description="The concrete of those tests")
    head_area_mm2: float | None = Field(None, gt=0, description="Abrg of a cast-in anchor")
    bond_cracked_mpa: float | None = Field(
        None, gt=0, le=30, description="Tested τcr, earthquake included; else the outdoor default"
    )
    bond_uncracked_mpa: float | None = Field(None, gt=0, le=40, description="Tested τuncr")
    least_edge_mm: float | None = Field(None, ge=10, description="From tests; else section 4.6")
    columns: int = Field(1, ge=1, le=10, description="Anchors side by side")
    rows: int = Field(1, ge=1, le=10, description="Anchors above each other")
    spacing_mm: float = Field(0, ge=0, le=3000, description="Between the anchors of a group")
    eccentricity_mm: float = Field(0, ge=0, le=1000, description="Of the forces on a group")
    shear_reduction: float = Field(
        1, gt=0, le=1, description="The maker's own factor on concrete in shear, except in wind"
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.count > 1 and not self.spacing_mm:
            raise ValueError("a group needs spacing_mm")
        if self.count == 1 and self.eccentricity_mm:
            raise ValueError("eccentricity_mm is for a group")
        if self.fu_mpa < self.fy_mpa:
            raise ValueError("fu_mpa is less than fy_mpa")
        if (self.stress_area_mm2 or 0) > 1.001 * math.pi * self.diameter_mm**2 / 4:
            raise ValueError("stress_area_mm2 is more than the gross area")
        if self.kind == "cast-in" and not self.head_area_mm2:
            raise ValueError("a cast-in anchor needs head_area_mm2")
        if self.kind not in ("cast-in", "bonded") and not self.pullout_kn:
            raise ValueError("this kind of anchor needs pullout_kn, which only tests can give")
        if (self.bond_cracked_mpa is None) != (self.bond_uncracked_mpa is None):
            raise ValueError("give both bond stresses or neither")
        if self.kind == "bonded" and not 4 <= self.embedment_mm / self.diameter_mm <= 20:
            raise ValueError("the bond rules cover embedments of 4 to 20 diameters")
        return self

    @property
    def count(self) -> int:
        return self.columns * self.rows

    @property
    def critical_edge(self) -> float:
        """cac."""
        return _UNTESTED[self.kind][1] * self.embedment_mm

    @property
    def least_edge(self) -> float:
        return self.least_edge_mm or _UNTESTED[self.kind][0] * self.diameter_mm


class Concrete(Entry):
    """What an anchor is set in. An edge that is not given is too far to matter."""

    fck_mpa: float = Field(21, ge=5, le=120, description="The concrete's strength")
    cracked: bool = Field(True, description="It always counts as cracked in an earthquake")
    lightweight: float = Field(1, ge=0.4, le=1, description="λa")
    thickness_mm: float | None = Field(
        None, ge=20, description="Of the member; 1.5 hef for shear at an edge where not given"
    )
    edge_mm: float | None = Field(None, gt=0, description="To the edge below the anchors")
    top_edge_mm: float | None = Field(None, gt=0, description="To the edge above them")
    side_edge_mm: float | None = Field(None, gt=0, description="To the edge on one side")
    far_edge_mm: float | None = Field(None, gt=0, description="To the edge on the other side")
    pitch_mm: float | None = Field(None, gt=0, description="To the next fasteners, both ways")

    @property
    def edges(self) -> tuple[float, ...]:
        """Below, above, and to each side."""
        given = (self.edge_mm, self.top_edge_mm, self.side_edge_mm, self.far_edge_mm)
        return tuple(edge or math.inf for edge in given)


def anchor_modes(anchor: Anchor, concrete: Concrete, forces: Forces) -> Iterator[Mode]:
    """Every mode under these forces on the whole group."""
    Nua, Vua = max(forces.axial, 0.0), forces.shear
    pulled = tension_strengths(anchor, concrete, forces.cause)
    shorn = shear_strengths(anchor, concrete, forces.cause, bool(forces.lateral))
    for demand, strengths in ((Nua, pulled), (Vua, shorn)):
        for s in strengths:
            yield Mode(PART, s.key, s.title, demand, s.value, "kN", s.clause, s.steps)
    Nr, Vr = (min(s.value for s in strengths) for strengths in (pulled, shorn))
    used = combined(Nua / Nr, Vua / Vr)
    steps = (
        Step("Nua", Nua, "kN"),
        Step("Vua", Vua, "kN"),
        Step("φNn", Nr, "kN", note=min(pulled, key=lambda s: s.value).title),
        Step("φVn", Vr, "kN", note=min(shorn, key=lambda s: s.value).title),
        Step("u", used, "", "(Nua / φNn + Vua / φVn) / 1.2"),
    )
    yield Mode(PART, "anchor-interaction", _INTERACTION, used, 1.0, "", "KDS 14 20 54 4.5", steps)
    yield from _detailing(anchor, concrete)


def combined(tension: float, shear: float) -> float:
    """Eq. 4.5-1. Where either share is 0.2 or less, the other's own limit of 1 comes first."""
    return (tension + shear) / 1.2


def _detailing(anchor: Anchor, concrete: Concrete) -> Iterator[Mode]:
    clause = "KDS 14 20 54 4.6"
    if math.isfinite(edge := min(concrete.edges)):
        yield Mode(PART, "edge-distance", _EDGE, anchor.least_edge, edge, "mm", clause)
    gaps = [anchor.spacing_mm] if anchor.count > 1 else []
    if concrete.pitch_mm:
        span = (max(anchor.columns, anchor.rows) - 1) * anchor.spacing_mm
        gaps.append(max(concrete.pitch_mm - span, 0.0))
    if gaps:
        least = 6 * anchor.diameter_mm
        yield Mode(PART, "anchor-spacing", _SPACING, least, min(gaps), "mm", clause)
    if concrete.thickness_mm:
        hef, ha = anchor.embedment_mm, concrete.thickness_mm
        room = max(2 * ha / 3, ha - 100)
        step = graded("hef,max", room, "mm", _DEPTH, "U", "max(2 ha / 3, ha - 100)")
        yield Mode(PART, "embedment", _DEPTH, hef, room, "mm", clause, (step,))
