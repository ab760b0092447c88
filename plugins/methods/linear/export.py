"""The evaluation model: what was analysed, with the cases and combinations to run it elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.loads import Combination, JointLoad, LoadCase, SpectrumCase
from naejin.plugins.guideline.gravity import dead_factors, gravity_factors
from naejin.plugins.guideline.hazard import spectrum_of
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.earthquake import static_factors
from naejin.plugins.methods.linear.formulas import HEAVY_GRAVITY, LIGHT_GRAVITY, ZONE_J, chi
from naejin.plugins.methods.linear.judging import Loading
from naejin.plugins.methods.linear.settings import LinearSettings


def case_names(return_period: int) -> list[str]:
    """Ex, Ey, Tx and Ty of one earthquake."""
    return [f"{name}{return_period}" for name in ("EX", "EY", "TX", "TY")]


def evaluation_model(run: Run, linear: LinearModel, loadings: Sequence[Loading]) -> Building:
    """The model's own seismic cases, spectra and combinations give way to the guideline's."""
    model = linear.model
    added = {name for own in loadings for name in case_names(own.objective.return_period)}
    cases = [case for case in model.cases if case.kind != "seismic" and case.name not in added]
    kept = {case.name for case in cases}
    loads = [load for load in model.loads if load.case in kept]
    spectra: list[SpectrumCase] = []
    for loading in loadings:
        spectra += loading.spectra
        names = case_names(loading.objective.return_period)
        for name, forces in list(zip(names, loading.floor_cases, strict=True))[
            len(loading.spectra) :
        ]:
            cases.append(LoadCase(name, "seismic"))
            spread = linear.structure.floors.joint_forces(forces)
            loads += [JointLoad(name, joint, force) for joint, force in spread.items()]
    combinations = tuple(c for loading in loadings for c in _combinations(run, model, loading))
    return replace(
        model,
        cases=tuple(cases),
        loads=tuple(loads),
        spectra=tuple(spectra),
        combinations=combinations,
    )


def _combinations(run: Run, model: Building, loading: Loading) -> Iterator[Combination]:
    """UD by eq. 4.2.11, and UF by eq. 4.2.12 with the J of a member beside one that yields."""
    objective, years = loading.objective, loading.objective.return_period
    J = run.project.settings(LinearSettings).j or ZONE_J[spectrum_of(run.project, years).zone]
    J = 1.0 if objective.level == "IO" else J
    gravities = [
        [(name, HEAVY_GRAVITY * f) for name, f in gravity_factors(model, run.project).items()],
        [(name, LIGHT_GRAVITY * f) for name, f in dead_factors(model).items()],
    ]
    _, directions, factors = static_factors()
    for kind in ("UD", "UF"):
        number = 0
        for gravity in gravities:
            for axis, column in zip(directions, factors.T.tolist(), strict=True):
                C = loading.earthquake.C[AXES.index(axis)]
                scale = 1.0 if kind == "UD" else chi(objective.level) / (C * J)
                seismic = [
                    (n, f * scale) for n, f in zip(case_names(years), column, strict=True) if f
                ]
                number += 1
                yield Combination(f"{kind}{years}-{number:02}", (*gravity, *seismic))
