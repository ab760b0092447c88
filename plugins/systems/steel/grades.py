"""Steel strengths by section 7.2.1."""

import re
from dataclasses import dataclass
from functools import lru_cache

from naejin.kernel.checks import Step
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.text import Text
from naejin.plugins.guideline.materials import from_tests
from naejin.plugins.systems.steel.tables import named

_Bands = tuple[tuple[float, float], ...]  # (up to this thickness, Fy)


def _bands(*strengths: float, tops: tuple[float, ...] = (40, 75, 100)) -> _Bands:
    return tuple(zip(tops, strengths, strict=False))


# fmt: off
# Table 7.2.1: Fy by thickness, and Fu. Then Ry and Rt of table 7.2.2, where it has the grade.
GRADES: dict[str, tuple[_Bands, float, float | None, float | None]] = {
    "SS400":    (_bands(235, 215, 215), 400, 1.3, 1.2),
    "SM400":    (_bands(235, 215, 215), 400, 1.2, 1.2),
    "SN400":    (_bands(235, 215, 215), 400, 1.1, 1.1),
    "SMA400":   (_bands(235, 215, 215), 400, 1.2, 1.2),
    "SHN400":   (_bands(235, 235),      400, 1.1, 1.1),
    "SS490":    (_bands(275, 255),      490, None, None),
    "SM490":    (_bands(315, 295, 295), 490, 1.2, 1.2),
    "SMA490":   (_bands(315, 295, 295), 490, 1.2, 1.2),
    "SN490":    (_bands(325, 295, 295), 490, 1.1, 1.1),
    "SHN490":   (_bands(325, 325),      490, 1.1, 1.1),
    "SM520":    (_bands(355, 335, 325), 520, 1.2, 1.2),
    "SM490Y":   (_bands(355, 335, 325), 490, 1.2, 1.2),
    "SS540":    (_bands(390),           540, None, None),
    "SM570":    (_bands(450, 430, 420), 570, 1.2, 1.2),
    "SMA570":   (_bands(450, 430, 420), 570, 1.2, 1.2),
    "SM490TMC": (((80, 315),),          490, 1.2, 1.2),
    "SM520TMC": (((80, 355),),          520, 1.2, 1.2),
    "SM570TMC": (((80, 450),),          570, 1.2, 1.2),
    "HSA800":   (((80, 650),),          800, 1.1, 1.1),
}
_NEW = (16, 40, 75, 100)
# Tubes and light sections, of which the guideline gives only Ry and Rt, and the grades of 2018.
# Their strengths were not checked against the KS standards.
UNCONFIRMED_GRADES: dict[str, tuple[_Bands, float, float | None, float | None]] = {
    **dict.fromkeys(("SSC400", "SWH400", "STK400", "SPSR400", "STKN400"),
                    (_bands(235), 400, 1.3, 1.2)),
    **dict.fromkeys(("STK490", "SPSR490", "STKN490"), (_bands(315), 490, 1.3, 1.2)),
    "SPAR295": (_bands(295), 400, 1.2, 1.2),
    "SPAP235": (_bands(235), 400, 1.2, 1.2),
    "SCW490":  (_bands(315), 490, 1.2, 1.2),
    "SPAP325": (_bands(325), 490, 1.2, 1.2),
    "SS235":   (_bands(235, 225, 205, 205, tops=_NEW), 330, None, None),
    "SS275":   (_bands(275, 265, 245, 245, tops=_NEW), 410, None, None),
    "SS315":   (_bands(315, 305, 295, 295, tops=_NEW), 490, None, None),
    "SM275":   (_bands(275, 265, 255, 245, tops=_NEW), 410, None, None),
    "SM355":   (_bands(355, 345, 335, 325, tops=_NEW), 490, None, None),
    "SM420":   (_bands(420, 410, 400, 390, tops=_NEW), 520, None, None),
    "SM460":   (_bands(460, 450, 430, 420, tops=_NEW), 570, None, None),
    "SN275":   (_bands(275, 255, 255), 410, None, None),
    "SN355":   (_bands(355, 335, 335), 490, None, None),
    **dict.fromkeys(("SHN275", "SGT275", "SRT275", "SSC275"), (_bands(275), 410, None, None)),
    **dict.fromkeys(("SHN355", "SGT355", "SRT355"), (_bands(355), 490, None, None)),
}
# fmt: on
LEAST_RATIO = 1.1  # of table 7.2.2, and that of 7.2.1 (5)
_LEAST_FU_OVER_FY = 1.2
_OLD_NAMES = {"41": "400", "50": "490", "53": "520", "55": "540", "58": "570"}  # in kgf/mm²

NO_GRADE = Text(
    "Steel with no grade is taken as SS400, with 1.1 times its strength expected (7.2.1 (5)). Give "
    "`grade` in the schedule or under [steel].",
    "강종을 알 수 없는 강재는 SS400으로 보고 기대강도를 1.1배로 했습니다(7.2.1 (5)). 일람표 또는 "
    "[steel]의 `grade`로 바꿀 수 있습니다.",
)
_RY = named("7.2.2")
_NO_RY = Text("The least of table 7.2.2, as in 7.2.1 (5)", "표 7.2.2의 최솟값, 7.2.1 (5) 준용")


@dataclass(frozen=True, slots=True)
class Steel:
    Fy: float
    Fu: float
    Fye: float
    Fue: float
    E: float
    steps: tuple[Step, ...]


def grade_key(name: str) -> str | None:
    """The tables' name for a grade, which may carry a quality letter or be an older name."""
    plain = re.sub(r"[\s_-]", "", name.upper()).replace("SWS", "SM").replace("SPS4", "STK4")
    found = re.fullmatch(r"([A-Z]+)(\d+)(Y?)[A-D]?[WP]?(TMC)?(?:P|CF)?", plain)
    if not found:
        return None
    key = found[1] + _OLD_NAMES.get(found[2], found[2]) + found[3] + (found[4] or "")
    return key if key in GRADES or key in UNCONFIRMED_GRADES else None


@lru_cache(maxsize=1024)
def steel_of(
    thickness: float,
    E: float,
    grade: Fact | None = None,
    fy: Fact | None = None,
    fu: Fact | None = None,
    tests: Fact | None = None,
) -> Steel | Text:
    """From tests, else a stated strength, else the grade, else the guideline's default."""
    key = grade_key(str(grade.value)) if grade else None if fy or tests else "SS400"
    bands, Fu, Ry, Rt = (GRADES | UNCONFIRMED_GRADES).get(key or "", ((), 0.0, None, None))
    if grade is None:
        Ry = Rt = None
    tabled = next((Fy for top, Fy in bands if thickness <= top), None)
    stated = fy.value if fy and isinstance(fy.value, float) else None
    if fy and stated and tabled and fy.origin is Origin.MODEL and tabled < stated:
        stated = None  # a model's one strength knows nothing of thick plates
    steps = [Step("grade", str(grade.value), origin=grade.origin)] if grade else []
    if tests:
        results = tests.value if isinstance(tests.value, tuple) else (float(tests.value),)
        tested = from_tests("Fy", results, tests.where) if len(results) > 1 else None
        if tested is None or tested.nominal <= 0:
            return Text(
                "Yield tests need two results or more, and not too scattered, to give a strength.",
                "항복강도 시험값은 편차가 과도하지 않은 2개 이상이 필요합니다.",
            )
        Fy, Fye = tested.nominal, tested.expected
        steps += tested.steps
    else:
        if fy and stated:
            Fy = stated
            steps.append(Step("Fy", Fy, "MPa", origin=fy.origin, note=fy.where))
        elif tabled:
            Fy, sure = tabled, key in GRADES
            note = Text(f"Table 7.2.1, {key}", f"표 7.2.1, {key}") if sure else f"KS {key}"
            steps.append(Step("Fy", Fy, "MPa", "", Origin.DEFAULT, note, unconfirmed=not sure))
        else:
            name = grade.value if grade else key
            return Text(
                f"Table 7.2.1 has no yield strength for {name}, {thickness:g} mm thick. Give "
                "`fy_mpa` and `fu_mpa`.",
                f"표 7.2.1에 두께 {thickness:g} mm인 {name}의 항복강도가 없습니다. `fy_mpa`와 "
                "`fu_mpa` 입력이 필요합니다.",
            )
        Fye = Fy * (Ry or LEAST_RATIO)
        steps += [
            Step("Ry", Ry or LEAST_RATIO, origin=Origin.DEFAULT, note=_RY if Ry else _NO_RY),
            Step("Fye", Fye, "MPa", "Ry Fy"),
        ]
    if tabled and Fy < tabled:  # it is not the steel that its grade promises
        Fu *= Fy / tabled
    Fu = fu.value if fu and isinstance(fu.value, float) else Fu or _LEAST_FU_OVER_FY * Fy
    steps += [Step("Fu", Fu, "MPa"), Step("E", E, "MPa")]
    return Steel(Fy, Fu, Fye, Fu * (Rt or LEAST_RATIO), E, tuple(steps))
