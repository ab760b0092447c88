"""Meshes a building's slabs and walls so that they share nodes with all that touches them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from naejin.importers.walls import uncut_openings, usual_wall_mesh
from naejin.kernel.building import Building
from naejin.kernel.elements import Beam, Column, Frame, Slab, Wall
from naejin.kernel.units import Array
from naejin.plugins.solver import planes
from naejin.plugins.solver.arrays import Flags, Indices, indices, matrix, runs, table
from naejin.plugins.solver.mesh import indices_of_first, mesh_polygon
from naejin.plugins.solver.nodes import TOUCH, Nodes, near_segments, within

SLAB_MESH = 1250.0  # mm

Cell = tuple[int, list[int]]  # its element's place in the list, and its nodes


@dataclass(frozen=True, slots=True)
class _Face:
    owner: int
    joints: list[int]
    ring: Array
    holes: list[Array]
    size: float


def mesh_elements(
    building: Building, elements: Sequence[Wall | Slab], nodes: Nodes, joints: Flags
) -> list[Cell]:
    """Adds the nodes. `joints` marks those that a mesh must join."""
    drawn = _drawn_as_mesh(building, elements, nodes)
    faces = [
        f for n, e in enumerate(elements) for f in _faces(building, n, e, nodes, e.id in drawn)
    ]
    centres = table((face.ring.mean(axis=0) for face in faces), 3)
    radii = [np.linalg.norm(f.ring - c, axis=1).max() for f, c in zip(faces, centres, strict=True)]
    reach = np.array(radii) + TOUCH
    known, lines = np.flatnonzero(joints), _lines(building, nodes)
    near_joints = _grouped(within(nodes.xyz[known], centres, reach), len(faces))
    near_lines = _grouped(within(lines.mean(axis=1), centres, reach), len(faces))

    # Until they are merged, new points are numbered on from the existing nodes.
    points, count = [nodes.xyz], len(nodes)
    cells: list[Cell] = []
    meshes: dict[object, tuple[Array, Indices]] = {}
    for face, at, along in zip(faces, near_joints, near_lines, strict=True):
        axes, origin = planes.plane_axes(face.ring), face.ring[0]
        ring, *holes = (_flat(each - origin, axes) for each in (face.ring, *face.holes))
        others = nodes.xyz[[n for n in known[at].tolist() if n not in face.joints]] - origin
        others = _flat(others[np.abs(others @ axes[2]) <= TOUCH], axes)
        crossing = lines[along] - origin
        crossing = _flat(crossing[(np.abs(crossing @ axes[2]) <= TOUCH).all(axis=1)], axes)
        if _is_one_cell(face, ring, others, crossing):
            cells.append((face.owner, face.joints))
            continue
        key = (face.size, *(each.tobytes() for each in (ring, others, crossing, *holes)))
        if key not in meshes:
            meshes[key] = mesh_polygon(ring, holes, np.vstack([ring, others]), crossing, face.size)
        flat, own = meshes[key]
        points.append(_lifted(flat, face, ring, axes))
        cells += [(face.owner, cell) for cell in (own + count).tolist()]
        count += len(flat)
    cells = _merged(cells, np.vstack(points), known, elements, nodes)
    attached = np.concatenate([known, np.arange(len(joints), len(nodes))])
    return _conforming(cells, attached, elements, nodes)


def _flat(points: Array, axes: Array) -> Array:
    return np.asarray((points @ axes[:2].T).round(6) + 0.0)


def _lifted(flat: Array, face: _Face, ring: Array, axes: Array) -> Array:
    """Back in space. On a warped face, a point takes its height from the nearest edges."""
    points = face.ring[0] + flat @ axes[:2]
    warp = (face.ring - face.ring[0]) @ axes[2]
    if np.abs(warp).max() > 1e-3:
        along, gap = planes.projections(flat, planes.sides_of([ring]))
        weight = 1 / np.maximum(gap, 1e-6) ** 2
        height = warp + along * (planes.following(warp) - warp)
        points += np.outer((weight * height).sum(axis=1) / weight.sum(axis=1), axes[2])
    return np.asarray(points)


def _grouped(pairs: tuple[Indices, Indices], count: int) -> list[Indices]:
    return np.split(pairs[1], np.searchsorted(pairs[0], np.arange(1, count)))


def _drawn_as_mesh(building: Building, elements: Sequence[Wall | Slab], nodes: Nodes) -> set[str]:
    """The slabs that are cells already: those of a sheet in which some meet at a bare joint."""
    cells = [e for e in elements if isinstance(e, Slab) and len(e.joints) <= 4 and not e.mesh_size]
    corners = nodes.of([joint for cell in cells for joint in cell.joints])
    cell, _ = runs(indices(len(cell.joints) for cell in cells))
    bare = np.bincount(corners, minlength=len(nodes)) > 2
    for element in building.elements.values():
        if isinstance(element, Frame | Wall):
            bare[nodes.of(element.joints)] = False
    size = len(nodes) + len(cells)
    sheet = connected_components(matrix(1.0, corners, len(nodes) + cell, (size, size)))[1]
    meshed = np.isin(sheet[len(nodes) :], sheet[: len(nodes)][bare])
    return {cell.id for cell, flag in zip(cells, meshed, strict=True) if flag}


def _faces(
    building: Building, owner: int, element: Wall | Slab, nodes: Nodes, whole: bool
) -> Iterator[_Face]:
    if isinstance(element, Slab):
        joints = nodes.of(element.joints).tolist()
        whole = whole or element.stiffness == "membrane"
        size = element.mesh_size or (math.inf if whole else SLAB_MESH)
        holes = [np.array(hole, float) for hole in element.holes]
        yield _Face(owner, joints, nodes.xyz[joints], holes, size)
        return
    wall = element
    size = wall.mesh_size or usual_wall_mesh(wall)

    def rectangle(left: float, sill: float, width: float, height: float) -> Array:
        flat = np.array([(0, 0), (width, 0), (width, height), (0, height)], float)
        flat += (left, sill)
        return np.asarray((*wall.start, wall.bottom) + flat @ [(*wall.direction, 0), (0, 0, 1)])

    holes = [rectangle(o.left, o.sill, o.width, o.height) for o in uncut_openings(building, wall)]
    for panel in wall.panels:
        joints = nodes.of(panel).tolist()
        yield _Face(owner, joints, nodes.xyz[joints], holes, size)
    if not wall.panels:
        yield _Face(owner, [], rectangle(0.0, 0.0, wall.length, wall.height), holes, size)


def _lines(building: Building, nodes: Nodes) -> Array:
    """(n, 2, 3): the beams, columns and wall edges that a mesh has to follow."""
    pairs: list[tuple[str, str]] = []
    for element in building.elements.values():
        if isinstance(element, Beam | Column):
            pairs += pairwise(element.joints)
        elif isinstance(element, Wall) and element.role == "structural":
            pairs += (side for panel in element.panels for side in pairwise((*panel, panel[0])))
    return nodes.xyz[nodes.of([joint for pair in pairs for joint in pair]).reshape(-1, 2)]


def _is_one_cell(face: _Face, ring: Array, others: Array, lines: Array) -> bool:
    if face.holes or len(face.joints) not in (3, 4):
        return False
    sides = planes.following(ring) - ring
    lengths = np.linalg.norm(sides, axis=1)
    if lengths.max() > face.size * 1.0001 or lengths.min() < 1e-3:
        return False
    sides *= np.sign(planes.signed_area(ring)) / lengths[:, None]
    # A sliver of a triangle would vanish if it were meshed.
    if len(ring) == 4 and planes.cross(sides, planes.following(sides)).min() < 0.02:
        return False
    points = np.vstack([others, lines.mean(axis=1)])
    return not (planes.cross(sides, points[:, None] - ring).min(axis=1) > TOUCH).any()


def _merged(
    cells: list[Cell], points: Array, known: Indices, elements: Sequence[Wall | Slab], nodes: Nodes
) -> list[Cell]:
    """Gives each new point the joint that it touches, or one new node for all that coincide."""
    existing = len(nodes)
    number = np.arange(len(points))
    found = KDTree(points[known]).query(points[existing:], distance_upper_bound=TOUCH)
    gap, nearest = map(np.asarray, found)
    number[existing:] = existing + indices_of_first(points[existing:])
    number[existing:][np.isfinite(gap)] = known[nearest[np.isfinite(gap)]]
    target, added = number.tolist(), dict(enumerate(range(existing)))
    own = [{nodes.points[n]: n for n in nodes.of(e.joints).tolist()} for e in elements]
    merged = []
    for owner, cell in cells:
        ring = []
        for point in cell:
            if target[point] not in added:
                added[target[point]] = nodes.add(points[target[point]].tolist(), elements[owner].id)
            node = added[target[point]]
            # Of two joints at one place, as across an expansion joint, it takes its own.
            ring.append(own[owner].get(nodes.points[node], node) if point >= existing else node)
        if len(ring := list(dict.fromkeys(ring))) > 2:
            merged.append((owner, ring))
    return merged


def _conforming(
    cells: list[Cell], attached: Indices, elements: Sequence[Wall | Slab], nodes: Nodes
) -> list[Cell]:
    """A cell with other nodes along its sides becomes a fan of triangles that takes them in."""
    sides = list({(min(s), max(s)) for _, cell in cells for s in pairwise([*cell, cell[0]])})
    ends = nodes.xyz[indices(node for side in sides for node in side).reshape(-1, 2)]
    side, point, along = near_segments(nodes.xyz[attached], ends[:, 0], ends[:, 1])
    hanging: dict[tuple[int, int], list[int]] = defaultdict(list)
    for place in np.argsort(along).tolist():
        (a, b), node = sides[side[place]], int(attached[point[place]])
        if not hanging[a, b] or math.dist(nodes.points[hanging[a, b][-1]], nodes.points[node]) > 1:
            hanging[a, b].append(node)
            hanging[b, a].insert(0, node)
    conforming = []
    for owner, cell in cells:
        ring = [n for a, b in pairwise([*cell, cell[0]]) for n in (a, *hanging.get((a, b), ()))]
        if len(ring) == len(cell):
            conforming.append((owner, cell))
            continue
        middle = np.mean([nodes.points[node] for node in cell], axis=0)
        centre = nodes.add(middle.tolist(), elements[owner].id)
        conforming += [(owner, [a, b, centre]) for a, b in pairwise([*ring, ring[0]])]
    return conforming
