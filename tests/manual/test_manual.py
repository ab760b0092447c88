"""The manual's commands run, its links lead somewhere, and its generated parts are current."""

import json
import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

from naejin.cli.main import main
from naejin.kernel import convert, screen

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def blocks(page, language):
    fenced = re.findall(r"```(\w*)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    return [code for name, code in fenced if re.fullmatch(language, name)]


def run(line):
    result = CliRunner().invoke(main, shlex.split(line)[1:])
    assert result.exit_code == 0, f"{line}\n{result.output}"
    return result.output


@pytest.mark.parametrize("name", ["first-evaluation.md", "quick-start.ko.md", "basis.md"])
def test_commands_run_as_written(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"^\$ (.*)", "".join(blocks(DOCS / name, "console")), re.MULTILINE)
    assert lines
    for line in lines:
        assert run(line)


def commands_in(page):
    code = "".join(blocks(page, r"\w*")).replace("\\\n", " ")
    return [shlex.split(line, comments=True) for line in re.findall(r"^naejin (.*)", code, re.M)]


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    """The smallest demo, under the names that the pages use."""
    folder = tmp_path_factory.mktemp("models")
    model = shutil.copy(ROOT / "cli" / "demos" / "steel" / "steel.mgt", folder / "school.mgt")
    (folder / "school.toml").write_text('format = 1\n[building]\nmodel = "school.mgt"\n')
    for name in ("school.ifc", "building.e2k"):
        convert(model, folder / name)
    return folder


@pytest.mark.parametrize("page", list(filter(commands_in, PAGES)), ids=lambda page: page.name)
def test_the_other_pages_commands(page, models, tmp_path, monkeypatch):
    """Whole evaluations, and what needs the reader's own plugin or data, are only parsed."""
    monkeypatch.chdir(shutil.copytree(models, tmp_path / "work"))
    for name, *arguments in commands_in(page):
        line = shlex.join(["naejin", name, *arguments])
        if name in ("demo", "evaluate", "screen") or re.search("=acme|specimens=", line):
            main.get_command(None, name).make_context(name, arguments)
        else:
            assert run(line)


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "cli" / "demos" / "school", "school")
    exec(blocks(DOCS / "commands.md", "python")[0], {})
    counts, verdict, sxs = capsys.readouterr().out.splitlines()
    assert "'columns': 108" in counts
    assert verdict.startswith("fail ['1F'")
    assert float(sxs) == pytest.approx(0.748)


def test_the_stock_sheet_example_is_ranked(tmp_path):
    (tmp_path / "stock.csv").write_text(blocks(DOCS / "screening.md", "csv")[0])
    assert [entry["rank"] for entry in screen(tmp_path / "stock.csv", tmp_path)] == [1]


def test_every_command_is_in_the_manual():
    page = (DOCS / "commands.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `naejin (\w+)", page, re.MULTILINE)) == set(
        main.list_commands(None)
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_settings_are_real(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    schema = json.loads((DOCS / "schemas" / "project.json").read_text(encoding="utf-8"))
    for block in blocks(page, "toml"):
        tables = tomllib.loads(block)
        if tables.keys() <= schema["properties"].keys():
            building = {"model": "model.ifc", **tables.get("building", {})}
            jsonschema.validate({"format": 1, **tables, "building": building}, schema)


def test_the_reference_and_the_schema_are_current():
    for path, text in runpy.run_path(str(DOCS / "generate.py"))["pages"]().items():
        assert path.read_text(encoding="utf-8") == text, "run python docs/generate.py"
