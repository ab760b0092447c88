"""What infill does to the columns beside it: 6.1.4.4 (1) and (2)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from naejin.kernel.checks import LEVELS, Check, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Column
from naejin.kernel.facts import Field, Origin
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.systems import FACE_I, FACE_J, VY, VZ, Actions, Demands, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.inputs import flag, not_checked
from naejin.plugins.guideline.materials import concrete_modulus
from naejin.plugins.systems.brickwork.rows import by_row, worst_parts
from naejin.plugins.systems.concrete.columns import ALONG_H, ColumnSection
from naejin.plugins.systems.concrete.formulas import E_S, squash_load
from naejin.plugins.systems.masonry_infill.bays import Bay, concrete_section, shares
from naejin.plugins.systems.masonry_infill.panel import column_share
from naejin.plugins.systems.masonry_infill.struts import thrust_formula
from naejin.plugins.systems.masonry_infill.tables import COLUMN_STRAINS, column_m

COLUMN_FIELDS = (
    Field("confined", Text("Confined throughout, table 6.1.4", "전 길이 횡구속(표 6.1.4)"),
          ("column",), "flag"),
    Field("laps_confined", Text("Laps confined, or none", "이음부 구속 또는 이음 없음"),
          ("column",), "flag"),
)  # fmt: skip
_FLAGS = {"compression": "confined", "tension": "laps_confined"}
_SIGNS = {"compression": -1.0, "tension": 1.0}
_SHEAR = Text("Column beside infill, shear", "채움벽 인접기둥 전단")
_AXIAL = {
    "compression": Text("Column beside infill, compression", "채움벽 인접기둥 압축"),
    "tension": Text("Column beside infill, tension", "채움벽 인접기둥 인장"),
}
_UNCONFINED = Text(
    "Columns beside infill are taken as unconfined, with unconfined laps (tables 6.1.4, 6.1.6). "
    "Set `confined` and `laps_confined` in the schedule.",
    "채움벽 인접기둥은 횡구속과 이음부 구속이 되지 않은 것으로 보았습니다(표 6.1.4, 6.1.6). "
    "일람표의 `confined`, `laps_confined`로 바꿀 수 있습니다.",
)
_LAP_SHARE = 0.75  # table 6.1.6, note 4
_SLIGHT = 0.05  # of the thrust; less than this across a column is the drawing's inaccuracy

Known = list[tuple[Column, ColumnSection]]


def adjoining(run: Run, bays: Sequence[Bay]) -> tuple[Known, list[Check]]:
    """The columns whose strengths are known, and what to supply for the others."""
    known, missing = [], []
    for column in {
        column.id: column for bay in bays for column in (*bay.columns, *bay.feet)
    }.values():
        section = concrete_section(run, column)
        if isinstance(section, Text):
            missing.append(not_checked(column, "infill-column-shear", _SHEAR, "6.1.4.4", section))
        else:
            known.append((column, section))
    return known, missing


def _confined(run: Run, column: Column, action: str) -> bool:
    stated = flag(column, _FLAGS[action])
    if stated is None:
        run.assume(_UNCONFINED)
    return bool(stated)


def axial_strength(section: ColumnSection, action: str) -> float:
    """Expected."""
    if action == "tension":
        return section.steel_area * min(section.developed, section.steel.expected)
    fck, fy = section.concrete.expected, section.steel.expected
    return squash_load(fck, section.area, section.steel_area, fy)


def _axial_steps(section: ColumnSection, action: str) -> list[Step]:
    tension = "Ast min(fy,e, fs)" if section.lap_governs else "Ast fy,e"
    formula = tension if action == "tension" else "0.8 (0.85 fck,e (Ag − Ast) + fy,e Ast)"
    return [*section.steps, Step("QCE", axial_strength(section, action), "kN", formula)]


def axial_actions(run: Run, known: Known, demands: Demands, action: str) -> Iterator[Actions]:
    if demands.nonlinear:
        yield from _lap_actions(run, known, demands) if action == "tension" else ()
        return
    ids = [column.id for column, _ in known]
    forces = _SIGNS[action] * demands.deformation_controlled(ids)[..., N]
    demand = np.maximum(forces.max(axis=2), 0.0)
    tabled = by_row(
        column_m(action, _confined(run, column, action), demands.level, secondary)
        for (column, _), secondary in zip(known, demands.secondary(ids).tolist(), strict=True)
    )
    m, strength = demands.allowed(tabled), by_row(axial_strength(s, action) for _, s in known)
    yield Actions(
        check=f"infill-column-{action}",
        title=_AXIAL[action],
        clause="table 6.1.4",
        unit="kN",
        subjects=ids,
        demand=demand,
        capacity=m * strength,
        m=m,
        dcr=demand / strength,
        explain=lambda k, c: (
            *_axial_steps(known[k][1], action),
            Step("m", float(tabled[k, 0]), origin=Origin.DEFAULT, note=f"6.1.4, {demands.level}"),
            Step("m'", float(m[k, 0]), note=Text("Adjusted for the objective", "성능목표 보정 후")),
            Step("QUD", float(demand[k, c]), "kN"),
        ),
    )


def _lap_actions(run: Run, known: Known, demands: Demands) -> Iterator[Actions]:
    """Note 4 puts life safety short of the laps' failure, which a rigid hinge cannot see."""
    lapped = [(c, section) for c, section in known if not _confined(run, c, "tension")]
    if not lapped or demands.level == "CP":
        return
    ids = [column.id for column, _ in lapped]
    demand = np.maximum(demands.force_controlled(ids)[..., N].max(axis=2), 0.0)
    capacity = _LAP_SHARE * by_row(axial_strength(section, "tension") for _, section in lapped)
    yield Actions(
        check="infill-column-tension",
        title=_AXIAL["tension"],
        clause="table 6.1.6",
        unit="kN",
        subjects=ids,
        demand=demand,
        capacity=capacity,
        m=None,
        dcr=None,
        explain=lambda k, c: (
            *_axial_steps(lapped[k][1], "tension"),
            Step("QLS", float(capacity[k, 0]), "kN", "0.75 QCE"),
            Step("N", float(demand[k, c]), "kN"),
        ),
    )


def axial_hinge(run: Run, column: Column, section: ColumnSection) -> Hinge:
    """Table 6.1.6, with its total strains turned into plastic lengthening."""
    length, sides, steps = run.building.length(column), {}, list(section.steps)
    rigidities = {
        "compression": concrete_modulus(section.concrete) * section.area,
        "tension": E_S * section.steel_area,
    }
    for action, mark in (("compression", "c"), ("tension", "t")):
        row = COLUMN_STRAINS[action, _confined(run, column, action)]
        strength = axial_strength(section, action)
        first = strength / rigidities[action]
        a, b, *limits = (
            max(strain - first, 0.0) * length for strain in (row.d, row.e, *row.limits)
        )
        by_level = dict(zip(LEVELS, limits, strict=True))
        sides[action] = Backbone(strength, a, b, row.c, by_level, elastic=first * length)
        tabled = f"6.1.6: d {row.d:g}, e {row.e:g}, c {row.c:g}, (IO, LS, CP) = {row.limits}"
        steps += [
            Step(f"Q{mark}", strength, "kN", _axial_steps(section, action)[-1].formula),
            Step(f"εy,{mark}", first, "%", "Qc / (Ec Ag)" if mark == "c" else "Qt / (Es Ast)"),
            Step(f"a{mark}", a, "mm", f"(d − εy,{mark}) {length:g} ≥ 0", note=tabled),
        ]
    return Hinge(
        subject=column.id,
        element=column.id,
        at="middle",
        action="N",
        positive=sides["tension"],
        negative=sides["compression"],
        cyclic="degrading",
        check="infill-column-axial",
        title=Text("Column beside infill, axial", "채움벽 인접기둥 축방향"),
        clause="table 6.1.6",
        steps=steps,
    )


def shear_actions(bays: Sequence[Bay], pushes: Array, known: Known, demands: Demands) -> Actions:
    """Each diagonal pushes on the head of one column and on the foot of the other. Thrusts from
    opposite sides of a column are checked apart."""
    sections = {column.id: section for column, section in known}
    loads: dict[tuple[str, int, int, bool], list[tuple[int, int, float]]] = defaultdict(list)
    for row, bay in enumerate(bays):
        ends = zip(
            (*bay.columns, *bay.feet), (FACE_J, FACE_J, FACE_I, FACE_I), (0, 1, 1, 0), strict=True
        )
        for (column, end, diagonal), sense in zip(ends, (-1, 1, -1, 1), strict=True):
            for along, part in shares(column, bay.wall.direction).items():
                if column.id in sections and abs(part) > _SLIGHT:
                    share = column_share(sections[column.id].d(along), bay.panel.contact)
                    place = column.id, along, end, sense * part > 0
                    loads[place].append((row, diagonal, abs(part) * share))
    places, rows = list(loads), {name: row for row, name in enumerate(sections)}
    forces = demands.force_controlled(list(sections))
    own = np.abs([forces[rows[n], :, end, VZ if a == ALONG_H else VY] for n, a, end, _ in places])
    added = np.array([sum(f * pushes[r, k] for r, k, f in loads[place]) for place in places])

    def explain(k: int, c: int) -> Iterator[Step]:
        name, along, *_ = places[k]
        yield from sections[name].steps
        yield from sections[name].shear_steps(along, 0.0)
        for row, side, share in loads[places[k]]:
            yield Step("z", bays[row].panel.contact, "mm", "π / (2 λm) ≤ hm", note=bays[row].name)
            thrust = thrust_formula(demands)
            yield Step("Q", float(pushes[row, side, c]), "kN", thrust, note=bays[row].name)
            formula = "Q (1 − sin(π/2 (d / z)^0.94))"
            yield Step("FQ", share * float(pushes[row, side, c]), "kN", formula)
        yield Step(
            "V", float(own[k, c]), "kN", note=Text("From the frame's sway", "골조 변형에 의함")
        )
        yield Step("QUF", float(own[k, c] + added[k, c]), "kN", "V + Σ FQ")

    plain = {
        (s, a): float(s.shear_strength(a, 0.0)) for s in set(sections.values()) for a in (0, 1)
    }
    return worst_parts(
        Actions(
            check="infill-column-shear",
            title=_SHEAR,
            clause="6.1.4.4",
            unit="kN",
            subjects=[name for name, *_ in places],
            demand=own + added,
            capacity=by_row(plain[sections[name], along] for name, along, *_ in places),
            m=None,
            dcr=None,
            explain=explain,
            modes=Text("Shear", "전단파괴"),
        )
    )
