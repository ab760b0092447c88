"""Slips in a model that make a building look better than it is. Each rules out a pass."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Literal

import shapely
from pydantic import Field

from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import Beam, Column, Frame, Point3, Slab, Storey, Wall
from naejin.kernel.geometry import SAME_FLOOR, floor_outline
from naejin.kernel.loads import AreaLoad, LineLoad, Load, MassSource
from naejin.kernel.project import Project, Settings
from naejin.kernel.restraints import Support
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights, self_weight
from naejin.plugins.guideline.blocks import are_tied, blocks_of
from naejin.plugins.guideline.gravity import (
    NEGLIGIBLE,
    LoadSettings,
    case_weight,
    dead_factors,
    has_floor_loads,
    loads_weight,
)
from naejin.plugins.guideline.structure import infer_structure, main_storeys

Slip = Literal[
    "upward-loads",
    "case-kind",
    "light-concrete",
    "light-floor",
    "loose-foot",
    "held-floor",
    "tied-blocks",
    "open-basement",
    "unmarked-basement",
]
_LIGHTEST_CONCRETE = 12e-6  # N/mm³: half its usual weight
_LIGHTEST_SLAB = 1.5e-3  # N/mm²: less than 65 mm of concrete
_WHOLE_FLOOR = 10e-3  # N/mm², eq. 3.3.3: loads this heavy can hold the members too
_CRAWL_SPACE = 2000.0  # a storey below ground that is no taller holds only the footings' stubs
_WALLED, _BESIDE_EDGE = 0.5, 1000.0  # of a basement's edge; how near to it a wall stands
_BASEMENT_NAME = re.compile(r"B\d+F?$|지하", re.IGNORECASE)


class SlipSettings(Settings):
    table = "model_review"
    accepted: list[Slip] = Field(
        [],
        title="확인을 마친 모델 검토 항목",
        description="Findings that look like slips in the model, and are true of this building",
    )


def with_slips(building: Building, project: Project) -> Building:
    """The building with a problem for each slip, or an assumption where it is accepted."""
    accepted = project.settings(SlipSettings).accepted
    for slip, find in _FINDERS.items():
        for found in find(building, project):
            if slip in accepted:
                en = f"Accepted by the engineer under [model_review] ({slip}): {found.en}"
                ko = f"[model_review]에서 기술자가 확인한 사항({slip}): {found.ko}"
                building = building.noting(Text(en, ko))
            else:
                line = f'`accepted = ["{slip}"]`'
                en = f"{found.en} If the model is right, set {line} under [model_review]."
                ko = f"{found.ko} 모델이 맞다면 [model_review]에 {line}를 지정하십시오."
                building = building.noting(Problem(Text(en, ko)))
    return building


def _some(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:5]) + (", …" if len(distinct) > 5 else "")


def _least(building: Building) -> float:
    return NEGLIGIBLE * abs(case_weight(building, dead_factors(building)))


def _direction(load: Load) -> Point3:
    """In the load's own axes, which are local for some loads on frames."""
    if isinstance(load, AreaLoad):
        return load.pressure
    if isinstance(load, LineLoad):
        return max(load.start_force, load.end_force, key=lambda force: sum(map(abs, force)))
    return load.force[:3]


def _upward_loads(building: Building, project: Project) -> Iterator[Text]:
    lifting = [load for load in building.loads if _direction(load)[2] > 0]
    for case in building.cases:
        own = [load for load in lifting if load.case == case.name]
        if not own or case.kind not in ("dead", "live", "roof_live", "snow"):
            continue
        if (lift := -loads_weight(building, own)) > _least(building):
            yield Text(
                f"In load case {case.name}, {lift / 1e3:,.0f} kN acts upwards and lightens the "
                "building. Check the signs.",
                f"하중조건 {case.name}: {lift / 1e3:,.0f} kN이 상향으로 작용하여 건물 중량을 "
                "줄입니다. 부호를 확인하십시오.",
            )


def _case_kind(building: Building, project: Project) -> Iterator[Text]:
    settings = project.settings(LoadSettings)
    for case in building.cases:
        name = case.name
        if name in settings.kinds or name in settings.ignore or case.kind in ("dead", "other"):
            continue
        if case.kind in ("wind", "seismic"):
            forces = (_direction(load) for load in building.loads if load.case == name)
            sideways = any(x or y for x, y, _ in (case.self_weight, *forces))
            if not sideways and case_weight(building, {name: 1.0}) > _least(building):
                yield Text(
                    f"Load case {name} is typed as wind or earthquake, so it was not applied, but "
                    "it acts only downwards. Name it in `kinds` or `ignore` under [loads].",
                    f"하중조건 {name}: 풍하중 또는 지진하중으로 지정되어 적용하지 않았으나 "
                    "연직하중만 있습니다. [loads]의 `kinds` 또는 `ignore`에 지정하십시오.",
                )
        elif case.self_weight[2] < 0:
            yield Text(
                f"Load case {name} holds the self-weight but is not typed as dead load, so only "
                "a part of it counts. Name it in `kinds` under [loads].",
                f"하중조건 {name}: 자중이 들어 있으나 고정하중으로 지정되지 않아 일부만 "
                "반영됩니다. [loads]의 `kinds`에 지정하십시오.",
            )


def _light_concrete(building: Building, project: Project) -> Iterator[Text]:
    """Slabs are often weightless, with their weight in the floor loads, so they do not count."""
    members = [
        member
        for member in building.elements.values()
        if isinstance(member, Frame | Wall) and member.material.kind == "concrete"
    ]
    volume = sum(
        self_weight(building, replace(m, material=replace(m.material, unit_weight=1.0)))
        for m in members
    )
    weight = sum(self_weight(building, m) * m.factors.weight for m in members)
    if weight >= _LIGHTEST_CONCRETE * volume or not has_floor_loads(building):
        return
    area = sum(floor_outline(building, storey).area for storey in building.storeys)
    if sum(floor_weights(building).values()) < _WHOLE_FLOOR * area:
        unit = f"{weight / volume * 1e6:.1f} kN/m³"
        yield Text(
            f"The concrete members weigh only {unit}, and the loads do not make up for it. Check "
            "the material's weight and the model's units.",
            f"콘크리트 부재의 단위중량이 {unit}에 불과하며 하중에도 포함되어 있지 않습니다. 재료의 "
            "단위중량과 모델의 단위계를 확인하십시오.",
        )


def _light_floor(building: Building, project: Project) -> Iterator[Text]:
    """A rigid floor of a concrete or masonry building is a slab, and weighs as one."""
    rigid: dict[str, float] = defaultdict(float)
    for floor in building.diaphragms:
        if floor.rigid:
            points = [building.joints[joint].point[:2] for joint in floor.joints]
            rigid[floor.storey] += shapely.MultiPoint(points).convex_hull.area
    if not rigid or infer_structure(building) == "steel" or not has_floor_loads(building):
        return
    members = {n: e for n, e in building.elements.items() if not isinstance(e, Slab)}
    skeleton = replace(building, elements=members, loads=(), masses=())
    whole, frame = floor_weights(building), floor_weights(skeleton, MassSource(elements=True))
    storeys = [storey for storey in building.storeys if not storey.below_ground]
    areas = [floor_outline(building, storey).area for storey in storeys]
    main = storeys[: main_storeys(areas)]
    # A roof framed in steel may well be light; MIDAS makes every floor rigid by default.
    roof = [b.material.kind for b in building.all(Beam) if main and b.storey == main[-1].name]
    if 2 * roof.count("steel") > len(roof):
        main.pop()
    if names := _some(
        storey.name
        for storey, area in zip(main, areas, strict=False)
        if storey.name in rigid
        and whole[storey.name] - frame[storey.name] < _LIGHTEST_SLAB * min(area, rigid[storey.name])
    ):
        least = f"{_LIGHTEST_SLAB * 1e3:g} kN/m²"
        yield Text(
            f"The top of {names} is a rigid floor, but weighs under {least} beside its members, "
            "which is less than any slab. Add its dead load, or check the model's units.",
            f"{names} 상부는 강체 다이어프램이나 부재 자중 외의 중량이 {least} 미만으로 슬래브 "
            "중량에 못 미칩니다. 고정하중을 입력하거나 모델의 단위계를 확인하십시오.",
        )


def _loose_foot(building: Building, project: Project) -> Iterator[Text]:
    """Such a column hangs from its floor, and passes every check since it carries nothing."""
    if not building.supports:
        return
    held = {support.joint for support in building.supports}
    ground = max(building.joints[joint].z for joint in held) + SAME_FLOOR
    held.update(joint for link in building.elastic_links for joint in link.joints)
    held.update(joint for link in building.rigid_links for joint in (link.master, *link.slaves))
    # The solver joins a foot to a wall or a slab that it only lies on.
    slabs = {building.joints[slab.joints[0]].z for slab in building.all(Slab)}
    if names := _some(
        column.id
        for column in building.all(Column)
        if (foot := building.joints[column.joints[0]]).z <= ground
        and foot.id not in held
        and len(building.graph.at(foot.id, Frame)) == 1
        and not building.graph.at(foot.id, Wall)
        and all(abs(z - foot.z) > SAME_FLOOR for z in slabs)
        and all(wall.role != "structural" for wall in building.graph.walls_beside(column))
    ):
        yield Text(
            f"Columns stand on nothing ({names}), so they are checked under no load. Add their "
            "supports.",
            f"하단에 지점이나 지지부재가 없는 기둥({names})은 하중을 받지 않는 상태로 검토됩니다. "
            "지점을 입력하십시오.",
        )


def _holds_sway(support: Support) -> bool:
    return any(support.fixed[k] or support.springs[k] for k in (0, 1))


def _is_foot(building: Building, joint: str) -> bool:
    """Something rises from it and nothing lies under it, as on a slope."""
    z = building.joints[joint].z
    members: list[Frame | Wall] = [
        *building.graph.at(joint, Frame),
        *building.graph.at(joint, Wall),
    ]
    levels = [building.joints[other].z for member in members for other in member.joints]
    return not levels or (min(levels) > z - SAME_FLOOR and max(levels) > z + SAME_FLOOR)


def _held_floor(building: Building, project: Project) -> Iterator[Text]:
    first = next((storey for storey in building.storeys if not storey.below_ground), None)
    if first and (
        names := _some(
            support.joint
            for support in building.supports
            if building.joints[support.joint].z > first.top - SAME_FLOOR
            and _holds_sway(support)
            and not _is_foot(building, support.joint)
        )
    ):
        yield Text(
            f"Supports above the ground hold the building sideways (joints {names}), and take "
            "the earthquake from the members below. Remove them or, if that floor is the ground's, "
            "set `below_ground` under [edits].",
            f"지상의 지점(절점 {names})이 건물을 수평으로 구속하여 그 아래 부재의 지진력이 "
            "줄어듭니다. 지점을 삭제하거나, 지표면의 바닥이면 [edits]의 `below_ground`를 "
            "지정하십시오.",
        )


def _tied_blocks(building: Building, project: Project) -> Iterator[Text]:
    """A storey's diaphragm in MIDAS takes every node at its level, across any gap."""
    if building.diaphragms and (blocks := blocks_of(building)) and are_tied(building, blocks):
        name, count = blocks.storey.name, len(blocks.plans)
        yield Text(
            f"From {name} up the building is {count} separate blocks, but a rigid diaphragm ties "
            "them, so that one lends the other its strength. Give each its own diaphragm or model.",
            f"{name}부터 {count}개 동으로 분리되어 있으나 하나의 강체 다이어프램으로 묶여 서로 "
            "내력을 분담합니다. 동별로 다이어프램이나 모델을 분리하십시오.",
        )


def _is_enclosed(building: Building, storey: Storey) -> bool:
    """A core, or one retaining wall on a hillside, does not make a basement."""
    middle = storey.bottom + storey.height / 2
    walls = [
        (wall.start, wall.end)
        for wall in building.all(Wall)
        if wall.role == "structural" and wall.bottom <= middle < wall.top
    ]
    edge = floor_outline(building, storey).boundary
    if not walls or edge is None:
        return bool(walls)
    near = shapely.MultiLineString(walls).buffer(_BESIDE_EDGE, cap_style="flat")
    return bool(edge.intersection(near).length >= _WALLED * edge.length)


def _open_basement(building: Building, project: Project) -> Iterator[Text]:
    held = {building.joints[s.joint].z for s in building.supports if _holds_sway(s)}
    if names := _some(
        storey.name
        for storey in building.storeys
        if storey.below_ground
        and storey.height > _CRAWL_SPACE
        and not _is_enclosed(building, storey)
        and all(abs(z - storey.top) > SAME_FLOOR for z in held)
    ):
        yield Text(
            f"{names} is taken to be below ground, and so is spared a storey's earthquake, but "
            "has walls along under half its edge. Add them, or set `below_ground` under [edits].",
            f"{names}: 지하층으로 보아 지상층의 지진력을 적용하지 않았으나 외벽이 둘레의 절반에 "
            "못 미칩니다. 지하외벽을 입력하거나 [edits]의 `below_ground`를 수정하십시오.",
        )


def _unmarked_basement(building: Building, project: Project) -> Iterator[Text]:
    if not any(storey.below_ground for storey in building.storeys) and (
        names := _some(s.name for s in building.storeys if _BASEMENT_NAME.match(s.name))
    ):
        yield Text(
            f"{names} is named as a basement but taken to be above ground, which changes C and "
            "the period, and leaves out earth pressure. Set `below_ground` under [edits].",
            f"{names}: 층 이름은 지하층이나 지상층으로 보았으므로 C와 주기가 달라지고 토압이 "
            "빠집니다. [edits]의 `below_ground`를 지정하십시오.",
        )


_FINDERS: dict[Slip, Callable[[Building, Project], Iterator[Text]]] = {
    "upward-loads": _upward_loads,
    "case-kind": _case_kind,
    "light-concrete": _light_concrete,
    "light-floor": _light_floor,
    "loose-foot": _loose_foot,
    "held-floor": _held_floor,
    "tied-blocks": _tied_blocks,
    "open-basement": _open_basement,
    "unmarked-basement": _unmarked_basement,
}
