"""The time history in the report, as appendix B, 5.6, lays it out."""

from collections.abc import Iterator, Mapping

import numpy as np

from naejin.kernel.checks import Objective, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.facts import Origin
from naejin.kernel.sheets import Block, Cell, Chart, Heading, Series, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.nonlinear.demands import Peaks
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.nonlinear.sheets import ENDINGS, hinge_blocks, hinge_table, model_steps
from naejin.plugins.methods.time_history.damping import Rayleigh
from naejin.plugins.methods.time_history.motions import SRSS_FACTOR, Suite
from naejin.plugins.methods.time_history.settings import TimeHistorySettings
from naejin.plugins.methods.time_history.shaking import Shaken

_SOURCES = {
    "recorded": Text("Records, scaled in amplitude: 4.4.3 (1)", "계측기록의 진폭 조정, 4.4.3 (1)"),
    "matched": Text("Records, matched in frequency: 4.4.3 (2)", "주파수 성분 조정, 4.4.3 (2)"),
    "site-response": Text("From a site response analysis: 4.4.3 (3)", "부지응답해석, 4.4.3 (3)"),
}
_SYNTHETIC = Text(
    "The ground motions are SYNTHETIC: seeded noise matched to the spectrum, held to the 110 % of "
    "4.4.3 (2). The guideline asks for motions made from records. List those under "
    "[[time_history.records]] for an evaluation that is to be signed.",
    "지진파는 계측기록이 아닌 인공지진파입니다. 난수를 스펙트럼에 맞춰 생성하고 4.4.3 (2)의 110%를 "
    "적용했습니다. 평가요령은 계측기록에 근거한 지진파를 요구하므로, 제출용 평가에는 "
    "[[time_history.records]]에 지진파를 입력하십시오.",
)
_CHOSEN = Text(
    "The ground motions are taken to suit the site's soil, magnitude and distance, and to have "
    "been made as `source` under [time_history] says (4.4.3). That was not checked.",
    "입력 지진파는 부지의 지반조건, 지진 규모, 거리에 부합하고 [time_history]의 `source`에 지정한 "
    "방법으로 조성된 것으로 보았으며(4.4.3), 이를 별도로 확인하지 않았습니다.",
)
_OF_SITE = Text(
    "The site's response is taken to be that to the strongest earthquake evaluated, and is never "
    "scaled down for it. For a lesser one it is scaled by SXS. Its input on rock was not checked.",
    "부지응답해석 결과는 평가지진 중 가장 큰 지진에 대한 것으로 보고 그 지진에는 축소하지 "
    "않았으며, 더 작은 지진에는 SXS의 비로 조정했습니다. 암반 입력지진파는 확인하지 않았습니다.",
)
_CLAD = Text(
    "Viscous damping is 3 %, or 1 % where `damping` under [detailed] marks a building with no "
    "cladding (4.4.5). Set `damping` under [time_history].",
    "점성감쇠비는 3%(외장재가 없어 [detailed]의 `damping`을 0.02로 한 경우 1%)로 했습니다(4.4.5). "
    "[time_history]의 `damping`으로 바꿀 수 있습니다.",
)
_ALGORITHM = Text(
    "The 3D model takes both components of a pair at once, then again with the two exchanged (XY "
    "and YX). Integration is by Newmark's average acceleration. An analysis that fails to settle, "
    "or whose energies differ by over 5 %, is repeated at half the step, twice at most. A storey "
    "drift over 10 %, or a mechanism under gravity, is collapse.",
    "3차원 모델에 한 쌍의 두 성분을 동시에 가진하고, 방향을 서로 바꾸어 다시 해석했습니다(XY, YX). "
    "뉴마크 평균가속도법으로 적분하며, 수렴하지 않거나 에너지 평형 오차가 5%를 넘으면 시간증분을 "
    "반으로 줄여 최대 2회 재해석합니다. 층간변형각이 10%를 넘거나 중력하중에 대한 붕괴기구가 "
    "형성되면 붕괴로 봅니다.",
)
_MEAN, _GREATEST = Text("Mean", "평균"), Text("Greatest", "최댓값")
_MOTION = Heading(Text("Ground motion", "지진파"))


def conditions(run: Run, hinged: HingedModel, own: Rayleigh) -> Sheet:
    settings = run.project.settings(TimeHistorySettings)
    motions = _SOURCES[settings.source] if settings.records else _SYNTHETIC
    run.assume(_CHOSEN if settings.records else _SYNTHETIC, *([] if settings.damping else [_CLAD]))
    if settings.records and settings.source == "site-response":
        run.assume(_OF_SITE)
    origin = Origin.PROJECT if settings.damping else Origin.DEFAULT
    first = Text("First mode", "1차모드")
    lengthened = Text("From T1 to 2 T1; ξ at most, 4.4.5 (1)", "T1~2T1의 최댓값 ≤ ξ, 4.4.5 (1)")
    weighted = Text("By mass; ξ at most, 4.4.5 (2)", "질량참여율 가중평균 ≤ ξ, 4.4.5 (2)")
    highest = Text("Last mode; 8 ξ1 at most, 4.4.5 (3)", "최고차 모드 ≤ 8ξ1, 4.4.5 (3)")
    damping = [
        Step("ξ", own.ratio, "%", origin=origin, note=settings.damping_basis or ""),
        Step("Ta", own.anchors[0], "s"),
        Step("Tb", own.anchors[1], "s"),
        Step("a0", own.damping.mass, formula="4π ξ / (Ta + Tb)", note="1/s"),
        Step("a1", own.damping.stiffness, "s", "ξ Ta Tb / (π (Ta + Tb))"),
        *(Step(f"ξ1{a}", ratio, "%", note=first) for a, ratio in zip(AXES, own.first, strict=True)),
        Step("ξL", own.lengthened, "%", note=lengthened),
        Step("ξm", own.weighted, "%", note=weighted),
        Step("ξn", own.highest, "%", note=highest),
    ]
    title = Text("Conditions of the analysis", "해석조건")
    blocks: list[Block] = [
        motions,
        _ALGORITHM,
        Working(title, list(model_steps(run))),
        Working(Text("Rayleigh damping, a0 M + a1 K", "레일리 감쇠, a0 M + a1 K"), damping),
        hinge_table(hinged),
    ]
    return Sheet("results", title, blocks)


def objective_blocks(
    run: Run,
    hinged: HingedModel,
    objective: Objective,
    suite: Suite,
    shaken: Mapping[str, Shaken],
    peaks: Peaks | None,
) -> Iterator[Block]:
    name = named(objective)
    yield _motions_table(suite, name)
    yield _spectra_chart(suite, name)
    yield _analyses_table(hinged, shaken, name, suite.by_means)
    if peaks:
        yield from _drift_charts(hinged, shaken, peaks, name, suite.by_means)
        kind = _MEAN if suite.by_means else _GREATEST
        case = Text(f"{name.en}, {kind.en.lower()}", f"{name.ko}, {kind.ko}")
        yield from hinge_blocks(run, hinged, peaks, objective, peaks.reached.max(axis=1), case)


def _motions_table(suite: Suite, name: Text) -> Table:
    rows: list[list[Cell]] = [
        [
            pair.name,
            pair.title,
            pair.dt * (len(pair.accelerations) - 1),
            pair.dt,
            factor,
            *(factor * np.abs(pair.accelerations).max(axis=0)).tolist(),
        ]
        for pair, factor in zip(suite.pairs, suite.factors.tolist(), strict=True)
    ]
    columns = [
        _MOTION,
        Heading(Text("Source", "출처")),
        Heading(Text("Duration", "지속시간"), "s", 1),
        Heading("Δt", "s", 3),
        Heading(Text("Factor", "배율"), digits=3),
        *(Heading(Text(f"Scaled PGA {k}", f"조정 후 PGA {k}"), "g", 3) for k in (1, 2)),
    ]
    low, high = suite.periods[suite.inside][[0, -1]]
    over = (suite.spectra.mean(axis=0) / suite.least)[suite.inside]
    least = f"{SRSS_FACTOR} × {suite.share:.0%}"
    note = Text(
        f"From {low:.3f} s to {high:.3f} s the mean SRSS spectrum is {over.min():.2f} to "
        f"{over.max():.2f} times the least one, which is {least} of the hazard's.",
        f"주기 {low:.3f}~{high:.3f}초에서 평균 SRSS 스펙트럼은 최소응답스펙트럼(평가지진의 "
        f"{least})의 {over.min():.2f}~{over.max():.2f}배입니다.",
    )
    title = Text(f"{name.en}: ground motions", f"{name.ko}: 지진파와 배율")
    return Table(title, columns, rows, [note])


def _spectra_chart(suite: Suite, name: Text) -> Chart:
    periods, within = suite.periods.tolist(), suite.periods[suite.inside].tolist()
    least, each = suite.least[suite.inside].tolist(), Text("Each pair", "개별 지진파")
    series = [
        *(Series(each, periods, own.tolist(), "faint") for own in suite.spectra),
        Series(Text("Mean SRSS", "평균 SRSS"), periods, suite.spectra.mean(axis=0).tolist()),
        Series(
            Text("Least, from 0.2 T to 1.5 T", "최소응답스펙트럼(0.2T~1.5T)"),
            [within[0], *within, within[-1]],
            [0.0, *least, 0.0],
        ),
        Series(Text("Hazard", "평가지진"), periods, suite.hazard.tolist(), "dashed"),
    ]
    title = Text(f"{name.en}: scaled spectra", f"{name.ko}: 조정된 응답스펙트럼")
    return Chart(title, Heading(Text("Period", "주기"), "s"), Heading("Sa", "g"), series)


def _storey_drifts(hinged: HingedModel, drifts: Array) -> Array:
    """(storeys, 2)"""
    by_line = np.abs(drifts).max(axis=1)
    return np.nan_to_num(hinged.layout.lines.by_storey(by_line, len(hinged.model.storeys)))


def _analyses_table(
    hinged: HingedModel, suite: Mapping[str, Shaken], name: Text, by_means: bool
) -> Table:
    peaks = np.array(
        [
            [
                *np.abs(shaken.effects.shears[hinged.ground]).max(axis=0),
                *_storey_drifts(hinged, shaken.effects.drifts).max(axis=0),
            ]
            for shaken in suite.values()
        ]
    )
    rows: list[list[Cell]] = [
        [case, *own, shaken.step, shaken.imbalance, shaken.time, ENDINGS[shaken.ending]]
        for (case, shaken), own in zip(suite.items(), peaks.tolist(), strict=True)
    ]
    rows += [
        [label, *own.tolist(), None, None, None, None]
        for label, own in ((_MEAN, peaks.mean(axis=0)), (_GREATEST, peaks.max(axis=0)))
    ]
    columns = [
        _MOTION,
        *(Heading(Text(f"Base shear, {a}", f"밑면전단력 {a}"), "kN", 0) for a in AXES),
        *(Heading(Text(f"Drift, {a}", f"층간변형각 {a}"), "%", 3) for a in AXES),
        Heading("Δt", "s", 4),
        Heading(Text("Energy error", "에너지 오차"), "%"),
        Heading(Text("Reached", "해석 시간"), "s", 1),
        Heading(Text("Ending", "결과")),
    ]
    note = Text("The maxima are judged, 4.4.2 (3).", "최댓값으로 평가합니다(4.4.2 (3)).")
    if by_means:
        note = Text(
            "The means are judged, 4.4.2 (5). A collapse in any analysis still fails.",
            "평균값으로 평가합니다(4.4.2 (5)). 한 해석에서라도 붕괴하면 불만족입니다.",
        )
    title = Text(f"{name.en}: peaks of each analysis", f"{name.ko}: 해석별 최대응답")
    return Table(title, columns, rows, [note])


def _drift_charts(
    hinged: HingedModel, suite: Mapping[str, Shaken], peaks: Peaks, name: Text, by_means: bool
) -> Iterator[Chart]:
    model, each = hinged.model, Text("Each analysis", "개별 해석")
    levels = [z - model.base for storey in model.storeys for z in (storey.bottom, storey.top)]
    own = [_storey_drifts(hinged, s.effects.drifts) for s in suite.values() if s.usable]
    judged = _storey_drifts(hinged, peaks.effects.drifts)
    for k, axis in enumerate(AXES):
        series = [Series(each, drifts[:, k].repeat(2).tolist(), levels, "faint") for drifts in own]
        label = _MEAN if by_means else _GREATEST
        series.append(Series(label, judged[:, k].repeat(2).tolist(), levels))
        yield Chart(
            Text(f"{name.en}: drift along {axis}", f"{name.ko}: 지진파별 {axis}방향 층간변형각"),
            Heading(Text("Drift", "층간변형각"), "%"),
            Heading(Text("Height", "높이"), "m"),
            series,
        )
