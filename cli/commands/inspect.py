from collections import Counter
from pathlib import Path
from typing import Any

import click

from naejin.cli import options


@click.command("inspect")
@options.model
@options.encoding
@options.as_json
@click.option(
    "--html",
    type=options.PATH,
    is_flag=False,
    flag_value="inspect.html",
    metavar="[FILE]",
    help="Also draw the analysis model over the source's, in 3D and in plan.",
)
@options.language
def command(
    model: Path, encoding: str | None, as_json: bool, html: Path | None, lang: str | None
) -> None:
    """Say what was read from a model, assumed and left out."""
    from naejin.cli.terminal import print_json, progress_bar
    from naejin.kernel.api import inspect, job, open_project
    from naejin.kernel.files import staged
    from naejin.kernel.run import read_building

    with progress_bar() as progress:
        context = open_project(model, encoding=encoding, progress=progress)
        building = read_building(context)
    if html:
        with staged(html.parent, context.inputs) as scratch:
            language = lang or context.project.evaluation.language
            job(context.registry, "draw").run(building, scratch / html.name, language)
        click.echo(f"Written: {html}", err=True)
    (print_json if as_json else _print)(inspect(building))


def _print(found: dict[str, Any]) -> None:
    from naejin.cli.terminal import print_table

    click.echo(found["name"])
    rows = [[s["name"], s["elevation_m"], round(s["weight_kn"], 1)] for s in found["storeys"]]
    total = ["Total", None, round(found["weight_kn"], 1)]
    print_table(["Storey", "Top (m)", "Weight (kN)"], [*reversed(rows), total])
    click.echo("\n" + ", ".join(f"{count} {kind}" for kind, count in found["counts"].items()))
    decided = Counter(
        f"{' '.join(filter(None, (e['role'], e['kind'])))}: {e['reason']}"
        for e in found["elements"]
        if e["reason"]
    )
    left_out: dict[str, list[str]] = {}
    for item in found["left_out"]:
        left_out.setdefault(item["reason"], []).append(item["id"])
    groups = sorted(left_out.items(), key=lambda group: -len(group[1]))
    for title, lines in (
        ("Decisions", [f"{count} x {reason}" for reason, count in decided.most_common()]),
        ("Left out", [f"{len(ids)} x {reason} ({_some(ids)})" for reason, ids in groups]),
        ("Assumptions", found["assumptions"]),
        ("Problems", found["problems"]),
    ):
        if lines:
            click.echo(f"\n{title}")
            for line in lines:
                click.echo(f"  - {line}")


def _some(ids: list[str]) -> str:
    """As many as a line has room for: several block names, or one GlobalId."""
    count = max(1, 40 // (max(map(len, ids)) + 2))
    return ", ".join(ids[:count]) + ", ..." * (len(ids) > count)
