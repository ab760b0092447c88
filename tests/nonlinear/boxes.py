"""Shear buildings on four columns, whose response can be worked out by hand."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
from buildings import changed, facts, frame, run_of

from naejin.kernel import hook
from naejin.kernel.elements import Beam, Column, Frame, FrameFactors, Slab
from naejin.kernel.hinges import Backbone, Hinge
from naejin.kernel.run import evaluate_building
from naejin.kernel.sheets import Table
from naejin.kernel.systems import VY, VZ, Actions, System
from naejin.kernel.text import Text
from naejin.plugins.guideline import families

WORDS = Text("words", "말")
G = 9806.65
SXS, SX1 = 0.748, 0.4312  # zone I on S4, at 2400 years
HEIGHT, WEIGHT = 3000.0, 720e3  # of a storey, and of a floor
DUCTILE = {"a": 200.0, "b": 300.0, "c": 0.2, "limit": 100.0}


class Springs(System):
    """Columns yield in shear at their `strength`, and break at their `brittle` shear."""

    id, title, priority = "springs", WORDS, 99

    def claims(self, run, element):
        return isinstance(element, Frame)

    def family(self, run, element):
        return families.STEEL_FRAME

    def hinges(self, run, model, elements, gravity):
        for column in elements:
            own = {key: fact.value for key, fact in column.facts.items()}
            if "strength" in own:
                limits = {"IO": own["limit"] / 4, "LS": own["limit"] * 0.75, "CP": own["limit"]}
                curve = Backbone(own["strength"], own["a"], own["b"], own["c"], limits)
                curve = replace(curve, elastic=own.get("elastic", 0.0), peak=own.get("peak", 1.0))
                for action in ("Vy", "Vz"):
                    yield Hinge(
                        subject=column.id, element=column.id, at="middle", action=action,
                        positive=curve, negative=curve, cyclic="kinematic", check="slip",
                        title=WORDS, clause="",
                    )  # fmt: skip

    def actions(self, run, model, elements, demands):
        def made(check, members, forces, capacity, m):
            shear = np.abs(forces([e.id for e in members])[..., [VY, VZ]]).max(axis=(2, 3))
            return Actions(
                check=check, title=WORDS, clause="", unit="kN", subjects=[e.id for e in members],
                demand=shear, capacity=capacity, m=m, dcr=None, explain=lambda row, case: (),
            )  # fmt: skip

        def given(members, key):
            return np.array([[e.facts[key].value if key in e.facts else 1e15] for e in members])

        yield made("brittle", elements, demands.force_controlled, given(elements, "brittle"), None)
        columns, m = [e for e in elements if isinstance(e, Column)], demands.allowed(np.array(3.0))
        strengths = m * given(columns, "strength")
        yield made("ductile", columns, demands.deformation_controlled, strengths, m)


PLUGINS = {"springs": SimpleNamespace(naejin_systems=hook(lambda: [Springs()]))}


def box(period=0.5, strength=0.4, storeys=1, **own):
    """One storey of it has this period both ways, and yields at this share of a floor's weight."""
    building = frame((0, 6000), (0, 6000), [HEIGHT] * storeys, dead=20.0 - 2.88)  # and the slab
    k = WEIGHT / G * (2 * math.pi / period) ** 2 / 4
    section = building.all(Column)[0].section
    section = replace(section, shear_area_y=0.0, shear_area_z=0.0)
    bending = k * HEIGHT**3 / (12 * 25000.0 * section.iy)
    values = {} if strength is None else {"strength": strength * WEIGHT / 4, **DUCTILE}
    building = changed(
        building,
        Column,
        section=section,
        factors=FrameFactors(area=1e4, bending_y=bending, bending_z=bending, weight=0, mass=0),
        facts=facts(**values | own),
    )
    rigid = FrameFactors(bending_y=1e5, shear_z=1e5, weight=0, mass=0)
    return changed(building, Beam, factors=rigid)


def on_slab():
    """A shell slab, not the beams, keeps the heads of its pin-footed columns from turning."""
    building = changed(
        box(period=0.1, strength=0.7), Slab, stiffness="shell", bending_thickness=500.0
    )
    building = changed(building, Beam, factors=FrameFactors(bending_y=1e-3, weight=0, mass=0))
    pinned = (True,) * 3 + (False,) * 3
    return replace(building, supports=tuple(replace(s, fixed=pinned) for s in building.supports))


def run_for(building, procedure, settings="", p_delta=False):
    text = f"""procedures = ["{procedure}"]
objectives = [2400, 1400]
out_of_scope = ["foundation"]
[nonlinear]
p_delta = {str(p_delta).lower()}
{settings}"""
    return run_of(building, text, "seismic_design = true", PLUGINS)


def outcome_of(run):
    evaluation = evaluate_building(run)
    assert not evaluation.failures
    return evaluation.outcomes[0]


def found(outcome, check, years=2400):
    return [c for c in outcome.checks if c.check == check and c.objective.return_period == years]


def value(check, symbol):
    return {step.symbol: step.value for step in check.steps}[symbol]


def blocks(outcome, words, kind=Table):
    every = (block for sheet in outcome.sheets for block in sheet.blocks)
    return [block for block in every if isinstance(block, kind) and words in block.title.en]
