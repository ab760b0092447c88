"""Concrete sills, lintels and upstands shorten a column in their own plane only."""

import pytest
from ifc.models import Model, read

from naejin.kernel.elements import Column, Wall
from naejin.plugins.guideline.clear_height import clear_height


def heights(building):
    """Along x and y, of the two columns at the origin from the bottom up."""
    columns = [c for c in building.all(Column) if building.ends(c)[0][:2] == (0, 0)]
    return [[round(clear_height(building, c, way)) for way in ((1, 0), (0, 1))] for c in columns]


@pytest.mark.parametrize(
    ("window", "clear"),
    [((-10, 1500, 5620, 900), 900), ((-10, 1000, 3000, 1200), 1200), ((-10, 0, 1000, 2100), 2100)],
)
def test_an_opening_beside_the_column(tmp_path, window, clear):
    model = Model().frame()
    model.wall((200, 0), (5800, 0), 3500, 6400, material="Concrete", openings=[window])
    assert heights(read(tmp_path, model)) == [[2900, 2900], [clear, 2900]]


def test_a_facade_drawn_through_the_columns_leaves_no_piers_in_them(tmp_path):
    model = Model().frame()
    windows = [(x, z, 5600, 1200) for x in (400, 6400) for z in (1200, 4700)]
    model.wall((-200, 0), (12200, 0), 0, 7000, 150, "Concrete", windows)
    building = read(tmp_path, model)
    assert not building.all(Wall)
    assert heights(building) == [[1200, 2900], [1200, 2900]]


def test_bands_at_the_face_of_columns_that_are_not_quite_in_line(tmp_path):
    model = Model().frame(floors=(3500,))
    model.column(0, -4000, 0, 3500, (800, 800))
    model.column(6000, -4000, 0, 3500, (800, 800))
    model.beam((400, -4000), (5600, -4000), 3500)
    window = [(-50, 1000, 5300, 1000)]
    model.wall((400, -4252), (5600, -4248), 0, 3500, 200, "Concrete", window)
    building = read(tmp_path, model)
    stout = [column for column in building.all(Column) if column.section.h == 800]
    assert [round(clear_height(building, column, (1, 0))) for column in stout] == [1000, 1000]


def test_an_upstand_beam(tmp_path):
    model = Model().frame()
    model.beam((200, 0), (5800, 0), 4500, (200, 1000))
    assert heights(read(tmp_path, model)) == [[2900, 2900], [1900, 2900]]


@pytest.mark.parametrize(("band", "clear"), [("Concrete", 1200), ("Brick", 1900)])
def test_a_band_that_hangs_over_a_sill_wall(tmp_path, band, clear):
    model = Model().frame()
    model.wall((200, 0), (5800, 0), 0, 1000)
    model.wall((200, 0), (5800, 0), 2200, 2900, material=band)
    assert heights(read(tmp_path, model)) == [[clear, 2900], [2900, 2900]]


def test_walls_that_are_drawn_up_to_a_column_s_finish(tmp_path):
    model = Model().frame()
    model.wall((310, 0), (5690, 0), 0, 2900)
    model.wall((310, 0), (5690, 0), 3500, 4600)
    building = read(tmp_path, model)
    assert [(w.role, w.length) for w in building.all(Wall)] == [("infill", 5600), ("sill", 5600)]
    assert heights(building) == [[2900, 2900], [1800, 2900]]
