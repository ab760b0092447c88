"""Load cases, combinations and actions of an analysis model."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import cast

import numpy as np

from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.members import Members
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.importers.ifc.analysis_model.topology import edge_vertices, items_of, triple
from naejin.kernel.building import Problem
from naejin.kernel.elements import ZERO3, Element, Frame, Point3, Six, Slab, Wall
from naejin.kernel.geometry import area_vector
from naejin.kernel.loads import (
    AreaLoad,
    CaseKind,
    Combination,
    JointLoad,
    LineLoad,
    Load,
    LoadCase,
    PointLoad,
)
from naejin.kernel.text import Text
from naejin.kernel.units import Array

SOURCES: dict[str, CaseKind] = {
    "DEAD_LOAD_G": "dead", "LIVE_LOAD_Q": "live", "SNOW_S": "snow", "WIND_W": "wind",
    "EARTHQUAKE_E": "seismic", "COMPLETION_G1": "dead",
}  # fmt: skip
ROOF_LIVE = "roof live"  # the Purpose of such a case
_NAMES: dict[CaseKind, str] = {
    "dead": r"dead|self|eigen|^s?dl\b|^g\d?$|고정|자중", "live": r"live|nutz|^ll\b|활하중|적재",
    "snow": "snow|schnee|적설", "wind": "wind|풍하중", "seismic": "seism|quake|erdbeben|지진",
}  # fmt: skip


def _listed(inverse: Entity) -> list[Entity]:
    """IFC2x3 has a single relation where IFC4 has a set of them."""
    return list(inverse) if isinstance(inverse, tuple | list) else [inverse] * bool(inverse)


def _target(action: Entity) -> Entity:
    return next((link.RelatingElement for link in _listed(action.AssignedToStructuralItem)), None)


def members_of(group: Entity) -> list[tuple[Entity, float]]:
    """What is assigned to a group, each with its factor."""
    return [
        (item, getattr(relation, "Factor", 1.0))
        for relation in _listed(group.IsGroupedBy)
        for item in relation.RelatedObjects
    ]


def _actions(group: Entity, seen: frozenset[int]) -> Iterator[tuple[Entity, float]]:
    for item, factor in members_of(group):
        if item.is_a("IfcStructuralAction"):
            yield item, factor
        elif item.is_a("IfcStructuralLoadGroup") and item.id() not in seen:
            yield from ((a, f * factor) for a, f in _actions(item, seen | {item.id()}))


def _family(case: Entity) -> list[Entity]:
    parents = [r.RelatingGroup for r in case.HasAssignments if r.is_a("IfcRelAssignsToGroup")]
    return [case, *(p for p in parents if getattr(p, "PredefinedType", "") == "LOAD_GROUP")]


def _kind(case: Entity, exact: bool) -> CaseKind:
    family = _family(case)
    if case.Purpose == ROOF_LIVE:
        return "roof_live"
    if source := next((g.ActionSource for g in family if g.ActionSource in SOURCES), None):
        return SOURCES[source]
    if exact or case.ActionSource not in ("NOTDEFINED", "USERDEFINED", None):
        return "other"
    if any(group.ActionType == "PERMANENT_G" for group in family):
        return "dead"
    name = (case.Name or "").lower()
    if named := next((kind for kind, words in _NAMES.items() if re.search(words, name)), None):
        return named
    return "other"


@dataclass
class Loads:
    """`made_from` gives the elements that each member, or physical element, became."""

    members: Members
    made_from: Mapping[int, Sequence[Element]]
    exact: bool  # Naejin wrote the file, so each case is of the kind that it states
    cases: dict[int, LoadCase] = field(default_factory=dict)
    loads: list[Load] = field(default_factory=list)
    combinations: list[Combination] = field(default_factory=list)
    seen: set[int] = field(default_factory=set)  # the actions that are in some case
    variable: set[str] = field(default_factory=set)  # the cases that are said to come and go

    def read(self, groups: Sequence[Entity], frames: int) -> None:
        def parents(group: Entity) -> bool:
            return any(r.is_a("IfcRelAssignsToGroup") for r in group.HasAssignments)

        for group in groups:
            loose = group.PredefinedType == "LOAD_GROUP" and not parents(group)
            if group.PredefinedType == "LOAD_CASE" or (
                loose and any(item.is_a("IfcStructuralAction") for item, _ in members_of(group))
            ):
                self._case(group, frames)
        for group in groups:
            terms = [
                (self.cases[item.id()].name, factor * (group.Coefficient or 1.0))
                for item, factor in members_of(group)
                if item.id() in self.cases
            ]
            if group.PredefinedType == "LOAD_COMBINATION" and terms:
                self.combinations.append(Combination(group.Name or f"#{group.id()}", tuple(terms)))

    def note_strays(self, actions: Sequence[Entity]) -> None:
        if count := sum(action.id() not in self.seen for action in actions):
            words = Text(
                f"{count} loads belong to no load case, and were not read. Enter any that are "
                "weight in the schedule.",
                f"하중 {count}개는 하중 케이스에 속하지 않아 읽지 않았습니다. 중량에 해당하면 "
                "부재 일람표에 입력하십시오.",
            )
            self.members.notes.append(Problem(words))

    def _case(self, group: Entity, frames: int) -> None:
        name = group.Name or f"#{group.id()}"
        while any(case.name == name for case in self.cases.values()):
            name += "'"
        weight = triple(getattr(group, "SelfWeightCoefficients", None) or ZERO3)
        unread: Counter[str] = Counter()
        for action, factor in _actions(group, frozenset({group.id()})):
            self.seen.add(action.id())
            found = self._loads(name, action, factor)
            if found is None:
                unread[action.AppliedLoad.is_a()] += 1
            self.loads += found or ()
        case = LoadCase(name, _kind(group, self.exact), weight)
        # IFC2x3 has no self-weight; a load of no type on every member stands for it.
        if unread.pop("IfcStructuralLoad", 0) >= frames > 0:
            case = replace(case, self_weight=(0.0, 0.0, -1.0))
        self.cases[group.id()] = case
        if any(member.ActionType == "VARIABLE_Q" for member in _family(group)):
            self.variable.add(name)
        for kind, count in unread.items():
            words = Text(
                f"{count} loads of type {kind} in the case '{name}' were not read. Enter any that "
                "are weight in the schedule.",
                f"하중 케이스 '{name}'의 {kind} 하중 {count}개는 읽지 않았습니다. 중량에 "
                "해당하면 부재 일람표에 입력하십시오.",
            )
            weighs = "Temperature" not in kind and case.kind in ("dead", "live", "other")
            self.members.notes.append(Problem(words, blocks_pass=weighs))

    def _loads(self, case: str, action: Entity, factor: float) -> list[Load] | None:
        target = _target(action)
        elements = self.made_from.get(target.id(), ()) if target else ()
        frame = next((element for element in elements if isinstance(element, Frame)), None)
        load, units = action.AppliedLoad, self.members.units
        local = action.GlobalOrLocal == "LOCAL_COORDS"
        if load.is_a("IfcStructuralLoadSingleForce"):
            sizes = np.repeat([units.force, units.moment], 3)
            force = cast(Six, tuple((_numbers(load, 6) * sizes * factor).tolist()))
            if frame:
                return [PointLoad(case, frame.id, self._place(action, frame), force, local)]
            joint = target and self.members.topology.of_connection.get(target.id())
            joint = joint or (records.property_set(action, records.LOAD) or {}).get("joint")
            return [JointLoad(case, joint, force)] if joint else None
        if load.is_a("IfcStructuralLoadPlanarForce"):
            pressure = _numbers(load, 3) * units.pressure * factor
            return self._on_area(case, action, pressure, elements, local)
        return self._on_line(case, action, factor, frame, local) if frame else None

    def _share(self, frame: Frame, point: Point3) -> float:
        a, b = (
            np.add(self.members.topology.joints[frame.joints[end]].point, frame.offsets[end])
            for end in (0, -1)
        )
        return round(float(np.clip((point - a) @ (b - a) / np.sum((b - a) ** 2), 0, 1)), 12)

    def _place(self, action: Entity, frame: Frame) -> float:
        topology = self.members.topology
        for vertex in items_of(action, "IfcVertexPoint"):
            return self._share(frame, topology.point(action, vertex))
        return self._share(frame, triple(topology.matrix(action)[:3, 3] * topology.length))

    def _on_line(
        self, case: str, action: Entity, factor: float, frame: Frame, local: bool
    ) -> list[Load] | None:
        topology, load = self.members.topology, action.AppliedLoad
        first, last = 0.0, 1.0
        for edge in items_of(action, "IfcEdge")[:1]:
            first, last = (
                self._share(frame, topology.point(action, v)) for v in edge_vertices(edge)
            )
        values = list(getattr(load, "Values", None) or [load])
        values += getattr(action, "SubsequentAppliedLoads", ())
        values *= 2 if len(values) == 1 else 1
        places = np.linspace(first, last, len(values)).tolist()
        if len(locations := getattr(load, "Locations", None) or ()) == len(values):
            ends = (
                np.add(topology.joints[frame.joints[end]].point, frame.offsets[end])
                for end in (0, -1)
            )
            length = math.dist(*ends) / topology.length
            first = first if items_of(action, "IfcEdge") else self._cut(action, frame)
            sense = math.copysign(1.0, last - first)
            places = [min(round(first + sense * at[0] / length, 12), 1.0) for at in locations]
        if not all(
            v.is_a("IfcStructuralLoadLinearForce") and not _numbers(v, 6)[3:].any() for v in values
        ):
            return None
        forces = [triple(_numbers(v, 3) * self.members.units.line * factor) for v in values]
        projected = getattr(action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH" and not local
        stations = list(zip(places, forces, strict=True))
        return [
            LineLoad(case, frame.id, p, q, a, b, local, projected)
            for (a, p), (b, q) in pairwise(stations if first <= last else stations[::-1])
            if b > a
        ]

    def _cut(self, action: Entity, frame: Frame) -> float:
        """Locations count from the start of the member's edge, which may stop at a face."""
        member = _target(action)
        start = edge_vertices(items_of(member, "IfcEdge")[0])[0]
        return self._share(frame, self.members.topology.point(member, start))

    def _on_area(
        self, case: str, action: Entity, pressure: Array, elements: Sequence[Element], local: bool
    ) -> list[Load] | None:
        projected = getattr(action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH"
        outline = self.members.face(action)[0] if items_of(action, "IfcFace") else ()
        if local:
            if pressure[:2].any() or not (member := _target(action)):
                return None
            ring = [self.members.topology.joints[j].point for j in self.members.face(member)[0]]
            normal = np.array(area_vector(ring))
            pressure = normal / np.linalg.norm(normal) * pressure[2]
        own = records.property_set(action, records.LOAD) or {}
        if outline:
            spans = own.get("one_way_deg")
            return [AreaLoad(case, triple(pressure), "", outline, spans, projected)]
        sheets = [element for element in elements if isinstance(element, Wall | Slab)]
        if own.get("repeats"):
            return []
        return [AreaLoad(case, triple(pressure), e.id, projected=projected) for e in sheets] or None


def _numbers(load: Entity, count: int) -> Array:
    return np.array([load[index + 1] or 0.0 for index in range(count)])
