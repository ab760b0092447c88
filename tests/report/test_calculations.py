"""The report of `naejin calc`, in Korean."""

import re

import pytest
from report.korean import strays

from naejin.exporters.report.calculations import write_calculations
from naejin.exporters.report.terms import Terms
from naejin.exporters.report.voice import Voice
from naejin.kernel import calculate
from naejin.kernel.hooks import Calculator
from naejin.kernel.registry import Registry
from naejin.kernel.results import Calculation
from naejin.kernel.text import Text

REGISTRY = Registry()
TERMS = Terms(Voice("ko"), Calculation({}))
WIND = {"wind_speed_ms": 45, "exposure": "C", "height_m": 100}


def test_every_input_of_every_calculator_has_its_korean():
    calculators = REGISTRY.all("calculators", Calculator).values()
    keys = {key for c in calculators for key, f in c.inputs.model_fields.items() if not f.title}
    assert [key for key in sorted(keys) if TERMS.label(key) == f"`{key}`"] == []


@pytest.mark.parametrize(
    ("key", "label"),
    [
        ("wind_suction_kn_m2", "부압 (kN/m²)"),
        ("m_tension_ls", "m계수, 인장, 인명안전"),
        ("negative_cp_rad", "부방향 붕괴방지 허용변형 (rad)"),
        ("vendors_own_kn", "`vendors_own_kn`"),
    ],
)
def test_a_label_is_built_from_its_term_qualifiers_and_unit(key, label):
    assert TERMS.label(key) == label


@pytest.mark.parametrize(
    ("name", "case", "shown"),
    [
        ("fastener", WIND | {"insulation_mm": 70, "sds_g": 0.5}, "앵커 강봉 허용중량, LC3 (kN)"),
        ("component", {"category": "mechanical", "type": "pump", "sxs_g": 0.5}, "기계장비"),
        ("spectrum", {"zone": "I", "soil": "S4"}, "지반종류"),
    ],
)
def test_the_first_table_holds_no_english(tmp_path, name, case, shown):
    results = calculate(name, [case], registry=REGISTRY)
    write_calculations(Text("Case", "검토"), results, tmp_path / "c.html", "ko")
    page = (tmp_path / "c.html").read_text("utf-8")
    table = page.rpartition("입력값 및 결과")[2].partition("</table>")[0]
    cells = re.findall(r">([^<]+)<", table)
    assert shown in cells
    assert not strays(cells) and "<code>" not in table and "`" not in table
