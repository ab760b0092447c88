"""Columns that change their section or mark where nothing holds them. The pieces bend as one."""

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Frame, Point2
from naejin.kernel.geometry import SAME_FLOOR
from naejin.plugins.guideline.clear_height import is_held


def free_pieces(building: Building, column: Column, direction: Point2) -> list[Column]:
    """The column, with the pieces that bend as one with it since nothing holds it between them."""
    pieces, graph = [column], building.graph
    for end, other in ((0, -1), (-1, 0)):
        piece = column
        while True:
            joint = piece.joints[end]
            beyond = [c for c in graph.at(joint, Column) if c not in pieces]
            if len(beyond) != 1 or beyond[0].joints[other] != joint:
                break
            if is_held(building, joint, direction):
                break
            pieces.append(piece := beyond[0])
    return pieces


def ending_between_floors(run: Run) -> dict[str, Column]:
    """As drawn, by id. No other column can be such a piece."""

    def find() -> dict[str, Column]:
        building = run.building
        columns = building.all(Column)
        levels = [building.storeys[0].bottom, *(storey.top for storey in building.storeys)]
        ends = np.array([building.joints[c.joints[k]].z for c in columns for k in (0, -1)])
        between = (np.abs(ends[:, None] - levels).min(axis=1) > SAME_FLOOR).reshape(-1, 2)
        return {c.id: c for c, own in zip(columns, between.any(axis=1), strict=True) if own}

    return run.once("columns ending between floors", find)


def free_length(run: Run, column: Frame, direction: Point2) -> float:
    """Its own length, and that of the pieces that bend with it in that sway."""
    building, drawn = run.building, ending_between_floors(run).get(column.id)
    length = sum(
        map(building.length, free_pieces(building, drawn, direction) if drawn else [column])
    )
    if length > SAME_FLOOR:
        return length
    # A stub counts as held at both ends, yet goes on as the column at the end that has no beam.
    bare = (column.joints[k] for k in (0, -1) if not building.graph.at(column.joints[k], Beam))
    beyond = (c for joint in bare for c in building.graph.at(joint, Column))
    tall = (c for c in beyond if building.length(c) > SAME_FLOOR)
    return length + max((free_length(run, c, direction) for c in tall), default=0.0)
