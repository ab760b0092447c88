"""The project file's [retrofit] table."""

from collections.abc import Callable
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from naejin.importers.notation import parse_section, parse_spaced
from naejin.kernel.project import Entry, Settings


def _readable(parse: Callable[[str], object]) -> AfterValidator:
    return AfterValidator(lambda text: parse(text) and text)


_Spaced = Annotated[str, _readable(parse_spaced)]
_Name = Annotated[str, Field(min_length=1, max_length=60)]
_STOREYS = 'Names, or ranges such as "1F~3F"; all by default'


class WallType(Entry):
    mark: _Name = Field(description="By which schemes name it")
    thickness_mm: float = Field(ge=100, le=1000, description="Of the new wall")
    fck_mpa: float = Field(ge=15, le=120, description="Of its concrete")
    rebar_fy_mpa: float = Field(ge=200, le=700, description="Of its bars")
    vertical: _Spaced = Field(description="Such as 2-D13@200")
    horizontal: _Spaced = Field(description="Such as 2-D13@200")
    anchors: _Spaced = Field(description="Bonded, on all four sides, such as 2-D19@200")
    anchor_fy_mpa: float = Field(ge=200, le=700, description="Their yield strength")
    anchor_depth_mm: float = Field(ge=30, le=1500, description="Their effective embedment")
    inflection_mm: float | None = Field(
        None, ge=500, le=500_000, description="M/Q; by default the height to the top of the stack"
    )


class BraceType(Entry):
    mark: _Name = Field(description="By which schemes name it")
    section: Annotated[str, _readable(parse_section)] = Field(description="Such as B-150x150x9")
    grade: str = Field(description="Such as SM355")
    pattern: Literal["x", "rising", "falling"] = Field(
        "x", description="Both diagonals, or one that rises or falls from `from_m`"
    )
    connection_kn: float = Field(
        ge=1,
        le=1e5,
        description="Nominal axial strength of each end, its fixing to the old frame included",
    )


class Bays(Entry):
    mark: _Name = Field(description="Of the wall type or brace type")
    from_m: tuple[float, float] = Field(
        description="x and y of a column; every bay from it to `to_m` is meant"
    )
    to_m: tuple[float, float] = Field(description="x and y of the last column on the line")
    storeys: list[str] = Field([], description=_STOREYS)


class Cut(Entry):
    match: list[str] = Field(
        min_length=1, description="Marks or ids of sill walls; * and ? are wildcards"
    )
    storeys: list[str] = Field([], description=_STOREYS)
    gap_mm: float = Field(ge=5, le=200, description="Between the wall and each column")


class Scheme(Entry):
    name: _Name = Field(description="In the report, and in the names of exported files")
    walls: list[Bays] = Field([], description="Concrete walls to cast into the frame")
    braces: list[Bays] = Field([], description="Steel braces to add")
    cuts: list[Cut] = Field([], description="Sill walls to cut free of their columns")


class Search(Entry):
    name: _Name = Field("suggested", description="Of the scheme that it finds")
    allowed: list[Bays] = Field(min_length=1, description="The bays in which a wall may stand")
    start_from: str | None = Field(None, description="A scheme to which the walls are added")
    most_trials: int = Field(400, ge=2, le=100_000, description="Each is one linear evaluation")


class RetrofitSettings(Settings):
    table = "retrofit"
    wall_types: list[WallType] = Field([], description="The walls that schemes may add")
    brace_types: list[BraceType] = Field([], description="The braces that schemes may add")
    schemes: list[Scheme] = Field([], description="Each is evaluated beside the building as it is")
    search: Search | None = Field(None, description="Looks for the fewest walls that suffice")
