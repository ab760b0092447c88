import re
import tomllib
from dataclasses import replace

import openpyxl
import pytest
from schedules.frame import context_for, frame, project

from naejin.importers.schedules.init import init
from naejin.kernel.elements import Column
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Field, Origin
from naejin.kernel.hooks import Checker, hook
from naejin.kernel.run import read_building
from naejin.kernel.sections import rectangle
from naejin.kernel.systems import System
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights
from naejin.plugins.guideline.inputs import fact

COLUMNS = "기둥 Columns"


def run(folder, building=None, **hooks):
    return init(context_for(folder / "a.frame", building, **hooks), folder)


def read(folder, building=None, **hooks):
    return read_building(context_for(folder / "a.toml", building, **hooks))


def cell(book, row, key, sheet=COLUMNS):
    (heading,) = (c for c in book[sheet][5] if c.value and c.value.split("\n")[-1] == key)
    return book[sheet].cell(row, heading.column)


def type_in(path, row, **values):
    book = openpyxl.load_workbook(path)
    for key, value in values.items():
        cell(book, row, key).value = value
    book.save(path)


def with_columns(where=lambda column: True, **changes):
    model = frame()
    return model.with_elements(replace(c, **changes) for c in model.all(Column) if where(c))


def test_an_untouched_schedule_shows_the_model_and_changes_nothing(tmp_path):
    book = openpyxl.load_workbook(run(tmp_path)[1])
    shown = [cell(book, 6, key).value for key in ("mark", "count", "section", "fck_mpa", "bars")]
    assert shown == ["C1", 6, "400x400", 21, None]
    assert cell(book, 6, "dead_kn_m2", "하중 Loads").value == 4
    building = read(tmp_path)
    column = building.elements["c001"]
    assert fact(column, "fck_mpa").origin is Origin.MODEL
    assert column.facts["?bars"].where.endswith(
        f"{COLUMNS}, cell {cell(book, 6, 'bars').coordinate}"
    )
    assert (floor_weights(building), building.assumptions) == (floor_weights(frame()), ())


def test_a_second_run_with_nothing_new_touches_no_file(tmp_path):
    before = {path: path.read_bytes() for path in run(tmp_path)}
    assert {path: path.read_bytes() for path in run(tmp_path)} == before


def test_a_formula_without_a_result_stays_and_is_named(tmp_path):
    schedule = run(tmp_path)[1]
    type_in(schedule, 6, fck_mpa="=210/10")
    run(tmp_path)
    book = openpyxl.load_workbook(schedule)
    assert (cell(book, 6, "fck_mpa").value, book[COLUMNS].max_row) == ("=210/10", 7)
    with pytest.raises(InputError, match="no saved result"):
        read(tmp_path)


def test_a_mark_that_changes_up_the_building_gets_a_row_for_each_part(tmp_path):
    model = with_columns(lambda c: c.storey == "2F", section=rectangle("", 300, 300))
    book = openpyxl.load_workbook(run(tmp_path, model)[1])
    rows = [
        [cell(book, row, key).value for key in ("mark", "storeys", "section")] for row in (6, 7)
    ]
    assert rows == [["C1", "1F", "400x400"], ["C1", "2F", "300x300"]]


def test_typed_work_survives_a_changed_model(tmp_path):
    toml, schedule = run(tmp_path)
    type_in(schedule, 6, bars="8-D25", fck_mpa=18, note="도면 S-12")
    type_in(schedule, 7, ties="not yet known")
    book = openpyxl.load_workbook(schedule)
    book.create_sheet("계산")["B2"] = "=1+2"
    book.save(schedule)
    text = toml.read_text(encoding="utf-8").replace("# built = 1985", "built = 1979  # 대장")
    toml.write_text(text, encoding="utf-8")
    before = schedule.read_bytes()

    model = with_columns(section=rectangle("", 500, 500))
    model = model.with_elements([replace(model.elements["c002"], mark="C9")])
    copy = run(tmp_path, model)[2]
    book = openpyxl.load_workbook(schedule)
    kept = [cell(book, 6, key).value for key in ("bars", "fck_mpa", "note", "section", "count")]
    assert kept == ["8-D25", 18, "도면 S-12", "500x500", 5]
    assert (cell(book, 7, "ties").value, cell(book, 8, "mark").value) == ("not yet known", "C9")
    assert book["계산"]["B2"].value == "=1+2"
    assert (copy.read_bytes(), toml.read_text(encoding="utf-8")) == (before, text)


def test_a_value_shown_from_an_earlier_model_does_not_override_the_new_one(tmp_path):
    run(tmp_path)
    building = read(tmp_path, with_columns(section=rectangle("", 300, 300)))
    assert building.elements["c001"].section.h == 300
    assert "from an earlier model" in building.assumptions[0].en


def test_a_column_that_was_deleted_comes_back_without_harm(tmp_path):
    schedule = run(tmp_path)[1]
    type_in(schedule, 6, bars="8-D25")
    book = openpyxl.load_workbook(schedule)
    book[COLUMNS].delete_cols(cell(book, 6, "ties").column)
    book.save(schedule)
    run(tmp_path)
    type_in(schedule, 6, ties="D10@200")
    facts = read(tmp_path).elements["c001"].facts
    assert (facts["bars"].value, facts["ties"].value) == ("8-D25", "D10@200")


def test_a_shown_value_cannot_hide_a_typed_one(tmp_path):
    schedule = run(tmp_path)[1]
    type_in(schedule, 8, mark="*", fck_mpa=27)
    with pytest.raises(InputError, match=r"shows the model's 21, but .* says 27"):
        read(tmp_path)
    run(tmp_path)
    type_in(schedule, 6, fck_mpa=21)
    elements = read(tmp_path).elements
    assert [fact(elements[name], "fck_mpa").value for name in ("c001", "c011")] == [21, 27]


class Jacket(System):
    id, title = "jacket", Text("Jacket", "보강재")
    fields = (Field("wrap", Text("Wrap", "보강 섬유"), ("column",), choices=("carbon", "glass")),)

    def claims(self, run, element):
        return False


@pytest.mark.parametrize(
    "vendor",
    [
        {"naejin_systems": hook(lambda: [Jacket()])},
        {"naejin_checks": hook(lambda: [Checker("s", Jacket.title, print, Jacket.fields)])},
    ],
)
def test_a_vendors_plugin_adds_its_own_column(tmp_path, vendor):
    run(tmp_path)
    schedule = run(tmp_path, **vendor)[1]
    lists = openpyxl.load_workbook(schedule)[COLUMNS].data_validations.dataValidation
    assert '"carbon,glass"' in [rule.formula1 for rule in lists]
    type_in(schedule, 6, wrap="Glass")
    assert read(tmp_path, **vendor).elements["c001"].facts["wrap"].value == "glass"


@pytest.mark.parametrize("mark", ["=SUM(A1)", "+C1", "001", "400×600", "기둥\x07 1", "1-3", "a\nb"])
@pytest.mark.parametrize("name", ["s.xlsx", "s.csv"])
def test_any_mark_stays_text_and_finds_its_elements(tmp_path, mark, name):
    model = with_columns(mark=mark)
    context = context_for(project(tmp_path, schedule=name), model)
    schedule = init(context, tmp_path)[1]
    assert len(init(context, tmp_path)) == 2
    if name.endswith("xlsx"):
        assert cell(openpyxl.load_workbook(schedule), 6, "mark").data_type == "s"
    else:
        assert not re.search(r',"?[=+]', schedule.read_text(encoding="utf-8-sig"))
    assert "?bars" in read(tmp_path, model).elements["c001"].facts


def test_a_csv_written_by_hand_is_extended(tmp_path):
    (tmp_path / "s.csv").write_text(
        "기둥 일람표\n부재명;주근;담당\nC1;8-D25;김\n", encoding="cp949"
    )
    schedule = init(context_for(project(tmp_path, schedule="s.csv")), tmp_path)[1]
    lines = schedule.read_text(encoding="utf-8-sig").splitlines()
    assert lines[0] == "기둥 일람표" and lines[2].startswith("C1;8-D25;김;")
    building = read(tmp_path)
    assert building.elements["c001"].facts["bars"].value == "8-D25"
    assert "?top_i" in building.elements["x001"].facts


def test_the_project_file_lists_every_key_and_can_be_uncommented(tmp_path):
    context = context_for(tmp_path / "a.frame")
    kinds = [kind for _, kind in context.registry.offers("settings")]
    text = init(context, tmp_path, [kind.table for kind in kinds])[0].read_text(encoding="utf-8")
    body = text[text.index("format = 1") :]
    opened = tomllib.loads(re.sub(r"(?m)^# ", "", body))
    for kind in kinds:
        assert set(opened[kind.table]) == {f.alias or k for k, f in kind.model_fields.items()}


def test_other_tables_are_named_and_added_on_request(tmp_path):
    path = run(tmp_path)[0]
    before = path.read_text(encoding="utf-8")
    assert "내진등급" in before and "pushover," in before and "[pushover]" not in before
    init(context_for(path), tmp_path, ["pushover"])
    after = path.read_text(encoding="utf-8")
    assert after.startswith(before) and tomllib.loads(after)["pushover"] == {}
    with pytest.raises(InputError, match="Did you mean 'retrofit'"):
        init(context_for(path), tmp_path, ["retrofits"])


def test_another_models_project_is_left_alone(tmp_path):
    (tmp_path / "a.toml").write_text(text := 'format = 1\n[building]\nmodel = "other.frame"\n')
    with pytest.raises(InputError, match="is not for a"):
        run(tmp_path)
    assert (tmp_path / "a.toml").read_text() == text
