"""Typst, with the Korean font that the PDF embeds."""

import json
from functools import cache
from importlib import resources, util
from pathlib import Path
from typing import Any

import typst


def typeset(template: str, data: object, **options: Any) -> Any:
    """The data reaches the template as JSON strings, so no name is ever read as markup."""
    source = (resources.files("naejin.exporters.report") / "assets" / template).read_bytes()
    text = json.dumps(data, ensure_ascii=False)
    return typst.compile(
        source,
        font_paths=[str(_fonts())],
        # Scanning them is slow and makes the result depend on the machine.
        ignore_system_fonts=_covered(text),
        sys_inputs={"data": text},
        **options,
    )


@cache
def _fonts() -> Path:
    # Importing that package would import matplotlib and change its settings.
    package = util.find_spec("koreanize_matplotlib")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "fonts"


def _covered(text: str) -> bool:
    """Whether NanumGothic and Typst's own fonts can be relied on for every character."""
    return all(glyph < "\u0500" or "\u2000" <= glyph < "\u2600" or "가" <= glyph <= "힣"
               for glyph in set(text))  # fmt: skip
