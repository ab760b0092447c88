"""The hinges' backbones and cyclic rules, as arrays.

A hinge's memory is one polyline of force against further plastic deformation: six knots ahead of
it in each direction, with a rigid stretch between them. Arrays of shape (n, 2) hold the positive
side and then the negative one, mirrored so that both read as positive.
"""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.errors import AnalysisError
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Flags, Indices, indices, table
from naejin.plugins.solver.nonlinear.states import State

FAR, STRONG = 1e6, 1e20  # stand for an infinite deformation and strength
TINY = 1e-30
# Reloading aims at this share of the way to the earlier peak, and of its force; then at the peak.
PINCH = {"pinched": (0.5, 0.25), "slip": (1.0, 0.0)}
STEEPEST = 0.3  # of the member's stiffness; steeper softening is caught up with after each step
WEAKEST = 1e-3  # the share of its strength that a hinge keeps beyond its interaction table
KNOTS = 6


class Laws:
    """What does not change. `stiffness` is that of each hinge's member with its nodes held."""

    def __init__(self, hinges: Sequence[Hinge], stiffness: Array, rigid: Flags) -> None:
        self.stiffness = stiffness
        values = table((_numbers(c) for h in hinges for c in (h.positive, h.negative)), 7)
        values = values.reshape(-1, 2, 7)
        _refuse_unsound(hinges, values)
        strength, a, b, c, peak, cracking, slip = values.transpose(2, 0, 1)
        strength = np.where(rigid[:, None], STRONG, np.minimum(strength, STRONG))
        self.strength: Array = strength
        self.bounded = (strength > 0) & (strength < STRONG)
        # What counts as a sizeable force, and as no deformation at all.
        sizeable = np.where(self.bounded, strength, 0.0).max(axis=1)
        self.scale: Array = np.where(sizeable > 0, sizeable, np.minimum(1e-2 * stiffness, 1e5))
        self.nil: Array = np.repeat((1e-4 * self.scale / stiffness)[:, None], 2, axis=1)
        self.visible: Array = np.where(strength > 0, self.nil, np.inf)  # going slack is no damage
        self.b: Array = np.where(self.bounded, np.minimum(b, FAR), FAR)
        self.a: Array = np.where(self.bounded, np.minimum(a, self.b), FAR)
        self.residual: Array = c * strength
        self.slip: Array = np.where(cracking < 1, np.minimum(slip, self.a), 0.0)
        reach = np.where(self.bounded, np.minimum(a, FAR), FAR) - self.slip
        rising = (reach > 0) & (a < FAR) & self.bounded
        hardening = np.where(rising, (peak - 1) * strength / np.maximum(reach, TINY), 0.0)
        first = np.where(self.slip > 0, cracking, 1.0) * strength
        self.curves = np.array([first, strength, self.slip, self.a, hardening])
        rules = [(*PINCH.get(h.cyclic, (0, 0)), h.cyclic == "kinematic", h.cyclic == "origin")
                 for h in hinges]  # fmt: skip
        by_hinge = np.vstack([table(rules, 4).T, -STEEPEST * stiffness])
        self.rules = np.repeat(by_hinge[:, :, None], 2, axis=2)
        self.turns = np.array([hinge.action in ("My", "Mz") for hinge in hinges], bool)
        self._pair(hinges, rigid)
        # A member that has failed in shear, or a column's section, has failed in every direction.
        self.whole = np.array([hinge.action in ("Vy", "Vz") for hinge in hinges], bool)
        self.whole[self.pairs] = True
        self._interact(hinges, rigid)

    def __len__(self) -> int:
        return len(self.stiffness)

    def _pair(self, hinges: Sequence[Hinge], rigid: Flags) -> None:
        ends: dict[tuple[str, str], dict[str, int]] = {}
        for number, hinge in enumerate(hinges):
            if hinge.biaxial_exponent and self.turns[number] and not rigid[number]:
                ends.setdefault((hinge.element, hinge.at), {})[hinge.action] = number
        both = (end for end in ends.values() if len(end) == 2)
        self.pairs = indices(n for end in both for n in end.values()).reshape(-1, 2)
        self.exponents = np.array(
            [max(min(hinges[n].biaxial_exponent or 1.0 for n in pair), 1.0) for pair in self.pairs]
        )
        self.partner = np.arange(len(hinges))
        self.partner[self.pairs] = self.pairs[:, ::-1]

    def _interact(self, hinges: Sequence[Hinge], rigid: Flags) -> None:
        """The tables are laid end to end, so that one interpolation reads them all."""
        self.following = indices(n for n, h in enumerate(hinges) if h.interaction and not rigid[n])
        known: dict[int, tuple[float, float, float]] = {}
        tables, end = [np.zeros((1, 3))], 0.0
        for number in self.following.tolist():
            rows = hinges[number].interaction
            if id(rows) not in known:
                own = table(rows, 3)
                # Beyond its table the section has no strength left for bending.
                own = np.vstack([(own[0, 0] - 1, 0, 0), own, (own[-1, 0] + 1, 0, 0)])
                if not np.isfinite(own).all() or (np.diff(own[:, 0]) < 0).any():
                    raise _unsound(hinges[number])
                low, high = own[0, 0], own[-1, 0]
                known[id(rows)] = low, high, end + 1 - low
                own[:, 0] += end + 1 - low
                tables.append(own)
                end = own[-1, 0]
        self._ranges = table((known[id(hinges[n].interaction)] for n in self.following), 3).T.copy()
        laid = np.vstack(tables)
        self._axial, self._moments = laid[:, 0].copy(), laid[:, 1] + 1j * laid[:, 2]
        self._reference = self.strength[self.following]

    def shares(self, axial: Array) -> Array:
        """(following, 2): strength under these axial forces, over that of the backbone."""
        low, high, shift = self._ranges
        at = np.minimum(np.maximum(axial, low), high) + shift
        moments = np.interp(at, self._axial, self._moments).view(float).reshape(-1, 2)
        return np.asarray(np.maximum(np.abs(moments) / np.maximum(self._reference, 1.0), WEAKEST))


class Memory:
    """What the hinges have been through in one analysis."""

    def __init__(self, laws: Laws) -> None:
        self.laws, count = laws, len(laws)
        self.deformation = np.zeros(count)
        self.peak, self._start = np.zeros((2, count, 2))
        self.stage = np.zeros((count, 2), np.int8)  # 1 on the residual strength, 2 with none
        self.limit = laws.a + laws.nil  # where the next stage begins
        self._curves = laws.curves.copy()
        self.polyline = np.zeros((2, 2 * KNOTS, count))  # ways and forces: signed, in rising order
        self.bounds, self.caps = np.zeros((2, count, 2))  # where it moves; the backbone at `peak`
        self.redraw(np.arange(count))

    def free(self, hinges: Indices) -> None:
        """Until they are redrawn, these carry nothing."""
        self.polyline[:, :, hinges] = self.bounds[hinges] = 0.0
        self.polyline[0, 0, hinges], self.polyline[0, -1, hinges] = -FAR, FAR

    def advance(self, hinges: Indices, change: Array) -> None:
        self.deformation[hinges] = x = self.deformation[hinges] + change
        back = change < 0
        ahead, x = 2 * hinges + back, np.where(back, -x, x)
        self._start.ravel()[ahead ^ 1] = -x
        self.peak.ravel()[ahead] = np.maximum(self.peak.ravel()[ahead], x)
        self.redraw(hinges)

    def would_drop(self, change: Array) -> bool:
        return bool((both_ways(self.deformation + change) > self.limit).any())

    def drop(self) -> bool:
        """Takes strength from the hinges that have passed `a` or `b`, if there are any."""
        passed = self.peak > self.limit
        if not passed.any():
            return False
        laws = self.laws
        stage = np.where(passed, 1 + (self.peak > laws.b + laws.nil), self.stage)
        worst = stage.max(axis=1)
        stage = np.where(
            laws.whole[:, None], np.maximum(worst, worst[laws.partner])[:, None], stage
        )
        changed = (stage > self.stage) & laws.bounded
        self.stage[changed] = stage[changed]
        self.limit[passed] = np.inf
        self.limit[changed] = np.where(stage == 1, laws.b + laws.nil, np.inf)[changed]
        self._curves[:, changed] = 0.0
        self._curves[:2, changed] = np.where(stage == 1, laws.residual, 0.0)[changed]
        self.redraw(np.flatnonzero(changed.any(axis=1)))
        return True

    def redraw(self, hinges: Indices) -> None:
        first, strength, slip, a, hardening = self._curves.take(hinges, axis=1)
        pinch_way, pinch_force, kinematic, origin, steepest = self.laws.rules.take(hinges, axis=1)
        x = both_ways(self.deformation[hinges])
        peak, start = self.peak.take(hinges, axis=0), self._start.take(hinges, axis=0)
        ways, forces = knots = np.empty((2, KNOTS, len(hinges), 2))
        ways[0], ways[2], ways[5] = x, peak, 2 * FAR
        yields = np.maximum(slip, peak, out=ways[3])
        ends = np.maximum(a, yields, out=ways[4])
        forces[3] = at_yield = strength + hardening * (np.minimum(yields, a) - slip)
        forces[2] = cap = at_yield - (strength - first) * (yields - peak) / (slip + TINY)
        slope = np.maximum(hardening, steepest)
        forces[4:] = at_yield + slope * (ends - yields)

        back = peak - start
        base = kinematic * np.maximum(cap - np.maximum(hardening, 0.0) * back, 0.0)
        bend, at_bend = peak - (1 - pinch_way) * back, base + pinch_force * (cap - base)
        if origin.any():
            other = 1 - origin
            start = other * start - origin * peak[:, ::-1]
            base = np.where(origin, -cap[:, ::-1], base)
            bend, at_bend = other * bend, other * at_bend
        early = x < bend
        before = at_bend - (at_bend - base) * (bend - x) / np.maximum(bend - start, TINY)
        after = cap - (cap - at_bend) * (peak - x) / np.maximum(peak - bend, TINY)
        forces[0] = here = np.where(early, before, after)
        ways[1], forces[1] = np.maximum(bend, x), np.where(early, at_bend, here)
        ways -= x
        self.polyline[:, :KNOTS, hinges] = -knots[:, ::-1, :, 1]
        self.polyline[:, KNOTS:, hinges] = knots[..., 0]
        self.bounds[hinges], self.caps[hinges] = here, cap

    def reached(self) -> Array:
        return np.where(self.peak > self.laws.visible, self.peak, 0.0)

    def states(self) -> Indices:
        moved = states_at(self.reached(), self.laws.slip)
        stage = np.maximum(self.stage[:, 0], self.stage[:, 1])
        return np.where(stage > 0, stage + int(State.YIELDED), moved)


def both_ways(values: Array) -> Array:
    """(n, 2): as each side sees them."""
    sides = np.empty((len(values), 2))
    sides[:, 0], sides[:, 1] = values, -values
    return sides


def states_at(reached: Array, slip: Array) -> Indices:
    """Short of any loss of strength. The last axis holds the two sides."""
    states = (reached > 0).astype(np.intp) + (reached > slip)
    return np.maximum(states[..., 0], states[..., 1])


def _numbers(curve: Backbone) -> tuple[float, ...]:
    cracking = 1.0 if curve.cracking is None else curve.cracking
    return curve.strength, curve.a, curve.b, curve.c, curve.peak, cracking, curve.cracked_slip


def _refuse_unsound(hinges: Sequence[Hinge], values: Array) -> None:
    unsound = ~(values >= 0).all(axis=(1, 2)) | ~np.isfinite(values[:, :, 3:]).all(axis=(1, 2))
    if unsound.any():
        raise _unsound(hinges[int(unsound.argmax())])


def _unsound(hinge: Hinge) -> AnalysisError:
    return AnalysisError(
        Text(
            f"The {hinge.action} hinge of {hinge.element} has a value that is negative, out of "
            "order or not a number. Check that member's section and strengths.",
            f"{hinge.element}의 {hinge.action} 소성힌지에 음수이거나 순서가 맞지 않거나 숫자가 "
            "아닌 값이 있습니다. 부재의 단면과 강도를 확인하십시오.",
        )
    )
