"""Area objects: wall panels and floors, less their openings."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, pairwise, product

import numpy as np
import shapely

from naejin.importers.etabs.frames import templates
from naejin.importers.etabs.layout import Layout, whole_number
from naejin.importers.etabs.modifiers import NO_STIFFNESS, SHELL_KEYS, combined
from naejin.importers.etabs.shells import ShellProperty, Shells
from naejin.importers.etabs.source import LENGTH, PLAIN, Definition, ModelFile
from naejin.importers.walls import UPRIGHT, panel_wall
from naejin.kernel.elements import Point3, ShellFactors, Slab, Source, Wall
from naejin.kernel.geometry import area_vector
from naejin.kernel.units import Array

MAX_CORNERS = 10_000
DEFAULT_MESH = 1250.0
READ_KEYS = frozenset(
    {"SECTION", "ANG", "PIER", "OPENING", "DIAPH", "OBJMESHTYPE", "MESHAT", "MAXMESHSIZE",
     *(key for _, key in SHELL_KEYS.values())}
)  # fmt: skip
_KNOWN_KEYS = READ_KEYS | {
    "SPANDREL", "ADDRESTRAINT", "CARDINALPOINT", "TRANSFORMSTIFFNESSFOROFFSETS", "LINECONSTRAINT",
    "EDGECONSTRAINT", "AUTOEDGECONSTRAINT", "UNIQUENAME", "GUID", "TOWER", "N1", "N2",
    "PROPMODV13", "PROPMODV23",
}  # fmt: skip


def one_cell(ring: Sequence[Point3]) -> float:
    """The mesh size that leaves an area whole."""
    return max(math.dist(a, b) for a, b in combinations(ring, 2))


def area_axes(ring: Sequence[Point3]) -> Array:
    """ETABS's local 1, 2 and 3 before any turn, as rows."""
    normal = np.array(area_vector(ring))
    normal /= np.linalg.norm(normal)
    second = np.array([0.0, 1.0, 0.0]) if abs(normal[2]) > 0.999999 else np.eye(3)[2]
    second = second - normal * (second @ normal)
    second /= np.linalg.norm(second)
    return np.array([np.cross(second, normal), second, normal])


@dataclass(frozen=True)
class Area:
    id: str
    assigned: Definition
    joints: tuple[str, ...]
    ring: tuple[Point3, ...]

    @cached_property
    def axes(self) -> Array:
        return area_axes(self.ring)

    @property
    def turned_axes(self) -> Array:
        angle = math.radians(self.assigned.number("ANG", PLAIN, 0.0))
        cos, sin = math.cos(angle), math.sin(angle)
        return np.asarray(np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self.axes)

    @property
    def upright(self) -> bool:
        return bool(abs(self.axes[2, 2]) < UPRIGHT)

    @property
    def opening(self) -> bool:
        return self.assigned.yes("OPENING")

    @cached_property
    def shape(self) -> shapely.Polygon:
        return shapely.Polygon(self.local(self.ring)[:, :2])

    def local(self, points: Sequence[Point3] | Array) -> Array:
        found: Array = np.subtract(points, self.ring[0]) @ self.axes.T
        return found

    def point(self, u: float, v: float) -> Point3:
        x, y, z = (self.ring[0] + u * self.axes[0] + v * self.axes[1]).round(6).tolist()
        return (x, y, z)

    def holds(self, points: Array, tolerance: float) -> Array:
        """The indices of the points that lie in it or on its edge."""
        local = self.local(points)
        near = np.flatnonzero(abs(local[:, 2]) <= tolerance)
        grown = self.shape.buffer(tolerance, join_style="mitre")
        inside: Array = near[shapely.intersects_xy(grown, local[near, 0], local[near, 1])]
        return inside


def read_areas(source: ModelFile, layout: Layout) -> dict[str, Area]:
    shapes, areas = templates(source, "AREA", 3), {}
    for assigned in source.definitions("AREAASSIGN", 2):
        shape, level = shapes.need(assigned.name, assigned.line), layout.level(assigned)
        count, fields = whole_number(shape, shape.names[2]), shape.records[0].fields[3:]
        if not 3 <= count <= MAX_CORNERS or len(fields) not in (count, 2 * count):
            cause = f"it needs 3 to {MAX_CORNERS:,} points, and a storey count for each"
            raise shape.error(cause, "Correct it, or export the model again.")
        drops = [whole_number(shape, drop) for drop in fields[count:]] or [0] * count
        corners = [
            layout.joint(label, level - drop, shape, assigned)
            for label, drop in zip(fields, drops, strict=False)
        ]
        joints = tuple(a for a, b in pairwise([*corners, corners[0]]) if a != b)
        ring = tuple(map(layout.at, joints))
        if len(ring) < 3 or math.hypot(*area_vector(ring)) < 1.0:
            raise assigned.error("it has no area", "Check its points.")
        area = Area(layout.object_id(assigned), assigned, joints, ring)
        if (
            not area.shape.is_valid
            and abs(shapely.make_valid(area.shape).area / area.shape.area - 1) > 1e-3
        ):
            raise assigned.error("its edges cross", "List its points in order round it.")
        source.check_keys(assigned, _KNOWN_KEYS)
        areas[area.id] = area
    return areas


class Surfaces:
    """The walls and slabs of the area objects. `of` lists each object's."""

    def __init__(self, areas: Sequence[Area], layout: Layout, shells: Shells) -> None:
        self.layout, self.source = layout, layout.source
        self._openings = [area for area in areas if area.opening]
        self._centres = np.array([np.mean(a.ring, axis=0) for a in self._openings]).reshape(-1, 3)
        options = self.source.single("AUTOMESHOPTIONS")
        self._options = options if options.records else self.source.single("AUTORECTMESH")
        self.of: dict[str, list[Wall | Slab]] = defaultdict(list)
        self.cut_corners: set[str] = set()  # made by cutting walls round openings: mesh nodes
        self.one_way: dict[str, float | None] = {}  # the areas that only bear load
        for area in areas:
            if area.opening:
                continue
            if area.assigned.word("SECTION", "NONE") == "NONE":
                self.one_way[area.id] = None
            elif (found := shells.of(area.assigned)) is None:
                self.source.leave_out(
                    area.id,
                    f"Shell property {area.assigned.text('SECTION')} has no single thickness",
                    f"셸 속성 {area.assigned.text('SECTION')}의 두께를 하나로 정할 수 없습니다",
                )
            else:
                self.of[area.id] = list((self._walls if area.upright else self._slabs)(area, found))

    def _factors(self, area: Area, found: ShellProperty) -> ShellFactors:
        factors = combined(SHELL_KEYS, found.factors, area.assigned)
        if abs(math.sin(math.radians(area.assigned.number("ANG", PLAIN, 0.0)))) > math.sqrt(0.5):
            for a, b in (("f11", "f22"), ("m11", "m22")):
                factors[a], factors[b] = factors[b], factors[a]
        return ShellFactors(**factors)

    def _mesh(self, area: Area, key: str) -> float:
        if area.assigned.word("OBJMESHTYPE") == "NOAUTOMESH" and len(area.ring) <= 4:
            return one_cell(area.ring)
        usual = self._options.within(key, LENGTH, 10, 1e6, DEFAULT_MESH)
        return area.assigned.within("MAXMESHSIZE", LENGTH, 0, 1e7, usual) or usual

    def _solid(self, area: Area) -> list[shapely.Polygon] | None:
        """What its openings leave of an area, in its own axes. None where it has none."""
        if not self._openings:
            return None
        near = np.flatnonzero(abs(area.local(self._centres)[:, 2]) <= self.layout.tolerance)
        holes = [
            shapely.make_valid(shapely.Polygon(area.local(self._openings[k].ring)[:, :2]))
            for k in near
            if abs(self._openings[k].axes[2] @ area.axes[2]) > 0.999
        ]
        whole = shapely.make_valid(area.shape) if holes else area.shape
        holes = [
            hole for hole in holes if hole.intersection(whole).area > 100 * self.layout.tolerance
        ]
        if not holes:
            return None
        rest = shapely.difference(whole, shapely.union_all(holes, grid_size=1e-3), grid_size=1e-3)
        parts = (part.simplify(0.01) for part in shapely.get_parts(rest))
        return [p for p in parts if p.area > p.length * self.layout.tolerance]

    def _corners(self, area: Area, ring: shapely.LinearRing) -> tuple[str, ...]:
        points = (area.point(u, v) for u, v in ring.coords[:-1])
        return tuple(dict.fromkeys(self.layout.joint_at(point, f"{area.id}+") for point in points))

    def _slabs(self, area: Area, found: ShellProperty) -> Iterator[Slab]:
        factors, first = self._factors(area, found), area.turned_axes[0]
        one_way = round(math.degrees(math.atan2(first[1], first[0])), 6) % 180
        slack = found.membrane and max(factors.f11, factors.f22, factors.f12) <= NO_STIFFNESS
        if slack and not (factors.weight or factors.mass):
            self.one_way[area.id] = one_way if found.one_way else None
            return
        assigned = area.assigned
        if (
            assigned.yes("TRANSFORMSTIFFNESSFOROFFSETS")
            and assigned.word("CARDINALPOINT")[:1] in "TB"
        ):
            self.source.assume(
                "Slabs act in the plane of their joints, whatever their insertion point.",
                "슬래브는 삽입점과 관계없이 절점이 놓인 평면에서 거동하는 것으로 보았습니다.",
            )
        slab = Slab(
            id=area.id, storey="", mark=found.name,
            source=Source((area.id,), assigned.name, found.name),
            joints=area.joints, thickness=found.thickness, material=found.material,
            stiffness="none" if slack else "membrane" if found.membrane else "shell",
            bending_thickness=found.bending_thickness, thick=found.thick,
            one_way_deg=one_way if found.one_way else None,
            mesh_size=None if found.membrane else self._mesh(area, "FLOORMESHMAXSIZE"),
            factors=replace(factors, f11=1.0, f22=1.0, f12=1.0) if slack else factors,
        )  # fmt: skip
        parts = self._solid(area)
        if parts is None:
            yield slab
        for number, part in enumerate(parts or (), 1):
            yield replace(
                slab,
                id=area.id if number == 1 else f"{area.id}.{number}",
                joints=self._corners(area, part.exterior),
                holes=tuple(
                    tuple(area.point(u, v) for u, v in hole.coords[:-1]) for hole in part.interiors
                ),
            )

    def _walls(self, area: Area, found: ShellProperty) -> Iterator[Wall]:
        assigned = area.assigned
        pier, spandrel = (
            "" if assigned.word(key) == "NONE" else assigned.text(key, "")
            for key in ("PIER", "SPANDREL")
        )
        # Section 6.2 has no criterion for a spandrel of masonry.
        if spandrel and not pier and found.material.kind != "masonry":
            self.source.problem(
                spandrel,
                "a spandrel of wall panels is analysed, but not checked as a coupling beam. Model "
                "it as a beam to have it checked.",
                "벽 패널로 모델링한 스팬드럴은 해석에 포함하지만 연결보로 검토하지 않습니다. "
                "검토하려면 보 부재로 모델링하십시오.",
            )
        meshed = assigned.word("OBJMESHTYPE", "DEFAULT") not in ("DEFAULT", "NOAUTOMESH")
        for number, corners in enumerate(self._panels(area), 1):
            yield panel_wall(
                area.id if number == 1 else f"{area.id}.{number}", corners, self.layout.joints,
                mark=pier or spandrel or found.name,
                source=Source((area.id,), assigned.name, found.name),
                thickness=found.thickness, material=found.material, pier=pier,
                membrane=found.membrane, factors=self._factors(area, found),
                mesh_size=self._mesh(area, "WALLMESHMAXSIZE") if meshed else None,
            )  # fmt: skip

    def _panels(self, area: Area) -> Iterator[tuple[str, ...]]:
        """A wall is cut where it spans two storeys, and along the edges of its openings."""
        heights, levels = [point[2] for point in area.ring], self.layout.levels
        floors = [
            z
            for under, z, over in zip(levels, levels[1:], levels[2:], strict=False)
            if min(heights) < (under + z) / 2 and max(heights) > (z + over) / 2
        ]
        parts = self._solid(area)
        if parts is None and not floors and len(area.joints) <= 4:
            yield area.joints
            return
        solid = shapely.union_all([shapely.make_valid(area.shape)] if parts is None else parts)
        corners = shapely.get_coordinates(solid).round(3)
        rows = {(z - heights[0]) / area.axes[1, 2] for z in floors}
        us, vs = sorted(set(corners[:, 0])), sorted(rows | set(corners[:, 1]))
        for (low, high), (left, right) in product(pairwise(vs), pairwise(us)):
            for cell in shapely.get_parts(solid.intersection(shapely.box(left, low, right, high))):
                if cell.area > cell.length * self.layout.tolerance:
                    panel = self._corners(area, cell.simplify(0.01).exterior)
                    made = (joint for joint in panel if joint not in self.layout.labels)
                    self.cut_corners.update(made if parts else ())
                    yield panel
