"""One slip at a time in a sound frame of 12 × 6 m and three storeys."""

from dataclasses import replace

import pytest
from buildings import CONCRETE, changed, frame, in_blocks, run_of, with_wall

from naejin.kernel.elements import Beam, Column, Slab
from naejin.kernel.loads import JointLoad, LoadCase
from naejin.kernel.restraints import Support
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline.rules import Guideline

SOUND = frame((0, 6000, 12000), (0, 6000), (3000, 3000, 3000), dead=1.0, live=2.0)
DOWN = (0, 0, -200e3, 0, 0, 0)


def prepared(building, settings=""):
    return Guideline().prepare(run_of(building, settings))


def with_tank(kind, force=DOWN):
    cases, tank = (*SOUND.cases, LoadCase("T", kind)), JointLoad("T", "0,0,3", force)
    return replace(SOUND, cases=cases, loads=(*SOUND.loads, tank))


def with_first_storey(building=SOUND, **values):
    first, *rest = building.storeys
    return replace(building, storeys=(replace(first, **values), *rest))


def held(joint, building=SOUND):
    return replace(building, supports=(*building.supports, Support(joint)))


def without(building, gone):
    elements = {n: e for n, e in building.elements.items() if not gone(e)}
    loads = tuple(load for load in building.loads if load.element in elements)
    return replace(building, elements=elements, loads=loads)


IN_TONNES = replace(CONCRETE, unit_weight=2.4e-6)
NO_ROOF = without(SOUND, lambda e: e.kind == "slab" and e.storey == "3F")
SUNK = with_first_storey(below_ground=True)
RETAINED = with_wall(SOUND, "W", (0, 0), (12000, 0))
WALLED = with_wall(with_wall(RETAINED, "L", (0, 0), (0, 6000)), "R", (12000, 0), (12000, 6000))
LONG = frame((0, 6000, 6050, 12000), (0, 6000), (3000, 3000, 3000), dead=1.0, live=2.0)
TOWERS = in_blocks(LONG, 1, ("2F", "3F"))
WIDE = frame((0, 3000, 33000, 36000), (0, 6000), (3000, 3000, 3000), dead=1.0, live=2.0)
SLIPS = [
    ("tied-blocks", replace(TOWERS, diaphragms=LONG.diaphragms)),
    ("upward-loads", with_tank("dead", (0, 0, 50e3, 0, 0, 0))),
    ("upward-loads", frame((0, 6000), (0, 6000), (3000,), dead=1.0, live=-2.0)),
    ("case-kind", with_tank("wind")),
    ("case-kind", replace(SOUND, cases=(LoadCase("D", "live", (0, 0, -1)), SOUND.cases[1]))),
    (
        "light-concrete",
        changed(changed(SOUND, Beam, material=IN_TONNES), Column, material=IN_TONNES),
    ),
    ("light-floor", NO_ROOF),
    ("light-floor", changed(SOUND, Slab, material=IN_TONNES)),
    ("loose-foot", replace(SOUND, supports=SOUND.supports[1:])),
    ("held-floor", held("1,0,3")),
    ("held-floor", held("1,0,1")),
    ("open-basement", SUNK),
    ("open-basement", with_first_storey(RETAINED, below_ground=True)),
    ("unmarked-basement", with_first_storey(name="B1")),
]
RIGHT = {
    "sound": SOUND,
    "blocks with their own diaphragms": TOWERS,
    "two penthouses": replace(in_blocks(WIDE, 1, ("3F",)), diaphragms=WIDE.diaphragms),
    "galleries under one roof": replace(in_blocks(LONG, 1, ("2F",)), diaphragms=LONG.diaphragms),
    "wind with a downward part": with_tank("wind", (50e3, 0, -200e3, 0, 0, 0)),
    "an open frame on the roof": replace(NO_ROOF, diaphragms=SOUND.diaphragms[:2]),
    "a light steel roof": NO_ROOF.with_elements(
        replace(beam, material=replace(CONCRETE, kind="steel"))
        for beam in NO_ROOF.all(Beam)
        if beam.storey == "3F"
    ),
    "a column on a slope": held("2,0,1", without(SOUND, lambda e: e.id == "C2,0,1")),
    "a basement held at the ground": held("1,0,1", SUNK),
    "a basement with walls": with_first_storey(WALLED, below_ground=True),
}


@pytest.mark.parametrize(("slip", "building"), SLIPS)
def test_a_slip_rules_out_a_pass_until_it_is_accepted(slip, building):
    (problem,) = prepared(building).problems
    assert problem.blocks_pass
    assert f'accepted = ["{slip}"]' in problem.text.en
    accepted = prepared(building, f'[model_review]\naccepted = ["{slip}"]')
    assert not accepted.problems
    assert any(slip in note.en and slip in note.ko for note in accepted.assumptions)


@pytest.mark.parametrize("name", RIGHT)
def test_what_only_resembles_a_slip_is_left_alone(name):
    assert not prepared(RIGHT[name]).problems


def test_naming_a_case_settles_its_kind():
    building = prepared(with_tank("wind"), '[loads]\nkinds = { T = "dead" }')
    assert not building.problems
    assert floor_weights(building)["3F"] - floor_weights(SOUND)["3F"] == pytest.approx(200e3)


@pytest.mark.parametrize("factor", [1.0, -0.1])
def test_self_weight_that_acts_upwards_or_in_part_is_made_whole(factor):
    building = replace(SOUND, cases=(LoadCase("D", "dead", (0, 0, factor)), SOUND.cases[1]))
    # Six half columns, 42 m of beams, and 72 m² of slab and finish.
    roof = 24 * (6 * 0.16 * 1.5 + 42 * 0.18 + 72 * 0.12) + 72
    assert floor_weights(prepared(building))["3F"] == pytest.approx(roof * 1e3)


def test_a_tank_entered_as_live_load_is_pointed_out():
    def noted(settings):
        notes = prepared(with_tank("live"), settings).assumptions
        return any("200 kN of live load (T)" in note.en for note in notes)

    assert noted("")
    assert not noted('[loads]\nstorage = ["T"]')


def test_an_objective_that_is_left_out_is_named_beside_the_verdict():
    def left_out(settings):
        scope = Guideline().judge(run_of(SOUND, settings), []).out_of_scope
        return [words.en for words in scope if "objective" in words.en]

    assert left_out("") == []
    assert left_out("objectives = [1400, 100]") == [
        "An objective of the grade: 2400 years, collapse prevention"
    ]
