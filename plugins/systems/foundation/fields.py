"""The schedule's columns for footings."""

import re
from dataclasses import replace

from naejin.importers.notation import Bars, Spaced, parse_bars, parse_spaced
from naejin.kernel.facts import Field
from naejin.kernel.text import Text
from naejin.plugins.guideline.strengths import CONCRETE_FIELDS
from naejin.plugins.systems.concrete.fields import FIELDS as CONCRETE

_KINDS = ("footing",)


def parse_mat(text: str) -> Spaced | Bars:
    """`D19@200`, or a count across the footing, `12-D19`."""
    return parse_spaced(text) if "@" in text else parse_bars(text)


def parse_grid(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([1-9]\d?)\s*[xX×*]\s*([1-9]\d?)\s*", text)
    if not found:
        raise ValueError(f"'{text}' is not a grid of piles; write the rows along X and Y, as 3x2")
    return int(found[1]), int(found[2])


def _number(key: str, en: str, ko: str, example: str, low: float, high: float) -> Field:
    return Field(key, Text(en, ko), _KINDS, "number", example, bounds=(low, high))


def _mat(key: str, en: str, ko: str) -> Field:
    return Field(key, Text(en, ko), _KINDS, example="D19@200", parse=parse_mat)


# fmt: off
FOOTING_FIELDS = (
    _number("strip_width_mm", "Width of a strip", "줄기초 폭", "800", 100, 20_000),
    _mat("bottom_bars", "Footing's bottom bars", "기초 하부근"),
    _mat("bottom_bars_y", "Bottom bars along Y, if different", "Y방향 하부근(다른 경우)"),
    _mat("top_bars", "Footing's top bars", "기초 상부근"),
    Field("plain", Text("Plain concrete", "무근콘크리트"), _KINDS, "flag"),
    replace(CONCRETE["cover_mm"], kinds=_KINDS, example="100"),
    _number("allowable_kn_m2", "Allowable bearing", "허용지내력", "200", 10, 10_000),
    _number("ultimate_kn_m2", "Ultimate bearing, from tests", "지반조사 극한지지력", "750", 30,
            30_000),
    _number("depth_mm", "Depth of the underside", "기초 저면 깊이", "1500", 100, 30_000),
    _number("drop_mm", "From the support down to its top", "지점~기초 상면", "0", 0, 10_000),
    _number("offset_x_mm", "Its centre from the column, X", "기초의 X방향 편심", "0", -2e4, 2e4),
    _number("offset_y_mm", "Its centre from the column, Y", "기초의 Y방향 편심", "0", -2e4, 2e4),
    _number("shear_modulus_mpa", "Soil's effective shear modulus", "지반 유효전단탄성계수", "60", 1,
            20_000),
    Field("piles", Text("Piles along X by along Y", "말뚝 배열(X x Y)"), _KINDS, example="2x2",
          parse=parse_grid),
    _number("pile_spacing_mm", "Pile spacing", "말뚝 간격", "1000", 300, 20_000),
    Field("pile_positions_mm", Text("Pile positions", "말뚝 좌표"), _KINDS, "numbers",
          "0 580 -500 -290 500 -290", bounds=(-1e5, 1e5),
          help=Text("In place of a grid: x and y of each pile, from the cap's centre.",
                    "배열 대신 기초판 중심에 대한 각 말뚝의 x, y 좌표를 입력합니다.")),
    _number("pile_diameter_mm", "Pile diameter", "말뚝 지름", "400", 100, 4000),
    _number("pile_allowable_kn", "Allowable load of a pile", "말뚝 허용지지력", "400", 10, 1e5),
    _number("pile_ultimate_kn", "Tested ultimate load of a pile", "말뚝 극한지지력", "1400", 30,
            3e5),
    _number("pile_strength_kn", "Nominal strength of a pile", "말뚝 공칭압축강도", "2000", 30, 3e5),
    _number("pile_tension_kn", "Tension of a pile and its head", "말뚝 인발저항력(두부 포함)",
            "150", 0, 1e5),
    _number("pile_stiffness_kn_mm", "Axial stiffness of a pile", "말뚝 축강성", "200", 1, 1e5),
    _number("lateral_stiffness_kn_mm", "Lateral stiffness of the group", "무리말뚝 횡강성", "80",
            0.1, 1e5),
    Field("checked_separately", Text("Concrete checked separately", "기초 구조체 별도 검토"),
          _KINDS, "flag"),
    Field("retains_soil", Text("Holds back soil", "토압을 받는 벽체"), ("wall",), "flag"),
    *(field for field in CONCRETE_FIELDS if "footing" in field.kinds),
)
# The schedule's own columns, named when they are empty.
_SIZES = (
    _number("size_x_mm", "Size along X", "X방향 크기", "2400", 100, 300_000),
    _number("size_y_mm", "Size along Y", "Y방향 크기", "2400", 100, 300_000),
    _number("thickness_mm", "Thickness", "두께", "600", 50, 6000),
)
# fmt: on
FIELDS = {field.key: field for field in (*FOOTING_FIELDS, *_SIZES)}
