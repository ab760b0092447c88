"""From an IFC model and a schedule to results.json."""

import json
from types import SimpleNamespace

import pytest
from ifc.models import Model

from naejin.kernel.api import evaluate, init
from naejin.kernel.hooks import hook
from naejin.kernel.registry import Registry

PROJECT = """format = 1
[building]
model = "house.ifc"
built = 2005
grade = "II"
{schedule}
[site]
zone = "II"
soil = "S2"
[report]
forms = []
[cladding]
wind_speed_ms = 35
exposure = "C"
"""
FACADE = '[[cladding.facades]]\nproduct = "{}"\nspacing_mm = 600\n'


class Outside(Model):
    def wall(self, *place, **options):
        super().wall(*place, **options)
        wall, flag = self.last, self.add("IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$)")
        group = self.add(f"IFCPROPERTYSET('{self.guid()}',$,'Pset_WallCommon',$,({flag}))")
        self.add(f"IFCRELDEFINESBYPROPERTIES('{self.guid()}',$,$,$,({wall}),{group})")


def project(folder, core="Concrete", facade="", rows=None):
    layers = (("Granite", 30), ("Air", 40), ("Insulation", 100), (core, 200))
    model = Outside().box(0, 3000, thickness=370, material=layers)
    model.slab(100, 100, 7900, 5900, 3000)
    model.write(folder / "house.ifc")
    if rows:
        (folder / "schedule.csv").write_text(rows, "utf-8")
    text = PROJECT.format(schedule='schedule = "schedule.csv"' * bool(rows)) + facade
    (path := folder / "house.toml").write_text(text, "utf-8")
    return path


def results(path, **options):
    evaluate(path, path.parent / "out", **options)
    found = json.loads((path.parent / "out" / "results.json").read_text("utf-8"))
    return found, [record for record in found["records"] if record["procedure"] == "fasteners"]


@pytest.mark.parametrize(("core", "status"), [("Concrete", "pass"), ("Brick", "not_checked")])
def test_wall_layers_give_the_weight_the_insulation_and_the_substrate(tmp_path, core, status):
    found, records = results(project(tmp_path, core, FACADE.format("single-anchor-basic")))
    assert [(r["zone"], r["status"]) for r in records] == [("corner", status), ("field", status)]
    assert sum(record["area_m2"] for record in records) == pytest.approx(28 * 3, rel=0.05)
    cap = next(c for c in found["checks"] if c["check"] == "single-anchor-basic:published")
    assert (cap["demand"], cap["capacity"]) == pytest.approx((0.36 * (0.66 + 0.06), 0.52))


def test_a_schedule_row_adds_cladding(tmp_path):
    rows = (
        "mark,storeys,category,area_m2,weight_kn,fastener,insulation_mm,spacing_mm,substrate\n"
        "P1,all,cladding,40,20,single-anchor-basic,180,600 900,콘크리트\n"
    )
    found, records = results(project(tmp_path, rows=rows))
    assert {(r["mark"], r["status"]) for r in records} == {("P1", "fail")}
    # 0.5 kN/m² under a cap of 0.13 kN allows 0.26 m².
    assert [r["products"][0]["widest_spacing_mm"] for r in records] == [500, 500]
    assert found["verdict"] == "fail"


def test_init_keeps_what_the_facades_give(tmp_path):
    path = project(tmp_path, facade=FACADE.format("single-anchor-basic"))
    init(path)
    found, records = results(path)
    assert {record["status"] for record in records} == {"pass"}
    assert not [line for line in found["assumptions"] if "earlier model" in line]


def test_a_product_whose_plugin_fails_is_named_and_the_run_completes(tmp_path):
    @hook
    def naejin_fasteners():
        raise ImportError("no module named acme")

    registry = Registry({"acme": SimpleNamespace(naejin_fasteners=naejin_fasteners)})
    found, _ = results(project(tmp_path, facade=FACADE.format("acme-clip")), registry=registry)
    assert found["failures"] == ["Plugin acme failed: ImportError: no module named acme"]
    assert {c["status"] for c in found["checks"] if c["procedure"] == "fasteners"} == {
        "not_checked"
    }
    assert found["storeys"]
    assert found["verdict"] == "incomplete"
