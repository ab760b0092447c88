"""Solid rectangular walls as wide columns, with arms to every joint that lies on them.

The arms are rigid in the wall's plane. Out of it they have the stiffness of the plate, so that
the walls of a core share their edges and the core can still warp.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, FrameFactors, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.geometry import polygon_area, ring_of
from naejin.kernel.sections import rectangle
from naejin.kernel.text import Text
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
from naejin.plugins.solver.nodes import TOUCH, Nodes, within
from naejin.plugins.solver.springs import STIFF, Rows

SAME_LEVEL = 0.05  # joints within this share of the wall's height hold on to one node


@dataclass(frozen=True, eq=False)
class WideColumn:
    wall: Wall
    frame: Frame
    chain: list[int]  # its own nodes, from the bottom up
    bottom: list[int]  # the nodes along that edge, from the wall's start to its end
    top: list[int]


def is_wide_column(building: Building, wall: Wall) -> bool:
    if min(wall.length, wall.height, wall.thickness) <= 0:
        raise AnalysisError(
            Text(
                f"Wall {wall.id} in storey {wall.storey} has no length, height or thickness.",
                f"{wall.storey}의 벽체 {wall.id}의 길이, 높이 또는 두께가 0입니다.",
            )
        )
    if wall.mesh_size or wall.openings:
        return False
    rings = [ring_of(building, panel) for panel in wall.panels]
    if not rings:
        return True
    levels = [point[2] for ring in rings for point in ring]
    overshoot = max(abs(max(levels) - wall.top), abs(min(levels) - wall.bottom))
    filled = math.isclose(sum(map(polygon_area, rings)), wall.length * wall.height, rel_tol=0.01)
    return filled and overshoot <= SAME_LEVEL * wall.height


def wall_axes(walls: Sequence[Wall]) -> Array:
    """(n, 3, 3): x is up and z runs from the start to the end."""
    axes = np.zeros((len(walls), 3, 3))
    x, y = table((wall.direction for wall in walls), 2).T
    axes[:, 0, 2], axes[:, 1, 0], axes[:, 1, 1], axes[:, 2, 0], axes[:, 2, 1] = 1.0, y, -x, x, y
    return axes


def wide_columns(
    building: Building, walls: Sequence[Wall], nodes: Nodes, candidates: Indices, springs: Rows
) -> tuple[list[WideColumn], Sparse]:
    """Adds each wall's nodes and arms. `candidates` are the nodes that may be joined to it.

    The matrix gives, from the displacements, the torque that each wall's arms carry past its bars.
    """
    if not walls:
        return [], matrix(0.0, 0, 0, (0, 6 * len(nodes)))
    axes = wall_axes(walls)
    columns: list[WideColumn] = []
    arms: list[tuple[int, ...]] = []  # wall, its own node, the joint, its lowest and highest node
    edges: list[tuple[int, int, int, int]] = []  # wall, its own node, the two corners
    for number, on_it in enumerate(_nodes_on(building, walls, axes, nodes, candidates)):
        wall = walls[number]
        levels = _by_level(wall, on_it, nodes)
        chain = [nodes.add((*wall.centre, z), wall.id) for z in levels]
        for centre, joints in zip(chain, levels.values(), strict=True):
            arms += [(number, centre, joint, chain[0], chain[-1]) for joint in joints]
            if not joints:
                continue
            if centre in (chain[0], chain[-1]):
                edges.append((number, centre, joints[0], joints[-1]))
            floor = nodes.common_floor([joints[0], joints[-1]])
            if floor is not None and len(joints) > 1:
                nodes.floor[centre] = floor
        bottom, top = levels[wall.bottom] or chain[:1], levels[wall.top] or chain[-1:]
        columns.append(WideColumn(wall, _as_frame(wall), chain, bottom, top))
    pairs = np.array(arms, np.intp).reshape(-1, 5), np.array(edges, np.intp).reshape(-1, 4)
    return columns, _add_arms(walls, axes, *pairs, nodes, springs)


def _nodes_on(
    building: Building, walls: Sequence[Wall], axes: Array, nodes: Nodes, candidates: Indices
) -> list[list[int]]:
    centres = table(((*w.centre, (w.bottom + w.top) / 2) for w in walls), 3)
    half = table(((w.height / 2, 0.0, w.length / 2) for w in walls), 3) + TOUCH
    wall, place = within(nodes.xyz[candidates], centres, np.linalg.norm(half, axis=1))
    local = np.einsum("nij,nj->ni", axes[wall], nodes.xyz[candidates[place]] - centres[wall])
    on = (np.abs(local) <= half[wall]).all(axis=1)
    found = [set(nodes.of(w.joints).tolist()) for w in walls]
    # A link that starts on a wall says how its other end is joined, even if that touches too.
    linked: dict[int, set[int]] = {}
    for link in building.elastic_links:
        a, b = nodes.of(link.joints).tolist()
        linked.setdefault(a, set()).add(b)
        linked.setdefault(b, set()).add(a)
    own = [frozenset(joints) for joints in found]
    for number, node in zip(wall[on].tolist(), candidates[place[on]].tolist(), strict=True):
        if own[number].isdisjoint(linked.get(node, ())):
            found[number].add(node)
    return [list(joints) for joints in found]


def _by_level(wall: Wall, joints: list[int], nodes: Nodes) -> dict[float, list[int]]:
    """From the bottom up, each in order along the wall."""
    reach, (x, y), points = SAME_LEVEL * wall.height, wall.direction, nodes.points
    levels: dict[float, list[int]] = {wall.bottom: []}
    top: list[int] = []
    level = wall.bottom
    for joint in sorted(joints, key=lambda joint: points[joint][2]):
        z = points[joint][2]
        if z >= wall.top - reach:
            top.append(joint)
            continue
        if z > level + reach:
            level = z
        levels.setdefault(level, []).append(joint)
    levels[wall.top] = top
    for group in levels.values():
        group.sort(key=lambda joint: points[joint][0] * x + points[joint][1] * y)
    return levels


def _as_frame(wall: Wall) -> Frame:
    f, plate = wall.factors, 0.0 if wall.membrane else 1.0
    return Frame(
        id=wall.id, storey=wall.storey, joints=(), material=wall.material,
        section=rectangle(wall.id, wall.length, wall.thickness),
        angle_deg=math.degrees(math.atan2(wall.direction[1], wall.direction[0])),
        factors=FrameFactors(
            area=f.f22, shear_z=f.f12, bending_y=f.f22 * f.flexure, bending_z=plate * f.m22,
            torsion=plate * f.m12, weight=f.weight, mass=f.mass,
        ),
    )  # fmt: skip


def _add_arms(
    walls: Sequence[Wall], axes: Array, arms: Indices, edges: Indices, nodes: Nodes, springs: Rows
) -> Sparse:
    e, t, length, h, m11, m22, plate = table(
        (
            (w.material.e, w.thickness, w.length, w.height, w.factors.m11, w.factors.m22,
             not w.membrane)
            for w in walls
        ),
        7,
    ).T  # fmt: skip
    axial, bending, d = e * t * length / h, e * t * length**3 / 12 / h, plate * e * t**3 / 12
    stiffness = np.column_stack(
        [
            STIFF * axial,
            STIFF * 12 * d * length / h**3,
            STIFF / (h**2 / (12 * bending) + 3 / axial),
            2 * d * m11 * h / length,
            STIFF * bending,
            2 * d * m22 * length / h,
        ]
    )
    wall, centre, joint = arms[:, :3].T
    reach = nodes.xyz[joint] - nodes.xyz[centre]
    gap = np.zeros((len(arms), 6, 24))
    gap[:, :, :6], gap[:, :, 6:12] = -rigid_arm(reach), np.eye(6)
    gap = in_axes(axes[wall], gap)
    # A wall that twists tilts more the farther from its centre, and its bar already resists that.
    gap[:, 5, 23] = np.sum(reach * axes[wall, 2], axis=1) / h[wall]
    gap[:, 5, 17] = -gap[:, 5, 23]
    held = stiffness[wall]
    in_one_floor = [nodes.common_floor(pair) is not None for pair in arms[:, 1:3].tolist()]
    held[np.array(in_one_floor, bool), 1:4] = 0.0
    springs.add(freedoms(arms[:, 1:])[:, None, :], gap, held)
    # Out of its plane the wall turns with the mean of its corners.
    turn = np.hstack([np.zeros((len(edges), 3)), axes[edges[:, 0], 2]])
    mean = np.hstack([-turn, turn / 2, turn / 2])
    springs.add(freedoms(edges[:, 1:]), mean, STIFF * stiffness[edges[:, 0], 5])
    torque = gap[:, 5] * (held[:, 5] * gap[:, 5, 23])[:, None]
    return matrix(torque, wall[:, None], freedoms(arms[:, 1:]), (len(walls), 6 * len(nodes)))
