"""Masonry partitions of the model, which 9.7.1.2 sends to chapter 6."""

from dataclasses import replace

from naejin.kernel.checks import Check, Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import Wall
from naejin.kernel.geometry import SAME_FLOOR
from naejin.kernel.text import Text
from naejin.plugins.systems.masonry_infill.bays import face_of, shaking_of
from naejin.plugins.systems.nonstructural.case import Case, Criterion

OUT_OF_PLANE = Criterion(
    "out-of-plane", Text("masonry out of plane", "조적벽체 면외 검토"), "6.1.5"
)


def masonry_partition(run: Run, wall: Wall, objective: Objective, case: Case) -> Check:
    """Table 2.1.1 pairs the two higher levels with immediate occupancy."""
    reaches_floor = wall.top >= run.building.storey(wall.storey).top - SAME_FLOOR
    face = face_of(run, wall, wall.height, reaches_floor)
    shaking = shaking_of(run, objective)
    shaking = replace(shaking, level="LS" if case.level == "life_safety" else "IO")
    demand, capacity = face.demand_and_capacity(shaking)
    unit = "" if face.exempt(shaking) else "kN/m²"
    return OUT_OF_PLANE.compare(case, demand, capacity, unit, face.steps(shaking))
