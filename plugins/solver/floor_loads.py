"""Takes the loads on slabs and floor outlines to the beams, walls and columns that bear them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from naejin.kernel.elements import Brace, Column, Slab
from naejin.kernel.geometry import SAME_FLOOR, area_vector, polygon_area, ring_of
from naejin.kernel.loads import AreaLoad
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.solver import planes
from naejin.plugins.solver.arrays import Indices, indices, runs, summed
from naejin.plugins.solver.tributary import ON_LINE, share_out

if TYPE_CHECKING:
    from naejin.plugins.solver.structure import Structure

REACH = SAME_FLOOR  # a floor bears on what lies this near it, in plan and in level
WALL, BEAM, BRACE, POINT, PLATE = range(5)


@dataclass(slots=True)
class _Surface:
    name: str
    ring: Array
    holes: list[Array]
    one_way_deg: float | None
    area: float
    in_plan: float  # the share of its area that is seen from above
    pressure: Array  # (cases + 1, 3)


def distribute(
    structure: Structure, loads: Sequence[AreaLoad], cases: Mapping[str, int], gravity: Array
) -> tuple[Array, tuple[Any, ...]]:
    """Nodal forces, (nodes, cases + 1, 3), and line loads: bar, case, from, to, start, end.

    The last case is the slabs' own weight as mass.
    """
    forces = np.zeros((len(structure.nodes), len(cases) + 1, 3))
    surfaces = []
    for key, surface in _surfaces(structure, loads, cases, gravity).items():
        slab = structure.building.elements.get(key) if isinstance(key, str) else None
        if not surface.pressure.any() or surface.area <= 0:
            continue
        if isinstance(slab, Slab) and slab.stiffness == "shell":
            nodes, shares = structure.shells.shares(slab.id)
            forces[nodes] += (shares * surface.area)[:, None, None] * surface.pressure
        else:
            surfaces.append(surface)
    ends, kinds, bars = _bearers(structure)
    rows, owner = _shared(structure, surfaces, ends, kinds, forces)
    bearer, (a, b, at_a, at_b) = rows[:, 0].astype(np.intp), rows[:, 1:].T
    pressures = np.array([s.pressure for s in surfaces]).reshape(-1, len(cases) + 1, 3)

    direct = bars[bearer] < 0
    total = (at_a + at_b) * (b - a) / 2
    far = (b - a) * (at_a * (2 * a + b) + at_b * (a + 2 * b)) / 6
    for end, area in enumerate((total - far, far)):
        parts = area[direct, None, None] * pressures[owner[direct]]
        forces += summed(ends[bearer[direct], end], parts, len(forces))

    row, case = np.nonzero(np.asarray(pressures.any(axis=2))[owner] & ~direct[:, None])
    bar = bars[bearer[row]]
    length = structure.bars.length[bar]
    local = np.einsum("nij,nj->ni", structure.bars.axes[bar], pressures[owner[row], case])
    start, end_force = (local * (at[row] / length)[:, None] for at in (at_a, at_b))
    return forces, (bar, case, a[row] * length, b[row] * length, start, end_force)


def _surfaces(
    structure: Structure, loads: Sequence[AreaLoad], cases: Mapping[str, int], gravity: Array
) -> dict[object, _Surface]:
    building = structure.building

    def surface(name: str, joints: Sequence[str], holes: Any, one_way: float | None) -> _Surface:
        ring = ring_of(building, joints)
        vector = area_vector(ring)
        gross = sum(part * part for part in vector) ** 0.5
        return _Surface(
            name, np.array(ring), [np.array(hole, float) for hole in holes], one_way,
            gross - sum(map(polygon_area, holes)), abs(vector[2]) / gross if gross else 0.0,
            np.zeros((len(cases) + 1, 3)),
        )  # fmt: skip

    found: dict[object, _Surface] = {}
    for slab in building.all(Slab):
        found[slab.id] = own = surface(slab.id, slab.joints, slab.holes, slab.one_way_deg)
        weight = slab.material.unit_weight * slab.thickness
        own.pressure[:-1] = weight * slab.factors.weight * gravity
        own.pressure[-1, 2] = -weight * slab.factors.mass
    for load in loads:
        key = load.element if load.element in found else (load.outline, load.one_way_deg)
        if key not in found:
            found[key] = surface("-".join(load.outline[:4]), load.outline, (), load.one_way_deg)
        scale = found[key].in_plan if load.projected else 1.0
        found[key].pressure[cases[load.case]] += [scale * part for part in load.pressure]
    return found


def _bearers(structure: Structure) -> tuple[Indices, Indices, Indices]:
    """The two nodes of everything that may bear a floor, its kind, and its bar or -1."""
    members, building = structure.members, structure.building
    framed = len(members.frames) - len(structure.walls)
    bars = np.flatnonzero(members.member < framed)
    brace = np.array([isinstance(frame, Brace) for frame in members.frames], bool)
    column = np.array([isinstance(frame, Column) for frame in members.frames], bool)
    tops = [wall.top for wall in structure.walls]
    tops += [top for _, top in structure.shells.wall_edges().values()]
    walls = [pair for top in tops for pair in (pairwise(top) if len(top) > 1 else [top * 2])]
    heads = structure.bars.nodes[column[members.member], 1]
    under = [s.joint for s in building.supports if s.fixed[2] or s.springs[2]]
    points = np.union1d(heads, structure.nodes.of(under))
    plates = [slab.id for slab in building.all(Slab) if slab.stiffness == "shell"]
    mesh = np.unique(np.concatenate([points[:0], *(structure.shells.shares(s)[0] for s in plates)]))
    singles = np.concatenate([points, mesh])[:, None] * (1, 1)
    ends = np.vstack([structure.bars.nodes[bars], np.array(walls, np.intp).reshape(-1, 2), singles])
    others = np.repeat([WALL, POINT, PLATE], [len(walls), len(points), len(mesh)])
    kinds = np.concatenate([np.where(brace[members.member[bars]], BRACE, BEAM), others])
    return ends, kinds, np.concatenate([bars, np.full(len(others), -1)])


def _candidates(surfaces: Sequence[_Surface], lines: Array) -> Iterator[tuple[int, Indices]]:
    """Each surface with the bearers whose boxes come near its own."""
    low, high = lines.min(axis=1), lines.max(axis=1)
    sizes = indices(len(surface.ring) for surface in surfaces)
    points, starts = np.vstack([s.ring for s in surfaces]), np.cumsum(sizes) - sizes
    least = np.minimum.reduceat(points, starts) - REACH
    most = np.maximum.reduceat(points, starts) + REACH
    levels = defaultdict(list)
    for number, level in enumerate((least[:, 2] // REACH).tolist()):
        levels[level, number // 2000].append(number)
    for group in levels.values():
        bottom, top = least[group, 2].min(), most[group, 2].max()
        near = np.flatnonzero((high[:, 2] >= bottom) & (low[:, 2] <= top))
        meets = np.ones((len(group), len(near)), bool)
        for axis in range(3):
            meets &= low[near, axis] <= most[group, axis, None]
            meets &= high[near, axis] >= least[group, axis, None]
        yield from ((number, near[row]) for number, row in zip(group, meets, strict=True))


def _shared(
    structure: Structure, surfaces: Sequence[_Surface], ends: Indices, kinds: Indices, forces: Array
) -> tuple[Array, Indices]:
    """The rows of `share_out` for all surfaces, and the surface of each."""
    lines = structure.nodes.xyz[ends]
    # Floors repeat, so each arrangement is worked out once.
    known: dict[object, Array] = {}
    found: list[tuple[int, Indices, Array]] = []
    for number, near in _candidates(surfaces, lines) if surfaces else ():
        surface = surfaces[number]
        origin, local = surface.ring[0], lines[near] - surface.ring[0]
        shape = np.concatenate([surface.ring, *surface.holes]) - origin
        key = (shape.tobytes(), local.tobytes(), kinds[near].tobytes(), surface.one_way_deg)
        if key not in known:
            known[key] = _rows(surface, local, kinds[near])
        if len(known[key]):
            found.append((number, near, known[key]))
        else:
            _to_nearest_nodes(structure, surface, forces)
    if not found:
        return np.zeros((0, 5)), indices(())
    numbers, nears, parts = zip(*found, strict=True)
    which, _ = runs(indices(map(len, parts)))
    rows, sizes = np.vstack(parts), indices(map(len, nears))
    rows[:, 0] = np.concatenate(nears)[(np.cumsum(sizes) - sizes)[which] + rows[:, 0].astype(int)]
    return rows, indices(numbers)[which]


def _rows(surface: _Surface, lines: Array, kinds: Indices) -> Array:
    axes, origin = planes.plane_axes(surface.ring), surface.ring[0]
    ring, *holes = ((points - origin) @ axes[:2].T for points in (surface.ring, *surface.holes))
    local = lines @ axes.T
    flat, off = local[:, :, :2], np.abs(local[:, :, 2]).max(axis=1)
    seen, length = (np.linalg.norm(v[:, 1] - v[:, 0], axis=1) for v in (flat, local))
    usable = (off <= REACH) & (seen >= 0.8 * length)
    # Bracing under a floor does not carry it, but a chord along its edge does.
    if (braces := kinds == BRACE).any():
        gap = planes.projections(flat[braces].mean(axis=1), planes.sides_of([ring]))[1]
        usable[braces] &= gap.min(axis=1) <= ON_LINE
    points = kinds >= POINT
    # A load drawn over plates rests on them, not on what is under them.
    if (usable & (kinds == PLATE) & (off <= ON_LINE)).any():
        usable[points & (off > ON_LINE)] = False
    else:
        usable[kinds == PLATE] = False
    if (usable & ~points).any():
        gap = planes.projections(flat[points, 0], flat[usable & ~points])[1]
        usable[points] &= gap.min(axis=1) > REACH / 2
    kept = np.flatnonzero(usable)
    if not len(kept):
        return np.zeros((0, 5))
    span = None
    if surface.one_way_deg is not None:
        angle = np.radians(surface.one_way_deg)
        # The direction is given in plan; on a pitched floor it runs up or across the slope.
        span = (axes[:2] @ np.cross((-np.sin(angle), np.cos(angle), 0.0), axes[2])).round(12)
        span = span / np.linalg.norm(span) if span.any() else np.array([1.0, 0.0])
    rows = share_out(ring, holes, flat[kept], (off + (kinds != WALL))[kept], span)
    rows = rows[rows[:, 2] - rows[:, 1] > 1e-5]
    rows[:, 0] = kept[rows[:, 0].astype(np.intp)]
    # Slivers, warp and overlapping holes must not change the total.
    total = (rows[:, 3] + rows[:, 4]) @ (rows[:, 2] - rows[:, 1]) / 2
    if total <= 0:
        return np.zeros((0, 5))
    rows[:, 3:] *= surface.area / total
    return rows


def _to_nearest_nodes(structure: Structure, surface: _Surface, forces: Array) -> None:
    nodes = structure.nearest(surface.ring)
    np.add.at(forces, nodes, surface.pressure * surface.area / len(nodes))
    structure.note(
        Text(
            f"No beam, wall or column bears the floor area {surface.name}. "
            "Its load acts on the joints nearest its corners.",
            f"바닥 {surface.name}을(를) 지지하는 보, 벽체, 기둥이 없어 "
            "그 하중을 모서리에서 가장 가까운 절점에 재하하였습니다.",
        )
    )
