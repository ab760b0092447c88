"""The project file's [site] and [materials] tables."""

from typing import Annotated, Literal

from pydantic import Field

from naejin.kernel.project import Entry, Settings
from naejin.plugins.guideline.materials import Condition

Soil = Literal["S1", "S2", "S3", "S4", "S5", "S6"]
Zone = Literal["I", "II"]
_Cores = Annotated[list[Annotated[float, Field(ge=2, le=150)]], Field(min_length=3)]
_Coupons = Annotated[list[Annotated[float, Field(ge=100, le=1000)]], Field(min_length=3)]


class Site(Entry):
    zone: Zone | None = Field(None, title="지진구역", description="Table 2.2.1; or give `place`")
    place: str | None = Field(
        None, title="소재지", description="An address or place name, which sets the zone"
    )
    s: float | None = Field(
        None,
        gt=0,
        le=0.6,
        title="유효지반가속도",
        description="The hazard map's 2400-year ground acceleration, in g",
    )
    soil: Soil | None = Field(
        None, title="지반종류", description="Table 2.2.3; or give the next two"
    )
    bedrock_depth_m: float | None = Field(
        None, ge=0, le=1000, title="기반암 깊이", description="Below the ground"
    )
    shear_wave_ms: float | None = Field(
        None,
        ge=30,
        le=3000,
        title="토층 평균 전단파속도",
        description="The soil's mean shear wave speed, over 30 m at most",
    )
    fa: float | None = Field(
        None, ge=0.5, le=5, title="단주기 지반증폭계수", description="From a site response analysis"
    )
    fv: float | None = Field(
        None,
        ge=0.5,
        le=6,
        title="1초주기 지반증폭계수",
        description="From a site response analysis",
    )


class SiteSettings(Site, Settings):
    table = "site"


class MaterialSettings(Settings):
    """For the whole building. A member's own row in the schedule comes first."""

    table = "materials"
    condition: Condition | None = Field(
        None, title="재료 상태", description="From the survey; poor where there was none (1.2.2)"
    )
    condition_basis: str | None = Field(
        None, title="재료 상태의 판단 근거", description="Why the condition is fair or good"
    )
    masonry_condition: Condition | None = Field(
        None, title="조적재의 상태", description="Where masonry differs"
    )
    fck_mpa: float | None = Field(
        None, ge=5, le=120, title="도면의 콘크리트 강도", description="Concrete, on the drawings"
    )
    rebar_fy_mpa: float | None = Field(
        None, ge=200, le=700, title="도면의 철근 항복강도", description="Bars, on the drawings"
    )
    tie_fy_mpa: float | None = Field(
        None, ge=200, le=700, title="횡철근 항복강도", description="Ties, where they differ"
    )
    core_tests_mpa: _Cores | None = Field(
        None, title="코어 압축강도 시험값", description="Concrete core strengths"
    )
    rebar_tests_mpa: _Coupons | None = Field(
        None, title="철근 항복강도 시험값", description="Yield strengths of sampled bars"
    )
    default_as_floor: bool = Field(
        False,
        title="기본값을 하한으로 사용",
        description="Use table 1.2.3 where aged drawing strengths fall below it (1.2.2)",
    )
