"""Collapse loads and curves from plastic theory."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from nonlinear_solver.models import (
    ALONG_X,
    K_POST,
    SPAN,
    H,
    curve,
    ends,
    hinge,
    hinged,
    portal,
    post,
    shear_at,
)  # fmt: skip
from pytest import approx
from solver.models import SLENDER, E, Model

from naejin.kernel.errors import AnalysisError
from naejin.kernel.loads import LineLoad
from naejin.kernel.systems import FACE_I, MY
from naejin.plugins.solver.nonlinear import Ending, State, yielding

M = 300e6


def test_a_portal_sways_at_its_collapse_load():
    hinges = [*ends("A", curve(M)), *ends("B", curve(M)), *ends("G", curve(M / 2))]
    pushed = hinged(portal(), hinges).pushover(ALONG_X, 60.0)
    assert pushed.ending is Ending.COMPLETE
    assert pushed.base_shear[-1] == approx((2 * M + 2 * M / 2) / H, rel=1e-3)


def test_a_loaded_portal_forms_the_combined_mechanism():
    # H h + V L / 2 = 6 Mp. Every hinge is as strong as its neighbour across the joint.
    weight = 6 * M / SPAN
    model = portal((SPAN / 2, 0, H)).push((SPAN / 2, 0, H), 0.0, 0.0, -weight)
    hinges = [h for name in "ABG" for h in ends(name, curve(M))]
    pushed = hinged(model, [*hinges, hinge("G", "middle", "My", curve(M))]).pushover(ALONG_X, 90.0)
    assert pushed.base_shear[-1] == approx((6 * M - weight * SPAN / 2) / H, rel=1e-3)


@pytest.mark.parametrize(("share", "ending"), [(0.97, Ending.COMPLETE), (1.03, Ending.COLLAPSE)])
def test_a_beam_mechanism_under_gravity(share, ending):
    down = (0, 0, -share * 16 * M / SPAN**2)
    hinges = [*ends("G", curve(M)), hinge("G", "middle", "My", curve(M))]
    pushed = hinged(portal().load(LineLoad("P", "G", down, down)), hinges).pushover(ALONG_X, 0.01)
    assert pushed.ending is ending
    assert (len(pushed.displacement) == 0) == (ending is Ending.COLLAPSE)


def test_strength_drops_to_its_residual_and_is_then_lost():
    model = hinged(post(), [hinge("C", "i", "My", curve(M, 0.01, 0.02, 0.2))])
    pushed, V = model.pushover(ALONG_X, 100.0), M / H
    drop, lost = V / K_POST + 0.01 * H, 0.2 * V / K_POST + 0.02 * H
    places = [2.0, drop - 0.2, drop + 0.2, lost - 0.2]
    assert shear_at(pushed, places) == approx([2 * K_POST, V, 0.2 * V, 0.2 * V], rel=1e-3)
    assert (pushed.ending, pushed.displacement[-1]) == (Ending.COLLAPSE, approx(lost, abs=0.2))
    seen = pushed.at(places)
    assert seen.states[0].tolist() == [State.ELASTIC, State.YIELDED, *[State.RESIDUAL] * 2]
    assert pushed.states[-1, 0] == State.LOST
    moments = seen.response.section_forces(["C"])[0, :, FACE_I, MY]
    assert np.abs(moments) == approx(shear_at(pushed, places) * H, rel=1e-3)
    with pytest.raises(ValueError, match="did not reach"):
        pushed.at([90.0])


def test_the_roof_is_held_while_a_storey_snaps():
    model = Model(0, H, 2 * H, 3 * H)
    for k in range(3):
        model.frame(f"C{k}", (0, 0, k * H), (0, 0, (k + 1) * H), section=SLENDER)
    brittle = hinge("C0", "middle", "Vz", curve(100e3, 0.0, 500.0, 0.1))
    pushed = hinged(model.fix_base(), [brittle]).pushover([[0, 0, 0]] * 2 + ALONG_X, 200.0)
    k = K_POST / 27
    assert pushed.base_shear.max() == approx(100e3, rel=1e-3)
    # What the column gives back in bending goes into the slip.
    assert pushed.reached[-1, 0].max() == approx(200 - 10e3 / k, rel=1e-3)


def test_p_delta_tilts_the_plateau():
    P = 1000e3
    pushed = hinged(post(P), [hinge("C", "i", "My", curve(M))], True).pushover(ALONG_X, 400.0)
    assert shear_at(pushed, [100, 200]) == approx([(M - P * u) / H for u in (100, 200)], rel=0.01)
    assert (pushed.ending, pushed.displacement[-1]) == (Ending.COLLAPSE, approx(M / P, rel=0.02))


def test_moment_strength_follows_the_axial_force():
    # Only the windward column weakens: M = M0 (1 - N / N0), with N = (Mhead + M0) / span.
    N0 = 400e3
    rows = ((-N0, M, M), (0.0, M, M), (N0, 0.0, 0.0))
    hinges = [h for name in "AB" for h in ends(name, curve(M), interaction=rows)]
    pushed = hinged(portal(), hinges).pushover(ALONG_X, 60.0)
    slope = M / (N0 * SPAN)
    weakened = M * (1 - slope) / (1 + slope)
    assert pushed.base_shear[-1] == approx(2 * (weakened + M) / H, rel=3e-3)


@pytest.mark.parametrize("alpha", [1.0, 1.5, 2.0])
def test_biaxial_moments_share_one_surface(alpha):
    both = [hinge("C", "i", action, curve(M), biaxial_exponent=alpha) for action in ("My", "Mz")]
    pushed = hinged(post(), both).pushover([[1.0, 1.0, 0.0]], 60.0, 45.0)
    assert pushed.base_shear[-1] == approx(math.sqrt(2) * M / H / 2 ** (1 / alpha), rel=1e-3)


def test_shear_fails_before_flexure():
    sliding = hinge("C", "middle", "Vz", curve(M / H / 2, 3.0, 30.0, 0.2))
    pushed = hinged(post(), [hinge("C", "i", "My", curve(M)), sliding]).pushover(ALONG_X, 20.0)
    assert [pushed.base_shear.max(), pushed.base_shear[-1]] == approx([M / H / 2, M / H / 10])
    assert pushed.states[-1].tolist() == [State.ELASTIC, State.RESIDUAL]


@pytest.mark.parametrize(("angle", "braced"), [(0.0, False), (180.0, True)])
def test_a_strut_acts_in_compression_alone(angle, braced):
    model = portal().frame("S", (0, 0, 0), (SPAN, 0, H), carries="compression")
    strut = hinge("S", "middle", "N", curve(0.0), curve(500e3), "slip", infill=True)
    hinges = [strut, *ends("A", curve(M)), *ends("B", curve(M))]
    pushed = hinged(model, hinges).pushover([[-1.0 if braced else 1.0, 0, 0]], 60.0, angle)
    thrust = 500e3 * SPAN / math.hypot(SPAN, H)
    assert pushed.base_shear[-1] == approx(4 * M / H + braced * thrust, rel=1e-3)
    assert pushed.states[-1, 0] == (State.YIELDED if braced else State.ELASTIC)


def test_a_frame_rocks_once_its_footing_lifts():
    model, weight = portal(), 200e3
    model.supports.clear()
    fixed = (True, True, False, True, False, True)
    model.fix_base(fixed=fixed, springs=(0, 0, 1e6, 0, 0, 0), lifts_off=True)
    for x in (0, SPAN):
        model.push((x, 0, H), 0.0, 0.0, -weight)
    pushed = hinged(model, []).pushover(ALONG_X, 100.0)
    assert pushed.base_shear[-1] == approx(weight * SPAN / H, rel=1e-3)


def test_a_fixed_footing_yields_in_rotation():
    pushed = hinged(post(), [hinge("0,0,0", "support", "My", curve(M))]).pushover(ALONG_X, 50.0)
    assert pushed.base_shear[-1] == approx(M / H, rel=1e-3)
    assert pushed.reached[-1].max() == approx((50 - M / H / K_POST) / H, rel=1e-3)


@pytest.mark.parametrize(("turn", "downward"), [(0.0, False), (90.0, False), (180.0, True)])
def test_parts_yield_with_their_wall_as_one_section(turn, downward):
    model = Model().wall("W", (0, 0), (SPAN, 0))
    for name, x in (("A", 0), ("B", SPAN)):
        points = [(x, 0, 0), (x, 0, H)][:: -1 if downward else 1]
        model.frame(name, *points, angle_deg=turn, faces=(300.0, 300.0))
    whole = hinge("W", "i", "My", curve(10 * M), parts=("A", "B"))
    pushed = hinged(model.fix_base(), [whole]).pushover(ALONG_X, 30.0)
    assert pushed.base_shear[-1] == approx(10 * M / H, rel=1e-3)
    assert pushed.reached[-1].max() == approx(30 / H, rel=0.02)


def test_failure_to_converge_is_not_collapse(monkeypatch):
    monkeypatch.setattr(yielding, "NEWTON", 0)
    pushed = hinged(post(), [hinge("C", "i", "My", curve(M))]).pushover(ALONG_X, 50.0)
    assert pushed.ending is Ending.NOT_CONVERGED
    assert pushed.displacement[-1] == approx(M / H / K_POST, abs=0.02)


def test_an_unsound_hinge_and_a_buckled_frame_are_refused():
    with pytest.raises(AnalysisError, match="My hinge of C"):
        hinged(post(), [hinge("C", "i", "My", replace(curve(M), a=math.nan))])
    with pytest.raises(AnalysisError, match="buckl"):
        hinged(post(4 * E * SLENDER.iz / H**2), [], p_delta=True)


def test_a_model_can_be_sent_to_a_worker():
    model = hinged(post(), [hinge("C", "i", "My", curve(M))])
    first = model.pushover(ALONG_X, 50.0).base_shear
    assert pickle.loads(pickle.dumps(model)).pushover(ALONG_X, 50.0).base_shear == approx(first)
