"""The project file's [masonry] table."""

from typing import Annotated, Literal

from pydantic import Field

from naejin.kernel.project import Settings

Rules = Literal["guideline", "case-study"]
_Prisms = Annotated[list[Annotated[float, Field(ge=0.3, le=50)]], Field(min_length=3)]
_Bonds = Annotated[list[Annotated[float, Field(gt=0, le=5)]], Field(min_length=3)]


class MasonrySettings(Settings):
    """For the whole building. A wall's own row in the schedule comes first."""

    table = "masonry"
    rules: Rules = Field(
        "guideline", title="조적벽체 강도식", description="For piers: guideline, or case-study"
    )
    openings: Literal[1, 2] = Field(
        2,
        title="개구부 모델링",
        description="1: piers of storey height, no spandrels; 2: piers as high as their openings",
    )
    fm_mpa: float | None = Field(
        None,
        ge=0.3,
        le=50,
        title="도면의 조적 압축강도",
        description="Compression, on the drawings",
    )
    prism_tests_mpa: _Prisms | None = Field(
        None, title="프리즘 시험값", description="Compressive strengths of prisms"
    )
    bed_joint_tests_mpa: _Bonds | None = Field(
        None,
        title="줄눈 전단 시험값",
        description="In-place shear tests, each less the stress from gravity (vto)",
    )
    diagonal_tests_mpa: _Bonds | None = Field(
        None, title="사인장 시험값", description="Diagonal tension tests"
    )
    bond_tests_mpa: _Bonds | None = Field(
        None, title="휨인장 시험값", description="Flexural tension tests"
    )
    collar_joint_filled: bool = Field(
        True,
        title="겹 사이 줄눈의 충전",
        description="Mortar lay behind the tested bricks, so eq. 6.2.4 takes 0.75 vte",
    )
    joints_filled: bool | None = Field(
        None,
        title="줄눈의 밀실 충전",
        description="Bed and head joints are full; by default only those of sill walls",
    )
    tight: bool | None = Field(
        None,
        title="주변 골조와의 밀착",
        description="The survey found no gap between the walls and what surrounds them",
    )
    finish_kn_m2: float | None = Field(
        None, ge=0, le=5, title="벽체 마감 중량", description="On both faces, for overturning"
    )
    frame_strength: Literal["weaker-column", "both-columns"] = Field(
        "weaker-column",
        title="골조 강도",
        description="Vframe in the ratio β of tables 6.1.3 and 6.1.5",
    )
    overturned_infill: Literal["both", "keep", "remove"] = Field(
        "both",
        title="면외 전도된 채움벽",
        description="Struts of infill that fails out of plane: analyse with, without or both",
    )
    sliding_drop_percent: float = Field(
        0.4,
        gt=0,
        le=3,
        title="미끄러짐 강도저하 변형각",
        description="Nonlinear: pier drift by which only friction is left",
    )
    sliding_limit_percent: float = Field(
        1.0,
        gt=0,
        le=3,
        title="미끄러짐 한계 변형각",
        description="Nonlinear: pier drift at which a sliding pier is lost",
    )
    rocking_limit_percent: float = Field(
        2.0,
        gt=0,
        le=5,
        title="강체회전 한계 변형각",
        description="Nonlinear: cap on the drift at which a rocking pier is lost",
    )
    occupancy_limit_percent: float = Field(
        0.1,
        gt=0,
        le=1,
        title="거주가능 허용 변형각",
        description="Nonlinear: pier drift allowed for immediate occupancy",
    )
    life_safety_share: float = Field(
        0.75,
        gt=0,
        le=1,
        title="인명안전 허용 비율",
        description="Nonlinear: share of a pier's last drift for life safety",
    )
