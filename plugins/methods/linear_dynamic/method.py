"""The response spectrum analysis of 4.2.5."""

from dataclasses import replace
from functools import partial

import numpy as np

from naejin.kernel.checks import Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.loads import SpectrumCase
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.methods.detailed.settings import damping_of
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.earthquake import EX, EY, TX, TY, unsigned_earthquake
from naejin.plugins.methods.linear.effects import Effects, joined
from naejin.plugins.methods.linear.export import case_names
from naejin.plugins.methods.linear.formulas import MASS_SHARE
from naejin.plugins.methods.linear.judging import Basis, Loading
from naejin.plugins.methods.linear.limits import Limit
from naejin.plugins.methods.linear.one_way import with_slack
from naejin.plugins.methods.linear.procedure import modification_factors
from naejin.plugins.methods.linear.sheets import forces_table
from naejin.plugins.methods.linear.torsion import push
from naejin.plugins.solver import cqc

_MASS_LEFT_OUT = Text(
    "Share of the mass that the modes leave out", "모드에 참여하지 않은 질량의 비율"
)


def load(run: Run, model: LinearModel, basis: Basis, objective: Objective) -> Loading:
    spectrum, damping = spectrum_of(run.project, objective.return_period), damping_of(run)
    C, periods = modification_factors(run, basis), model.modes.periods
    unit = run.once(("modal effects", id(model)), lambda: _per_g(model))

    def combined(values: Array) -> Array:
        return np.asarray(cqc(values, periods, damping, axis=1))[:, None]

    responses, felt = [], []
    for k in range(len(AXES)):
        scale = C[k] * spectrum.sa(periods, damping)
        modal = unit[k].each(lambda v, s=scale: v * s.reshape(-1, *[1] * (v.ndim - 2)))
        responses.append(modal.each(combined))
        on_floors = combined(_floor_forces(modal.shears[..., k]))[:, 0] / C[k]
        felt.append(np.divide(on_floors, model.weights, out=on_floors * 0, where=model.weights > 0))
    sways = joined(*responses)
    # The torsion is static, from floor forces that give the combined storey shears.
    pushed = push(run, model, basis, _floor_forces(sways.shears[:, [0, 1], [0, 1]]))
    left_out = 1 - model.modes.mass_ratios[:, :2].sum(axis=0)
    missing = Limit(
        "4.2.5",
        _MASS_LEFT_OUT,
        float(left_out.max()),
        round(1 - MASS_SHARE, 9),
        AXES[left_out.argmax()],
    )
    points = np.unique(np.r_[0, spectrum.t0, np.geomspace(spectrum.ts, 10, 60)])
    shapes = pushed.effects.case(EX, EY)
    cases = joined(sways.each(np.copysign, shapes), pushed.effects.case(TX, TY))
    names = case_names(objective.return_period)
    return Loading(
        objective=objective,
        earthquake=unsigned_earthquake(cases, shapes, C),
        cases=cases,
        with_slack=partial(with_slack, model),
        floor_cases=pushed.cases,
        spectra=[
            SpectrumCase(
                names[k],
                90.0 * k,
                tuple(points.tolist()),
                tuple((C[k] * spectrum.sa(points, damping)).tolist()),
                damping,
            )
            for k in range(len(AXES))
        ],
        limits=[replace(missing, bars=missing.exceeded)],
        blocks=[
            _combination(len(periods), damping, 1 - left_out),
            forces_table(objective, model, pushed),
        ],
        accelerations=np.transpose(felt),
    )


def _combination(count: int, damping: float, shares: Array) -> Text:
    x, y = (f"{100 * share:.1f}" for share in shares)
    return Text(
        f"{count} modes are combined by CQC, with {100 * damping:g} % damping. They move {x} % of "
        f"the mass along x and {y} % along y.",
        f"{count}개 모드를 완전이차조합법(CQC, 감쇠비 {100 * damping:g}%)으로 조합했습니다. "
        f"질량참여율의 합은 x방향 {x}%, y방향 {y}%입니다.",
    )


def _per_g(model: LinearModel) -> list[Effects]:
    """Each mode's response to 1 g along x, and along y."""
    ones = np.ones(len(model.modes.periods))
    return [model.effects(model.modes.spectral(ones, angle)) for angle in (0.0, 90.0)]


def _floor_forces(shears: Array) -> Array:
    return -np.diff(shears, axis=0, append=0.0)
