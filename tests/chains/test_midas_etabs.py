"""Weight and the first three periods survive each step between the two programs, within 0.5 %."""

from dataclasses import replace
from importlib.resources import files

import pytest
from chains.random_buildings import random_building
from pytest import approx

from naejin.kernel import convert, inspect, read
from naejin.kernel.elements import Beam
from naejin.kernel.hooks import Writer
from naejin.kernel.project import project_for_model
from naejin.kernel.registry import Registry
from naejin.kernel.run import format_of
from naejin.plugins.solver import Analysis, Structure

THERE_AND_BACK = {".mgt": (".e2k", ".mgt"), ".e2k": (".mgt", ".e2k")}
DEMOS = sorted(files("naejin.cli").joinpath("demos").glob("*/*.toml"))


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
@pytest.mark.parametrize("seed", range(12))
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
    ["ec_3st_membrane_v19.$et", "ir_4st_pdelta_v19.$et",
     "pe_8st_frame_v21.$et", "tw_4st_frame_v9.e2k", "tw_4st_frame_v16.e2k"],
)  # fmt: skip
def test_etabs_samples(samples, tmp_path, name):
    path = samples / "etabs" / name
    expected = approx(figures(read(path)), rel=0.005)
    for found, _ in steps(path, THERE_AND_BACK[".e2k"], tmp_path):
        assert found == expected


@pytest.mark.parametrize(
    "name", ["ec_table_torsion_v19.e2k", "ec_rigid_diaph_v19.$et", "arup_12st_v9.E2K"]
)
def test_midas_cannot_hold_an_automatic_mesh_and_says_so(samples, tmp_path, name):
    """ETABS keeps a beam's mass at its ends, and MIDAS at each node of the mesh."""
    path = samples / "etabs" / name
    (there, losses), (back, _) = steps(path, THERE_AND_BACK[".e2k"], tmp_path)
    expected = figures(read(path))
    assert there[0] == approx(expected[0], rel=0.005)
    assert there == approx(expected, rel=0.005) or "automatic mesh" in losses
    assert back == approx(there, rel=0.005)


def test_a_midas_sample_reaches_etabs(samples, tmp_path):
    path = samples / "midas" / "script_futurepark_865.mgt"
    ((found, _),) = steps(path, (".e2k",), tmp_path)
    assert found == approx(figures(read(path)), rel=0.005)


def test_rigid_ends_on_an_offset_beam_reach_etabs_and_are_named_for_midas(tmp_path):
    model, drop = random_building(0), (0.0, 0.0, -200.0)
    ends = {"rigid_y": (200.0, 250.0), "rigid_z": (200.0, 250.0), "offsets": (drop, drop)}
    model = model.with_elements(replace(beam, **ends) for beam in model.all(Beam))
    saved(model, tmp_path / "model.e2k")
    assert figures(read(tmp_path / "model.e2k")) == approx(figures(model), rel=1e-6)
    assert "rigid ends" in saved(model, tmp_path / "model.mgt")
