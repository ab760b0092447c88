"""Loads, mass and the analysis settings that a model brings with it. Gravity acts along -Z."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from naejin.kernel.elements import ALL, ZERO3, Mask, Point3, Six

CaseKind = Literal["dead", "live", "roof_live", "snow", "wind", "seismic", "other"]


@dataclass(frozen=True, slots=True)
class LoadCase:
    name: str
    kind: CaseKind
    self_weight: Point3 = ZERO3  # (0, 0, -1) applies it once


@dataclass(frozen=True, slots=True)
class JointLoad:
    case: str
    joint: str
    force: Six  # global


@dataclass(frozen=True, slots=True)
class PointLoad:
    case: str
    element: str
    at: float  # a fraction of the way from the frame's first joint to its last
    force: Six
    local: bool = False


@dataclass(frozen=True, slots=True)
class LineLoad:
    """Force per length on a frame, varying linearly between two fractions of its length."""

    case: str
    element: str
    start_force: Point3
    end_force: Point3
    start: float = 0.0
    end: float = 1.0
    local: bool = False
    projected: bool = False  # per length seen along the load


@dataclass(frozen=True, slots=True)
class AreaLoad:
    """Global force per area on a slab or wall, or, with `outline`, on any flat ring of joints."""

    case: str
    pressure: Point3
    element: str = ""
    outline: tuple[str, ...] = ()
    one_way_deg: float | None = None  # for an outline: the direction in which it spans, from +X
    projected: bool = False


Load: TypeAlias = JointLoad | PointLoad | LineLoad | AreaLoad


@dataclass(frozen=True, slots=True)
class JointMass:
    joint: str
    mass: Six  # N·s²/mm along x, y, z, then N·mm·s² about each


@dataclass(frozen=True, slots=True)
class MassSource:
    """Mass is the elements' own, plus the downward loads of `cases`, plus the joint masses.

    A case brings its self-weight with it, so naming it beside `elements` counts that twice.
    """

    elements: bool = False
    cases: Mapping[str, float] = field(default_factory=dict, hash=False)
    vertical: bool = False
    lump_at_storeys: bool = False


@dataclass(frozen=True, slots=True)
class Combination:
    name: str
    terms: tuple[tuple[str, float], ...]  # load cases, spectrum cases or other combinations
    rule: Literal["add", "envelope", "absolute", "srss"] = "add"


@dataclass(frozen=True, slots=True)
class SpectrumCase:
    name: str
    angle_deg: float
    periods: tuple[float, ...]
    accelerations: tuple[float, ...]  # in g, with every scale factor applied
    damping: float = 0.05
    rule: Literal["cqc", "srss"] = "cqc"
    eccentricity: float = 0.0  # accidental, as a fraction of the plan


@dataclass(frozen=True, slots=True)
class AnalysisSettings:
    active: Mask = ALL  # the global freedoms of a plane model
    modes: int | None = None
    p_delta: Mapping[str, float] = field(default_factory=dict, hash=False)  # case: factor
