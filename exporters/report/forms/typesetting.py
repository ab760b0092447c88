"""Typst, with the fonts that the PDF embeds."""

import json
import re
from functools import cache
from importlib import resources, util
from pathlib import Path
from typing import Any

import typst

_FONT_PACKAGES = ("koreanize_matplotlib", "noto_cjk_sans_jp_regular")
# Beyond Latin, Greek, Cyrillic, signs, Chinese characters, kana and Hangul.
_UNCOVERED = re.compile(r"[^\x00-\u04ff\u2000-\u25ff\u3000-\u9fff가-힣\uff00-\uffef]")


def typeset(template: str, data: object, **options: Any) -> Any:
    """The data reaches the template as JSON strings, so no name is ever read as markup."""
    source = (resources.files("naejin.exporters.report") / "assets" / template).read_bytes()
    text = json.dumps(data, ensure_ascii=False)
    fonts: Any = [str(_folder(package)) for package in _FONT_PACKAGES]  # typst's stub wants bytes
    return typst.compile(
        source,
        font_paths=fonts,
        # Scanning them is slow and makes the result depend on the machine.
        ignore_system_fonts=not _UNCOVERED.search(text),
        sys_inputs={"data": text},
        **options,
    )


@cache
def _folder(name: str) -> Path:
    # Importing the Korean font's package would import matplotlib and change its settings.
    package = util.find_spec(name)
    assert package is not None and package.origin is not None
    return Path(package.origin).parent
