"""The report's chapter on foundations."""

from collections.abc import Sequence

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.sheets import Block, Cell, Heading, Sheet, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.inputs import words
from naejin.plugins.systems.foundation import springs
from naejin.plugins.systems.foundation.bearing import Bearing
from naejin.plugins.systems.foundation.reading import Pad

_SITE = Text(
    "Fault rupture, liquefaction, landslides, flooding and the stability of slopes and retaining "
    "walls are not evaluated. Where any is expected, a specialist must study it separately (8.1).",
    "단층파쇄, 액상화, 산사태, 홍수·침수와 사면·옹벽의 안정성은 평가하지 않았습니다. 이러한 "
    "부지재해가 예상되면 관련 전문가의 별도 평가가 필요합니다(8.1).",
)
_MARK, _COUNT = Heading(Text("Mark", "부재명")), Heading(Text("Count", "개수"), digits=0)


def foundation_sheet(run: Run, bearings: Sequence[Bearing]) -> Sheet:
    blocks: list[Block] = [_SITE, _survey(run)]
    if shallow := [bearing for bearing in bearings if bearing.pad.piles is None]:
        name = Text("Shallow footings", "얕은기초")
        blocks.append(_schedule(name, Heading("qe", "kN/m²", 0), shallow))
    if piled := [bearing for bearing in bearings if bearing.pad.piles is not None]:
        blocks.append(_schedule(Text("Pile groups", "말뚝기초"), Heading("Qe", "kN", 0), piled))
    if sprung := [b.pad for b in bearings if b.bound and b.pad.settings.springs]:
        blocks.append(_springs(sprung))
    return Sheet("foundations", Text("Ground and footings", "지반 조건과 기초 일람"), blocks)


def _survey(run: Run) -> Text:
    count = 2 if run.project.building.grade == "special" else 1
    return Text(
        f"Section 8.2.2 asks this grade for {count} borehole(s) and {count} seismic survey(s), "
        "unless the drawings give the bearing and the shear wave speed.",
        f"8.2.2에 따라 이 내진등급에는 시추조사와 탄성파 탐사가 각 {count}개소 이상 필요합니다. "
        "설계도서에 지지력과 전단파속도가 명기되어 있으면 생략할 수 있습니다.",
    )


def _name(pad: Pad) -> str:
    return pad.seat.footing.mark or pad.id


def _schedule(title: Text, unit: Heading, bearings: Sequence[Bearing]) -> Table:
    """Footings of one mark, size and route share a row."""
    groups: dict[tuple[Cell, ...], list[Bearing]] = {}
    for bearing in bearings:
        pad, footing = bearing.pad, bearing.pad.seat.footing
        size = " × ".join(f"{side:.0f}" for side in (*pad.seat.size, pad.thickness))
        mats = filter(None, (words(footing, key) for key in ("bottom_bars", "bottom_bars_y")))
        piles: list[Cell] = [] if pad.piles is None else [len(pad.piles)]
        key: tuple[Cell, ...] = (_name(pad), size, " / ".join(mats), *piles, bearing.route)
        groups.setdefault(key, []).append(bearing)
    piled = bearings[0].pad.piles is not None
    columns = [
        _MARK,
        Heading(Text("Size (mm)", "크기(mm)")),
        Heading(Text("Bottom bars", "하부근")),
        *[Heading(Text("Piles", "말뚝 개수"), digits=0)] * piled,
        Heading(Text("Bearing from", "지지력의 근거")),
        _COUNT,
        Heading("W", "kN", 0),
        unit,
    ]
    rows = [
        [*key, len(own), own[0].pad.weight, min(bearing.unit for bearing in own)]
        for key, own in groups.items()
    ]
    note = Text(
        "W is the footing with the soil over it. The expected bearing is the least of the row's "
        "footings, and on springs that of the lower bound.",
        "W는 기초 자중과 상재토 중량입니다. 기대지지력은 해당 행의 최솟값이며, 유한한 강성을 갖는 "
        "기초는 하한치입니다.",
    )
    return Table(title, columns, rows, [note])


def _springs(pads: Sequence[Pad]) -> Table:
    rows: dict[tuple[Cell, ...], None] = {}
    for pad in pads:
        K = [None if np.isinf(k) else k for k in springs.stiffness(pad).tolist()]
        rows[_name(pad), *K, springs.variation(pad)] = None
    columns = [
        _MARK,
        *(Heading(f"K{axis}", "kN/mm", 0) for axis in "xyz"),
        *(Heading(f"K{axis * 2}", "kN·m/rad", 0) for axis in "xyz"),
        Heading("Cv"),
    ]
    note = Text(
        "Commentary tables 8.4.1 and 8.4.2, or eqs. 8.4.3 and 8.4.4. A blank is held.",
        "해표 8.4.1, 8.4.2 또는 식 (해 8.4.3), (해 8.4.4). 빈 칸은 고정입니다.",
    )
    return Table(Text("Expected soil springs", "지반 스프링의 기대강성"), columns, [*rows], [note])
