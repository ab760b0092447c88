"""Models that would solve, though part of the building is not in them."""

from ifc.models import Model, read

from naejin.kernel.elements import Slab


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
