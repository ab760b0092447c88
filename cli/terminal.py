"""Tables, JSON and progress in the terminal. Users' text is never read as markup."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import click

from naejin.kernel.context import Progress


def print_json(content: object) -> None:
    """ASCII only, so that it survives any console's code page."""
    click.echo(json.dumps(_finite(content), indent=1, allow_nan=False))


def _finite(content: object) -> object:
    if isinstance(content, dict):
        return {key: _finite(value) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return [_finite(value) for value in content]
    return None if isinstance(content, float) and not math.isfinite(content) else content


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.cells import cell_len

    cells = [list(headings), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        padded = (c + " " * (width - cell_len(c)) for c, width in zip(row, widths, strict=True))
        click.echo("  ".join(padded).rstrip())


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.5g}"
    return "" if value is None else " ".join(str(value).split())


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error. Where that is no terminal, a line for each task that is slow."""
    import sys
    import time

    if not sys.stderr.isatty():
        last = time.monotonic()

        def line(task: str, done: int, total: int) -> None:
            nonlocal last
            if time.monotonic() - last > 5:
                last = time.monotonic()
                click.echo(f"{task}: {done} of {total}", err=True)

        yield line
        return

    from rich import progress
    from rich.console import Console

    label = progress.TextColumn("{task.description}", markup=False)
    columns = (label, progress.BarColumn(), progress.TimeElapsedColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        row = bar.add_task("Starting", total=None)
        yield lambda task, done, total: bar.update(
            row, description=task, completed=done, total=total + 0.01
        )
