"""Tables typed from a separate calculation, whole and then with an engineer's slips in them."""

import numpy as np
import pytest
from results import small_frame as frame
from results.small_frame import BEAMS, MEMBERS, WALLS

from naejin.exporters.etabs.plugin import naejin_exporters as etabs
from naejin.exporters.midas.plugin import naejin_exporters as midas
from naejin.importers.results.tables import read_results
from naejin.kernel import InputError, evaluate
from naejin.kernel.checks import Status, Verdict

PROJECT = """format = 1
[building]
model = "frame.mgt"
schedule = "{schedule}"
built = 2005
grade = "II"
[site]
zone = "II"
soil = "S1"
[evaluation]
out_of_scope = ["foundation"]
exports = ["midas"]
[concrete]
flanged_beams = false
hooks = "135"
"""
SCHEDULE = """mark,element,bars,ties,joint_ties,top_i,bottom_i,stirrups,vertical,horizontal
C1,,12-D25,D13@100,D13@100,,,,,
G1,,,,,3-D22,3-D22,D13@100,,
W1,,,,,,,,2-D16@150,2-D13@150
"""
MGT, E2K = "evaluation-linear-static.mgt", "evaluation-linear-static.e2k"
SOLVED = frame.cases()
FORCES = "Axial (kN)\tShear-y (kN)\tShear-z (kN)\tTorsion (kN*m)\tMoment-y (kN*m)\tMoment-z (kN*m)"
FIVE = ("I", "1/4", "2/4", "3/4", "J")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frame")
    (folder / "frame.mgt").write_text(frame.MODEL)
    (folder / "sound.csv").write_text(SCHEDULE)
    (folder / "weak.csv").write_text(SCHEDULE + "G1,6,,,,3-D22,3-D22,D10@600,,\n")
    own = run(folder, "linear-static")
    for exporter in (*midas(), *etabs()):
        if exporter.id.endswith("evaluation"):
            exporter.write(own, folder)
    return folder


def run(folder, procedure, more="", schedule="sound.csv"):
    (folder / "frame.toml").write_text(PROJECT.format(schedule=schedule) + more)
    return evaluate(folder / "frame.toml", procedures=[procedure])


def imported(folder, tables, model=MGT, schedule="sound.csv", cases='EX = "RX", EY = "RY"'):
    names = [f"table{k}.txt" for k in range(len(tables))]
    for name, lines in zip(names, tables, strict=True):
        (folder / name).write_text("\r\n".join(lines))
    more = f'[results]\ntables = {names}\nmodel = "{model}"\ncases = {{ {cases} }}\n'
    return run(folder, "external-static", more, schedule)


def line(*cells):
    return "\t".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)


def as_solved(member, case, place, forces):
    return forces


def midas_tables(slip=as_solved, parts=FIVE, offsets=True):
    """`slip` gives a row other forces, or None to leave it out."""
    beams, walls = [f"Elem\tLoad\tPart\t{FORCES}"], [f"Story\tWall ID\tLoad\tPart\t{FORCES}"]
    for case, forces in SOLVED.items():
        for member, ((i, j), *_, rigid) in MEMBERS.items():
            a, b = rigid if offsets else (0, 0)
            for part in ("J", "I") if member in WALLS else parts:
                s = a + FIVE.index(part) / 4 * (frame.length(member) - a - b)
                if (values := slip(member, case, part, forces(member, s))) is None:
                    continue
                if member in WALLS:
                    end = "top" if part == "J" else "bot"
                    walls.append(line(f"{member // 10 + 1}F", 1, case, end, *values))
                else:
                    name = {"I": f"I[{i}]", "J": f"J[{j}]"}.get(part, part)
                    beams.append(line(member, case, name, *values))
    return [beams, walls]


def etabs_tables():
    """In tonf and m. B3 and B4 run against the MIDAS elements, and axis 3 is MIDAS's -y."""
    heads, units = "P\tV2\tV3\tT\tM2\tM3", "tonf\ttonf\ttonf\ttonf-m\ttonf-m\ttonf-m"
    columns, beams = (
        [
            f"TABLE:  Element Forces - {kind}s",
            f"Story\t{kind}\tUnique Name\tOutput Case\tCase Type\tStation\t{heads}\tElement",
            f"\t\t\t\t\tm\t{units}",
        ]
        for kind in ("Column", "Beam")
    )
    piers = [
        "TABLE:  Pier Forces",
        f"Story\tPier\tOutput Case\tLocation\t{heads}",
        f"\t\t\t\t{units}",
    ]
    for case, forces in SOLVED.items():

        def row(member, s, back=False, forces=forces):
            n, vy, vz, t, my, mz = forces(member, frame.length(member) - s if back else s) / 9.80665
            values = (n, -vz, -vy, t, mz, my) if back else (n, vz, -vy, t, -mz, my)
            return [f"{value:.4f}" for value in values]

        for member in MEMBERS:
            storey, n, span = f"{member // 10 + 1}F", member % 10, frame.length(member)
            if member in WALLS:
                for end, s in (("Top", span), ("Bottom", 0.0)):
                    piers.append(line(storey, 1, case, end, *row(member, s)))
                continue
            face = 0.2 if n % 2 else 0.25
            ends = (
                (face, span - face)
                if member in BEAMS
                else (0.0, 2.7)
                if member < 10
                else (0.15, 3.15)
            )
            middle = [span / 2 - 1e-6, span / 2 + 1e-6] if member in BEAMS else [sum(ends) / 2]
            table, label = (beams, f"B{n - 4}") if member in BEAMS else (columns, f"C{n}")
            for s in (ends[0], *middle, ends[1]):
                values = row(member, s, back=n in (7, 8))
                table.append(line(storey, label, member, case, "LinStatic", s, *values, member))
    return [columns, beams, piers]


def ratios(evaluation):
    return {(c.objective, c.subject, c.check): c.ratio for c in evaluation.checks if c.ratio}


def said(evaluation):
    return " ".join(text.en for text in (*evaluation.judgement.reasons, *evaluation.assumptions))


@pytest.mark.parametrize(
    ("tables", "model"),
    [
        (midas_tables(), MGT),
        (midas_tables(parts=("I", "J")), MGT),
        (midas_tables(offsets=False), "frame.mgt"),
        (etabs_tables(), E2K),
    ],
    ids=["midas", "ends-only", "no-offsets", "etabs"],
)
def test_sound_tables_give_our_own_checks(folder, tables, model):
    own, theirs = run(folder, "linear-static"), imported(folder, tables, model)
    assert theirs.verdict is own.verdict is Verdict.PASS
    assert ratios(theirs) == pytest.approx(ratios(own), rel=0.02, abs=0.01)


def in_beams(case, change):
    return lambda m, c, _, forces: change(forces) if m in BEAMS and c in case else forces


SLIPS = {
    "gravity upside down": (in_beams(("DL", "LL"), np.negative), "not alike"),
    "no gravity in the beams": (in_beams(("DL", "LL"), np.zeros_like), "not alike"),
    "earthquake upside down": (in_beams(("RY",), np.negative), "not alike"),
    "no end J": (lambda m, c, part, f: None if (m, part) == (6, "J") else f, "lack forces for 1"),
    "no live load": (lambda m, c, _, f: None if (m, c) == (6, "LL") else f, "lack forces for 1"),
    "no storey": (lambda m, c, _, f: None if m > 10 and c == "RY" else f, "lack forces for 9"),
    "no wall": (lambda m, c, _, f: None if m == 19 else f, "lack forces for 1"),
}


@pytest.mark.parametrize(("slip", "words"), SLIPS.values(), ids=SLIPS)
def test_a_slip_never_passes(folder, slip, words):
    evaluation = imported(folder, midas_tables(slip))
    assert evaluation.verdict is not Verdict.PASS
    assert words in said(evaluation)


def test_swapped_axes_are_refused(folder):
    with pytest.raises(InputError, match="next to no shear"):
        imported(folder, midas_tables(lambda m, c, _, forces: forces[[0, 2, 1, 3, 5, 4]]))


def test_one_wrong_member_cannot_hide_a_failure(folder):
    assert imported(folder, midas_tables(), schedule="weak.csv").verdict is Verdict.FAIL
    tables = midas_tables(lambda member, case, _, forces: forces * (0.1 if member == 6 else 1))
    evaluation = imported(folder, tables, schedule="weak.csv")
    assert evaluation.verdict is Verdict.INCOMPLETE
    assert "but fail on Naejin's" in said(evaluation)
    assert Status.NOT_CHECKED in {
        check.status for check in evaluation.checks if check.subject == "6"
    }


@pytest.mark.parametrize(("old", "new"), [("0.6, 0.3,", "0.6, 0.35,"), ("YES, 0.2,", "YES, 0.25,")])
def test_tables_of_an_earlier_model_do_not_pass(folder, old, new):
    (folder / "old.mgt").write_text((folder / MGT).read_text("cp949").replace(old, new), "cp949")
    evaluation = imported(folder, midas_tables(), "old.mgt")
    assert evaluation.verdict is Verdict.INCOMPLETE
    assert "another section" in said(evaluation)


def test_two_runs_are_not_mixed(folder):
    tables, earlier = midas_tables(), midas_tables(lambda m, c, _, forces: 0.9 * forces)
    assert imported(folder, [*tables, tables[0]]).verdict is Verdict.PASS
    for again in earlier:
        with pytest.raises(InputError, match="other forces were given for this place"):
            imported(folder, [*tables, again])


def test_reactions_with_the_wrong_sign_are_not_used(folder):
    def used(sign):
        rows = ["Node\tLoad\tFX (kN)\tFY (kN)\tFZ (kN)\tMX (kN*m)\tMY (kN*m)\tMZ (kN*m)"]
        for case, forces in SOLVED.items():
            for node in (1, 2, 3, 4):  # a column's x, y and z are Z, X and Y
                n, vy, vz, t, my, mz = sign * forces(node, 0.0)
                rows.append(line(node, case, -vy, -vz, -n, my, -mz, -t))
            n, _, v, _, m, _ = sign * forces(9, 0.0)
            for node, side in ((5, -1), (6, 1)):  # the couple takes 80 % of the wall's moment
                rows.append(line(node, case, -v / 2, 0, -n / 2 + side * m / 1.5, 0, -m / 10, 0))
        return "lack some reactions" not in said(imported(folder, [*midas_tables(), rows]))

    assert used(1)
    assert not used(-1)


def test_a_spectrum_case_is_not_static(folder):
    spectrum = (
        "*SFUNCTION\nFUNC=S, 1, 0, 1, 9.806, 0.05, , 1\nUSER\n0, 0.3, 5, 0.3\n"
        "*SPLDCASE\nNAME=RX, XY, 0, 1, 1, NO, NO, LINEAR, \nCQC, NO, 0, NO\nS\n*ENDDATA"
    )
    (folder / "spectra.mgt").write_text(frame.MODEL.replace("*ENDDATA", spectrum))
    with pytest.raises(InputError, match="rx is a response spectrum case"):
        imported(folder, midas_tables(offsets=False), "spectra.mgt", cases='EX="RX(RS)", EY="RY"')


def test_rows_as_the_programs_shorten_them(tmp_path):
    tables = {
        "walls.txt": f"Story\tWall\tLoad\tPart\t{FORCES}\n"
        "1F\t3\tRX(RS)\ttop\t1\t0\t5\t0\t7\t0\n\t\t\tbot\t1\t0\t5\t0\t9\t0\n"
        "1F\t3\tRX(ES)\ttop\t0\t0\t1\t0\t1\t0\n1F\t3\tRX(ES)\tbot\t0\t0\t1\t0\t2\t0\n",
        "v9.txt": "Story\tPier\tLoad\tLoc\tP\tV2\tV3\tT\tM2\tM3\n"
        "1F\tP1\tDL\tTop\t-4\t0\t0\t0\t0\t3\n",
        "drifts.csv": "Story,Load,Direction,Drift (%)\n1F,RX Max,X,0.4\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text)
    found = read_results([tmp_path / name for name in tables], ("kN", "m"))
    assert [cut.forces[4] for cut in found.walls["rx"]["1f", "3"]] == [7e6, 9e6]
    assert [cut.forces[4] for cut in found.walls["rx(es)"]["1f", "3"]] == [1e6, 2e6]
    assert [(cut.fraction, cut.forces[0]) for cut in found.walls["dl"]["1f", "p1"]] == [(1, -4e3)]
    assert found.drifts == {"rx": {("1f", "x"): pytest.approx(0.004)}}
