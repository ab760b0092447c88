"""The exported evaluation model is run as another program would, and its tables read back."""

import json
import shutil
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pytest
from openpyxl import Workbook

from naejin.importers.members import cut
from naejin.importers.results.objects import pieces_of
from naejin.importers.results.tables import read_results
from naejin.kernel import InputError, evaluate, read
from naejin.kernel.checks import Status
from naejin.kernel.elements import Frame, Source, Wall
from naejin.kernel.systems import MY, N
from naejin.plugins.methods.external.matching import Matching
from naejin.plugins.methods.linear.effects import Layout
from naejin.plugins.solver import Analysis, Structure, cqc

TONF = 9806.65


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    """The demo's own results, and its evaluation models in both formats."""
    from naejin.exporters.etabs.plugin import naejin_exporters as etabs
    from naejin.exporters.midas.plugin import naejin_exporters as midas

    folder = tmp_path_factory.mktemp("school")
    shutil.copytree(str(files("naejin.cli") / "demos" / "school"), folder, dirs_exist_ok=True)
    project = folder / "school.toml"
    text = project.read_text(encoding="utf-8")
    project.write_text(
        text.replace("[evaluation]", '[evaluation]\nexports = ["midas"]'), encoding="utf-8"
    )
    own = evaluate(project, procedures=["linear-static", "linear-dynamic"])
    for exporter in (*midas(), *etabs()):
        if exporter.id.endswith("evaluation"):
            exporter.write(own, folder)
    return folder, own


def solved(path):
    """By case: each element's forces at its ends and middle, and each wall's."""
    model = read(path)
    pieces, loads = (
        [],
        [
            load
            for load in model.loads
            if not isinstance(model.elements.get(getattr(load, "element", "")), Frame)
        ],
    )
    for frame in model.all(Frame):
        on_it = [load for load in model.loads if getattr(load, "element", "") == frame.id]
        split = len(frame.source.ids) > 1 or path.suffix == ".e2k"
        parts = cut(frame, set(frame.joints), model.joints, on_it) if split else [(frame, on_it)]
        numbers = frame.source.ids * (len(parts) // len(frame.source.ids))
        for (piece, own), number in zip(parts, numbers, strict=True):
            pieces.append(replace(piece, source=Source((number,))))
            loads += own
    rigid = [
        replace(p, faces=tuple(map(max, p.rigid_y, p.rigid_z)), weighs_clear_length=False)
        if path.suffix == ".mgt"
        else p
        for p in pieces
    ]
    rest = {name: e for name, e in model.elements.items() if not isinstance(e, Frame)}
    model = replace(model, elements=rest | {p.id: p for p in rigid}, loads=tuple(loads))
    analysis = Analysis(Structure(model))
    members = [*rigid, *model.all(Wall)]
    ids, cases = [m.id for m in members], [case.name for case in model.cases]
    response = analysis.static(cases)
    forces = dict(zip(cases, response.section_forces(ids).swapaxes(0, 1), strict=True))
    for case in model.spectra:
        modes = analysis.modes(mass_share=0.9)
        sa = np.interp(modes.periods, case.periods, case.accelerations)
        forces[case.name] = cqc(
            modes.spectral(sa, case.angle_deg).section_forces(ids), modes.periods
        )
    return model, members, forces


def midas_rows(path):
    """In kN and m. The walls' local axes are turned round, as no document says how they lie."""
    model, members, forces = solved(path)
    beams = [
        ["Beam Force"],
        [],
        [
            "요소",
            "하중",
            "Part",
            "축력 (kN)",
            "전단-y (kN)",
            "전단-z (kN)",
            "비틀림 (kN·m)",
            "모멘트-y (kN·m)",
            "모멘트-z (kN·m)",
        ],
    ]
    walls = [
        [
            "Story",
            "Level (m)",
            "Wall",
            "Load",
            "Part",
            "Axial (kN)",
            "Shear-y (kN)",
            "Shear-z (kN)",
            "Torsion (kN*m)",
            "Moment-y (kN*m)",
            "Moment-z (kN*m)",
        ]
    ]
    trusses = [["Elem", "Load", "Force-I (kN)", "Force-J (kN)"]]
    spectra = {case.name for case in model.spectra}
    for case, values in forces.items():
        name = f"{case}(RS)" if case in spectra else case
        for member, (i, middle, j) in zip(
            members, values / [1e3, 1e3, 1e3, 1e6, 1e6, 1e6], strict=True
        ):
            if isinstance(member, Wall):
                turn = 1 if case in spectra else np.array([1, -1, -1, 1, -1, -1])
                walls += [
                    [member.storey, 0, member.pier, name, part, *(f * turn)]
                    for part, f in (("top", j), ("bot", i))
                ]
            elif member.carries != "all":
                trusses.append([member.source.ids[0], name, i[N], j[N]])
            else:
                parts = (f"I[{member.joints[0]}]", "2/4", f"J[{member.joints[-1]}]")
                beams += [
                    [member.source.ids[0], name, p, *f]
                    for p, f in zip(parts, (i, middle, j), strict=True)
                ]
    return beams, walls, trusses


def etabs_rows(path):
    """In tonf and cm, under a title and a row of units."""
    model, members, forces = solved(path)
    actions, units = ["P", "V2", "V3", "T", "M2", "M3"], ["tonf"] * 3 + ["tonf-cm"] * 3
    frames = [
        ["TABLE:  Element Forces"],
        ["Story", "Beam", "Output Case", "Case Type", "Station", *actions],
        [None] * 4 + ["cm", *units],
    ]
    piers = [
        ["TABLE:  Pier Forces"],
        ["Story", "Pier", "Output Case", "Location", *actions],
        [None] * 4 + units,
    ]
    lines = pieces_of(read(path))
    for case, values in forces.items():
        theirs = values[..., [0, 2, 1, 3, 5, 4]] * [1, 1, -1, 0.1, -0.1, 0.1] / TONF
        for member, (i, middle, j) in zip(members, theirs, strict=True):
            if isinstance(member, Wall):
                piers += [
                    [member.storey, member.pier, case, part, *f]
                    for part, f in (("Top", j), ("Bottom", i))
                ]
                continue
            label, _, storey = member.source.ids[0].partition("@")
            first, last = (
                np.linalg.norm(
                    lines[member.source.ids[0]].ends[0] - model.joints[member.joints[k]].point
                )
                for k in (0, -1)
            )
            stations = np.linspace(first + member.faces[0], last - member.faces[1], 3) / 10
            frames += [
                [storey, label, case, "LinStatic", s, *f]
                for s, f in zip(stations, (i, middle, j), strict=True)
            ]
    return frames, piers


def imported(folder, model, tables, procedure="external-static", more="", workbook=False):
    names = ["결과.xlsx"] if workbook else [f"table{k}.txt" for k in range(len(tables))]
    if workbook:
        book = Workbook(write_only=True)
        for rows in tables:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(folder / names[0])
    else:
        for name, rows in zip(names, tables, strict=True):
            lines = (
                "\t".join(f"{c:.5f}" if isinstance(c, float) else str(c) for c in row)
                for row in rows
            )
            (folder / name).write_text("\r\n".join(lines), encoding="cp949")
    text = (folder / "school.toml").read_text(encoding="utf-8")
    settings = f'\n[results]\ntables = {names}\nmodel = "{model}"\n{more}'
    (folder / "imported.toml").write_text(text + settings, encoding="utf-8")
    return evaluate(folder / "imported.toml", procedures=[procedure])


STATIC = "evaluation-linear-static.mgt"


@pytest.fixture(scope="module")
def tables(school):
    return midas_rows(school[0] / STATIC)


def unlike(evaluation):
    return any("not alike" in text.en for text in evaluation.assumptions)


def agree(evaluation, own, procedure, tolerance=0.03):
    theirs = {
        (c.objective, c.subject, c.check): c.ratio for c in evaluation.checks if c.ratio is not None
    }
    ours = {
        (c.objective, c.subject, c.check): c.ratio
        for c in own.checks
        if c.ratio is not None and c.procedure == procedure
    }
    # A member on the verge of yield can take another J, and its neighbours' checks are disputed.
    disputed = {
        (c.objective, c.subject, c.check)
        for c in evaluation.checks
        if c.missing and "on the imported forces" in c.missing.en
    }
    assert len(disputed) <= 2
    ours = {key: ratio for key, ratio in ours.items() if key not in disputed}
    assert theirs.keys() >= ours.keys()
    # Whether a sill wall is spared its check turns on its columns' gravity load.
    assert {check for *_, check in theirs.keys() - ours.keys()} <= {"infill-shear"}
    assert not unlike(evaluation)
    off = np.array(
        [abs(theirs[key] - ours[key]) / max(ours[key], 1) for key in ours if ours[key] < 20]
    )
    # The file's struts take a little gravity load, which ours do not.
    assert np.quantile(off, 0.95) < tolerance
    assert list(evaluation.verdicts().values()) == [
        v for (p, _), v in own.verdicts().items() if p == procedure
    ]
    assert not any(
        c.status is Status.NOT_CHECKED
        and (c.objective, c.subject, c.check) not in disputed
        and c.subject in evaluation.building.elements
        and evaluation.building.elements[c.subject].kind != "footing"
        for c in evaluation.checks
    )


def test_midas_tables_give_our_own_checks(school, tables):
    evaluation = imported(school[0], STATIC, tables)
    agree(evaluation, school[1], "linear-static")
    (table,) = next(
        s
        for s in evaluation.outcomes[0].sheets
        if s.chapter == "appendix" and "imported" in s.title.en
    ).blocks
    assert len(table.rows) > 300
    seismic = [row[-1] for row in table.rows if row[2] != "D"]
    assert seismic[:20] == pytest.approx([1] * 20, abs=0.03)


def test_combined_modes(school):
    model = "evaluation-linear-dynamic.mgt"
    agree(
        imported(school[0], model, midas_rows(school[0] / model), "external-dynamic"),
        school[1],
        "linear-dynamic",
    )


def test_etabs_tables_give_our_own_checks(school):
    model = "evaluation-linear-static.e2k"
    evaluation = imported(school[0], model, etabs_rows(school[0] / model), workbook=True)
    # This file is not quite our model: ETABS cannot soften a wall in flexure and not axially.
    agree(evaluation, school[1], "linear-static", tolerance=0.05)


def test_a_case_of_another_name_and_size_is_scaled(school, tables):
    def kept(row):
        return not any(
            isinstance(c, str) and c[:2] in ("EX", "EY", "TX", "TY") and c[2:] in ("1400", "100")
            for c in row
        )

    renamed = [
        [["RX" if c == "EX2400" else c for c in row] for row in rows if kept(row)]
        for rows in tables
    ]
    evaluation = imported(school[0], STATIC, renamed, more='cases = { EX = "RX" }')
    agree(evaluation, school[1], "linear-static")
    assert any("multiplied by 0.800" in text.en for text in evaluation.assumptions)


def relabelled(tables, old, new):
    return [
        [[c.replace(old, new) if isinstance(c, str) else c for c in row] for row in rows]
        for rows in tables
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("(kN)", "(tonf)", "out of equilibrium: they carry 9.[78]"),
        ("(kN·m)", "(kN·cm)", r"moments are 0\.0(1|09)"),
        (" (kN)", "", "no unit is given"),
        ("I[", "I[9", "does not end at node"),
        ("EY", "QY", "no table has case EY2400"),
    ],
)
def test_tables_in_other_units_or_of_another_model_are_refused(school, tables, old, new, message):
    with pytest.raises(InputError, match=message):
        imported(school[0], STATIC, relabelled(tables, old, new))


def test_the_wrong_sign_is_refused(school, tables):
    beams = tables[0][:3] + [[*row[:3], *(-v for v in row[3:])] for row in tables[0][3:]]
    with pytest.raises(InputError, match="out of equilibrium"):
        imported(school[0], STATIC, [beams, *tables[1:]])


def test_reactions_and_drifts_in_pasted_text(tmp_path):
    (tmp_path / "r.txt").write_text(
        "Node\tLoad\tFX (tonf)\tFY (tonf)\tFZ (tonf)\tMX (tonf·m)\tMY (tonf·m)\t"
        "MZ (tonf·m)\n7\tDL\t1\t0\t2.5\t0\t3\t0\n\tSUMMATION OF REACTION FORCES\n",
        encoding="cp949",
    )
    (tmp_path / "d.csv").write_text(
        "Story Drift (Y)\nLoad Case;Story;Story Drift Ratio\nRY(RS);2F;1/250\nRY(RS);1F;0,0021\n"
    )
    found = read_results([tmp_path / "r.txt", tmp_path / "d.csv"])
    assert found.reactions["dl"]["7"].forces == pytest.approx(
        [TONF, 0, 2.5 * TONF, 0, 3e3 * TONF, 0]
    )
    assert found.drifts == {"ry": {("2f", "y"): 0.004, ("1f", "y"): 0.0021}}


def test_etabs_s_own_forces_arrive_with_our_signs(samples, tmp_path):
    path = samples / "etabs" / "ec_table_torsion_v19.e2k"
    given = json.loads(path.with_suffix(".frame_forces.json").read_text())["by_element"]["Dead"]
    actions = ("P", "V2", "V3", "T", "M2", "M3")
    lines = ["Story,Beam,Output Case,Station," + ",".join(actions)]
    for label, own in zip(
        ("C1", "C2", "C3", "C4", "B1", "B2", "B3", "B4"), given.values(), strict=True
    ):
        rows = zip(own["stations"], *(own[key] for key in actions), strict=True)
        lines += [f"Story1,{label},Dead," + ",".join(f"{v:.6f}" for v in row) for row in rows]
    (tmp_path / "forces.csv").write_text("\n".join(lines))
    model = read(path)
    layout = Layout(model)
    tables = read_results([tmp_path / "forces.csv"], ("tonf", "m"))
    theirs = Matching(layout, model, pieces_of(model)).forces(tables, "dead", signed=True)
    ours = Analysis(Structure(model)).static(["Dead"]).section_forces(list(layout.rows))[:, 0]
    for action in (N, MY, 5):
        assert theirs[..., action] == pytest.approx(
            ours[..., action], abs=0.03 * np.abs(ours[..., action]).max()
        )


def scaled(tables, case, factor):
    return [
        [[c * factor if isinstance(c, float) and case in row else c for c in row] for row in rows]
        for rows in tables
    ]


def test_the_wrong_live_load_is_refused(school, tables):
    live = next(case.name for case in school[1].building.cases if case.kind == "live")
    with pytest.raises(InputError, match="times the live load"):
        imported(school[0], STATIC, scaled(tables, live, 0.5))


def test_too_little_torsion_is_found(school, tables):
    assert unlike(imported(school[0], STATIC, scaled(tables, "TY100", 0.1)))
