"""What a series of tests showed, for the report."""

from collections.abc import Sequence

from naejin.kernel.checks import LEVELS
from naejin.kernel.sheets import Block, Cell, Chart, Heading, Series, Table, Words
from naejin.kernel.text import Text
from naejin.plugins.guideline.hinges import CYCLIC_RULES
from naejin.plugins.guideline.objectives import LEVEL_NAMES
from naejin.plugins.systems.tested.backbones import LEAST_SPECIMENS, LOST, Multilinear
from naejin.plugins.systems.tested.reading import Findings
from naejin.plugins.systems.tested.settings import Cyclic

TITLE = Text("Components from tests", "구조실험에 의한 부재")
DUCTILE, BRITTLE = Text("Deformation-controlled", "변형지배"), Text("Force-controlled", "힘지배")
TOO_FEW = Text(
    "4.5.1 (1) needs three or more like specimens. Add them to `specimens`.",
    "동일한 조건의 실험체가 3개 이상 필요합니다(4.5.1 (1)). `specimens`에 추가하십시오.",
)
_MEAN = Text("Mean", "평균")
_SIDE = Heading(Text("Side", "방향"))


def series_blocks(name: Text, found: Findings, cyclic: Cyclic) -> list[Block]:
    rule = CYCLIC_RULES[cyclic]
    energy = Text(
        f"The loops dissipate {found.fullness:.0%} of the energy of elastic-plastic ones. The "
        f"cyclic rule is: {rule.en.lower()} (4.5.3 (8)).",
        f"이력곡선의 에너지 소산량은 완전탄소성 거동의 {found.fullness:.0%}이며, 이력모델은 "
        f"'{rule.ko}'입니다(4.5.3 (8)).",
    )
    few = [TOO_FEW] * (len(found.specimens) < LEAST_SPECIMENS)
    return [*few, _chart(name, found), _points(name, found), _limits(name, found), energy]


def _chart(name: Text, found: Findings) -> Chart:
    series = []
    loops, envelopes = Text("Tests", "실험 곡선"), Text("Envelopes", "포락곡선")
    backbone = Text("Mean backbone", "평균 다중선형 곡선")
    for specimen in found.specimens:
        series.append(Series(loops, specimen.d.tolist(), specimen.Q.tolist(), "faint"))
        for sign, own in zip((1, -1), specimen.envelopes, strict=True):
            series.append(
                Series(envelopes, (sign * own.d).tolist(), (sign * own.V).tolist(), "dashed")
            )
    for sign, side in zip((1, -1), found.sides, strict=True):
        d, Q = side.points
        series.append(Series(backbone, [sign * x for x in d], [sign * y for y in Q]))
    d_unit, Q_unit = found.units
    return Chart(
        Text(f"{name.en}: loops and backbone", f"{name.ko}: 이력곡선과 다중선형 곡선"),
        Heading(Text("Deformation", "변형"), d_unit),
        Heading(Text("Force", "하중"), Q_unit),
        series,
    )


def _points(name: Text, found: Findings) -> Table:
    d_unit, Q_unit = found.units
    curves: list[tuple[Words, Sequence[Multilinear]]] = [(s.name, s.sides) for s in found.specimens]
    curves.append((_MEAN, found.sides))
    every = [(label, k, own[k]) for k in (0, 1) for label, own in curves]
    rows: list[list[Cell]] = [
        [label, "+−"[k], c.B, c.C, c.E, c.Q_B, c.Q_C, c.Q_E, c.Q_max, c.type]
        for label, k, c in every
    ]
    columns = [
        Heading(Text("Specimen", "실험체")),
        _SIDE,
        *(Heading(point, d_unit, _digits(found)) for point in "BCE"),
        *(Heading(force, Q_unit, 1) for force in ("QB", "QC", "QE", "Qmax")),
        Heading(Text("Type", "유형"), digits=0),
    ]
    share = found.series.drop_share
    note = Text(
        f"B is by equal areas, with the secant at 0.6 QB. C is the envelope's last point with "
        f"{share:.0%} of the peak (`drop_share`), and E its last with {LOST:.0%}.",
        f"B는 0.6 QB의 할선강성과 등면적 조건으로 정했습니다. C는 포락곡선에서 최대강도의 "
        f"{share:.0%}(`drop_share`) 이상인 마지막 점, E는 {LOST:.0%} 이상인 마지막 점입니다.",
    )
    title = Text(f"{name.en}: idealised curves", f"{name.ko}: 다중선형 곡선")
    return Table(title, columns, rows, [note])


def _limits(name: Text, found: Findings) -> Table:
    (d_unit, Q_unit), permanent = found.units, found.series.permanent_ductility
    rows: list[list[Cell]] = [
        [
            "+−"[k],
            LEVEL_NAMES[level],
            side.limits(permanent)[level] if found.ductile() else None,
            *(side.m(permanent, s)[level] if found.ductile(s) else None for s in (False, True)),
            found.lower_bounds[k],
        ]
        for k, side in enumerate(found.sides)
        for level in LEVELS
    ]
    columns = [
        _SIDE,
        Heading(Text("Level", "성능수준")),
        Heading(
            Text("Total deformation allowed", "허용변형(탄성변형 포함)"), d_unit, _digits(found)
        ),
        Heading(Text("m, primary", "m(1차부재)")),
        Heading(Text("m, secondary", "m(2차부재)")),
        Heading("QCL", Q_unit, 1),
    ]
    first, second = (DUCTILE if found.ductile(s) else BRITTLE for s in (False, True))
    note = Text(
        f"{first.en} as a primary member; {second.en.lower()} as a secondary one. Permanent "
        f"deformation is taken to begin at {permanent:g} B (`permanent_ductility`).",
        f"1차부재는 {first.ko}거동, 2차부재는 {second.ko}거동입니다. 잔류변형은 {permanent:g} B"
        "(`permanent_ductility`)에서 발생하는 것으로 했습니다.",
    )
    title = Text(f"{name.en}: limits, 4.5.3", f"{name.ko}: 허용기준과 m 계수(4.5.3)")
    return Table(title, columns, rows, [note])


def _digits(found: Findings) -> int:
    return 4 if found.series.action == "moment" else 2
