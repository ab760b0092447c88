from dataclasses import replace

import pytest
from foundation.models import SOIL, WEIGHT, box, checks, evaluated, on_pads, started, values
from pytest import approx
from rc.models import D10, edited, walled
from report.korean import english_in

from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Joint, Slab
from naejin.kernel.errors import InputError
from naejin.kernel.restraints import Support
from naejin.plugins.guideline.earth import span_effects
from naejin.plugins.methods.detailed.models import analysis_models

EARTH = """[basement]
depths_m = [0, 3]
static_kn_m2 = [0, 30]
seismic_kn_m2 = { 2400 = [12, 12], 1400 = [9, 9] }
"""
CORNERS = [(0, 0), (1, 0), (1, 1), (0, 1)]


def buried(walls=True):
    """Its lowest storey is a basement, 3 m deep."""
    building = box((3000, 3600))
    for k, corner in enumerate(CORNERS if walls else ()):
        building = walled(building, corner, CORNERS[k - 1], "NESW"[k])
    kept = {
        name: e for name, e in building.elements.items() if (e.kind, e.storey) != ("wall", "2F")
    }
    below, above = building.storeys
    return on_pads(
        replace(building, elements=kept, storeys=(replace(below, below_ground=True), above))
    )


def shear(evaluation, storey):
    return next(s.shear for s in evaluation.outcomes[0].storeys if s.storey == storey)


def test_a_span_under_triangular_and_uniform_pressure():
    project = started(buried(), EARTH.replace("[9, 9]", "[0, 0]")).project
    assert span_effects(project, 1400, 3000, 0, 3000) == approx(
        (30, 15, 30 * 9e3 / 15.588), rel=1e-3
    )
    assert span_effects(project, 2400, 3000, 0, 3000)[:2] == approx((48, 33), rel=1e-3)


def test_it_is_analysed_free_and_held_whatever_the_model_had():
    building = buried()
    propped = Support("0,0,1", (True, True, False, False, False, False))
    free, held = analysis_models(started(replace(building, supports=(*building.supports, propped))))
    assert {s.joint[-1] for s in free.supports if s.fixed[0]} == {"0"}
    assert sum(s.fixed[:3] == (True, True, False) for s in held.supports) == 4


@pytest.mark.parametrize("procedure", ["linear-static", "linear-dynamic"])
def test_earth_pressure_joins_the_earthquake(procedure):
    calm = EARTH.replace("30", "0").replace("12", "0")
    without, loaded = (evaluated(buried(), SOIL + earth, procedure) for earth in (calm, EARTH))
    assert shear(loaded, "1F") - shear(without, "1F") == approx(33e3 * 6, rel=1e-3)
    assert shear(loaded, "2F") == approx(shear(without, "2F"))
    moments = [checks(e)["F0,0", "footing-moment"].demand for e in (without, loaded)]
    # Combined modes add 30 % of the other direction by magnitude.
    most = 1.02 if procedure == "linear-static" else 1.3
    assert 0.98 < (moments[1] - moments[0]) / (33e3 * 6 * 3500) < most


def test_the_walls_hold_back_the_soil_and_each_objective_needs_its_pressure():
    evaluation = evaluated(buried(), SOIL + EARTH)
    found = checks(evaluation)
    T = D10 * 5 * 400
    assert found["N1", "basement-wall-flexure"].capacity == approx(T * (140 - T / (1.7 * 24e3)))
    assert found["N1", "basement-wall-flexure"].demand == approx(30.6e6, rel=0.005)
    assert found["N1", "basement-wall-flexure"].status is Status.FAIL
    assert found["N1", "basement-wall-shear"].demand == approx(1.25 * 48e3, rel=1e-3)
    assert "100 years" in checks(evaluation, 100)["1F", "basement"].missing.en
    assert evaluation.outcomes[0].objectives[-1].verdict is Verdict.INCOMPLETE
    assert not english_in(evaluation)


@pytest.mark.parametrize(
    ("building", "earth", "procedure", "asked"),
    [
        (buried(), "", "linear-static", "static_kn_m2"),
        (buried(), EARTH.replace("[0, 3]", "[0, 2]"), "linear-static", "down to 3 m"),
        (buried(walls=False), EARTH, "linear-static", "no wall"),
        (buried(), EARTH, "pushover", "apply no earth pressure"),
    ],
)
def test_what_cannot_be_checked(building, earth, procedure, asked):
    check = checks(evaluated(building, SOIL + earth, procedure))["1F", "basement"]
    assert check.status is Status.NOT_CHECKED and asked in check.missing.en


@pytest.mark.parametrize("depth", [1500, 4500])
def test_the_basement_itself_is_no_soil_over_a_footing(depth):
    """From the basement's floor or from the ground, a metre of soil lies on it."""
    found = checks(evaluated(buried(), f"{SOIL}depth_mm = {depth}\n{EARTH}"))
    assert values(found["F0,0", "footing-uplift"])["W"] == approx(WEIGHT + 18e3 * (4 - 0.16))


def test_a_side_with_no_wall_must_be_accounted_for():
    building = buried()
    building = replace(building, elements={k: e for k, e in building.elements.items() if k != "N1"})
    assert "only part" in checks(evaluated(building, SOIL + EARTH))["1F", "basement"].missing.en
    stated = edited(building, "E1", retains_soil=True)
    assert ("1F", "basement") not in checks(evaluated(stated, SOIL + EARTH))


def test_a_wall_under_an_overhanging_floor_still_holds_back_soil():
    tips = [Joint("a", 0, -2000, 3000), Joint("b", 6000, -2000, 3000)]
    slab = next(slab for slab in buried().all(Slab) if slab.storey == "1F")
    porch = replace(slab, id="porch", joints=("a", "b", "1,0,1", "0,0,1"))
    found = checks(evaluated(buried().with_elements([porch], tips), SOIL + EARTH))
    assert {f"{side}1" for side in "NESW"} == {w for w, c in found if c == "basement-wall-shear"}


def test_a_separate_calculation_answers_for_it_and_is_printed():
    evaluation = evaluated(buried(), SOIL + "[basement]\nchecked_separately = true")
    assert checks(evaluation)["1F", "basement"].status is Status.NOT_APPLICABLE
    assert any("separate calculation" in text.en for text in evaluation.assumptions)


@pytest.mark.parametrize("change", [("[0, 30]", "[30]"), ("[0, 3]", "[1, 3]"), ("2400", "cp")])
def test_bad_pressures(change):
    with pytest.raises(InputError, match="basement"):
        started(buried(), EARTH.replace(*change))
