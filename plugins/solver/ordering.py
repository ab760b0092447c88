"""Nested dissection by planes through the building, which keeps the factor small."""

from dataclasses import dataclass

import numpy as np

from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Indices, Sparse, matrix, runs

LEAF = 200  # freedoms; below this, dense arithmetic is cheaper than more bookkeeping
HUB = 8.0  # a node with this many times the usual neighbours, as a diaphragm has, goes last


@dataclass(frozen=True, eq=False)
class Ordering:
    """Blocks of freedoms in the order of elimination. Each comes after its children."""

    order: Indices
    bounds: Indices  # block k is order[bounds[k]:bounds[k + 1]]
    children: list[list[int]]


def dissect(stiffness: Sparse, node_of: Indices, xyz: Array) -> Ordering:
    """`node_of` gives the node of each freedom, and never falls."""
    used, first, group, weight = np.unique(
        node_of, return_index=True, return_inverse=True, return_counts=True
    )
    count, points = len(used), xyz[used].round(3)
    rows = np.repeat(group, np.diff(stiffness.indptr))
    graph = matrix(1.0, rows, group[stiffness.indices], (count, count))
    degree = np.diff(graph.indptr)
    hub = degree > max(HUB * np.median(degree), 30) if count else np.zeros(0, bool)
    a, b = np.repeat(np.arange(count), degree), graph.indices.astype(np.intp)
    kept = (a < b) & ~hub[a] & ~hub[b]
    blocks: list[Indices] = []
    children: list[list[int]] = []
    side = np.zeros(count, np.int8)

    def block(nodes: Indices, below: list[int]) -> list[int]:
        if not len(nodes):
            return below
        blocks.append(nodes)
        children.append(below)
        return [len(blocks) - 1]

    def split(nodes: Indices, a: Indices, b: Indices) -> list[int]:
        if weight[nodes].sum() <= LEAF:
            return block(nodes, [])
        cuts = []
        for along in points[nodes].T:
            middle = np.partition(along, len(along) // 2)[len(along) // 2]
            upper = along >= middle if middle > along.min() else along > middle
            if not upper.any():
                continue
            side[nodes] = upper
            crossing = side[a] != side[b]
            ends = np.concatenate([a[crossing], b[crossing]])
            side[ends] += 2
            marks, weights = side[nodes], weight[nodes]
            totals = np.bincount(marks, weights, 4).tolist()
            for cut in (2, 3):
                low, high = totals[0] + totals[2] * (cut == 3), totals[1] + totals[3] * (cut == 2)
                cuts.append(((totals[cut] + 1) / (min(low, high) + 1), cut, marks))
        if not cuts:
            return block(nodes, [])
        _, cut, marks = min(cuts, key=lambda option: option[0])
        side[nodes] = part = np.where(marks == cut, 2, marks % 2)
        inside = np.where(side[a] == side[b], side[a], 2)
        below = [
            root
            for half in (0, 1)
            for root in split(nodes[part == half], a[inside == half], b[inside == half])
        ]
        return block(nodes[part == 2], below)

    block(np.flatnonzero(hub), split(np.flatnonzero(~hub), a[kept], b[kept]))
    nodes = np.concatenate([np.zeros(0, np.intp), *blocks])
    which, place = runs(weight[nodes])
    bounds = np.cumsum([0, *(weight[nodes].sum() for nodes in blocks)])
    return Ordering(first[nodes][which] + place, bounds, children)
