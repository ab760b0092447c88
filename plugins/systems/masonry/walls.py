"""From a bearing wall and its gravity forces to the piers that are checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.elements import Frame, Opening, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.graph import TOUCH
from naejin.kernel.systems import FACE_I, FACE_J, Gravity, N
from naejin.plugins.guideline.inputs import flag
from naejin.plugins.guideline.loose_joints import floored_storeys, loose_joints
from naejin.plugins.systems.brickwork.fields import leaf_thickness
from naejin.plugins.systems.brickwork.settings import MasonrySettings
from naejin.plugins.systems.brickwork.strengths import (
    MODULUS_RATIO,
    SHEAR_MODULUS_RATIO,
    Masonry,
    masonry_of,
)
from naejin.plugins.systems.masonry.pier import Pier

GRAVITY_FACTOR = 1.1  # eq. 4.2.8
_CRACK_SLOPE = math.tan(math.radians(30))
_DEEPEST_BEAM = 1000.0
PARALLEL = 0.95


@dataclass(frozen=True, slots=True)
class WallPier:
    wall: Wall
    masonry: Masonry
    pier: Pier
    share: float  # of the wall's shear
    stiffness: float
    width: float  # of the wall whose load it carries, half of each opening included
    dead: float  # on its top


def lateral_stiffness(E_m: float, L: float, h_eff: float, t: float, fixed: bool = True) -> float:
    """Flexure and shear in series."""
    bending = h_eff**3 / ((12 if fixed else 3) * E_m * t * L**3 / 12)
    return 1 / (bending + h_eff / (SHEAR_MODULUS_RATIO * E_m * L * t))


def stiffness_strength(run: Run, masonry: Masonry) -> float:
    """The f'm of table 6.1.2: the mean, but the nominal one in the case study."""
    return masonry.fm(expected=run.project.settings(MasonrySettings).rules == "guideline")


def effective_height(run: Run, wall: Wall) -> float:
    if run.project.settings(MasonrySettings).openings == 1:
        return wall.height
    return min(wall.effective_height or wall.height, wall.height)


def _continuation(run: Run, wall: Wall, up: bool) -> Wall | None:
    """The like wall over or under it, if nothing holds the edge that they share."""
    building, z = run.building, wall.top if up else wall.bottom
    edge = [joint for joint in wall.joints if abs(building.joints[joint].z - z) <= TOUCH]
    others = {
        other.id: other
        for joint in edge
        for other in building.graph.at(joint, Wall)
        if other.id != wall.id and abs(np.dot(other.direction, wall.direction)) > PARALLEL
    }
    if len(others) != 1 or any(building.graph.at(joint, Frame) for joint in edge):
        return None
    (other,) = others.values()
    level = other.bottom if up else other.top
    offset = math.dist(other.centre, wall.centre), other.length - wall.length, level - z
    solid = not any(w.openings or w.effective_height for w in (wall, other))
    if not solid or other.role != "structural" or max(map(abs, offset)) > TOUCH:
        return None
    storey = building.storey((wall if up else other).storey)
    if storey.name in floored(run):
        return other if loose(run).issuperset(edge) else None
    return other if z < storey.top - SAME_FLOOR else None


def stack_of(run: Run, wall: Wall) -> list[Wall]:
    """From the bottom up, the walls that rock as one pier with it: a model may cut one anywhere."""
    stack = [wall]
    while under := _continuation(run, stack[0], up=False):
        stack.insert(0, under)
    while over := _continuation(run, stack[-1], up=True):
        stack.append(over)
    return stack


def loose(run: Run) -> set[str]:
    return run.once(("loose joints", id(run.building)), lambda: loose_joints(run.building))


def floored(run: Run) -> set[str]:
    return run.once(("floored storeys", id(run.building)), lambda: floored_storeys(run.building))


def is_cantilever(run: Run, wall: Wall) -> bool:
    """As the schedule says, else where it stops short of the floor and carries nothing."""
    stated, building = flag(wall, "cantilever"), run.building
    if stated is not None:
        return stated
    if wall.top > building.storey(wall.storey).top - _DEEPEST_BEAM:
        return False
    graph = building.graph
    return not any(
        graph.at(joint, Frame)
        or graph.at(joint, Slab)
        or any(other.bottom > wall.top - TOUCH for other in graph.at(joint, Wall))
        for joint in wall.joints
        if building.joints[joint].z > wall.top - TOUCH
    )


def strips(run: Run, wall: Wall) -> list[tuple[float, float, float]]:
    """The length, effective height and loaded width of each solid strip between openings."""
    found: list[tuple[float, float, float]] = []
    start = 0.0
    before: Opening | None = None
    for after in (*sorted(wall.openings, key=lambda opening: opening.left), None):
        end = min(after.left, wall.length) if after else wall.length
        if end - start > TOUCH or not wall.openings:
            height = effective_height(run, wall)
            beside = [opening.height for opening in (before, after) if opening]
            if beside and run.project.settings(MasonrySettings).openings == 2:
                spread = (end - start) * _CRACK_SLOPE if len(beside) == 1 else 0.0
                height = min(max(beside) + spread, height)
            found.append((start, end, height))
        if after and after.left + after.width > start:
            start, before = after.left + after.width, after
    middles = [(found[k][1] + found[k + 1][0]) / 2 for k in range(len(found) - 1)]
    edges = [0.0, *middles, wall.length]
    return [(b - a, height, edges[k + 1] - edges[k]) for k, (a, b, height) in enumerate(found)]


def piers_of(run: Run, walls: Sequence[Wall], gravity: Gravity) -> list[WallPier]:
    """A wall whose forces are not numbers, or that has no solid strip, gives none."""
    if not walls:
        return []
    rules = run.project.settings(MasonrySettings).rules
    ids = [wall.id for wall in walls]
    dead, combined = -gravity.dead(ids)[:, :, N], -GRAVITY_FACTOR * gravity.gravity(ids)[:, :, N]
    on_top = (dead if rules == "guideline" else combined)[:, FACE_J]
    loads = np.stack([on_top, combined[:, FACE_I], dead[:, FACE_J]], axis=1).tolist()
    piers = []
    for wall, (top, foot, dead_on_top) in zip(walls, loads, strict=True):
        if not math.isfinite(top + foot):
            continue
        masonry, t, parts = masonry_of(run, wall), wall.thickness, strips(run, wall)
        stack = stack_of(run, wall)
        fixed = not any(is_cantilever(run, piece) for piece in stack)
        if len(stack) > 1:
            parts = [(wall.length, stack[-1].top - stack[0].bottom, wall.length)]
            # What stands on it within the pier is the pier's own weight.
            top -= wall.material.unit_weight * wall.length * t * (stack[-1].top - wall.top)
        E_m = MODULUS_RATIO * stiffness_strength(run, masonry)
        springs = [lateral_stiffness(E_m, L, h_eff, t, fixed) for L, h_eff, _ in parts]
        for (L, h_eff, width), k in zip(parts, springs, strict=True):
            P_D = max(top, 0.0) * width / wall.length
            P_W = wall.material.unit_weight * L * t * h_eff
            at_foot = foot * width / wall.length if rules == "guideline" else 0.0
            stress, tested = P_D / (L * t), masonry.diagonal
            pier = Pier(
                L=L, h_eff=h_eff, t=t, P_D=P_D, P_W=P_W, f_a=max(at_foot, P_D + P_W) / (L * t),
                f_m=masonry.fm(False), v_me=masonry.bed_joint(True, stress),
                f_dt=tested.nominal if tested else masonry.bed_joint(False, stress),
                alpha=1.0 if fixed else 0.5, rules=rules, leaf=leaf_thickness(wall),
            )  # fmt: skip
            carried = max(dead_on_top, 0.0) * width / wall.length
            piers.append(WallPier(wall, masonry, pier, k / sum(springs), k, width, carried))
    return piers
