"""Frames and wide columns as members, each cut into bars at its inner nodes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np

from naejin.kernel.elements import NONE, ZERO3, Frame
from naejin.kernel.errors import AnalysisError
from naejin.kernel.geometry import local_axes
from naejin.kernel.systems import MY, MZ, VY, VZ, T
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Flags, Indices, indices, runs, table
from naejin.plugins.solver.bars import Bars

MOST_RIGID = 0.98  # the share of a bar that its rigid ends may take up
SHORTEST = 1e-3  # mm
_SENSE = {"tension": 1.0, "compression": -1.0}


@dataclass(frozen=True, eq=False)
class Members:
    frames: Sequence[Frame]
    bars: Bars
    first: Indices  # each member's first bar; the others follow it
    count: Indices
    length: Array
    faces: Array  # (n, 2)
    member: Indices  # of each bar
    start: Array  # of each bar, along its member

    @cached_property
    def index(self) -> dict[str, int]:
        return {frame.id: number for number, frame in enumerate(self.frames)}

    def locate(self, members: Indices, x: Array, before: bool = False) -> tuple[Indices, Array]:
        """The bar at x along each member, and the distance along that bar.

        At a node it is the bar that starts there or, with `before`, the one that ends there.
        """
        bar = self.first[members]
        if len(self.bars) > len(self.frames):
            origin = np.cumsum(self.length) - self.length
            sought = origin[members] + x + (-SHORTEST if before else SHORTEST) / 2
            found = np.searchsorted(origin[self.member] + self.start, sought) - 1
            bar = np.clip(found, bar, bar + self.count[members] - 1)
        return bar, np.clip(x - self.start[bar], 0.0, self.bars.length[bar])

    @cached_property
    def stations(self) -> list[tuple[Indices, Array]]:
        """Where each member reports its forces: face i, mid-span and face j."""
        every = np.arange(len(self.frames))
        first, last = self.faces[:, 0], self.length - self.faces[:, 1]
        return [
            self.locate(every, first),
            self.locate(every, (first + last) / 2),
            self.locate(every, last, before=True),
        ]

    def pieces(self, members: Indices) -> tuple[Indices, Indices]:
        """Every bar of these members: its member's place in the list, and the bar."""
        which, place = runs(self.count[members])
        return which, self.first[members][which] + place


def cut_into_bars(frames: Sequence[Frame], chains: Sequence[Sequence[int]], xyz: Array) -> Members:
    """`chains` holds each frame's nodes, from its first to its last."""
    sizes = indices(map(len, chains))
    nodes = indices(chain.from_iterable(chains))
    head = np.cumsum(sizes) - sizes
    tail = head + sizes - 1
    offsets = _unusual([f.offsets for f in frames], (ZERO3, ZERO3))
    starts, ends = xyz[nodes[head]] + offsets[:, 0], xyz[nodes[tail]] + offsets[:, 1]
    length = np.linalg.norm(ends - starts, axis=1)
    _refuse(frames, ~(length > SHORTEST), Text("has no length", "길이가 0입니다"))
    zones = table((f.faces + f.rigid_y + f.rigid_z for f in frames), 6).reshape(-1, 3, 2)
    axes = local_axes(starts, ends, np.array([f.angle_deg for f in frames], float))

    owner, _ = runs(sizes)
    along = np.sum((xyz[nodes] - starts[owner]) * axes[owner, 0], axis=1)
    along[head], along[tail] = 0.0, length
    # An inner joint that an offset has left beyond the member's end holds on just inside it.
    for number in np.flatnonzero(sizes > 2):
        inner = slice(head[number] + 1, tail[number])
        order = np.argsort(along[inner], kind="stable")
        gaps = np.arange(1, len(order) + 1) * (gap := min(10.0, length[number] / sizes[number] / 9))
        spaced = np.clip(along[inner][order] - gaps, 0.0, length[number] - gaps[-1] - gap)
        nodes[inner], along[inner] = nodes[inner][order], np.maximum.accumulate(spaced) + gaps
    arms = starts[owner] + along[:, None] * axes[owner, 0] - xyz[nodes]
    arms[np.abs(arms) < 1e-7] = 0.0

    member, place = runs(sizes - 1)
    pair = (head[member] + place)[:, None] + np.arange(2)
    start, end = along[pair].T
    outside = np.column_stack([start, length[member] - end])
    rigid = np.clip(zones[member, 1:] - outside[:, None, :], 0.0, None)
    releases = _releases(frames)[member] & (outside == 0)[:, :, None]
    sense = np.array([_SENSE.get(f.carries, 0.0) for f in frames])
    rigidity = _rigidities(frames)
    _refuse(
        frames,
        ~(np.isfinite(rigidity) & (rigidity >= 0)).all(axis=1),
        Text(
            "has a stiffness that is negative or not a number", "강성이 음수이거나 숫자가 아닙니다"
        ),
    )
    bars = Bars(
        nodes[pair], arms[pair], axes[member], end - start, rigidity[member],
        _at_most(rigid, MOST_RIGID * (end - start)[:, None]), releases, sense[member],
    )  # fmt: skip
    first = head - np.arange(len(frames))
    return Members(
        frames, bars, first, sizes - 1, length, _at_most(zones[:, 0], length), member, start
    )


def _at_most(pairs: Array, limit: Array) -> Array:
    """Pairs of lengths, shrunk where together they exceed the limit."""
    return np.asarray(pairs * (limit / np.maximum(pairs.sum(axis=-1), limit))[..., None])


def _unusual(values: Sequence[Any], usual: object) -> Array:
    """Nested tuples as an array. Most equal `usual`, which is all zeros."""
    found = np.zeros((len(values), *np.array(usual).shape))
    if others := [number for number, value in enumerate(values) if value != usual]:
        found[others] = [values[number] for number in others]
    return found


def _releases(frames: Sequence[Frame]) -> Flags:
    releases = _unusual([f.releases for f in frames], (NONE, NONE)) > 0
    # A truss member stays continuous through its inner joints, which would otherwise be loose.
    truss = indices(number for number, f in enumerate(frames) if f.carries != "all")
    releases[truss, :, MY] = releases[truss, :, MZ] = releases[truss, 0, T] = True
    # Without any shear stiffness a member is released in shear.
    for action, factor in ((VY, "shear_y"), (VZ, "shear_z")):
        releases[[getattr(f.factors, factor) == 0 for f in frames], 0, action] = True
    return releases


def _rigidities(frames: Sequence[Frame]) -> Array:
    # Few kinds serve many frames, and sharing an object is the cheap way to tell.
    parts = [
        indices(map(id, map(attrgetter(p), frames))) for p in ("section", "material", "factors")
    ]
    key = np.zeros(len(frames), np.intp)
    for part in parts:
        key = key * len(frames) + np.unique(part, return_inverse=True)[1]
    _, first, kind = np.unique(key, return_index=True, return_inverse=True)
    return table((_rigidity(frames[number]) for number in first.tolist()), 6)[kind]


def _rigidity(frame: Frame) -> tuple[float, ...]:
    section, factors, e = frame.section, frame.factors, frame.material.e
    g = e / (2 * (1 + frame.material.poisson))
    return (
        e * section.area * factors.area,
        g * section.shear_area_y * factors.shear_y,
        g * section.shear_area_z * factors.shear_z,
        g * section.j * factors.torsion,
        e * section.iy * factors.bending_y,
        e * section.iz * factors.bending_z,
    )


def _refuse(frames: Sequence[Frame], faulty: Any, fault: Text) -> None:
    if faulty.any():
        frame = frames[int(faulty.argmax())]
        raise AnalysisError(
            Text(
                f"Member {frame.id} in storey {frame.storey} {fault.en}. Correct it in the model.",
                f"{frame.storey}의 부재 {frame.id}: {fault.ko}. 모델에서 수정하십시오.",
            )
        )
