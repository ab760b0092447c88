"""The schedule's columns for steel members."""

from typing import get_args

from naejin.kernel.facts import Field
from naejin.kernel.text import Text
from naejin.plugins.systems.steel.notation import parse_bolts, parse_plate
from naejin.plugins.systems.steel.settings import Connection

_COLUMN, _BEAM, _BRACE = ("column",), ("beam",), ("brace",)
_ALL = ("column", "beam", "brace")
_CONNECTIONS = (*get_args(Connection), "pinned")


def _number(key: str, en: str, ko: str, kinds: tuple[str, ...], low: float, high: float) -> Field:
    return Field(key, Text(en, ko), kinds, "number", bounds=(low, high))


def _choice(key: str, en: str, ko: str, kinds: tuple[str, ...], *choices: str) -> Field:
    return Field(key, Text(en, ko), kinds, choices=choices)


# fmt: off
MEMBER_FIELDS = (
    Field("grade", Text("Steel grade", "강종"), _ALL, example="SM490"),
    _number("fy_mpa", "Steel yield strength", "강재 항복강도", _ALL, 150, 900),
    _number("fu_mpa", "Steel tensile strength", "강재 인장강도", _ALL, 250, 1200),
    Field("yield_tests_mpa", Text("Steel yield tests", "강재 항복강도 시험값"), _ALL, "numbers",
          "281 296 288", bounds=(100, 1000)),
    _number("thickness_loss_mm", "Steel thickness lost", "판 두께 손실", _ALL, 0, 50),
    _number("pair_gap_mm", "Gap in a pair of angles or channels", "쌍형강 간격", _ALL, 0, 300),
    _number("kl_strong_mm", "Buckling length, strong axis", "강축 유효좌굴길이", _ALL, 50, 1e5),
    _number("kl_weak_mm", "Buckling length, weak axis", "약축 유효좌굴길이", _ALL, 50, 1e5),
    _number("unbraced_mm", "Unbraced length Lb", "비지지길이 Lb", _ALL, 0, 1e5),
    _number("cb", "Moment gradient factor Cb", "횡좌굴 보정계수 Cb", _ALL, 1, 3),
)
FRAME_FIELDS = (
    _choice("connection", "Steel connection", "철골 접합부 형식", _BEAM, *_CONNECTIONS),
    _choice("connection_j", "Steel connection, end j", "j단 철골 접합부 형식", _BEAM,
            *_CONNECTIONS),
    _number("continuity_mm", "Continuity plate thickness", "연속판 두께", _BEAM, 0, 100),
    _number("rbs_cut_mm", "Flange cut, each side", "플랜지 절취 깊이(한쪽)", _BEAM, 5, 200),
    _number("haunch_mm", "Length of haunch or cover plate", "헌치·덧판 길이", _BEAM, 0, 3000),
    _number("connection_moment_knm", "Connection moment strength", "접합부 공칭휨강도", _BEAM,
            0.1, 1e5),
    _number("connection_shear_kn", "Connection shear strength", "접합부 공칭전단강도", _BEAM,
            1, 1e5),
    Field("encased", Text("Encased in confined concrete", "횡구속 콘크리트에 완전 매입"), _BEAM,
          "flag"),
    _number("lacing_shear_kn", "Shear strength of lacing", "레이싱 기대전단강도", _BEAM, 1, 1e5),
    _number("hinge_axial_kn", "Compression for steel hinges", "강재 소성힌지 산정용 압축력",
            _COLUMN + _BEAM, 0, 1e6),
    _number("tau_b", "Stiffness reduction τb", "강성감소계수 τb", _COLUMN, 0.01, 1),
    _number("doubler_mm", "Doubler plate thickness", "패널존 보강판 두께", _COLUMN, 0, 100),
    _choice("base", "Steel column base", "주각 형식", _COLUMN, "pinned", "fixed"),
    Field("base_plate", Text("Base plate, h x b x t", "베이스 플레이트 h x b x t"), _COLUMN,
          example="600x600x36", parse=parse_plate),
    _number("plate_fy_mpa", "Base plate yield strength", "베이스 플레이트 항복강도", _COLUMN,
            150, 900),
    _number("base_weld_mm", "Fillet weld at the base", "주각 필릿용접 치수", _COLUMN, 3, 50),
    Field("anchors", Text("Anchor bolts", "앵커볼트"), _COLUMN, example="4-M24", parse=parse_bolts),
    _number("anchor_fy_mpa", "Anchor bolt yield strength", "앵커볼트 항복강도", _COLUMN, 150, 1000),
    _number("anchor_depth_mm", "Anchor bolt embedment", "앵커볼트 묻힘깊이", _COLUMN, 50, 3000),
    _number("anchor_inset_mm", "Plate edge to anchor bolt", "앵커볼트 연단거리", _COLUMN, 15, 1000),
    _choice("anchor_end", "Anchor bolt end", "앵커볼트 정착 형식", _COLUMN, "hook", "nut", "plate"),
    _number("pedestal_mm", "Least width of the pedestal", "페데스탈 최소 폭", _COLUMN, 100, 2e4),
    _number("pedestal_fck_mpa", "Pedestal concrete", "페데스탈 콘크리트 강도", _COLUMN, 5, 120),
    _number("anchor_bars_kn", "Strength of anchor reinforcement", "앵커철근 공칭강도", _COLUMN,
            1, 1e5),
    _number("shear_key_kn", "Strength of the shear key", "전단키 공칭강도", _COLUMN, 1, 1e5),
)
BRACE_FIELDS = (
    _choice("bracing", "Role of the brace", "가새의 역할", _BRACE,
            "lateral", "tension-only", "elastic"),
    Field("special_connection", Text("Connection of a special braced frame",
                                     "특수중심가새골조 접합부 요건 만족"), _BRACE, "flag"),
    Field("special_stitches", Text("Stitches of a special braced frame",
                                   "특수중심가새골조 단속긴결재 요건 만족"), _BRACE, "flag"),
    _number("connection_kn", "Connection axial strength", "접합부 공칭축강도", _BRACE, 1, 1e5),
    Field("bolts", Text("Bolts at each end", "단부 볼트"), _BRACE, example="4-M20",
          parse=parse_bolts),
    _choice("bolt_grade", "Bolt grade", "볼트 등급", _BRACE, "ordinary", "F8T", "F10T", "F13T"),
    _number("bolt_lines", "Lines of bolts", "볼트 열 수", _BRACE, 1, 8),
    _number("bolt_pitch_mm", "Bolt pitch", "볼트 간격", _BRACE, 25, 300),
    _number("weld_mm", "Fillet weld size", "필릿용접 치수", _BRACE, 3, 50),
    _number("weld_length_mm", "Total weld length at each end", "단부 용접 총길이", _BRACE, 30, 2e4),
    _number("net_area_mm2", "Effective net area", "유효순단면적", _BRACE, 20, 2e5),
    _number("apex_kn", "Vertical strength at the apex", "가새 교점 연직강도", _BRACE, 1, 1e5),
    _number("gusset_mm", "Gusset thickness", "거셋플레이트 두께", _BRACE, 3, 100),
    _number("gusset_width_mm", "Gusset effective width", "거셋플레이트 유효폭", _BRACE, 30, 3000),
    _number("gusset_length_mm", "Gusset free length", "거셋플레이트 비지지길이", _BRACE, 0, 3000),
)
# fmt: on
FIELDS = {field.key: field for field in (*MEMBER_FIELDS, *FRAME_FIELDS, *BRACE_FIELDS)}
