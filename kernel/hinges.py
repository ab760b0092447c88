"""How a system describes yielding to the nonlinear methods."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from naejin.kernel.checks import Level, Step
from naejin.kernel.systems import Demands
from naejin.kernel.text import Text

# The limit at the demands' level under the forces that the analysis found, and its working.
Reread = Callable[[Demands], tuple[float, Sequence[Step]]]


@dataclass(frozen=True, slots=True)
class Backbone:
    """One side of a force-deformation curve. Deformations are plastic, in rad or mm."""

    strength: float  # expected, at yield; zero where this side carries nothing
    a: float  # where strength drops
    b: float  # where it is lost
    c: float  # the residual strength between them, as a fraction
    limits: Mapping[Level, float]  # before the objective's divisor
    peak: float = 1.0  # strength at `a`, as a fraction of the yield strength
    cracking: float | None = None  # the fraction at which a trilinear curve first softens
    cracked_slip: float = 0.0  # the plastic deformation from there to yield
    elastic: float = 0.0  # taken off limits that are tabled as totals; a divisor acts on the total
    reread: Reread | None = field(default=None, compare=False, repr=False)  # the lesser limit holds


@dataclass(frozen=True, slots=True)
class Fibres:
    """A wall section as strips along its length. Curves are (strain, stress), tension positive."""

    positions: tuple[float, ...]  # along local z, from the centre
    areas: tuple[float, ...]
    materials: tuple[int, ...]  # indices into the lists below
    curves: tuple[tuple[tuple[float, float], ...], ...]
    strain_limits: tuple[tuple[float, float], ...]  # beyond them the member has collapsed
    length: float  # of the plastic zone


@dataclass(frozen=True, slots=True, kw_only=True)
class Hinge:
    """A spring in series with one action of a frame or wall, or under a support.

    It is rigid until it yields. Signs are those of the section forces: N is positive in tension
    and My when it sags. Under a support, N, My and Mz act along Z and about Y and X, and N is
    negative when it bears down.
    """

    subject: str  # the element that is judged
    element: str  # the element, or supported joint, in which the spring sits
    at: Literal["i", "j", "middle", "support"]
    action: Literal["N", "Vy", "Vz", "My", "Mz"]
    positive: Backbone
    negative: Backbone
    cyclic: Literal["kinematic", "degrading", "pinched", "origin", "slip"]
    check: str
    title: Text
    clause: str
    mode: Text | None = None
    # Rows of (N, positive strength, negative strength), N rising, where moment follows axial force.
    interaction: tuple[tuple[float, float, float], ...] = ()
    biaxial_exponent: float | None = None  # joins the My and Mz hinges of one end
    fibres: Fibres | None = None
    parts: tuple[str, ...] = ()  # members alongside `element` that form one plane section with it
    infill: bool = False  # judged by the infill rule, not as a load-bearing member
    outside_guideline: bool = False
    steps: Sequence[Step] = ()
