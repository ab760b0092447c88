"""Forces and actions of many members at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from naejin.kernel.building import Building
from naejin.kernel.checks import Step
from naejin.kernel.elements import Column, Frame
from naejin.kernel.systems import MIDDLE, MY, MZ, VY, VZ, Actions, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import Flags, Rating
from naejin.plugins.systems.steel.tables import m_column


def per_row(values: ArrayLike) -> Array:
    """(n, 1), to stand beside (n, c)."""
    return np.asarray(values, float).reshape(-1, 1)


def pick(rating: Rating, rows: ArrayLike) -> Array:
    """(n, 1) m-factors, from one row of a table or from one for each member."""
    table = np.broadcast_to(np.asarray(rows, float), (len(rating.secondary), 5))
    primary, secondary = (table[:, m_column(rating.level, s)] for s in (False, True))
    return per_row(np.where(rating.secondary, secondary, primary))


class Peaks(NamedTuple):
    """The greatest along each member, (n, c). Compression and tension are each positive."""

    P: Array
    T: Array
    Mx: Array  # these two are by station, (n, c, 3)
    My: Array

    @classmethod
    def of(cls, forces: Array) -> "Peaks":
        P, T = (np.maximum((sign * forces[..., N]).max(axis=-1), 0.0) for sign in (-1, 1))
        return cls(P, T, np.abs(forces[..., MY]), np.abs(forces[..., MZ]))

    def bending(self, Mx: Array, My: Array) -> Array:
        return np.asarray((self.Mx / Mx[..., None] + self.My / My[..., None]).max(axis=-1))

    def steps(self, row: int, k: int, Mx: float, My: float, suffix: str = "") -> Iterator[Step]:
        station = int((self.Mx[row, k] / Mx + self.My[row, k] / My).argmax())
        yield Step(f"M{suffix}x", float(self.Mx[row, k, station]), "kN·m")
        yield Step(f"M{suffix}y", float(self.My[row, k, station]), "kN·m")


class Spans:
    """Finds the moments that peak between the three stations, as under a point load."""

    def __init__(self, model: Building, frames: Sequence[Frame]) -> None:
        self._half = per_row([(model.length(f) - sum(f.faces)) / 2 for f in frames])
        # Where something joins a column between its ends: row, half, and distance into that half.
        self._inner: list[tuple[int, int, float]] = []
        for row, frame in enumerate(frames):
            for joint in frame.joints[1:-1] if isinstance(frame, Column) else ():
                x = model.joints[joint].z - model.ends(frame)[0][2] - frame.faces[0]
                half = float(self._half[row, 0])
                if 0 < x < 2 * half:
                    self._inner.append((row, int(x > half), x - half * (x > half)))

    def peaked(self, forces: Array) -> Array:
        """(n, c, 3, 6), with the greatest moment inside each span standing at its middle."""
        found, half = forces.copy(), self._half
        for moment, shear in ((MY, VZ), (MZ, VY)):
            M, slope, peak = forces[..., moment], -forces[..., shear], found[..., MIDDLE, moment]
            for a in (0, 1):
                # Where the shear changes sign, the moment lies within the two tangents.
                sign, turns = np.sign(slope[..., a]), slope[..., a] * slope[..., a + 1] < 0
                back = M[..., a + 1] - slope[..., a + 1] * half
                closing = np.where(turns, slope[..., a] - slope[..., a + 1], 1.0)
                x = np.clip((back - M[..., a]) / closing, 0.0, half)
                tangents = M[..., a] + slope[..., a] * x, back + slope[..., a + 1] * x
                bound = np.minimum(sign * tangents[0], sign * tangents[1])
                np.copyto(peak, sign * bound, where=turns & (bound > np.abs(peak)))
            for row, a, at in self._inner:
                for station, lever in ((a, at), (a + 1, at - half[row, 0])):
                    beside = M[row, :, station] + slope[row, :, station] * lever
                    np.copyto(peak[row], beside, where=np.abs(beside) > np.abs(peak[row]))
        return found


def _taken(actions: Actions, rows: NDArray[np.intp], subjects: Sequence[str]) -> Actions:
    """`rows` is (subjects, c): the row of `actions` that each reads under each combination."""
    shape, modes = (len(actions.subjects), rows.shape[1]), actions.modes

    def take(values: Array) -> Array:
        return np.take_along_axis(np.broadcast_to(values, shape), rows, axis=0)

    return replace(
        actions,
        subjects=subjects,
        demand=take(actions.demand),
        capacity=take(actions.capacity),
        m=None if actions.m is None else take(actions.m),
        dcr=None if actions.dcr is None else take(actions.dcr),
        explain=lambda row, k: actions.explain(int(rows[row, k]), k),
        modes=modes if modes is None or isinstance(modes, Text) else [modes[r] for r in rows[:, 0]],
    )


def only(wanted: Flags, actions: Actions) -> Actions:
    rows = np.flatnonzero(wanted)
    each = np.broadcast_to(rows[:, None], (len(rows), actions.demand.shape[1]))
    return _taken(actions, each, [actions.subjects[row] for row in rows.tolist()])


def worst_by_subject(actions: Actions) -> Actions:
    """One row for a subject that stands more than once, as a beam does for its two ends."""
    own: dict[str, list[int]] = {}
    for row, subject in enumerate(actions.subjects):
        own.setdefault(subject, []).append(row)
    width = max(map(len, own.values()))
    rows = np.array([found + found[:1] * (width - len(found)) for found in own.values()])
    ratio = np.nan_to_num(actions.demand / actions.capacity, nan=np.inf)
    return _taken(actions, np.take_along_axis(rows, ratio[rows].argmax(axis=1), axis=1), list(own))


def delivered(forced: Array, limit: Array, reached: Array | None) -> Array:
    """A force-controlled demand is at most what the yielding member can deliver (4.2.7), but no
    less than what a nonlinear analysis `reached`."""
    capped = np.minimum(forced, limit)
    return capped if reached is None else np.maximum(capped, reached)
