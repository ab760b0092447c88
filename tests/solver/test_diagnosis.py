import numpy as np
import pytest
from pytest import approx
from solver.models import HINGE, PINNED, Model, about_z, forces

from naejin.kernel.elements import Brace
from naejin.kernel.errors import AnalysisError
from naejin.kernel.loads import MassSource
from naejin.kernel.systems import N
from naejin.plugins.solver import Structure

H = 3000


def portal(model, foot, top, y=0, **fields):
    for x in (0, 5000):
        model.frame(f"C{x}-{top}", (x, y, foot), (x, y, top), **fields)
    return model.frame(f"B{top}", (0, y, top), (5000, y, top))


def test_a_pinned_storey_names_its_columns_and_direction():
    model = Model(0, H, 2 * H, 3 * H)
    about_y = (False, False, False, False, True, False)
    portal(model, 0, H)
    portal(model, H, 2 * H, releases=(about_y, about_y))
    portal(model, 2 * H, 3 * H).fix_base()
    with pytest.raises(AnalysisError, match=r"column C0-6000.* in storey 2F.* along X") as caught:
        model.analysis()
    assert "2F의 부재 C0-6000" in caught.value.reason.ko


def test_a_floating_part():
    model = portal(Model(), 0, H).fix_base().frame("loose", (0, 900, H), (3000, 2500, H))
    with pytest.raises(AnalysisError, match="beam loose in storey 1F can move along"):
        model.analysis()


@pytest.mark.parametrize("angle", [0, 17, 45])
def test_a_large_frame_that_can_tip_over_a_line_of_pins(angle):
    model, turn = Model(*range(0, 13 * H, H)), about_z(angle)
    for k in range(12):
        for i in range(10):
            x, y, _ = (turn @ (5000 * i, 0, 0)).tolist()
            model.frame(f"C{i}-{k}", (x, y, k * H), (x, y, (k + 1) * H))
            if i:
                near = (*(turn @ (5000 * i - 5000, 0, 0))[:2].tolist(), (k + 1) * H)
                model.frame(f"B{i}-{k}", near, (x, y, (k + 1) * H))
    with pytest.raises(AnalysisError, match="mechanism"):
        model.fix_base(fixed=PINNED).analysis()


def test_no_supports_and_no_members():
    with pytest.raises(AnalysisError, match="mechanism"):
        portal(Model(), 0, H).analysis()
    with pytest.raises(AnalysisError, match="no structural member"):
        Model().analysis()
    with pytest.raises(AnalysisError, match="Member B in storey 1F has no length"):
        Model().frame("B", (0, 0, H), (0, 0, H)).analysis()


def skew_truss():
    apex = (2400, 1800, 4000)
    model = Model().frame("a", (0, 0, 0), apex, carries="axial")
    return model.frame("b", (4800, 3600, 0), apex, carries="axial").fix_base(fixed=PINNED), apex


def test_a_plane_truss_is_held_quietly_until_it_is_pushed_sideways():
    model, apex = skew_truss()
    assert forces(model.push(apex, 0, 0, -8e3).solve(), "a")[1, N] == approx(-5e3)
    with pytest.raises(AnalysisError, match=r"mechanism.*brace a.*along Y"):
        model.push(apex, -30, 40).solve()


def test_mass_that_nothing_holds_is_a_mechanism():
    with pytest.raises(AnalysisError, match="mechanism"):
        skew_truss()[0].analysis(mass_source=MassSource(True)).modes()


def test_a_member_that_can_only_spin_is_harmless():
    model = portal(Model(), 0, H).fix_base()
    model.frame("prop", (8000, 0, 0), (8000, 0, H)).fix((8000, 0, 0), fixed=PINNED)
    model.frame("tie", (5000, 0, H), (8000, 0, H), releases=(HINGE, HINGE))
    assert forces(model.push((8000, 0, H), 1e3).solve(), "tie")[1, N] == approx(1e3)


def test_unused_joints_are_ignored_unless_loaded():
    model = portal(Model(), 0, H).fix_base()
    stray = model.joint((9000, 0, H))
    assert not np.any(model.solve("G").displacements([stray]))
    with pytest.raises(AnalysisError, match="joint 9000,0,3000 in storey 1F"):
        model.push((9000, 0, H), 0, 0, -1e3).solve()


def test_an_unknown_case():
    with pytest.raises(AnalysisError, match="no load case X"):
        portal(Model(), 0, H).fix_base().solve("X")


@pytest.mark.parametrize("rise", [0, 2000])
def test_trusses_cut_at_their_crossing_carry_its_load_to_their_ends(rise):
    model = Model(0, H)
    # The crossing is a third of the way along one, and halves the other.
    ends = [
        (-1000, -1000, rise / 2),
        (2000, 2000, 2 * rise),
        (-1500, 1500, rise),
        (1500, -1500, rise),
    ]
    middle = (0, 0, rise)
    for k, end in enumerate(ends):
        model.frame(f"T{k}", end, middle, kind=Brace, carries="axial")
    normal = np.cross(np.subtract(ends[1], middle), np.subtract(ends[2], middle))
    load = 1200 * normal / np.linalg.norm(normal)
    response = model.fix(*ends).push(middle, *load).solve()
    reactions = response.reactions([model.joint(end) for end in ends])[:, 0, :3]
    assert reactions == approx(-np.outer([1 / 3, 1 / 6, 1 / 4, 1 / 4], load), abs=1e-6)


def test_the_crossing_of_rods_follows_their_ends_in_their_plane_too():
    # Else, while they are slack, its mass rattles between them and wrecks a time history.
    model, middle = Model(0, H), (2000, 0, H / 2)
    ends = [(0, 0, 0), (4000, 0, 0), (0, 0, H), (4000, 0, H)]
    for k, end in enumerate(ends):
        model.frame(f"T{k}", end, middle, kind=Brace, carries="tension")
    structure = Structure(model.fix(*ends).building())
    slack = structure.stiffness(0 * structure.bars.stiffness, structure.ground.stiffness)
    rods = 4 * 25000.0 * 600 * 400 / 2500
    assert slack.toarray()[:3, :3] == approx(rods * np.eye(3))
