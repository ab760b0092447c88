"""The results of a facade, gathered by mark, storey and zone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Status
from naejin.plugins.fasteners.assessment import overall
from naejin.plugins.fasteners.patches import Patch
from naejin.plugins.fasteners.product import Product
from naejin.plugins.fasteners.spacing import Widest, count


@dataclass(frozen=True, slots=True)
class Surveyed:
    patch: Patch
    product: Product
    checks: Sequence[Check]
    widest: Mapping[str, Widest]  # by product


@dataclass(frozen=True)
class Row:
    """Patches that share a mark, storey, zone, substrate and way of fixing."""

    mark: str
    parts: Sequence[Surveyed]

    @property
    def patch(self) -> Patch:
        return self.parts[0].patch

    @property
    def product(self) -> Product:
        return self.parts[0].product

    @property
    def area(self) -> float:
        return sum(part.patch.area for part in self.parts)

    @property
    def worst(self) -> Check:
        return max((check for part in self.parts for check in part.checks), key=severity)

    @property
    def status(self) -> Status:
        return overall(check.status for part in self.parts for check in part.checks)

    @property
    def installed(self) -> int | None:
        spacing = self.patch.spacing
        return sum(count(part.patch.area, spacing) for part in self.parts) if spacing else None

    def widest(self, product: Product) -> Widest:
        """The one spacing that serves every part."""
        return min((part.widest[product.id] for part in self.parts), key=lambda w: w.spacing or 0)

    def needed(self, product: Product) -> int | None:
        s = self.widest(product).spacing
        return sum(count(part.patch.area, (s, s)) for part in self.parts) if s else None

    def record(self, products: Sequence[Product]) -> dict[str, object]:
        patch = self.patch
        return {
            "mark": self.mark,
            "storey": patch.storey,
            "zone": patch.exposed.zone,
            "substrate": patch.exposed.substrate,
            "area_m2": self.area / 1e6,
            "product": self.product.id,
            "spacing_mm": patch.spacing,
            "count": self.installed,
            "status": self.status,
            "products": [
                {
                    "product": product.id,
                    "widest_spacing_mm": self.widest(product).spacing,
                    "count": self.needed(product),
                    "limited_by": self.widest(product).limit.en,
                }
                for product in products
            ],
        }


def severity(check: Check) -> tuple[bool, bool, float]:
    return check.status is Status.FAIL, check.status is Status.NOT_CHECKED, check.ratio or 0.0


def rows_of(surveyed: Sequence[Surveyed], building: Building) -> list[Row]:
    order = {storey.name: k for k, storey in enumerate(building.storeys)}
    groups: dict[tuple[str, str, int, str, str, float, tuple[float, ...]], list[Surveyed]] = {}
    for one in surveyed:
        patch, exposed = one.patch, one.patch.exposed
        mark = patch.component.mark or patch.component.id
        place = (mark, exposed.substrate, order[patch.storey], exposed.zone)
        key = (*place, one.product.id, exposed.insulation, patch.spacing or ())
        groups.setdefault(key, []).append(one)
    return [Row(key[0], groups[key]) for key in sorted(groups)]
