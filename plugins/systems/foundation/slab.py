"""A footing's or pile cap's concrete section, and its nominal strengths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from naejin.importers.notation import Spaced
from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.guideline.materials import Strength
from naejin.plugins.systems.concrete.formulas import beam_concrete_shear, beam_moment
from naejin.plugins.systems.foundation import formulas
from naejin.plugins.systems.foundation.fields import parse_mat
from naejin.plugins.systems.foundation.reading import Pad

_PAD_COVER, _CAP_COVER = 100.0, 200.0
_NO_COVER = Text(
    "Where no cover is given, a footing's bars lie 100 mm above its underside, and a pile cap's "
    "200 mm. Set `cover_mm` in the schedule.",
    "피복이 주어지지 않은 기초의 철근 중심은 저면에서 100 mm, 말뚝기초는 200 mm로 보았습니다. "
    "일람표의 `cover_mm`으로 바꿀 수 있습니다.",
)
_UNCONFIRMED = Text(
    "The guideline prints no strength for a footing's punching or for plain concrete, which a face "
    "without bars is. The formulas used follow KDS 14 20 22 and 14 20 64 but are unconfirmed "
    "against their text. Check them where they govern.",
    "요령에는 기초의 뚫림전단강도와 무근콘크리트(철근이 없는 면 포함)의 강도식이 없습니다. KDS 14 "
    "20 22와 14 20 64를 따른 식을 적용했으나 원문과 대조하지 못한 미확인 식이므로, 이 검토가 "
    "지배하면 확인이 필요합니다.",
)
_PLAIN = Text("Plain concrete, KDS 14 20 64", "무근콘크리트, KDS 14 20 64")


@dataclass(frozen=True)
class Mat:
    """The bars that run one way in one face."""

    area: float  # across the whole footing
    f_y: float
    step: Step


@dataclass(frozen=True)
class Slab:
    f_ck: float
    thickness: float
    d: float
    widths: tuple[float, float]  # of the sections that bars along x, and along y, cross
    bottom: Sequence[Mat] | None  # along x and y; None for plain concrete
    top: Sequence[Mat] | None
    steps: Sequence[Step]

    def moment(self, axis: int, top: bool) -> tuple[float, list[Step]]:
        mats, b = self.top if top else self.bottom, self.widths[axis]
        if mats is None:
            h = self.thickness - formulas.CAST_ON_SOIL
            M_n = formulas.plain_moment(self.f_ck, b, h)
            formula = "0.42 √fck b (t − 50)² / 6"
            steps = [Step("Mn", M_n, "kN·m", formula, note=_PLAIN, unconfirmed=True)]
        else:
            mat = mats[axis]
            M_n = float(beam_moment(mat.area, mat.f_y, self.f_ck, b, self.d))
            formula = "As fy (d − As fy / (1.7 fck b))"
            steps = [mat.step, Step("fy", mat.f_y, "MPa"), Step("Mn", M_n, "kN·m", formula)]
        return M_n, [Step("b", b, "mm"), *steps]

    def shear(self, axis: int) -> tuple[float, list[Step]]:
        b = self.widths[axis]
        if self.bottom is None:
            V_n = formulas.plain_shear_stress(self.f_ck) * b * self.d
            step = Step("Vn", V_n, "kN", "0.11 √fck b d", note=_PLAIN, unconfirmed=True)
        else:
            V_n = float(beam_concrete_shear(self.f_ck, b, self.d))
            step = Step("Vn", V_n, "kN", "√fck b d / 6", note=Text("Eq. 5.4.3", "식 5.4.3"))
        return V_n, [Step("b", b, "mm"), step]

    def punching(self, b_0: float, beta_c: float, faces: int) -> tuple[float, list[Step]]:
        steps = [Step("b0", b_0, "mm"), Step("βc", beta_c)]
        if self.bottom is None:
            v_n, note = formulas.plain_punching_stress(self.f_ck, beta_c), _PLAIN
        else:
            pairs = zip(self.bottom, self.widths, strict=True)
            rho = sum(mat.area / (b * self.d) for mat, b in pairs) / 2
            v_n = formulas.punching_stress(self.f_ck, rho, b_0, self.d, beta_c, faces)
            steps.append(Step("ρ", rho, "%"))
            note = Text(
                "KDS 14 20 22, 4.11, and no more than its earlier rule",
                "KDS 14 20 22의 4.11과 종전 기준식 중 작은 값",
            )
        return v_n, [*steps, Step("vn", v_n, "MPa", note=note, unconfirmed=True)]


def read_slab(pad: Pad, concrete: Strength, steel: Callable[[float | None], Strength]) -> Slab:
    """`steel` takes the strength that a bar's name gives."""
    footing, (x, y) = pad.seat.footing, pad.seat.size.tolist()
    if pad.seat.loaded is None:
        raise pad.refuse(
            "a mat or combined footing bends between what stands on it, which is not computed. "
            "Check it, then set `checked_separately` in the schedule.",
            "온통기초와 복합기초의 구조체는 계산하지 않습니다. 별도로 검토한 뒤 일람표에 "
            "`checked_separately`를 지정하십시오.",
        )
    plain = inputs.flag(footing, "plain")
    pad.require(*["bottom_bars"] * (not plain), *["pile_diameter_mm"] * (pad.piles is not None))
    cover = formulas.CAST_ON_SOIL if plain else pad.number("cover_mm")
    if not cover:
        pad.assume(_NO_COVER)
        cover = _PAD_COVER if pad.piles is None else _CAP_COVER
    if cover >= pad.thickness:
        raise pad.refuse("the cover leaves it no depth.", "피복이 기초 두께 이상입니다.")

    def mat(key: str, width: float) -> Mat:
        text = inputs.words(footing, key) or ""
        bars = parse_mat(text)
        if isinstance(bars, Spaced):
            bar, area = bars.bar, bars.bar.area * width / bars.spacing
        else:
            bar, area = bars.largest, bars.area
        step = Step("As", area, "mm²", origin=Origin.SCHEDULE, note=text)
        return Mat(area, steel(bar.yield_strength).nominal, step)

    across = "bottom_bars_y" if pad.fact("bottom_bars_y") else "bottom_bars"
    d = pad.thickness - cover
    pad.assume(_UNCONFIRMED)
    return Slab(
        f_ck=concrete.nominal,
        thickness=pad.thickness,
        d=d,
        widths=(y, x),
        bottom=None if plain else (mat("bottom_bars", y), mat(across, x)),
        top=(mat("top_bars", y), mat("top_bars", x)) if pad.fact("top_bars") else None,
        steps=(
            Step("fck", concrete.nominal, "MPa", origin=concrete.origin),
            Step("d", d, "mm", f"t − {cover:g}"),
        ),
    )
