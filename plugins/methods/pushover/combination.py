"""The response at the performance points, with 30 % of the other direction (4.3.4 (2))."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from naejin.kernel.checks import Objective
from naejin.kernel.elements import Axis
from naejin.kernel.units import Array
from naejin.plugins.methods.linear.analysis import effects_of
from naejin.plugins.methods.linear.effects import Effects, joined
from naejin.plugins.methods.linear.formulas import ORTHOGONAL
from naejin.plugins.methods.nonlinear.demands import Peaks
from naejin.plugins.methods.nonlinear.extremes import AT_ONCE, Extremes
from naejin.plugins.methods.nonlinear.judging import member_shears
from naejin.plugins.methods.nonlinear.model import HingedModel
from naejin.plugins.methods.nonlinear.slabs import SlabWork
from naejin.plugins.methods.pushover.pushes import Push
from naejin.plugins.solver.nonlinear import Snapshot, State

_JUST_BEFORE = 1 - 1e-9  # at a drop's own displacement the solver gives the state after it


def reach(push: Push, objective: Objective, share: float = 1.0) -> float:
    """That share of the performance point, or as much of it as is valid."""
    return min(share * push.demand(objective), push.end) * _JUST_BEFORE if push.end else 0.0


def state_at(push: Push, objective: Objective) -> Snapshot:
    return push.result.at([reach(push, objective)])


def peaks_of(hinged: HingedModel, pushes: Sequence[Push], objective: Objective) -> Peaks:
    """The pushes are +X, −X, +Y and −Y. Only forces are combined, not deformations."""
    layout = hinged.layout
    states = [state_at(push, objective) for push in pushes]
    points = [effects_of(layout, state.response) for state in states]
    sides = [
        effects_of(layout, push.result.at([0.0, reach(push, objective, ORTHOGONAL)]).response)
        for push in pushes
    ]
    names: list[str] = []
    owners: list[int] = []
    at_once: list[bool] = []
    parts: list[Effects] = []
    for k, (push, point) in enumerate(zip(pushes, points, strict=True)):
        mains = [(push.name, point)]
        if _has_weakened(hinged, push, objective, states[k]):
            mains.append((f"{push.name} (δ < δt)", _on_the_way(hinged, push, objective)))
        for name, main in mains:
            for other, side in zip(pushes, sides, strict=True):
                if other.pattern.axis != push.pattern.axis:
                    count = main.forces.shape[1]
                    names += [f"{name} {other.name[0]} 0.3{other.name[1:]}"] * count
                    owners += [k] * count
                    at_once += [True] if main is point else AT_ONCE
                    forces = main.forces + _lateral(side.forces)
                    reactions = main.reactions + _lateral(side.reactions)
                    parts.append(replace(main, forces=forces, reactions=reactions))
    directions: list[Axis] = [pushes[k].pattern.axis for k in owners]
    return Peaks(
        combinations=names,
        directions=directions,
        at_once=at_once,
        effects=joined(*parts),
        reached=np.concatenate([state.reached for state in states], axis=1)[:, owners],
        lost=np.concatenate([state.states for state in states], axis=1)[:, owners] == State.LOST,
        shears=member_shears(layout, joined(*points).forces),
        slab_share=max(_slab_share(push, objective) for push in pushes),
    )


def _slab_share(push: Push, objective: Objective) -> float:
    work = SlabWork()
    work.add(push.result.at([0.0, reach(push, objective)]).response)
    return work.share


def _lateral(values: Array) -> Array:
    """Gravity is in the main direction already."""
    return np.diff(values, axis=1)


def _has_weakened(hinged: HingedModel, push: Push, objective: Objective, state: Snapshot) -> bool:
    if not push.oscillator:
        return False
    shears = push.oscillator.curve.up_to(reach(push, objective)).V
    softens = np.array(
        [(h.positive.peak < 1, h.negative.peak < 1) for h in hinged.hinges], bool
    ).reshape(-1, 2)
    weakened = (state.states >= State.RESIDUAL).any() or state.reached[:, 0][softens].any()
    return bool(shears[-1] < 0.999 * shears.max() or weakened)


def _on_the_way(hinged: HingedModel, push: Push, objective: Objective) -> Effects:
    """What is brittle must also bear the greater forces from before the building weakened."""
    passed = np.unique(push.result.displacement) * _JUST_BEFORE
    passed = passed[passed <= reach(push, objective)]
    extremes = Extremes(hinged.layout, hinged.ground)
    for block in np.array_split(passed, 1 + len(passed) // 64):
        extremes.add(effects_of(hinged.layout, push.result.at(block).response))
    return extremes.effects
