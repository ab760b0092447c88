"""Where a wall stands: in a stack of storeys, between columns and flanges, or beside a coupler."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Element, Point2, Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.graph import PARALLEL, TOUCH
from naejin.plugins.guideline import inputs
from naejin.plugins.systems.concrete.chords import columns_in
from naejin.plugins.systems.concrete.columns import ColumnSection, column_section
from naejin.plugins.systems.concrete.framing import framing_of
from naejin.plugins.systems.concrete.walls import Boundary, Flange, WallSection, wall_section

_LIKE_LENGTH = 2.0  # a wall on one this much longer or shorter starts a new stack
_ACROSS = math.cos(math.radians(45))
_COUPLING_SPAN = 5.0  # depths; a longer beam between walls is an ordinary one


@dataclass(frozen=True)
class Stack:
    """The whole wall that one storey's wall is part of."""

    base: Wall
    height: float  # hw
    above: float  # from this wall's bottom to the stack's top
    segment: bool  # a pier or a part of a storey's height: it bends at both ends
    topmost: bool


def is_concrete_wall(element: Element) -> bool:
    return (
        isinstance(element, Wall)
        and element.role == "structural"
        and element.material.kind == "concrete"
    )


def stack_of(run: Run, wall: Wall) -> Stack:
    return run.once("wall stacks", lambda: _stacks(run.building))[wall.id]


def _stacks(building: Building) -> dict[str, Stack]:
    walls = sorted(filter(is_concrete_wall, building.all(Wall)), key=lambda wall: wall.bottom)
    segments = _segments(building, walls)
    bases: dict[str, Wall] = {}
    tops: dict[str, float] = {}
    for wall in walls:
        under = [
            other
            for other in building.graph.stands_on(wall)
            if isinstance(other, Wall)
            and other.id in bases
            and segments.isdisjoint((wall.id, other.id))
            and 1 / _LIKE_LENGTH < other.length / wall.length < _LIKE_LENGTH
            and not other.bottom < building.base - SAME_FLOOR <= wall.bottom
        ]
        base = bases[wall.id] = bases[max(under, key=lambda w: w.length).id] if under else wall
        tops[base.id] = max(tops.get(base.id, wall.top), wall.top)
    found = {}
    for wall in walls:
        base, segment = bases[wall.id], wall.id in segments
        top = tops[base.id]
        height = (wall.effective_height or wall.height) if segment else top - base.bottom
        above = height if segment else top - wall.bottom
        found[wall.id] = Stack(base, height, above, segment, wall.top > top - SAME_FLOOR)
    return found


def _segments(building: Building, walls: Sequence[Wall]) -> set[str]:
    """Piers, and walls that stop short. Lifts of one wall that fill their storey are neither.

    `walls` run from the bottom up.
    """
    lowest: dict[str, Wall] = {}
    tops: dict[str, float] = {}
    for wall in (wall for wall in walls if not wall.beside_opening):
        lifts = (
            lowest[other.id]
            for other in building.graph.stands_on(wall)
            if isinstance(other, Wall)
            and other.id in lowest
            and other.storey == wall.storey
            and max(math.dist(other.centre, wall.centre), abs(other.length - wall.length)) <= TOUCH
        )
        lowest[wall.id] = foot = next(lifts, wall)
        tops[foot.id] = wall.top
    storeys = {storey.name: storey.height for storey in building.storeys}
    return {wall.id for wall in walls} - {
        name
        for name, foot in lowest.items()
        if tops[foot.id] - foot.bottom >= storeys[foot.storey] - 2 * SAME_FLOOR
    }


def place_of(wall: Wall, point: Point2) -> float:
    """Along the wall, from its centre."""
    return round(_dot((point[0] - wall.centre[0], point[1] - wall.centre[1]), wall.direction), 1)


def placed_columns(run: Run, wall: Wall) -> list[tuple[Column, float]]:
    found = [(c, place_of(wall, run.building.ends(c)[0][:2])) for c in columns_in(run, wall)]
    return sorted(found, key=lambda pair: pair[1])


def whole_section(run: Run, wall: Wall, web: WallSection) -> WallSection:
    """The web with its columns and flanges. Equal ones are one object, and share their curves."""
    columns = []
    for column, at in placed_columns(run, wall):
        section = column_section(run, column)
        assert isinstance(section, ColumnSection)
        columns.append(Boundary(at, section, framing_of(run).along(column, wall.direction)[0]))
    ends = tuple(columns), tuple(_flanges(run, wall, web))
    return run.once((web, ends), lambda: web.between(*ends))


def _flanges(run: Run, wall: Wall, web: WallSection) -> Iterator[Flange]:
    """Commentary to 5.5.2: each side reaches hw/4, or half way to the next web."""
    reach = stack_of(run, wall).height / 4
    for flange, point in _crossing(run.building, wall):
        at, half = place_of(flange, point), flange.length / 2
        webs = [place_of(flange, p) - at for _, p in _crossing(run.building, flange)]
        width = 0.0
        for side in (-1, 1):
            gaps = [side * gap - wall.thickness for gap in webs if side * gap > wall.thickness]
            to_end = half - side * at
            clear = min([reach, *(gap / 2 for gap in gaps)])
            width += min(to_end, wall.thickness / 2 + clear)
        own = wall_section(run, flange)
        bars = own if isinstance(own, WallSection) else web
        force = bars.rho_v * width * flange.thickness * bars.steel.expected
        if width > wall.thickness:
            yield Flange(place_of(wall, point), round(width), flange.thickness, round(force))


def _crossing(building: Building, wall: Wall) -> list[tuple[Wall, Point2]]:
    """The concrete walls that share an upright edge with this one, and where in plan."""
    found: dict[str, tuple[Wall, Point2]] = {}
    for joint in wall.joints:
        for other in building.graph.at(joint, Wall):
            shared = min(other.top, wall.top) - max(other.bottom, wall.bottom)
            across = abs(_dot(other.direction, wall.direction)) < _ACROSS
            if across and shared > wall.height / 2 and is_concrete_wall(other):
                found[other.id] = other, building.joints[joint].point[:2]
    return list(found.values())


def is_coupling_beam(building: Building, beam: Beam) -> bool:
    """Marked as one, or short and spanning between two concrete walls in its own line."""
    stated = inputs.flag(beam, "coupling") if beam.facts else None
    if stated is not None:
        return stated
    if beam.spandrel or "diagonal_bars" in beam.facts:
        return True
    first, last = (building.graph.at(beam.joints[end], Wall) for end in (0, -1))
    if not first or not last or {w.id for w in first} & {w.id for w in last}:
        return False
    start, end = building.ends(beam)
    length = building.length(beam)
    along = (end[0] - start[0]) / length, (end[1] - start[1]) / length
    return length <= _COUPLING_SPAN * beam.section.h and all(
        any(is_concrete_wall(w) and abs(_dot(w.direction, along)) > PARALLEL for w in walls)
        for walls in (first, last)
    )


def _dot(a: Point2, b: Point2) -> float:
    return a[0] * b[0] + a[1] * b[1]
