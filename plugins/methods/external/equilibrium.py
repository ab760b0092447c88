"""Tests of signs and units, and of whether the tables are of this building at all."""

import numpy as np

from naejin.kernel.elements import Frame
from naejin.kernel.systems import FACE_I, FACE_J, MIDDLE, MY, MZ, VY, VZ, N
from naejin.kernel.units import Array
from naejin.plugins.methods.detailed.plumb import horizontal_forces
from naejin.plugins.methods.linear.effects import Layout

BALANCE = 0.03  # of a storey's weight or shear
SPECTRAL_BALANCE = 0.15  # combined modes are not in equilibrium, and depend on the periods
FRAME_LEVERS, WALL_LEVERS = (0.75, 1.33), (0.5, 2.0)


def _storey_sums(layout: Layout, values: Array) -> Array:
    order = {storey.name: k for k, storey in enumerate(layout.model.storeys)}
    sums = np.zeros(len(order))
    np.add.at(sums, [order[member.storey] for member in layout.lateral], values)
    return sums


def _lateral(layout: Layout, theirs: Array, ours: Array) -> tuple[Array, Array]:
    """Both sets of forces on the members that carry the storeys, less those without rows.

    Each is taken at its top, since no table gives a wall's forces at mid-height.
    """
    rows = layout.of([member.id for member in layout.lateral])
    given = ~np.isnan(theirs[rows]).any(axis=(1, 2), keepdims=True)
    tops = [FACE_J] * 3
    return np.where(given, theirs[rows][:, tops], 0.0), np.where(given, ours[rows][:, tops], 0.0)


def weights_carried(layout: Layout, theirs: Array, ours: Array) -> Array:
    """(2, storeys): the compression in each storey's members, by them and by us."""
    pair = _lateral(layout, theirs, ours)
    return np.array([_storey_sums(layout, -forces[:, MIDDLE, N]) for forces in pair])


def shears_carried(layout: Layout, theirs: Array, ours: Array, axis: int) -> Array:
    """(2, storeys): the shear in each storey's members, by them and by us."""
    pair = _lateral(layout, theirs, ours)
    shears = (horizontal_forces(layout.model, layout.lateral, f[:, None])[:, 0, axis] for f in pair)
    return np.array([_storey_sums(layout, shear) for shear in shears])


def worst_ratio(carried: Array) -> float:
    """Theirs over ours, in the storey where they differ most. Light storeys count for less."""
    theirs, ours = carried
    scale = np.maximum(np.abs(ours), 0.25 * np.abs(ours).max())
    if not scale.any():
        return 1.0
    errors = (theirs - ours) * np.where(ours < 0, -1.0, 1.0) / scale
    return 1 + float(errors[np.abs(errors).argmax()])


def frame_lever(layout: Layout, forces: Array) -> float:
    """The change of moment along frames over shear times length: 1 where they are in balance."""
    whole = [m for m in layout.members if isinstance(m, Frame) and len(m.joints) == 2]
    clear = np.array([layout.model.length(frame) - sum(frame.faces) for frame in whole])
    own = forces[layout.of([frame.id for frame in whole])]
    change = (own[:, FACE_I] - own[:, FACE_J])[:, [MY, MZ]]
    lever = own[:, MIDDLE, [VZ, VY]] * clear[:, None]
    squares = np.nansum(lever**2)
    return float(np.nansum(change * lever) / squares) if squares > 0 else 1.0


def wall_lever(theirs: Array, ours: Array) -> float:
    """Their walls' moment over shear, beside ours. Forces on its edges unbalance a single wall."""
    given = ~np.isnan(theirs).any(axis=(1, 2))
    (m, v), (own_m, own_v) = (
        np.abs(forces[given][:, [FACE_I, FACE_J]][..., [MY, VZ]]).sum(axis=(0, 1))
        for forces in (theirs, ours)
    )
    return float(m * own_v / (v * own_m)) if v * own_m > 0 else 1.0
