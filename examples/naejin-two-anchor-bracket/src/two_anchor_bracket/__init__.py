"""A fictional cladding bracket for Naejin."""

from pathlib import Path

from naejin.kernel.hooks import Fastener, hook


@hook
def naejin_fasteners() -> list[Fastener]:
    from two_anchor_bracket.product import Bracket

    return [Bracket.from_file(Path(__file__).with_name("bracket.toml"))]
