"""A beam's section at its two ends and its middle."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.context import Run
from naejin.kernel.elements import Frame
from naejin.kernel.facts import Origin
from naejin.kernel.sections import Section
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.systems.concrete import formulas
from naejin.plugins.systems.concrete.columns import Ties, lapped_stress, ties_of
from naejin.plugins.systems.concrete.fields import PLACES
from naejin.plugins.systems.concrete.reading import Reader, grades, read_once

SAGGING, HOGGING = 0, 1
_USUAL_BAR = 22.2  # for cover and bond, where only areas are known

_LEVEL = math.cos(math.radians(10))  # of a beam's turn about its own axis

_NO_SLAB = Text(
    "Slab bars that are not given add nothing to a beam's yield moment. That understates Vp and "
    "the joint's shear under a cast slab (5.4.3.3 (1)). Set `slab_bars_mm2` in the schedule.",
    "슬래브 철근이 주어지지 않은 보의 항복모멘트에는 슬래브를 포함하지 않았습니다. 슬래브와 일체인 "
    "보는 Vp와 접합부 전단력이 과소평가됩니다(5.4.3.3 (1)). 일람표의 `slab_bars_mm2`로 바꿀 수 "
    "있습니다.",
)
_ANCHORED = Text(
    "Beam bars whose length in the joint is not given are taken to be anchored (5.6). Set "
    "`embedment_mm` and `hook_length_mm` in the schedule.",
    "접합부 내 길이가 주어지지 않은 보 주근은 정착된 것으로 보았습니다(5.6). 일람표의 "
    "`embedment_mm`, `hook_length_mm`으로 바꿀 수 있습니다.",
)
_UNIFORM = Text(
    "Where a beam's bars are given for end i alone, end j has the same, and the middle has the "
    "lesser of the ends' bars and their stirrups. Set `top_j`, `top_middle`, `bottom_j`, "
    "`bottom_middle` and `stirrups_middle` in the schedule.",
    "보 배근이 i단에만 주어지면 j단은 i단과 같고, 중앙부는 양단 중 적은 주근과 단부 스터럽으로 "
    "보았습니다. 일람표의 `top_j`, `top_middle`, `bottom_j`, `bottom_middle`, "
    "`stirrups_middle`로 바꿀 수 있습니다.",
)


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamSection:
    """Arrays are by station (i, middle, j), then by SAGGING and HOGGING."""

    b: float
    h: float
    d: float
    tension_steel: Array
    stress: Array  # that those bars can develop
    lapped: Array  # 1 where a short lap limits it
    unanchored: Array  # 1 where anchorage in the joint limits it
    pulled_out: Array  # 1 where that is a straight bar's embedment (eq. 5.6.3)
    slab_steel: float
    diagonal_steel: float
    stirrups: tuple[Ties, Ties, Ties]
    hooks: str
    seismic_spacing: float  # the widest that counts as seismic detailing in a coupling beam
    concrete: Strength
    steel: Strength
    tie_steel: Strength
    lam: float
    steps: tuple[Step, ...]

    @cached_property
    def balanced(self) -> float:
        return formulas.balanced_ratio(self.concrete.expected, self.steel.expected)

    @cached_property
    def steel_index(self) -> Array:
        """(ρ − ρ′) / ρbal."""
        net = self.tension_steel - self.tension_steel[:, ::-1]
        return net / (self.b * self.d * self.balanced)

    @cached_property
    def yielding_steel(self) -> Array:
        """Eq. 5.4.1 takes the bars to yield, which those beyond the balanced amount do not."""
        limit = self.balanced * self.b * self.d + self.tension_steel[:, ::-1]
        return np.minimum(self.tension_steel, limit)

    @cached_property
    def moments(self) -> Array:
        """Me of eq. 5.4.1."""
        fce = self.concrete.expected
        return formulas.beam_moment(self.yielding_steel, self.stress, fce, self.b, self.d)

    @cached_property
    def bar_forces(self) -> Array:
        """The most that the bars can pull, with every lap holding and the slab's bars helping."""
        areas: Array = self.tension_steel + np.array([0.0, self.slab_steel])
        return areas * self.steel.expected

    @cached_property
    def upper_moments(self) -> Array:
        """The moments that go with `bar_forces`: what the beam can deliver to shear and joints."""
        plain = formulas.beam_moment(self.bar_forces, 1.0, self.concrete.expected, self.b, self.d)
        # Where the other face has bars to match, the couple acts between the two layers.
        couple = np.minimum(self.bar_forces, self.bar_forces[:, ::-1]) * (2 * self.d - self.h)
        return np.asarray(np.maximum(plain, couple))

    def shear_parts(self, expected: bool = False) -> tuple[float, Array]:
        """Vc, and Vs by station. Stirrups further apart than d miss the crack."""
        fc = self.concrete.expected if expected else self.concrete.nominal
        fyt = self.tie_steel.expected if expected else self.tie_steel.nominal
        area, spacing = np.array(self.stirrups).T
        V_s = formulas.tie_shear(area, fyt, self.d, spacing) * (spacing <= self.d)
        limit = 2 / 3 * fc**0.5 * self.b * self.d
        V_c = float(formulas.beam_concrete_shear(fc, self.b, self.d, self.lam))
        return V_c, np.minimum(V_s, limit)

    @cached_property
    def shears(self) -> Array:
        """Vn of eq. 5.4.2, by station."""
        V_c, V_s = self.shear_parts()
        return V_c + V_s

    @cached_property
    def conforming(self) -> Array:
        """1 at each station that meets note 3 of table 5.4.3."""
        close = np.array([ties.spacing <= self.d / 3 for ties in self.stirrups])
        strong = self.shear_parts()[1] >= 0.75 * self.shears
        return np.asarray(close & strong & (self.hooks == "135"), dtype=float)

    def moment_steps(self, station: int, sign: int) -> list[Step]:
        A_s, f_s = float(self.yielding_steel[station, sign]), float(self.stress[station, sign])
        a = min(A_s * f_s / (0.85 * self.concrete.expected * self.b), self.d)
        face = (Text("Bottom bars", "하부근"), Text("Top bars", "상부근"))[sign]
        return [
            Step("As", A_s, "mm²", note=face),
            Step("fs", f_s, "MPa", note=Text("fy,e, or less by 5.6", "fy,e 또는 5.6의 저감값")),
            Step("a", a, "mm", "As fs / (0.85 fck,e b)"),
            Step("Me", float(self.moments[station, sign]), "kN·m", "As fs (d − a/2)"),
        ]

    def shear_steps(self, station: int, expected: bool = False) -> list[Step]:
        V_c, V_s = self.shear_parts(expected)
        ties, e = self.stirrups[station], ",e" if expected else ""
        return [
            Step("Av", ties.area, "mm²"),
            Step("s", ties.spacing, "mm"),
            Step("Vc", V_c, "kN", f"λ √fck{e} b d / 6"),
            Step("Vs", float(V_s[station]), "kN", f"Av fyt{e} d / s ≤ (2/3) √fck{e} b d; s > d: 0"),
            Step("Ve" if expected else "Vn", V_c + float(V_s[station]), "kN", "Vc + Vs"),
        ]


def beam_section(run: Run, beam: Frame) -> BeamSection | Text:
    if math.cos(math.radians(beam.angle_deg)) < _LEVEL:
        return Text(
            f"Beam {beam.id} is turned {beam.angle_deg:g}° about its axis, so its top and bottom "
            "bars cannot be placed. Model it unturned, with its depth upright.",
            f"보 {beam.id}: 부재축에 대해 {beam.angle_deg:g}° 회전되어 상부근과 하부근의 위치를 "
            "정할 수 없습니다. 보 춤이 연직이 되도록 회전 없이 모델링하십시오.",
        )
    return read_once(run, beam, beam.section, lambda reader: read_beam(reader, beam.section))


def web_width(shape: Section) -> float:
    return shape.tw if shape.shape in ("T", "angle", "I") else shape.b


def read_beam(reader: Reader, shape: Section) -> BeamSection:
    if shape.shape not in ("rectangle", "T", "angle", "I"):
        en = f"the strength of a concrete beam of shape '{shape.shape}' is not computed"
        raise reader.refuse("section", en, "이 단면형상의 콘크리트 보 강도는 산정하지 않습니다")
    reader.require("top_i", "bottom_i", "stirrups")
    keys = [f"{side}_{place}" for side in ("bottom", "top") for place in PLACES]
    drawn = {key: reader.bars(key) for key in keys}
    areas = [bars.area if bars else reader.number(f"{key}_mm2") for key, bars in drawn.items()]
    ends, middle = reader.spaced("stirrups"), reader.spaced("stirrups_middle")
    assert ends is not None
    if None in areas or middle is None:
        reader.assume(_UNIFORM)
    steel_areas = np.array([_filled(*areas[:3]), _filled(*areas[3:])]).T
    d_b = max((bars.largest.diameter for bars in drawn.values() if bars), default=_USUAL_BAR)
    b, h = web_width(shape), shape.h
    cover = reader.cover(d_b, ends.bar.diameter, h)
    steel = reader.main_steel(*grades(*drawn.values()))
    tie_steel = reader.steel(True, ends.bar.yield_strength)
    most = max((bars.count for bars in drawn.values() if bars), default=2)
    roomy = cover >= 1.5 * d_b and (b - 2 * cover) / max(most - 1, 1) >= 2 * d_b
    lap = lapped_stress(reader, d_b, steel, roomy, top=h - cover > 300)
    anchored = _anchored_stress(reader, d_b, steel)
    diagonal, slab = reader.bars("diagonal_bars"), reader.number("slab_bars_mm2")
    if slab is None:
        reader.assume(_NO_SLAB)
    hooks, unanchored = reader.hooks(), (anchored < steel.expected).astype(float)
    straight = "embedment_mm" in reader.element.facts
    drawn_bars = (bar for bars in drawn.values() if bars for _, bar in bars.groups)
    thinnest = min((bar.diameter for bar in drawn_bars), default=_USUAL_BAR)
    sizes = (Step("b", b, "mm", origin=Origin.MODEL), Step("h", h, "mm", origin=Origin.MODEL))
    depth = Step("d", h - cover, "mm", "h − cover_mm")
    return BeamSection(
        b=b,
        h=h,
        d=h - cover,
        tension_steel=steel_areas,
        stress=np.minimum(anchored, lap),
        lapped=np.full((3, 2), float(lap < steel.expected)),
        unanchored=unanchored,
        pulled_out=unanchored * (straight, False),
        slab_steel=slab or 0.0,
        diagonal_steel=diagonal.area if diagonal else 0.0,
        stirrups=(ties_of(ends), ties_of(middle or ends), ties_of(ends)),
        hooks=hooks,
        seismic_spacing=min((h - cover) / 4, 8 * thinnest, 24 * ends.bar.diameter, 300.0),
        concrete=reader.concrete,
        steel=steel,
        tie_steel=tie_steel,
        lam=reader.lam,
        steps=(*sizes, *reader.material_steps(steel, tie_steel), *reader.steps, depth),
    )


def _filled(i: float | None, middle: float | None, j: float | None) -> tuple[float, float, float]:
    assert i is not None
    j = i if j is None else j
    return i, min(i, j) if middle is None else middle, j


def _anchored_stress(reader: Reader, d_b: float, steel: Strength) -> Array:
    """What the joints let the bars at the beam's ends develop (5.6)."""
    stress, fy = np.full((3, 2), steel.expected), steel.nominal
    if hooked := reader.number("hook_length_mm"):
        needed = formulas.hook_length(d_b, fy, reader.concrete.nominal, reader.lam)
        stress[::2] = f_s = formulas.developed_stress(hooked, needed, fy, steel.expected)
        reader.steps += [
            Step("ldh", needed, "mm", f"0.24 × {d_b:g} fy / (λ √fck) ≥ 8 db, 150"),
            Step("fs,hook", f_s, "MPa", "1.25 (hook_length_mm / ldh)^(2/3) fy ≤ fy,e"),
        ]
    if straight := reader.number("embedment_mm"):
        needed = formulas.development_length(d_b, fy, reader.concrete.nominal, True, lam=reader.lam)
        f_s = steel.expected
        if straight < max(needed, 300.0):
            f_s = formulas.embedded_stress(straight, d_b, fy)
        stress[::2, SAGGING] = f_s
        reader.steps.append(Step("fs,bottom", f_s, "MPa", f"17 embedment_mm / {d_b:g} ≤ fy"))
    if not (hooked and straight):
        reader.assume(_ANCHORED)
    return stress
