import random
import re

import pytest
from etabs.text import SEISMIC_KN, portal, saved
from pytest import approx

from naejin.importers.etabs import grammar
from naejin.importers.etabs.reader import read_model
from naejin.kernel import inspect, read
from naejin.kernel.errors import InputError
from naejin.kernel.project import project_for_model

KOREAN = portal().replace('"Col"', '"기둥 ""큰"" 단면"').replace('"Roof"', '"옥상"')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp949"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    model = read(saved(tmp_path, KOREAN.replace("\n", end), "학교 본관.$ET", encoding))
    assert model.elements["C1@옥상"].section.name == '기둥 "큰" 단면'
    assert inspect(model)["weight_kn"] == approx(SEISMIC_KN)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r"(?<= )(\d)\.(\d)", r"\1,\2", text),
        lambda text: text.replace("  ", "\t"),
        lambda text: text.lower(),
        lambda text: text.replace("\n", "  \n\n"),
        lambda text: text[: text.index("saved as")],
    ],
    ids=["decimal commas", "tabs", "lower case", "blank lines", "cut inside the log"],
)
def test_other_spellings_give_the_same_building(tmp_path, change):
    assert inspect(saved(tmp_path, change(portal())))["weight_kn"] == approx(SEISMIC_KN)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("HEIGHT 4", "HEIGHT NaN", "not a usable number"),
        ("HEIGHT 4", "HEIGHT 1E+999", "not a usable number"),
        ("HEIGHT 4", "HEIGHT 0", "outside"),
        ("HEIGHT 4", "HEIGHT 4000", "UNITS"),
        ("D 0.6 B 0.4", "D 600 B 400", "UNITS"),
        ("D 0.6 B 0.4", "D 0.6", "B is missing"),
        ("E 2.5E+07", "E 25000", "UNITS"),
        ("FC 24000", "FC 24", "UNITS"),
        ("WEIGHTPERVOLUME 24", "WEIGHTPERVOLUME 24000", "UNITS"),
        ('"KN"  "M"', '"KN"  "YD"', "not known units"),
        ('"Col"  MATERIAL "C24"', '"Col"  MATERIAL "C27"', 'material "C27" is not defined'),
        ('"C2" "L1"  SECTION "Col"', '"C2" "L1"  SECTION "X"', 'section "X" is not defined'),
        ('LINEASSIGN "C2" "L1"', 'LINEASSIGN "C2" "L7"', 'storey "L7" is not defined'),
        ('LINEASSIGN "C2" "L1"', 'LINEASSIGN "C7" "L1"', 'line "C7" is not defined'),
        ('LINEASSIGN "C2" "L1"', 'LINEASSIGN "C2" "Base"', "beyond the storeys"),
        ('BEAM "2" "3"', 'BEAM "2" "9"', 'point "9" is not defined'),
        ('LC "L"', 'LC "Q"', 'pattern "Q" is not defined'),
        ('"L1"  SECTION "S150"  DIAPH "D1"', '"L1"  SECTION "S150"  DIAPH "D2"', "not defined"),
        ('LC "L"', 'LC "L', "not closed"),
        ('POINT "4"  0 4', 'POINT "3"  0 4', "two different points"),
        ("FLOOR 4", "FLOOR 5", "points"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, old, new, cause):
    text = portal()
    line = text[: text.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=cause) as caught:
        read(saved(tmp_path, text.replace(old, new, 1)))
    assert caught.value.place == f"line {line}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (portal().replace('BEAM "2" "3"', 'BEAM "2" "2"'), "no length"),
        (portal().replace('4 "1" "2" "3" "4"', '4 "1" "2" "2" "1"'), "no area"),
        (portal('COMBO "A" LOADCOMBO "B" SF 1', 'COMBO "B" LOADCOMBO "A" SF 1'), "contains itself"),
        (portal(*(f'COMBO "{n}" LOADCOMBO "{n + 1}" SF 1' for n in range(2000))), "nested"),
        (
            portal().replace(
                '  STORY "L1"',
                "".join(f'STORY "{n}" HEIGHT 3\n' for n in range(1001)) + 'STORY "L1"',
            ),
            "1000 storeys",
        ),
        (portal() + portal(), "goes on after END"),
        ("*NODE\n1, 0, 0, 0\n", "not an ETABS text model"),
    ],
    ids=lambda value: value if len(value) < 30 and "\n" not in value else "",
)
def test_impossible_models_are_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(tmp_path, text))


def test_size_limits(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="characters"):
        read(saved(tmp_path, portal("GROUP " + "x" * grammar.MAX_LINE_LENGTH)))
    monkeypatch.setattr(grammar, "MAX_LINES", 50)
    with pytest.raises(InputError, match="lines"):
        read(saved(tmp_path, portal()))


def test_a_file_cut_off_anywhere_before_its_log_is_refused(tmp_path):
    text = portal()
    for length in range(1, text.index("STARTCOMMENTS"), 37):
        path = saved(tmp_path, text[:length])
        with pytest.raises(InputError):
            read_model(path, project_for_model(path))


FUZZED = portal(
    'POINT "5" 2 0 3',
    'POINT "6" 4 0 3',
    'POINT "7" 4 0 1.5',
    'POINT "8" 2 0 1.5',
    'AREA "W1" PANEL 4 "1" "2" "2" "1" 1 1 0 0',
    'AREAASSIGN "W1" "L1" SECTION "W200" PIER "P1"',
    'AREA "A1" AREA 4 "5" "6" "7" "8" 0 0 0 0',
    'AREAASSIGN "A1" "L1" OPENING "Yes"',
    'LINE "N1" LINE "4" "2" 0',
    'LINEASSIGN "N1" "L1" SECTION "NONE"',
    'LINELOAD "N1" "L1" TYPE "TRAPF" DIR "GRAV" LC "D" FSTART 2 FEND 6 RDSTART 0 RDEND 1',
    'LINEASSIGN "B1" "L1" OFFSETYI 0.05 TRANSFORMSTIFF "Yes" RELEASE "M3I" RIGIDZONE 1 ANG 10',
    'POINTLOAD "3" "Roof" TYPE "FORCE" LC "L" FX 7 FZ -9',
    'CONCRETESECTION "Col" TYPE "Column" PATTERN "R-4-3" DESIGNCHECK "CHECK" COVER 0.04 '
    "LONGBARAREA 0.0003871 CONFINEBARAREA 7.133E-05 CONFINEBARSPACING 0.3",
    'SEISMIC "L" "User Coefficient" DIR "X-ECC" ECC 0.05 SHEARCOEFF 0.2 HEIGHTEXPONENT 1',
    'FUNCTION "F" TIMEVAL "0 0.2 1 0.5"',
    'LOADCASE "RS" TYPE "Response Spectrum"',
    'LOADCASE "RS" ACCEL "U2" FUNC "F" SF 9.8',
    'COMBO "U" TYPE "SRSS"',
    'COMBO "U" LOADCASE "RS" SF 1',
)
ODD = (
    "",
    "0",
    "-1",
    "1",
    "2",
    "0.5",
    "1E+20",
    "1E-20",
    "nan",
    '""',
    '"1"',
    '"Base"',
    "X",
    '"',
    "９",
)


def mutated(text, seed):
    chance = random.Random(seed)
    lines = [line.split() for line in text.split("\n")]
    for _ in range(chance.randint(1, 3)):
        line = chance.choice([line for line in lines if len(line) > 1 and line[0] != "$"])
        at, action = chance.randrange(len(line)), chance.random()
        if action < 0.6:
            line[at] = chance.choice(ODD)
        elif action < 0.75:
            line[at] = chance.choice(chance.choice([other for other in lines if other]))
        elif action < 0.9:
            del line[at:]
        else:
            lines.insert(chance.randrange(len(lines)), list(line))
    return "\n".join(map(" ".join, lines))


def test_fuzz_gives_a_building_or_a_message(tmp_path):
    outcomes = set()
    for seed in range(150):
        path = saved(tmp_path, mutated(FUZZED, seed))
        try:
            weight = inspect(read_model(path, project_for_model(path)))["weight_kn"]
        except InputError as error:
            outcomes.add("refused")
            assert error.place and error.remedy, seed
        else:
            outcomes.add("read")
            assert abs(weight) < float("inf"), seed
    assert outcomes == {"read", "refused"}
