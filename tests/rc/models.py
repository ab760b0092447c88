"""Small concrete buildings, and a stand-in for a method's demands."""

from dataclasses import dataclass, field, replace

import numpy as np
from buildings import changed, facts, frame, run_of, with_wall

from naejin.kernel.checks import Check, Objective, status_of
from naejin.kernel.elements import Beam, Column
from naejin.kernel.systems import Actions
from naejin.kernel.text import Text
from naejin.kernel.units import shown

# After 40 years: fck 24 and fck,e 26.4; fy 400 and fy,e 440.
MATERIALS = '[materials]\ncondition = "good"\nfck_mpa = 30\nrebar_fy_mpa = 400\n'
D10, D22 = 71.33, 387.1
COLUMN = {"bars": "8-D22", "ties": "D10@150", "cover_mm": 60.0, "hooks": "90"}
BEAM = {"top_i": "4-D22", "bottom_i": "2-D22", "stirrups": "D10@200", "cover_mm": 60.0}
WALL = {"vertical": "2-D10@200", "horizontal": "2-D10@200"}


def reinforced(xs=(0, 6000, 12000), ys=(0, 6000), heights=(3600, 3600), **more):
    """Columns of 400 × 400 and beams of 300 × 600, with their bars."""
    building = changed(frame(xs, ys, heights, **more), Column, facts=facts(**COLUMN))
    return changed(building, Beam, facts=facts(**BEAM))


def edited(building, name, **values):
    """A value of None removes a fact."""
    element = building.elements[name]
    own = {k: f for k, f in (element.facts | facts(**values)).items() if f.value is not None}
    return building.with_elements([replace(element, facts=own)])


def walled(building, a=(0, 0), b=(1, 0), name="W", **values):
    """A wall between two grid points in every storey, named W1, W2 and so on."""
    for k, storey in enumerate(building.storeys, 1):
        corners = [(*a, k - 1), (*b, k - 1), (*b, k), (*a, k)]
        panel = tuple(",".join(map(str, corner)) for corner in corners)
        start, end = (building.joints[joint].point[:2] for joint in panel[:2])
        own = facts(**WALL | values)
        building = with_wall(
            building, f"{name}{k}", start, end, storey.name, panels=(panel,), facts=own
        )
    return building


def without(building, *kinds):
    kept = {name: e for name, e in building.elements.items() if not isinstance(e, kinds)}
    return replace(building, elements=kept)


@dataclass
class Given:
    """One combination. Forces are {id: {component: value, or one for each station}}."""

    forces: dict = field(default_factory=dict)
    weight: dict = field(default_factory=dict)
    forced: dict | None = None  # where they differ from the deformation-controlled ones
    level: str = "LS"
    secondaries: tuple = ()
    nonlinear: bool = False
    drift: float = 0.0  # of every wall, in its plane
    combinations = ("E",)
    directions = ("x",)
    objective = Objective(1000, "LS", Text("", ""))

    def gravity(self, ids):
        return _array(self.weight, ids)

    dead = gravity

    def deformation_controlled(self, ids):
        return _array(self.forces, ids)[:, None]

    def force_controlled(self, ids):
        return _array(self.forces if self.forced is None else self.forced, ids)[:, None]

    def reactions(self, joints, force_controlled):
        return np.full((len(joints), 1, 6), 1e5)

    def drifts(self, ids):
        return np.tile([0.0, self.drift], (len(ids), 1, 1))

    def allowed(self, m):
        return m

    def secondary(self, ids):
        return np.array([name in self.secondaries for name in ids], dtype=bool)


def _array(forces, ids):
    found = np.zeros((len(ids), 3, 6))
    for row, name in enumerate(ids):
        for component, value in forces.get(name, {}).items():
            found[row, :, component] = value
    return found


class Assessed:
    """What the installed systems make of a building."""

    def __init__(self, building, settings=""):
        self.run = run_of(building, MATERIALS + settings)
        self.model = building
        self.systems = [
            pair for pair in self.run.systems() if pair[0].id in ("rc_frame", "rc_wall")
        ]
        for system, elements in self.systems:
            self.model = system.idealise(self.run, self.model, elements)

    def ask(self, what, given):
        return [
            found
            for system, elements in self.systems
            for found in getattr(system, what)(
                self.run, self.model, [self.model.elements[e.id] for e in elements], given
            )
        ]

    def checks(self, given):
        """By subject and check. Every sheet is written out, so that none can fail unseen."""
        found = {}
        for one in self.ask("actions", given):
            for check in _records(one) if isinstance(one, Actions) else [one]:
                found[check.subject, check.check] = check
        return found

    def hinges(self, given):
        found = [hinge for hinge in self.ask("hinges", given) if not isinstance(hinge, Check)]
        keyed = {(hinge.element, hinge.at, hinge.action): hinge for hinge in found}
        assert len(keyed) == len(found)
        return keyed


def _records(actions):
    shape = (len(actions.subjects), 1)
    demand, capacity = (np.broadcast_to(x, shape)[:, 0] for x in (actions.demand, actions.capacity))
    for row, subject in enumerate(actions.subjects):
        modes = actions.modes
        yield Check(
            subject=subject,
            check=actions.check,
            title=actions.title,
            clause=actions.clause,
            status=status_of(demand[row], capacity[row]),
            demand=demand[row],
            capacity=capacity[row],
            mode=modes if isinstance(modes, Text) else modes[row],
            steps=sheet(actions.explain(row, 0)),
        )


def sheet(steps):
    steps = tuple(steps)
    for step in steps:
        assert isinstance(step.value, Text | str) or np.isfinite(shown(step.value, step.unit))
    return steps


def value(record, symbol):
    """The last line of a sheet with this symbol."""
    return {step.symbol: step.value for step in sheet(record.steps)}[symbol]
