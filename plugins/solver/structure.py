"""A building compiled to arrays, once. Linear and nonlinear analyses start from here."""

from functools import cached_property

import numpy as np
from scipy import sparse

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Slab, Wall
from naejin.kernel.errors import AnalysisError
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import (
    Flags,
    Indices,
    Sparse,
    block_diagonal,
    diagonal,
    freedoms,
    matrix,
)
from naejin.plugins.solver.constraints import eliminate, rigid_ties
from naejin.plugins.solver.crossings import hold_crossings
from naejin.plugins.solver.floors import Floors
from naejin.plugins.solver.loading import Loading
from naejin.plugins.solver.members import cut_into_bars
from naejin.plugins.solver.nodes import Nodes, structural_joints, supported
from naejin.plugins.solver.shells import Shells
from naejin.plugins.solver.springs import Rows, add_links, support_springs
from naejin.plugins.solver.walls import is_wide_column, wide_columns


class Structure:
    """Nodes, bars, springs and shells, with the constraints, loads and mass.

    Displacements u have six freedoms a node, and follow from the independent ones r as
    `transform @ r`. The stiffness is B' k B of the bars, G' k G of the springs and of the ground,
    and that of the shells.

    `as_drawn` follows the source's lumping of mass even where that loses some. Never evaluate so.
    """

    def __init__(self, building: Building, as_drawn: bool = False) -> None:
        self.building, self.as_drawn = building, as_drawn
        self._to_joints: Sparse | None = None
        self.notes: list[Text] = []  # what the solver had to assume
        self.nodes = nodes = Nodes(building)
        frames = building.all(Frame)
        walls = [wall for wall in building.all(Wall) if wall.role == "structural"]
        solid = {wall.id: wall for wall in walls if is_wide_column(building, wall)}
        meshed: list[Wall | Slab] = [wall for wall in walls if wall.id not in solid]
        meshed += [slab for slab in building.all(Slab) if slab.stiffness != "none"]
        plates = [part for part in meshed if isinstance(part, Slab) and part.stiffness == "shell"]
        if not (frames or walls or plates or building.elastic_links):
            raise AnalysisError(
                Text("The model has no structural member.", "모델에 구조부재가 없습니다.")
            )
        springs, equations = Rows(), Rows()
        joints = structural_joints(building, nodes)
        self.shells = Shells(building, meshed, nodes, joints)
        chains = self.shells.frame_chains(frames)
        self.shells.embed(frames, springs)
        attached = np.concatenate([np.flatnonzero(joints), np.arange(len(joints), len(nodes))])
        self.walls, self.wall_torque = wide_columns(
            building, list(solid.values()), nodes, attached, springs
        )
        add_links(building, nodes, springs, equations)
        ties = rigid_ties(building, nodes)

        self.size = 6 * len(nodes)
        self.members = cut_into_bars(
            [*frames, *(wall.frame for wall in self.walls)],
            [*chains, *(wall.chain for wall in self.walls)],
            nodes.xyz,
        )
        self.bars = self.members.bars
        self.attached = self._bearing(meshed, joints, attached)
        self.compatibility = self.bars.compatibility(self.size)
        self.ground = support_springs(building, nodes)

        held = supported(building, nodes)
        footed = self.shells.spread_supports(held)
        idle = ~np.tile(building.analysis.active, len(nodes))
        self.fixed = held.ravel() | idle
        every = eliminate(nodes, ties, equations.finished(self.size).rows, self.fixed, idle)
        independent = np.bincount(every.indices, minlength=self.size) > 0
        self.free = np.flatnonzero(independent & ~self.fixed)  # the freedom behind each r
        self.transform: Sparse = sparse.csr_array(every[:, self.free])
        self._to_supports = sparse.csr_array(every[:, np.flatnonzero(self.fixed)].T)
        hold_crossings(self, springs)
        self.springs = springs.finished(self.size)
        if footed:
            self._to_joints = _gathering(np.array(footed), nodes.xyz)
        self.loading = Loading(self)

    def _bearing(self, meshed: list[Wall | Slab], joints: Flags, attached: Indices) -> Flags:
        """The joints and mesh nodes that can bear a load. Those of a membrane alone cannot."""
        flags = np.zeros(len(self.nodes), bool)
        flags[attached] = True
        membranes = {e.id for e in meshed if isinstance(e, Slab) and e.stiffness == "membrane"}
        if membranes:
            held = np.zeros(len(flags), bool)
            held[: len(joints)] = structural_joints(self.building, self.nodes, membranes=False)
            held[self.bars.nodes] = True
            held[[node for wall in self.walls for node in (*wall.bottom, *wall.top)]] = True
            for element in meshed:
                if element.id not in membranes:
                    held[self.shells.shares(element.id)[0]] = True
            flags &= held
        return flags

    @cached_property
    def floors(self) -> Floors:
        """The mass, by node and by storey."""
        return Floors(self)

    def stiffness(self, basic: Array, ground: Array) -> Sparse:
        """On the independent freedoms, given the bars' k and the support springs' stiffness."""
        total = self.reduced(self.compatibility, block_diagonal(basic))
        for rows, k in ((self.springs.rows, self.springs.stiffness), (self.ground.rows, ground)):
            if len(k):
                total = total + self.reduced(rows, diagonal(k))
        if self.shells.groups:
            total = total + self.transform.T @ self.shells.stiffness @ self.transform
        return sparse.csr_array(total)

    def reduced(self, rows: Sparse, stiffness: Sparse) -> Sparse:
        """The stiffness on the independent freedoms of springs that stretch by `rows @ u`."""
        strain = rows @ self.transform
        return sparse.csr_array(sparse.csr_array(strain.T) @ (stiffness @ strain))

    def elastic_forces(self, u: Array) -> Array:
        """The nodal forces, (size, c), that hold the links, wall arms and shells displaced."""
        forces = self.springs.rows.T @ (self.springs.stiffness[:, None] * (self.springs.rows @ u))
        return np.asarray(forces + self.shells.stiffness @ u if self.shells.groups else forces)

    def support_forces(self, unbalanced: Array) -> Array:
        """The reactions at fixed freedoms, (size, c), from resisting less applied forces."""
        reactions = np.zeros_like(unbalanced)
        reactions[self.fixed] = self._to_supports @ unbalanced
        return reactions if self._to_joints is None else self._to_joints @ reactions

    def nearest(self, points: Array, joints_only: bool = False) -> Indices:
        """The nearest node that belongs to something stiff."""
        from scipy.spatial import KDTree

        nodes = np.flatnonzero(self.attached[: len(self.nodes.index) if joints_only else None])
        return np.asarray(nodes[KDTree(self.nodes.xyz[nodes]).query(points)[1]])

    def note(self, text: Text) -> None:
        if text not in self.notes:
            self.notes.append(text)


def _gathering(footed: Indices, xyz: Array) -> Sparse:
    """Moves the reactions under a wall's mesh to the joints on either side, by the lever rule."""
    node, a, b = footed[np.unique(footed[:, 0], return_index=True)[1]].T
    to_a, to_b = (np.linalg.norm(xyz[node] - xyz[end], axis=1) for end in (a, b))
    stays = np.ones((len(xyz), 6))
    stays[node] = 0.0
    total = diagonal(stays.ravel())
    for end, share in ((a, to_b / (to_a + to_b)), (b, to_a / (to_a + to_b))):
        rows, columns = freedoms(end[:, None]), freedoms(node[:, None])
        total = total + matrix(share[:, None], rows, columns, total.shape)
    return total
