"""What is kept of many instants."""

import numpy as np
from buildings import with_wall
from nonlinear.boxes import box
from pytest import approx

from naejin.kernel.elements import Brace, Footing
from naejin.kernel.systems import MY, N
from naejin.plugins.methods.linear.effects import Effects, Layout
from naejin.plugins.methods.nonlinear.extremes import AT_ONCE, Extremes, mean_extremes

LAYOUT = Layout(box().with_elements([Footing(id="F", storey="1F", joints=("0,0,0", "1,0,0"))]))


def instants(seed, layout=LAYOUT):
    random, lines = np.random.default_rng(seed), len(layout.lines.tops)
    shapes = [(len(layout.members), 3, 6), (4, 6), (lines, 2), (lines, 2), (1, 2)]
    return Effects(*(random.normal(size=(n, 90, *rest)) for n, *rest in shapes))


def kept(effects, layout=LAYOUT):
    extremes = Extremes(layout, 0)
    for block in (range(40), range(40, 90)):
        extremes.add(effects.case(*block))
    return extremes.effects


def test_a_members_extremes_keep_the_forces_that_acted_with_them():
    every = instants(1)
    own, all_own = kept(every).forces[0], every.forces[0]
    assert own[own[:, 0, MY].argmin()] == approx(all_own[all_own[:, 0, MY].argmin()])


def test_the_members_on_one_support_keep_the_instant_of_its_greatest_shear():
    column = box().elements["C0,0,1"]
    brace = Brace(
        id="R", storey="1F", joints=("0,0,0", "1,0,1"), section=column.section,
        material=column.material,
    )  # fmt: skip
    layout = Layout(box().with_elements([brace]))
    every = instants(4, layout)
    rows, instant = layout.of(["C0,0,1", "R"]), every.reactions[layout.supports["0,0,0"], :, 0]
    together = every.forces[rows, instant.argmax(), None]
    assert (kept(every, layout).forces[rows] == together).all(axis=(0, 2, 3)).any()


def test_a_footing_keeps_its_greatest_overturning_moment():
    def overturning(effects):
        left, right = LAYOUT.at_supports(["0,0,0", "1,0,0"], effects.reactions)
        return 3000 * (left[:, 2] - right[:, 2]) + left[:, 4] + right[:, 4]

    every = instants(2)
    assert overturning(kept(every)).max() == approx(overturning(every).max())


def test_pads_that_a_wall_joins_keep_their_overturning_moment_and_each_its_own_peak():
    feet = ["0,0,0", "1,0,0"]
    building = with_wall(box(), "W", (0, 0), (6000, 0), panels=((*feet, "1,0,1", "0,0,1"),))
    layout = Layout(building.with_elements(Footing(id=j, storey="1F", joints=(j,)) for j in feet))
    every = instants(3, layout)
    whole, own = (layout.at_supports(feet, e.reactions) for e in (every, kept(every, layout)))

    def overturning(pads):
        return 3000 * (pads[0, :, 2] - pads[1, :, 2]) + pads[..., 4].sum(axis=0)

    assert overturning(own[:, AT_ONCE]).max() == approx(overturning(whole).max())
    assert set(own[:, AT_ONCE, 2].sum(axis=0)) <= set(whole[..., 2].sum(axis=0))
    assert own[..., 2].min(axis=1) == approx(whole[..., 2].min(axis=1))


def test_means_keep_the_sides_apart_only_where_direction_matters():
    suite = [instants(seed) for seed in range(7)]
    mean = mean_extremes(LAYOUT, [kept(own) for own in suite]).forces[:, :, 0]
    every = np.array([own.forces[:, :, 0] for own in suite])
    column, beam = LAYOUT.of(["C0,0,1", "X0,0,1"])
    for row, action in ((column, N), (beam, MY)):
        values = every[:, row, :, action]
        assert mean[row, :, action].max() == approx(values.max(axis=1).mean())
        assert mean[row, :, action].min() == approx(values.min(axis=1).mean())
    sizes = np.abs(every[:, column, :, MY]).max(axis=1)
    assert np.abs(mean[column, :, MY]).max() == approx(sizes.mean())
