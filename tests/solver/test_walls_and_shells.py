import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from solver.models import NU, PINNED, SLENDER, E, G, Model, about_z, forces

from naejin.importers.walls import group_walls
from naejin.kernel.elements import Opening, ShellFactors
from naejin.kernel.loads import AnalysisSettings, AreaLoad, MassSource
from naejin.kernel.sections import rectangle
from naejin.kernel.systems import MY, MZ, VY, VZ, N
from naejin.kernel.weights import floor_weights
from naejin.plugins.solver import Structure

H = 3000
BOTH = pytest.mark.parametrize("mesh", [None, 500], ids=["wide column", "shells"])


@BOTH
def test_a_turned_wall_reports_its_statics(mesh):
    turn = about_z(30)
    start, end = (0.0, 0.0), tuple((turn @ (4000, 0, 0))[:2])
    model = Model().wall("W", start, end, mesh_size=mesh).fix_base()
    model.push((*end, H), *turn @ (1e5, -2e3, -4e4))
    response = model.analysis().static([["P", "G"]])
    weight = 24e-6 * 200 * 4000 * H
    found = forces(response, "W")
    assert found[:, N] == approx([-4e4 - weight, -4e4 - weight / 2, -4e4])
    assert found[:, [VY, VZ]] == approx(np.array([[2e3, 1e5]] * 3))
    assert found[:, MY] == approx(1e5 * np.array([H, H / 2, 0]) + 4e4 * 2000, rel=1e-6)
    assert found[:, MZ] == approx(2e3 * np.array([H, H / 2, 0]), abs=1)
    assert response.total_reaction()[0, 2] == approx(4e4 + weight)


def test_wall_factors():
    factors = ShellFactors(f22=0.8, flexure=0.5, f12=0.3, m22=0.6)
    model = Model().wall("W", (0, 0), (2000, 0), factors=factors).fix_base()
    for x in (0, 2000):
        model.push((x, 0, H), 500, 50, 500)
    s = rectangle("", 2000, 200)
    sway = 1e3 * (H**3 / (3 * 0.4 * E * s.iy) + H / (0.3 * G * s.shear_area_z))
    across = 100 * (H**3 / (3 * 0.6 * E * s.iz) + H / (G * s.shear_area_y))
    moved = model.solve().displacements([model.joint((x, 0, H)) for x in (0, 2000)])[:, 0, :3]
    assert moved.mean(axis=0) == approx([sway, across, 1e3 * H / (0.8 * E * s.area)], rel=1e-3)
    assert model.solve().drifts(["W"])[0, 0] == approx([-across / H, sway / H], rel=1e-3)


def core(mesh):
    """A channel, eight storeys high, pushed at a corner so that it bends and twists."""
    model = Model(*range(0, 9 * H, H))
    for k in range(8):
        for name, ends in (
            ("web", ((0, 0), (0, 4000))),
            ("a", ((0, 0), (2500, 0))),
            ("b", ((0, 4000), (2500, 4000))),
        ):
            model.wall(f"{name}{k}", *ends, k * H, (k + 1) * H, mesh_size=mesh)
    model.fix_base().push((0, 0, 8 * H), 1e5, 1e5)
    return model.moved((0, 0, 8 * H), diaphragms=model.floors())


def test_a_core_of_wide_columns_bends_and_warps_like_one_of_shells():
    assert core(None)[[0, 1, 5]] == approx(core(600)[[0, 1, 5]], rel=0.1)


@BOTH
def test_what_lands_on_a_wall_is_joined_to_it(mesh):
    model = Model(0, H, 2 * H).wall("low", (0, 0), (6000, 0), mesh_size=mesh).fix_base()
    model.wall("short", (1100, 0), (3300, 0), H, 2 * H, mesh_size=mesh)
    model.frame("B", (4700, 0, H), (4700, 1000, H)).push((4700, 1000, H), 0, 0, -1e3)
    model.frame("landing", (6000, 0, 1300), (7000, 0, 1300)).push((7000, 0, 1300), 0, 0, -2e3)
    found = forces(model.push((1100, 0, 2 * H), 1e4).solve(), "low")
    assert found[0, [N, VZ, MY]] == approx([-3e3, 1e4, 1e4 * 2 * H + 1.7e6 + 8e6])
    assert found[2, N] == approx(-1e3)


@BOTH
def test_a_coupling_beam_is_fixed_to_its_walls(mesh):
    model = Model().wall("W", (0, 0), (3000, 0), mesh_size=mesh).fix_base()
    thin = replace(rectangle("", 500, 200), shear_area_z=0.0)
    model.frame("B", (3000, 0, H), (8000, 0, H), section=thin).push((8000, 0, H), 0, 0, -1e3)
    fixed = 1e3 * 5000**3 / (3 * E * thin.iy)
    assert fixed < -model.moved((8000, 0, H))[2] < (1.3 if mesh else 1.03) * fixed


def test_openings_and_gables_are_meshed():
    def sway(**fields):
        model = Model().wall("W", (0, 0), (4000, 0), **fields).fix_base().push((0, 0, H), 1e5)
        assert forces(model.solve(), "W")[:, VZ] == approx(1e5)
        return model.moved((0, 0, H), diaphragms=model.floors())[0]

    assert sway(openings=(Opening(1000, 900, 2000, 1500),)) > 2 * sway(mesh_size=750)
    # A door's head does not stand on the ground.
    assert sway(openings=(Opening(1000, 0, 2000, 2400),)) > 2 * sway(mesh_size=750)
    corners = [(0, 0, 0), (4000, 0, 0), (4000, 0, 2000), (2000, 0, H), (0, 0, 2000)]
    gable = Model().wall("W", (0, 0), (4000, 0), corners=corners).fix_base()
    assert forces(gable.solve("G"), "W")[0, N] == approx(-24e-6 * 200 * 4000 * 2500)


def test_the_box_round_a_gap_between_panels_takes_no_more_wall_away():
    model = Model()
    for x, z in [(0, 0), (0, 1), (0, 2), (1, 2), (2, 2), (3, 2), (3, 1), (3, 0), (2, 0)]:
        ends = (1e3 * x, 0), (1e3 * x + 1e3, 0)
        model.wall(f"{x}{z}", *ends, 1e3 * z, 1e3 * z + 1e3, mesh_size=1000)
    building = group_walls(model.fix_base().building())
    (wall,) = building.elements.values()
    assert wall.openings == (Opening(1000, 0, 2000, 2000),)  # a door, and a window beside it
    assert len(list(Structure(building).shells.cells())) == 9


@BOTH
def test_membrane_walls_need_no_restraint_out_of_their_plane(mesh):
    model = Model()
    ring = [(0, 0), (4000, 3000), (1000, 7000), (-3000, 4000), (0, 0)]
    for k in range(4):
        model.wall(f"W{k}", ring[k], ring[k + 1], membrane=True, mesh_size=mesh)
    analysis = model.fix_base().analysis(diaphragms=model.floors(), mass_source=MassSource(True))
    modes = analysis.modes(3)
    assert modes.mass_ratios.sum(axis=0) == approx(1.0, abs=1e-6)
    assert (
        np.abs(forces(modes.shapes, "W0")[:, [VY, MZ]]).max()
        < 1e-3 * np.abs(modes.shapes.section_forces(["W0"])).max()
    )


@BOTH
def test_p_delta_softens_a_wall_out_of_its_plane(mesh):
    model = Model().wall("W", (0, 0), (1000, 0), thickness=100, mesh_size=mesh).fix_base()
    critical = math.pi**2 * E * 1000 * 100**3 / 12 / (2 * H) ** 2
    for x in (0, 1000):
        model.push((x, 0, H), 0, 1).push((x, 0, H), 0, 0, -critical / 4, case="W")
    soft = model.moved((0, 0, H), analysis=AnalysisSettings(p_delta={"W": 1.0}))
    assert soft[1] / model.moved((0, 0, H))[1] == approx(1.986, rel=0.03)  # 3 (tan u - u) / u³


def plate(ring, edge, held=PINNED, **fields):
    model = Model().slab("S", [(*p, H) for p in ring], stiffness="shell", **fields)
    model.fix(*((*p, H) for p in edge), fixed=held).load(AreaLoad("P", (0, 0, -1e-3), "S"))
    response = model.solve()
    return -response.u[2::6].min() * E * fields["thickness"] ** 3 / (12 * (1 - NU**2)) / 1e-3


def test_a_simply_supported_square_plate():
    steps = range(0, 4001, 400)
    edge = {p for s in steps for p in ((s, 0), (s, 4000), (0, s), (4000, s))}
    square = [(0, 0), (4000, 0), (4000, 4000), (0, 4000)]
    assert plate(square, edge, thickness=100, mesh_size=400) == approx(0.00406 * 4000**4, rel=0.005)


@pytest.mark.parametrize(("thickness", "thick"), [(100, False), (800, True)])
def test_a_clamped_round_plate_of_triangles(thickness, thick):
    ring = [(2000 * math.cos(a), 2000 * math.sin(a)) for a in np.arange(60) * math.tau / 60]
    found = plate(ring, ring, (True,) * 6, thickness=thickness, thick=thick, mesh_size=210)
    shear = thick * 8 * (thickness / 2000) ** 2 / (3 * 5 / 6 * (1 - NU))
    assert found == approx(2000**4 / 64 * (1 + shear), rel=0.015)


def test_a_thick_cantilever_strip_of_quadrilaterals():
    ring = [(0, 0, H), (2000, 0, H), (2000, 250, H), (0, 250, H)]
    model = Model().slab("S", ring, 1000, stiffness="shell", thick=True, mesh_size=250)
    model.elements["S"] = replace(
        model.elements["S"], material=replace(model.elements["S"].material, poisson=0.0)
    )
    model.fix(ring[0], ring[3]).push(ring[1], 0, 0, 500).push(ring[2], 0, 0, 500)
    expected = 1e3 * (2000**3 / (3 * E * 250e9 / 12) + 2000 / (E / 2 * 250e3 * 5 / 6))
    assert model.moved(ring[1])[2] == approx(expected, rel=1e-3)


def test_distorted_quadrilaterals_pass_the_patch_test():
    outer = [(0, 0, H), (2400, 0, H), (2400, 1200, H), (0, 1200, H)]
    inner = [(400, 200, H), (1800, 300, H), (1600, 800, H), (800, 800, H)]
    model = Model().slab("middle", inner, 100, stiffness="shell", mesh_size=3000)
    for k in range(4):
        ring = [outer[k - 1], outer[k], inner[k], inner[k - 1]]
        model.slab(f"S{k}", ring, 100, stiffness="shell", mesh_size=3000)
    model.fix(outer[0], fixed=(True,) * 5 + (False,))
    model.fix(outer[3], fixed=(True, False, True, True, True, False))
    response = model.push(outer[1], 6e4).push(outer[2], 6e4).solve()  # 1 MPa
    moved = response.displacements([model.joint(point) for point in inner])[:, 0]
    assert moved[:, :2] == approx(np.array(inner)[:, :2] * (1, -NU) / E)
    assert moved[:, 5] == approx(0, abs=1e-12)


def test_a_membrane_floor_ties_the_frames_and_is_softer_than_a_rigid_one():
    def sway(stiffness, rigid=False):
        model = Model()
        ring = [(0, 0, H), (20000, 0, H), (20000, 3000, H), (0, 3000, H)]
        for k, point in enumerate(ring):
            model.frame(f"C{k}", (*point[:2], 0), point, section=SLENDER)
        model.slab("S", ring, 20, stiffness=stiffness).fix_base().push(ring[0], 0, 1e3)
        return model.moved(ring[0], diaphragms=model.floors() * rigid)[1]

    assert sway("membrane", True) < sway("membrane") < 0.6 * sway("none")


def test_a_concave_pitched_shell_with_a_hole_joins_what_stands_in_it():
    def up(x, y):
        return (x, y, H + 0.25 * x)

    ring = [(0, 0), (9000, 500), (9000, 4000), (4000, 4000), (4500, 8000), (0, 8000)]
    hole = tuple(up(*p) for p in ((1000, 1000), (2000, 1000), (2000, 2500), (1000, 2500)))
    model = Model().slab("S", [up(*p) for p in ring], stiffness="shell", holes=(hole,))
    for k, point in enumerate([(500, 300), (8000, 2000), (1500, 7000)]):
        model.frame(f"C{k}", (*point, 0), up(*point))
    building = model.fix_base().building(mass_source=MassSource(True))
    response = model.solve("G", mass_source=MassSource(True))
    assert (response.section_forces(["C0", "C1", "C2"])[:, 0, 2, N] < -1e4).all()
    assert response.structure.floors.weights == approx(list(floor_weights(building).values()))


@BOTH
def test_the_walls_of_a_pier_add_up_to_its_statics(mesh):
    model = Model().wall("A", (0, 0), (4000, 0), mesh_size=mesh).wall("B", (0, 4000), (0, 0))
    response = model.fix_base().push((4000, 0, H), 1e4, -2e3, -5e3).solve()
    x, y = 3000, -1000  # from the centroid to the load; local y is -Y
    expected = [-5e3, 2e3, 1e4, -2e3 * x - 1e4 * y, 1e4 * H + 5e3 * x, 2e3 * H - 5e3 * y]
    assert response.pier_forces(["A", "B"])[0, 0] == approx(expected, rel=1e-6)


def test_the_eaves_of_a_membrane_roof_hand_their_load_to_the_frame():
    model = Model()
    for k, (x, y) in enumerate([(0, 0), (4000, 0), (4000, 4000), (0, 4000)]):
        model.frame(f"C{k}", (x, y, 0), (x, y, H + y / 2))
    eaves = [(x, y, H + y / 2) for x, y in ((-600, -600), (4600, -600), (4600, 4600), (-600, 4600))]
    model.slab("S", eaves, stiffness="membrane").fix_base().push(eaves[0], 0, 0, -1e5)
    analysis = model.analysis(mass_source=MassSource(True, {"P": 1.0}, lump_at_storeys=True))
    assert forces(analysis.static(["P"]), "C0")[0, N] == approx(-1e5, rel=1e-3)
    assert analysis.modes().mass_ratios.sum(axis=0) == approx(1.0)


def test_a_trapezoid_is_meshed_even_with_the_area_of_its_mean_rectangle():
    corners = [(0, 0, 0), (4000, 0, 0), (4000, 0, 4000), (0, 0, 2000)]
    model = Model().wall("W", (0, 0), (4000, 0), corners=corners).fix_base()
    model.frame("B", (3000, 0, 3500), (3000, 1000, 3500)).push((3000, 1000, 3500), 0, 0, -1e3)
    assert forces(model.solve(), "W")[0, N] == approx(-1e3)
