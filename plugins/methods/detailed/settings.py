"""The project file's [detailed] table, for all four procedures."""

from typing import Literal

from pydantic import Field

from naejin.kernel.context import Run
from naejin.kernel.project import Entry, Settings
from naejin.kernel.text import Text


class Neighbour(Entry):
    name: str = Field("neighbour", description="As the report should print it")
    direction: Literal["x", "y"] = Field(description="In which the gap closes")
    gap_mm: float = Field(ge=0, le=100_000, description="The clear gap")
    height_m: float = Field(gt=0, le=1000, description="Of the neighbour, above our base")
    drift_ratio: float = Field(0.03, ge=0, le=0.2, description="Of the neighbour; 4.1.5 gives 0.03")
    alike: bool = Field(False, description="It has the same structure and floor levels")


class DriftLimit(Entry):
    storey: str = Field(description="Its name")
    direction: Literal["x", "y"] = Field(description="Of the drift")
    level: Literal["IO", "LS", "CP"] = Field(description="The level that the limit serves")
    ratio: float = Field(gt=0, le=0.1, description="The limit, with the 70 % already in it")


class DetailedSettings(Settings):
    table = "detailed"
    damping: float = Field(
        0.05, ge=0.005, le=0.3, description="Of the spectrum; 0.02 with no cladding (4.1.4)"
    )
    neighbours: list[Neighbour] = Field([], description="Buildings near enough to pound (4.1.5)")
    earlier_drift_limits: list[DriftLimit] = Field(
        [], description="Those from before a retrofit, which hold where stricter (4.6 (4))"
    )


def damping_of(run: Run) -> float:
    damping = run.project.settings(DetailedSettings).damping
    if damping != 0.05:
        run.assume(
            Text(
                f"The spectrum is scaled to {damping:.1%} damping by (6.42 / (1.42 + ξ))^0.48. The "
                "guideline gives no rule, and this one is unconfirmed.",
                f"스펙트럼은 (6.42 / (1.42 + ξ))^0.48로 감쇠비 {damping:.1%}에 맞췄습니다. 요령에 "
                "규정이 없으며 이 식은 원문으로 확인하지 못했습니다(미확인).",
            )
        )
    return damping
