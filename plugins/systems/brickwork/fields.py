"""The schedule's columns for masonry walls of any role."""

from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Wall
from naejin.kernel.facts import Fact, Field, Origin
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import fact, number
from naejin.plugins.guideline.strengths import CONDITION_FIELD
from naejin.plugins.systems.brickwork.settings import MasonrySettings

_WALLS = ("wall", "infill")
# fmt: off
MASONRY_FIELDS = (
    CONDITION_FIELD,
    Field("fm_mpa", Text("Masonry strength", "조적 설계기준 압축강도"), _WALLS, "number", "4.1",
          bounds=(0.3, 50)),
    Field("prism_tests_mpa", Text("Prism tests", "프리즘 압축강도"), _WALLS, "numbers",
          "5.2 6.1 5.6", bounds=(0.3, 50)),
    Field("bed_joint_tests_mpa", Text("Bed joint tests", "수평줄눈 전단강도"), _WALLS, "numbers",
          "0.31 0.28 0.35", bounds=(0.001, 5)),
    Field("diagonal_tests_mpa", Text("Diagonal tension tests", "사인장 전단강도"), _WALLS,
          "numbers", "0.31 0.28 0.35", bounds=(0.001, 5)),
    Field("bond_tests_mpa", Text("Flexural tension tests", "휨인장강도"), _WALLS, "numbers",
          "0.21 0.18 0.25", bounds=(0.001, 5)),
    Field("joints_filled", Text("Mortar joints are full", "줄눈 밀실 충전"), _WALLS, "flag"),
    Field("tight", Text("No gap around the wall", "주변 부재와 틈새 없음"), _WALLS, "flag"),
    Field("finish_kn_m2", Text("Finishes on both faces", "양면 마감 중량"), _WALLS, "number", "0.6",
          bounds=(0, 5)),
    Field("leaf_mm", Text("Thinnest leaf of a cavity wall", "공간쌓기 한 겹의 두께"), _WALLS,
          "number", "90", bounds=(50, 1000)),
)
# fmt: on


def given(run: Run, element: Element, key: str) -> Fact | None:
    """The schedule first, then [masonry], then the model."""
    own, general = fact(element, key), getattr(run.project.settings(MasonrySettings), key)
    if general is None or (own and own.origin not in (Origin.MODEL, Origin.ASSUMED)):
        return own
    value = tuple(general) if isinstance(general, list) else general
    return Fact(value, Origin.PROJECT, f"masonry.{key}")


def is_tight(run: Run, wall: Wall) -> bool:
    found = given(run, wall, "tight")
    if found is None:
        run.assume(
            Text(
                "With no survey of gaps, masonry is not taken to touch what surrounds it, so it "
                "does not arch (6.1.5, 6.2.5). Set `tight` under [masonry] or in the schedule.",
                "틈새 조사 결과가 없어 조적벽체가 주변 부재와 밀착되지 않은 것으로 보고 아치작용을 "
                "고려하지 않았습니다(6.1.5, 6.2.5). [masonry] 또는 일람표의 `tight`로 바꿀 수 "
                "있습니다.",
            )
        )
    return found is not None and found.value is True


def leaf_thickness(wall: Wall) -> float:
    """6.2.5: leaves that are not bonded stand alone out of plane."""
    return min(number(wall, "leaf_mm") or wall.thickness, wall.thickness)
