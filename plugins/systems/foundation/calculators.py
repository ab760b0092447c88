"""`naejin calc footing` and `naejin calc pile-group`, on the building's own checks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from pydantic import Field

from naejin.kernel.checks import Level
from naejin.kernel.context import Context
from naejin.kernel.elements import Footing
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.hooks import Calculator
from naejin.kernel.project import Entry
from naejin.kernel.results import Calculation
from naejin.kernel.text import Text
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.systems.concrete.calculation import calculation
from naejin.plugins.systems.foundation import springs
from naejin.plugins.systems.foundation.bearing import Bearing, bearing_of
from naejin.plugins.systems.foundation.fields import FIELDS
from naejin.plugins.systems.foundation.ground_checks import Ground, GroundChecks
from naejin.plugins.systems.foundation.layout import Seat
from naejin.plugins.systems.foundation.loads import Loads
from naejin.plugins.systems.foundation.ratings import Rated, gathered
from naejin.plugins.systems.foundation.reading import Pad
from naejin.plugins.systems.foundation.settings import FoundationSettings
from naejin.plugins.systems.foundation.slab import Slab, read_slab
from naejin.plugins.systems.foundation.slab_checks import slab_checks

_SPRINGS = ("kx_kn_mm", "ky_kn_mm", "kz_kn_mm", "kxx_knm_rad", "kyy_knm_rad", "kzz_knm_rad")


class _Inputs(Entry):
    size_x_mm: float = Field(ge=100, le=300_000, description="Along X")
    size_y_mm: float = Field(ge=100, le=300_000, description="Along Y")
    thickness_mm: float = Field(0.0, ge=0, le=6000, description="With none, it weighs nothing")
    depth_mm: float | None = Field(None, ge=100, le=30_000, description="Of the underside")
    gravity_kn: float = Field(description="QG: the reaction under the gravity combination")
    dead_kn: float | None = Field(None, description="Against uplift; gravity_kn by default")
    seismic_kn: float | None = Field(None, description="QE: positive down, negative in uplift")
    moment_x_knm: float | None = Field(None, description="QUD at the underside, tipping along X")
    moment_y_knm: float | None = Field(None, description="The same, tipping along Y")
    reduction: float = Field(1.0, gt=0, le=1.3, description="χ / (C J), which turns QE into QUF's")
    level: Level = Field("LS", description="At which demands are judged")
    bottom_bars: str | None = Field(None, description="Such as D19@200; it asks for its strength")
    bottom_bars_y: str | None = Field(None, description="Along Y, if different")
    top_bars: str | None = Field(None, description="Each way")
    cover_mm: float | None = Field(None, ge=15, le=300, description="To the bars' centres")
    column_x_mm: float | None = Field(None, ge=50, description="The column or wall, along X")
    column_y_mm: float | None = Field(None, ge=50, description="Along Y")
    fck_mpa: float | None = Field(None, ge=5, le=120, description="Nominal")
    fy_mpa: float | None = Field(None, ge=150, le=800, description="Nominal")


class FootingInputs(_Inputs):
    allowable_kn_m2: float | None = Field(None, ge=10, le=10_000, description="On the drawings")
    ultimate_kn_m2: float | None = Field(None, ge=30, le=30_000, description="From tests")
    service_kn: float | None = Field(
        None, gt=0, description="Failing both, the reaction that it has borne without settling"
    )
    shear_modulus_mpa: float | None = Field(None, ge=1, le=20_000, description="G, for springs")
    poisson: float = Field(0.35, ge=0, le=0.5, description="Of the soil")


class PileInputs(_Inputs):
    piles: str = Field(description="Along X by along Y, such as 3x2")
    pile_spacing_mm: float | None = Field(None, ge=300, le=20_000, description="Both ways")
    pile_diameter_mm: float | None = Field(None, ge=100, le=4000, description="For the cap")
    pile_allowable_kn: float | None = Field(None, ge=10, le=1e5, description="On the drawings")
    pile_ultimate_kn: float | None = Field(None, ge=30, le=3e5, description="From tests")
    service_kn: float | None = Field(
        None, gt=0, description="Failing both, the reaction that it has borne without settling"
    )
    pile_strength_kn: float = Field(ge=30, le=3e5, description="Of the pile itself, nominal")
    pile_tension_kn: float = Field(0.0, ge=0, le=1e5, description="Of the pile and its head")
    pile_stiffness_kn_mm: float | None = Field(None, ge=1, le=1e5, description="For springs")


def _bearing(given: FootingInputs | PileInputs) -> Bearing:
    facts = {k: Fact(v, Origin.PROJECT) for k, v in given if k in FIELDS and v is not None}
    if not (given.service_kn or any("allowable" in key or "ultimate" in key for key in facts)):
        raise ValueError("give the allowable bearing, the ultimate bearing or service_kn")
    footing = Footing(id="footing", storey="", joints=(), facts=facts, thickness=given.thickness_mm)
    size = np.array([given.size_x_mm, given.size_y_mm])
    column = np.array([given.column_x_mm or 0.0, given.column_y_mm or 0.0])
    if (column > size).any():
        raise ValueError("the column is larger than its footing")
    settings = {"no_settlement": True, "poisson": getattr(given, "poisson", 0.35)}
    seat = Seat(footing, size, np.zeros(2), column)
    pad = Pad(seat, FoundationSettings.model_validate(settings), lambda _: None)
    if isinstance(given, PileInputs):
        if given.pile_spacing_mm is None and given.piles.strip() != "1x1":
            raise ValueError("a group of piles needs pile_spacing_mm")
        pad.require_piles_inside()
    return bearing_of(pad, (given.service_kn or 0.0) * 1e3, None)


def _slab(given: FootingInputs | PileInputs, pad: Pad) -> Slab | None:
    if given.bottom_bars is None:
        return None
    needed = ["thickness_mm", "column_x_mm", "column_y_mm", "fck_mpa", "fy_mpa"]
    needed += ["pile_diameter_mm"] * isinstance(given, PileInputs)
    if absent := [key for key in needed if not getattr(given, key)]:
        raise ValueError(f"its own strength also needs {', '.join(absent)}")
    concrete, steel = (
        Strength(value or 0.0, value or 0.0, Origin.PROJECT, ())
        for value in (given.fck_mpa, given.fy_mpa)
    )
    return read_slab(pad, concrete, lambda _: steel)


def _loads(P: float, M: np.ndarray) -> Loads:
    return Loads(np.array([[P]]), M.reshape(1, 2, 1), M.reshape(2, 1))


def _values(bearing: Bearing, checks: GroundChecks) -> Iterator[tuple[str, float]]:
    pad = bearing.pad
    if pad.piles is None:
        yield "qe_kn_m2", bearing.unit * 1e3
    else:
        yield "qe_kn", bearing.unit / 1e3
    yield "weight_kn", pad.weight / 1e3
    yield "compression_kn", bearing.compression / 1e3
    yield "uplift_kn", float(checks.uplift(0).strength) / 1e3
    for axis, M_C in zip("xy", checks.plastic_moments, strict=True):
        yield f"mc_{axis}_knm", float(M_C[0]) / 1e6
    yield "m", checks.m_of(bearing)
    if pad.fact("shear_modulus_mpa") or pad.fact("pile_stiffness_kn_mm"):
        K = springs.stiffness(pad) / (1e3, 1e3, 1e3, 1e6, 1e6, 1e6)
        yield from (pair for pair in zip(_SPRINGS, K.tolist(), strict=True) if pair[1] < np.inf)


def _calculate(given: FootingInputs | PileInputs, context: Context) -> Calculation:
    bearing = _bearing(given)
    P_G, P_E = given.gravity_kn * 1e3, (given.seismic_kn or 0.0) * 1e3
    P_D = P_G if given.dead_kn is None else given.dead_kn * 1e3
    M = np.array([given.moment_x_knm or 0.0, given.moment_y_knm or 0.0]) * 1e6
    checks = GroundChecks(
        Ground([bearing], np.array([P_D]), _loads(P_G, M * 0)),
        _loads(P_G + given.reduction * P_E, M * given.reduction),
        _loads(P_G + P_E, M),
        np.array([[P_E]]),
        given.level,
        lambda m: m,
    )
    own: list[Rated] = list(slab_checks(checks, [_slab(given, bearing.pad)]))
    values: dict[str, object] = dict(_values(bearing, checks))
    demanded = (given.seismic_kn, given.moment_x_knm, given.moment_y_knm) != (None, None, None)
    found = list(gathered([*checks.all(), *own]))
    overloaded = any((actions.demand > actions.capacity).any() for actions in found)
    result = calculation(values, [(actions, demanded or overloaded) for actions in found])
    for check in result.checks:
        name = check.check.removeprefix("footing-").replace("-", "_")
        values[f"{name}_ratio"] = min(check.ratio or 0.0, 1e6)
    return replace(result, values={**values, **result.values})


FOOTING = Calculator("footing", Text("Shallow footing", "얕은기초"), FootingInputs, _calculate)
PILE_GROUP = Calculator("pile-group", Text("Pile group", "말뚝기초"), PileInputs, _calculate)
