"""The equivalent struts: in the model, and their forces back out of it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Brace, Column, Element, Joint
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.graph import TOUCH
from naejin.kernel.sections import rectangle
from naejin.kernel.systems import MIDDLE, Demands, N
from naejin.kernel.units import Array
from naejin.plugins.systems.brickwork.rows import by_row
from naejin.plugins.systems.brickwork.strengths import elastic
from naejin.plugins.systems.masonry_infill.bays import Bay

_BROKEN = 0.95  # of a strut's strength; the instants that are kept may just miss its peak


class _Edits:
    def __init__(self, model: Building) -> None:
        self.model, self.joints = model, dict(model.joints)
        self.elements: dict[str, Element] = {}

    def stack(self, column: Column) -> list[Column]:
        """The column, and the pieces under it in its storey."""
        pieces = [column]
        while under := [
            other
            for other in self.model.graph.at(pieces[-1].joints[0], Column)
            if other.storey == column.storey and other.joints[-1] == pieces[-1].joints[0]
        ]:
            pieces.append(under[0])
        current = (self.elements.get(c.id) or self.model.elements[c.id] for c in pieces)
        return [piece for piece in current if isinstance(piece, Column)]

    def joint_at(self, column: Column, z: float, tolerance: float) -> Joint:
        """A joint of the column near this level, made if there is none."""
        pieces = self.stack(column)
        own = [self.joints[joint] for piece in pieces for joint in piece.joints]
        nearest = min(own, key=lambda joint: abs(joint.z - z))
        around = [
            (piece, k, self.joints[piece.joints[k - 1]], self.joints[piece.joints[k]])
            for piece in pieces
            for k in range(1, len(piece.joints))
            if self.joints[piece.joints[k - 1]].z < z < self.joints[piece.joints[k]].z
        ]
        if abs(nearest.z - z) <= tolerance or not around:
            return nearest
        piece, k, low, high = around[0]
        share = (z - low.z) / (high.z - low.z)
        x, y = low.x + share * (high.x - low.x), low.y + share * (high.y - low.y)
        joint = Joint(f"{piece.id}@{z:.0f}", x, y, z)
        self.joints[joint.id] = joint
        joints = (*piece.joints[:k], joint.id, *piece.joints[k:])
        self.elements[piece.id] = replace(piece, joints=joints)
        return joint


def with_struts(model: Building, bays: Sequence[Bay]) -> Building:
    """Each diagonal has the panel's whole lateral stiffness, at the slope between its joints."""
    edits = _Edits(model)
    # From the top down, so that sills which share a joint do so whatever their order.
    for bay in sorted(bays, key=lambda bay: -bay.top):
        wall, panel = bay.wall, bay.panel
        material = replace(elastic(wall.material, panel.masonry.fm(True)), unit_weight=0.0)
        near = min(SAME_FLOOR, panel.h / 3)
        feet = [edits.joint_at(column, wall.bottom, near) for column in bay.columns]
        if bay.anchor:
            feet = [edits.joints[bay.anchor]] * 2
        near = min(TOUCH, near) if panel.sill else near
        heads = [edits.joint_at(column, bay.top, near) for column in bay.columns]
        for name, foot, head in zip(bay.struts, feet[::-1], heads, strict=True):
            length = math.dist(foot.point, head.point)
            cos = math.dist(foot.point[:2], head.point[:2]) / length
            width = panel.stiffness / cos**2 * length / (material.e * panel.t)
            edits.elements[name] = Brace(
                id=name, storey=wall.storey, mark=wall.mark, structure=wall.structure,
                stands_for=wall.id, joints=(foot.id, head.id), material=material,
                section=rectangle(f"strut {width:.0f}x{panel.t:.0f}", width, panel.t),
                carries="compression",
            )  # fmt: skip
    return replace(model, joints=edits.joints, elements={**model.elements, **edits.elements})


def strut(model: Building, name: str) -> Brace:
    found = model.elements[name]
    assert isinstance(found, Brace)
    return found


def slope_cosine(model: Building, name: str) -> float:
    foot, head = model.ends(strut(model, name))
    return math.dist(foot[:2], head[:2]) / math.dist(foot, head)


def thrusts(
    model: Building, bays: Sequence[Bay], forces: Callable[[Sequence[str]], Array]
) -> Array:
    """(bays, 2, c): the horizontal force of each diagonal, by eq. 6.1.2."""
    names = [name for bay in bays for name in bay.struts]
    cosines = np.array([slope_cosine(model, name) for name in names])
    pushes: Array = np.maximum(-forces(names)[:, :, MIDDLE, N], 0.0) * cosines[:, None]
    return pushes.reshape(len(bays), 2, -1)


def thrust_formula(demands: Demands) -> str:
    return "max QUF" if demands.nonlinear else "min(QUF, Qy)"


def frame_thrusts(model: Building, bays: Sequence[Bay], demands: Demands) -> Array:
    """The same, as the frame is checked for them."""
    pushes = thrusts(model, bays, demands.force_controlled)
    if not demands.nonlinear:
        # No wall pushes harder than it is strong (4.2.7, commentary).
        return np.minimum(pushes, by_row(bay.panel.Q_y for bay in bays)[:, :, None])
    # A wall that breaks has reached Qy, even if its strut was lost at d with less.
    panels = [replace(bay.panel, nonlinear=True) for bay in bays]
    peak, Q_y = (by_row(getattr(p, key) for p in panels)[:, :, None] for key in ("peak", "Q_y"))
    broken = thrusts(model, bays, demands.deformation_controlled) >= _BROKEN * peak
    pushes = np.where(broken, pushes * Q_y / peak, pushes)
    # Cases of one name hold each member's own extremes, at unlike instants: so peak meets peak.
    names = np.array(demands.combinations)
    for name in set(demands.combinations):
        pushes[..., names == name] = pushes[..., names == name].max(axis=2, keepdims=True)
    return pushes
