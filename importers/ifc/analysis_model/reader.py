"""From an IfcStructuralAnalysisModel to a building."""

import math
import re
from collections.abc import Sequence, Set
from dataclasses import replace
from pathlib import Path
from typing import Any

from naejin.importers.doubles import doubled
from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.completeness import (
    require_standing,
    uncovered,
    with_loose_parts_tied,
)
from naejin.importers.ifc.analysis_model.loads import Loads, members_of
from naejin.importers.ifc.analysis_model.materials import Materials
from naejin.importers.ifc.analysis_model.members import Members
from naejin.importers.ifc.analysis_model.records import Entity, Incomplete
from naejin.importers.ifc.analysis_model.supports import read_supports
from naejin.importers.ifc.analysis_model.topology import Topology
from naejin.importers.ifc.analysis_model.units import Units
from naejin.importers.ifc.analysis_model.written import written_elements
from naejin.importers.joints import with_inner_joints
from naejin.importers.masonry_roles import with_masonry_roles
from naejin.importers.members import as_members
from naejin.importers.storeys import Level, real_storeys
from naejin.importers.walls import group_walls
from naejin.kernel.building import Building, Problem
from naejin.kernel.elements import ZERO3, Element, Footing, Frame, Joint, Slab, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.loads import AreaLoad, JointLoad, LineLoad, LoadCase, MassSource
from naejin.kernel.text import Text

_USED = Text(
    "The file's own analysis model (IfcStructuralAnalysisModel) was used. IFC has no diaphragms or "
    "mass source: floors are as stiff as their surface members, and the mass is the dead loads "
    "with self-weight once. Members lie on their reference lines, whatever their cardinal point.",
    "파일에 포함된 해석 모델(IfcStructuralAnalysisModel)을 사용했습니다. IFC에는 다이어프램과 "
    "질량 정의가 없으므로 바닥 강성은 면 부재의 강성으로, 질량은 자중을 포함한 고정하중으로 "
    "보았습니다. 부재는 삽입점과 관계없이 기준선 위에 두었습니다.",
)


def read_analysis_model(model: Entity, path: Path) -> tuple[Building | None, Text | None]:
    """The building; or None and why the file's analysis model will not do; or twice None."""
    candidates = sorted(
        model.by_type("IfcStructuralAnalysisModel"), key=lambda group: -len(members_of(group))
    )
    if not candidates or not model.by_type("IfcStructuralMember"):
        return None, None
    try:
        return _building(model, candidates), None
    except Incomplete as error:
        reason: Text = error.args[0]
    except (AttributeError, TypeError, LookupError, ValueError, RuntimeError) as error:
        # Files that break the schema are normal, and there is no end to the ways they do.
        detail = f"{type(error).__name__}: {str(error).splitlines()[0] if str(error) else ''}"
        if records.property_set(candidates[0], records.MODEL) is not None:
            cause = f"the analysis model or its Naejin property sets are damaged ({detail})"
            raise InputError(path, None, cause, "Convert the source model again.") from None
        reason = Text(f"it breaks the IFC schema ({detail})", f"IFC 스키마에 맞지 않음 ({detail})")
    return None, Text(
        f"The analysis model in {path.name} was not used: {reason.en}.",
        f"{path.name}의 해석 모델은 사용하지 않았습니다: {reason.ko}.",
    )


def _building(model: Entity, candidates: Sequence[Entity]) -> Building:
    analysis, units = candidates[0], Units(model)
    own = records.property_set(analysis, records.MODEL)
    if own is not None and own.get("format") != records.FORMAT:
        raise ValueError("a newer Naejin wrote it")
    everything = model.by_type("IfcStructuralItem")
    grouped = [item for item, _ in members_of(analysis)]
    items = sorted(grouped if len(candidates) > 1 else everything, key=lambda item: item.id())
    parts = [item for item in items if item.is_a("IfcStructuralMember")]
    connections = [item for item in items if item.is_a("IfcStructuralConnection")]
    notes: list[Text | Problem] = []
    topology = Topology(analysis, units.length)
    for connection in connections:
        if connection.is_a("IfcStructuralPointConnection"):
            topology.connect(connection, keep_apart=own is not None)
    for joint in records.checked(tuple[Joint, ...], (own or {}).pop("joints", ())):
        topology.include(joint)
    members = Members(topology, units, Materials(model, units, notes), notes)
    levels = _levels(model, topology)
    if own is None:
        elements, made_from = _foreign_elements(parts, members, [level.z for level in levels])
    else:
        elements, made_from = written_elements(model, parts, members)
    loads = Loads(members, made_from, exact=own is not None)
    groups = sorted(model.by_type("IfcStructuralLoadGroup"), key=lambda group: group.id())
    if len(candidates) > 1 and analysis.LoadedBy:
        wanted = {group.id() for group in analysis.LoadedBy}
        wanted |= {item.id() for group in analysis.LoadedBy for item, _ in members_of(group)}
        groups = [group for group in groups if group.id() in wanted]
    loads.read(groups, sum(isinstance(element, Frame) for element in elements))
    loads.note_strays(model.by_type("IfcStructuralAction"))
    fields: dict[str, Any] = {
        "storeys": (),
        "joints": topology.joints,
        "elements": {element.id: element for element in elements},
        "cases": tuple(loads.cases.values()),
        "loads": tuple(loads.loads),
        "placement": topology.placement,
        **records.fields_of(Building, own or {}),
    }
    fields["combinations"] = (*loads.combinations, *fields.get("combinations", ()))
    supports = read_supports(connections, topology, units, own is not None, notes)
    fields["supports"] = (*supports, *fields.get("supports", ()))
    building = Building(**fields)
    absent = uncovered(model, parts, building)
    if own is None:
        if len(candidates) > 1:
            notes.append(_others(analysis, len(candidates)))
        building = _completed(building, levels, loads.variable).noting(_USED)
    else:
        _require_joints(building)
    return replace(building, left_out=(*building.left_out, *absent)).noting(*dict.fromkeys(notes))


def _others(analysis: Entity, count: int) -> Problem:
    return Problem(
        Text(
            f"The file has {count} analysis models; only the largest, '{analysis.Name}', was read. "
            "Export the one that is the whole building alone.",
            f"파일에 해석 모델이 {count}개 있어 가장 큰 '{analysis.Name}'만 읽었습니다. 건물 "
            "전체에 해당하는 모델만 내보내십시오.",
        )
    )


def _levels(model: Entity, topology: Topology) -> list[Level]:
    return [
        Level(
            storey.Name or "",
            topology.length * float(topology.matrix(storey)[2, 3] or storey.Elevation or 0),
        )
        for storey in model.by_type("IfcBuildingStorey")
    ]


def _foreign_elements(
    parts: Sequence[Entity], members: Members, levels: Sequence[float]
) -> tuple[list[Element], dict[int, list[Element]]]:
    made_from: dict[int, list[Element]] = {}
    taken: set[str] = set()
    for number, member in enumerate(parts, 1):
        line = member.is_a("IfcStructuralCurveMember")
        name = member.Name if member.Name and len(member.Name) <= 16 else str(number)
        name = ("F" if line else "A") + name if name.isdigit() else name
        name = f"{name}-{number}" if name in taken else name
        taken.add(name)
        made_from[member.id()] = (
            [members.frame(member, name)] if line else [*members.surfaces(member, name, levels)]
        )
    return [element for made in made_from.values() for element in made], made_from


def _completed(building: Building, levels: Sequence[Level], variable: Set[str]) -> Building:
    """Adds what IFC leaves unsaid: members between supports, storeys and mass."""
    building = with_inner_joints(building)
    lowest = min(levels, key=lambda level: level.z, default=Level("", 0.0))
    by_top = bool(re.fullmatch("base|기초", lowest.name, re.I))
    storeys, _ = real_storeys(building, levels, named_by_top=by_top)
    joined = as_members(group_walls(replace(building, storeys=storeys)))
    building = with_loose_parts_tied(joined.noting(*doubled(building, joined)))
    require_standing(building)
    return with_masonry_roles(_with_mass(_with_live_cases(building, variable)))


def _with_live_cases(building: Building, variable: Set[str]) -> Building:
    """A variable case that only presses down is live. Any other might be mass, so it stays."""
    down: dict[str, bool] = {}
    for load in building.loads:
        if isinstance(load, LineLoad):
            x, y, z = (a + b for a, b in zip(load.start_force, load.end_force, strict=True))
        else:
            x, y, z = load.pressure if isinstance(load, AreaLoad) else load.force[:3]
        down[load.case] = down.get(load.case, True) and z <= -100 * math.hypot(x, y)
    live = [c.name for c in building.cases if c.kind == "other" and down.get(c.name)]
    live = [name for name in live if name in variable]
    if not live:
        return building
    names = ", ".join(live)
    cases = tuple(replace(c, kind="live") if c.name in live else c for c in building.cases)
    return replace(building, cases=cases).noting(
        Text(
            f"These variable cases act downward, and were taken as live loads: {names}.",
            f"연직으로 작용하는 다음 변동하중 케이스는 활하중으로 보았습니다: {names}.",
        )
    )


def _with_mass(building: Building) -> Building:
    cases = list(building.cases)
    weighing = [case for case in cases if case.kind == "dead" and case.self_weight != ZERO3]
    if not weighing:
        cases.append(LoadCase("Self-weight (added)", "dead", (0.0, 0.0, -1.0)))
    # Self-weight in a second dead case would count twice, in the mass and in every combination.
    cases = [replace(c, self_weight=ZERO3) if c in weighing[1:] else c for c in cases]
    mass = MassSource(cases={c.name: 1.0 for c in cases if c.kind == "dead"}, lump_at_storeys=True)
    return replace(building, cases=tuple(cases), mass_source=mass)


def _require_joints(building: Building) -> None:
    named = [
        *(e.joints for e in building.elements.values() if isinstance(e, Wall | Slab | Footing)),
        *(floor.joints for floor in building.diaphragms),
        *((link.master, *link.slaves) for link in building.rigid_links),
        *(link.joints for link in building.elastic_links),
        *((held.joint,) for held in building.supports),
        *((load.joint,) for load in building.loads if isinstance(load, JointLoad)),
        *((mass.joint,) for mass in building.masses),
    ]
    if missing := {joint for joints in named for joint in joints} - set(building.joints):
        raise LookupError(f"there is no joint {min(missing)}")
