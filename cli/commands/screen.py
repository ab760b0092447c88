from pathlib import Path

import click

from naejin.cli import options
from naejin.kernel.text import Language

_SHOWN = 10


@click.command("screen")
@click.argument("stock", type=options.PATH, metavar="INPUT")
@click.argument("pairs", nargs=-1, metavar="[KEY=VALUE]...")
@options.output
@options.encoding
@options.language
@options.workers
@options.scheduler
@options.as_json
def command(
    stock: Path,
    pairs: tuple[str, ...],
    output: Path | None,
    encoding: str | None,
    lang: Language | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Rank many buildings by the preliminary method.

    INPUT is a folder of projects or models, or a sheet with a row for each building and storey.
    KEY=VALUE, such as built=1985 or soil=S4, serves the models and rows that do not say.
    """
    from naejin.cli.terminal import print_json, print_table, progress_bar
    from naejin.kernel.api import screen
    from naejin.kernel.context import Workers

    output = output or Path("naejin-screening")
    with progress_bar() as progress:
        ranking = screen(
            stock,
            output,
            defaults=dict(pair.partition("=")[::2] for pair in pairs),
            encoding=encoding,
            language=lang or "ko",
            workers=Workers(workers, scheduler),
            progress=progress,
        )
    if as_json:
        print_json(ranking)
        return
    keys = ("rank", "name", "verdict", "ratio", "storey", "direction")
    rows = [[entry[key] for key in keys] for entry in ranking[:_SHOWN] if entry["rank"]]
    print_table(["Rank", "Building", "Verdict", "DCR / limit", "Storey", "Along"], rows)
    unranked = [entry for entry in ranking if not entry["rank"]]
    click.echo(f"\n{len(ranking) - len(unranked)} ranked, {len(unranked)} not ranked")
    for entry in unranked[:_SHOWN]:
        click.echo(f"  - {entry['name']}: {' '.join(entry['notes'])}")
    click.echo(f"\nWritten to {output}: ranking.xlsx, summary.html")
