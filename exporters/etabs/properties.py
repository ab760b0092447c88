"""Materials, frame sections and shell properties."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from naejin.exporters.etabs.bars import concrete_section, evidence
from naejin.exporters.etabs.draft import Draft, Value, record
from naejin.importers.etabs.grammar import Record
from naejin.importers.etabs.materials import STRENGTHS
from naejin.importers.etabs.modifiers import FRAME_KEYS, Keys
from naejin.importers.etabs.source import AREA, INERTIA, LENGTH, PER_VOLUME, STRESS
from naejin.importers.members import NO_SHEAR_STRAIN
from naejin.kernel.elements import Frame, Material, Slab, Wall
from naejin.kernel.sections import Section, circle, plated, rectangle

_TYPES = {"concrete": "Concrete", "steel": "Steel", "masonry": "Masonry"}
_EXPANSION = {"steel": 1.17e-5}
_PLATED = {"I": "Steel I/Wide Flange", "box": "Steel Tube", "channel": "Steel Channel",
           "angle": "Steel Angle", "T": "Steel Tee"}  # fmt: skip
# Each stiffness factor, and the property that it scales.
_SCALES = {"area": "area", "shear_y": "shear_area_y", "shear_z": "shear_area_z", "torsion": "j",
           "bending_y": "iy", "bending_z": "iz"}  # fmt: skip
MATERIAL_FACTS = {name for rows in STRENGTHS.values() for _, name, _, _ in rows} | {"grade"}


def material_name(draft: Draft, element: Frame | Wall | Slab) -> str:
    """A strength that is not known is left out, so that no made-up one comes back as evidence."""
    material, facts = element.material, evidence(element)
    strengths = {
        key: draft.out(float(value), STRESS)
        for key, name, _, _ in STRENGTHS.get(material.kind, ())
        if isinstance(value := facts.get(name), float | int) and key != "FYS"
        if not (material.kind == "concrete" and key == "FY")
    }
    if material.kind not in (*_TYPES, "other"):
        draft.lose(
            material.name, "These materials have the type Other", "재료 종류를 Other로 썼습니다"
        )

    def make(name: str) -> Iterator[Record]:
        weight = draft.out(material.unit_weight, PER_VOLUME)
        yield record(
            "MATERIAL", name, TYPE=_TYPES.get(material.kind, "Other"), WEIGHTPERVOLUME=weight
        )
        yield record(
            "MATERIAL", name, SYMTYPE="Isotropic", E=draft.out(material.e, STRESS),
            U=material.poisson, A=_EXPANSION.get(material.kind, 1e-5),
        )  # fmt: skip
        if strengths:
            yield record("MATERIAL", name, **strengths)

    return draft.define("MATERIAL", material.name or material.kind, make)


def modifiers(
    keys: Keys, factors: Mapping[str, float], base: Mapping[str, float], level: int = 1
) -> dict[str, Value]:
    """The keys, of a section (level 0) or of an assignment, that turn `base` into `factors`."""
    ratios = {name: factors[name] / (base.get(name) or 1.0) for name in keys if name in factors}
    return {keys[name][level]: ratio for name, ratio in ratios.items() if abs(ratio - 1) > 1e-9}


def frame_section_name(draft: Draft, frame: Frame) -> str:
    material, section = material_name(draft, frame), frame.section
    keys, drawn = _shape(draft, section, frame.material)
    # ETABS works the properties out from the dimensions. Modifiers restore any that differ.
    ratios = {
        name: getattr(section, key) / getattr(drawn, key)
        for name, key in _SCALES.items()
        if getattr(drawn, key)
    }
    ratios |= {name: NO_SHEAR_STRAIN for name in ("shear_y", "shear_z") if ratios.get(name) == 0}
    ratios["weight"] = ratios["mass"] = ratios["area"]
    corrections = modifiers(FRAME_KEYS, ratios, {}, level=0)
    bars = concrete_section(draft, frame)

    def make(name: str) -> Iterator[Record]:
        yield record("FRAMESECTION", name, MATERIAL=material, **keys)
        if corrections:
            yield record("FRAMESECTION", name, **corrections)
        if bars:
            yield record("CONCRETESECTION", name, **bars)

    return draft.define("FRAMESECTION", section.name or frame.mark or "Section", make)


def _shape(draft: Draft, s: Section, material: Material) -> tuple[dict[str, Value], Section]:
    """The keys of a section, and the section that they describe."""

    def sizes(shape: str, **lengths: float) -> dict[str, Value]:
        return {"SHAPE": shape} | {key: draft.out(size, LENGTH) for key, size in lengths.items()}

    steel = material.kind == "steel"
    try:
        if s.shape == "rectangle":
            shape = "Steel Plate" if steel else "Concrete Rectangular"
            return sizes(shape, D=s.h, B=s.b), rectangle("", s.h, s.b)
        if s.shape == "circle":
            return sizes("Steel Rod" if steel else "Concrete Circle", D=s.h), circle("", s.h)
        if s.shape == "pipe":
            return sizes("Steel Pipe", D=s.h, T=s.tw), circle("", s.h, s.tw)
        if s.shape != "general":
            lower = {"BB": s.b_bottom or s.b, "TFB": s.tf_bottom or s.tf}
            lower = {} if (lower["BB"], lower["TFB"]) == (s.b, s.tf) else lower
            shape = "Concrete Tee" if s.shape == "T" and not steel else _PLATED[s.shape]
            keys = sizes(shape, D=s.h, B=s.b, TF=s.tf, TW=s.tw, **lower)
            return keys, plated("", s.shape, s.h, s.b, s.tw, s.tf, s.b_bottom, s.tf_bottom)
    except ValueError:
        draft.lose(s.name, "These sections are written as General", "단면을 General로 썼습니다")
    areas = {"AREA": s.area, "AS2": s.shear_area_z, "AS3": s.shear_area_y}
    inertias = {"I33": s.iy, "I22": s.iz, "TORSION": s.j}
    keys = sizes("General", D=s.h, B=s.b) | {k: draft.out(v, AREA) for k, v in areas.items()}
    return keys | {k: draft.out(v, INERTIA) for k, v in inertias.items()}, replace(s, name="")


def shell_name(draft: Draft, element: Wall | Slab) -> str:
    material, thickness = material_name(draft, element), draft.out(element.thickness, LENGTH)
    keys: dict[str, Value]
    if isinstance(element, Wall):
        kind, modelling = "Wall", "Membrane" if element.membrane else "ShellThin"
        keys = {"WALLTHICKNESS": thickness}
    else:
        shell = element.stiffness == "shell"
        kind = "Slab"
        modelling = ("ShellThick" if element.thick else "ShellThin") if shell else "Membrane"
        one_way = True if element.one_way_deg is not None and not shell else None
        keys = {"ONEWAYLOADDIST": one_way, "SLABTYPE": "Slab", "SLABTHICKNESS": thickness}

    def make(name: str) -> Iterator[Record]:
        yield record(
            "SHELLPROP", name, PROPTYPE=kind, MATERIAL=material, MODELINGTYPE=modelling, **keys
        )

    own = element.source.type if draft.reading else ""
    return draft.define("SHELLPROP", own or f"{kind}{element.thickness:g}", make)
