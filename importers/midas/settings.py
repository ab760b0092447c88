"""The [midas] table of the project file."""

from pydantic import Field

from naejin.kernel.project import Settings


class MidasSettings(Settings):
    table = "midas"
    ignore: list[str] = Field(
        [], description="Blocks that Naejin does not read, and you have found harmless"
    )
