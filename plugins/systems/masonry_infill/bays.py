"""From a wall in the building to the panels that it makes between columns."""

import math
from dataclasses import dataclass
from itertools import pairwise

from naejin.kernel.building import Building
from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Point2, Wall
from naejin.kernel.geometry import SAME_FLOOR, column_width
from naejin.kernel.graph import TOUCH
from naejin.kernel.text import Text
from naejin.plugins.guideline.clear_height import NARROW_STRIP
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.materials import concrete_modulus
from naejin.plugins.guideline.strengths import concrete_strength
from naejin.plugins.systems.brickwork.fields import is_tight, leaf_thickness
from naejin.plugins.systems.brickwork.inertia import face_weight
from naejin.plugins.systems.brickwork.settings import MasonrySettings
from naejin.plugins.systems.brickwork.strengths import masonry_of
from naejin.plugins.systems.concrete.columns import ALONG_B, ALONG_H, ColumnSection, column_section
from naejin.plugins.systems.masonry_infill.out_of_plane import Face, Shaking
from naejin.plugins.systems.masonry_infill.panel import Panel

DESIGN_PERIOD = 1000  # the design code's spectrum is two thirds of the 2400-year one

_NOT_CONCRETE = Text(
    "The forces of infill on a frame not of concrete are not computed. Check it separately.",
    "철근콘크리트가 아닌 골조에 채움벽이 가하는 힘은 산정하지 않습니다. 별도 검토가 필요합니다.",
)
_WEAKER_COLUMN = Text(
    "In β, an infill's frame is as strong as its weaker column in shear, with no axial force; "
    "where that is unknown, β is below 0.7. Set `frame_strength` under [masonry].",
    "강도비 β의 골조 강도는 축력이 없을 때 약한 쪽 기둥의 전단강도로 하고, 이를 모르면 β를 0.7 "
    "미만으로 보았습니다. [masonry]의 `frame_strength`로 바꿀 수 있습니다.",
)


@dataclass(frozen=True, slots=True, eq=False)
class Bay:
    """The part of a wall between two columns. Diagonal k runs up to the head of column k."""

    wall: Wall
    name: str
    columns: tuple[Column, Column]
    feet: tuple[Column, Column]  # the same, unless a column is in several pieces
    top: float  # where the diagonals meet the columns
    panel: Panel
    face: Face

    @property
    def struts(self) -> tuple[str, str]:
        return f"{self.name}/a", f"{self.name}/b"

    @property
    def has_struts(self) -> bool:
        return self.panel.r_op > 0 and self.panel.opening_width < self.panel.L - TOUCH


def shaking_of(run: Run, objective: Objective) -> Shaking:
    def compute() -> Shaking:
        design = spectrum_of(run.project, DESIGN_PERIOD)
        sxs = spectrum_of(run.project, objective.return_period).sxs
        return Shaking(objective.level, sxs, design.sxs, design.sx1)

    return run.once(("infill shaking", objective), compute)


def concrete_section(run: Run, column: Column) -> ColumnSection | Text:
    return column_section(run, column) if column.material.kind == "concrete" else _NOT_CONCRETE


def shares(column: Column, direction: Point2) -> dict[int, float]:
    """The parts of a unit force in plan that act along a column's depth and along its width."""
    turn = math.atan2(direction[1], direction[0]) - math.radians(column.angle_deg)
    return {ALONG_H: abs(math.cos(turn)), ALONG_B: abs(math.sin(turn))}


def main_axis(column: Column, direction: Point2) -> int:
    return max(shares(column, direction).items(), key=lambda pair: pair[1])[0]


def bays_of(run: Run, wall: Wall) -> list[Bay]:
    return run.once(("infill bays", wall.id), lambda: _bays(run, wall))


def faces_of(run: Run, wall: Wall) -> list[Face]:
    """What the bays leave over, beyond the outer columns, is held at its foot alone."""
    bays = bays_of(run, wall)
    faces = [bay.face for bay in bays]
    if not bays or _overhang(run.building, wall, bays) > SAME_FLOOR:
        faces.append(face_of(run, wall, _clear_top(run.building, wall)[0] - wall.bottom, False))
    return faces


def _overhang(building: Building, wall: Wall, bays: list[Bay]) -> float:
    first, last = bays[0].columns[0], bays[-1].columns[1]
    return max(_along(building, wall, first), wall.length - _along(building, wall, last))


def _along(building: Building, wall: Wall, column: Column) -> float:
    foot = building.ends(column)[0]
    return sum((foot[k] - wall.start[k]) * wall.direction[k] for k in (0, 1))


def _soffit(building: Building, beam: Beam) -> float:
    level = sum(end[2] for end in building.ends(beam)) / 2
    # With no offset it is a centre-line model, in which a beam hangs from the floor level.
    return level - beam.section.h / (2 if beam.offsets[0][2] else 1)


def _clear_top(building: Building, wall: Wall) -> tuple[float, bool]:
    """The top of the masonry, and whether it reaches the floor above."""
    soffits = [_soffit(building, beam) for beam in building.graph.beams_over(wall)]
    soffits = [level for level in soffits if level > wall.bottom + NARROW_STRIP]
    ceiling = min(soffits, default=building.storey(wall.storey).top)
    reach = NARROW_STRIP if soffits else SAME_FLOOR
    return min(wall.top, ceiling), wall.role == "infill" and wall.top >= ceiling - reach


def face_of(run: Run, wall: Wall, height: float, framed: bool) -> Face:
    held = framed and is_tight(run, wall)
    return Face(height, leaf_thickness(wall), masonry_of(run, wall), face_weight(run, wall), held)


def _column_lines(building: Building, wall: Wall) -> list[tuple[float, list[Column]]]:
    """The columns in order along the wall, each as its pieces from the bottom up."""
    lines: list[tuple[float, list[Column]]] = []
    placed = [(_along(building, wall, c), c) for c in building.graph.columns_along(wall)]
    for place, column in sorted(placed, key=lambda pair: pair[0]):
        if not lines or place - lines[-1][0] > NARROW_STRIP:
            lines.append((place, []))
        lines[-1][1].append(column)
    return [(at, sorted(stack, key=lambda c: building.ends(c)[1][2])) for at, stack in lines]


def _bays(run: Run, wall: Wall) -> list[Bay]:
    building, masonry = run.building, masonry_of(run, wall)
    storey, (top, full) = building.storey(wall.storey), _clear_top(building, wall)
    height, spans = top - wall.bottom, list(pairwise(_column_lines(building, wall)))
    known: dict[Panel, Panel] = run.once("infill panels", dict)
    bays = []
    for number, ((a, starts), (b, ends)) in enumerate(spans, 1):
        first, second = starts[-1], ends[-1]
        left = max(a + column_width(first, wall.direction) / 2, 0.0)
        right = min(b - column_width(second, wall.direction) / 2, wall.length)
        if min(right - left, height) <= TOUCH:
            continue
        area, width, lowest = _openings(wall, left, right, height)
        # No diagonal crosses so wide a window, but the masonry under it still props the columns.
        split = area > 0 and (
            2 * area >= (right - left) * height or width >= right - left - 2 * NARROW_STRIP
        )
        face = face_of(run, wall, height, full and not split)
        stands = all(face.stands(shaking_of(run, objective)) for objective in run.objectives)
        solid, filling = height, full
        if split and lowest >= NARROW_STRIP:
            solid, filling, area, width = lowest, False, 0.0, 0.0
        # A sill wall touches no beam, but may be tight between its columns.
        sound = masonry.condition == "good" and not area and stands and is_tight(run, wall)
        panel = Panel(
            L=right - left, h=solid, t=wall.thickness, masonry=masonry, h_c=storey.height,
            EI_c=(_rigidity(run, first, wall) + _rigidity(run, second, wall)) / 2,
            V_frame=_frame_strength(run, wall, (first, second)), opening_area=area,
            opening_width=width, sill=not filling, sound=sound,
        )  # fmt: skip
        # Equal panels share what is computed from them.
        panel = known.setdefault(panel, panel)
        name = wall.id if len(spans) == 1 else f"{wall.id}/{number}"
        level, feet = storey.top if filling else wall.bottom + solid, (starts[0], ends[0])
        bays.append(Bay(wall, name, (first, second), feet, level, panel, face))
    return bays


def _openings(wall: Wall, left: float, right: float, height: float) -> tuple[float, float, float]:
    """Their area in the panel, the most that they take from a bed joint, and their lowest sill."""
    cut = [
        (min(o.left + o.width, right) - max(o.left, left), o.sill, min(o.sill + o.height, height))
        for o in wall.openings
    ]
    cut = [(width, low, high) for width, low, high in cut if width > 0 and high > low]
    widths = (sum(width for width, low, high in cut if low <= at < high) for _, at, _ in cut)
    area = sum(width * (high - low) for width, low, high in cut)
    return area, max(widths, default=0.0), min((low for _, low, _ in cut), default=height)


def _rigidity(run: Run, column: Column, wall: Wall) -> float:
    E, parts = column.material.e, shares(column, wall.direction)
    if column.material.kind == "concrete":
        E = concrete_modulus(concrete_strength(run, column))
    return E * (column.section.iy * parts[ALONG_H] ** 2 + column.section.iz * parts[ALONG_B] ** 2)


def _frame_strength(run: Run, wall: Wall, columns: tuple[Column, Column]) -> float | None:
    """6.1.4.2 (8)."""
    both = run.project.settings(MasonrySettings).frame_strength == "both-columns"
    if not both:
        run.assume(_WEAKER_COLUMN)
    strengths = []
    for column in columns:
        section = concrete_section(run, column)
        if isinstance(section, Text):
            return None
        strengths.append(float(section.shear_strength(main_axis(column, wall.direction), 0.0)))
    return sum(strengths) if both else min(strengths)
