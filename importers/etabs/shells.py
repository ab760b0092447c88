"""SHELLPROP records: walls, slabs and decks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from naejin.importers.etabs.materials import Materials
from naejin.importers.etabs.modifiers import SHELL_KEYS, on_section
from naejin.importers.etabs.source import LENGTH, STRESS, Definition, ModelFile
from naejin.kernel.elements import Material

_THICKEST = 20e3


@dataclass(frozen=True, slots=True)
class ShellProperty:
    name: str
    material: Material
    thickness: float
    factors: Mapping[str, float]
    membrane: bool
    thick: bool = False
    bending_thickness: float | None = None
    one_way: bool = False  # it spans along local 1


class Shells:
    def __init__(self, source: ModelFile, materials: Materials) -> None:
        self.source, self.materials = source, materials
        self.definitions = source.named("SHELLPROP", "shell property")
        self.read: dict[str, ShellProperty | None] = {}

    def of(self, assigned: Definition) -> ShellProperty | None:
        """None for a layered shell, or another that has no one thickness."""
        given = self.definitions.of(assigned, "SECTION")
        if given.name not in self.read:
            deck = given.word("PROPTYPE") == "DECK"
            self.read[given.name] = self._deck(given) if deck else self._plate(given)
        return self.read[given.name]

    def _plate(self, given: Definition) -> ShellProperty | None:
        modelling = given.word("MODELINGTYPE") or given.word("TYPE") + given.word("PLATETYPE")
        if "LAYERED" in modelling or "AUTO" in given.word("WALLTYPE"):
            return None
        key = next((k for k in ("WALLTHICKNESS", "TM") if k in given), "SLABTHICKNESS")
        thickness = _size(given, key)
        bending = _size(given, "TB", thickness, 0) or thickness
        substance = self.materials.of(given, "MATERIAL")
        factors = on_section(SHELL_KEYS, given)
        factors["mass"] *= substance.mass_factor
        if modelling.startswith("PLATE"):
            factors |= dict.fromkeys(("f11", "f22", "f12"), 0.0)
        if given.word("SLABTYPE") in ("DROP", "STIFF"):
            self.source.problem(
                given.name,
                "a drop panel replaces the slab that it overlaps in ETABS, but here adds to it. "
                "Draw them side by side.",
                "ETABS에서는 지판이 겹치는 슬래브를 대체하지만 여기서는 더해집니다. 겹치지 않게 "
                "그리십시오.",
            )
        plate = ShellProperty(
            given.name, substance.material, thickness, factors, modelling.startswith("MEMBRANE"),
            thick="THICK" in modelling,
            bending_thickness=None if bending == thickness else bending,
            one_way=given.yes("ONEWAYLOADDIST") or given.yes("ONEWAY"),
        )  # fmt: skip
        return _ribbed(given, plate) if given.word("SLABTYPE") in ("RIBBED", "WAFFLE") else plate

    def _deck(self, given: Definition) -> ShellProperty:
        """A one-way membrane as thick as its topping, which also weighs its ribs and its sheet."""

        def size(key: str, default: float | None = None) -> float:
            return _size(given, f"DECK{key}" if f"DECK{key}" in given else key, default, 0)

        kind = given.word("DECKTYPE")
        sheet = given.within("WEIGHT" if "WEIGHT" in given else "DECKUNITWEIGHT", STRESS, 0, 1, 0.0)
        if kind == "UNFILLED":
            substance = self.materials.of(given, "DECKMATERIAL")
            thickness, solid = size("SHEARTHICKNESS", 1.0) or 1.0, 0.0
        else:
            substance = self.materials.of(given, "CONCMATERIAL")
            thickness = solid = size("SLABDEPTH") or 1.0
            if kind.startswith("SOLID"):
                sheet = 0.0
            elif spacing := size("RIBSPACING"):
                width = size("RIBWIDTH", 0.0) or (size("RIBWIDTHTOP") + size("RIBWIDTHBOTTOM")) / 2
                solid += size("RIBDEPTH") * width / spacing
        material = substance.material
        weight = material.unit_weight * solid + sheet
        if weight and not material.unit_weight:
            material = replace(material, name=given.name, unit_weight=weight / thickness)
        ratio = weight / (material.unit_weight * thickness) if weight else 0.0
        factors = on_section(SHELL_KEYS, given)
        factors["weight"] *= ratio
        factors["mass"] *= ratio * substance.mass_factor
        return ShellProperty(given.name, material, thickness, factors, True, one_way=True)


def _size(given: Definition, key: str, default: float | None = None, least: float = 1e-6) -> float:
    return given.within(key, LENGTH, least, _THICKEST, default)


def _ribbed(given: Definition, plate: ShellProperty) -> ShellProperty | None:
    """The topping, with its weight and bending stiffness raised to those of the T sections."""
    waffle = given.word("SLABTYPE") == "WAFFLE"
    keys = ("SLABRIBSPACING1", "SLABRIBSPACING2") if waffle else ("SLABRIBSPACING",)
    if not all(
        k in given for k in (*keys, "OVERALLDEPTH", "SLABRIBWIDTHTOP", "SLABRIBWIDTHBOTTOM")
    ):
        return None
    t = plate.thickness
    rib = max(_size(given, "OVERALLDEPTH") - t, 0.0)
    width = (_size(given, "SLABRIBWIDTHTOP") + _size(given, "SLABRIBWIDTHBOTTOM")) / 2
    factors, void = dict(plate.factors), 1.0
    axes = ("22", "11") if waffle else ("22",) if "2" in given.word("SLABRIBDIR") else ("11",)
    for key, axis in zip(keys, axes, strict=True):
        share = min(width / _size(given, key), 1.0)
        web = share * rib
        inertia = (t**3 + web * rib**2) / 12 + t * web / (t + web) * ((t + rib) / 2) ** 2
        factors[f"m{axis}"] *= 12 * inertia / t**3
        factors[f"f{axis}"] *= 1 + web / t
        void *= 1 - share
    for name in ("weight", "mass"):
        factors[name] *= 1 + rib * (1 - void) / t
    return replace(plate, factors=factors)
