"""Load patterns and cases, mass, analysis options, spectra and combinations."""

from collections.abc import Iterator

from naejin.exporters.etabs.draft import Draft, number, record
from naejin.exporters.etabs.joints import freedom_names
from naejin.importers.etabs.grammar import Record
from naejin.importers.etabs.source import LENGTH
from naejin.kernel.loads import AnalysisSettings, Combination, LoadCase, MassSource, SpectrumCase
from naejin.kernel.units import GRAVITY

_TYPES = {"dead": "Dead", "live": "Live", "roof_live": "Roof Live", "snow": "Snow", "wind": "Wind",
          "seismic": "Seismic", "other": "Other"}  # fmt: skip
_RULES = {"add": "Linear Add", "envelope": "Envelope", "absolute": "Absolute Add", "srss": "SRSS"}
_MODAL = ("modal case",)
_POINTS_PER_LINE = 8


def _pattern(draft: Draft, name: str) -> str:
    return draft.name("LOADPATTERN", name, name)


def _case(draft: Draft, name: str) -> str:
    return draft.name("LOADCASE", name, name)


def pattern_record(draft: Draft, case: LoadCase) -> Record:
    if any(case.self_weight[:2]):
        draft.lose(
            case.name,
            "Self-weight that acts sideways is not written",
            "수평 방향 자중은 쓰지 않았습니다",
        )
    name = _pattern(draft, case.name)
    return record("LOADPATTERN", name, TYPE=_TYPES[case.kind], SELFWEIGHT=-case.self_weight[2])


def static_records(draft: Draft, case: LoadCase) -> Iterator[Record]:
    name = _case(draft, case.name)
    yield record("LOADCASE", name, TYPE="Linear Static", INITCOND="PRESET")
    yield record("LOADCASE", name, LOADPAT=_pattern(draft, case.name), SF=1)


def mass_records(draft: Draft, mass: MassSource) -> Iterator[Record]:
    name = next(iter(sorted(draft.existing("MASSSOURCE"))), "MsSrc1")
    yield record(
        "MASSSOURCE", name, INCLUDEELEMENTS=mass.elements, INCLUDEADDEDMASS=False,
        INCLUDELOADS=bool(mass.cases), INCLUDEMOVE=False, INCLUDELATERALMASS=True,
        INCLUDEVERTICALMASS=mass.vertical, LUMPATSTORIES=mass.lump_at_storeys, ISDEFAULT=True,
    )  # fmt: skip
    for case, factor in mass.cases.items():
        yield record("MASSSOURCELOAD", name, _pattern(draft, case), factor)


def analysis_records(draft: Draft, analysis: AnalysisSettings, mesh: float) -> Iterator[Record]:
    yield record("ACTIVEDOF", freedom_names(analysis.active))
    iterative = bool(analysis.p_delta)
    yield record(
        "PDELTA", METHOD="ITERATIVE" if iterative else "NONE", TOL=1e-4 if iterative else None
    )
    for case, factor in analysis.p_delta.items():
        yield record("PDELTA", LOAD=_pattern(draft, case), FACTOR=factor)
    size = draft.out(mesh, LENGTH)
    yield record(
        "AUTOMESHOPTIONS", MESHTYPE="RECTANGULAR", LOCALIZEDFLOORMESHING=True,
        FLOORMESHMERGEJOINTS=True, FLOORMESHMAXSIZE=size, WALLMESHMAXSIZE=size,
    )  # fmt: skip
    name = draft.name("LOADCASE", _MODAL, "Modal")
    yield record("LOADCASE", name, TYPE="Modal - Eigen", INITCOND="PRESET")
    yield record(
        "LOADCASE", name, MAXMODES=analysis.modes or 12, MINMODES=1, EIGENSHIFTFREQ=0,
        EIGENCUTOFF=0, EIGENTOL=1e-9,
    )  # fmt: skip


def spectrum_records(draft: Draft, spectrum: SpectrumCase) -> Iterator[Record]:
    points = [
        f"{number(t)} {number(a)}"
        for t, a in zip(spectrum.periods, spectrum.accelerations, strict=True)
    ]

    def make(name: str) -> Iterator[Record]:
        yield record(
            "FUNCTION", name, FUNCTYPE="SPECTRUM", DAMPRATIO=spectrum.damping, SPECTYPE="USER"
        )
        for start in range(0, len(points), _POINTS_PER_LINE):
            yield record(
                "FUNCTION", name, TIMEVAL="  ".join(points[start : start + _POINTS_PER_LINE])
            )

    function = draft.define("FUNCTION", spectrum.name, make, key=(spectrum.damping, *points))
    name, across = _case(draft, spectrum.name), spectrum.angle_deg == 90
    yield record(
        "LOADCASE",
        name,
        TYPE="Response Spectrum",
        MODALCASE=draft.name("LOADCASE", _MODAL, "Modal"),
    )
    yield record(
        "LOADCASE", name, ACCEL="U2" if across else "U1", FUNC=function,
        SF=draft.out(GRAVITY, LENGTH), ANGLE=None if across else spectrum.angle_deg or None,
    )  # fmt: skip
    if spectrum.rule == "srss":
        yield record("LOADCASE", name, MODALCOMBO="SRSS")
    yield record("LOADCASE", name, MODALDAMPTYPE="Constant", CONSTDAMP=spectrum.damping)
    if spectrum.eccentricity:
        yield record("LOADCASE", name, ECCENRATIOTYPICAL=spectrum.eccentricity)


def combination_records(
    draft: Draft, combination: Combination, combos: set[str]
) -> Iterator[Record]:
    name = draft.name("COMBO", combination.name, combination.name)
    yield record("COMBO", name, TYPE=_RULES[combination.rule])
    for term, factor in combination.terms:
        key = "LOADCOMBO" if term in combos else "LOADCASE"
        yield record("COMBO", name, **{key: _case(draft, term)}, SF=factor)
