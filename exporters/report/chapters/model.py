"""Drawings, loads and the analysis model: appendix B's chapters 3 and 4."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from naejin.exporters.report.blocks import form, without_repeats
from naejin.exporters.report.chapters.common import add_sheets
from naejin.exporters.report.document import Bullets, Cell, Figure, Node, Outline, Row, Table
from naejin.exporters.report.findings import Findings
from naejin.exporters.report.pictures.drawings import Dress, Key, kind_key
from naejin.exporters.report.pictures.shapes import Shape
from naejin.exporters.report.symbols import STOCK_NAMES
from naejin.exporters.report.voice import KINDS, Voice, natural
from naejin.kernel.elements import Element, Frame, Slab, Wall
from naejin.kernel.loads import AreaLoad
from naejin.kernel.restraints import Support
from naejin.kernel.sections import designation
from naejin.kernel.text import Text

_CASES = {
    "dead": Text("Dead", "고정하중"),
    "live": Text("Live", "활하중"),
    "roof_live": Text("Roof live", "지붕활하중"),
    "snow": Text("Snow", "설하중"),
    "wind": Text("Wind", "풍하중"),
    "seismic": Text("Seismic", "지진하중"),
    "other": Text("Other", "기타"),
}
_LEGEND = ("column", "wall", "infill", "sill", "partition")
_MOST_NUMBERED = 2500  # elements; the ids of more would not be legible


def drawings(out: Outline, found: Findings) -> None:
    v = found.voice
    out.heading(1, v("Drawings and schedules", "도면 및 부재 일람"), new_page=True)
    out.heading(2, v("Plans", "평면도"))
    out.add(*_plans(found, v("plan", "평면도"), partial(_tag, found)))
    if found.tags:
        rows = [[Cell(tag), v.cell(mark)] for mark, tag in found.tags.items()]
        header = [v("In the drawings", "도면 표기"), v("Mark", "부재기호")]
        out.add(Table(v("Key to long marks", "부재기호 범례"), header, rows, shares=(0.2, 0.8)))
    out.heading(2, v("Elevations", "입면도"))
    out.add(*without_repeats(v, _elevations(found)))
    out.heading(2, v("Members by mark", "부재 일람"))
    out.add(_members(found))
    add_sheets(out, found, "members")


def numbered_plans(out: Outline, found: Findings) -> None:
    v, drawn = found.voice, found.drawings
    if len(drawn.shapes) <= _MOST_NUMBERED and any(e.element for e in found.entries):
        out.heading(1, v("Plans with member numbers", "부재번호 도면"), new_page=True)
        out.add(*_plans(found, v("member numbers", "부재번호"), lambda element: element.id))


def model(out: Outline, found: Findings) -> None:
    v, evaluation = found.voice, found.evaluation
    building = evaluation.building
    out.heading(1, v("Loads and the analysis model", "하중 및 해석모델"), new_page=True)
    if building.cases:
        out.heading(2, v("Dead and live loads", "고정하중 및 활하중"))
        out.add(*_loads(found))
    add_sheets(out, found, "loads")
    out.heading(2, v("The model", "해석모델"))
    whole = Dress(legend=_legend(v, found.drawings.shapes))
    out.add(found.drawings.whole(v("The whole frame", "전체 골조"), whole), _modelling(found))
    add_sheets(out, found, "modes")
    if found.sheets("limits"):
        out.heading(2, v("Limits of use", "평가절차별 요구조건 검토"))
        add_sheets(out, found, "limits", 3)
    out.heading(2, v("Assumptions", "가정사항"), "assumptions")
    problems = [problem.text for problem in building.problems]
    out.add(Bullets(v.each([*problems, *evaluation.assumptions]) or [v("None.", "없음")]))


def _tag(found: Findings, element: Element) -> str:
    return found.tags.get(element.mark, element.mark)


def _legend(voice: Voice, shapes: Sequence[Shape]) -> list[Key]:
    kinds = {shape.kind for shape in shapes}
    return [kind_key(kind, voice.say(KINDS[kind])) for kind in _LEGEND if kind in kinds]


def _dress(voice: Voice, shapes: Sequence[Shape], name: Callable[[Element], str]) -> Dress:
    labels = {s.element.id: name(s.element) for s in shapes if s.kind != "slab"}
    return Dress(labels, legend=_legend(voice, shapes))


def _plans(found: Findings, noun: str, name: Callable[[Element], str]) -> list[Node]:
    v, drawn = found.voice, found.drawings
    figures: dict[str, tuple[Figure, list[str]]] = {}
    groups: list[tuple[str, list[Shape]]] = []
    if footings := [shape for shape in drawn.shapes if shape.kind == "footing"]:
        above = drawn.of_storey(footings[0].element.storey)
        standing = [shape for shape in above if shape.kind in ("column", "wall")]
        figure = drawn.plan("", footings + standing, _dress(v, footings, name))
        figures[figure.svg] = (figure, [v("Foundation", "기초")])
    for storey in found.evaluation.building.storeys:
        own = [s for s in drawn.of_storey(storey.name) if s.kind not in ("footing", "component")]
        groups.append((v.say(storey.name), own))
    for title, shapes in groups:
        if shapes:
            figure = drawn.plan("", shapes, _dress(v, shapes, name))
            figures.setdefault(figure.svg, (figure, []))[1].append(title)
    return [replace(f, title=f"{', '.join(names)} {noun}") for f, names in figures.values()]


def _elevations(found: Findings) -> Iterator[Figure]:
    v = found.voice
    for across, letter in ((1, "y"), (0, "x")):
        lines = found.drawings.frame_lines(across)
        # The outer frames, and one inside.
        for index in sorted({0, len(lines) // 2, len(lines) - 1} if lines else ()):
            place, shapes = lines[index]
            where = f"{letter} = {place / 1e3:zg} m"
            title = v(f"Elevation at {where}", f"{where} 골조 입면도")
            dress = _dress(v, shapes, partial(_tag, found))
            yield found.drawings.elevation(title, shapes, 1 - across, dress)


def _named(voice: Voice, name: str) -> str:
    return voice.say(STOCK_NAMES.get(name.capitalize(), name))


def _members(found: Findings) -> Table:
    v, building = found.voice, found.evaluation.building
    groups: dict[tuple[str, str, str, str], list[str]] = {}
    for shape in found.drawings.shapes:
        element = shape.element
        if isinstance(element, Frame):
            size = designation(element.section)
        elif isinstance(element, Wall | Slab):
            size = f"t = {element.thickness:.0f}"
        else:
            continue
        key = (shape.kind, element.mark, size, _named(v, element.material.name))
        groups.setdefault(key, []).append(element.storey)
    kinds, order = list(KINDS), {storey.name: i for i, storey in enumerate(building.storeys)}
    rows: list[Row] = []
    for key in sorted(groups, key=lambda key: (kinds.index(key[0]), natural(key[1]), key)):
        names = sorted(set(groups[key]), key=lambda name: order.get(name, -1))
        unbroken = order.get(names[-1], 0) - order.get(names[0], 0) == len(names) - 1
        storeys = f"{names[0]} ~ {names[-1]}" if unbroken and len(names) > 2 else ", ".join(names)
        rows.append([*map(v.cell, (KINDS[key[0]], *key[1:], storeys)), v.cell(len(groups[key]))])
    header = [v("Kind", "종류"), v("Mark", "부재기호"), v("Section\n(mm)", "단면\n(mm)")]
    header += [v("Material", "재료"), v("Storeys", "층"), v("Count", "개수")]
    return Table("", header, rows)


def _loads(found: Findings) -> Iterator[Table]:
    v, building = found.voice, found.evaluation.building
    counts = Counter(load.case for load in building.loads)
    rows: list[Row] = [
        [
            Cell(_named(v, case.name)),
            v.cell(_CASES[case.kind]),
            v.cell(-case.self_weight[2], digits=2),
            v.cell(counts[case.name]),
            v.cell(building.mass_source.cases.get(case.name, 0.0), digits=2),
        ]
        for case in building.cases
    ]
    header = [v("Case", "하중조건"), v("Kind", "종류"), v("Self-weight factor", "자중 계수")]
    header += [v("Loads applied", "재하 개수"), v("Factor in the mass", "질량 산입 계수")]
    own = v("The members' own mass is added.", "부재 자중의 질량은 별도로 산입합니다.")
    yield Table(v("Load cases", "하중조건"), header, rows, [own] * building.mass_source.elements)

    pressures: dict[tuple[float, str], dict[str, set[float]]] = {}
    for load in building.loads:
        element = building.elements.get(load.element) if isinstance(load, AreaLoad) else None
        if isinstance(load, AreaLoad) and load.pressure[2] and not isinstance(element, Wall):
            ring = element.joints if isinstance(element, Slab) else load.outline
            z = max(building.joints[joint].z for joint in ring)
            storey = min(building.storeys, key=lambda storey: abs(storey.top - z))
            floor = pressures.setdefault((storey.top, storey.name), {})
            floor.setdefault(load.case, set()).add(round(-load.pressure[2], 5))
    if cases := list(dict.fromkeys(case for floor in pressures.values() for case in floor)):
        rows = [
            [v.cell(key[1]), *(v.cell(sorted(floor.get(c, ())), "kN/m²", 2) for c in cases)]
            for key, floor in sorted(pressures.items(), reverse=True)
        ]
        header = [v("Floor above", "층(상부 바닥)"), *(f"{_named(v, c)}\n(kN/m²)" for c in cases)]
        note = v(
            "Each value that occurs on the floor. Self-weight and line loads are not in them.",
            "해당 바닥에 입력된 값을 모두 나타냅니다. 자중과 선하중은 포함하지 않습니다.",
        )
        yield Table(v("Floor loads", "바닥하중"), header, rows, [note])


def _modelling(found: Findings) -> Table:
    v, building = found.voice, found.evaluation.building

    def support(one: Support) -> str:
        if any(one.springs):
            return v("on springs", "스프링")
        if all(one.fixed):
            return v("fixed", "고정")
        return v("pinned", "핀") if all(one.fixed[:3]) else v("partly held", "부분 구속")

    def listed(counts: Counter[str]) -> Cell:
        words = (v(f"{name}: {n}", f"{name} {n}개") for name, n in counts.most_common())
        return Cell(", ".join(words) or v("None", "없음"))

    kinds = Counter(v.say(KINDS.get(s.kind, s.kind)) for s in found.drawings.shapes)
    floors = Counter(
        v("rigid", "강막") if floor.rigid else v("flexible", "유연")
        for floor in building.diaphragms
    )
    files = ", ".join(path.name for path in found.evaluation.project.models)
    pairs = [
        (v.label("Source", "모델 파일"), v.cell(files)),
        (v.label("Elements", "부재 수"), listed(kinds)),
        (v.label("Supports", "지점"), listed(Counter(map(support, building.supports)))),
        (v.label("Diaphragms", "격막"), listed(floors)),
        (v.label("Basement and below", "지하구조물 모델링 방법"), v.given(found.settings.basement)),
    ]
    return form("", pairs, wide=True)
