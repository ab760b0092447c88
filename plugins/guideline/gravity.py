"""Gravity loads (4.1.1.1) and the effective seismic weight (4.1.1.2) of a model."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace

from pydantic import Field

from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import ZERO3, ZERO6, Slab, Wall
from naejin.kernel.geometry import floor_outline
from naejin.kernel.loads import AreaLoad, CaseKind, JointLoad, Load, LoadCase, MassSource
from naejin.kernel.project import Project, Settings, suggestion
from naejin.kernel.text import Text
from naejin.kernel.weights import face_area, floor_weights

LIVE_SHARE, SNOW_SHARE = 0.25, 0.2
HEAVY_SNOW = 1.5e-3  # N/mm²
NEGLIGIBLE = 0.01  # of the dead load
_LIGHTEST_FLOOR = 0.1e-3  # N/mm²: less than any roof sheeting
_STORE = 6e-3  # N/mm²: a live load this heavy is for goods or plant, not for people
_PLASTERED = 1.5  # the most that finishes add to a masonry wall's weight


class LoadSettings(Settings):
    table = "loads"
    kinds: dict[str, CaseKind] = Field(
        {}, title="하중조건의 종류", description="What a load case is, where the model errs"
    )
    ignore: list[str] = Field(
        [],
        title="제외할 하중조건",
        description="Cases of kind `other`, wind or seismic that are no weight on the building",
    )
    storage: list[str] = Field(
        [], title="창고 활하중", description="Live cases of which 25 % is seismic weight"
    )
    heavy_snow: bool | None = Field(
        None,
        title="적설하중의 중량 산입",
        description="Snow exceeds 1.5 kN/m², so 20 % counts; found from area loads by default",
    )
    add_self_weight: bool = Field(
        True, title="자중 추가", description="Add it where no dead load case has it"
    )


def gravity_factors(
    building: Building, project: Project, live: float = LIVE_SHARE
) -> dict[str, float]:
    """Eq. 4.3.1, by load case."""
    snow = SNOW_SHARE if _heavy_snow(building, project) else 0.0
    shares = {"dead": 1.0, "live": live, "roof_live": live, "snow": snow}
    return {case.name: shares[case.kind] for case in building.cases if shares.get(case.kind)}


def dead_factors(building: Building) -> dict[str, float]:
    return {case.name: 1.0 for case in building.cases if case.kind == "dead"}


def has_floor_loads(building: Building) -> bool:
    """Whether the seismic weight holds more than the members and the masonry between them."""
    counted = building.mass_source.cases
    loads = [load for load in building.loads if counted.get(load.case)]
    if building.masses or any(isinstance(load, AreaLoad) for load in loads):
        return True
    if not loads:
        return False
    masonry = sum(
        wall.material.unit_weight * wall.thickness * face_area(building, wall)
        for wall in building.all(Wall)
        if wall.role != "structural" and wall.storey != building.storeys[0].name
    )
    return loads_weight(building, loads, counted) > _PLASTERED * masonry


def bare_floors(building: Building) -> list[str]:
    """The storeys above ground whose top has no slab, and next to no load or mass."""
    slabbed = {slab.storey for slab in building.all(Slab)}
    return unloaded_floors(building, {storey.name for storey in building.storeys} - slabbed)


def unloaded_floors(building: Building, among: Set[str]) -> list[str]:
    """Those above ground whose top weighs next to nothing beside its members and slabs."""
    storeys = [s for s in building.storeys if not s.below_ground and s.name in among]
    if not storeys:
        return []
    borne = floor_weights(_weightless(building), replace(building.mass_source, elements=False))
    return [
        storey.name
        for storey in storeys
        if borne[storey.name] < _LIGHTEST_FLOOR * floor_outline(building, storey).area
    ]


def with_gravity(building: Building, project: Project) -> Building:
    """The building with its cases sorted into kinds, and a mass no less than 4.1.1.2 asks."""
    settings = project.settings(LoadSettings)
    names = [case.name for case in building.cases]
    for key in ("kinds", "ignore", "storage"):
        for name in getattr(settings, key):
            if name not in names:
                cause = f"the model has no load case '{name}'"
                raise project.error(f"loads.{key}", cause, suggestion(name, names))
    cases = (
        replace(case, kind=settings.kinds.get(case.name, case.kind)) for case in building.cases
    )
    building = replace(building, cases=tuple(cases))
    if settings.add_self_weight:
        building = _with_self_weight(building, settings)
    building = _with_mass_both_ways(_sort_other_cases(building, settings))
    building = _with_seismic_weight(building, project)
    return building.noting(*_heavy_live_loads(building))


def _weight(building: Building, source: MassSource) -> float:
    return sum(floor_weights(building, source).values())


def case_weight(building: Building, factors: dict[str, float]) -> float:
    return _weight(replace(building, masses=()), MassSource(cases=factors))


def loads_weight(
    building: Building, loads: Sequence[Load], factors: Mapping[str, float] | None = None
) -> float:
    """Of these loads alone, with no self-weight."""
    shares = dict(factors or {load.case: 1.0 for load in loads})
    return case_weight(replace(_weightless(building), loads=tuple(loads)), shares)


def _weightless(building: Building) -> Building:
    return replace(building, cases=tuple(replace(c, self_weight=ZERO3) for c in building.cases))


def _heavy_live_loads(building: Building) -> Iterator[Text]:
    """Tanks and plant are often entered as live load, which has no mass."""
    live = {case.name for case in building.cases if case.kind in ("live", "roof_live")}
    live -= {name for name, factor in building.mass_source.cases.items() if factor}
    heavy = [
        load
        for load in building.loads
        if load.case in live
        and (
            -load.pressure[2] >= _STORE
            if isinstance(load, AreaLoad)
            else isinstance(load, JointLoad)
        )
    ]
    weight = loads_weight(building, heavy) if heavy else 0.0
    if weight and weight > NEGLIGIBLE * _weight(building, building.mass_source):
        amount, limit = f"{weight / 1e3:,.0f} kN", f"{_STORE * 1e3:g} kN/m²"
        names = ", ".join(dict.fromkeys(load.case for load in heavy))
        yield Text(
            f"{amount} of live load ({names}) stands on joints or on floors of {limit} or more, "
            "and is not seismic weight. Tanks and plant count in full, and stores by 25 % "
            "(4.1.1.2): move them to a dead load case, or set `storage` under [loads].",
            f"활하중({names}) 중 절점하중 또는 {limit} 이상의 바닥하중 {amount}은 "
            "유효건물중량에 넣지 않았습니다. 물탱크와 영구설비는 전부, 창고는 25%를 산입해야 "
            "하므로(4.1.1.2) 고정하중으로 옮기거나 [loads]의 `storage`에 지정하십시오.",
        )


def _heavy_snow(building: Building, project: Project) -> bool:
    given = project.settings(LoadSettings).heavy_snow
    if given is not None:
        return given
    snow = {case.name for case in building.cases if case.kind == "snow"}
    # Snow given as line or point loads has no pressure to test, so it counts.
    return any(
        not isinstance(load, AreaLoad) or -load.pressure[2] > HEAVY_SNOW
        for load in building.loads
        if load.case in snow
    )


def _with_self_weight(building: Building, settings: LoadSettings) -> Building:
    held = -sum(
        case.self_weight[2]
        for case in building.cases
        if case.kind == "dead"
        or (case.kind == "other" and case.name not in settings.ignore and case.self_weight[2] < 0)
    )
    if held >= 1 - NEGLIGIBLE:
        return building
    name = "Self-weight"
    while any(case.name == name for case in building.cases):
        name += "+"
    case = LoadCase(name, "dead", (0.0, 0.0, held - 1.0))
    en, ko = "No dead load case has the self-weight, so it", "고정하중에 자중이 없어"
    if held:
        en = f"The dead load holds {held:g} times the self-weight, so the rest"
        ko = f"고정하중에 자중의 {held:g}배만 있어 나머지를"
    return replace(building, cases=(*building.cases, case)).noting(
        Text(
            f"{en} was added. If the loads hold it "
            "already, set `add_self_weight = false` under [loads].",
            f"{ko} 추가했습니다. 하중에 이미 포함되어 있으면 [loads]에 "
            "`add_self_weight = false`를 지정하십시오.",
        )
    )


def _sort_other_cases(building: Building, settings: LoadSettings) -> Building:
    """A case of no known kind is told by its part in the mass. None with weight is dropped."""
    others = [c for c in building.cases if c.kind == "other" and c.name not in settings.ignore]
    if not others:
        return building
    least = NEGLIGIBLE * case_weight(building, dead_factors(building))
    kinds: dict[str, CaseKind] = {}
    for case in others:
        name, in_mass = case.name, building.mass_source.cases.get(case.name, 0.0)
        if in_mass > 0 or case.self_weight[2] < 0:
            kinds[name] = "live" if 0 < in_mass < 0.9 and not case.self_weight[2] else "dead"
            ko = "활하중" if kinds[name] == "live" else "고정하중"
            building = building.noting(
                Text(
                    f"Load case {name} is taken as {kinds[name]} load. Set `kinds` under [loads].",
                    f"하중조건 {name}: {ko}으로 보았습니다. [loads]의 `kinds`로 바꿀 수 있습니다.",
                )
            )
        elif case_weight(building, {name: 1.0}) > least:
            text = Text(
                f"Load case {name} has weight but is neither dead nor live, so it was not applied. "
                "Name it in `kinds` or `ignore` under [loads].",
                f"하중조건 {name}: 연직하중이 있으나 종류를 알 수 없어 적용하지 않았습니다. "
                "[loads]의 `kinds` 또는 `ignore`에 지정하십시오.",
            )
            building = building.noting(Problem(text))
    cases = (replace(case, kind=kinds.get(case.name, case.kind)) for case in building.cases)
    return replace(building, cases=tuple(cases))


def _with_mass_both_ways(building: Building) -> Building:
    """Weight has no direction, but the modes would see less of it along one axis."""

    def weights(axis: int) -> Iterable[float]:
        masses = tuple(replace(m, mass=(m.mass[axis], *ZERO6[1:])) for m in building.masses)
        return floor_weights(replace(building, masses=masses), MassSource()).values()

    if all(mass.mass[0] == mass.mass[1] for mass in building.masses) or all(
        math.isclose(x, y, rel_tol=NEGLIGIBLE) for x, y in zip(weights(0), weights(1), strict=True)
    ):
        return building
    masses = (
        replace(m, mass=(lateral := max(m.mass[:2]), lateral, *m.mass[2:])) for m in building.masses
    )
    return replace(building, masses=tuple(masses)).noting(
        Text(
            "The joint masses differ along x and y, so each takes its greater value both ways.",
            "절점질량이 x, y방향으로 서로 달라 큰 값을 양방향에 적용했습니다.",
        )
    )


def _all_in_joint_masses(building: Building, own: dict[str, float]) -> bool:
    """They are the only mass and outweigh the members, so they stand for the dead load too."""
    if building.mass_source.elements or any(building.mass_source.cases.values()):
        return False
    members = floor_weights(replace(building, masses=()), MassSource(elements=True))
    return all(own[storey] >= (1 - NEGLIGIBLE) * members[storey] for storey in own)


def _with_seismic_weight(building: Building, project: Project) -> Building:
    required = dead_factors(building)
    required |= dict.fromkeys(project.settings(LoadSettings).storage, LIVE_SHARE)
    if _heavy_snow(building, project):
        required |= {case.name: SNOW_SHARE for case in building.cases if case.kind == "snow"}
    source = building.mass_source
    own = floor_weights(building)
    least = floor_weights(replace(building, masses=()), MassSource(cases=required))
    if all(own[storey] >= (1 - NEGLIGIBLE) * least[storey] for storey in own):
        return building
    if _all_in_joint_masses(building, own):
        lacking = max(1 - own[storey] / least[storey] for storey in own if least[storey] > 0)
        required = {name: factor * lacking for name, factor in required.items()}
    names = dict.fromkeys((*source.cases, *required))
    cases = {name: max(source.cases.get(name, 0.0), required.get(name, 0.0)) for name in names}
    in_cases = any(case.self_weight[2] < 0 for case in building.cases if case.name in cases)
    raised = replace(source, cases=cases, elements=source.elements and not in_cases)
    before, after = sum(own.values()) / 1e3, _weight(building, raised) / 1e3
    return replace(building, mass_source=raised).noting(
        Text(
            f"The model's mass ({before:,.0f} kN) leaves out load that 4.1.1.2 counts, so the "
            f"seismic weight was raised to {after:,.0f} kN. Set `kinds` under [loads] to alter it.",
            f"모델의 질량({before:,.0f} kN)에 4.1.1.2의 하중 일부가 빠져 있어 유효건물중량을 "
            f"{after:,.0f} kN으로 높였습니다. [loads]의 `kinds`로 조정할 수 있습니다.",
        )
    )
