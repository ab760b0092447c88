"""A small concrete frame that is weak along x, and studies of it."""

from dataclasses import replace

from buildings import run_of
from rc.models import MATERIALS, reinforced, walled

from naejin.kernel.context import Workers
from naejin.kernel.run import evaluate_building
from naejin.plugins.retrofit.study import study

TYPES = """
[[retrofit.wall_types]]
mark = "RW"
thickness_mm = 200
fck_mpa = 24
rebar_fy_mpa = 400
vertical = "2-D10@200"
horizontal = "2-D10@200"
anchors = "D16@200"
anchor_fy_mpa = 400
anchor_depth_mm = 200

[[retrofit.brace_types]]
mark = "RB"
section = "B-150x150x9"
grade = "SM490"
connection_kn = 3000
"""
DYNAMIC = 'procedures = ["linear-dynamic"]\nobjectives = [2400, 1400]\n'
SPAN = 4


def block(dead=6.0, heights=(3600, 3600)):
    """Four bays of 4 m by one of 6 m, with a concrete wall across each end."""
    xs = [SPAN * 1000 * k for k in range(5)]
    building = reinforced(xs, (0, 6000), heights, dead=dead, live=2.0)
    strong = {"vertical": "2-D16@150", "horizontal": "2-D16@150"}
    return walled(walled(building, (0, 0), (0, 1), "W", **strong), (4, 0), (4, 1), "E", **strong)


def bay(number, y=0, storeys="all", mark="RW"):
    ends = f"from_m = [{SPAN * number}, {y}], to_m = [{SPAN * (number + 1)}, {y}]"
    return f'{{ mark = "{mark}", {ends}, storeys = ["{storeys}"] }}'


def scheme(name="A", **lists):
    entries = "".join(f"{key} = [{', '.join(own)}]\n" for key, own in lists.items())
    return f'[[retrofit.schemes]]\nname = "{name}"\n{entries}'


def searching(*allowed, more=""):
    return f"[retrofit.search]\nallowed = [{', '.join(allowed)}]\n{more}\n"


def run_with(building, text, evaluation=DYNAMIC, workers=Workers(1)):  # noqa: B008
    scope = 'out_of_scope = ["foundation"]\n[concrete]\nhooks = "90"\n'
    return replace(run_of(building, evaluation + scope + MATERIALS + TYPES + text), workers=workers)


def studied(building, text, **more):
    run = run_with(building, text, **more)
    evaluation = study(run, evaluate_building(run))
    assert not run.registry.failures
    return evaluation
