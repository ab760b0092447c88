"""MIDAS joins elements at their corners only, and has no automatic mesh: this makes one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.importers.members import with_inner_joints
from naejin.kernel.building import Building
from naejin.kernel.elements import Element, Joint, Point3, Slab, Wall
from naejin.kernel.geometry import area_vector, ring_of
from naejin.kernel.restraints import Support

Ring = tuple[str, ...]
MOST_DIVISIONS = 50


def meshed(building: Building) -> tuple[Building, dict[str, list[Ring]]]:
    """The building with the mesh's joints, and the pieces of each structural wall and slab."""
    mesher = _Mesher(building)
    pieces = {
        element.id: [piece for ring in rings for piece in mesher.pieces(ring, element.mesh_size)]
        for element in building.elements.values()
        if isinstance(element, Wall | Slab) and (rings := mesher.rings(element))
    }
    if len(mesher.joints) == len(building.joints):
        return building, pieces
    held = {support.joint: support for support in building.supports}
    supports = [
        Support(joint, held[between[0]].fixed)
        for joint, between in mesher.between.items()
        if all(end in held and held[end].fixed == held[between[0]].fixed for end in between)
        and any(held[between[0]].fixed)
    ]
    floors = []
    for floor in building.diaphragms:
        own = set(floor.joints)
        inner = (joint for joint, between in mesher.between.items() if own.issuperset(between))
        floors.append(replace(floor, joints=(*floor.joints, *inner)))
    building = replace(
        building, joints=mesher.joints, supports=(*building.supports, *supports),
        diaphragms=tuple(floors),
    )  # fmt: skip
    return with_inner_joints(building, mesher.between), pieces


class _Mesher:
    def __init__(self, building: Building) -> None:
        self._building = building
        self.joints = dict(building.joints)
        self.between: dict[str, Ring] = {}  # each new joint, and the corners that it lies between
        self._at: dict[tuple[int, ...], str] = {}

    def _joint(self, point: Point3, between: Ring) -> str:
        if not self._at:
            self._at = {tuple(map(round, j.point)): j.id for j in self.joints.values()}
        place = tuple(map(round, point))
        if place not in self._at:
            name = self._at[place] = f"mesh {place}"
            self.joints[name] = Joint(name, *point)
            if between:
                self.between[name] = between
        return self._at[place]

    def rings(self, element: Element) -> list[Ring]:
        if isinstance(element, Wall) and element.role == "structural":
            (a, b), low, high = (element.start, element.end), element.bottom, element.top
            corners = ((*a, low), (*b, low), (*b, high), (*a, high))
            rings = element.panels or [tuple(self._joint(corner, ()) for corner in corners)]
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

    def pieces(self, ring: Ring, size: float | None) -> Iterator[Ring]:
        if not size or len(ring) != 4:
            yield ring
            return
        a, b, c, d = (self.joints[name].point for name in ring)
        n, m = (
            min(max(math.ceil(max(math.dist(*p), math.dist(*q)) / size - 1e-6), 1), MOST_DIVISIONS)
            for p, q in (((a, b), (d, c)), ((a, d), (b, c)))
        )

        def joint(i: int, j: int) -> str:
            u, v = i / n, j / m
            shares = ((1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v)
            between = tuple(name for name, share in zip(ring, shares, strict=True) if share)
            if len(between) == 1:
                return between[0]
            x, y, z = (
                sum(share * p[k] for share, p in zip(shares, (a, b, c, d), strict=True))
                for k in range(3)
            )
            return self._joint((x, y, z), between)

        for i in range(n):
            for j in range(m):
                yield (joint(i, j), joint(i + 1, j), joint(i + 1, j + 1), joint(i, j + 1))
