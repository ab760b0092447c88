"""The jobs of the command line, as functions. Each raises `InputError` on bad input."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import ValidationError

from naejin.kernel.building import Building
from naejin.kernel.context import Context, Progress, Workers, silent
from naejin.kernel.errors import InputError
from naejin.kernel.files import staged
from naejin.kernel.hooks import Calculator, Job, Method, Verification, Writer
from naejin.kernel.project import (
    BuildingSettings,
    EvaluationSettings,
    explain,
    project_for_model,
    read_project,
    suggestion,
)
from naejin.kernel.registry import Registry, expect
from naejin.kernel.results import Calculation, Comparison, Evaluation
from naejin.kernel.run import evaluate_project, format_of, read_building, write_results
from naejin.kernel.text import Language, Text
from naejin.kernel.weights import floor_weights

File: TypeAlias = str | PathLike[str]


def open_project(
    path: File,
    *,
    encoding: str | None = None,
    registry: Registry | None = None,
    progress: Progress = silent,
) -> Context:
    """The context of a project file, or of a bare model."""
    path, registry = Path(path), registry or Registry()
    if path.suffix.lower() == ".toml":
        project = read_project(path, (kind for _, kind in registry.offers("settings")), registry)
    else:
        project = project_for_model(path)
    if encoding:
        project = project.changed(BuildingSettings, encoding=encoding)
    return Context(project=project, registry=registry, progress=progress, inputs=[path])


def read(model: File, *, encoding: str | None = None, progress: Progress = silent) -> Building:
    """The building in a model, or in a project with its schedule and edits."""
    return read_building(open_project(model, encoding=encoding, progress=progress))


def inspect(model: File | Building) -> dict[str, Any]:
    """What was read, assumed and left out."""
    building = model if isinstance(model, Building) else read(model)
    weights = floor_weights(building)
    return {
        "name": building.name,
        "storeys": [
            {
                "name": storey.name,
                "elevation_m": (storey.top - building.storeys[0].bottom) / 1e3,
                "weight_kn": weights[storey.name] / 1e3,
                "below_ground": storey.below_ground,
            }
            for storey in building.storeys
        ],
        "weight_kn": sum(weights.values()) / 1e3,
        "counts": building.counts(),
        "elements": [
            {
                "id": element.id,
                "kind": element.kind,
                "role": getattr(element, "role", None),
                "storey": element.storey,
                "mark": element.mark,
                "source": list(element.source.ids),
                "reason": element.reason and element.reason.en,
            }
            for element in building.elements.values()
        ],
        "left_out": [{"id": item.id, "reason": item.reason.en} for item in building.left_out],
        "assumptions": [assumption.en for assumption in building.assumptions],
        "problems": [problem.text.en for problem in building.problems],
    }


def evaluate(
    project: File,
    output: File | None = None,
    *,
    procedures: Sequence[str] = (),
    language: Language | None = None,
    workers: Workers | None = None,
    registry: Registry | None = None,
    progress: Progress = silent,
) -> Evaluation:
    """Evaluates a project and, given an output folder, writes the results and reports there."""
    context = open_project(project, registry=registry, progress=progress)
    if not context.project.text:
        remedy = "Run `naejin init` on the model, fill in the project file and evaluate that."
        raise InputError(Path(project), None, "this is not a project file (.toml)", remedy)
    methods = context.registry.all("methods", Method) if procedures else {}
    if unknown := [name for name in procedures if name not in methods]:
        remedy = " ".join([suggestion(unknown[0], methods), *map(str, context.registry.failures)])
        raise InputError("--procedure", None, f"'{unknown[0]}' is not installed", remedy)
    if procedures:
        context.project = context.project.changed(EvaluationSettings, procedures=list(procedures))
    if language:
        context.project = context.project.changed(EvaluationSettings, language=language)
    context.workers = workers or Workers()
    context.scratch = None if output is None else Path(output) / ".resume"
    evaluation = evaluate_project(context)
    return evaluation if output is None else write_results(evaluation, Path(output), context)


def analyse(
    model: File, modes: int | None = None, *, encoding: str | None = None,
    progress: Progress = silent,
) -> dict[str, Any]:  # fmt: skip
    """The periods and static cases of a model as drawn."""
    context = open_project(model, encoding=encoding, progress=progress)
    return dict(job(context.registry, "analyse").run(read_building(context), modes))


def init(
    model: File, output: File | None = None, *, tables: Sequence[str] = (),
    encoding: str | None = None, progress: Progress = silent,
) -> list[Path]:  # fmt: skip
    """Writes a project file and a schedule for a model, keeping what was typed in earlier ones."""
    context = open_project(model, encoding=encoding, progress=progress)
    folder = Path(model).parent if output is None else Path(output)
    return list(job(context.registry, "init").run(context, folder, tables))


def convert(
    source: File, target: File, *, encoding: str | None = None, progress: Progress = silent
) -> list[Text]:
    """Writes a model in the format of the target's extension. Returns what it could not carry."""
    context, target = open_project(source, encoding=encoding, progress=progress), Path(target)
    writer = format_of(target, context.registry.all("exporters", Writer))
    building = read_building(context)
    registry = context.registry
    with staged(target.parent, context.inputs) as scratch, registry.relying_on(writer.id, target):
        return [*registry.failures, *writer.write(building, scratch / target.name, context.project)]


def calculate(
    name: str, cases: Iterable[Mapping[str, object]], *, registry: Registry | None = None
) -> list[Calculation]:
    """Runs a calculator on each case. The values hold the inputs, then the results."""
    context = open_project(f"calc {name}", registry=registry)
    calculator = find_calculator(name, context.registry)
    return [
        calculate_case(calculator, case, context, f"calc {name}", f"case {number}")
        for number, case in enumerate(cases, 1)
    ]


def calculate_case(
    calculator: Calculator,
    case: Mapping[str, object],
    context: Context,
    file: str,
    place: str | None,
    cells: Mapping[str, str] | None = None,
) -> Calculation:
    """`file`, `place` and each key's cell say where the case came from, should it be refused."""
    with context.registry.relying_on(calculator.id, file):
        try:
            inputs = calculator.inputs.model_validate(case)
            result = expect(calculator.calculate(inputs, context), Calculation)
        except ValidationError as error:
            key, cause, remedy = explain(calculator.inputs, error)
            where = ", ".join(filter(None, ((cells or {}).get(key, place), key)))
            raise InputError(file, where, cause, remedy) from None
        except ValueError as error:
            raise InputError(file, place, str(error), "Correct the input.") from None
    values = {**inputs.model_dump(exclude_none=True), **result.values}
    titles = {
        key: Text(key, f.title) for key, f in calculator.inputs.model_fields.items() if f.title
    }
    return replace(result, values=values, words={**titles, **result.words})


def screen(
    stock: File, output: File, *, defaults: Mapping[str, object] | None = None,
    encoding: str | None = None, language: Language = "ko", workers: Workers | None = None,
    progress: Progress = silent,
) -> list[dict[str, Any]]:  # fmt: skip
    """Ranks the buildings of a folder or a sheet, the most urgent first, and writes the ranking."""
    ranking = job(Registry(), "screen").run(
        stock=Path(stock), output=Path(output), common=defaults or {}, encoding=encoding,
        language=language, workers=workers or Workers(), progress=progress,
    )  # fmt: skip
    return list(ranking)


def verify(records: File | None = None) -> list[Comparison]:
    """Solves the published problems afresh. Some need a folder of ground motions."""
    registry, folder = Registry(), None if records is None else Path(records)
    rows: list[Comparison] = []
    for name, problem in sorted(registry.all("jobs", Verification).items()):
        with registry.relying_on(name, "verify"):
            rows += problem.solve(folder)
    return rows


def find_calculator(name: str, registry: Registry) -> Calculator:
    known = registry.all("calculators", Calculator)
    if name not in known:
        raise InputError("calc", None, f"'{name}' is not a calculator", suggestion(name, known))
    return known[name]


def job(registry: Registry, name: str) -> Job:
    known = registry.all("jobs", Job)
    if name not in known:
        remedy = " ".join(["See `naejin plugins`.", *map(str, registry.failures)])
        raise InputError(name, None, "no plugin provides this job", remedy)
    return known[name]
