import re
from dataclasses import replace

import pytest
from buildings import CONCRETE, changed, facts, frame, with_wall
from chains.random_buildings import STEEL, random_building
from etabs.text import building, portal, saved, values
from pytest import approx

from naejin.exporters.etabs.writer import write_model
from naejin.importers.etabs.grammar import NUMBER, Word, parse
from naejin.importers.etabs.settings import EtabsSettings
from naejin.kernel import convert, inspect, read
from naejin.kernel.elements import NONE, Beam, Column, Joint, Opening, Slab, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.loads import (
    AnalysisSettings,
    AreaLoad,
    Combination,
    JointMass,
    LineLoad,
    LoadCase,
    MassSource,
    SpectrumCase,
)
from naejin.kernel.project import project_for_model
from naejin.kernel.restraints import ElasticLink, RigidLink, Support
from naejin.kernel.sections import circle, plated, rectangle
from naejin.plugins.solver import Analysis, Structure

EXTRAS = (
    'HINGEASSIGN "B1" "L1" AUTOHINGETYPE "ASCE41-13" DOF "M3" RDISTANCE 0',
    'HINGEASSIGN "B2" "L1" AUTOHINGETYPE "ASCE41-13" DOF "M3" RDISTANCE 0',
)


def plain():
    return frame([0, 6000, 11000], [0, 5000], [3500, 3200], (600, 400), dead=2.0, live=3.0)


def written(model, folder, **settings):
    path = folder / "out.e2k"
    project = project_for_model(path).changed(EtabsSettings, **settings)
    losses = " ".join(text.en for text in write_model(model, path, project))
    return read(path), losses


def lines_of(path):
    return path.read_bytes().decode("cp949").replace("\r\n", "\n").splitlines()


def figures(model):
    return [inspect(model)["weight_kn"], *Analysis(Structure(model)).modes(3).periods]


def test_a_file_comes_back_as_it_was(tmp_path):
    text = portal(*EXTRAS, 'MYSTERY "x" 1').replace('"Col"', '"기둥"')
    assert convert(saved(tmp_path, text, encoding="cp949"), tmp_path / "out.e2k") == []
    assert (tmp_path / "out.e2k").read_bytes() == text.replace("\n", "\r\n").encode("cp949")


def test_real_files_come_back_as_they_were(samples, tmp_path):
    for path in (samples / "etabs").glob("*.[eE$]??"):
        assert convert(path, tmp_path / "out.e2k") == []
        assert (tmp_path / "out.e2k").read_bytes().split() == path.read_bytes().split(), path


def test_an_edit_replaces_only_its_own_records(tmp_path):
    model = building(tmp_path, *EXTRAS, 'MYSTERY "x" 1')
    beam = model.elements["B1@L1"]
    model = model.with_elements([replace(beam, section=rectangle("Bm", 800, 400))])
    model = replace(
        model,
        elements={key: e for key, e in model.elements.items() if key != "B2@L1"},
        cases=(*model.cases, LoadCase("Walls", "dead")),
        loads=(*model.loads, LineLoad("Walls", "B3@L1", (0, 0, -5), (0, 0, -5))),
        supports=(Support("1@Base", (True,) * 3 + (False,) * 3), *model.supports[1:]),
        mass_source=replace(model.mass_source, cases={"D": 1.0, "Walls": 1.0}),
    )
    back, losses = written(model, tmp_path)
    before, after = lines_of(tmp_path / "portal.e2k"), lines_of(tmp_path / "out.e2k")
    gone = [" ".join(line.split()[:3]) for line in before if line not in after]
    assert gone == [
        'POINTASSIGN "1" "Base"', 'LINEASSIGN "B1" "L1"', 'LINEASSIGN "B2" "L1"',
        'LINEASSIGN "B3" "L1"', 'MASSSOURCE "M" INCLUDEELEMENTS', 'MASSSOURCELOAD "M" "D"',
        'HINGEASSIGN "B2" "L1"',
    ]  # fmt: skip
    assert not losses
    assert sum(bool(re.search(r'"B[13]"  "L1".*CARDINALPT  8', line)) for line in after) == 2
    assert back.elements.keys() == model.elements.keys()
    # The section's own modifier is neither lost nor applied twice.
    assert [back.elements[f"B{n}@L1"].factors.bending_y for n in "134"] == [0.5] * 3
    assert figures(back) == approx(figures(model), rel=1e-8)


def test_the_edits_and_schedule_of_a_project_are_written(tmp_path):
    saved(tmp_path, portal(*EXTRAS))
    saved(
        tmp_path,
        "kind,mark,bars,bars_along_h,ties,cover_mm\ncolumn,Col,10-D22,4,D10@300,60\n",
        "bars.csv",
    )
    project = 'format = 1\n[building]\nmodel = "portal.e2k"\nschedule = "bars.csv"\n'
    convert(saved(tmp_path, project, "project.toml"), tmp_path / "out.e2k")
    column = values(read(tmp_path / "out.e2k").elements["C3@Roof"])
    assert (column["bars"], column["ties"], column["cover_mm"]) == ("10-D22", "D10@300", 60)
    assert f"  {EXTRAS[0]}" in lines_of(tmp_path / "out.e2k")


def test_a_new_wall_joins_the_file_that_was_read(tmp_path):
    model = with_wall(building(tmp_path, *EXTRAS), "Added", (0, 0), (6000, 0), "L1")
    back, _ = written(model, tmp_path)
    before, after = lines_of(tmp_path / "portal.e2k"), lines_of(tmp_path / "out.e2k")
    assert [line for line in after if line in before and line] == before
    assert [wall.pier for wall in back.all(Wall)] == ["Added"]
    assert figures(back) == approx(figures(model), rel=1e-3)


def test_a_load_that_the_reader_moved_is_not_written_twice(tmp_path):
    model = building(
        tmp_path, 'LINE "N1" LINE "2" "1" 0', 'LINEASSIGN "N1" "L1" SECTION "NONE"',
        'LINELOAD "N1" "L1" TYPE "UNIFF" DIR "GRAV" LC "D" FVAL 10',
    )  # fmt: skip
    model = changed(model, Beam, section=rectangle("Bm", 700, 300))
    back, losses = written(model, tmp_path)
    assert figures(back) == approx(figures(model), rel=1e-8)
    assert "CONCRETEPREFERENCE" in losses
    assert back.elements.keys() == model.elements.keys()


def test_an_edited_file_of_version_9_is_written_anew_with_its_labels(samples, tmp_path):
    model = changed(read(samples / "etabs" / "tw_4st_frame_v9.e2k"), Beam, angle_deg=90.0)
    back, losses = written(model, tmp_path)
    assert 'VERSION  "19.1.0"' in (tmp_path / "out.e2k").read_text("cp950") and "anew" in losses
    assert back.elements.keys() == model.elements.keys()
    assert figures(back) == approx(figures(model), rel=1e-8)
    assert values(back.elements["C1@RF"])["bars"] == values(model.elements["C1@RF"])["bars"]


@pytest.mark.parametrize(
    "name", ['a"b', "a,b;c", 'x"\r\n  END\r\n$ END OF MODEL FILE', "None", "기둥" * 40, "柱😀", " "]
)
def test_hostile_names_cannot_corrupt_the_file(tmp_path, name):
    model = plain()
    model = changed(
        model, Column, section=rectangle(name, 600, 400), material=replace(CONCRETE, name=name)
    )
    model = changed(model, Beam, section=rectangle(name.upper(), 500, 300))
    model = with_wall(model, name, (0, 0), (0, 5000), pier=name)
    model = replace(
        model, name=name, storeys=(model.storeys[0], replace(model.storeys[1], name=name)),
        cases=(*model.cases, LoadCase(name, "dead")),
        loads=(*model.loads, AreaLoad(name, (0, 0, -1e-3), "S0,0,1")),
        mass_source=MassSource(cases={"D": 1.0, name: 1.0}),
        combinations=(Combination(name + " ", ((name, 1.2),)),),
    )  # fmt: skip
    back, _ = written(model, tmp_path)
    assert back.counts() == model.counts() and not back.problems
    assert inspect(back)["weight_kn"] == approx(inspect(model)["weight_kn"])
    assert back.combinations[0].terms == ((back.cases[2].name, 1.2),)
    data = (tmp_path / "out.e2k").read_bytes()
    assert data.count(b"\n") == data.count(b"\r\n") == data.count(b"\r")
    assert max(map(len, re.findall(rb'"([^"]*)"', data))) <= 40


def test_decimal_commas_are_an_option(tmp_path):
    spectrum = SpectrumCase("RS1.5", 0.0, (0.0, 0.5), (0.25, 0.6))
    model = replace(plain(), spectra=(spectrum,))
    back, _ = written(model, tmp_path, decimal_comma=True)
    text = "\n".join(lines_of(tmp_path / "out.e2k")[1:])
    assert "HEIGHT  3,5" in text and set(re.findall(r"\S*\.\S*", text)) == {'"19.1.0"', '"RS1.5"'}
    assert back.spectra[0].accelerations == approx(spectrum.accelerations)
    assert figures(back) == approx(figures(model), rel=1e-8)


def test_comments_carry_nothing(tmp_path):
    written(random_building(1), tmp_path)
    lines = lines_of(tmp_path / "out.e2k")
    assert all(re.fullmatch(r"\$ [A-Z /-]+", line) for line in lines[1:] if line.startswith("$"))
    assert lines[lines.index("  STARTCOMMENTS") + 1] == "  ENDCOMMENTS"


def test_bars_and_strengths_come_back_and_none_is_made_up(tmp_path):
    given = {"bars": "4-D25+6-D22", "bars_along_h": 4, "ties": "D10@200", "tie_legs_h": 2,
             "tie_legs_b": 3, "cover_mm": 60, "rebar_fy_mpa": 400}  # fmt: skip
    model = changed(
        plain(), Column, facts=facts(**given, hooks="90") | {"fck_mpa": Fact(18.0, Origin.DEFAULT)}
    )
    model = changed(model, Beam, facts=facts(top_i="3-D22", stirrups="D10@200"))
    back, losses = written(model, tmp_path)
    assert values(back.all(Column)[0]) == given
    assert values(back.all(Column)[0].material) == {}
    assert values(back.all(Beam)[0])["top_i_mm2"] == approx(3 * 387.1)
    assert "column hooks" in losses and "beam stirrups" in losses


@pytest.mark.parametrize(
    "section",
    [
        plated("H", "I", 400, 200, 8, 13, fillet=16), plated("H", "I", 400, 200, 8, 13, 300, 20),
        plated("B", "box", 300, 200, 9, 12), plated("C", "channel", 300, 90, 9, 13),
        plated("L", "angle", 200, 150, 15, 15), plated("T", "T", 300, 200, 10, 16),
        circle("P", 318.5, 9), circle("R", 200),
        replace(rectangle("G", 400, 300), shape="general", iy=1e9),
        replace(rectangle("N", 400, 300), area=1e5, shear_area_y=0.0, shear_area_z=0.0),
    ],
    ids=lambda section: section.name,
)  # fmt: skip
def test_every_shape_keeps_its_stiffness_and_weight(tmp_path, section):
    model = changed(plain(), Column, section=section, material=STEEL, angle_deg=20.0)
    back, _ = written(model, tmp_path)
    assert back.all(Column)[0].section.shape == section.shape
    assert figures(back) == approx(figures(model), rel=1e-6)


def _with_link(model, **more):
    raised = {"top": Joint("top", 0, 0, 7200)}
    post = Column(
        id="P",
        storey="2F",
        joints=("top", "tip"),
        section=rectangle("P", 300, 300),
        material=CONCRETE,
    )
    return replace(model, joints={**model.joints, **raised}, **more).with_elements(
        [post], [Joint("tip", 0, 0, 11e3)]
    )


def _with_floor_mass(model):
    floor = model.diaphragms[1]
    return replace(
        model,
        joints={**model.joints, "centre": Joint("centre", 5000, 2000, 6700)},
        diaphragms=(model.diaphragms[0], replace(floor, joints=(*floor.joints, "centre"))),
        masses=(
            JointMass("centre", (50, 50, 0, 0, 0, 50 * 20e6)),
            JointMass("0,0,1", (9, 9, 0, 0, 0, 0)),
        ),
    )


HOLE = tuple((x, y, 3500.0) for x, y in ((1e3, 1e3), (3e3, 1e3), (3e3, 2e3), (1e3, 2e3)))
BAY = ("0,0,1", "1,0,1", "1,1,1", "0,1,1")


def _with_joist_off_the_line(model):
    """A joist that ends 80 mm short of the girders that hold it."""
    ends = [Joint("a", 3000, 80, 3500), Joint("b", 3000, 4920, 3500)]
    girders = [model.elements[name] for name in ("X0,0,1", "X0,1,1")]
    joist = replace(girders[0], id="J", joints=("a", "b"), section=rectangle("J", 900, 600))
    held = (
        replace(g, joints=(g.joints[0], j.id, g.joints[1]))
        for g, j in zip(girders, ends, strict=True)
    )
    return model.with_elements([joist, *held], ends)


FEATURES = {
    "shell slabs": lambda m: changed(
        m, Slab, stiffness="shell", mesh_size=2000.0, bending_thickness=200.0
    ),
    "hole": lambda m: m.with_elements([replace(m.elements["S0,0,1"], holes=(HOLE,))]),
    "one-way outline": lambda m: replace(m, loads=(AreaLoad("D", (0, 0, -9e-3), "", BAY, 90.0),)),
    "two-way outline": lambda m: replace(m, loads=(AreaLoad("D", (0, 0, -9e-3), "", BAY),)),
    "wall with a window": lambda m: with_wall(
        m, "W", (0, 0), (0, 5000), openings=(Opening(1e3, 1e3, 2e3, 1e3),), mesh_size=500.0
    ),
    "floor mass": _with_floor_mass,
    "elastic link": lambda m: _with_link(
        m,
        elastic_links=(
            ElasticLink(
                "K", ("0,0,2", "top"), (1e6, 2e3, 5e3, 1e9, 4e9, 9e9), NONE, 30.0, (0.2, 0.7)
            ),
        ),
    ),
    "rigid link": lambda m: _with_link(m, rigid_links=(RigidLink("0,0,2", ("top",)),)),
    "p-delta in a plane": lambda m: replace(
        m, analysis=AnalysisSettings((True, False, True, False, True, False), 5, {"D": 1.2})
    ),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_features_keep_weight_and_periods(tmp_path, feature):
    model = FEATURES[feature](plain())
    back, _ = written(model, tmp_path)
    assert figures(back) == approx(figures(model), rel=2e-3)
    assert figures(back) != approx(figures(plain()), rel=2e-3)
    assert back.counts() == model.counts() and not back.left_out


def test_what_cannot_be_held_is_named(tmp_path):
    model = with_wall(plain(), "Brick1", (0, 0), (0, 5000), role="infill")
    model = replace(
        model,
        rigid_links=(RigidLink("0,0,1", ("1,0,1",), (False, False, True, False, False, False)),),
        supports=(Support("0,0,0", NONE, (1e5,) * 3 + (0,) * 3, True), *model.supports[1:]),
    )
    _, losses = written(model, tmp_path)
    assert all(words in losses for words in ("Brick1", "only some freedoms", "lift off"))


def test_the_input_is_never_overwritten(tmp_path):
    path = saved(tmp_path, portal())
    with pytest.raises(InputError, match="never overwritten"):
        convert(path, path)


# What none of the sample exports has. docs/etabs.md lists these as unconfirmed.
UNCONFIRMED = {
    "LINEASSIGN": {
        "LENGTHOFFI",
        "LENGTHOFFJ",
        "TRANSFORMSTIFF",
        "OFFSETZI",
        "OFFSETZJ",
        "PROPMODA",
    },
    "AREAASSIGN": {"PROPMODF11", "PROPMODF22", "PROPMODF12"},
    "POINTASSIGN": {"SPRINGPROP"},
    "LINELOAD": {"FSTART", "FEND", "RDSTART", "RDEND", "RDIST"},
}
NOT_IN_THE_SAMPLES = ("POINTSPRING", "POINTLOAD")


def _layouts(document):
    """For each keyword: the forms of its leading fields, and for each key those of its value."""

    def form(field):
        return (
            "text"
            if not isinstance(field, Word)
            else "number"
            if NUMBER.fullmatch(field)
            else "word"
        )

    found = {}
    for record in document.records:
        forms = [form(field) for field in record.fields]
        if record.keyword in ("POINT", "LINE", "AREA"):
            keys = {("", tuple(dict.fromkeys(forms)))}
        else:
            lead = forms.index("word") if "word" in forms else len(forms)
            keys = {("", tuple(forms[:lead]))} | {(k, form(v)) for k, v in record.pairs(lead)}
        found.setdefault(record.keyword, set()).update(keys)
    return found


def test_each_field_has_the_form_that_etabs_gives_it(samples, tmp_path):
    real, headings = {}, []
    for path in (samples / "etabs").glob("*.[eE$]??"):
        document = parse(path.read_text("latin-1"), path)
        for keyword, layout in _layouts(document).items():
            real.setdefault(keyword, set()).update(layout)
        if path.name.startswith("ir_"):
            headings = [line.strip() for line in document.lines if line.startswith("$")]
    model = changed(
        random_building(13), Column, facts=facts(bars="8-D22", ties="D10@200", fck_mpa=24.0)
    )
    model = replace(
        with_wall(model, "W", (0, 0), (0, 3000)),
        spectra=(SpectrumCase("RS", 90.0, (0.0, 1.0), (0.2, 0.5)),),
        combinations=(Combination("A", (("D", 1.0), ("RS", 0.3))), Combination("B", (("A", 1.0),))),
        analysis=AnalysisSettings(p_delta={"D": 1.0}),
    )
    written(model, tmp_path)
    ours = parse("\n".join(lines_of(tmp_path / "out.e2k")), tmp_path)
    for keyword, layout in _layouts(ours).items():
        if keyword not in NOT_IN_THE_SAMPLES:
            strange = {key for key, _ in layout - real[keyword]}
            assert strange <= UNCONFIRMED.get(keyword, set()), keyword
    order = [line for line in ours.lines if line in headings]
    assert len(order) > 28 and order == [line for line in headings if line in order]


def test_a_joint_off_a_beams_line_stays_joined_to_it(tmp_path):
    model = _with_joist_off_the_line(plain())
    back, _ = written(model, tmp_path)
    assert figures(back) == approx(figures(model), rel=2e-3)


def test_a_wall_that_stands_a_little_above_its_floor_stays_whole(tmp_path):
    back, _ = written(with_wall(plain(), "W", (0, 0), (0, 5000), height=3950.0), tmp_path)
    assert [len(wall.panels) for wall in back.all(Wall)] == [1]


def test_a_joint_beside_a_beams_end_stays_joined_to_it(tmp_path):
    model = _with_joist_off_the_line(plain())
    model = model.with_elements([], [Joint("a", 0, 300, 3500)])
    back, _ = written(model, tmp_path)
    assert figures(back) == approx(figures(model), rel=2e-3)


def test_an_edited_file_keeps_its_empty_top_storey(tmp_path):
    text = portal().replace('STORY "Roof"', 'STORY "PH" HEIGHT 3\n  STORY "Roof"')
    model = changed(read(saved(tmp_path, text)), Beam, section=rectangle("Bm", 700, 300))
    back, _ = written(model, tmp_path)
    assert '  STORY "PH" HEIGHT 3' in lines_of(tmp_path / "out.e2k")
    assert figures(back) == approx(figures(model), rel=1e-8)
