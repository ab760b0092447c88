"""8.6 (3): earth pressure on a basement is part of Ex and of Ey."""

from dataclasses import replace

import numpy as np

from naejin.kernel.context import Run
from naejin.kernel.sheets import Heading, Table
from naejin.kernel.text import Text
from naejin.plugins.guideline.basis import STOREY
from naejin.plugins.guideline.earth import basement_of, missing_pressure, span_effects
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.earthquake import (
    EX,
    EY,
    TX,
    TY,
    signed_earthquake,
    unsigned_earthquake,
)
from naejin.plugins.methods.linear.effects import joined
from naejin.plugins.methods.linear.judging import Basis, Loading

_ONE_SIDED = Text(
    "Static and seismic earth pressure act on one side of the basement, across its whole width, "
    "with nothing on the far side (8.6 (6)). In the static procedure its floors also take the "
    "ground's acceleration. Exported evaluation models hold neither load.",
    "정적토압과 지진토압은 지하구조 한쪽 면의 전 폭에 편토압으로 재하했습니다(8.6 (6)). "
    "선형정적절차에서는 지하층 바닥에 지반가속도에 의한 관성력도 더했습니다. 내보낸 평가용 "
    "모델에는 두 하중이 들어 있지 않습니다.",
)


def with_earth(run: Run, model: LinearModel, basis: Basis, loading: Loading) -> Loading:
    """Where pressures are missing, the foundation system says so."""
    building, years = model.layout.model, loading.objective.return_period
    below = basement_of(building)
    if not below or missing_pressure(run.project, building, years):
        return loading
    run.assume(_ONE_SIDED)
    forces = np.zeros((len(building.storeys), 2))
    for row, storey in enumerate(below):
        bottom, top, _ = span_effects(run.project, years, building.base, storey.bottom, storey.top)
        forces[row] += top * basis.sides[row, ::-1]
        forces[max(row - 1, 0) : row] += bottom * basis.sides[row, ::-1]
    inertia = np.zeros(len(forces))
    if not loading.spectra:
        inertia = (model.heights <= 0) * model.weights * spectrum_of(run.project, years).sa(0.0)
    earth = model.pushed([np.outer(forces[:, k] + inertia, np.eye(3)[k]) for k in (0, 1)])
    sways, C = loading.sways, loading.earthquake.C
    if loading.spectra:
        # Combined modes have no signs, so the two add by magnitude.
        sways = sways.each(lambda own, added: own + np.copysign(added, own), earth)
    else:
        sways = sways.each(np.add, earth)
    cases = joined(sways, loading.cases.case(TX, TY))
    earthquake = (
        unsigned_earthquake(cases, cases.case(EX, EY), C)
        if loading.spectra
        else signed_earthquake(cases, C)
    )
    name = named(loading.objective)
    table = Table(
        Text(f"{name.en}: forces on the basement's floors", f"{name.ko}: 지하층 바닥의 횡력"),
        [
            STOREY,
            Heading(Text("Earth, along x", "x방향 토압"), "kN", 0),
            Heading(Text("Earth, along y", "y방향 토압"), "kN", 0),
            Heading(Text("Added inertia", "추가 관성력"), "kN", 0),
        ],
        [[s.name, *forces[row].tolist(), float(inertia[row])] for row, s in enumerate(below)],
    )
    return replace(loading, earthquake=earthquake, cases=cases, blocks=[*loading.blocks, table])
