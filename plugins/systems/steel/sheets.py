"""The report's sheets on steel: its strengths, and schedules of members."""

from collections.abc import Iterator, Mapping, Sequence

from naejin.kernel.elements import Frame
from naejin.kernel.sheets import Cell, Heading, Sheet, Table, Working
from naejin.kernel.text import Text
from naejin.plugins.systems.steel.grades import Steel
from naejin.plugins.systems.steel.members import Member

_SCHEDULES = {
    "column": Text("Columns", "기둥 일람"),
    "beam": Text("Beams", "보 일람"),
    "brace": Text("Braces", "가새 일람"),
}
_COLUMNS = (
    Heading(Text("Mark", "부재명")),
    Heading(Text("Storeys", "층")),
    Heading(Text("Count", "개수"), digits=0),
    Heading(Text("Section", "단면")),
    *(Heading(name, "MPa", 0) for name in ("Fy", "Fye")),
    *(Heading(name, "m") for name in ("KLx", "KLy", "Lb")),
    *(Heading(name, "kN", 0) for name in ("PCL", "TCE")),
    *(Heading(name, "kN·m", 1) for name in ("MCEx", "MCEy")),
)
_Alike = Mapping[tuple[str, Member], Sequence[Frame]]


def steel_sheets(
    title: Text, frames: Sequence[Frame], members: Sequence[Member]
) -> Iterator[Sheet]:
    kinds: dict[str, dict[tuple[str, Member], list[Frame]]] = {}
    steels: dict[tuple[object, ...], tuple[Steel, dict[str, None]]] = {}
    for frame, member in zip(frames, members, strict=True):
        mark, steel = frame.mark or frame.section.name, member.steel
        kinds.setdefault(frame.kind, {}).setdefault((mark, member), []).append(frame)
        values = tuple(step.value for step in steel.steps)
        steels.setdefault(values, (steel, {}))[1][mark] = None
    if kinds:
        name = Text(f"{title.en}: material strengths", f"{title.ko}의 재료강도")
        yield Sheet("materials", name, [_strengths(*used) for used in steels.values()])
        own = [_schedule(name, kinds[kind]) for kind, name in _SCHEDULES.items() if kind in kinds]
        yield Sheet("members", title, own)


def _strengths(steel: Steel, marks: Mapping[str, None]) -> Working:
    names = ", ".join(list(marks)[:8]) + ", …" * (len(marks) > 8)
    return Working(Text(f"Used in {names}", f"{names}에 적용"), steel.steps)


def _schedule(title: Text, alike: _Alike) -> Table:
    """One row for each mark and set of strengths."""
    rows: list[list[Cell]] = [
        [
            mark, ", ".join(dict.fromkeys(frame.storey for frame in own)), len(own),
            m.profile.name, m.steel.Fy, m.steel.Fye,
            m.lengths.KLx, m.lengths.KLy, m.lengths.Lb, m.P_CL.P, m.T_CE, *m.M_CE,
        ]
        for (mark, m), own in alike.items()
    ]  # fmt: skip
    return Table(title, _COLUMNS, rows)
