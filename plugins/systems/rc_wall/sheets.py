"""The wall schedule, and appendix C for the first storey's walls."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.sheets import Cell, Heading, Sheet, Table
from naejin.kernel.systems import MY, VZ, Gravity
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.systems.concrete import appendix, formulas
from naejin.plugins.systems.concrete.spans import MARK
from naejin.plugins.systems.rc_wall.members import WallMembers
from naejin.plugins.systems.rc_wall.walls import CONTROL

_SHAPES = (Text("Rectangular", "직사각형"), Text("Barbell or flanged", "바벨형·플랜지"))


def wall_schedule(members: WallMembers) -> Table:
    pairs = zip(members.records, members.types, strict=True)
    firsts = {(wall.mark or wall.id, own): wall for wall, own in pairs}
    rows = [
        (
            *(mark, own.section.thickness, own.section.length, own.aspect),
            _SHAPES[own.section.barbell],
            *(inputs.words(wall, key) for key in ("vertical", "horizontal", "end_bars")),
            *(own.section.rho_v, own.section.rho_h, float(own.section.moment_strength(0.0))),
            float(own.section.shear_strength(own.height, 0.0)),
        )
        for (mark, own), wall in firsts.items()
    ]
    columns = [
        MARK,
        Heading("tw", "mm", 0),
        Heading("lw", "mm", 0),
        Heading("hw/lw"),
        Heading(Text("Section", "단면")),
        Heading(Text("Vertical bars", "수직근")),
        Heading(Text("Horizontal bars", "수평근")),
        Heading(Text("End bars", "단부 보강근")),
        Heading("ρv", "%"),
        Heading("ρh", "%"),
        Heading("Me", "kN·m", 0),
        Heading("Vn", "kN", 0),
    ]
    note = Text("Me and Vn are at no axial force.", "Me와 Vn은 축력이 0일 때의 값입니다.")
    return Table(Text("Walls", "벽체 일람"), columns, rows, [note])


def failure_modes(model: Building, members: WallMembers, gravity: Gravity) -> Iterator[Sheet]:
    storey = appendix.first_storey(model)
    rows = [row for row, wall in enumerate(members.records) if wall.storey == storey]
    if not rows:
        return
    cases = appendix.cases_of(model, members.ids, gravity)
    whole = members.forces(lambda ids: appendix.cases_of(model, ids, gravity).forces)
    cases = replace(cases, forces=whole)
    simple: list[list[Cell]] = []
    detailed: list[list[Cell]] = []
    critical = []
    for row in rows:
        wall = members.records[row]
        section, height = members.types[row].section, members.types[row].height
        axis, d = appendix.nearest_axis(wall.direction), 0.8 * section.length
        V_o = float(formulas.simple_shear(section.concrete.nominal, section.thickness, d))
        V_p = 2 * float(section.moment_strength(0.0, "upper")) / height
        sizes = (None, section.thickness, section.length, d, height)
        simple.append([wall.id, axis, V_o, *sizes, V_p, V_p / V_o, CONTROL[V_p >= V_o]])
        P = cases.compression[row]
        M_p = section.moment_strength(P, "upper")
        strength = np.maximum(section.shear_strength(height, P), 1.0)
        ratio = 2 * M_p / height / strength
        for case in cases.shown(row, axis):
            cells, share = cases.cells(row, case, VZ, MY)
            moment, V_n, own = float(M_p[case]), float(strength[case]), float(ratio[case])
            found = (moment, 2 * moment / height, None, V_n, own, CONTROL[own >= 1], share)
            detailed.append([wall.id, axis, *cells, *found])
        flags = cases.flags(row, section.area * section.concrete.nominal, [(VZ, axis)])
        critical.append((wall.id, [bool(ratio.max() >= 1), *flags]))
    title = Text("First-storey walls (appendix C)", "1층 벽체 사전평가")
    yield Sheet("appendix", title, list(appendix.mode_tables(simple, detailed, critical)))
