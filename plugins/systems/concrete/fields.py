"""The schedule's columns for concrete members."""

from naejin.importers.notation import parse_bars, parse_spaced
from naejin.kernel.facts import Field
from naejin.kernel.text import Text
from naejin.plugins.guideline.strengths import CONCRETE_FIELDS

_COLUMN, _BEAM, _WALL = ("column",), ("beam",), ("wall",)
_FRAME, _ALL = ("column", "beam"), ("column", "beam", "wall")
PLACES = ("i", "middle", "j")
PLACE_NAMES = (Text("end i", "i단"), Text("middle", "중앙부"), Text("end j", "j단"))


def _bars(key: str, en: str, ko: str, kinds: tuple[str, ...], example: str) -> Field:
    return Field(key, Text(en, ko), kinds, example=example, parse=parse_bars)


def _spaced(key: str, en: str, ko: str, kinds: tuple[str, ...], example: str) -> Field:
    return Field(key, Text(en, ko), kinds, example=example, parse=parse_spaced)


def _number(
    key: str, en: str, ko: str, kinds: tuple[str, ...], example: str, low: float, high: float
) -> Field:
    return Field(key, Text(en, ko), kinds, "number", example, bounds=(low, high))


def _flag(key: str, en: str, ko: str, kinds: tuple[str, ...]) -> Field:
    return Field(key, Text(en, ko), kinds, "flag")


_BEAM_BARS = [
    (f"{side}_{place}", f"{en}, {name.en}", f"{name.ko} {ko}")
    for side, en, ko in (("top", "Top bars", "상부근"), ("bottom", "Bottom bars", "하부근"))
    for place, name in zip(PLACES, PLACE_NAMES, strict=True)
]

# fmt: off
_SHARED = (
    _number("cover_mm", "Cover to bar centres", "주근 중심까지의 피복", _ALL, "60", 15, 300),
    Field("hooks", Text("Tie hooks", "횡보강근 갈고리"), _FRAME, example="90",
          choices=("90", "135", "other")),
    _number("lap_mm", "Lap length", "겹침이음길이", _ALL, "900", 50, 5000),
    _number("stiffness_factor", "EI over Ec Ig", "유효휨강성비", _ALL, "0.5", 0.05, 2),
    *CONCRETE_FIELDS,
)
FRAME_FIELDS = (
    _bars("bars", "Main bars", "주근", _COLUMN, "8-D25"),
    _number("bars_along_h", "Bars on each face of length h", "h변 주근 개수", _COLUMN, "3", 2, 60),
    _spaced("ties", "Ties at the ends", "단부 띠철근", _COLUMN, "D10@300"),
    _spaced("ties_middle", "Ties in the middle", "중앙부 띠철근", _COLUMN, "D10@300"),
    _number("tie_legs_h", "Tie legs along h", "h방향 띠철근 가닥수", _COLUMN, "2", 1, 30),
    _number("tie_legs_b", "Tie legs along b", "b방향 띠철근 가닥수", _COLUMN, "2", 1, 30),
    _spaced("joint_ties", "Ties in the joint above", "상부 접합부 횡보강근", _COLUMN, "D10@150"),
    Field("joint_zone", Text("Rigid in the joint above", "상부 접합부 강역"), _COLUMN,
          choices=("half", "column", "beam")),
    _number("max_axial_kn", "Greatest axial force, for hinges", "소성힌지용 최대축력", _COLUMN,
            "1200", 0, 5e5),
    *(_bars(key, en, ko, _BEAM, "3-D22") for key, en, ko in _BEAM_BARS),
    _spaced("stirrups", "Stirrups at the ends", "단부 스터럽", _BEAM, "D10@200"),
    _spaced("stirrups_middle", "Stirrups in the middle", "중앙부 스터럽", _BEAM, "D10@300"),
    *(_number(f"{key}_mm2", f"{en}, as an area", f"{ko} 단면적", _BEAM, "1161", 0, 1e5)
      for key, en, ko in _BEAM_BARS),
    _number("slab_bars_mm2", "Slab bars in the effective width", "유효폭 내 슬래브 철근량", _BEAM,
            "430", 0, 5e4),
    _number("embedment_mm", "Straight bottom bars' length in the joint", "하부근의 접합부 묻힘길이",
            _BEAM, "150", 20, 3000),
    _number("hook_length_mm", "Hooked bars' length in the joint", "갈고리 철근의 정착길이", _BEAM,
            "300", 50, 3000),
    _flag("flanged", "T-beam", "T형보", _BEAM),
    *_SHARED,
)
WALL_FIELDS = (
    _spaced("vertical", "Vertical bars", "수직근", _WALL, "2-D10@200"),
    _spaced("horizontal", "Horizontal bars", "수평근", _WALL, "2-D10@200"),
    _bars("end_bars", "Bars at each end", "단부 보강근", _WALL, "4-D16"),
    _spaced("boundary_ties", "Boundary ties", "경계요소 횡보강근", _WALL, "D10@100"),
    _flag("special_boundary", "Special boundary elements", "특수경계요소", _WALL),
    _flag("cracked", "Cracked", "균열 벽체", _WALL),
    _flag("coupling", "Coupling beam", "연결보", _BEAM),
    _bars("diagonal_bars", "Bars in each diagonal", "대각선 한 방향의 철근", _BEAM, "4-D25"),
    *_SHARED,
)
# fmt: on
FIELDS = {field.key: field for field in (*FRAME_FIELDS, *WALL_FIELDS)}
