"""The project file's [edits] table."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from naejin.kernel.project import Entry, Settings


def _millimetres(value: object) -> object:
    from naejin.importers.notation import parse_thickness

    return parse_thickness(value) if isinstance(value, str) else value


Thickness = Annotated[
    float,
    Field(ge=50, le=2000),
    BeforeValidator(_millimetres, json_schema_input_type=float | str),
]
_Size = Annotated[float, Field(ge=100, le=100_000)]
_STOREYS = 'Names, or ranges such as "1F~3F"; all by default'


class OpeningEdit(Entry):
    width_mm: _Size = Field(description="Its clear width")
    height_mm: _Size = Field(description="Its clear height")
    sill_mm: float = Field(0, ge=0, description="From the floor to its lower edge")
    left_mm: float | None = Field(
        None, ge=0, description="From the face of the first column; centred by default"
    )


class WallEdit(Entry):
    mark: str = Field(min_length=1, description="Its row in the schedule")
    role: Literal["infill", "sill", "partition"] = Field(
        "infill", description="Infill reaches the beam, a sill does not, a partition only weighs"
    )
    storeys: list[str] = Field([], description=_STOREYS)
    from_m: tuple[float, float] = Field(
        description="x and y of a column; every bay from it to `to_m` gets a wall"
    )
    to_m: tuple[float, float] = Field(description="x and y of the last column on the line")
    thickness_mm: Thickness = Field(description='Without plaster: 190, or bricks as in "1.0B"')
    height_mm: _Size | None = Field(
        None, description="Above the floor: a sill needs it, and others reach the beam"
    )
    openings: list[OpeningEdit] = Field([], description="In each bay")
    unit_weight_kn_m3: float = Field(20.0, ge=1, le=30, description="Of the masonry")
    finish_kn_m2: float = Field(0.0, ge=0, le=5, description="Plaster and tiles, both faces")
    add_weight: bool | None = Field(
        None, description="False if the model's loads hold it; needed where its beam is loaded"
    )

    @model_validator(mode="after")
    def _height_suits_role(self) -> Self:
        if self.role == "sill" and self.height_mm is None:
            raise ValueError("a sill wall needs height_mm")
        if self.role == "infill" and self.height_mm is not None:
            raise ValueError('infill reaches the beam; a lower wall has role = "sill"')
        return self


class FootingEdit(Entry):
    mark: str = Field(min_length=1, description="Its row in the schedule")
    under: list[str] = Field(
        [], description="Marks or ids of columns and walls; by default all that have no footing"
    )
    size_x_mm: _Size | None = Field(None, description="Of a pad; or give it in the schedule")
    size_y_mm: _Size | None = Field(None, description="Of a pad; or give it in the schedule")
    width_mm: _Size | None = Field(None, description="Of a strip, which is as long as its wall")
    thickness_mm: _Size | None = Field(None, description="Or give it in the schedule")


class ElementEdit(Entry):
    match: list[str] = Field(min_length=1, description="Marks or ids; * and ? are wildcards")
    storeys: list[str] = Field([], description=_STOREYS)
    role: Literal["structural", "infill", "sill", "partition"] | None = Field(
        None, description="What these walls are"
    )
    secondary: bool | None = Field(None, description="They are secondary members")
    mark: str | None = Field(None, min_length=1, description="A new mark, for a row of their own")


class EditSettings(Settings):
    """What the model lacks or gets wrong."""

    table = "edits"
    below_ground: list[str] | None = Field(
        None, description="The basement storeys, in place of those that the model gives"
    )
    elements: list[ElementEdit] = Field([], description="Changes to the model's elements")
    walls: list[WallEdit] = Field([], description="Masonry walls to add between columns")
    footings: list[FootingEdit] = Field([], description="Footings to add under supports")
