"""Whether a component and its supports take the force of 9.4.2, and go on working (9.5, 9.6)."""

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.nonstructural.case import Case, Criterion
from naejin.plugins.systems.nonstructural.tables import MOST_ANCHOR_RP

FORCE = Criterion("force", Text("seismic force", "지진하중 저항"))
WIND = Criterion("wind", Text("wind", "풍하중 저항"), "9.4.2")
ANCHORS = Criterion("anchors", Text("anchors", "앵커"))
TESTED = Criterion("test", Text("shake-table test", "진동대 실험"), "9.5")
FUNCTION = Criterion("function", Text("proof of function", "기능수행의 확인"), "9.6")
INTERACTION = 1.2  # of tension and shear in an anchor, KDS 14 20 54

_MIDWAY = Text(
    "Anchored equipment has its centre of mass midway between two equal rows of anchors, which "
    "take Ω0 Fp unless `ductile_anchors` is set. For any other layout give `capacity_kn`.",
    "앵커로 고정된 설비의 질량중심은 같은 개수의 두 앵커 열 가운데에 있다고 보았고 "
    "`ductile_anchors`를 지정하지 않으면 Ω0 Fp를 적용했습니다. 그 밖의 배치는 `capacity_kn`을 "
    "입력하십시오.",
)
_UNANCHORED = Text("It is not anchored", "앵커로 고정되지 않음")
_HUNG = Text(
    "`anchors` are worked out for what stands on a floor. What is `hung` is checked by "
    "`capacity_kn`, the strength of its supports while they carry its weight.",
    "`anchors`는 바닥에 놓인 설비에만 적용합니다. `hung` 설비는 중량을 지지한 상태의 지지부 "
    "저항력인 `capacity_kn`으로 검토합니다.",
)


def force(case: Case, least: tuple[float, str] = (0.0, "")) -> Check:
    """`least` is another clause's Fp / Wp, with its formula, which holds where it is greater."""
    if case.given.certificate and not case.given.has_capacity:
        return _tested(case, TESTED, case.shaking.Ip)
    capacity = _capacity(case)
    if lacking := [*case.lacking("weight_kn"), *(capacity if isinstance(capacity, list) else ())]:
        return FORCE.missing(case, lacking)
    assert not isinstance(capacity, list)
    Fp, steps = case.force()
    if (other := least[0] * case.value("weight_kn")) > Fp:
        Fp, steps = other, [*steps, Step("Fp'", other, "kN", least[1])]
    return FORCE.compare(case, Fp, capacity[0], "kN", [*steps, *capacity[1]])


def wind(case: Case) -> Check:
    """An outer wall must resist the wind where that exceeds Fp."""
    if case.given.wind_kn_m2 == 0:
        return WIND.waived(case, Text("No wind acts on it.", "풍하중을 받지 않습니다."))
    capacity, lacking = _capacity(case), case.lacking("wind_kn_m2", "area_m2")
    if isinstance(capacity, list) or lacking:
        keys = [*lacking, *(capacity if isinstance(capacity, list) else ())]
        return WIND.missing(case, list(dict.fromkeys(keys)))
    W = case.value("wind_kn_m2") * case.value("area_m2")
    steps = [case.step("p", "wind_kn_m2"), case.step("A", "area_m2"), Step("W", W, "kN", "p A")]
    return WIND.compare(case, W, capacity[0], "kN", [*steps, *capacity[1]])


def _capacity(case: Case) -> tuple[float, tuple[Step, ...]] | list[str]:
    """The lesser of the strengths given, or the keys that are lacking."""
    found: list[tuple[float, tuple[Step, ...]]] = []
    if case.given.capacity_kn is not None:
        found.append((case.value("capacity_kn"), (case.step("R", "capacity_kn"),)))
    if case.given.capacity_kn_m2 is not None:
        if case.given.area_m2 is None:
            return ["area_m2"]
        R = case.value("capacity_kn_m2") * case.value("area_m2")
        steps = case.step("r", "capacity_kn_m2"), case.step("A", "area_m2")
        found.append((R, (*steps, Step("R", R, "kN", "r A"))))
    return min(found, key=lambda pair: pair[0]) if found else ["capacity_kn"]


def masonry_parapet(case: Case) -> Check:
    """A cantilever that stands by its own weight once cracked, or by its bond until then."""
    bond = case.given.bond_mpa
    if lacking := case.lacking("weight_kn", "height_mm", *(["area_m2"] if bond else [])):
        return FORCE.missing(case, lacking)
    (Fp, steps), N = case.force(), max(case.vertical_loads()[1], 0.0)
    t, h = case.value("masonry_mm"), case.value("height_mm")
    steps += [case.step("t", "masonry_mm"), case.step("hp", "height_mm")]
    resisting, formula = N * t / 2, "Vb t / 2"
    if bond:
        cracking = bond * case.value("area_m2") / h * t**2 / 6 + N * t / 6
        resisting = max(resisting, cracking)
        formula = "max(Vb t / 2, ft (A / hp) t² / 6 + Vb t / 6)"
        steps += [case.step("ft", "bond_mpa"), case.step("A", "area_m2")]
    steps += [Step("Mu", Fp * h / 2, "kN·m", "Fp hp / 2"), Step("Mr", resisting, "kN·m", formula)]
    return FORCE.compare(case, Fp * h / 2, resisting, "kN·m", steps)


def anchors(case: Case) -> Check:
    """Weight holds down what stands, but pulls on what hangs: for that only a failure holds."""
    check = _floor_anchors(case)
    if not case.given.hung or check.status is Status.FAIL:
        return check
    return (ANCHORS.waived if case.given.has_capacity else ANCHORS.missing)(case, _HUNG)


def _floor_anchors(case: Case) -> Check:
    """Equipment on a floor, tipping about one of two rows of anchors under eq. 9.4.7b."""
    given = case.given
    if given.anchors == 0 and given.weight_kn:
        Fp, steps = case.force()
        return ANCHORS.compare(case, Fp, 0.0, "kN", [*steps, Step("R", 0, "kN", note=_UNANCHORED)])
    keys = {
        "n": "anchors", "b": "anchor_rows_mm", "hc": "mass_height_mm",
        "φNn": "anchor_tension_kn", "φVn": "anchor_shear_kn",
    }  # fmt: skip
    if lacking := case.lacking("weight_kn", *keys.values()):
        return ANCHORS.missing(case, lacking)
    case.assume(_MIDWAY)
    n, b, hc, Nn, Vn = map(case.value, keys.values())
    Fp, steps = case.force(min(case.factors.Rp, MOST_ANCHOR_RP))
    omega = 1.0 if given.ductile_anchors else case.factors.omega
    Nu = max(omega * Fp * hc - case.vertical_loads()[1] * b / 2, 0.0) / (b * (n // 2))
    Vu = omega * Fp / n
    ratio = max(Nu / Nn, Vu / Vn, (Nu / Nn + Vu / Vn) / INTERACTION)
    steps += [
        *(case.step(symbol, key) for symbol, key in keys.items()),
        Step("Ω0", omega, origin=Origin.DEFAULT, note="KDS 41 17 00, 18.5"),
        Step("Nu", Nu, "kN", f"max(Ω0 Fp hc − Vb b / 2, 0) / ({n // 2:g} b)"),
        Step("Vu", Vu, "kN", "Ω0 Fp / n"),
        Step("u", ratio, "", "max(Nu / φNn, Vu / φVn, (Nu / φNn + Vu / φVn) / 1.2)"),
    ]
    return ANCHORS.compare(case, ratio, 1.0, "", steps)


def function(case: Case, active: bool) -> Check:
    """Only a test proves active parts. Others may be analysed, with Rp / Ip = 1."""
    if active or case.given.certificate:
        return _tested(case, FUNCTION, 1.0)
    if lacking := case.lacking("weight_kn", "elastic_capacity_kn"):
        return FUNCTION.missing(case, lacking)
    Fp, steps = case.force(case.shaking.Ip)
    steps.append(case.step("R", "elastic_capacity_kn"))
    return FUNCTION.compare(case, Fp, case.value("elastic_capacity_kn"), "kN", steps)


def _tested(case: Case, criterion: Criterion, Ip: float) -> Check:
    """A certificate counts only up to the shaking that its test reached."""
    certificate = case.given.certificate
    lacking = [*([] if certificate else ["certificate"]), *case.lacking("certified_g")]
    if lacking or certificate is None:
        return criterion.missing(case, lacking)
    demand = Ip * case.shaking.acceleration
    steps = [
        *case.shaking.acceleration_steps(),
        Step("au", demand, "g", f"{Ip:g} a"),
        case.step("at", "certified_g"),
        Step("", certificate, origin=Origin.PROJECT, note=Text("Certificate", "시험성적서")),
    ]
    return criterion.compare(case, demand, case.value("certified_g"), "g", steps)
