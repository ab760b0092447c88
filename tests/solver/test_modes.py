import numpy as np
import pytest
from pytest import approx
from scipy import sparse
from solver.models import Model, irregular

from naejin.kernel.loads import MassSource
from naejin.kernel.sections import rectangle
from naejin.plugins.solver import Analysis, Structure, cqc, modes, srss
from naejin.plugins.solver.cholesky import Cholesky
from naejin.plugins.solver.ordering import dissect


@pytest.mark.parametrize("rigid", [False, True])
def test_lanczos_agrees_with_the_dense_solution(monkeypatch, rigid):
    analysis = Analysis(Structure(irregular(7, rigid)))
    dense = analysis.modes(15), analysis.modes(mass_share=0.97), analysis.modes(999)
    monkeypatch.setattr(modes, "DENSE", 0)
    found = analysis.modes(15), analysis.modes(mass_share=0.97), analysis.modes(999)
    for ours, expected in zip(found, dense, strict=True):
        assert ours.periods == approx(expected.periods, rel=1e-8)
        assert ours.mass_ratios == approx(expected.mass_ratios, abs=1e-6)


def test_just_enough_modes_for_a_share_of_the_mass():
    reached = Analysis(Structure(irregular(8))).modes(mass_share=0.95).mass_ratios[:, :2]
    assert reached[:-1].sum(axis=0).min() < 0.95 <= reached.sum(axis=0).min()


def test_residual_modes_hold_the_mass_that_only_follows_the_ground():
    model = Model().frame("C", (0, 0, 0), (0, 0, 3000))
    for k in range(1, 40):  # stubs, whose periods are all under 0.02 s
        model.frame(f"S{k}", (1000 * k, 0, 0), (1000 * k, 0, 300 + 10 * k))
    structure = Structure(model.fix_base().building(mass_source=MassSource(True)))
    found = Analysis(structure).modes(mass_share=0.9)
    assert len(found) == 32
    assert found.mass_ratios[:, :2].sum(axis=0) == approx([1, 1])
    assert any("residual modes" in note.en for note in structure.notes)
    # All modes together, each at 1 g, are the static response to the weight acting sideways.
    stub = found.spectral([1.0] * 32).section_forces(["S1"])[0].sum(axis=0)[0]
    assert np.hypot(*stub[1:3]) == approx(600 * 400 * 310 / 2 * 24e-6)


def test_modal_base_shear_is_effective_mass_times_acceleration():
    structure = Structure(irregular(9))
    found = Analysis(structure).modes(4)
    response = found.spectral([0.5] * 4, 90)
    expected = 0.5 * found.mass_ratios[:, 1] * structure.floors.weights.sum()
    assert response.storey_shears()[0, :, 1] == approx(expected)
    assert -response.total_reaction()[:, 1] == approx(expected)


def test_modes_of_one_period_follow_the_axes():
    model = Model().frame(
        "C", (0, 0, 0), (0, 0, 3000), section=rectangle("", 400, 400), angle_deg=20
    )
    found = model.fix_base().analysis(mass_source=MassSource(True)).modes()
    assert found.mass_ratios[:, :2] == approx(np.eye(2))


def test_a_model_without_mass_has_no_modes():
    assert not len(Model().frame("C", (0, 0, 0), (0, 0, 3000)).fix_base().analysis().modes())


def test_combination_rules():
    peaks = np.array([[3.0, -4.0]])
    assert srss(peaks) == approx([5])
    assert cqc(peaks, np.array([1.0, 1.0])) == approx([1])
    # At a ratio of 0.9 and 5 % damping, 0.038 x 0.85381 / (0.0361 + 0.03249) = 0.47303.
    assert cqc(peaks, np.array([1.0, 0.9])) == approx([(25 - 24 * 0.47303) ** 0.5], rel=1e-5)


@pytest.mark.parametrize("seed", range(3))
def test_the_factorisation_of_a_scattered_network(seed):
    random = np.random.default_rng(seed)
    xyz = random.uniform(0, 1, (400, 3)) * (1, 1, seed)
    near = np.linalg.norm(xyz[:, None] - xyz, axis=2) < 0.08 + 0.06 * seed
    half = np.kron(near, np.ones((2, 2))) * random.normal(size=(800, 800))
    dense = half + half.T + np.diag(2 * np.abs(half + half.T).sum(axis=1))
    stiffness, loads = sparse.csr_array(dense), random.normal(size=(800, 3))
    factor = Cholesky(stiffness, dissect(stiffness, np.arange(800) // 2, xyz))
    assert factor.solve(loads) == approx(np.linalg.solve(dense, loads))
