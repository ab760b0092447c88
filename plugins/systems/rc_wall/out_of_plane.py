"""Walls that hold a storey up by bending out of their plane, which chapter 5 has no rule for."""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES, Brace, Column, Frame, Wall
from naejin.kernel.geometry import frame_axes
from naejin.kernel.systems import MIDDLE, VY, VZ, Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.separate import left_to_engineer
from naejin.plugins.systems.concrete.spans import Naming
from naejin.plugins.systems.rc_wall.geometry import is_concrete_wall

_MOST = 0.2  # of the storey's shear: a quarter of the rest, as 4.1.7 allows secondary members
_ACROSS = Naming("wall-out-of-plane", Text("Wall out of plane", "벽체 면외 거동"), "4.1.7")
_WHY = Text(
    "Walls carry over 20 % of a storey's shear out of their plane, where their strength is not "
    "computed.",
    "벽체가 층전단력의 20%를 넘는 힘을 면외로 부담하나 면외 강도는 산정하지 않습니다.",
)


def out_of_plane_checks(
    run: Run, model: Building, walls: Sequence[Wall], demands: Demands
) -> list[Check]:
    """Of `walls`. Old and added concrete walls count towards the limit together."""
    own = {wall.id for wall in walls}
    above = {storey.name for storey in model.storeys if not storey.below_ground}
    concrete = filter(is_concrete_wall, model.all(Wall))
    walls = [wall for wall in concrete if wall.storey in above and not wall.membrane]
    if own.isdisjoint(wall.id for wall in walls):
        return []
    upright: list[Frame] = [*model.all(Column), *model.all(Brace)]
    structural = [wall for wall in model.all(Wall) if wall.role == "structural"]
    names = np.array([member.storey for member in (*upright, *structural)])
    total = np.abs(_wall_shears(structural, demands).sum(axis=2))
    if upright:
        parts = _along_sway(upright, frame_axes(model, upright), demands)
        total = np.concatenate([np.abs(parts.sum(axis=2)), total])
    across = np.abs(_wall_shears(walls, demands)[..., VY])
    found: list[Wall] = []
    for storey in dict.fromkeys(wall.storey for wall in walls):
        rows = [row for row, wall in enumerate(walls) if wall.storey == storey]
        relied_on = across[rows].sum(axis=0) > _MOST * total[names == storey].sum(axis=0)
        found += [walls[row] for row in rows if across[row, relied_on].any()]
    return left_to_engineer(run, _ACROSS, _WHY, (wall for wall in found if wall.id in own))


def _wall_shears(walls: Sequence[Wall], demands: Demands) -> Array:
    axes = [((0, 0, 1), (y, -x, 0), (x, y, 0)) for x, y in (wall.direction for wall in walls)]
    return _along_sway(walls, np.array(axes), demands)


def _along_sway(members: Sequence[Frame | Wall], axes: Array, demands: Demands) -> Array:
    """(n, c, 3): what the earthquake's N, Vy and Vz each give along its main direction."""
    ids = [member.id for member in members]
    forces = demands.deformation_controlled(ids)[:, :, MIDDLE, : VZ + 1]
    seismic = forces - demands.gravity(ids)[:, None, MIDDLE, : VZ + 1]
    shares = axes[:, :, [AXES.index(axis) for axis in demands.directions]]
    return np.asarray(seismic * shares.transpose(0, 2, 1))
