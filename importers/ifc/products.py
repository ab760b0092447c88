"""What a file says of each product, apart from its shape."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ifcopenshell.util import unit

from naejin.importers.ifc.materials import Substance, substance_from, substance_of
from naejin.importers.ifc.meshes import Mesh
from naejin.importers.ifc.settings import Override
from naejin.kernel.units import GRAVITY

NO_OVERRIDE = Override.model_construct()
# A product takes the first of these that it is a kind of.
FAMILIES = (
    "IfcColumn", "IfcBeam", "IfcMember", "IfcWall", "IfcSlab", "IfcRoof", "IfcFooting", "IfcPile",
    "IfcPlate", "IfcCovering", "IfcCurtainWall", "IfcStair", "IfcStairFlight", "IfcRamp",
    "IfcRampFlight", "IfcChimney", "IfcBuildingElementProxy", "IfcBuildingElementPart",
    "IfcElementAssembly", "IfcDoor", "IfcWindow", "IfcRailing", "IfcSpace", "IfcReinforcingElement",
    "IfcFeatureElement", "IfcVirtualElement", "IfcElement", "IfcStructuralItem",
    "IfcStructuralActivity", "IfcProduct",
)  # fmt: skip
_PROPERTIES = {
    "YoungModulus": "e", "MassDensity": "kn_m3", "CompressiveStrength": "fc", "YieldStress": "fy",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Layer:
    """One material of a product. The thickness is zero where the file gives none."""

    name: str
    substance: Substance | None
    thickness: float = 0.0
    properties: Mapping[str, float] = field(default_factory=dict, hash=False)
    share: float = 0.0  # of the whole, which is all that a constituent says of its thickness


@dataclass(eq=False, slots=True)
class Product:
    id: str  # its GlobalId; a repeated one has its entity number after it
    entity: Any
    family: str
    name: str = ""
    type_name: str = ""
    predefined: str = ""
    layers: tuple[Layer, ...] = ()
    layers_reversed: bool = False  # they run against the placement's y
    load_bearing: bool | None = None
    external: bool | None = None
    parent: Product | None = None
    children: list[Product] = field(default_factory=list)
    mesh: Mesh | None = None
    override: Override = NO_OVERRIDE
    scale: float = 1.0  # of the file's lengths to mm

    @property
    def label(self) -> str:
        return f"{self.name} {self.type_name}"

    @property
    def within(self) -> str:
        """The family of the whole that it is part of."""
        return self.parent.family if self.parent else ""


def read_products(model: Any) -> list[Product]:
    scale = _scale(model, "LENGTHUNIT") * 1e3
    families: dict[str, str] = {}
    products: dict[int, Product] = {}
    for entity in model.by_type("IfcProduct"):
        kind = entity.is_a()
        if kind not in families:
            families[kind] = next(family for family in FAMILIES if entity.is_a(family))
        key = _text(entity[0]) or f"#{entity.id()}"
        product = Product(key, entity, families[kind], _text(entity[2]), scale=scale)
        if product.family in FAMILIES[: FAMILIES.index("IfcDoor")]:
            product.predefined = _text(getattr(entity, "PredefinedType", ""))
            product.type_name = _text(entity[4])
        products[entity.id()] = product
    instances = _read_types(model, products)
    _read_materials(model, products, instances, scale)
    _read_flags(model, products, instances)
    for relation in model.by_type("IfcRelAggregates"):
        whole = products.get(relation[4].id()) if relation[4] else None
        if whole and whole.entity.is_a("IfcElement"):
            for part in _related(relation[5], products):
                if part is not whole:
                    part.parent = whole
                    part.layers = part.layers or whole.layers
                    whole.children.append(part)
    return list(products.values())


def short_name(product: Product) -> str:
    """The type's name, less the family before it and the instance number after it."""
    name = product.type_name or re.sub(r"[\s#_-]+\d{3,}$", "", product.name)
    name = re.sub(r"(\s*:\s*\d+)+$", "", name)
    return name.rpartition(":")[2].strip()[:40]


def _text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


def _scale(model: Any, kind: str) -> float:
    try:
        return float(unit.calculate_unit_scale(model, kind))
    except (AttributeError, IndexError, KeyError, TypeError):
        return 1.0


def _related(entities: Any, products: Mapping[int, Product]) -> Iterator[Product]:
    for entity in entities or ():
        if entity and (product := products.get(entity.id())):
            yield product


def _read_types(model: Any, products: Mapping[int, Product]) -> dict[int, list[Product]]:
    instances: dict[int, list[Product]] = {}
    for relation in model.by_type("IfcRelDefinesByType"):
        if kind := relation.RelatingType:
            name, predefined = _text(kind.Name), _text(getattr(kind, "PredefinedType", ""))
            for product in _related(relation.RelatedObjects, products):
                instances.setdefault(kind.id(), []).append(product)
                product.type_name = name or product.type_name
                if product.predefined in ("", "NOTDEFINED"):
                    product.predefined = predefined
    return instances


def _read_flags(
    model: Any, products: Mapping[int, Product], instances: Mapping[int, list[Product]]
) -> None:
    def apply(group: Any, subjects: Iterator[Product] | list[Product]) -> None:
        if not hasattr(group, "is_a") or group.is_a() != "IfcPropertySet":
            return
        if not _text(group[2]).endswith("Common"):
            return
        flags = {
            name: value.wrappedValue
            for item in group[4] or ()
            if (name := item[0]) in ("LoadBearing", "IsExternal")
            and (value := getattr(item, "NominalValue", None)) is not None
            and isinstance(value.wrappedValue, bool)
        }
        for product in subjects:
            product.load_bearing = flags.get("LoadBearing", product.load_bearing)
            product.external = flags.get("IsExternal", product.external)

    for number, subjects in instances.items():
        for group in getattr(model.by_id(number), "HasPropertySets", None) or ():
            apply(group, subjects)
    for relation in model.by_type("IfcRelDefinesByProperties"):
        apply(relation[5], _related(relation[4], products))


def _read_materials(
    model: Any,
    products: Mapping[int, Product],
    instances: Mapping[int, list[Product]],
    scale: float,
) -> None:
    properties = _material_properties(model)
    known: dict[int, tuple[Layer, ...]] = {}

    def layers_of(item: Any) -> tuple[Layer, ...]:
        if item is None:
            return ()
        if item.id() not in known:
            known[item.id()] = ()
            known[item.id()] = tuple(expand(item))
        return known[item.id()]

    def expand(item: Any) -> Iterator[Layer]:
        if item.is_a("IfcMaterial"):
            name, values = _text(item.Name), properties.get(item.id(), {})
            category = _text(getattr(item, "Category", ""))
            substance = substance_of(name) or substance_from(values) or substance_of(category)
            yield Layer(name, substance, 0.0, values)
        elif item.is_a("IfcMaterialLayer"):
            layer = next(iter(layers_of(item.Material)), Layer("", None))
            thickness = max(item.LayerThickness or 0.0, 0.0) * scale
            yield Layer(layer.name, layer.substance, thickness, layer.properties)
        elif item.is_a("IfcMaterialConstituent"):
            share = item.Fraction if isinstance(item.Fraction, float) else 0.0
            yield from (replace(layer, share=share) for layer in layers_of(item.Material))
        else:
            for key in (
                "ForLayerSet", "ForProfileSet", "Material", "MaterialLayers", "Materials",
                "MaterialProfiles", "MaterialConstituents",
            ):  # fmt: skip
                inner = getattr(item, key, None)
                for part in inner if isinstance(inner, tuple) else (inner,):
                    yield from layers_of(part)
                if inner:
                    return

    for relation in model.by_type("IfcRelAssociatesMaterial"):
        material = relation[5]
        layers = layers_of(material)
        reverse = getattr(material, "DirectionSense", "") == "NEGATIVE"
        for entity in relation[4] or ():
            if product := products.get(entity.id()):
                product.layers, product.layers_reversed = layers or product.layers, reverse
            for product in instances.get(entity.id(), ()):
                product.layers = product.layers or layers


def _material_properties(model: Any) -> dict[int, dict[str, float]]:
    """Stresses in MPa and unit weights in kN/m³, by material."""
    found: dict[int, dict[str, float]] = {}
    for group in model.by_type("IfcMaterialProperties"):
        values = {name: getattr(group, name, None) for name in _PROPERTIES}
        listed = getattr(group, "Properties", None) or getattr(group, "ExtendedProperties", None)
        for item in listed or ():
            values[item.Name] = getattr(getattr(item, "NominalValue", None), "wrappedValue", None)
        for name, key in _PROPERTIES.items():
            value = values[name]
            if group.Material and isinstance(value, int | float) and value > 0:
                found.setdefault(group.Material.id(), {})[key] = _in_our_units(key, float(value))
    return found


def _in_our_units(key: str, value: float) -> float:
    """Files disagree with their own declared units, so the size of the number decides.

    The units in use are a thousand apart, and no real material spans that much.
    """
    if key == "kn_m3":
        value *= GRAVITY * 1e-6
    least = {"e": 300.0, "kn_m3": 0.1, "fc": 1.0, "fy": 10.0}[key]
    for _ in range(8):
        value *= 1e3 if value < least else 1e-3 if value >= least * 1e3 else 1.0
    return value
