from pathlib import Path

import click

from naejin.cli import options
from naejin.kernel.text import Language

DEMOS = Path(__file__).parents[1] / "demos"


def _names() -> list[str]:
    return sorted(path.stem for path in DEMOS.glob("*/*.toml") if path.stem == path.parent.name)


@click.command("demo")
@click.argument("name", type=click.Choice(_names()), default="school")
@options.output
@options.procedures
@options.language
@options.workers
@options.scheduler
def command(
    name: str,
    output: Path | None,
    procedures: tuple[str, ...],
    lang: Language | None,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Evaluate a built-in building.

    Its model, schedule and project file are left beside the results, in `naejin-demo-NAME` unless
    -o names another folder.
    """
    from naejin.cli.summary import evaluate_and_summarise
    from naejin.kernel.context import Workers

    folder = output or Path(f"naejin-demo-{name}")
    _copy(DEMOS / name, folder)
    project = folder / f"{name}.toml"
    evaluate_and_summarise(project, folder, procedures, lang, Workers(workers, scheduler))
    click.echo(f'\nTo try a change, edit the files there and run: naejin evaluate "{project}"')


def _copy(source: Path, folder: Path) -> None:
    """A file of the same name that differs may be the user's work, so it is never replaced."""
    from naejin.kernel.errors import InputError
    from naejin.kernel.files import staged

    files = [path for path in source.rglob("*") if path.is_file() and path.suffix != ".pyc"]
    with staged(folder) as scratch:
        for path in files:
            name = path.relative_to(source)
            if not (folder / name).is_file():
                (scratch / name).parent.mkdir(parents=True, exist_ok=True)
                (scratch / name).write_bytes(path.read_bytes())
            elif (folder / name).read_bytes() != path.read_bytes():
                remedy = "Run `naejin evaluate` on your own copy, or choose another folder with -o."
                raise InputError(folder / name, None, "this differs from the demo's file", remedy)
