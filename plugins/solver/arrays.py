"""Array types and small helpers. Freedom 6 n + k is x, y, z, rx, ry or rz of node n."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from naejin.kernel.units import Array

Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = Any  # a csr_array; scipy's stubs cannot tell that sparse @ dense is dense

LEVER = 1000.0  # mm; makes rotations comparable with translations, and moments with forces


def table(rows: Iterable[Sequence[float]], width: int) -> Array:
    """Rows of numbers as an (n, width) array, faster than `np.array` builds it."""
    return np.fromiter(chain.from_iterable(rows), float).reshape(-1, width)


def indices(values: Iterable[int]) -> Indices:
    return np.fromiter(values, np.intp)


def freedoms(nodes: Indices) -> Indices:
    """(n, k) nodes as (n, 6 k) freedoms."""
    return (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def runs(counts: Indices) -> tuple[Indices, Indices]:
    """For groups of these sizes laid end to end: each item's group, and its place in it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def summed(groups: Indices, values: Array, count: int) -> Array:
    """The rows of `values` added up by group."""
    width = int(np.prod(values.shape[1:]))
    places = (groups[:, None] * width + np.arange(width)).ravel()
    totals = np.bincount(places, values.ravel(), count * width)
    return totals.astype(float, copy=False).reshape(count, *values.shape[1:])


def matrix(values: Any, rows: Any, columns: Any, shape: tuple[int, int]) -> Sparse:
    """A sparse matrix from arrays that broadcast together. Repeated places add up."""
    values, rows, columns = np.broadcast_arrays(np.atleast_1d(values), rows, columns)
    kept = values != 0
    places = (rows[kept].astype(np.int32), columns[kept].astype(np.int32))
    return sparse.csr_array((values[kept].astype(float, copy=False), places), shape=shape)


def by_rows(values: Array, columns: Indices, width: int) -> Sparse:
    """A sparse matrix whose rows, (..., k), all have k entries. Faster than `matrix`."""
    places = np.broadcast_to(columns.astype(np.int32), values.shape).flatten()
    starts = np.arange(0, values.size + 1, values.shape[-1], dtype=np.int32)
    rows = sparse.csr_array((values.flatten(), places, starts), shape=(len(starts) - 1, width))
    rows.eliminate_zeros()
    return rows


def diagonal(values: Array) -> Sparse:
    places = np.arange(len(values) + 1, dtype=np.int32)
    return sparse.csr_array((values, places[:-1], places), shape=(len(values), len(values)))


def block_diagonal(blocks: Array) -> Sparse:
    count, size, _ = blocks.shape
    places = np.arange(count * size).reshape(count, size)
    return by_rows(blocks, places[:, None, :], count * size)


def rigid_arm(arms: Array) -> Array:
    """(n, 6, 6): the movement at the end of each arm, from that of the node it starts at."""
    carried = np.tile(np.eye(6), (len(arms), 1, 1))
    x, y, z = arms.T
    carried[:, 0, 4], carried[:, 0, 5] = z, -y
    carried[:, 1, 3], carried[:, 1, 5] = -z, x
    carried[:, 2, 3], carried[:, 2, 4] = y, -x
    return carried


def in_axes(axes: Array, carried: Array) -> Array:
    """Rows that give global movements, (n, 6, k), turned to give local ones."""
    return np.concatenate([axes @ carried[:, :3], axes @ carried[:, 3:]], axis=1)
