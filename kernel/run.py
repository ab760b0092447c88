"""The run: read, complete, analyse and check, judge, write."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from naejin.kernel.building import Building
from naejin.kernel.checks import Verdict
from naejin.kernel.context import Context, Run
from naejin.kernel.errors import AnalysisError, InputError
from naejin.kernel.files import staged
from naejin.kernel.hooks import Checker, Completer, Exporter, Importer, Method, Rules, Study, Writer
from naejin.kernel.project import suggestion
from naejin.kernel.results import Evaluation, ObjectiveResult, Outcome
from naejin.kernel.systems import System

Format = TypeVar("Format", Importer, Writer)


def format_of(path: Path, formats: Mapping[str, Format]) -> Format:
    known = {extension: f for f in formats.values() for extension in f.extensions}
    if path.suffix.lower() not in known:
        cause = f"'{path.suffix}' is not the extension of a model format"
        raise InputError(path, None, cause, f"Use one of: {', '.join(sorted(known))}.")
    return known[path.suffix.lower()]


def read_building(context: Context) -> Building:
    project, registry = context.project, context.registry
    paths = [context.reads(path) for path in project.models]
    for path in paths:
        if project.text and not path.is_file():
            remedy = "Give its path relative to the project file."
            raise project.error("building.model", f"there is no file {path}", remedy)
    importers = {format_of(path, registry.all("importers", Importer)) for path in paths}
    if len(importers) != 1:
        raise project.error("building.model", "the models are not of one format", "Name one.")
    building = importers.pop().read(paths, context)
    for completer in sorted(registry.all("importers", Completer).values(), key=lambda c: c.order):
        building = completer.complete(building, context)
    return replace(building, name=project.building.name or building.name or paths[0].stem)


def start_run(context: Context) -> Run:
    """Checks the project, then reads its building: a slip in the first should not cost a wait."""
    project, registry = context.project, context.registry
    wanted = project.evaluation
    for key, names, known in (
        ("procedures", wanted.procedures, registry.all("methods", Method)),
        ("exports", wanted.exports, registry.all("exporters", Exporter)),
        ("out_of_scope", wanted.out_of_scope, registry.all("systems", System)),
        ("plugins", wanted.plugins, registry.versions),
    ):
        for name in names:
            if name not in known:
                remedy = " ".join([suggestion(name, known), *map(str, registry.failures)])
                raise project.error(f"evaluation.{key}", f"'{name}' is not installed", remedy)
    objectives = tuple(_rules(context).objectives(project))
    return Run(**vars(context), building=read_building(context), objectives=objectives)


def evaluate_building(run: Run) -> Evaluation:
    """Runs the project's procedures and the registered checks on `run.building`, and judges."""
    registry, rules = run.registry, _rules(run)
    registry.load_everything()
    run = replace(run, assumptions={})
    run = replace(run, building=rules.prepare(run))
    methods = registry.all("methods", Method)
    chosen = [methods[name] for name in dict.fromkeys(run.project.evaluation.procedures)]
    outcomes: list[Outcome] = []
    for name, structure in run.building.structures().items():
        part = run if structure is run.building else replace(run, building=structure)
        found: list[Outcome] = []
        for method in sorted(chosen, key=lambda method: method.refinement):
            found += _guarded(part, method, partial(method.evaluate, part))
        for checker in registry.all("checks", Checker).values():
            found += _guarded(part, checker, partial(checker.check, part, tuple(found)))
        outcomes += [replace(outcome, structure=name) for outcome in found]
    sheets = rules.sheets(run)
    return Evaluation(
        project=run.project,
        building=run.building,
        judgement=rules.judge(run, outcomes),
        outcomes=outcomes,
        sheets=sheets,
        assumptions=tuple(dict.fromkeys((*run.building.assumptions, *run.assumptions))),
        failures=tuple(registry.failures),
        plugins=dict(registry.versions),
    )


def evaluate_project(context: Context) -> Evaluation:
    run = start_run(context)
    evaluation = evaluate_building(run)
    for study in run.registry.all("methods", Study).values():
        try:
            evaluation = study.study(run, evaluation)
        except InputError:
            raise
        except Exception as error:
            run.registry.failed(study.id, error)
    judgement = evaluation.judgement
    if run.registry.failures and judgement.verdict is Verdict.PASS:
        reasons = tuple(run.registry.failures)
        judgement = replace(judgement, verdict=Verdict.INCOMPLETE, screening=False, reasons=reasons)
    return replace(
        evaluation,
        judgement=judgement,
        failures=tuple(run.registry.failures),
        inputs={_relative(path, run.project.path.parent): _digest(path) for path in run.inputs},
    )


def write_results(evaluation: Evaluation, folder: Path, context: Context) -> Evaluation:
    """Writes the default exports and the project's own. Earlier results go only if all succeed."""
    exporters = context.registry.all("exporters", Exporter).values()
    chosen = [e for e in exporters if e.default or e.id in evaluation.project.evaluation.exports]
    with staged(folder, context.inputs) as scratch:
        # Models go first, so that the report can say what they could not carry.
        for done, exporter in enumerate(sorted(chosen, key=lambda exporter: exporter.default)):
            context.progress(f"Writing {exporter.id}", done, len(chosen))
            if lost := exporter.write(evaluation, scratch):
                evaluation = replace(evaluation, assumptions=(*evaluation.assumptions, *lost))
        files = [p.relative_to(scratch).as_posix() for p in scratch.rglob("*") if p.is_file()]
    return replace(evaluation, files=sorted(files))


def _rules(context: Context) -> Rules:
    offered = context.registry.offers("rules")
    if len(offered) != 1:
        cause = f"{len(offered)} codes of practice are installed, and a run needs one"
        raise InputError(context.project.path, None, cause, "See `naejin plugins`.")
    rules: Rules = offered[0][1]
    return rules


def _guarded(
    run: Run, worker: Method | Checker, work: Callable[[], Outcome | None]
) -> Sequence[Outcome]:
    """Work that breaks down leaves every objective `incomplete`, and the run goes on."""
    run.progress(worker.title.en, 0, 1)
    try:
        outcome = work()
    except InputError:
        raise
    except AnalysisError as error:
        reason = error.reason
    except Exception as error:
        run.registry.failed(worker.id, error)
        reason = run.registry.failures[-1]
    else:
        return [outcome] if outcome else []
    finally:
        run.progress(worker.title.en, 1, 1)
    results = [
        ObjectiveResult(objective=objective, verdict=Verdict.INCOMPLETE, reasons=(reason,))
        for objective in run.objectives
    ]
    return [Outcome(procedure=worker.id, title=worker.title, objectives=results)]


def _relative(path: Path, folder: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
