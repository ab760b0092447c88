from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from naejin.cli import options

if TYPE_CHECKING:
    from naejin.kernel.results import Comparison

HEADINGS = ("Quantity", "Published", "Computed", "Tolerance", "Result")
INTRODUCTION = """\
# Verification

Section 1.1.4 of the guideline accepts only verified software. `naejin verify` solves each problem
below afresh, prints the published value beside the computed one, and exits with status 1 on a
mismatch. `--records DIR` adds the problems that need a recorded ground motion, and `--json` gives
the rows as JSON. `naejin verify --markdown docs/verification.md` writes this page.

A row marked *departs* is one where the source is known to be wrong. Its note says why, and it is no
mismatch. The comparisons with ETABS and OpenSees are in [solver.md](solver.md).
"""


@click.command("verify")
@click.option(
    "--records",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="A folder of ground motions, for the problems that need one.",
)
@options.as_json
@click.option("--markdown", type=options.PATH, metavar="FILE", help="Also write them as a page.")
def command(records: Path | None, as_json: bool, markdown: Path | None) -> None:
    """Solve the published problems afresh, and compare."""
    from dataclasses import asdict

    from naejin.cli.terminal import print_json, print_table
    from naejin.kernel.api import verify
    from naejin.kernel.files import staged

    rows = verify(records)
    if markdown:
        with staged(markdown.parent, []) as scratch:
            (scratch / markdown.name).write_text(page(rows), "utf-8", newline="\n")
    if as_json:
        print_json([{**asdict(row), "agrees": row.agrees, "status": status(row)} for row in rows])
    else:
        for problem, cells, remarks in _problems(rows):
            click.echo(f"{problem}\n")
            print_table(HEADINGS, cells)
            click.echo("\n".join(["", *remarks, ""]))
        counts = Counter(map(status, rows))
        click.echo(
            ", ".join(f"{name}: {count}" for name, count in {"mismatch": 0, **counts}.items())
        )
    if not rows or any(status(row) == "mismatch" for row in rows):
        raise SystemExit(1)


def status(row: Comparison) -> str:
    if row.computed is None:
        return "skipped"
    if row.agrees:
        return "agrees"
    return "departs" if row.departs else "mismatch"


def page(rows: Sequence[Comparison]) -> str:
    """The manual's verification page."""
    lines = [INTRODUCTION]
    for problem, cells, remarks in _problems(rows):
        table = [HEADINGS, ["---"] * len(HEADINGS), *cells]
        lines += [f"## {problem}", ""]
        lines += ["| " + " | ".join(c.replace("|", "\\|") for c in row) + " |" for row in table]
        lines += ["", *(f"- {remark}" for remark in remarks), ""]
    return "\n".join(lines)


def _problems(rows: Sequence[Comparison]) -> Iterator[tuple[str, list[list[str]], list[str]]]:
    for problem in dict.fromkeys(row.problem for row in rows):
        own = [row for row in rows if row.problem == problem]
        notes = list(dict.fromkeys(row.note for row in own if row.note))
        cells = [
            [
                row.quantity,
                f"{row.published:.7g}",
                _computed(row),
                f"{row.tolerance:.2g}",
                status(row) + (f" (note {notes.index(row.note) + 1})" if row.note else ""),
            ]
            for row in own
        ]
        sources = "; ".join(dict.fromkeys(row.source for row in own))
        numbered = (f"Note {number}: {note}" for number, note in enumerate(notes, 1))
        yield problem, cells, [f"Source: {sources}", *numbered]


def _computed(row: Comparison) -> str:
    """To a tenth of the tolerance, so that rounding error does not show."""
    import math

    if row.computed is None:
        return ""
    if not row.tolerance > 0 or not math.isfinite(row.computed):
        return f"{row.computed:.6g}"
    digits = max(1 - math.floor(math.log10(row.tolerance) + 1e-9), 0)
    return f"{round(row.computed, digits) + 0.0:.{digits}f}"
