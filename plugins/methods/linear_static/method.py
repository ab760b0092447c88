"""The pseudo force of 4.2.4, at the period of 4.2.6."""

from functools import partial

import numpy as np

from naejin.kernel.checks import Objective, Step
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.facts import Origin
from naejin.kernel.sheets import Block, Working
from naejin.kernel.text import Text
from naejin.plugins.guideline.blocks import free_blocks
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.guideline.objectives import named
from naejin.plugins.methods.detailed.settings import damping_of
from naejin.plugins.methods.linear import formulas
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.earthquake import signed_earthquake
from naejin.plugins.methods.linear.judging import Basis, Loading
from naejin.plugins.methods.linear.limits import Limit, static_limits
from naejin.plugins.methods.linear.one_way import with_slack
from naejin.plugins.methods.linear.procedure import modification_factors
from naejin.plugins.methods.linear.settings import LinearSettings
from naejin.plugins.methods.linear.sheets import forces_table
from naejin.plugins.methods.linear.torsion import push

_BLOCKS = Text("Separate blocks, each with its own period", "주기가 서로 다른 분리된 동의 수")


def load(run: Run, model: LinearModel, basis: Basis, objective: Objective) -> Loading:
    spectrum, name = spectrum_of(run.project, objective.return_period), named(objective)
    settings = run.project.settings(LinearSettings)
    C = modification_factors(run, basis)
    W = float(model.weights[model.heights > 0].sum())
    h_n = basis.storeys[-1].top - model.model.base
    C_u = float(formulas.PERIOD_CAP("Cu", spectrum.sx1))
    forces, periods = [], []
    blocks: list[Block] = []
    for k, (axis, given) in enumerate(
        zip(AXES, (settings.period_x_s, settings.period_y_s), strict=True)
    ):
        T_1 = given or float(model.modes.periods[model.leading_modes[k]])
        C_t, x = min(
            (family.period for family in basis.mix.main(axis)),
            key=lambda pair: formulas.approximate_period(pair[0], pair[1], h_n),
        )
        T_a = formulas.approximate_period(C_t, x, h_n)
        T = min(T_1, C_u * T_a)
        S_a, exponent = float(spectrum.sa(T, damping_of(run))), formulas.distribution_exponent(T)
        V = C[k] * S_a * W
        forces.append(V * formulas.vertical_distribution(model.weights, model.heights, exponent))
        periods.append(T_1)
        eigen = Text("The mode that overturns most", "전도모멘트가 가장 큰 모드")
        steps = (
            Step(
                "T1",
                T_1,
                "s",
                origin=Origin.PROJECT if given else Origin.COMPUTED,
                note="" if given else eigen,
            ),
            Step("hn", h_n, "m", origin=Origin.MODEL),
            Step(
                "Ta",
                T_a,
                "s",
                f"{C_t:.4g} hn^{x:g}",
                note=basis.mix.summary(basis.mix.ground, axis),
            ),
            Step("Cu", C_u, origin=Origin.DEFAULT, note=Text("Table 4.2.2", "표 4.2.2")),
            Step("T", T, "s", "min(T1, Cu Ta)"),
            Step("Sa", S_a, "g", note=Text("Section 2.2.3", "2.2.3절")),
            Step(
                "C",
                C[k],
                origin=Origin.PROJECT if settings.c else Origin.DEFAULT,
                note=Text("Table 4.2.1", "표 4.2.1"),
            ),
            Step("W", W, "kN", note=Text("Seismic weight", "유효건물중량")),
            Step("V", V, "kN", "C Sa W"),
            Step("k", exponent, note=Text("Eq. 4.2.5", "식 4.2.5")),
        )
        title = Text(f"{name.en}: pseudo force along {axis}", f"{name.ko}: {axis}방향 의사지진력")
        blocks.append(Working(title, steps))
    pushed = push(run, model, basis, np.transpose(forces))
    limits = static_limits(
        basis.layout, pushed.plain, periods, spectrum.ts, basis.storeys, basis.sides
    )
    if apart := free_blocks(run):
        limits.append(Limit("4.2.3", _BLOCKS, len(apart.plans), 1, apart.storey.name, bars=True))
    return Loading(
        objective=objective,
        earthquake=signed_earthquake(pushed.effects, C),
        cases=pushed.effects,
        with_slack=partial(with_slack, model),
        floor_cases=pushed.cases,
        limits=limits,
        blocks=[*blocks, forces_table(objective, model, pushed)],
    )
