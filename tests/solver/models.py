"""Small models for the solver's tests. Joints are named by their coordinates."""

import math
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import NONE, Beam, Brace, Column, Joint, Material, Slab, Storey, Wall
from naejin.kernel.loads import JointLoad, JointMass, LineLoad, LoadCase, PointLoad
from naejin.kernel.restraints import Diaphragm, Support
from naejin.kernel.sections import rectangle
from naejin.plugins.solver import Analysis, Structure

E, NU = 25000.0, 0.2
G = E / (2 + 2 * NU)
CONCRETE = Material("C", "concrete", E, NU, 24e-6)
SECTION = rectangle("S", 600, 400)
SLENDER = replace(SECTION, shear_area_y=0.0, shear_area_z=0.0)
PINNED = (True, True, True, False, False, False)
HINGE = (False, False, False, False, True, True)


class Model:
    def __init__(self, *levels):
        self.storeys = tuple(
            Storey(f"{k}F", a, b) for k, (a, b) in enumerate(pairwise(levels or (0, 3000)), 1)
        )
        self.joints, self.elements, self.supports, self.loads = {}, {}, [], []

    def joint(self, point):
        name = ",".join(f"{round(value, 3):g}" for value in point)
        self.joints[name] = Joint(name, *map(float, point))
        return name

    def _add(self, kind, name, top, /, **fields):
        storey = next((s for s in self.storeys if top <= s.top), self.storeys[-1]).name
        self.elements[name] = kind(id=name, storey=storey, **{"material": CONCRETE, **fields})

    def frame(self, name, *points, section=SECTION, **fields):
        first, last = points[0], points[-1]
        kind = Beam if first[2] == last[2] else Column if first[:2] == last[:2] else Brace
        kind = fields.pop("kind", kind)
        joints = tuple(map(self.joint, points))
        self._add(kind, name, max(first[2], last[2]), joints=joints, section=section, **fields)
        return self

    def wall(self, name, start, end, bottom=0, top=3000, thickness=200, **fields):
        corners = [(*start, bottom), (*end, bottom), (*end, top), (*start, top)]
        panels = (tuple(map(self.joint, fields.pop("corners", corners))),)
        self._add(
            Wall, name, top, start=start, end=end, bottom=bottom, top=top, thickness=thickness,
            panels=panels, **fields,
        )  # fmt: skip
        return self

    def slab(self, name, points, thickness=150, **fields):
        joints = tuple(map(self.joint, points))
        self._add(Slab, name, points[0][2], joints=joints, thickness=thickness, **fields)
        return self

    def fix(self, *points, **fields):
        self.supports += [Support(self.joint(point), **fields) for point in points]
        return self

    def fix_base(self, **fields):
        return self.fix(*(j.point for j in list(self.joints.values()) if j.z == 0), **fields)

    def push(self, point, *force, case="P"):
        self.loads.append(JointLoad(case, self.joint(point), (*force, *[0.0] * (6 - len(force)))))
        return self

    def load(self, *loads):
        self.loads += loads
        return self

    def floors(self):
        return tuple(
            Diaphragm(s.name, s.name, tuple(j.id for j in self.joints.values() if j.z == s.top))
            for s in self.storeys
        )

    def building(self, **fields):
        cases = (LoadCase("P", "other"), LoadCase("G", "dead", (0, 0, -1)))
        return Building(
            storeys=self.storeys, joints=self.joints, elements=self.elements,
            supports=tuple(self.supports), loads=tuple(self.loads), **{"cases": cases, **fields},
        )  # fmt: skip

    def analysis(self, **fields):
        return Analysis(Structure(self.building(**fields)))

    def solve(self, case="P", **fields):
        return self.analysis(**fields).static([case])

    def moved(self, point, case="P", **fields):
        return self.solve(case, **fields).displacements([self.joint(point)])[0, 0]


def forces(response, name):
    return response.section_forces([name])[0, 0]


def irregular(seed, rigid=True):
    """Leaning columns, setbacks, turned sections, hinges, braces, span loads and scattered mass."""
    random = np.random.default_rng(seed)
    levels = np.cumsum([0, *random.integers(28, 45, 3) * 100]).tolist()
    model, masses = Model(*levels), []
    points = {
        (i, j, k): (*np.add(random.uniform(-600, 600, 2), (6000 * i, 5000 * j)).round().tolist(), z)
        for i, j, (k, z) in product(range(4), range(3), enumerate(levels))
        if i < 3 or k < 3
    }
    for (i, j, k), point in points.items():
        if not k:
            continue
        name = model.joint(point)
        masses.append(JointMass(name, (*[random.uniform(5, 30)] * 3, 0, 0, 0)))
        model.push(point, *random.normal(0, 1e4, 3), *random.normal(0, 1e7, 3))
        for axis, near in (("z", (i, j, k - 1)), ("x", (i - 1, j, k)), ("y", (i, j - 1, k))):
            if near not in points:
                continue
            section = rectangle("S", *random.uniform(300, 700, 2))
            fields = {"angle_deg": random.uniform(-180, 180), "section": section}
            if axis != "z" and random.random() < 0.3:
                fields["section"] = replace(section, shear_area_y=0.0, shear_area_z=0.0)
                fields["releases"] = (HINGE, NONE)
            model.frame(axis + name, points[near], point, **fields)
            w = tuple(random.normal(0, 10, 3))
            model.load(LineLoad("Q", axis + name, w, w, local=True))
            if axis != "z" and "releases" not in fields and random.random() < 0.3:
                model.elements[axis + name] = replace(model.elements[axis + name], section=SLENDER)
                force = (*random.normal(0, 1e4, 3), 0, 0, 0)
                model.load(PointLoad("Q", axis + name, random.random(), force, local=True))
        if i and random.random() < 0.2:
            model.frame("b" + name, points[i - 1, j, k - 1], point, carries="axial")
    model.fix_base()
    return model.building(masses=tuple(masses), diaphragms=model.floors() if rigid else ())


def about_z(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
