"""A fastener product: its data file, and the failure modes that follow from it."""

import tomllib
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, model_validator

from naejin.kernel.checks import Step
from naejin.kernel.errors import InputError
from naejin.kernel.files import read_text
from naejin.kernel.project import Entry, Project, explain
from naejin.kernel.text import Text
from naejin.plugins.fasteners.anchors import Anchor, anchor_modes
from naejin.plugins.fasteners.installation import Installation
from naejin.plugins.fasteners.modes import Forces, Mode, OutOfRange, stated
from naejin.plugins.fasteners.settings import Substrate
from naejin.plugins.fasteners.steel import Cantilever, Plate, Rod

_Depth = Annotated[float, Field(ge=0, le=1000)]
_Weight = Annotated[float, Field(gt=0, le=50)]
_RESERVED = {"anchorage", "published", "deflection", "drift"}
_DEFLECTION = Text("Deflection", "처짐")
DRIFT = Text("Storey drift that the product allows", "제품이 허용하는 층간변위각")


class Words(Entry):
    en: str
    ko: str

    @property
    def text(self) -> Text:
        return Text(self.en, self.ko)


class Footplate(Entry):
    """A plate that bears on the wall, so that the cladding's overhang pulls on the anchors."""

    heel_mm: float = Field(ge=5, le=500, description="From the anchors to its nearest edge")


class Deflection(Entry):
    part: str = Field(description="The rod or plate whose tip is limited, under the weight alone")
    limit_mm: float = Field(gt=0, le=20, description="The most that the tip may sink")
    span_ratio: float = Field(150, ge=20, description="Nor more than its length over this")


class Product(Entry):
    """Read one with `from_file`. Subclass it to add keys, or modes of your own."""

    format: Literal[1]
    id: str = Field(pattern=r"^[a-z][a-z0-9-]*$", description="As users name it")
    name: Words
    maker: str
    source: str = Field(description="The document that the figures come from")
    notes: list[Words] = Field([], description="Conditions of use, printed in every report")
    insulation_mm: tuple[_Depth, _Depth] = Field(description="The least and greatest depth")
    widest_spacing_mm: float = Field(1200, ge=200, le=5000, description="That is ever proposed")
    ap: float = Field(1.25, ge=1.25, le=2.5, description="Amplification factor; Rp is always 1")
    substrates: list[Substrate] = Field(
        ["concrete"], min_length=1, description="Others than concrete need modes in Python"
    )
    drift_ratio: float | None = Field(None, gt=0, le=0.1, description="Its own limit, if any")
    rods: list[Rod] = Field([], description="Round cantilevers")
    plates: list[Plate] = Field([], description="Rectangular cantilevers")
    anchor: Anchor | None = None
    footplate: Footplate | None = None
    deflection: Deflection | None = None
    published_kn: list[tuple[_Depth, _Weight]] = Field(
        [], description="The maker's allowable weight for one fastener, by insulation depth"
    )

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> Self:
        text, _ = read_text(path := Path(path))
        try:
            return cls.model_validate(tomllib.loads(text))
        except tomllib.TOMLDecodeError as error:
            raise InputError(path, None, f"this is not TOML: {error}", "Correct it.") from None
        except ValidationError as error:
            raise Project(path, {}, text).error(*explain(cls, error)) from None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        least, most = self.insulation_mm
        depths, names = [row[0] for row in self.published_kn], [p.name for p in self.members]
        if least > most:
            raise ValueError("insulation_mm gives the least depth first")
        if any(a >= b for a, b in pairwise(depths)) or (depths and depths[-1] < most):
            raise ValueError("published_kn must rise in depth, and reach the greatest depth")
        if len(set(names)) < len(names) or _RESERVED & set(names):
            raise ValueError("each rod and plate needs a name of its own")
        if self.deflection and self.deflection.part not in names:
            raise ValueError(f"deflection.part is not one of {', '.join(names)}")
        if any(not member.length(least) for member in self.members):
            raise ValueError("a rod or plate has no length")
        if any(plate.buckles_sideways(most) for plate in self.plates):
            raise ValueError("a plate on edge is slender enough to buckle sideways, not covered")
        if self.anchor and self.plates and not (self.rods or self.footplate):
            raise ValueError("a plate's moment pulls on its anchors, so it needs a footplate")
        if type(self).modes is Product.modes:
            if self.anchor is None or self.substrates != ["concrete"]:
                raise ValueError("without modes in Python, a product needs an anchor in concrete")
            if not self.members:
                raise ValueError("without modes in Python, a product needs a rod or a plate")
        return self

    @property
    def title(self) -> Text:
        return self.name.text

    @property
    def members(self) -> list[Cantilever]:
        return [*self.rods, *self.plates]

    def require_depth(self, insulation: float) -> None:
        least, most = self.insulation_mm
        if not least <= insulation <= most:
            raise OutOfRange(
                Text(
                    f"{self.id} covers insulation of {least:g} to {most:g} mm, not {insulation:g}",
                    f"{self.title.ko}의 적용 범위는 단열재 두께 {least:g}~{most:g} mm이며 "
                    f"{insulation:g} mm는 범위 밖입니다",
                )
            )

    def published(self, insulation: float) -> float | None:
        """The maker's cap in N. Between two rows, the lesser holds."""
        self.require_depth(insulation)
        deeper = [weight for depth, weight in self.published_kn if depth >= insulation]
        shallower = [weight for depth, weight in self.published_kn if depth <= insulation]
        return 1e3 * min(deeper[:1] + shallower[-1:]) if deeper else None

    def modes(self, at: Installation, forces: Forces) -> Iterator[Mode]:
        """Every way to fail under one set of forces. It is called for each combination."""
        if forces.cause == "service":
            yield from self._in_service(at, forces)
            return
        for member in self.members:
            yield from member.modes(forces, at.insulation)
        if self.anchor and at.substrate == "concrete":
            yield from self._anchorage(self.anchor, at, forces)

    def _anchorage(self, anchor: Anchor, at: Installation, forces: Forces) -> Iterator[Mode]:
        if self.footplate is None:
            yield from anchor_modes(anchor, at.concrete, forces)
            return
        reach = max((member.length_mm for member in self.members), default=0.0)
        arm, heel = at.insulation + reach, self.footplate.heel_mm
        tension = forces.axial + (abs(forces.vertical) + abs(forces.lateral)) * arm / heel
        shear = "(Vv + Vt)" if forces.lateral else "Vv"
        formula = "Nu + " * bool(forces.axial) + f"{shear} × {arm:g} / {heel:g}"
        step = Step("Nua", tension, "kN", formula)
        for mode in anchor_modes(anchor, at.concrete, replace(forces, axial=tension)):
            yield replace(mode, steps=(step, *mode.steps))

    def _in_service(self, at: Installation, forces: Forces) -> Iterator[Mode]:
        if limit := self.deflection:
            member = next(member for member in self.members if member.name == limit.part)
            L, sag = member.length(at.insulation), member.deflection(forces.vertical, at.insulation)
            allowed = min(limit.limit_mm, L / limit.span_ratio)
            steps = (
                stated("L", L, "mm", "Lever arm", "내민 길이"),
                stated("E", member.e_mpa, "MPa", "Elastic modulus", "탄성계수"),
                Step("I", member.section()[1].I, "mm⁴"),
                Step("Δ", sag, "mm", "Vv L³ / (3 E I)"),
                Step("Δa", allowed, "mm", f"min({limit.limit_mm:g}, L / {limit.span_ratio:g})"),
            )
            yield Mode("deflection", "deflection", _DEFLECTION, sag, allowed, "mm", "", steps)
        if self.drift_ratio and at.drift_ratio is not None:
            yield Mode("drift", "drift", DRIFT, at.drift_ratio, self.drift_ratio, "%")
