"""The page in Chromium, opened from its file with the network off."""

import json
import shutil
from dataclasses import replace

import pytest
from report import forms

from naejin.exporters.report.inspection import write_inspection
from naejin.kernel.elements import Column
from naejin.kernel.facts import Fact, Origin

playwright = pytest.importorskip("playwright.sync_api")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")

MARK = "<img src=x onerror=alert(1)>"
MIDDLE = "id => viewer.shown.find((item) => item.member.id === id).middle"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, model = tmp_path_factory.mktemp("page"), forms.weak_frame()
    model = model.with_elements(replace(column, mark=MARK) for column in model.all(Column))
    forms.written(folder, model, '[report]\nforms = ["html"]\n')
    return folder


@pytest.fixture(scope="module")
def checks(folder):
    return json.loads((folder / "results.json").read_text("utf-8"))["checks"]


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser):
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 900})
    page, trouble = context.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda r: r.url.endswith(".html") or trouble.append(r.url))

    def opened(path):
        page.goto(path.as_uri())
        page.wait_for_selector("canvas")
        return page

    yield opened
    context.close()
    assert not trouble


def click_member(page, name):
    x, y, _ = page.evaluate(MIDDLE, name)
    page.locator("canvas").click(position={"x": x, "y": y})
    return page.locator("#sheet")


def test_a_click_on_a_failing_member_opens_its_sheet(visit, folder, checks):
    number, worst = max(
        ((n, c) for n, c in enumerate(checks, 1) if c["subject"].startswith("C")),
        key=lambda pair: pair[1]["ratio"] or 0,
    )
    assert worst["status"] == "fail"
    sheet = click_member(visit(folder / "report.html"), worst["subject"])
    assert f"{MARK} ({worst['subject']})" in sheet.locator("h3").inner_text()
    assert f"No. {number})" in sheet.locator("h4").inner_text()
    text = sheet.inner_text()
    assert all(words in text for words in (worst["clause"], f"{worst['ratio']:.2f}", "× Fail"))
    symbols = sheet.locator(".steps tbody td:first-child").all_inner_texts()
    assert {"fck", "Main bars"} <= set(symbols)


def test_filters_and_sorting(visit, folder, checks):
    page = visit(folder / "report.html")
    page.select_option("#storey", "2F")
    page.select_option("#objective", label="1400 years, life safety")
    assert set(page.evaluate("viewer.shown.map((item) => item.member.storey)")) == {"2F"}
    wanted = [
        number
        for number, c in enumerate(checks, 1)
        if (c["procedure"], c["storey"]) == ("linear-static", "2F")
        and c["return_period"] in (1400, None)
    ]
    first = page.locator("#checks tbody td").first
    for end in (max, min):
        page.click("#checks th >> nth=0")
        assert first.inner_text() == str(end(wanted))
    page.select_option("#procedure", label="Preliminary evaluation")
    assert checks[int(first.inner_text()) - 1]["procedure"] == "preliminary"


def test_inspection_marks_what_was_moved_and_guessed(visit, tmp_path):
    model = forms.weak_frame()
    moved, guessed = model.elements["C0,0,1"], model.elements["C2,0,1"]
    model = model.with_elements(
        [
            replace(moved, facts={"moved_mm": Fact(150.0, Origin.COMPUTED)}),
            replace(guessed, facts={"guessed": Fact(True, Origin.ASSUMED)}),
        ]
    )
    write_inspection(model, tmp_path / "inspect.html", "en")
    page = visit(tmp_path / "inspect.html")
    signs = page.evaluate("viewer.shown.filter((i) => i.sign).map((i) => [i.member.id, i.sign])")
    assert dict(signs) == {moved.id: "→", guessed.id: "?"}
    assert "150 mm" in click_member(page, moved.id).inner_text()
    assert {"→150", "?"} <= set(page.locator("svg text").all_text_contents())
