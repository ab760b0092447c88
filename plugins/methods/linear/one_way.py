"""What the frame round a one-way member takes when that member's twin goes slack."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.systems import MIDDLE, N
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.effects import Effects
from naejin.plugins.solver import JointForces


def with_slack(model: LinearModel, combined: Effects) -> Effects:
    """Analysed both ways, a crossed pair gives two columns half of what one of them takes."""
    layout, corrected = model.layout, combined
    one_way = np.flatnonzero(layout.senses).tolist()
    for sills in (False, True):
        if rows := [k for k in one_way if _sill(layout.model, layout.members[k]) == sills]:
            found = _when_doubled(model, combined, rows)
            found.forces[one_way] = 0.0
            if sills:  # their struts lift only a column's foot, below the length that can fail
                found.forces[..., N] = 0.0
            corrected = replace(
                corrected,
                forces=corrected.forces + found.forces,
                reactions=corrected.reactions + found.reactions,
            )
    return corrected


def _when_doubled(model: LinearModel, combined: Effects, rows: Sequence[int]) -> Effects:
    """Doubling one member and dropping its twin adds one force to both, which loads their ends."""
    layout = model.layout
    added = layout.senses[rows, None] * np.abs(combined.forces[rows, :, MIDDLE, N])
    distinct, which = np.unique(np.nan_to_num(added).T, axis=0, return_inverse=True)
    ends = [layout.members[row].joints[k] for k in (0, -1) for row in rows]
    start, end = np.reshape([layout.model.joints[name].point for name in ends], (2, -1, 3))
    along = (end - start) / np.linalg.norm(end - start, axis=1, keepdims=True)
    joints, at = np.unique(ends, return_inverse=True)

    def loads(tensions: Array) -> JointForces:
        pulls, forces = along * tensions[:, None], np.zeros((len(joints), 6))
        np.add.at(forces[:, :3], at, np.concatenate([pulls, -pulls]))
        return JointForces(dict(zip(joints.tolist(), forces.tolist(), strict=True)))

    response = model.analysis.static([loads(tensions) for tensions in distinct])
    return model.effects(response).case(*which.ravel().tolist())


def _sill(model: Building, member: Frame | Wall) -> bool:
    head = max(model.joints[joint].z for joint in member.joints)
    return bool(member.stands_for) and head < model.storey(member.storey).top - SAME_FLOOR
