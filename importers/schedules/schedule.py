"""Completes a building from its schedule."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.importers.schedules.floor_loads import with_floor_loads
from naejin.importers.schedules.layout import Fields, fields_of, kind_named, model_value
from naejin.importers.schedules.names import EVERY, folded, mark_of
from naejin.importers.schedules.overrides import overridden, with_thickened_walls
from naejin.importers.schedules.rows import (
    Index,
    Line,
    is_schedule,
    lines_of,
    merged,
    schedule_tables,
    shown_in,
    where,
)
from naejin.importers.schedules.values import is_bars, written
from naejin.importers.sheets import Table
from naejin.kernel.building import Building
from naejin.kernel.context import Context
from naejin.kernel.elements import Component, Element
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text

BLANK = "?"
_RESHAPING = ("section", "thickness_mm", "material", "size_x_mm", "size_y_mm")


def with_schedule(building: Building, context: Context) -> Building:
    project = context.project
    path = project.locate(project.building.schedule or "")
    if not path.is_file():
        remedy = "Give its path relative to the project file, or write it with `naejin init`."
        raise project.error("building.schedule", f"there is no file {path}", remedy)
    fields = fields_of(context.registry)
    tables = schedule_tables(context.reads(path), fields)
    if not any(map(is_schedule, tables)):
        raise InputError(path, None, "no row looks like the header", "Head the marks `mark`.")
    for table in filter(is_schedule, tables):
        own = fields.get(kind_named(table.sheet) or "")
        table.refuse_misheaded(*(key for key in table.misheaded.values() if own and key not in own))
    index = Index(building)
    lines = list(lines_of(tables, index, fields))
    if added := _new_components(building, lines, index):
        building = building.with_elements(added)
        index = Index(building)
    building = _with_rows(building, [x for x in lines if x.kind != "load"], index, fields)
    building = with_floor_loads(building, [x for x in lines if x.kind == "load"], index)
    return building.noting(*_unread(tables), *_hidden(lines))


def _with_rows(building: Building, lines: Sequence[Line], index: Index, fields: Fields) -> Building:
    applying: dict[str, list[Line]] = defaultdict(list)
    notes: dict[Text, None] = {}
    for line in lines:
        if not line.facts and not index.is_current(line):
            continue
        elements = index.elements(line.row, line.kind)
        if line.facts and not elements:
            raise index.unmatched(line.row, line.kind)
        for element in elements:
            applying[element.id].append(line)
        notes |= dict.fromkeys((*_departures(line, elements), *_dashed(line, elements)))
    # The elements of one mark have the same rows, so their facts are worked out once.
    worked: dict[tuple[Line, ...], tuple[dict[str, tuple[Fact, Line]], dict[str, Fact]]] = {}
    changed = []
    for name, own in applying.items():
        element = building.elements[name]
        if (key := tuple(own)) not in worked:
            typed = merged(own, f"{mark_of(element)} in {element.storey}")
            blanks = _blanks(own, [k for k in fields.get(own[0].kind, ()) if k not in typed])
            worked[key] = typed, blanks | {k: fact for k, (fact, _) in typed.items()}
        typed, facts = worked[key]
        element = overridden(building, element, typed)
        changed.append(replace(element, facts={**element.facts, **facts}))
    return with_thickened_walls(building, building.with_elements(changed)).noting(*notes)


def _blanks(lines: Sequence[Line], keys: Sequence[str]) -> dict[str, Fact]:
    """Where each missing value would go: in the widest row that names the element's mark."""
    ordered = sorted(lines, key=lambda line: (line.rank >= 2, -line.rank))
    cells = {k: line.row[k] for line in ordered for k in keys if k in line.row.table.columns}
    return {BLANK + key: Fact("", Origin.SCHEDULE, where(cell)) for key, cell in cells.items()}


def _departures(line: Line, elements: Sequence[Element]) -> Iterator[Text]:
    """Where the schedule reshapes the model, or shows what the model no longer says."""
    shown = {k: text for k, text in shown_in(line.row).items() if k in line.row}
    for key in dict.fromkeys((*_RESHAPING, *shown)):
        if key not in line.facts and key not in shown:
            continue
        text = written(line.facts[key].value) if key in line.facts else shown[key]
        values = dict.fromkeys(written(v) for e in elements if (v := model_value(e, key)))
        others = ", ".join(value for value in values if folded(value) != folded(text))
        cell, mark = where(line.row[key]), line.row["element"].text or line.row["mark"].text
        if others and key in line.facts and key in _RESHAPING:
            yield Text(
                f"{mark}: {key} is {text} by the schedule, where the model has {others} ({cell}).",
                f"{mark}: 모델의 {key} {others} 대신 일람표의 {text} 값을 적용했습니다({cell}).",
            )
        elif elements and key not in line.facts and (others or not values):
            yield Text(
                f"{mark}: {key} shows {text} from an earlier model, and is not used ({cell}). "
                "Run `naejin init` to refresh it.",
                f"{mark}: {key}의 {text} 값은 이전 모델에서 가져온 것이어서 적용하지 않았습니다"
                f"({cell}). `naejin init`을 다시 실행하십시오.",
            )


def _dashed(line: Line, elements: Sequence[Element]) -> Iterator[Text]:
    for key in (key for key in line.row if line.row[key].is_dash):
        if any(is_bars(model_value(element, key)) for element in elements):
            cell = where(line.row[key])
            yield Text(
                f"A dash does not take away the bars that the model gives as {key} ({cell}).",
                f"'-' 표기로는 모델의 {key} 철근이 삭제되지 않습니다({cell}).",
            )


def _hidden(lines: Sequence[Line]) -> Iterator[Text]:
    """A filter hides rows too, so they count; but whoever reads the sheet would miss them."""
    rows = [line.row for line in lines if line.facts and line.row.number in line.row.table.hidden]
    if places := "; ".join(row.place for row in rows[:10]) + "; …" * (len(rows) > 10):
        yield Text(
            f"Hidden rows of the schedule were used: {places}.",
            f"일람표의 숨겨진 행도 적용했습니다: {places}.",
        )


def _new_components(building: Building, lines: Sequence[Line], index: Index) -> list[Component]:
    """A row with a category adds one to each of its storeys that lacks its mark."""
    standing = {
        (folded(mark_of(element)), element.storey) for element in index.by_kind["component"]
    }
    known = {mark for mark, _ in standing}
    added: dict[tuple[str, str], Component] = {}
    for line in lines:
        mark = line.row["mark"].text
        if line.kind != "component" or "category" not in line.facts:
            continue
        storeys = line.row["storeys"].text
        if folded(mark) in known and (line.row["element"] or folded(storeys) in {"", *EVERY}):
            continue
        if not mark or not storeys:
            cell = line.row["storeys" if mark else "mark"]
            raise cell.error("a new component needs a mark and its storeys", "Fill in the cell.")
        for storey in index.storeys(line.row):
            name = f"{mark}-{storey}"
            while name in building.elements:
                name += "+"
            component = Component(id=name, storey=storey, mark=mark, category="")
            added.setdefault((folded(mark), storey), component)
    return [component for key, component in added.items() if key not in standing]


def _unread(tables: Sequence[Table]) -> Iterator[Text]:
    """A misspelt heading must not lose its values in silence."""
    for table in tables:
        sheet = table.sheet or table.file.replace("\\", "/").rpartition("/")[2]
        if not is_schedule(table):
            yield Text(
                f"Sheet {sheet} of the schedule has no column of marks, and was not read.",
                f"일람표의 {sheet} 시트는 부재명 열이 없어 읽지 않았습니다.",
            )
        elif used := [key for key in table.unknown if any(key in row for row in table.rows)]:
            yield Text(
                f"In {sheet}, no installed system knows these columns, so their values were not "
                f"used: {', '.join(used)}.",
                f"{sheet}: 다음 열은 알 수 없는 항목이어서 적용하지 않았습니다: {', '.join(used)}.",
            )
