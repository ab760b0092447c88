"""The vendor's kit: data files, modes in Python, and the test that products must pass."""

import math
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import pytest
from fasteners.vendors import TEMPLATE, Raising, registry_with

from naejin.kernel.api import calculate
from naejin.kernel.errors import InputError
from naejin.kernel.text import Text
from naejin.plugins.fasteners import Forces, Mode, Product, Rod
from naejin.plugins.fasteners.testing import check_product

EXAMPLE = Path(__file__).parents[2] / "examples" / "naejin-two-anchor-bracket" / "src"
CASE = {
    "product": "my-product", "insulation_mm": 100, "wind_speed_ms": 30, "exposure": "B",
    "height_m": 30, "sds_g": 0.5, "area_m2": 0.2, "weight_kn": 0.1,
}  # fmt: skip
TITLE = Text("Clip", "클립")


def values(product, **inputs):
    case = CASE | {"product": product.id} | inputs
    return calculate("fastener", [case], registry=registry_with(product))[0].values


def with_mode(make):
    class Clipped(Product):
        def modes(self, at, forces):
            yield from super().modes(at, forces)
            yield make(forces)

    return Clipped.from_file(TEMPLATE)


def edited(tmp_path, old, new):
    text = TEMPLATE.read_text("utf-8")
    assert old in text
    (path := tmp_path / "edited.toml").write_text(text.replace(old, new, 1), "utf-8")
    return path


@pytest.fixture
def bracket(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLE)
    return import_module("two_anchor_bracket").naejin_fasteners()[0]


def test_the_shipped_products_pass_the_product_test(bracket):
    built_in = TEMPLATE.parent / "products" / "single-anchor-basic.toml"
    for product in (Product.from_file(TEMPLATE), Product.from_file(built_in), bracket):
        check_product(product)


def test_the_example_adds_its_screws_and_pries_on_its_anchors(bracket):
    found = values(bracket)
    assert found["status"] == "pass"
    assert found["screws_lc1_kn"] == pytest.approx(0.6 * 2 * 6.5 / 1.4, abs=1e-4)
    Ncb = 310 / 210 * 7 * math.sqrt(21) * 70**1.5 / 1e3
    per_kn = 1.4 * (140 / 90 / (0.65 * Ncb) + 1 / (0.6 * 0.6 * 2 * 0.7 * 25 * math.pi * 0.7))
    assert found["anchorage_lc1_kn"] == pytest.approx(1.2 / per_kn, abs=1e-4)


@pytest.mark.parametrize(("drift", "status"), [(None, "not_checked"), (0.016, "fail")])
def test_a_products_drift_limit_needs_a_drift(bracket, drift, status):
    limited = bracket.model_copy(update={"drift_ratio": 0.015})
    assert values(limited, drift_ratio=drift)["status"] == status


@pytest.mark.parametrize(
    ("make", "fault"),
    [
        (lambda f: Mode("clip", "clip", TITLE, f.shear / 1e3, 5.0, "kN"), "not in N, mm and MPa"),
        (lambda f: Mode("clip", "clip", TITLE, f.shear, 5e3, "kgf"), "not a unit"),
        (lambda f: Mode("clip", "clip", TITLE, 100, 1e3 + f.shear, "kN"), "gains from more weight"),
        (lambda f: Mode("clip", "clip", TITLE, math.nan, 5e3, "kN"), "not a number"),
        (lambda f: Mode("clip", "clip", "Clip", f.shear, 5e3, "kN"), "English and Korean"),
        (lambda f: Mode("clip", "pryout", TITLE, f.shear, 5e3, "kN"), "share a key"),
    ],
)
def test_the_product_test_finds_a_faulty_mode(make, fault):
    with pytest.raises(AssertionError, match=fault):
        check_product(with_mode(make))


def test_the_product_test_finds_a_load_that_is_ignored():
    class Windless(Product):
        def modes(self, at, forces):
            return super().modes(at, replace(forces, axial=0.0))

    with pytest.raises(AssertionError, match="no suction is enough"):
        check_product(Windless.from_file(TEMPLATE))


def test_the_product_test_finds_a_table_that_the_product_cannot_meet(tmp_path):
    with pytest.raises(AssertionError, match=r"rises with depth[\s\S]*gives 3.5 kN at 100 mm"):
        check_product(Product.from_file(edited(tmp_path, "0.35", "3.5")))


def test_a_data_file_is_checked_without_being_installed():
    assert calculate("fastener", [CASE | {"product": str(TEMPLATE)}])[0].values["status"] == "pass"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("embedment_mm", "embedmnt_mm", r"line \d+.*embedment_mm"),
        ("diameter_mm = 12", "diameter_mm = 0.012", "diameter_mm"),
        (", [150, 0.15]", "", "reach the greatest depth"),
        ("format = 1", 'format = 1\nsubstrates = ["masonry"]', "anchor in concrete"),
        ("format = 1", "format =", "not TOML"),
    ],
)
def test_a_slip_in_a_data_file_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        Product.from_file(edited(tmp_path, old, new))


def test_a_product_that_raises_or_gives_no_number_never_passes():
    found = values(Raising.from_file(TEMPLATE))
    assert found["status"] == "not_checked"
    assert "my-product failed: ZeroDivisionError" in found["missing"]
    unknown = with_mode(lambda f: Mode("clip", "clip", TITLE, f.shear, math.nan, "kN"))
    assert values(unknown)["status"] == "not_checked"


def test_a_product_that_claims_masonry_must_check_its_anchorage_there():
    claimed = with_mode(lambda f: Mode("clip", "clip", TITLE, f.shear, 5e3, "kN"))
    claimed = claimed.model_copy(update={"substrates": ["concrete", "masonry"]})
    assert values(claimed, substrate="masonry")["status"] == "not_checked"


def test_a_rod_in_compression_is_amplified_until_it_buckles():
    rod = Rod(name="rod", diameter_mm=12.7, fy_mpa=343, spans_insulation=True, k=1.2)
    # At 180 mm: Pe = 55.38 kN, Pr = 28.16 kN and Mr = 99 327 N·mm.
    bending = 400 * 180 / (1 - 6.99 / 55.38) / 99_327
    mode = next(rod.modes(Forces("wind", 400, -6990), 180))
    assert mode.ratio == pytest.approx(6.99 / 28.16 + 8 / 9 * bending, rel=1e-3)
    assert next(rod.modes(Forces("wind", 0, -56e3), 180)).ratio == math.inf


def test_the_area_on_one_fastener_limits_its_cone():
    case = {
        "insulation_mm": 70, "wind_speed_ms": 45, "exposure": "C", "height_m": 100, "sds_g": 0.5,
        "area_m2": 0.01, "weight_kn": 0.1,
    }  # fmt: skip

    def cone(**more):
        checks = calculate("fastener", [case | more])[0].checks
        pryout = next(check for check in checks if check.check.endswith("pryout"))
        return pryout.capacity / (0.75 * 0.7 * 7 * 21**0.5 * 45**1.5)

    assert cone() == pytest.approx(100**2 / 135**2)
    assert cone(pitch_mm=200) == pytest.approx(1)
