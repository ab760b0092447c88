"""The wall checks of 5.5.4, as they apply to a wall that is anchored to its frame."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import Flags
from naejin.plugins.systems.rc_infill_wall.section import AddedSection
from naejin.plugins.systems.rc_wall.walls import WallChecks, Walls

_TITLES = {
    "wall-flexure": Text("Added wall: flexure", "끼움벽 휨"),
    "wall-shear": Text("Added wall: shear", "끼움벽 전단"),
    "wall-shear-force": Text("Added wall: shear, force-controlled", "끼움벽 전단(힘지배)"),
    "wall-flexure-force": Text("Added wall: flexure, force-controlled", "끼움벽 휨(힘지배)"),
    "wall-shear-drift": Text("Added wall: drift", "끼움벽 횡변형각"),
    "wall-axial": Text("Added wall: axial force", "끼움벽 축력"),
}
FLEXURE = _TITLES["wall-flexure"]


class AddedWalls(Walls):
    def section(self, row: int) -> AddedSection:
        return cast(AddedSection, self.types[row].section)

    def force_controlled(self, high: Array, in_shear: Flags) -> Flags:
        ductile = np.array([self.section(row).k.ductile_shear for row in range(len(self.ids))])
        return np.asarray(super().force_controlled(high, in_shear) | (in_shear & ~ductile))


class AddedChecks(WallChecks):
    """The tested walls slid at 1.0 and 1.5 % drift, so shear takes table 5.5.3's lower row."""

    walls: AddedWalls

    def lower_row(self, axial: Array) -> Flags:
        return np.ones(len(axial), dtype=bool)

    def _bending_steps(
        self, row: int, case: int, station: np.ndarray, strength: Array, symbol: str
    ) -> Iterator[Step]:
        place, axial, moment = super()._bending_steps(row, case, station, strength, symbol)
        P = float(self.P[row, case, station[row, case]])
        own = self.walls.section(row).flexure_steps(P, "expected" if symbol == "Me" else "nominal")
        note = Text("Mu, or the P-M curve where that is lower", "Mu와 P-M 상관곡선 중 작은 값")
        yield from (place, axial, *own, replace(moment, note=note))


def named(actions: Actions) -> Actions:
    title = _TITLES.get(actions.check, actions.title)
    return replace(actions, check=f"added-{actions.check}", title=title)
