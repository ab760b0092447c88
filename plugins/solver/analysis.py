"""Static cases and modes on one factorisation."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver import diagnosis
from naejin.plugins.solver.arrays import LEVER, Sparse, diagonal
from naejin.plugins.solver.equations import Equations
from naejin.plugins.solver.loading import Case
from naejin.plugins.solver.modes import Modes, find_modes
from naejin.plugins.solver.one_way import OneWay
from naejin.plugins.solver.response import Response
from naejin.plugins.solver.structure import Structure

OUT_OF_BALANCE = 1e-5  # of the sum of a case's loads


class Analysis:
    """A structure, factorised.

    `p_delta` gives the gravity combination whose axial forces soften it: the model's own by
    default, and none if empty. In modes, a member that takes tension or compression only has
    `one_way_share` of its stiffness: of a crossing pair, one acts at a time.
    """

    def __init__(
        self,
        structure: Structure,
        p_delta: Mapping[str, float] | None = None,
        one_way_share: float = 0.5,
    ) -> None:
        self.structure = structure
        self._one_way, self._share = OneWay(structure), one_way_share
        self._basic = structure.bars.stiffness
        self._leaning: Sparse | None = None
        self._equations = Equations(structure, self._stiffness())
        gravity = structure.building.analysis.p_delta if p_delta is None else p_delta
        if any(gravity.values()):
            self._soften(self.static([gravity]))

    def _stiffness(self) -> Sparse:
        structure = self.structure
        total = structure.stiffness(self._basic, structure.ground.stiffness)
        if self._leaning is not None:
            total = total + structure.transform.T @ self._leaning @ structure.transform
        return sparse.csr_array(total)

    def _soften(self, gravity: Response) -> None:
        structure, bars = self.structure, self.structure.bars
        spans = structure.loading.spans
        own = spans.section_forces(bars.length / 2)[:, :, 0] @ gravity.factors[0, spans.cases]
        tension = gravity.basic[:, 0, 0] + own
        slopes, lengths = bars.leaning(structure.size)
        leaning = slopes.T @ diagonal((lengths * tension[:, None]).ravel()) @ slopes
        self._leaning = sparse.csr_array(leaning + structure.shells.leaning(gravity.u[:, 0]))
        self._basic = bars.stiffness + bars.bowing(tension)
        props = self._equations.props
        del self._equations  # frees the first factor before the second is made
        self._equations = Equations(structure, self._stiffness(), props, diagnosis.BUCKLING)

    def static(self, cases: Sequence[Case], both_ways: bool = False) -> Response:
        """One case for each item: a load case's name, factors by name, `JointForces`,
        `FloorForces`, or a list of these that act together.

        Each case finds its own slack members and lifted supports, so such cases do not add up.
        With `both_ways`, all of them act in tension and compression alike.
        """
        structure = self.structure
        factors, loads = structure.loading.resolve(cases)
        if factors.any():
            loads += structure.loading.nodal @ factors.T
        if not np.isfinite(loads).all():
            raise AnalysisError(Text("A load is not a number.", "숫자가 아닌 하중이 있습니다."))
        reduced = structure.transform.T @ loads
        r = self._equations.factor.solve(reduced)
        acting = np.ones((len(self._one_way), len(cases)))
        if len(self._one_way) and not both_ways:
            for case in range(len(cases)):
                r[:, case], acting[:, case] = self._one_way.settle(
                    self._equations, reduced[:, case], r[:, case]
                )
        return self._response(r, loads, factors, acting)

    def modes(self, count: int | None = None, mass_share: float | None = None) -> Modes:
        """The `count` longest modes, or as many more as move `mass_share` of the mass in x and y.

        With neither, the model's own number, or 12. There are fewer if the model has fewer.
        """
        if count is None:
            count = 1 if mass_share else self.structure.building.analysis.modes or 12
        return find_modes(self.structure, self._linear, count, mass_share or 0.0, self._shapes)

    def centres_of_rigidity(self) -> Array:
        """(storeys, 2): where a force on that floor alone does not turn it."""
        floors = self.structure.floors
        loads = (floors.patterns @ self.structure.transform).T.toarray()
        y = self._linear.factor.forward(loads).reshape(len(loads), len(floors.weights), 3)
        by_x, by_y, by_turn = np.einsum("nsk,ns->ks", y, y[:, :, 2])
        shift = np.column_stack([-by_y, by_x]) / np.where(by_turn > 0, by_turn, np.inf)[:, None]
        return np.asarray(floors.centres + shift)

    @cached_property
    def _linear(self) -> Equations:
        acting = self._one_way.in_modes(self._share)
        return self._one_way.equations(self._equations, acting)

    def _shapes(self, r: Array, inertia: Array) -> Response:
        factors = np.zeros((r.shape[1], len(self.structure.loading.cases)))
        acting = np.tile(self._one_way.in_modes(self._share)[:, None], r.shape[1])
        response = self._response(r, inertia, factors, acting)
        # Such a member reports what it carries while it acts, not its average over a cycle.
        response.basic[self._one_way.bars, 0] /= self._share
        return response

    def _response(self, r: Array, loads: Array, factors: Array, acting: Array) -> Response:
        structure, one_way = self.structure, self._one_way
        u = structure.transform @ r
        shape = (len(structure.bars), 6, u.shape[1])
        basic = self._basic @ (structure.compatibility @ u).reshape(shape)
        ground = structure.ground.stiffness[:, None] * (structure.ground.rows @ u)
        basic[one_way.bars, 0] *= acting[: len(one_way.bars)]
        ground[one_way.supports] *= acting[len(one_way.bars) :]
        from_ground = structure.ground.rows.T @ ground
        unbalanced = structure.compatibility.T @ basic.reshape(6 * shape[0], shape[2])
        unbalanced += from_ground - loads
        if len(structure.springs.stiffness) or structure.shells.groups:
            unbalanced += structure.elastic_forces(u)
        if self._leaning is not None:
            unbalanced += self._leaning @ u
        reactions = structure.support_forces(unbalanced) - from_ground
        self._check_equilibrium(r, loads, reactions, structure.transform.T @ unbalanced)
        if factors.any():
            basic += (structure.loading.fixed_end @ factors.T).reshape(shape)
        return Response(structure, u, basic, reactions, loads, factors)

    def _check_equilibrium(self, r: Array, loads: Array, reactions: Array, left: Array) -> None:
        """At every freedom, from the elements' own forces, and over the whole building."""
        structure = self.structure
        lever = np.tile(np.repeat([1.0, LEVER], 3), len(structure.nodes))
        allowed = OUT_OF_BALANCE * (1 / lever @ np.abs(loads))
        excess = np.abs(left) / lever[structure.free, None]
        total = (loads + reactions).reshape(len(structure.nodes), 6, -1)[:, :3].sum(axis=0)
        worst = np.maximum(excess.max(axis=0, initial=0.0), np.abs(total).max(axis=0))
        for case in np.flatnonzero(~(worst <= allowed)):
            propped = np.abs(self._equations.props @ r[:, case]) / lever[structure.free]
            loose = propped.sum() > allowed[case] / 2
            message = diagnosis.MECHANISM if loose else diagnosis.UNBALANCED
            where = structure.transform @ (propped if loose else excess[:, case])
            raise diagnosis.failure(structure, message, where)
