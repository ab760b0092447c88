"""What 9.7 asks of each kind of component at each level."""

from collections.abc import Callable, Iterator

from naejin.kernel.checks import Check, Status, Step
from naejin.kernel.facts import Origin
from naejin.kernel.text import Text
from naejin.plugins.systems.brickwork.inertia import inertia
from naejin.plugins.systems.nonstructural import strength, thresholds
from naejin.plugins.systems.nonstructural.case import Case, Criterion
from naejin.plugins.systems.nonstructural.inertia import equation

DRIFT_LIMITS = {"life_safety": 0.02, "position": 0.02, "operational": 0.01}
CLADDING_MOVEMENT = LEAST_FALLOUT = 13.0  # mm
GLASS_MARGIN = 1.25
DEEP_CEILING, SMALL_CEILING_M2 = 600.0, 13.0
HEAVY_PARTITION_KN_M2 = 1.0  # over any stud wall, and under half a brick

DRIFT = Criterion("drift", Text("drift", "변위각"))
MOVEMENT = Criterion("displacement", Text("relative displacement", "상대변위"))
FALLOUT = Criterion("fallout", Text("fallout", "탈락"))
SERVICES = Criterion("services", Text("harm to services", "소방설비 등의 기능손상"))

_NOT_AT_LIFE_SAFETY = Text(
    "It is not evaluated for life safety.", "인명안전 수준에 대해서는 평가하지 않습니다."
)
_LIGHT = Text(
    "A light partition, of 1 kN/m² or less, is not evaluated for life safety.",
    "1 kN/m² 이하의 경량 칸막이벽은 인명안전 수준에 대해 평가하지 않습니다.",
)
_LOW_GLASS = Text(
    "Well-made single glass within 3 m of the walkway is exempt.",
    "보도면으로부터 3 m 이하에 위치한 잘 제작된 통유리는 제외됩니다.",
)
_EXEMPT_CEILING = Text(
    "A ceiling between braced walls is exempt if of 13 m² or less, or of level screwed board.",
    "횡지지된 벽체로 둘러싸인 13 m² 이하의 천장과 나사로 고정한 석고보드 천장은 제외됩니다.",
)
_WHOLE_CEILING = Text(
    "Where an `enclosed` ceiling is exempt for its size, `area_m2` is taken as all of the ceiling "
    "between its walls, and not one panel.",
    "`enclosed` 천장을 면적 조건으로 제외할 때 `area_m2`는 패널 한 장이 아니라 벽체로 둘러싸인 "
    "천장 전체의 면적으로 보았습니다.",
)


def checks_of(case: Case) -> list[Check]:
    return list(_RULES[case.category](case))


def clear_movement(c1: float, c2: float, hp: float, bp: float) -> float:
    """Eq. 9.7.3, multiplied out so that c1 may be zero."""
    return 2 * c1 + 2 * c2 * hp / bp


def fastened_cladding(case: Case) -> Iterator[Check]:
    """A product's checks cover its fasteners. A strength that is given is the rest's."""
    if case.given.has_capacity:
        yield strength.force(case)
        yield strength.wind(case)
    yield from _cladding_movement(case)


def _cladding_movement(case: Case) -> Iterator[Check]:
    yield _drift(case)
    own = case.given.movement_mm
    if case.level != "operational" or (own is not None and own < CLADDING_MOVEMENT):
        yield from _stated_movement(case)
    else:
        limit = Step("Da", CLADDING_MOVEMENT, "mm", origin=Origin.DEFAULT)
        if isinstance(found := case.displacement(), Text):
            yield MOVEMENT.missing(case, found)
        else:
            yield MOVEMENT.compare(case, found[0], CLADDING_MOVEMENT, "mm", [*found[1], limit])


def _cladding(case: Case) -> Iterator[Check]:
    yield strength.force(case)
    yield strength.wind(case)
    yield from _cladding_movement(case)


def _partition(case: Case) -> Iterator[Check]:
    given = case.given
    pressure = given.weight_kn / given.area_m2 if given.weight_kn and given.area_m2 else 0.0
    masonry = given.type == "masonry-partition" or given.masonry_mm
    if masonry or case.heavy or pressure > HEAVY_PARTITION_KN_M2:
        safety = case.level == "life_safety"
        share = inertia(case.shaking.sxs, "LS" if safety else "IO", 1.0)
        yield strength.force(case, (share, "max(0.4 SXS, 0.1) χ Wp (6.1.18)"))
    elif case.level != "life_safety":
        yield strength.force(case)
    elif pressure or case.heavy is False:
        yield strength.FORCE.waived(case, _LIGHT)
    else:
        yield strength.FORCE.missing(case, case.lacking("weight_kn", "area_m2"))
    if case.level != "life_safety":
        yield _drift(case)
        yield from _stated_movement(case)


def _glazing(case: Case) -> Iterator[Check]:
    if case.given.low_glass:
        yield FALLOUT.waived(case, _LOW_GLASS)
    elif isinstance(found := case.displacement(), Text):
        yield FALLOUT.missing(case, found)
    elif (clear := _clearance(case, *found)) and clear.status is Status.PASS:
        yield clear
    elif case.given.fallout_mm is None:
        # Glass that touches its frame has not failed for that: its fallout drift decides.
        gaps = case.lacking("side_gap_mm", "top_gap_mm", "height_mm", "width_mm")
        yield FALLOUT.missing(case, ["fallout_mm", *(gaps if len(gaps) < 3 else ())])
    else:
        raised = case.level == "operational"
        needed = max((1.5 if raised else 1.0) * GLASS_MARGIN * found[0], LEAST_FALLOUT)
        formula, number = f"max({'1.5 × ' * raised}1.25 DpI, 13)", "9.7.4" if raised else "9.7.1"
        steps = [*found[1], Step("Du", needed, "mm", formula, note=equation(number))]
        steps.append(case.step("Δf", "fallout_mm"))
        yield FALLOUT.compare(case, needed, case.value("fallout_mm"), "mm", steps)


def _clearance(case: Case, DpI: float, before: list[Step]) -> Check | None:
    keys = {"c1": "side_gap_mm", "c2": "top_gap_mm", "hp": "height_mm", "bp": "width_mm"}
    if case.lacking(*keys.values()):
        return None
    clear = clear_movement(*map(case.value, keys.values()))
    steps = [
        *before,
        *(case.step(symbol, key) for symbol, key in keys.items() if symbol != "hp"),
        Step("Du", GLASS_MARGIN * DpI, "mm", "1.25 DpI", note=equation("9.7.2")),
        Step("Dc", clear, "mm", "2 c1 + 2 c2 hp / bp", note=equation("9.7.3")),
    ]
    return FALLOUT.compare(case, GLASS_MARGIN * DpI, clear, "mm", steps)


def _ceiling(case: Case) -> Iterator[Check]:
    given = case.given
    small = 0 < max(given.area_m2 or 0.0, case.extent_m2) <= SMALL_CEILING_M2
    if given.enclosed and (small or given.screwed_board):
        if not (given.screwed_board or case.extent_m2):
            case.assume(_WHOLE_CEILING)
        yield strength.FORCE.waived(case, _EXEMPT_CEILING)
        return
    if given.drop_mm is None:
        yield MOVEMENT.missing(case, ["drop_mm"])
        return
    if given.drop_mm >= DEEP_CEILING:
        yield _movement(case, "drop_mm")
    if case.level != "life_safety":
        # 9.7.1.4 (3) asks only movement of a deep ceiling, but a known weakness still counts.
        if given.drop_mm <= DEEP_CEILING or given.has_capacity:
            yield strength.force(case)
    elif given.drop_mm < DEEP_CEILING:
        yield strength.FORCE.waived(case, _NOT_AT_LIFE_SAFETY)
    if case.level == "operational":
        if given.services_clear is None:
            yield SERVICES.missing(case, ["services_clear"])
        else:
            yield SERVICES.observed(case, given.services_clear)


def _access_floor(case: Case) -> Iterator[Check]:
    if case.level == "life_safety":
        yield strength.FORCE.waived(case, _NOT_AT_LIFE_SAFETY)
    else:
        yield strength.force(case)


def _parapet(case: Case) -> Iterator[Check]:
    # A strength that is given allows for whatever braces the masonry.
    plain = case.given.masonry_mm and not case.given.has_capacity
    yield strength.masonry_parapet(case) if plain else strength.force(case)


def _equipment(case: Case) -> Iterator[Check]:
    if exempt := thresholds.exemption(case):
        yield exempt
        return
    yield from _fixings(case)
    if case.level == "operational":
        yield strength.function(case, active=case.given.active is not False)


def _fixings(case: Case) -> Iterator[Check]:
    """The equipment's certificate says nothing of how it is fixed in this building."""
    given = case.given
    if given.anchors is not None:
        yield strength.anchors(case)
    if given.has_capacity:
        yield strength.force(case)
    elif given.anchors is None:
        yield strength.FORCE.missing(case, [*case.lacking("weight_kn"), "capacity_kn"])
    yield from _stated_movement(case)


def _piping(case: Case) -> Iterator[Check]:
    yield strength.force(case)
    if case.given.crosses_floors is False:
        yield from _stated_movement(case)
    else:
        yield _movement(case)
    yield from _stated_function(case)


def _other(case: Case) -> Iterator[Check]:
    if case.given.anchors is not None:
        yield strength.anchors(case)
    if case.given.anchors is None or case.given.has_capacity:
        yield strength.force(case)
    yield from _stated_movement(case)
    yield from _stated_function(case)


def _stated_movement(case: Case) -> Iterator[Check]:
    if len(case.lacking("movement_mm", "other_side_mm")) < 2:
        yield _movement(case)


def _stated_function(case: Case) -> Iterator[Check]:
    if case.level == "operational" and (case.given.hazardous or case.given.active):
        yield strength.function(case, active=bool(case.given.active))


def _drift(case: Case) -> Check:
    if isinstance(found := case.drift(), Text):
        return DRIFT.missing(case, found)
    limit = DRIFT_LIMITS[case.level]
    steps = [*found[1], Step("θa", limit, "%", origin=Origin.DEFAULT)]
    return DRIFT.compare(case, found[0], limit, "%", steps)


def _movement(case: Case, span: str = "height_mm") -> Check:
    if lacking := case.lacking("movement_mm"):
        return MOVEMENT.missing(case, lacking)
    if isinstance(found := case.displacement(span), Text):
        return MOVEMENT.missing(case, found)
    steps = [*found[1], case.step("Da", "movement_mm")]
    return MOVEMENT.compare(case, found[0], case.value("movement_mm"), "mm", steps)


_RULES: dict[str, Callable[[Case], Iterator[Check]]] = {
    "cladding": _cladding,
    "partition": _partition,
    "glazing": _glazing,
    "ceiling": _ceiling,
    "access-floor": _access_floor,
    "parapet": _parapet,
    "mechanical": _equipment,
    "electrical": _equipment,
    "pressure-piping": _piping,
    "fire-piping": _piping,
    "other": _other,
}
