"""Where methods and systems meet. A method gives `Demands`; a system answers with `Actions`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from naejin.kernel.checks import Check, Level, Objective, Step
from naejin.kernel.text import Text

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from naejin.kernel.building import Building
    from naejin.kernel.context import Run
    from naejin.kernel.elements import Axis, Element
    from naejin.kernel.facts import Field
    from naejin.kernel.hinges import Hinge
    from naejin.kernel.sheets import Sheet
    from naejin.kernel.units import Array

# The last axis of every array of section forces, in local axes. N is positive in tension, My when
# it sags (tension on the -z side), and Mz with tension on the -y side; Vz = -dMy/dx, Vy = -dMz/dx.
N, VY, VZ, T, MY, MZ = range(6)
# The axis before it: the face of the first support, mid-span, and the face of the last.
FACE_I, MIDDLE, FACE_J = range(3)


class Gravity(Protocol):
    """Forces under gravity alone, for n frames or walls."""

    def gravity(self, ids: Sequence[str]) -> Array:
        """(n, 3, 6) under dead load and the live and snow loads that accompany an earthquake."""

    def dead(self, ids: Sequence[str]) -> Array:
        """(n, 3, 6) under dead load."""

    def gravity_reactions(self, joints: Sequence[str], live: float | None = None) -> Array:
        """(n, 6), global and upward positive. `live` replaces the share of live load."""


class Demands(Gravity, Protocol):
    """Forces under c combinations, for one hazard judged at one level.

    Where modes were combined, the combinations run through the signs that can go together.
    """

    @property
    def objective(self) -> Objective: ...
    @property
    def level(self) -> Level:
        """The level to judge: the objective's, or a lower one for members that missed it."""

    @property
    def combinations(self) -> Sequence[str]: ...
    @property
    def directions(self) -> Sequence[Axis]:
        """The main direction of each combination."""

    @property
    def at_once(self) -> Sequence[bool]:
        """False for a combination in which the footings under one wall each have their own peak."""

    @property
    def nonlinear(self) -> bool:
        """If so, hinges judge what yields, and only force-controlled actions are read."""

    def deformation_controlled(self, ids: Sequence[str]) -> Array:
        """(n, c, 3, 6)"""

    def force_controlled(self, ids: Sequence[str]) -> Array:
        """(n, c, 3, 6)"""

    def reactions(self, joints: Sequence[str], force_controlled: bool) -> Array:
        """(n, c, 6), global and upward positive."""

    def seismic_reactions(self, joints: Sequence[str]) -> Array:
        """(n, c, 6): the earthquake's part alone, unreduced. Only a linear procedure has it."""

    def drifts(self, ids: Sequence[str]) -> Array:
        """(n, c, 2): the drift ratios of columns or walls of any role, along local y and z."""

    def allowed(self, m: Array) -> Array:
        """A table's m-factors at `level`, adjusted for this objective and procedure."""

    def secondary(self, ids: Sequence[str]) -> NDArray[np.bool_]: ...


@dataclass(frozen=True, slots=True, kw_only=True)
class Actions:
    """One check on n subjects under c combinations. Arrays broadcast to (n, c).

    It passes where demand <= capacity; NaN in either is `not_checked`.
    """

    check: str
    title: Text
    clause: str
    unit: str
    subjects: Sequence[str]
    demand: Array
    capacity: Array  # m times the expected strength, or the nominal strength
    m: Array | None  # None for a force-controlled action
    dcr: Array | None  # unreduced demand over expected strength; None where it has no meaning
    explain: Callable[[int, int], Iterable[Step]]  # for one subject and combination
    modes: Sequence[Text] | Text | None = None  # by subject, or one for all
    hinged: bool = False  # force-controlled here, but judged by a hinge in a nonlinear run
    infill: bool = False  # judged by the infill rule, not as a load-bearing member


@dataclass(frozen=True, slots=True)
class Family:
    """A kind of lateral system, with the values that the building as a whole takes from it."""

    id: str
    title: Text
    drift_limits: Mapping[Level, float]  # for a building that was designed for earthquakes
    period: tuple[float, float]  # Ct and x, for a height in m
    modification: tuple[float, ...]  # C for 1, 2, ... storeys; the last holds from there on


@dataclass(frozen=True, slots=True)
class LateralStrength:
    """The storey shear that one vertical member can take along one axis."""

    shear: float  # nominal
    flexure: float  # the shear at which both ends reach their expected moment
    steps: Sequence[Step] = ()


class System:
    """What members of one kind are like. Override what applies.

    Each element belongs to the claimant of highest `priority`. A column, beam, brace, wall or
    footing that none claims, or that its system says nothing about, is `not_checked`.
    """

    id: str
    title: Text
    priority: int = 0
    fields: Sequence[Field] = ()

    def claims(self, run: Run, element: Element) -> bool:
        raise NotImplementedError

    def family(self, run: Run, element: Element) -> Family | None:
        """The lateral system that a column, wall, infill or brace is part of."""
        return None

    def idealise(self, run: Run, model: Building, elements: Sequence[Element]) -> Building:
        """`model` with these elements' effective stiffness, rigid zones, struts or springs."""
        return model

    def bounds(self, run: Run, model: Building, elements: Sequence[Element]) -> list[Building]:
        """Where stiffness is uncertain, the idealised models that must each be analysed."""
        return [model]

    def actions(
        self, run: Run, model: Building, elements: Sequence[Element], demands: Demands
    ) -> Iterable[Actions | Check]:
        """A ready `Check` is for what is missing, does not apply or needs no combination."""
        return ()

    def hinges(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterable[Hinge | Check]:
        return ()

    def lateral_strengths(
        self, run: Run, elements: Sequence[Element], axis: Axis, compression: Sequence[float]
    ) -> Mapping[str, LateralStrength]:
        """For those vertical members whose drawings are known."""
        return {}

    def sheets(
        self, run: Run, model: Building, elements: Sequence[Element], gravity: Gravity
    ) -> Iterable[Sheet]:
        """Schedules and tables of failure modes, for the report."""
        return ()
