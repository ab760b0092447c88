"""Small buildings, and forces that stand in for an analysis."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective
from naejin.kernel.context import Run
from naejin.kernel.elements import Beam, Column, Joint, Material, Storey, Wall
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.project import BuildingSettings, EvaluationSettings, Project
from naejin.kernel.registry import Registry
from naejin.kernel.sections import rectangle
from naejin.kernel.systems import Actions
from naejin.kernel.units import shown
from naejin.plugins.guideline.objectives import OBJECTIVES
from naejin.plugins.guideline.settings import MaterialSettings, SiteSettings
from naejin.plugins.systems.brickwork.settings import MasonrySettings

CONCRETE = Material("C21", "concrete", 25000, 0.2, 24e-6)
BRICK = Material("brick", "masonry", 1000, 0.25, 20e-6)
CP, LS, IO = OBJECTIVES["II"]


def facts(**values):
    return {key: Fact(value, Origin.SCHEDULE) for key, value in values.items()}


def run_of(building, built=2020, condition="good", **masonry):
    """Zone I on S4: SXS is 0.748 g for 2400 years and two thirds of that for 1000."""
    tables = [
        BuildingSettings(model="none", built=built, grade="II"),
        EvaluationSettings(year=2025),
        SiteSettings(zone="I", soil="S4"),
        MaterialSettings(condition=condition, fck_mpa=21, rebar_fy_mpa=400),
        MasonrySettings(**masonry),
    ]
    project = Project(Path("project.toml"), {table.table: table for table in tables})
    return Run(project=project, registry=Registry(), building=building, objectives=(CP, LS, IO))


def frame(bays=1, role="infill", top=2700.0, bars=True, openings=(), **wall_facts):
    """Bays of 4.4 m by 3.2 m with one wall along them all: each panel is 4.0 m by 2.7 m."""
    joints = [Joint(f"{k}{z}", 4400.0 * k, 0, 3200.0 * z) for k in range(bays + 1) for z in (0, 1)]
    drawn = facts(bars="8-D19", ties="D10@150") if bars else {}
    columns = [
        Column(
            id=f"C{k}", storey="1F", joints=(f"{k}0", f"{k}1"), section=rectangle("C", 400, 400),
            material=CONCRETE, facts=drawn,
        )
        for k in range(bays + 1)
    ]  # fmt: skip
    beams = [
        Beam(
            id=f"G{k}", storey="1F", joints=(f"{k}1", f"{k + 1}1"), material=CONCRETE,
            section=rectangle("G", 500, 300),
            facts=facts(top_i="3-D19", bottom_i="3-D19", stirrups="D10@200", cover_mm=60.0),
        )
        for k in range(bays)
    ]  # fmt: skip
    wall = Wall(
        id="W", storey="1F", start=(200, 0), end=(4400.0 * bays - 200, 0), bottom=0, top=top,
        thickness=190, material=BRICK, role=role, openings=openings, facts=facts(**wall_facts),
    )  # fmt: skip
    return building_of([*columns, *beams, wall], joints)


def bearing_wall(length=1200.0, thickness=190.0, **changes):
    corners = [(0, 0), (length, 0), (length, 3000), (0, 3000)]
    joints = [Joint(str(k), x, 0, z) for k, (x, z) in enumerate(corners)]
    wall = Wall(
        id="W", storey="1F", start=(0, 0), end=(length, 0), bottom=0, top=3000, material=BRICK,
        thickness=thickness, panels=(("0", "1", "2", "3"),), **changes,
    )  # fmt: skip
    return building_of([wall], joints, 3000.0)


def building_of(elements, joints, height=3200.0):
    return Building(
        storeys=(Storey("1F", 0, height),),
        joints={joint.id: joint for joint in joints},
        elements={element.id: element for element in elements},
    )


@dataclass
class Forces:
    """One combination. `seismic` maps (id, component) to a force at every station."""

    seismic: dict = field(default_factory=dict)
    weights: dict = field(default_factory=dict)  # id: dead compression at the foot and the top
    objective: Objective = LS
    reduction: float = 0.5  # of force-controlled actions
    live: float = 1.0  # dead and live load, over dead load
    drift: float = 0.0
    minor: bool = False
    nonlinear: bool = False
    combinations: tuple = ("E",)

    @property
    def level(self):
        return self.objective.level

    def dead(self, ids):
        forces = np.zeros((len(ids), 3, 6))
        for row, name in enumerate(ids):
            forces[row, :, 0] = -np.linspace(*self.weights.get(name, (0, 0)), 3)
        return forces

    def gravity(self, ids):
        return self.live * self.dead(ids)

    def deformation_controlled(self, ids):
        forces = np.zeros((len(ids), 1, 3, 6))
        for (name, component), force in self.seismic.items():
            forces[[other == name for other in ids], ..., component] = force
        return forces

    def force_controlled(self, ids):
        return self.reduction * self.deformation_controlled(ids)

    def drifts(self, ids):
        return np.full((len(ids), 1, 2), self.drift)

    def allowed(self, m):
        return m / self.objective.divisor

    def secondary(self, ids):
        return np.full(len(ids), self.minor)


@dataclass
class Row:
    demand: float
    capacity: float
    m: float | None
    actions: Actions


def claimed(system, run):
    return [e for e in run.building.elements.values() if system.claims(run, e)]


def idealised(system, run):
    return system.idealise(run, run.building, claimed(system, run))


def results(system, run, forces, model=None):
    """By (subject, check). Every calculation sheet is written out on the way."""
    found = {}
    for item in system.actions(run, model or idealised(system, run), claimed(system, run), forces):
        if isinstance(item, Check):
            found[item.subject, item.check] = item
            continue
        for row, subject in enumerate(item.subjects):
            assert (subject, item.check) not in found
            for step in item.explain(row, 0):
                assert isinstance(step.value, float | int) or not step.unit
                shown(1.0, step.unit)
            m = None if item.m is None else item.m[row, 0]
            found[subject, item.check] = Row(item.demand[row, 0], item.capacity[row, 0], m, item)
    return found
