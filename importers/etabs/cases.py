"""Load patterns, mass, analysis options, spectra and combinations."""

from collections import defaultdict
from itertools import pairwise
from typing import Literal, cast

from naejin.importers.etabs.source import LENGTH, PLAIN, Definition, ModelFile, Named
from naejin.importers.freedoms import FREEDOMS
from naejin.kernel.elements import ALL, Mask
from naejin.kernel.loads import (
    AnalysisSettings,
    CaseKind,
    Combination,
    LoadCase,
    MassSource,
    SpectrumCase,
)
from naejin.kernel.units import GRAVITY

Rule = Literal["add", "envelope", "absolute", "srss"]
Terms = tuple[tuple[str, float], ...]

_KINDS: dict[str, CaseKind] = {
    "DEAD": "dead", "SUPERDEAD": "dead", "LIVE": "live", "REDUCIBLELIVE": "live",
    "REDUCELIVE": "live", "ROOFLIVE": "roof_live", "SNOW": "snow", "WIND": "wind",
    "QUAKE": "seismic", "SEISMIC": "seismic", "SEISMIC(DRIFT)": "seismic",
}  # fmt: skip
_RULES: dict[str, Rule] = {
    "LINE": "add", "ADD": "add", "ENVE": "envelope", "ABS": "absolute", "ABSO": "absolute",
    "SRSS": "srss",
}  # fmt: skip
MAX_NESTING = 100


def freedoms(given: Definition, text: str) -> Mask:
    names = text.upper().replace("U1", "UX").replace("U2", "UY").replace("U3", "UZ").split()
    if unknown := set(names) - set(FREEDOMS):
        raise given.error(f"'{min(unknown)}' is not a freedom", f"Use {' '.join(FREEDOMS)}.")
    return cast(Mask, tuple(name in names for name in FREEDOMS))


def read_patterns(source: ModelFile) -> Named[LoadCase]:
    old = [d for d in source.definitions("LOADCASE") if "SELFWEIGHT" in d]
    cases = [
        LoadCase(
            given.name,
            _KINDS.get(given.word("TYPE").replace(" ", ""), "other"),
            (0.0, 0.0, 0.0 - given.within("SELFWEIGHT", PLAIN, -100, 100, 0.0)),
        )
        for given in source.definitions("LOADPATTERN") or old
    ]
    return Named(source.path, "load pattern", ((case.name, case) for case in cases))


def _factors(parts: list[Definition], patterns: Named[LoadCase]) -> dict[str, float]:
    factors: dict[str, float] = defaultdict(float)
    for part in parts:
        if "LOAD" in part:
            factors[patterns.of(part, "LOAD").name] += part.number("FACTOR")
    return dict(factors)


def read_mass_source(source: ModelFile, patterns: Named[LoadCase]) -> MassSource:
    if (old := source.single("MASSOPTIONS")).records:
        kind = old.word("SOURCE", "MASS")
        return MassSource(
            elements=kind != "LOADS",
            cases={} if kind == "MASS" else _factors(old.parts(), patterns),
            vertical=not old.yes("LATERALONLY", True),
            lump_at_storeys=old.yes("STORYLEVELONLY", True),
        )
    sources = source.definitions("MASSSOURCE")
    if not sources:
        source.assume(
            "The ETABS file has no mass source, so the mass is the elements' own, as in ETABS.",
            "ETABS 파일에 질량 원천이 없어 ETABS와 같이 부재 자중만 질량으로 보았습니다.",
        )
        return MassSource(elements=True, lump_at_storeys=True)
    given = next((one for one in sources if one.yes("ISDEFAULT")), sources[0])
    cases: dict[str, float] = defaultdict(float)
    for term in source.each("MASSSOURCELOAD", 3):
        if term.name.casefold() == given.name.casefold() and given.yes("INCLUDELOADS"):
            pattern = patterns.need(term.names[1], term.line)
            cases[pattern.name] += source.number(term.names[2], term.line)
    if given.yes("INCLUDEMOVE") or not given.yes("INCLUDELATERALMASS", True):
        source.problem(
            given.name,
            "the mass source moves the mass or leaves out lateral mass. Naejin does neither.",
            "질량 원천이 질량을 이동하거나 수평 질량을 제외하지만 이를 반영하지 않았습니다.",
            blocks_pass=False,
        )
    return MassSource(
        elements=given.yes("INCLUDEELEMENTS", True),
        cases=dict(cases),
        vertical=given.yes("INCLUDEVERTICALMASS"),
        lump_at_storeys=given.yes("LUMPATSTORIES", True),
    )


def read_analysis(
    source: ModelFile, patterns: Named[LoadCase], mass: MassSource
) -> AnalysisSettings:
    active = next((freedoms(d, d.name) for d in source.each("ACTIVEDOF", 1)), ALL)
    counts = [
        int(given.within(key, PLAIN, 0, 1e6))
        for given in (*source.definitions("LOADCASE"), source.single("DYNAMICS"))
        for key in ("MAXMODES", "MODES")
        if key in given
    ]
    p_delta = source.single("PDELTA")
    method, factors = p_delta.word("METHOD", "NONE"), {}
    if method == "ITERATIVE":
        factors = _factors(p_delta.parts(), patterns)
    elif method != "NONE":
        own = [case for case in patterns.items.values() if case.self_weight[2] and mass.elements]
        factors = {case.name: -1 / case.self_weight[2] for case in own[:1]} | dict(mass.cases)
        source.assume(
            f"P-delta based on mass is run with the loads of {', '.join(factors) or 'no pattern'}.",
            f"질량 기반 P-델타 효과는 하중 {', '.join(factors) or '없음'}(으)로 계산합니다.",
        )
    return AnalysisSettings(active, next(filter(None, counts), None), factors)


class Cases:
    """ETABS has patterns, cases and combinations. A case of several patterns is a combination."""

    def __init__(self, source: ModelFile, patterns: Named[LoadCase]) -> None:
        self.source, self.patterns = source, patterns
        self.functions = source.named("FUNCTION", "function")
        self.combos = source.named("COMBO", "combination")
        self.spectra: list[SpectrumCase] = []
        self.combinations: list[Combination] = []
        self._taken = set(patterns.items)
        # What each case and combination is called here; "" where it is left out.
        self.case_names: dict[str, str] = {}
        self.combo_names: dict[str, str] = {}
        for given in (*source.definitions("LOADCASE"), *source.definitions("RSCASE")):
            self.case_names[given.name] = self._case(given)
        self._cases = Named(source.path, "load case", self.case_names.items())
        for given in self.combos.items.values():
            self._combination(given, ())

    def _free(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def _add(self, name: str, terms: Terms, rule: Rule = "add") -> str:
        self.combinations.append(Combination(self._free(name), terms, rule))
        return self.combinations[-1].name

    def _skip(self, given: Definition, en: str, ko: str) -> str:
        self.source.leave_out(given.name, en, ko, blocks_pass=False)
        return ""

    def _case(self, given: Definition) -> str:
        kind = given.word("TYPE")
        if "SELFWEIGHT" in given:
            return given.name
        if kind == "RESPONSE SPECTRUM" or given.records[0].keyword == "RSCASE":
            return self._spectrum_case(given)
        if kind.startswith("MODAL"):
            return ""
        if kind != "LINEAR STATIC" or "ACCEL" in given:
            return self._skip(
                given,
                f"A load case of type {given.text('TYPE', '?')}; the evaluation makes its own",
                f"{given.text('TYPE', '?')} 형식의 하중 케이스이며, 평가에서는 따로 만듭니다",
            )
        terms = tuple(
            (self.patterns.of(part, "LOADPAT").name, part.number("SF"))
            for part in given.parts()
            if "LOADPAT" in part
        )
        return terms[0][0] if [f for _, f in terms] == [1] else self._add(given.name, terms)

    def _spectrum_case(self, given: Definition) -> str:
        # Each load: its direction, function and scale factor.
        loads = [
            (part.word("ACCEL") or f"U{n}", self.functions.of(part, f"FUNC{n}"),
             part.number(f"SF{n}", LENGTH))
            for part in given.parts()
            for n in ("", "1", "2", "3")
            if f"FUNC{n}" in part
        ]  # fmt: skip
        loads = [load for load in loads if load[0] in ("U1", "U2")]
        curves = [self._points(function) for _, function, _ in loads]
        if not curves or not all(curves):
            return self._skip(
                given,
                "A spectrum case with no usable horizontal curve in the file",
                "수평 방향 스펙트럼 곡선이 파일에 없는 응답스펙트럼 케이스입니다",
            )
        names = []
        for (direction, _, scale), curve in zip(loads, curves, strict=True):
            name = self._free(given.name if len(loads) == 1 else f"{given.name} {direction}")
            turn = given.number("ANG" if "ANG" in given else "ANGLE", PLAIN, 0.0)
            rule = given.word("MODECOMBO") or given.word("MODALCOMBO")
            eccentricity = "ECCENTRICITY" if "ECCENTRICITY" in given else "ECCENRATIOTYPICAL"
            spectrum = SpectrumCase(
                name, turn + (90.0 if direction == "U2" else 0.0),
                tuple(period for period, _ in curve),
                tuple(value * scale / GRAVITY for _, value in curve),
                given.within("DAMP" if "DAMP" in given else "CONSTDAMP", PLAIN, 0, 1, 0.05),
                "srss" if rule == "SRSS" else "cqc", given.number(eccentricity, PLAIN, 0.0),
            )  # fmt: skip
            self.spectra.append(spectrum)
            names.append(name)
        if len(names) == 1:
            return names[0]
        return self._add(given.name, tuple((name, 1.0) for name in names), "srss")

    def _points(self, function: Definition) -> list[tuple[float, float]]:
        numbers = [
            self.source.number(word, part.line)
            for part in function.parts()
            for word in part.text("TIMEVAL", "").split()
        ]
        if len(numbers) % 2 or any(a > b for a, b in pairwise(numbers[::2])):
            return []
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    def _combination(self, given: Definition, above: tuple[str, ...]) -> str:
        if given.name in self.combo_names:
            return self.combo_names[given.name]
        if given.name in above or len(above) > MAX_NESTING:
            cause = f"it contains itself, or is nested over {MAX_NESTING} deep"
            raise given.error(cause, "Remove the term that leads back to it.")
        terms = []
        for part in given.parts():
            for key in ("LOADCASE", "LOAD", "SPEC", "HIST", "STATICNL", "LOADCOMBO", "COMBO"):
                if key not in part:
                    continue
                if key.endswith("COMBO"):
                    name = self._combination(self.combos.of(part, key), (*above, given.name))
                else:
                    name = self._term(part.text(key))
                terms.append((name, part.number("SF", PLAIN, 1.0)))
        rule = _RULES.get(given.word("TYPE", "ADD")[:4])
        if rule and all(name for name, _ in terms):
            name = self._add(given.name, tuple(terms), rule)
        else:
            name = self._skip(
                given,
                "A combination with a case or a rule that is not read",
                "읽지 않은 하중 케이스나 조합 방법을 쓰는 하중조합입니다",
            )
        self.combo_names[given.name] = name
        return name

    def _term(self, name: str) -> str:
        case, pattern = self._cases.get(name), self.patterns.get(name)
        return case if case is not None else pattern.name if pattern else ""
