from dataclasses import replace

import pytest
from buildings import facts, frame, run_of

from naejin.kernel import InputError
from naejin.kernel.loads import AreaLoad, JointMass, LoadCase, MassSource
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline import materials
from naejin.plugins.guideline.gravity import gravity_factors, with_gravity
from naejin.plugins.guideline.strengths import bar_strength, concrete_strength

FRAME = frame([0, 6000], [0, 5000], [3000], dead=2.0, live=4.0)
COLUMN = FRAME.elements["C0,0,1"]


def both(strength):
    return pytest.approx((strength.nominal, strength.expected), abs=0.005)


@pytest.mark.parametrize(
    ("built", "concrete", "bars"),
    [
        (1970, (13, 15), (240, 300)),
        (1971, (15, 18), (240, 300)),
        (1987, (15, 18), (240, 300)),
        (1988, (18, 21), (240, 300)),
        (2000, (18, 21), (240, 300)),
        (2001, (21, 25), (300, 360)),
    ],
)
def test_defaults_by_year(built, concrete, bars):
    assert both(materials.concrete_by_year(built, "good")) == concrete
    assert both(materials.bars_by_year(built)) == bars


@pytest.mark.parametrize(
    ("age", "factors"),
    [
        (9, (1, 1, 1)),
        (10, (1, 0.8, 0.9)),
        (19, (1, 0.8, 0.9)),
        (20, (0.9, 0.6, 0.8)),
        (30, (0.8, 0.5, 0.7)),
    ],
)
def test_age_factors(age, factors):
    assert tuple(materials.age_factor(quality, age) for quality in materials.AGE_FACTORS) == factors


def test_expected_strengths():
    assert [materials.expected_concrete_ratio(f) for f in (21, 22, 40, 41)] == [1.2, 1.1, 1.1, 1.0]
    assert [materials.expected_bar_ratio(f) for f in (299, 300, 400, 500, 600)] == [
        1.25,
        1.2,
        1.1,
        1.05,
        1,
    ]


def test_tests_with_and_without_scatter():
    assert both(materials.from_tests("f", [18, 20, 22])) == (18, 20)
    assert both(materials.from_tests("f", [16, 20, 24])) == (16, 20)  # a variation of just 0.2
    assert both(materials.from_tests("f", [15, 20, 25])) == (11.25, 15)


def test_modulus():
    assert materials.concrete_modulus(
        materials.concrete_from_drawings(23, 0, "good")
    ) == pytest.approx(25500)
    assert materials.concrete_modulus(materials.from_tests("f", [26, 27, 28])) == pytest.approx(
        25500
    )


@pytest.mark.parametrize(
    ("settings", "own", "strength"),
    [
        ("", {}, (12, 14.4)),  # by year, in poor condition
        ("fck_mpa = 24\ncondition = 'fair'", {}, (17.28, 19.008)),
        ("fck_mpa = 24", {"fck_mpa": 21.0, "condition": "good"}, (16.8, 20.16)),
        ("fck_mpa = 16\ncondition = 'good'\ndefault_as_floor = true", {}, (15, 18)),
        ("core_tests_mpa = [18, 20, 22]", {"fck_mpa": 30.0}, (18, 20)),
    ],
)
def test_tests_come_before_drawings_and_drawings_before_defaults(settings, own, strength):
    run = run_of(FRAME, "[materials]\n" + settings)
    assert both(concrete_strength(run, replace(COLUMN, facts=facts(**own)))) == strength


def test_too_few_tests_are_refused():
    with pytest.raises(InputError, match="2 test results"):
        concrete_strength(run_of(FRAME), replace(COLUMN, facts=facts(core_tests_mpa=(20.0, 21.0))))


def test_ties_do_not_borrow_a_strength_from_a_name_they_lack():
    run = run_of(FRAME)
    assert both(bar_strength(run, COLUMN, marked=400.0)) == (400, 440)
    assert both(bar_strength(run, COLUMN, transverse=True)) == (240, 300)


@pytest.mark.parametrize(
    ("ties", "more", "expected"),
    [("D10@250", "", 400), ("9φ@250", "", 240), ("9φ@250", "tie_fy_mpa = 300", 300)],
)
def test_round_ties_do_not_take_the_main_bars_strength(ties, more, expected):
    run = run_of(FRAME, f"[materials]\nrebar_fy_mpa = 400\n{more}")
    column = replace(COLUMN, facts=facts(ties=ties))
    assert bar_strength(run, column, transverse=True).nominal == expected


def prepared(building, settings=""):
    return with_gravity(building, run_of(building, settings).project)


def test_dead_load_that_the_mass_leaves_out_is_put_in():
    light = prepared(replace(FRAME, mass_source=MassSource(elements=True)))
    assert floor_weights(light) == pytest.approx(floor_weights(FRAME))
    assert "was raised" in light.assumptions[0].en
    assert prepared(FRAME).assumptions == ()


def test_a_quarter_of_storage_load_is_seismic_weight():
    stored = prepared(FRAME, "[loads]\nstorage = ['L']")
    assert floor_weights(stored)["1F"] - floor_weights(FRAME)["1F"] == pytest.approx(30e3)


@pytest.mark.parametrize(("pressure", "share"), [(1.5, None), (1.6, 0.2)])
def test_snow_counts_only_when_heavy(pressure, share):
    load = AreaLoad("S", (0, 0, -pressure / 1e3), "S0,0,1")
    snowy = replace(FRAME, cases=(*FRAME.cases, LoadCase("S", "snow")), loads=(load,))
    assert gravity_factors(snowy, run_of(snowy).project).get("S") == share


def test_a_heavy_case_of_no_known_kind_is_not_dropped_silently():
    unknown = replace(FRAME, cases=(FRAME.cases[0], LoadCase("L", "other")))
    assert [problem.blocks_pass for problem in prepared(unknown).problems] == [True]
    assert prepared(unknown, "[loads]\nkinds = {L = 'live'}").problems == ()


def test_self_weight_in_an_ignored_case_is_put_back():
    cases = (LoadCase("D", "dead"), FRAME.cases[1], LoadCase("X", "other", (0, 0, -1)))
    found = prepared(replace(FRAME, cases=cases), "[loads]\nignore = ['X']")
    assert floor_weights(found) == pytest.approx(floor_weights(FRAME))


@pytest.mark.parametrize(
    ("settings", "words", "said"),
    [
        (f"core_tests_mpa = {[20] * 5}", "asks for 6", True),
        (f"core_tests_mpa = {[20] * 6}", "asks for 6", False),
        ("condition = 'good'", "condition_basis", True),
        ("condition = 'good'\ncondition_basis = 'No cracks'", "condition_basis", False),
    ],
)
def test_a_survey_that_falls_short_of_section_1_2_is_pointed_out(settings, words, said):
    run = run_of(FRAME, "[materials]\n" + settings)
    concrete_strength(run, COLUMN)
    assert any(words in text.en for text in run.assumptions) == said


@pytest.mark.parametrize(("share", "expected"), [(0.9, 1.0), (0.1, 1.1)])
def test_joint_masses_are_topped_up_unless_too_light_to_hold_the_members(share, expected):
    (dead,) = floor_weights(FRAME, MassSource(cases={"D": 1.0})).values()
    m = share * dead / 9806.65
    masses = (JointMass("0,0,1", (m, m, 0, 0, 0, 0)),)
    model = replace(FRAME, masses=masses, mass_source=MassSource())
    raised = with_gravity(model, run_of(model).project)
    assert list(floor_weights(raised).values()) == pytest.approx([expected * dead])


def test_weak_cores_in_kgf_do_not_pass_for_strong_ones():
    cores = "[materials]\ncore_tests_mpa = [110, 110, 110]\n"
    with pytest.raises(InputError, match="look like kgf"):
        concrete_strength(run_of(FRAME, cores), COLUMN)
    assert concrete_strength(run_of(FRAME, cores + "fck_mpa = 80"), COLUMN).expected == 110
