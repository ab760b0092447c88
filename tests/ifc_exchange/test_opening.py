import random
import re
import zipfile

import pytest

from naejin.importers.ifc.opening import open_ifc
from naejin.kernel.errors import InputError

STEP = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('a','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
/* it's a comment; #9 */
#1=IFCCARTESIANPOINT((0.,1.5E+003,2.));
#2=IFCAXIS2PLACEMENT3D(#1,*,$);
#3=IFCMATERIAL('철근 콘크리트 기둥','it''s * #77; C:\\temp',$);
#4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
ENDSEC;
END-ISO-10303-21;
"""
XML_2X3 = """<?xml version="1.0" encoding="utf-8"?>
<ex:iso_10303_28 xmlns:ex="urn:iso.org:standard:10303" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<uos xmlns="http://www.iai-tech.org/ifcXML/IFC2x3/FINAL">
<IfcMaterial id="i1"><Name>철근 콘크리트 기둥</Name></IfcMaterial>
<IfcAxis2Placement3D id="i2"><Location><IfcCartesianPoint ref="i3" xsi:nil="true"/></Location></IfcAxis2Placement3D>
<IfcCartesianPoint id="i3"><Coordinates><IfcLengthMeasure>0.</IfcLengthMeasure>
<IfcLengthMeasure>1500</IfcLengthMeasure><IfcLengthMeasure>2.</IfcLengthMeasure></Coordinates></IfcCartesianPoint>
<IfcSIUnit id="i4"><UnitType>lengthunit</UnitType><Prefix>milli</Prefix><Name>metre</Name></IfcSIUnit>
<IfcPropertySingleValue id="i5"><Name>it's</Name><NominalValue><IfcBoolean>true</IfcBoolean></NominalValue></IfcPropertySingleValue>
</uos>
</ex:iso_10303_28>
"""  # noqa: E501
XML_4 = """<?xml version="1.0"?>
<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<header><name>a</name></header>
<IfcMaterial id="m" Name="철근 콘크리트 기둥"/>
<IfcBuildingStorey id="s" GlobalId="0ufrSuxdDDj9OVSMUAKIdq" Name="1F" Elevation="3.5" CompositionType="element">
<ObjectPlacement xsi:type="IfcLocalPlacement"><RelativePlacement><IfcAxis2Placement3D>
<Location Coordinates="0 1500 2"/></IfcAxis2Placement3D></RelativePlacement></ObjectPlacement>
<ContainsElements><IfcRelContainedInSpatialStructure GlobalId="1wJun_f_jB49C_eX0A9oYe">
<RelatedElements><IfcColumn ref="c" xsi:nil="true"/></RelatedElements></IfcRelContainedInSpatialStructure></ContainsElements>
</IfcBuildingStorey>
<IfcColumn id="c" GlobalId="0LbD5JHcv4NQ9KrSrj2cx1" PredefinedType="column"/>
<IfcCartesianPointList3D CoordList="0 0 0 1 2 3"/>
<IfcSIUnit UnitType="lengthunit" Prefix="milli" Name="metre"/>
<IfcPropertySingleValue Name="it's"><NominalValue><IfcBoolean-wrapper>true</IfcBoolean-wrapper></NominalValue></IfcPropertySingleValue>
</ifcXML>
"""  # noqa: E501


def opened(tmp_path, data, name="a.ifc", **options):
    path = tmp_path / name
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return open_ifc(path, **options)


def refusal(tmp_path, data):
    with pytest.raises(InputError) as caught:
        opened(tmp_path, data)
    return caught.value


def zipped(tmp_path, entries):
    with zipfile.ZipFile(tmp_path / "z", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in entries.items():
            archive.writestr(name, text)
    return (tmp_path / "z").read_bytes()


@pytest.mark.parametrize("text", [STEP, XML_2X3, XML_4], ids=["step", "xml2x3", "xml4"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp949"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(text, encoding, line_end, tmp_path):
    model = opened(tmp_path, text.replace("\n", line_end).encode(encoding), "학교 본관.IFC")
    assert model.by_type("IfcMaterial")[0].Name == "철근 콘크리트 기둥"
    assert model.by_type("IfcAxis2Placement3D")[0].Location.Coordinates == (0, 1500, 2)
    assert model.by_type("IfcSIUnit")[0].Prefix == "MILLI"


def test_a_star_is_unset_except_inside_text(tmp_path):
    model = opened(tmp_path, STEP)
    assert model.by_id(2).Axis is None
    assert model.by_id(3).Description == "it's * #77; C:\\temp"
    assert "IFCSIUNIT(*," in model.to_string()


@pytest.mark.parametrize(
    ("label", "schema"),
    [("IFC4X3", "IFC4X3"), ("IFC4X3_RC4", "IFC4X3"), ("IFC2X_FINAL", "IFC2X3"), ("IFC4X1", "IFC4")],
)
def test_refused_labels_open_and_are_reported(label, schema, tmp_path):
    notes = []
    assert opened(tmp_path, STEP.replace("'IFC4'", f"'{label}'"), notes=notes).schema == schema
    assert label in notes[0].en


@pytest.mark.parametrize(("kind", "blocks"), [("IFCNEWBEAM", True), ("IFCOLDCURVESTYLE", False)])
def test_unknown_records_are_named_and_the_rest_read(kind, blocks, tmp_path):
    notes = []
    model = opened(tmp_path, STEP.replace("#3=", f"#8={kind}('a;b');\n#3="), notes=notes)
    assert model.by_id(3).Name == "철근 콘크리트 기둥"
    assert [(kind in note.text.en, note.blocks_pass) for note in notes] == [(True, blocks)]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("*NODE\n1, 0, 0, 0", 1, "not an IFC file"),
        (STEP[:60], 1, "header is cut off"),
        (STEP[: STEP.index("콘크리트")], 11, "cut off"),
        (STEP[: STEP.index("#4=")], 12, "cut off"),
        (STEP.replace("(#1,", "(#55,"), 10, "#55 is referred to"),
        (STEP.replace("#4=", "#2="), 12, "#2 is defined twice"),
        (STEP.replace("#4=", "#99999999999="), 12, "largest id"),
        (STEP.replace("1.5E+003", "NaN"), 9, "no number"),
        (STEP.replace("1.5E+003", "-1.#IND"), 9, "no number"),
        (STEP.replace("1.5E+003", "1.E999"), 9, "too large"),
        (STEP.replace("1.5E+003", "(" * 5000 + ")" * 5000), 9, "damaged"),
        (STEP.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"), 5, "AUTOMOTIVE_DESIGN"),
        ("<html><body/></html>", 1, "not ifcXML"),
        (XML_2X3[: XML_2X3.index("<Prefix>")], 8, "cut off"),
        (XML_2X3.replace('ref="i3"', 'ref="i33"'), 5, "'i33' is referred to"),
        (XML_2X3.replace('id="i4"', 'id="i1"'), 8, "defined twice"),
        (XML_2X3.replace(">1500<", ">NaN<"), 7, "'NaN' is not a value"),
        (XML_2X3.replace("milli", "tiny"), 8, "'tiny' is not a value"),
        (XML_2X3.replace("milli", "<a>" * 300 + "</a>" * 300), 8, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_names_its_line(text, line, cause, tmp_path):
    error = refusal(tmp_path, text)
    assert (error.place, cause in error.cause) == (f"line {line}", True), str(error)


def test_xml_entities_are_never_expanded(tmp_path):
    (tmp_path / "other.txt").write_text("elsewhere")
    doctype = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>\n<ex:iso'
    text = XML_2X3.replace("<ex:iso", doctype, 1).replace("기둥", "&e;")
    assert "DOCTYPE" in refusal(tmp_path, text).cause


def test_ifc4_xml_nests_objects_under_inverse_attributes(tmp_path):
    model = opened(tmp_path, XML_4)
    assert model.by_type("IfcColumn")[0].ContainedInStructure[0].RelatingStructure.Elevation == 3.5
    assert model.by_type("IfcCartesianPointList3D")[0].CoordList == ((0, 0, 0), (1, 2, 3))
    assert model.by_type("IfcPropertySingleValue")[0].NominalValue.wrappedValue is True


@pytest.mark.parametrize(("name", "text"), [("폴더/A.IFC", STEP), ("a.ifcXML", XML_2X3)])
def test_a_zip_holds_either_form(name, text, tmp_path):
    data = zipped(tmp_path, {name: text, "__MACOSX/._a.ifc": "x", "texture.png": "x"})
    assert len(opened(tmp_path, data, "a.ifczip").by_type("IfcMaterial")) == 1


def test_zips_that_cannot_be_used(tmp_path):
    assert "holds 0" in refusal(tmp_path, zipped(tmp_path, {"a.txt": "x"})).cause
    assert "holds 2" in refusal(tmp_path, zipped(tmp_path, {"a.ifc": STEP, "b.ifc": STEP})).cause
    assert "cut off" in refusal(tmp_path, zipped(tmp_path, {"a.ifc": STEP})[:150]).cause
    assert "expands" in refusal(tmp_path, zipped(tmp_path, {"a.ifc": " " * 2**25})).cause


def mutated(text, rng):
    words = re.findall(r"\w+|\W", text)
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(words)), rng.choice(words)
        odd = rng.choice(
            ["", "NaN", "1e999", "-1", "9" * 30, "IfcWall", "IfcValue", "'", "\\", "가"]
        )
        old, new = words[at], rng.choice([other, odd])
        # Changing every copy of a name keeps tags paired, which reaches beyond the XML parser.
        everywhere = old.isidentifier() and rng.random() < 0.7
        words = [new if i == at or (everywhere and w == old) else w for i, w in enumerate(words)]
    return "".join(words)


@pytest.mark.parametrize("text", [STEP, XML_2X3, XML_4], ids=["step", "xml2x3", "xml4"])
def test_damaged_files_open_or_are_refused(text, tmp_path):
    rng, refused = random.Random(1), 0
    for _ in range(300):
        try:
            opened(tmp_path, mutated(text, rng)).to_string()
        except InputError:
            refused += 1
    assert 30 < refused < 300


def test_real_files_that_ifcopenshell_refuses_or_thins_out(samples):
    import ifcopenshell.geom

    for name, kind, count in (
        ("four-walls.ifcxml", "IfcWall", 4), ("renga-house.ifc", "IfcSlab", 13),
    ):  # fmt: skip
        model = open_ifc(samples / "ifc" / name)
        found = model.by_type(kind)
        shapes = list(ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), model, include=found))
        assert len(shapes) == count
    assert open_ifc(samples / "ifc" / "kr-ifc4x3.ifc").schema == "IFC4X3"
