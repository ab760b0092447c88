"""FRAMESECTION records."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from naejin.importers.etabs.bars import reinforcement
from naejin.importers.etabs.catalogue import catalogue_section
from naejin.importers.etabs.materials import Materials
from naejin.importers.etabs.modifiers import FRAME_KEYS, on_section
from naejin.importers.etabs.source import (
    AREA,
    INERTIA,
    LENGTH,
    Definition,
    ModelFile,
    OutOfRangeError,
)
from naejin.importers.notation import parse_section
from naejin.kernel.elements import Material
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Facts
from naejin.kernel.sections import Section, circle, plated, rectangle

_PLATED: dict[str, Literal["box", "I", "T", "channel", "angle"]] = {
    "I/WIDE FLANGE": "I", "TUBE": "box", "BOX/TUBE": "box", "BOX": "box", "CHANNEL": "channel",
    "TEE": "T", "ANGLE": "angle", "L": "angle",
}  # fmt: skip
_MADE_OF_PARTS = ("AUTO SELECT", "NONPRISMATIC")
_LARGEST_SIDE = 50e3


@dataclass(frozen=True, slots=True)
class FrameProperty:
    section: Section
    material: Material
    factors: Mapping[str, float]
    bars: Mapping[str, Facts]  # by the kind of element that they suit


class Sections:
    def __init__(self, source: ModelFile, materials: Materials) -> None:
        self.source, self.materials = source, materials
        self.definitions = source.named("FRAMESECTION", "frame section")
        self.concrete = source.named("CONCRETESECTION", "concrete section")
        self.read: dict[str, FrameProperty | None] = {}

    def of(self, assigned: Definition) -> FrameProperty | None:
        """None where the file does not say enough to work out the section."""
        given = self.definitions.of(assigned, "SECTION")
        if given.name not in self.read:
            self.read[given.name] = self._property(given)
        return self.read[given.name]

    def _property(self, given: Definition) -> FrameProperty | None:
        try:
            section = self._section(given)
        except ValueError as error:
            raise given.error(str(error), "Correct its dimensions.") from None
        if section is None:
            return self._stand_in(given)
        owner = given if "MATERIAL" in given else next(iter(self._parts(given)), given)
        substance = self.materials.of(owner, "MATERIAL")
        material, factors = substance.material, on_section(FRAME_KEYS, given)
        factors["mass"] *= substance.mass_factor
        if given.word("SHAPE").startswith("FILLED") and "FILLMATERIAL" in given:
            fill = self.materials.of(given, "FILLMATERIAL").material
            section, material = _filled(section, material, fill)
        elif given.word("SHAPE").startswith(("FILLED", "CONCRETE ENCASE")):
            self.source.problem(
                given.name,
                "only the outer material of this composite section is read.",
                "합성 단면 중 바깥쪽 재료만 읽었습니다.",
            )
        try:
            bars = reinforcement(self.concrete.get(given.name), section, self.materials)
        except OutOfRangeError as error:
            self.source.doubt(error)
            bars = {}
        return FrameProperty(replace(section, name=given.name), material, factors, bars)

    def _parts(self, given: Definition) -> list[Definition]:
        """The plain sections that an auto-select list or a tapered section is made of."""
        names = (
            name
            for keyword in ("AUTOSECTION", "NONPRISMATICSECTION")
            for record in self.source.by_keyword[keyword]
            if record.fields[:1] == (given.name,)
            for name in record.fields[1:]
        )
        parts = filter(None, map(self.definitions.get, names))
        return [part for part in parts if not part.word("SHAPE").startswith(_MADE_OF_PARTS)]

    def _stand_in(self, given: Definition) -> FrameProperty | None:
        """The middle part by area, with which ETABS too starts an auto-select list."""
        if not given.word("SHAPE").startswith(_MADE_OF_PARTS):
            return None
        parts = sorted(
            filter(None, map(self._property, self._parts(given))), key=lambda p: p.section.area
        )
        if not parts:
            return None
        middle = parts[(len(parts) - 1) // 2]
        self.source.problem(
            f"{given.name} ({middle.section.name})",
            "this is a list or a tapered section, analysed as its middle part. Give the section "
            "that was built in `sections` under [etabs].",
            "자동 선택 목록 또는 변단면이므로 중간 크기의 단면으로 해석했습니다. 실제 단면을 "
            "[etabs]의 `sections`에 입력하십시오.",
        )
        return replace(middle, section=replace(middle.section, name=given.name), bars={})

    def _section(self, given: Definition) -> Section | None:
        if designation := self.source.settings.sections.get(given.name):
            return self._from_project(given.name, designation)

        def size(key: str, default: float | None = None, least: float = 1e-3) -> float:
            return given.within(key, LENGTH, least, _LARGEST_SIDE, default)

        shape = given.word("SHAPE")
        for prefix in ("FILLED ", "STEEL ", "CONCRETE ", "ENCASED ", "ENCASEMENT "):
            shape = shape.removeprefix(prefix)
        name = given.name
        if shape in ("RECTANGULAR", "RECTANGLE", "PLATE"):
            return rectangle(name, size("D"), size("B"))
        if shape in ("CIRCLE", "ROD"):
            return circle(name, size("D"))
        if shape == "PIPE":
            return circle(name, size("D"), size("T" if "T" in given else "TW"))
        if shape in _PLATED:
            lower = size("BB", 0.0, 0), size("TFB", 0.0, 0)
            return plated(name, _PLATED[shape], size("D"), size("B"), size("TW"), size("TF"),
                          *lower, size("FILLETRADIUS", 0.0, 0))  # fmt: skip
        if "AREA" in given and "I33" in given:
            return _general(given)
        if "D" in given or shape.startswith((*_MADE_OF_PARTS, "SD ")):
            return None
        return catalogue_section(given.text("SHAPE"))

    def _from_project(self, name: str, designation: str) -> Section:
        try:
            section = catalogue_section(designation) or parse_section(designation)
        except ValueError as error:
            place = f"[etabs] sections, {name}"
            raise InputError("the project file", place, str(error), "Correct it.") from None
        self.source.assume(
            f"Section {name} is {designation}, as `sections` under [etabs] says.",
            f"[etabs]의 `sections` 설정에 따라 단면 {name}을(를) {designation}(으)로 읽었습니다.",
        )
        return section


def _general(given: Definition) -> Section:
    area = given.within("AREA", AREA, 1e-9, _LARGEST_SIDE**2)
    iy, iz, j = (given.within(key, INERTIA, 0, 1e24) for key in ("I33", "I22", "TORSION"))
    h = given.within("D", LENGTH, 0, _LARGEST_SIDE, math.sqrt(12 * iy / area))
    b = given.within("B", LENGTH, 0, _LARGEST_SIDE, math.sqrt(12 * iz / area))
    return Section(
        name=given.name, shape="general", h=h, b=b, area=area, iy=iy, iz=iz, j=j,
        shear_area_z=given.within("AS2", AREA, 0, 1e12, 0.0),
        shear_area_y=given.within("AS3", AREA, 0, 1e12, 0.0),
    )  # fmt: skip


def _filled(tube: Section, steel: Material, fill: Material) -> tuple[Section, Material]:
    """A filled tube, transformed to its steel. As `composite`, no steel check claims it."""
    if tube.shape == "pipe":
        core = circle(tube.name, tube.h - 2 * tube.tw)
    else:
        core = rectangle(tube.name, tube.h - 2 * tube.tf, tube.b - 2 * tube.tw)
    n = fill.e / steel.e
    names = ("area", "iy", "iz", "j", "shear_area_y", "shear_area_z")
    section = replace(tube, **{key: getattr(tube, key) + n * getattr(core, key) for key in names})
    weight = (steel.unit_weight * tube.area + fill.unit_weight * core.area) / section.area
    name = f"{steel.name}+{fill.name}"
    facts = {**fill.facts, **steel.facts}
    return section, replace(steel, name=name, kind="composite", unit_weight=weight, facts=facts)
