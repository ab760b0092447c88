from pathlib import Path

import click

from naejin.cli import options


@click.command("init")
@options.model
@options.output
@click.option(
    "--table",
    "tables",
    multiple=True,
    metavar="NAME",
    help="Add the keys of this table, such as retrofit. Repeatable.",
)
@options.encoding
def command(
    model: Path, output: Path | None, tables: tuple[str, ...], encoding: str | None
) -> None:
    """Write a project file and a schedule workbook for a model.

    Run it again after the model or its edits change: what you typed stays.
    """
    from naejin.cli.terminal import progress_bar
    from naejin.kernel.api import init

    with progress_bar() as progress:
        project, schedule, *copies = init(
            model, output, tables=tables, encoding=encoding, progress=progress
        )
    click.echo(f"Project file: {project}\nSchedule: {schedule}")
    for copy in copies:
        click.echo(f"The schedule as it was: {copy}")
    click.echo(f'Fill them in, then run: naejin evaluate "{project}"')
