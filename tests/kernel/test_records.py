import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from buildings import frame, with_wall

from naejin.kernel.checks import Check, LazySteps, Status, Step, Verdict, status_of, verdict_of
from naejin.kernel.elements import Component, Joint
from naejin.kernel.geometry import floor_outline, local_axes
from naejin.kernel.loads import AreaLoad, JointLoad, JointMass, LineLoad, MassSource
from naejin.kernel.sections import circle, plated, rectangle
from naejin.kernel.tables import Lookup
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights

PASS, FAIL, MISSING, NA = Status.PASS, Status.FAIL, Status.NOT_CHECKED, Status.NOT_APPLICABLE


@pytest.mark.parametrize(
    ("statuses", "verdict"),
    [
        ([PASS, NA], Verdict.PASS),
        ([PASS, MISSING], Verdict.INCOMPLETE),
        ([FAIL, MISSING], Verdict.FAIL),
        ([NA], Verdict.INCOMPLETE),
        ([], Verdict.INCOMPLETE),
    ],
)
def test_a_pass_needs_something_checked_and_nothing_missing(statuses, verdict):
    assert verdict_of(statuses) is verdict


def test_a_number_that_is_not_one_never_passes():
    assert status_of(math.nan, 1.0) is MISSING
    assert status_of(math.inf, math.inf) is FAIL
    assert status_of(1.0, 1.0) is PASS


@pytest.mark.parametrize("demand", [2.0, math.nan])
def test_a_record_cannot_claim_a_pass_against_its_own_numbers(demand):
    with pytest.raises(ValueError, match="passes with a ratio"):
        Check(
            subject="C1",
            check="c",
            title=Text("", ""),
            clause="",
            status=PASS,
            demand=demand,
            capacity=1.0,
        )


def test_lazy_steps_travel_as_plain_steps():
    steps = LazySteps(lambda value: [Step("V", value)], 3.0)
    assert pickle.loads(pickle.dumps(steps)) == (Step("V", 3.0),)


def test_lookup_is_linear_in_each_variable_and_held_outside():
    table = Lookup(
        ("a", "b"), ("m",), [(0, 0, 1), (0, 1, 2), (1, 0, 3), (1, 1, 8), (3, 0, 0), (3, 1, 0)]
    )
    assert table("m", [0.5, 2, -9, 9], [0.5, 1, 9, 0]) == pytest.approx([3.5, 4, 2, 0])
    assert np.isnan(table("m", math.nan, 0))
    assert table.rows_used("m", 0.5, 1) == "(a, b) = (0, 1): 2; (1, 1): 8"
    with pytest.raises(ValueError, match="lacks a row"):
        Lookup(("a", "b"), ("m",), [(0, 0, 1), (1, 1, 2)])("m", 0, 0)


def test_sections_agree_with_handbook_values():
    rolled = plated("H", "I", 400, 200, 8, 13, fillet=16)  # KS D 3502: 84.12 cm², 23,700, 1,740 cm⁴
    assert (rolled.area, rolled.iy, rolled.iz) == pytest.approx((8412, 23700e4, 1740e4), rel=3e-3)
    assert rectangle("R", 200, 100).j == pytest.approx(0.229 * 200 * 100**3, rel=2e-3)
    pipe = circle("P", 165.2, 4.5)  # KS D 3566: 22.72 cm², 734 cm⁴
    assert (pipe.area, pipe.iy) == pytest.approx((2272, 734e4), rel=1e-3)
    box = plated("B", "box", 200, 100, 10, 10)
    assert box.iy == pytest.approx((100 * 200**3 - 80 * 180**3) / 12)
    with pytest.raises(ValueError, match="too thick"):
        plated("H", "I", 20, 200, 8, 13)


def test_local_axes_follow_the_stated_convention():
    starts, ends = np.zeros((3, 3)), np.array([(0, 0, 1.0), (0, 0, 1.0), (0, 1.0, 0)])
    upright, turned, beam = local_axes(starts, ends, np.array([0, 90.0, 0]))
    assert upright == pytest.approx(np.array([(0, 0, 1), (0, -1, 0), (1, 0, 0)]))
    assert turned[2] == pytest.approx((0, 1, 0))
    assert beam == pytest.approx(np.array([(0, 1, 0), (-1, 0, 0), (0, 0, 1)]))


def test_floor_weights_by_hand():
    building = frame([0, 6000], [0, 5000], [4000, 3000], dead=2.0, live=3.0)
    floor = 30 * (2 + 0.12 * 24) + 22 * 0.18 * 24
    column = 4 * 0.16 * 24
    weights = floor_weights(building)
    assert weights["1F"] / 1e3 == pytest.approx(floor + column * 3.5)
    assert weights["2F"] / 1e3 == pytest.approx(floor + column * 1.5)
    more = replace(
        building,
        loads=(
            JointLoad("L", "0,0,2", (0, 0, -8e3, 0, 0, 0)),
            LineLoad("L", "X0,0,1", (0, 0, 0), (0, 0, -4.0), 0.5, 1.0),
        ),
        masses=(JointMass("1,1,2", (1.0, 1.0, 0, 0, 0, 0)),),
    )
    assert floor_weights(more, MassSource(cases={"L": 0.25})) == pytest.approx(
        {"1F": 1500, "2F": 2000 + 9806.65}
    )


def test_a_floor_without_slabs_is_what_its_beams_enclose():
    building = frame([0, 6000, 12000], [0, 5000, 10000], [3000])
    kept = {
        k: e
        for k, e in building.elements.items()
        if e.kind != "slab" and k not in ("X1,2,1", "Y2,1,1", "C2,2,1")
    }
    building = replace(building, elements=kept)
    assert floor_outline(building, building.storeys[0]).area == pytest.approx(90e6)


def test_the_graph_says_what_bounds_and_bears_a_wall():
    building = frame([0, 6000, 12000], [0, 5000], [3000, 3000])
    building = with_wall(building, "W", (200, 50), (5800, 50), "2F", role="infill", height=2400)
    cladding = Component(id="K", storey="2F", category="cladding", host="W")
    building = building.with_elements([cladding])
    graph, wall = building.graph, building.elements["W"]
    assert [column.id for column in graph.bounding_columns(wall)] == ["C0,0,2", "C1,0,2"]
    assert [beam.id for beam in graph.beams_over(wall)] == ["X0,0,2"]
    assert [under.id for under in graph.stands_on(wall)] == ["X0,0,1"]
    assert graph.walls_beside(building.elements["C2,0,2"]) == []
    assert graph.hosted_by(wall) == [cladding]
    assert graph.network.has_edge("C0,0,1", "C0,0,2", "supports")
    assert graph.network.has_edge("C0,0,1", ("joint", "0,0,1"), "frames_into")


def test_independent_structures_keep_their_own_loads_and_supports():
    building = frame([0, 6000, 9000, 15000], [0, 5000], [3000], dead=1.0)
    kept = {
        name: replace(element, structure="A" if name[1] in "01" else "B")
        for name, element in building.elements.items()
        if not name.startswith(("X1", "S1"))
    }
    loads = tuple(load for load in building.loads if load.element in kept)
    parts = replace(building, elements=kept, loads=loads).structures()
    assert [
        (len(p.supports), len(p.loads), len(p.diaphragms[0].joints)) for p in parts.values()
    ] == [(4, 1, 4)] * 2


def test_a_roof_that_rises_past_the_top_floor_weighs_on_it_by_area():
    model = frame([0, 6000], [0, 5000], [3000])
    ring = [(0, 0, 1500), (6000, 0, 1500), (6000, 4000, 4500), (0, 4000, 4500)]
    joints = [Joint(f"R{k}", *point) for k, point in enumerate(ring)]
    load = AreaLoad("Roof", (0, 0, -1e-3), outline=tuple(joint.id for joint in joints))
    model = replace(model.with_elements([], joints), loads=(load,))
    # Of 30 kN, the upper half is all the floor's, and three quarters of the lower half.
    (weight,) = floor_weights(model, MassSource(cases={"Roof": 1.0})).values()
    assert weight == pytest.approx(30e3 * (0.5 + 0.5 * 0.75), rel=0.02)
