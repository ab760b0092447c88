"""Materials and profiles, each written once, and what is made of them."""

from collections import defaultdict
from dataclasses import replace

from naejin.exporters.ifc.author import Author, values_of
from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.profiles import MECHANICAL
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.kernel.elements import Material
from naejin.kernel.facts import Facts
from naejin.kernel.sections import Section
from naejin.kernel.units import GRAVITY

_STRENGTHS = (
    ("Pset_MaterialConcrete", "CompressiveStrength", "fck_mpa"),
    ("Pset_MaterialSteel", "YieldStress", "fy_mpa"),
    ("Pset_MaterialSteel", "UltimateStress", "fu_mpa"),
)


def given(facts: Facts) -> Facts:
    """Without the marks of a schedule's empty cells, which mean nothing beside another file."""
    return {key: fact for key, fact in facts.items() if not key.startswith("?")}


class Catalogue:
    def __init__(self, author: Author) -> None:
        self.author = author
        self._materials: dict[Material, Entity] = {}
        self._profiles: dict[Section, Entity] = {}
        self._users: dict[tuple[Material, Section | None], list[Entity]] = defaultdict(list)

    def make(self, product: Entity, material: Material, section: Section | None = None) -> None:
        self._users[material, section].append(product)

    def associate(self) -> None:
        """Writes the relations of everything that `make` was told of."""
        new = self.author.new
        for number, ((material, section), products) in enumerate(self._users.items()):
            made = self._material(material)
            if section:
                pair = new("IfcMaterialProfile", None, None, made, self.profile(section))
                profiles = new("IfcMaterialProfileSet", section.name, None, [pair])
                made = new("IfcMaterialProfileSetUsage", profiles, 10)  # on the centroid
            self.author.rooted(
                "IfcRelAssociatesMaterial", number, RelatedObjects=products, RelatingMaterial=made
            )

    def profile(self, section: Section) -> Entity:
        if section not in self._profiles:
            author = self.author
            kind, sizes = _outline(section)
            profile = author.new(kind, "AREA", section.name, None, *(s and float(s) for s in sizes))
            mechanical = {
                name: author.new(
                    "IfcAreaMeasure" if power == 2 else "IfcMomentOfInertiaMeasure",
                    float(getattr(section, field)),
                )
                for field, (name, power) in MECHANICAL.items()
            }
            own = values_of(section, MECHANICAL)
            for name, values in (("Pset_ProfileMechanical", mechanical), (records.SECTION, own)):
                author.new("IfcProfileProperties", name, None, author.properties(values), profile)
            self._profiles[section] = profile
        return self._profiles[section]

    def _material(self, material: Material) -> Entity:
        if material not in self._materials:
            new = self.author.new
            made = new("IfcMaterial", material.name, None, material.kind)
            sets: dict[str, dict[str, object]] = defaultdict(dict)
            sets["Pset_MaterialMechanical"] = {
                "YoungModulus": new("IfcModulusOfElasticityMeasure", float(material.e)),
                "PoissonRatio": new("IfcPositiveRatioMeasure", float(material.poisson))
                if material.poisson > 0
                else None,
            }
            density = new("IfcMassDensityMeasure", material.unit_weight / GRAVITY)
            sets["Pset_MaterialCommon"] = {"MassDensity": density}
            for name, key, fact in _STRENGTHS:
                if fact in material.facts and isinstance(v := material.facts[fact].value, float):
                    sets[name][key] = new("IfcPressureMeasure", v)
            sets[records.MATERIAL] = values_of(
                replace(material, facts=given(material.facts)),
                ("name", "e", "poisson", "unit_weight"),
            )
            for name, values in sets.items():
                new("IfcMaterialProperties", name, None, self.author.properties(values), made)
            self._materials[material] = made
        return self._materials[material]


def _outline(s: Section) -> tuple[str, tuple[float | None, ...]]:
    """The profile that draws a section. One with no outline is drawn as a rectangle."""
    h, b, tw, tf = s.h, s.b, s.tw, s.tf
    plates = 0 < tw < b / 2 and 0 < tf < h / 2
    if s.shape == "circle" or (s.shape == "pipe" and not 0 < tw < h / 2):
        return "IfcCircleProfileDef", (h / 2,)
    if s.shape == "pipe":
        return "IfcCircleHollowProfileDef", (h / 2, tw)
    if s.shape == "box" and plates and tw < h / 2:
        return "IfcRectangleHollowProfileDef", (b, h, tw)
    if s.shape == "I" and plates:
        lower, thick = s.b_bottom or b, s.tf_bottom or tf
        if (lower, thick) != (b, tf):
            return "IfcAsymmetricIShapeProfileDef", (lower, h, tw, thick, None, b, tf)
        return "IfcIShapeProfileDef", (b, h, tw, tf, s.fillet or None)
    if s.shape == "T" and 0 < tw < b and 0 < tf < h:
        return "IfcTShapeProfileDef", (h, b, tw, tf)
    if s.shape == "channel" and plates:
        return "IfcUShapeProfileDef", (h, b, tw, tf)
    if s.shape == "angle" and plates:
        return "IfcLShapeProfileDef", (h, b, tw)
    side = max(s.area**0.5, 1.0)
    return "IfcRectangleProfileDef", (b or side, h or side)
