"""Marks, ids and storeys as people type them. Each function raises ValueError on a miss."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from naejin.kernel.elements import Element

EVERY = frozenset({"*", "all", "전체", "전층"})


def folded(name: str) -> str:
    """Without case, spaces, or the apostrophe that keeps a spreadsheet from calculating it."""
    name = unicodedata.normalize("NFKC", name).casefold().replace("×", "x").replace("〜", "~")
    return "".join(c for c in name.removeprefix("'") if c.isprintable() and not c.isspace())


def nearest(word: str, known: Iterable[str]) -> str:
    names = {folded(name): name for name in known}
    if close := difflib.get_close_matches(folded(word), names, n=1):
        return f"did you mean '{names[close[0]]}'?"
    return "the model has " + (", ".join(list(names.values())[:12]) or "none")


def mark_of(element: Element) -> str:
    return element.mark.strip() or element.id


def matching(elements: Sequence[Element], pattern: str) -> list[Element]:
    """By id or mark or, failing those, by the source's ids or with wildcards."""
    wanted = folded(pattern)
    found = (
        [e for e in elements if pattern in (e.id, e.mark)]
        or [e for e in elements if wanted in (folded(e.id), folded(e.mark))]
        or [e for e in elements if pattern in e.source.ids]
        or [e for e in elements if any(fnmatchcase(folded(n), wanted) for n in (e.id, e.mark))]
    )
    if not found:
        raise ValueError(f"'{pattern}' matches nothing; {nearest(pattern, map(mark_of, elements))}")
    return found


def storeys_named(text: str, names: Sequence[str]) -> list[str]:
    """`2F`, `1F~3F`, `1F, 3F` or `all`, from the bottom up."""
    if (whole := _storey(text, names)) is not None:
        return [names[whole]]
    if not text or folded(text) in EVERY:
        return list(names)
    chosen = {index for part in re.split("[,;]", text) for index in _span(part, names)}
    return [names[index] for index in sorted(chosen)]


def _span(text: str, names: Sequence[str]) -> range:
    splits = [(text[: m.start()], text[m.end() :]) for m in re.finditer("[~～∼〜–-]", text[:200])]
    for first, last in [(text, text), *splits]:
        a, b = _storey(first, names), _storey(last, names)
        if a is not None and b is not None:
            bare = re.fullmatch(r"(?:b|지하)\d+~\d+층?", folded(f"{first}~{last}"))
            if bare and _storey(f"B{last}", names) not in (None, a):
                raise ValueError(f"'{text.strip()}' may end above the ground or below it")
            return range(min(a, b), max(a, b) + 1)
    raise ValueError(f"'{text.strip()}' is no storey or range of storeys; {nearest(text, names)}")


def _level(name: str) -> str:
    return re.sub(r"^지상|(?<=\d)[f층]$", "", re.sub("^지하", "b", folded(name)))


def _storey(text: str, names: Sequence[str]) -> int | None:
    """2, 2F and 지상2층 are one storey, unless the model tells them apart."""
    for same in (str.strip, folded, _level):
        found = [index for index, name in enumerate(names) if same(name) == same(text)]
        if len(found) == 1:
            return found[0]
    return None
