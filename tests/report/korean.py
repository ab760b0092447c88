"""Finds English words and raw keys that are left in a Korean report."""

import re
from dataclasses import replace
from html import unescape

from naejin.exporters.report.blocks import check_sheet
from naejin.exporters.report.content import content_of
from naejin.exporters.report.document import Banner, Bullets, Figure, Table
from naejin.kernel.project import EvaluationSettings

# What the reader is told to type, and the names of files, are rightly in Latin letters.
TYPED = re.compile(
    r"`[^`]*`|\[+[a-z_.]+\]+|\"[\w-]+\"|\b\w+(?= = [\[\"])|\([a-z0-9_]+\)|\b[0-9a-f]{64}\b"
    r"|시트 [^,]+|[\w-]+(\.[a-z0-9_]+)*\.[a-z][a-z0-9_]+(\.\d+)?",
    re.ASCII,
)
KEY = re.compile(r"\b[a-z]{3,}(?:[_-][a-z][a-z0-9]+)+\b", re.ASCII)
WORD = re.compile(r"(?<![A-Za-z,ρφ])(?:[A-Z]?[a-z]{2,})(?![A-Za-z0-9])")
SHORT_WORDS = {"of", "or", "to", "in", "on", "by", "if", "is", "and", "the", "for", "per", "not"}
SHORT_WORDS |= {"top", "end", "bar", "row", "yes", "no", "eq"}
SYMBOLS = re.compile(
    r"[A-Za-z]{0,2}(max|min|avg|eff|bal|req|crit|frame|inf|sec|all|ult|key)|a(tan|cos|sin)|Naejin"
)


def english_in(evaluation):
    """Each stray word, with a line that holds it. Every kind of check's sheet is read as well."""
    project = evaluation.project.changed(EvaluationSettings, language="ko")
    korean = replace(evaluation, project=project)
    found, document = content_of(korean)
    kinds = {(c.procedure, c.check, c.status, c.mode): c for c in evaluation.checks}
    sheets = [node for check in kinds.values() for node in check_sheet(found.voice, check)]
    titles = [check.title.ko for check in kinds.values()]
    return strays([*titles, *lines_of([*document.nodes(), *sheets])], users_words(evaluation))


def strays(lines, own=frozenset()):
    found = {}
    for line in dict.fromkeys(lines):
        prose = TYPED.sub(" ", line)
        words = [word for word in WORD.findall(KEY.sub(" ", prose)) if _is_english(word)]
        for word in (*KEY.findall(prose), *words):
            if word not in own:
                found.setdefault(word, line)
    return found


def users_words(evaluation):
    """Those of the project file's values, the model's names and the plugins' ids."""
    building = evaluation.building
    names = [building.name, *re.findall(r'"([^"\n]*)"', evaluation.project.text)]
    names += [*(storey.name for storey in building.storeys), *evaluation.plugins]
    for element in building.elements.values():
        section = getattr(element, "section", None)
        names += [element.id, element.mark, section.name if section else ""]
    return {word for name in names for word in (*KEY.findall(name), *WORD.findall(name))}


def lines_of(nodes):
    for node in nodes:
        match node:
            case Table():
                cells = (cell.text for row in node.rows for cell in row)
                yield from (node.title, *node.header, *cells, *node.notes)
            case Figure():
                yield node.title
                yield from map(unescape, re.findall(r">([^<]+)</text>", node.svg))
            case Bullets():
                yield from node.items
            case Banner():
                yield from (node.headline, node.detail)
            case _:
                yield node.text


def _is_english(word):
    if len(word) < 4:
        return word in SHORT_WORDS
    return bool(re.search("[aeiou]", word[1:])) and not SYMBOLS.fullmatch(word)
