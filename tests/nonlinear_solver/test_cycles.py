"""The cyclic rules, on one hinge whose plastic deformation is prescribed."""

import numpy as np
import pytest
from nonlinear_solver.models import curve, hinge
from pytest import approx

from naejin.plugins.solver.nonlinear.laws import Laws, Memory

ONE = np.array([0])


def force_after(path, cyclic, backbone=None):
    """The force that keeps it moving in the last direction."""
    own = hinge("C", "i", "My", backbone or curve(100.0), cyclic=cyclic)
    memory = Memory(Laws([own], np.array([1e6]), np.array([False])))
    for step in np.diff(path, prepend=0.0):
        memory.advance(ONE, np.array([step]))
        memory.drop()
    return memory.bounds[0, 0] if step > 0 else -memory.bounds[0, 1]


@pytest.mark.parametrize(
    ("cyclic", "forces"),
    [
        ("kinematic", [100, 100, 100, 100]),
        ("degrading", [25, 50, 75, 100]),
        ("pinched", [12.5, 25, 62.5, 100]),
        ("origin", [-50, 0, 50, 100]),
        ("slip", [0, 0, 0, 100]),
    ],
)
def test_reloading_after_a_full_cycle(cyclic, forces):
    assert [force_after([4, -4, x], cyclic) for x in (-2, 0, 2, 4.5)] == approx(forces)


def test_a_trilinear_backbone():
    backbone = curve(100.0, 6.0, 10.0, 0.2, peak=1.1, cracking=0.6, cracked_slip=2.0)
    found = [force_after([x], "origin", backbone) for x in (1, 2, 4, 7, 11)]
    assert found == approx([80, 100, 105, 20, 0])


def test_lost_strength_does_not_come_back():
    assert force_after([7, -1, 7], "degrading", curve(100.0, 6.0, 10.0, 0.2)) == approx(20)
