"""Seeded concrete frames: what must not change a verdict, and what must not improve it."""

import random
from dataclasses import replace

import pytest
from buildings import changed, facts, frame, run_of

from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import Beam, Column, Frame, Slab
from naejin.kernel.run import evaluate_building
from naejin.kernel.sections import rectangle
from naejin.plugins.guideline.settings import SiteSettings

PROCEDURES = "procedures = ['linear-static', 'linear-dynamic']\nout_of_scope = ['foundation']\n"


def seeded(seed):
    rng = random.Random(seed)
    xs, ys = ([0, *sorted(rng.sample(range(3500, 14000, 3500), n))] for n in (2, 1))
    model = frame(xs, ys, [3300] * rng.randint(1, 3), beam=(700, 400), dead=1.5, live=2.5)
    bars = dict.fromkeys(
        [f"{f}_{at}" for f in ("top", "bottom") for at in ("i", "middle", "j")], "5-D25"
    )
    model = changed(model, Beam, facts=facts(**bars, stirrups="D13@100", hooks="135"))
    details = facts(bars="12-D25", ties="D13@100", hooks="135")
    return model.with_elements(
        replace(c, facts=details, section=rectangle("C", *rng.choices((550, 600, 650), k=2)))
        for c in model.all(Column)
    )


def evaluated(model, settings="", **site):
    run = run_of(model, PROCEDURES + settings + "[materials]\nfck_mpa = 30\nrebar_fy_mpa = 400")
    run.project = run.project.changed(SiteSettings, **site)
    return evaluate_building(run)


def ratios(evaluation, rename=lambda name: name):
    found = {}
    for c in evaluation.checks:
        key = (c.procedure, c.objective, c.check, rename(c.subject))
        found[key] = max(found.get(key, 0.0), c.ratio or 0.0)
    return found


@pytest.mark.parametrize("seed", range(4))
def test_a_stronger_spectrum_never_improves_a_verdict(seed):
    runs = [evaluated(seeded(seed), "[linear]\nj = 2\n", fa=f, fv=f) for f in (0.5, 1.0, 2.0, 5.0)]
    for key in runs[0].verdicts():
        passed = [run.verdicts()[key] is Verdict.PASS for run in runs]
        assert passed == sorted(passed, reverse=True)
    failures = [sum(check.status is Status.FAIL for check in run.checks) for run in runs]
    assert failures == sorted(failures)
    assert failures[0] < failures[-1]


def mirrored(model):
    return replace(model, joints={name: replace(j, x=-j.x) for name, j in model.joints.items()})


def renumbered(model):
    """The same building with its records in the reverse order, and its beams drawn backwards."""
    turned = model.with_elements(replace(b, joints=b.joints[::-1]) for b in model.all(Beam))
    elements = {
        f"n{name}": replace(e, id=f"n{name}") if isinstance(e, Frame | Slab) else e
        for name, e in reversed(turned.elements.items())
    }
    loads = tuple(replace(load, element=f"n{load.element}") for load in reversed(model.loads))
    return replace(
        model, joints=dict(reversed(model.joints.items())), elements=elements, loads=loads
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("change", [mirrored, renumbered])
def test_mirroring_and_renumbering_change_nothing(seed, change):
    before, after = evaluated(seeded(seed)), evaluated(change(seeded(seed)))
    assert after.verdicts() == before.verdicts()
    assert ratios(after, lambda name: name.removeprefix("n")) == pytest.approx(
        ratios(before), rel=1e-3
    )


def test_a_member_without_bars_prevents_a_pass_and_says_what_to_fill_in():
    model, mild = seeded(1), {"fa": 0.5, "fv": 0.5}
    assert evaluated(model, **mild).verdict is Verdict.PASS
    bare = model.with_elements([replace(model.elements["C0,0,1"], facts={})])
    evaluation = evaluated(bare, **mild)
    assert evaluation.verdict is Verdict.INCOMPLETE
    missing = [c.missing.en for c in evaluation.checks if c.subject == "C0,0,1" and c.missing]
    assert any("schedule" in text and "bars" in text for text in missing)
