import random
import shutil
import tomllib
from itertools import product

import pytest
from retrofit.models import bay, block, run_with, scheme, searching, studied

import naejin.kernel
from naejin.cli.commands.demo import DEMOS
from naejin.kernel import Workers
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Wall
from naejin.kernel.run import evaluate_building
from naejin.plugins.retrofit.layouts import Score, search_layouts
from naejin.plugins.retrofit.schemes import plans_of

BAYS = ((1, 0), (2, 0), (1, 6))


def test_the_search_is_within_one_wall_of_the_best_of_every_scheme():
    building = block(10.5)
    evaluation = studied(building, searching(*(bay(*own) for own in BAYS)))
    search = evaluation.figures["search"]
    assert evaluation.verdict is not Verdict.PASS
    assert search["found"] and evaluation.variants["suggested"].verdict is Verdict.PASS
    passing = []
    for layout in list(product(range(3), repeat=3))[1:]:
        walls = [bay(*own, f"1F~{n}F") for own, n in zip(BAYS, layout, strict=True) if n]
        changed = plans_of(building, run_with(building, scheme(walls=walls)).project).schemes["A"]
        if evaluate_building(run_with(changed, "")).verdict is Verdict.PASS:
            passing.append(sum(layout))
    assert 0 < len(passing) < 26 and search["trials"] < 27
    assert min(passing) <= len(search["walls"]) <= min(passing) + 1


@pytest.mark.parametrize("seed", range(30))
def test_so_it_is_where_walls_differ_and_must_balance(seed):
    """Five bays of three storeys: each storey needs strength, whose centre must stay near."""
    draw = random.Random(seed)
    strengths, places = [draw.uniform(1, 3) for _ in range(5)], [-1, -0.5, 0, 0.5, 1]
    base = draw.uniform(0.3, 0.7) * sum(strengths)

    def score(layout):
        short = 0.0
        for storey, share in enumerate((1.0, 0.7, 0.3)):
            own = [(s, x) for s, x, n in zip(strengths, places, layout, strict=True) if n > storey]
            short += max(share * base - sum(s for s, _ in own), 0)
            short += max(abs(sum(s * x for s, x in own)) - 1.2, 0)
        return Score(short == 0, short)

    best = min((sum(x) for x in product(range(4), repeat=5) if score(x).passes), default=None)
    layout, found = search_layouts((3,) * 5, lambda some: list(map(score, some)), 400)[0]
    assert found.passes == (best is not None)
    assert best is None or sum(layout) <= best + 1


def test_when_none_is_found_it_says_what_still_fails():
    evaluation = studied(block(8.0, (3600,) * 4), searching(bay(1, 0, "1F")))
    search = evaluation.figures["search"]
    assert (search["found"], search["trials"]) == (False, 2)
    assert evaluation.variants["suggested"].verdict is not Verdict.PASS
    assert any("fails in" in reason for reason in search["remaining"])


def test_missing_data_is_no_confirmation():
    run = run_with(block(4.0), searching(bay(1)))
    run.project = run.project.changed(type(run.project.evaluation), out_of_scope=[])
    (study,) = (own for _, own in run.registry.offers("methods") if own.id == "retrofit")
    search = study.study(run, evaluate_building(run)).figures["search"]
    assert (search["found"], len(search["walls"])) == (False, 2)
    assert any("No footings" in reason for reason in search["remaining"])


def test_processes_and_a_cluster_find_the_same_with_no_files_to_read():
    """The project file is deleted as soon as it is read, and the model never was a file."""
    distributed = pytest.importorskip("distributed")
    text = searching(bay(1), bay(2, 6), more="most_trials = 3")
    here = studied(block(4.0), text).figures
    assert here["search"]["found"]
    assert studied(block(4.0), text, workers=Workers(2)).figures == here
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
    ) as cluster:
        workers = Workers(scheduler=cluster.scheduler_address)
        assert studied(block(4.0), text, workers=workers).figures == here


def test_the_retrofit_demo_is_the_school():
    plain, own = (
        tomllib.loads((DEMOS / "school" / f"{name}.toml").read_text("utf-8"))
        for name in ("school", "school-retrofit")
    )
    for table in ("building", "site", "materials", "masonry", "foundation", "edits"):
        assert own[table] == plain[table]


def test_the_school_fails_as_it_stands_and_passes_under_the_scheme_found(tmp_path):
    """To be quick, the search stops at its first passing layout, before it takes walls away."""
    project = shutil.copytree(DEMOS / "school", tmp_path / "school") / "school-retrofit.toml"
    text = project.read_text("utf-8")
    others = text[text.index("# It ends the short") : text.index("# The pads of the stair")]
    project.write_text(text.replace(others, "") + "most_trials = 11\n", "utf-8")
    evaluation = naejin.kernel.evaluate(
        project, procedures=["preliminary", "linear-dynamic"], workers=Workers(1)
    )
    found = evaluation.variants["suggested"]
    assert (evaluation.verdict, evaluation.failures) == (Verdict.FAIL, ())
    assert evaluation.figures["search"]["found"] and found.verdict is Verdict.PASS
    assert {by for _, by in found.judgement.objectives} == {"linear-dynamic"}
    assert Status.NOT_CHECKED not in {check.status for check in found.checks}
    assert any(check.check == "footing-uplift" for check in found.checks)
    assert any(wall.mark == "RW1" for wall in found.building.all(Wall))
