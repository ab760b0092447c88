"""Frames, links and constraints against closed forms."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from solver.models import HINGE, PINNED, SECTION, SLENDER, E, G, Model, forces

from naejin.kernel.elements import NONE, FrameFactors
from naejin.kernel.errors import AnalysisError
from naejin.kernel.loads import AnalysisSettings, JointMass, LineLoad, PointLoad
from naejin.kernel.restraints import Diaphragm, ElasticLink, RigidLink
from naejin.kernel.systems import MY, MZ, VY, VZ, N, T
from naejin.plugins.solver import Analysis, FloorForces, Structure
from naejin.plugins.solver.summary import summarise

L, H = 6000, 3000
LEFT, RIGHT, FOOT, TOP = (0, 0, H), (L, 0, H), (0, 0, 0), (0, 0, H)
EI, EA = E * SECTION.iy, E * SECTION.area


def fixed_beam(*loads, **fields):
    return Model().frame("B", LEFT, RIGHT, **fields).fix(LEFT, RIGHT).load(*loads)


def down(start, end=None, **fields):
    return LineLoad("P", "B", (0, 0, -start), (0, 0, -(start if end is None else end)), **fields)


def test_cantilever_signs_shear_and_factors():
    factors = FrameFactors(
        area=0.9, shear_y=0.8, shear_z=0.7, torsion=0.6, bending_y=0.5, bending_z=0.4
    )
    model = Model().frame("B", LEFT, RIGHT, factors=factors).fix(LEFT).push(RIGHT, 1, 2, 3, 4)
    shear = L / (G * SECTION.area * 5 / 6)
    assert model.moved(RIGHT)[:4] == approx(
        [
            L / (0.9 * EA),
            2 * (L**3 / (3 * 0.4 * E * SECTION.iz) + shear / 0.8),
            3 * (L**3 / (3 * 0.5 * EI) + shear / 0.7),
            4 * L / (0.6 * G * SECTION.j),
        ],
        rel=1e-9, abs=0,
    )  # fmt: skip
    assert forces(model.solve(), "B")[0] == approx([1, 2, 3, 4, 3 * L, 2 * L])


def test_triangular_load():
    found = forces(fixed_beam(down(0, 10), section=SLENDER).solve(), "B")
    assert found[:, MY] == approx(10 * L**2 * np.array([-1 / 30, 1 / 48, -1 / 20]))
    assert found[[0, 2], VZ] == approx([-3 / 20 * 10 * L, 7 / 20 * 10 * L])


def test_load_on_half_the_span():
    found = forces(fixed_beam(replace(down(10), end=0.5), section=SLENDER).solve(), "B")
    assert found[[0, 2], MY] == approx([-11 / 192 * 10 * L**2, -5 / 192 * 10 * L**2])


@pytest.mark.parametrize("fields", [{}, {"releases": (HINGE, NONE)}, {"angle_deg": 30}])
def test_a_point_load_equals_a_joint_load_on_a_split_member(fields):
    force, inner = (1e3, 2e3, 3e3, 4e6, 5e6, 6e6), (0.3 * L, 0, H)
    whole = fixed_beam(PointLoad("P", "B", 0.3, force), **fields)
    split = Model().frame("B", LEFT, inner, RIGHT, **fields).fix(LEFT, RIGHT).push(inner, *force)
    assert forces(whole.solve(), "B") == approx(forces(split.solve(), "B"), abs=1e-4)


def test_span_loads_carry_on_through_inner_joints():
    loads = (
        LineLoad("P", "B", (1, 2, -3), (4, -5, -16), 0.1, 0.8),
        PointLoad("P", "B", 0.7, (1e3,) * 6),
    )
    fields = {"faces": (300, 200), "rigid_y": (300, 100), "rigid_z": (50, 200)}
    split = Model().frame("B", LEFT, (1500, 0, H), (4000, 0, H), RIGHT, **fields)
    split.fix(LEFT, RIGHT).load(*loads)
    assert forces(split.solve(), "B") == approx(forces(fixed_beam(*loads, **fields).solve(), "B"))


def test_rigid_ends_shorten_the_span_and_faces_move_the_sections():
    response = fixed_beam(down(10), faces=(400, 200), rigid_y=(400, 200)).solve()
    clear = L - 600
    assert forces(response, "B")[:, MY] == approx(10 * clear**2 * np.array([-2, 1, -2]) / 24)
    assert response.total_reaction()[0] == approx([0, 0, 10 * L])


def test_releases():
    propped = forces(fixed_beam(down(10), section=SLENDER, releases=(NONE, HINGE)).solve(), "B")
    assert propped[:, MY] == approx(10 * L**2 * np.array([-1 / 8, 1 / 16, 0]), abs=1e-3)
    slides = (True, False, True, False, False, False)
    load = LineLoad("P", "B", (2, 0, -10), (2, 0, -10))
    guided = forces(fixed_beam(load, releases=(NONE, slides)).solve(), "B")
    assert guided[[0, 2], MY] == approx([-10 * L**2 / 3, 10 * L**2 / 6])
    assert guided[:, N] == approx([2 * L, L, 0], abs=1e-6)


def test_offsets_and_an_inner_joint_off_the_axis():
    offset = (0, 0, -300)
    model = Model().frame("B", LEFT, RIGHT, offsets=(offset, offset)).fix(LEFT).push(RIGHT, 1e3)
    assert forces(model.solve(), "B")[1, [N, MY]] == approx([1e3, -3e5])
    aside = (4000, 250, H)
    model = Model().frame("B", LEFT, aside, RIGHT).fix(LEFT).push(aside, 0, 0, -1e3)
    assert forces(model.solve(), "B")[0, [T, MY]] == approx([-2.5e5, -4e6])


def test_self_weight_and_projected_loads():
    clear = fixed_beam(faces=(300, 300), weighs_clear_length=True, factors=FrameFactors(weight=0.5))
    assert clear.solve("G").total_reaction()[0, 2] == approx(0.5 * 24e-6 * SECTION.area * (L - 600))
    rafter = Model().frame("B", FOOT, (4000, 0, 3000)).fix(FOOT).load(down(10, projected=True))
    assert rafter.solve().total_reaction()[0] == approx([0, 0, 10 * 4000], abs=1e-6)


def test_p_delta_of_a_cantilever():
    critical = math.pi**2 * EI / (2 * H) ** 2
    model = Model().frame("C", FOOT, (0, 0, H / 2), TOP, section=SLENDER).fix(FOOT).push(TOP, 1e3)
    model.push(TOP, 0, 0, -0.3 * critical, case="W")
    mass = (JointMass(model.joint(TOP), (10, 0, 0, 0, 0, 0)),)
    analysis = model.analysis(analysis=AnalysisSettings(p_delta={"W": 1.0}), masses=mass)
    k = math.sqrt(0.3 * critical / EI)
    sway = (math.tan(k * H) - k * H) / (k**3 * EI)
    response = analysis.static(["P"])
    assert response.displacements([model.joint(TOP)])[0, 0, 0] == approx(1e3 * sway, rel=1e-3)
    assert forces(response, "C")[0, MY] == approx(1e3 * math.tan(k * H) / k, rel=1e-3)
    assert analysis.modes().periods == approx([math.tau * math.sqrt(10 * sway)], rel=1e-3)
    with pytest.raises(AnalysisError, match=r"buckles.*column C in storey 1F"):
        Analysis(analysis.structure, {"W": 2.0})


def braced_bay(carries, both=True):
    model = Model().frame("B", LEFT, RIGHT, carries="axial")
    for name, x in (("L", 0), ("R", L)):
        model.frame(name, (x, 0, 0), (x, 0, H), carries="axial")
    model.frame("up", FOOT, RIGHT, carries=carries)
    if both:
        model.frame("down", (L, 0, 0), LEFT, carries=carries)
    return model.fix_base(fixed=PINNED).push(LEFT, 1e5)


@pytest.mark.parametrize(("carries", "shares"), [("tension", (1, 0)), ("compression", (0, -1))])
def test_one_way_braces(carries, shares):
    response = braced_bay(carries).analysis().static(["P", {"P": -1.0}])
    found = response.section_forces(["up", "down"])[:, :, 1, N] / (1e5 * math.hypot(L, H) / L)
    assert found[:, 0] == approx(shares, abs=1e-5)
    assert found[::-1, 1] == approx(shares, abs=1e-5)


def test_a_lone_slack_brace_is_a_mechanism():
    with pytest.raises(AnalysisError, match=r"slack.*along X"):
        braced_bay("compression", both=False).solve()


def test_in_modes_one_of_a_crossing_pair_acts_and_carries_the_whole_shear():
    model = braced_bay("compression")
    stiff = replace(SECTION, area=1e5 * SECTION.area)
    model.elements |= {n: replace(model.elements[n], section=stiff) for n in "BLR"}
    modes = model.analysis(masses=(JointMass(model.joint(LEFT), (10, 0, 0, 0, 0, 0)),)).modes()
    diagonal = math.hypot(L, H)
    assert modes.periods == approx([math.tau * math.sqrt(10 * diagonal**3 / EA / L**2)], rel=1e-4)
    found = forces(modes.spectral([1.0]), "down")[1, N]
    assert found == approx(-10 * 9806.65 * diagonal / L, rel=1e-4)


def test_a_spring_lifts_off():
    points = [(x, 0, 0) for x in (0, 3000, 6000)]
    held = (True, True, False, True, False, True)
    model = Model().frame("B", *points).push(points[1], 0, 0, -9e4, 0, 2.1e8)
    model.fix(*points, fixed=held, springs=(0, 0, 1e3, 0, 0, 0), lifts_off=True)
    reactions = model.solve().reactions(list(map(model.joint, points)))[:, 0, 2]
    assert reactions == approx([0, 2e4, 7e4], abs=0.1)


def test_elastic_link():
    model = Model().fix(FOOT).push(TOP, 1e3, 2e3, 3e3)
    ends = (model.joint(FOOT), model.joint(TOP))
    rigid = (False, False, False, True, False, True)
    link = ElasticLink("K", ends, (30, 20, 10, 0, 1e9, 0), rigid, shear_at=(0.5, 0.25))
    expected = [1e3 / 10 + 1e3 * (0.75 * H) ** 2 / 1e9, 2e3 / 20, 3e3 / 30]
    assert model.moved(TOP, elastic_links=(link,))[:3] == approx(expected)


def test_chained_and_circular_rigid_links():
    tip, far = (1000, 0, H), (2000, 0, H)
    model = Model().frame("C", FOOT, TOP).fix(FOOT).push(far, 0, 0, -1e3)
    a, b, c = map(model.joint, (TOP, tip, far))
    chain = (RigidLink(b, (c,)), RigidLink(a, (b,)))
    for links in (chain, (*chain, RigidLink(c, (a,)))):
        floor = (Diaphragm("D", "1F", (a, c)),)
        found = forces(model.solve(rigid_links=links, diaphragms=floor), "C")
        assert found[0, [N, MY]] == approx([-1e3, 2e6])


def test_a_support_on_a_diaphragm_takes_its_share():
    model = Model().frame("C", FOOT, TOP).frame("D", (L, 0, 0), RIGHT).fix_base()
    model.fix(RIGHT, fixed=(True, False, False, False, False, False)).push(TOP, 1e3)
    response = model.solve(diaphragms=model.floors())
    assert response.reactions([model.joint(RIGHT)])[0, 0, 0] == approx(-1e3)
    assert response.storey_shears()[0, 0] == approx([0, 0, 0], abs=1e-6)


def test_a_plane_model_ignores_the_other_freedoms():
    model = Model().frame("C", FOOT, TOP).fix(FOOT).push(TOP, 1e3, 1e3)
    plane = AnalysisSettings(active=(True, False, True, False, True, False))
    found = forces(model.solve(analysis=plane, diaphragms=model.floors()), "C")[0]
    assert found[[VY, VZ, MY, MZ]] == approx([0, 1e3, 1e3 * H, 0])


@pytest.mark.parametrize("rigid", [True, False])
def test_storey_results(rigid):
    model = Model(0, H, 2 * H)
    for x, factor in ((0, 1.0), (L, 3.0)):
        factors = FrameFactors(bending_z=factor, torsion=1e-6)
        model.frame(f"C{x}", *((x, 0, z) for z in (0, H, 2 * H)), section=SLENDER, factors=factors)
    masses = [
        JointMass(model.joint((x, 0, z)), (m, m, 0, 0, 0, 0))
        for x, m in ((0, 2), (L, 1))
        for z in (H, 2 * H)
    ]
    building = model.fix_base().building(masses=masses, diaphragms=model.floors() * rigid)
    analysis = Analysis(Structure(building))
    floors = analysis.structure.floors
    assert floors.centres == approx(np.array([[L / 3, 0]] * 2))
    pattern = np.array([[1e3, 2e3, 0], [3e3, 0, 6e6]])
    response = analysis.static([FloorForces(pattern)])
    assert response.storey_shears()[:, 0] == approx(
        np.array([[4e3, 2e3, 6e6], pattern[1]]), abs=1e-3
    )
    assert response.section_forces(["C0", f"C{L}"])[:, 0, 0, VZ].sum() == approx(4e3)
    assert floors.joint_forces(pattern)[model.joint((L, 0, 2 * H))][:2] == approx((1e3, 1e3))
    assert analysis.centres_of_rigidity()[:, 0] == approx(0.75 * L, rel=1e-3)
    if rigid:
        sway = (1e3 / 3 + 3e3 * 5 / 6) * H**3 / (2 * EI)
        assert response.storey_drifts()[0, 0, 0] == approx(sway / H)
        top = response.floor_displacements()[1, 0, 0]
        assert response.drifts(["C0"])[0, 0, 1] == approx(top / (2 * H))


def test_analyse_reports_a_case_that_cannot_stand_alone_and_solves_the_rest():
    found = summarise(braced_bay("compression", both=False).building())
    assert found["cases"]["P"]["reaction_kn"] == approx([-100, 0, 0], abs=1e-6)
    assert "Case P is solved with one-way members acting both ways" in found["problems"][0]


@pytest.mark.parametrize("seed", range(3))
def test_many_struts_settle_with_none_in_tension(seed):
    random, model = np.random.default_rng(seed), Model(*range(0, 6 * H, H))
    for foot, top in pairwise(range(0, 6 * H, H)):
        for x in range(0, 6 * L, L):
            model.frame(f"C{x},{top}", (x, 0, foot), (x, 0, top))
            model.push((x, 0, top), *random.normal(0, 1e5, 3))
            if x:
                model.frame(f"B{x},{top}", (x - L, 0, top), (x, 0, top))
                for a, b in ((x - L, x), (x, x - L)):
                    model.frame(f"S{a},{b},{top}", (a, 0, foot), (b, 0, top), carries="compression")
    struts = [e for e in model.fix_base().elements.values() if e.carries == "compression"]
    response = model.solve()
    for strut in struts:
        span = np.subtract(*(model.joints[joint].point for joint in strut.joints))
        stretch = np.subtract(*response.displacements(strut.joints)[:, 0, :3]) @ span
        expected = min(EA * stretch / (span @ span), 0.0)
        assert forces(response, strut.id)[1, N] == approx(expected, abs=1.0)
