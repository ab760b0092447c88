"""What an engineer says about a component: the same keys in schedule, project and calculator."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator
from pydantic.fields import FieldInfo

from naejin.kernel import facts
from naejin.kernel.project import Entry, suggestion
from naejin.kernel.text import Text
from naejin.plugins.systems.nonstructural.tables import (
    KINDS,
    PERFORMANCES,
    TYPES,
    Category,
    Performance,
)

_OTHER_NAMES = {
    **{kind.title.ko: name for name, kind in KINDS.items()},
    **{title.ko: name for name, title in PERFORMANCES.items()},
    "천장": "ceiling", "커튼월": "glazing", "전기설비": "electrical", "기타": "other",
    "life-safety": "life_safety",
}  # fmt: skip
_CHOICES: dict[str, tuple[str, ...]] = {"type": tuple(TYPES), "level": tuple(PERFORMANCES)}
_SIZES = ("weight_kn", "area_m2")
_FOR_PARTITIONS = ("type", "level", "ip", "weight_kn_m2", "capacity_kn_m2", "excluded")


def in_english(word: object) -> object:
    """A category or level that was typed in Korean."""
    return _OTHER_NAMES.get(word.strip(), word) if isinstance(word, str) else word


def _known_type(name: str) -> str:
    if name not in TYPES:
        raise ValueError(suggestion(name, TYPES))
    return name


def _not_one(count: int) -> int:
    if count == 1:
        raise ValueError("One anchor makes no two rows; give capacity_kn instead")
    return count


def _a_reason(words: str) -> str:
    if not words.strip():
        raise ValueError("An exclusion needs its reason, which the report prints")
    return words


NamedCategory = Annotated[Category, BeforeValidator(in_english)]


def _key(en: str, ko: str) -> Any:
    return Field(None, title=ko, description=en)


def _number(en: str, ko: str, least: float, most: float, example: float) -> Any:
    return Field(None, title=ko, description=en, ge=least, le=most, examples=[example])


class Description(Entry):
    """Each key's title is its Korean heading, and its description the English one."""

    type: Annotated[str, AfterValidator(_known_type)] | None = _key(
        "Row of the ap and Rp tables", "계수표의 항목"
    )
    level: Annotated[Performance, BeforeValidator(in_english)] | None = _key(
        "Least level required", "최소 요구 성능수준"
    )
    ap: float | None = _number("Amplification factor", "증폭계수", 1, 2.5, 2.5)
    rp: float | None = _number("Response modification factor", "반응수정계수", 1, 12, 1.5)
    ip: float | None = _number("Importance factor", "중요도계수", 1, 1.5, 1.5)
    essential: bool | None = _key("Fire-fighting or emergency system", "소방·비상전원 설비")
    hazardous: bool | None = _key("Holds hazardous material", "위험물질 포함")
    weight_kn: float | None = _number("Operating weight", "가동중량", 0.001, 10_000, 1.2)
    weight_kn_m2: float | None = _number("Weight by area", "면적당 중량", 0.01, 30, 0.3)
    area_m2: float | None = _number(
        "Area that has this weight", "해당 중량의 면적", 0.001, 10_000, 0.72
    )
    height_mm: float | None = _number(
        "Height, or between fixings", "높이·고정점 간격", 20, 100_000, 1200
    )
    capacity_kn: float | None = _number("Horizontal strength", "수평 저항력", 0, 100_000, 2)
    capacity_kn_m2: float | None = _number(
        "Horizontal strength by area", "면적당 수평 저항력", 0, 500, 0.5
    )
    wind_kn_m2: float | None = _number("Factored wind pressure", "계수 풍압", 0, 30, 1.5)
    movement_mm: float | None = _number("Movement that it can take", "수용 가능 변위", 0, 2000, 25)
    other_side_mm: float | None = _number(
        "Sway of the other structure that it joins", "연결된 다른 구조물의 변위", 0, 2000, 40
    )
    other_side_limit_mm: float | None = _number(
        "Its sway at the allowable drift, Y ΔaB / hsx", "그 구조물의 허용변위", 1, 5000, 100
    )
    certificate: str | None = _key("Test certificate", "시험성적서")
    certified_g: float | None = _number(
        "Peak table acceleration tested", "시험 최대가속도", 0.01, 10, 0.6
    )
    # Glazing
    fallout_mm: float | None = _number(
        "Drift at which glass falls out", "유리 탈락 변위", 0, 1000, 40
    )
    width_mm: float | None = _number("Width of a pane", "유리 폭", 50, 20_000, 900)
    side_gap_mm: float | None = _number("Gap at a pane's sides, c1", "유리 좌우 틈새", 0, 100, 5)
    top_gap_mm: float | None = _number("Gap over and under a pane, c2", "유리 상하 틈새", 0, 100, 5)
    low_glass: bool | None = _key("Sound single glass within 3 m", "보도면 3 m 이하의 통유리")
    # Ceilings
    drop_mm: float | None = _number("Depth of suspension", "매달린 높이", 10, 20_000, 450)
    enclosed: bool | None = _key("Enclosed by braced walls", "횡지지된 벽체로 둘러싸임")
    screwed_board: bool | None = _key("Level screwed gypsum board", "나사 고정 석고보드 천장")
    services_clear: bool | None = _key("Cannot harm sprinklers", "소방설비 등의 손상 우려 없음")
    # Parapets
    masonry_mm: float | None = _number(
        "Thickness, if plain masonry", "비보강조적 두께", 50, 1000, 190
    )
    bond_mpa: float | None = _number("Bond strength at its foot", "밑면의 휨인장강도", 0, 1, 0.05)
    # Equipment and piping
    active: bool | None = _key("Has moving or energised parts", "구동·동력부분 있음")
    runs_building: bool | None = _key("Serves the building's operation", "건물 유지관리 장비")
    hung: bool | None = _key("On a ceiling or wall, or 1.2 m up", "천장·벽 또는 1.2 m 이상에 부착")
    elastic_capacity_kn: float | None = _number(
        "Force that it takes undamaged", "무손상 수평 저항력", 0, 100_000, 5
    )
    snubber_gap_mm: float | None = _number(
        "Snubber gap of isolators", "방진 스토퍼 틈새", 0, 100, 10
    )
    anchors: Annotated[int, AfterValidator(_not_one)] | None = _number(
        "Floor anchors, in two rows", "바닥 앵커 개수", 0, 200, 4
    )
    anchor_rows_mm: float | None = _number(
        "Least distance between rows, or feet", "앵커 열 간격", 50, 20_000, 600
    )
    mass_height_mm: float | None = _number(
        "Centre of mass above them", "질량중심 높이", 10, 20_000, 900
    )
    anchor_tension_kn: float | None = _number(
        "One anchor in tension", "앵커 설계인장강도", 0.01, 2000, 5
    )
    anchor_shear_kn: float | None = _number(
        "One anchor in shear", "앵커 설계전단강도", 0.01, 2000, 6
    )
    ductile_anchors: bool | None = _key("The anchors' steel governs", "연성 앵커")
    crosses_floors: bool | None = _key("Piping passes through floors", "바닥 관통 배관")

    @model_validator(mode="after")
    def _has_one_weight(self) -> Self:
        if self.weight_kn and self.weight_kn_m2:
            raise ValueError("give weight_kn or weight_kn_m2, not both")
        return self

    def weighed(self) -> Self:
        """With `weight_kn` worked out from the weight by area."""
        if self.weight_kn_m2 is None:
            return self
        weight = self.area_m2 and self.weight_kn_m2 * self.area_m2
        return self.model_copy(update={"weight_kn": weight})

    @property
    def has_capacity(self) -> bool:
        return self.capacity_kn is not None or self.capacity_kn_m2 is not None


class Placed(Description):
    """A component in a building."""

    elevation_m: float | None = _number(
        "Fixed at this height above base", "부착 높이", -100, 1000, 7.2
    )
    excluded: Annotated[str, AfterValidator(_a_reason)] | None = _key(
        "Why it is out of scope", "평가 제외 사유"
    )


def title_of(key: str) -> Text:
    info = Placed.model_fields[key]
    return Text(info.description or key, info.title or key)


def _one_of(choices: tuple[str, ...]) -> Any:
    def parse(text: str) -> None:
        if in_english(text) not in choices:
            raise ValueError(f"'{text}' is not known. {suggestion(text, choices)}")

    return parse


def _column(key: str, info: FieldInfo) -> facts.Field:
    title = title_of(key)
    # The Components sheet has the schedule's own columns for the weight and the area.
    kinds = ("component",) * (key not in _SIZES) + ("partition",) * (key in _FOR_PARTITIONS)
    if choices := _CHOICES.get(key):
        return facts.Field(key, title, kinds, choices=choices, parse=_one_of(choices))
    if info.examples:
        (least, most), example = info.metadata, str(info.examples[0])
        return facts.Field(key, title, kinds, "number", example, bounds=(least.ge, most.le))
    kind: Literal["flag", "text"] = "flag" if bool in get_args(info.annotation) else "text"
    return facts.Field(key, title, kinds, kind)


def schedule_fields() -> list[facts.Field]:
    title, names = Text("Category", "분류"), tuple(KINDS)
    category = facts.Field("category", title, ("component",), choices=names, parse=_one_of(names))
    return [category, *(_column(key, info) for key, info in Placed.model_fields.items())]
