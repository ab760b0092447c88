from pathlib import Path
from typing import Any

import click

from naejin.cli import options


@click.command("analyse")
@options.model
@click.option(
    "--modes", type=click.IntRange(1), help="How many; the model's own number, or 12, by default."
)
@options.encoding
@options.as_json
def command(model: Path, modes: int | None, encoding: str | None, as_json: bool) -> None:
    """Find the periods and solve the static cases of a model as drawn."""
    from naejin.cli.terminal import print_json, progress_bar
    from naejin.kernel.api import analyse

    with progress_bar() as progress:
        found = analyse(model, modes, encoding=encoding, progress=progress)
    (print_json if as_json else _print)(found)


def _print(found: dict[str, Any]) -> None:
    from naejin.cli.terminal import print_table

    def rounded(values: list[float], digits: int, scale: float = 1.0) -> list[float]:
        return [round(scale * value, digits) + 0.0 for value in values]

    click.echo(f"Seismic weight: {found['weight_kn']:,.1f} kN")
    click.echo(f"P-delta: {'included' if found['p_delta'] else 'not included'}\n")
    modes = enumerate(zip(found["periods_s"], found["mass_ratios"], strict=True), 1)
    if found["periods_s"]:
        print_table(
            ["Mode", "Period (s)", "Mass X (%)", "Y (%)", "RZ (%)"],
            ([number, period, *rounded(ratios, 1, 100)] for number, (period, ratios) in modes),
        )
    else:
        click.echo("The model has no mass that can move, so it has no modes.")
    click.echo()
    print_table(
        ["Case", "Reaction X (kN)", "Y", "Z", "Largest displacement X (mm)", "Y", "Z"],
        (
            [name, *rounded(case["reaction_kn"], 2), *rounded(case["max_displacement_mm"], 4)]
            for name, case in found["cases"].items()
        ),
    )
    click.echo()
    print_table(
        ["Storey", "Weight (kN)", "Centre of mass X (m)", "Y", "Centre of rigidity X (m)", "Y"],
        (
            [
                s["name"],
                round(s["weight_kn"], 1),
                *rounded(s["centre_of_mass_m"] + s["centre_of_rigidity_m"], 3),
            ]
            for s in reversed(found["storeys"])
        ),
    )
    for title in ("Assumptions", "Problems"):
        if lines := found[title.lower()]:
            click.echo(f"\n{title}")
            for line in lines:
                click.echo(f"  - {line}")
