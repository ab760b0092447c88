"""Other people's models. Those with answers from ETABS are in tests/etabs."""

import numpy as np
from pytest import approx

from naejin.kernel import read
from naejin.kernel.weights import floor_weights
from naejin.plugins.solver import Analysis, Structure


def test_an_evaluation_keeps_the_mass_that_etabs_would_lose(samples):
    building = read(samples / "etabs" / "ec_rigid_diaph_v19.$et")
    kept, drawn = (Analysis(Structure(building, flag)).modes(1) for flag in (False, True))
    assert kept.periods[0] > 1.2 * drawn.periods[0]
    assert "goes to joints on other levels" in drawn.shapes.structure.notes[0].en


def test_a_large_midas_model_solves_in_equilibrium(samples):
    building = read(samples / "midas" / "it_rc_gen955.mgt")
    structure = Structure(building)
    response = Analysis(structure).static(list(structure.loading.cases))
    applied = response.loads.reshape(-1, 6, len(response))[:, :3].sum(axis=0).T
    assert response.total_reaction() == approx(-applied, abs=1e-6 * np.abs(applied).max())
    assert structure.floors.weights.sum() == approx(sum(floor_weights(building).values()), rel=0.01)
