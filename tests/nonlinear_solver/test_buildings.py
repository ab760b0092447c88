"""The systems' own hinges at work in a model."""

import numpy as np
import pytest
from buildings import changed, facts, run_of, with_wall
from pytest import approx
from rc.models import BEAM, COLUMN, D10, D22, MATERIALS, reinforced, value, walled, without

from naejin.kernel.elements import Beam, Column, Slab, Wall
from naejin.kernel.hinges import Hinge
from naejin.plugins.guideline.gravity import gravity_factors
from naejin.plugins.methods.detailed.models import current
from naejin.plugins.methods.linear.analysis import linear_models
from naejin.plugins.solver.nonlinear import Ending, NonlinearModel, State

F_Y, F_C, RHO, STOREY = 440.0, 26.4, 2 * D10 / 200**2, 3600.0


class Pushed:
    """Along X, by one force at the roof."""

    def __init__(self, building, drift, settings=""):
        run = run_of(building, MATERIALS + settings)
        linear = linear_models(run)[0]
        model, self.weight = linear.layout.model, linear.weights.sum()
        given = (s.hinges(run, model, current(model, e), linear.gravity) for s, e in run.systems())
        self.hinges = [hinge for own in given for hinge in own if isinstance(hinge, Hinge)]
        solver = NonlinearModel(model, self.hinges, gravity_factors(model, run.project), False)
        forces = np.zeros((len(model.storeys), 3))
        forces[-1, 0] = 1.0
        self.curve = solver.pushover(forces, drift * model.storeys[-1].top, steps=50)
        self.peak = self.curve.base_shear.max()

    def past(self, state):
        reached = zip(self.hinges, self.curve.states[-1], strict=True)
        return {hinge.check for hinge, own in reached if own >= state}


def barbell(storeys):
    return walled(without(reinforced((0, 6000), (0,), (STOREY,) * storeys), Beam, Slab))


@pytest.mark.parametrize("mesh", [None, 1500.0])
@pytest.mark.parametrize("fibres", ["false", "true"])
def test_a_barbell_wall_yields_with_its_columns(fibres, mesh):
    building = changed(barbell(5), Wall, mesh_size=mesh)
    pushed = Pushed(building, 0.006, f"[concrete]\nwall_fibres = {fibres}\n")
    weight = 24e-6 * 5 * STOREY * (200 * 6000 + 2 * 400**2)
    # About the compressed column: the other's bars at 6 m, the web's bars and the weight at 3 m.
    moment = 8 * D22 * F_Y * 6000 + (RHO * 200 * 5600 * F_Y + weight) * 3000
    assert pushed.peak == approx(moment / (5 * STOREY), rel=0.05)
    assert pushed.past(State.YIELDED) == {"wall-hinge"}


def test_a_squat_barbell_wall_fails_in_shear_as_a_whole():
    building = changed(barbell(1), Column, facts=facts(**COLUMN | {"bars": "16-D25"}))
    pushed, aspect = Pushed(building, 0.015), STOREY / 6400
    weight = 24e-6 * STOREY * (200 * 6000 + 2 * 400**2)
    stress = (0.69 - 0.28 * (aspect - 0.5)) * F_C**0.5 + weight / (4 * 6400 * 200) + RHO * F_Y
    assert pushed.peak == approx(stress * 0.8 * 6400 * 200, rel=0.01)  # eq. 5.5.3
    assert pushed.curve.base_shear[-1] == approx(0.2 * pushed.peak, rel=0.01)
    assert pushed.past(State.RESIDUAL) == {"wall-shear-hinge"}


@pytest.mark.parametrize("mesh", [None, 1500.0])
def test_a_flange_yields_in_tension(mesh):
    bare = without(reinforced((0, 6000), (0, 3000), (STOREY,) * 6), Column, Beam, Slab)
    channel = walled(walled(walled(bare), (0, 1), (1, 1), "V"), (0, 0), (0, 1), "F")
    pushed = Pushed(changed(channel, Wall, mesh_size=mesh), 0.006)
    # Every bar yields about the webs' toes. The lever arms are in fact a little shorter.
    pull = RHO * 200 * F_Y + 24e-6 * 200 * 6 * STOREY
    most = pull * (3000 * 6000 + 2 * 6000 * 3000) / (6 * STOREY)
    assert 0.8 * most < pushed.peak < most
    assert "wall-tension-hinge" in pushed.past(State.YIELDED)
    flange = next(h for h in pushed.hinges if (h.element, h.action) == ("F1", "N"))
    assert value(flange, "Te") == approx(RHO * 200 * 3000 * F_Y)
    assert flange.positive.limits["LS"] == approx(value(flange, "LS") * 3000)


def test_a_column_between_two_walls_yields_with_one():
    row = without(reinforced((0, 3000, 6000), (0,), (STOREY,) * 5), Beam, Slab)
    pushed = Pushed(walled(walled(row), (1, 0), (2, 0), "V"), 0.006)
    weight = 24e-6 * 5 * STOREY * (200 * 6000 + 3 * 400**2)
    most = (8 * D22 * F_Y * 9000 + (RHO * 200 * 5200 * F_Y + weight) * 3000) / (5 * STOREY)
    assert 0.9 * most < pushed.peak < 1.03 * most


def test_a_weak_joint_gives_way_before_its_beams():
    heavy = facts(**BEAM | {"top_i": "8-D25", "bottom_i": "8-D25", "stirrups": "D13@100"})
    building = changed(reinforced((0, 6000), (0, 6000), (STOREY,) * 2), Beam, facts=heavy)
    building = changed(building, Column, facts=facts(**COLUMN | {"bars": "16-D25"}))
    yielded = Pushed(building, 0.02).past(State.YIELDED)
    assert "joint-hinge" in yielded and "beam-hinge" not in yielded


def test_infill_stiffens_a_frame_and_then_fails():
    bare, settings = reinforced((0, 6000), (0, 6000), (STOREY,)), "[masonry]\ntight = true\n"
    filled = bare
    for y in (0, 6000):
        filled = with_wall(filled, f"I{y}", (0, y), (6000, y), role="infill")
    frame, both = (Pushed(building, 0.015, settings) for building in (bare, filled))
    assert both.curve.ending is Ending.COMPLETE and "infill-shear" in both.past(State.LOST)
    assert both.curve.base_shear[1] > 1.5 * frame.curve.base_shear[1]
    assert both.curve.base_shear[-1] == approx(frame.curve.base_shear[-1], rel=0.1)
