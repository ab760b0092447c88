"""Materials of an analysis model. A value that no such material can have is replaced, and said."""

import re
from typing import Any

from naejin.importers.ifc.analysis_model import records
from naejin.importers.ifc.analysis_model.records import Entity, Incomplete
from naejin.importers.ifc.analysis_model.units import Units, size_of
from naejin.importers.ifc.materials import (
    DEFAULTS,
    STRUCTURAL,
    Substance,
    make_material,
    substance_of,
)
from naejin.kernel.building import Problem
from naejin.kernel.elements import Material
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text
from naejin.kernel.units import GRAVITY

_Range = tuple[float, float]


# The modulus (MPa) and unit weight (kN/m³) that are believed. They are wider than for an
# architect's file, since an engineer may have allowed for cracking or finishes.
_CREDIBLE: dict[str, tuple[_Range, _Range]] = {
    "concrete": ((5e3, 6e4), (12, 32)),
    "masonry": ((200, 3e4), (5, 27)),
    "timber": ((4e3, 1.65e4), (2, 11)),
    "steel": ((1.7e5, 2.3e5), (70, 95)),
    "other": ((200, 2.3e5), (2, 95)),
}
_STRENGTHS = {
    "concrete": {"fck_mpa": ("CompressiveStrength", (8.0, 150.0))},
    "steel": {
        "fy_mpa": ("YieldStress", (150.0, 1000.0)),
        "fu_mpa": ("UltimateStress", (250.0, 1300.0)),
    },
    "masonry": {"fm_mpa": ("CompressiveStrength", (0.5, 40.0))},
}


def stated_values(owner: Entity) -> dict[str, tuple[Any, float | None]]:
    """The numbers given for a material or profile, each with the size of its own unit, if any."""
    values: dict[str, tuple[Any, float | None]] = {}
    for found in getattr(owner, "HasProperties", ()):
        for entry in found.Properties:
            if entry.is_a("IfcPropertySingleValue") and entry.NominalValue is not None:
                values[entry.Name] = (entry.NominalValue[0], entry.Unit and size_of(entry.Unit))
    return {name: pair for name, pair in values.items() if isinstance(pair[0], int | float)}


class Materials:
    def __init__(self, model: Entity, units: Units, notes: list[Text | Problem]) -> None:
        self.units, self.notes = units, notes
        self._read: dict[int, Material] = {}
        self._old: dict[int, dict[str, tuple[Any, None]]] = {}
        if model.schema == "IFC2X3":
            for entry in model.by_type("IfcMaterialProperties"):
                numbers = {
                    k: (v, None) for k, v in entry.get_info().items() if isinstance(v, float)
                }
                self._old.setdefault(entry.Material.id(), {}).update(numbers)

    def of(self, material: Entity) -> Material:
        if material.id() not in self._read:
            values = {**self._old.get(material.id(), {}), **stated_values(material)}
            own = records.property_set(material, records.MATERIAL)
            self._read[material.id()] = (
                self._judged(material, values) if own is None else _exact(material, values, own)
            )
        return self._read[material.id()]

    def _judged(self, material: Entity, values: dict[str, tuple[Any, float | None]]) -> Material:
        name, units = material.Name or "", self.units

        def value(key: str, sizes: tuple[float, ...], bounds: _Range) -> float | None:
            number, size = values.get(key, (0.0, None))
            tried = (number * size for size in ((size,) if size else sizes))
            return next((v for v in tried if bounds[0] <= v <= bounds[1]), None)

        moduli = units.stresses("MODULUSOFELASTICITY")
        densities = tuple(size * GRAVITY * 1e6 for size in units.densities())
        if (density := values.get("MassDensity")) and density[1]:
            values["MassDensity"] = (density[0], density[1] * GRAVITY * 1e6)
        e = value("YoungModulus", moduli, _CREDIBLE["other"][0])
        words = f"{name} {getattr(material, 'Category', None) or ''}".lower()
        strong = bool(values.get("CompressiveStrength", (0,))[0])
        kind = _kind(words, e, value("MassDensity", densities, _CREDIBLE["other"][1]), strong)
        if kind is None:
            raise Incomplete(
                Text(
                    f"the material '{name}' has no stiffness, and its name says nothing of it",
                    f"재료 '{name}'에 탄성계수가 없고 이름으로도 종류를 알 수 없음",
                )
            )
        named = substance_of(name)
        substance = (
            named if named and named.kind == kind else DEFAULTS.get(kind, Substance(kind, 27))
        )
        usual = make_material(name, substance, {}, "")
        e = value("YoungModulus", moduli, _CREDIBLE[kind][0])
        weight = value("MassDensity", densities, _CREDIBLE[kind][1])
        for found, key, en, ko, used in (
            (e, "YoungModulus", "modulus", "탄성계수", f"{usual.e:g} MPa"),
            (weight, "MassDensity", "unit weight", "단위중량", f"{substance.kn_m3:g} kN/m³"),
        ):
            if found is None:
                given = values.get(key, (0,))[0]
                why_en = (
                    f"is {given:g} in the file, which is not credible" if given else "is not given"
                )
                why_ko = f"파일의 값 {given:g}이(가) 비현실적이어서" if given else "파일에 없어"
                self.notes.append(
                    Text(
                        f"The {en} of '{name}' ({kind}) {why_en}; {used} was used. "
                        "The schedule overrides it.",
                        f"재료 '{name}'의 {ko}은(는) {why_ko} {used}(으)로 가정했습니다. "
                        "부재 일람표에서 바꿀 수 있습니다.",
                    )
                )
        facts = {
            fact: Fact(round(strength, 3), Origin.MODEL, f"#{material.id()}")
            for fact, (key, bounds) in _STRENGTHS.get(kind, {}).items()
            if (strength := value(key, units.stresses("PRESSURE"), bounds))
        }
        poisson = value("PoissonRatio", (1.0,), (0.01, 0.49)) or usual.poisson
        return Material(
            name,
            kind,
            e or usual.e,
            poisson,
            (weight or substance.kn_m3) / 1e6,
            {**usual.facts, **facts},
        )


def _kind(words: str, e: float | None, weight: float | None, strong: bool) -> str | None:
    """By name, else by properties: C24 is concrete in Korea and timber in Europe."""
    if (named := substance_of(words)) and named.kind in STRUCTURAL:
        return named.kind
    if e is None:
        return "concrete" if strong or re.match(r"c ?\d\d|\d+ ?psi", words) else None
    if e > _CREDIBLE["steel"][0][0]:
        return "steel"
    if e > _CREDIBLE["concrete"][0][1]:
        return "other"
    if strong or e > _CREDIBLE["timber"][0][1]:
        return "concrete"
    if weight is not None and weight > _CREDIBLE["timber"][1][1]:
        return "concrete" if weight > 22 else "masonry"
    return "timber" if e > _CREDIBLE["timber"][0][0] else "masonry"


def _exact(
    material: Entity, values: dict[str, tuple[Any, float | None]], own: dict[str, Any]
) -> Material:
    """As Naejin wrote it: a rigid or weightless material there is meant."""
    return Material(
        name=material.Name,
        e=values["YoungModulus"][0],
        poisson=values.get("PoissonRatio", (0.0,))[0],
        unit_weight=float(f"{values['MassDensity'][0] * GRAVITY:.14g}"),
        **records.fields_of(Material, own),
    )
