from pathlib import Path

import click

from naejin.cli import options


@click.group("plugins", invoke_without_command=True)
@options.as_json
@click.pass_context
def command(context: click.Context, as_json: bool) -> None:
    """List what is installed, or start a plugin of your own."""
    if context.invoked_subcommand:
        return
    from naejin.cli.terminal import print_json, print_table
    from naejin.kernel.hooks import HOOKS
    from naejin.kernel.registry import Registry, identity

    registry = Registry()
    provided: dict[str, dict[str, list[str]]] = {name: {} for name in registry.versions}
    for hook in HOOKS:
        for plugin, thing in registry.offers(hook):
            names = provided[plugin].setdefault(hook, [])
            if identity(thing) not in names:
                names.append(identity(thing))
    failures = [failure.en for failure in registry.failures]
    if as_json:
        plugins = [
            {"name": name, "version": registry.versions[name], "provides": provides}
            for name, provides in provided.items()
        ]
        print_json({"plugins": plugins, "failures": failures})
        return
    rows = [
        [name, registry.versions[name], "; ".join(f"{h}: {', '.join(i)}" for h, i in ids.items())]
        for name, ids in provided.items()
    ]
    print_table(["Plugin", "Version", "Provides"], rows)
    for failure in failures:
        click.echo(failure)


@command.command("new")
@click.argument("name")
@click.option(
    "--kind",
    type=click.Choice(["product", "check"]),
    default="product",
    help="A fastener product (the default), or a check of the building.",
)
@options.output
def new(name: str, kind: str, output: Path | None) -> None:
    """Write a working plugin package, with tests, in a new folder NAME."""
    from naejin.cli.scaffold import write_package

    folder, paths = write_package(name, kind, output or Path())
    click.echo("\n  ".join([f"Written to {folder}:", *paths]))
    click.echo(f'Edit {paths[0]}. Then, in that folder, run: pip install -e ".[test]" and pytest')
