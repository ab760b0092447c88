"""Rigid diaphragms and links, eliminated exactly: u = T r.

Supported freedoms are never eliminated, so each keeps its own reaction.
"""

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from naejin.kernel.building import Building
from naejin.plugins.solver.arrays import (
    LEVER,
    Flags,
    Indices,
    Sparse,
    diagonal,
    freedoms,
    indices,
    matrix,
    rigid_arm,
    table,
)
from naejin.plugins.solver.nodes import Nodes

IN_PLAN = (True, True, False, False, False, True)


def rigid_ties(building: Building, nodes: Nodes) -> tuple[Indices, Indices, Flags]:
    """Master, slave and tied freedoms of each pair. Adds a master node for each diaphragm."""
    members = defaultdict(list)
    for node, number in nodes.floor.items():
        if node in nodes.owner:
            members[number].append(node)
    masters: list[int] = []
    slaves: list[int] = []
    xyz = nodes.xyz
    for number, floor in enumerate(building.diaphragms):
        if floor.rigid and floor.joints:
            tied = [*nodes.of(floor.joints).tolist(), *members[number]]
            masters += [nodes.add(xyz[tied].mean(axis=0).tolist(), floor.id)] * len(tied)
            slaves += tied
    in_floors = len(slaves)
    masks = []
    for link in building.rigid_links:
        tied = nodes.of([slave for slave in link.slaves if slave != link.master]).tolist()
        masters += [nodes.index[link.master]] * len(tied)
        slaves += tied
        masks += [link.tied] * len(tied)
    tied_freedoms = np.vstack([np.tile(IN_PLAN, (in_floors, 1)), table(masks, 6) > 0])
    return indices(masters), indices(slaves), tied_freedoms


def eliminate(
    nodes: Nodes, ties: tuple[Indices, Indices, Flags], equations: Sparse, fixed: Flags, idle: Flags
) -> Sparse:
    """A square T, whose columns are empty for the freedoms that follow others.

    `equations` are further rows that must vanish; `idle` freedoms lie outside a plane model.
    """
    size = 6 * len(nodes)
    master, slave, tied = ties
    # A link carries a turn across its arm only where it ties that turn.
    carried = rigid_arm(nodes.xyz[slave] - nodes.xyz[master]) * tied[:, None, :]
    pair, freedom = np.nonzero(tied & ~idle.reshape(-1, 6)[slave])
    follower = 6 * slave[pair] + freedom
    rows = np.arange(len(pair))
    leaders = freedoms(master[pair, None])
    follows = matrix(carried[pair, freedom], rows[:, None], leaders, (len(pair), size))

    # Most ties just name a follower. The rest are solved as equations.
    simple = np.zeros(len(pair), bool)
    simple[len(pair) - 1 - np.unique(follower[::-1], return_index=True)[1]] = True
    simple &= ~fixed[follower]
    if np.isin(master, slave).any():
        graph = matrix(1.0, slave, master, (len(nodes), len(nodes)))
        group = connected_components(graph, connection="strong")[1]
        simple &= (group[master] != group[slave])[pair]
    independent = np.ones(size)
    independent[follower[simple]] = 0.0
    transform = diagonal(independent) + matrix(simple, follower, rows, (size, len(pair))) @ follows
    while (independent[transform.indices] == 0).any():
        transform = transform @ transform
    if simple.all() and not equations.shape[0]:
        return transform
    gaps = follows - matrix(1.0, rows, follower, follows.shape)
    remaining = sparse.vstack([gaps[np.flatnonzero(~simple)], equations], format="csr")
    return sparse.csr_array(transform @ _solve(sparse.csr_array(remaining @ transform), fixed))


def _solve(equations: Sparse, fixed: Flags) -> Sparse:
    """Gauss-Jordan elimination. Equations that repeat others, or tie supports alone, drop out."""
    solved: dict[int, dict[int, float]] = {}
    users: dict[int, set[int]] = defaultdict(set)

    def size(term: tuple[int, float]) -> float:
        return abs(term[1]) / (LEVER if term[0] % 6 > 2 else 1.0)

    for start, end in zip(equations.indptr[:-1], equations.indptr[1:], strict=True):
        row: dict[int, float] = defaultdict(float)
        terms = equations.indices[start:end].tolist(), equations.data[start:end].tolist()
        for freedom, value in zip(*terms, strict=True):
            for other, factor in solved.get(freedom, {freedom: 1.0}).items():
                row[other] += value * factor
        row = dict(term for term in row.items() if size(term) > 1e-11)
        free = [term for term in row.items() if not fixed[term[0]] and size(term) > 1e-7]
        if not free:
            continue
        # Of the sound pivots, the one that the fewest others depend on keeps T sparse.
        largest = max(map(size, free))
        sound = (term for term in free if size(term) >= 0.01 * largest)
        pivot, value = min(sound, key=lambda term: (len(users[term[0]]), term[0]))
        solution = {other: -factor / value for other, factor in row.items() if other != pivot}
        solved[pivot] = {pivot: 1.0}
        for user in users.pop(pivot) | {pivot}:
            weight = solved[user].pop(pivot)
            for other, factor in solution.items():
                solved[user][other] = solved[user].get(other, 0.0) + weight * factor
                users[other].add(user)
    independent = np.ones(len(fixed))
    independent[list(solved)] = 0.0
    entries = table(((v, i, j) for i, row in solved.items() for j, v in row.items()), 3)
    values, rows, columns = entries.T
    return diagonal(independent) + matrix(values, rows, columns, (len(fixed), len(fixed)))
