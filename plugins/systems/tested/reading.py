"""A series of specimens, from their sheets."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.context import Context
from naejin.kernel.elements import Element, Frame, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.project import suggestion
from naejin.kernel.units import SCALE, Array
from naejin.plugins.guideline.curve import Curve
from naejin.plugins.systems.tested import backbones
from naejin.plugins.systems.tested.backbones import Multilinear
from naejin.plugins.systems.tested.settings import ComponentTests, Series, TestedSettings

_STRAIGHT = {
    "displacement_mm": ("변위", "변형", "displacement", "deformation"),
    "force_kn": ("하중", "force", "load"),
}
_TURNING = {
    "rotation_rad": ("회전각", "부재각", "rotation"),
    "moment_knm": ("모멘트", "휨모멘트", "moment"),
}
_WIDEST_TURN = 0.5  # rad


@dataclass(frozen=True, eq=False)
class Specimen:
    """Pairs hold the positive side, then the negative one mirrored."""

    name: str
    d: Array
    Q: Array
    envelopes: Sequence[Curve]
    sides: Sequence[Multilinear]


@dataclass(frozen=True, eq=False)
class Findings:
    series: Series
    specimens: Sequence[Specimen]
    sides: Sequence[Multilinear]  # the means
    lower_bounds: Sequence[float]
    fullness: float

    @property
    def units(self) -> tuple[str, str]:
        return _units(self.series)

    def ductile(self, secondary: bool = False) -> bool:
        return all(side.ductile(secondary) for side in self.sides)


def findings_of(series: Series, paths: Sequence[Path]) -> Findings:
    specimens = [_specimen(series, path) for path in paths]
    for k, specimen in enumerate(specimens):
        if any(np.array_equal(specimen.Q, other.Q) for other in specimens[:k]):
            remedy = "Give each specimen's own curve, once."
            raise InputError(paths[k], None, "this repeats another specimen", remedy)
    by_side = list(zip(*(specimen.sides for specimen in specimens), strict=True))
    shares = [backbones.fullness(s.d, s.Q, *s.sides) for s in specimens]
    means, bounds = map(backbones.mean, by_side), map(backbones.lower_bound, by_side)
    return Findings(series, specimens, list(means), list(bounds), float(np.mean(shares)))


def read_component(context: Context, tests: ComponentTests) -> Findings:
    paths = [context.reads(context.project.locate(name)) for name in tests.specimens]
    return findings_of(tests, paths)


def stands_for(tests: ComponentTests, element: Element) -> bool:
    analysed = isinstance(element, Frame) or (
        isinstance(element, Wall) and element.role == "structural"
    )
    return analysed and (element.id in tests.members or element.mark in tests.members)


def confirm(building: Building, context: Context) -> Building:
    """Finds slips in the table and its sheets before anything is analysed."""
    project, taken = context.project, set()
    for number, tests in enumerate(project.settings(TestedSettings).components, 1):
        key, elements = f"tested.components.{number}.members", building.elements.values()
        own = [element for element in elements if stands_for(tests, element)]
        for name in tests.members:
            # A retrofit scheme may add the member later.
            if all(name not in (e.id, e.mark) for e in own) and "retrofit" not in project.tables:
                cause = f"no column, beam, brace or structural wall has the id or mark '{name}'"
                raise project.error(
                    key, cause, suggestion(name, {e.mark or e.id for e in elements})
                )
        for element in own:
            for plane in planes(tests, element):
                if (element.id, plane) in taken:
                    cause = f"{element.id} already has tests of this action"
                    raise project.error(key, cause, "List all its specimens in one component.")
                taken.add((element.id, plane))
        read_component(context, tests)
    return building


def planes(tests: ComponentTests, element: Element) -> tuple[str, ...]:
    """Which of "axial", "h" and "b" these tests cover."""
    if tests.action == "axial":
        return ("axial",)
    sides = ("h", "b") if tests.along == "both" else (tests.along,)
    if isinstance(element, Wall):
        return tuple(side for side in sides if side == "h")
    return sides if getattr(element, "carries", "") == "all" else ()


def _units(series: Series) -> tuple[str, str]:
    return ("rad", "kN·m") if series.action == "moment" else ("mm", "kN")


def _specimen(series: Series, path: Path) -> Specimen:
    from naejin.importers.sheets import read_table

    columns = _TURNING if series.action == "moment" else _STRAIGHT
    table = read_table(path, columns)
    table.require(*columns)
    d, Q = (np.array([0.0, *(row[key].number() for row in table.rows)]) for key in columns)
    Q *= SCALE[_units(series)[1]]
    if series.action == "moment" and np.abs(d).max() > _WIDEST_TURN:
        cause = f"a rotation of {np.abs(d).max():g} rad is not that of a test"
        raise table.error(cause, "Give it in radians, not per cent or degrees.", "rotation_rad")
    try:
        envelopes = [backbones.envelope(sign * d, sign * Q) for sign in (1, -1)]
    except ValueError as error:
        remedy = "Give the whole cyclic test, one reading a row, in the order taken."
        raise InputError(path, None, str(error), remedy) from None
    sides = [backbones.idealised(curve, series.drop_share) for curve in envelopes]
    return Specimen(path.stem, d, Q, envelopes, sides)
