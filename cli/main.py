"""The entry point: finds the commands, and turns bad input into exit status 2."""

import codecs
import gc
import io
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from naejin.cli import commands
from naejin.kernel.errors import AnalysisError, InputError

_PLAIN = {"−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "×": "x", "…": "..."}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    """A console's code page lacks some symbols. That must not end the run, nor hide a minus."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN.get(c, "?") for c in error.object[error.start : error.end]), error.end


codecs.register_error("naejin", _plainly)


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="naejin")
        # A large model is a million small records, which the collector would scan again and again.
        gc.set_threshold(100_000)
        try:
            return super().invoke(ctx)
        except (InputError, AnalysisError) as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            # Click's own status would be 1, which is that of a mismatch in `verify`.
            click.echo("\nStopped.", err=True)
            ctx.exit(130)


@click.group("naejin", cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="naejin")
def main() -> None:
    """Seismic evaluation of existing buildings under Korea's 2021 guideline."""
