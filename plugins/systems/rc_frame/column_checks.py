"""The checks of a column: biaxial flexure, shear and axial force."""

from collections.abc import Iterator

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.systems import FACE_I, FACE_J, MY, MZ, VY, VZ, Actions, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.arrays import ADJUSTED, Flags, Rating, governing
from naejin.plugins.systems.concrete.formulas import degraded_m
from naejin.plugins.systems.concrete.spans import PLACE, SHEAR, SLIPPING
from naejin.plugins.systems.rc_frame import tables
from naejin.plugins.systems.rc_frame.columns import BOTH, Behaviour, Columns

COLUMN_FLEXURE = Text("Column flexure with axial force", "기둥 휨-축력")
SHEARS, MOMENTS = (VZ, VY), (MY, MZ)
_SHORT_COLUMN = Text("Shear of a short column", "단주 전단 파괴")
_STATIONS = (
    Text("Foot", "하단"),
    Text("Middle", "중앙부"),
    Text("Head", "상단"),
    *2 * [Text("Top of the sill, or another inner joint", "허리벽 상단 등 중간절점")],
)
_CURVE = Text("On the P-M curve at P, with expected strengths", "기대강도 P-M 상관곡선에서 P일 때")
_CHORD = Text(
    "The edge of a wall: its tension and its forces in that plane are judged with the wall",
    "벽체의 단부기둥: 인장력과 면내 부재력은 벽체에서 검토",
)
_LEAST_MOMENT = 1e-3  # of the greatest: keeps the ratio finite beyond the axial strengths


def compression_of(columns: Columns, forces: Array) -> Array:
    """(n, c, 3) from force-controlled actions."""
    P = -forces[..., N]
    return np.maximum(P, np.where(columns.chord, 0.0, -np.inf)[:, None, None])


def behaviour_under(columns: Columns, P: Array) -> Behaviour:
    return Behaviour(columns, P.min(axis=(1, 2)), P.max(axis=(1, 2)))


def m_factors(behaviour: Behaviour, rating: Rating) -> Array:
    m = rating.m(lambda column: behaviour.read(tables.COLUMN_M, column, crushed=1.0))
    return np.where(_slipping(behaviour.columns), degraded_m(m), m)


def flexure(behaviour: Behaviour, forces: Array, P: Array, rating: Rating) -> Actions:
    """Commentary eq. 5.4.1, with deformation-controlled moments at force-controlled P."""
    columns, types = behaviour.columns, behaviour.columns.types
    m, alpha = m_factors(behaviour, rating), types.values(lambda s: s.exponent)[:, None]

    def strength(along: int, compression: Array) -> Array:
        M_e = types.apply(lambda s, axial: s.moment_strength(along, axial), compression)
        floor = types.values(lambda s: _LEAST_MOMENT * s.curve(along).moments.max())
        return np.maximum(M_e, floor[:, None])

    def cases() -> Iterator[tuple[Array, Array, Array]]:
        for station in range(3):
            yield P[..., station], forces[..., station, MY], forces[..., station, MZ]
        if columns.inner.any():
            for end, (station, sign) in enumerate(((FACE_I, -1), (FACE_J, 1))):
                arm, at = sign * columns.inner[:, end, None], forces[:, :, station]
                yield (
                    P[..., station],
                    at[..., MY] + arm * at[..., VZ],
                    at[..., MZ] + arm * at[..., VY],
                )

    found, free = [], ~columns.held
    for axial, *moments in cases():
        h, b = (np.abs(moments[k]) * free[:, k, None] / strength(k, axial) for k in BOTH)
        found.append((axial, h, b, (h / m[:, :1]) ** alpha + (b / m[:, 1:]) ** alpha))
    total, _, station = governing((case[3], np.ones(())) for case in found)
    axial, h, b = (np.choose(station, [case[k] for case in found]) for k in range(3))

    def explain(row: int, case: int) -> Iterator[Step]:
        section, force = types[row], float(axial[row, case])
        yield from section.steps
        yield Step("x", _STATIONS[station[row, case]], note=PLACE)
        yield Step("P", force, "kN", "QUF", note=_CHORD if columns.chord[row] else "")
        for along, used in zip(BOTH, (h, b), strict=True):
            side, curve = "hb"[along], section.curve(along)
            M_e = max(float(curve.moment(force)), _LEAST_MOMENT * float(curve.moments.max()))
            yield from behaviour.steps(row, along)
            column = rating.column(row)
            yield from behaviour.table_steps("m", "5.4.4", tables.COLUMN_M, column, row, along)
            note = SLIPPING if _slipping(columns)[row, along] else ADJUSTED
            yield Step(f"m,{side}", float(m[row, along]), note=note)
            yield Step(f"Me,{side}", M_e, "kN·m", note=_CURVE)
            yield Step(f"M,{side}", float(used[row, case]) * M_e, "kN·m", "QG + QE")
        yield Step("α", section.exponent)
        formula = "(M,h / (m,h Me,h))^α + (M,b / (m,b Me,b))^α"
        note = Text("Commentary eq. 5.4.1", "식 (해 5.4.1)")
        yield Step("DCR", float(total[row, case]), formula=formula, note=note)

    return Actions(
        check="column-flexure",
        title=COLUMN_FLEXURE,
        clause="5.4.4.1",
        unit="",
        subjects=columns.ids,
        demand=total,
        capacity=np.ones((1, 1)),
        m=np.where(h >= b, m[:, :1], m[:, 1:]),
        dcr=(h**alpha + b**alpha) ** (1 / alpha),
        explain=explain,
        modes=behaviour.modes(),
        hinged=True,
    )


def shear(behaviour: Behaviour, forces: Array, P: Array, elsewhere: Flags) -> Actions:
    """Force-controlled (table 4.1.1). `elsewhere` marks what a hinge or a wall judges instead."""
    columns = behaviour.columns
    judged = ~elsewhere
    rows = np.flatnonzero(judged.any(axis=1))
    least = np.minimum(P[..., FACE_I], P[..., FACE_J])
    cap = np.where(columns.bounded, behaviour.limit, np.inf)
    analysed, strengths = [], []
    for along in BOTH:
        i, middle, j = np.moveaxis(np.abs(forces[..., SHEARS[along]]), -1, 0)
        analysed.append((np.maximum(np.maximum(i, j), middle) * judged[:, along, None])[rows])
        strengths.append(columns.shear_strength(along, least)[rows])
    # A circle has no axes of its own, so it takes the resultant.
    circles = columns.types.values(lambda s: s.round)[rows] > 0
    resultant = np.hypot(analysed[0][circles], analysed[1][circles])
    for along in BOTH:
        analysed[along][circles] = resultant * judged[rows[circles], along, None]
    demand, capacity, side = governing(
        (np.minimum(analysed[k], cap[rows, k, None]), strengths[k]) for k in BOTH
    )
    V_UF = np.choose(side, analysed)
    ratio = demand / capacity
    worst = side[np.arange(len(rows)), ratio.argmax(axis=1)]

    def explain(at: int, case: int) -> Iterator[Step]:
        row, along = int(rows[at]), int(side[at, case])
        section = columns.types[row]
        yield from section.steps
        yield Step("∥", "hb"[along], note=Text("Direction of the shear", "전단력 방향"))
        yield from section.shear_steps(along, float(least[row, case]), columns.shear_span)
        yield Step("VUF", float(V_UF[at, case]), "kN", "√(V,h² + V,b²)" * section.round)
        if columns.bounded[row, along]:
            yield from behaviour.limit_steps(row, along)
            yield Step("V", float(demand[at, case]), "kN", f"min(VUF, Vp,{'hb'[along]})")

    return Actions(
        check="column-shear",
        title=Text("Column shear", "기둥 전단"),
        clause="eq. 5.4.5",
        unit="kN",
        subjects=[columns.ids[row] for row in rows.tolist()],
        demand=demand,
        capacity=capacity,
        m=None,
        dcr=None,
        explain=explain,
        modes=[_SHORT_COLUMN if short else SHEAR for short in columns.short[rows, worst].tolist()],
    )


def axial(columns: Columns, P: Array) -> Actions:
    types = columns.types
    pushed = types.values(lambda s: s.compression_strength)[:, None]
    pulled = types.values(lambda s: s.tension_strength)[:, None]
    foot, head = P[..., FACE_I], P[..., FACE_J]
    demand, capacity, tension = governing(
        [(np.maximum(foot, head), pushed), (-np.minimum(foot, head), pulled)]
    )

    def explain(row: int, case: int) -> Iterator[Step]:
        yield from types[row].steps
        strength, force = float(capacity[row, case]), float(demand[row, case])
        if tension[row, case]:
            yield Step("Tn", strength, "kN", "Ast min(fy, fs)")
            yield Step("TUF", force, "kN", note=Text("Tension", "인장"))
        else:
            yield Step("Pn", strength, "kN", "0.8 (0.85 fck (Ag − Ast) + fy Ast)")
            note = _CHORD if columns.chord[row] else Text("Compression", "압축")
            yield Step("PUF", force, "kN", note=note)

    return Actions(
        check="column-axial",
        title=Text("Column axial force", "기둥 축력"),
        clause="5.4.3.2",
        unit="kN",
        subjects=columns.ids,
        demand=demand,
        capacity=capacity,
        m=None,
        dcr=None,
        explain=explain,
        modes=Text("Axial force", "축력 파괴"),
    )


def _slipping(columns: Columns) -> Flags:
    return np.asarray(columns.lapped[:, None] & (columns.details[2] == 0))
