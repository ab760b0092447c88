"""Which of a product's materials is its structure, and what the others weigh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile

from naejin.importers.ifc.materials import (
    DEFAULTS,
    STRUCTURAL,
    Substance,
    body_of,
    is_film,
    is_insulation,
    is_sheeting,
    make_material,
    substance_of,
)
from naejin.importers.ifc.products import Layer, Product
from naejin.kernel.elements import Material

_RANK = {"concrete": 3, "masonry": 3, "steel": 2, "timber": 1}
_THICKEST_PLATE = 35.0  # a deeper layer of steel is a ribbed deck, half full of concrete
_THICKEST_COAT = 150.0
_HEAVIEST_COAT = 0.25e-3  # N/mm²; what weighs more is cladding, whatever it is made of
_THINNEST = {"concrete": 50.0, "masonry": 50.0}


@dataclass(frozen=True, slots=True)
class Leaf:
    """A structural layer. Depths are from the face at which the layers' list begins."""

    material: Material
    start: float
    thickness: float
    guessed: bool


@dataclass(frozen=True, slots=True)
class Cladding:
    """The layers that hang outside a wall's structure."""

    names: tuple[str, ...]
    weight: float  # per area
    insulation: float  # from the structure to the far face of any insulation


@dataclass(frozen=True, slots=True)
class Makeup:
    leaves: tuple[Leaf, ...]  # two or more in a cavity wall
    finish: float  # the weight per area of the other layers
    cladding: Cladding | None


def known_kind(product: Product) -> str | None:
    """What the project file, the materials or, failing those, the product's own name says."""
    if product.override.material:
        return product.override.material
    substance = _named(product)
    return substance.kind if substance else None


def is_coat(product: Product) -> bool:
    """Whether all that is known of it is paint, plaster, tile or the like."""
    substance = _named(product)
    return bool(substance and substance.coat and not product.override.material)


def described_as(product: Product) -> str:
    """The name that its material was recognised in."""
    layer = _core(product.layers)
    return layer.name if layer and layer.substance else product.label


def _named(product: Product, layer: Layer | None = None) -> Substance | None:
    layer = layer or _core(product.layers)
    named = (layer and layer.substance) or substance_of(product.label)
    if named and named.kind == "light" and product.family in ("IfcBeam", "IfcMember"):
        # "Steel, painted" is steel, but a metal stud is not.
        return body_of(described_as(product), STRUCTURAL if named.coat else ("concrete",)) or named
    return named


def is_lumped(product: Product, thickness: float) -> bool:
    """Whether it has layers that are no structure, and no way to tell how thick they are."""
    layers = _merged(product.layers, thickness)
    core = _core(layers)
    if core is None or product.override.thickness_mm or _fits(layers, thickness):
        return False
    kinds = {
        layer.substance and layer.substance.kind
        for layer in layers
        if layer is core or not is_film(layer.name)
    }
    return len(kinds) > 1


def _fits(layers: Sequence[Layer], thickness: float) -> bool:
    total = sum(layer.thickness for layer in layers)
    return 0.6 * total <= thickness <= 1.4 * total


def material_of(
    product: Product, guess: str, layer: Layer | None = None, thickness: float = 0.0
) -> tuple[Material, bool]:
    """The material, and whether its kind had to be guessed. `thickness` is a wall's."""
    given = product.override
    layer = layer or _core(product.layers) or Layer("", None)
    named = drawn = _named(product, layer)
    substance = named or DEFAULTS[guess]
    if named and named.kind not in STRUCTURAL and thickness >= _THICKEST_COAT:
        # The wall was drawn in the material of its surface, or named for all its layers.
        body = body_of(layer.name if layer.substance else product.label)
        if body or named.coat or named.kind == "finish":
            labelled = substance_of(product.label)
            named = labelled if labelled and labelled.kind in STRUCTURAL else None
            substance = named or body or DEFAULTS[guess]
    if given.material and (not named or named.kind != given.material):
        substance = DEFAULTS[given.material]
    own = substance is layer.substance or (layer.substance and substance is drawn)
    name = layer.name if own else substance.kind
    material = make_material(name, substance, layer.properties, product.label)
    if given.unit_weight_kn_m3:
        name = f"{material.name} {given.unit_weight_kn_m3:g} kN/m³"
        material = replace(material, name=name, unit_weight=given.unit_weight_kn_m3 * 1e-6)
    return material, not (named or given.material)


def makeup_of(product: Product, thickness: float, guess: str, slab: bool = False) -> Makeup:
    """The layers of a wall or slab whose solid is this thick."""
    layers = _merged(product.layers, thickness)
    core, total = _core(layers), sum(layer.thickness for layer in layers)
    ahead: list[Layer] = []
    behind: list[Layer] = []
    if core is None or not _fits(layers, thickness):
        material, guessed = material_of(product, guess, thickness=thickness * (not slab))
        leaves, finish = [Leaf(material, 0.0, thickness, guessed)], 0.0
    else:
        leaves, finish, depth = [], 0.0, 0.0
        # A solid that is thinner than its layers has lost the outer ones to a join.
        scale = thickness / total if len(layers) == 1 else 1.0
        for layer in layers:
            twin = not slab and layer.name == core.name and layer.thickness == core.thickness
            if layer is core or (twin and _rank(layer) == 3):
                material, guessed = material_of(product, guess, layer, layer.thickness * (not slab))
                start = depth + (thickness - total * scale) / 2
                leaves.append(Leaf(material, start, layer.thickness * scale, guessed))
                behind.clear()
            else:
                (behind if leaves else ahead).append(layer)
                finish += layer.thickness * _unit_weight(layer)
            depth += layer.thickness
    leaves = [_if_hollow(leaf, product, slab) for leaf in leaves]
    if given := product.override.thickness_mm:
        first, whole = leaves[0], sum(leaf.thickness for leaf in leaves)
        finish += max(whole - given, 0.0) * first.material.unit_weight
        middle = (first.start + leaves[-1].start + leaves[-1].thickness) / 2
        leaves = [replace(first, start=middle - given / 2, thickness=given)]
    cladding = None if slab else _cladding(ahead, behind[::-1], product.external)
    return Makeup(tuple(leaves), finish, cladding)


def _cladding(ahead: list[Layer], behind: list[Layer], external: bool | None) -> Cladding | None:
    """Each side's layers run from its surface inwards. Most files list the outside first."""
    if external is False:
        return None
    panels = _facing(ahead) is not None
    side = behind if not panels and _is_facade(behind) else ahead
    weight = sum(layer.thickness * _unit_weight(layer) for layer in side)
    if not (_is_facade(side) or (external and (panels or weight > _HEAVIEST_COAT))):
        return None
    inner = dropwhile(lambda layer: not is_insulation(layer.name), side)
    return Cladding(tuple(la.name for la in side), weight, sum(la.thickness for la in inner))


def _facing(side: Sequence[Layer]) -> Layer | None:
    """The layer at the surface, under any paint, if it is one of panels."""
    first = next((layer for layer in side if layer.thickness and not is_film(layer.name)), None)
    return first if first and is_sheeting(first.name) else None


def _is_facade(side: Sequence[Layer]) -> bool:
    """Stone, brick or metal over insulation is an outside, whatever the flags and the order."""
    facing = _facing(side)
    hard = facing and facing.substance and facing.substance.kind != "timber"
    return bool(hard) and any(is_insulation(layer.name) for layer in side)


def mean_unit_weight(product: Product, guess: str) -> float:
    """For a product that is only weight."""
    total = sum(layer.thickness for layer in product.layers)
    if len(product.layers) < 2 or not total or product.override.unit_weight_kn_m3:
        return material_of(product, guess)[0].unit_weight
    return sum(layer.thickness * _unit_weight(layer) for layer in product.layers) / total


def _if_hollow(leaf: Leaf, product: Product, slab: bool) -> Leaf:
    """Steel thicker than any plate is a composite deck in a floor, and a panel elsewhere."""
    given = product.override.material or product.override.unit_weight_kn_m3
    if leaf.material.kind != "steel" or leaf.thickness < _THICKEST_PLATE or given:
        return leaf
    roof = product.predefined == "ROOF" or "IfcRoof" in (product.family, product.within)
    kind = "concrete" if slab and leaf.thickness >= 100 and not roof else "light"
    return replace(leaf, material=make_material(kind, DEFAULTS[kind], {}, ""), guessed=True)


def _unit_weight(layer: Layer) -> float:
    substance = layer.substance or DEFAULTS["finish"]
    ribbed = substance.kind == "steel" and layer.thickness >= _THICKEST_PLATE
    return (DEFAULTS["concrete"].kn_m3 / 2 if ribbed else substance.kn_m3) * 1e-6


def _rank(layer: Layer) -> float:
    if layer.substance is None:
        return 1.5 if layer.thickness >= 75 else 0.5
    kind = layer.substance.kind
    thin = 0 < layer.thickness < _THINNEST.get(kind, 0.0)
    sheet = kind == "steel" and 0 < layer.thickness < 30
    return 0.7 if thin or sheet else _RANK[kind] if kind in STRUCTURAL else 0


def _core(layers: Sequence[Layer]) -> Layer | None:
    def merit(layer: Layer) -> tuple[float, float]:
        concrete = layer.substance is not None and layer.substance.kind == "concrete"
        return _rank(layer), (layer.thickness + 1) * (2 if concrete else 1)

    # A material of no thickness among real layers is a membrane or a steel deck.
    return max([la for la in layers if la.thickness] or layers, key=merit, default=None)


def _merged(layers: Sequence[Layer], thickness: float) -> list[Layer]:
    if 0.95 < sum(layer.share for layer in layers) < 1.05:
        layers = [replace(layer, thickness=layer.share * thickness) for layer in layers]
    merged: list[Layer] = []
    for layer in layers:
        if merged and merged[-1].name == layer.name:
            merged[-1] = replace(layer, thickness=merged[-1].thickness + layer.thickness)
        else:
            merged.append(layer)
    return merged
