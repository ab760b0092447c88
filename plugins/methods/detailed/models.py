"""The analysis model that the systems make of a building."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.context import Run
from naejin.kernel.elements import Element, Frame, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.sheets import Sheet
from naejin.kernel.systems import Gravity, System
from naejin.plugins.methods.detailed.modelling import modelling_sheet


def analysis_models(run: Run) -> list[Building]:
    """One model, or one for each bound where a system's stiffness is uncertain."""
    return run.once("analysis models", lambda: _idealised(run))


def _idealised(run: Run) -> list[Building]:
    model = run.building
    for system, elements in run.systems():
        model = system.idealise(run, model, current(model, elements))
    models = [model]
    for system, elements in run.systems():
        models = [bound for m in models for bound in system.bounds(run, m, current(m, elements))]
    # The model's own P-delta setting belongs to its design cases, not to these.
    return [replace(m, analysis=replace(m.analysis, p_delta={})) for m in models]


def current(model: Building, elements: Sequence[Element]) -> list[Element]:
    """The model's own records of these elements."""
    return [model.elements.get(element.id, element) for element in elements]


def systems_in_scope(run: Run, model: Building) -> Iterator[tuple[System, list[Element]]]:
    for system, elements in run.systems():
        if system.id not in run.project.evaluation.out_of_scope:
            yield system, current(model, elements)


def analysed(model: Building) -> list[Frame | Wall]:
    """The elements that have section forces."""
    return [
        element
        for element in model.elements.values()
        if isinstance(element, Frame)
        or (isinstance(element, Wall) and element.role == "structural")
    ]


def system_sheets(run: Run, model: Building, gravity: Gravity) -> list[Sheet]:
    """The systems' schedules and failure modes, for the first procedure that asks."""
    given: list[Sheet] = []
    if not run.first("system sheets"):
        return given
    for system, elements in systems_in_scope(run, model):
        try:
            given += system.sheets(run, model, elements, gravity)
        except InputError:
            raise
        except Exception as error:
            run.registry.failed(system.id, error)
    return [*given, modelling_sheet(model)]
