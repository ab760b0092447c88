from pathlib import Path

import click

from naejin.cli import options
from naejin.kernel.text import Language


@click.command("evaluate")
@click.argument("project", type=options.PATH)
@options.output
@options.procedures
@options.language
@options.workers
@options.scheduler
def command(
    project: Path,
    output: Path | None,
    procedures: tuple[str, ...],
    lang: Language | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Evaluate a project, and write its results and reports.

    They go to `results` beside the project file unless -o names another folder.
    """
    from naejin.cli.summary import evaluate_and_summarise
    from naejin.kernel.context import Workers

    folder = output or project.parent / "results"
    evaluate_and_summarise(project, folder, procedures, lang, Workers(workers, scheduler))
