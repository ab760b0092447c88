"""Result property sets, on a copy of the architect's file or on a file written for the model."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale

from naejin.exporters.ifc.author import PROGRAM, Author, program_version, save
from naejin.exporters.ifc.findings import Findings, findings_of, from_ifc, global_ids
from naejin.exporters.ifc.writer import model_of
from naejin.importers.ifc.analysis_model.records import Entity
from naejin.importers.ifc.opening import open_ifc
from naejin.kernel.building import Building, Problem
from naejin.kernel.checks import Check
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Language, Text, say

PREFIX = "Naejin_Result"
_SAME_LEVEL = 1000.0  # a finish level may lie this far from the structural one


def write_results(evaluation: Evaluation, folder: Path) -> list[Text]:
    findings, ids = findings_of(evaluation), global_ids(evaluation)
    lost: list[Text] = []
    marked: set[str] = set()
    for source, model in _models(evaluation, lost):
        _remove_earlier(model)
        author = Author(model, f"{PREFIX} {source.name}", _history(model))
        marked |= _mark_elements(author, evaluation, findings, ids)
        _mark_storeys(author, evaluation, findings)
        _mark_building(author, evaluation, findings)
        name = source.stem
        while (folder / f"{name}.results.ifc").exists():
            name += "_"
        save(model, folder / f"{name}.results.ifc")
    checked = {subject for found in findings for subject in found.checks}
    if absent := sorted(checked.intersection(ids) - marked):
        names = ", ".join(absent[:10]) + (", …" if len(absent) > 10 else "")
        lost.append(
            Text(
                f"The results of {len(absent)} elements are not in the IFC, which has no such "
                f"elements: {names}.",
                f"부재 {len(absent)}개는 IFC에 없어 결과를 쓰지 못했습니다: {names}.",
            )
        )
    return lost


def _models(evaluation: Evaluation, lost: list[Text]) -> Iterator[tuple[Path, Entity]]:
    project = evaluation.project
    if not from_ifc(evaluation):
        yield project.models[0], model_of(evaluation.building)
        return
    for path in project.models:
        notes: list[Text | Problem] = []
        yield path, open_ifc(path, project.building.encoding, notes)
        if any(isinstance(note, Problem) for note in notes):
            lost.append(
                Text(
                    f"The copy of {path.name} lacks the records that its schema does not define.",
                    f"{path.name}의 사본에는 스키마에 정의되지 않은 레코드가 빠져 있습니다.",
                )
            )


def _remove_earlier(model: Entity) -> None:
    sets = [s for s in model.by_type("IfcPropertySet") if (s.Name or "").startswith(PREFIX)]
    for found in sets:
        properties = found.HasProperties or ()
        for user in model.get_inverse(found):
            if user.is_a("IfcRelDefinesByProperties") and user.RelatingPropertyDefinition == found:
                model.remove(user)
        model.remove(found)
        for entry in properties:
            # Another program may have merged one of ours with an equal one of its own.
            if not model.get_total_inverses(entry):
                model.remove(entry)


def _history(model: Entity) -> Entity:
    """IFC2x3 demands an owner. One record serves every set, and every later run."""
    if model.schema != "IFC2X3":
        return None
    for history in model.by_type("IfcOwnerHistory"):
        if getattr(history.OwningApplication, "ApplicationIdentifier", "") == PROGRAM:
            return history
    new = model.create_entity
    maker = new("IfcOrganization", None, PROGRAM)
    user = new("IfcPersonAndOrganization", new("IfcPerson", None, PROGRAM), maker)
    program = new("IfcApplication", maker, program_version(), PROGRAM, PROGRAM)
    return new("IfcOwnerHistory", user, program, None, "ADDED", CreationDate=int(time.time()))


def _set_name(found: Findings) -> str:
    return f"{PREFIX}_{found.objective.return_period}yr_{found.objective.level}"


def _heading(found: Findings, verdict: str, language: Language) -> dict[str, Any]:
    return {
        "Verdict": verdict,
        "Objective": say(found.objective.title, language),
        "ReturnPeriodYears": found.objective.return_period,
        "Level": found.objective.level,
    }


def _governing(check: Check | None, language: Language) -> dict[str, Any]:
    if check is None:
        return {}
    ratio = check.ratio
    return {
        "Procedure": check.procedure or None,
        "GoverningCheck": check.check,
        "GoverningCheckTitle": say(check.title, language),
        "GoverningSubject": check.subject,
        "Clause": check.clause,
        "Ratio": round(float(ratio), 4) if ratio is not None and math.isfinite(ratio) else None,
        "FailureMode": check.mode and say(check.mode, language),
        "Combination": check.combination or None,
        "Missing": check.missing and say(check.missing, language),
    }


def _mark_elements(
    author: Author, evaluation: Evaluation, findings: Sequence[Findings],
    ids: Mapping[str, Sequence[str]],
) -> set[str]:  # fmt: skip
    """Returns the elements that this file holds. A column through storeys gets their worst."""
    pieces: dict[str, list[str]] = defaultdict(list)
    for name, own in ids.items():
        for id in own:
            pieces[id].append(name)
    language = evaluation.project.evaluation.language
    lost = {item.id: item.reason for item in evaluation.building.left_out if item.blocks_pass}
    marked, seen = set(), set()
    for product in author.model.by_type("IfcProduct"):
        key = product.GlobalId or ""
        if not key or key in seen:
            key += f"#{product.id()}"
        seen.add(key)
        names = pieces.get(key, [])
        marked.update(names)
        for found in findings if names or key in lost else ():
            verdict, check = found.of(names)
            values = _heading(found, verdict, language) | _governing(check, language)
            values["BuildingVerdict"] = found.result.verdict.value
            if names:
                values["Elements"] = ", ".join(names)
            else:
                values["Missing"] = say(lost[key], language)
            author.describe(product, _set_name(found), values)
    return marked


def _floors(model: Entity, building: Building) -> dict[str, Entity]:
    """The file's storey for each of the building's: by name, else by the level of its floor."""
    scale = float(calculate_unit_scale(model)) * 1e3
    floors = model.by_type("IfcBuildingStorey")

    def level(floor: Entity) -> float:
        if not floor.ObjectPlacement:
            return float(floor.Elevation or 0.0) * scale
        return float(get_local_placement(floor.ObjectPlacement)[2, 3]) * scale

    found: dict[str, Entity] = {}
    for storey in building.storeys:
        z = storey.bottom + building.placement.origin[2]
        free = [floor for floor in floors if floor not in found.values()]
        near = [floor for floor in free if floor.Name == storey.name]
        near = near or [floor for floor in free if abs(level(floor) - z) < _SAME_LEVEL]
        if near:
            found[storey.name] = min((abs(level(f) - z), f.id(), f) for f in near)[2]
    return found


def _mark_storeys(author: Author, evaluation: Evaluation, findings: Sequence[Findings]) -> None:
    building, language = evaluation.building, evaluation.project.evaluation.language
    for name, floor in _floors(author.model, building).items():
        members = [e.id for e in building.elements.values() if e.storey == name]
        for found in findings:
            verdict, check = found.of([name])
            values = _heading(found, verdict, language) | _governing(check, language)
            verdicts = [found.of([member])[0] for member in members]
            values |= {
                "FailingMembers": verdicts.count("fail"),
                "IncompleteMembers": verdicts.count("incomplete"),
            }
            for axis in ("x", "y"):
                rows = [row for row in found.storeys if (row.storey, row.direction) == (name, axis)]
                for key, numbers in (
                    ("Shear{}_kN", [abs(row.shear) / 1e3 for row in rows]),
                    ("DCR{}", [row.dcr for row in rows if row.dcr is not None]),
                    ("DriftRatio{}", [r.drift_ratio for r in rows if r.drift_ratio is not None]),
                ):
                    if numbers:
                        values[key.format(axis.upper())] = float(f"{max(numbers):.5g}")
            author.describe(floor, _set_name(found), values)


def _mark_building(author: Author, evaluation: Evaluation, findings: Sequence[Findings]) -> None:
    judgement, language = evaluation.judgement, evaluation.project.evaluation.language

    def joined(texts: Sequence[Text]) -> str | None:
        return " / ".join(say(text, language) for text in texts) or None

    for building in author.model.by_type("IfcBuilding") or author.model.by_type("IfcProject"):
        overall = {
            "Verdict": judgement.verdict.value,
            "ScreeningOnly": judgement.screening,
            "Reasons": joined(judgement.reasons),
            "OutOfScope": joined(judgement.out_of_scope),
            "Program": f"{PROGRAM} {program_version()}",
        }
        author.describe(building, PREFIX, overall)
        for found in findings:
            values = _heading(found, found.result.verdict.value, language)
            values |= {
                "Procedure": found.procedure or None,
                "Achieved": found.result.achieved,
                "Reasons": joined(found.result.reasons),
            }
            author.describe(building, _set_name(found), values)
