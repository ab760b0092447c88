"""Where hinges sit: each is a row on the basic forces of bars, springs and meshed walls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from naejin.kernel.building import Building
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.systems import MY, MZ, VY, VZ, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver.arrays import Flags, Indices, Sparse, in_axes, indices, matrix, rigid_arm
from naejin.plugins.solver.bars import RIGHT_HANDED
from naejin.plugins.solver.nonlinear.meshed import MeshedWalls
from naejin.plugins.solver.structure import Structure

ACTIONS = {"N": N, "Vy": VY, "Vz": VZ, "My": MY, "Mz": MZ}
STATIONS = {"i": 0, "middle": 1, "j": 2}
SUPPORT_FREEDOMS = {"Vz": 0, "Vy": 1, "N": 2, "Mz": 3, "My": 4}
# A fixed freedom that may yield becomes a spring this stiff, in N/mm or N·mm/rad.
HELD = (1e10, 1e10, 1e10, 1e16, 1e16, 1e16)
_FREE, _UNBOUNDED = (Backbone(strength, np.inf, np.inf, 1.0, {}) for strength in (0.0, np.inf))


def with_yielding_supports(building: Building, hinges: Sequence[Hinge]) -> Building:
    freed: dict[str, set[int]] = {}
    for hinge in hinges:
        if hinge.at == "support":
            own = freed.setdefault(hinge.element, set())
            own.add(SUPPORT_FREEDOMS[hinge.action])
            if hinge.interaction:
                own.add(SUPPORT_FREEDOMS["N"])
    supports = list(building.supports)
    for number, support in enumerate(supports):
        for k in freed.get(support.joint, ()):
            if support.fixed[k]:
                fixed, springs = list(support.fixed), list(support.springs)
                fixed[k], springs[k] = False, HELD[k]
                support = replace(support, fixed=tuple(fixed), springs=tuple(springs))  # type: ignore[arg-type]
        supports[number] = support
    return replace(building, supports=tuple(supports)) if freed else building


@dataclass(frozen=True, eq=False)
class Placement:
    """The caller's hinges come first. Those that the solver adds follow."""

    hinges: list[Hinge]
    rows: Sparse  # each hinge's force, from the basic forces
    spans: Array  # what the span loads add to it
    axial_rows: Sparse  # the same for the axial force beside each hinge
    axial_spans: Array
    placed: Flags
    idle: Flags  # takes no gravity
    fibre_pairs: Indices  # (f, 2): the axial and the bending hinge of each fibre section


def place(
    structure: Structure, meshed: MeshedWalls, given: Sequence[Hinge], factors: Array
) -> Placement:
    members, ground = structure.members, structure.ground
    hinges, fibre_pairs = _completed(structure, given)
    first_wall = 6 * len(structure.bars) + len(ground.stiffness)
    shape = (len(hinges), first_wall + len(meshed))
    member = indices(-1 if h.at == "support" else members.index.get(h.element, -1) for h in hinges)
    owner, section, bar, loads = _cuts(structure, hinges, member, factors)
    springs = _ground_springs(structure)
    under = [n for n, hinge in enumerate(hinges) if hinge.at == "support"]
    in_mesh = [
        n
        for n, hinge in enumerate(hinges)
        if hinge.at != "support" and meshed.number(hinge.element, ACTIONS[hinge.action]) is not None
    ]

    def rows_of(actions: Sequence[str]) -> tuple[Sparse, Array]:
        every, action = np.arange(len(owner)), indices(ACTIONS[a] for a in actions)[owner]
        spans = np.zeros(len(hinges))
        np.add.at(spans, owner, loads[every, action])
        spring = indices(
            springs.get((hinges[n].element, SUPPORT_FREEDOMS[actions[n]]), -1) for n in under
        )
        rows = matrix(
            section[every, action], owner[:, None], 6 * bar[:, None] + np.arange(6), shape
        )
        if under:
            rows = rows + matrix(spring >= 0, under, 6 * len(structure.bars) + spring, shape)
        for n in in_mesh:
            hinge = hinges[n]
            number = meshed.number(hinge.element, ACTIONS[actions[n]], STATIONS[hinge.at])
            assert number is not None
            rows = rows + matrix(1.0, n, first_wall + number, shape)
            if hinge.parts:
                basic, shares = meshed.alongside(hinge.element, number, hinge.parts)
                rows = rows + matrix(shares, n, basic, shape)
        return rows, spans

    rows, spans = rows_of([hinge.action for hinge in hinges])
    supported = {support.joint for support in structure.building.supports}
    placed = member >= 0
    placed[in_mesh] = True
    placed[under] = [hinges[n].element in supported for n in under]
    idle = np.array([hinge.infill and hinge.action == "N" for hinge in hinges], bool)
    return Placement(
        hinges, sparse.csr_array(rows), spans, *rows_of(["N"] * len(hinges)), placed, idle,
        indices(n for pair in fibre_pairs if placed[pair[1]] for n in pair).reshape(-1, 2),
    )  # fmt: skip


def _cuts(
    structure: Structure, hinges: Sequence[Hinge], member: Indices, factors: Array
) -> tuple[Indices, Array, Indices, Array]:
    """Each bar that a hinge cuts: the hinge; its forces from that bar's basic forces; the bar; and
    what the bar's span loads add."""
    members, bars = structure.members, structure.bars
    inside = np.flatnonzero(member >= 0).tolist()
    parts = [(k, part) for k, n in enumerate(inside) for part in hinges[n].parts]
    whole, beside = indices(k for k, _ in parts), slice(len(inside), None)
    owner = indices([*inside, *(inside[k] for k, _ in parts)])
    cut = np.append(member[inside], indices(members.index[part] for _, part in parts))
    station = indices(STATIONS[hinges[n].at] for n in owner.tolist())
    axes = bars.axes[members.first[cut]]
    sense = np.sign(np.sum(axes[beside, 0] * axes[whole, 0], axis=1))
    station[beside] = np.where(sense > 0, station[beside], 2 - station[beside])
    bar, x = (np.array(part)[station, cut] for part in zip(*members.stations, strict=True))
    section = bars.interpolation(bar, x)
    spans = structure.loading.at_stations[cut, :, station]
    loads = np.einsum("nck,c->nk", spans, factors[structure.loading.spans.cases])
    if parts:
        point = structure.nodes.xyz[bars.nodes[bar, 0]] + bars.arms[bar, 0]
        point += x[:, None] * axes[:, 0]
        # Forces move from a part to the centre by the transpose of what moves displacements back.
        moved = in_axes(axes[beside], rigid_arm(point[beside] - point[whole]))
        moved = in_axes(axes[whole], moved.transpose(0, 2, 1))
        moved *= sense[:, None, None] * np.outer(RIGHT_HANDED, RIGHT_HANDED)
        section[beside] = moved @ section[beside]
        loads[beside] = np.einsum("nab,nb->na", moved, loads[beside])
    return owner, section, bar, loads


def _ground_springs(structure: Structure) -> dict[tuple[str, int], int]:
    names = list(structure.nodes.index)
    freedoms = structure.ground.rows.indices.tolist()
    return {(names[freedom // 6], freedom % 6): n for n, freedom in enumerate(freedoms)}


def _completed(
    structure: Structure, given: Sequence[Hinge]
) -> tuple[list[Hinge], list[tuple[int, int]]]:
    """With a slack side on whatever acts one way, and an axial hinge in each fibre section."""
    members, hinges = structure.members, list(given)
    senses = {
        (frame.id, False): 1 if frame.carries == "tension" else -1
        for frame in members.frames
        if frame.carries in ("tension", "compression")
    }
    lifting = (s for s in structure.building.supports if s.lifts_off and not s.fixed[2])
    senses |= {(support.joint, True): -1 for support in lifting}

    def one_way(hinge: Hinge, sense: int) -> Hinge:
        if sense > 0:
            return replace(hinge, negative=_FREE, cyclic="slip")
        return replace(hinge, positive=_FREE, cyclic="slip")

    bare = dict(senses)
    for number, hinge in enumerate(given):
        key = (hinge.element, hinge.at == "support")
        if hinge.action == "N" and key in senses:
            hinges[number] = one_way(hinge, senses[key])
            bare.pop(key, None)
    blank = Hinge(
        subject="", element="", at="middle", action="N", positive=_UNBOUNDED, negative=_UNBOUNDED,
        cyclic="kinematic", check="", title=Text("", ""), clause="",
    )  # fmt: skip
    for (name, under), sense in bare.items():
        hinges.append(
            one_way(replace(blank, element=name, at="support" if under else "middle"), sense)
        )
    pairs = []
    for number, hinge in enumerate(given):
        if hinge.fibres:
            pairs.append((len(hinges), number))
            hinges.append(replace(blank, element=hinge.element, at=hinge.at, parts=hinge.parts))
    return hinges, pairs
