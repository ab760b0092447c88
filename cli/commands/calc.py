from pathlib import Path

import click

from naejin.cli import options
from naejin.kernel.text import Language


@click.command("calc")
@click.argument("name", required=False)
@click.argument("pairs", nargs=-1, metavar="[KEY=VALUE]...")
@click.option("--table", type=options.PATH, help="A sheet with one case on each row.")
@click.option("--report", type=options.PATH, help="Write the calculation as .html, .pdf or .docx.")
@options.language
@options.as_json
def command(
    name: str | None,
    pairs: tuple[str, ...],
    table: Path | None,
    report: Path | None,
    lang: Language | None,
    as_json: bool,
) -> None:
    """Check one component, or each row of a sheet.

    With no NAME it lists the calculators, and with a NAME alone its inputs. KEY=VALUE fills the
    columns that a row lacks.
    """
    from naejin.cli.cases import read_cases
    from naejin.cli.terminal import print_json, print_table
    from naejin.kernel.api import calculate_case, find_calculator, job, open_project
    from naejin.kernel.files import staged
    from naejin.kernel.hooks import Calculator

    context = open_project("calc")
    if name is None:
        known = context.registry.all("calculators", Calculator)
        titles = {key: known[key].title.en for key in sorted(known)}
        if as_json:
            print_json([{"name": key, "title": title} for key, title in titles.items()])
        else:
            print_table(["Calculator", "Checks"], titles.items())
        return
    calculator = find_calculator(name, context.registry)
    if not (pairs or table or as_json or report):
        rows = [
            [key, "required" if field.is_required() else field.default, field.description]
            for key, field in calculator.inputs.model_fields.items()
        ]
        print_table(["Input", "Default", "Meaning"], rows)
        return
    cases = list(read_cases(calculator, pairs, table))
    results = [
        calculate_case(calculator, c.inputs, context, c.file, c.place, c.cells) for c in cases
    ]
    if report:
        with staged(report.parent, [table] if table else []) as scratch:
            write = job(context.registry, "calculation-report").run
            write(calculator.title, results, scratch / report.name, lang or "ko")
        click.echo(f"Written: {report}", err=True)
    records = [{**case.extra, **result.values} for case, result in zip(cases, results, strict=True)]
    if as_json:
        print_json(records)
    elif len(records) == 1:
        print_table(["Key", "Value"], records[0].items())
    else:
        keys = list(dict.fromkeys(key for record in records for key in record))
        print_table(keys, [[record.get(key) for key in keys] for record in records])
