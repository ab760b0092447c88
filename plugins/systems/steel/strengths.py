"""Member strengths of KDS 14 31 10, with no resistance factor.

Each takes Fy for a nominal strength, or Fye for an expected one. Steps marked unconfirmed follow
the usual LRFD forms, and were not read in that standard.
"""

import math
from typing import NamedTuple

from naejin.kernel.checks import Step
from naejin.kernel.text import Text
from naejin.plugins.systems.steel.profiles import Profile

E_OVER_G = 2.6
_ROLLED_KC = 0.76
YIELDING = Text("Yielding", "항복")
LATERAL = Text("Lateral-torsional buckling", "횡비틀림좌굴")
LOCAL = Text("Local buckling", "국부좌굴")


class Axial(NamedTuple):
    P: float
    slenderness: float  # KL/r
    about_x: bool
    steps: list[Step]


class Flexure(NamedTuple):
    M: float
    Mp: float
    local: float  # as limited by local buckling alone
    lateral: float  # by lateral-torsional buckling alone
    Mr: float
    steps: list[Step]

    @property
    def mode(self) -> Text:
        return YIELDING if self.Mp <= self.M else LATERAL if self.lateral < self.local else LOCAL


def critical_stress(Fy: float, Fe: float, Q: float = 1.0) -> float:
    return float(Q * 0.658 ** (Q * Fy / Fe) * Fy) if Q * Fy / Fe <= 2.25 else 0.877 * Fe


def _outstand(x: float, low: float, high: float, a: float, b: float, c: float) -> float:
    """Qs of a plate with a free edge, where x is its b/t over √(E/Fy)."""
    return 1.0 if x <= low else min(a - b * x, 1.0) if x <= high else c / x**2


def _effective(x: float, limit: float, c: float) -> float:
    """The effective share of a plate held at both edges, at the yield stress."""
    return 1.0 if x <= limit else min(1.92 / x * (1 - c / x), 1.0)


def _kc(p: Profile) -> float:
    return min(max(4 / math.sqrt(p.web), 0.35), _ROLLED_KC)


def _flange_limit(p: Profile) -> float:
    """On a rolled flange's limits. An H with no fillets may be welded, and its thin web then
    holds the flange less: the elastic buckling stress goes as kc."""
    return math.sqrt(_kc(p) / _ROLLED_KC) if p.shape == "I" and not p.fillet else 1.0


def slender_factor(p: Profile, Fy: float, E: float) -> float:
    """Q, for local buckling in compression."""
    eps = math.sqrt(E / Fy)
    flange, web = p.flange / eps, p.web / eps
    rolled = _outstand(flange / _flange_limit(p), 0.56, 1.03, 1.415, 0.74, 0.69)
    match p.shape:
        case "I" | "channel":
            return rolled * (1 - p.pieces * p.h * p.tw * (1 - _effective(web, 1.49, 0.34)) / p.A)
        case "T":
            return min(rolled, _outstand(web, 0.75, 1.03, 1.908, 1.22, 0.69))
        case "angle":
            return _outstand(max(flange, web), 0.45, 0.91, 1.34, 0.76, 0.53)
        case "box":
            walls = zip(p.shear_areas, (web, flange), strict=True)
            return 1 - sum(area * (1 - _effective(x, 1.40, 0.38)) for area, x in walls) / p.A
        case "pipe" if p.flange > 0.11 * E / Fy:
            return min(0.038 * E / (Fy * p.flange) + 2 / 3, 0.33 * E / (Fy * p.flange), 1.0)
    return 1.0


def compression(p: Profile, Fy: float, E: float, KLx: float, KLy: float) -> Axial:
    about_x = KLx / p.rx > KLy / p.ry
    slenderness, single = max(KLx / p.rx, KLy / p.ry), p.shape == "angle" and not p.paired
    if single:  # it is loaded through one leg
        eccentric = max(72 + 0.75 * slenderness, 32 + 1.25 * slenderness)
        slenderness = max(max(KLx, KLy) / p.r_min, eccentric)
    Fe = math.pi**2 * E / slenderness**2
    steps = [
        Step("KLx", KLx, "mm"),
        Step("KLy", KLy, "mm"),
        Step("KL/r", slenderness, unconfirmed=single),
        Step("Fe", Fe, "MPa", "π² E / (KL/r)²"),
    ]
    if p.shear_centre:
        KL, r = (KLx, p.rx) if p.shape == "channel" else (KLy, p.ry)
        r0_2 = p.shear_centre**2 + (p.Ix + p.Iy) / p.A
        bent, H = math.pi**2 * E * (r / KL) ** 2, 1 - p.shear_centre**2 / r0_2
        twisted = (math.pi**2 * E * p.Cw / max(KLx, KLy) ** 2 + E / E_OVER_G * p.J) / (p.A * r0_2)
        both = bent + twisted
        coupled = both / (2 * H) * (1 - math.sqrt(1 - 4 * bent * twisted * H / both**2))
        if coupled < Fe:
            Fe, about_x = coupled, p.shape == "channel"
            note = Text("Flexural-torsional buckling", "휨비틀림좌굴")
            steps.append(Step("Fe", Fe, "MPa", note=note, unconfirmed=True))
    Q = slender_factor(p, Fy, E)
    steps.append(Step("Q", Q, note=LOCAL, unconfirmed=Q < 1))
    Fcr = critical_stress(Fy, Fe, Q)
    formula = "Q 0.658^(Q F / Fe) F" if Q * Fy / Fe <= 2.25 else "0.877 Fe"
    steps += [Step("F", Fy, "MPa"), Step("Fcr", Fcr, "MPa", formula)]
    return Axial(Fcr * p.A, slenderness, about_x, steps)


def _between(x: float, low: float, high: float, first: float, last: float) -> float:
    return first - (first - last) * max(x - low, 0.0) / (high - low)


def strong_flexure(p: Profile, Fy: float, E: float, Lb: float, Cb: float = 1.0) -> Flexure:
    Mp, Mr, steps = Fy * p.Zx, 0.7 * Fy * p.Sx, list[Step]()
    if p.shape in ("I", "channel"):
        local, lateral, steps = _flanged(p, Fy, E, Lb, Cb)
    else:
        local, lateral = _other(p, Fy, E, max(Lb, 1e-3), Cb, strong=True)
    M = min(Mp, local, lateral)
    sure = p.shape == "I" and p.web <= 3.76 * math.sqrt(E / Fy)
    steps = [Step("Mp", Mp, "kN·m", "F Zx"), Step("Lb", Lb, "mm"), Step("Cb", Cb), *steps]
    steps += [
        Step("Mn", value, "kN·m", note=mode, unconfirmed=welded or not sure)
        for value, mode, welded in ((lateral, LATERAL, False), (local, LOCAL, _flange_limit(p) < 1))
        if value < Mp
    ]
    return Flexure(M, Mp, min(local, Mp), min(lateral, Mp), Mr, steps)


def _flanged(
    p: Profile, Fy: float, E: float, Lb: float, Cb: float
) -> tuple[float, float, list[Step]]:
    eps, ho = math.sqrt(E / Fy), p.d - p.tf
    top, Mr, Rpg = Fy * p.Zx, 0.7 * Fy * p.Sx, 1.0
    # The two channels of a pair are not relied on to twist as one.
    Iy = p.Iy if not p.paired else 2 * _own_inertia(p)
    if p.web <= 3.76 * eps:
        rts = math.sqrt(math.sqrt(Iy * p.Cw) / p.Sx)
        j = p.J * (1.0 if p.shape == "I" else ho / 2 * math.sqrt(Iy / p.Cw)) / (p.Sx * ho)
        Lp = 1.76 * math.sqrt(Iy / p.A) * eps
        root = math.sqrt(j + math.sqrt(j**2 + 6.76 * (0.7 * Fy / E) ** 2))
        Lr = 1.95 * rts * E / (0.7 * Fy) * root
    else:  # the rules for a slender web, which are safe for a noncompact one
        aw = p.h * p.tw / (p.b * p.tf)
        Rpg = min(max(1 - aw / (1200 + 300 * aw) * (p.web - 5.7 * eps), 0.0), 1.0)
        top, j, rts = Fy * p.Sx, 0.0, p.b / math.sqrt(12 * (1 + aw / 6))
        Lp, Lr = 1.1 * rts * eps, math.pi * rts * eps / math.sqrt(0.7)
    if Lb <= Lr:
        lateral = Cb * _between(Lb, Lp, Lr, top, Mr)
    else:
        x = (Lb / rts) ** 2
        lateral = p.Sx * Cb * math.pi**2 * E / x * math.sqrt(1 + 0.078 * j * x)
    if p.flange <= (slender := eps * _flange_limit(p)):
        local = _between(p.flange, 0.38 * eps, slender, top, Mr)
    else:
        local = 0.9 * E * _kc(p) * p.Sx / p.flange**2
    lateral = Rpg * lateral if Lb > Lp else math.inf
    return Rpg * local, lateral, [Step("Lp", Lp, "mm"), Step("Lr", Lr, "mm")]


def _own_inertia(p: Profile) -> float:
    """Iy of one channel."""
    web, flanges = p.h * p.tw, 2 * p.b * p.tf
    y0 = (web * p.tw + flanges * p.b) / (2 * (web + flanges))
    return (web * p.tw**2 + flanges * p.b**2) / 3 - (web + flanges) * y0**2


def _other(
    p: Profile, Fy: float, E: float, Lb: float, Cb: float, strong: bool
) -> tuple[float, float]:
    """The local and lateral limits of what is neither an H nor a channel."""
    S, Z, own, other = (p.Sx, p.Zx, p.Ix, p.Iy) if strong else (p.Sy, p.Zy, p.Iy, p.Ix)
    eps, My, Mp = math.sqrt(E / Fy), Fy * S, Fy * Z
    elastic = Cb * math.pi * E * math.sqrt(other * p.J / E_OVER_G) / Lb
    match p.shape:
        case "pipe":
            if p.flange <= 0.07 * E / Fy:
                return Mp, math.inf
            stocky = p.flange <= 0.31 * E / Fy
            return S * (0.021 * E / p.flange + Fy if stocky else 0.33 * E / p.flange), math.inf
        case "box":
            flange, web = (x / eps for x in (p.flange, p.web)[:: 1 if strong else -1])
            depth, area = (p.d, p.shear_areas[1]) if strong else (p.b, p.shear_areas[0])
            lost = area * (1 - _effective(flange, 1.40, 0.38)) * depth / 2
            by_flange = _between(flange, 1.12, 1.40, Mp, My) if flange <= 1.40 else Fy * (S - lost)
            by_web = _between(web, 2.42, 5.70, Mp, My) if web <= 5.7 else My * 5.7 / web
            local = max(min(by_flange, by_web), 0.0)
        case "rectangle" | "circle":
            local = min(Mp, 1.6 * My)
        case _:  # a T or an angle is held to first yield, with its toe in compression
            single = p.shape == "angle" and not p.paired
            local = slender_factor(p, Fy, E) * My * (0.8 if single else 1.0)
            B = 2.3 * p.d / Lb * math.sqrt(other / p.J)
            elastic /= B + math.hypot(1, B) if strong or single else 1.0
            return local, _inelastic(local, elastic) if single or own > other else math.inf
    return local, _inelastic(Mp, elastic) if own > other * 1.001 else math.inf


def _inelastic(M: float, Me: float) -> float:
    """Between a strength and the elastic buckling moment, by the curve for single angles."""
    return (0.92 - 0.17 * Me / M) * Me if Me <= M else (1.92 - 1.17 * math.sqrt(M / Me)) * M


def weak_flexure(p: Profile, Fy: float, E: float, Lb: float) -> float:
    Mp, eps = min(Fy * p.Zy, 1.6 * Fy * p.Sy), math.sqrt(E / Fy)
    if p.shape not in ("I", "channel"):
        return min(Mp, *_other(p, Fy, E, max(Lb, 1e-3), 1.0, strong=False))
    if p.flange <= eps:
        return _between(p.flange, 0.38 * eps, eps, Mp, 0.7 * Fy * p.Sy)
    return 0.69 * E * p.Sy / p.flange**2


def web_factor(slenderness: float, Fy: float, E: float) -> float:
    """Cv of an unstiffened web. It is 1 up to the limit of 7.4.3.1 (1) ⑤."""
    x = slenderness / math.sqrt(E / Fy)
    return 1.0 if x <= 2.46 else min(2.46 / x, 1.51 * 5 / x**2)


def shear(p: Profile, F: float, Fy: float, E: float) -> tuple[float, float]:
    """Eq. 7.4.7 at the stress F, along the depth and along the width."""
    plates = (p.web, p.flange if p.shape == "box" else 0.0)
    depth, width = (
        0.6 * F * area * web_factor(plate, Fy, E)
        for area, plate in zip(p.shear_areas, plates, strict=True)
    )
    return depth, width
