"""Added walls in the report: their strengths and anchors, and the evidence for the method."""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.elements import Wall
from naejin.kernel.sheets import Cell, Heading, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline import inputs
from naejin.plugins.systems.rc_infill_wall.checks import AddedWalls
from naejin.plugins.systems.rc_infill_wall.published import SOURCE, SPECIMENS

CONDITIONS = Text(
    "Conditions of use: the wall has no opening and fills one bay of a concrete frame; bonded "
    "anchors join it to the columns and beams on all four sides, the footing included; it is cast "
    "to 200 mm under the beam, and that gap is filled with non-shrink mortar. The guideline takes "
    "the strength of retrofit dowels from KDS 41 30 00 (5.6): check τau and Ta against it, and "
    "against the anchor's approval.",
    "적용 조건: 개구부 없이 콘크리트 골조의 한 경간을 채우고, 기초를 포함한 4변을 접착계 앵커로 "
    "접합하며, 상부 보 하단에서 200 mm를 남기고 타설한 뒤 무수축 모르타르를 주입합니다. 요령은 "
    "내진보강용 다우얼철근의 강도를 KDS 41 30 00에 따르도록 하므로(5.6) τau와 Ta를 그 기준 및 "
    "앵커 인증값과 대조하십시오.",
)


_WALL = Heading(Text("Wall", "벽체"))


def schedule(records: Sequence[Wall], walls: AddedWalls) -> Table:
    rows: list[list[Cell]] = []
    for row, wall in enumerate(records):
        section = walls.section(row)
        bars = (inputs.words(wall, key) for key in ("vertical", "horizontal", "anchors"))
        anchors = (section.anchor_count, section.anchors_needed(float(walls.gravity[row])))
        rows.append([wall.id, wall.thickness, *bars, section.anchorage.embedment, *anchors])
    columns = [
        _WALL,
        Heading(Text("Thickness", "두께"), "mm", 0),
        Heading(Text("Vertical bars", "수직근")),
        Heading(Text("Horizontal bars", "수평근")),
        Heading(Text("Anchors", "앵커")),
        Heading(Text("Embedment", "묻힘깊이"), "mm", 0),
        Heading(Text("Provided", "배치 수"), "", 0),
        Heading(Text("Needed", "필요 수"), "", 0),
    ]
    note = Text(
        "Anchors are counted along one beam. With the number needed, the joint (aQsuo) is as "
        "strong as a monolithic wall (wQsu).",
        "앵커 수는 보 1개 기준이며, 필요 수는 접합내력(aQsuo)이 일체 타설벽의 내력(wQsu)에 이르는 "
        "개수입니다.",
    )
    return Table(Text("Walls and anchors", "끼움벽과 앵커 일람"), columns, rows, [note])


def strengths(walls: AddedWalls) -> Table:
    rows: list[list[Cell]] = []
    for row, name in enumerate(walls.ids):
        section, P = walls.section(row), float(walls.gravity[row])
        found = section.shears(P)
        strength = section.shear_strength(walls.types[row].height, P)
        numbers = np.array([*found, found.joint, strength, section.moment_strength(P)])
        rows.append([name, *numbers.tolist()])
    columns = [
        _WALL,
        *(Heading(s, "kN", 0) for s in ("wQsu", "Qju", "ΔQwu", "pQc", "α Qcu", "aQsuo", "Vn")),
        Heading("Me", "kN·m", 0),
    ]
    note = Text(
        "Under gravity load. The default coefficients of Qju, ΔQwu, pQc, α Qcu and Me are "
        "unverified.",
        "중력하중 작용 시의 값입니다. Qju, ΔQwu, pQc, α Qcu, Me의 기본 계수는 원문으로 확인하지 "
        "못한 값입니다(미확인).",
    )
    return Table(Text("Strengths", "끼움벽의 내력"), columns, rows, [note])


def tests_table() -> Table:
    columns = [
        Heading(Text("Specimen", "실험체")),
        Heading(Text("Test", "실험값"), "kN", 1),
        Heading(Text("Monolithic, eq. 2", "일체 타설, 식 (2)"), "kN", 1),
        Heading(Text("Joint, eq. 3", "접합부, 식 (3)"), "kN", 1),
        Heading(Text("Flexure", "휨내력"), "kN", 1),
        Heading(Text("Test / formula", "실험값/계산값")),
        Heading(Text("Overestimate", "과대평가"), "%", 0),
    ]
    rows = [(*own, own.tested / own.predicted, own.overestimate) for own in SPECIMENS]
    note = Text(
        f"{SOURCE}. The formula overestimates both one-third-scale tests, so the shear strength is "
        "multiplied by `reduction` of [added_walls]. The computed strengths are the paper's own.",
        "최창식 외, 「현장타설 철근콘크리트 끼움벽의 전단강도」. 식이 1/3 축소 실험 두 개를 모두 "
        "과대평가하므로 전단내력에 [added_walls]의 `reduction`을 곱합니다. 계산값은 논문 값입니다.",
    )
    return Table(Text("The formula against its tests", "실험값과 계산값"), columns, rows, [note])
