"""The headings and words of a stock sheet, as offices write them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product

from naejin.kernel.elements import AXES

_YEARS = product(("준공", "건설", "건축", "사용승인"), ("연도", "년도", "년", "일", "일자"))
FACTS = {
    "built": (
        "year", "year built", "built year", "construction year", "year of construction", "연도",
        "년도", *map("".join, _YEARS),
    ),
    "structure": ("structure type", "structural system", "구조", "구조형식", "구조종류", "주구조"),
    "grade": ("seismic grade", "내진등급", "등급"),
    "zone": ("seismic zone", "지진구역"),
    "place": ("address", "location", "주소", "소재지", "위치"),
    "soil": ("site class", "soil class", "soil type", "지반종류", "지반", "지반분류", "지반등급"),
    "s": ("유효지반가속도",),
    "condition": ("material condition", "재료상태", "상태"),
}  # fmt: skip
_MEMBERS = {
    "short_column": "단주", "ordinary_column": "일반기둥", "long_column": "장주", "wall": "벽체 벽",
    "w1": "W1", "w2": "W2", "w3": "W3", "infill": "채움벽 조적채움벽", "solid_wall": "무개구부벽",
    "pierced_wall": "개구부벽",
}  # fmt: skip
AREAS = ["column_m2", *(f"{member}_{axis}_m2" for member in _MEMBERS for axis in AXES)]
# Together they name a building: many a school has a 본관.
NAMES = {
    "id": ("building id", "관리번호", "건물번호", "건물ID"),
    "facility": ("school", "시설명", "학교명", "학교", "기관명"),
    "building": ("name", "building name", "건물", "건물명", "건물명칭", "건축물명", "동명"),
}


def _area_headings(member: str, axis: str) -> Iterator[str]:
    """The member, the direction and the word for area, in any order."""
    english = product((member, f"{member}s"), (axis,), ("", "area"))
    korean = product(_MEMBERS[member].split(), (axis, f"{axis}방향"), ("", "면적", "단면적"))
    for words in (*english, *korean):
        yield from map(" ".join, permutations(words))


COLUMNS: Mapping[str, Sequence[str]] = {
    **NAMES,
    "storey": ("story", "floor", "level", "층", "층별", "층구분"),
    "storeys": ("stories", "floors", "number of storeys", "number of stories", "층수", "지상층수"),
    "height_m": ("height", "storey height", "story height", "floor height", "층고", "층높이"),
    "floor_area_m2": ("floor area", "area", "바닥면적", "층면적", "층바닥면적"),
    "weight_kn": ("weight", "storey weight", "story weight", "floor weight", "층중량", "중량"),
    "irregular": ("irregularity", "irregularities", "비정형", "비정형성", "비정형항목"),
    "column_m2": ("column area", "col area", "기둥면적", "기둥단면적"),
    **FACTS,
    **{f"{m}_{axis}_m2": tuple(_area_headings(m, axis)) for m in _MEMBERS for axis in AXES},
}
_SPELLINGS = {
    "structure": {
        "rc": "rc조 concrete reinforcedconcrete 철근콘크리트 철근콘크리트조 철근콘크리트구조",
        "masonry": "urm brick 조적 조적조 조적구조 벽돌조 벽돌구조 연와조 블록조 블록구조",
        "steel": "강구조 철골 철골조 철골구조 일반철골구조 src src조 철골철근콘크리트조",
    },
    "grade": {"special": "특 특등급", "I": "1 i등급 1등급", "II": "2 ii등급 2등급"},
    "zone": {"I": "1 i구역 1구역", "II": "2 ii구역 2구역"},
    "soil": {f"S{n}": "" for n in range(1, 7)},
    "condition": {"good": "양호", "fair": "보통", "poor": "불량"},
}
WORDS = {
    key: {word: value for value, others in own.items() for word in (value.lower(), *others.split())}
    for key, own in _SPELLINGS.items()
}
