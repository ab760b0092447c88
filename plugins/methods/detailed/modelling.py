"""What table A.2 asks of every analysis model: its factors and its members' stiffness."""

from collections import Counter

from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.sheets import Cell, Heading, Sheet, Table
from naejin.kernel.text import Text

ITEM, APPLIED = Heading(Text("Item", "항목")), Heading(Text("Applied", "적용 내용"))
_KINDS = {
    "column": Text("Column", "기둥"),
    "beam": Text("Beam", "보"),
    "brace": Text("Brace", "가새"),
    "wall": Text("Wall", "벽체"),
}
_FACTORS = Table(
    Text("Factors and strengths", "적용 계수 및 재료강도"),
    [ITEM, APPLIED],
    [
        [Text("Response modification factor", "반응수정계수"), "R = 1.0"],
        [Text("Strength reduction factor of members", "부재의 강도감소계수"), "φ = 1.0"],
        [
            Text("Deformation-controlled actions", "변형지배거동"),
            Text("Expected strength", "기대강도"),
        ],
        [
            Text("Force-controlled actions", "힘지배거동"),
            Text("Nominal (lower-bound) strength", "공칭강도(하한강도)"),
        ],
    ],
    [
        Text(
            "The calculation sheets give the formula for each strength, with its clause.",
            "기둥, 접합부, 벽체 등의 강도 산정식과 근거 조항은 계산서에 있습니다.",
        )
    ],
)


def modelling_sheet(model: Building) -> Sheet:
    title = Text("What every procedure shares", "모델링 공통사항")
    return Sheet("modes", title, [_FACTORS, _stiffness(model)])


def _shear_ratio(member: Frame | Wall) -> float:
    """G over E."""
    return 0.5 / (1 + member.material.poisson)


def _stiffness(model: Building) -> Table:
    groups: Counter[tuple[str, float, float, float, float]] = Counter()
    for element in model.elements.values():
        if isinstance(element, Frame) and not element.stands_for:
            own, section = element.factors, element.section
            in_shear = own.shear_z * section.shear_area_z / (section.area or 1.0)
            factors = own.bending_y, own.bending_z, _shear_ratio(element) * in_shear, own.area
        elif isinstance(element, Wall) and element.role == "structural":
            shell = element.factors
            in_shear = _shear_ratio(element) * shell.f12
            factors = shell.f22 * shell.flexure, shell.m22, in_shear, shell.f22
        else:
            continue
        major, minor, shear, axial = (round(factor, 2) for factor in factors)
        groups[element.kind, major, minor, shear, axial] += 1
    rows: list[list[Cell]] = [
        [_KINDS[key[0]], count, key[1], key[2], key[3] or None, key[4]]
        for key, count in sorted(groups.items())
    ]
    return Table(
        Text("Effective stiffness", "유효강성(비균열강성에 대한 비)"),
        [
            Heading(Text("Member", "부재")),
            Heading(Text("Count", "개수"), digits=0),
            Heading(Text("Major bending, × E Ig", "강축 휨 (× E Ig)")),
            Heading(Text("Minor bending, × E Ig", "약축 휨 (× E Ig)")),
            Heading(Text("Shear, × E Ag", "전단 (× E Ag)")),
            Heading(Text("Axial, × E Ag", "축 (× E Ag)")),
        ],
        rows,
    )
