"""Arguments that several commands share."""

from pathlib import Path

import click

PATH = click.Path(path_type=Path)

model = click.argument("model", type=PATH)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON and nothing else.")
encoding = click.option("--encoding", help="The model's code page, such as cp949 or gbk.")
output = click.option("-o", "--output", type=PATH, metavar="DIR", help="Where to write.")
language = click.option("--lang", type=click.Choice(["ko", "en"]), help="The report's language.")
procedures = click.option(
    "--procedure",
    "procedures",
    multiple=True,
    help="Run this in place of the project's; repeatable.",
)
workers = click.option(
    "--workers",
    type=click.IntRange(1),
    help="Local processes for long work; one a core by default.",
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Use this Dask cluster instead.")
