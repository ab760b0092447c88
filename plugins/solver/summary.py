"""What `naejin analyse` reports: the periods and static cases of a model as drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.errors import AnalysisError

if TYPE_CHECKING:
    from naejin.plugins.solver import Analysis, Response

_SAG = 100.0


def summarise(building: Building, modes: int | None = None) -> dict[str, Any]:
    from naejin.plugins.solver import Analysis, Structure

    structure = Structure(building, as_drawn=True)
    # As in the programs that models come from, modes take one-way members as plain trusses.
    analysis = Analysis(structure, one_way_share=1.0)
    names = list(structure.loading.cases)
    found = analysis.modes(modes)
    problems = [problem.text.en for problem in building.problems]
    try:
        responses = [analysis.static(names)]
    except AnalysisError:
        responses = [_alone(analysis, name, problems) for name in names]
    joints = list(building.joints)
    reactions = [row for response in responses for row in response.total_reaction()]
    largest = [row for r in responses for row in np.abs(r.displacements(joints)).max(axis=0)[:, :3]]
    problems += _sagging(building, names, responses)
    floors = structure.floors
    storeys = zip(
        building.storeys,
        floors.weights,
        floors.centres,
        analysis.centres_of_rigidity(),
        strict=True,
    )
    return {
        "periods_s": found.periods.tolist(),
        "mass_ratios": found.mass_ratios.tolist(),
        "weight_kn": float(floors.weights.sum() / 1e3),
        "cases": {
            name: {"reaction_kn": (reaction / 1e3).tolist(), "max_displacement_mm": moved.tolist()}
            for name, reaction, moved in zip(names, reactions, largest, strict=True)
        },
        "storeys": [
            {
                "name": storey.name,
                "weight_kn": float(weight / 1e3),
                "centre_of_mass_m": (mass / 1e3).tolist(),
                "centre_of_rigidity_m": (rigidity / 1e3).tolist(),
            }
            for storey, weight, mass, rigidity in storeys
        ],
        "p_delta": any(building.analysis.p_delta.values()),
        "assumptions": [text.en for text in (*building.assumptions, *structure.notes)],
        "problems": problems,
    }


def _sagging(building: Building, names: list[str], responses: list[Response]) -> list[str]:
    """A model that has lost a support may still solve."""
    dead = {case.name for case in building.cases if case.kind == "dead"}
    joints = list(building.joints)
    moved = np.concatenate([response.displacements(joints)[..., 2] for response in responses], 1)
    sag = -moved[:, [name in dead for name in names]].sum(axis=1)
    if sag.max() <= _SAG:
        return []
    joint = building.joints[joints[int(sag.argmax())]]
    place = ", ".join(f"{c / 1e3:.2f}" for c in joint.point)
    return [
        f"Joint {joint.id} at ({place}) m sags {sag.max():,.0f} mm under dead load. See that no "
        "support is missing there."
    ]


def _alone(analysis: Analysis, name: str, problems: list[str]) -> Response:
    """Wind or earthquake, without gravity, may lift a building off its one-way supports."""
    try:
        return analysis.static([name])
    except AnalysisError as error:
        response = analysis.static([name], both_ways=True)
        problems.append(f"Case {name} is solved with one-way members acting both ways. {error}")
        return response
