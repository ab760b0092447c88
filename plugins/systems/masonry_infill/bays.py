"""From a wall in the building to the panels that it makes between columns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import Column, Point2, Wall
from naejin.kernel.graph import TOUCH
from naejin.kernel.text import Text
from naejin.plugins.guideline.clear_height import NARROW_STRIP, clear_top
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.inputs import flag
from naejin.plugins.guideline.materials import concrete_modulus
from naejin.plugins.guideline.strengths import concrete_strength
from naejin.plugins.systems.brickwork.fields import is_tight, leaf_thickness
from naejin.plugins.systems.brickwork.inertia import face_weight
from naejin.plugins.systems.brickwork.settings import MasonrySettings
from naejin.plugins.systems.brickwork.strengths import masonry_of
from naejin.plugins.systems.concrete.columns import ALONG_B, ALONG_H, ColumnSection, column_section
from naejin.plugins.systems.masonry_infill import layout
from naejin.plugins.systems.masonry_infill.out_of_plane import Face, Shaking, crowding
from naejin.plugins.systems.masonry_infill.panel import Panel

DESIGN_PERIOD = 1000  # the design code's spectrum is two thirds of the 2400-year one

_NOT_CONCRETE = Text(
    "The forces of infill on a frame not of concrete are not computed. Check it separately.",
    "철근콘크리트가 아닌 골조에 채움벽이 가하는 힘은 산정하지 않습니다. 별도 검토가 필요합니다.",
)
_GAP = Text(
    "Infill that is drawn short of its beam does not arch, whatever `tight` under [masonry] says. "
    "If it has no gap, set `tight` in its own row of the schedule.",
    "보 밑면에 닿지 않게 그려진 채움벽은 [masonry]의 `tight`와 관계없이 아치작용을 고려하지 "
    "않았습니다. 틈새가 없으면 일람표의 해당 행에 `tight`를 입력하십시오.",
)
_WEAKER_COLUMN = Text(
    "In β, an infill's frame is as strong as its weaker column in shear, with no axial force; "
    "where that is unknown, β is below 0.7. Set `frame_strength` under [masonry].",
    "강도비 β의 골조 강도는 축력이 없을 때 약한 쪽 기둥의 전단강도로 하고, 이를 모르면 β를 0.7 "
    "미만으로 보았습니다. [masonry]의 `frame_strength`로 바꿀 수 있습니다.",
)


@dataclass(frozen=True, slots=True, eq=False)
class Bay:
    """The part of a wall between two columns. Diagonal k runs up to the head of column k.

    A sill wall's free end is a bay too. Its one column and its one strut then stand for both.
    """

    wall: Wall
    name: str
    columns: tuple[Column, Column]
    feet: tuple[Column, Column]  # the same, unless a column is in several pieces
    top: float  # where the diagonals meet the columns
    panel: Panel
    face: Face
    anchor: str | None = None  # the joint on which a free end's strut stands

    @property
    def struts(self) -> tuple[str, str]:
        return f"{self.name}/a", f"{self.name}/{'a' if self.anchor else 'b'}"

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
    """The signed parts of a unit force in plan, along a column's depth and along its width."""
    turn = math.atan2(direction[1], direction[0]) - math.radians(column.angle_deg)
    return {ALONG_H: math.cos(turn), ALONG_B: math.sin(turn)}


def main_axis(column: Column, direction: Point2) -> int:
    return max(shares(column, direction).items(), key=lambda pair: abs(pair[1]))[0]


def bays_of(run: Run, wall: Wall) -> list[Bay]:
    return _divided(run, wall)[0]


def unframed(run: Run, wall: Wall) -> list[layout.Span]:
    """The stretches that touch one column and have no strut."""
    return _divided(run, wall)[1]


def faces_of(run: Run, wall: Wall) -> list[Face]:
    """What the bays leave over, beyond the outer columns, is held at its foot alone."""
    faces = [bay.face for bay in bays_of(run, wall)]
    if not faces or unframed(run, wall):
        height = clear_top(run.building, wall)[0] - wall.bottom
        faces.append(face_of(run, wall, height, False))
    return faces


def face_of(run: Run, wall: Wall, height: float, framed: bool) -> Face:
    held = framed and is_tight(run, wall)
    return Face(height, leaf_thickness(wall), masonry_of(run, wall), face_weight(run, wall), held)


def _divided(run: Run, wall: Wall) -> tuple[list[Bay], list[layout.Span]]:
    def compute() -> tuple[list[Bay], list[layout.Span]]:
        building = run.building
        top, full, gap = clear_top(building, wall)
        spans = layout.spans_of(building, wall) if top - wall.bottom > TOUCH else []
        touching = gap <= TOUCH or not full or bool(flag(wall, "tight"))
        if not touching and is_tight(run, wall):
            run.assume(_GAP)
        anchors = {s: layout.anchor_of(building, wall, s) for s in spans if s.free and not full}
        framed = [span for span in spans if not span.free or anchors.get(span)]
        bays = [
            replace(
                _bay(run, wall, span, top - wall.bottom, full, touching),
                name=wall.id if len(framed) == 1 else f"{wall.id}/{number}",
                anchor=anchors.get(span),
            )
            for number, span in enumerate(framed, 1)
        ]
        return bays, [span for span in spans if span not in framed]

    return run.once(("infill bays", wall.id), compute)


def _bay(run: Run, wall: Wall, span: layout.Span, height: float, full: bool, touching: bool) -> Bay:
    masonry, storey = masonry_of(run, wall), run.building.storey(wall.storey)
    starts, ends = span.starts or span.ends, span.ends or span.starts
    columns = starts[-1], ends[-1]
    area, width, lowest = layout.openings_in(wall, span, height)
    split = layout.is_split(span.length, height, area, width)
    face = face_of(run, wall, height, full and touching and not split)
    if face.held:
        face = replace(face, crowding=crowding(span.length, height, area, width))
    stands = all(face.stands(shaking_of(run, objective)) for objective in run.objectives)
    # A sill wall touches no beam, but may be tight between its columns.
    whole = masonry.condition == "good" and not area and touching and not span.free
    sound = whole and stands and is_tight(run, wall)
    if split and lowest >= NARROW_STRIP:
        # The masonry under so wide a window still props the columns.
        height, full, area, width = lowest, False, 0.0, 0.0
    strengths = shear_strengths(run, wall, columns, (0.0, 0.0))
    panel = Panel(
        L=span.length, h=height, t=wall.thickness, masonry=masonry, h_c=storey.height,
        EI_c=sum(_rigidity(run, column, wall) for column in columns) / 2,
        V_frame=_frame_strength(run, strengths[: 1 if span.free else 2]), opening_area=area,
        opening_width=width, sill=not full, sound=sound,
    )  # fmt: skip
    # Equal panels share what is computed from them.
    known: dict[Panel, Panel] = run.once("infill panels", dict)
    panel, level = known.setdefault(panel, panel), storey.top if full else wall.bottom + height
    return Bay(wall, wall.id, columns, (starts[0], ends[0]), level, panel, face)


def _rigidity(run: Run, column: Column, wall: Wall) -> float:
    E, parts = column.material.e, shares(column, wall.direction)
    if column.material.kind == "concrete":
        E = concrete_modulus(concrete_strength(run, column))
    return E * (column.section.iy * parts[ALONG_H] ** 2 + column.section.iz * parts[ALONG_B] ** 2)


def shear_strengths(
    run: Run, wall: Wall, columns: Sequence[Column], compressions: Sequence[float]
) -> list[float]:
    """Along the wall. Empty unless all are known."""
    strengths = []
    for column, load in zip(columns, compressions, strict=True):
        section = concrete_section(run, column)
        if isinstance(section, Text):
            return []
        strengths.append(float(section.shear_strength(main_axis(column, wall.direction), load)))
    return strengths


def _frame_strength(run: Run, strengths: list[float]) -> float | None:
    """6.1.4.2 (8)."""
    if run.project.settings(MasonrySettings).frame_strength == "both-columns":
        return sum(strengths) or None
    run.assume(_WEAKER_COLUMN)
    return min(strengths, default=None)
