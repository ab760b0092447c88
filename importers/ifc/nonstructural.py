"""Light walls, parapets, cladding, glazing, ceilings and stairs: their records and their weight."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.bearers import Bearers
from naejin.importers.ifc.classify import GIVEN, Extra
from naejin.importers.ifc.floor_loads import FloorLoads
from naejin.importers.ifc.ledger import LIVE, Ledger
from naejin.importers.ifc.makeup import Cladding, known_kind, mean_unit_weight
from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.parts import Sheet, Skin, between
from naejin.importers.ifc.placement import position_of
from naejin.importers.ifc.products import Product, short_name
from naejin.importers.ifc.records import Records
from naejin.importers.ifc.solids import plan_of, point3, shadow
from naejin.importers.ifc.uses import STAIRS_KN_M2
from naejin.kernel.building import Placement
from naejin.kernel.elements import Component, Point3, Source
from naejin.kernel.facts import Fact, Facts, Origin
from naejin.kernel.loads import JointMass
from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY

GLAZING = 0.5e-3  # N/mm², with its frame
_HEAVIEST_CEILING = 1.0e-3  # a ceiling's solid often takes in the void above it
_THICKEST_PANEL = 150.0  # deeper than this, an open surface is folded and not thick
_SLIVER = 25.0  # area over perimeter: a strip 50 mm wide
_ONLY_WEIGHT = {
    "stair": Text("A stair or ramp: only its weight is used", "계단·경사로: 중량만 반영"),
    "mullion": Text("A mullion: its weight is in the glazing's", "멀리언: 중량은 유리벽에 포함"),
    "trim": Text("Trim or a fixing: only its weight is used", "장식·부속 부재: 중량만 반영"),
    "covering": Text("A finish: only its weight is used", "마감재: 중량만 반영"),
}
_SCRAP = Text("A scrap of wall: only its weight is used", "벽의 작은 조각: 중량만 반영")
_REASONS = {
    "parapet": Text("A wall that stands free on a roof", "지붕 위에 자립한 벽"),
    "cladding": Text("A finish on the outside of a wall", "외벽 바깥쪽 마감"),
    "glazing": Text("A curtain wall or roof light", "커튼월·천창"),
    "ceiling": Text("A ceiling", "천장"),
}


class Nonstructural:
    def __init__(
        self, records: Records, bearers: Bearers, floors: FloorLoads, ledger: Ledger
    ) -> None:
        self.records, self.bearers, self.floors, self.ledger = records, bearers, floors, ledger
        self.levels = records.levels
        self._lifted: dict[int, list[tuple[Point3, Point3, float]]] = defaultdict(list)
        self._clad: set[tuple[object, ...]] = set()

    def add_wall(self, sheet: Sheet) -> None:
        start, bottom, end, top = sheet.face.bounds
        area = sheet.face.area * sheet.fill
        weight = area * (sheet.thickness * sheet.material.unit_weight + sheet.finish)
        outline = _outline(sheet)
        self._stand(outline[0], outline[1], top, weight)
        host = self.bearers.element_near(outline[0 if sheet.storey else 3])
        if end - start < 150 or top - bottom < 100:
            self.ledger.leave(sheet.products, _SCRAP)
        elif sheet.storey >= len(self.levels.names) or self._on_roof(sheet):
            self._component("parapet", sheet.products, outline, area, weight, host)
        else:
            wall = self.records.add_light_wall(sheet, self.records.elements[host].structure)
            self.add_cladding(sheet, wall.id, area)

    def _on_roof(self, sheet: Sheet) -> bool:
        """A low wall above the first storey, with no slab over it."""
        if sheet.role != "partition" or not sheet.storey or sheet.top - sheet.bottom > 1800:
            return False
        on_floor = sheet.bottom - self.levels.heights[sheet.storey] < 400
        plan = sheet.footprint(whole=True).buffer(300, quad_segs=1)
        return on_floor and not self.floors.under(plan, sheet.top, sheet.top + 15_000)

    def add_cladding(
        self, sheet: Sheet, host: str, area: float, outline: Sequence[Point3] = ()
    ) -> None:
        """One component for each kind of cladding on a pier or a light wall."""
        if not sheet.skins:
            return
        ring = outline or _outline(sheet)
        whole = shapely.MultiPoint([(sheet.local(p)[0], p[2]) for p in ring]).envelope
        whole = whole.intersection(sheet.face.envelope)
        kinds: dict[Cladding, dict[Skin, BaseGeometry]] = defaultdict(dict)
        for skin in sheet.skins:
            start, end = sorted(sheet.local(point)[0] for point in skin.ends)
            patch = whole.intersection(shapely.box(start, skin.bottom, end, skin.top))
            if patch.area > _SLIVER * patch.length:
                kinds[skin.cladding][skin] = patch
        for patches in kinds.values():
            patch = shapely.union_all(list(patches.values()))
            share = patch.area / whole.area
            if share > 0.9 and len(kinds) == 1:
                self._cladding(list(patches), ring, area, host)
            else:
                self._cladding(list(patches), _outline(sheet, patch), area * share, host)

    def add_other_cladding(self, skins: Sequence[Skin]) -> None:
        """That of spandrels, parapets and walls that another in the same place has replaced."""
        for skin in skins:
            (a, b), low, high = skin.ends, max(skin.bottom, self.levels.base), skin.top
            if _place(skin) not in self._clad and min(high - low, math.dist(a, b)) > 150:
                ring = [(*a, low), (*b, low), (*b, high), (*a, high)]
                host = self.bearers.element_near(between(ring[2], ring[3], 0.5))
                self._cladding([skin], ring, skin.area * (high - low) / (high - skin.bottom), host)

    def _cladding(self, skins: list[Skin], ring: Sequence[Point3], area: float, host: str) -> None:
        self._clad.update(map(_place, skins))
        cladding, products = skins[0].cladding, list(dict.fromkeys(s.product for s in skins))
        depth = Fact(round(float(cladding.insulation), 1), Origin.MODEL)
        facts = {"insulation_mm": depth} if cladding.insulation else {}
        self._component("cladding", products, ring, area, area * cladding.weight, host, facts)

    def _stand(self, start: Point3, end: Point3, top: float, weight: float) -> None:
        """A weight that stands on the floor under it, and sways partly with the floor above."""
        heights, z = self.levels.heights, start[2]
        storey = self.levels.storey_at(z + self.records.settings.level_mm + 50)
        if storey >= len(heights) - 1:
            self.ledger.weigh(start, end, weight)
            return
        low, high = heights[storey : storey + 2]
        hung = z - low > 0.6 * (high - low)
        level = high if hung else low
        self.ledger.weigh((*start[:2], level), (*end[:2], level), weight)
        tall = not hung and top - low > 0.6 * (high - low)
        if tall and self.records.settings.weights == "solids":
            self._lifted[storey + 1].append(((*start[:2], high), (*end[:2], high), weight / 2))

    def masses(self) -> tuple[JointMass, ...]:
        """The upper halves of walls, where a floor has more of them under it than on it."""
        masses: dict[str, float] = defaultdict(float)
        for level, halves in self._lifted.items():
            gained = sum(weight for _, _, weight in halves)
            share = 1 - sum(weight for _, _, weight in self._lifted.get(level + 1, ())) / (
                gained or 1
            )
            for start, end, weight in halves if share > 0.01 else ():
                for joint, part in self.bearers.joints_near(start, end):
                    masses[joint] += share * part * weight / GRAVITY
        return tuple(JointMass(j, (m, m, 0.0, 0.0, 0.0, 0.0)) for j, m in masses.items() if m > 0)

    def add_extras(self, extras: Sequence[tuple[Product, Extra]]) -> None:
        panes: dict[tuple[Product, str], list[Product]] = defaultdict(list)
        for product, extra in extras:
            mesh = product.mesh
            assert mesh is not None
            if extra == "glazing":
                storey = self.levels.name_at((mesh.low[2] + mesh.high[2]) / 2)
                panes[product.parent or product, storey].append(product)
            elif extra == "covering":
                self._covering(product, mesh)
            else:
                self.ledger.leave([product], GIVEN if extra == "load" else _ONLY_WEIGHT[extra])
                if extra != "mullion":
                    self._solid(product, mesh, extra)
        for group in panes.values():
            self._glazing(group)

    def _solid(self, product: Product, mesh: Mesh, extra: Extra) -> None:
        given = product.override.weight_kn
        thin = 2 * mesh.volume / mesh.areas.sum() < 30
        unit_weight = mean_unit_weight(
            product, "steel" if thin and extra == "stair" else "concrete"
        )
        weight = mesh.volume * unit_weight if given is None else given * 1e3
        start, end = _diagonal(mesh)
        if extra != "stair":
            self.ledger.weigh(start, end, weight)
            return
        live = STAIRS_KN_M2 * 1e-3 * float(mesh.areas @ (mesh.normals[:, 2] > 0.99))
        # A stair rests on the floors at its foot and its head.
        storey = min(self.levels.storey_at(start[2]), len(self.levels.names) - 1)
        low, high = self.levels.heights[storey : storey + 2]
        upper = min(max((start[2] - low) / (high - low), 0.0), 1.0)
        for z, share in ((low, 1 - upper), (high, upper)):
            self.ledger.weigh((*start[:2], z), (*end[:2], z), weight * share)
            self.ledger.weigh((*start[:2], z), (*end[:2], z), live * share, LIVE)

    def _covering(self, product: Product, mesh: Mesh) -> None:
        volume = mesh.volume or _panel_volume(product, mesh)
        weight = volume * mean_unit_weight(product, "light")
        flat = float(mesh.areas @ (np.abs(mesh.normals[:, 2]) > 0.5)) > 0.5 * mesh.areas.sum()
        low, high = mesh.low[2], mesh.high[2]
        self.ledger.leave([product], _ONLY_WEIGHT["covering"])
        if not flat:
            ring, area = _elevation([mesh])
            self._stand(ring[0], ring[1], high, weight)
            if product.external or (product.predefined == "CLADDING" and product.external is None):
                self._component(
                    "cladding", [product], ring, area, weight, self.bearers.element_near(ring[3])
                )
            return
        level = mesh.corners[np.abs(mesh.normals[:, 2]) > 0.01][:, :, :2]
        plan = plan_of(mesh) if mesh.volume else shadow(level) or plan_of(mesh)
        on_floor = self.floors.under(plan, low - 300, low + 20) or low < self.levels.base + 600
        if product.predefined != "CEILING" and on_floor:
            if product.predefined != "INSULATION":  # flooring of no known material is no board
                weight = volume * mean_unit_weight(product, "finish")
            self.floors.add_finish(plan, low, high, weight)
            return
        weight = min(weight, _HEAVIEST_CEILING * plan.area)
        floor = self.floors.spread(plan, low, high + 2000, weight)
        if floor is None:
            self.ledger.weigh(*_diagonal(mesh), weight)
        ring = [(x, y, low) for x, y in shapely.get_coordinates(plan.convex_hull)[:-1].tolist()]
        host = self.records.slabs[floor].id if floor else self.bearers.element_near(ring[0])
        self._component("ceiling", [product], ring, plan.area, weight, host)

    def _glazing(self, panes: list[Product]) -> None:
        meshes = [pane.mesh for pane in panes if pane.mesh]
        ring, area = _elevation(meshes)
        heavy = [p for p in panes if known_kind(p) in ("concrete", "masonry") and p.mesh]
        weight = GLAZING * area + sum(
            p.mesh.volume * mean_unit_weight(p, "concrete") for p in heavy if p.mesh
        )
        if ring[2][2] - ring[0][2] > 600:
            self._stand(ring[0], ring[1], ring[2][2], weight)
        else:
            self.ledger.weigh(ring[0], ring[2], weight)
        category = "cladding" if heavy else "glazing"
        self._component(category, panes, ring, area, weight, self.bearers.element_near(ring[3]))

    def add_fillings(self, products: Sequence[Product], placement: Placement) -> None:
        """Doors and windows from their stated sizes, and given weights that have no solid."""
        for product in products:
            given = product.override.weight_kn
            if given and not product.mesh and (at := position_of(product, placement)) is not None:
                self.ledger.weigh(point3(at), point3(at), given * 1e3)
            elif product.family in ("IfcDoor", "IfcWindow") and not product.override.role:
                width, height = product.entity.OverallWidth, product.entity.OverallHeight
                area = (width or 0.0) * (height or 0.0) * product.scale**2
                if 0 < area < 100e6 and (place := position_of(product, placement)) is not None:
                    self._stand(point3(place), point3(place), -math.inf, GLAZING * area)

    def _component(
        self, category: str, products: Sequence[Product], outline: Sequence[Point3], area: float,
        weight: float, host: str, facts: Facts | None = None,
    ) -> None:  # fmt: skip
        first = products[0].parent or products[0] if category == "glazing" else products[0]
        middle = sum(point[2] for point in outline) / len(outline)
        component = Component(
            id=self.records.new_id("N"), category=category, host=host, area=area, weight=weight,
            storey=self.levels.name_at(middle), outline=tuple(map(point3, outline)),
            mark=f"{category} {short_name(first)}".strip(), reason=_REASONS[category],
            source=Source(tuple(p.id for p in products), first.name, first.type_name),
            structure=self.records.elements[host].structure, facts=facts or {},
        )  # fmt: skip
        self.records.elements[component.id] = component


def _panel_volume(product: Product, mesh: Mesh) -> float:
    """Of a covering whose faces do not close, or do not all point outward."""
    normal = mesh.normals[np.argmax(mesh.areas)]
    depth = float(np.ptp(mesh.vertices @ normal))
    faces = float(mesh.areas @ (np.abs(mesh.normals @ normal) > 0.9))
    layers = sum(layer.thickness for layer in product.layers)
    thickness = layers or (depth if depth <= _THICKEST_PANEL else 0.0)
    return thickness * (faces / 2 if depth > 1 else faces)


def _place(skin: Skin) -> tuple[object, ...]:
    """The same for a wall and its duplicate."""
    sizes = (*skin.ends[0], *skin.ends[1], skin.bottom, skin.top)
    return skin.cladding, *(round(size, -1) for size in sizes)


def _outline(sheet: Sheet, part: BaseGeometry | None = None) -> list[Point3]:
    start, bottom, end, top = (part or sheet.face).bounds
    return [
        (*sheet.point(s), z) for s, z in ((start, bottom), (end, bottom), (end, top), (start, top))
    ]


def _diagonal(mesh: Mesh) -> tuple[Point3, Point3]:
    """The longest line across it in plan, at its middle height."""
    plan, z = mesh.vertices[:, :2], (mesh.low[2] + mesh.high[2]) / 2
    centre = (plan.min(axis=0) + plan.max(axis=0)) / 2
    axis = np.linalg.eigh(np.cov(plan.T))[1][:, 1]
    along = (plan - centre) @ axis
    return point3([*(centre + axis * along.min()), z]), point3([*(centre + axis * along.max()), z])


def _elevation(meshes: Sequence[Mesh]) -> tuple[list[Point3], float]:
    """The rectangle round thin panels, anticlockwise from its lower left, and their area."""
    points = np.concatenate([mesh.vertices for mesh in meshes])
    whole = Mesh(points, meshes[0].triangles, meshes[0].y_axis)
    (x0, y0, low), (x1, y1, high) = whole.low, whole.high
    area = sum(
        float(mesh.areas @ (mesh.normals @ mesh.normals[np.argmax(mesh.areas)] > 0.9))
        for mesh in meshes
    )
    if high - low < 600:
        return [(x0, y0, low), (x1, y0, low), (x1, y1, low), (x0, y1, low)], area
    start, end = _diagonal(whole)
    return [(*start[:2], low), (*end[:2], low), (*end[:2], high), (*start[:2], high)], area
