"""The time history on one storey, against a separate integration of its equation of motion."""

import math
from dataclasses import replace

import numpy as np
import pytest
from nonlinear.boxes import HEIGHT, WEIGHT, G, blocks, box, found, on_slab, outcome_of, run_for
from pytest import approx

from naejin.importers.ground_motions import read_record
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.context import Workers
from naejin.kernel.errors import InputError
from naejin.kernel.sheets import Chart, Working
from naejin.plugins.guideline.hazard import Spectrum
from naejin.plugins.methods.time_history import resume, shaking, synthetic
from naejin.plugins.methods.time_history.damping import rayleigh
from naejin.plugins.methods.time_history.motions import Pair, scaled, synthetic_pairs
from naejin.plugins.methods.time_history.spectra import response_spectrum
from naejin.plugins.solver.nonlinear import Ending

SPECTRUM = Spectrum(2400, "I", "S4", s=0.22, fa=1.36, fv=1.96)
DT = 0.02


def noise(number):
    return np.random.default_rng(number).normal(0, 0.2, (60, 2)) * np.hanning(60)[:, None]


def listed(folder, count):
    text = ""
    for number in range(count):
        path = (folder / f"r{number}.txt").as_posix()
        np.savetxt(path, noise(number))
        text += f"[[time_history.records]]\nfiles = ['{path}', '{path}']\n"
        text += f"columns = [1, 2]\ndt_s = {DT}\n"
    return text


def shaken(building, settings, workers=1, **context):
    run = run_for(building, "time-history", settings)
    return outcome_of(replace(run, workers=Workers(workers), **context))


def peak(ground, period, damping, strength=math.inf):
    """Central differences, at a hundredth of the record's step. Returns the greatest displacement
    and the furthest slip each way."""
    h, k = DT / 100, (2 * math.pi / period) ** 2
    ground = np.r_[ground, np.zeros(round(2 * period / DT))]
    times = DT * np.arange(len(ground) + 1)
    u = v = slip = most = forward = back = 0.0
    for a in np.interp(np.arange(0, times[-1], h), times, np.r_[0, ground]).tolist():
        force = k * (u - slip)
        if abs(force) > strength * G:
            force = math.copysign(strength * G, force)
            slip = u - force / k
        v += h * (-a * G - force - 2 * damping * math.sqrt(k) * v)
        u += h * v
        most, forward, back = max(most, abs(u)), max(forward, slip), max(back, -slip)
    return most, forward, back


def factors(outcome):
    return [row[4] for row in blocks(outcome, "ground motions")[0].rows]


def test_the_spectrum_of_a_step_and_of_a_sine():
    periods = np.array([0.2, 1.0])
    overshoot = 1 + math.exp(-math.pi * 0.05 / math.sqrt(1 - 0.05**2))
    assert response_spectrum(np.ones(9000), 0.001, periods) == approx(overshoot, rel=1e-3)
    sine = np.sin(2 * math.pi * np.arange(5000) * 0.005)
    assert response_spectrum(sine, 0.005, periods)[1] == approx(10, rel=2e-3)


def test_the_spectrum_of_el_centro(samples):
    """Chopra, Dynamics of Structures, section 6.4, in inches."""
    record, periods = read_record(samples / "records" / "elCentro.AT2"), np.array([0.5, 1.0, 2.0])
    S_a = response_spectrum(record.accelerations, record.dt, periods, 0.02)
    assert S_a * 386.09 * (periods / (2 * math.pi)) ** 2 == approx([2.67, 5.97, 7.47], rel=0.01)


@pytest.mark.parametrize(
    ("source", "periods", "share"),
    [
        ("recorded", (0.4, 0.8), 0.9),
        ("matched", (0.4, 0.8), 1.1),
        ("site-response", (0.2, 0.8), 0.8),
        ("site-response", (2.0, 2.0), 0.9),  # the mean spectrum peaks outside the range
    ],
)
def test_the_mean_spectrum_just_clears_the_least(source, periods, share):
    pairs = [Pair(str(n), DT, (n + 1) * noise(n) / 10, "") for n in range(3)]
    suite = scaled(pairs, source, SPECTRUM, periods)
    between = np.geomspace(0.2 * min(periods), 1.5 * max(periods), 300)
    srss = [
        np.hypot(*(response_spectrum(factor * own, DT, between) for own in pair.accelerations.T))
        for pair, factor in zip(pairs, suite.factors, strict=True)
    ]
    assert (np.mean(srss, axis=0) / SPECTRUM.sa(between)).min() == approx(1.3 * share, rel=5e-3)


def test_a_sites_response_is_not_scaled_down(tmp_path):
    settings = '[time_history]\nsource = "site-response"\n' + listed(tmp_path, 3)
    for number, motion in enumerate(2 * np.sin(np.arange(60) / k) for k in (1, 2, 4)):
        np.savetxt(tmp_path / f"r{number}.txt", np.c_[motion, motion[::-1]])
    tables = blocks(shaken(box(period=0.3, strength=99.0), settings), "ground motions")
    # The earthquake of 1400 years is 0.8 of that of 2400.
    assert [[row[4] for row in t.rows] for t in tables] == [[1] * 3, approx([0.8] * 3)]


def test_synthetic_motions_are_seeded_and_follow_the_spectrum():
    (pair,), (again,), (other,) = (synthetic_pairs(SPECTRUM, 1, seed) for seed in (1, 1, 2))
    assert np.array_equal(pair.accelerations, again.accelerations)
    assert not np.allclose(pair.accelerations, other.accelerations)
    assert "Synthetic" in pair.title.en
    assert abs(np.corrcoef(pair.accelerations.T)[0, 1]) < 0.3
    periods = np.geomspace(0.05, 3, 70)
    for own in pair.accelerations.T:
        ratios = response_spectrum(own, synthetic.DT, periods) / SPECTRUM.sa(periods)
        assert ratios == approx(1, abs=0.2) and ratios.mean() == approx(1, abs=0.03)
        assert (own.sum(), own.cumsum().sum()) == approx((0, 0), abs=1e-6)


def test_damping_keeps_within_all_three_limits():
    periods = np.array([1.0, 0.8, 0.3, 0.25, 0.05])
    masses = np.array([[0.7, 0], [0, 0.6], [0.1, 0], [0, 0.1], [0.1, 0.2]])
    damping = rayleigh(0.03, periods, masses, [0, 1]).damping

    def ratio(T):
        return damping.mass * T / (4 * math.pi) + damping.stiffness * math.pi / T

    assert ratio(np.linspace(0.8, 2.0, 50)).max() == approx(0.03)
    assert 0.028 < (ratio(periods) @ masses / masses.sum(axis=0)).max() <= 0.03
    assert ratio(0.05) <= 8 * ratio(0.8)


@pytest.mark.parametrize(("count", "statistic"), [(3, np.max), (7, np.mean)])
def test_three_pairs_give_maxima_and_seven_give_means(tmp_path, count, statistic):
    outcome = shaken(box(strength=9.0), listed(tmp_path, count))
    peaks = [
        peak(factor * own, 0.5, 0.03)[0]
        for number, factor in enumerate(factors(outcome))
        for own in noise(number).T
    ]
    # Both ways round, each direction meets both components.
    expected = statistic(peaks)
    assert [s.displacement for s in outcome.storeys[:2]] == approx([expected] * 2, rel=0.01)
    assert found(outcome, "drift")[0].demand == approx(expected / HEIGHT, rel=0.01)
    assert len(found(outcome, "analysis")) == 2 * count
    shear = WEIGHT / G * (2 * math.pi / 0.5) ** 2 * expected
    assert outcome.storeys[0].shear == approx(shear, rel=0.015)
    brittle = next(c for c in found(outcome, "brittle") if c.subject[0] == "C")
    assert brittle.demand == approx(1.3 * shear / 4, rel=0.015)
    assert outcome.storeys[0].acceleration == approx(shear / WEIGHT, rel=0.015)


@pytest.fixture(scope="module")
def yielding(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    settings = "[time_history]\ndamping = 0.001\n" + listed(folder, 3)
    return settings, folder, shaken(box(), settings, scratch=folder)


def test_a_yielding_storey_slips_as_far_as_its_equation_of_motion_says(yielding):
    *_, outcome = yielding
    slips = [
        max(peak(factor * own, 0.5, 0.001, 0.4)[1:])
        for number, factor in enumerate(factors(outcome))
        for own in noise(number).T
    ]
    check = found(outcome, "slip")[0]
    assert (check.demand, check.direction) == (approx(max(slips), rel=0.02), None)
    assert check.combination.startswith(f"r{np.argmax(slips) // 2}")
    brittle = next(c for c in found(outcome, "brittle") if c.subject[0] == "C")
    assert brittle.demand == approx(1.3 * 0.1 * WEIGHT, rel=1e-3)
    assert max(c.demand for c in found(outcome, "analysis")) < 0.01
    (loop,) = blocks(outcome, "Hysteresis", Chart)[0].series
    assert max(map(abs, loop.y)) == approx(0.1 * WEIGHT, rel=1e-3)
    assert blocks(outcome, "Rayleigh", Working)[0].steps[0].value == 0.001


def test_means_of_hinges_alike_both_ways_are_those_of_their_sizes(tmp_path):
    outcome = shaken(box(), "[time_history]\ndamping = 0.001\n" + listed(tmp_path, 7))
    slips = [
        max(peak(factor * own, 0.5, 0.001, 0.4)[1:])
        for number, factor in enumerate(factors(outcome))
        for own in noise(number).T
    ]
    assert found(outcome, "slip")[0].demand == approx(np.mean(slips), rel=0.02)


def test_an_interrupted_suite_resumes_and_an_edit_does_not(yielding, monkeypatch):
    settings, folder, whole = yielding
    kept = sorted((folder / "time-history").iterdir())
    kept[0].unlink()
    kept[1].write_bytes(kept[1].read_bytes()[:200])
    ran, seen = [], []
    monkeypatch.setattr(resume, "shake", lambda task: ran.append(task) or shaking.shake(task))
    again = shaken(box(), settings, scratch=folder, progress=lambda *told: seen.append(told))
    assert len(ran) == 2
    assert [c.demand for c in again.checks] == [c.demand for c in whole.checks]
    assert ("Ground motions", 12, 12) in seen
    shaken(box(strength=0.41), settings, scratch=folder)
    assert len(ran) == 2 + len(kept)


def test_workers_give_the_same_result(yielding):
    settings, _, alone = yielding
    together = shaken(box(), settings, workers=2)
    assert [c.demand for c in together.checks] == approx([c.demand for c in alone.checks])


def test_a_storey_that_loses_its_strength_collapses(tmp_path):
    frail = box(strength=0.05, a=1.0, b=2.0, c=0.0)
    path = tmp_path / "long.txt"
    np.savetxt(path, np.vstack([noise(9), np.zeros((200, 2))]))
    settings = listed(tmp_path, 3).replace((tmp_path / "r2.txt").as_posix(), path.as_posix())
    outcome = outcome_of(
        replace(run_for(frail, "time-history", settings, True), workers=Workers(1))
    )
    assert outcome.objectives[0].verdict is Verdict.FAIL
    assert "Collapse" in outcome.objectives[0].reasons[0].en


@pytest.mark.parametrize("fault", [{"ending": Ending.NOT_CONVERGED}, {"imbalance": 0.06}])
def test_one_analysis_that_cannot_be_trusted_bars_a_pass(yielding, monkeypatch, fault):
    settings, folder, whole = yielding
    assert whole.objectives[0].verdict is Verdict.PASS
    read, files = resume._read, []

    def spoiled(file):
        files.append(file)
        return replace(read(file), **fault) if len(files) == 1 and read(file) else read(file)

    monkeypatch.setattr(resume, "_read", spoiled)
    outcome = shaken(box(), settings, scratch=folder)
    assert outcome.objectives[0].verdict is Verdict.INCOMPLETE
    assert found(outcome, "analysis")[0].status is Status.NOT_CHECKED
    assert Status.PASS not in {c.status for c in found(outcome, "slip")}
    assert "Collapse:" not in outcome.objectives[0].reasons[0].en


def test_the_peak_may_come_after_a_short_record(tmp_path):
    settings = listed(tmp_path, 3)
    pulses = [np.array([[1.0, 0.5], [1.0 + n, 0.6 + n], [1.0, 0.5]]) / 10 for n in range(3)]
    for number, pulse in enumerate(pulses):
        np.savetxt(tmp_path / f"r{number}.txt", np.vstack([pulse, np.zeros((1, 2))]))
    outcome = shaken(box(strength=99.0), settings)
    peaks = [
        peak(k * own[:, 0], 0.5, 0.03)[0] for k, own in zip(factors(outcome), pulses, strict=True)
    ]
    assert outcome.storeys[0].displacement == approx(max(peaks), rel=0.01)


def test_a_yielded_frame_does_not_pass_on_elastic_slabs(tmp_path):
    outcome = shaken(on_slab(), "[time_history]\nstep_s = 0.02\n" + listed(tmp_path, 3))
    assert found(outcome, "elastic-slabs")[0].status is Status.NOT_CHECKED


def test_two_pairs_are_outside_the_limits(tmp_path):
    result = shaken(box(), listed(tmp_path, 2)).objectives[0]
    assert (result.verdict, result.within_limits) == (Verdict.INCOMPLETE, False)


def test_nothing_passes_on_synthetic_motions_unless_they_are_accepted(tmp_path):
    strong = box(strength=9.0)
    settings = "[time_history]\nstep_s = 0.01\n"
    unasked = shaken(strong, settings, scratch=tmp_path)
    assert unasked.objectives[0].verdict is Verdict.INCOMPLETE
    accepted = shaken(strong, settings + "synthetic_pairs = 3", scratch=tmp_path)
    assert accepted.objectives[0].verdict is Verdict.PASS


@pytest.mark.parametrize(
    ("before", "change", "words"),
    [
        ("[time_history]\ndamping = 0.05\n", ("", ""), "no more than 0.03"),
        ("[detailed]\ndamping = 0.02\n[time_history]\ndamping = 0.02\n", ("", ""), "than 0.01"),
        ("[time_history]\nsynthetic_pairs = 3\n", ("", ""), "not both"),
        ("", ("r1.txt", "r0.txt"), "used twice"),
        ("", ("r1.txt", "none.txt"), "there is no file"),
    ],
)
def test_bad_input(tmp_path, before, change, words):
    with pytest.raises(InputError, match=words):
        shaken(box(), before + listed(tmp_path, 3).replace(*change))
