"""What each column and wall of a storey adds to its strength (3.3.1.1 and 3.3.2.1)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from naejin.kernel.context import Run
from naejin.kernel.elements import Axis, Beam, Column, Point2, Wall
from naejin.kernel.geometry import column_width
from naejin.kernel.systems import LateralStrength
from naejin.kernel.text import Text
from naejin.plugins.guideline.clear_height import clear_height, clear_top
from naejin.plugins.guideline.materials import CONDITION_FACTORS, age_factor, era
from naejin.plugins.guideline.splices import free_pieces
from naejin.plugins.guideline.strengths import age, condition_of, year_built
from naejin.plugins.methods.preliminary import formulas
from naejin.plugins.methods.preliminary.cut import Cut, clear_length, solid_spans, stretches
from naejin.plugins.methods.preliminary.settings import PreliminarySettings

CLASSES = {
    "long": Text("Long column", "장주"),
    "flexure": Text("Column, flexure-controlled", "휨지배형 기둥"),
    "short": Text("Short column", "단주"),
    "ordinary": Text("Ordinary column", "일반기둥"),
    "shear": Text("Column, shear-controlled", "전단지배형 기둥"),
    "W1": Text("Wall with two columns (W1)", "양쪽에 기둥이 있는 전단벽(W1)"),
    "W2": Text("Wall with one column (W2)", "한쪽에 기둥이 있는 전단벽(W2)"),
    "W3": Text("Wall with no column (W3)", "기둥이 없는 전단벽(W3)"),
    "infill": Text("Masonry infill", "조적채움벽"),
    "solid": Text("Wall without openings", "개구부가 없는 벽체"),
    "pierced": Text("Wall with openings", "개구부가 있는 벽체"),
}
FLEXURAL = ("long", "flexure")
UNIT: dict[Axis, Point2] = {"x": (1.0, 0.0), "y": (0.0, 1.0)}
# Two masonry walls in line, no further apart than this, are one wall with an opening.
WIDEST_OPENING = 3600.0


@dataclass(frozen=True, slots=True)
class Resistance:
    id: str
    kind: str  # a key of CLASSES
    area: float
    stress: float
    size: float  # a column's depth along the load, or a wall's length
    height: float  # clear, for a column

    @property
    def force(self) -> float:
        return self.area * self.stress


def share_along(wall: Wall, axis: Axis) -> float:
    """A skew wall is shared between the two directions, and so never counts twice."""
    return round(wall.direction["xy".index(axis)] ** 2, 6)


def rc_resistances(
    run: Run, cut: Cut, axis: Axis, computed: Mapping[str, LateralStrength]
) -> list[Resistance]:
    settings = run.project.settings(PreliminarySettings)
    period = era(year_built(run.project))
    columns = {
        column.id: _column(run, column, axis, period, computed)
        for column in cut.columns
        if column.material.kind == "concrete"
    }
    concrete = [w for w in cut.walls if w.material.kind == "concrete" and share_along(w, axis)]
    pieces = [piece for wall in concrete for piece in stretches(run.building, wall, cut)]
    found = []
    for piece in sorted(pieces, key=lambda piece: -piece.length):
        wall, ends = piece.wall, sum(c.material.kind == "concrete" for c in piece.columns)
        by_year = settings.wall_stresses == "by-year"
        stress = (
            formulas.WALL_STRESS_BY_YEAR[ends][period] if by_year else formulas.WALL_STRESS[ends]
        )
        if known := computed.get(wall.id):
            stress = min(stress, min(known.shear, known.flexure) / (wall.thickness * piece.length))
        area = wall.thickness * piece.length * share_along(wall, axis)
        own = [column.id for column in piece.columns if column.id in columns]
        # The wall's stress stands for its columns too; beside a short wall they count alone.
        if area * stress > sum(columns[name].force for name in own):
            found.append(
                Resistance(wall.id, f"W{3 - ends}", area, stress, piece.length, wall.height)
            )
            for name in own:
                del columns[name]
    stress = formulas.INFILL_STRESS
    if settings.plastered_infill:
        stress = formulas.PLASTERED_INFILL_STRESS * age_factor("masonry_shear", age(run.project))
    full = (wall for wall in cut.infill if clear_top(run.building, wall)[1])
    for wall in (*full, *(w for w in cut.walls if w.material.kind == "masonry")):
        if share := share_along(wall, axis):
            length = clear_length(run.building, wall, cut)
            area = wall.thickness * length * share
            found.append(Resistance(wall.id, "infill", area, stress, length, wall.height))
    return [*columns.values(), *found]


def _column(
    run: Run, column: Column, axis: Axis, period: int, computed: Mapping[str, LateralStrength]
) -> Resistance:
    """One that changes its section or mark on the way up is its weakest piece, at full height."""
    pieces = free_pieces(run.building, column, UNIT[axis])
    heights = [clear_height(run.building, piece, UNIT[axis]) for piece in pieces]
    height, found = sum(heights), []
    for piece, own in zip(pieces, heights, strict=True):
        depth, area = column_width(piece, UNIT[axis]), piece.section.area
        if known := computed.get(piece.id):
            V_p = known.flexure * own / height
            kind, stress = "flexure" if V_p < known.shear else "shear", min(V_p, known.shear) / area
        else:
            kind = slenderness = formulas.column_class(height, depth)
            stress = formulas.COLUMN_STRESS[slenderness][period]
        found.append(Resistance(column.id, kind, area, stress, depth, height))
    return min(found, key=lambda resistance: resistance.force)


def masonry_resistances(run: Run, cut: Cut, axis: Axis) -> list[Resistance]:
    """Concrete walls among masonry ones count as masonry; columns do not count."""
    tested = run.project.settings(PreliminarySettings).masonry_shear_mpa
    aged = age_factor("masonry_shear", age(run.project))
    walls = [wall for wall in cut.walls if wall.material.kind in ("masonry", "concrete")]
    found = []
    for wall in walls:
        if not (share := share_along(wall, axis)):
            continue
        pierced = _has_openings(run, wall, walls)
        stress = formulas.PIERCED_MASONRY_STRESS if pierced else formulas.SOLID_MASONRY_STRESS
        if tested:
            stress *= tested / formulas.SOLID_MASONRY_STRESS
        else:
            stress *= aged * CONDITION_FACTORS["masonry_shear"][condition_of(run, wall, True)]
        length = sum(end - start for start, end in solid_spans(wall))
        kind = "pierced" if pierced else "solid"
        area = wall.thickness * length * share
        found.append(Resistance(wall.id, kind, area, stress, length, wall.height))
    return found


def _has_openings(run: Run, wall: Wall, others: Sequence[Wall]) -> bool:
    if wall.openings or wall.beside_opening:
        return True
    beams = (beam for joint in wall.joints for beam in run.building.graph.at(joint, Beam))
    if any(beam.spandrel and _in_line(run, wall, beam) for beam in beams):
        return True
    gaps = [_gaps(wall, other) for other in others if other is not wall]
    nearest = (min((g[end] for g in gaps if g[end] > -wall.thickness), default=0) for end in (0, 1))
    return any(wall.thickness < gap <= WIDEST_OPENING for gap in nearest)


def _offsets(wall: Wall, points: Sequence[Sequence[float]]) -> tuple[list[float], float]:
    """How far along the wall each point lies, and the furthest that any is off its line."""
    ux, uy = wall.direction
    local = [(p[0] - wall.start[0], p[1] - wall.start[1]) for p in points]
    return [x * ux + y * uy for x, y in local], max(abs(y * ux - x * uy) for x, y in local)


def _in_line(run: Run, wall: Wall, beam: Beam) -> bool:
    return _offsets(wall, run.building.ends(beam))[1] <= wall.thickness


def _gaps(wall: Wall, other: Wall) -> Point2:
    """How far another wall in line lies before the wall's start, and beyond its end."""
    along, off = _offsets(wall, (other.start, other.end))
    if off > wall.thickness / 2:
        return math.inf, math.inf
    return -max(along), min(along) - wall.length
