"""Finishes and live loads on the slabs."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from naejin.importers.ifc.floors import Floor
from naejin.importers.ifc.ledger import DEAD, LIVE, ROOF_LIVE, STORAGE, Ledger, listed
from naejin.importers.ifc.nearby import Nearby, box_of
from naejin.importers.ifc.parts import Plate
from naejin.importers.ifc.products import Product
from naejin.importers.ifc.settings import IfcSettings
from naejin.importers.ifc.solids import plan_of
from naejin.importers.ifc.uses import live_load

_LEAST_FINISH = 0.05e-3  # a coat of paint or a membrane does not stand for the finishes
_HEADROOM = 1500.0
_ROOFED_WITHIN = 15_000.0


class FloorLoads:
    """The total force on each floor, by case. It is spread evenly over that slab."""

    def __init__(self, floors: Sequence[Floor], settings: IfcSettings, ledger: Ledger) -> None:
        self.floors, self.settings, self.ledger = floors, settings, ledger
        self.near = Nearby((floor, box_of(floor.plate)) for floor in floors)
        self.forces: dict[tuple[Floor, str], float] = defaultdict(float)
        self._finished: dict[Floor, float] = defaultdict(float)  # the area with a finish

    def under(self, plan: BaseGeometry, low: float, high: float) -> list[tuple[Floor, float]]:
        """The floors between two levels, each with the area that it shares with a plan."""
        x0, y0, x1, y1 = plan.bounds
        found = self.near.at((x0, y0, low, x1, y1, high))
        return [(f, area) for f in found if (area := f.plate.plan.intersection(plan).area) > 1e3]

    def spread(self, plan: BaseGeometry, low: float, high: float, force: float) -> Floor | None:
        """Puts a weight on the floors that it lies on or hangs from. Returns the main one."""
        shares = self.under(plan, low, high)
        total = sum(area for _, area in shares)
        if total < 0.3 * plan.area or not shares:
            return None
        for floor, area in shares:
            self.forces[floor, DEAD] += force * area / total
        return max(shares, key=lambda share: share[1])[0]

    def add_finish(self, plan: BaseGeometry, low: float, high: float, force: float) -> bool:
        for floor, area in self.under(plan, low - 450, low + 20):
            if floor.plate.pitched or high > floor.plate.top - 20:  # a drop panel is no finish
                self._finished[floor] += area
        return self.spread(plan, low - 450, high + 450, force) is not None

    def add_layer(self, layer: Plate, base: float) -> None:
        _, _, low, _, _, high = box_of(layer)
        pressure = layer.thickness * layer.material.unit_weight + layer.finish
        force = pressure * layer.plan.area * layer.slope_factor
        if not self.add_finish(layer.plan, low, high, force) and high > base + _HEADROOM / 2:
            x0, y0, x1, y1 = layer.plan.bounds
            self.ledger.weigh((x0, y0, high), (x1, y1, high), force)

    def add_own_finishes(self) -> None:
        bare = 0.0
        for floor in self.floors:
            plate = floor.plate
            self.forces[floor, DEAD] += plate.finish * plate.plan.area * plate.slope_factor
            if plate.finish < _LEAST_FINISH and self._finished[floor] < 0.5 * plate.plan.area:
                area = plate.plan.area - self._finished[floor]
                self.forces[floor, DEAD] += self.settings.finishes_kn_m2 * 1e-3 * area
                bare += area
        if bare:
            value, area = self.settings.finishes_kn_m2, bare / 1e6
            self.ledger.assume(
                f"No finish is modelled on {area:,.0f} m² of floor and roof, so {value:g} kN/m² is "
                "added there. Set `finishes_kn_m2` under [ifc].",
                f"바닥·지붕 {area:,.0f} m²에 마감이 모델링되지 않아 {value:g} kN/m²를 더했습니다. "
                "[ifc]의 `finishes_kn_m2`로 바꿀 수 있습니다.",
            )

    def add_live_loads(self, spaces: Sequence[Product]) -> None:
        settings, named, used = self.settings, defaultdict[Floor, float](float), []
        for space in spaces:
            names = [name for name in (space.entity.LongName, space.name) if name]
            uses = ((name, live_load(name, settings.live_by_space_kn_m2)) for name in names)
            name, use = next((pair for pair in uses if pair[1]), ("", None))
            if use and space.mesh:
                z = space.mesh.low[2]
                for floor, area in self.under(plan_of(space.mesh), z - 700, z + 300):
                    area = min(area, floor.plate.plan.area - named[floor])
                    self.forces[floor, STORAGE if use[1] else LIVE] += use[0] * 1e-3 * area
                    named[floor] += area
                    used.append(f"{name.rstrip('0123456789 ')} {use[0]:g}")
        for floor in self.floors:
            area, indoors = floor.plate.plan.area, max(self._roofed(floor), named[floor])
            self.forces[floor, LIVE] += settings.live_kn_m2 * 1e-3 * (indoors - named[floor])
            self.forces[floor, ROOF_LIVE] += settings.roof_live_kn_m2 * 1e-3 * (area - indoors)
        if self.floors:
            self._note(used)

    def _roofed(self, floor: Floor) -> float:
        """The area of a slab that has another over it."""
        plate = floor.plate
        if plate.pitched:
            return 0.0
        x0, y0, _, x1, y1, top = box_of(plate)
        above = self.near.at((x0, y0, top + _HEADROOM, x1, y1, top + _ROOFED_WITHIN))
        cover = shapely.union_all([shapely.Polygon(f.plate.plan.exterior) for f in above])
        area = plate.plan.intersection(cover).area
        return plate.plan.area if area > 0.9 * plate.plan.area else area

    def _note(self, used: list[str]) -> None:
        live, roof = self.settings.live_kn_m2, self.settings.roof_live_kn_m2
        self.ledger.assume(
            f"The live load is {live:g} kN/m² on floors of no named use and {roof:g} kN/m² on "
            "roofs. Set `live_kn_m2` and `roof_live_kn_m2` under [ifc].",
            f"용도를 알 수 없는 바닥의 활하중은 {live:g} kN/m², 지붕은 {roof:g} kN/m²로 "
            "보았습니다. [ifc]의 `live_kn_m2`, `roof_live_kn_m2`로 바꿀 수 있습니다.",
        )
        if used:
            self.ledger.assume(
                "Live loads in kN/m² follow the names of spaces (KDS 41 12 00), averaged over each "
                f"slab: {listed(used, 12)}. Set `live_by_space_kn_m2` under [ifc].",
                f"실 이름에 따른 활하중(kN/m², KDS 41 12 00)을 슬래브별로 평균했습니다: "
                f"{listed(used, 12)}. [ifc]의 `live_by_space_kn_m2`로 바꿀 수 있습니다.",
            )
