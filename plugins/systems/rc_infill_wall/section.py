"""An added wall between its two columns, as a section that the checks of 5.5 can take."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from naejin.kernel.checks import Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.materials import Strength, concrete_modulus
from naejin.plugins.systems.concrete.columns import Basis
from naejin.plugins.systems.concrete.formulas import Number
from naejin.plugins.systems.concrete.interaction import Interaction
from naejin.plugins.systems.concrete.walls import Boundary, WallSection
from naejin.plugins.systems.rc_infill_wall import formulas
from naejin.plugins.systems.rc_infill_wall.anchorage import Anchorage
from naejin.plugins.systems.rc_infill_wall.settings import Coefficients

_SHARED = Text(
    "A column shared with the next added wall counts half in be, pte, pQc and α Qcu",
    "인접 끼움벽과 공유하는 기둥은 be, pte, pQc, α Qcu에 절반만 산입",
)


class Shears(NamedTuple):
    """Before the reduction factor, each for the worse sense of sway."""

    monolithic: Array  # eq. 2
    anchors: float  # Qju
    strut: float  # ΔQwu
    punching: Array  # pQc
    column: Array  # α Qcu

    @property
    def joint(self) -> Array:
        """Eq. 3."""
        return self.anchors + self.strut + self.punching + self.column


@dataclass(frozen=True, eq=False, kw_only=True)
class AddedSection(WallSection):
    """Its `rho_v` is what the anchors develop. `cast` is the same wall, cast with its frame."""

    cast: WallSection
    anchorage: Anchorage
    k: Coefficients
    inflection: float  # M/Q
    shares: tuple[float, float] = (1.0, 1.0)  # of each column in shear: half, between two walls

    @cached_property
    def clear_length(self) -> float:
        return self.length - sum(c.section.depth(c.along) for c in self.columns)

    @property
    def centres(self) -> float:
        return self.columns[1].at - self.columns[0].at

    @property
    def anchor_count(self) -> int:
        """Along one beam."""
        return self.anchorage.rows * math.floor(self.clear_length / self.anchorage.anchors.spacing)

    @property
    def anchor_shear(self) -> float:
        return self.anchorage.shear_stress(self.k) * self.anchorage.anchors.bar.area

    @property
    def web_efficiency(self) -> float:
        return self.rho_v / self.cast.rho_v

    def curves(self, basis: Basis = "expected") -> tuple[Interaction, Interaction]:
        """Mu, but never above the section's own curve, which knows that concrete crushes."""
        if basis == "upper":
            return self.cast.curves(basis)
        if basis not in self._limited:
            positive, negative = (
                Interaction(c.axial, np.minimum(c.moments, self.M_u(tension, c.axial, basis)))
                for c, tension in zip(super().curves(basis), self.columns, strict=True)
            )
            self._limited[basis] = positive, negative
        return self._limited[basis]

    def M_u(self, tension: Boundary, compression: Number, basis: Basis = "expected") -> Array:
        T_c, T_w = self._bar_forces(tension, basis)
        return formulas.flexural_strength(T_c, T_w, compression, self.centres, self.k)

    def shears(self, compression: Number, expected: bool = False) -> Shears:
        sigma_0 = np.asarray(compression, dtype=float) / self.area
        b_e, basis = self._shear_area / self.length, _basis(expected)
        p_se_fy = self.rho_h * self.thickness / b_e * _value(self.tie_steel, expected)
        F_c, span = self._concrete(expected), self.inflection / self.length
        Q_su = formulas.monolithic_shear(self._p_te, F_c, span, p_se_fy, sigma_0, b_e, self.centres)
        first, second = (
            np.array([self._punching(a, sigma_0, expected), self._column(b, sigma_0, basis)])
            for a, b in (self.columns, self.columns[::-1])
        )
        punching, column = np.where(first.sum(axis=0) <= second.sum(axis=0), first, second)
        web = _value(self.concrete, expected) * self.clear_length * self.thickness
        Q_ju = self.anchor_count * self.anchor_shear
        return Shears(Q_su, Q_ju, self.k.strut_factor * web, punching, column)

    def shear_strength(self, height: float, compression: Number, expected: bool = False) -> Array:
        """Eq. 1, reduced; and no more than 5.5.3 gives a wall that was cast with its frame."""
        found = self.shears(compression, expected)
        reduced = self.k.reduction * np.minimum(found.monolithic, found.joint)
        return np.minimum(reduced, self.cast.shear_strength(height, compression, expected))

    def anchors_needed(self, compression: float, joint_shear: float | None = None) -> int:
        """Along one beam, for eq. 3 to reach a shear: by default, that of eq. 2."""
        found = self.shears(compression)
        wanted = float(found.monolithic) if joint_shear is None else joint_shear
        return max(math.ceil((wanted - float(found.joint) + found.anchors) / self.anchor_shear), 0)

    def shear_steps(self, height: float, compression: float, expected: bool = False) -> list[Step]:
        found, k, e = self.shears(compression, expected), self.k, ",e" * expected
        b_e, (low, high) = self._shear_area / self.length, formulas.SHEAR_SPANS
        sigma_0 = min(compression / self.area, formulas.MOST_AXIAL_STRESS)
        eq_2 = f"(0.053 pte^0.23 (17.6 + Fc) / (M/QL + 0.12) + 0.845 √(pse fyt{e}) + 0.1 σ0) be je"
        tau = (
            f"min({k.anchor_yield_factor:g} σy, {k.anchor_bearing_factor:g} √(Ec Fc1), "
            f"{k.anchor_shear_limit_mpa:g})"
        )
        cast = float(self.cast.shear_strength(height, compression, expected))
        strength = float(self.shear_strength(height, compression, expected))
        # fmt: off
        return [
            Step("P", compression, "kN"),
            Step("ΣA", self.area, "mm²"),
            Step("l0", self.clear_length, "mm", note=Text("Between column faces", "기둥 안목길이")),
            Step("be", b_e, "mm", "ΣA / lw", note=_SHARED if min(self.shares) < 1 else ""),
            Step("je", self.centres, "mm", note=Text("Between column centres", "기둥 중심간 거리")),
            Step("pte", self._p_te / 100, "%", "Ast / (be lw)"),
            Step("pse", self.rho_h * self.thickness / b_e, "%", "ρh tw / be"),
            Step("M/Q", self.inflection, "mm"),
            Step("M/QL", min(max(self.inflection / self.length, low), high), note="1 ≤ M/QL ≤ 3"),
            Step("Fc", self._concrete(expected), "MPa",
                 note=Text("The weaker of old and new", "기존·신설 콘크리트 중 작은 값")),
            Step("σ0", sigma_0, "MPa", "P / ΣA ≤ 8"),
            Step("wQsu", float(found.monolithic), "kN", eq_2,
                 note=Text("Monolithic, eq. 2", "일체 타설벽, 식 (2)")),
            self._step("τau", self.anchorage.shear_stress(k), "MPa", tau, "anchor_yield_factor",
                       "anchor_bearing_factor", "anchor_shear_limit_mpa"),
            Step("n", self.anchor_count, note=Text("Anchors along a beam", "보 1개의 앵커 수")),
            Step("Qju", found.anchors, "kN", "n τau aa"),
            self._step("ΔQwu", found.strut, "kN", f"{k.strut_factor:g} fck{e} l0 tw",
                       "strut_factor"),
            *self._column_steps(compression / self.area, expected),
            Step("aQsuo", float(found.joint), "kN", "Qju + ΔQwu + pQc + α Qcu",
                 note=Text("Limited by the joint, eq. 3", "접합내력을 고려한 전단내력, 식 (3)")),
            Step("γ", k.reduction, note=Text("For the overestimate", "실험 대비 저감계수"),
                 origin=Origin.PROJECT if "reduction" in k.model_fields_set else Origin.ASSUMED),
            Step("V5.5.3", cast, "kN", note=Text("If cast with the frame", "일체 벽체로 본 강도")),
            Step("Ve" if expected else "Vn", strength, "kN", "min(γ wQsu, γ aQsuo, V5.5.3)"),
        ]
        # fmt: on

    def flexure_steps(self, compression: float, basis: Basis = "expected") -> list[Step]:
        k, own = self.k, self.anchorage
        weaker = min(self.columns, key=lambda column: self._bar_forces(column, basis)[0])
        T_c, T_w = self._bar_forces(weaker, basis)
        pull = (
            f"min(σy aa, {k.anchor_cone_factor:g} √Fc1 Ac, {k.anchor_bond_mpa:g} √(Fc1/21) π da le)"
        )
        moment = f"(Tc + {k.web_lever:g} Tw + {k.axial_lever:g} P) je"
        M_u = float(self.M_u(weaker, compression, basis))
        share = Text(
            "Of the web bars, what the anchors develop", "앵커에 의한 벽체 수직근의 유효율"
        )
        return [
            Step("l0", self.clear_length, "mm"),
            Step("je", self.centres, "mm"),
            Step("Ac", own.cone, "mm²", "min(π le (le + da), s min(b, 2 le + da) / nr)"),
            self._step("Ta", own.tension(k), "kN", pull, "anchor_cone_factor", "anchor_bond_mpa"),
            Step("γa βv", self.web_efficiency, "", "nr Ta / (s ρv tw fy,e) ≤ 1", note=share),
            Step("Tc", T_c, "kN", "Ast min(fy, fs)"),
            Step("Tw", T_w, "kN", "γa βv ρv tw l0 fy"),
            self._step("Mu", M_u, "kN·m", moment, "web_lever", "axial_lever"),
        ]

    def _column_steps(self, sigma_0: float, expected: bool) -> Iterator[Step]:
        k, basis, stress = self.k, _basis(expected), np.asarray(sigma_0)
        pulled, pushed = min(
            (self.columns, self.columns[::-1]),
            key=lambda pair: float(
                self._punching(pair[0], stress, expected) + self._column(pair[1], stress, basis)
            ),
        )
        F_c, sigma = _value(pulled.section.concrete, expected), self._clamping(pulled, expected)
        (a, b, c), (d, e), (share, less, most) = k.punching_low, k.punching_high, k.punching_range
        low = sigma + sigma_0 <= share * F_c - less
        rule = f"{a:g} + {b:g} Fc1 + {c:g} σ" if low else f"{d:g} Fc1 + {e:g} min(σ, {most:g} Fc1)"
        tau_0 = float(formulas.punching_stress(F_c, sigma + sigma_0, k))
        yield Step("σ", sigma + sigma_0, "MPa", "pg σy + P / ΣA", note=f"Fc1 = {F_c:.4g} MPa")
        yield self._step(
            "τ0", tau_0, "MPa", rule, "punching_low", "punching_high", "punching_range"
        )
        yield Step("Ag", pulled.section.area, "mm²", note=Text("The tension column", "인장측 기둥"))
        punching = float(self._punching(pulled, stress, expected))
        formula = f"{k.punching_factor:g} τ0 Ag" + " / 2" * (self._share(pulled) < 1)
        yield self._step("pQc", punching, "kN", formula, "punching_factor")
        Q_su, Q_mu = map(float, self._column_shears(pushed, stress, basis))
        yield Step("cQsu", Q_su, "kN", note=Text("Eq. 5.4.5 at σ0 Ag", "식 (5.4.5), 축력 σ0 Ag"))
        yield Step("h0", self.anchorage.clear_height, "mm")
        yield Step("cQmu", Q_mu, "kN", "2 Mc / h0")
        key, term = ("column_shear_factor", "cQsu")
        if Q_su >= Q_mu:
            key, term = ("column_flexure_factor", "cQmu")
        formula = f"{getattr(k, key):g} {term}" + " / 2" * (self._share(pushed) < 1)
        yield self._step("α Qcu", float(self._column(pushed, stress, basis)), "kN", formula, key)

    def _step(self, symbol: str, value: float, unit: str, formula: str, *keys: str) -> Step:
        """A line is unconfirmed until the engineer has given each of its coefficients."""
        given = self.k.model_fields_set.issuperset(keys)
        return Step(symbol, value, unit, formula, note=", ".join(keys), unconfirmed=not given)

    def _share(self, column: Boundary) -> float:
        return self.shares[column.at > 0]

    @property
    def _shear_area(self) -> float:
        return self.area - sum((1 - self._share(c)) * c.section.area for c in self.columns)

    @property
    def _p_te(self) -> float:
        steel = min(self._share(column) * column.section.steel_area for column in self.columns)
        return 100 * steel / self._shear_area

    def _concrete(self, expected: bool) -> float:
        return min(_value(self.anchorage.concrete, expected), _value(self.concrete, expected))

    def _bar_forces(self, tension: Boundary, basis: Basis) -> tuple[float, float]:
        expected, column = basis != "nominal", tension.section
        web = self.rho_v * self.thickness * self.clear_length
        return (
            column.steel_area * min(_value(column.steel, expected), column.developed),
            web * min(_value(self.steel, expected), self.developed),
        )

    @staticmethod
    def _clamping(column: Boundary, expected: bool) -> float:
        """pg σy"""
        own = column.section
        return own.steel_area / own.area * min(_value(own.steel, expected), own.developed)

    def _punching(self, column: Boundary, sigma_0: Array, expected: bool) -> Array:
        F_c, sigma = _value(column.section.concrete, expected), self._clamping(column, expected)
        tau_0 = formulas.punching_stress(F_c, sigma + sigma_0, self.k)
        return self._share(column) * self.k.punching_factor * tau_0 * column.section.area

    def _column_shears(self, column: Boundary, sigma_0: Array, basis: Basis) -> tuple[Array, Array]:
        own, N = column.section, sigma_0 * column.section.area
        Q_mu = 2 * own.moment_strength(column.along, N, basis) / self.anchorage.clear_height
        return own.shear_strength(column.along, N), Q_mu

    def _column(self, column: Boundary, sigma_0: Array, basis: Basis) -> Array:
        whole = formulas.column_share(*self._column_shears(column, sigma_0, basis), self.k)
        return self._share(column) * whole

    @cached_property
    def _limited(self) -> dict[Basis, tuple[Interaction, Interaction]]:
        return {}


def added_section(
    cast: WallSection,
    anchorage: Anchorage,
    k: Coefficients,
    inflection: float,
    shares: tuple[float, float] = (1.0, 1.0),
) -> AddedSection:
    """`cast` has a column at each end. End bars are not anchored, so they count only in `upper`."""
    per_length = anchorage.rows * anchorage.tension(k) / anchorage.anchors.spacing
    rho_v = min(cast.rho_v, per_length / (cast.thickness * cast.steel.expected))
    own = {entry.name: getattr(cast, entry.name) for entry in fields(cast)}
    # fmt: off
    steps = (
        *cast.steps,
        Step("Fc1", anchorage.concrete.nominal, "MPa", origin=anchorage.concrete.origin,
             note=Text("The existing frame's concrete", "기존 골조의 콘크리트")),
        Step("Ec", concrete_modulus(anchorage.concrete), "MPa", note="5.3.1"),
        Step("aa", anchorage.anchors.bar.area, "mm²", note=anchorage.anchors.bar.name),
        Step("σy", anchorage.f_y, "MPa", note=Text("Of the anchors", "앵커 항복강도")),
        Step("le", anchorage.embedment, "mm"),
        Step("da", anchorage.anchors.bar.diameter, "mm"),
        Step("s", anchorage.anchors.spacing, "mm"),
        Step("nr", anchorage.rows, note=Text("Rows of anchors", "앵커 열 수")),
        Step("b", anchorage.beam_width, "mm", note=Text("The beam's width", "보 폭")),
    )
    # fmt: on
    own |= {"rho_v": rho_v, "end_steel": 0.0, "special_boundary": False, "steps": steps}
    own |= {"inflection": inflection, "shares": shares}
    return AddedSection(**own, cast=cast, anchorage=anchorage, k=k)


def _value(strength: Strength, expected: bool) -> float:
    return strength.expected if expected else strength.nominal


def _basis(expected: bool) -> Basis:
    return "expected" if expected else "nominal"
