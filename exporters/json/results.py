"""An evaluation as plain data."""

import json
import math
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from naejin.kernel.checks import Check, Objective
from naejin.kernel.results import Evaluation, Outcome, StoreyResult
from naejin.kernel.text import Text
from naejin.kernel.units import shown

FORMAT = 1


def write_results(evaluation: Evaluation, folder: Path) -> Sequence[Text]:
    # One record a line: a large run stays quick to write, and two runs can be compared by line.
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    entries = [
        f" {encode(key)}: [\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        if isinstance(value, list) and value
        else f" {encode(key)}: {encode(value)}"
        for key, value in results(evaluation).items()
    ]
    (folder / "results.json").write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")
    return ()


def results(evaluation: Evaluation) -> dict[str, Any]:
    building = evaluation.building
    return {
        "format": FORMAT,
        "version": metadata.version("naejin"),
        "building": building.name,
        **_found(evaluation),
        "variants": [{"name": name, **_found(v)} for name, v in evaluation.variants.items()],
        "left_out": [{"id": item.id, "reason": item.reason.en} for item in building.left_out],
        "failures": _english(evaluation.failures),
        "plugins": dict(evaluation.plugins),
        "inputs": dict(evaluation.inputs),
    }


def _found(evaluation: Evaluation) -> dict[str, Any]:
    return {
        **_judged(evaluation),
        **evaluation.figures,
        "storeys": [_storey(o, storey) for o in evaluation.outcomes for storey in o.storeys],
        "checks": [_check(o, check) for o in evaluation.outcomes for check in o.checks],
        "records": [
            {"procedure": o.procedure, "structure": o.structure, **record}
            for o in evaluation.outcomes
            for record in o.records
        ],
        "assumptions": _english(evaluation.assumptions),
        "problems": _english([problem.text for problem in evaluation.building.problems]),
    }


def _judged(evaluation: Evaluation) -> dict[str, Any]:
    judgement = evaluation.judgement
    objectives = []
    for (procedure, objective), verdict in evaluation.verdicts().items():
        parts = [
            result
            for outcome in evaluation.outcomes
            if outcome.procedure == procedure
            for result in outcome.objectives
            if result.objective == objective
        ]
        objectives.append(
            {
                "procedure": procedure,
                **_objective(objective),
                "verdict": verdict,
                "within_limits": all(part.within_limits for part in parts),
                "reasons": _english([reason for part in parts for reason in part.reasons]),
            }
        )
    return {
        "verdict": judgement.verdict,
        "screening": judgement.screening,
        "reasons": _english(judgement.reasons),
        "out_of_scope": _english(judgement.out_of_scope),
        "decisions": [
            {**_objective(result.objective), "verdict": result.verdict, "procedure": by or None}
            for result, by in judgement.objectives
        ],
        "objectives": objectives,
    }


def _objective(objective: Objective | None) -> dict[str, Any]:
    return {
        "return_period": objective and objective.return_period,
        "level": objective and objective.level,
    }


def _storey(outcome: Outcome, storey: StoreyResult) -> dict[str, Any]:
    record = {
        "procedure": outcome.procedure,
        "structure": outcome.structure,
        "return_period": storey.objective.return_period,
        "storey": storey.storey,
        "direction": storey.direction,
        "shear_kn": _number(storey.shear, "kN"),
    }
    if storey.dcr is not None:
        record |= {"dcr": _number(storey.dcr), "level": storey.level}
    for key, value in (
        ("drift_ratio", storey.drift_ratio),
        ("displacement_mm", storey.displacement),
        ("acceleration_g", storey.acceleration),
    ):
        if value is not None:
            record[key] = _number(value)
    return record


def _check(outcome: Outcome, check: Check) -> dict[str, Any]:
    return {
        "procedure": outcome.procedure,
        "structure": outcome.structure,
        **_objective(check.objective),
        "subject": check.subject,
        "storey": check.storey,
        "direction": check.direction,
        "check": check.check,
        "clause": check.clause,
        "combination": check.combination,
        "demand": _number(check.demand, check.unit),
        "capacity": _number(check.capacity, check.unit),
        "unit": check.unit,
        "ratio": _number(check.ratio),
        "status": check.status,
        "mode": check.mode and check.mode.en,
        "missing": check.missing and check.missing.en,
    }


def _number(value: float | None, unit: str = "") -> float | None:
    """JSON has no infinity, so the ratio of a demand with no capacity is null."""
    return float(shown(value, unit)) if value is not None and math.isfinite(value) else None


def _english(texts: Sequence[Text]) -> list[str]:
    return list(dict.fromkeys(text.en for text in texts))
