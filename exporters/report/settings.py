"""The project file's [report] table: what only the engineer knows."""

from typing import Annotated, Literal

from pydantic import Field

from naejin.kernel.project import Entry, Settings

Form = Literal["html", "pdf", "docx", "xlsx"]
_Count = Annotated[int, Field(ge=0)]


class Survey(Entry):
    """Table 1.2.1. A count for each survey unit is the least that any unit had."""

    date: str | None = Field(None, description="When the site was surveyed")
    drawings: bool | None = Field(None, description="Structural drawings exist")
    units: int | None = Field(
        None, ge=1, description="Survey units; by default each storey of each structure is one"
    )
    sizes: _Count | None = Field(None, description="Members measured, of each kind in each unit")
    bars: _Count | None = Field(None, description="Bar scans, of each kind in each unit")
    cores: _Count | None = Field(None, description="Concrete cores tested, in all")
    nondestructive: _Count | None = Field(None, description="Such tests of concrete, in each unit")
    infill: _Count | None = Field(None, description="Infill and sill walls examined, in each unit")
    corrosion: _Count | None = Field(None, description="Steel examined, of each kind in each unit")
    connections: _Count | None = Field(None, description="Steel connections, in each storey")
    borings: _Count | None = Field(None, description="Borings on the site")
    nearby_borings: _Count | None = Field(None, description="From a database, within 300 m")
    damage: str | None = Field(None, description="Cracks, exposed bars and settlement found")
    heavy_items: str | None = Field(None, description="Heavy things that add seismic weight")
    finishes: str | None = Field(None, description="Of masonry and slabs: kind, thickness, state")
    differences: str | None = Field(None, description="Between the drawings and the building")
    not_measured: str | None = Field(None, description="What could not be, and what was used")


class Components(Entry):
    """What the survey found of the main nonstructural components of table A.1."""

    partitions: str | None = Field(None, description="Heavy partitions: place, size, state, fixing")
    ceilings: str | None = Field(None, description="Suspended ceilings")
    lights: str | None = Field(None, description="Heavy light fittings")
    escape_routes: str | None = Field(None, description="Stairs and all else on escape routes")
    hazardous_storage: str | None = Field(None, description="Stores of hazardous materials")
    exit_signs: str | None = Field(None, description="Emergency exit signs")
    gas_pipes: str | None = Field(None, description="Gas pipes")
    sprinklers: str | None = Field(None, description="Fire pipes and sprinklers")
    shelter: str | None = Field(None, description="What a shelter needs to keep working")


class ReportSettings(Settings):
    table = "report"
    title: str | None = Field(None, description="The name of the commission")
    client: str | None = Field(None, description="Who commissioned the evaluation")
    firm: str | None = Field(None, description="Who carried it out")
    evaluator: str | None = Field(None, description="The responsible structural engineer")
    reviewers: list[str] = Field([], description="The independent experts")
    date: str | None = Field(None, description="As the report should print it, in quotes")
    address: str | None = Field(None, description="Of the building")
    use: str | None = Field(None, description="Its use and function")
    permitted: int | None = Field(None, ge=1800, le=2200, description="The year of the permit")
    design_code: str | None = Field(None, description="The code to which it was designed")
    floor_area_m2: float | None = Field(None, gt=0, description="In the building register")
    plan_shape: str | None = Field(None, description="The plan and its irregularities")
    elevation_shape: str | None = Field(None, description="The elevation and its irregularities")
    system_x: str | None = Field(None, description="The seismic force resisting system along X")
    system_y: str | None = Field(None, description="The seismic force resisting system along Y")
    extensions: str | None = Field(None, description="Upward or sideways: when and where")
    expansion_joints: str | None = Field(None, description="Their number, places and gaps")
    alterations: str | None = Field(None, description="Other changes to the structure")
    soil_basis: str | None = Field(None, description="The evidence for the soil class")
    soil_report: str | None = Field(None, description="The site investigation, or why none")
    foundation: str | None = Field(None, description="Type, size, place, material, construction")
    bearing: str | None = Field(None, description="The bearing capacity and its basis")
    foundation_loads: str | None = Field(None, description="Whether its design loads were adequate")
    basement: str | None = Field(None, description="How basements and supports are modelled")
    overstrength: str | None = Field(
        None, description="The design base shear and overstrength ratio along X and Y (table A.2)"
    )
    level_difference: str | None = Field(
        None, description="Why procedures differ by two levels, if they do (4.6 (11))"
    )
    opinion: str | None = Field(None, description="The engineer's own closing opinion")
    survey: Survey = Field(default_factory=Survey, description="The site survey (table 1.2.1)")
    components: Components = Field(
        default_factory=Components, description="Nonstructural components found (table A.1)"
    )
    forms: list[Form] = Field(["html", "pdf", "docx", "xlsx"], description="Those to write")
    sheets: Literal["governing", "marks"] = Field(
        "governing", description="Print the worst sheet of each check, or of each check and mark"
    )
    members: list[str] = Field([], description="Ids or marks whose sheets are printed as well")
    page_sheets: int = Field(1000, ge=0, description="How many more sheets report.html holds")
