"""The kinds of component in 9.7, and their factors from KDS 41 17 00 tables 18.3-1 and 18.4-1."""

from typing import Literal, NamedTuple

from naejin.kernel.text import Text

ID, TITLE = "nonstructural", Text("Nonstructural components (chapter 9)", "비구조요소(9장)")

Category = Literal[
    "cladding", "partition", "glazing", "ceiling", "access-floor", "parapet", "mechanical",
    "electrical", "pressure-piping", "fire-piping", "other",
]  # fmt: skip
Performance = Literal["life_safety", "position", "operational"]

# Table 2.1.3, from the lowest up.
PERFORMANCES: dict[Performance, Text] = {
    "life_safety": Text("Life safety", "인명안전"),
    "position": Text("Position retention", "위치유지"),
    "operational": Text("Operational", "기능수행"),
}
MOST_ANCHOR_RP = 6.0  # KDS 41 17 00, 18.5
USUAL_OMEGA = 2.0


class Kind(NamedTuple):
    title: Text
    clause: str
    default_type: str  # the most severe of the rows that it commonly falls under


class Factors(NamedTuple):
    ap: float
    Rp: float
    omega: float  # Ω0, on anchors that are not ductile
    title: Text
    isolated: bool = False


KINDS: dict[str, Kind] = {
    "cladding": Kind(Text("Cladding", "외장재"), "9.7.1.1", "panel-fastener"),
    "partition": Kind(Text("Partitions", "칸막이벽"), "9.7.1.2", "cantilever"),
    "glazing": Kind(Text("Glazing", "유리"), "9.7.1.3", "exterior-wall"),
    "ceiling": Kind(Text("Suspended ceilings", "매달린 천장"), "9.7.1.4", "ceiling"),
    "access-floor": Kind(Text("Access floors", "이중바닥"), "9.7.1.5", "access-floor"),
    "parapet": Kind(Text("Parapets", "파라펫"), "9.7.1.6", "cantilever"),
    "mechanical": Kind(Text("Mechanical equipment", "기계장비"), "9.7.2.1", "isolated-spring"),
    "electrical": Kind(Text("Electrical equipment", "전기 및 통신설비"), "9.7.2.2", "tower"),
    "pressure-piping": Kind(Text("Pressure piping", "압력배관"), "9.7.3.1", "pipe-brittle"),
    "fire-piping": Kind(Text("Fire piping", "소화배관"), "9.7.3.2", "pipe-brittle"),
    "other": Kind(Text("Other components", "기타 비구조요소"), "9.4.2", "flexible-low"),
}


def _row(ap: float, Rp: float, omega: float, en: str, ko: str, isolated: bool = False) -> Factors:
    return Factors(ap, Rp, omega, Text(en, ko), isolated)


# Where the table gives no Ω0, it is 1.
# fmt: off
TYPES: dict[str, Factors] = {
    # Table 18.3-1
    "masonry-partition": _row(1, 1.5, 1.5, "Unreinforced masonry wall", "비보강조적 내부벽"),
    "partition": _row(1, 2.5, 2, "Other interior wall", "그 밖의 내부벽 및 칸막이벽"),
    "cantilever": _row(2.5, 2.5, 2, "Cantilever, free or braced low",
                       "횡지지가 없거나 질량중심 아래에서 지지된 캔틸레버"),
    "braced-cantilever": _row(1, 2.5, 2, "Cantilever braced above its centre of mass",
                              "질량중심 위에서 지지된 캔틸레버"),
    "exterior-wall": _row(1, 2.5, 1, "Exterior wall, or the body of its connection",
                          "외벽 및 그 접합부의 몸체"),
    "panel-fastener": _row(1.25, 1, 1, "Fasteners of a wall panel", "벽판 접합부의 조임구"),
    "veneer-limited": _row(1, 2.5, 2, "Veneer of limited deformability",
                           "변형능력이 제한된 표면마감재"),
    "veneer-low": _row(1, 1.5, 2, "Veneer of low deformability", "변형능력이 낮은 표면마감재"),
    "penthouse": _row(2.5, 3.5, 2, "Penthouse not framed with the building",
                      "골조와 연속되지 않은 옥탑"),
    "ceiling": _row(1, 2.5, 2, "Ceiling", "천장"),
    "cabinet": _row(1, 2.5, 2, "Cabinet, shelves or laboratory equipment",
                    "캐비닛, 선반, 실험실 장비"),
    "access-floor-special": _row(1, 2.5, 2, "Special access floor", "특수 이중바닥"),
    "access-floor": _row(1, 1.5, 1.5, "Other access floor", "그 밖의 이중바닥"),
    "ornament": _row(2.5, 2.5, 2, "Appendage or ornament", "부속물 및 장식물"),
    "sign": _row(2.5, 3, 2, "Sign", "표지판 및 광고판"),
    "rigid-high": _row(1, 3.5, 2, "Rigid, high deformability", "변형능력이 높은 강체요소"),
    "rigid-limited": _row(1, 2.5, 2, "Rigid, limited deformability", "변형능력이 제한된 강체요소"),
    "rigid-low": _row(1, 1.5, 1.5, "Rigid, low deformability", "변형능력이 낮은 강체요소"),
    "flexible-high": _row(2.5, 3.5, 2.5, "Flexible, high deformability",
                          "변형능력이 높은 유연한 요소"),
    "flexible-limited": _row(2.5, 2.5, 2.5, "Flexible, limited deformability",
                             "변형능력이 제한된 유연한 요소"),
    "flexible-low": _row(2.5, 1.5, 1.5, "Flexible, low deformability",
                         "변형능력이 낮은 유연한 요소"),
    "stair": _row(1, 2.5, 2, "Exit stair outside the lateral system",
                  "횡력저항시스템에 속하지 않는 피난계단"),
    "stair-fastener": _row(2.5, 2.5, 2.5, "Fasteners of an exit stair or ramp",
                           "피난계단 및 경사로의 조임구"),
    # Table 18.4-1
    "hvac-air": _row(2.5, 6, 2, "Fans, air handlers, sheet-metal units", "송풍기, 공조기 등"),
    "hvac-wet": _row(1, 2.5, 2, "Boilers, chillers, tanks, heat exchangers",
                     "보일러, 냉동기, 탱크, 열교환기"),
    "air-cooler": _row(2.5, 3, 1.5, "Air cooler or condenser on its own legs",
                       "일체형 지지대 위의 공랭기 및 응축기"),
    "pump": _row(1, 2.5, 2, "Engines, pumps, compressors, vessels without skirts",
                 "엔진, 펌프, 압축기, 스커트가 없는 압력용기"),
    "skirted-vessel": _row(2.5, 2.5, 2, "Vessel on a skirt", "스커트로 지지된 압력용기"),
    "lift": _row(1, 2.5, 2, "Lift or escalator", "승강기 및 에스컬레이터"),
    "generator": _row(1, 2.5, 2, "Generators, batteries, motors, transformers",
                      "발전기, 축전지, 전동기, 변압기"),
    "switchgear": _row(2.5, 6, 2, "Control centres, panel boards, switchgear",
                       "제어반, 분전반, 개폐장치"),
    "communications": _row(1, 2.5, 2, "Communications, computers, controls",
                           "통신장비, 컴퓨터, 제어장치"),
    "tower": _row(2.5, 3, 2, "Roof stack or tower, braced low",
                  "질량중심 아래에서 지지된 옥상 굴뚝 및 탑"),
    "braced-tower": _row(1, 2.5, 2, "Roof stack or tower braced above its centre of mass",
                         "질량중심 위에서 지지된 옥상 굴뚝 및 탑"),
    "light": _row(1, 1.5, 2, "Light fitting, or unlisted equipment", "조명기구 및 그 밖의 설비"),
    "isolated-neoprene": _row(2.5, 2.5, 2, "On neoprene, or hung on isolators",
                              "네오프렌 방진 또는 매달린 방진 설비", True),
    "isolated-spring": _row(2.5, 2, 2, "On springs, or isolated inside",
                            "스프링 방진 또는 내부 방진 설비", True),
    "code-pipe-welded": _row(2.5, 12, 2, "Piping to a piping code, welded",
                             "배관기준에 따른 용접 접합 배관"),
    "code-pipe-coupled": _row(2.5, 6, 2, "Piping to a piping code, threaded or coupled",
                              "배관기준에 따른 나사·커플링 접합 배관"),
    "pipe-welded": _row(2.5, 9, 2, "Other piping, welded", "그 밖의 용접 접합 배관"),
    "pipe-coupled": _row(2.5, 4.5, 2, "Other piping, threaded or coupled",
                         "그 밖의 나사·커플링 접합 배관"),
    "pipe-brittle": _row(2.5, 3, 2, "Pipe or duct of brittle material", "취성재료의 배관 및 덕트"),
    "duct-welded": _row(2.5, 9, 2, "Duct, welded", "용접 접합 덕트"),
    "duct": _row(2.5, 6, 2, "Duct with other joints", "그 밖의 덕트"),
    "conduit": _row(2.5, 6, 2, "Conduit, cable tray, pneumatic tube",
                    "전선관, 케이블 트레이, 기송관"),
    "plumbing": _row(1, 2.5, 2, "Plumbing or bus duct", "급배수관 및 버스덕트"),
}
# fmt: on
