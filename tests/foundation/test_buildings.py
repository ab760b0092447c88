from dataclasses import replace

import numpy as np
import pytest
from buildings import CONCRETE, changed, with_wall
from foundation.models import (
    PILES,
    SOIL,
    WEIGHT,
    box,
    checks,
    evaluated,
    footing,
    on_pads,
    started,
    supported,
    values,
)
from pytest import approx
from rc.models import WALL, facts, reinforced, walled
from report.korean import english_in

from naejin.kernel.checks import Status, Verdict
from naejin.kernel.elements import NONE, Column, Footing, Joint, Slab
from naejin.kernel.errors import InputError
from naejin.kernel.restraints import Support
from naejin.plugins.systems.foundation.layout import bases_of
from naejin.plugins.systems.foundation.loads import Transfer

# A quarter of the slab, its finishes and the beams, and one column.
DEAD = (9 * (0.12 * 24 + 4) + 6 * 0.3 * 0.6 * 24 + 3.6 * 0.16 * 24) * 1e3
LIVE = 9 * 3e3
PINNED = (True, True, True, False, False, True)
HINGED = ((False, False, False, False, True, True), NONE)


def unchecked(evaluation):
    found = (c for c in checks(evaluation).values() if c.status is Status.NOT_CHECKED)
    return {(c.subject, c.check): c.missing.en for c in found}


def test_a_pad_under_a_frame_is_in_equilibrium_with_the_earthquake():
    evaluation = evaluated(on_pads(box()))
    found = checks(evaluation)
    V = next(s.shear for s in evaluation.outcomes[0].storeys if s.direction == "x")
    uplift, moment = (values(found["F0,0", f"footing-{key}"]) for key in ("uplift", "moment"))
    assert (uplift["PD"], uplift["W"], uplift["m"]) == approx((DEAD, WEIGHT, 4 / 1.2))
    # Four footings and two couples hold V × 4.1 m; torsion and gravity add a little to each M.
    assert 4 * moment["MUD"] + 2 * 6000 * uplift["TE"] / 1.3 == approx(V * 4100, rel=0.25)
    assert moment["MC"] == approx(moment["P"] * 1000 * (1 - moment["P"] / 2.4e6))
    assert found["F0,0", "footing-compression"].capacity == approx(2.4e6)
    assert not unchecked(evaluation)
    assert not english_in(evaluation)


def test_weak_ground_fails_the_building():
    sound = evaluated(on_pads(box(), size=(3000.0, 3000.0))).outcomes[0].objectives[-1]
    weak = evaluated(on_pads(box()), "[foundation]\nultimate_kn_m2 = 35").outcomes[0].objectives[-1]
    assert (sound.verdict, weak.verdict) == (Verdict.PASS, Verdict.FAIL)


@pytest.mark.parametrize(
    ("settings", "own", "q_e"),
    [
        ("no_settlement = true", {}, 3 * (DEAD + LIVE / 4 + WEIGHT) / 4e6),
        (
            "no_settlement = true\ndesign_live_ratio = 0.8",
            {},
            3 * (DEAD + 0.8 * LIVE + WEIGHT) / 4e6,
        ),
        ("no_settlement = true\nallowable_kn_m2 = 100", {}, 0.3),
        ("ultimate_kn_m2 = 500\nallowable_kn_m2 = 100", {}, 0.5),
        ("ultimate_kn_m2 = 500", {"allowable_kn_m2": 120.0}, 0.36),
    ],
)
def test_which_route_gives_the_bearing(settings, own, q_e):
    found = checks(evaluated(on_pads(box(), **own), f"[foundation]\n{settings}"))
    assert values(found["F0,0", "footing-compression"])["qe"] == approx(q_e)


@pytest.mark.parametrize(
    ("building", "settings", "check", "asked"),
    [
        (on_pads(box()), "", "footing-compression", "no_settlement"),
        (on_pads(box(), size=(0.0, 0.0)), SOIL, "footing-compression", "size_x_mm"),
        (on_pads(box(), bottom_bars=None), SOIL, "footing-concrete", "bottom_bars"),
        (on_pads(box(), pile_allowable_kn=300.0), SOIL, "footing-compression", "(piles)"),
        (on_pads(box(), **PILES | {"pile_strength_kn": None}), "", "pile-strength", "pile_str"),
        (on_pads(box()), SOIL + "springs = true", "footing-compression", "shear_modulus_mpa"),
        (supported(on_pads(box()), fixed=PINNED), SOIL, "footing-pinned", "ground beams"),
        (changed(on_pads(box()), Column, releases=HINGED), SOIL, "footing-pinned", "ground beams"),
    ],
)
def test_what_is_missing_is_named_and_nothing_passes(building, settings, check, asked):
    evaluation = evaluated(building, settings)
    assert asked in unchecked(evaluation)["F0,0", check]
    assert Verdict.PASS not in {result.verdict for result in evaluation.outcomes[0].objectives}


def test_an_empty_row_is_told_all_that_it_needs_at_once():
    building = on_pads(box(), size=(0.0, 0.0), bottom_bars=None)
    asked = unchecked(evaluated(building, ""))["F0,0", "footing-compression"]
    assert all(key in asked for key in ("size_x_mm", "allowable_kn_m2", "bottom_bars"))


def test_a_model_with_no_footings_passes_only_with_them_out_of_scope():
    bare, excused = (evaluated(box(), more) for more in ("", "out_of_scope = ['foundation']"))
    assert ("1F", "foundation") in unchecked(bare)
    verdicts = [e.outcomes[0].objectives[-1].verdict for e in (bare, excused)]
    assert verdicts == [Verdict.INCOMPLETE, Verdict.PASS]
    scope = " ".join(text.en for text in excused.judgement.out_of_scope)
    assert "Foundations" in scope and "Liquefaction" in scope


def test_a_fixed_base_cannot_show_occupancy_of_a_sensitive_building():
    evaluation = evaluated(on_pads(box()), SOIL + "displacement_sensitive = true")
    assert checks(evaluation, 100)["F0,0", "footing-movement"].status is Status.NOT_CHECKED
    assert ("F0,0", "footing-movement") not in checks(evaluation)


def test_a_mat_s_concrete_needs_a_separate_check():
    joints = [support.joint for support in box().supports]
    mat = footing("M", *joints, size=(7000.0, 7000.0))
    evaluation = evaluated(box().with_elements([mat]))
    assert "mat or combined" in unchecked(evaluation)["M", "footing-concrete"]
    V = next(s.shear for s in evaluation.outcomes[0].storeys if s.direction == "x")
    assert checks(evaluation)["M", "footing-moment"].demand == approx(V * 4100, rel=0.02)
    done = replace(mat, facts=facts(checked_separately=True))
    assert not unchecked(evaluated(box().with_elements([done])))


def test_piles_take_their_own_m_factor_and_no_tension_unless_given():
    for own, T in (({}, 0), ({"pile_tension_kn": 50.0}, 2e5)):
        evaluation = evaluated(on_pads(box(), **PILES, **own), "")
        found = checks(evaluation, 100)
        assert found["F0,0", "footing-uplift"].capacity == approx(1.5 * (DEAD + WEIGHT + T))
    assert found["F0,0", "footing-compression"].capacity == approx(4 * 9e5)
    assert found["F0,0", "pile-punching"].status is Status.PASS
    assert not english_in(evaluation)


def test_plain_concrete_and_an_edge_column():
    plain = checks(evaluated(on_pads(box(), plain=True, bottom_bars=None)))
    assert plain["F0,0", "footing-flexure"].capacity == approx(0.42 * 24**0.5 * 2000 * 450**2 / 6)
    edge = checks(evaluated(on_pads(box(), offset_x_mm=800.0)))
    assert values(edge["F0,0", "footing-punching"])["b0"] == approx(800 + 2 * 600)
    centred = checks(evaluated(on_pads(box())))
    assert edge["F0,0", "footing-moment"].ratio > 2 * centred["F0,0", "footing-moment"].ratio


def transfer(building):
    bases = bases_of(building, building.all(Footing))
    base = max(bases, key=lambda base: len(base.seats))
    return base, Transfer(building, base, [500.0] * len(base.seats))


def test_a_wall_s_moment_reaches_its_pads_as_a_couple_however_the_supports_share_it():
    base, carry = transfer(on_pads(walled(box())))
    assert [seat.footing.id for seat in base.seats] == ["F0,0", "F1,0"]
    reactions = np.zeros((2, 2, 6))
    reactions[:, 0, 2] = -1e5, 1e5
    reactions[:, 1, 4] = -2.5e8
    reactions[:, 1, 0] = -1e5
    loads = carry(reactions)
    assert approx(np.array([[-1e5, -1e5], [1e5, 1e5]])) == loads.P
    assert loads.own == approx(0) and loads.about(np.array([3000, 0]))[0] == approx(6e8)


def test_two_pads_under_a_wall_rock_about_the_toe_of_one():
    found = checks(evaluated(on_pads(walled(walled(box()), (0, 1), (1, 1), "V")), SOIL))
    sheet = values(found["F0,0", "footing-moment"])
    assert found["F0,0", "footing-moment"].ratio == found["F1,0", "footing-moment"].ratio
    lever = {"x": 4000, "y": 1000}[found["F0,0", "footing-moment"].direction]
    block = sheet["P"] / (0.6 * {"x": 2000, "y": 4000}[found["F0,0", "footing-moment"].direction])
    assert sheet["MC"] == approx(sheet["P"] * (lever - block / 2), rel=1e-3)


def test_in_a_time_history_pads_under_a_wall_are_judged_at_one_instant(tmp_path):
    """Shaken along the walls alone, the pads trade load, and together still bear the weight."""
    records = "objectives = [2400, 1400]\n" + SOIL
    for k in range(3):
        shaking = np.random.default_rng(k).normal(0, 0.2, 40) * np.hanning(40)
        np.savetxt(path := (tmp_path / f"{k}.txt").as_posix(), np.c_[shaking, shaking / 1e3])
        records += f"[[time_history.records]]\nfiles = ['{path}', '{path}']\n"
        records += "columns = [1, 2]\ndt_s = 0.02\n"
    building = walled(walled(box()), (0, 1), (1, 1), "V")
    building = walled(walled(building, (0, 0), (0, 1), "A"), (1, 0), (1, 1), "B")
    evaluation = evaluated(on_pads(building), records, "time-history")
    moment = checks(evaluation)["F0,0", "footing-moment"]
    V = max(s.shear for s in evaluation.outcomes[0].storeys)
    walls = 4 * 6 * 3.6 * 0.2 * 24e3
    assert values(moment)["P"] == approx(4 * (DEAD + LIVE / 4 + WEIGHT) + walls, rel=0.02)
    assert moment.demand == approx(1.3 * V * 4100, rel=0.03)


def turned(building, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))

    def turn(x, y):
        return (x * cos - y * sin, x * sin + y * cos)

    joints = [Joint(j.id, *turn(j.x, j.y), j.z) for j in building.joints.values()]
    wall = building.elements["W1"]
    return building.with_elements(
        [replace(wall, start=turn(*wall.start), end=turn(*wall.end))], joints
    )


@pytest.mark.parametrize("degrees", [0, 30, 90])
def test_a_strip_lies_along_its_wall(degrees):
    strip = footing("S", "0,0,0", "1,0,0", size=(0.0, 0.0), strip_width_mm=900.0)
    (seat,) = transfer(turned(walled(box()), degrees).with_elements([strip]))[0].seats
    assert seat.size[[seat.along, 1 - seat.along]] == approx([6000, 900])
    assert seat.loaded[1 - seat.along] == 200


def test_strips_that_meet_share_the_corner():
    building = walled(walled(box()), (0, 0), (0, 1), "V").with_elements(
        [
            footing("A", "0,0,0", "1,0,0", size=(6000.0, 900.0)),
            footing("B", "0,1,0", size=(300.0, 6000.0)),
        ]
    )
    columns = [name for name in building.elements if name.startswith("C")]
    bare = replace(
        building, elements={k: e for k, e in building.elements.items() if k not in columns}
    )
    a, b = transfer(bare)[0].seats
    assert (a.shares["0,0,0"], b.shares["0,0,0"], b.along) == approx((0.75, 0.25, 1))
    assert b.centre == approx([0, 3000])


def test_a_strip_bends_across_its_width_under_no_more_than_the_bearing():
    building = walled(walled(box()), (0, 1), (1, 1), "V")
    strips = [footing(f"S{j}", f"0,{j},0", f"1,{j},0", size=(6000.0, 1600.0)) for j in (0, 1)]
    found = checks(evaluated(building.with_elements(strips), "[foundation]\nultimate_kn_m2 = 30"))
    net = 0.03 - 1.1 * 24e-6 * 500
    assert found["S0", "footing-flexure"].demand == approx(net * 6000 * 700**2 / 2)


def test_a_wall_spans_between_pads_but_not_past_them():
    building = reinforced((0, 3000, 6000), (0, 6000), (3600,), dead=4.0)
    panels = tuple((f"{i},0,0", f"{i + 1},0,0", f"{i + 1},0,1", f"{i},0,1") for i in (0, 1))
    building = on_pads(
        with_wall(building, "W", (0, 0), (6000, 0), panels=panels, facts=facts(**WALL))
    )

    def without(name):
        return replace(building, elements={k: e for k, e in building.elements.items() if k != name})

    assert [seat.shares["1,0,0"] for seat in transfer(without("F1,0"))[0].seats] == [0.5, 0.5]
    assert "runs on past" in unchecked(evaluated(without("F2,0")))["F0,0", "footing-compression"]


def test_a_loaded_support_under_a_beam_needs_a_footing_too():
    building = reinforced((0, 6000, 12000), (0, 6000), (3600,), dead=4.0)
    kept = {k: e for k, e in on_pads(building).elements.items() if k not in ("C1,0,1", "F1,0")}
    prop = Support("1,0,1", (False, False, True, False, False, False))
    others = [s for s in building.supports if s.joint != "1,0,0"]
    found = unchecked(evaluated(replace(building, elements=kept, supports=(*others, prop))))
    assert found["1F", "bare-supports"].startswith("1,0,1: These supports bear load")


def test_a_mat_on_springs_does_not_pass_as_pads_under_its_columns():
    """The mat takes load to springs that no pad answers for, each of which may take little."""
    building, middle = on_pads(box()), Joint("m", 3000, 3000, 0)
    ring = ("0,0,0", "1,0,0", "1,1,0", "0,1,0")
    mat = [
        Slab(id=f"M{k}", storey="1F", joints=(ring[k - 1], ring[k], "m"), thickness=900.0,
             material=CONCRETE, stiffness="shell")
        for k in range(4)
    ]  # fmt: skip
    soil = Support("0,0,0", (True, True, False, False, False, True), (0, 0, 5e4, 0, 0, 0))
    soft = replace(soil, joint="m", springs=(0, 0, 2e3, 0, 0, 0))
    supports = (*(replace(soil, joint=joint) for joint in ring), soft)
    evaluation = evaluated(replace(building.with_elements(mat, [middle]), supports=supports))
    assert unchecked(evaluation)["1F", "bare-supports"].startswith("m: ")


def test_a_support_between_a_wall_s_corners_loads_the_wall_s_footings():
    building = on_pads(walled(box()))
    propped = building.with_elements([], [Joint("m", 2000, 0, 0)])
    propped = replace(propped, supports=(*building.supports, Support("m")))
    plain, found = (evaluated(own) for own in (building, propped))
    assert not unchecked(found).keys() - unchecked(plain).keys()
    for pad in ("F0,0", "F1,0"):
        dead = (values(checks(own)[pad, "footing-uplift"])["PD"] for own in (plain, found))
        assert next(dead) == approx(next(dead), rel=0.02)


def test_a_footing_on_no_support_is_not_checked():
    building = on_pads(box())
    loose = replace(building, supports=(Support("0,0,0", (False,) * 6), *building.supports[1:]))
    assert "no support" in unchecked(evaluated(loose))["F0,0", "footing-compression"]


@pytest.mark.parametrize(
    "settings", ["m_factors = [3, 2, 4]", "m_factors = [1, 2]", "allowable_kn_m2 = 0.2"]
)
def test_bad_settings(settings):
    with pytest.raises(InputError, match="foundation"):
        started(box(), f"[foundation]\n{settings}")


def test_a_retrofit_wall_s_weight_proves_no_bearing():
    """The wall and the columns beside it stand on the same two pads before and after."""
    settings = "[foundation]\nno_settlement = true"
    added = walled(box(), anchors="D19@150")
    before, after = (checks(evaluated(on_pads(b), settings)) for b in (box(), added))
    q_e = [values(found["F0,0", "footing-compression"])["qe"] for found in (before, after)]
    assert q_e[1] == approx(q_e[0], rel=0.02)


@pytest.mark.parametrize(("level", "drop"), [(0, 800), (-800, 0)])
def test_pads_at_two_levels_overturn_about_the_lower(level, drop):
    """100 kN at the roof, over the height down to the deeper underside."""
    building = on_pads(walled(box())).with_elements([], [Joint("1,0,0", 6000, 0, level)])
    reactions = np.zeros((2, 1, 6))
    reactions[:, 0, 0] = -60e3, -40e3
    reactions[:, 0, 2] = np.array([-1, 1]) * (60e3 * 3600 + 40e3 * (3600 - level)) / 6000
    loads = Transfer(building, transfer(building)[0], [500.0, 500.0 + drop])(reactions)
    M = 100e3 * (3600 + 800 + 500)
    assert loads.about(np.array([3000, 0]))[0] == approx(M)
    assert loads.P[:, 0] == approx([-M / 6000, M / 6000])
