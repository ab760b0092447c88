"""The design strengths of KDS 14 20 54:2021, 4.3 and 4.4, with no supplementary bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from naejin.kernel.checks import Step
from naejin.kernel.text import Text
from naejin.plugins.fasteners.modes import Cause, OutOfRange, graded, stated

if TYPE_CHECKING:
    from naejin.plugins.fasteners.anchors import Anchor, Concrete

SEISMIC = 0.75  # on concrete in tension, 4.1 (3)
_PHI_TENSION = {1: 0.65, 2: 0.55, 3: 0.45}  # post-installed, by category
_PHI_CAST_IN = _PHI_SHEAR = 0.70
_BELOW, _ABOVE = 0, 1  # in Concrete.edges
_TITLES = {
    "anchor-steel-tension": Text("Anchor steel in tension", "앵커 강재의 인장파괴"),
    "concrete-breakout": Text("Concrete breakout", "콘크리트 파괴(인장)"),
    "pull-out": Text("Pull-out", "뽑힘"),
    "bond": Text("Bond", "부착파괴"),
    "side-face-blowout": Text("Side-face blowout", "측면파열"),
    "anchor-steel-shear": Text("Anchor steel in shear", "앵커 강재의 전단파괴"),
    "pryout": Text("Pryout", "프라이아웃"),
    "edge-breakout": Text("Concrete edge breakout in shear", "콘크리트 파괴(전단)"),
}
_FACTOR = Text("Strength reduction factor", "강도감소계수")


@dataclass(frozen=True, slots=True)
class Strength:
    key: str
    nominal: float
    phi: float  # with any further reduction
    clause: str
    steps: tuple[Step, ...]

    @property
    def value(self) -> float:
        return self.phi * self.nominal

    @property
    def title(self) -> Text:
        return _TITLES[self.key]


def basic_breakout(kc: float, lam: float, fck: float, hef: float) -> float:
    """Nb, eq. 4.3-5."""
    return float(kc * lam * math.sqrt(fck) * hef**1.5)


def basic_edge_breakout(da: float, le: float, lam: float, fck: float, ca1: float) -> float:
    """Vb, eqs. 4.4-6 and 4.4-7."""
    factor = min(0.6 * (min(le, 8 * da) / da) ** 0.2 * math.sqrt(da), 3.7)
    return float(factor * lam * math.sqrt(fck) * ca1**1.5)


@lru_cache(maxsize=512)
def tension_strengths(anchor: Anchor, concrete: Concrete, cause: Cause) -> tuple[Strength, ...]:
    phi = _PHI_CAST_IN if anchor.kind == "cast-in" else _PHI_TENSION[anchor.category]
    further = SEISMIC if cause == "earthquake" else 1.0
    cracked = concrete.cracked or cause == "earthquake"
    Nsa, steps = _steel(anchor, 1.0)
    found = [
        _strength("anchor-steel-tension", Nsa, 0.75 if anchor.ductile else 0.65, 1.0, "4.3", steps)
    ]
    modes = [("concrete-breakout", _breakout(anchor, concrete, cracked))]
    if anchor.kind == "bonded":
        modes.append(("bond", _bond(anchor, concrete, cracked, cause, cause == "gravity")))
    else:
        modes.append(("pull-out", _pullout(anchor, concrete)))
    if anchor.head_area_mm2 and anchor.embedment_mm > 2.5 * min(concrete.edges):
        modes.append(("side-face-blowout", _blowout(anchor, concrete)))
    return (*found, *(_strength(k, Nn, phi, further, "4.3", steps) for k, (Nn, steps) in modes))


@lru_cache(maxsize=512)
def shear_strengths(
    anchor: Anchor, concrete: Concrete, cause: Cause, lateral: bool
) -> tuple[Strength, ...]:
    """Against the resultant, which counts as acting straight at any edge that it leans toward."""
    further = 1.0 if cause == "wind" else anchor.shear_reduction
    cracked = concrete.cracked or cause == "earthquake"
    Vsa, steps = _steel(anchor, 0.6)
    found = [
        _strength("anchor-steel-shear", Vsa, 0.65 if anchor.ductile else 0.6, 1.0, "4.4", steps)
    ]
    cones = [_breakout(anchor, concrete, cracked)]
    if anchor.kind == "bonded":
        cones.append(_bond(anchor, concrete, cracked, cause, sustained=False))
    Ncp, steps = min(cones, key=lambda cone: cone[0])
    kcp = 1.0 if anchor.embedment_mm < 65 else 2.0
    steps = [*steps, Step("kcp", kcp), Step("Vcp", kcp * Ncp, "kN", f"kcp {steps[-1].symbol}")]
    found.append(_strength("pryout", kcp * Ncp, _PHI_SHEAR, further, "4.4", steps))
    if edges := list(_edge_breakouts(anchor, concrete, cracked, lateral)):
        Vcb, steps = min(edges, key=lambda edge: edge[0])
        found.append(_strength("edge-breakout", Vcb, _PHI_SHEAR, further, "4.4", steps))
    return tuple(found)


def _strength(
    key: str, nominal: float, phi: float, further: float, clause: str, steps: Sequence[Step]
) -> Strength:
    factor = Step("φ", phi * further, "", f"{further:g} × {phi:g}" * (further < 1), note=_FACTOR)
    symbol = steps[-1].symbol
    design = Step(f"φ{symbol}", phi * further * nominal, "kN", f"φ {symbol}")
    return Strength(key, nominal, phi * further, f"KDS 14 20 54 {clause}", (*steps, factor, design))


def _sharing(anchor: Anchor) -> Step:
    """How many anchors as loaded as the worst one the group is worth, with a rigid plate."""
    shares = [
        1 / anchor.count + 6 * anchor.eccentricity_mm / (anchor.count * (n + 1) * anchor.spacing_mm)
        for n in (anchor.columns, anchor.rows)
        if n > 1
    ]
    note = Text("Anchors that share the force", "하중을 분담하는 유효 앵커 수")
    return Step("n", 1 / max(shares, default=1.0), note=note)


def _number(step: Step) -> float:
    assert isinstance(step.value, int | float)
    return step.value


def _steel(anchor: Anchor, share: float) -> tuple[float, list[Step]]:
    Ase = anchor.stress_area_mm2 or 0.7 * math.pi * anchor.diameter_mm**2 / 4
    futa, n = min(anchor.fu_mpa, 1.9 * anchor.fy_mpa, 860.0), _sharing(anchor)
    strength = share * _number(n) * Ase * futa
    symbol, formula = ("Nsa", "n Ase fut") if share == 1 else ("Vsa", "0.6 n Ase fut")
    return strength, [
        n,
        stated("Ase", Ase, "mm²", "Effective area", "유효단면적"),
        Step("fut", futa, "MPa", "min(fu, 1.9 fy, 860)"),
        Step(symbol, strength, "kN", formula),
    ]


def _fck(anchor: Anchor, concrete: Concrete) -> Step:
    limit = 70.0 if anchor.kind == "cast-in" else 55.0
    if concrete.fck_mpa > limit:
        return graded("fck", limit, "MPa", Text("Its upper limit", "콘크리트 강도의 상한"), "U")
    return stated("fck", concrete.fck_mpa, "MPa", "Concrete strength", "콘크리트 압축강도")


def _extent(
    anchor: Anchor, concrete: Concrete, count: int, edges: Sequence[float], reach: float
) -> float:
    """One side of a projected area: it stops at edges, and halfway to the next fastener."""
    span = (count - 1) * anchor.spacing_mm
    halfway = max((concrete.pitch_mm or math.inf) - span, 1.0) / 2
    inside = (count - 1) * min(anchor.spacing_mm, 2 * reach)
    return inside + sum(min(edge, reach, halfway) for edge in edges)


def _cone(
    anchor: Anchor, concrete: Concrete, reach: float, cracked: bool, x: str
) -> tuple[float, list[Step]]:
    """The factors that breakout (reach 1.5 hef) and bond (reach cNa) have in common."""
    edges, nearest = concrete.edges, min(concrete.edges)
    area = _extent(anchor, concrete, anchor.rows, edges[:2], reach)
    area *= _extent(anchor, concrete, anchor.columns, edges[2:], reach)
    ec = 1 / (1 + anchor.eccentricity_mm / reach)
    ed = min(0.7 + 0.3 * nearest / reach, 1.0)
    splits = not cracked and anchor.kind != "cast-in"
    cp = min(max(nearest, reach) / anchor.critical_edge, 1.0) if splits else 1.0
    c = "1.5 hef" if x == "Nc" else "cNa"
    return area / (2 * reach) ** 2 * ec * ed * cp, [
        *([Step("ca,min", nearest, "mm")] if math.isfinite(nearest) else []),
        Step(f"A{x}", area, "mm²", note=Text("Projected area", "투영면적")),
        Step(f"A{x}o", (2 * reach) ** 2, "mm²", f"(2 × {c})²"),
        Step("ψec", ec, "", f"1 / (1 + e / ({c}))"),
        Step("ψed", ed, "", f"min(0.7 + 0.3 ca,min / ({c}), 1)"),
        Step("ψcp", cp, "", f"min(max(ca,min, {c}) / cac, 1)" * splits),
    ]


def _breakout(anchor: Anchor, concrete: Concrete, cracked: bool) -> tuple[float, list[Step]]:
    hef, cast_in = anchor.embedment_mm, anchor.kind == "cast-in"
    near = [edge for edge in concrete.edges if edge < 1.5 * hef]
    if len(near) >= 3:
        hef = min(max(max(near) / 1.5, anchor.spacing_mm / 3), hef)
    kc, fck = 10.0 if cast_in else 7.0, _fck(anchor, concrete)
    Nb = basic_breakout(kc, concrete.lightweight, _number(fck), hef)
    psi_c = 1.0 if cracked else 1.25 if cast_in else 1.4
    factor, steps = _cone(anchor, concrete, 1.5 * hef, cracked, "Nc")
    Ncb = factor * psi_c * Nb
    return Ncb, [
        fck,
        Step("λa", concrete.lightweight),
        Step("hef", hef, "mm", "max(ca,max / 1.5, s / 3)" * (hef < anchor.embedment_mm)),
        Step("Nb", Nb, "kN", f"{kc:g} λa √fck hef^1.5"),
        *steps,
        Step("ψc", psi_c),
        Step("Ncb", Ncb, "kN", "(ANc / ANco) ψec ψed ψc ψcp Nb"),
    ]


def _bond(
    anchor: Anchor, concrete: Concrete, cracked: bool, cause: Cause, sustained: bool
) -> tuple[float, list[Step]]:
    da, hef = anchor.diameter_mm, anchor.embedment_mm
    tested = anchor.bond_cracked_mpa is not None
    if not tested and concrete.fck_mpa < 17:
        raise OutOfRange(
            Text(
                "The default bond stress needs concrete of 17 MPa; give tested values",
                "기본 부착강도는 17 MPa 이상의 콘크리트에만 적용합니다. 시험값이 필요합니다",
            )
        )
    uncracked = anchor.bond_uncracked_mpa or 4.5
    tau = (anchor.bond_cracked_mpa or 1.4) if cracked else uncracked
    reduction = 0.4 if sustained else 0.8 if cause == "earthquake" and not tested else 1.0
    cNa = 10 * da * math.sqrt(uncracked / 7.6)
    Nba = concrete.lightweight * reduction * tau * math.pi * da * hef
    factor, steps = _cone(anchor, concrete, cNa, cracked, "Na")
    return factor * Nba, [
        Step("τ", reduction * tau, "MPa", f"{reduction:g} × {tau:g}"),
        Step("cNa", cNa, "mm", f"10 × {da:g} √({uncracked:g} / 7.6)"),
        Step("Nba", Nba, "kN", f"{concrete.lightweight:g} τ π × {da:g} × {hef:g}"),
        *steps,
        Step("Na", factor * Nba, "kN", "(ANa / ANao) ψec ψed ψcp Nba"),
    ]


def _pullout(anchor: Anchor, concrete: Concrete) -> tuple[float, list[Step]]:
    n, fck, title = _sharing(anchor), _fck(anchor, concrete), _TITLES["pull-out"]
    if anchor.pullout_kn:
        Np = stated("Np", anchor.pullout_kn * 1e3, "kN", "The maker's value", "제조사 제시값")
        if (weaker := concrete.fck_mpa / anchor.pullout_fck_mpa) < 1:
            formula = f"{anchor.pullout_kn:g} √(fck / {anchor.pullout_fck_mpa:g})"
            Np = graded("Np", _number(Np) * math.sqrt(weaker), "kN", title, "U", formula)
    else:
        Abrg = anchor.head_area_mm2 or 0.0
        Np = graded("Np", 8 * Abrg * _number(fck), "kN", title, "U", f"8 × {Abrg:g} fck")
    Npn = _number(n) * _number(Np)
    return Npn, [n, fck, Np, Step("Npn", Npn, "kN", "n Np")]


def _blowout(anchor: Anchor, concrete: Concrete) -> tuple[float, list[Step]]:
    """A whole group is given no more than one anchor's strength at the nearest edge."""
    edges, fck, Abrg = concrete.edges, _fck(anchor, concrete), anchor.head_area_mm2 or 0.0
    ca1, ca2 = sorted((min(edges[:2]), min(edges[2:])))
    corner = (1 + min(ca2 / ca1, 3.0)) / 4
    Nsb = 13 * ca1 * math.sqrt(Abrg) * concrete.lightweight * math.sqrt(_number(fck)) * corner
    formula = f"13 ca1 √{Abrg:g} λa √fck × {corner:.3g}"
    return Nsb, [
        fck,
        Step("ca1", ca1, "mm"),
        graded("Nsb", Nsb, "kN", _TITLES["side-face-blowout"], "U", formula),
    ]


def _edge_breakouts(
    anchor: Anchor, concrete: Concrete, cracked: bool, lateral: bool
) -> Iterator[tuple[float, list[Step]]]:
    """The row nearest each edge takes the whole shear."""
    edges, fck = concrete.edges, _fck(anchor, concrete)
    ha = concrete.thickness_mm or 1.5 * anchor.embedment_mm
    for side, ca1 in enumerate(edges):
        if math.isinf(ca1) or (side == _ABOVE and not lateral):
            continue
        level = side in (_BELOW, _ABOVE)
        toward = side == _BELOW or (lateral and not level)
        across, count = (edges[2:], anchor.columns) if level else (edges[:2], anchor.rows)
        reach = 1.5 * ca1
        area = _extent(anchor, concrete, count, across, reach) * min(ha, reach)
        ec = 1 / (1 + anchor.eccentricity_mm / reach)
        ed = min(0.7 + 0.3 * min(across) / reach, 1.0) if toward else 1.0
        psi_c, psi_h = 1.0 if cracked else 1.4, max(math.sqrt(reach / ha), 1.0)
        da, le = anchor.diameter_mm, anchor.embedment_mm
        Vb = basic_edge_breakout(da, le, concrete.lightweight, _number(fck), ca1)
        Vcb = (1 if toward else 2) * area / (4.5 * ca1**2) * ec * ed * psi_c * psi_h * Vb
        steps = [
            fck,
            Step("ca1", ca1, "mm"),
            Step("ha", ha, "mm", "" if concrete.thickness_mm else "1.5 hef"),
            Step("da", da, "mm"),
            Step("le", min(le, 8 * da), "mm", "min(hef, 8 da)"),
            Step("Vb", Vb, "kN", "min(0.6 (le / da)^0.2 √da, 3.7) λa √fck ca1^1.5"),
            Step("AVc", area, "mm²"),
            Step("AVco", 4.5 * ca1**2, "mm²", "4.5 ca1²"),
            Step("ψec", ec),
            Step("ψed", ed),
            Step("ψc", psi_c),
            Step("ψh", psi_h, "", "max(√(1.5 ca1 / ha), 1)"),
            Step("Vcb", Vcb, "kN", "2 " * (not toward) + "(AVc / AVco) ψec ψed ψc ψh Vb"),
        ]
        yield Vcb, steps
