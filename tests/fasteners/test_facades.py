"""Fasteners on a building: 20 × 10 m, two storeys of 3 m, so that corner zones are 1 m wide."""

import math
from dataclasses import replace

import pytest
from buildings import facts, frame, run_of, with_wall
from fasteners.vendors import TEMPLATE, Raising, offering
from report.korean import english_in

from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Component
from naejin.kernel.errors import InputError
from naejin.kernel.guards import guarded
from naejin.kernel.hooks import Checker, Completer
from naejin.kernel.results import ObjectiveResult, Outcome, StoreyResult
from naejin.kernel.run import evaluate_building
from naejin.kernel.sheets import Table
from naejin.kernel.text import Text
from naejin.plugins.fasteners import Product
from naejin.plugins.fasteners.geometry import Plan

BOX = frame([0, 10_000, 20_000], [0, 10_000], [3000, 3000], dead=4)
WIND = 'wind_speed_ms = 45\nexposure = "C"\n'
CALM = 'wind_speed_ms = 10\nexposure = "C"\n'
Q = 0.5 * 1.225 * 45**2 / 1e3
CONE = 0.65 * 7 * math.sqrt(21) * 45**1.5 / 1e3
PANELS = {
    "product": '"single-anchor-basic"', "perimeter": "true", "insulation_mm": 100,
    "weight_kn_m2": 0.3, "spacing_mm": 600, "substrate": '"concrete"',
}  # fmt: skip
TESTED = "[materials]\ncore_tests_mpa = [21, 21, 21, 21, 21, 21]\n"


def clad(model=BOX, wind=WIND, plugins=None, **keys):
    lines = (f"{key} = {value}" for key, value in (PANELS | keys).items() if value is not None)
    text = f"{TESTED}[cladding]\n{wind}[[cladding.facades]]\n" + "\n".join(lines)
    run = run_of(model, text, plugins=plugins)
    completers = run.registry.all("importers", Completer)
    for name in ("perimeter-cladding", "facades"):
        run = replace(run, building=completers[name].complete(run.building, run))
    return run


def outcome_of(run, *analysed):
    checker = run.registry.all("checks", Checker)["fasteners"]
    (outcome,) = guarded(run, checker, lambda: checker.check(run, analysed))
    assert not run.registry.failures
    return outcome


def checked(*model, **keys):
    return outcome_of(clad(*model, **keys))


def verdicts(outcome):
    return {result.verdict for result in outcome.objectives}


def rows(outcome, title):
    tables = (block for block in outcome.sheets[0].blocks if isinstance(block, Table))
    table = next(table for table in tables if title in table.title.en)
    return [[c.en if isinstance(c, Text) else c for c in row] for row in table.rows]


def column(outcome, key):
    return [record[key] for record in outcome.records]


def worst(outcome, mode):
    return max((c for c in outcome.checks if c.check.endswith(mode)), key=lambda c: c.ratio)


def panel(low=0, high=3000, **more):
    ring = ((3000, -300, low), (9000, -300, low), (9000, -300, high), (3000, -300, high))
    area = 6000 * (high - low)
    more = {"category": "cladding", "outline": ring, "area": area, "weight": 3e-4 * area} | more
    return Component(id="N1", mark="Stone", storey="1F", **more)


def behind(role):
    return with_wall(BOX, "W", (0, 0), (10_000, 0), role=role).with_elements([panel()])


OF_THE_MODEL = {"perimeter": None, "weight_kn_m2": None}


def test_zones_areas_counts_and_forces():
    outcome = checked(corner_spacing_mm="[400, 500]")
    assert verdicts(outcome) == {Verdict.PASS}
    assert column(outcome, "area_m2") == pytest.approx([8 * 3, 52 * 3] * 2)
    assert [row[8] * 1e3 for row in rows(outcome, "by storey")[:2]] == pytest.approx(
        [2.8 * Q, 2.2 * Q]
    )
    # Corners: 4 sides of 6 m² at 0.2 m². Field: two sides of 54 m² and two of 24, at 0.36 m².
    assert column(outcome, "count") == [120, 434] * 2
    breakout = worst(outcome, "concrete-breakout")
    assert (breakout.demand, breakout.capacity) == pytest.approx((2.2 * Q * 360, CONE * 1e3))


def test_each_objective_has_its_own_earthquake_and_importance():
    outcome = checked(wind='wind_speed_ms = 10\nexposure = "C"\n', weight_kn_m2=1)
    forces = {
        check.objective.return_period: {step.symbol: step.value for step in check.steps}
        for check in outcome.checks
        if check.check.endswith("rod-bending") and check.storey == "2F"
    }
    assert set(forces) == {1400, 100}
    assert forces[1400]["Vt"] == pytest.approx(1.6 * 0.8 * 2.5 * 0.22 * 1.36 * 360)
    assert forces[100]["Vt"] == pytest.approx(1.6 * 1.5 * 2.5 * 0.0627 * 1.6 * 360)


def test_the_widest_spacing_passes_and_the_next_fails():
    storm = 'wind_speed_ms = 70\nexposure = "C"\n'
    holds = math.sqrt(CONE / (2.8 * Q * (70 / 45) ** 2)) * 1e3
    assert 850 < holds < 900
    outcome = checked(wind=storm, spacing_mm=850)
    assert verdicts(outcome) == {Verdict.PASS}
    assert rows(outcome, "widest")[0][2:] == ["Corner", "Concrete", 850, 4 * 9, "Concrete breakout"]
    wider = checked(wind=storm, spacing_mm=900)
    assert verdicts(wider) == {Verdict.FAIL}
    assert [row[-1] for row in rows(wider, "as installed")[:2]] == [Status.FAIL, Status.PASS]


def test_installed_products_are_compared_and_one_out_of_range_is_not_used():
    plugins = {"vendor": offering(Product.from_file(TEMPLATE))}
    outcome = checked(plugins=plugins, insulation_mm=60)
    assert verdicts(outcome) == {Verdict.INCOMPLETE}
    first, second = rows(outcome, "compared")
    assert first[:3] == ["My product", pytest.approx(360e6), 0]
    assert (second[5], "70 to 180 mm" in second[6]) == (None, True)


@pytest.mark.parametrize(
    ("keys", "asked"),
    [
        ({"wind": ""}, "wind_speed_ms"),
        ({"spacing_mm": None}, "spacing_mm"),
        ({"insulation_mm": None}, "insulation_mm"),
        ({"substrate": None}, "substrate"),
        ({"substrate": '"masonry"'}, "masonry"),
        ({"wind": WIND + 'wind_edition = "kds-41-10-15"\n'}, "20 m and above"),
    ],
)
def test_what_is_missing_is_asked_for(keys, asked):
    outcome = checked(**keys)
    assert verdicts(outcome) == {Verdict.INCOMPLETE}
    assert any(asked in reason.en for reason in outcome.objectives[0].reasons)


def test_a_failure_stands_without_the_wind():
    assert verdicts(checked(wind="", weight_kn_m2=3)) == {Verdict.FAIL}


def test_the_wall_behind_decides_the_substrate():
    assert verdicts(checked(behind("structural"), **OF_THE_MODEL, substrate=None)) == {Verdict.PASS}
    assert verdicts(checked(behind("infill"), **OF_THE_MODEL)) == {Verdict.INCOMPLETE}


def test_an_importers_nearest_beam_is_no_substrate():
    model = BOX.with_elements([panel(host="X0,0,1")])
    assert verdicts(checked(model, **OF_THE_MODEL, substrate=None)) == {Verdict.INCOMPLETE}


def test_only_the_schedule_overrules_a_masonry_wall_and_never_a_named_one():
    model = behind("infill").with_elements([panel(facts=facts(substrate="concrete"))])
    run = clad(model, **OF_THE_MODEL)
    assert verdicts(outcome_of(run)) == {Verdict.PASS}
    assert any("another wall behind it" in text.en for text in run.assumptions)
    hosted = panel(host="W", facts=facts(substrate="concrete", host="W"))
    assert verdicts(checked(model.with_elements([hosted]), **OF_THE_MODEL)) == {Verdict.INCOMPLETE}


@pytest.mark.parametrize(("own", "expected"), [({}, 1.0), ({"weight_kn_m2": 0.3}, 0.3)])
def test_a_components_own_weight_wins_over_the_facades(own, expected):
    run = clad(BOX.with_elements([panel(facts=facts(**own))]), perimeter=None, weight_kn_m2=1)
    assert run.building.elements["N1"].weight == pytest.approx(18e3 * expected)


def test_a_tall_curtain_wall_is_checked_in_each_storey():
    outcome = checked(BOX.with_elements([panel(0, 6000, category="glazing")]), **OF_THE_MODEL)
    found = [column(outcome, key) for key in ("storey", "zone", "area_m2")]
    assert found == [["1F", "2F"], ["field", "field"], [18, 18]]


def test_cladding_with_no_position_is_spread_round_the_outline():
    outcome = checked(BOX.with_elements([panel(outline=())]), **OF_THE_MODEL)
    assert column(outcome, "area_m2") == pytest.approx([18 * 8 / 60, 18 * 52 / 60])
    infilled = behind("infill").with_elements([panel(outline=())])
    assert column(checked(infilled, **OF_THE_MODEL), "substrate") == ["masonry"] * 2


def test_an_inward_corner_is_no_corner_zone():
    ell = [(0, 0), (20e3, 0), (20e3, 10e3), (10e3, 10e3), (10e3, 20e3), (0, 20e3)]
    assert Plan([ell], 2000).corner_share(panel(outline=())) == pytest.approx(20 / 80)


@pytest.mark.parametrize(
    ("drift", "verdict"), [(None, Verdict.INCOMPLETE), (0.008, Verdict.PASS), (0.009, Verdict.FAIL)]
)
def test_a_products_drift_limit_meets_the_evaluations_drift_times_ie(drift, verdict):
    product = Product.from_file(TEMPLATE).model_copy(update={"drift_ratio": 0.01})
    run = clad(plugins={"vendor": offering(product)}, product='"my-product"', spacing_mm=400)
    analysed = Outcome(
        procedure="linear-static",
        title=Text("", ""),
        objectives=[ObjectiveResult(objective=o, verdict=Verdict.PASS) for o in run.objectives],
        storeys=[
            StoreyResult(objective=o, storey=storey, direction=axis, shear=1, drift_ratio=drift)
            for axis in ("x", "y")
            for o in run.objectives
            for storey in ("1F", "2F")
        ],
    )
    assert verdicts(outcome_of(run, analysed)) == {verdict}


def test_a_misspelt_product_or_mark_is_named():
    with pytest.raises(InputError, match="Did you mean 'single-anchor-basic'"):
        checked(product='"single-ancor-basic"')
    problems = clad(behind("structural"), **OF_THE_MODEL, match='["Stne"]').building.problems
    assert [("'Stne'" in p.text.en, p.blocks_pass) for p in problems] == [(True, True)]


def test_a_product_that_raises_is_named_and_the_rest_completes():
    evaluation = evaluate_building(clad(plugins={"vendor": offering(Raising.from_file(TEMPLATE))}))
    assert "vendor (product my-product) failed: ZeroDivisionError" in evaluation.failures[0].en
    assert worst(evaluation, "concrete-breakout").status is Status.PASS
    assert evaluation.verdict is not Verdict.PASS


def test_cladding_that_is_not_listed_stays_out_of_the_verdict():
    evaluation = evaluate_building(run_of(behind("infill")))
    assert "fasteners" not in {outcome.procedure for outcome in evaluation.outcomes}


def test_a_failure_reaches_the_verdict_and_the_korean_report():
    evaluation = evaluate_building(clad(weight_kn_m2=3, fastener_edge_mm=150))
    assert any("Rod in bending" in reason.en for reason in evaluation.judgement.reasons)
    assert not english_in(evaluation)


def test_one_panels_weight_is_not_spread_over_the_wall():
    def verdict(**own):
        wall = replace(panel(facts=facts(**own)), weight=500.0)
        return verdicts(checked(BOX.with_elements([wall]), **OF_THE_MODEL))

    assert verdict(weight_kn=0.5) == {Verdict.INCOMPLETE}
    assert verdict(weight_kn=0.5, area_m2=18) == {Verdict.PASS}


def test_a_typed_area_does_not_thin_out_the_models_weight():
    # 3 kN/m² on the model's 18 m² breaks the rods. Spread over 180 m² it would pass.
    wall = replace(panel(facts=facts(area_m2=180), weight=54e3), area=180e6)
    model = BOX.with_elements([wall])
    assert verdicts(checked(model, **OF_THE_MODEL)) == {Verdict.INCOMPLETE}
    assert verdicts(checked(model, perimeter=None, weight_kn_m2=3)) == {Verdict.FAIL}
    assert verdicts(checked(model, perimeter=None, weight_kn_m2=0.3)) == {Verdict.PASS}


@pytest.mark.parametrize("outline", [panel().outline, ()])
def test_a_concrete_host_does_not_hide_the_masonry_behind(outline):
    def substrates(model, host, **own):
        hosted = panel(outline=outline, host=host, facts=facts(host=host, **own))
        return set(column(checked(model.with_elements([hosted]), **OF_THE_MODEL), "substrate"))

    assert substrates(behind("infill"), "C0,0,1") == {"masonry"}
    assert substrates(behind("infill"), "C0,0,1", substrate="concrete") == {"concrete"}
    far_side = with_wall(behind("structural"), "B", (0, 10_000), (10_000, 10_000), role="infill")
    assert substrates(far_side, "W") == {"concrete"}


def walled(inset):
    """Cladding on all four sides of the first storey, this far inside the floor's edge."""
    x, y = 20_000 - inset, 10_000 - inset
    plan = [(inset, inset), (x, inset), (x, y), (inset, y)]
    sides = []
    for k, (a, b) in enumerate(zip(plan, [*plan[1:], plan[0]], strict=True)):
        ring, area = ((*a, 0), (*b, 0), (*b, 3000), (*a, 3000)), math.dist(a, b) * 3000
        sides.append(replace(panel(outline=ring, area=area, weight=3e-4 * area), id=f"N{k}"))
    return BOX.with_elements(sides)


def test_walls_under_eaves_keep_their_corner_zones():
    # On 0.81 m² at 75 m/s the cone holds the field's suction, and not the corner's.
    assert 2.2 < CONE / (0.81 * Q * (75 / 45) ** 2) < 2.8
    storm = 'wind_speed_ms = 75\nexposure = "C"\n'
    outcome = checked(walled(1500), wind=storm, **OF_THE_MODEL, spacing_mm=900)
    assert column(outcome, "area_m2") == pytest.approx([8 * 3, 40 * 3])
    assert column(outcome, "status") == [Status.FAIL, Status.PASS]


def test_cladding_of_unknown_zone_is_not_all_at_the_corners_spacing():
    # 0.3 kN/m² on 1.4 m squares is 0.59 kN, over the published 0.52.
    outcome = checked(walled(3000), **OF_THE_MODEL, spacing_mm=1400, corner_spacing_mm=400)
    assert worst(outcome, "published").demand == pytest.approx(588)


def test_a_spacing_that_wins_takes_the_corners_too():
    later = '400\n[[cladding.facades]]\nproduct = "single-anchor-basic"\nstoreys = ["2F"]\n'
    outcome = checked(corner_spacing_mm=later + "spacing_mm = 900")
    assert column(outcome, "spacing_mm") == [(400, 400), (600, 600), (900, 900), (900, 900)]
    model = BOX.with_elements([panel(outline=(), facts=facts(spacing_mm=(900.0,)))])
    outcome = checked(model, **OF_THE_MODEL, corner_spacing_mm=400)
    assert column(outcome, "spacing_mm") == [(900, 900)] * 2


def test_a_penthouse_over_20_m_does_not_lighten_the_wind():
    tower = frame([0, 20_000], [0, 10_000], [9000, 9000, 3000])
    hut = frame([0, 3000], [0, 3000], [9000, 9000, 3000])
    joints = [replace(joint, id=f"hut{key}") for key, joint in hut.joints.items()]
    top = (e for e in hut.elements.values() if e.storey == "3F")
    model = tower.with_elements(
        [replace(e, joints=tuple(f"hut{joint}" for joint in e.joints)) for e in top], joints
    )

    def suctions(more):
        outcome = checked(model, wind=f"wind_speed_ms = 45\n{more}\n")
        return [row[8] * 1e3 for row in rows(outcome, "by storey")[:2]]

    # Under 20 m, exposure B takes the speed of exposure C.
    low, tall = Q * (0.71 * 18**0.15) ** 2, Q * (0.45 * 21**0.22) ** 2
    assert suctions('exposure = "B"') == pytest.approx([2.8 * low, 2.2 * low])
    assert suctions('exposure = "B"\nheight_m = 21') == pytest.approx([3.6 * tall, 1.8 * tall])
    open_land = Q * (0.71 * 21**0.15) ** 2
    assert suctions('exposure = "C"') == pytest.approx([3.6 * open_land, 2.2 * low])


def test_cladding_fixed_above_its_storey_is_shaken_there():
    plugins = {"vendor": offering(Product.from_file(TEMPLATE))}
    model = BOX.with_elements([panel(facts=facts(elevation_m=6.0))])
    outcome = checked(model, wind=CALM, plugins=plugins, product='"my-product"', **OF_THE_MODEL)
    steps = {step.symbol: step.value for step in worst(outcome, "rod-bending").steps}
    assert steps["kh"] == pytest.approx(0.4 * 1.25 * 3 * 0.8 * 2.5 * 0.22 * 1.36)
