import random
from dataclasses import replace

import pytest
from openpyxl import Workbook
from pytest import approx
from schedules.frame import context_for, frame, project, scheduled

from naejin.importers.schedules.names import storeys_named
from naejin.kernel.elements import Component
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Origin
from naejin.kernel.loads import MassSource
from naejin.kernel.run import read_building
from naejin.kernel.weights import floor_weights


def values(building, key, *names):
    return [building.elements[name].facts[key].value for name in names]


def test_the_narrower_row_overrides_whatever_the_order(tmp_path):
    rows = [
        {"element": "c102", "bars": "4-D16"},
        {"mark": "c1", "storeys": "2층", "bars": "6-D19"},
        {"mark": "C1", "bars": "8-D25", "ties": "HD10@300"},
        {"kind": "기둥", "mark": "*", "bars": "4-D22", "condition": "양호"},
    ]
    building = scheduled(tmp_path, rows)
    found = values(building, "bars", "c102", "c002", "c001", "c011")
    assert found == ["4-D16", "6-D19", "8-D25", "4-D22"]
    assert values(building, "ties", "c102") == ["HD10@300"]
    assert values(building, "condition", "c102") == ["good"]
    fact = building.elements["c001"].facts["bars"]
    assert (fact.origin, fact.where) == (Origin.SCHEDULE, "s.csv, line 4, column E")


def test_an_empty_cell_is_named_for_what_is_missing(tmp_path):
    facts = scheduled(tmp_path, [{"mark": "C1", "bars": "-"}]).elements["c001"].facts
    assert "bars" not in facts
    assert facts["?bars"].where == "s.csv, line 2, column D"


def test_sections_thicknesses_and_materials_override_the_model(tmp_path):
    rows = [
        {"mark": "C1", "section": "400×600", "core_tests_mpa": "19.5, 21, 18"},
        {"mark": "G2", "section": "H-400x200x8x13", "material": "철골"},
        {"mark": "W1", "thickness_mm": "1.5B", "material": "masonry", "beside_opening": "예",
         "effective_height_mm": "1,200"},
    ]  # fmt: skip
    building = scheduled(tmp_path, rows, frame(wall=True))
    column, beam, wall = (building.elements[name] for name in ("c001", "y01", "w"))
    assert (column.section.b, column.section.h) == (400, 600)
    assert column.facts["core_tests_mpa"].origin is Origin.SITE_TEST
    assert (beam.section.area, beam.material.e) == (approx(2 * 200 * 13 + 374 * 8), 205_000)
    assert (wall.thickness, wall.material.kind) == (290, "masonry")
    assert (wall.beside_opening, wall.effective_height) == (True, 1200)
    assert any(
        "400x600 by the schedule, where the model has 400x400" in a.en for a in building.assumptions
    )


def test_thicker_infill_weighs_more(tmp_path):
    edit = '[[edits.walls]]\nmark = "IW"\nfrom_m = [0, 0]\nto_m = [6, 0]\nthickness_mm = 90\n'
    building = scheduled(tmp_path, [{"mark": "IW", "thickness_mm": "1.0B"}], text=edit)
    gain = floor_weights(building)["1F"] - floor_weights(frame())["1F"]
    assert gain / 1e3 == approx(5.6 * 2.5 * 0.19 * 20)


@pytest.mark.parametrize("bare", [False, True])
def test_floor_loads_replace_the_models_own(tmp_path, bare):
    model = replace(frame(), loads=()) if bare else frame()
    building = scheduled(tmp_path, [{"storeys": "1F", "dead_kn_m2": 5.5, "live_kn_m2": 3}], model)
    unloaded = floor_weights(replace(frame(), loads=()))
    dead = [(w - unloaded[name]) / 60e3 for name, w in floor_weights(building).items()]
    live = [w / 60e3 for w in floor_weights(building, MassSource(cases={"L": 1})).values()]
    assert (dead, live) == (approx([5.5, 0 if bare else 4]), approx([3, 0 if bare else 2]))


def test_components_that_the_model_lacks(tmp_path):
    row = {"kind": "component", "mark": "난간", "storeys": "all", "category": "parapet"}
    building = scheduled(tmp_path, [{**row, "weight_kn": 1.5}])
    found = [(c.id, c.category, c.weight) for c in building.all(Component)]
    assert found == [("난간-1F", "parapet", 1500), ("난간-2F", "parapet", 1500)]


@pytest.mark.parametrize(("storeys", "found"), [("1F~2F", ["P", "P-1F"]), ("all", ["P"])])
def test_a_component_that_the_model_has_in_some_of_a_rows_storeys(tmp_path, storeys, found):
    model = frame().with_elements([Component(id="P", mark="P", storey="2F", category="parapet")])
    row = {"kind": "component", "mark": "P", "storeys": storeys, "category": "parapet"}
    assert [c.id for c in scheduled(tmp_path, [row], model).all(Component)] == found


def test_the_headings_of_a_drawing(tmp_path):
    row = {"mark": "C1", "storeys": "지상2층", "크기": "400*500", "띠철근": "9φ@250", "fck": 18}
    column = scheduled(tmp_path, [row]).elements["c002"]
    facts = [column.facts[key].value for key in ("ties", "fck_mpa")]
    assert (column.section.h, facts) == (500, ["9φ@250", 18])


def test_a_range_from_the_basement():
    names = ["B2F", "B1F", "1F", "2F"]
    assert storeys_named("지하1층~지상2층", names) == storeys_named("B1~2F", names) == names[1:]
    with pytest.raises(ValueError, match="above the ground or below"):
        storeys_named("지하1~2층", names)


@pytest.mark.parametrize("word", ["없음", "no", "X", "미확인"])
def test_no_is_neither_a_reason_to_exclude_nor_a_certificate(tmp_path, word):
    row = {"kind": "component", "mark": "P", "storeys": "1F", "category": "parapet"}
    building = scheduled(tmp_path, [{**row, "excluded": word, "certificate": word}])
    assert building.elements["P-1F"].facts.keys().isdisjoint({"excluded", "certificate"})


def test_a_hidden_row_counts_and_is_reported(tmp_path):
    book = Workbook()
    for row in (["mark", "storeys", "bars"], ["C1", None, "8-D19"], ["C1", "1F", "8-D25"]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "s.xlsx")
    building = read_building(context_for(project(tmp_path, schedule="s.xlsx")))
    assert values(building, "bars", "c001") == ["8-D25"]
    assert building.assumptions[-1].en.endswith("were used: sheet Sheet, row 3.")


def test_a_misspelt_heading_is_reported(tmp_path):
    building = scheduled(tmp_path, [{"mark": "C1", "sectoin": "300x300"}])
    assert "not used: sectoin" in building.assumptions[-1].en


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"mark": "C1", "bars": "8-25"}], "line 2, column D.*8-D25"),
        ([{"mark": "C1", "ties": "D10@0.3"}], "not in mm"),
        ([{"mark": "C1", "fck_mpa": 210}], "column D.*another unit"),
        ([{"mark": "C1", "section": "0.4x0.6"}], "not in mm"),
        ([{"mark": "C1", "section": "40x60"}], "column D.*too small for concrete"),
        ([{"mark": "C1", "ties": "D10@30"}], "column D.*may be in cm"),
        ([{"mark": "G1", "unbraced_mm": 6}], "column D.*looks like metres"),
        ([{"mark": "C1", "fck(kgf/cm²)": 150}], "line 1, column D.*looks like fck_mpa"),
        ([{"mark": "C1", "fy_mpa": 240}], "column D.*rebar_fy_mpa"),
        ([{"mark": "C1", "grade": "〃"}], "column D.*ditto"),
        (
            [{"mark": "C1", "ties": "D10@200"}, {"mark": "C1", "storeys": "2F", "ties": "-"}],
            "line 3, column D.*does not take away the D10@200",
        ),
        ([{"mark": "C1", "hooks": "45"}], "not one of 90, 135"),
        ([{"mark": "C1", "secondary": "maybe"}], "neither yes nor no"),
        ([{"mark": "C11", "bars": "8-D25"}], "column B.*did you mean 'C1'"),
        ([{"kind": "beam", "mark": "C1", "top_i": "3-D22"}], "of the kind column"),
        ([{"mark": "G1", "bars": "8-D25"}], "a beam has no bars"),
        ([{"kind": "column", "bars": "8-D25"}], "no mark"),
        ([{"mark": "C1", "storeys": "1F~5F", "bars": "8-D25"}], "column C.*no storey"),
        ([{"mark": "W1", "storeys": "1F", "thickness_mm": 150}], "stands only in 2F"),
        ([{"mark": "W1", "effective_height_mm": 3500}], "only 3000 mm high"),
        ([{"mark": "C2", "element": "c001", "bars": "8-D25"}], "has the mark C1"),
        ([{"kind": "load", "dead_kn_m2": 4}], "no storey"),
        ([{"storeys": "1F", "dead_kn_m2": 450}], "another unit"),
        ([{"kind": "component", "mark": "P", "category": "parapet"}], "needs a mark and its"),
        (
            [
                {"mark": "C1", "storeys": s, "bars": b}
                for s, b in (("1-2", "8-D25"), ("2", "8-D22"))
            ],
            "line 3, column D.*C1 in 2F.*contradicts '8-D25' in line 2",
        ),
    ],
)
def test_faults_name_their_cell(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        scheduled(tmp_path, rows, frame(wall=True))


SAMPLE = """kind,mark,storeys,element,section,bars,ties,core_tests_mpa,thickness_mm,dead_kn_m2,shown
column,C1,,,400x500,8-D25,D10@300,19 20 21,,,
column,C1,1F~2F,,,6-D22,,,,,"{""section"": ""400x400""}"
beam,,,y01,H-400x200x8x13,,,,,,
wall,W1,2F,,,,,,1.0B,,
load,,1F,,,,,,,4.5,
"""
SCRAPS = [*'",;\t\n-~@x*?=\0{}[]0.', "1e999", "nan", "9" * 400, "층", "²", "٣", "\u202e", "all", ""]


def test_a_mangled_schedule_is_read_or_refused(tmp_path):
    chance = random.Random(7)
    context = context_for(project(tmp_path, schedule="s.csv"), frame(wall=True))
    outcomes = set()
    for _ in range(300):
        text = SAMPLE
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(SCRAPS) + text[at + chance.choice((0, 1, 5)) :]
        (tmp_path / "s.csv").write_text(text, encoding="utf-8")
        try:
            outcomes.add(0 < sum(floor_weights(read_building(context)).values()) < 1e9)
        except InputError as error:
            outcomes.add(error.file.endswith("s.csv") and "refused")
    assert outcomes == {True, "refused"}
