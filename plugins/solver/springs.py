"""Springs on any linear combination of freedoms: supports, links, and the ties of walls."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.geometry import local_axes
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import (
    Indices,
    Sparse,
    freedoms,
    in_axes,
    matrix,
    rigid_arm,
    table,
)
from naejin.plugins.solver.nodes import Nodes

STIFF = 1e4  # a tie that stands for a rigid joint is this much stiffer than what it holds


@dataclass(frozen=True, eq=False)
class Springs:
    rows: Sparse  # the stretch of each, from the displacements
    stiffness: Array
    sense: Array  # -1 takes compression only, 0 both


class Rows:
    """Collects linear combinations of freedoms, each with a stiffness."""

    def __init__(self) -> None:
        self._parts: list[tuple[Indices, Array, Array, Array]] = []

    def add(
        self, columns: Indices, values: Array, stiffness: Array, sense: Array | float = 0.0
    ) -> None:
        """`values` is (..., k); `columns` broadcasts to it, and the others to (...)."""
        kept = np.broadcast_to(stiffness, values.shape[:-1]) != 0
        self._parts.append(
            (
                np.broadcast_to(columns, values.shape)[kept],
                values[kept],
                np.broadcast_to(stiffness, kept.shape)[kept],
                np.broadcast_to(sense, kept.shape)[kept],
            )
        )

    def finished(self, size: int) -> Springs:
        parts: list[Any] = self._parts or [
            (np.zeros((0, 1), np.intp), np.zeros((0, 1)), *np.zeros((2, 0)))
        ]
        widths = np.concatenate([np.full(len(part[0]), part[0].shape[1]) for part in parts])
        columns, values, stiffness, sense = (
            np.concatenate([part[k].ravel() for part in parts]) for k in range(4)
        )
        rows = np.repeat(np.arange(len(widths)), widths)
        return Springs(matrix(values, rows, columns, (len(widths), size)), stiffness, sense)


def support_springs(building: Building, nodes: Nodes) -> Springs:
    rows, supports = Rows(), building.supports
    stiffness = table((s.springs for s in supports), 6) * (
        1 - table((s.fixed for s in supports), 6)
    )
    sense = np.zeros_like(stiffness)
    sense[:, 2] = [-float(support.lifts_off) for support in supports]
    columns = freedoms(nodes.of([support.joint for support in supports])[:, None])[:, :, None]
    rows.add(columns, np.ones(columns.shape), stiffness * building.analysis.active, sense)
    return rows.finished(6 * len(nodes))


def add_links(building: Building, nodes: Nodes, springs: Rows, constraints: Rows) -> None:
    """Elastic links. One of no length has the global axes."""
    links = building.elastic_links
    if not links:
        return
    ends = nodes.of([joint for link in links for joint in link.joints]).reshape(-1, 2)
    start, end = nodes.xyz[ends[:, 0]], nodes.xyz[ends[:, 1]]
    span = end - start
    pointing = np.where(np.linalg.norm(span, axis=1, keepdims=True) > 1e-3, span, (1.0, 0.0, 0.0))
    axes = local_axes(start, start + pointing, np.array([link.angle_deg for link in links], float))
    stretch = np.empty((len(links), 6, 12))
    at_y, at_z = table((link.shear_at for link in links), 2).T
    for at, actions in ((at_y, [0, 1, 3, 4, 5]), (at_z, [2])):
        sides = [-rigid_arm(span * at[:, None]), rigid_arm(span * (at[:, None] - 1))]
        stretch[:, actions] = in_axes(axes, np.concatenate(sides, axis=2))[:, actions]
    rigid = table((link.rigid for link in links), 6)
    columns = freedoms(ends)[:, None, :]
    springs.add(columns, stretch, table((link.stiffness for link in links), 6) * (1 - rigid))
    constraints.add(columns, stretch, rigid)
