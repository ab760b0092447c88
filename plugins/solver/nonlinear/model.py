"""A building and its hinges, compiled once for any number of analyses.

The members stay elastic, and each hinge's plastic deformation p acts on them as a lack of fit:

    K r = F + G' p        Q = G r - D p + Q0
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from naejin.kernel.building import Building
from naejin.kernel.hinges import Hinge
from naejin.kernel.units import Array
from naejin.plugins.solver import diagnosis
from naejin.plugins.solver.arrays import LEVER, Sparse, block_diagonal, diagonal
from naejin.plugins.solver.equations import Equations
from naejin.plugins.solver.nonlinear.fibres import Sections
from naejin.plugins.solver.nonlinear.laws import Laws
from naejin.plugins.solver.nonlinear.leaning import leaning
from naejin.plugins.solver.nonlinear.meshed import MeshedWalls
from naejin.plugins.solver.nonlinear.operators import Influence, Inverse, one_thread
from naejin.plugins.solver.nonlinear.placement import Placement, place, with_yielding_supports
from naejin.plugins.solver.response import Response
from naejin.plugins.solver.structure import Structure

if TYPE_CHECKING:
    from naejin.plugins.solver.nonlinear.envelopes import History
    from naejin.plugins.solver.nonlinear.newmark import Damping
    from naejin.plugins.solver.nonlinear.pushover import Pushover

BUCKLING_ITERATIONS = 20
RUNAWAY = (5000.0, 1.0)  # mm and rad; a hinge that goes this far within one step is falling


class NonlinearModel:
    """`gravity` holds factors on the building's load cases. P-delta takes its axial forces.

    Results list the hinges in the order given. `unplaced` are those that sit in nothing that the
    solver can hinge, such as a meshed wall across its plane: they stay elastic, so nothing is known
    of them. `unbraced` are the walls that P-delta leaves out across their plane.
    """

    def __init__(
        self,
        building: Building,
        hinges: Sequence[Hinge],
        gravity: Mapping[str, float],
        p_delta: bool = True,
    ) -> None:
        self.structure = structure = Structure(with_yielding_supports(building, hinges))
        self.count = len(hinges)
        self._factors = factors = structure.loading.factors(gravity)
        self._nodal = structure.loading.nodal @ factors
        self._fixed_end = structure.loading.fixed_end @ factors
        self.gravity_load: Array = structure.transform.T @ self._nodal
        self._meshed = MeshedWalls(structure)
        placement = place(structure, self._meshed, hinges, factors)
        self.unplaced: tuple[int, ...] = tuple(
            np.flatnonzero(~placement.placed[: self.count]).tolist()
        )
        self.elements = [hinge.element for hinge in placement.hinges]
        self.idle = placement.idle
        self._compile(placement)
        self._stiffen(placement, p_delta)
        if not self.influence.inverse.stable:
            raise diagnosis.failure(structure, diagnosis.BUCKLING, self._buckled_shape())

    def __getstate__(self) -> dict[str, Any]:
        # A factorisation cannot be sent to a worker.
        return {name: value for name, value in vars(self).items() if name != "influence"}

    def _compile(self, placement: Placement) -> None:
        structure, rows, ground = self.structure, placement.rows, self.structure.ground
        parts = [block_diagonal(structure.bars.stiffness), diagonal(ground.stiffness)]
        k = sparse.csr_array(sparse.block_diag(parts, format="csr"))
        stretch = sparse.vstack([structure.compatibility, ground.rows], format="csr")
        meshed, moved = self._meshed, structure.transform
        by_movement = sparse.vstack([k @ (stretch @ moved), meshed.forces @ moved], format="csr")
        self._by_movement = sparse.csr_array(by_movement)
        self._by_slip = sparse.csr_array(sparse.block_diag([k, meshed.stiffness], "csr") @ rows.T)
        self._in_walls = sparse.csr_array(rows[:, k.shape[0] :].T)
        self.straining: Sparse = sparse.csr_array(rows @ self._by_movement)  # G
        self.pushing: Sparse = sparse.csr_array(self.straining.T)
        self.holding: Sparse = sparse.csr_array(rows @ self._by_slip)  # D

        stiffness = self.holding.diagonal()
        whole = np.append(np.einsum("nii->ni", structure.bars.unreleased), ground.stiffness)
        whole = np.append(whole, meshed.stiffness.diagonal())
        # A hinge in a released or statically determinate action cannot shed any force.
        inert = stiffness <= 1e-9 * (rows.power(2) @ whole)
        stiffness[inert] = 1.0
        pairs, rigid = placement.fibre_pairs, inert.copy()
        pairs = pairs[~inert[pairs].any(axis=1)]
        self.sections: Sections | None = None
        if len(pairs):
            fibres = [own for n in pairs[:, 1].tolist() if (own := placement.hinges[n].fibres)]
            self.sections = Sections(fibres, pairs)
            stiffness[pairs], rigid[pairs] = self.sections.stiffness, True
        self.laws = laws = Laws(placement.hinges, stiffness, rigid)
        if self.sections:
            laws.scale[pairs], laws.partner[pairs] = self.sections.scale, pairs[:, ::-1]
        self.reach = np.where(laws.turns, RUNAWAY[1], RUNAWAY[0])

        # One product gives the hinges' forces, then the axial forces that their strengths follow.
        sensed = sparse.vstack([rows, placement.axial_rows[laws.following]], format="csr")
        both = sparse.hstack([self._by_movement, -self._by_slip], format="csr")
        self.sensing: Sparse = sparse.csr_array(sensed @ both)
        self.held: Array = sensed @ np.append(
            self._fixed_end, np.zeros(len(ground.stiffness) + len(meshed))
        )
        self.held += np.append(placement.spans, placement.axial_spans[laws.following])
        self.overloaded = [
            n
            for n in np.flatnonzero(inert & placement.placed & ~self.idle).tolist()
            if self.held[n] > placement.hinges[n].positive.strength + 1.0
            or -self.held[n] > placement.hinges[n].negative.strength + 1.0
        ]

    def _stiffen(self, placement: Placement, p_delta: bool) -> None:
        structure, bars = self.structure, self.structure.bars
        elastic = structure.stiffness(bars.stiffness, structure.ground.stiffness)
        # Rods and idle struts take none of the gravity from which P-delta is found.
        basic, slack = bars.stiffness.copy(), bars.sense > 0
        slack[placement.rows[np.flatnonzero(self.idle)].indices // 6] = True
        basic[slack, 0, 0] *= 1e-4
        bearing = structure.stiffness(basic, structure.ground.stiffness) if slack.any() else elastic
        equations = Equations(structure, bearing)
        self._props = equations.props
        r = equations.factor.solve(self.gravity_load[:, None])[:, 0]
        self.refuse_loose(self.gravity_load, r)
        self.elastic: Sparse = elastic
        self.stiffness: Sparse = sparse.csr_array(elastic + self._props)
        self._leaning: Sparse | None = None
        self.unbraced: list[str] = []
        if p_delta and self._factors.any():
            u, spans = structure.transform @ r, structure.loading.spans
            own = spans.section_forces(bars.length / 2)[:, :, 0] @ self._factors[spans.cases]
            tension = basic[:, 0, 0] * (structure.compatibility @ u)[::6] + self._fixed_end[::6]
            self._leaning, self.unbraced = leaning(
                structure, self._meshed, equations, u, tension + own
            )
            softening = structure.transform.T @ self._leaning @ structure.transform
            self.stiffness = sparse.csr_array(self.stiffness + softening)

    def _buckled_shape(self) -> Array:
        """By power iteration with the elastic stiffness, which can still be factorised."""
        equations = Equations(self.structure, self.elastic)
        softening = equations.stiffness - self.stiffness
        r = np.random.default_rng(0).standard_normal((softening.shape[0], 1))
        for _ in range(BUCKLING_ITERATIONS):
            r = equations.factor.solve(softening @ r)
            r /= np.abs(r).max() or 1.0
        return np.asarray(self.structure.transform @ r[:, 0])

    def refuse_loose(self, load: Array, r: Array) -> None:
        """The springs that hold otherwise loose freedoms must take none of a load."""
        structure = self.structure
        lever = np.where(structure.free % 6 > 2, LEVER, 1.0)
        propped = np.abs(self._props @ r) / lever
        if not propped.sum() <= 1e-5 * np.abs(load / lever).sum():
            raise diagnosis.failure(structure, diagnosis.MECHANISM, structure.transform @ propped)

    @cached_property
    def influence(self) -> Influence:
        return Influence(self, Inverse(self.stiffness))

    def response(
        self, r: Array, plastic: Array, loads: Array, strained: Array | None = None
    ) -> Response:
        """Under gravity and further nodal loads. Arrays have one column for each case.

        With viscous members, `strained` and `plastic` include their rates.
        """
        structure, cases = self.structure, r.shape[1]
        u, split = structure.transform @ r, 6 * len(structure.bars)
        basic = self._by_movement @ (r if strained is None else strained)
        basic -= self._by_slip @ plastic
        from_ground = structure.ground.rows.T @ basic[split : len(basic) - len(self._meshed)]
        loads = loads + self._nodal[:, None]
        unbalanced = structure.compatibility.T @ basic[:split] + from_ground - loads
        unfit = {}
        if len(structure.springs.stiffness) or structure.shells.groups:
            moved = u if strained is None else structure.transform @ strained
            unbalanced += structure.elastic_forces(moved)
            if len(self._meshed):
                slips = self._in_walls @ plastic
                unbalanced -= self._meshed.forces.T @ slips
                unfit = self._meshed.unfit(slips, None if strained is None else moved - u)
        if self._leaning is not None:
            unbalanced += self._leaning @ u
        reactions = structure.support_forces(unbalanced) - from_ground
        basic = (basic[:split] + self._fixed_end[:, None]).reshape(len(structure.bars), 6, cases)
        factors = np.tile(self._factors, (cases, 1))
        return Response(structure, u, basic, reactions, loads, factors, unfit)

    def pushover(
        self,
        forces: Array | Sequence[Sequence[float]],
        target: float,
        angle_deg: float = 0.0,
        storey: int = -1,
        steps: int = 100,
        stop_below: float = 0.0,
    ) -> Pushover:
        """Pushes with Fx, Fy and Mz by storey until that storey's centre of mass has moved by
        `target` along `angle_deg`, or the base shear has fallen to `stop_below` of its peak."""
        from naejin.plugins.solver.nonlinear.pushover import push

        pattern = np.asarray(forces, float)
        with one_thread():
            return push(self, pattern, target, angle_deg, storey, steps, stop_below)

    def time_history(
        self,
        ground: Array,
        dt: float,
        damping: Damping,
        *,
        substeps: int = 1,
        watch: Callable[[Response], None] | None = None,
        trace: Sequence[int] = (),
        trace_floors: bool = False,
        collapse_drift: float = 0.1,
        beta: float = 0.25,
        progress: Callable[[int, int], None] | None = None,
    ) -> History:
        """`ground` is (n, 2), the accelerations along X and Y from t = 0, linear between samples.

        `watch` is shown the whole building a block of steps at a time; blocks overlap by a step.
        Whole histories are kept only of the hinges in `trace` and, if asked, of the floors.
        """
        from naejin.plugins.solver.nonlinear.envelopes import Wanted
        from naejin.plugins.solver.nonlinear.newmark import shake

        wanted = Wanted(watch, trace, trace_floors, collapse_drift)
        ground = np.asarray(ground, float)
        with one_thread():
            return shake(self, ground, dt, damping, substeps, beta, wanted, progress)
