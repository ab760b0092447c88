"""Hinge deformations against their limits, 4.3.6 (1)."""

from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.checks import Check, Level, Status, Step
from naejin.kernel.facts import Origin
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.methods.nonlinear.demands import NonlinearDemands

NIL = 1e-9  # less deformation than this is round-off
PLACES = {
    "i": Text("First end", "i단"),
    "j": Text("Last end", "j단"),
    "middle": Text("Middle", "중앙부"),
    "support": Text("Support", "지점"),
}
_OUTSIDE = Text("This hinge is outside the guideline", "평가요령에 규정되지 않은 힌지 모델")
_NO_LIMIT = Text(
    "Its deformation has no limit at this level.", "이 성능수준에는 변형의 허용기준이 없습니다."
)
_ELASTIC = Text("The elastic part of the tabled total", "허용기준(전체 변형) 중 탄성 변형")
_CRUSHED = Text("A fibre has passed its strain limit (5.3.4)", "섬유요소의 변형률 한계 초과(5.3.4)")


def unit_of(hinge: Hinge) -> str:
    return "rad" if hinge.action.startswith("M") else "mm"


def _sides(hinge: Hinge) -> tuple[Backbone, Backbone]:
    return hinge.positive, hinge.negative


def limits_of(hinges: Sequence[Hinge], level: Level) -> Array:
    """(n, 2). A load-bearing member is allowed no more than what takes all its strength."""
    values = [
        side.limits[level] if hinge.infill else min(side.limits[level], side.b)
        for hinge in hinges
        for side in _sides(hinge)
    ]
    return np.reshape(values, (-1, 2))


def limits_under(demands: NonlinearDemands) -> Array:
    """The same, or less where the forces of the analysis call for a stricter row of the table."""
    hinges = demands.hinged.hinges
    limits = limits_of(hinges, demands.level)
    for index in demands.hinged.judged:
        for side, curve in enumerate(_sides(hinges[index])):
            if curve.reread:
                limits[index, side] = np.minimum(limits[index, side], curve.reread(demands)[0])
    return limits


def usage(reached: Array, limits: Array) -> Array:
    """Deformation over its limit; infinite where there is some and none is allowed."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((reached <= NIL) & ~np.isnan(limits), 0.0, reached / limits)


def hinge_findings(demands: NonlinearDemands) -> Iterator[Actions | Check]:
    """One row for each member and kind of hinge: its worst end and side."""
    hinged = demands.hinged
    groups: dict[tuple[object, ...], dict[str, list[int]]] = {}
    for index in hinged.judged:
        hinge = hinged.hinges[index]
        kind = (hinge.check, hinge.title, hinge.clause, hinge.infill, unit_of(hinge))
        groups.setdefault(kind, {}).setdefault(hinge.subject, []).append(index)
    tabled = limits_under(demands)
    for members in groups.values():
        limited = {s: own for s, own in members.items() if not np.isinf(tabled[own]).all()}
        if limited:
            yield _actions(demands, limited, tabled)
        for subject, own in members.items():
            if subject not in limited:
                hinge = hinged.hinges[own[0]]
                yield Check(
                    subject=subject,
                    check=hinge.check,
                    title=hinge.title,
                    clause=hinge.clause,
                    status=Status.NOT_APPLICABLE,
                    storey=hinged.model.elements[subject].storey,
                    missing=_NO_LIMIT,
                )


def _actions(demands: NonlinearDemands, members: dict[str, list[int]], tabled: Array) -> Actions:
    hinges, peaks, level = demands.hinged.hinges, demands.peaks, demands.level
    width, cases = max(map(len, members.values())), len(peaks.combinations)
    indices = np.array([own + own[:1] * (width - len(own)) for own in members.values()])
    fibres = np.array([hinge.fibres is not None for hinge in hinges])
    crushed = peaks.lost[indices] & fibres[indices, None]

    def by_case(values: Array) -> Array:
        """From (members, hinges, cases, sides) to (members, cases, hinges and sides)."""
        whole = np.broadcast_to(values, (len(members), width, cases, 2))
        return whole.transpose(0, 2, 1, 3).reshape(len(members), cases, -1)

    reached = by_case(np.where(peaks.reached[indices] <= NIL, 0.0, peaks.reached[indices]))
    reached = np.where(
        by_case(crushed[..., None].astype(float)), np.fmax(reached, 2 * NIL), reached
    )
    elastic = np.array(
        [[[side.elastic for side in _sides(hinges[k])] for k in own] for own in indices]
    )
    divided = np.maximum(tabled[indices] - elastic * (demands.divisor - 1), 0.0) / demands.divisor
    allowed = by_case(np.where(crushed[..., None], 0.0, divided[:, :, None]))
    # Where nothing has yielded, show the tightest limit.
    rank = np.where(reached == 0, -allowed, usage(reached, allowed))
    rank = np.where(np.isinf(allowed), -np.inf, rank)
    rank = np.where(np.isnan(reached + allowed), 1 + NIL, rank)
    worst = rank.argmax(axis=2)
    demand, capacity = (
        np.take_along_axis(values, worst[..., None], axis=2)[..., 0]
        for values in (reached, allowed)
    )
    first = hinges[indices[0, 0]]
    unit = unit_of(first)
    symbol = "θ" if unit == "rad" else "δ"

    def explain(row: int, case: int) -> Iterator[Step]:
        which, side = divmod(int(worst[row, case]), 2)
        index = indices[row, which]
        hinge = hinges[index]
        yield from hinge.steps
        if reread := _sides(hinge)[side].reread:
            yield from reread(demands)[1]
        place = f"{hinge.element}, {hinge.action}{'+−'[side]}"
        yield Step("x", PLACES[hinge.at], note=place)
        if hinge.outside_guideline:
            yield Step("※", _OUTSIDE, note=hinge.clause, unconfirmed=True)
        limit = f"{symbol}{level}"
        yield Step(limit, float(tabled[index, side]), unit, note=hinge.clause)
        if demands.divisor != 1:
            note = Text("Table 2.1.4", "표 2.1.4")
            yield Step("k", demands.divisor, origin=Origin.DEFAULT, note=note)
            if own := float(elastic[row, which, side]):
                yield Step(f"{symbol}e", own, unit, note=_ELASTIC)
            limit = f"({limit} + {symbol}e) / k − {symbol}e ≥ 0" if own else f"{limit} / k"
        if crushed[row, which, case]:
            yield Step(f"{symbol}a", 0.0, unit, note=_CRUSHED)
        else:
            yield Step(f"{symbol}a", float(capacity[row, case]), unit, limit)
        note = Text("Plastic, the greatest reached", "소성변형의 최댓값")
        yield Step(f"{symbol}p", float(demand[row, case]), unit, note=note)

    governing = np.take_along_axis(rank, worst[..., None], axis=2)[..., 0].argmax(axis=1)
    rows = np.arange(len(members))
    modes = [hinges[k].mode or first.title for k in indices[rows, worst[rows, governing] // 2]]
    return Actions(
        check=first.check,
        title=first.title,
        clause=first.clause,
        unit=unit,
        subjects=list(members),
        demand=demand,
        capacity=capacity,
        m=None,
        dcr=None,
        explain=explain,
        modes=modes,
        infill=first.infill,
    )
