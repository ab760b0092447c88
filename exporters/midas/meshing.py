"""MIDAS joins elements at their corners only, and has no automatic mesh.

Slabs and meshed walls get the cells that the solver analyses, and other walls are cut to suit.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from naejin.importers.joints import joint_finder, used_joints, with_inner_joints
from naejin.importers.midas.elements import PLANAR
from naejin.importers.walls import uncut_openings, usual_wall_mesh
from naejin.kernel.api import job
from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, Brace, Element, Joint, Point3, Slab, Wall
from naejin.kernel.geometry import area_vector, ring_of
from naejin.kernel.registry import Registry
from naejin.kernel.restraints import Support

Ring = tuple[str, ...]
NARROWEST = 200.0  # mm, of a strip of wall


def meshed(building: Building) -> tuple[Building, dict[str, list[Ring]]]:
    """The building with the mesh's joints, and the pieces of each structural wall and slab."""
    building, drawn = with_plate_walls(building), _foreign_walls(building)
    planar = [e for e in building.elements.values() if isinstance(e, Wall | Slab)]
    automatic = list(filter(is_meshed, planar))
    mesher = _Mesher(building)
    whole = [wall for wall in drawn if not is_meshed(building.elements[wall.id])]
    walls = {wall.id: mesher.rings(wall) for wall in whole}
    mesher.split_walls(walls)
    cells: dict[str, list[Ring]] = {}
    if automatic:
        cut = (replace(wall, panels=tuple(walls[wall.id])) for wall in whole)
        mesh = job(Registry(), "mesh").run
        building, cells = mesh(mesher.finished().with_elements(cut), automatic)
        mesher = _Mesher(building, (j for rings in cells.values() for ring in rings for j in ring))
        walls = {id: mesher.split_at_mesh(rings) for id, rings in walls.items()}
    made = walls | cells
    pieces = {e.id: rings for e in planar if (rings := made.get(e.id) or mesher.rings(e))}
    return mesher.finished(), pieces


def with_plate_walls(building: Building) -> Building:
    """A wall that cannot be WALL elements becomes plates, which are too stiff unless meshed."""
    return building.with_elements(
        replace(wall, mesh_size=wall.mesh_size or usual_wall_mesh(wall))
        for wall in _foreign_walls(building)
        if not all(is_rectangle(ring_of(building, panel)) for panel in wall.panels)
        or (wall.panels and uncut_openings(building, wall))
    )


def _foreign_walls(building: Building) -> list[Wall]:
    return [w for w in building.all(Wall) if w.role == "structural" and not _in_midas(w)]


def _in_midas(element: Element) -> bool:
    """It is an element of a MIDAS model already."""
    return element.source.type in PLANAR


def is_meshed(element: Element) -> bool:
    if isinstance(element, Slab):
        return element.stiffness != "none" and not _in_midas(element)
    bears = isinstance(element, Wall) and element.role == "structural" and element.mesh_size
    return bool(bears) and not _in_midas(element)


def is_rectangle(points: Sequence[Point3]) -> bool:
    if len(points) != 4:
        return False
    a, b, c, d = points
    level = abs(a[2] - b[2]) < 1 and abs(c[2] - d[2]) < 1
    return level and math.dist(a[:2], d[:2]) < 1 and math.dist(b[:2], c[:2]) < 1


def hanging(building: Building, pieces: Mapping[str, Sequence[Ring]]) -> list[str]:
    """The walls and slabs with a joint on an edge, which MIDAS does not join to them."""
    names = used_joints(building).union(*(ring for rings in pieces.values() for ring in rings))
    inside = joint_finder(building.joints[name] for name in names)
    return [
        id
        for id, rings in pieces.items()
        if not _in_midas(building.elements[id])
        and any(inside(*ring_of(building, edge)) for r in rings for edge in pairwise((*r, r[0])))
    ]


def _place(point: Point3) -> tuple[int, ...]:
    # The odd shift keeps round figures away from the edges of the cells.
    return tuple(round(value + 0.0137) for value in point)


class _Mesher:
    def __init__(self, building: Building, meshed: Iterable[str] = ()) -> None:
        self._building = building
        self.joints = dict(building.joints)
        self._supports = {support.joint: support for support in building.supports}
        self.between: dict[str, Ring] = {}  # each new joint, and the corners that it lies between
        self._at: dict[tuple[int, ...], str] = {}
        self._used = dict.fromkeys(sorted(used_joints(building).union(meshed)))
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

    def split_walls(self, walls: dict[str, list[Ring]]) -> None:
        """Cuts wall panels upright at what rests on them or bears them, storey after storey."""
        for _ in range(len(self._building.storeys) + 1 if walls else 0):
            count = len(self.joints)
            for id, rings in walls.items():
                walls[id] = [strip for ring in rings for strip in self._strips(ring)]
            if len(self.joints) == count:
                return
            self._inside = joint_finder(self.joints[name] for name in self._used)

    def split_at_mesh(self, rings: Sequence[Ring]) -> list[Ring]:
        """Only where a cut leaves no new joint on the side of a cell."""
        return [strip for ring in rings for strip in self._strips(ring, paired=True)]

    def _strips(self, ring: Ring, paired: bool = False) -> Iterator[Ring]:
        if len(ring) != 4:
            yield ring
            return
        a, b, c, d = (self.joints[name].point for name in ring)
        length = max(math.dist(a, b), math.dist(d, c))
        low, high = ([at / math.dist(*e) for at in self._inside(*e)] for e in ((a, b), (d, c)))
        shares, marks = [*low, *high], [0.0, 1.0]
        if paired and (low or not self._supports.keys() >= set(ring[:2])):
            shares = [u for u in low if any(abs(u - v) * length < 0.01 for v in high)]
        for share in sorted(shares):
            if all(abs(share - mark) * length > NARROWEST for mark in marks):
                marks.append(share)

        def joint(start: str, end: str, share: float) -> str:
            if share in (0, 1):
                return end if share else start
            ends = zip(self.joints[start].point, self.joints[end].point, strict=True)
            x, y, z = (p + share * (q - p) for p, q in ends)
            return self._joint((x, y, z), (start, end))

        cuts = [(joint(ring[0], ring[1], u), joint(ring[3], ring[2], u)) for u in sorted(marks)]
        for (foot, head), (next_foot, next_head) in pairwise(cuts):
            yield (foot, next_foot, next_head, head)

    def finished(self) -> Building:
        """The building with the new joints. What holds the corners round one holds it too."""
        building = self._building
        if len(self.joints) == len(building.joints):
            return building
        held = dict(self._supports)
        supports = []
        for joint, between in self.between.items():
            masks = {held[end].fixed if end in held else NONE for end in between}
            if len(masks) == 1 and NONE not in masks:
                supports.append(held.setdefault(joint, Support(joint, masks.pop())))
        floors = []
        for floor in building.diaphragms:
            own = dict.fromkeys(floor.joints)
            for joint, between in self.between.items():
                if own.keys() >= set(between):
                    own[joint] = None
            floors.append(replace(floor, joints=tuple(own)))
        building = replace(
            building, joints=self.joints, supports=(*building.supports, *supports),
            diaphragms=tuple(floors),
        )  # fmt: skip
        # A brace passes a mesh without being joined to it.
        return with_inner_joints(building, self.between).with_elements(building.all(Brace))
