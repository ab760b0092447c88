"""The files that `evaluate` writes for ETABS."""

import shutil
from importlib.resources import files

import pytest
import tomlkit
from pytest import approx

from naejin.kernel import evaluate, inspect, read
from naejin.kernel.hooks import Exporter
from naejin.kernel.registry import Registry
from naejin.plugins.solver import Analysis, Structure


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    folder = tmp_path_factory.mktemp("school")
    shutil.copytree(files("naejin.cli") / "demos" / "school", folder, dirs_exist_ok=True)
    project = tomlkit.parse((folder / "school.toml").read_text("utf-8"))
    project["evaluation"]["exports"] = exports = ["etabs", "etabs-evaluation"]
    (folder / "school.toml").write_text(tomlkit.dumps(project), "utf-8")
    evaluation = evaluate(folder / "school.toml", procedures=["linear-static", "linear-dynamic"])
    exporters = Registry().all("exporters", Exporter)
    for name in exports:
        exporters[name].write(evaluation, folder)
    return evaluation, folder


def test_the_model(school):
    evaluation, folder = school
    back = read(folder / "model.e2k")
    assert inspect(back)["weight_kn"] == approx(inspect(evaluation.building)["weight_kn"], rel=1e-6)


@pytest.mark.parametrize("procedure", ["linear-static", "linear-dynamic"])
def test_the_evaluation_model_runs_as_it_was_analysed(school, procedure):
    evaluation, folder = school
    (model,) = (outcome.model for outcome in evaluation.outcomes if outcome.procedure == procedure)
    back = read(folder / f"evaluation-{procedure}.e2k")
    assert back.counts()["braces"] == model.counts()["braces"] > 0
    assert len(back.combinations) == len(model.combinations) > 0
    for ours, theirs in zip(model.spectra, back.spectra, strict=True):
        assert theirs.accelerations == approx(ours.accelerations)
    ours, theirs = Analysis(Structure(model)), Analysis(Structure(back))
    assert theirs.modes(3).periods == approx(ours.modes(3).periods, rel=0.005)
    for one, other in zip(model.cases, back.cases, strict=True):
        expected = ours.static([one.name]).storey_shears()[..., :2]
        assert theirs.static([other.name]).storey_shears()[..., :2] == approx(
            expected, abs=10, rel=1e-4
        )
