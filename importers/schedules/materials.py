"""Typical materials, for what a model does not describe. Systems work out their own moduli."""

from dataclasses import replace

from naejin.kernel.elements import Material

TYPICAL = {
    "concrete": Material("Concrete", "concrete", 25_000.0, 0.167, 24e-6),
    "steel": Material("Steel", "steel", 205_000.0, 0.3, 77e-6),
    "masonry": Material("Masonry", "masonry", 2_250.0, 0.25, 20e-6),
}
_MODULI = {"concrete": (8e3, 6e4), "steel": (1.5e5, 2.5e5), "masonry": (200.0, 1.5e4)}


def of_kind(material: Material, kind: str) -> Material:
    """The model's own modulus and weight stay if the modulus suits the kind."""
    if material.kind == kind:
        return material
    low, high = _MODULI[kind]
    if low <= material.e <= high:
        return replace(material, kind=kind)
    # A weightless material stays so: the model holds that weight as loads.
    weight = TYPICAL[kind].unit_weight if material.unit_weight else 0.0
    return replace(TYPICAL[kind], name=f"{material.name} ({kind})", unit_weight=weight)
