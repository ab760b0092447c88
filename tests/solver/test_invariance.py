"""Results must not depend on numbering, units or the way the plan is turned."""

import random
from dataclasses import replace

import numpy as np
import pytest
from solver.models import Model, about_z, irregular

from naejin.kernel.elements import Column, Frame, Joint, Wall
from naejin.kernel.loads import AreaLoad, JointLoad, LineLoad, MassSource, PointLoad
from naejin.plugins.solver import Analysis, Structure


def mixed():
    """An L of walls, a frame and two floors, one of which is an L with a cantilever."""
    model = Model(0, 3000, 6000)
    for foot, top in ((0, 3000), (3000, 6000)):
        model.wall(f"A{top}", (0, 0), (5000, 0), foot, top)
        model.wall(f"B{top}", (0, 4000), (0, 0), foot, top, mesh_size=1000 if foot else None)
        model.frame(f"C{top}", (5000, 4000, foot), (5000, 4000, top))
        model.frame(f"X{top}", (0, 4000, top), (5000, 4000, top))
        model.frame(f"Y{top}", (5000, 0, top), (5000, 4000, top))
    model.slab("S1", [(0, 0, 3000), (5000, 0, 3000), (5000, 4000, 3000), (0, 4000, 3000)])
    ring = [(0, 0), (6200, 0), (6200, 2000), (5000, 2000), (5000, 4000), (0, 4000)]
    model.slab("S2", [(*point, 6000) for point in ring]).fix_base()
    model.load(AreaLoad("Q", (0, 0, -3e-3), "S2")).push((5000, 4000, 6000), 1e5, 3e4)
    return model.building(diaphragms=model.floors(), mass_source=MassSource(True, {"Q": 1.0}))


def results(building, names):
    analysis = Analysis(Structure(building))
    return analysis.modes(5).periods, analysis.static(["P", "Q"]).section_forces(names)


def same(first, second, force=1.0, moment=1.0, within=1e-6):
    names = [name for name, e in first.elements.items() if isinstance(e, Frame | Wall)]
    (periods, forces), (other_periods, other_forces) = results(first, names), results(second, names)
    np.testing.assert_allclose(other_periods, periods, rtol=within)
    scale = np.abs(forces).max(axis=(0, 2), keepdims=True)
    expected = forces * np.repeat([force, moment], 3)
    scale = scale * np.repeat([force, moment], 3)
    np.testing.assert_allclose(other_forces / scale, expected / scale, atol=within)


@pytest.mark.parametrize("building", [irregular(1), irregular(2, rigid=False), mixed()])
def test_numbering(building):
    def shuffled(items):
        return random.Random(1).sample(list(items), len(items))

    joints, elements = (dict(shuffled(d.items())) for d in (building.joints, building.elements))
    same(building, replace(building, joints=joints, elements=elements))


@pytest.mark.parametrize("building", [irregular(3), irregular(4, rigid=False), mixed()])
def test_turning_and_moving_the_plan(building):
    turn, shift = about_z(37), np.array([2e5, -7e4, 0])

    def moved(point):
        return tuple((turn[: len(point), : len(point)] @ point + shift[: len(point)]).tolist())

    def element(e):
        if isinstance(e, Wall):
            return replace(e, start=moved(e.start), end=moved(e.end))
        return replace(e, angle_deg=e.angle_deg + 37) if isinstance(e, Column) else e

    def load(old):
        if isinstance(old, JointLoad):
            return replace(old, force=(*turn @ old.force[:3], *turn @ old.force[3:]))
        return old

    turned = replace(
        building,
        joints={name: Joint(name, *moved(j.point)) for name, j in building.joints.items()},
        elements={name: element(e) for name, e in building.elements.items()},
        loads=tuple(map(load, building.loads)),
    )
    same(building, turned, within=1e-5)


@pytest.mark.parametrize(("f", "l"), [(1e-3, 1e-3), (1e3, 25.4)])
def test_units(f, l):
    building = irregular(5)

    def element(e):
        powers = {"area": 2, "shear_area_y": 2, "shear_area_z": 2, "iy": 4, "iz": 4, "j": 4}
        section = replace(e.section, **{k: getattr(e.section, k) * l**n for k, n in powers.items()})
        return replace(e, section=section, material=replace(e.material, e=e.material.e * f / l**2))

    def load(old):
        if isinstance(old, LineLoad):
            w = tuple(np.multiply(old.start_force, f / l))
            return replace(old, start_force=w, end_force=w)
        assert isinstance(old, JointLoad | PointLoad)
        return replace(old, force=tuple(old.force * np.repeat([f, f * l], 3)))

    scaled = replace(
        building,
        storeys=tuple(replace(s, bottom=s.bottom * l, top=s.top * l) for s in building.storeys),
        joints={n: Joint(n, *np.multiply(j.point, l)) for n, j in building.joints.items()},
        elements={name: element(e) for name, e in building.elements.items()},
        loads=tuple(map(load, building.loads)),
        masses=tuple(replace(m, mass=tuple(np.multiply(m.mass, f / l))) for m in building.masses),
    )
    same(building, scaled, force=f, moment=f * l)
