"""The column schedule, and appendix C for the first storey's columns."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Column
from naejin.kernel.sheets import Block, Cell, Chart, Drawing, Heading, Series, Sheet, Table
from naejin.kernel.systems import Gravity
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.systems.concrete import appendix, formulas
from naejin.plugins.systems.concrete.columns import ColumnSection, column_section
from naejin.plugins.systems.concrete.framing import framing_of
from naejin.plugins.systems.concrete.reading import hooks_in_words
from naejin.plugins.systems.concrete.spans import MARK
from naejin.plugins.systems.rc_frame.column_checks import MOMENTS, SHEARS
from naejin.plugins.systems.rc_frame.columns import BOTH, GROUP_MODES, IN_SHEAR, Columns, columns_of
from naejin.plugins.systems.rc_frame.tables import failure_group

_MOST_CHARTS = 6


def column_schedule(members: Sequence[Column], columns: Columns) -> Table:
    pairs = zip(members, columns.types.sections, strict=True)
    firsts = {(column.mark or column.section.name, s): column for column, s in pairs}
    rows = [
        (
            mark,
            f"Φ{s.h:g}" if s.round else f"{s.b:g}×{s.h:g}",
            *(inputs.words(column, key) for key in ("bars", "ties", "ties_middle")),
            hooks_in_words(s.hooks),
            *(s.steel_area / s.area, s.compression_strength),
            *(float(s.moment_strength(along, 0.0)) for along in BOTH),
            *(float(s.shear_strength(along, 0.0)) for along in BOTH),
        )
        for (mark, s), column in firsts.items()
    ]
    headings = [
        MARK,
        Heading("b×h"),
        Heading(Text("Bars", "주근")),
        Heading(Text("End ties", "단부 띠철근")),
        Heading(Text("Middle ties", "중앙부 띠철근")),
        Heading(Text("Hooks", "갈고리")),
        Heading("ρ", "%"),
        Heading("Pn", "kN", 0),
        *(Heading(f"Me,{side}", "kN·m", 1) for side in "hb"),
        *(Heading(f"Vn,{side}", "kN", 1) for side in "hb"),
    ]
    note = Text("Me and Vn are at no axial force.", "Me와 Vn은 축력이 0일 때의 값입니다.")
    return Table(Text("Columns", "기둥 일람"), headings, rows, [note])


def failure_modes(
    run: Run, model: Building, members: Sequence[Column], gravity: Gravity
) -> Iterator[Sheet]:
    storey = appendix.first_storey(model)
    members = [column for column in members if column.storey == storey]
    sections = [s for c in members if isinstance(s := column_section(run, c), ColumnSection)]
    if not members:
        return
    columns = columns_of(run, model, members, sections)
    cases = appendix.cases_of(model, columns.ids, gravity)
    P, detail = cases.compression, columns.details[1].astype(np.intp)
    V_p = np.stack([columns.plastic_shear(along, P) for along in BOTH], axis=1)
    V_o = np.stack([columns.shear_strength(along, P) for along in BOTH], axis=1)
    groups = failure_group(V_p / V_o, detail[..., None])
    simple: list[list[Cell]] = []
    detailed: list[list[Cell]] = []
    critical = []
    for row, (column, section) in enumerate(zip(members, sections, strict=True)):
        axes = [appendix.nearest_axis(direction) for direction in framing_of(run).axes[column.id]]
        for along in BOTH:
            simple.append([column.id, axes[along], *_simple(columns, row, along)])
            V_s = section.tie_shear(along, section.weakest_ties(along))
            for case in cases.shown(row, axes[along]):
                cells, share = cases.cells(row, case, SHEARS[along], MOMENTS[along])
                plastic, strength = float(V_p[row, along, case]), float(V_o[row, along, case])
                M_p = plastic * float(columns.clear[row, along]) / 2
                mode = GROUP_MODES[groups[row, along, case]]
                found = (M_p, plastic, strength - V_s, strength, plastic / strength, mode, share)
                detailed.append([column.id, axes[along], *cells, *found])
        squash = section.area * section.concrete.nominal
        flags = cases.flags(row, squash, list(zip(SHEARS, axes, strict=True)))
        critical.append((column.id, [bool(groups[row].max() == IN_SHEAR), *flags]))
    plan = Drawing(
        Text("Worst failure mode of each column", "기둥별 가장 불리한 파괴모드"),
        storey,
        {column.id: GROUP_MODES[groups[row].max()] for row, column in enumerate(members)},
    )
    # Figure C.1, for the column of each type whose axial force ranges furthest.
    exposed = [row for row, (_, flags) in enumerate(critical) if flags[1] or flags[2]]
    chosen = {sections[row]: row for row in sorted(exposed, key=lambda row: np.ptp(P[row]))}
    charts = [_chart(columns, cases, row) for row in list(chosen.values())[-_MOST_CHARTS:]]
    blocks: list[Block] = [plan, *appendix.mode_tables(simple, detailed, critical), *charts]
    yield Sheet("appendix", Text("First-storey columns (appendix C)", "1층 기둥 사전평가"), blocks)


def _simple(columns: Columns, row: int, along: int) -> list[Cell]:
    section, clear = columns.types[row], float(columns.clear[row, along])
    b_w, d, s = section.width(along), section.d(along), columns.hinge_ties(row, along).spacing
    V_o = float(formulas.simple_shear(section.concrete.nominal, b_w, d))
    V_p = 2 * float(section.moment_strength(along, 0.0, "upper")) / clear
    group = failure_group(np.array(V_p / V_o), columns.details[1, row, along].astype(np.intp))
    sizes = (s if math.isfinite(s) else None, b_w, section.depth(along), d, clear)
    return [V_o, *sizes, V_p, V_p / V_o, GROUP_MODES[int(group)]]


def _chart(columns: Columns, cases: appendix.Cases, row: int) -> Chart:
    name, P = columns.ids[row], cases.compression[row].tolist()
    series = []
    for along in BOTH:
        curve, side = columns.types[row].curve(along), "hb"[along]
        M = np.abs(cases.forces[row, :, :, MOMENTS[along]]).max(axis=1).tolist()
        series += [
            Series(f"Me,{side}", curve.moments[::3].tolist(), curve.axial[::3].tolist()),
            Series(f"M,{side}", M, P, "points"),
        ]
    title = Text(f"{name}: forces on the P-M curves", f"{name}: P-M 상관곡선과 부재력")
    return Chart(title, Heading("M", "kN·m"), Heading("P", "kN"), series)
