"""What a study adds to results.json."""

import math

from naejin.kernel.checks import Check
from naejin.kernel.elements import Point2
from naejin.plugins.retrofit.comparison import (
    Assessed,
    Suggestion,
    changes,
    irregularities,
    neighbours,
)
from naejin.plugins.retrofit.survey import Loads


def of_scheme(before: Assessed, after: Assessed) -> dict[str, object]:
    return {
        "changes": [
            {
                "action": action,
                "id": element.id,
                "kind": element.kind,
                "mark": element.mark,
                "storey": element.storey,
                "from_m": _metres(start),
                "to_m": _metres(end),
            }
            for action, element, (start, end) in changes(before.building, after.building)
        ],
        "added_irregularities": [
            {
                "kind": own.kind,
                **dict(zip(("structure", "storey", "direction"), own.place, strict=True)),
                "before": own.before,
                "after": own.after,
                "limit": own.limit,
            }
            for own in irregularities(before, after)
        ],
        "neighbours": [
            {
                "kind": own.kind,
                "subject": own.element.id,
                "storey": own.element.storey,
                "at_m": _metres(own.place),
                "before": _loads(own.before, own.checks[0]),
                "after": _loads(own.after, own.checks[1]),
            }
            for own in neighbours(before, after)
        ],
    }


def of_search(suggestion: Suggestion) -> dict[str, object]:
    walls = [
        {
            "mark": wall.kind.mark,
            "from_m": _metres(wall.bay.start),
            "to_m": _metres(wall.bay.end),
            "storeys": [wall.bay.storey],
        }
        for wall in suggestion.walls
    ]
    return {
        "search": {
            "found": suggestion.found,
            "variant": suggestion.scheme and suggestion.scheme.name,
            "procedure": suggestion.procedure,
            "trials": len(suggestion.trials),
            "walls": walls,
            "remaining": [text.en for text in suggestion.remaining],
        }
    }


def _metres(point: Point2) -> list[float]:
    return [round(value) / 1e3 for value in point]


def _loads(loads: Loads, worst: Check | None) -> dict[str, object]:
    ratio = worst.ratio if worst else None
    return {
        "gravity_kn": loads.gravity / 1e3,
        "seismic_axial_kn": loads.axial / 1e3,
        "seismic_shear_kn": loads.shear / 1e3,
        "seismic_moment_knm": loads.moment / 1e6,
        "check": worst and worst.check,
        "ratio": ratio if ratio is not None and math.isfinite(ratio) else None,
        "status": worst and worst.status,
    }
