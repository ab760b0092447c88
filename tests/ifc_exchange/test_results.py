import dataclasses
import zipfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import numpy as np
import pytest
from ifc.models import Model, read
from ifc_exchange.models import AWKWARD, findings, frame_building, full_building, reread
from ifcopenshell.util.element import get_psets
from lxml import etree

import naejin.cli
import naejin.kernel
from naejin.exporters.ifc.bcf import write_topics
from naejin.exporters.ifc.findings import findings_of
from naejin.exporters.ifc.results import write_results
from naejin.exporters.ifc.writer import write_model
from naejin.importers.ifc.opening import open_ifc
from naejin.kernel.building import LeftOut
from naejin.kernel.checks import Check, Objective, Status, Verdict
from naejin.kernel.elements import Source
from naejin.kernel.project import EvaluationSettings, project_for_model
from naejin.kernel.results import Evaluation, Judgement, ObjectiveResult, Outcome, StoreyResult
from naejin.kernel.text import Text

CP = Objective(2400, "CP", Text("Collapse prevention", "붕괴방지"))
LS = Objective(1400, "LS", Text("Life safety", "인명보호"))
SET = "Naejin_Result_2400yr_CP"


def check(subject, ratio, objective=CP, name="shear", procedure="linear-static"):
    status = Status.NOT_CHECKED if ratio is None else Status.FAIL if ratio > 1 else Status.PASS
    return Check(
        subject=subject, check=name, title=Text("Shear", "전단"), clause="5.4.3", status=status,
        demand=ratio, capacity=1.0, objective=objective, mode=Text("brittle", "전단파괴"),
        procedure=procedure,
    )  # fmt: skip


def outcome(checks, procedure="linear-static", verdict=Verdict.FAIL, within_limits=True, **more):
    results = [
        ObjectiveResult(objective=objective, verdict=verdict, within_limits=within_limits)
        for objective in (CP, LS)
    ]
    return Outcome(
        procedure=procedure, title=Text("", ""), objectives=results, checks=checks, **more
    )


def evaluation_of(building, model, *outcomes):
    procedures = ["preliminary", "linear-static", "pushover"]
    project = project_for_model(Path(model)).changed(EvaluationSettings, procedures=procedures)
    decided = [(result, "linear-static") for result in outcomes[0].objectives]
    judgement = Judgement(verdict=Verdict.FAIL, objectives=decided)
    return Evaluation(project=project, building=building, judgement=judgement, outcomes=outcomes)


def sets(path, kind="IfcProduct"):
    model = ifcopenshell.open(path)
    return {product.Name: get_psets(product) for product in model.by_type(kind)}


@pytest.fixture(scope="module")
def evaluated():
    checks = [
        check("C111", 0.4, name="flexure"), check("C111", 1.25), check("C111", 0.9, LS),
        check("C001", 0.5), check("C011", 0.5), check("C011", None), check(AWKWARD, 3.0),
        check("1층", 1.1, name="drift"),
    ]  # fmt: skip
    storeys = [
        StoreyResult(objective=CP, storey="1층", direction="x", shear=250e3, drift_ratio=0.02)
    ]
    return evaluation_of(full_building(), "학교.mgt", outcome(checks, storeys=storeys))


def test_a_midas_model_gets_a_new_file_with_its_results(evaluated, tmp_path):
    assert write_results(evaluated, tmp_path) == []
    path = tmp_path / "학교.results.ifc"
    found = sets(path, "IfcElement")
    column = found["C111"][SET]
    assert (column["Verdict"], column["GoverningCheck"], column["Ratio"]) == ("fail", "shear", 1.25)
    assert (column["Clause"], column["FailureMode"]) == ("5.4.3", "전단파괴")
    assert found["C111"]["Naejin_Result_1400yr_LS"]["Verdict"] == "pass"
    verdicts = [found[name][SET]["Verdict"] for name in ("C001", "C011", "C021", "I1")]
    assert verdicts == ["pass", "incomplete", "not_checked", "fail"]  # I1 fails by its strut
    storey = sets(path, "IfcBuildingStorey")["1층"][SET]
    assert (storey["Verdict"], storey["ShearX_kN"], storey["DriftRatioX"]) == ("fail", 250, 0.02)
    assert storey["FailingMembers"] == 1
    assert sets(path, "IfcBuilding")["건물 0"]["Naejin_Result"]["Verdict"] == "fail"
    assert findings(ifcopenshell.open(path)) == []


def test_only_the_procedures_that_count_are_shown(tmp_path):
    evaluation = evaluation_of(
        full_building(),
        "a.mgt",
        outcome([check("C001", 2.0)], "preliminary"),
        outcome([check("C001", 0.5), check("C011", 1.5)]),
        outcome([check("C021", 0.1)], "pushover", Verdict.INCOMPLETE, within_limits=False),
        outcome([check("F1", 1.5)], "foundation"),
    )
    write_results(evaluation, tmp_path)
    found = sets(tmp_path / "a.results.ifc", "IfcElement")
    verdicts = [found[name][SET]["Verdict"] for name in ("C001", "C011", "C021", "F1")]
    assert verdicts == ["pass", "fail", "not_checked", "fail"]


def test_what_is_partly_known_does_not_pass(tmp_path):
    waived = dataclasses.replace(check("I1", 1.4), status=Status.NOT_APPLICABLE)
    evaluation = evaluation_of(
        full_building(),
        "a.mgt",
        outcome([check("C001", 0.5), check("I1", 0.2), waived, check("2층", 0.5)]),
        outcome([check("C001", 0.5), check("C011", 0.5)], "anchors"),
    )
    write_results(evaluation, tmp_path)
    found = sets(tmp_path / "a.results.ifc", "IfcElement")
    verdicts = [found[name][SET]["Verdict"] for name in ("C001", "C011", "I1")]
    assert verdicts == ["pass", "incomplete", "not_applicable"]
    assert (found["I1"][SET]["Ratio"], found["C001"][SET]["BuildingVerdict"]) == (1.4, "fail")


@pytest.mark.parametrize(
    ("members", "verdict", "left_out", "expected"),
    [
        ([], Verdict.PASS, (), "pass"),
        ([], Verdict.INCOMPLETE, (), "incomplete"),
        ([check("C002", None)], Verdict.FAIL, (), "incomplete"),
        ([], Verdict.FAIL, (LeftOut("9", Text("A cable", "케이블"), True),), "incomplete"),
    ],
)
def test_a_storey_passes_only_on_a_whole_model(members, verdict, left_out, expected):
    building = dataclasses.replace(frame_building(), left_out=left_out)
    own = outcome([check("2층", 0.5), *members], "preliminary", verdict)
    assert findings_of(evaluation_of(building, "a.mgt", own))[0].of(["2층"])[0] == expected


def test_repeated_ids_and_lost_parts_in_an_architect_s_file(tmp_path):
    model = Model().frame(floors=(3500,))
    afloat = model.column(20_000, 0, 3500, 7000)
    guessed = model.column(3000, 0, 0, 3500, material=None)
    read(tmp_path, model)
    path = tmp_path / "model0.ifc"
    file = ifcopenshell.open(path)
    first, twin = sorted(file.by_type("IfcColumn"), key=lambda column: column.id())[:2]
    twin.GlobalId = first.GlobalId
    file.write(path)
    building = naejin.kernel.read(path)
    checks = [
        check(name, 1.5 if element.source.ids == (f"{twin.GlobalId}#{twin.id()}",) else 0.5)
        for name, element in building.elements.items()
    ]
    assert write_results(evaluation_of(building, path, outcome(checks)), tmp_path) == []
    copy = ifcopenshell.open(tmp_path / "model0.results.ifc")
    products = (*map(copy.by_id, (first.id(), twin.id())), *map(copy.by_guid, (afloat, guessed)))
    verdicts = [get_psets(product)[SET]["Verdict"] for product in products]
    assert verdicts == ["pass", "fail", "not_checked", "incomplete"]


def on_columns(path, count):
    """An evaluation in which each of a file's first columns is two stacked elements."""
    building = full_building()
    model = open_ifc(path)
    columns = [column.GlobalId for column in model.by_type("IfcColumn")[:count]]
    names = [f"C{plan}{level}" for plan in ("00", "01", "02") for level in (1, 2)]
    changed = [
        dataclasses.replace(building.elements[name], source=Source((columns[n // 2],)))
        for n, name in enumerate(names)
    ]
    ratios = {"C001": 0.3, "C002": 1.4, "C011": 0.3, "C012": 0.6, "C021": 0.3, "C111": 2.0}
    checks = [check(name, ratio) for name, ratio in ratios.items()]
    return evaluation_of(building.with_elements(changed), path, outcome(checks)), columns


def copy_keeps_the_original(path, tmp_path):
    evaluation, columns = on_columns(path, 3)
    before = path.read_bytes()
    lost = write_results(evaluation, tmp_path)
    assert ["C111" in text.en for text in lost] == [True]
    assert path.read_bytes() == before
    original, first = ifcopenshell.open(path), tmp_path / f"{path.stem}.results.ifc"
    copy = ifcopenshell.open(first)
    assert copy.schema == original.schema
    assert all(str(copy.by_id(entity.id())) == str(entity) for entity in original)
    assert len(findings(copy)) <= len(findings(original))
    verdicts = [get_psets(copy.by_guid(column))[SET]["Verdict"] for column in columns]
    assert verdicts == ["fail", "pass", "incomplete"]

    write_results(on_columns(first, 3)[0], tmp_path)
    again = ifcopenshell.open(tmp_path / f"{first.stem}.results.ifc")
    assert len(list(again)) == len(list(copy))


def test_a_copy_keeps_the_original_and_a_second_run_replaces_the_first(tmp_path):
    write_model(full_building(), tmp_path / "건축.ifc")
    copy_keeps_the_original(tmp_path / "건축.ifc", tmp_path)
    assert reread(tmp_path / "건축.results.ifc").elements["C111"].mark == AWKWARD


@pytest.mark.parametrize("name", ["axisvm-braced.ifc", "steel-core-dtv.ifc"])
def test_copies_of_real_files(name, samples, tmp_path):
    copy_keeps_the_original(samples / "ifc" / name, tmp_path)


def test_topics_select_and_look_at_the_failing_members(evaluated, tmp_path):
    write_topics(evaluated, tmp_path)
    write_results(evaluated, tmp_path)
    model = ifcopenshell.open(tmp_path / "학교.results.ifc")
    with zipfile.ZipFile(tmp_path / "failures.bcf") as archive:
        files = {name: etree.fromstring(archive.read(name)) for name in archive.namelist()}
    assert files.pop("bcf.version").get("VersionId") == "2.1"
    seen = []
    for folder in {name.split("/")[0] for name in files}:
        markup, view = files[f"{folder}/markup.bcf"], files[f"{folder}/viewpoint.bcfv"]
        assert markup.find("Topic").get("Guid") == folder
        assert "5.4.3" in markup.findtext("Topic/Description")
        product = model.by_guid(view.find("Components/Selection/Component").get("IfcGuid"))
        seen.append(product.Name)
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), product)
        corners = ifcopenshell.util.shape.get_shape_vertices(shape, shape.geometry)
        eye, direction = (
            np.array([float(axis.text) for axis in view.find(f"PerspectiveCamera/{name}")])
            for name in ("CameraViewPoint", "CameraDirection")
        )
        rays = corners - eye
        assert np.all(rays @ direction / np.linalg.norm(rays, axis=1) > np.cos(np.radians(30)))
        assert np.linalg.norm(rays, axis=1).max() < 10
    assert sorted(seen) == ["C111", "I1"]


def test_evaluate_writes_the_exports_that_the_project_asks_for(tmp_path):
    demo = Path(naejin.cli.__file__).parent / "demos" / "masonry" / "masonry.mgt"
    (tmp_path / "p.toml").write_text(
        f"format = 1\n[building]\nmodel = '{demo}'\nbuilt = 1980\ngrade = 'I'\n"
        "[site]\nzone = 'I'\nsoil = 'S4'\n[evaluation]\nexports = ['ifc', 'bcf']\n",
        encoding="utf-8",
    )
    evaluation = naejin.kernel.evaluate(tmp_path / "p.toml", tmp_path / "out")
    assert {"masonry.results.ifc", "failures.bcf"} <= set(evaluation.files)
    (building,) = sets(tmp_path / "out" / "masonry.results.ifc", "IfcBuilding").values()
    assert building["Naejin_Result"]["Verdict"] == evaluation.verdict.value
