"""Components on a building: how they are listed, what they are given, and the verdict."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from buildings import BRICK, PROJECT, frame, with_wall
from report.korean import english_in

from naejin.kernel import InputError, evaluate, hook
from naejin.kernel.checks import Verdict
from naejin.kernel.elements import AXES, Component
from naejin.kernel.hooks import Importer, Method
from naejin.kernel.registry import Registry
from naejin.kernel.results import ObjectiveResult, Outcome, StoreyResult
from naejin.kernel.text import Text
from naejin.plugins.systems.nonstructural.sheets import building_level

FRAME = frame([0, 6000], [0, 6000], [4000, 3000, 3000])
CEILINGS = FRAME.with_elements(
    Component(id=f"N{k}", storey=f"{k}F", mark="텍스", category="ceiling", area=30e6, weight=3e3)
    for k in (1, 2)
)
# Zone I on S4: 0.8 × 2.5 × 0.22 × 1.36 at 1400 years, and 2.5 × 0.0627 × 1.6 at 100.
SXS = {1400: 0.5984, 100: 0.2508}
DRIFTS = {"1F": 0.004, "2F": 0.002, "3F": 0.001}
ACCELERATIONS = {"1F": 0.3, "2F": 0.7, "3F": 0.6}
PARAPET = {"mark": "P", "category": "parapet", "storeys": "3F", "weight_kn": 10}


def procedure(name, refinement, scale=1.0, within_limits=True, axes=AXES):
    """It passes the structure, with the drifts and accelerations above along y."""

    def run_it(run):
        verdict = Verdict.PASS if within_limits else Verdict.INCOMPLETE
        results = [
            ObjectiveResult(
                objective=o, verdict=verdict, within_limits=within_limits, achieved="IO"
            )
            for o in run.objectives
        ]
        storeys = [
            StoreyResult(
                objective=objective, storey=storey, direction=axis, shear=1.0,
                drift_ratio=share * drift, acceleration=share * ACCELERATIONS[storey],
            )
            for objective in run.objectives
            for storey, drift in DRIFTS.items()
            for axis, share in zip(AXES, (0.5 * scale, scale), strict=True)
            if axis in axes
        ]  # fmt: skip
        return Outcome(
            procedure=name, title=Text("Given", "해석"), objectives=results, storeys=storeys
        )

    return Method(name, Text("Given", "해석"), refinement, run_it)


METHODS = [procedure("given", 5), procedure("finer", 6, 2.0), procedure("barred", 7, 0.1, False)]
METHODS.append(procedure("one-way", 8, axes=AXES[:1]))


@pytest.fixture
def evaluated(tmp_path):
    def run(*components, model=FRAME, settings="", procedures=("given",), schedule=None):
        listed = "".join(
            "[[nonstructural.components]]\n"
            + "".join(f"{k} = {str(v).lower() if v is True else repr(v)}\n" for k, v in c.items())
            for c in components
        )
        (tmp_path / "model.frame").write_text("read by the test's own importer")
        (tmp_path / "parts.csv").write_text(schedule or "", "utf-8")
        head = PROJECT.format(building='schedule = "parts.csv"' if schedule else "")
        text = f"{head}procedures = {list(procedures)}\n{settings}\n{listed}"
        (tmp_path / "p.toml").write_text(text.replace("model.mgt", "model.frame"), "utf-8")
        plugin = SimpleNamespace(
            naejin_importers=hook(lambda: [Importer("frame", (".frame",), lambda *_: model)]),
            naejin_methods=hook(lambda: METHODS),
        )
        evaluation = evaluate(tmp_path / "p.toml", registry=Registry({"given": plugin}))
        assert not evaluation.failures
        return evaluation

    return run


def found(evaluation, key, years=1400):
    own = (c for c in evaluation.checks if c.check == key and c.objective.return_period == years)
    return {check.subject: check for check in own}


def outside(evaluation):
    return " ".join(map(str, evaluation.judgement.out_of_scope))


def levels(evaluation):
    table = evaluation.outcomes[-1].sheets[0].blocks[0]
    return [tuple(map(str, row[1:])) for row in table.rows]


def test_the_models_components_stay_out_until_the_project_lists_any(evaluated):
    evaluation = evaluated(model=CEILINGS)
    assert (evaluation.verdict, evaluation.checks) == ("pass", [])
    assert "Nonstructural components" in outside(evaluation)


@pytest.mark.parametrize(
    ("more", "verdict"),
    [({"capacity_kn": 7.2}, "pass"), ({"capacity_kn": 7.1}, "fail"), ({}, "incomplete")],
)
def test_a_listed_component_joins_the_verdict(evaluated, more, verdict):
    evaluation = evaluated(PARAPET | more, model=CEILINGS)  # Fp = 1.2 × 0.5984 × 10 = 7.18 kN
    assert evaluation.verdict == verdict
    assert evaluation.judgement.objectives[0][0].verdict == "pass"  # collapse prevention
    assert "suspended ceilings (2 in the model)" in outside(evaluation)
    assert "parapets" not in outside(evaluation)


def test_they_can_be_put_out_of_scope(evaluated):
    evaluation = evaluated(PARAPET, settings='out_of_scope = ["nonstructural"]')
    assert evaluation.verdict == "pass"
    assert outside(evaluation).count("Nonstructural components") == 1


def test_each_objective_has_its_own_earthquake_and_level(evaluated):
    evaluation = evaluated(PARAPET | {"storeys": "1F~3F", "capacity_kn": 9})
    for years, Ip in ((1400, 1.0), (100, 1.5)):
        demands = [check.demand for check in found(evaluation, "parapet-force", years).values()]
        assert demands == pytest.approx([4e3 * SXS[years] * Ip * k for k in (1.8, 2.4, 3.0)])
    assert not found(evaluation, "parapet-force", 2400)


def test_a_penthouse_does_not_raise_the_roof(evaluated):
    hut = frame([0, 1500], [0, 1500], [4000, 3000, 3000])
    top = {f"hut{key}": replace(joint, id=f"hut{key}") for key, joint in hut.joints.items()}
    roof = [
        replace(e, joints=tuple(f"hut{joint}" for joint in e.joints))
        for e in hut.elements.values()
        if e.storey == "3F"
    ]
    lower = replace(FRAME, joints={k: j for k, j in FRAME.joints.items() if j.z < 8000})
    model = replace(lower, diaphragms=FRAME.diaphragms[:2]).with_elements(roof, top.values())
    evaluation = evaluated(PARAPET | {"storeys": "2F", "capacity_kn": 9}, model=model)
    assert found(evaluation, "parapet-force")["P-2F"].demand == pytest.approx(12e3 * SXS[1400])


def test_forces_from_floor_accelerations(evaluated):
    settings = '[nonstructural]\nforces = "floor-acceleration"\nax = 1.1'
    evaluation = evaluated(PARAPET | {"storeys": "all", "capacity_kn": 9}, settings=settings)
    demands = [check.demand for check in found(evaluation, "parapet-force").values()]
    assert demands == pytest.approx([3300, 7700, 7700])  # the greater of each storey's two floors
    with pytest.raises(InputError, match="needs ax"):
        evaluated(settings='[nonstructural]\nforces = "floor-acceleration"')


GLASS = {"mark": "G", "category": "glazing", "storeys": "2F", "fallout_mm": 500}


@pytest.mark.parametrize(
    ("procedures", "more", "settings", "DpI"),
    [
        (["given"], {}, "", 0.002 * 3000 * 1.2),
        (["given", "finer", "barred"], {}, "", 0.004 * 3000 * 1.2),
        (["given"], {"height_mm": 9000}, "ie = 1.0", 0.004 * 9000),
        (["finer"], {}, "allowable_drift_ratio = 0.003", 0.003 * 3000 * 1.2),
        (["barred"], {}, "allowable_drift_ratio = 0.015", 0.015 * 3000 * 1.2),
        (["barred"], {}, "", None),
        (["preliminary"], {}, "", None),
    ],
)
def test_drifts_come_from_the_most_refined_valid_procedure(
    evaluated, procedures, more, settings, DpI
):
    evaluation = evaluated(
        GLASS | more, procedures=procedures, settings=f"[nonstructural]\n{settings}"
    )
    check = found(evaluation, "glazing-fallout")["G-2F"]
    assert {step.symbol: step.value for step in check.steps}.get("DpI") == pytest.approx(DpI)
    assert check.status == ("pass" if DpI else "not_checked")


def test_listing_one_of_a_kind_lists_all_of_it(evaluated):
    one = {"mark": "N1", "enclosed": True, "screwed_board": True}
    evaluation = evaluated(one, model=CEILINGS)
    assert evaluation.verdict == "incomplete"
    assert "drop_mm" in found(evaluation, "ceiling-displacement")["N2"].missing.en
    evaluation = evaluated(one, {"mark": "N2", "excluded": "철거 예정"}, model=CEILINGS)
    assert evaluation.verdict == "pass"
    assert "철거 예정" in outside(evaluation)


def test_the_models_weight_serves_until_one_is_typed(evaluated):
    every = {"mark": "*", "category": "천장", "drop_mm": 300, "capacity_kn_m2": 0.5}
    check = found(evaluated(every, model=CEILINGS), "ceiling-force", 100)["N2"]
    assert (check.demand, check.capacity) == pytest.approx((3e3 * 0.96 * SXS[100] * 0.6, 15e3))
    # The weight of one tile must not meet the strength of the whole ceiling.
    check = found(evaluated(every | {"weight_kn": 0.1}, model=CEILINGS), "ceiling-force", 100)["N2"]
    assert check.status == "not_checked"
    assert "area_m2" in check.missing.en


def test_the_schedule_lists_components_and_describes_the_projects(evaluated):
    rows = "mark,storeys,category,weight_kn,capacity_kn,certificate,type\n"
    rows += "펌프,1F,기계장비,5,20,,pump\nP,,,,7.1,,\n"
    evaluation = evaluated(PARAPET, schedule=rows)
    assert found(evaluation, "parapet-force")["P-3F"].status == "fail"
    assert found(evaluation, "mechanical-force")["펌프-1F"].status == "pass"
    proof = found(evaluation, "mechanical-function", 100)["펌프-1F"]
    assert proof.status == "not_checked"
    assert "certificate" in proof.missing.en


def test_a_stud_wall_needs_its_weight_since_the_model_has_only_its_core(evaluated):
    studs = replace(BRICK, kind="other", unit_weight=0.5e-6)
    model = with_wall(FRAME, "W", (0, 0), (6000, 0), "3F", 100, role="partition", material=studs)
    entry = {"mark": "W", "type": "partition", "capacity_kn_m2": 0.5}
    evaluation = evaluated(entry, model=model)
    assert found(evaluation, "partition-force")["W"].status == "not_applicable"
    assert "weight_kn_m2" in found(evaluation, "partition-force", 100)["W"].missing.en
    check = found(evaluated(entry | {"weight_kn_m2": 0.4}, model=model), "partition-force", 100)[
        "W"
    ]
    assert check.demand == pytest.approx(1.2 * SXS[100] * 1.5 / 2.5 * 400 * 18)


def test_a_masonry_partition_follows_chapter_6(evaluated):
    model = with_wall(FRAME, "W", (0, 3000), (6000, 3000), "2F", 90, role="partition")
    check = found(evaluated({"mark": "W"}, model=model), "partition-out-of-plane")["W"]
    assert check.demand == pytest.approx(0.4 * SXS[1400] * 1.3 * 90 * BRICK.unit_weight)
    assert check.status == "fail"


@pytest.mark.parametrize(
    ("structure", "components", "expected"),
    [
        ("IO", "operational", "Operational"),
        ("IO", "position", "Immediate recovery"),
        ("IO", "life_safety", "Life safety"),
        ("LS", "operational", "Life safety"),
        ("IO", None, "Collapse prevention"),
        ("CP", "operational", "Collapse prevention"),
        (None, "operational", "None"),
    ],
)
def test_table_2_1_1(structure, components, expected):
    assert str(building_level(structure, components)) == expected


def test_the_report_combines_the_levels_under_each_earthquake(evaluated):
    assert levels(evaluated(PARAPET | {"capacity_kn": 8})) == [
        ("Immediate occupancy", "Not considered", "Collapse prevention"),
        ("Immediate occupancy", "Position retention", "Immediate recovery"),  # 7.2, and 10.8 kN
        ("Immediate occupancy", "Operational", "Operational"),
    ]


def test_a_fastener_product_replaces_the_strength_check_and_not_the_drift(evaluated):
    settings = (
        '[cladding]\nwind_speed_ms = 30\nexposure = "B"\n[[cladding.facades]]\nperimeter = true\n'
        'product = "single-anchor-basic"\ninsulation_mm = 70\nweight_kn_m2 = 0.1\n'
        'spacing_mm = 400\nsubstrate = "concrete"\n'
    )
    evaluation = evaluated(settings=settings)
    own = {c.check for c in evaluation.checks if c.procedure == "nonstructural"}
    assert own == {"cladding-drift", "cladding-displacement"}
    moved = found(evaluation, "cladding-displacement", 100).values()
    assert {(c.storey, round(c.demand, 1), c.status) for c in moved} == {
        ("1F", 19.2, "fail"), ("2F", 7.2, "pass"), ("3F", 3.6, "pass"),
    }  # fmt: skip


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"mark": "텍수"}, "components.1.mark: '텍수' matches no component"),
        (PARAPET | {"storeys": "9F"}, "components.1.storeys"),
        (PARAPET | {"host": "nothing"}, "components.1.host"),
        (PARAPET | {"category": "wall"}, "components.1.category"),
    ],
)
def test_a_bad_entry_is_named(evaluated, entry, message):
    with pytest.raises(InputError, match=message):
        evaluated(entry, model=CEILINGS)


def test_the_korean_report_is_in_korean(evaluated):
    known = {"storeys": "2F", "weight_kn": 2, "area_m2": 3, "height_mm": 900, "wind_kn_m2": 1}
    kinds = {
        "cladding": {"capacity_kn_m2": 2},
        "glazing": {"width_mm": 900, "side_gap_mm": 5, "top_gap_mm": 5},
        "ceiling": {"drop_mm": 900, "movement_mm": 20},
        "access-floor": {"certificate": "제1호", "certified_g": 1},
        "parapet": {"masonry_mm": 190, "bond_mpa": 0.1},
        "mechanical": {"anchors": 4, "anchor_rows_mm": 600, "mass_height_mm": 500,
                       "anchor_tension_kn": 5, "anchor_shear_kn": 5},
        "partition": {}, "fire-piping": {},
    }  # fmt: skip
    listed = [
        {"mark": f"N{n}", "category": kind, **known, **own}
        for n, (kind, own) in enumerate(kinds.items())
    ]
    assert english_in(evaluated(*listed)).keys() <= {"given"}


PANEL = {"mark": "S", "category": "cladding", "storeys": "2F"}


def test_a_drift_along_one_axis_alone_is_not_the_storeys(evaluated):
    (alone,) = found(evaluated(PANEL, procedures=["one-way"]), "cladding-drift").values()
    (both,) = found(evaluated(PANEL, procedures=["one-way", "given"]), "cladding-drift").values()
    assert (alone.status, both.demand) == ("not_checked", pytest.approx(0.002 * 1.2))


def test_cladding_that_crosses_a_floor_takes_the_greater_drift(evaluated):
    ring = ((0, 0, 3000), (6000, 0, 3000), (6000, 0, 5500), (0, 0, 5500))
    band = Component(id="N1", storey="2F", mark="S", category="cladding", outline=ring)
    checks = found(evaluated(PANEL, model=FRAME.with_elements([band])), "cladding-drift")
    assert checks["N1"].demand == pytest.approx(0.004 * 1.2)


def test_one_tile_does_not_exempt_a_large_ceiling(evaluated):
    ring = ((0, 0, 3500), (6000, 0, 3500), (6000, 5000, 3500), (0, 5000, 3500))
    room = Component(id="N1", storey="1F", mark="T", category="ceiling", outline=ring, area=30e6)
    tile = {"mark": "T", "enclosed": True, "drop_mm": 400, "area_m2": 1, "weight_kn": 0.2}
    evaluation = evaluated(tile | {"capacity_kn": 0.001}, model=FRAME.with_elements([room]))
    assert found(evaluation, "ceiling-force", 100)["N1"].status == "fail"


FASTENED = (
    '[cladding]\nwind_speed_ms = 45\nexposure = "C"\n[[cladding.facades]]\nspacing_mm = 400\n'
    'product = "single-anchor-basic"\ninsulation_mm = 70\nsubstrate = "concrete"\n'
)


@pytest.mark.parametrize(
    ("more", "verdict"),
    [({}, "incomplete"), ({"wind_kn_m2": 3.5}, "fail"), ({"wind_kn_m2": 0.9}, "pass")],
)
def test_a_fastened_panels_own_strength_meets_the_wind_too(evaluated, more, verdict):
    panel = PANEL | {"area_m2": 20, "weight_kn_m2": 0.3, "capacity_kn_m2": 1}
    assert evaluated(panel | more, settings=FASTENED).verdict == verdict


def test_a_curtain_walls_fasteners_count_toward_the_buildings_level(evaluated):
    # 8 kN/m² on 0.4 m squares is 1.28 kN, over the published 0.86.
    evaluation = evaluated(GLASS | {"area_m2": 20, "weight_kn_m2": 8}, settings=FASTENED)
    assert levels(evaluation)[1] == ("Immediate occupancy", "None proven", "Collapse prevention")


def test_a_masonry_host_in_the_project_file_is_the_substrate(evaluated):
    model = with_wall(FRAME, "W", (0, 3000), (6000, 3000), "2F", role="partition")
    panel = PANEL | {"area_m2": 20, "weight_kn_m2": 0.3}
    assert evaluated(panel, model=model, settings=FASTENED).verdict == "pass"
    assert evaluated(panel | {"host": "W"}, model=model, settings=FASTENED).verdict == "incomplete"


def test_a_second_entry_adds_the_storeys_that_the_first_did_not(evaluated):
    low = PARAPET | {"storeys": "1F", "capacity_kn": 5}
    checks = found(evaluated(low, low | {"storeys": "1F~3F"}), "parapet-force")
    # 4 SXS (1 + 2 z/h) is 4.3, 5.7 and 7.2 kN.
    assert [check.status for check in checks.values()] == ["pass", "fail", "fail"]


def test_an_exclusion_needs_its_reason(evaluated):
    with pytest.raises(InputError, match="excluded"):
        evaluated(PARAPET | {"excluded": " "})
