"""The file that a building was read from, with only the records of its changes replaced."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace

from naejin.exporters.etabs.draft import TEMPLATES, Draft
from naejin.exporters.etabs.layout import HEADINGS, by_heading
from naejin.exporters.etabs.parts import Key, parts_of
from naejin.importers.etabs import areas, frames, restraints
from naejin.importers.etabs.grammar import Record, Word
from naejin.importers.etabs.reader import Reading
from naejin.importers.etabs.source import Definition
from naejin.kernel.building import Building

_NOTES = ("name", "left_out", "assumptions", "problems", "placement", "native")
_MODEL = [field.name for field in fields(Building) if field.name not in _NOTES]
_AMENDABLE = ("element", "joint", "joint load", "pattern", "mass")
_ADDABLE = (*_AMENDABLE, "case", "outline", "link")
# The keys that a new assignment settles. It inherits the rest from the one that it replaces.
_SETTLED = {
    "LINEASSIGN": frames.READ_KEYS | {"AUTOMESH"},
    "AREAASSIGN": areas.READ_KEYS - {"DIAPH"},
    "POINTASSIGN": restraints.READ_KEYS,
}


def amended(draft: Draft, building: Building) -> list[str] | None:
    """None where the changes go too deep, or the file is of too old a version to add to."""
    reading = draft.reading
    assert reading
    if all(getattr(building, name) == getattr(reading.building, name) for name in _MODEL):
        return list(reading.source.document.lines)
    draft.learning = True
    before = parts_of(draft, reading.building)
    draft.learning = False
    after = parts_of(draft, building)
    changed = {key for key in before | after if before.get(key) != after.get(key)}
    if not changed:
        return list(reading.source.document.lines)
    if reading.source.before_2013 or not all(
        key[0] in (_AMENDABLE if key in before else _ADDABLE) for key in changed
    ):
        return None
    objects = _with_siblings(changed, reading.building)
    gone = [reading.areas[name] for name in objects if name in reading.areas]
    if any("DIAPH" in area.assigned for area in gone):
        changed |= {key for key in after if key[0] == "joint"}
    new = [record for key, records in after.items() if key in changed for record in records]
    kept = {"@".join(record.fields[:2]) for record in new if record.keyword in _SETTLED}
    dropped = list(_superseded(reading, changed, objects, objects - kept))
    new = _inheriting(new, dropped)
    return _spliced(
        reading, {record.line for record in dropped}, [*_needed(draft.definitions, new), *new]
    )


def _needed(definitions: list[Record], records: list[Record]) -> list[Record]:
    """Of the points and templates, those that the new records use."""
    labels = {field for record in records for field in record.fields[:1]}
    shapes = [d for d in definitions if d.keyword in ("LINE", "AREA") and d.fields[0] in labels]
    labels.update(
        field for shape in shapes for field in shape.fields if not isinstance(field, Word)
    )
    return [d for d in definitions if d.keyword not in TEMPLATES or d.fields[0] in labels]


def _with_siblings(changed: set[Key], old: Building) -> set[str]:
    """The file's objects behind the changed elements. Elements that share one change together."""
    sharing: dict[str, list[str]] = defaultdict(list)
    for element in old.elements.values():
        for name in element.source.ids:
            sharing[name].append(element.id)
    waiting = [key[1] for key in changed if key[0] == "element" and key[1] in old.elements]
    objects: set[str] = set()
    while waiting:
        for name in set(old.elements[waiting.pop()].source.ids) - objects:
            objects.add(name)
            waiting += sharing[name]
            changed.update(("element", sibling) for sibling in sharing[name])
    return objects


def _superseded(
    reading: Reading, changed: set[Key], objects: set[str], removed: set[str]
) -> Iterator[Record]:
    source, layout = reading.source, reading.layout
    for record in source.document.records:
        keyword, names = record.keyword, record.fields
        if keyword in ("POINTASSIGN", "POINTLOAD"):
            given = Definition(source, names[:2]).add(record)
            joint = layout.assigned_joint(given)
            key: Key = ("joint", joint)
            if keyword == "POINTLOAD":
                key = ("joint load", joint, reading.patterns.of(given, "LC").name)
            superseded = key in changed
        elif keyword in ("LINEASSIGN", "AREAASSIGN", "LINELOAD", "AREALOAD"):
            superseded = layout.object_id(Definition(source, names[:2]).add(record)) in objects
        elif keyword == "LOADPATTERN":
            superseded = ("pattern", names[0]) in changed
        elif keyword in ("MASSSOURCE", "MASSSOURCELOAD"):
            superseded = ("mass",) in changed
        else:
            # Hinges, design overwrites and group members of an object that is no longer there.
            pairs = ("@".join(names[k : k + 2]) for k in range(min(len(names), 3)))
            superseded = keyword != "LINE" and not removed.isdisjoint(pairs)
        if superseded:
            yield record


def _inheriting(new: list[Record], dropped: list[Record]) -> list[Record]:
    inherited: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for record in dropped:
        if record.keyword in _SETTLED:
            pairs = (pair for pair in record.pairs(2) if pair[0] not in _SETTLED[record.keyword])
            inherited[record.keyword, *record.fields[:2]].update(pairs)
    records = []
    for record in new:
        if old := inherited.get((record.keyword, *record.fields[:2])):
            own = dict(record.pairs(2))
            if "TRANSFORMSTIFF" in own:
                old.pop("CARDINALPT", None)  # the joint offsets hold it now
            words = (f for key, value in (own | old).items() for f in (Word(key), value) if f)
            record = replace(record, fields=(*record.fields[:2], *words))
        records.append(record)
    return records


def _spliced(reading: Reading, dropped: set[int], new: list[Record]) -> list[str]:
    """New records go at the end of their heading, or under a new one in its place in the order."""
    lines = reading.source.document.lines
    last = reading.source.document.records[-1].line
    starts = {n: line[1:].strip() for n, line in enumerate(lines[:last]) if line.startswith("$")}
    ends = dict(zip(starts.values(), [*list(starts)[1:], last], strict=True))
    added: dict[int, list[str]] = defaultdict(list)
    fresh, place = by_heading(new), max(min(starts, default=0), 1)
    for heading in HEADINGS:
        if heading in ends:
            place = ends[heading]
            while place > 1 and not lines[place - 1].strip():
                place -= 1
            added[place] += fresh[heading]
        elif fresh[heading]:
            added[place] += ["", f"$ {heading}", *fresh[heading]]
    result = []
    for number, line in enumerate(lines, 1):
        result += [*([] if number in dropped else [line]), *added.get(number, ())]
    return result
