"""Hinges and P-delta in meshed walls, against plastic theory."""

import numpy as np
import pytest
from nonlinear_solver.models import ALONG_X, H, curve, hinge, hinged
from pytest import approx
from solver.models import Model

from naejin.kernel.elements import Opening, ShellFactors
from naejin.kernel.systems import FACE_I, MY, VZ, N
from naejin.plugins.solver.nonlinear import Damping, Ending, State

L, MESH = 4000.0, {"mesh_size": 700.0}
LIMP = ShellFactors(m11=1e-3, m22=1e-3, m12=1e-3)


def wall(**fields):
    return Model().wall("W", (0, 0), (L, 0), **fields).fix_base()


@pytest.mark.parametrize("fields", [MESH, {"openings": (Opening(1000, 0, 900, 2100),)}])
def test_a_wall_slides_at_its_strength(fields):
    pushed = hinged(wall(**fields), [hinge("W", "middle", "Vz", curve(1e5))]).pushover(ALONG_X, 10)
    assert pushed.base_shear[-1] == approx(1e5, rel=1e-3)
    elastic = hinged(wall(**fields), []).pushover(ALONG_X, 1.0, steps=1).base_shear[-1]
    assert abs(pushed.plastic[-1, 0]) == approx(10 - 1e5 / elastic, rel=1e-3)
    response = pushed.at([10.0]).response
    forces = response.section_forces(["W"])[0, 0]
    assert np.abs(forces[:, VZ]) == approx(1e5, rel=1e-3)
    assert abs(forces[FACE_I, MY]) == approx(1e5 * H, rel=1e-3)
    assert response.total_reaction()[0] == approx([-1e5, 0, 0], abs=100)
    assert response.combined([[2.0]]).section_forces(["W"])[0, 0] == approx(2 * forces)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("action", ["Vz", "My"])
def test_its_sides_are_those_of_a_wide_column(action, sign):
    scale = H if action == "My" else 1.0
    hinges = [hinge("W", "i", action, curve(1e5 * scale), curve(2e5 * scale))]
    whole, meshed = (
        hinged(wall(**fields), hinges).pushover([[sign, 0, 0]], 20.0, 90.0 - 90.0 * sign, steps=10)
        for fields in ({}, MESH)
    )
    assert meshed.base_shear[-1] == approx(whole.base_shear[-1], rel=1e-3)
    assert meshed.plastic[-1] == approx(whole.plastic[-1], rel=0.01)


def test_moment_strength_follows_the_axial_force():
    model = wall(**MESH).push((0, 0, H), 0, 0, -2e5).push((L, 0, H), 0, 0, -2e5)
    rows = ((-1e6, 6e8, 6e8), (0.0, 1e8, 1e8), (1e5, 0.0, 0.0))
    pushed = hinged(model, [hinge("W", "i", "My", curve(1e8), interaction=rows)])
    pushed = pushed.pushover(ALONG_X, 10.0, steps=10)
    assert pushed.base_shear[-1] == approx(3e8 / H, rel=3e-3)
    assert pushed.at([10.0]).response.section_forces(["W"])[0, 0, :, N] == approx(-4e5, rel=1e-3)


def test_walls_that_share_an_edge_yield_together():
    model = Model().wall("A", (0, 0), (L, 0), **MESH).wall("B", (L, 0), (2 * L, 0), mesh_size=450.0)
    hinges = [hinge(name, "middle", "Vz", curve(V)) for name, V in (("A", 1e5), ("B", 3e5))]
    pushed = hinged(model.fix_base(), hinges).pushover(ALONG_X, 30.0, steps=10)
    assert pushed.base_shear[2:] == approx(4e5, rel=0.01)


@pytest.mark.parametrize(("action", "strength"), [("My", 1e5 * H), ("Vz", 1e5)])
def test_its_columns_yield_with_it(action, strength):
    model = wall(**MESH)
    for name, x in (("A", 0), ("B", L)):
        model.frame(name, (x, 0, 0), (x, 0, H))
    hinges = [hinge("W", "i", action, curve(strength), parts=("A", "B"))]
    pushed = hinged(model, hinges).pushover(ALONG_X, 30.0, steps=10)
    assert pushed.base_shear[1:] == approx(1e5, rel=1e-3)


def test_across_its_plane_it_takes_no_hinge():
    assert hinged(wall(**MESH), [hinge("W", "i", "Mz", curve(1e5))]).unplaced == (0,)


def test_it_shakes_as_a_wide_column_does():
    ground = np.zeros((200, 2))
    ground[:100, 0] = 4000 * np.sin(np.arange(100) * np.pi / 25)
    shears, reached = [], []

    def watch(response):
        shears.append(np.abs(response.section_forces(["W"])[0, :, FACE_I, VZ]).max())

    for fields in ({}, MESH):
        model = wall(factors=ShellFactors(mass=0.0), **fields)
        model = hinged(model, [hinge("W", "middle", "Vz", curve(1e5))], mass=25.0)
        history = model.time_history(ground, 0.004, Damping.rayleigh(0.03, 0.3, 0.03), watch=watch)
        assert history.ending is Ending.COMPLETE and history.energy.error < 0.01
        assert history.states[0] == State.YIELDED
        reached.append(history.reached.max())
    assert reached[1] == approx(reached[0], rel=0.03)
    assert max(shears) == approx(1e5, rel=1e-3)


def room(weight, **fields):
    """Two walls along X hold two limp ones along Y, which carry the weight."""
    model = Model()
    for name, at in (("A", 0), ("B", L)):
        model.wall(name, (0, at), (L, at))
        model.wall(name.lower(), (at + 500, 500), (at + 500, L - 500), factors=LIMP, **fields)
        for y in (500, L - 500):
            model.push((at + 500, y, H), 0, 0, -weight / 4)
    return model


@pytest.mark.parametrize("fields", [{}, MESH, {"membrane": True, **MESH}])
def test_a_wall_with_no_stiffness_across_leans_with_its_floor(fields):
    hinges = [hinge(name, "middle", "Vz", curve(1e5)) for name in "AB"]
    solvers = [hinged(room(2e6, **fields).fix_base(), hinges, on) for on in (False, True)]
    upright, leaning = (s.pushover(ALONG_X, 30.0, steps=5).base_shear[-1] for s in solvers)
    assert upright - leaning == approx(2e6 * 30 / H, rel=0.01)
    assert not solvers[1].unbraced


def test_a_limp_gable_that_nothing_holds_is_named_and_does_not_buckle():
    model = room(1e5)
    corners = [(500, 500, H), (500, L - 500, H), (500, L - 500, H + 1500), (500, 500, H + 500)]
    model.wall("G", (500, 500), (500, L - 500), H, H + 1000, corners=corners, factors=LIMP, **MESH)
    model.push(corners[2], 0, 0, -2e4).fix_base()
    assert hinged(model, [], p_delta=True).unbraced == ["G"]
