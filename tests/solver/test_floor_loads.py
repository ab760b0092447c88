"""Floor loads against tributary areas worked by hand. The load is 1 N/mm², so force is area."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx
from solver.models import HINGE, Model, forces

from naejin.kernel.elements import Beam
from naejin.kernel.loads import AreaLoad, MassSource
from naejin.kernel.systems import MY, VZ, N
from naejin.kernel.weights import floor_weights

H, M2 = 3000, 1e6
BAY = [(0, 0), (6000, 0), (6000, 4000), (0, 4000)]


def floor(ring, beams, rise=0.0, **fields):
    def up(point):
        return (*point, H + rise * point[0])

    model = Model().slab("S", [up(p) for p in ring], **fields).load(AreaLoad("P", (0, 0, -1), "S"))
    for number, ends in enumerate(beams):
        model.frame(f"B{number}", *map(up, ends), releases=(HINGE, HINGE), kind=Beam)
        model.fix(*map(up, ends))
    return model


def around(ring):
    return list(pairwise([*ring, ring[0]]))


def carried(model):
    """By each level beam, in m²."""
    names = [name for name in model.elements if name.startswith("B")]
    shears = model.solve().section_forces(names)[:, 0, :, VZ]
    return (shears[:, 2] - shears[:, 0]) / M2


def test_two_way_bay():
    model = floor(BAY, around(BAY))
    assert carried(model) == approx([8, 4, 8, 4])
    assert forces(model.solve(), "B1")[1, MY] == approx(2000 * 4000**2 / 12)
    assert forces(model.solve(), "B0")[1, MY] == approx(2000 * (3 * 6000**2 - 4 * 2000**2) / 24)


def test_one_way_bay():
    assert carried(floor(BAY, around(BAY), one_way_deg=90)) == approx([12, 0, 12, 0], abs=1e-9)
    joist = [((2000, 0), (2000, 4000))]
    model = floor(BAY, around(BAY) + joist, one_way_deg=0)
    assert carried(model) == approx([0, 8, 0, 4, 12], abs=1e-9)


def test_a_triangle_is_cut_at_its_incentre():
    ring = [(0, 0), (4000, 0), (0, 3000)]
    assert carried(floor(ring, around(ring))) == approx([2, 2.5, 1.5])


def test_a_beam_across_the_slab_and_a_cantilever():
    ring = [(0, 0), (7500, 0), (7500, 4000), (0, 4000)]
    model = floor(ring, [*around(BAY), ((3000, 0), (3000, 4000))])
    assert carried(model) == approx([4.5, 9.75, 4.5, 3.75, 7.5], rel=0.02)


def test_a_slab_that_stops_at_the_beams_faces():
    inner = [(150, 150), (5850, 150), (5850, 3850), (150, 3850)]
    short = 3.7**2 / 4
    assert carried(floor(inner, around(BAY))) == approx([5.7 * 1.85 - short, short] * 2, rel=0.01)


def test_a_flat_slab_on_columns_alone():
    ring = [(0, 0), (12000, 0), (12000, 8000), (0, 8000)]
    model = floor(ring, [])
    for x in (0, 6000, 12000):
        for y in (0, 4000, 8000):
            model.frame(f"C{x},{y}", (x, y, 0), (x, y, H))
    found = model.fix_base().solve().section_forces(["C0,0", "C6000,0", "C6000,4000"])
    assert -found[:, 0, 0, N] / M2 == approx([6, 12, 24], rel=0.05)


def test_walls_bear_outline_loads():
    model = Model()
    for number, (start, end) in enumerate(around(BAY)[::2]):
        model.wall(f"W{number}", start, end)
    outline = tuple(model.joint((*point, H)) for point in BAY)
    response = model.fix_base().load(AreaLoad("P", (0, 0, -1), outline=outline)).solve()
    assert response.section_forces(["W0", "W1"])[:, 0, 0, N] / M2 == approx([-12, -12])


def test_a_pitched_roof():
    model = floor(BAY, around(BAY), rise=0.75)
    assert model.solve().total_reaction()[0] / M2 == approx([0, 0, 30], abs=1e-6)
    model.loads = [AreaLoad("P", (0, 0, -1), "S", projected=True)]
    assert model.solve().total_reaction()[0, 2] / M2 == approx(24)


@pytest.mark.parametrize("seed", range(12))
def test_nothing_is_lost_on_any_polygon(seed):
    random = np.random.default_rng(seed)
    angles = (np.arange(9) + random.uniform(0, 0.8, 9)) * 2 * np.pi / 9
    points = random.uniform(2500, 7000, (9, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    ring = [tuple(point) for point in points.round().tolist()]
    beams = [side for side in around(ring) if random.random() < 0.7] + [(ring[0], ring[4])]
    hole = ((-500, -500, H), (500, -500, H), (0, 700, H))
    one_way = random.uniform(0, 180) if seed % 2 else None
    found = carried(floor(ring, beams, holes=(hole,), one_way_deg=one_way))
    assert found.sum() == approx(shapely.Polygon(ring).area / M2 - 0.6)
    assert found.min() > -1e-9


def test_a_floor_that_nothing_bears_is_noted():
    model = Model().frame("C", (9000, 0, 0), (9000, 0, H)).fix_base()
    response = model.slab("S", [(*p, H) for p in BAY]).solve("G")
    assert forces(response, "C")[2, N] == approx(-24e-6 * 150 * 24 * M2)
    assert "floor area S" in response.structure.notes[0].en


@pytest.mark.parametrize("lump", [False, True])
def test_floor_weights_agree_with_the_kernel(lump):
    model = Model(0, H, 2 * H)
    for foot, top in ((0, H), (H, 2 * H)):
        model.wall(f"W{top}", BAY[0], BAY[1], foot, top, mesh_size=700 if foot else None)
        for k, point in enumerate(BAY[2:]):
            model.frame(f"C{k}{top}", (*point, foot), (*point, foot + 1200), (*point, top))
        for k, (a, b) in enumerate(around(BAY)[1:]):
            model.frame(f"B{k}{top}", (*a, top), (*b, top))
        model.slab(f"S{top}", [(*p, top) for p in BAY], stiffness="shell" if foot else "none")
        model.load(AreaLoad("P", (0, 0, -4e-3), f"S{top}"))
    model.fix_base().push((*BAY[2], 1200), 0, 0, -5e4)
    for elements, cases in ((True, {"P": 0.25}), (False, {"G": 1.0, "P": 1.0})):
        structure = model.analysis(mass_source=MassSource(elements, cases, False, lump)).structure
        assert structure.floors.weights == approx(list(floor_weights(structure.building).values()))


def test_an_outline_drawn_over_plates_loads_the_plates():
    model = Model().slab("S", [(*p, H) for p in BAY], stiffness="shell", mesh_size=500)
    model.fix(*((*p, H) for p in BAY))
    patch = [(2000, 1000), (4000, 1000), (4000, 3000), (2000, 3000)]
    outline = tuple(model.joint((*point, H)) for point in patch)
    response = model.load(AreaLoad("P", (0, 0, -1), outline=outline)).solve()
    assert response.total_reaction()[0, 2] == approx(4 * M2)
    assert -response.loads[2::6].min() == approx(0.25 * M2, rel=0.15)
