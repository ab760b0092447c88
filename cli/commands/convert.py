from pathlib import Path

import click

from naejin.cli import options


@click.command("convert")
@click.argument("source", type=options.PATH)
@click.argument("target", type=options.PATH)
@options.encoding
def command(source: Path, target: Path, encoding: str | None) -> None:
    """Write a model as .ifc, .mgt or .e2k, by the target's extension."""
    from naejin.cli.terminal import progress_bar
    from naejin.kernel.api import convert

    with progress_bar() as progress:
        lost = convert(source, target, encoding=encoding, progress=progress)
    click.echo(f"Written: {target}")
    if lost:
        click.echo("\nNot carried, or carried in another form")
        for text in lost:
            click.echo(f"  - {text.en}")
