import re
from pathlib import Path

from pytest import approx
from schedules.frame import context_for, edited, frame, project

from naejin.kernel.elements import Footing, Wall
from naejin.kernel.run import read_building
from naejin.kernel.weights import floor_weights

PAGE = (Path(__file__).parents[2] / "docs" / "schedule.md").read_text(encoding="utf-8")


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_edits_weigh_what_the_page_says(tmp_path):
    building = edited(tmp_path, block("toml"))
    printed = float(re.search(r"= ([\d.]+) kN\.", PAGE)[1])
    assert (len(building.all(Wall)), len(building.all(Footing))) == (2, 3)
    gain = floor_weights(building)["1F"] - floor_weights(frame())["1F"]
    assert gain / 1e3 == approx(2 * printed)


def test_the_csv(tmp_path):
    (tmp_path / "bars.csv").write_text(block("csv"))
    upper = read_building(context_for(project(tmp_path, schedule="bars.csv"))).elements["c002"]
    found = upper.facts["bars"].value, upper.facts["ties"].value, upper.section.h
    assert found == ("8-D22", "HD10@300", 500)
