"""What was released keeps working. Never edit the files in format1: add others beside them."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest
from compatibility.surface import entries, promised, surface
from openpyxl import load_workbook

import naejin.kernel
from naejin.kernel.elements import Column, Footing, Wall

HERE = Path(__file__).parent
SCHEMA = json.loads((HERE.parents[1] / "docs" / "schemas" / "results.json").read_text("utf-8"))


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(HERE / "format1", tmp_path / "stored")


def keys(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if isinstance(value, dict):
        return {path}.union(*(keys(inner, f"{path}.{key}") for key, inner in value.items()))
    return {path}


def test_no_public_name_is_lost_or_added_unawares():
    now, before = entries(surface()), entries(promised())
    assert before - now == set()
    assert now - before == set(), "run python tests/compatibility/surface.py"


def test_the_project_and_its_schedule_open_whole(stored):
    building = naejin.kernel.read(stored / "office.toml")
    bars = {(column.storey, column.facts["bars"].value) for column in building.all(Column)}
    assert bars == {("1F", "8-D22"), ("2F", "8-D19")}
    assert [footing.size_x for footing in building.all(Footing)] == [2200] * 4
    assert sorted(wall.role for wall in building.all(Wall)) == ["infill", "sill"]
    assert not [words for words in building.assumptions if "not recognised" in words.en]


def test_init_keeps_every_cell_of_the_schedule(stored):
    def cells():
        book = load_workbook(stored / "office-schedule.xlsx")
        return {
            (s.title, c.row, c.value) for s in book for row in s["6:20"] for c in row if c.value
        }

    before = cells()
    naejin.kernel.init(stored / "office.toml")
    assert before <= cells()


def test_results_keep_their_keys_and_their_schema(stored):
    evaluation = naejin.kernel.evaluate(stored / "office.toml", stored / "out")
    assert not evaluation.failures
    old, new = (
        json.loads((f / "results.json").read_text("utf-8")) for f in (stored, stored / "out")
    )
    for results in (old, new):
        jsonschema.validate(results, SCHEMA)
    assert keys(old) <= keys(new)
    assert new.keys() <= SCHEMA["properties"].keys() | SCHEMA["$defs"]["found"]["properties"].keys()


def test_the_stock_sheet_is_ranked(stored):
    ranking = naejin.kernel.screen(stored / "stock.csv", stored / "out")
    # The two worked examples of docs/preliminary.md.
    assert [row["ratio"] for row in ranking] == pytest.approx([9.111, 2.487], rel=1e-3)
