"""Shear hinges of piers, by section 4.1 of Eom et al.. The guideline gives none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from naejin.kernel.checks import LEVELS, Level, Step
from naejin.kernel.context import Run
from naejin.kernel.facts import Origin
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.settings import MasonrySettings
from naejin.plugins.systems.masonry.in_plane import CHECK, TITLE
from naejin.plugins.systems.masonry.pier import MODES, THIN, Mode
from naejin.plugins.systems.masonry.walls import WallPier


@dataclass(frozen=True, slots=True)
class _Curve:
    """Displacements are plastic."""

    mode: Mode
    first: float
    last: float
    a: float
    b: float
    elastic: float
    limits: dict[Level, float]
    steps: list[Step]


def _stated(settings: MasonrySettings, key: str, symbol: str) -> Step:
    own, percent = key in settings.model_fields_set, key.endswith("percent")
    value, origin = getattr(settings, key), Origin.PROJECT if own else Origin.ASSUMED
    value, unit = (value / 100, "%") if percent else (value, "")
    return Step(symbol, value, unit, origin=origin, note=f"masonry.{key}", unconfirmed=not own)


def _curve(part: WallPier, settings: MasonrySettings) -> _Curve:
    pier, percent = part.pier, part.pier.h_eff / 100
    steps = [*part.masonry.steps, *pier.strength_steps()]
    mode: Mode = "R" if pier.V_r < pier.V_bjs2 else "BJS"
    crushing = Step(
        "Δtc,r", pier.crushing_displacement, "mm", "0.0035 heff² / (3 fa L / (0.8 × 0.7 f'm))"
    )
    if mode == "R":
        first, last = pier.V_r, min(pier.V_tc, pier.V_r)
        end = min(pier.crushing_displacement, settings.rocking_limit_percent * percent)
        turn = end = 0.0 if pier.thin else end
        steps += [
            crushing,
            _stated(settings, "rocking_limit_percent", "θu"),
            Step("Δu", end, "mm", note=THIN)
            if pier.thin
            else Step("Δu", end, "mm", "min(Δtc,r, θu heff)"),
            Step("Vy", first, "kN", "Vr"),
            Step("Vu", last, "kN", "min(Vtc, Vr)"),
        ]
    else:
        # Before it slides, a pier can take no more than makes it rock or crack.
        first, last = min(pier.V_bjs1, pier.V_r, pier.V_dt), min(pier.V_bjs2, pier.V_tc)
        end, formula = settings.sliding_limit_percent * percent, "θu heff"
        if pier.V_tc < pier.V_bjs2:
            end, formula = min(pier.crushing_displacement, end), "min(Δtc,r, θu heff)"
            steps.append(crushing)
        turn = min(settings.sliding_drop_percent * percent, end)
        steps += [
            _stated(settings, "sliding_drop_percent", "θd"),
            _stated(settings, "sliding_limit_percent", "θu"),
            Step("Δu", end, "mm", formula),
            Step("Vy", first, "kN", "min(Vbjs1, Vr, Vdt)"),
            Step("Vu", last, "kN", "min(Vbjs2, Vtc)"),
        ]
    safety = settings.life_safety_share * end
    totals = (min(settings.occupancy_limit_percent * percent, safety), safety, end)
    elastic = max(first, last) / part.stiffness
    limits = {level: max(x - elastic, 0.0) for level, x in zip(LEVELS, totals, strict=True)}
    steps += [
        Step("k", part.stiffness, "kN/mm", "1 / (heff³ / (12 Em Ig) + heff / (Gm An))"),
        Step("Δy", elastic, "mm", "max(Vy, Vu) / k"),
        _stated(settings, "occupancy_limit_percent", "θIO"),
        _stated(settings, "life_safety_share", "rLS"),
        Step("ΔIO", limits["IO"], "mm", "min(θIO heff, rLS Δu) − Δy ≥ 0"),
        Step("ΔLS", limits["LS"], "mm", "rLS Δu − Δy ≥ 0"),
        Step("ΔCP", limits["CP"], "mm", "Δu − Δy ≥ 0"),
    ]
    b = limits["CP"]
    # A curve that changes strength needs some length in which to do it.
    a = min(max(turn - elastic, b / 10), b)
    return _Curve(mode, first, last, a, b, elastic, limits, steps)


def pier_hinges(run: Run, piers: Sequence[WallPier]) -> Iterator[Hinge]:
    """One for each wall: the sum of its piers' strengths, with the least of their limits."""
    settings = run.project.settings(MasonrySettings)
    run.assume(_assumption(settings))
    for wall_id, parts in groupby(piers, key=lambda part: part.wall.id):
        curves = [_curve(part, settings) for part in parts]
        first = max(sum(curve.first for curve in curves), 1.0)
        kept = sum(curve.last for curve in curves) / first
        weakest = min(curves, key=lambda curve: curve.b)
        limits = {level: min(curve.limits[level] for curve in curves) for level in LEVELS}
        a, elastic = min(c.a for c in curves), max(c.elastic for c in curves)
        backbone = Backbone(first, a, weakest.b, kept, limits, peak=kept, elastic=elastic)
        yield Hinge(
            subject=wall_id,
            element=wall_id,
            at="middle",
            action="Vz",
            positive=backbone,
            negative=backbone,
            cyclic="origin" if weakest.mode == "R" else "kinematic",
            check=CHECK,
            title=TITLE,
            clause="Eom et al. 4.1",
            mode=MODES[weakest.mode],
            outside_guideline=True,
            steps=[step for curve in curves for step in curve.steps],
        )


def _assumption(s: MasonrySettings) -> Text:
    rock, slide, drop = s.rocking_limit_percent, s.sliding_limit_percent, s.sliding_drop_percent
    io, share = s.occupancy_limit_percent, s.life_safety_share
    return Text(
        "The guideline has no nonlinear procedure for unreinforced masonry (6.2.1). Piers follow "
        f"Eom et al., with unconfirmed drifts: rocking ends by {rock:g} %; sliding keeps "
        f"friction alone from {drop:g} % and ends at {slide:g} %; immediate occupancy allows "
        f"{io:g} %, and life safety {share:g} of the last drift. Set them under [masonry].",
        "평가요령에는 비보강조적조의 비선형절차가 없습니다(6.2.1). 엄태성 등의 모델과 다음의 "
        f"미확인 변형각을 적용했습니다. 강체회전 한계 {rock:g} % 이하, 가로줄눈파괴는 "
        f"{drop:g} %부터 마찰만 남고 한계 {slide:g} %, 거주가능 {io:g} %, 인명안전은 한계의 "
        f"{share:g}배. [masonry]에서 바꿀 수 있습니다.",
    )
