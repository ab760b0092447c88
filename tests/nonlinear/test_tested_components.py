"""Section 4.5, on specimens drawn from known backbones."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from buildings import BRICK, with_wall
from nonlinear.boxes import HEIGHT, SXS, WEIGHT, G, box, found, outcome_of, run_for
from pytest import approx

from naejin.kernel import calculate
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Brace, Column
from naejin.kernel.errors import InputError
from naejin.kernel.sections import circle
from naejin.plugins.methods.linear.analysis import linear_models
from naejin.plugins.systems.tested.reading import confirm

# Yield at 10 mm and 100 kN; strength drops to 40 kN past 40 mm, and is gone past 60 mm.
STEPS = (2.5, 5, 10, 20, 30, 40, 50, 60, 70)


def specimen(path, scale=1.0, drop=40, end=60, pinched=False, header="displacement_mm,force_kn"):
    """An elastic-plastic spring, cycled twice at each step."""
    turns = [0, *(sign * step for step in STEPS for _ in range(2) for sign in (1, -1)), 0]
    rows, force, before, furthest = [], 0.0, 0.0, 0.0
    for first, last in pairwise(turns):
        for d in np.linspace(first, last, 41)[1:].tolist():
            furthest = max(furthest, abs(d))
            strength = 100 if furthest <= drop else 40 if furthest <= end else 5
            force, before = float(np.clip(force + 10 * (d - before), -strength, strength)), d
            slack = 0.3 if pinched and abs(d) < 0.9 * furthest and furthest > 10 else 1.0
            rows.append(f"{d},{scale * force * slack}")
    path.write_text("\n".join([header, *rows]), encoding="utf-8")
    return path.as_posix()


def series(folder, scales=(0.9, 1.0, 1.1), **shape):
    return [specimen(folder / f"s{k}.csv", scale, **shape) for k, scale in enumerate(scales)]


def calculated(files, **inputs):
    return calculate("tested-component", [{"specimens": ";".join(files), **inputs}])[0].values


def component(files, members='["C"]', action="shear", more='along = "both"\naxial_kn = 500'):
    return f"""[[tested.components]]
name = "Tests"
members = {members}
specimens = {files}
action = "{action}"
{more}
"""


def test_a_ductile_series_gives_its_backbone_limits_and_m_factors(tmp_path):
    values = calculated(series(tmp_path))
    expected = {
        "type": 1, "k_kn_mm": 10, "b_mm": 10, "c_mm": 40, "e_mm": 60,
        "qb_kn": 100, "qc_kn": 100, "qe_kn": 40, "qcl_kn": 90,
        "io_mm": 10, "ls_mm": 45, "cp_mm": 60,
        "m_io": 0.75, "m_ls": 0.75 * 3, "m_cp": 0.75 * 4,
        "m_secondary_ls": 0.75 * 4.5, "m_secondary_cp": 0.75 * 6,
    }  # fmt: skip
    for side in ("positive", "negative"):
        assert {key: values[f"{side}_{key}"] for key in expected} == approx(expected)
    assert (values["force_controlled"], values["cyclic"]) == (False, "kinematic")
    assert values["energy_ratio"] == approx(1, abs=0.03)


def test_the_caps_on_occupancy_and_on_collapse_prevention(tmp_path):
    values = calculated(series(tmp_path, end=40), permanent_ductility=3)
    assert (values["positive_type"], values["positive_io_mm"]) == (2, approx(0.67 * 0.75 * 40))
    assert values["positive_m_cp"] == approx(0.75 * 0.75 * 4)


def test_a_brittle_series_is_force_controlled(tmp_path):
    values = calculated(series(tmp_path, drop=10, end=30))
    assert (values["positive_type"], values["positive_m_ls"]) == (3, None)
    assert (values["force_controlled"], values["force_controlled_secondary"]) == (True, False)


def test_thin_loops_get_a_thinner_rule(tmp_path):
    values = calculated(series(tmp_path, pinched=True))
    assert values["energy_ratio"] < 0.5 and values["cyclic"] in ("pinched", "origin")


@pytest.mark.parametrize(
    ("procedure", "capacity"), [("linear-static", 3 * 100e3 / 1.2), ("pushover", 60 / 1.2 - 10)]
)
def test_tested_columns_stand_in_a_model(tmp_path, procedure, capacity):
    settings = component(series(tmp_path)) + '[pushover]\nperformance_point = "coefficients"'
    run = run_for(box(), procedure, settings)
    period = 2 * math.pi * math.sqrt(WEIGHT / G / 40e3)
    assert linear_models(run)[0].modes.periods[:2] == approx(period, rel=2e-3)
    outcome = outcome_of(run)
    checks = found(outcome, "tested-h") + found(outcome, "tested-b")
    assert [c.capacity for c in checks] == approx([capacity] * 8)
    assert outcome.objectives[0].verdict is Verdict.PASS
    if procedure == "pushover":
        mu = SXS * WEIGHT / 400e3
        factor = (1 + (mu - 1) / (60 * period**2)) * (1 + ((mu - 1) / period) ** 2 / 800)
        assert checks[0].demand == approx(factor * 10 * mu - 10, rel=0.01)


def test_a_moment_test_gives_the_stiffness_of_its_chord_rotation(tmp_path):
    files = series(tmp_path)
    for name in files:
        d, V = np.loadtxt(name, delimiter=",", skiprows=1).T
        table = np.c_[d / HEIGHT, V * HEIGHT / 2e3]
        np.savetxt(name, table, "%.8f", ",", header="rotation_rad,moment_knm", comments="")
    run = run_for(box(), "pushover", component(files, action="moment"))
    assert linear_models(run)[0].modes.periods[0] == approx(0.2692, rel=2e-3)
    assert outcome_of(run).storeys[0].shear == approx(400e3, rel=1e-3)


def test_a_brittle_brace_is_held_to_its_lower_bound(tmp_path):
    building = box(strength=9.0)
    column = building.all(Column)[0]
    brace = Brace(
        id="D", storey="1F", joints=("0,0,0", "1,0,1"), section=circle("D", 30),
        material=column.material, carries="axial", factors=replace(column.factors, area=1.0),
    )  # fmt: skip
    settings = component(series(tmp_path, drop=10, end=10), '["D"]', "axial", "")
    outcome = outcome_of(run_for(building.with_elements([brace]), "pushover", settings))
    (check,) = found(outcome, "tested-axial")
    assert (check.capacity, check.status) == (approx(90e3), Status.FAIL)


@pytest.mark.parametrize(
    ("count", "more", "check"),
    [
        (2, 'along = "both"\naxial_kn = 500', "tested-specimens"),
        (3, "axial_kn = 500", "tested-b"),
        (3, 'along = "both"\naxial_kn = 100', "tested-compression"),
    ],
)
def test_what_the_tests_do_not_cover_is_not_checked(tmp_path, count, more, check):
    settings = component(series(tmp_path)[:count], more=more)
    outcome = outcome_of(run_for(box(period=0.25), "linear-static", settings))
    assert {c.status for c in found(outcome, check)} == {Status.NOT_CHECKED}
    assert outcome.objectives[0].verdict is Verdict.INCOMPLETE


def test_a_tested_masonry_wall_is_still_checked_out_of_plane(tmp_path):
    panels = (("0,0,0", "1,0,0", "1,0,1", "0,0,1"),)
    building = with_wall(
        box(), "W", (0, 0), (6000, 0), thickness=90.0, material=BRICK, panels=panels
    )
    run = run_for(building, "linear-static", component(series(tmp_path), '["W"]'))
    (check,) = found(outcome_of(run), "pier-out-of-plane")
    assert (check.demand, check.status) == (approx(0.4 * SXS * 19e-6 * 90), Status.FAIL)


def test_bad_input(tmp_path):
    files = series(tmp_path)
    (tmp_path / "once.csv").write_text("displacement_mm,force_kn\n1,10\n2,20\n3,25\n4,25\n")
    for settings, words in (
        (component(files, '["Z"]'), "id or mark 'Z'"),
        (component(files) * 2, "already has tests"),
        (component(files[:1] * 3), "repeats another"),
        (component([(tmp_path / "once.csv").as_posix()]), "growing cycles"),
        (component(files, action="moment"), "rotation_rad"),
        (component(["none.csv"]), "none.csv"),
    ):
        run = run_for(box(), "pushover", settings)
        with pytest.raises(InputError, match=words):
            confirm(run.building, run)
