"""The solver's own mesh and masses, for programs that would not arrive at them by themselves."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from scipy.spatial import KDTree

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Joint, Mask, Six, Slab, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.loads import JointMass
from naejin.kernel.restraints import Support
from naejin.plugins.solver.analysis import Analysis
from naejin.plugins.solver.arrays import summed, table
from naejin.plugins.solver.nodes import Nodes, structural_joints, supported
from naejin.plugins.solver.shells import Shells
from naejin.plugins.solver.structure import Structure


def explicit_mesh(
    building: Building, elements: Sequence[Wall | Slab]
) -> tuple[Building, dict[str, list[tuple[str, ...]]]]:
    """The building with the mesh's nodes among its joints, and the cells of these elements.

    A membrane that a rigid diaphragm holds gets no cells.
    """
    nodes = Nodes(building)
    shells = Shells(building, elements, nodes, structural_joints(building, nodes))
    added = {
        node: Joint(f"mesh {tuple(round(c, 1) for c in nodes.points[node])}", *nodes.points[node])
        for node in nodes.owner
    }
    names = [*building.joints, *(joint.id for joint in added.values())]
    cells: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for name, cell in shells.cells():
        cells[name].append(tuple(names[node] for node in cell))

    frames, cut = building.all(Frame), []
    for frame, (first, *inner, last) in zip(frames, shells.frame_chains(frames), strict=True):
        if len(inner) > len(frame.joints) - 2:
            along = sorted((math.dist(nodes.points[first], nodes.points[n]), n) for n in inner)
            chain = (first, *(node for _, node in along), last)
            cut.append(replace(frame, joints=tuple(names[node] for node in chain)))
    fixed = supported(building, nodes)
    footed = np.unique([node for node, _, _ in shells.spread_supports(fixed)]).tolist()
    supports = (Support(names[node], cast(Mask, tuple(fixed[node].tolist()))) for node in footed)
    floors = (
        replace(f, joints=(*f.joints, *(names[n] for n in added if nodes.floor.get(n) == number)))
        for number, f in enumerate(building.diaphragms)
    )
    whole = replace(building, supports=(*building.supports, *supports), diaphragms=tuple(floors))
    return whole.with_elements(cut, added.values()), dict(cells)


def explicit_masses(building: Building, mesh: Sequence[Joint]) -> tuple[JointMass, ...]:
    """All of the mass, on the building's joints and those of its explicit mesh."""
    structure, count = Structure(building), len(building.joints)
    names, xyz = [*building.joints, *(joint.id for joint in mesh)], structure.nodes.xyz
    bearing = np.flatnonzero(np.append(structure.attached[:count], np.ones(len(mesh))))
    points = np.vstack([xyz[:count], table((joint.point for joint in mesh), 3)])[bearing]
    at = np.append(np.arange(count), bearing[KDTree(points).query(xyz[count:])[1]])
    masses = summed(at, structure.floors.mass, len(names))
    heavy = np.flatnonzero(masses.max(axis=1) > 1e-9).tolist()
    return tuple(JointMass(names[n], cast(Six, tuple(masses[n].tolist()))) for n in heavy)


def first_periods(building: Building) -> list[float]:
    """Up to three. A model that cannot be solved has none."""
    try:
        return [float(period) for period in Analysis(Structure(building)).modes(3).periods]
    except AnalysisError:
        return []
