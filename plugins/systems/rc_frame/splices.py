"""Columns that change their section or mark where nothing holds them. The pieces bend as one."""

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.elements import Column, Point2
from naejin.kernel.geometry import SAME_FLOOR
from naejin.plugins.guideline.clear_height import clear_height, free_pieces, sway_directions
from naejin.plugins.systems.concrete.columns import ColumnSection, column_section
from naejin.plugins.systems.concrete.framing import framing_of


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


def further_length(run: Run, column: Column, direction: Point2) -> float:
    """Of the other pieces."""
    drawn = ending_between_floors(run).get(column.id)
    pieces = free_pieces(run.building, drawn, direction)[1:] if drawn else ()
    return sum(map(run.building.length, pieces))


def spliced_height(run: Run, column: Column, along: int) -> float | None:
    """The clear height of all the pieces; None if it is the only one.

    Beside a stronger piece, Vp is (Mp + Mp′) / ln. The height is cut so that 2 Mp / ln gives that.
    """
    drawn = ending_between_floors(run)[column.id]
    direction = sway_directions(drawn)[along]
    pieces = free_pieces(run.building, drawn, direction)
    if len(pieces) == 1:
        return None
    moments = [
        float(section.curve(framing_of(run).along(piece, direction)[0], "upper").moments.max())
        for piece in pieces
        if isinstance(section := column_section(run, piece), ColumnSection)
    ]
    height = sum(clear_height(run.building, piece, direction) for piece in pieces)
    return height * 2 * moments[0] / (moments[0] + max(moments))
