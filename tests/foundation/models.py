"""Small concrete buildings on footings."""

from dataclasses import replace

from buildings import facts, run_of
from rc.models import MATERIALS, reinforced, sheet

from naejin.kernel.elements import Footing
from naejin.kernel.run import evaluate_building

SOIL = "[foundation]\nallowable_kn_m2 = 200\n"
HOOKS = '[concrete]\nhooks = "90"\n'
PILES = {
    "piles": "2x2", "pile_spacing_mm": 1200.0, "pile_diameter_mm": 400.0,
    "pile_allowable_kn": 300.0, "pile_strength_kn": 2000.0,
}  # fmt: skip
WEIGHT = 24 * 2 * 2 * 0.5 * 1e3  # of the usual pad


def box(heights=(3600,)):
    """One bay each way, so that all four columns carry the same."""
    return reinforced((0, 6000), (0, 6000), heights, dead=4.0, live=3.0)


def footing(name, *joints, size=(2000.0, 2000.0), thickness=500.0, **values):
    given = {k: v for k, v in ({"bottom_bars": "D19@200"} | values).items() if v is not None}
    return Footing(
        id=name, storey="1F", mark=name[0], joints=joints, size_x=size[0], size_y=size[1],
        thickness=thickness, facts=facts(**given),
    )  # fmt: skip


def on_pads(building, **values):
    """F0,0 and so on, under each support."""
    return building.with_elements(
        footing(f"F{s.joint[:-2]}", s.joint, **values) for s in building.supports
    )


def supported(building, **values):
    return replace(building, supports=tuple(replace(s, **values) for s in building.supports))


def started(building, settings=SOIL, procedure="linear-static"):
    return run_of(building, f"procedures = ['{procedure}']\n{settings}\n{MATERIALS}{HOOKS}")


def evaluated(building, settings=SOIL, procedure="linear-static"):
    evaluation = evaluate_building(started(building, settings, procedure))
    assert not evaluation.failures
    return evaluation


def checks(evaluation, years=2400):
    """By subject and check."""
    return {
        (c.subject, c.check): c for c in evaluation.checks if c.objective.return_period == years
    }


def values(check):
    return {step.symbol: step.value for step in sheet(check.steps)}
