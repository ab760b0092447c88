"""Other people's models, with the answers that ETABS gave."""

import csv
import json

import numpy as np
import pytest
from pytest import approx

from naejin.kernel import analyse, read
from naejin.kernel.systems import MY, VZ, N, T
from naejin.kernel.weights import floor_weights
from naejin.plugins.solver import Analysis, Structure

TONNE = 9806.65


def test_periods_match_etabs(samples):
    with (samples.parent / "reference" / "etabs-periods.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        theirs = [float(value) for key, value in row.items() if key.endswith("_s") and value]
        ours = analyse(samples / "etabs" / row["file"], len(theirs))["periods_s"]
        assert ours == approx(theirs, rel=0.01), row["file"]


def test_member_forces_match_etabs(samples):
    model = samples / "etabs" / "ec_table_torsion_v19.e2k"
    dead = json.loads(model.with_suffix(".frame_forces.json").read_text())["by_element"]["Dead"]
    response = Analysis(Structure(read(model))).static(["Dead"])
    for name, theirs in (("C1@Story1", dead["1"]), ("B1@Story1", dead["5"])):
        ours = response.section_forces([name])[0, 0, [0, 2]] / TONNE
        for action, key, unit in ((N, "P", 1), (VZ, "V2", 1), (T, "T", 1e3), (MY, "M3", 1e3)):
            expected = np.array(theirs[key])[[0, -1]]
            assert np.abs(ours[:, action]) / unit == approx(np.abs(expected), rel=0.02, abs=1e-6)


def test_an_evaluation_keeps_the_mass_that_etabs_would_lose(samples):
    building = read(samples / "etabs" / "ec_rigid_diaph_v19.$et")
    kept, drawn = (Analysis(Structure(building, flag)).modes(1) for flag in (False, True))
    assert kept.periods[0] > 1.2 * drawn.periods[0]
    assert "goes to joints on other levels" in drawn.shapes.structure.notes[0].en


def test_twins_of_two_versions_agree(samples):
    old, new = (analyse(samples / "etabs" / f"tw_4st_frame_{v}.e2k") for v in ("v9", "v16"))
    assert old["periods_s"] == approx(new["periods_s"], rel=1e-4)


@pytest.mark.parametrize("name", ["etabs/arup_12st_v9.E2K", "midas/it_rc_gen955.mgt"])
def test_large_models_solve_in_equilibrium(samples, name):
    building = read(samples / name)
    structure = Structure(building)
    response = Analysis(structure).static(list(structure.loading.cases))
    applied = response.loads.reshape(-1, 6, len(response))[:, :3].sum(axis=0).T
    assert response.total_reaction() == approx(-applied, abs=1e-6 * np.abs(applied).max())
    assert structure.floors.weights.sum() == approx(sum(floor_weights(building).values()), rel=0.01)
