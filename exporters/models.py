"""What the writers of text models share."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from naejin.importers.masonry_roles import with_masonry_roles
from naejin.importers.walls import BEARING
from naejin.kernel.building import Building
from naejin.kernel.elements import Wall
from naejin.kernel.project import Project
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Text

_NOT_IN_FILE_NAMES = '<>:"/\\|?* '


class Names:
    """Names that a program accepts: unique in any letter case, short, and in its code page."""

    def __init__(self, limit: int, encoding: str, forbidden: str = '",;\\') -> None:
        self._limit, self._encoding, self._forbidden = limit, encoding, forbidden
        self._given: dict[Hashable, str] = {}
        self._taken: set[str] = set()
        self._next: dict[str, int] = {}
        self.changed: dict[str, str] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._given

    def keep(self, key: Hashable, name: str) -> None:
        """A name that the program itself wrote stays as it is."""
        self._given.setdefault(key, name)
        self._taken.add(name.casefold())

    def __call__(self, key: Hashable, wish: str | None = None) -> str:
        """The same name for the same key. The limit counts bytes."""
        if key not in self._given:
            wish = str(key) if wish is None else wish
            plain = "".join(map(self._allowed, " ".join(wish.split()))) or "_"
            plain = re.sub(r"^[*$]", "_", plain)
            name = self._cut(plain, "")
            while name.casefold() in self._taken:
                self._next[plain] = self._next.get(plain, 1) + 1
                name = self._cut(plain, f"~{self._next[plain]}")
            self.keep(key, name)
            if name != " ".join(wish.split()):
                self.changed[name] = " ".join(wish.split())
        return self._given[key]

    def _allowed(self, letter: str) -> str:
        usable = letter.isprintable() and letter.encode(self._encoding, "ignore")
        return letter if usable and letter not in self._forbidden else "_"

    def _cut(self, name: str, suffix: str) -> str:
        head = name.encode(self._encoding)[: self._limit - len(suffix)]
        return head.decode(self._encoding, "ignore").rstrip() + suffix


class Losses:
    """What could not be carried: each kind once, with the first few ids."""

    def __init__(self, program: str) -> None:
        self._program = program
        self._ids: dict[Text, dict[str, None]] = {}

    def add(self, en: str, ko: str, ids: Iterable[str] | None = None) -> None:
        """Nothing is added for an empty list of ids."""
        names = dict.fromkeys(ids or ())
        if names or ids is None:
            self._ids.setdefault(Text(en, ko), {}).update(names)

    def forget(self, other: "Losses") -> None:
        """Drops what the other list holds too."""
        for text, ids in other._ids.items():
            rest = {name: None for name in self._ids.pop(text, ()) if name not in ids}
            if rest:
                self._ids[text] = rest

    def texts(self) -> list[Text]:
        found = []
        for text, ids in self._ids.items():
            shown = ", ".join(list(ids)[:5]) + f", … ({len(ids)})" * (len(ids) > 5)
            tail = f": {shown}" if ids else ""
            found.append(
                Text(f"{self._program}: {text.en}{tail}", f"{self._program}: {text.ko}{tail}")
            )
        return found


def with_bearing_named(building: Building) -> Building:
    """Neither format gives a wall a role, so bearing masonry that would be read as infill gets a
    material whose name says that it bears."""
    walls = [wall for wall in building.all(Wall) if wall.role == "structural"]
    others = {key: e for key, e in building.elements.items() if not isinstance(e, Wall)}
    named = {wall.id: replace(wall, mark=wall.id) for wall in walls}
    read = with_masonry_roles(replace(building, elements=others | named, loads=()))
    mistaken = {wall.mark for wall in read.all(Wall) if wall.role != "structural"}
    return building.with_elements(
        replace(wall, material=replace(wall.material, name=f"{BEARING} URM {wall.material.name}"))
        for wall in walls
        if wall.id in mistaken
    )


def schemes_of(evaluation: Evaluation) -> Iterator[tuple[str, Evaluation]]:
    """Each retrofit scheme, with a stem for its files."""
    stems = Names(80, "utf-8", _NOT_IN_FILE_NAMES)
    for name, scheme in evaluation.variants.items():
        yield stems(name, f"scheme-{name}"), scheme


def evaluation_models(evaluation: Evaluation) -> Iterator[tuple[str, Building]]:
    """Each model that a procedure analysed, the schemes' too, with a stem for its file."""
    stems = Names(160, "utf-8", _NOT_IN_FILE_NAMES)
    for scheme, own in (("", evaluation), *schemes_of(evaluation)):
        for number, outcome in enumerate(own.outcomes):
            if outcome.model is not None:
                parts = (scheme, "evaluation", outcome.procedure, outcome.structure)
                yield stems((scheme, number), "-".join(filter(None, parts))), outcome.model


def not_in_evaluation_models(evaluation: Evaluation, program: str) -> list[Text]:
    losses = Losses(program)
    losses.add(
        "earth pressure and the ground's acceleration on the basement are not among the "
        "evaluation model's loads; add them to its EX and EY cases",
        "평가 모델의 하중에는 지하층의 토압과 지반가속도에 의한 관성력이 없으므로 "
        "EX, EY 하중조건에 추가 필요",
        (s.name for _, m in evaluation_models(evaluation) for s in m.storeys if s.below_ground),
    )
    return losses.texts()


def write_schemes(
    evaluation: Evaluation,
    folder: Path,
    suffix: str,
    write: Callable[[Building, Path, Project], Sequence[Text]],
    known: Sequence[Text],
) -> list[Text]:
    """Writes each scheme's building. Returns `known`, and what else these files could not carry."""
    lost = list(known)
    for stem, scheme in schemes_of(evaluation):
        name = stem + suffix
        texts = write(scheme.building, folder / name, scheme.project)
        lost += [Text(f"{name}: {t.en}", f"{name}: {t.ko}") for t in texts if t not in known]
    return lost
