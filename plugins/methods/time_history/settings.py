"""The project file's [time_history] table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from naejin.kernel.project import Entry, Settings

Source = Literal["recorded", "matched", "site-response"]


class RecordPair(Entry):
    files: list[str] = Field(
        min_length=2, max_length=2, description="The two horizontal components: .AT2, or columns"
    )
    name: str | None = Field(None, description="As the report should print it")
    unit: Literal["g", "gal", "cm/s2", "m/s2", "mm/s2"] | None = Field(
        None, description="Of plain columns; g by default"
    )
    dt_s: float | None = Field(None, gt=0, description="For columns that have no times")
    columns: list[int] | None = Field(
        None, min_length=2, max_length=2, description="In each file, counted from 1"
    )


class TimeHistorySettings(Settings):
    table = "time_history"
    records: list[RecordPair] = Field([], description="Three pairs for maxima, seven for means")
    source: Source = Field("recorded", description="How the records were made (4.4.3)")
    synthetic_pairs: int | None = Field(
        None, ge=3, le=30, description="Accept this many synthetic pairs in place of records"
    )
    seed: int = Field(1, ge=0, description="Of the synthetic motions")
    damping: float | None = Field(
        None, ge=0.001, le=0.1, description="0.03 by default; 0.01 with no cladding (4.4.5)"
    )
    damping_basis: str | None = Field(None, description="The tests or analysis that justify more")
    step_s: float | None = Field(
        None, ge=1e-4, le=0.05, description="The longest time step; by the periods by default"
    )

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.records and self.synthetic_pairs:
            raise ValueError("give records or synthetic_pairs, not both")
        return self
