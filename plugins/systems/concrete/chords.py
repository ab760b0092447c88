"""The columns that are cast with a wall, and so are part of its section."""

from naejin.kernel.context import Run
from naejin.kernel.elements import Column, Wall
from naejin.plugins.systems.concrete.columns import ColumnSection, column_section
from naejin.plugins.systems.concrete.framing import framing_of
from naejin.plugins.systems.concrete.walls import WallSection, wall_section

WALL_SYSTEM, ADDED_WALL_SYSTEM = "rc_wall", "rc_infill_wall"


def columns_in(run: Run, wall: Wall) -> list[Column]:
    """Concrete columns of known bars that share both their ends with the wall's panels."""
    joints = set(wall.joints)
    met = {c.id: c for joint in wall.joints for c in run.building.graph.at(joint, Column)}
    return [
        column
        for column in met.values()
        if {column.joints[0], column.joints[-1]} <= joints
        and column.material.kind == "concrete"
        and isinstance(column_section(run, column), ColumnSection)
    ]


def chord_columns(run: Run) -> set[tuple[str, int]]:
    """Each column that a wall's checks answer for, with its axis that lies in the wall's plane.

    A wall without bars is not checked, and its columns alone would fail where the whole may not.
    """

    def find() -> set[tuple[str, int]]:
        checked = {WALL_SYSTEM, ADDED_WALL_SYSTEM} - set(run.project.evaluation.out_of_scope)
        walls = [*_walls(run, checked & {WALL_SYSTEM}), *_known_walls(run, checked - {WALL_SYSTEM})]
        return {
            (column.id, framing_of(run).along(column, wall.direction)[0])
            for wall in walls
            for column in columns_in(run, wall)
        }

    return run.once("chord columns", find)


def yielding_with(run: Run) -> dict[str, Wall]:
    """By column, the wall whose hinges it is part of. Where walls meet, it can be only one."""

    def find() -> dict[str, Wall]:
        walls = _known_walls(run, {WALL_SYSTEM, ADDED_WALL_SYSTEM})
        return {column.id: wall for wall in walls[::-1] for column in columns_in(run, wall)}

    return run.once("yielding with", find)


def _walls(run: Run, systems: set[str]) -> list[Wall]:
    own = (e for system, claimed in run.systems() if system.id in systems for e in claimed)
    return [e for e in own if isinstance(e, Wall)]


def _known_walls(run: Run, systems: set[str]) -> list[Wall]:
    return [w for w in _walls(run, systems) if isinstance(wall_section(run, w), WallSection)]
