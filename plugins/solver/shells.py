"""The meshed slabs and walls of a structure."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from operator import itemgetter

import numpy as np
from scipy import sparse

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Slab, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.kernel.weights import face_area
from naejin.plugins.solver.arrays import Flags, Indices, Sparse, freedoms, matrix, rigid_arm, table
from naejin.plugins.solver.bars import RIGHT_HANDED
from naejin.plugins.solver.nodes import TOUCH, Nodes, near_segments
from naejin.plugins.solver.shell_elements import ShellElements, plane_stress
from naejin.plugins.solver.springs import Rows
from naejin.plugins.solver.walls import wall_axes

BATCH = 4000  # elements formed at a time, to bound the memory
THINNEST = 0.01  # mm; a thinner cell is rounding error


class Shells:
    def __init__(
        self, building: Building, elements: Sequence[Wall | Slab], nodes: Nodes, joints: Flags
    ) -> None:
        self._building, self._nodes = building, nodes
        self._elements = elements = [e for e in elements if not self._lost_in_diaphragm(e)]
        self._number = {element.id: number for number, element in enumerate(elements)}
        self._walls = {e.id: e for e in elements if isinstance(e, Wall)}
        self._cuts: dict[str, tuple[Indices, Array, Array]] = {}
        self._embedded: dict[str, list[tuple[Indices, Array]]] = defaultdict(list)
        self._edge_cache: dict[str, tuple[list[int], list[int]]] = {}
        self.groups: list[ShellElements] = []  # triangles, quadrilaterals
        if not elements:
            return
        from naejin.plugins.solver.meshing import mesh_elements

        cells = mesh_elements(building, elements, nodes, joints)
        for corners in (3, 4):
            if chosen := [(owner, *cell) for owner, cell in cells if len(cell) == corners]:
                self.groups.append(self._group(np.array(chosen, np.intp)))
        for element in elements:
            if element.id not in self._shares:
                raise AnalysisError(
                    Text(
                        f"The {element.kind} {element.id} in storey {element.storey} has no area.",
                        f"{element.storey}의 면부재 {element.id}의 면적이 0입니다.",
                    )
                )
            self._join_diaphragm(element)

    def _lost_in_diaphragm(self, element: Wall | Slab) -> bool:
        """A level membrane inside a rigid diaphragm is never strained."""
        if not isinstance(element, Slab) or element.stiffness != "membrane":
            return False
        joints = self._nodes.of(element.joints)
        level = np.ptp(self._nodes.xyz[joints, 2]) < TOUCH
        return bool(level) and self._nodes.common_floor(joints.tolist()) is not None

    def _group(self, cells: Indices) -> ShellElements:
        owner, nodes = cells[:, 0], cells[:, 1:]
        xyz = self._nodes.xyz[nodes]
        normal = np.cross(xyz[:, 2] - xyz[:, 0], xyz[:, -1] - xyz[:, 1])
        solid = np.linalg.norm(normal, axis=1) > THINNEST * np.ptp(xyz, axis=1).max(axis=1)
        owner, nodes, xyz, normal = owner[solid], nodes[solid], xyz[solid], normal[solid]
        normal /= np.linalg.norm(normal, axis=1, keepdims=True)
        first = np.where(
            np.abs(normal[:, 2:]) > 0.1,
            (1.0, 0.0, 0.0) - normal * normal[:, :1],
            np.cross((0.0, 0.0, 1.0), normal),
        )
        first /= np.linalg.norm(first, axis=1, keepdims=True)
        values = table(map(_properties, self._elements), 11)[owner]
        e, poisson, t, bending_t, thick = values[:, :5].T
        sheared = (thick > 0) & (e * bending_t > 0)
        return ShellElements(
            nodes, owner, xyz, np.stack([first, np.cross(normal, first), normal], axis=1),
            plane_stress(e * t, poisson, values[:, 5:8]),
            plane_stress(e * bending_t**3 / 12, poisson, values[:, 8:]),
            np.where(sheared, 5 / 6 * e / (2 + 2 * poisson) * bending_t, np.inf),
        )  # fmt: skip

    @cached_property
    def _shares(self) -> dict[str, tuple[Indices, Array]]:
        shape = (len(self._elements), len(self._nodes))
        areas = sparse.csr_array(shape)
        for group in self.groups:
            areas = areas + matrix(group.areas(), group.owner[:, None], group.nodes, shape)
        return {
            element.id: (
                areas.indices[a:b].astype(np.intp),
                areas.data[a:b] / areas.data[a:b].sum(),
            )
            for element, (a, b) in zip(self._elements, pairwise(areas.indptr), strict=True)
            if b > a
        }

    def cells(self) -> Iterator[tuple[str, list[int]]]:
        """Each cell's element and nodes."""
        for group in self.groups:
            owners = (self._elements[owner].id for owner in group.owner.tolist())
            yield from zip(owners, group.nodes.tolist(), strict=True)

    def shares(self, name: str) -> tuple[Indices, Array]:
        """An element's nodes, and the share of its area that each stands for."""
        return self._shares[name]

    def _join_diaphragm(self, element: Wall | Slab) -> None:
        nodes, own = self._nodes, self.shares(element.id)[0].tolist()
        joints = nodes.of(element.joints).tolist()
        parts = [(joints, own)]
        if isinstance(element, Wall):
            parts = [(edge[:1] + edge[-1:], edge) for edge in self._edges(element)]
        for corners, inner in parts:
            if (floor := nodes.common_floor(corners)) is not None:
                nodes.floor.update({node: floor for node in inner if node in nodes.owner})

    def _edges(self, wall: Wall) -> tuple[list[int], list[int]]:
        """The lowest and the highest nodes along the wall. A gable's top follows its slopes."""
        if wall.id not in self._edge_cache:
            sides: dict[frozenset[int], int] = defaultdict(int)
            for part in self._parts(wall.id):
                for cell in part.nodes.tolist():
                    for side in pairwise([*cell, cell[0]]):
                        sides[frozenset(side)] += 1
            outline = np.array([tuple(side) for side, uses in sides.items() if uses == 1])
            along, z = self._nodes.xyz[:, :2] @ wall.direction, self._nodes.xyz[:, 2]
            outline = outline[np.abs(np.diff(along[outline], axis=1))[:, 0] > TOUCH]
            (s1, s2), (z1, z2) = along[outline].T, z[outline].T
            way = (((s1 + s2) / 2)[:, None] - s1) / (s2 - s1)
            passing = np.where((way >= 0) & (way <= 1), z1 + way * (z2 - z1), np.nan)
            own = (z1 + z2) / 2
            lowest, highest = np.nanmin(passing, axis=1), np.nanmax(passing, axis=1)
            inner = _rims(wall, (s1 + s2) / 2, z1, z2)
            bottom, top = (
                sorted(
                    set(outline[on & ~inner if (on & ~inner).any() else on].ravel().tolist()),
                    key=along.__getitem__,
                )
                for on in (np.abs(own - level) < 1 for level in (lowest, highest))
            )
            self._edge_cache[wall.id] = (bottom, top)
        return self._edge_cache[wall.id]

    def _parts(self, name: str) -> Iterator[ShellElements]:
        for group in self.groups:
            # The cells were made element by element, so the owners never fall.
            first, last = np.searchsorted(group.owner, self._number[name] + np.arange(2))
            if last > first:
                yield group.part(np.arange(first, last))

    def wall_edges(self) -> dict[str, tuple[list[int], list[int]]]:
        return {name: self._edges(wall) for name, wall in self._walls.items()}

    def spread_supports(self, fixed: Flags) -> list[tuple[int, int, int]]:
        """A wall between two supports stands on the ground all the way: this fixes its mesh nodes
        there, in `fixed`, and returns each with the two supported joints."""
        nodes, found = self._nodes, []
        supported = np.flatnonzero(fixed.any(axis=1))
        for wall in self._walls.values():
            bottom = self._edges(wall)[0]
            held = np.flatnonzero(np.isin(bottom, supported)).tolist()
            for first, last in pairwise(held):
                a, b, between = bottom[first], bottom[last], bottom[first + 1 : last]
                if all(node in nodes.owner for node in between):
                    fixed[between] |= fixed[a] & fixed[b]
                    found += [(node, a, b) for node in between]
        return found

    def frame_chains(self, frames: Sequence[Frame]) -> list[tuple[int, ...]]:
        """Each frame's joints, and the mesh nodes that lie along it."""
        index = self._nodes.index
        chains = [itemgetter(*frame.joints)(index) for frame in frames]
        if not self.groups or not frames:
            return chains
        spans = [
            (number, a, b)
            for number, chain in enumerate(chains)
            if frames[number].kind != "brace"
            for a, b in pairwise(chain)
        ]
        owner, a, b = np.array(spans, np.intp).reshape(-1, 3).T
        meshed = np.unique(np.concatenate([group.nodes.ravel() for group in self.groups]))
        xyz = self._nodes.xyz
        span, point, _ = near_segments(xyz[meshed], xyz[a], xyz[b])
        for number, node in zip(owner[span].tolist(), meshed[point].tolist(), strict=True):
            if node not in chains[number]:
                chains[number] = (*chains[number][:-1], node, chains[number][-1])
        return chains

    def embed(self, frames: Sequence[Frame], springs: Rows) -> None:
        """A frame that ends on a wall turns with the wall over its own depth, not at a point."""
        if not self._walls:
            return
        depth: dict[int, float] = defaultdict(float)
        for frame in frames:
            for node in self._nodes.of((frame.joints[0], frame.joints[-1])).tolist():
                depth[node] = max(depth[node], frame.section.h)
        xyz = self._nodes.xyz
        for name, wall in self._walls.items():
            own, normal = self.shares(name)[0], wall_axes([wall])[0, 1]
            for node in depth.keys() & own.tolist():
                gaps = np.linalg.norm(xyz[own] - xyz[node], axis=1)
                patch = own[gaps <= max(depth[node] / 2, np.sort(gaps)[2]) * 1.01]
                arms = xyz[patch] - xyz[patch].mean(axis=0)
                polar = np.sum(arms**2)
                row = np.append(np.cross(normal, arms) / polar, -normal)
                columns = np.append(6 * patch[:, None] + np.arange(3), 6 * node + np.arange(3, 6))
                stiffness = 1e3 * wall.material.e * wall.thickness * wall.factors.f12 * polar
                springs.add(columns, row[None], np.array([stiffness]))
                self._embedded[name].append((columns, row * stiffness**0.5))

    @cached_property
    def stiffness(self) -> Sparse:
        return self._assembled(self.groups)

    @cached_property
    def slab_bending(self) -> Sparse:
        """The part of `stiffness` that comes from slabs bending."""
        plates = np.array([isinstance(e, Slab) and e.stiffness == "shell" for e in self._elements])
        parts = (group.part(np.flatnonzero(plates[group.owner])) for group in self.groups)
        return self._assembled([replace(p, membrane=0 * p.membrane) for p in parts if len(p.owner)])

    def wall_stiffness(self, name: str) -> Sparse:
        """Of one wall's cells, and of the springs that hold frames in it."""
        total = self._assembled(list(self._parts(name)))
        for at, row in self._embedded[name]:
            total = total + matrix(np.outer(row, row), at[:, None], at, total.shape)
        return total

    def _assembled(self, groups: Sequence[ShellElements]) -> Sparse:
        size = 6 * len(self._nodes)
        total = sparse.csr_array((size, size))
        for group in groups:
            for batch in np.array_split(np.arange(len(group.nodes)), 1 + len(group.nodes) // BATCH):
                at = freedoms(group.nodes[batch])
                k = group.part(batch).stiffness()
                total = total + matrix(k, at[:, :, None], at[:, None, :], (size, size))
        return total

    def leaning(self, u: Array, in_plane: Collection[str] = ()) -> Sparse:
        """The geometric stiffness under the in-plane forces of these displacements. The elements
        named in `in_plane` get none across their plane."""
        total = sparse.csr_array((len(u), len(u)))
        named = np.array([element.id in in_plane for element in self._elements], bool)
        for group in self.groups:
            k = group.leaning(u.reshape(-1, 6)[group.nodes, :3])
            at = 6 * group.nodes + np.arange(3)[:, None, None]
            total = total + matrix(k, at[..., None], at[:, :, None, :], total.shape)
            flat = named[group.owner]
            normal, at = group.axes[flat, 2], at[:, flat].transpose(1, 2, 0)
            across = np.einsum("nab,ni,nj->naibj", k[flat], normal, normal)
            total = total - matrix(across, at[..., None, None], at[:, None, None], total.shape)
        return total

    def wall_loads(self, pressures: Mapping[str, Array], cases: int) -> Array:
        """(nodes, c, 6), from the pressure on each wall, (c, 3)."""
        forces = np.zeros((len(self._nodes), cases, 6))
        for name, wall in self._walls.items():
            nodes, shares = self.shares(name)
            area = face_area(self._building, wall)
            forces[nodes, :, :3] += (shares * area)[:, None, None] * pressures[name]
        return forces

    def section_forces(self, name: str, u: Array, pressure: Array) -> Array:
        """(c, 3, 6): a wall's forces summed over cuts at its foot, middle and top."""
        if name not in self._cuts:
            self._cuts[name] = self._cut(self._walls[name])
        columns, from_nodes, from_pressure = self._cuts[name]
        return np.asarray((from_nodes @ u[columns] + from_pressure @ pressure.T).transpose(2, 0, 1))

    def _cut(self, wall: Wall) -> tuple[Indices, Array, Array]:
        """The cells that a cut crosses pass on what the wall above it hands to them."""
        nodes = self.shares(wall.id)[0]
        columns = np.sort(freedoms(nodes[:, None]).ravel())
        from_nodes, from_pressure = np.zeros((3, 6, len(columns))), np.zeros((3, 6, 3))
        parts, z = list(self._parts(wall.id)), self._nodes.xyz[nodes, 2]
        to_true_area = face_area(self._building, wall) / sum(p.areas().sum() for p in parts)
        levels = np.linspace(z.min(), z.max(), 3)
        for station, (level, nudge) in enumerate(zip(levels, (1, 1, -1), strict=True)):
            for at, row in self._embedded[wall.id]:
                points = self._nodes.xyz[at // 6]
                share = _about(points - (*wall.centre, level))[np.arange(len(at)), :, at % 6]
                passed = (row * (points[:, 2] > level + nudge * TOUCH / 2)) @ share
                from_nodes[station][:, np.searchsorted(columns, at)] += np.outer(passed, row)
            for part in parts:
                above = part.xyz[:, :, 2] > level + nudge * TOUCH / 2
                crossed = np.flatnonzero(above.any(axis=1) & ~above.all(axis=1))
                cells, above = part.part(crossed), above[crossed]
                if not len(crossed):
                    continue
                summing = _about(cells.xyz - (*wall.centre, level)) * above[:, :, None, None]
                rows = (
                    summing.transpose(0, 2, 1, 3).reshape(len(crossed), 6, -1) @ cells.stiffness()
                )
                places = np.searchsorted(columns, freedoms(cells.nodes))
                np.add.at(from_nodes[station].T, places, rows.mT)
                # Their own load stands at their nodes; put it back where it acts.
                areas = cells.areas() * to_true_area
                low, high = cells.xyz[:, :, 2].min(axis=1), cells.xyz[:, :, 2].max(axis=1)
                over = np.clip((high - level) / (high - low), 0.0, 1.0) * areas.sum(axis=1)
                arms = cells.xyz.mean(axis=1) - (*wall.centre, level)
                arms[:, 2] = (high - level) / 2
                from_pressure[station] += np.einsum("n,nij->ij", over, _about(arms)[..., :3])
                from_pressure[station] -= np.einsum("nk,nkij->ij", areas, summing[..., :3])
        turn = RIGHT_HANDED[:, None] * np.kron(np.eye(2), wall_axes([wall])[0])
        return columns, turn @ from_nodes, turn @ from_pressure


def _rims(wall: Wall, along: Array, first: Array, last: Array) -> Flags:
    """Which sides, by their middles and their ends' levels, are an opening's head or sill. A
    door's head is the lowest edge there, yet it stands on nothing."""
    along, found = along - np.dot(wall.start, wall.direction), np.zeros(len(along), bool)
    for opening in wall.openings:
        across = (along > opening.left) & (along < opening.left + opening.width)
        for level in wall.bottom + opening.sill + np.array([0.0, opening.height]):
            found |= across & (np.abs(first - level) < TOUCH) & (np.abs(last - level) < TOUCH)
    return found


def _about(arms: Array) -> Array:
    """(..., 6, 6): a force and moment at the end of each arm, as those about its start."""
    return rigid_arm(arms.reshape(-1, 3)).mT.reshape(*arms.shape[:-1], 6, 6)


def _properties(element: Wall | Slab) -> tuple[float, ...]:
    f, t = element.factors, element.thickness
    if isinstance(element, Wall):
        bending, thick, f22 = 0.0 if element.membrane else t, False, f.f22 * f.flexure
    else:
        bending = (element.bending_thickness or t) if element.stiffness == "shell" else 0.0
        thick, f22 = element.thick, f.f22
    material = element.material
    return (material.e, material.poisson, t, bending, thick, f.f11, f22, f.f12, f.m11, f.m22, f.m12)
