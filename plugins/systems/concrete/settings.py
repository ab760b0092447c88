"""The project file's [concrete] table."""

from typing import Literal

from pydantic import Field

from naejin.kernel.project import Settings


class ConcreteSettings(Settings):
    """For the whole building. A member's own row in the schedule comes first."""

    table = "concrete"
    lightweight: bool = Field(
        False, title="경량콘크리트", description="Lightweight concrete: λ = 0.75 in shear and bond"
    )
    hooks: Literal["135", "90", "other"] | None = Field(
        None,
        title="횡철근 갈고리",
        description="Of ties and stirrups; `other`, as for lapped ties, where unknown",
    )
    flanged_beams: bool | None = Field(
        None,
        title="T형보 강성",
        description="Beams take twice the web's Ig; by default, where they carry a floor",
    )
    cracked_walls: bool = Field(
        True, title="벽체의 균열강성", description="Walls take the cracked row of table 5.3.1"
    )
    joint_zone: Literal["half", "column", "beam"] = Field(
        "half",
        title="접합부 강역",
        description="What is rigid inside a joint (5.4.2): half of each member, or one",
    )
    checked_separately: list[Literal["slab-punching", "wall-out-of-plane"]] = Field(
        [],
        title="별도로 검토한 항목",
        description="Checks that are not computed, and that the engineer has made elsewhere",
    )
    wall_fibres: bool = Field(
        False,
        title="벽체 섬유요소",
        description="Nonlinear walls bend as fibre sections (5.3.4), not as moment hinges",
    )
