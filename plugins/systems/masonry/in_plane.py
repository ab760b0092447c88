"""The shear check of piers."""

from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.systems import VZ, Actions, Demands
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.masonry.pier import MODES, Mode
from naejin.plugins.systems.masonry.walls import WallPier

CHECK, TITLE = "pier-shear", Text("Masonry pier in plane", "조적벽체 면내 전단")
_SHARE = Text("The pier's share of the wall's shear, by stiffness", "강성에 따른 전단력 분담률")
_ALLOWED = Text("Adjusted for the objective", "성능목표에 따른 보정 후")


def _shears(piers: Sequence[WallPier], forces: Array) -> Array:
    shears: Array = np.abs(forces[..., VZ]).max(axis=2) * by_row(p.share for p in piers)
    return shears


def linear_actions(piers: Sequence[WallPier], demands: Demands) -> Iterator[Actions]:
    if not piers:
        return
    ids, level = [p.wall.id for p in piers], demands.level
    secondary = demands.secondary(ids).tolist()
    found = [p.pier.capacity(level, minor) for p, minor in zip(piers, secondary, strict=True)]
    for brittle in (False, True):
        if rows := [k for k, capacity in enumerate(found) if bool(capacity.brittle) == brittle]:
            yield _actions([piers[k] for k in rows], [secondary[k] for k in rows], demands, brittle)


def _actions(
    piers: Sequence[WallPier], secondary: Sequence[bool], demands: Demands, brittle: bool
) -> Actions:
    ids, level = [p.wall.id for p in piers], demands.level
    found = [p.pier.capacity(level, minor) for p, minor in zip(piers, secondary, strict=True)]
    strength = by_row(capacity.strength for capacity in found)
    unreduced = _shears(piers, demands.deformation_controlled(ids))
    reduced = brittle and piers[0].pier.rules == "guideline"
    demand = _shears(piers, demands.force_controlled(ids)) if reduced else unreduced
    m = None if brittle else demands.allowed(by_row(capacity.m for capacity in found))

    def explain(k: int, c: int) -> Iterator[Step]:
        yield from piers[k].masonry.steps
        yield from piers[k].pier.steps(level, secondary[k])
        if m is not None:
            yield Step("m'", float(m[k, 0]), note=_ALLOWED)
        if piers[k].share < 1:
            yield Step("r", piers[k].share, note=_SHARE)
        yield Step("QUF" if reduced else "QUD", float(demand[k, c]), "kN")

    return worst_parts(
        Actions(
            check=CHECK,
            title=TITLE,
            clause="6.2.3",
            unit="kN",
            subjects=ids,
            demand=demand,
            capacity=strength if m is None else m * strength,
            m=m,
            dcr=unreduced / np.maximum(strength, 1.0),  # an unloaded pier has no strength
            explain=explain,
            modes=[MODES[capacity.mode] for capacity in found],
        )
    )


def _before_yield(part: WallPier) -> tuple[float, Mode] | None:
    """The strength and mode of a brittle failure that the pier's hinge would not see."""
    pier, found = part.pier, list[tuple[float, Mode]]()
    yielding = min(pier.V_r, pier.V_bjs2)
    if pier.V_dt < yielding:
        found.append((pier.V_dt, "DT"))
    if pier.V_tc < yielding and pier.crushing_displacement * part.stiffness < yielding:
        found.append((pier.V_tc, "TC"))
    return min(found, default=None) if pier.V_tc else (0.0, "TC")


def nonlinear_actions(piers: Sequence[WallPier], demands: Demands) -> Iterator[Actions]:
    """Piers that crack diagonally, or crush at the toe, before their hinge yields."""
    rows = [(part, limit) for part in piers if (limit := _before_yield(part))]
    if not rows:
        return
    brittle = [part for part, _ in rows]
    ids = [p.wall.id for p in brittle]
    demand = _shears(brittle, demands.force_controlled(ids))
    yield worst_parts(
        Actions(
            check="pier-brittle-shear",
            title=Text("Masonry pier, brittle failure", "조적벽체 취성파괴"),
            clause="6.2.3",
            unit="kN",
            subjects=ids,
            demand=demand,
            capacity=by_row(strength for _, (strength, _) in rows),
            m=None,
            dcr=None,
            explain=lambda k, c: (
                *brittle[k].masonry.steps,
                *brittle[k].pier.strength_steps(),
                Step("QUF", float(demand[k, c]), "kN"),
            ),
            modes=[MODES[mode] for _, (_, mode) in rows],
        )
    )
