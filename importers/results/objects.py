"""Where the numbered objects of a result table lie, in the model that was run."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Point3
from naejin.kernel.geometry import local_axes
from naejin.kernel.units import Array


@dataclass(frozen=True, slots=True)
class Piece:
    """A line element as its own program has it, before any joining or turning."""

    nodes: tuple[str, str]
    ends: Array  # (2, 3)
    axes: Array  # x, y and z as rows


def pieces_of(model: Building) -> Mapping[str, Piece] | None:
    """None for a model that came from neither program."""
    if model.native and model.native.format == "midas":
        return {
            number: _piece(
                item.nodes[:2],
                [model.joints[n].point for n in item.nodes],
                item.extra.get("angle_deg", 0.0),
            )
            for number, item in model.native.content.items.items()
            if len(item.nodes) == 2 and all(node in model.joints for node in item.nodes)
        }
    if model.native and model.native.format == "etabs":
        from naejin.importers.etabs.reader import Reading

        reading = Reading(model.native.content)
        at = reading.layout.at
        return {
            name: Piece(
                line.joints, np.array([at(j) for j in line.joints]), line.axes(reading.layout)
            )
            for name, line in reading.lines.items()
        }
    return None


def _piece(nodes: tuple[str, str], points: list[Point3], angle_deg: float) -> Piece:
    ends = np.array(points)
    return Piece(nodes, ends, local_axes(ends[:1], ends[1:], np.array([angle_deg]))[0])
