"""Where the numbered objects of a result table lie, in the model that was run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame
from naejin.kernel.geometry import local_axes
from naejin.kernel.units import Array


@dataclass(frozen=True, slots=True)
class Piece:
    """A line element as its own program has it, before any joining or turning."""

    nodes: tuple[str, str]
    ends: Array  # (2, 3)
    axes: Array  # x, y and z as rows
    insets: tuple[float, float] = (0.0, 0.0)  # from each node to the nearest row of a table
    area: float | None = None


def pieces_of(model: Building) -> Mapping[str, Piece] | None:
    """None for a model that came from neither program."""
    if model.native is None or model.native.format not in ("midas", "etabs"):
        return None
    midas, file = model.native.format == "midas", model.native.content
    pieces = _midas_pieces(model, file) if midas else _etabs_pieces(file)
    for frame in model.all(Frame):
        # MIDAS reports at the ends of the rigid zones, and ETABS at the faces.
        insets = map(max, frame.rigid_y, frame.rigid_z) if midas else frame.faces
        at = dict(zip((frame.joints[0], frame.joints[-1]), insets, strict=True))
        for name in pieces.keys() & frame.source.ids:
            piece = pieces[name]
            i, j = (at.get(piece.nodes[k], piece.insets[k]) for k in (0, 1))
            pieces[name] = replace(piece, insets=(i, j), area=frame.section.area)
    return pieces


def _midas_pieces(model: Building, file: Any) -> dict[str, Piece]:
    pieces = {}
    for number, item in file.items.items():
        if len(item.nodes) == 2 and all(node in model.joints for node in item.nodes):
            ends = np.array([model.joints[node].point for node in item.nodes])
            axes = local_axes(ends[:1], ends[1:], np.array([item.extra.get("angle_deg", 0.0)]))
            pieces[number] = Piece(item.nodes[:2], ends, axes[0])
    return pieces


def _etabs_pieces(file: Any) -> dict[str, Piece]:
    from naejin.importers.etabs.reader import Reading

    reading = Reading(file)
    layout = reading.layout
    return {
        name: Piece(line.joints, np.array([layout.at(j) for j in line.joints]), line.axes(layout))
        for name, line in reading.lines.items()
    }
