"""The project file's [detailed] table, for all four procedures."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Entry, Settings


class Neighbour(Entry):
    name: str = Field("neighbour", description="As the report should print it")
    direction: Literal["x", "y"] = Field(description="In which the gap closes")
    gap_mm: float = Field(ge=0, le=100_000, description="The clear gap")
    height_m: float = Field(gt=0, le=1000, description="Of the neighbour, above our base")
    drift_ratio: float = Field(0.03, ge=0, le=0.2, description="Of the neighbour; 4.1.5 gives 0.03")
    alike: bool = Field(False, description="It has the same structure and floor levels")


class DetailedSettings(Settings):
    table = "detailed"
    damping: float = Field(
        0.05, ge=0.005, le=0.3, description="Of the spectrum; 0.02 with no cladding (4.1.4)"
    )
    neighbours: list[Neighbour] = Field([], description="Buildings near enough to pound (4.1.5)")
