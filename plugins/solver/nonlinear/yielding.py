"""One step of the hinges that are moving, solved among themselves.

Each has one unknown, z = Q + k Δp, with k its member's stiffness. Both its force Q and its further
plastic deformation Δp are single-valued in z, on rigid and on flat stretches alike.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dtrsv
from scipy.linalg.lapack import dgesv, dpotrf

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices
from naejin.plugins.solver.nonlinear.fibres import FibreMemory
from naejin.plugins.solver.nonlinear.laws import KNOTS, TINY, Memory

TOLERANCE = 1e-4  # of each hinge's strength
# The slope that the iteration lends a flat stretch, as all hinges at a joint may yield.
LOOSE = 1e-6
NEWTON, RELAXATIONS = 20, 80
RIGID = KNOTS - 1  # the stretch in the middle
INNER_END = np.r_[1:KNOTS, RIGID : 2 * KNOTS - 1]  # of each stretch


class Solution(NamedTuple):
    z: Array
    forces: Array


class Yielding:
    """`hinges` is sorted, and holds both of any pair. `shares` scale their strengths."""

    def __init__(
        self,
        memory: Memory,
        fibres: FibreMemory | None,
        hinges: Indices,
        shares: Array,
        symmetric: bool,
    ) -> None:
        laws, self._symmetric = memory.laws, symmetric
        self.k = k = laws.stiffness[hinges]
        self._tolerance = TOLERANCE * laws.scale[hinges]
        ways, forces = memory.polyline.take(hinges, axis=2)
        if len(laws.following):
            forces[:KNOTS] *= shares[:, 1]
            forces[KNOTS:] *= shares[:, 0]
        knots = forces + k * ways
        # Stretch n runs from knot n to n + 1, and is measured from its inner end.
        slopes = (forces[1:] - forces[:-1]) / np.maximum(knots[1:] - knots[:-1], TINY)
        np.minimum(np.maximum(slopes, -1.0, out=slopes), 1.0, out=slopes)
        slopes[RIGID] = 1.0
        intercepts = forces.take(INNER_END, axis=0) - slopes * knots.take(INNER_END, axis=0)
        self._inner, self._each = knots[1:-1], np.arange(len(hinges))
        self._knots, self._slopes, self._intercepts = map(np.ravel, (knots, slopes, intercepts))
        self._fibres, self._paired = fibres, False
        if len(laws.pairs) or fibres:
            self._couple(memory, hinges, shares)

    def _couple(self, memory: Memory, hinges: Indices, shares: Array) -> None:
        laws = memory.laws
        place = np.full(len(laws), -1)
        place[hinges] = self._each
        here = place[laws.pairs[:, 0]] >= 0
        self._pairs = np.ascontiguousarray(place[laws.pairs[here]].T)
        self._paired = bool(here.any())
        self._exponents = laws.exponents[here]
        caps = (memory.caps.take(hinges, axis=0) * shares)[self._pairs]
        self._caps = np.where(caps > 0, caps, np.inf).transpose(2, 0, 1)
        self._partner = place[laws.partner[hinges]]
        if self._fibres:
            self._sections = place[self._fibres.sections.pairs]
            self._deformed = memory.deformation[self._fibres.sections.pairs]

    def respond(self, z: Array) -> tuple[Array, Array, Array, Indices]:
        """Q; dQ/dz; dQ/dz of the partner; and the stretch on which each lies."""
        stretch = self._each + len(z) * (z >= self._inner).sum(axis=0)
        own = self._slopes[stretch]
        forces, cross = self._intercepts[stretch] + own * z, np.zeros(len(z))
        if self._paired:
            self._interact(z, forces, own, cross)
        if self._fibres:
            at = self._sections
            k = self.k[at]
            forces[at], direct, coupling = self._fibres.forces(self._deformed + z[at] / k)
            own[at], cross[at] = direct / k, coupling / k[:, ::-1]
        return forces, own, cross, stretch

    def _interact(self, z: Array, forces: Array, own: Array, cross: Array) -> None:
        """Returns the two moments of a section along their ray to (My/Mye)^α + (Mz/Mze)^α = 1."""
        pairs, alpha = self._pairs, self._exponents
        trial, alone, slope = z[pairs], np.abs(forces[pairs]), own[pairs]
        size, cap = np.abs(trial), np.where(trial > 0, *self._caps)
        hardened = alone > cap
        cap = np.maximum(cap, alone)
        used = size / cap
        powers = used**alpha
        total = powers[0] + powers[1]
        if total.max() <= 1:
            return
        total = np.maximum(total, 1.0)
        excess = total ** (1 / alpha)
        governs = (size < alone * excess) & (total > 1)
        # The change of log(excess) with each z.
        rate = powers / total * (1 - used * slope * hardened) / np.where(size > 0, trial, 1.0)
        returned, at = trial / excess, pairs[governs]
        forces[at] = returned[governs]
        own[at] = (1 / excess - returned * rate)[governs]
        cross[at] = (-returned * rate[::-1])[governs]

    def solve(self, influence: Array, locked: Array, z: Array, reach: Array) -> Solution | None:
        """Where each force, `locked` less S Δp, obeys its law. `influence` is S'.

        It may instead be where some Δp has run past `reach`. None if neither was found.
        """
        found = self._newton(influence, locked, z)
        if found and (np.abs(self.moved(found)) < reach).all():
            return found
        return self._relax(influence, locked, reach)

    def moved(self, found: Solution) -> Array:
        return (found.z - found.forces) / self.k

    def _newton(self, influence: Array, locked: Array, z: Array) -> Solution | None:
        margin = 1e-3 * self._tolerance
        for _ in range(NEWTON):
            forces, own, cross, stretch = self.respond(z)
            change: Array | None
            change = unbalanced = locked - forces - ((z - forces) / self.k) @ influence
            if (np.abs(unbalanced) <= self._tolerance).all():
                return Solution(z, forces)
            # Rigid hinges follow from the others.
            moving = np.flatnonzero(own != 1.0)
            if len(moving):
                plain = self._symmetric and not cross.any()
                change = self._by_cholesky(influence, unbalanced, own, moving) if plain else None
                if change is None:
                    change = self._by_lu(influence, unbalanced, own, cross, moving)
            if change is None:
                return None
            # One kink at a time: jumping a rigid stretch is what makes such iterations cycle.
            low, high = self._knots[stretch] - margin, self._knots[stretch + len(z)] + margin
            z = np.minimum(np.maximum(z + change, low), high)
        return None

    def _by_cholesky(
        self, influence: Array, unbalanced: Array, own: Array, moving: Indices
    ) -> Array | None:
        """The change of z, at half the cost. None unless the moving hinges are stable."""
        rows, slope = influence.take(moving, axis=0), own[moving]
        per_slip, tangent = self.k[moving] / (1 - slope), rows.T[moving]
        np.einsum("ii->i", tangent)[:] += per_slip * (slope + LOOSE)
        lower, unstable = dpotrf(tangent.T, lower=1, clean=0, overwrite_a=1)
        if unstable:
            return None
        # For one right-hand side this is twice as fast as LAPACK's own solve.
        slips = dtrsv(lower, dtrsv(lower, unbalanced[moving], lower=1), lower=1, trans=1)
        change: Array = unbalanced - slips @ rows
        change[moving] = slips * per_slip
        return change

    def _by_lu(
        self, influence: Array, unbalanced: Array, own: Array, cross: Array, moving: Indices
    ) -> Array | None:
        k, coupled = self.k, np.flatnonzero(cross)
        if len(coupled):
            moving = np.union1d(moving, self._partner[coupled])
        columns = influence.take(moving, axis=0)
        columns *= ((1 - own) / k)[moving, None]
        if len(coupled):
            beside = np.searchsorted(moving, self._partner[coupled])
            columns[beside] -= influence[coupled] * (cross / k)[coupled, None]
            columns[beside, coupled] += cross[coupled]
        tangent = columns.take(moving, axis=1)
        tangent.ravel()[:: len(moving) + 1] += own[moving] + LOOSE
        *_, solved, singular = dgesv(tangent.T, unbalanced[moving], overwrite_a=1)
        if singular:
            return None
        change: Array = unbalanced - solved @ columns
        change[moving] = solved
        return change

    def _relax(self, influence: Array, locked: Array, reach: Array) -> Solution | None:
        """Lets the hinges creep, against less and less viscosity, to where they come to rest.

        That follows a snap through to a stable state, or runs away where there is none.
        """
        viscosity, moved = 0.03, np.zeros(len(locked))
        z = locked
        for _ in range(RELAXATIONS):
            drag = viscosity * self.k
            found = self._newton(influence + np.diag(drag), locked + drag * moved, z)
            if found is None:
                viscosity *= 5
                if viscosity > 1e3:
                    break
                continue
            z, before, moved = found.z, moved, self.moved(found)
            at_rest = (drag * np.abs(moved - before) <= self._tolerance).all()
            if at_rest or (np.abs(moved) >= reach).any():
                return found
            viscosity = max(viscosity / 3, LOOSE)
        return None
