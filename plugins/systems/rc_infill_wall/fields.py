"""The schedule's columns for added walls."""

from naejin.importers.notation import parse_spaced
from naejin.kernel.facts import Field
from naejin.kernel.text import Text

_WALL = ("wall",)

# fmt: off
ANCHOR_FIELDS = (
    Field("anchors", Text("Added wall: anchors to the frame", "끼움벽 접합 앵커"), _WALL,
          example="2-D19@200", parse=parse_spaced),
    Field("anchor_fy_mpa", Text("Anchor yield strength", "앵커 항복강도"), _WALL, "number", "400",
          bounds=(200, 700)),
    Field("anchor_depth_mm", Text("Effective embedment", "앵커 유효 묻힘깊이"), _WALL, "number",
          "200", bounds=(30, 1500)),
    Field("anchor_type", Text("Anchor type", "앵커 종류"), _WALL, choices=("bonded", "expansion")),
    Field("top_grouted", Text("Top 200 mm grouted", "상부 200 mm 무수축 모르타르 주입"), _WALL,
          "flag"),
    Field("year_added", Text("Year the wall was added", "끼움벽 증설연도"), _WALL, "number", "2015",
          bounds=(1900, 2200)),
    Field("inflection_mm", Text("Height of inflection, M/Q", "반곡점 높이 M/Q"), _WALL, "number",
          "6600", bounds=(500, 500_000)),
)
# fmt: on
FIELDS = {field.key: field for field in ANCHOR_FIELDS}
