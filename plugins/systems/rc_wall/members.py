"""One model's walls, with the forces of the columns that are cast with them."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.systems import FACE_I, MY, MZ, VY, VZ, Gravity, N
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import Types, with_sections
from naejin.plugins.systems.concrete.chords import yielding_with
from naejin.plugins.systems.concrete.framing import framing_of
from naejin.plugins.systems.concrete.walls import wall_section
from naejin.plugins.systems.rc_wall.geometry import placed_columns, stack_of, whole_section
from naejin.plugins.systems.rc_wall.walls import WALL_FLEXURE, Walls, WallType


class WallMembers:
    def __init__(self, run: Run, walls: Sequence[Wall]) -> None:
        self.records, self.webs, self.unchecked = with_sections(
            walls, partial(wall_section, run), "wall-flexure", WALL_FLEXURE, "5.5.3"
        )
        self.ids = [wall.id for wall in self.records]
        self.stacks = [stack_of(run, wall) for wall in self.records]
        self.types = [
            WallType(whole_section(run, wall, web), round(stack.height, 1))
            for wall, web, stack in zip(self.records, self.webs, self.stacks, strict=True)
        ]
        self._columns: list[str] = []
        self._owners: list[int] = []
        # By wall, the columns in its hinges, each with its place among the section's columns.
        self.parts: list[dict[str, int]] = [{} for _ in self.records]
        transfers = []
        for row, wall in enumerate(self.records):
            for place, (column, at) in enumerate(placed_columns(run, wall)):
                if yielding_with(run).get(column.id, wall).id == wall.id:
                    self.parts[row][column.id] = place
                on_h, on_b = np.array(framing_of(run).axes[column.id]) @ wall.direction
                transfer = np.zeros((6, 6))
                transfer[N, [N, MY]] = 1, -at
                transfer[[VZ, VY], VZ] = transfer[[MY, MZ], MY] = on_h, on_b
                self._columns.append(column.id)
                self._owners.append(row)
                transfers.append(transfer)
        self._transfers = np.array(transfers)

    def forces(self, read: Callable[[Sequence[str]], Array]) -> Array:
        """On each whole section, about the web's centre."""
        forces = read(self.ids)
        if self._columns:
            forces = forces.copy()
            moved = np.einsum("k...a,kab->k...b", read(self._columns), self._transfers)
            np.add.at(forces, self._owners, moved)
        return forces

    def walls(self, gravity: Gravity) -> Walls:
        rows = {name: row for row, name in enumerate(self.ids)}
        # Where the foot's bars are unknown, a wall stands in for it.
        base = [rows.get(stack.base.id, row) for row, stack in enumerate(self.stacks)]
        return Walls(
            ids=self.ids,
            types=Types(self.types),
            gravity=-self.forces(gravity.gravity)[:, FACE_I, N],
            segment=np.array([stack.segment for stack in self.stacks], dtype=bool),
            base=np.array(base, dtype=np.intp),
            share=np.array([stack.above / stack.height for stack in self.stacks]),
        )
