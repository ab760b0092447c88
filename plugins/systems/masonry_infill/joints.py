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
from naejin.kernel.facts import Origin
from naejin.kernel.systems import FACE_I, FACE_J, MY, Actions, Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import not_checked
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.concrete.beams import HOGGING, SAGGING, beam_section
from naejin.plugins.systems.masonry_infill.bays import Bay, concrete_section, main_axis
from naejin.plugins.systems.masonry_infill.struts import strut

CHECK, TITLE = (
    "infill-joint-shear",
    Text("Exterior joint beside infill", "채움벽 인접 외부접합부 전단"),
)
_IN_LINE = math.cos(math.radians(45))
_LEVER = 0.9  # of a beam's effective depth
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
    strength: float
    steps: Sequence[Step]
    diagonals: Sequence[tuple[int, int]]


def _arms(building: Building, joint: str) -> list[tuple[Beam, Point2]]:
    """Each beam's directions in plan, away from the joint."""
    here, arms = building.joints[joint], []
    for beam in building.graph.at(joint, Beam):
        for end in (beam.joints[0], beam.joints[-1]):
            x, y = building.joints[end].x - here.x, building.joints[end].y - here.y
            if reach := math.hypot(x, y):
                arms.append((beam, (x / reach, y / reach)))
    return arms


def _exterior(
    run: Run, column: Column, inward: Point2, diagonals: Sequence[tuple[int, int]]
) -> _Joint | Text | None:
    building, joint = run.building, column.joints[-1]
    arms = [(beam, x * inward[0] + y * inward[1]) for beam, (x, y) in _arms(building, joint)]
    section = concrete_section(run, column)
    if isinstance(section, Text) or any(cos < -_IN_LINE for _, cos in arms):
        return None  # a column of unknown strength is reported already
    beam, cos = max(arms, key=lambda arm: arm[1], default=(None, 0.0))
    if beam is None or cos < _IN_LINE or beam.material.kind != "concrete":
        return _NO_RC_BEAM
    bars = beam_section(run, beam)
    if isinstance(bars, Text):
        return bars
    station = FACE_I if beam.joints[0] == joint else FACE_J
    face, centre = building.ends(beam)[station == FACE_J], building.ends(column)[1]
    eccentricity = (face[0] - centre[0]) * inward[1] - (face[1] - centre[1]) * inward[0]
    along = main_axis(column, inward)
    depth = section.depth(along)
    width = formulas.joint_width(section.width(along), depth, bars.b, eccentricity)
    above = [other for other in building.graph.at(joint, Column) if other.joints[0] == joint]
    transverse = sum(abs(cos) < _IN_LINE for _, cos in arms) >= 2
    gamma = formulas.joint_gamma(section.joint_confined, False, transverse, roof=not above)
    area = width * depth * (math.pi / 4 if section.round else 1.0)
    strength = float(formulas.joint_shear(gamma, section.concrete.nominal, area, section.lam))
    lever = _LEVER * bars.d
    height = (building.length(column) + building.length(above[0])) / 2 if above else math.inf
    steps = (
        *section.concrete.steps,
        Step("γ", float(gamma), origin=Origin.DEFAULT, note=Text("Table 5.4.2", "표 5.4.2")),
        Step("Aj", area, "mm²", f"{width:g} × {depth:g}"),
        Step("Vn", strength, "kN", "0.083 λ γ √fck Aj", note="5.4.6"),
        Step("jd", lever, "mm", "0.9 d", note=beam.id),
    )
    pulls = float(bars.bar_forces[station, SAGGING]), float(bars.bar_forces[station, HOGGING])
    relief = min(lever / height, 0.5)
    return _Joint(column, beam, station, lever, pulls, relief, strength, steps, diagonals)


def _joints(run: Run, model: Building, bays: Sequence[Bay]) -> tuple[list[_Joint], list[Check]]:
    building = run.building
    ends: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
    inwards: dict[tuple[str, int], Point2] = {}
    for row, bay in enumerate(bays):
        x, y = bay.wall.direction
        for side, name in enumerate(bay.struts):
            for joint, at in zip(strut(model, name).joints, (1 - side, side), strict=True):
                inward = (-x, -y) if at else (x, y)
                key = joint, round(math.atan2(inward[1], inward[0]) / (math.pi / 12)) % 24
                ends[key].append((row, side))
                inwards[key] = inward
    found, missing = [], {}
    for key, diagonals in ends.items():
        for column in building.graph.at(key[0], Column):
            if column.joints[-1] == key[0]:
                exterior = _exterior(run, column, inwards[key], diagonals)
                if isinstance(exterior, Text):
                    missing[column.id] = not_checked(column, CHECK, TITLE, "6.1.4.4", exterior)
                elif exterior:
                    found.append(exterior)
    return found, list(missing.values())


def joint_actions(
    run: Run, model: Building, bays: Sequence[Bay], pushes: Array, demands: Demands
) -> Iterator[Actions | Check]:
    key = ("infill joints", tuple(bay.name for bay in bays))
    joints, missing = run.once(key, lambda: _joints(run, model, bays))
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
        yield from joints[k].steps
        yield Step("M", float(moments[k, c]), "kN·m", note=joints[k].beam.id)
        yield Step("T", float(pulls[k, c]), "kN", "min(|M| / jd, As fy,e)")
        yield Step("r", joints[k].relief, note=relief)
        yield Step("Q", float(added[k, c]), "kN", "min(QUF, Qy)", note=walls)
        yield Step("Vj", float(own[k, c] + added[k, c]), "kN", "T (1 − r) + Q")

    yield worst_parts(
        Actions(
            check=CHECK,
            title=TITLE,
            clause="6.1.4.4",
            unit="kN",
            subjects=[joint.column.id for joint in joints],
            demand=own + added,
            capacity=by_row(joint.strength for joint in joints),
            m=None,
            dcr=None,
            explain=explain,
            modes=Text("Joint shear", "접합부 전단파괴"),
        )
    )
