"""A twisting frame with degrading hinges, gravity and P-delta, against its OpenSeesPy twin."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from naejin.importers.ground_motions import read_record
from naejin.kernel.units import GRAVITY
from naejin.plugins.solver.nonlinear import Damping, Ending, NonlinearModel, State

try:
    import openseespy.opensees  # noqa: F401
except (ImportError, RuntimeError):
    pytest.skip("OpenSeesPy is not installed", allow_module_level=True)

with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(Path(__file__).parents[2])
    from benchmarks.frames import Grid
    from benchmarks.hinged_frames import HingedFrame, Peer, Settings

FRAME = HingedFrame(Grid(3, 2, 1))
SETTINGS = Settings("Newton", 1e-3)
DAMPING, DT = Damping(mass=0.5), 0.01
# The two files, a scale that takes the frame well past yield, and the seconds of strong motion.
PAIRS = (
    ("RSN1084_NORTHR_SCS052", "RSN1084_NORTHR_SCS142", 0.6, 10),
    ("RSN125_FRIULI.A_A-TMZ000", "RSN125_FRIULI.A_A-TMZ270", 2.0, 8),
    ("RSN181_IMPVALL.H_H-E06140", "RSN181_IMPVALL.H_H-E06230", 1.0, 10),
)


@pytest.fixture(scope="module")
def model():
    return NonlinearModel(FRAME.building(), FRAME.hinges(), {"D": 1.0})


def altered(change):
    return NonlinearModel(FRAME.building(), [*map(change, FRAME.hinges())], {"D": 1.0})


def unsoftened(hinge):
    up, down = (replace(s, peak=max(s.peak, 1.0)) for s in (hinge.positive, hinge.negative))
    return replace(hinge, positive=up, negative=down)


def test_pushover_past_the_peak(model):
    theirs = Peer(FRAME, SETTINGS).pushover(400.0, 100)
    ours, finer = (model.pushover(FRAME.pattern(), 400.0, steps=steps) for steps in (100, 200))
    assert theirs[-1] < 0.85 * theirs.max()
    assert ours.base_shear[1:] == approx(theirs, rel=0.02)
    # P-delta alone would not bring it this low.
    assert altered(unsoftened).pushover(FRAME.pattern(), 400.0).base_shear[-1] > 1.08 * theirs[-1]
    assert finer.base_shear[2::2] == approx(ours.base_shear[1:], rel=0.02)
    assert finer.reached[-1].max() == approx(ours.reached[-1].max(), rel=0.02)


@pytest.fixture(params=PAIRS, ids=lambda pair: pair[0])
def ground(request, samples):
    *names, scale, seconds = request.param
    records = (read_record(samples / "records" / f"{name}.AT2") for name in names)
    t = np.arange(0.0, seconds, DT)
    found = np.transpose(
        [np.interp(t, r.dt * np.arange(len(r.accelerations)), r.accelerations) for r in records]
    )
    found[0] = 0.0
    return found * scale * GRAVITY


def test_peak_drifts_under_recorded_pairs(model, ground):
    theirs = Peer(FRAME, SETTINGS).time_history(ground, DT, DAMPING.mass)
    ours = model.time_history(ground, DT, DAMPING)
    assert ours.ending is Ending.COMPLETE and ours.energy.error < 1e-3
    assert (ours.states == State.YIELDED).mean() > 0.3
    assert ours.storey_drifts.peak == approx(theirs, rel=0.05)
    full_loops = altered(lambda hinge: replace(hinge, cyclic="kinematic"))
    assert full_loops.time_history(ground, DT, DAMPING).storey_drifts.peak != approx(
        theirs, rel=0.05
    )


def test_halving_the_time_step(model, ground):
    damping = Damping.rayleigh(0.03, 0.8, 0.16)
    histories = [model.time_history(ground, DT, damping, substeps=n) for n in (2, 4)]
    for name in ("storey_drifts", "storey_shears", "floor_displacements", "floor_accelerations"):
        coarse, fine = (getattr(history, name).peak[:, :2] for history in histories)
        assert coarse == approx(fine, rel=0.02), name
    assert histories[0].reached.max() == approx(histories[1].reached.max(), rel=0.02)
