"""Spectra, combinations and analysis settings."""

from graphlib import CycleError, TopologicalSorter

from naejin.exporters.midas.deck import Deck, Field, lines, row
from naejin.importers.midas.dynamics import RULES
from naejin.kernel.building import Building


def write_dynamics(deck: Deck, building: Building) -> None:
    analysis = building.analysis
    if modes := analysis.modes or (building.spectra and 3 * len(building.storeys)):
        deck.put("EIGEN-CTRL", "", row("LANCZOS", modes, 20, 1, 1e-10, False, 0, 0, False))
    if analysis.p_delta:
        pairs: list[Field] = []
        for name, factor in analysis.p_delta.items():
            pairs += [deck.name("case", name), factor]
        deck.put("PDEL-CTRL", "", row(5, 1e-5), *lines(pairs, 8))
    for case in building.spectra:
        name = deck.name("case", case.name)
        function = deck.name(
            "function", (case.periods, case.accelerations, case.damping), case.name
        )
        table = [
            value for pair in zip(case.periods, case.accelerations, strict=True) for value in pair
        ]
        gravity = round(9806 / deck.units.length, 5)
        head = row(function, 1, 0, 1, gravity, case.damping, "", 1)
        deck.put("SFUNCTION", function, f"FUNC={head}", "USER", *lines(table, 4))
        deck.put(
            "SPLDCASE", name,
            "NAME=" + row(name, "XY", case.angle_deg, 1, 1, True, False, "LINEAR", ""),
            row(case.rule.upper(), False, 0, False, False, 0, False, 1.2),
            function,
            row(False, 1, case.damping),
        )  # fmt: skip
        if case.eccentricity:
            deck.losses.add(
                "switch on the accidental eccentricity of these spectrum cases there",
                "다음 응답스펙트럼 하중조건의 우발편심은 MIDAS에서 직접 설정 필요",
                [f"{case.name} ({case.eccentricity:.0%})"],
            )
    _combinations(deck, building)


def _combinations(deck: Deck, building: Building) -> None:
    by_name = {combination.name: combination for combination in building.combinations}
    sources = dict.fromkeys(by_name, "CB") | {case.name: "RS" for case in building.spectra}
    sources |= {case.name: "ST" for case in building.cases}
    needs = {c.name: [n for n, _ in c.terms if sources.get(n) == "CB"] for c in by_name.values()}
    try:
        # MIDAS wants each combination after those that it uses.
        order = list(TopologicalSorter(needs).static_order())
    except CycleError:
        order = []
    written: set[str] = set()
    for combination in map(by_name.__getitem__, order):
        if not all(
            n in sources and (sources[n] != "CB" or n in written) for n, _ in combination.terms
        ):
            continue
        terms: list[Field] = []
        for term, factor in combination.terms:
            kind = "combination" if sources[term] == "CB" else "case"
            terms += [sources[term], deck.name(kind, term), factor]
        name = deck.name("combination", combination.name)
        # A name that had to be cut is given in full as the description.
        full = deck.name("description", combination.name) if name != combination.name else ""
        head = row(name, "GEN", "ACTIVE", 0, RULES.index(combination.rule), full, 0, 0, 0, 1)
        deck.put("LOADCOMB", name, f"NAME={head}", *lines(terms, 12))
        written.add(combination.name)
    deck.losses.add(
        "combinations of cases that the model lacks are left out",
        "모델에 없는 하중조건을 쓰는 하중조합은 제외",
        [name for name in by_name if name not in written],
    )
