"""Mass, spectra, combinations and analysis settings."""

from collections.abc import Mapping, Sequence
from typing import Literal

from naejin.importers.midas.draft import Draft, defined
from naejin.importers.midas.grammar import Misplaced, Refusal, flag, is_flag, mask, number, numbers
from naejin.importers.midas.restraints import six
from naejin.kernel.elements import ALL
from naejin.kernel.loads import (
    AnalysisSettings,
    Combination,
    JointMass,
    LoadCase,
    MassSource,
    SpectrumCase,
)
from naejin.kernel.units import GRAVITY

# The free directions of each structure type: XZ, YZ and XY planes, and no turn about Z.
ACTIVE = {"1": mask("101010"), "2": mask("011100"), "3": mask("110001"), "4": mask("111110")}
RULES: tuple[Literal["add", "envelope", "absolute", "srss"], ...] = (
    "add", "envelope", "absolute", "srss",
)  # fmt: skip
OWN_MASS = "Self-weight mass"
_SOURCES = {"CB": "GEN", "CBC": "CONC", "CBS": "STEEL", "CBR": "SRC", "CBF": "FDN"}


def read_masses(draft: Draft) -> tuple[JointMass, ...]:
    masses = []
    for row in draft.file.rows("NODALMASS"):
        units = draft.file.units
        mass = six(numbers(row, 1, 3, units.per_length) + numbers(row, 4, 3, units.moment))
        if min(mass) < 0:
            raise Refusal("a nodal mass is negative")
        masses += [JointMass(node, mass) for node in draft.nodes(row[0])]
    return tuple(masses)


def _case_factors(rows: Sequence[Sequence[str]], cases: Mapping[str, LoadCase]) -> dict[str, float]:
    return {
        defined(cases, row[k], "load case").name: number(row[k + 1])
        for row in rows
        for k in range(0, len(row), 2)
        if row[k]
    }


def read_mass_source(draft: Draft, cases: dict[str, LoadCase]) -> MassSource:
    """Self-weight has two routes into the mass, and is counted once."""
    file = draft.file
    own = vertical = False
    factors: dict[str, float] = {}
    for row in file.rows("STRUCTYPE"):
        if len(row) > 4 and is_flag(row[3]):
            own, directions, gravity = flag(row[4]), row[2], row[5]
        else:
            own, directions, gravity = row[1] != "0", row[1], row[2]
        vertical = own and directions in ("1", "3")
        if not 0.9 < number(gravity) * file.units.length / GRAVITY < 1.1:
            cause = f"gravity is {gravity}, which does not suit the length unit of *UNIT"
            raise Refusal(cause, "Correct *UNIT, or export the model again.")
    for head, *rest in file.records("LOADTOMASS", 1_000_000):
        factors = _case_factors(rest, cases)
        vertical = vertical or "Z" in head[0].upper()
        if not all(flag(field) for field in head[1:5]) or "XY" not in head[0].upper():
            draft.assume(
                "Every kind of load in the cases of *LOADTOMASS is mass in X and Y, although the "
                "model switches some off.",
                "모델에서 일부를 제외했더라도 *LOADTOMASS 하중조건의 모든 하중을 X, Y 방향 질량에 "
                "포함했습니다.",
            )
    share = -sum(cases[name].self_weight[2] * factor for name, factor in factors.items())
    if share and not own:
        draft.assume(
            "Self-weight is in the mass, because *LOADTOMASS names its case. MIDAS may leave it "
            "out, since the switch in *STRUCTYPE is off, and then gives shorter periods.",
            "*LOADTOMASS에 자중 하중조건이 있어 자중을 질량에 포함했습니다. "
            "*STRUCTYPE의 자중 변환이 꺼져 있어 MIDAS의 주기는 이보다 짧을 수 있습니다.",
        )
    elif share and abs(share - 1) > 1e-9:
        # MIDAS takes the whole self-weight, whatever the factors of its case.
        cases[OWN_MASS] = LoadCase(OWN_MASS, "other", (0.0, 0.0, -1.0))
        factors[OWN_MASS] = 1 - share
    return MassSource(elements=own and not share, cases=factors, vertical=vertical)


def read_analysis(draft: Draft, cases: Mapping[str, LoadCase]) -> AnalysisSettings:
    file = draft.file
    active, modes, p_delta = ALL, None, {}
    for row in file.rows("STRUCTYPE"):
        active = ACTIVE.get(row[0], ALL)
    for row, *_ in file.records("EIGEN-CTRL", 1_000_000):
        with draft.dispensable():
            if row[0].upper() in ("LANCZOS", "EIGEN"):
                modes = max(int(number(row[1])), 0) or None
    for _, *rest in file.records("PDEL-CTRL", 1_000_000):
        p_delta = _case_factors(rest, cases)
    return AnalysisSettings(active, modes, p_delta)


def read_spectra(draft: Draft) -> tuple[SpectrumCase, ...]:
    file = draft.file
    functions: dict[str, tuple[list[float], list[float], float]] = {}
    for head, *rest in file.records("SFUNCTION", "FUNC="):
        with draft.dispensable():
            table = [field for row in rest if not row[0][:1].isalpha() for field in row if field]
            periods, values = [number(f) for f in table[::2]], [number(f) for f in table[1::2]]
            if not values or len(periods) != len(values):
                raise Misplaced(f"the spectrum {head[0]} is not a list of periods and values")
            if head[1] in ("1", "2"):
                scale = number(head[3]) / (max(values) if head[2] == "1" else 1.0)
                scale *= 1.0 if head[1] == "1" else file.units.length / GRAVITY
                functions[head[0]] = periods, [v * scale for v in values], number(head[5]) or 0.05
    percent = 5.0
    for row in file.rows("STORY-ECCEN"):
        with draft.dispensable():
            percent = number(row[2])
    spectra = []
    for head, *rest in file.records("SPLDCASE", "NAME="):
        with draft.dispensable():
            if head[1].upper() != "XY" or rest[1][0] not in functions:
                draft.problem(
                    f"The spectrum case {head[0]} is left out: no horizontal acceleration is read.",
                    f"응답스펙트럼 하중조건 {head[0]}: 수평 가속도를 읽을 수 없어 제외했습니다.",
                    blocks_pass=False,
                )
                continue
            periods, values, damping = functions[rest[1][0]]
            angle, scale = numbers(head, 2, 2)
            spectra.append(
                SpectrumCase(
                    head[0], angle, tuple(periods), tuple(value * scale for value in values),
                    damping, "srss" if rest[0][0].upper() == "SRSS" else "cqc",
                    percent / 100 if head[6].upper() == "YES" else 0.0,
                )
            )  # fmt: skip
    if spectra:
        draft.assume(
            "The model's own spectra may be reduced by R already. They are never used to evaluate.",
            "모델의 응답스펙트럼은 이미 R로 저감된 값일 수 있으므로 평가에 사용하지 않습니다.",
        )
    return tuple(spectra)


def read_combinations(
    draft: Draft, cases: Mapping[str, LoadCase], spectra: Sequence[SpectrumCase]
) -> tuple[Combination, ...]:
    known = {("ST", name): name for name in cases} | {("RS", s.name): s.name for s in spectra}
    taken = set(known.values())
    found = []
    for head, *rest in draft.file.records("LOADCOMB", "NAME="):
        with draft.dispensable():
            terms = []
            for row in rest:
                for k in range(0, len(row) - 1, 3):
                    source, factor = row[k].upper(), number(row[k + 2])
                    if source == "ST":
                        defined(cases, row[k + 1], "load case")
                    # A spectrum case carries its own accidental torsion.
                    if source != "ES":
                        terms.append(
                            (known.get((_SOURCES.get(source, source), row[k + 1])), factor)
                        )
            usable = tuple((name, factor) for name, factor in terms if name is not None)
            if len(usable) < len(terms):
                draft.problem(
                    "Combinations of other than static and spectrum cases are left out.",
                    "정적·응답스펙트럼 하중조건 이외의 항이 있는 하중조합은 제외했습니다.",
                    blocks_pass=False,
                )
                continue
            # Older versions have no flag before the method.
            rule = RULES[int(number(head[4] if len(head) > 5 and head[4].isdigit() else head[3]))]
            name = head[0] if head[0] not in taken else f"{head[0]} ({head[1]})"
            taken.add(name)
            known[head[1].upper(), head[0]] = name
            found.append(Combination(name, usable, rule))
    return tuple(found)
