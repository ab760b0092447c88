"""Pushover and time history against OpenSeesPy, on one frame with the same degrading hinges.

Both sides build the model and apply gravity within the time. Times are CPU seconds on one thread,
the best of the runs, taken in turns. OpenSeesPy tries several settings, and the fastest of those
whose answers agree is the one compared.
"""

import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy import signal

from benchmarks.frames import GRAVITY, Grid
from benchmarks.hinged_frames import HingedFrame, Peer, Settings
from naejin.kernel.units import Array
from naejin.plugins.solver.nonlinear import Damping, Ending, NonlinearModel

FRAME = HingedFrame(Grid(4, 8, 2))
TARGET, PUSHES = 420.0, 100  # 3 % of the height, well past the peak
DT, STEPS, PEAK = 0.01, 2000, 0.5  # s and g
DAMPING = Damping(mass=0.5)  # about 4 % in the first mode
PEER_SETTINGS = (
    Settings("Newton", 1.0),
    Settings("Newton", 0.01),
    Settings("ModifiedNewton", 1.0),
    Settings("KrylovNewton", 1.0),
    Settings("KrylovNewton", 0.1),
    Settings("Linear", 1.0),
)


def ground_motion() -> Array:
    """Seeded noise between 0.3 and 3 Hz, which rises and dies away."""
    noise = np.random.default_rng(1).standard_normal((STEPS + 1, 2))
    band = signal.sosfilt(signal.butter(1, (0.3, 3), "band", fs=1 / DT, output="sos"), noise, 0)
    rise = np.linspace(0.0, 4.0, STEPS + 1)[:, None]
    shaped = band * (rise * np.exp(-rise)) ** 2
    return np.asarray(shaped / np.abs(shaped).max(axis=0) * PEAK * GRAVITY)


def timed(work: Callable[[], Array]) -> tuple[float, Array]:
    start = time.process_time()
    answers = work()
    return time.process_time() - start, answers


def compare(
    title: str,
    here: Callable[[], Array],
    peer: Callable[[Settings], Array],
    tolerance: float,
    runs: int,
) -> None:
    ours, agreeing = here(), []
    for settings in PEER_SETTINGS:
        with suppress(ArithmeticError):
            seconds, theirs = timed(partial(peer, settings))
            if (gap := float(np.abs(ours / theirs - 1).max())) <= tolerance:
                agreeing.append((seconds, gap, settings))
    if not agreeing:
        raise SystemExit(f"{title}: the answers differ.")
    first, gap, best = min(agreeing, key=lambda found: found[0])
    turns = [(timed(here)[0], timed(partial(peer, best))[0]) for _ in range(runs)]
    own, other = np.min([*turns, (np.inf, first)], axis=0)
    print(
        f"  {title:26}{own:6.3f} s against {other:6.3f} s: {other / own:4.1f} times as fast;"
        f" answers within {100 * gap:.2f} % ({best.algorithm}, tolerance {best.tolerance:g} mm)"
    )


def main() -> None:
    if not find_spec("openseespy"):
        raise SystemExit("This benchmark needs OpenSeesPy: pip install 'naejin[peer]'")
    building, hinges, ground = FRAME.building(), FRAME.hinges(), ground_motion()

    def model() -> NonlinearModel:
        return NonlinearModel(building, hinges, {"D": 1.0})

    def base_shears() -> Array:
        curve = model().pushover(FRAME.pattern(), TARGET, steps=PUSHES)
        assert curve.ending is Ending.COMPLETE
        places = np.linspace(0.0, TARGET, PUSHES + 1)[1:]
        return np.asarray(np.interp(places, curve.displacement, curve.base_shear))

    def peak_drifts(motion: Array = ground) -> Array:
        history = model().time_history(motion, DT, DAMPING)
        assert history.ending is Ending.COMPLETE
        return history.storey_drifts.peak

    print(f"{FRAME.grid}, {len(hinges)} hinges; peak drift {100 * peak_drifts().max():.1f} %")
    compare(
        f"pushover, {PUSHES} steps", base_shears,
        lambda settings: Peer(FRAME, settings).pushover(TARGET, PUSHES), 0.02, runs=9,
    )  # fmt: skip
    compare(
        f"time history, {STEPS} steps", peak_drifts,
        lambda settings: Peer(FRAME, settings).time_history(ground, DT, DAMPING.mass), 0.05, runs=4,
    )  # fmt: skip
    for motion in (ground, np.vstack([ground, *[ground / 2] * 3])):
        tracemalloc.start()
        peak_drifts(motion)
        print(f"  memory, {len(motion)} samples: {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB")
        tracemalloc.stop()
