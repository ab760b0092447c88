"""Weight and the first three periods survive each step between the two programs, within 0.5 %."""

from dataclasses import replace
from importlib.resources import files

import pytest
from buildings import CONCRETE, frame
from chains.random_buildings import random_building
from midas import models
from midas.test_reader import BARS
from pytest import approx

from naejin.importers.walls import panel_wall
from naejin.kernel import convert, inspect, read
from naejin.kernel.elements import Beam, FrameFactors, Joint, Material, Opening, Slab, Wall
from naejin.kernel.hooks import Writer
from naejin.kernel.loads import JointLoad
from naejin.kernel.project import project_for_model
from naejin.kernel.registry import Registry
from naejin.kernel.run import format_of
from naejin.plugins.solver import Analysis, Structure

THERE_AND_BACK = {".mgt": (".e2k", ".mgt"), ".e2k": (".mgt", ".e2k")}
DEMOS = [files("naejin.cli") / "demos" / n / f"{n}.toml" for n in ("school", "masonry", "steel")]


def figures(model):
    return [inspect(model)["weight_kn"], *Analysis(Structure(model)).modes(3).periods]


def steps(path, suffixes, folder):
    """The figures after each conversion, with what the writers have named so far."""
    losses = ""
    for number, suffix in enumerate(suffixes):
        target = folder / f"step{number}{suffix}"
        losses += " ".join(text.en for text in convert(path, target))
        path = target
        yield figures(read(path)), losses


def saved(model, path):
    writer = format_of(path, Registry().all("exporters", Writer))
    return " ".join(text.en for text in writer.write(model, path, project_for_model(path)))


@pytest.mark.parametrize("first", THERE_AND_BACK)
@pytest.mark.parametrize("seed", range(8))
def test_random_buildings(tmp_path, seed, first):
    model, path = random_building(seed), tmp_path / f"start{first}"
    saved(model, path)
    expected = approx(figures(model), rel=0.005)
    assert figures(read(path)) == expected
    assert read(path).counts()["columns"] == model.counts()["columns"]
    for found, _ in steps(path, THERE_AND_BACK[first], tmp_path):
        assert found == expected


@pytest.mark.parametrize("project", DEMOS, ids=lambda path: path.stem)
def test_demos(tmp_path, project):
    expected = approx(figures(read(project)), rel=0.005)
    for found, _ in steps(project, (".e2k", ".mgt", ".e2k"), tmp_path):
        assert found == expected


@pytest.mark.parametrize(
    "name",
    ["ec_3st_membrane_v19.$et", "ir_4st_pdelta_v19.$et", "ec_table_torsion_v19.e2k",
     "ec_rigid_diaph_v19.$et", "pe_8st_frame_v21.$et", "tw_4st_frame_v9.e2k"],
)  # fmt: skip
def test_etabs_samples(samples, tmp_path, name):
    path = samples / "etabs" / name
    expected = approx(figures(read(path)), rel=0.005)
    for found, _ in steps(path, THERE_AND_BACK[".e2k"], tmp_path):
        assert found == expected


def bay(stiffness="shell", **fields):
    model = frame([0, 6000], [0, 5000], [3500], dead=2.0)
    return model.with_elements(replace(s, stiffness=stiffness, **fields) for s in model.all(Slab))


def in_midas(model, folder):
    """What comes back, which must have the same figures, and what the writer said."""
    losses = saved(model, folder / "model.mgt")
    back = read(folder / "model.mgt")
    assert figures(back) == approx(figures(model), rel=0.005)
    return back, losses


def test_midas_gets_the_solvers_mesh_and_keeps_its_own_mass_conversion(tmp_path):
    model = bay()
    light = (replace(b, factors=FrameFactors(weight=0.0, mass=0.0)) for b in model.all(Beam))
    back, losses = in_midas(model.with_elements(light), tmp_path)
    assert back.counts()["slabs"] == 5 * 4 and "cut into plates" in losses
    assert back.mass_source.cases and not back.masses


HOLE = ((300, 300, 3500), (3000, 300, 3500), (3000, 4700, 3500), (300, 4700, 3500))


@pytest.mark.parametrize("model", [bay(), bay("none", holes=(HOLE,))], ids=["mesh", "hole"])
def test_mass_that_midas_would_move_is_written_node_by_node(tmp_path, model):
    back, losses = in_midas(model, tmp_path)
    assert "all mass is nodal mass" in losses and "first three periods" not in losses
    assert back.masses and not back.mass_source.cases
    ((again, _),) = steps(tmp_path / "model.mgt", (".e2k",), tmp_path)
    assert again == approx(figures(model), rel=0.005)


def test_a_gable_under_a_pitched_roof_does_not_return_as_a_storey(tmp_path):
    model = bay("none")
    model = model.with_elements([], [Joint(f"ridge{k}", 6000 * k, 2500, 6000) for k in (0, 1)])
    (flat,), storey = model.all(Slab), model.storeys[0].name
    own = {"storey": storey, "thickness": 150.0, "material": CONCRETE}
    added = []
    for k in (0, 1):
        ring = (f"0,{k},1", f"1,{k},1", "ridge1", "ridge0")
        added.append(replace(flat, id=f"R{k}", joints=ring, stiffness="shell", mesh_size=3000))
        corners = (f"{k},0,1", f"{k},1,1", f"ridge{k}")
        added.append(panel_wall(f"G{k}", corners, model.joints, **own))
    back, losses = in_midas(model.with_elements(added), tmp_path)
    assert [s.top for s in back.storeys] == [3500] and "other floors" not in losses


def test_a_wall_keeps_its_opening(tmp_path):
    model, corners = bay("none"), ("0,0,0", "1,0,0", "1,0,1", "0,0,1")
    light = replace(CONCRETE, name="Light", unit_weight=0.0)
    own = {"storey": model.storeys[0].name, "thickness": 150.0, "material": light}
    wall = panel_wall("W", corners, model.joints, openings=(Opening(1e3, 9e2, 4e3, 2e3),), **own)
    back, _ = in_midas(model.with_elements([wall]), tmp_path)
    assert back.all(Wall)[0].openings == wall.openings


@pytest.mark.parametrize("suffix", THERE_AND_BACK)
def test_masonry_that_bears_between_columns_does_not_return_as_infill(tmp_path, suffix):
    model, corners = bay("none"), ("0,0,0", "1,0,0", "1,0,1", "0,0,1")
    brick = Material("Brick", "masonry", 2000.0, 0.2, 19e-6)
    own = {"storey": model.storeys[0].name, "thickness": 190.0, "material": brick}
    model = model.with_elements([panel_wall("W", corners, model.joints, **own)])
    saved(model, path := tmp_path / f"model{suffix}")
    assert [(w.role, w.material.kind) for w in read(path).all(Wall)] == [("structural", "masonry")]
    assert figures(read(path)) == approx(figures(model), rel=0.005)


@pytest.mark.parametrize("suffix", THERE_AND_BACK)
def test_a_beam_stays_straight_past_a_joint_beside_it(tmp_path, suffix):
    model = bay("none")
    beam = next(b for b in model.all(Beam) if set(b.joints) == {"0,0,1", "1,0,1"})
    beam = replace(beam, joints=(beam.joints[0], "beside", beam.joints[-1]))
    model = model.with_elements([beam], [Joint("beside", 2500, 400, 3500)])
    model = replace(model, loads=(*model.loads, JointLoad("D", "beside", (0, 0, -5e4, 0, 0, 0))))
    saved(model, path := tmp_path / f"model{suffix}")
    ours, theirs = (Analysis(Structure(m)).static(["D"]) for m in (model, read(path)))
    assert theirs.u[2::6].min() == approx(ours.u[2::6].min(), rel=1e-3)


def test_rigid_ends_on_an_offset_beam_reach_etabs_and_are_named_for_midas(tmp_path):
    model, drop = random_building(0), (0.0, 0.0, -200.0)
    ends = {"rigid_y": (200.0, 250.0), "rigid_z": (200.0, 250.0), "offsets": (drop, drop)}
    model = model.with_elements(replace(beam, **ends) for beam in model.all(Beam))
    saved(model, tmp_path / "model.e2k")
    assert figures(read(tmp_path / "model.e2k")) == approx(figures(model), rel=1e-6)
    assert "rigid ends" in saved(model, tmp_path / "model.mgt")


def test_end_bars_stay_at_their_end_of_a_beam_that_etabs_draws_the_other_way(tmp_path):
    more = {"ELEMENT": "9, BEAM, 1, 2, 6, 5, 0, 0", "REBAR-BEAM": BARS["REBAR-BEAM"]}
    convert(models.save(tmp_path, models.bay(more, without=[5])), tmp_path / "out.e2k")
    model = read(tmp_path / "out.e2k")
    beam = next(e for e in model.all(Beam) if model.ends(e) == ((0, 0, 3000), (6000, 0, 3000)))
    # MIDAS's end i, with 3-D22 and 2-D19, is at x = 6 m.
    tops = [beam.facts[f"top_{end}_mm2"].value for end in "ij"]
    assert tops == approx([4 * 387.1, 3 * 387.1 + 2 * 286.5])
