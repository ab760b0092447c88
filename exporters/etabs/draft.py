"""The records of a file in the making, in its units, with the names given so far."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeAlias

from naejin.exporters.models import Losses, Names
from naejin.importers.etabs.grammar import Record, Word
from naejin.importers.etabs.reader import Reading
from naejin.importers.etabs.source import PLAIN, Dimension, Units
from naejin.kernel.text import Text

NAME_LENGTH = 40
TEMPLATES = ("POINT", "LINE", "AREA")
RESERVED = ("None", "Disconnected")
# Records whose names share one namespace.
_NAMESPACE = {"COMBO": "LOADCASE", "AREA": "LINE"}

Value: TypeAlias = str | float | bool | None


def number(value: float) -> Word:
    return Word(f"{value + 0.0:.12G}")


def record(keyword: str, *fields: str | float, **keys: Value) -> Record:
    """Text is quoted unless it is a `Word`, a flag is "Yes" or "No", and None is left out."""
    given: list[str | float] = list(fields)
    for key, value in keys.items():
        if value is not None:
            given += [Word(key), ("Yes" if value else "No") if isinstance(value, bool) else value]
    return Record(keyword, tuple(f if isinstance(f, str) else number(f) for f in given))


class Draft:
    """With `amending`, the records join those of the file that was read, and avoid its names."""

    def __init__(self, encoding: str, reading: Reading | None, amending: bool = False) -> None:
        self.encoding, self.reading, self.amending = encoding, reading, amending
        self.units = reading.source.units if reading else Units(1e3, 1e3)
        self.losses = Losses("ETABS")
        self.definitions: list[Record] = []
        self.learning = False  # the building at hand is the one in the file: nothing is new
        self.labels: dict[tuple[object, ...], list[str]] = {}  # of points and templates, by shape
        self.counts: Counter[str] = Counter()  # the last number after each prefix
        self._names: dict[str, Names] = {}
        self._existing: dict[str, set[str]] = {}

    def out(self, value: float, unit: Dimension = PLAIN) -> float:
        return value / self.units.scale(unit)

    def existing(self, keyword: str) -> set[str]:
        """The names that the file has already."""
        if keyword not in self._existing:
            kept = self.reading if self.amending or keyword in TEMPLATES else None
            records = kept.source.by_keyword.get(keyword, ()) if kept else ()
            self._existing[keyword] = {str(r.fields[0]) for r in records if r.fields}
        return self._existing[keyword]

    def names(self, keyword: str) -> Names:
        space = _NAMESPACE.get(keyword, keyword)
        if space not in self._names:
            sharing = (space, *(key for key, to in _NAMESPACE.items() if to == space))
            taken = [*RESERVED, *(name for key in sharing for name in self.existing(key))]
            page = "utf-8" if self.encoding.startswith("utf") else self.encoding
            self._names[space] = Names(NAME_LENGTH, page, '"')
            for name in taken:
                self._names[space].keep((None, name), name)
        return self._names[space]

    def name(self, keyword: str, key: Hashable, wish: str) -> str:
        names = self.names(keyword)
        if self.learning and key not in names:
            # A pattern need not have a case of its own name, so that name is only held for it.
            if wish not in self.existing(keyword) and keyword not in ("LOADCASE", "COMBO"):
                return wish
            names.keep(key, wish)
        return names(key, wish)

    def define(
        self, keyword: str, wish: str, make: Callable[[str], Iterable[Record]], key: Hashable = None
    ) -> str:
        """The name of a definition, which is written on first use.

        Unless a key is given, two definitions are one if their wish and their records are.
        """
        key = key or (wish, *make(""))
        new = key not in self.names(keyword) and not self.learning
        name = self.name(keyword, key, wish)
        if new:
            self.definitions += make(name)
        return name

    def base_factors(self, keyword: str, name: str) -> Mapping[str, float]:
        """The modifiers that a section of the amended file has of its own."""
        if self.reading is None or name not in self.existing(keyword):
            return {}
        owner = self.reading.sections if keyword == "FRAMESECTION" else self.reading.shells
        found = owner.read.get(name)
        return found.factors if found else {}

    def lose(self, subject: str, en: str, ko: str) -> None:
        if not self.learning:
            self.losses.add(en, ko, [" ".join(subject.split())] if subject else None)

    def report(self) -> list[Text]:
        for names in self._names.values():
            for name, wish in names.changed.items():
                if not name.startswith(f"{wish}~"):
                    self.lose(
                        f"{wish[:60]} → {name}",
                        "Names were changed to fit the format",
                        "파일 형식에 맞게 이름을 바꾸었습니다",
                    )
        return self.losses.texts()
