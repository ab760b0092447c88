"""Masonry that a scheme takes out of a bay, or cuts free of its columns."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from naejin.importers.schedules.bays import Bay, walls_in, without
from naejin.importers.schedules.wall_weight import along_and_across, weight_loads, with_case
from naejin.kernel.building import Building
from naejin.kernel.elements import Component, Opening, Point2, Source, Wall
from naejin.kernel.facts import Fact
from naejin.kernel.geometry import column_width
from naejin.kernel.graph import TOUCH
from naejin.kernel.loads import JointLoad, LineLoad, Load
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.clear_height import NARROW_STRIP

GAP = "gap_mm"
_WEIGHT_STAYS = Text(
    "Some masonry that the scheme takes out could not be told apart in the model's loads, so its "
    "weight stays in them. That errs high on seismic force and low on uplift.",
    "보강안에서 철거하는 조적벽 일부는 모델의 하중에서 구분할 수 없어 중량을 그대로 두었습니다. "
    "지진하중에는 안전측, 기초 들림에는 불안전측입니다.",
)


def cleared(building: Building, bay: Bay) -> Building:
    """With no masonry in the bay. A wall that runs on into the next bay stays there."""
    for wall in walls_in(building, bay):
        if wall.role == "structural":
            continue
        low, high = sorted(_along(wall, end) for end in (bay.start, bay.end))
        if rest := _pieces(building, wall, [(low, high)], NARROW_STRIP):
            building = _noting_weight(building.with_elements(rest))
        else:
            hosted = [replace(c, host="") for c in building.all(Component) if c.host == wall.id]
            building = _unloaded(without(building.with_elements(hosted), [wall]), wall)
    return building


def cut_free(building: Building, sills: Iterable[Wall], gap: Fact) -> Building:
    """They stay sill walls, so they are still checked for overturning."""
    # The model takes anything nearer than TOUCH for touching; the true gap is checked by itself.
    clearance = max(float(str(gap.value)), TOUCH + 1.0)
    pieces: list[Wall] = []
    for wall in sills:
        slots = []
        for column in building.graph.columns_along(wall):
            at = _along(wall, building.ends(column)[0][:2])
            reach = column_width(column, wall.direction) / 2 + clearance
            slots.append((at - reach, at + reach))
        if not (rest := _pieces(building, wall, slots, 1.0)):
            raise ValueError(f"nothing would be left of wall {wall.id}")
        pieces += [replace(piece, facts={**piece.facts, GAP: gap}) for piece in rest if slots]
    if not pieces:
        raise ValueError("none of these sill walls touches a column")
    return building.with_elements(pieces)


def _along(wall: Wall, point: Point2) -> float:
    return along_and_across(wall.start, wall.end, point)[0]


def _pieces(
    building: Building, wall: Wall, slots: Sequence[tuple[float, float]], least: float
) -> list[Wall]:
    """What is left of a wall without these stretches. The first piece keeps its identity."""
    spans, at = [], 0.0
    for low, high in (*sorted(slots), (wall.length, math.inf)):
        if (end := min(low, wall.length)) - at > least:
            spans.append((at, end))
        at = max(at, high)
    (x, y), (ux, uy) = wall.start, wall.direction
    pieces = []
    for number, (a, b) in enumerate(spans):
        name = wall.id
        while number and name in building.elements:
            name += f".{number + 1}"
        cut = ((max(o.left, a), min(o.left + o.width, b), o) for o in wall.openings)
        pieces.append(
            replace(
                wall,
                id=name,
                source=Source() if number else wall.source,
                start=(x + a * ux, y + a * uy),
                end=(x + b * ux, y + b * uy),
                openings=tuple(Opening(l - a, o.sill, r - l, o.height) for l, r, o in cut if r > l),
            )
        )
    return pieces


def _unloaded(building: Building, wall: Wall) -> Building:
    """Takes out a wall's weight, where the loads hold exactly that."""
    finish = (inputs.number(wall, "finish_kn_m2") or 0.0) * 1e-3
    case, loads = with_case(building, "dead")[1], list(building.loads)
    for own in weight_loads(building, wall, wall.thickness * wall.material.unit_weight + finish):
        same = (k for k, load in enumerate(loads) if load.case == case and _alike(load, own))
        if (index := next(same, None)) is None:
            return _noting_weight(building)
        del loads[index]
    return replace(building, loads=tuple(loads))


def _alike(a: Load, b: Load) -> bool:
    if isinstance(a, LineLoad) and isinstance(b, LineLoad) and a.element == b.element:
        pairs = [(a.start, b.start), (a.end, b.end), (a.start_force[2], b.start_force[2])]
    elif isinstance(a, JointLoad) and isinstance(b, JointLoad) and a.joint == b.joint:
        pairs = [(a.force[2], b.force[2])]
    else:
        return False
    return all(math.isclose(x, y, rel_tol=1e-3, abs_tol=1e-6) for x, y in pairs)


def _noting_weight(building: Building) -> Building:
    return building if _WEIGHT_STAYS in building.assumptions else building.noting(_WEIGHT_STAYS)
