"""Models that would solve, though part of the building is not in them."""

import pytest
from ifc.models import Model, read

from naejin.kernel.elements import Slab
from naejin.kernel.errors import InputError


def stops(building, words):
    return any(problem.blocks_pass and words in problem.text.en for problem in building.problems)


def test_slabs_missing_from_some_bays(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    model.slab(-200, -200, 6000, 5200, 3500)
    assert stops(read(tmp_path, model), "missing_slab_mm")
    supplied = read(tmp_path, model, settings="missing_slab_mm = 150")
    assert not supplied.problems
    corners = [supplied.joints[joint].x for slab in supplied.all(Slab) for joint in slab.joints]
    assert min(corners) <= 0 < 12000 <= max(corners)


def test_a_slab_far_beyond_its_columns(tmp_path):
    model = Model().frame(floors=(3500,), slabs=False)
    model.slab(-200, -200, 18000, 5200, 3500)
    assert stops(read(tmp_path, model), "max_overhang_mm")
    assert not read(tmp_path, model, settings="max_overhang_mm = 6000").problems


def test_pads_and_beams_without_their_columns(tmp_path):
    model = Model().box(0, 3000)
    model.slab(-100, -100, 8100, 6100, 3000)
    model.beam((4000, 0), (4000, 6000), 3000)
    assert not read(tmp_path, model).problems
    for x, y in ((0, 0), (8000, 0), (0, 6000), (8000, 6000)):
        model.slab(x - 800, y - 800, x + 800, y + 800, 0, 500, kind="IfcFooting")
    assert stops(read(tmp_path, model), "no column")


def test_stilts_under_the_ground_floor_on_a_slope(tmp_path):
    model = Model().frame(xs=range(0, 30000, 6000), floors=(0.1, 3500))
    for y in (0, 5000):
        model.column(24000, y, -3500, 0)
    assert stops(read(tmp_path, model), "go down to -3.5 m")
    assert not read(tmp_path, model, settings="floors_m = [-3.5, 0, 3.5]").problems


def test_a_beam_that_stops_just_short_of_its_column(tmp_path):
    model = Model().frame(floors=(3500,))
    model.column(3000, 2500, 0, 3500)
    key = model.beam((150, 2500), (2300, 2500), 3500)
    assert stops(read(tmp_path, model), f"{key} stop less than 1 m short")
    for remedy in ("snap_mm = 600", f'[[ifc.override]]\nid = "{key}"\nrole = "beam"'):
        assert not read(tmp_path, model, settings=remedy).problems


def test_a_column_that_stops_under_its_floor(tmp_path):
    model = Model().frame()
    key = model.column(3000, 2500, 0, 2300)
    model.column(30_000, 0, 0, 2300)
    assert [item.id for item in read(tmp_path, model).left_out if item.blocks_pass] == [key]


def test_proxies_of_no_material_that_are_shaped_like_walls_or_slabs(tmp_path):
    model, proxy = Model().frame(), {"kind": "IfcBuildingElementProxy", "material": None}
    keys = [
        model.wall((200, 0), (5800, 0), 3500, 4600, **proxy),
        model.slab(0, -1500, 12000, -200, 3500, **proxy),
    ]
    model.wall((1000, 1000), (4000, 1000), 3500, 4400, 600, **proxy)  # a counter
    assert [item.id for item in read(tmp_path, model).left_out if item.blocks_pass] == keys


def test_a_frame_with_no_masonry_says_so(tmp_path):
    model = Model().frame(floors=(3500,))
    assert any("no infill" in text.en for text in read(tmp_path, model).assumptions)
    model.wall((200, 0), (5800, 0), 0, 1000)
    assert not any("no infill" in text.en for text in read(tmp_path, model).assumptions)


def test_millimetres_declared_as_metres(tmp_path):
    model = Model("m")
    model.scale = 1.0
    with pytest.raises(InputError, match="7000 m high, so its unit is wrong"):
        read(tmp_path, model.frame())
