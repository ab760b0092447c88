"""What the writers of analysis models share: safe names, the list of losses, and file names."""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator

from naejin.kernel.building import Building
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Text

_MOST_LISTED = 6


class Names:
    """Gives each key one name, unique whatever the letter case, that a model file can hold.

    `limit` is in bytes of the code page. Line breaks and other control characters become spaces;
    the `forbidden` ones, and those that the code page lacks, become underscores.
    """

    def __init__(
        self, limit: int, encoding: str, forbidden: str = "", taken: Iterable[str] = ()
    ) -> None:
        self.limit, self.encoding, self.forbidden = limit, encoding, forbidden
        self.altered: dict[str, str] = {}  # wish: name, where the wish could not be written
        self._given: dict[Hashable, str] = {}
        self._taken = {name.casefold() for name in taken}
        self._counts: dict[str, int] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._given

    def __call__(self, key: Hashable, wish: str = "") -> str:
        """The key's name. Without a wish, the key is its own."""
        if key not in self._given:
            wish = wish or str(key)
            name = stem = self._fit(self.clean(wish))
            while name.casefold() in self._taken:
                self._counts[stem] = self._counts.get(stem, 1) + 1
                name = self._fit(stem, f"-{self._counts[stem]}")
            if stem != wish:
                self.altered[wish] = name
            self.fix(key, name)
        return self._given[key]

    def fix(self, key: Hashable, name: str) -> str:
        """Gives a key a name that is in the file already."""
        self._given[key] = name
        self._taken.add(name.casefold())
        return name

    def clean(self, text: str) -> str:
        """The text on one line, in the code page, of any length."""
        letters = map(self._letter, unicodedata.normalize("NFC", text))
        return " ".join("".join(letters).split()) or "_"

    def _letter(self, letter: str) -> str:
        if not letter.isprintable():
            return " "
        writable = letter.encode(self.encoding, "ignore").decode(self.encoding) == letter
        return letter if writable and letter not in self.forbidden else "_"

    def _fit(self, stem: str, suffix: str = "") -> str:
        stem = stem[: self.limit]
        while stem and len((stem + suffix).encode(self.encoding)) > self.limit:
            stem = stem[:-1]
        return stem.rstrip() + suffix


class Losses:
    """What a file could not carry. Subjects with the same loss are listed together."""

    def __init__(self) -> None:
        self._subjects: dict[Text, dict[str, None]] = {}

    def add(self, subject: str, en: str, ko: str) -> None:
        """An empty subject is the model as a whole."""
        self._subjects.setdefault(Text(en, ko), {})[" ".join(subject.split())] = None

    def renamed(self, *names: Names) -> None:
        for wish, name in (pair for one in names for pair in one.altered.items()):
            self.add(
                f"{wish[:60]} → {name}",
                "Names were changed to fit the format",
                "파일 형식에 맞게 이름을 바꾸었습니다",
            )

    def texts(self, program: str) -> list[Text]:
        found = []
        for text, subjects in self._subjects.items():
            named = [subject for subject in subjects if subject]
            en = ko = ": " * bool(named) + ", ".join(named[:_MOST_LISTED])
            if (more := len(named) - _MOST_LISTED) > 0:
                en, ko = f"{en} and {more} more", f"{ko} 외 {more}개"
            found.append(Text(f"{program} file: {text.en}{en}.", f"{program} 파일: {text.ko}{ko}."))
        return found


def evaluation_models(evaluation: Evaluation) -> Iterator[tuple[str, Building]]:
    """Each model that a procedure analysed, after a file name for it with no extension."""
    stems = Names(80, "utf-8")
    for number, outcome in enumerate(evaluation.outcomes):
        if outcome.model is not None:
            wish = "-".join(filter(None, ("evaluation", outcome.procedure, outcome.structure)))
            yield stems(number, re.sub(r"[^\w-]+", "_", wish)), outcome.model
