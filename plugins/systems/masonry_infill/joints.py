"""Joints with no beam beyond them, which take the infill's whole thrust: 6.1.4.4 (3)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Point2
from naejin.kernel.systems import FACE_I, FACE_J, MY, Actions, Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.guideline.splices import free_length
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING, beam_section
from naejin.plugins.systems.concrete.formulas import joint_width
from naejin.plugins.systems.concrete.framing import Node, framing_of
from naejin.plugins.systems.masonry_infill.bays import Bay, concrete_section
from naejin.plugins.systems.masonry_infill.struts import strut, thrust_formula
from naejin.plugins.systems.rc_frame.joints import LEVER, Core

CHECK, TITLE = (
    "infill-joint-shear",
    Text("Exterior joint beside infill", "채움벽 인접 외부접합부 전단"),
)
_NO_RC_BEAM = Text(
    "The infill's thrust meets a joint with no concrete beam ending in its plane. Check it "
    "separately, or correct the model.",
    "채움벽의 반력을 받는 접합부에 같은 구면의 철근콘크리트 보 단부가 없습니다. 별도로 검토하거나 "
    "모델을 확인하십시오.",
)


@dataclass(frozen=True, slots=True)
class _Joint:
    column: Column  # the one under it
    beam: Beam
    station: int
    lever: float
    bar_forces: tuple[float, float]  # the most that the beam delivers, sagging and hogging
    relief: float  # the share of that which the column above takes back
    core: Core
    diagonals: Sequence[tuple[int, int]]


def _exterior(
    run: Run, node: Node, inward: Point2, diagonals: Sequence[tuple[int, int]]
) -> _Joint | Text | None:
    framing, column = framing_of(run), node.below
    assert column is not None
    section = concrete_section(run, column)
    along, side = framing.along(column, inward)
    arms = {framing.along(column, arm.outward): arm for arm in node.arms}
    # A column of unknown strength is reported already.
    if isinstance(section, Text) or (along, -side) in arms:
        return None
    if (along, side) not in arms:
        return _NO_RC_BEAM
    arm = arms[along, side]
    bars = beam_section(run, arm.beam)
    if isinstance(bars, Text):
        return bars
    square = math.sqrt(math.pi) / 2 if section.round else 1.0  # the square of the same area
    depth, width = square * section.depth(along), square * section.width(along)
    core = Core(
        interior=False,
        roof=node.above is None,
        transverse=(1 - along, 1) in arms and (1 - along, -1) in arms,
        confined=section.joint_confined,
        depth=depth,
        width=joint_width(width, depth, bars.b, arm.eccentricity),
        fck=min(section.concrete.nominal, bars.concrete.nominal),
        lam=section.lam,
    )
    lever, station, relief = LEVER * bars.d, (FACE_I, FACE_J)[arm.end], 0.0
    if node.above:
        above = 0.0 if node.above is column else free_length(run, node.above, inward)
        relief = min(2 * lever / (free_length(run, column, inward) + above), 0.5)
    pulls = float(bars.bar_forces[station, SAGGING]), float(bars.bar_forces[station, HOGGING])
    return _Joint(column, arm.beam, station, lever, pulls, relief, core, diagonals)


def _joints(
    run: Run, model: Building, bays: Sequence[Bay], apart: bool
) -> tuple[list[_Joint], list[Check]]:
    """The walls over and under a joint push on it in opposite sways, so their peaks go `apart`."""
    ends: dict[tuple[str, int, bool], list[tuple[int, int]]] = defaultdict(list)
    inwards: dict[tuple[str, int, bool], Point2] = {}
    for row, bay in enumerate(bays):
        x, y = bay.wall.direction
        for side, name in enumerate(bay.struts):
            for joint, at in zip(strut(model, name).joints, (1 - side, side), strict=True):
                inward = (-x, -y) if at else (x, y)
                bearing = round(math.atan2(inward[1], inward[0]) / (math.pi / 12)) % 24
                key = joint, bearing, apart and at == side
                ends[key].append((row, side))
                inwards[key] = inward
    found, missing = [], {}
    for key, diagonals in ends.items():
        node = framing_of(run).nodes.get(key[0])
        if node and node.below and (node.arms or node.crossed):
            exterior = _exterior(run, node, inwards[key], diagonals)
            if isinstance(exterior, Text):
                missing[node.below.id] = not_checked(node.below, CHECK, TITLE, "6.1.4.4", exterior)
            elif exterior:
                found.append(exterior)
    return found, list(missing.values())


def joint_actions(
    run: Run, model: Building, bays: Sequence[Bay], pushes: Array, demands: Demands
) -> Iterator[Actions | Check]:
    key = ("infill joints", tuple(bay.name for bay in bays), demands.nonlinear)
    joints, missing = run.once(key, lambda: _joints(run, model, bays, demands.nonlinear))
    yield from missing
    if not joints:
        return
    forces = demands.force_controlled([joint.beam.id for joint in joints])
    moments = forces[np.arange(len(joints)), :, [joint.station for joint in joints], MY]
    sagging, hogging = (by_row(joint.bar_forces[k] for joint in joints) for k in (0, 1))
    pulls = np.abs(np.clip(moments / by_row(joint.lever for joint in joints), -hogging, sagging))
    own = pulls * by_row(1 - joint.relief for joint in joints)
    added = np.array([sum(pushes[row, side] for row, side in j.diagonals) for j in joints])

    def explain(k: int, c: int) -> Iterator[Step]:
        walls = ", ".join(bays[row].name for row, _ in joints[k].diagonals)
        relief = Text("jd over the storey height; 0 at a roof", "jd / 층고, 최상층은 0")
        yield from joints[k].core.steps()
        yield Step("jd", joints[k].lever, "mm", "7 d / 8")
        yield Step("M", float(moments[k, c]), "kN·m", note=joints[k].beam.id)
        yield Step("T", float(pulls[k, c]), "kN", "min(|M| / jd, As fy,e)")
        yield Step("r", joints[k].relief, note=relief)
        yield Step("Q", float(added[k, c]), "kN", thrust_formula(demands), note=walls)
        yield Step("Vj", float(own[k, c] + added[k, c]), "kN", "T (1 − r) + Q")

    yield worst_parts(
        Actions(
            check=CHECK,
            title=TITLE,
            clause="6.1.4.4",
            unit="kN",
            subjects=[joint.column.id for joint in joints],
            demand=own + added,
            capacity=by_row(joint.core.strength for joint in joints),
            m=None,
            dcr=None,
            explain=explain,
            modes=Text("Joint shear", "접합부 전단파괴"),
        )
    )
