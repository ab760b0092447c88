"""Boundary conditions: supports at points and along edges, and the releases of members."""

import math
from collections.abc import Iterable, Iterator
from typing import cast

import numpy as np
from ifcopenshell.util.placement import get_axis2placement

from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.importers.ifc.analysis_model.topology import Topology, edge_vertices, items_of
from naejin.importers.ifc.analysis_model.units import Units
from naejin.kernel.building import Problem
from naejin.kernel.elements import Mask, Six
from naejin.kernel.restraints import Support
from naejin.kernel.text import Text
from naejin.kernel.units import Array

# Programs write a fixed freedom as a very stiff spring: these, in N/mm and N·mm/rad, or more.
RIGID = np.array([1e9] * 3 + [1e15] * 3)


def stiffnesses(condition: Entity, along: float, about: float, unset: float) -> Array:
    """Six stiffnesses, infinite where fixed. IFC4 writes that as true, and IFC2x3 as -1."""
    values = []
    for index in range(6):
        value = condition[index + 1]
        value = getattr(value, "wrappedValue", value)
        if value is None:
            values.append(unset)
        elif value is True or value < 0:
            values.append(math.inf)
        else:
            values.append(value * (along if index < 3 else about))
    return np.array(values)


def read_supports(
    connections: Iterable[Entity], topology: Topology, units: Units, exact: bool,
    notes: list[Text | Problem],
) -> tuple[Support, ...]:  # fmt: skip
    held: dict[str, Array] = {}
    lifting = set()
    for connection in connections:
        if not connection.AppliedCondition:
            continue
        for joint, stiffness in _held_by(connection, topology, units, notes):
            held[joint] = held.get(joint, 0.0) + stiffness
            if (records.property_set(connection, records.SUPPORT) or {}).get("lifts_off"):
                lifting.add(joint)
    supports = []
    for joint, stiffness in held.items():
        fixed = np.isinf(stiffness) if exact else stiffness >= RIGID
        springs = cast(Six, tuple(np.where(fixed, 0.0, stiffness).tolist()))
        if stiffness.any():
            supports.append(
                Support(joint, cast(Mask, tuple(fixed.tolist())), springs, joint in lifting)
            )
    return tuple(supports)


def _held_by(
    connection: Entity, topology: Topology, units: Units, notes: list[Text | Problem]
) -> Iterator[tuple[str, Array]]:
    condition, name = connection.AppliedCondition, connection.Name or connection.GlobalId
    edges = items_of(connection, "IfcEdge")
    if condition.is_a("IfcBoundaryNodeCondition") and connection.id() in topology.of_connection:
        stiffness = stiffnesses(condition, units.spring, units.turn_spring, 0.0)
        yield topology.of_connection[connection.id()], _global(connection, stiffness, notes)
    elif condition.is_a("IfcBoundaryEdgeCondition") and edges:
        stiffness = stiffnesses(condition, units.bedding, units.turn_bedding, 0.0)
        start, end = (topology.point(connection, v) for v in edge_vertices(edges[0]))
        if getattr(connection, "Axis", None):
            x = np.subtract(end, start) / math.dist(start, end)
            y = np.cross(topology.direction(connection, connection.Axis), x)
            y /= np.linalg.norm(y)
            stiffness = _turned(name, np.array([x, y, np.cross(x, y)]), stiffness, notes)
        found = topology.between(start, end)
        places = [place for place, _ in found]
        limits = [0.0, *np.add(places[1:], places[:-1]) / 2, math.dist(start, end)]
        for (_, joint), share in zip(found, np.diff(limits), strict=False):
            yield joint, stiffness * share
    else:
        words = Text(
            f"The support {name} is spread over a surface, and was not read. Support its joints "
            "in the program that made the model.",
            f"지점 {name}은(는) 면 지점이어서 읽지 않았습니다. 원래 프로그램에서 절점 지점으로 "
            "바꾸십시오.",
        )
        notes.append(Problem(words))


def _global(connection: Entity, stiffness: Array, notes: list[Text | Problem]) -> Array:
    system = getattr(connection, "ConditionCoordinateSystem", None)
    if system is None:
        return stiffness
    axes = get_axis2placement(system)[:3, :3].T
    return _turned(connection.Name or connection.GlobalId, axes, stiffness, notes)


def _turned(name: str, axes: Array, stiffness: Array, notes: list[Text | Problem]) -> Array:
    """Stiffnesses along local axes (rows), on the nearest global ones."""
    weights = np.abs(axes)
    nearest = weights.argmax(axis=0)
    for half in (stiffness[:3], stiffness[3:]):
        if any(len(set(half[weights[:, axis] > 1e-3])) > 1 for axis in range(3)):
            words = Text(
                f"The support {name} acts along skew axes; it was put on the nearest global ones.",
                f"지점 {name}은(는) 경사 좌표계로 정의되어 있어 가장 가까운 전체 좌표축에 "
                "적용했습니다.",
            )
            notes.append(Problem(words))
            break
    return np.concatenate([stiffness[:3][nearest], stiffness[3:][nearest]])
