import codecs
import random
import re

import pytest
from midas.models import BAY, BAY_KN, bay, beam_load, save, weight_kn
from midas.test_reader import BARS, window_wall

from naejin.exporters.midas.writer import write_midas
from naejin.importers.midas.reader import read_midas
from naejin.kernel.api import inspect, read
from naejin.kernel.errors import InputError


@pytest.mark.parametrize("encoding", ["cp949", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    path = tmp_path / "본관 모델.MGT"
    path.write_bytes(codecs.encode(bay().replace("\n", newline), encoding))
    building = read(path)
    assert weight_kn(building) == pytest.approx(BAY_KN)
    assert building.elements["1"].material.name == "콘크리트"


def test_a_trail_byte_is_not_a_continuation_and_the_code_page_can_be_named(tmp_path):
    name = b"\x81\x5c".decode("gbk")
    path = tmp_path / "a.mct"
    text = bay(STLDCASE=f"DL, D, {name}\nLL, L, ").replace("콘크리트", "混凝土")
    path.write_bytes(text.encode("gbk"))
    building = read(path, encoding="gbk")
    assert (len(building.cases), building.elements["1"].material.name) == (2, "混凝土")


@pytest.mark.parametrize(
    ("block", "row", "cause"),
    [("NODE", "9, nan, 0, 0", "not a number"),
     ("NODE", "9, 1e400, 0, 0", "not a number"),
     ("NODE", "9, 0, 0", "too few fields"),
     ("NODE", "9, 0,5, 0, 0", "4 fields"),
     ("NODE", "8, 9, 9, 9", "defined twice"),
     ("ELEMENT", "9, BEAM, 1, 1, 5, 77, 0, 0", "node '77' is not defined"),
     ("ELEMENT", "9, BEAM, 7, 1, 1, 6, 0, 0", "material '7' is not defined"),
     ("ELEMENT", "9, BEAM, 1, 7, 1, 6, 0, 0", "section '7' is not defined"),
     ("ELEMENT", "9, BEAM, 1, 1, 5, 5, 0, 0", "no length"),
     ("ELEMENT", "9, PLATE, 1, 1, 5, 6, 6, 5, 1, 0", "no area"),
     ("ELEMENT", "8, BEAM, 1, 1, 1, 6, 0, 0", "defined twice"),
     ("MATERIAL", "2, CONC, C, 0, 0, , C, NO, 0.05, 2, 25000, 0.2, 0, 24, 0", "wrong unit"),
     ("MATERIAL", "2, CONC, C, 0, 0, , C, NO, 0.05, 2, 2.5e7, 0.2, 0, 2400, 0", "wrong unit"),
     ("SECTION", "3, DBUSER, C, CC, 0, 0, 0, 0, 0, 0, YES, NO, SB, 2, 500, 400", "wrong unit"),
     ("SECTION", "3, DBUSER, C, CC, 0, 0, 0, 0, 0, 0, YES, NO, SB, 2, 0, 0.4", "zero"),
     ("THICKNESS", "2, VALUE, T, YES, 200, 0, NO, 0, 0", "wrong unit"),
     ("CONSTRAINT", "1to999999999, 111111, ", "limit"),
     ("CONSTRAINT", "99999999999, 111111, ", "not defined"),
     ("CONSTRAINT", "1, 112111, ", "mask"),
     ("OFFSET", "5, GLOBAL, 4, 0, 0, -4, 0, 0, ", None),
     ("BEAMLOAD", beam_load(77, [0, -1, 1, -1]), "element '77' is not defined"),
     ("BEAMLOAD", beam_load(5, [0, -1, 6, -1]), "outside its element"),
     ("FLOORLOAD", "Other, 2, 0, 0, 0, 0, GZ, NO, , NO, NO, , 5, 6, 7", "'Other' is not defined"),
     ("FLOORLOAD", '"Roof, flat", 2, 0, 0, 0, 0, GZ, NO, , NO, NO, , 5, 6', "no area")],
)  # fmt: skip
def test_a_bad_row_is_named(tmp_path, block, row, cause):
    text = bay({block: row})
    with pytest.raises(InputError, match=cause or "leave it no length") as caught:
        read_midas(save(tmp_path, text))
    if cause:
        assert caught.value.place == f"line {text.splitlines().index(row) + 1}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [(bay(UNIT="KN, MM, KJ, C"), "gravity"), (bay(UNIT="KN, YD, KJ, C"), "not units"),
     (bay(UNIT=None, STRUCTYPE=None), r"no \*UNIT"), (bay(without=range(9)), "no element"),
     (bay({"USE-STLD, WX": ""}), "'WX' is not defined"), ("Dear Sir", "not a MIDAS"),
     (bay(NODE=BAY["NODE"].replace(", 6,", ", 6000,").replace(", 3", ", 3000")), "wrong unit")],
)  # fmt: skip
def test_a_file_that_contradicts_itself(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_midas(save(tmp_path, text))


def test_a_file_cut_off_anywhere_is_refused(tmp_path):
    text = bay()
    for length in range(0, len(text) - 2, 17):
        with pytest.raises(InputError):
            read_midas(save(tmp_path, text[:length]))


def mutated(text, rng):
    words = ["", "0", "-1", "nan", "1e29", "1e-30", "9to1", "1to8by0", "YES", '"', "*X", "가", "5",
             "\\", "²", "NAME=", "1 2"]  # fmt: skip
    lines = text.split("\n")
    for _ in range(rng.randint(1, 2)):
        k = rng.randrange(len(lines))
        fields = re.split("(,)", lines[k])
        at = 2 * rng.randrange(len(fields) // 2 + 1)
        lines[k] = rng.choice([
            "", lines[rng.randrange(len(lines))], "".join(fields[:at]),
            *["".join([*fields[:at], rng.choice(words), *fields[at + 1 :]])] * 5,
        ])  # fmt: skip
    return "\n".join(lines)


def fuzz(folder, seed, count):
    rng, outcomes = random.Random(seed), set()
    extras = {
        "BEAMLOAD": beam_load(6, [0, -1, 1, -2]), "SPRING": "1, LINEAR, 1, 1, 1, 0, 0, 0, ",
        "ELASTICLINK": "1, 1, 7, GEN, 0, 3, 0, 0, 0, 0, 2, NO, 0.5, 0.5, ",
        "RIGIDLINK": "3, 111000, 7, ",
        "FRAME-RLS": "6, NO, 000011, 0, 0, 0, 0, 0, 0\n000000, 0, 0, 0, 0, 0, 0, ",
        "OFFSET": "7, GLOBAL, 0.1, 0, 0, 0, 0, 0, ",
        "ELEM-SRF": "5to8, 1, 1, 1, 1, 0.5, 1, 1, , 1",
        "LOADCOMB": "NAME=A, GEN, ACTIVE, 0, 0, , 0\nST, DL, 1", "NODALMASS": "5, 1, 1, 0, 0, 0, 0",
    }  # fmt: skip
    texts = [bay({**BARS, **extras}), bay(window_wall(2), without=[1, 2]), bay(window_wall())]
    for _ in range(count):
        path = save(folder, mutated(rng.choice(texts), rng))
        try:
            building = read_midas(path)
        except InputError as error:
            assert error.place
            outcomes.add("refused")
        else:
            assert abs(inspect(building)["weight_kn"]) < float("inf")
            write_midas(building, folder / "again.mgt")
            outcomes.add("read")
    return outcomes


def test_damaged_files_are_read_or_refused_and_never_crash(tmp_path):
    assert fuzz(tmp_path, 1, 400) == {"read", "refused"}
