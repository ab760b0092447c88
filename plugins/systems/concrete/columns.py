"""A column's section: its bars, its P-M curves and its shear strength."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from naejin.importers.notation import Bars, Spaced
from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Frame
from naejin.kernel.facts import Origin
from naejin.kernel.sections import Section
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.concrete.formulas import Number
from naejin.plugins.systems.concrete.interaction import Interaction, Layer, Strip, disc, interaction
from naejin.plugins.systems.concrete.reading import Reader, grades, read_once

# Sway along the depth h, which is local z and brings Vz and My; and along the width b.
ALONG_H, ALONG_B = 0, 1
# `upper` is expected with every lap holding: what the member can deliver to others.
Basis = Literal["expected", "nominal", "upper"]

_NO_TIES = Text(
    "A column whose ties are unknown takes k1 = 0 in eq. 5.4.5. Set `ties` in the schedule.",
    "띠철근을 모르는 기둥은 식 (5.4.5)에서 k1 = 0으로 보았습니다. 일람표의 `ties`로 바꿀 수 "
    "있습니다.",
)
_LAYOUT = Text(
    "Unless the schedule says otherwise, a column's bars are spread evenly round it, and its ties "
    "have two legs and one spacing throughout. Set `bars_along_h`, `tie_legs_h`, `tie_legs_b` and "
    "`ties_middle`.",
    "일람표에 없으면 기둥 주근은 둘레에 균등 배치, 띠철근은 2가닥이며 전 길이에 같은 간격으로 "
    "보았습니다. `bars_along_h`, `tie_legs_h`, `tie_legs_b`, `ties_middle`로 바꿀 수 있습니다.",
)


class Rebar(NamedTuple):
    y: float
    z: float
    area: float


class Ties(NamedTuple):
    """The legs that cross a shear crack. Unknown ties have no area and an endless spacing."""

    area: float
    spacing: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnSection:
    """`along` is ALONG_H or ALONG_B."""

    h: float
    b: float
    round: bool
    cover: float
    bars: Bars
    layout: tuple[Rebar, ...]
    end_ties: tuple[Ties, Ties]  # by `along`
    middle_ties: tuple[Ties, Ties]
    hooks: str
    seismic_spacing: float  # the widest that counts as seismic detailing
    joint_confined: bool
    concrete: Strength
    steel: Strength
    tie_steel: Strength
    lam: float
    developed: float  # fs of eq. 5.6.1
    steps: tuple[Step, ...]

    @property
    def area(self) -> float:
        return self.h * self.b * (math.pi / 4 if self.round else 1.0)

    @property
    def steel_area(self) -> float:
        return sum(bar.area for bar in self.layout)

    @property
    def lap_governs(self) -> bool:
        return self.developed < self.steel.expected

    @property
    def exponent(self) -> float:
        """α of commentary eq. 5.4.1."""
        return 1.75 if math.isclose(self.h, self.b) else 1.5

    @property
    def compression_strength(self) -> float:
        fck, fy = self.concrete.nominal, self.steel.nominal
        return formulas.squash_load(fck, self.area, self.steel_area, fy)

    @property
    def tension_strength(self) -> float:
        return self.steel_area * min(self.developed, self.steel.nominal)

    def depth(self, along: int) -> float:
        return (self.h, self.b)[along]

    def width(self, along: int) -> float:
        return (self.b, self.h)[along]

    def d(self, along: int) -> float:
        return 0.8 * self.depth(along)

    def curve(self, along: int, basis: Basis = "expected") -> Interaction:
        if (along, basis) not in self._curves:
            fck = self.concrete.nominal if basis == "nominal" else self.concrete.expected
            self._curves[along, basis] = interaction(*self.parts(along, basis), fck)
        return self._curves[along, basis]

    def parts(self, along: int, basis: Basis) -> tuple[tuple[Strip, ...], tuple[Layer, ...]]:
        fy = self.steel.nominal if basis == "nominal" else self.steel.expected
        fs = fy if basis == "upper" else min(fy, self.developed)
        half = self.depth(along) / 2
        strips = disc(self.h) if self.round else (Strip(-half, half, self.width(along)),)
        return strips, tuple(Layer((r.z, r.y)[along], r.area, fs, fy) for r in self.layout)

    def moment_strength(self, along: int, compression: Number, basis: Basis = "expected") -> Array:
        return self.curve(along, basis).moment(compression)

    def weakest_ties(self, along: int) -> Ties:
        """Shear is the same all the way up, so the weaker of the two zones governs it."""
        zones = self.end_ties[along], self.middle_ties[along]
        return min(zones, key=lambda ties: (self.tie_shear(along, ties), -ties.spacing))

    def tie_shear(self, along: int, ties: Ties) -> float:
        """The first term of eq. 5.4.5."""
        d = self.d(along)
        V_s = formulas.tie_shear(ties.area, self.tie_steel.nominal, d, ties.spacing)
        return float(formulas.tie_efficiency(ties.spacing, d) * V_s)

    def shear_strength(
        self, along: int, compression: Number, shear_span: float = formulas.SHEAR_SPAN
    ) -> Array:
        """Vn of eq. 5.4.5."""
        fck = self.concrete.nominal
        V_c = formulas.column_concrete_shear(fck, self.area, compression, shear_span, self.lam)
        return V_c + self._V_s[along]

    def shear_steps(
        self, along: int, compression: float, shear_span: float = formulas.SHEAR_SPAN
    ) -> list[Step]:
        ties, d, V_s = self.weakest_ties(along), self.d(along), self._V_s[along]
        V_n = float(self.shear_strength(along, compression, shear_span))
        known = math.isfinite(ties.spacing)
        concrete = "λ 0.5 √fck / (M/Vd) √(1 + Nu / (0.5 √fck Ag)) 0.8 Ag"
        return [
            Step("d", d, "mm", f"0.8 {'hb'[along]}", Origin.DEFAULT),
            Step("Av", ties.area, "mm²"),
            Step("s", ties.spacing, "mm") if known else Step("s", Text("unknown", "미상")),
            Step("k1", float(formulas.tie_efficiency(ties.spacing, d)), note=f"s ≤ {d / 2:g}: 1; "
                 f"s ≤ {d:g}: 0.5"),
            Step("Vs", V_s, "kN", "k1 Av fyt d / s"),
            Step("Nu", max(compression, 0.0), "kN"),
            Step("M/Vd", shear_span, origin=Origin.DEFAULT),
            Step("Vc", V_n - V_s, "kN", concrete),
            Step("Vn", V_n, "kN", "Vs + Vc", note=Text("Eq. 5.4.5", "식 (5.4.5)")),
        ]  # fmt: skip

    @cached_property
    def _V_s(self) -> list[float]:
        return [self.tie_shear(along, self.weakest_ties(along)) for along in (ALONG_H, ALONG_B)]

    @cached_property
    def _curves(self) -> dict[tuple[int, Basis], Interaction]:
        return {}


def column_section(run: Run, column: Frame) -> ColumnSection | Text:
    return read_once(run, column, column.section, lambda r: read_column(r, column.section))


def read_column(reader: Reader, shape: Section) -> ColumnSection:
    if shape.shape not in ("rectangle", "circle"):
        en = f"the strength of a concrete column of shape '{shape.shape}' is not computed"
        raise reader.refuse("section", en, "직사각형과 원형이 아닌 기둥의 강도는 산정하지 않습니다")
    if "bars" not in reader.element.facts:
        # Ties may be left out, but then give no strength: ask for both at once.
        reader.require("bars", "ties")
    bars, ends = reader.bars("bars"), reader.spaced("ties")
    assert bars is not None
    middle = reader.spaced("ties_middle") or ends
    ends = ends or middle
    reader.assume(_LAYOUT)
    if ends is None:
        reader.assume(_NO_TIES)
    h, b, d_b = shape.h, shape.b, bars.largest.diameter
    d_t = ends.bar.diameter if ends else 10.0
    cover = reader.cover(d_b, d_t, min(h, b))
    layout = _layout(reader, bars, shape, cover)
    legs = reader.number("tie_legs_h"), reader.number("tie_legs_b")
    steel = reader.main_steel(*grades(bars))
    tie_steel = reader.steel(True, ends.bar.yield_strength if ends else None)
    joint, hooks = reader.spaced("joint_ties"), reader.hooks()
    gap = min(math.dist(layout[0][:2], other[:2]) for other in layout[1:]) - d_b
    developed = lapped_stress(reader, d_b, steel, roomy=cover >= 1.5 * d_b and gap >= 2 * d_b)
    core = min(h, b) - 2 * cover + d_b + d_t
    sizes = (Step("b", b, "mm", origin=Origin.MODEL), Step("h", h, "mm", origin=Origin.MODEL))
    areas = (Step("Ag", shape.area, "mm²"), Step("Ast", sum(r.area for r in layout), "mm²"))
    return ColumnSection(
        h=h,
        b=b,
        round=shape.shape == "circle",
        cover=cover,
        bars=bars,
        layout=layout,
        end_ties=(ties_of(ends, legs[0]), ties_of(ends, legs[1])),
        middle_ties=(ties_of(middle, legs[0]), ties_of(middle, legs[1])),
        hooks=hooks,
        seismic_spacing=min(8 * min(bar.diameter for _, bar in bars.groups), 24 * d_t, 300.0),
        joint_confined=joint is not None and joint.spacing <= core / 2,
        concrete=reader.concrete,
        steel=steel,
        tie_steel=tie_steel,
        lam=reader.lam,
        developed=developed,
        steps=(*sizes, *reader.material_steps(steel, tie_steel), *reader.steps, *areas),
    )


def ties_of(drawn: Spaced | None, legs: float | None = None) -> Ties:
    if drawn is None:
        return Ties(0.0, math.inf)
    return Ties((legs or drawn.legs or 2) * drawn.bar.area, drawn.spacing)


def lapped_stress(
    reader: Reader, d_b: float, steel: Strength, roomy: bool, top: bool = False
) -> float:
    """The stress that the member's laps develop, by eq. 5.6.1."""
    lap = reader.lap()
    if lap is None:
        return steel.expected
    fck, fy = reader.concrete.nominal, steel.nominal
    needed = formulas.lap_length(formulas.development_length(d_b, fy, fck, roomy, top, reader.lam))
    stress = formulas.developed_stress(lap, needed, fy, steel.expected)
    k = (0.8 if d_b < 20 else 1.0) * (1.0 if roomy else 1.5) * (1.3 if top else 1.0)
    formula = f"1.3 × 0.6 × {d_b:g} fy / (λ √fck) × {k:g} ≥ 300"
    reader.steps += [
        Step("ld", needed, "mm", formula, note=Text("Class B lap", "B급 이음")),
        Step("fs", stress, "MPa", "1.25 (lap_mm / ld)^(2/3) fy ≤ fy,e"),
    ]
    return stress


def _layout(reader: Reader, bars: Bars, shape: Section, cover: float) -> tuple[Rebar, ...]:
    """The largest bars stand in the corners, and the rest share what area is left."""
    if bars.count < 4:
        raise reader.refuse("bars", "a column needs four bars", "기둥 주근은 4개 이상이어야 합니다")
    if bars.area > 0.12 * shape.area:
        raise reader.refuse(
            "bars", "the bars do not fit the section", "주근이 단면에 비해 많습니다"
        )
    y, z = shape.b / 2 - cover, shape.h / 2 - cover
    if shape.shape == "circle":
        turns = np.linspace(0, 2 * np.pi, bars.count, endpoint=False)
        return tuple(Rebar(y * math.sin(t), z * math.cos(t), bars.area / bars.count) for t in turns)
    areas = sorted((bar.area for count, bar in bars.groups for _ in range(count)), reverse=True)
    pairs = (bars.count - 4) // 2  # an odd bar has no known place, and is left out
    given = reader.number("bars_along_h")
    on_h = round(given) - 2 if given else min(max(round((pairs + 2) * z / (y + z)) - 1, 0), pairs)
    if not 0 <= on_h <= pairs:
        en, ko = "the count on a face does not suit the bars", "한 변의 개수가 주근과 맞지 않습니다"
        raise reader.refuse("bars_along_h", en, ko)
    if given is None:
        reader.steps.append(Step("bars_along_h", on_h + 2.0, origin=Origin.ASSUMED))
    corner, side = sum(areas[:4]) / 4, sum(areas[4 : 4 + 2 * pairs]) / max(2 * pairs, 1)
    along_h = np.linspace(-z, z, on_h + 2)[1:-1].tolist()
    along_b = np.linspace(-y, y, pairs - on_h + 2)[1:-1].tolist()
    return (
        *(Rebar(at_y, at_z, corner) for at_y in (-y, y) for at_z in (-z, z)),
        *(Rebar(at_y, at_z, side) for at_y in (-y, y) for at_z in along_h),
        *(Rebar(at_y, at_z, side) for at_y in along_b for at_z in (-z, z)),
    )
