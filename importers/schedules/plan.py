"""What `init` has to put in a schedule, given what it holds already."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from naejin.importers.schedules.floor_loads import mean_pressures
from naejin.importers.schedules.layout import Fields, model_value
from naejin.importers.schedules.names import mark_of
from naejin.importers.schedules.rows import Index, Line, is_schedule, shown_in, typed_keys
from naejin.importers.schedules.values import is_filled, written
from naejin.importers.sheets import Row, Table
from naejin.kernel.building import Building
from naejin.kernel.elements import Element
from naejin.kernel.errors import InputError

Cells = dict[str, str]


@dataclass
class Plan:
    refreshed: list[tuple[Row, Cells]] = field(default_factory=list)  # "" clears a cell
    new_rows: dict[str, list[Cells]] = field(default_factory=lambda: defaultdict(list))  # by kind


def plan_for(building: Building, tables: Sequence[Table], fields: Fields) -> Plan:
    index, plan = Index(building), Plan()
    rows = list(_readable(tables, index))
    typed: dict[str, set[str]] = defaultdict(set)  # keys, by element
    floors: dict[str, set[str]] = {}  # keys, by storey
    for row, kind, elements in rows:
        keys = typed_keys(row)
        for element in elements:
            typed[element.id].update(keys)
        for name in index.storeys(row) if kind == "load" else ():
            floors.setdefault(name, set()).update(keys)

    def shared(kind: str, elements: Sequence[Element]) -> Cells:
        overridden = set().union(*(typed[element.id] for element in elements))
        return _shared(elements, [key for key in fields.get(kind, ()) if key not in overridden])

    listed: set[str] = set()
    for row, kind, elements in rows:
        if kind == "load" and len(storeys := index.storeys(row)) == 1:
            own = _floor(building, storeys[0]).items()
            shown = {key: text for key, text in own if key not in floors[storeys[0]]}
            plan.refreshed.append((row, _refresh(row, shown)))
        elif elements and Line(row, kind, {}).rank >= 2:
            listed.update(element.id for element in elements)
            cells = _refresh(row, shared(kind, elements))
            plan.refreshed.append((row, {**cells, "count": str(len(elements))}))
    for kind, elements in index.by_kind.items():
        if kind in fields:
            plan.new_rows[kind] = list(_rows(building, elements, listed, partial(shared, kind)))
    plan.new_rows["load"] = [
        {"storeys": storey.name, **_showing(_floor(building, storey.name))}
        for storey in building.storeys
        if storey.name not in floors
    ]
    plan.new_rows.setdefault("component", [])
    return plan


def _readable(tables: Sequence[Table], index: Index) -> Iterator[tuple[Row, str, list[Element]]]:
    """A row with a fault stays as it is, and `evaluate` names the fault."""
    for row in (row for table in tables if is_schedule(table) for row in table.rows):
        with suppress(InputError):
            if kind := index.kind(row):
                typed_keys(row)
                yield row, kind, index.elements(row, kind)


def _floor(building: Building, storey: str) -> Cells:
    return {k: written(v) for k, v in mean_pressures(building, building.storey(storey)).items()}


def _shared(elements: Sequence[Element], keys: Sequence[str]) -> Cells:
    """The model's values on which all the elements agree."""
    found = {}
    for key in keys:
        if (first := model_value(elements[0], key)) is not None:
            values = {model_value(element, key) for element in elements}
            if all(value is not None and written(value) == written(first) for value in values):
                found[key] = written(first)
    return found


def _showing(values: Cells) -> Cells:
    return {**values, "shown": json.dumps(values, sort_keys=True) if values else ""}


def _refresh(row: Row, values: Cells) -> Cells:
    """The model's values go into the cells that are empty or as `init` left them."""
    typed = typed_keys(row)
    own = {
        *typed,
        *(key for key in values if key not in typed and row[key] and not is_filled(row[key])),
    }
    stale = {key: "" for key in shown_in(row) if key not in own and is_filled(row[key])}
    return stale | _showing({key: text for key, text in values.items() if key not in own})


def _rows(
    building: Building,
    elements: Sequence[Element],
    listed: set[str],
    shared: Callable[[Sequence[Element]], Cells],
) -> Iterator[Cells]:
    """One row for each mark, or one for each run of storeys where the model changes it."""
    order = {storey.name: number for number, storey in enumerate(building.storeys)}
    marks: dict[str, dict[str, list[Element]]] = defaultdict(lambda: defaultdict(list))
    for element in sorted(elements, key=lambda element: order.get(element.storey, 0)):
        marks[mark_of(element)][element.storey].append(element)
    for mark in sorted(marks, key=_natural):
        storeys = marks[mark]
        states = {
            name: None if all(e.id in listed for e in own) else shared(own)
            for name, own in storeys.items()
        }
        for values, group in groupby(storeys, key=states.__getitem__):
            run = list(group)
            if values is not None:
                span = "~".join(dict.fromkeys((run[0], run[-1])))
                yield {
                    "mark": mark,
                    "storeys": span if len(run) < len(storeys) else "",
                    "count": str(sum(len(storeys[name]) for name in run)),
                    **_showing(values),
                }


def _natural(mark: str) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", mark)]
