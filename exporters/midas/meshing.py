"""MIDAS joins elements at their corners only, and has no automatic mesh: this makes one."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from naejin.importers.members import joint_finder, used_joints, with_inner_joints
from naejin.importers.midas.elements import PLANAR, SLAB_MESH
from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, Brace, Element, Joint, Point3, Slab, Wall
from naejin.kernel.geometry import area_vector, ring_of
from naejin.kernel.restraints import Support

Ring = tuple[str, ...]
MOST_DIVISIONS = 50


def meshed(building: Building) -> tuple[Building, dict[str, list[Ring]]]:
    """The building with the mesh's joints, and the pieces of each structural wall and slab."""
    mesher = _Mesher(building)
    planar = [e for e in building.elements.values() if isinstance(e, Wall | Slab)]
    pieces = {element.id: rings for element in planar if (rings := mesher.rings(element))}
    whole = (e for e in building.all(Wall) if not _size(e) and e.source.type not in PLANAR)
    mesher.split_walls(pieces, [wall.id for wall in whole if wall.id in pieces])
    for element in planar:
        if element.id in pieces and (size := _size(element)):
            pieces[element.id] = [p for ring in pieces[element.id] for p in mesher.grid(ring, size)]
    if len(mesher.joints) == len(building.joints):
        return building, pieces
    held = {support.joint: support for support in building.supports}
    supports = []
    for joint, between in mesher.between.items():
        masks = {held[end].fixed if end in held else NONE for end in between}
        if len(masks) == 1 and NONE not in masks:
            supports.append(held.setdefault(joint, Support(joint, masks.pop())))
    floors = []
    for floor in building.diaphragms:
        own = set(floor.joints)
        inner = []
        for joint, between in mesher.between.items():
            if own.issuperset(between):
                own.add(joint)
                inner.append(joint)
        floors.append(replace(floor, joints=(*floor.joints, *inner)))
    building = replace(
        building, joints=mesher.joints, supports=(*building.supports, *supports),
        diaphragms=tuple(floors),
    )  # fmt: skip
    # A brace passes a mesh without being joined to it.
    return with_inner_joints(building, mesher.between).with_elements(building.all(Brace)), pieces


def _size(element: Wall | Slab) -> float | None:
    if element.source.type in PLANAR:
        return None  # it is an element of a MIDAS model already
    shell = isinstance(element, Slab) and element.stiffness == "shell"
    return element.mesh_size or (SLAB_MESH if shell else None)


def hanging(building: Building, pieces: Mapping[str, Sequence[Ring]]) -> list[str]:
    """The walls and slabs with a joint on an edge, which MIDAS does not join to them."""
    names = used_joints(building).union(*(ring for rings in pieces.values() for ring in rings))
    inside = joint_finder(building.joints[name] for name in names)
    return [
        id
        for id, rings in pieces.items()
        if building.elements[id].source.type not in PLANAR
        and any(inside(*ring_of(building, edge)) for r in rings for edge in pairwise((*r, r[0])))
    ]


def _place(point: Point3) -> tuple[int, ...]:
    # The odd shift keeps round figures away from the edges of the cells.
    return tuple(round(value + 0.0137) for value in point)


class _Mesher:
    def __init__(self, building: Building) -> None:
        self._building = building
        self.joints = dict(building.joints)
        self.between: dict[str, Ring] = {}  # each new joint, and the corners that it lies between
        self._at: dict[tuple[int, ...], str] = {}
        self._used = dict.fromkeys(sorted(used_joints(building)))
        self._inside = joint_finder(building.joints[name] for name in self._used)

    def _joint(self, point: Point3, between: Ring) -> str:
        if not self._at:
            self._at = {_place(self.joints[name].point): name for name in self._used}
        place = _place(point)
        if place not in self._at:
            name = self._at[place] = f"mesh {place}"
            self.joints[name] = Joint(name, *point)
            if between:
                self.between[name] = between
        self._used[self._at[place]] = None
        return self._at[place]

    def rings(self, element: Element) -> list[Ring]:
        if isinstance(element, Wall) and element.role == "structural":
            rings = element.panels or list(self._panels(element))
        elif isinstance(element, Slab) and element.stiffness != "none":
            rings = [element.joints]
        else:
            return []
        holes = element.holes if isinstance(element, Slab) else ()
        return [
            part
            for ring in rings
            for part in ([ring] if len(ring) <= 4 and not holes else self._triangles(ring, holes))
        ]

    def _panels(self, wall: Wall) -> Iterator[Ring]:
        """For a wall that has none: a grid round its openings."""
        gaps = [(o.left, o.left + o.width, o.sill, o.sill + o.height) for o in wall.openings]
        along, up = (
            sorted(
                {
                    0,
                    round(size),
                    *(min(max(round(v), 0), round(size)) for g in gaps for v in g[k : k + 2]),
                }
            )
            for k, size in ((0, wall.length), (2, wall.height))
        )
        (x, y), (ux, uy) = wall.start, wall.direction
        for s, t in pairwise(along):
            for low, high in pairwise(up):
                if not any(a < (s + t) / 2 < b and c < (low + high) / 2 < d for a, b, c, d in gaps):
                    corners = ((s, low), (t, low), (t, high), (s, high))
                    yield tuple(
                        self._joint((x + ux * d, y + uy * d, wall.bottom + z), ())
                        for d, z in corners
                    )

    def _stations(self, size: float, *edges: tuple[Point3, Point3]) -> list[float]:
        """Fractions along two opposite edges: at their joints, and at most `size` apart."""
        length = max(math.dist(*edge) for edge in edges)
        marks = [0.0, 1.0]
        for share in sorted(at / math.dist(*edge) for edge in edges for at in self._inside(*edge)):
            if all(abs(share - mark) * length > min(size / 5, 200.0) for mark in marks):
                marks.append(share)
        found = [0.0]
        for low, high in pairwise(sorted(marks)):
            parts = min(max(math.ceil((high - low) * length / size - 1e-4), 1), MOST_DIVISIONS)
            found += [*(low + (high - low) * k / parts for k in range(1, parts)), high]
        return found

    def _triangles(self, ring: Ring, holes: Sequence[Sequence[Point3]]) -> Iterator[Ring]:
        import shapely

        points = ring_of(self._building, ring)
        normal = area_vector(points)
        flat = [k for k in range(3) if k != max(range(3), key=lambda k: abs(normal[k]))]
        names = {(p[flat[0]], p[flat[1]]): name for p, name in zip(points, ring, strict=True)}
        outline = list(names)
        cut = [[(p[flat[0]], p[flat[1]]) for p in hole] for hole in holes]
        for hole, drawn in zip(holes, cut, strict=True):
            names.update(zip(drawn, (self._joint(point, ring) for point in hole), strict=True))
        shape = shapely.Polygon(outline, cut)
        shape = shape if shape.is_valid else shapely.Polygon(outline).buffer(0)
        for part in shapely.get_parts(shapely.constrained_delaunay_triangles(shape)):
            corners = part.exterior.coords[:3]
            if part.area > 1 and all(corner in names for corner in corners):
                yield tuple(names[corner] for corner in corners)

    def split_walls(self, pieces: dict[str, list[Ring]], walls: Sequence[str]) -> None:
        """Cuts wall panels upright at what rests on them or bears them, storey after storey."""
        for _ in range(len(self._building.storeys) + 1 if walls else 0):
            count = len(self.joints)
            for id in walls:
                pieces[id] = [p for ring in pieces[id] for p in self.grid(ring, math.inf, True)]
            if len(self.joints) == count:
                return
            self._inside = joint_finder(self.joints[name] for name in self._used)

    def grid(self, ring: Ring, size: float, upright_cuts: bool = False) -> Iterator[Ring]:
        if len(ring) != 4:
            yield ring
            return
        a, b, c, d = (self.joints[name].point for name in ring)
        us = self._stations(size, (a, b), (d, c))
        vs = [0.0, 1.0] if upright_cuts else self._stations(size, (a, d), (b, c))

        def joint(u: float, v: float) -> str:
            shares = ((1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v)
            between = tuple(name for name, share in zip(ring, shares, strict=True) if share)
            if len(between) == 1:
                return between[0]
            x, y, z = (
                sum(share * p[k] for share, p in zip(shares, (a, b, c, d), strict=True))
                for k in range(3)
            )
            return self._joint((x, y, z), between)

        for u, next_u in pairwise(us):
            for v, next_v in pairwise(vs):
                yield (joint(u, v), joint(next_u, v), joint(next_u, next_v), joint(u, next_v))
