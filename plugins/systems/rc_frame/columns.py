"""Columns: their failure groups (table 5.4.1), and their place in tables 5.4.4 and 5.4.7."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.clear_height import clear_height, clear_heights, sway_directions
from naejin.plugins.guideline.splices import ending_between_floors, free_pieces
from naejin.plugins.systems.concrete.arrays import Flags, Indices, Types, table_step
from naejin.plugins.systems.concrete.chords import chord_columns
from naejin.plugins.systems.concrete.columns import (
    ALONG_B,
    ALONG_H,
    ColumnSection,
    Ties,
    column_section,
)
from naejin.plugins.systems.concrete.formulas import SHEAR_SPAN
from naejin.plugins.systems.concrete.framing import framing_of
from naejin.plugins.systems.rc_frame import tables
from naejin.plugins.systems.rc_frame.beams import LAP

BOTH = (ALONG_H, ALONG_B)
GROUP_NAMES = ("i", "ii", "iii")
GROUP_MODES = (
    Text("i (flexure)", "i (휨 파괴)"),
    Text("ii (flexure, then shear)", "ii (휨전단 파괴)"),
    Text("iii (shear)", "iii (전단 파괴)"),
)
IN_SHEAR = 2
CRUSHING_RATIO = 0.7  # note 3 of both tables
_SHALLOW_FLOOR = 400.0  # a column that loses no more than this to a slab is not short

_SHORTENED = Text("Shortened by a wall", "벽체에 의한 단주")
_WORST = Text("The axial force at which Vp/Vo is greatest", "Vp/Vo가 최대가 되는 축력")
_NOTE_3 = Text("Note 3: P exceeds 0.7 Ag fck", "주 3: P가 0.7 Ag fck 초과")
_DETAILS = (
    Text("135° hooks, seismic details", "135° 갈고리, 내진상세"),
    Text("Closed ties without seismic details", "내진상세가 아닌 폐쇄형 띠철근"),
    Text("Other or unknown ties", "그 외 또는 미상"),
)


@dataclass(frozen=True, eq=False)
class Columns:
    """n columns. Arrays are (n, 2), along h and along b, unless they say otherwise."""

    ids: Sequence[str]
    types: Types[ColumnSection]
    clear: Array
    short: Flags
    bounded: Flags  # nothing joins it within its clear height, so Vp limits its shear
    inner: Array  # from face i to the first inner joint and from face j to the last; else 0
    in_wall: Flags  # cast with a wall in this plane, whose checks take its forces
    shear_span: float = SHEAR_SPAN

    @cached_property
    def chord(self) -> Flags:
        """(n,): it is the edge of a wall, whose flexure answers for its tension."""
        return np.asarray(self.in_wall.any(axis=1))

    @cached_property
    def held(self) -> Flags:
        """The wall answers for its shear and moment in this plane, unless it leaves part free."""
        return self.in_wall & ~self.short

    def hinge_ties(self, row: int, along: int) -> Ties:
        return _hinge_ties(self.types[row], along, bool(self.short[row, along]))

    @cached_property
    def details(self) -> Array:
        """(4, n, 2): Av/(bw s), table 5.4.1's column, s ≤ d/3, and note 3's exemption."""
        both = self.types.values(
            lambda s: [[_details(s, along, short) for along in BOTH] for short in (False, True)]
        )
        return np.moveaxis(np.where(self.short[..., None], both[:, 1], both[:, 0]), -1, 0)

    @cached_property
    def lapped(self) -> Flags:
        """(n,)"""
        return self.types.values(lambda section: section.lap_governs) > 0

    @cached_property
    def peak(self) -> Array:
        """The axial force at which Vp/Vo is greatest."""

        def of(section: ColumnSection, along: int) -> float:
            curve = section.curve(along, "upper")
            shear = section.shear_strength(along, curve.axial, self.shear_span)
            return float(curve.axial[(curve.moments / shear).argmax()])

        return self.types.values(lambda section: [of(section, along) for along in BOTH])

    def shear_strength(self, along: int, compression: Array) -> Array:
        span = self.shear_span
        return self.types.apply(lambda s, P: s.shear_strength(along, P, span), compression)

    def plastic_shear(self, along: int, compression: Array) -> Array:
        """Eq. 2 of appendix C, for (n, k) axial forces."""
        M_p = self.types.apply(lambda s, P: s.moment_strength(along, P, "upper"), compression)
        return np.asarray(2 * M_p / self.clear[:, along, None])


class Behaviour:
    """How the columns fail while each one's compression ranges from `low` to `high`.

    The worst of the range counts, so that a stronger earthquake never earns a better row.
    """

    def __init__(self, columns: Columns, low: Array, high: Array) -> None:
        self.columns, self.high, types = columns, high, columns.types
        worst, ratios, moments = [], [], []
        for along in BOTH:
            P = np.stack([low, high, np.clip(columns.peak[:, along], low, high)], axis=1)
            ratio = columns.plastic_shear(along, P) / columns.shear_strength(along, P)
            worst.append(P[np.arange(len(P)), ratio.argmax(axis=1)])
            ratios.append(ratio.max(axis=1))
            moments.append(
                types.apply(lambda s, a, b, k=along: s.curve(k, "upper").greatest(a, b), low, high)
            )
        self.worst_axial, self.ratio = np.transpose(worst), np.transpose(ratios)
        self.moments: Array = np.transpose(moments)  # the most that an end can deliver
        self.limit: Array = 2 * self.moments / columns.clear
        rho, detail, _, exempt = columns.details
        self.group: Indices = tables.failure_group(self.ratio, detail.astype(np.intp))
        axial = high / types.values(lambda s: s.area * s.concrete.nominal)
        web = types.values(lambda s: [s.width(k) * s.d(k) * s.concrete.nominal**0.5 for k in BOTH])
        self.point = np.broadcast_arrays(axial[:, None], rho, self.limit / web)
        self.crushing: Flags = (self.point[0] > CRUSHING_RATIO) & (exempt == 0)

    def read(self, of: Sequence[Lookup], column: str, crushed: float) -> Array:
        """(n, 2) from table 5.4.4 or 5.4.7. `crushed` is the value that note 3 gives."""
        *groups, lap = (table(column, *self.point[: len(table.variables)]) for table in of)
        value = np.choose(self.group, groups)
        value = np.where(self.columns.lapped[:, None], np.minimum(value, lap), value)
        return np.where(self.crushing, crushed, value)

    def modes(self) -> list[Text]:
        groups, lapped = self.group.max(axis=1).tolist(), self.columns.lapped.tolist()
        pairs = zip(groups, lapped, strict=True)
        return [LAP if lap and group != IN_SHEAR else GROUP_MODES[group] for group, lap in pairs]

    def limit_steps(self, row: int, along: int) -> Iterator[Step]:
        columns, side = self.columns, "hb"[along]
        note = _SHORTENED if columns.short[row, along] else ""
        greatest = Text("The greatest over the range of P", "축력 변동범위 내 최댓값")
        yield Step(f"ln,{side}", float(columns.clear[row, along]), "mm", note=note)
        yield Step(f"Mp,{side}", float(self.moments[row, along]), "kN·m", note=greatest)
        yield Step(f"Vp,{side}", float(self.limit[row, along]), "kN", f"2 Mp,{side} / ln,{side}")

    def steps(self, row: int, along: int) -> Iterator[Step]:
        """How the group and the tables' variables came about."""
        columns, section, side = self.columns, self.columns.types[row], "hb"[along]
        P = float(self.worst_axial[row, along])
        M_p = float(section.moment_strength(along, P, "upper"))
        V_o = float(section.shear_strength(along, P, columns.shear_span))
        axial, rho, stress = (float(x[row, along]) for x in self.point)
        detail = int(columns.details[1, row, along])
        yield from self.limit_steps(row, along)
        yield Step(f"P*,{side}", P, "kN", note=_WORST)
        yield Step("Mp(P*)", M_p, "kN·m")
        yield Step("Vo(P*)", V_o, "kN", note=Text("Eq. 5.4.5", "식 (5.4.5)"))
        yield Step("Vp/Vo", float(self.ratio[row, along]), formula=f"2 Mp(P*) / ln,{side} / Vo(P*)")
        if section.hooks == "135":
            rule = "min(8 db, 24 dt, 300, b/2, h/2, d/2)"
            yield Step("s,max", _seismic_spacing(section), "mm", rule, unconfirmed=True)
        yield Step(f"group,{side}", GROUP_MODES[self.group[row, along]], note=_DETAILS[detail])
        yield Step("Pmax", float(self.high[row]), "kN")
        yield Step("P/(Ag fck)", axial, formula="Pmax / (Ag fck)")
        yield Step("Av/(bw s)", rho, "%")
        yield Step("V/(bw d √fck)", stress, formula=f"Vp,{side} / (bw d √fck)")

    def table_steps(
        self, symbol: str, number: str, of: Sequence[Lookup], column: str, row: int, along: int
    ) -> Iterator[Step]:
        point = [float(x[row, along]) for x in self.point]
        table = of[self.group[row, along]]
        yield table_step(symbol, number, table, column, *point[: len(table.variables)])
        if self.columns.lapped[row]:
            yield table_step(f"{symbol},lap", number, of[-1], column, *point[:2])
        if self.crushing[row, along]:
            yield Step(symbol, 1.0 if of is tables.COLUMN_M else 0.0, note=_NOTE_3)


def free_heights(run: Run, column: Column) -> tuple[tuple[float, float], tuple[bool, bool]]:
    """The clear heights along h and b, and whether a wall or a landing makes each short."""

    def find() -> tuple[tuple[float, float], tuple[bool, bool]]:
        building, graph = run.building, run.building.graph
        drawn = building.elements.get(column.id, column)
        assert isinstance(drawn, Column)
        h, b = clear_heights(building, drawn)
        levels = [building.joints[j].z for j in drawn.joints[1:-1] if graph.at(j, Beam)]
        if not levels and not graph.walls_beside(drawn):
            return (h, b), (False, False)
        foot, head = (end[2] for end in building.ends(drawn))
        beams = [beam.section.h for joint in drawn.joints[1:] for beam in graph.at(joint, Beam)]
        floor = max([_SHALLOW_FLOOR, *beams])
        if levels:
            piece = max(np.diff([foot, *levels, head]).min() - floor, drawn.section.h / 2)
            h, b = min(h, piece), min(b, piece)
        return (h, b), (h < head - foot - floor - 1, b < head - foot - floor - 1)

    return run.once(("free heights", column.id), find)


def _spliced_height(run: Run, column: Column, along: int) -> float | None:
    """The clear height of all the pieces; None if it is the only one.

    Beside a stronger piece, Vp is (Mp + Mp′) / ln. The height is cut so that 2 Mp / ln gives that.
    """
    drawn = ending_between_floors(run)[column.id]
    direction = sway_directions(drawn)[along]
    pieces = free_pieces(run.building, drawn, direction)
    if len(pieces) == 1:
        return None
    moments = [
        float(section.curve(framing_of(run).along(piece, direction)[0], "upper").moments.max())
        for piece in pieces
        if isinstance(section := column_section(run, piece), ColumnSection)
    ]
    height = sum(clear_height(run.building, piece, direction) for piece in pieces)
    return height * 2 * moments[0] / (moments[0] + max(moments))


def columns_of(
    run: Run, model: Building, columns: Sequence[Column], sections: Sequence[ColumnSection]
) -> Columns:
    heights = [free_heights(run, column) for column in columns]
    clear = np.array([height for height, _ in heights])
    short = np.array([short for _, short in heights], dtype=bool)
    doubtful = ending_between_floors(run)
    for row, column in enumerate(columns):
        for along in BOTH if column.id in doubtful else ():
            if not short[row, along] and (whole := _spliced_height(run, column, along)):
                clear[row, along] = whole
    inner, top_piece = np.zeros((len(columns), 2)), np.full(len(columns), np.inf)
    for row, column in enumerate(columns):
        if len(column.joints) > 2:
            foot, head = model.ends(column)
            first, last = (model.joints[column.joints[k]].point for k in (1, -2))
            top_piece[row] = math.dist(last, head)
            inner[row] = math.dist(foot, first) - column.faces[0], top_piece[row] - column.faces[1]
    chords = chord_columns(run)
    return Columns(
        ids=[column.id for column in columns],
        types=Types(sections),
        clear=clear,
        short=short,
        bounded=clear <= top_piece[:, None] + 1.0,
        inner=np.maximum(inner, 0.0),
        in_wall=np.array([[(c.id, along) in chords for along in BOTH] for c in columns], bool),
    )


def _hinge_ties(section: ColumnSection, along: int, short: bool) -> Ties:
    """A short column yields at the sill, where the middle ties are."""
    ends, middle = section.end_ties[along], section.middle_ties[along]
    return min(ends, middle, key=lambda ties: ties.area / ties.spacing) if short else ends


def _seismic_spacing(section: ColumnSection) -> float:
    return min(section.seismic_spacing, min(section.h, section.b) / 2)


def _details(section: ColumnSection, along: int, short: bool) -> tuple[float, int, bool, bool]:
    ties, d = _hinge_ties(section, along, short), section.d(along)
    rho = ties.area / (section.width(along) * ties.spacing)
    hooked = section.hooks == "135"
    if hooked and rho >= 0.002 and ties.spacing <= min(_seismic_spacing(section), d / 2):
        detail = tables.SEISMIC_HOOKS
    else:
        detail = tables.CLOSED_TIES if section.hooks != "other" and rho else tables.OTHER_TIES
    V_s = section.tie_shear(along, section.weakest_ties(along))
    V_n = section.shear_strength(along, CRUSHING_RATIO * section.area * section.concrete.nominal)
    exempt = hooked and ties.spacing < d / 3 and V_s >= 0.75 * float(V_n)
    return rho, detail, ties.spacing <= d / 3, exempt
