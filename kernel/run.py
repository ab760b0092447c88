"""The run: read, complete, analyse and check, judge, write."""

import errno
import hashlib
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from naejin.kernel.building import Building, Problem
from naejin.kernel.context import Context, Run
from naejin.kernel.errors import AnalysisError, InputError
from naejin.kernel.files import staged
from naejin.kernel.guards import guarded, with_failures
from naejin.kernel.hooks import Checker, Completer, Exporter, Importer, Method, Rules, Study, Writer
from naejin.kernel.project import suggestion
from naejin.kernel.registry import FAULTS, expect
from naejin.kernel.results import Evaluation, Outcome
from naejin.kernel.systems import System
from naejin.kernel.text import Text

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
    importer = importers.pop()
    with registry.relying_on(importer.id, paths[0]):
        building = expect(importer.read(paths, context), Building)
    for completer in sorted(registry.all("importers", Completer).values(), key=lambda c: c.order):
        try:
            building = expect(completer.complete(building, context), Building)
        except (InputError, AnalysisError):
            raise
        except FAULTS as error:
            building = building.noting(Problem(registry.failed(completer.id, error)))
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
            found += guarded(part, method, partial(method.evaluate, part))
        for checker in registry.all("checks", Checker).values():
            found += guarded(part, checker, partial(checker.check, part, tuple(found)))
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
            evaluation = expect(study.study(run, evaluation), Evaluation)
        except InputError:
            raise
        except FAULTS as error:
            run.registry.failed(study.id, error)
    inputs = {_relative(path, run.project.path.parent): _digest(path) for path in run.inputs}
    return replace(with_failures(evaluation, run.registry.failures), inputs=inputs)


def write_results(evaluation: Evaluation, folder: Path, context: Context) -> Evaluation:
    """Writes the default exports and the project's own, and then puts them in place together."""
    exporters = context.registry.all("exporters", Exporter).values()
    chosen = [e for e in exporters if e.default or e.id in evaluation.project.evaluation.exports]
    # Models go first, so that the report can say what they could not carry.
    chosen.sort(key=lambda exporter: exporter.default)
    with staged(folder, context.inputs) as scratch:
        while isinstance(written := _exported(evaluation, chosen, scratch, context), Exporter):
            # What was written before it broke down neither names it, nor lacks its pass.
            chosen.remove(written)
            shutil.rmtree(scratch)
            scratch.mkdir()
            evaluation = with_failures(evaluation, context.registry.failures)
        files = [p.relative_to(scratch).as_posix() for p in scratch.rglob("*") if p.is_file()]
    return replace(written, files=sorted(files))


def _exported(
    evaluation: Evaluation, exporters: Sequence[Exporter], folder: Path, context: Context
) -> Evaluation | Exporter:
    """The evaluation with what the formats could not carry, or the exporter that broke down."""
    for done, exporter in enumerate(exporters):
        context.progress(f"Writing {exporter.id}", done, len(exporters))
        try:
            lost = [expect(words, Text) for words in exporter.write(evaluation, folder) or ()]
        except InputError:
            raise
        except FAULTS as error:
            if isinstance(error, OSError) and error.errno == errno.ENOSPC:
                raise
            context.registry.failed(exporter.id, error)
            return exporter
        if lost:
            evaluation = replace(evaluation, assumptions=(*evaluation.assumptions, *lost))
    return evaluation


def _rules(context: Context) -> Rules:
    offered = context.registry.offers("rules")
    if len(offered) != 1:
        cause = f"{len(offered)} codes of practice are installed, and a run needs one"
        raise InputError(context.project.path, None, cause, "See `naejin plugins`.")
    rules: Rules = offered[0][1]
    return rules


def _relative(path: Path, folder: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
