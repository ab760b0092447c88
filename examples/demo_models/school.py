"""A four-storey school of the 1980s: three classrooms and two stairs along one corridor.

The classrooms lie between lines A and B, and the corridor between B and C. Each stair has a
concrete wall on both sides. The masonry and the footings are in the project file, as they would be
for a real MIDAS model.
"""

from itertools import pairwise

from mgt import Model

XS = [4.5 * bay for bay in range(9)]
A, B, C = 0.0, 7.5, 10.0
LEVELS = {"1F": 0.0, "2F": 3.3, "3F": 6.6, "4F": 9.9, "Roof": 13.2}
STAIR_WALLS = (*XS[:2], *XS[-2:])
PARAPET = 3.5  # kN/m

# Width and depth in m. A column's depth lies across the building.
SECTIONS = {
    "C1": (0.4, 0.5), "C2": (0.4, 0.5), "C3": (0.4, 0.4), "C4": (0.4, 0.5),
    "G1": (0.35, 0.65), "G2": (0.35, 0.45), "G3": (0.3, 0.45),
}  # fmt: skip
# Dead load, with a 135 mm slab, and live load in kN/m².
FLOORS = {"교실": (4.4, 2.5), "복도": (4.4, 3.0), "계단": (6.2, 3.0), "지붕": (5.2, 1.0)}


def model() -> Model:
    m = Model("Naejin demo: an invented four-storey school of 1985")
    concrete = m.concrete("C21")
    section = {mark: m.rectangle(mark, *size) for mark, size in SECTIONS.items()}
    for z in LEVELS.values():
        for y in (A, B, C):
            for x in XS:
                m.node((x, y, z))
    for name, loads in FLOORS.items():
        m.floor_type(name, *loads)
    for low, high in pairwise(LEVELS.values()):
        roof = high == LEVELS["Roof"]
        for usual, y in (("C1", A), ("C2", B), ("C3", C)):
            for x in XS:
                mark = "C4" if x in STAIR_WALLS and y != C else usual
                m.beam(concrete, section[mark], (x, y, low), (x, y, high), beta=90)
        spans = [("G1", (x, A), (x, B)) for x in XS if x not in STAIR_WALLS]
        spans += [("G2", (x, B), (x, C)) for x in XS]
        spans += [("G3", (a, y), (b, y)) for y in (A, B, C) for a, b in pairwise(XS)]
        for mark, a, b in spans:
            beam = m.beam(concrete, section[mark], (*a, high), (*b, high))
            if roof and (a[1] == b[1] != B or a[0] == b[0] in (XS[0], XS[-1])):
                m.dead_line_load(beam, PARAPET)
        for number, x in enumerate(STAIR_WALLS, 1):
            m.wall(concrete, 0.2, (x, A, low), (x, B, low), high, number)
        for bay in pairwise(XS):
            room = "계단" if bay[0] == XS[0] or bay[1] == XS[-1] else "교실"
            m.floor("지붕" if roof else room, bay, (A, B), high)
            m.floor("지붕" if roof else "복도", bay, (B, C), high)
    m.levels(LEVELS, XS[-1], C)
    m.add("WALLMARK", "W1", "1to4")
    return m


def _column(bars: str, along_h: int) -> dict[str, object]:
    return {
        "bars": bars, "bars_along_h": along_h, "ties": "D10@300", "ties_middle": "D10@300",
        "tie_legs_h": 2, "tie_legs_b": 2, "cover_mm": 60, "hooks": "90", "lap_mm": 900,
    }  # fmt: skip


def _beam(top: tuple[int, int], bottom: tuple[int, int], bar: str) -> dict[str, object]:
    """The counts are at the ends and in the middle."""
    counts = {"top": top, "bottom": bottom}
    bars = {
        f"{side}_{place}": f"{count[place == 'middle']}-{bar}"
        for side, count in counts.items()
        for place in ("i", "middle", "j")
    }
    ties = {"stirrups": "D10@200", "stirrups_middle": "D10@250", "cover_mm": 60, "hooks": "90"}
    return bars | ties


def _footing(side: int, thickness: int, bars: str) -> dict[str, object]:
    return {"size_x_mm": side, "size_y_mm": side, "thickness_mm": thickness, "bottom_bars": bars}


# Kind, mark, storeys, and the cells to fill.
SCHEDULE = [
    ("column", "C1", "", _column("10-D22", 4)),
    ("column", "C1", "3F~4F", {"bars": "10-D19"}),
    ("column", "C2", "", _column("10-D22", 4)),
    ("column", "C2", "3F~4F", {"bars": "10-D19"}),
    ("column", "C3", "", _column("8-D22", 3)),
    ("column", "C4", "", {**_column("10-D22", 4), "ties": "D10@150", "ties_middle": "D10@150"}),
    ("beam", "G1", "", _beam((5, 2), (3, 5), "D22")),
    ("beam", "G1", "4F", {"top_i": "4-D22", "top_j": "4-D22"}),
    ("beam", "G2", "", _beam((3, 3), (3, 3), "D19")),
    ("beam", "G3", "", _beam((3, 2), (3, 3), "D19")),
    ("wall", "W1", "", {"vertical": "2-D10@200", "horizontal": "2-D10@200", "cover_mm": 40}),
    ("footing", "F1", "", _footing(2600, 750, "D19@150")),
    ("footing", "F2", "", _footing(2000, 600, "D19@200")),
    ("footing", "F3", "", _footing(3000, 900, "D22@150")),
]
