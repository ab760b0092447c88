"""Oscillators with closed-form answers, the energy balance, and the published problems."""

import math

import numpy as np
import pytest
from nonlinear_solver.models import K_POST, H, curve, hinge, hinged, post
from pytest import approx

from naejin.kernel.systems import FACE_I, MY
from naejin.plugins.solver.nonlinear import Damping, Ending, State, yielding
from naejin.plugins.solver.published.motion import RECORD, el_centro, newmark_steps

MASS, V = 100.0, 100e3
PERIOD = math.tau * math.sqrt(MASS / K_POST)
DT = PERIOD / 200


def oscillator(backbone, weight=0.0, **more):
    return hinged(post(weight), [hinge("C", "i", "My", backbone, **more)], True, MASS)


def held(force, periods=3):
    """The ground motion that is the same as a force put on suddenly."""
    return np.tile([-force / MASS, 0.0], (200 * periods, 1))


def test_a_sudden_force_on_a_plastic_oscillator():
    # Its work F u equals the strain energy and the plastic work, so u = uy / (2 (1 - F / V)).
    history = oscillator(curve(V * H)).time_history(held(0.8 * V), DT, Damping())
    yields = V / K_POST
    assert history.floor_displacements.max[0, 0] == approx(2.5 * yields, rel=2e-3)
    assert history.reached.max() == approx(1.5 * yields / H, rel=3e-3)
    assert history.energy.hysteretic == approx(1.5 * yields * V, rel=3e-3)
    assert history.floor_accelerations.peak[0, 0] == approx(V / MASS, rel=2e-3)


@pytest.mark.parametrize(
    "damping",
    [Damping.rayleigh(0.05, PERIOD, PERIOD / 5), Damping(modal=0.05),
     Damping(stiffness=0.05 * PERIOD / math.pi)],
)  # fmt: skip
def test_damping_cuts_the_overshoot(damping):
    assert damping.ratio(PERIOD) == approx(0.05)
    history = oscillator(curve(math.inf)).time_history(held(V), DT, damping)
    overshoot = math.exp(-math.pi * 0.05 / math.sqrt(1 - 0.05**2))
    assert history.floor_displacements.max[0, 0] == approx((1 + overshoot) * V / K_POST, rel=1e-3)


@pytest.mark.parametrize("cyclic", ["kinematic", "degrading", "pinched", "origin", "slip"])
def test_energy_balances_through_a_loss_of_strength(cyclic):
    t = np.arange(800) * 4 * DT
    ground = np.outer(1.2 * V / MASS * np.sin(math.tau * t / PERIOD / 1.3), (1, 0))
    model = oscillator(curve(V * H, 0.001, 1.0, 0.5), cyclic=cyclic)
    history = model.time_history(ground, 4 * DT, Damping.rayleigh(0.05, PERIOD, 0.1), trace=[0])
    assert (history.ending, history.states[0]) == (Ending.COMPLETE, State.RESIDUAL)
    late = history.hinge_forces[-200:]
    assert min(late.max(), -late.min()) <= V * H / 2 * 1.001
    loops = np.trapezoid(history.hinge_forces[:, 0], history.hinge_plastic[:, 0])
    assert history.energy.hysteretic == approx(loops)
    assert history.energy.error < 1e-3


@pytest.mark.parametrize("steps", [40, 41, 42, 43])
def test_strength_drops_at_its_instant_and_not_at_the_end_of_the_step(steps):
    # In units of V and uy: a force of 0.7 leaves a kinetic energy of 0.7 × 1.1 − 0.5 − 0.1 at the
    # drop, and a strength of 0.8 then uses it up at 0.8 − 0.7.
    yields = V / K_POST
    model = oscillator(curve(V * H, 0.1 * yields / H, 1.0, 0.8))
    history = model.time_history(held(0.7 * V)[: 2 * steps], PERIOD / steps, Damping())
    assert history.floor_displacements.max[0, 0] == approx((1.1 + 0.17 / 0.1) * yields, rel=0.02)


def test_a_storey_that_falls_over_is_a_collapse():
    model, moments = oscillator(curve(V * H, 0.005, 0.01, 0.2), weight=1000e3), []

    def watch(response):
        moments.extend(response.section_forces(["C"])[0, :, FACE_I, MY])

    history = model.time_history(held(V, 10), DT, Damping(), watch=watch)
    assert history.ending is Ending.COLLAPSE and "10 %" in history.reason.en
    assert history.time < 5 * PERIOD
    assert history.storey_drifts.peak[0, 0] == approx(0.1, rel=0.02)
    assert np.abs(moments).max() == approx(V * H, rel=1e-3)


def test_failure_to_converge_is_not_collapse(monkeypatch):
    monkeypatch.setattr(yielding, "NEWTON", 0)
    history = oscillator(curve(V * H)).time_history(held(V), DT, Damping())
    assert (history.ending, history.time) == (Ending.NOT_CONVERGED, approx(PERIOD / 4, rel=0.01))


def test_no_history_is_kept_unless_asked_for():
    model = oscillator(curve(V * H))
    assert model.time_history(held(V / 2), DT, Damping()).floor_history.size == 0
    traced = model.time_history(held(V / 2), DT, Damping(), trace_floors=True)
    assert traced.times == approx(np.arange(600) * DT)
    swing = V / 2 / K_POST * (1 - np.cos(math.tau * traced.times / PERIOD))
    assert traced.floor_history[:, 0, 0] == approx(swing, abs=0.01)


def test_newmarks_published_steps():
    assert [row.agrees for row in newmark_steps()] == [True] * 29


def test_el_centro(samples):
    assert [row.agrees for row in el_centro(samples / "records")] == [True] * 16


def test_el_centro_is_skipped_without_its_record(tmp_path):
    assert all(r.computed is None and "--records" in r.note for r in el_centro(None))
    (tmp_path / RECORD).write_text("\n\nUNITS OF G\nNPTS= 4, DT= .0200 SEC\n0 .1 .2 0\n")
    assert all(r.computed is None and "another version" in r.note for r in el_centro(tmp_path))
