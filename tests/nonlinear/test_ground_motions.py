import numpy as np
import pytest

from naejin.importers.ground_motions import read_record
from naejin.kernel.errors import InputError

HEAD = "PEER NGA STRONG MOTION DATABASE RECORD\n포항, 11/15/2017, 관측소, 90\n"
IN_G = "ACCELERATION TIME SERIES IN UNITS OF G\n"
NAMED = "NPTS=   5, DT=   .0100 SEC,   0 POLE @ 30.0 HZ\n"
VALUES = "  .1000E-01 -.2000E+00-.3000D-01\n  .4000E-01  0.05\n"
EXPECTED = [0.01, -0.2, -0.03, 0.04, 0.05]


def read(folder, text, name="motion.AT2", encoding="utf-8", **options):
    (folder / name).write_bytes(text.encode(encoding))
    return read_record(folder / name, **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp949", "utf-16"])
@pytest.mark.parametrize("header", [NAMED, "5    0.0100    NPTS, DT\n"])
def test_both_header_styles_in_any_encoding(tmp_path, header, encoding):
    text = (HEAD + IN_G + header + VALUES).replace("\n", "\r\n")
    record = read(tmp_path, text, encoding=encoding)
    assert (record.name, record.dt, record.title[:2]) == ("motion", 0.01, "포항")
    assert record.accelerations.tolist() == EXPECTED


def test_a_unit_in_the_header_is_used(tmp_path):
    text = HEAD + "ACCELERATION TIME SERIES IN UNITS OF CM/S/S\n" + NAMED + "0 980.665 0 0 0 0 0"
    assert read(tmp_path, text).accelerations == pytest.approx([0, 1, 0, 0, 0])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("시간,가속도\n0,0.1\n0.02,-0.2\n0.04,0.3\n", {}),
        ("# note\n0.1\n-0.2\n\n0.3 # last\n", {"dt": 0.02}),
        ("0\t9\t98.0665\n0.02\t9\t-196.133\n0.04\t9\t294.1995\n", {"unit": "gal", "column": 3}),
        ("0.5;0.1\n0.4;-0.2\n0.6;0.3\n", {"dt": 0.02, "column": 2}),
        ("0 0.1\n0.02 -0.2\n0.04 0.3\n", {"dt": 0.02}),
    ],
)
def test_plain_columns(tmp_path, text, options):
    record = read(tmp_path, text, "motion.txt", **options)
    assert record.dt == pytest.approx(0.02)
    assert record.accelerations == pytest.approx([0.1, -0.2, 0.3])


@pytest.mark.parametrize(
    ("name", "text", "options", "words"),
    [
        ("a.AT2", HEAD + IN_G + NAMED + "0.1 0.2", {}, "line 4: the header promises 5"),
        ("a.AT2", HEAD + IN_G + NAMED + VALUES + "0.2", {}, "holds 6"),
        ("a.AT2", HEAD + IN_G + NAMED + "0.1 0.2\n0.1 nan 0", {}, "line 6"),
        ("a.AT2", HEAD + IN_G + VALUES, {}, "no NPTS"),
        ("a.AT2", HEAD + IN_G + NAMED + VALUES, {"unit": "gal"}, "is in g"),
        ("a.AT2", HEAD + IN_G + NAMED + VALUES, {"dt": 0.02}, "step is 0.01"),
        (
            "a.VT2",
            HEAD + "VELOCITY TIME SERIES IN UNITS OF CM/S\n" + NAMED + VALUES,
            {},
            "velocity",
        ),
        ("a.txt", "0.1\n0.2\n", {}, "Give dt_s"),
        ("a.txt", "0 0.1\n0.01 0.2\n0.02 0.1\n0.04 0.1\n", {}, "line 4: the times"),
        ("a.txt", "0 0.1\n0.01\n", {}, "line 2"),
        ("a.txt", "0 0.1 0.2\n0.01 0.2 0.1\n", {}, "columns 2 to 3"),
        ("a.txt", "0 120\n0.01 -80\n", {}, "Give its unit"),
        ("a.txt", "0 1e999\n0.01 0\n", {}, "no ground motion"),
        ("a.txt", "0 0.1\n10 0.2\n", {}, "a step of 10 s"),
        ("a.txt", "0 0\n0.01 0\n", {}, "no motion"),
        ("a.txt", "words only\n", {}, "no series"),
        ("a.txt", "\n", {}, "empty"),
    ],
)
def test_bad_input_is_named(tmp_path, name, text, options, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text, name, **options)


def test_recorded_motions(samples):
    records = {path.stem: read_record(path) for path in (samples / "records").glob("*.AT2")}
    el_centro = records["elCentro"]
    assert (len(el_centro.accelerations), el_centro.dt) == (1559, 0.02)
    assert np.abs(el_centro.accelerations).max() == 0.31882
    assert (len(records["NIS090"].accelerations), records["NIS090"].dt) == (4096, 0.01)
