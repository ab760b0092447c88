"""Pin-ended braces that the model cuts where they cross.

Nothing resists that joint across their plane, yet it has weight and mass. The real braces run
through it, and carry both to their ends.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from naejin.kernel.text import Text
from naejin.plugins.solver.arrays import Flags, freedoms
from naejin.plugins.solver.springs import Rows

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure

IN_LINE = 0.999  # the cosine between two halves of one brace

_HELD = Text(
    "Where pin-ended braces cross at a joint that nothing else holds, the joint follows their ends "
    "where they cannot hold it.",
    "양단 핀 가새의 교차 절점을 잡아 주는 부재가 없으면, 그 절점은 가새 양단의 변위를 "
    "따른다고 보았습니다.",
)


def hold_crossings(structure: Structure, springs: Rows) -> None:
    """With springs that no uniform strain of the bay stretches, so they brace nothing."""
    bars, xyz = structure.bars, structure.nodes.xyz
    pinned = ~bars.stiffness[:, 2:, 2:].any(axis=(1, 2))
    every, axial = (
        np.bincount(ends.ravel(), minlength=len(xyz)) for ends in (bars.nodes, bars.nodes[pinned])
    )
    candidates = np.flatnonzero((every == 4) & (axial == 4))
    if not len(candidates):
        return
    held = _held(structure, springs)
    for node in candidates:
        meeting, end = np.nonzero(bars.nodes == node)
        far = bars.nodes[meeting, 1 - end]
        lengths = np.linalg.norm(xyz[far] - xyz[node], axis=1)
        ways = (xyz[far] - xyz[node]) / lengths[:, None]
        cosines = ways @ ways.T
        normal = np.cross(ways[0], ways[np.abs(cosines[0]).argmin()])
        if cosines.min(axis=1).max() > -IN_LINE or np.abs(cosines[0]).min() > IN_LINE:
            continue
        normal /= np.linalg.norm(normal)
        if bars.sense[meeting].any():
            # Between slack rods its mass would rattle, far faster than a time step can follow.
            loose = np.eye(3)[~held[node]]
        else:
            loose = np.empty((0, 3)) if np.abs(normal[held[node]]).sum() > 1e-3 else normal[None]
        if not len(loose):
            continue
        opposite = lengths[cosines.argmin(axis=1)]
        shares = np.append(opposite / (lengths + opposite) / 2, -1.0)
        columns = freedoms(np.append(far, node)[:, None])[:, :3].ravel()
        stiffness = bars.stiffness[meeting, 0, 0].sum(keepdims=True)
        springs.add(columns, np.kron(shares, loose), stiffness)
        structure.note(_HELD)


def _held(structure: Structure, springs: Rows) -> Flags:
    """(nodes, 3): the translations that a support, tie, spring or shell acts on."""
    held = np.ones(structure.size, bool)
    held[structure.free] = np.bincount(structure.transform.indices) > 1
    for rows in (springs.finished(structure.size).rows, structure.ground.rows):
        held[rows.indices[rows.data != 0]] = True
    if structure.shells.groups:
        held |= structure.shells.stiffness.diagonal() != 0
    return held.reshape(-1, 6)[:, :3]
