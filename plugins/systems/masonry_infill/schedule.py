"""The report's schedule of infill and sill walls: appendix B, 3.3."""

from collections.abc import Sequence

from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.sheets import Cell, Heading, Sheet, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.materials import CONDITIONS
from naejin.plugins.systems.brickwork.strengths import masonry_of
from naejin.plugins.systems.masonry_infill.bays import Bay, bays_of, faces_of
from naejin.plugins.systems.masonry_infill.panel import MODES

_TITLE = Text("Infill and sill walls", "채움벽, 허리벽 일람표")
_KINDS = {"infill": Text("Infill", "채움벽"), "sill": Text("Sill wall", "허리벽")}
_STOREY, _WALL = Heading(Text("Storey", "층수")), Heading(Text("Wall", "벽체"))


def schedule(run: Run, walls: Sequence[Wall]) -> Sheet:
    order = {storey.name: index for index, storey in enumerate(run.building.storeys)}
    walls = sorted(walls, key=lambda wall: order[wall.storey])
    columns = [
        _STOREY,
        _WALL,
        Heading(Text("Between columns", "위치(기둥)")),
        Heading(Text("Kind", "종류")),
        Heading(Text("Height", "높이"), "mm", 0),
        Heading(Text("Thickness", "두께"), "mm", 0),
        Heading(Text("Condition", "상태판정")),
        Heading("f'm", "MPa"),
    ]
    rows = [_row(run, wall) for wall in walls]
    tables = [Table(_TITLE, columns, rows)]
    if bays := [bay for wall in walls for bay in bays_of(run, wall) if bay.has_struts]:
        tables.append(_struts(bays))
    return Sheet("members", _TITLE, tables)


def _row(run: Run, wall: Wall) -> list[Cell]:
    masonry = masonry_of(run, wall)
    between = dict.fromkeys(column.id for bay in bays_of(run, wall) for column in bay.columns)
    return [
        wall.storey, wall.id, " ~ ".join(between) or None, _KINDS[wall.role],
        faces_of(run, wall)[0].h, wall.thickness, CONDITIONS[masonry.condition], masonry.fm(False),
    ]  # fmt: skip


def _struts(bays: Sequence[Bay]) -> Table:
    columns = [
        _STOREY,
        _WALL,
        Heading("Lm", "mm", 0),
        Heading("rop"),
        Heading("Km", "kN/mm", 1),
        *(Heading(symbol, "kN", 1) for symbol in ("Vbjs,e", "Vdc,e", "Vbm,e")),
        Heading("β"),
        Heading(Text("Failure mode", "파괴모드")),
        Heading(Text("Behaviour", "거동")),
    ]
    rows: list[list[Cell]] = []
    for bay in bays:
        panel, strengths = bay.panel, bay.panel.strengths(expected=True)
        rows.append([
            bay.wall.storey, bay.name, panel.L, panel.r_op, panel.stiffness,
            *(strengths.get(mode) for mode in MODES), panel.beta or None, MODES[panel.governing[0]],
            Text("Deformation", "변형지배") if panel.ductile else Text("Force", "힘지배"),
        ])  # fmt: skip
    return Table(Text("Equivalent struts", "등가스트럿의 강성과 강도"), columns, rows)
