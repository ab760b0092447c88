"""The project file's [foundation] table."""

from typing import Annotated

from pydantic import AfterValidator, Field

from naejin.kernel.project import Settings


def by_level(values: list[float]) -> list[float]:
    if len(values) != 3 or sorted(values) != values or values[0] <= 0:
        raise ValueError("give three positive values that do not fall, for IO, LS and CP")
    return values


_Factors = Annotated[list[Annotated[float, Field(ge=1, le=20)]], AfterValidator(by_level)]
_Rotations = Annotated[list[Annotated[float, Field(le=0.2)]], AfterValidator(by_level)]


class FoundationSettings(Settings):
    """For the whole building. A footing's own row in the schedule comes first."""

    table = "foundation"
    allowable_kn_m2: float | None = Field(
        None,
        ge=10,
        le=10_000,
        title="장기 허용지내력",
        description="The drawings' long-term allowable bearing, 8.3 (1)",
    )
    ultimate_kn_m2: float | None = Field(
        None,
        ge=30,
        le=30_000,
        title="극한지지력",
        description="Ultimate bearing from a ground investigation, 8.3 (5)",
    )
    no_settlement: bool = Field(
        False,
        title="침하 없음",
        description="The survey found none, so gravity reactions may stand for an unknown "
        "allowable bearing, 8.3 (2) and (4)",
    )
    design_live_ratio: float | None = Field(
        None,
        gt=0,
        le=3,
        title="설계 활하중 비",
        description="The live load of the original design over the model's; those reactions then "
        "take all of it, 8.3 (3)",
    )
    depth_mm: float | None = Field(
        None,
        ge=100,
        le=30_000,
        title="근입깊이",
        description="From the soil's surface to the footings' underside",
    )
    soil_weight_kn_m3: float = Field(
        18.0, ge=5, le=28, title="흙의 단위중량", description="Over and around the footings"
    )
    displacement_sensitive: bool = Field(
        False,
        title="기초 변위에 민감한 건축물",
        description="Footing movement would impair occupancy, so fixed bases cannot show IO",
    )
    springs: bool = Field(
        False,
        title="지반 스프링",
        description="Put the footings on springs, and analyse at both bounds (8.4.1)",
    )
    shear_modulus_mpa: float | None = Field(
        None,
        ge=1,
        le=20_000,
        title="유효 전단탄성계수",
        description="The soil's effective shear modulus G, for springs",
    )
    shear_wave_ms: float | None = Field(
        None,
        ge=50,
        le=3000,
        title="기초 하부 전단파속도",
        description="Under the footings; with modulus_ratio it gives G",
    )
    spt_n: float | None = Field(
        None,
        ge=1,
        le=300,
        title="표준관입시험 N값",
        description="N60, for the shear wave speed of a grade II building",
    )
    modulus_ratio: float | None = Field(
        None,
        gt=0,
        le=1,
        title="유효 전단탄성계수 비",
        description="The effective shear modulus over the small-strain one",
    )
    poisson: float = Field(0.35, ge=0, le=0.5, title="포아송비", description="Of the soil")
    variation: float | None = Field(
        None,
        gt=0,
        le=3,
        title="변동계수",
        description="Cv of the bounds, if proven: else 1.0, or 0.5 for piles",
    )
    m_factors: _Factors | None = Field(
        None, title="m 계수", description="On springs: for IO, LS and CP"
    )
    rotation_limits_rad: _Rotations | None = Field(
        None,
        title="허용 소성회전각",
        description="Plastic rocking on springs, in nonlinear procedures: for IO, LS and CP",
    )
    settlement_limit_mm: float = Field(
        0.0,
        ge=0,
        le=500,
        title="허용 소성침하량",
        description="Plastic settlement allowed there, once bearing is reached",
    )
