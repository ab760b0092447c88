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


def _parse_grid(text: str) -> object:
    from naejin.plugins.systems.foundation.fields import parse_grid

    return parse_grid(text)


class NewPad(Entry):
    """The keys are those of the schedule's footings. What is not given stays as it was."""

    size_x_mm: float = Field(ge=300, le=30_000, description="No less than the old pad's")
    size_y_mm: float = Field(ge=300, le=30_000, description="No less than the old pad's")
    thickness_mm: float = Field(ge=200, le=6000, description="No less than the old pad's")
    bottom_bars: _Spaced = Field(description="Each way, such as D22@150")
    top_bars: _Spaced | None = Field(None, description="Each way")
    rebar_fy_mpa: float | None = Field(None, ge=200, le=700, description="Of those bars")
    piles: Annotated[str, _readable(_parse_grid)] | None = Field(
        None, description="Along X by along Y, such as 2x2"
    )
    pile_spacing_mm: float | None = Field(None, ge=300, le=20_000, description="Each way")
    pile_diameter_mm: float | None = Field(None, ge=100, le=4000, description="Of a pile")
    pile_allowable_kn: float | None = Field(None, ge=10, le=1e5, description="Of a pile")
    pile_strength_kn: float | None = Field(None, ge=30, le=3e5, description="Nominal, of a pile")
    pile_tension_kn: float | None = Field(None, ge=0, le=1e5, description="Of a pile and its head")


_FOOTING = "Rebuilds the pads under its two columns; they stay as they are by default"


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
    footing: NewPad | None = Field(None, description=_FOOTING)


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
    footing: NewPad | None = Field(None, description=_FOOTING)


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


class Rebuilt(NewPad):
    match: list[str] = Field(
        min_length=1, description="Marks or ids of footings; * and ? are wildcards"
    )


class Scheme(Entry):
    name: _Name = Field(description="In the report, and in the names of exported files")
    walls: list[Bays] = Field([], description="Concrete walls to cast into the frame")
    braces: list[Bays] = Field([], description="Steel braces to add")
    cuts: list[Cut] = Field([], description="Sill walls to cut free of their columns")
    footings: list[Rebuilt] = Field([], description="Pads to rebuild")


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
    checked_separately: bool = Field(
        False,
        description="The separate calculations of footings or the basement cover the schemes' "
        "loads too",
    )
