"""Bearing walls out of their plane: section 6.2.5. Loads are per length of wall."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.facts import Origin
from naejin.kernel.graph import TOUCH
from naejin.kernel.systems import Actions, Demands
from naejin.kernel.text import Text
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.inputs import flag, number
from naejin.plugins.systems.brickwork.fields import is_tight, leaf_thickness
from naejin.plugins.systems.brickwork.inertia import (
    OVERTURNING,
    face_weight,
    inertia,
    inertia_steps,
)
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.masonry.walls import PARALLEL, WallPier, floored, loose

DEAD_FACTOR = 0.9  # eq. 4.2.9
_TRIFLE = 0.1  # of a wall's own weight
_CENTRED = Text(
    "Floors bear on the middle of masonry walls. Set `eccentricity_mm` in the schedule.",
    "바닥하중은 조적벽체의 두께 중심에 작용한다고 보았습니다. 일람표의 `eccentricity_mm`로 바꿀 수 "
    "있습니다.",
)
_LEAVES = Text(
    "The leaves of a cavity wall share its floor load by thickness, and the wall's thickness is "
    "masonry alone. Take the cavity out with `thickness_mm`; check a veneer as a component.",
    "공간쌓기 벽체는 각 겹이 두께에 비례하여 바닥하중을 받고, 벽체 두께에 공간은 포함되지 않았다고 "
    "보았습니다. 공간은 `thickness_mm`에서 빼고, 치장벽은 비구조요소로 검토하십시오.",
)
_SPAN = Text("Between the floors that hold it", "벽체를 지지하는 바닥 사이의 높이")


def arching_pressure(P: float, t: float, h: float, e: float = 0.0) -> float:
    """Commentary eq. 6.2.1, less the moment P e / 2 that an eccentric load leaves at mid-height."""
    return max(6 * P * t - 4 * P * e, 0.0) / h**2


def cracking_pressure(
    f_t: float, P: float, W: float, t: float, h: float, e: float, cantilever: bool
) -> float:
    """Of a strip pinned at both floors, or fixed at its foot. W is the strip's own weight."""
    if cantilever:
        return max(2 * ((f_t + (P + W) / t) * t**2 / 6 - P * e), 0.0) / h**2
    return max(8 * ((f_t + (P + W / 2) / t) * t**2 / 6 - P * e / 2), 0.0) / h**2


def _span(run: Run, wall: Wall) -> tuple[float, bool]:
    """The height between the floors that hold the wall, and whether none holds its top."""
    building = run.building
    if flag(wall, "cantilever") is False:
        return wall.height, False
    unheld = loose(run)

    def is_held(edge: Sequence[str], within: float) -> bool:
        """A floor that touches one corner of a long wall does not hold the other."""
        held = [building.joints[joint].point for joint in edge if joint not in unheld]
        return all(
            any(math.dist(building.joints[joint].point, point) <= within for point in held)
            for joint in unheld.intersection(edge)
        )

    def reach(part: Wall, up: bool) -> tuple[float, bool]:
        z = part.top if up else part.bottom
        edge = [joint for joint in part.joints if abs(building.joints[joint].z - z) <= TOUCH]
        if is_held(edge, part.height / 2):
            return z, False
        beyond = (
            other
            for joint in edge
            for other in building.graph.at(joint, Wall)
            if (other.top > z + TOUCH if up else other.bottom < z - TOUCH)
            and abs(np.dot(other.direction, wall.direction)) > PARALLEL
        )
        following = next(beyond, None)
        return reach(following, up) if following else (z, True)

    top, free_top = reach(wall, up=True)
    return top - reach(wall, up=False)[0], free_top


def _bears_nothing(run: Run, part: WallPier) -> bool:
    """Neither a floor in the model nor a load shows that anything rests on it: a parapet."""
    wall, unloaded = part.wall, part.dead <= _TRIFLE * part.pier.P_W
    return unloaded and wall.storey not in floored(run) and flag(wall, "cantilever") is None


def _strength(run: Run, part: WallPier) -> tuple[float, list[Step]]:
    wall, pier = part.wall, part.pier
    t, f_t = leaf_thickness(wall), part.masonry.tension.nominal
    h, free_top = _span(run, wall)
    e = number(wall, "eccentricity_mm")
    if e is None:
        run.assume(_CENTRED)
    if t < wall.thickness:
        run.assume(_LEAVES)
    e, cantilever = abs(e or 0.0), pier.alpha < 1 or free_top or _bears_nothing(run, part)
    P = DEAD_FACTOR * part.dead / pier.L * t / wall.thickness
    W = DEAD_FACTOR * wall.material.unit_weight * t * wall.height
    q = cracking_pressure(f_t, P, W, t, h, e, cantilever)
    formula = "8 [(ft + (P + W/2) / t) t²/6 − P e/2] / h²"
    if cantilever:
        formula = "2 [(ft + (P + W) / t) t²/6 − P e] / h²"
    elif is_tight(run, wall) and arching_pressure(P, t, h, e) > q:
        q, formula = arching_pressure(P, t, h, e), "(6 P t − 4 P e) / h²"
    # A pier beside an opening also holds the wall above and below it.
    gaps = sum(o.width * o.height for o in wall.openings) / (wall.length * wall.height)
    held = max(part.width * (1 - gaps) / pier.L, 1.0)
    return q / held, [
        *part.masonry.tension.steps[:-1],
        Step("t", t, "mm", origin=Origin.MODEL),
        Step("h", h, "mm", origin=Origin.MODEL, note=_SPAN),
        Step("e", e, "mm", note=Text("Eccentricity of the load", "하중의 편심")),
        Step("P", P, "kN/m", note=Text("0.9 of the dead load on it", "상부 고정하중의 0.9배")),
        Step("W", W, "kN/m", note=Text("0.9 of its own weight", "자중의 0.9배")),
        Step("q", q, "kN/m²", formula),
        Step(
            "n", held, note=Text("Wall held, over the pier's own area", "분담 면적 / 벽기둥 면적")
        ),
        Step("qCL", q / held, "kN/m²", "q / n"),
    ]


def out_of_plane_actions(
    run: Run, piers: Sequence[WallPier], demands: Demands
) -> Iterator[Actions]:
    if not piers:
        return
    sxs, level = spectrum_of(run.project, demands.objective.return_period).sxs, demands.level
    weights = [face_weight(run, p.wall) for p in piers]
    strengths = [_strength(run, p) for p in piers]
    yield worst_parts(
        Actions(
            check="pier-out-of-plane",
            title=Text("Masonry wall out of plane", "조적벽체 면외 검토"),
            clause="6.2.5",
            unit="kN/m²",
            subjects=[p.wall.id for p in piers],
            demand=by_row(inertia(sxs, level, weight) for weight in weights),
            capacity=by_row(q for q, _ in strengths),
            m=None,
            dcr=None,
            explain=lambda k, _: (*strengths[k][1], *inertia_steps(sxs, level, weights[k])),
            modes=OVERTURNING,
        )
    )
