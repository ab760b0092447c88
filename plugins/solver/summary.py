"""What `naejin analyse` reports: the periods and static cases of a model as drawn."""

from typing import Any

import numpy as np

from naejin.kernel.building import Building


def summarise(building: Building, modes: int | None = None) -> dict[str, Any]:
    from naejin.plugins.solver import Analysis, Structure

    structure = Structure(building, as_drawn=True)
    # As in the programs that models come from, modes take one-way members as plain trusses.
    analysis = Analysis(structure, one_way_share=1.0)
    names = list(structure.loading.cases)
    static, found = analysis.static(names), analysis.modes(modes)
    largest = np.abs(static.displacements(list(building.joints))[:, :, :3]).max(axis=0)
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
            for name, reaction, moved in zip(names, static.total_reaction(), largest, strict=True)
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
        "problems": [problem.text.en for problem in building.problems],
    }
