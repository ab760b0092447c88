"""What the frame round a one-way member takes when that member's twin goes slack."""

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

_UP = 2  # among a support's reactions


def with_slack(model: LinearModel, combined: Effects) -> Effects:
    """Analysed both ways, crossed rods put only half their pull on the column that takes it.

    Doubling one and dropping the other adds the same force to both. Their ends are loaded with
    it, and the axial forces and vertical reactions that follow are added to each combination.
    """
    layout = model.layout
    rows = [k for k in np.flatnonzero(layout.senses) if not _sill(layout.model, layout.members[k])]
    if not rows:
        return combined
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

    found = model.effects(model.analysis.static([loads(tensions) for tensions in distinct]))
    found.forces[rows] = 0.0
    forces, reactions = combined.forces.copy(), combined.reactions.copy()
    forces[..., N] += found.forces[..., N][:, which.ravel()]
    reactions[..., _UP] += found.reactions[..., _UP][:, which.ravel()]
    return replace(combined, forces=forces, reactions=reactions)


def _sill(model: Building, member: Frame | Wall) -> bool:
    """Its strut lifts only the foot of a column, below the length that can fail."""
    head = max(model.joints[joint].z for joint in member.joints)
    return bool(member.stands_for) and head < model.storey(member.storey).top - SAME_FLOOR
