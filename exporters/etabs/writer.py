"""A building as an ETABS text model."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from naejin.exporters.etabs.amend import amended
from naejin.exporters.etabs.draft import TEMPLATES, Draft, record
from naejin.exporters.etabs.layout import VERSION, whole_file, with_decimal_commas
from naejin.exporters.etabs.parts import Parts, parts_of
from naejin.exporters.etabs.templates import MERGE_TOLERANCE
from naejin.exporters.models import with_bearing_named
from naejin.importers.etabs.grammar import Record, Word
from naejin.importers.etabs.reader import FORMAT, Original, Reading
from naejin.importers.etabs.settings import EtabsSettings
from naejin.importers.etabs.source import FORCES, LENGTH, LENGTHS
from naejin.kernel.building import Building
from naejin.kernel.errors import InputError
from naejin.kernel.files import encode_model
from naejin.kernel.loads import MassSource
from naejin.kernel.project import Project
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights

CODE_PAGE = "cp949"  # ETABS reads the code page of Windows, and our users' is Korean
_DRAWING_AIDS = ("TITLE1", "TITLE2", "RLLF", "GRIDSYSTEM", "GRID", "GENGRID", "PROJECTINFO")
_REWRITTEN = ("AUTOMESHOPTIONS", "AUTORECTMESH", "MASSOPTIONS", "DYNAMICS", "RSCASE")


def write_model(
    building: Building, path: Path, project: Project, afresh: bool = False
) -> list[Text]:
    """Returns what the file could not carry. `afresh` keeps only a source's labels and grids."""
    if not building.storeys:
        raise InputError(
            project.path, None, "the model has no storeys", "ETABS needs at least one."
        )
    settings, building = project.settings(EtabsSettings), with_bearing_named(building)
    native = building.native
    original: Original | None = native.content if native and native.format == FORMAT else None
    reading = Reading(original) if original else None
    encoding = original.encoding if original and not original.text.isascii() else CODE_PAGE

    def read_back(lines: list[str]) -> Building:
        return Reading(Original(path, "\n".join(lines), encoding, settings)).building

    draft, lines = Draft(encoding, reading, amending=True), None
    if reading and not afresh:
        lines = amended(draft, building)
        untouched = lines == list(reading.source.document.lines)
        if lines and not untouched and not _carries(building, read_back(lines)):
            lines = None
    if lines is None:
        draft = Draft(encoding, reading)
        lines = list(whole_file(draft.names("")(path.name), _records(draft, building)))
        _note_differences(draft, building, read_back, lines)
    if settings.decimal_comma or (reading and _has_decimal_commas(reading)):
        lines = [with_decimal_commas(line) for line in lines]
    path.write_bytes(encode_model("\n".join([*lines, ""]), encoding, "$"))
    return draft.report()


def _has_decimal_commas(reading: Reading) -> bool:
    fields = (field for given in reading.source.document.records for field in given.fields)
    return any(isinstance(field, Word) and re.match(r"-?\d+,\d", field) for field in fields)


def _records(draft: Draft, building: Building) -> Iterator[Record]:
    parts = parts_of(draft, building)
    force = next(name for name, size in FORCES.items() if size == draft.units.force)
    length = next(name for name, size in LENGTHS.items() if size == draft.units.length)
    yield record("PROGRAM", "ETABS", VERSION=VERSION)
    yield record("UNITS", force, length, "C")
    kept = list(_kept(draft, parts))
    yield from (given for given in kept if given.keyword.startswith("TITLE"))
    tolerance = draft.reading.layout.tolerance if draft.reading else MERGE_TOLERANCE
    yield record("PREFERENCE", MERGETOL=draft.out(tolerance, LENGTH))
    yield from (given for given in kept if not given.keyword.startswith("TITLE"))
    keywords = {given.keyword for given in kept}
    if "GRIDSYSTEM" not in keywords:
        yield record("GRIDSYSTEM", "G1", TYPE="CARTESIAN", BUBBLESIZE=draft.out(1250, LENGTH))
    if "PROJECTINFO" not in keywords:
        yield record("PROJECTINFO", MODELNAME=draft.names("PROJECTINFO")(building.name or "Model"))
    yield from draft.definitions
    yield from (given for records in parts.values() for given in records)


def _kept(draft: Draft, parts: Parts) -> Iterator[Record]:
    """What a file written afresh takes over from its source. It reports the rest."""
    if draft.reading is None:
        return
    source = draft.reading.source
    written = {
        given.keyword for records in (draft.definitions, *parts.values()) for given in records
    }
    written |= {"PROGRAM", "UNITS", "PREFERENCE", *_REWRITTEN}
    for keyword, records in list(source.by_keyword.items()):
        if keyword in TEMPLATES or (keyword in _DRAWING_AIDS and not source.before_2013):
            yield from records
        elif records and keyword not in written:
            draft.lose(
                keyword,
                f"The model was written anew in the layout of version {VERSION}, without unused "
                "definitions and without these records of its source",
                f"모델을 {VERSION} 버전 형식으로 새로 썼으며, 쓰지 않는 정의와 원본의 다음 항목은 "
                "제외했습니다",
            )


def _carries(building: Building, written: Building) -> bool:
    """Whether an amended file has the building's members, mass and loads, each once."""
    shown = [case.name for case in building.cases if case.name in {c.name for c in written.cases}]
    pairs = [(floor_weights(building), floor_weights(written))]
    for name in shown:
        source = MassSource(cases={name: 1.0})
        pairs.append((floor_weights(replace(building, masses=()), source),
                      floor_weights(replace(written, masses=()), source)))  # fmt: skip
    return all(
        abs(ours[storey] - theirs.get(storey, 0.0)) <= 1e-4 * abs(ours[storey]) + 1.0
        for ours, theirs in pairs
        for storey in ours
    )


def _note_differences(
    draft: Draft, building: Building, read_back: Callable[[list[str]], Building], lines: list[str]
) -> None:
    for item in building.left_out:
        if item.blocks_pass:
            draft.lose(
                item.id,
                "What was left out on reading is not in it",
                "읽을 때 제외된 항목은 들어 있지 않습니다",
            )
    if any(problem.blocks_pass for problem in building.problems):
        draft.lose(
            "",
            "It does not record the problems that bar a pass, which remain (see `naejin inspect`)",
            "만족 판정을 막는 문제점은 기록되지 않으나 남아 있습니다(`naejin inspect` 참조)",
        )
    try:
        written = read_back(lines)
    except InputError as error:
        draft.lose(error.cause, "Naejin would not read it back", "Naejin이 다시 읽을 수 없습니다")
        return
    if [s.below_ground for s in written.storeys] != [s.below_ground for s in building.storeys]:
        draft.lose(
            "", "It does not say which storeys are below ground", "지하층 구분은 담지 못합니다"
        )
    ours, theirs = (sum(floor_weights(one).values()) / 1e3 for one in (building, written))
    if abs(theirs - ours) > 1e-3 * ours:
        draft.lose(
            f"{ours:,.1f} kN → {theirs:,.1f} kN",
            "The seismic weight changed",
            "유효건물중량이 달라졌습니다",
        )
