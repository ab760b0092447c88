"""The project file's [cladding] table, and the schedule's columns for fasteners."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from naejin.kernel.facts import Field as Column
from naejin.kernel.project import Entry, Settings
from naejin.kernel.text import Text

Edition = Literal["kds-41-12-00", "kds-41-10-15"]
Exposure = Literal["A", "B", "C", "D"]
Enclosure = Literal[
    "sealed", "leaky-walls", "leaky-walls-and-roof", "one-leaky-wall", "opposite-leaky-walls",
    "adjacent-leaky-walls", "dominant-opening-2", "dominant-opening-3", "open",
]  # fmt: skip
Substrate = Literal["concrete", "masonry", "other"]
SUBSTRATES: dict[Substrate, Text] = {
    "concrete": Text("Concrete", "콘크리트"),
    "masonry": Text("Masonry", "조적"),
    "other": Text("Other", "그 밖의 재료"),
}

_Spacing = Annotated[float, Field(ge=100, le=5000)]


class Facade(Entry):
    product: str = Field(
        examples=["single-anchor-basic"], description="An installed fastener, or a .toml file"
    )
    match: list[str] = Field(
        [], description="Marks or ids, with * and ?; all cladding and curtain walls by default"
    )
    perimeter: bool = Field(False, description="Clads the floors' outline, for a model with none")
    storeys: list[str] = Field([], description='Names, or ranges such as "1F~3F"; all by default')
    insulation_mm: float | None = Field(
        None, ge=0, le=1000, examples=[100], description="The insulation's depth"
    )
    spacing_mm: _Spacing | tuple[_Spacing, _Spacing] | None = Field(
        None, examples=[600], description="As installed: one number, or [across, up]"
    )
    corner_spacing_mm: _Spacing | tuple[_Spacing, _Spacing] | None = Field(
        None, examples=[450], description="In the corner zones, where it differs"
    )
    weight_kn_m2: float | None = Field(
        None, gt=0, le=10, examples=[0.3], description="With its frame; the model's by default"
    )
    substrate: Substrate | None = Field(
        None, description="What the anchors enter, unless the model has another wall there"
    )
    fastener_edge_mm: float | None = Field(
        None, ge=10, le=5000, examples=[150], description="To the nearest concrete edges"
    )

    @model_validator(mode="after")
    def _says_where(self) -> Self:
        if self.perimeter and self.match:
            raise ValueError("give match or perimeter, not both")
        if self.perimeter and self.weight_kn_m2 is None:
            raise ValueError("a perimeter facade needs weight_kn_m2")
        return self


class CladdingSettings(Settings):
    """Cladding fasteners: the wind on the building, and the product on each facade."""

    table = "cladding"
    wind_speed_ms: float | None = Field(
        None, ge=10, le=100, examples=[45], description="The basic speed V0 of `wind_edition`"
    )
    exposure: Exposure | None = Field(None, examples=["C"], description="The terrain's roughness")
    wind_edition: Edition = Field(
        "kds-41-12-00", description="The first takes a 500-year speed, the older a 100-year one"
    )
    enclosure: Enclosure = Field("sealed", description="For the internal pressure")
    kzt: float = Field(1, ge=1, le=3, description="Topographic factor")
    iw: float | None = Field(
        None, ge=0.9, le=1.1, examples=[1.0],
        description="Importance factor for wind; 1, or 1.05 from 200 m or 50 storeys",
    )  # fmt: skip
    height_m: float | None = Field(
        None, ge=1, le=550, examples=[20], description="Reference height; the model's by default"
    )
    facades: list[Facade] = Field([], description="A later one wins, and the schedule over all")


_ON = ("component",)
# fmt: off
PRODUCT = Column("fastener", Text("Fastener product", "파스너 제품"), _ON,
                 example="single-anchor-basic")
INSULATION = Column("insulation_mm", Text("Insulation depth", "단열재 두께"), _ON, "number", "100",
                    bounds=(0, 1000))
SPACING = Column("spacing_mm", Text("Fastener spacing", "파스너 간격"), _ON, "numbers", "600 900",
                 bounds=(100, 5000),
                 help=Text("One number, or across and up.", "한 값, 또는 가로와 세로 간격입니다."))
CORNER_SPACING = Column("corner_spacing_mm", Text("Spacing at corners", "모서리부 파스너 간격"),
                        _ON, "numbers", "450", bounds=(100, 5000))
SUBSTRATE = Column("substrate", Text("Substrate", "파스너 모재"), _ON,
                   choices=tuple(SUBSTRATES))
EDGE = Column("fastener_edge_mm", Text("Fastener edge distance", "파스너 연단거리"), _ON, "number",
              "150", bounds=(10, 5000))
# fmt: on
COLUMNS = (PRODUCT, INSULATION, SPACING, CORNER_SPACING, SUBSTRATE, EDGE)
