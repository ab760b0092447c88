"""Load cases, their loads, and the combinations that are plain sums of cases."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from naejin.exporters.ifc.analytical import Analytical
from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.loads import ROOF_LIVE
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame
from naejin.kernel.loads import AreaLoad, Combination, JointLoad, LineLoad, Load, PointLoad

# Kind of case: ActionType, ActionSource and Purpose.
_KINDS = {
    "dead": ("PERMANENT_G", "DEAD_LOAD_G", None),
    "live": ("VARIABLE_Q", "LIVE_LOAD_Q", None),
    "roof_live": ("VARIABLE_Q", "LIVE_LOAD_Q", ROOF_LIVE),
    "snow": ("VARIABLE_Q", "SNOW_S", None),
    "wind": ("VARIABLE_Q", "WIND_W", None),
    "seismic": ("EXTRAORDINARY_A", "EARTHQUAKE_E", None),
    "other": ("NOTDEFINED", "USERDEFINED", "other"),
}


def is_plain(combination: Combination, building: Building) -> bool:
    """Whether IFC's own load combination holds it."""
    names = {name for name, _ in combination.terms}
    return combination.rule == "add" and bool(names) and names <= {c.name for c in building.cases}


def write_loads(model: Analytical, physical: Mapping[str, Entity]) -> list[Entity]:
    """Returns the cases and combinations."""
    building, author = model.building, model.author
    actions: dict[str, list[Entity]] = defaultdict(list)
    for number, load in enumerate(building.loads):
        for part, (kind, target, attributes, own) in enumerate(_actions(model, physical, load)):
            local = getattr(load, "local", False)
            action = author.rooted(
                kind, (number, part), GlobalOrLocal="LOCAL_COORDS" if local else "GLOBAL_COORDS",
                **attributes,
            )  # fmt: skip
            if target:
                author.rooted(
                    "IfcRelConnectsStructuralActivity", (number, part), RelatingElement=target,
                    RelatedStructuralActivity=action,
                )  # fmt: skip
            author.describe(action, records.LOAD, own)
            actions[load.case].append(action)
    groups = {}
    for case in building.cases:
        action_type, source, purpose = _KINDS[case.kind]
        groups[case.name] = group = author.rooted(
            "IfcStructuralLoadCase", case.name, Name=case.name, ObjectType=purpose,
            PredefinedType="LOAD_CASE", ActionType=action_type, ActionSource=source,
            Purpose=purpose, SelfWeightCoefficients=[float(factor) for factor in case.self_weight],
        )  # fmt: skip
        if actions[case.name]:
            author.rooted(
                "IfcRelAssignsToGroup", ("case", case.name), RelatedObjects=actions[case.name],
                RelatingGroup=group,
            )  # fmt: skip
    sums = []
    for number, combination in enumerate(building.combinations):
        if is_plain(combination, building):
            group = author.rooted(
                "IfcStructuralLoadGroup", number, Name=combination.name,
                PredefinedType="LOAD_COMBINATION", ActionType="NOTDEFINED",
                ActionSource="NOTDEFINED",
            )  # fmt: skip
            for term, (name, factor) in enumerate(combination.terms):
                author.rooted(
                    "IfcRelAssignsToGroupByFactor", (number, term), RelatedObjects=[groups[name]],
                    RelatingGroup=group, Factor=float(factor),
                )  # fmt: skip
            sums.append(group)
    return [*groups.values(), *sums]


def _actions(
    model: Analytical, physical: Mapping[str, Entity], load: Load
) -> Iterator[tuple[str, Entity, dict[str, Any], dict[str, Any]]]:
    """For each action of a load: its entity type, target, attributes and own properties."""
    new = model.author.new
    extent = "PROJECTED_LENGTH" if getattr(load, "projected", False) else "TRUE_LENGTH"
    if isinstance(load, JointLoad | PointLoad):
        attributes = {
            "AppliedLoad": new("IfcStructuralLoadSingleForce", None, *map(float, load.force))
        }
        if isinstance(load, JointLoad):
            target = model.connections.get(load.joint)
            if target is None:
                attributes |= model.shape("Vertex", model.vertices[load.joint])
            own = {} if target else {"joint": load.joint}
            yield "IfcStructuralPointAction", target, attributes, own
            return
        frame = model.building.elements[load.element]
        assert isinstance(frame, Frame)
        start, end = np.array(model.building.ends(frame))
        attributes |= model.shape("Vertex", model.vertex(start + load.at * (end - start)))
        yield "IfcStructuralPointAction", model.members[frame.id][0], attributes, {}
    elif isinstance(load, LineLoad):
        frame = model.building.elements[load.element]
        assert isinstance(frame, Frame)
        even = load.start_force == load.end_force and (load.start, load.end) == (0, 1)
        forces = [
            new("IfcStructuralLoadLinearForce", None, *map(float, force))
            for force in (load.start_force, load.end_force)[: 1 if even else 2]
        ]
        places = [[share * model.building.length(frame)] for share in (load.start, load.end)]
        attributes = {
            "AppliedLoad": forces[0]
            if even
            else new("IfcStructuralLoadConfiguration", None, forces, places),
            "ProjectedOrTrue": "TRUE_LENGTH" if load.local else extent,
            "PredefinedType": "CONST" if even else "LINEAR",
        }
        yield "IfcStructuralCurveAction", model.members[frame.id][0], attributes, {}
    else:
        assert isinstance(load, AreaLoad)
        attributes = {
            "AppliedLoad": new("IfcStructuralLoadPlanarForce", None, *map(float, load.pressure)),
            "ProjectedOrTrue": extent,
            "PredefinedType": "CONST",
        }
        if load.element not in physical:
            attributes |= model.shape("Face", model.face(load.outline))
            yield "IfcStructuralSurfaceAction", None, attributes, {"one_way_deg": load.one_way_deg}
            return
        for index, target in enumerate(model.members.get(load.element) or [physical[load.element]]):
            yield "IfcStructuralSurfaceAction", target, attributes, {"repeats": bool(index) or None}
