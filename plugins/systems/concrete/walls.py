"""A wall's section: the web, and whatever columns or flanges stand at its ends."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from naejin.importers.notation import Bars, Spaced
from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.concrete.columns import Basis, ColumnSection, lapped_stress
from naejin.plugins.systems.concrete.formulas import Number
from naejin.plugins.systems.concrete.interaction import (
    Interaction,
    Layer,
    Strip,
    interaction,
    mirrored,
    tension_centre,
)
from naejin.plugins.systems.concrete.reading import Reader, grades, read_once

WEB_LAYERS = 40
BARBELL_ASPECT = 2.0  # the greatest hw/lw for eq. 5.5.2
LEAST_HORIZONTAL = 0.0015  # under it, a wall is force-controlled (5.5.4)
_END_PITCH = 100.0  # between pairs of end bars
_LARGE_OPENING = 0.4

_TENSION_CENTRE = Text(
    "To the centre of the tension steel in pure bending, at most 0.8 lw",
    "순수 휨에서 인장철근 합력 중심까지의 거리(0.8 lw 이하)",
)
_OPENINGS = Text(
    "A wall with small openings is one member: its shear strength falls by the greater of their "
    "share of its length and the root of their share of its area, and they are cut from its "
    "section. Above 0.4 for that root, it must be modelled as piers and spandrels (5.5.1).",
    "작은 개구부가 있는 벽체는 단일 벽체로 보고, 개구부 길이비와 면적비의 제곱근 중 큰 값만큼 "
    "전단강도를 줄이며 단면에서 개구부를 제외했습니다. 제곱근이 0.4를 넘으면 분절벽체로 "
    "모델링해야 합니다(5.5.1).",
)


@dataclass(frozen=True)
class Boundary:
    """A column in the wall's plane, `at` a distance from the web's centre."""

    at: float
    section: ColumnSection
    along: int


@dataclass(frozen=True)
class Flange:
    """The effective part of a wall that meets the web at an angle."""

    at: float
    width: float
    thickness: float
    steel_force: float  # expected


@dataclass(frozen=True, eq=False, kw_only=True)
class WallSection:
    """Places run along the wall from the web's centre. Moments compress the high end if positive.

    Flanges carry their own forces, so they count only in what the wall can deliver (`upper`).
    """

    web_length: float
    thickness: float
    solid: tuple[tuple[float, float], ...]  # the stretches without openings
    opening_factor: float
    rho_v: float
    rho_h: float
    end_steel: float  # at each end
    end_depth: float  # from the end to those bars' centre
    special_boundary: bool
    concrete: Strength
    steel: Strength
    tie_steel: Strength
    lam: float
    developed: float
    steps: tuple[Step, ...]
    columns: tuple[Boundary, ...] = ()
    flanges: tuple[Flange, ...] = ()

    def between(self, columns: tuple[Boundary, ...], flanges: tuple[Flange, ...]) -> "WallSection":
        return replace(self, columns=columns, flanges=flanges) if columns or flanges else self

    @cached_property
    def length(self) -> float:
        """lw, over the columns."""
        strips = self.parts("nominal")[0]
        return max(strip.high for strip in strips) - min(strip.low for strip in strips)

    @cached_property
    def area(self) -> float:
        return sum((s.high - s.low) * s.width for s in self.parts("nominal", weighted=False)[0])

    @property
    def lap_governs(self) -> bool:
        return self.developed < self.steel.expected or any(
            c.section.lap_governs for c in self.columns
        )

    @property
    def barbell(self) -> bool:
        """It has a column or a flange at each end."""
        places = [*(c.at for c in self.columns), *(f.at for f in self.flanges), 0.0]
        return min(-min(places), max(places)) > 0.4 * self.web_length

    @property
    def unbalanced_steel(self) -> float:
        """(As − As′) fy: the bars at the heavier end less those at the other."""
        forces = [(c.at, c.section.steel_area * c.section.steel.nominal) for c in self.columns]
        forces += [(flange.at, flange.steel_force) for flange in self.flanges]
        return abs(sum(force * float(np.sign(round(at))) for at, force in forces))

    @property
    def compression_strength(self) -> float:
        layers = self.parts("nominal")[1]
        steel, force = sum(x.area for x in layers), sum(x.area * x.compression for x in layers)
        area = sum((s.high - s.low) * s.width for s in self.parts("nominal")[0])
        return formulas.squash_load(self.concrete.nominal, area, steel, force / steel)

    def parts(
        self, basis: Basis, weighted: bool = True
    ) -> tuple[tuple[Strip, ...], tuple[Layer, ...]]:
        """If `weighted`, a column of weaker concrete counts for less than its width."""
        fy = self.steel.nominal if basis == "nominal" else self.steel.expected
        fs = fy if basis == "upper" else min(fy, self.developed)
        stretches = self.solid
        strips: list[Strip] = []
        layers: list[Layer] = []
        for column in self.columns:
            own_strips, own_layers = column.section.parts(column.along, basis)
            at, half = column.at, column.section.depth(column.along) / 2
            ratio = column.section.concrete.nominal / self.concrete.nominal if weighted else 1.0
            strips += [Strip(s.low + at, s.high + at, s.width * min(ratio, 1)) for s in own_strips]
            layers += [layer._replace(at=layer.at + at) for layer in own_layers]
            stretches = _without(stretches, at - half, at + half)
        for low, high in stretches:
            strips.append(Strip(low, high, self.thickness))
            count = max(round(WEB_LAYERS * (high - low) / self.web_length), 1)
            pitch = (high - low) / count
            area = self.rho_v * self.thickness * pitch
            layers += [Layer(low + (k + 0.5) * pitch, area, fs, fy) for k in range(count)]
        if self.end_steel and stretches:
            places = stretches[0][0] + self.end_depth, stretches[-1][1] - self.end_depth
            layers += [Layer(at, self.end_steel, fs, fy) for at in places]
        for flange in self.flanges if basis == "upper" else ():
            half = flange.thickness / 2
            strips.append(Strip(flange.at - half, flange.at + half, flange.width))
            layers.append(Layer(flange.at, flange.steel_force / fy, fy, fy))
        return tuple(strips), tuple(layers)

    def curves(self, basis: Basis = "expected") -> tuple[Interaction, Interaction]:
        """For positive and for negative moments."""
        if basis not in self._curves:
            fck = self.concrete.nominal if basis == "nominal" else self.concrete.expected
            parts = self.parts(basis)
            self._curves[basis] = interaction(*parts, fck), interaction(*mirrored(*parts), fck)
        return self._curves[basis]

    def moment_strength(self, compression: Number, basis: Basis = "expected") -> Array:
        """In the weaker sense; for `upper`, in the stronger."""
        positive, negative = (curve.moment(compression) for curve in self.curves(basis))
        return (
            np.maximum(positive, negative) if basis == "upper" else np.minimum(positive, negative)
        )

    @cached_property
    def barbell_depth(self) -> float:
        """d of eq. 5.5.2: to the centre of the tension steel, web bars included."""
        parts, edges = self.parts("upper"), self.parts("nominal")[0]
        ends = max(strip.high for strip in edges), -min(strip.low for strip in edges)
        depths = (
            end - tension_centre(*sense, self.concrete.expected)
            for end, sense in zip(ends, (parts, mirrored(*parts)), strict=True)
        )
        return min(*depths, 0.8 * self.length)

    def uses_barbell_equation(self, height: float) -> bool:
        return self.barbell and height / self.length <= BARBELL_ASPECT

    def shear_strength(self, height: float, compression: Number, expected: bool = False) -> Array:
        """5.5.3 (4). `height` is hw, that of the whole wall."""
        fc, fy, fyt = (
            strength.expected if expected else strength.nominal
            for strength in (self.concrete, self.steel, self.tie_steel)
        )
        t_w, l_w = self.thickness, self.length
        if self.uses_barbell_equation(height):
            rho_se = formulas.effective_web_ratio(height / l_w, self.rho_v, self.rho_h)
            v_n = formulas.barbell_shear_stress(
                fc * self.lam**2, height / l_w, compression, l_w, t_w, rho_se, min(fy, fyt)
            )
            return self.opening_factor * v_n * self.barbell_depth * t_w
        V_n = formulas.wall_shear(fc, t_w, l_w, self.rho_h, fyt, compression, self.lam)
        return self.opening_factor * V_n

    def shear_steps(self, height: float, compression: float, expected: bool = False) -> list[Step]:
        V_n, e = float(self.shear_strength(height, compression, expected)), ",e" * expected
        d, root = 0.8 * self.length, f"λ √fck{e}"
        steps = [Step("P", compression, "kN")]
        if self.uses_barbell_equation(height):
            d = self.barbell_depth
            steps.append(Step("d", d, "mm", note=_TENSION_CENTRE))
            rho_se = formulas.effective_web_ratio(height / self.length, self.rho_v, self.rho_h)
            steps.append(
                Step("ρse", rho_se, "%", "A ρv + B ρh", note=Text("Table 5.5.1", "표 5.5.1"))
            )
            formula = (
                f"0.69 {root} − 0.28 {root} (hw/lw − 0.5) + P / (4 lw tw) + ρse min(fy{e}, fyt{e})"
                f" ≤ 1.66 {root}"
            )
            source = Text("Eq. 5.5.3", "식 (5.5.3)")
        else:
            steps.append(Step("d", d, "mm", "0.8 lw"))
            formula = f"min(1, 1 + P / (3.5 lw tw)) {root} / 6 + ρh fyt{e} ≤ (5/6) {root}"
            source = Text("KDS 14 20 22, 4.9", "KDS 14 20 22, 4.9")
        v_n = V_n / (self.opening_factor * d * self.thickness)
        return [
            *steps,
            Step("vn", v_n, "MPa", formula, note=source),
            Step("r", self.opening_factor, note=Text("For openings", "개구부 저감계수")),
            Step("Ve" if expected else "Vn", V_n, "kN", "r vn d tw"),
        ]

    @cached_property
    def _curves(self) -> dict[Basis, tuple[Interaction, Interaction]]:
        return {}


def wall_section(run: Run, wall: Wall) -> WallSection | Text:
    """The web alone. `between` adds what stands at its ends."""
    shape = (round(wall.length, 1), wall.thickness, wall.openings, wall.openings and wall.height)
    return read_once(run, wall, shape, lambda reader: read_wall(reader, wall))


def read_wall(reader: Reader, wall: Wall) -> WallSection:
    reader.require("vertical", "horizontal")
    vertical, horizontal = reader.spaced("vertical"), reader.spaced("horizontal")
    assert vertical is not None and horizontal is not None
    ends, length, t_w = reader.bars("end_bars"), round(wall.length, 1), wall.thickness
    rho_v, rho_h = ((s.legs or 1) * s.bar.area / (s.spacing * t_w) for s in (vertical, horizontal))
    steel = reader.main_steel(vertical.bar.yield_strength, *(grades(ends) if ends else ()))
    tie_steel = reader.steel(True, horizontal.bar.yield_strength)
    d_b = max(vertical.bar.diameter, ends.largest.diameter if ends else 0.0)
    cover = reader.cover(d_b, horizontal.bar.diameter, length) if ends else 0.0
    spread = (max((ends.count + 1) // 2, 1) - 1) * _END_PITCH / 2 if ends else 0.0
    solid, opening_factor = _openings(reader, wall, length)
    special = _special_boundary(reader, reader.spaced("boundary_ties"), ends, t_w, tie_steel)
    developed = lapped_stress(reader, d_b, steel, roomy=vertical.spacing >= 3 * d_b)
    size = Step("tw", t_w, "mm", origin=Origin.MODEL)
    ratios = (Step("ρv", rho_v, "%"), Step("ρh", rho_h, "%"))
    return WallSection(
        web_length=length,
        thickness=t_w,
        solid=solid,
        opening_factor=opening_factor,
        rho_v=rho_v,
        rho_h=rho_h,
        end_steel=ends.area if ends else 0.0,
        end_depth=min(cover + spread, length / 2),
        special_boundary=special,
        concrete=reader.concrete,
        steel=steel,
        tie_steel=tie_steel,
        lam=reader.lam,
        developed=developed,
        steps=(size, *reader.material_steps(steel, tie_steel), *reader.steps, *ratios),
    )


def _openings(
    reader: Reader, wall: Wall, length: float
) -> tuple[tuple[tuple[float, float], ...], float]:
    solid: tuple[tuple[float, float], ...] = ((-length / 2, length / 2),)
    if not wall.openings:
        return solid, 1.0
    reader.assume(_OPENINGS)
    for opening in wall.openings:
        left = opening.left - length / 2
        solid = _without(solid, left, left + opening.width)
    root = (sum(o.width * o.height for o in wall.openings) / (length * wall.height)) ** 0.5
    if root > _LARGE_OPENING or not solid:
        en = "the openings are too large for one wall; model it as piers and spandrels"
        raise reader.refuse("openings", en, "개구부가 커서 분절벽체로 나누어 모델링해야 합니다")
    return solid, min(sum(high - low for low, high in solid) / length, 1 - root)


def _special_boundary(
    reader: Reader, ties: Spaced | None, ends: Bars | None, t_w: float, steel: Strength
) -> bool:
    stated = inputs.flag(reader.element, "special_boundary")
    if stated is not None or ties is None or ends is None:
        return bool(stated)
    widest = min(t_w / 3, 6 * min(bar.diameter for _, bar in ends.groups), 150.0)
    needed = 0.09 * ties.spacing * max(t_w - 80, 0.0) * reader.concrete.expected / steel.nominal
    rule = "min(tw/3, 6 db, 150)"
    reader.steps.append(Step("s,max", widest, "mm", rule, unconfirmed=True))
    reader.steps.append(
        Step("Ash", needed, "mm²", "0.09 s (tw − 80) fck,e / fyt", unconfirmed=True)
    )
    return ties.spacing <= widest and (ties.legs or 2) * ties.bar.area >= needed


def _without(
    stretches: tuple[tuple[float, float], ...], start: float, end: float
) -> tuple[tuple[float, float], ...]:
    pieces = (p for a, b in stretches for p in ((a, min(b, start)), (max(a, end), b)))
    return tuple((low, high) for low, high in pieces if high - low > 1.0)
