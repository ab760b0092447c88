"""Equipment and piping as components, from their classes and placements. They are not meshed."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ifcopenshell.util.element import get_container, get_type

from naejin.importers.ifc.bearers import Bearers
from naejin.importers.ifc.placement import declared_levels, position_of
from naejin.importers.ifc.products import Product, short_name
from naejin.importers.ifc.records import Records
from naejin.importers.ifc.solids import point3
from naejin.kernel.building import Placement
from naejin.kernel.elements import Component, Source
from naejin.kernel.text import Text

# The first that a product is, or that its type is: IFC2X3 names the kind in the type alone.
_CATEGORIES = {
    "pressure-piping": ("IfcPipeSegment", "IfcPipeFitting"),
    "electrical": (
        "IfcElectricDistributionBoard", "IfcDistributionBoard", "IfcElectricDistributionPoint",
        "IfcElectricGenerator", "IfcElectricFlowStorageDevice", "IfcElectricMotor",
        "IfcTransformer", "IfcSolarDevice", "IfcCommunicationsAppliance",
    ),
    "mechanical": (
        "IfcEnergyConversionDevice", "IfcFlowMovingDevice", "IfcFlowStorageDevice",
        "IfcTransportElement",
    ),
}  # fmt: skip
_FIRE = re.compile(
    r"fire|sprinkler|standpipe|소화|소방|스프링클러|연결송수|消防|喷淋", re.IGNORECASE
)
_ON_FLOOR = 50.0  # what stands at a floor's level is in the storey above it
_REASON = Text(
    "Equipment or piping, by its class: the model gives it no weight",
    "분류상 설비·배관: 모델에서는 중량 미산정",
)


def add_services(
    products: Sequence[Product], placement: Placement, records: Records, bearers: Bearers
) -> None:
    """Each machine is a component, and so are all the pipes of one system in one storey."""
    floors = {name: z for z, name in declared_levels(products, placement)}
    groups: dict[tuple[str, str, str, str, str], list[tuple[Product, str]]] = defaultdict(list)
    for product in products:
        if product.family != "IfcElement" or product.override.role:
            continue
        category = _category(product)
        if category is None or (at := position_of(product, placement)) is None:
            continue
        # Some programs leave every placement at the origin, but still name the storey.
        container = get_container(product.entity, ifc_class="IfcBuildingStorey")
        z = max(at[2], floors.get(container.Name, at[2]) if container else at[2])
        storey = records.levels.name_at(z + _ON_FLOOR)
        host = bearers.element_near(point3([at[0], at[1], z]))
        name, own = short_name(product), product.id
        if category == "pressure-piping":
            system, use = _system(product)
            name, own = system or name, ""
            if _FIRE.search(f"{system} {use} {product.label}"):
                category = "fire-piping"
        groups[category, name, storey, records.elements[host].structure, own].append(
            (product, host)
        )
    for (category, name, storey, structure, _), group in groups.items():
        first, host = group[0]
        component = Component(
            id=records.new_id("N"), category=category, host=host, storey=storey,
            mark=f"{category} {name}".strip(), reason=_REASON, structure=structure,
            source=Source(tuple(product.id for product, _ in group), first.name, first.type_name),
        )  # fmt: skip
        records.elements[component.id] = component


def _category(product: Product) -> str | None:
    kind = get_type(product.entity)
    for category, classes in _CATEGORIES.items():
        if any(product.entity.is_a(c) or (kind and kind.is_a(f"{c}Type")) for c in classes):
            return category
    return None


def _system(product: Product) -> tuple[str, str]:
    """The name and the predefined type of the system that it belongs to."""
    for relation in product.entity.HasAssignments or ():
        group = getattr(relation, "RelatingGroup", None)
        if group is not None and group.is_a("IfcSystem"):
            return (group.Name or "").strip()[:40], getattr(group, "PredefinedType", None) or ""
    return "", ""
