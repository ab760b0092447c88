"""One objective's drifts and gravity shares, as appendix B lays them out."""

from collections.abc import Sequence

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective, Status, verdict_of
from naejin.kernel.elements import AXES, Axis
from naejin.kernel.results import StoreyResult
from naejin.kernel.sheets import Block, Cell, Chart, Heading, Series, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.basis import DIRECTION, STOREY
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.detailed.criteria import GROUPS

RESULT = Heading(Text("Result", "판정"))
_DRIFT = Text("Drift", "층간변형각")


def objective_blocks(
    model: Building, objective: Objective, storeys: Sequence[StoreyResult], rulings: Sequence[Check]
) -> list[Block]:
    """`rulings` are the checks of a `Ruling`."""
    name = named(objective)
    found = {(check.check, check.storey, check.direction): check for check in rulings}
    drift_rows: list[list[Cell]] = []
    share_rows: list[list[Cell]] = []
    groups = [g for g in GROUPS if any(key[0] == f"gravity-share-{g}" for key in found)]
    combined = any(check.combination for check in rulings if check.check == "drift")
    for result in sorted(storeys, key=lambda r: (r.direction, -model.storey(r.storey).top)):
        place = (result.storey, result.direction)
        drift = found["drift", *place]
        values = [result.shear, result.displacement, drift.demand, drift.capacity]
        drift_rows.append([*place, *[drift.combination] * combined, *values, drift.status])
        collapse = found.get(("collapse", *place))
        shares = [found.get((f"gravity-share-{group}", *place)) for group in groups]
        statuses = [check.status for check in (collapse, *shares) if check]
        share_rows.append(
            [
                *place,
                collapse.demand if collapse else None,
                *(None if s is None or s.demand is None else 1 - s.demand for s in shares),
                verdict_of(statuses if collapse else [*statuses, Status.NOT_CHECKED]),
            ]
        )
    drifts = Table(
        Text(f"{name.en}: storey shear and drift", f"{name.ko}: 층전단력 및 횡변위"),
        [
            STOREY,
            DIRECTION,
            *[Heading(Text("Combination for drift", "층간변형각의 하중조합"))] * combined,
            Heading(Text("Shear", "층전단력"), "kN", 0),
            Heading(Text("Displacement", "횡변위"), "mm", 1),
            Heading(_DRIFT, "%", 3),
            Heading(Text("Limit", "허용층간변형각"), "%", 3),
            RESULT,
        ],
        drift_rows,
    )
    gravity = Table(
        Text(f"{name.en}: capacity for gravity load", f"{name.ko}: 중력하중저항능력"),
        [
            STOREY,
            DIRECTION,
            Heading(Text("Worst ratio against collapse", "붕괴방지 최대 비")),
            *(
                Heading(Text(f"Share on passing {g.en}", f"만족 {g.ko}의 분담률"), "%", 1)
                for g in (GROUPS[group] for group in groups)
            ),
            RESULT,
        ],
        share_rows,
        [
            Text(
                "Table 4.6.2, over the members that could be checked.",
                "표 4.6.2. 검토가 가능했던 부재에 대한 결과입니다.",
            )
        ],
    )
    return [drifts, _profile(model, name, found), gravity, *_collapsed(name, rulings)]


def _collapsed(name: Text, rulings: Sequence[Check]) -> list[Table]:
    """Table A.2's count and place of the members that collapse."""
    rows: list[list[Cell]] = [
        [check.storey, check.direction, step.value, step.note]
        for check in rulings
        if check.check == "collapse" and check.status is Status.FAIL
        for step in check.steps
        if step.symbol == "nf"
    ]
    title = Text(f"{name.en}: members beyond collapse prevention", f"{name.ko}: 붕괴 부재")
    count, worst = Text("Count", "수량"), Text("Members, worst first", "부재(비율이 큰 순)")
    columns = [STOREY, DIRECTION, Heading(count, digits=0), Heading(worst)]
    return [Table(title, columns, rows)] if rows else []


def _profile(
    model: Building, name: Text, found: dict[tuple[str, str, Axis | None], Check]
) -> Chart:
    levels = [z - model.base for storey in model.storeys for z in (storey.bottom, storey.top)]
    series = []
    for axis in AXES:
        checks = [found["drift", storey.name, axis] for storey in model.storeys for _ in range(2)]
        limit = Text(f"Limit, {axis}", f"허용값, {axis}")
        series.append(Series(axis, [check.demand or 0.0 for check in checks], levels))
        series.append(Series(limit, [check.capacity or 0.0 for check in checks], levels, "dashed"))
    title = Text(f"{name.en}: drift", f"{name.ko}: 층간변형각")
    return Chart(title, Heading(_DRIFT, "%"), Heading(Text("Height", "높이"), "m"), series)
