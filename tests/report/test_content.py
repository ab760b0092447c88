"""What the report says, and where: section 1.3 and appendices A and B."""

import re
from dataclasses import replace
from importlib import resources
from types import SimpleNamespace

import pytest
from buildings import changed, facts
from rc.models import edited, reinforced
from report import forms
from report.korean import english_in, lines_of, strays

from naejin.exporters.report.blocks import block_nodes
from naejin.exporters.report.chapters.summary import first_page
from naejin.exporters.report.findings import Findings
from naejin.kernel.api import evaluate
from naejin.kernel.checks import Check, Status, Step, Verdict
from naejin.kernel.elements import Column
from naejin.kernel.facts import Origin
from naejin.kernel.hooks import Checker, hook
from naejin.kernel.results import ObjectiveResult, Outcome
from naejin.kernel.sheets import Drawing, Sheet
from naejin.kernel.text import Text

PRELIMINARY = 'procedures = ["preliminary"]\n'


@pytest.fixture(scope="module")
def evaluation():
    return forms.evaluated()[0]


def same(words):
    return Text(words, words)


def text_of(evaluation):
    return "\n".join(lines_of(forms.nodes(evaluation)))


@pytest.mark.parametrize(
    ("demo", "procedures"),
    [
        ("school", ["preliminary", "linear-dynamic"]),
        ("masonry", ["preliminary", "linear-static", "pushover"]),
        ("steel", ["linear-dynamic", "pushover"]),
    ],
)
def test_no_english_or_raw_key_is_left_in_the_korean(demo, procedures):
    project = resources.files("naejin.cli") / "demos" / demo / f"{demo}.toml"
    assert english_in(evaluate(project, procedures=procedures)) == {}


def test_the_search_for_english_finds_words_and_keys_but_not_symbols():
    lines = ["기둥 Shear 검토", "판정 not_checked", "column-shear 비율", "1F and 2F"]
    assert set(strays(lines)) == {"Shear", "not_checked", "column-shear", "and"}
    assert not strays(["min(Vbjs, fck) ≤ Pmax", "[linear]의 `p_delta`", "results.xlsx 참조"])


def test_sheets_land_in_the_order_of_appendix_b(evaluation):
    order = ["site", "survey", "materials", "members", "loads", "modes", "limits", "results"]
    order += ["foundations", "nonstructural", "retrofit", "appendix"]
    sheets = [Sheet(chapter, same(f"<{chapter}>"), [same("…")]) for chapter in reversed(order)]
    found = [h.split() for h in forms.headings(replace(evaluation, sheets=sheets)) if "<" in h]
    assert [name.strip("<>") for _, name in found] == order
    assert "".join(number[0] for number, _ in found) == "12234445678B"


def test_results_are_laid_out_by_procedure_and_objective(evaluation):
    assert [h for h in forms.headings(evaluation) if h.startswith("5.2")] == [
        "5.2 Linear static procedure",
        "5.2.1 2400 years, collapse prevention",
        "5.2.2 1400 years, life safety",
        "5.2.3 100 years, operational",
        "5.2.4 Checks",
    ]


def test_the_items_of_table_a2(evaluation):
    # A plan of 12 × 6 m, loaded evenly, and table 5.3.1's 0.7 Ec Ig and 0.4 Ec A.
    centres = forms.table(evaluation, "Centres of mass and accidental eccentricity")
    assert centres[0] == ["2F", "6.00", "3.00", "12.00", "6.00", "0.60", "0.30"]
    stiffness = forms.table(evaluation, "Effective stiffness")
    assert ["Column", "12", "0.70", "0.70", "0.40", "1.00"] in stiffness
    for _, axis, combination, *_ in forms.table(
        evaluation, "1400 years, life safety: storey shear and drift"
    ):
        assert f" E{axis} " in combination
    assert {row[0] for row in forms.table(evaluation, "m-factors and DCRs")} == {"C", "G"}
    assert all(words in text_of(evaluation) for words in ("R = 1.0", "φ = 1.0", "IE = 1.2"))


def test_members_that_collapse_are_counted(evaluation):
    failing = {
        (check.subject, check.direction)
        for check in evaluation.checks
        if (check.status, check.storey, check.objective.level) == (Status.FAIL, "1F", "CP")
        and check.subject != "1F"
    }
    title = "2400 years, collapse prevention: members beyond collapse prevention"
    counts = {row[1]: int(row[2]) for row in forms.table(evaluation, title) if row[0] == "1F"}
    # A record names only the worse direction, and a member may fail in both.
    for axis in "xy":
        assert sum(own == axis for _, own in failing) <= counts[axis] <= len(dict(failing))


def test_page_one_says_what_was_not_checked():
    model = edited(reinforced(dead=1.0), "C0,0,1", bars=None)
    nodes = forms.nodes(forms.evaluated(model)[0])
    lines = list(lines_of(nodes))
    first_page = "\n".join(lines[: lines.index("Basic information")])
    assert "Checks that could not be made: Column" in first_page
    assert "Out of scope: Foundations" in first_page


@pytest.mark.parametrize(
    ("survey", "item", "expected"),
    [
        ("drawings = true\nsizes = 3", "Member sizes", ["3", "3", "○ Pass"]),
        ("drawings = false\nsizes = 8", "Member sizes", ["9", "8", "× Fail"]),
        ("", "Member sizes", ["9", "(to be filled in)", "△ Not given"]),
        ("cores = 5", "Concrete cores", ["6", "5", "× Fail"]),
        ("units = 8\ncores = 7", "Concrete cores", ["8", "7", "× Fail"]),
        ("units = 8\ncores = 6\nnondestructive = 4", "Concrete cores", ["6", "6", "○ Pass"]),
        ("nearby_borings = 3", "Borings", ["1", "1", "○ Pass"]),
    ],
)
def test_the_survey_against_table_1_2_1(survey, item, expected):
    evaluation, _ = forms.evaluated(tables=f"[report.survey]\n{survey}\n", procedures=PRELIMINARY)
    rows = forms.table(evaluation, "Extent of the survey (table 1.2.1)")
    assert {row[0]: row[2:] for row in rows}[item] == expected


@pytest.mark.parametrize(
    ("linear", "nonlinear", "flag"),
    [
        ((Verdict.FAIL, "CP"), (Verdict.PASS, "IO"), "differ by two levels or more"),
        ((Verdict.FAIL, None), (Verdict.PASS, "LS"), "differ by one level at least"),
        ((Verdict.PASS, "LS"), (Verdict.PASS, "IO"), None),
        ((Verdict.INCOMPLETE, None), (Verdict.PASS, "IO"), None),
    ],
)
def test_procedures_two_levels_apart_are_flagged(evaluation, linear, nonlinear, flag):
    life_safety = evaluation.judgement.objectives[1][0].objective
    outcomes = [
        Outcome(
            procedure=name,
            title=same(name),
            objectives=[ObjectiveResult(objective=life_safety, verdict=verdict, achieved=level)],
        )
        for name, (verdict, level) in (("linear-static", linear), ("pushover", nonlinear))
    ]
    text = text_of(replace(evaluation, outcomes=outcomes))
    assert flag in text if flag else "4.6 (11)" not in text


def test_a_vendors_check_gets_a_sheet_from_its_own_record():
    steps = [
        Step("A", 100.0, "mm²", origin=Origin.SCHEDULE),
        Step("fu", 400.0, "MPa", origin=Origin.ASSUMED, unconfirmed=True),
        Step("R", 30e3, "kN", "0.75 A fu"),
    ]
    check = Check(
        subject="C0,0,1", check="bolt", title=same("Bolt"), clause="Manual 3", status=Status.FAIL,
        demand=45e3, capacity=30e3, unit="kN", steps=steps,
    )  # fmt: skip
    sheet = Sheet("nonstructural", same("Maker's data"), [same("…")])
    outcome = Outcome(procedure="acme", title=same("Acme"), checks=[check], sheets=[sheet])

    @hook
    def naejin_checks():
        return [Checker("acme", same("Acme"), lambda run, outcomes: outcome)]

    plugins = {"acme": SimpleNamespace(naejin_checks=naejin_checks)}
    evaluation, _ = forms.evaluated(plugins=plugins, procedures=PRELIMINARY)
    headings = forms.headings(evaluation)
    assert any(h.startswith("7.") and h.endswith("Acme: results") for h in headings)
    assert any(h.startswith("A.") and "Bolt: 1F column" in h for h in headings)
    text = text_of(evaluation).replace("\u00a0", " ")
    assert "0.75 A fu\n= 0.75 (100 mm²) (400 MPa)\n30 kN" in text
    assert "Assumed\n△ Unverified" in text


def test_a_scheme_gets_results_and_the_sheets_of_what_it_changes(evaluation):
    model = edited(reinforced(dead=1.0), "C0,0,1", bars="12-D22")
    before, after = (forms.evaluated(m)[0] for m in (reinforced(dead=1.0), model))
    headings = forms.headings(replace(before, variants={"More bars": after}))
    assert "8.1 More bars: results" in headings
    start = next(
        i for i, h in enumerate(headings) if h.endswith("More bars: Linear static procedure")
    )
    assert any("C0,0,1" in heading for heading in headings[start:])
    assert not any("Retrofit" in heading for heading in forms.headings(evaluation))


def page_one(evaluation):
    return list(lines_of(first_page(Findings(evaluation))))


def test_page_one_names_what_is_missing_although_the_building_has_failed(evaluation):
    screened, detailed = evaluation.outcomes
    missing = replace(detailed.objectives[0], verdict=Verdict.INCOMPLETE, within_limits=True)
    detailed = replace(detailed, objectives=[replace(missing, reasons=(same("Fill in L6."),))])
    assert evaluation.verdict is Verdict.FAIL
    lines = page_one(replace(evaluation, outcomes=[screened, detailed]))
    assert "Linear static procedure: Fill in L6." in lines


def test_page_one_never_cuts_what_is_out_of_scope(evaluation):
    lines = page_one(replace(evaluation, failures=[same(f"Failure {n}") for n in range(9)]))
    assert "Failure 8" not in lines
    assert sum(line.startswith("Out of scope") for line in lines) == 3


def test_a_ratio_is_marked_where_its_procedure_decided_only_another_objective(evaluation):
    judgement = evaluation.judgement
    decided = [
        (result, "linear-static" if result.objective.level == "IO" else "preliminary")
        for result, _ in judgement.objectives
    ]
    lines = page_one(replace(evaluation, judgement=replace(judgement, objectives=decided)))
    under = [line for line in lines if re.match(r"Linear static procedure\*?, ", line)]
    assert any("*" in line for line in under)
    assert all(("*" in line) != ("100 years" in line) for line in under)


def test_a_class_keeps_its_letter_from_plan_to_plan(evaluation):
    plans = [
        Drawing(title=same("1"), storey="1F", classes={"C0,0,1": same("a"), "C1,0,1": same("b")}),
        Drawing(title=same("2"), storey="2F", classes={"C0,0,2": same("b")}),
    ]
    found = Findings(evaluation)
    lines = list(lines_of(block_nodes(found.voice, plans, found.drawings)))
    assert [line for line in lines if line.endswith(" b")] == ["B  b"] * 2


def test_unknown_hooks_are_named_in_korean():
    model = changed(forms.weak_frame(), Column, facts=facts(bars="8-D22", ties="D10@150"))
    assert english_in(forms.evaluated(model)[0]) == {}
