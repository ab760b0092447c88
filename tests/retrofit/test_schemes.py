import json
from dataclasses import replace

import pytest
from buildings import BRICK, facts, with_wall
from foundation.models import SOIL, on_pads
from pytest import approx
from rc.models import reinforced
from report.korean import english_in
from retrofit.models import DYNAMIC, bay, block, run_with, scheme, searching, studied

import naejin.kernel
from naejin.exporters.json.results import results
from naejin.importers.schedules.bays import add_wall, bays_along
from naejin.kernel import InputError
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Brace, Footing, Wall
from naejin.kernel.run import evaluate_building, write_results
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline.clear_height import clear_height
from naejin.plugins.retrofit.footings import unproven_bearing
from naejin.plugins.retrofit.schemes import plans_of
from naejin.plugins.retrofit.study import study

WALLS = [bay(1), bay(2, 6)]
CUT = '{ match = ["S*"], gap_mm = 40 }'
PAD = 'size_x_mm = 2600, size_y_mm = 2600, thickness_mm = 700, bottom_bars = "D19@150"'
CONCRETE = 24e-6


def with_sills(building):
    """One wall along the whole front, as an architect draws it."""
    return with_wall(building, "S1", (0, 0), (16000, 0), "1F", 190.0, 1000.0, role="sill")


def with_pads(building):
    sizes = {"size_x": 2000.0, "size_y": 2000.0, "thickness": 600.0}
    return building.with_elements(
        Footing(id=f"F{s.joint}", storey="1F", mark="F", joints=(s.joint,), **sizes)
        for s in building.supports
    )


def built(building, **lists):
    return plans_of(building, run_with(building, scheme(**lists)).project).schemes["A"]


def weight(building):
    return sum(floor_weights(building).values())


@pytest.fixture(scope="module")
def evaluation():
    braced = scheme("가새/1", braces=[bay(1, mark="RB"), bay(2, 6, mark="RB")])
    return studied(
        block(4.0), scheme(walls=WALLS) + braced + scheme("low", walls=[bay(1, 0, "2F")])
    )


def test_a_scheme_leaves_the_existing_verdict_alone(evaluation):
    plain = evaluate_building(run_with(block(4.0), ""))
    assert (evaluation.verdict, evaluation.variants["A"].verdict) == (Verdict.FAIL, Verdict.PASS)
    assert evaluation.judgement == plain.judgement
    assert evaluation.building.elements.keys() == plain.building.elements.keys()
    assert "보강안 A" in evaluation.variants["A"].building.name
    found = json.loads(json.dumps(results(evaluation), allow_nan=False))
    assert (found["verdict"], found["variants"][0]["verdict"]) == ("fail", "pass")
    assert not any(check["check"].startswith("added") for check in found["checks"])
    assert any(check["check"] == "added-wall-shear" for check in found["variants"][0]["checks"])


def test_new_braces_are_checked_as_steel(evaluation):
    braced = evaluation.variants["가새/1"]
    ids = {brace.id for brace in braced.building.all(Brace)}
    own = [check for check in braced.checks if check.subject in ids]
    assert len(ids) == 8 and {check.subject for check in own if check.ratio} == ids
    assert Status.NOT_CHECKED not in {check.status for check in own}


def test_the_supports_under_new_walls_take_their_weight_and_overturning(evaluation):
    near = evaluation.variants["A"].figures["neighbours"]
    columns = {own["subject"] for own in near if own["kind"] == "column"}
    places = ((1, 0), (2, 0), (2, 1), (3, 1))
    assert columns == {f"C{i},{j},{k}" for i, j in places for k in (1, 2)}
    under = [own for own in near if own["kind"] == "support" and own["subject"] in columns]
    gained = sum(own["after"]["gravity_kn"] - own["before"]["gravity_kn"] for own in under)
    assert gained == approx(4 * 3600 * 3000 * 200 * CONCRETE / 1e3, rel=0.15)
    assert len(under) == 4
    for own in under:
        assert own["after"]["seismic_axial_kn"] > 5 * own["before"]["seismic_axial_kn"]


def test_a_wall_over_an_open_bay_is_named_as_a_weak_storey(evaluation):
    added = evaluation.variants["low"].figures["added_irregularities"]
    assert {(own["kind"], own["storey"], own["direction"]) for own in added} >= {
        ("weak-storey", "1F", "x"),
        ("soft-storey", "1F", "x"),
    }
    assert evaluation.variants["A"].figures["added_irregularities"] == []


def test_the_report_is_in_korean(evaluation):
    assert not english_in(evaluation)


def test_new_walls_do_not_relieve_the_columns_across_them():
    building = reinforced((0, 4000), heights=(3600,), dead=6.0)
    evaluation = studied(building, scheme(walls=[bay(0), bay(0, 6)]))
    before, after = (
        next(s.shear / s.drift_ratio for s in own.outcomes[0].storeys if s.direction == "y")
        for own in (evaluation, evaluation.variants["A"])
    )
    assert after == pytest.approx(before, rel=0.05)  # the storey's stiffness


def test_a_stricter_drift_limit_from_before_still_holds():
    """Braces alone would allow more drift than the infilled frame that they replace."""
    building = block(4.0)
    for storey in ("1F", "2F"):
        (own,) = bays_along(building, storey, (4000, 0), (8000, 0))
        infill = {"role": "infill", "thickness": 190.0, "material": BRICK, "mark": "M"}
        building = add_wall(building, own, **infill)[0]
    evaluation = studied(building, scheme(braces=[bay(1, mark="RB")]))
    after = evaluation.variants["A"]
    alone = evaluate_building(run_with(after.building, ""))

    def limit(own):
        return next(c.capacity for c in own.checks if (c.check, c.direction) == ("drift", "x"))

    assert limit(after) == limit(evaluation) < limit(alone)


def test_imported_forces_are_never_used_for_a_scheme():
    run = run_with(block(4.0), scheme(walls=WALLS), DYNAMIC.replace("linear-", "external-"))
    existing = evaluate_building(run_with(block(4.0), ""))
    outcomes = study(run, existing).variants["A"].outcomes
    assert [outcome.procedure for outcome in outcomes] == ["linear-dynamic"]


def test_a_wall_weighs_its_clear_size_less_the_masonry_that_it_replaces():
    bare = block(heights=(3600,) * 3)
    (own,) = bays_along(bare, "2F", (4000, 0), (8000, 0))
    walled = add_wall(bare, own, role="infill", thickness=190.0, material=BRICK, mark="M")[0]
    after = built(walled, walls=[bay(1, 0, "2F")])
    assert "M-2F-1" not in after.elements
    assert weight(after) - weight(bare) == approx(3600 * 3000 * 200 * CONCRETE)


def test_a_long_sill_wall_stays_in_the_other_bays():
    after = built(with_sills(block()), walls=[bay(1)])
    sills = [(w.start[0], w.end[0]) for w in after.all(Wall) if w.role == "sill"]
    assert sills == [(0, 4000), (8000, 16000)]
    assert clear_height(after, after.elements["C3,0,1"], (1, 0)) == 2000


def test_a_cut_frees_every_column_and_its_gap_is_checked():
    narrow = scheme("narrow", cuts=[CUT.replace("40", "5")])
    text = scheme(cuts=[CUT], walls=[bay(1, 6), bay(2, 6)]) + narrow
    after = studied(with_sills(block(2.0)), text).variants
    building = after["A"].building
    assert [clear_height(building, building.elements[f"C{i},0,1"], (1, 0)) for i in range(5)] == [
        3000
    ] * 5
    assert sum(c.check == "infill-out-of-plane" and c.objective.level == "LS"
               for c in after["A"].checks) == 4  # fmt: skip
    gap = next(check for check in after["A"].checks if check.check == "sill-gap")
    drift = after["A"].outcomes[0].storeys[0].drift_ratio
    assert (gap.demand, gap.capacity, gap.status) == (approx(1500 * drift), 40, Status.PASS)
    closed = {c.status for c in after["narrow"].checks if c.check == "sill-gap"}
    assert Status.PASS not in closed and after["narrow"].verdict is not Verdict.PASS


def test_a_single_diagonal_runs_as_the_entry_does():
    building = block()
    run = run_with(building, scheme(braces=[bay(1, 0, "1F", "RB")]))
    settings = run.project.tables["retrofit"]
    kinds = [settings.brace_types[0].model_copy(update={"pattern": "falling"})]
    after = plans_of(building, run.project.changed(type(settings), brace_types=kinds)).schemes["A"]
    assert [brace.joints for brace in after.all(Brace)] == [("2,0,0", "1,0,1")]


def test_pads_are_rebuilt_and_unsettled_ground_proves_nothing_for_new_walls():
    before = with_pads(block())
    after = built(before, footings=[f'{{ match = ["F1,0,0"], {PAD} }}'], walls=[bay(1)])
    pad = after.elements["F1,0,0"]
    assert (pad.size_x, pad.thickness, pad.facts["bottom_bars"].value) == (2600, 700, "D19@150")
    assert after.elements["F2,0,0"] == before.elements["F2,0,0"]

    def doubts(table):
        project = run_with(before, f"[foundation]\n{table}").project
        project = project.changed(type(project.evaluation), out_of_scope=[])
        return len(unproven_bearing(before, after, project))

    assert doubts("no_settlement = true") == 1
    assert doubts("no_settlement = true\nallowable_kn_m2 = 200") == 0
    # New piles have borne nothing, whatever is known of the soil.
    after = built(before, footings=[f'{{ match = ["F1,0,0"], {PAD}, piles = "2x2" }}'])
    assert doubts("no_settlement = true\nallowable_kn_m2 = 200") == 1


@pytest.mark.parametrize("redone", [False, True])
def test_a_separate_calculation_of_the_old_footings_passes_no_scheme(redone):
    pads = on_pads(block(4.0), size=(3500.0, 3500.0), thickness=1500.0, checked_separately=True)
    walls = scheme(walls=[bay(k, y) for k in (1, 2) for y in (0, 6)])
    run = run_with(pads, f"{walls}{SOIL}[retrofit]\nchecked_separately = {json.dumps(redone)}")
    run.project = run.project.changed(type(run.project.evaluation), out_of_scope=[])
    verdict = study(run, evaluate_building(run)).variants["A"].verdict
    assert verdict is (Verdict.PASS if redone else Verdict.INCOMPLETE)


def test_new_piles_are_not_overruled_by_what_was_known_of_the_old():
    before = with_pads(block())
    old = facts(pile_ultimate_kn=3000.0, pile_positions_mm=(0.0, 0.0), pile_diameter_mm=400.0)
    before = before.with_elements([replace(before.elements["F1,0,0"], facts=old)])
    piles = 'piles = "2x2", pile_allowable_kn = 300'
    after = built(before, footings=[f'{{ match = ["F1,0,0"], {PAD}, {piles} }}'])
    assert old.keys() & after.elements["F1,0,0"].facts.keys() == {"pile_diameter_mm"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (scheme(walls=[bay(1, mark="RX")]), r"line \d+, retrofit.schemes.1.walls.1.*one of: RW"),
        (scheme(walls=[bay(1, 3)]), r"no column at \[4, 3\]"),
        (scheme(walls=[bay(1, 0, "5F")]), "'5F' is no storey"),
        (scheme(walls=[bay(1), bay(1)]), "already stands"),
        (scheme(braces=[bay(1, mark="RB")] * 2), "already stands"),
        (scheme(), "changes nothing"),
        (scheme(walls=WALLS) + scheme("a", walls=WALLS), "in use already"),
        (scheme(cuts=[CUT]), "no sill wall"),
        (scheme(footings=[f'{{ match = ["F"], {PAD.replace("2600", "4400")} }}']), "overlap"),
        (scheme(footings=[f'{{ match = ["F"], {PAD.replace("700", "500")} }}']), "smaller"),
        (searching(bay(1, 0, "2F")), "over an open bay"),
        (searching(bay(1), more='start_from = "B"'), "no scheme 'B'"),
    ],
)
def test_a_slip_names_its_entry(text, message):
    building = with_pads(block())
    with pytest.raises(InputError, match=message):
        plans_of(building, run_with(building, text).project)


def test_schemes_export_and_read_back(tmp_path):
    exports = ["midas", "etabs", "ifc", "midas-evaluation", "scheme-reports"]
    text = scheme("벽/1", walls=WALLS, braces=[bay(0, 6, mark="RB")]) + "[report]\nforms = []\n"
    run = run_with(block(4.0), text, f"{DYNAMIC}exports = {json.dumps(exports)}\n")
    evaluation = write_results(
        study(run, evaluate_building(run)), tmp_path, replace(run, inputs=[])
    )
    assert not evaluation.failures
    assert {"scheme-벽_1-evaluation-linear-dynamic.mgt", "scheme-벽_1-report.html"} <= set(
        evaluation.files
    )
    for suffix in ("mgt", "e2k", "ifc"):
        again = naejin.kernel.read(tmp_path / f"scheme-벽_1.{suffix}")
        assert (again.counts()["walls"], again.counts()["braces"]) == (8, 4)
        assert weight(again) == approx(weight(evaluation.variants["벽/1"].building), rel=0.005)
    assert naejin.kernel.read(tmp_path / "model.mgt").counts()["walls"] == 4
