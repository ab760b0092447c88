"""A calculator's keys, and the words among its values, in the report's language."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from naejin.exporters.report.document import Cell
from naejin.exporters.report.voice import LEVELS, STATUSES, Voice
from naejin.kernel.results import Calculation

# The longer of two endings stands first.
_UNITS = {
    "knm_rad": "kN·m/rad", "kn_mm": "kN/mm", "kn_m2": "kN/m²", "kn_m3": "kN/m³", "knm": "kN·m",
    "kn": "kN", "mpa": "MPa", "mm3": "mm³", "mm2": "mm²", "mm": "mm", "m2": "m²", "ms": "m/s",
    "rad": "rad", "m": "m", "s": "s", "g": "g",
}  # fmt: skip


@cache
def _glossary(table: str) -> dict[str, str]:
    text = (files("naejin.exporters.report") / "assets" / "terms.toml").read_text("utf-8")
    return dict(tomllib.loads(text)[table])


@dataclass(frozen=True)
class Terms:
    """The calculator's own words come first. What nobody translates is printed as it is typed."""

    voice: Voice
    case: Calculation

    def label(self, key: str) -> str:
        if self.voice.language != "ko":
            return self.voice.say(key)
        ending = next((ending for ending in _UNITS if key.endswith(f"_{ending}")), None)
        own = self.case.words.get(key)
        if not own and key in _glossary("keys"):
            return _glossary("keys")[key]
        name = own.ko if own else _korean(key.removesuffix(f"_{ending}"))
        unit = f" ({_UNITS[ending]})" if ending else ""
        return self.voice.say(name + unit if name else f"`{key}`")

    def cell(self, value: object) -> Cell:
        if not isinstance(value, str):
            return self.voice.cell(value)
        if value in STATUSES:
            return Cell(self.voice.say(STATUSES[value][0]), STATUSES[value][1])
        known = {**LEVELS, **self.case.words}
        for check in self.case.checks:
            known |= {check.check: check.title, check.title.en.lower(): check.title}
        if value in known:
            return self.voice.cell(known[value])
        return Cell(self.voice(value, _glossary("values").get(value.lower(), value)))


def _korean(stem: str) -> str | None:
    """A term, perhaps between qualifiers: `positive_m_io` is a side, a term and a level."""
    keys, first, last = _glossary("keys"), _glossary("prefixes"), _glossary("suffixes")
    if stem in keys:
        return keys[stem]
    head, _, rest = stem.partition("_")
    if head in first and (name := _korean(rest)):
        return f"{first[head]} {name}"
    rest, _, tail = stem.rpartition("_")
    if tail in last and (name := _korean(rest)):
        return f"{name}, {last[tail]}"
    return None
