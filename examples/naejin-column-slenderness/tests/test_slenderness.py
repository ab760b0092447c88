import pytest
from naejin_column_slenderness import least_radius

from naejin.kernel.sections import circle, rectangle


def test_the_radius_is_that_of_the_weak_axis():
    assert least_radius(rectangle("C1", h=600, b=300)) == pytest.approx(300 / 12**0.5)
    assert least_radius(circle("C2", 400)) == pytest.approx(100)
