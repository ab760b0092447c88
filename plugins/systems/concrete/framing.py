"""How concrete beams meet columns, and the stiffness of table 5.3.1 with the joints of 5.4.2."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Frame, FrameFactors, Material, Point2, Slab, Wall
from naejin.kernel.geometry import SAME_FLOOR, column_width, frame_axes
from naejin.kernel.sections import Section
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.materials import concrete_modulus
from naejin.plugins.guideline.strengths import concrete_strength
from naejin.plugins.systems.concrete.beams import web_width
from naejin.plugins.systems.concrete.reading import concrete_settings

# Table 5.3.1: flexure over Ec Ig, and shear over Ec Aw.
BEAM, COLUMN, UNCRACKED_WALL, CRACKED_WALL = (0.35, 0.4), (0.7, 0.4), (0.7, 0.4), (0.35, 0.2)
FLANGE_FACTOR = 2.0
# 5.4.2 (2): the shares of the column and of the beam that are rigid inside the joint.
RIGID_SHARES = {"half": (0.5, 0.5), "column": (1.0, 0.0), "beam": (0.0, 1.0)}
_MOST_OF_LENGTH = 0.4  # that one joint may take

_FRAME_STIFFNESS = Text(
    "Concrete columns and beams take Ec from eq. 5.3.1 and the stiffness of table 5.3.1 (0.7 and "
    "0.35 Ec Ig; 0.4 Ec Aw), in place of the model's own modulus and factors. A beam that carries "
    "a floor takes twice its web's Ig. Set `stiffness_factor` or `flanged` in the schedule, or "
    "`flanged_beams` under [concrete].",
    "콘크리트 기둥과 보에는 모델의 탄성계수와 강성계수 대신 식 (5.3.1)의 Ec와 표 5.3.1의 "
    "유효강성(0.7 및 0.35 Ec Ig, 0.4 Ec Aw)을 적용했습니다. 바닥을 지지하는 보는 웨브 Ig의 2배로 "
    "보았습니다. 일람표의 `stiffness_factor`, `flanged` 또는 [concrete]의 `flanged_beams`로 바꿀 "
    "수 있습니다.",
)
_HALF_RIGID = Text(
    "Half of each beam and column inside a joint is rigid (5.4.2 (2) ③), in place of the model's "
    "own rigid zones. Set `joint_zone` under [concrete] or in the schedule.",
    "모델의 강역 대신 접합부 내 보와 기둥 길이의 절반을 강역으로 보았습니다(5.4.2 (2) ③). "
    "[concrete] 또는 일람표의 `joint_zone`으로 바꿀 수 있습니다.",
)


class Arm(NamedTuple):
    """A concrete beam's end at a column."""

    beam: Beam
    end: int  # 0 for i, 1 for j
    outward: Point2
    face: float  # from the beam's end to the column's face
    eccentricity: float  # of the beam's axis from the column's
    level: float  # of the beam's axis


@dataclass
class Node:
    """A joint on a column."""

    below: Column | None = None
    above: Column | None = None  # the same as `below` part of the way up a column
    arms: list[Arm] = field(default_factory=list)
    crossed: bool = False  # a concrete beam runs through without ending here


class Framing:
    def __init__(self, building: Building) -> None:
        columns = building.all(Column)
        axes = frame_axes(building, columns)[:, (2, 1), :2].tolist() if columns else []
        # In plan, the directions of each column's h and b.
        self.axes = {column.id: pair for column, pair in zip(columns, axes, strict=True)}
        nodes: dict[str, Node] = defaultdict(Node)
        for column in columns:
            for joint in column.joints[1:]:
                nodes[joint].below = column
            for joint in column.joints[:-1]:
                nodes[joint].above = column
        self.nodes = dict(nodes)
        self.arms: dict[tuple[str, int], Arm] = {}
        for beam in building.all(Beam):
            if beam.material.kind == "concrete":
                self._add(building, beam)

    def along(self, column: Column, direction: Point2) -> tuple[int, int]:
        """Which of the column's axes a direction follows, and on which side."""
        (hx, hy), (bx, by) = self.axes[column.id]
        on_h, on_b = direction[0] * hx + direction[1] * hy, direction[0] * bx + direction[1] * by
        along = 0 if abs(on_h) >= abs(on_b) - 1e-9 else 1
        return along, 1 if (on_h, on_b)[along] > 0 else -1

    def _add(self, building: Building, beam: Beam) -> None:
        points = building.ends(beam)
        dx, dy = points[1][0] - points[0][0], points[1][1] - points[0][1]
        run = math.hypot(dx, dy)
        for joint in beam.joints[1:-1]:
            if joint in self.nodes:
                self.nodes[joint].crossed = True
        for end, sign in ((0, 1), (1, -1)):
            joint = beam.joints[-end]
            node = self.nodes.get(joint)
            column = (node.below or node.above) if node else None
            if node is None or column is None or run < 1.0:
                continue
            ux, uy = sign * dx / run, sign * dy / run
            centre, shift = building.joints[joint], column.offsets[column is node.below]
            x, y = points[end][0] - centre.x - shift[0], points[end][1] - centre.y - shift[1]
            face = max(column_width(column, (ux, uy)) / 2 - (x * ux + y * uy), 0.0)
            arm = Arm(beam, end, (ux, uy), face, abs(x * uy - y * ux), points[end][2])
            node.arms.append(arm)
            self.arms[beam.id, end] = arm


def framing_of(run: Run) -> Framing:
    return run.once(Framing, lambda: Framing(run.building))


def effective_material(run: Run, element: Frame | Wall) -> Material:
    strength, material = concrete_strength(run, element), element.material
    key = ("effective concrete", id(material), id(strength))
    return run.once(key, lambda: (replace(material, e=concrete_modulus(strength)), material))[0]


def effective_frames(run: Run, model: Building, frames: Sequence[Frame]) -> list[Frame]:
    """Concrete columns and beams with their effective stiffness, faces and rigid zones."""
    if not frames:
        return []
    run.assume(_FRAME_STIFFNESS)
    if concrete_settings(run).joint_zone == "half":
        run.assume(_HALF_RIGID)
    floors = run.once("floors", lambda: _floors(run.building))
    found = []
    for frame in frames:
        if isinstance(frame, Column):
            (flexure, shear), zones = COLUMN, _column_zones(run, model, frame)
            strong = weak = inputs.number(frame, "stiffness_factor") or flexure
        else:
            (weak, shear), zones = BEAM, _beam_zones(run, model, frame)
            flanged = frame.section.shape == "rectangle" and _flanged(run, frame, floors)
            strong = weak * FLANGE_FACTOR if flanged else weak
            strong = inputs.number(frame, "stiffness_factor") or strong
        faces, rigid_y, rigid_z = zones
        own = any(frame.faces) or frame.weighs_clear_length
        section, factors = run.once(
            ("effective frame", frame.section, frame.factors, frame.material.poisson, strong, weak),
            lambda: _stiffness(frame, strong, weak, shear),  # noqa: B023
        )
        found.append(
            replace(
                frame,
                material=effective_material(run, frame),
                section=section,
                factors=factors,
                faces=frame.faces if own else faces,
                rigid_y=rigid_y,
                rigid_z=rigid_z,
            )
        )
    return found


def shear_factor(shear: float, material: Material) -> float:
    """On G, to make it `shear` times Ec."""
    return shear * 2 * (1 + material.poisson)


def _stiffness(
    frame: Frame, strong: float, weak: float, shear: float
) -> tuple[Section, FrameFactors]:
    section = frame.section
    web = min(web_width(section) * section.h, section.area) or section.area
    section = replace(
        section, shear_area_y=section.shear_area_y or web, shear_area_z=section.shear_area_z or web
    )
    on_web = shear_factor(shear, frame.material) * web
    return section, replace(
        frame.factors,
        area=1.0,
        bending_y=strong,
        bending_z=weak,
        shear_y=on_web / section.shear_area_y,
        shear_z=on_web / section.shear_area_z,
    )


def _floors(building: Building) -> tuple[set[str], set[str]]:
    """The storeys that have slabs to act as flanges, and the joints that carry a floor.

    A shell slab brings its own stiffness. A diaphragm stands for a slab where none is drawn.
    """
    slabs = building.all(Slab)
    concrete = [slab for slab in slabs if slab.material.kind == "concrete"]
    plain = {slab.storey for slab in concrete} - {s.storey for s in slabs if s.stiffness == "shell"}
    drawn = {slab.storey for slab in slabs}
    held = {j for floor in building.diaphragms if floor.storey not in drawn for j in floor.joints}
    return plain, held


def _flanged(run: Run, beam: Frame, floors: tuple[set[str], set[str]]) -> bool:
    for stated in (inputs.flag(beam, "flanged"), concrete_settings(run).flanged_beams):
        if stated is not None:
            return stated
    if isinstance(beam, Beam) and beam.spandrel:
        return False
    storeys, held = floors
    if beam.storey in storeys:
        building = run.building
        level = building.joints[beam.joints[0]].z
        tops = run.once("storey tops", lambda: {s.name: s.top for s in building.storeys})
        return abs(level - tops[beam.storey]) <= max(SAME_FLOOR, beam.section.h)
    return beam.joints[0] in held and beam.joints[-1] in held


def _shares(run: Run, node: Node) -> Point2:
    column = node.below or node.above
    stated = inputs.words(column, "joint_zone") if column and column.facts else None
    return RIGID_SHARES[stated or concrete_settings(run).joint_zone]


def _room(model: Building, frame: Frame) -> Point2:
    """How long the zone at each end may be: it stops short of the next joint."""
    most = _MOST_OF_LENGTH * model.length(frame)
    if len(frame.joints) == 2:
        return most, most
    i, second, last, j = (model.joints[frame.joints[k]].point for k in (0, 1, -2, -1))
    return min(most, 0.9 * math.dist(i, second)), min(most, 0.9 * math.dist(last, j))


def _beam_zones(run: Run, model: Building, beam: Frame) -> tuple[Point2, Point2, Point2]:
    framing, room = framing_of(run), _room(model, beam)
    faces, rigid = [0.0, 0.0], [0.0, 0.0]
    for end in (0, 1):
        if arm := framing.arms.get((beam.id, end)):
            faces[end] = min(arm.face, room[end])
            if not beam.releases[end][4]:
                rigid[end] = faces[end] * _shares(run, framing.nodes[beam.joints[-end]])[1]
    return (faces[0], faces[1]), (rigid[0], rigid[1]), (0.0, 0.0)


def _column_zones(run: Run, model: Building, column: Column) -> tuple[Point2, Point2, Point2]:
    framing, room, ends = framing_of(run), _room(model, column), model.ends(column)
    faces, rigid = [0.0, 0.0], [[0.0, 0.0], [0.0, 0.0]]
    for end, sign in ((0, 1), (1, -1)):
        node = framing.nodes.get(column.joints[-end])
        if node is None or not node.arms:
            continue
        depths = [0.0, 0.0]
        for arm in node.arms:
            along = framing.along(column, arm.outward)[0]
            depth = sign * (arm.level - ends[end][2]) + arm.beam.section.h / 2
            depths[along] = max(depths[along], min(depth, room[end]))
        # One station serves both directions: that of the shallower beam, where moment is higher.
        faces[end], share = min(depths), _shares(run, node)[0]
        for along in (0, 1):
            rigid[along][end] = share * depths[along] * (not column.releases[end][4 + along])
    return (faces[0], faces[1]), (rigid[0][0], rigid[0][1]), (rigid[1][0], rigid[1][1])
