"""`single-anchor-basic` at the site of its maker's review."""

import json
import re

import pytest
from click.testing import CliRunner

from naejin.cli.main import main
from naejin.kernel.api import calculate
from naejin.kernel.errors import InputError
from naejin.plugins.fasteners.review import solve

SITE = {
    "insulation_mm": 70, "wind_speed_ms": 45, "exposure": "C", "height_m": 100, "sds_g": 0.4766
}  # fmt: skip


def fastener(**inputs):
    return calculate("fastener", [SITE | inputs])[0].values


def test_every_value_agrees_or_has_its_cause():
    rows = list(solve())
    matching = ("Wind", "SDS", "Nb", "Rod, LC1", "Deflection", "Anchorage, LC1")
    assert sum(row.agrees for row in rows if row.quantity.startswith(matching)) == 29
    assert all(row.agrees != bool(row.departs and row.note) for row in rows)


def test_the_values_that_depart_match_the_manuals_hand_calculation():
    expected = {
        "rod_lc2_kn": 0.799, "rod_lc3_kn": 1.247, "rod_947a_kn": 0.690, "anchorage_lc2_kn": 2.940,
        "bracket_lc1_kn": 1.489, "anchorage_lc3_kn": 0, "published_kn": 0.86,
    }  # fmt: skip
    found = fastener()
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("weight", [None, 0.01])
def test_the_concrete_breaks_out_at_one_square_metre(weight):
    found = fastener(weight_kn=weight)
    assert (found["status"], found["allowable_kn"]) == ("fail", 0)
    assert found["governing_mode"] == "concrete breakout"


@pytest.mark.parametrize(
    ("area", "weight", "status"),
    [(0.2, 0.05, "pass"), (0.54, 0.05, "pass"), (0.55, 0.05, "fail"), (0.2, 0.70, "fail")],
)
def test_a_smaller_area_passes(area, weight, status):
    assert fastener(area_m2=area, weight_kn=weight)["status"] == status


def test_the_published_table_is_a_cap_that_area_does_not_scale():
    found = fastener(area_m2=0.1, sds_g=0.05, weight_kn=0.87)
    assert found["calculated_kn"] > 0.87
    assert (found["allowable_kn"], found["status"]) == (0.86, "fail")
    assert found["governing_mode"] == "published allowable weight"
    assert fastener(insulation_mm=75)["published_kn"] == 0.75


def test_no_status_is_given_without_a_weight():
    assert "status" not in fastener(area_m2=0.2)


def test_the_seismic_force_keeps_within_its_bounds():
    assert fastener()["fp_over_wp"] == pytest.approx(1.6 * 0.4766)
    assert fastener(z_m=0, ip=1.5)["fp_over_wp"] == pytest.approx(0.4 * 2.5 * 0.4766 * 1.5)


def test_a_low_building_takes_the_current_edition_whole():
    found = fastener(height_m=12)
    edition = (found["wind_edition"], found["wind_return_period"], found["wind_load_factor"])
    assert edition == ("kds-41-12-00", 500, 1.0)


@pytest.mark.parametrize("depth", [69, 181])
def test_a_depth_outside_the_range_is_refused(depth):
    with pytest.raises(InputError, match="70 to 180 mm"):
        fastener(insulation_mm=depth)


def test_masonry_is_not_a_pass():
    found = fastener(area_m2=0.2, weight_kn=0.05, substrate="masonry")
    assert (found["status"], found["allowable_kn"]) == ("not_checked", None)
    assert found["anchorage_lc1_kn"] is None


def test_the_command_writes_a_report_with_the_table_and_chart(tmp_path):
    report = tmp_path / "review.html"
    pairs = [f"{key}={value}" for key, value in (SITE | {"weight_kn": 0.3}).items()]
    arguments = ["calc", "fastener", *pairs, "--json", "--lang", "en", "--report", str(report)]
    result = CliRunner().invoke(main, arguments)
    assert json.loads(result.stdout)[0]["status"] == "fail"
    page = report.read_text("utf-8")
    assert re.search(r"<svg.*Published by the maker.*</svg>", page, re.S)
    for words in ("Concrete breakout", "grade C", ">0.13<", "does not hold"):
        assert words in page


def test_the_rod_in_wind_is_shown_by_the_reviews_equation_too():
    found = [row.computed for row in solve() if "eq. 27" in row.quantity]
    assert found == pytest.approx([1.49, 0.48], abs=0.005)
    # 9 / 8 × (1 − 6.99 / 28.2) × 99.33 / (0.9 × 180 × 1.144): here compression governs.
    assert fastener(insulation_mm=180)["rod_lc3_kn"] == pytest.approx(0.453, abs=0.001)
