"""The closing lines of `evaluate` and `demo`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from naejin.cli.terminal import print_table, progress_bar
from naejin.exporters.report.findings import Findings
from naejin.kernel.api import evaluate
from naejin.kernel.checks import Status, Verdict
from naejin.kernel.context import Workers
from naejin.kernel.project import EvaluationSettings
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Language, Text

_SHOWN_REASONS = 5


def evaluate_and_summarise(
    project: Path,
    output: Path,
    procedures: Sequence[str],
    language: Language | None,
    workers: Workers,
) -> None:
    with progress_bar() as progress:
        evaluation = evaluate(
            project,
            output,
            procedures=procedures,
            language=language,
            workers=workers,
            progress=progress,
        )
    click.echo(evaluation.building.name)
    _print_verdicts(evaluation)
    click.echo(f"\nWritten to {output}:")
    for name in evaluation.files:
        click.echo(f"  {name}")
    results = {path.name for stem in ("report", "results") for path in output.glob(f"{stem}.*")}
    if stale := sorted(results - set(evaluation.files)):
        click.echo(f"Left from an earlier run, and out of date: {', '.join(stale)}")


def _print_verdicts(evaluation: Evaluation) -> None:
    judgement, verdicts = evaluation.judgement, evaluation.verdicts()
    objectives = [result.objective for result, _ in judgement.objectives]
    outside = {
        (outcome.procedure, result.objective)
        for outcome in evaluation.outcomes
        for result in outcome.objectives
        if not result.within_limits
    }
    rows = [
        [
            name,
            *(
                "outside limits" if (name, o) in outside else verdicts.get((name, o))
                for o in objectives
            ),
        ]
        for name in dict.fromkeys(outcome.procedure for outcome in evaluation.outcomes)
    ]
    rows.append(["building", *(result.verdict for result, _ in judgement.objectives)])
    print_table(["", *(f"{o.return_period} years {o.level}" for o in objectives)], rows)
    click.echo(f"\nVerdict: {judgement.verdict}" + " (screening only)" * judgement.screening)
    _print_list("", [*evaluation.failures, *judgement.reasons])
    if judgement.verdict is Verdict.FAIL:
        _print_list("Worst members:", _worst_members(evaluation))
    _print_list("Further verdicts need:", evaluation.pending())
    if judgement.out_of_scope:
        click.echo("Out of scope: " + "; ".join(map(str, judgement.out_of_scope)))
    for name, variant in evaluation.variants.items():
        screened = " (screening only)" * variant.judgement.screening
        click.echo(f"If retrofitted by scheme {name}: {variant.verdict}{screened}")
    if isinstance(search := evaluation.figures.get("search"), dict):
        outcome = f"{len(search['walls'])} walls" if search["found"] else "no scheme"
        click.echo(f"The search found {outcome} in {search['trials']} trials.")


def _print_list(title: str, items: Sequence[Text | str]) -> None:
    lines = list(dict.fromkeys(map(str, items)))
    if lines and title:
        click.echo(title)
    for line in lines[:_SHOWN_REASONS]:
        click.echo(f"  - {line}")
    if len(lines) > _SHOWN_REASONS:
        click.echo(f"  and {len(lines) - _SHOWN_REASONS} more in the report")


def _worst_members(evaluation: Evaluation) -> list[str]:
    english = evaluation.project.changed(EvaluationSettings, language="en")
    found = Findings(replace(evaluation, project=english))
    return [
        f"{found.subject(e)}: {e.check.title}, ratio {found.voice.ratio(e.check.ratio).text}"
        for e in found.highest(_SHOWN_REASONS)
        if e.element and e.check.status is Status.FAIL and not found.is_aside(e)
    ]
