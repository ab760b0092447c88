"""The supports that hold each wall."""

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import Wall
from naejin.kernel.graph import TOUCH


def wall_feet(building: Building) -> list[tuple[Wall, list[str]]]:
    """Structural walls with their supports, those between a panel's corners included."""
    names = list(dict.fromkeys(support.joint for support in building.supports))
    points = np.reshape([building.joints[name].point for name in names], (-1, 3))
    supported, found = set(names), []
    for wall in building.all(Wall):
        if wall.role != "structural" or not wall.joints:
            continue
        x, y = wall.direction
        along, across = ((points[:, :2] - wall.start) @ [[x, -y], [y, x]]).T
        on_line = (abs(across) <= TOUCH) & (abs(points[:, 2] - wall.bottom) <= TOUCH)
        inside = on_line & (along > TOUCH) & (along < wall.length - TOUCH)
        low = (j for j in wall.joints if building.joints[j].z < wall.bottom + wall.height / 4)
        between = (names[k] for k in np.flatnonzero(inside))
        if foot := [joint for joint in dict.fromkeys((*low, *between)) if joint in supported]:
            found.append((wall, foot))
    return found
