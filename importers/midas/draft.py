"""What the parts of the reader gather, and what is kept for the writer."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from naejin.importers.midas.grammar import Block, File, Misplaced, Refusal
from naejin.kernel.building import Building, LeftOut, Problem
from naejin.kernel.elements import Joint, Material, Point2
from naejin.kernel.sections import Section
from naejin.kernel.text import Text

T = TypeVar("T")


@dataclass(slots=True)
class Profile:
    """A row of *SECTION. `shift` leads from the nodes' line to the centroid, in local y and z."""

    name: str
    section: Section | None
    shift: Point2 = (0.0, 0.0)
    why_not: Text | None = None


@dataclass(slots=True)
class Thickness:
    name: str
    in_plane: float
    out_of_plane: float


@dataclass(slots=True)
class Item:
    """A row of *ELEMENT, with the fields of its record that other blocks add."""

    type: str
    material: str
    property: str
    nodes: tuple[str, ...]
    line: int
    extra: dict[str, Any]


@dataclass(frozen=True)
class Original:
    """The file as it came, and the building as it was read from it, before any edit."""

    banner: str
    blocks: Sequence[Block]
    encoding: str
    building: Building
    materials: Mapping[str, Material]
    profiles: Mapping[str, Profile]
    thicknesses: Mapping[str, Thickness]
    items: Mapping[str, Item]


@dataclass
class Draft:
    file: File
    joints: dict[str, Joint] = field(default_factory=dict)
    materials: dict[str, Material] = field(default_factory=dict)
    profiles: dict[str, Profile] = field(default_factory=dict)
    thicknesses: dict[str, Thickness] = field(default_factory=dict)
    items: dict[str, Item] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    assumptions: dict[Text, None] = field(default_factory=dict)
    _problems: dict[tuple[Text, bool], list[int]] = field(default_factory=lambda: defaultdict(list))

    def assume(self, en: str, ko: str) -> None:
        self.assumptions[Text(en, ko)] = None

    def problem(self, en: str, ko: str, blocks_pass: bool = True) -> None:
        """Said once, with the first lines at which it arose."""
        self._problems[Text(en, ko), blocks_pass].append(self.file.line)

    @contextmanager
    def dispensable(self, is_bars: bool = False) -> Iterator[None]:
        """For a record that the structure can do without, and whose layout varies by version."""
        try:
            yield
        except (Misplaced, IndexError):
            name = self.file.block.name
            en, ko = (
                ("Enter its bars in the schedule.", "배근은 일람표에 입력하십시오.")
                if is_bars
                else ("The evaluation does not use it.", "평가에는 쓰이지 않습니다.")
            )
            self.problem(
                f"This *{name} record is not in a layout that is known, and is left out. {en}",
                f"*{name} 레코드의 형식을 알 수 없어 제외했습니다. {ko}",
                blocks_pass=False,
            )

    def problems(self) -> tuple[Problem, ...]:
        found = []
        for (text, blocks_pass), lines in self._problems.items():
            at = ", ".join(map(str, list(dict.fromkeys(lines))[:3])) + ", …" * (len(set(lines)) > 3)
            found.append(Problem(Text(f"Line {at}: {text.en}", f"{at}행: {text.ko}"), blocks_pass))
        return tuple(found)

    def node(self, field: str) -> str:
        return field if field in self.joints else defined(self.joints, field, "node").id

    def nodes(self, field: str) -> list[str]:
        return _present(self.file.ids(field), self.joints, "node")

    def elements(self, field: str) -> list[str]:
        return _present(self.file.ids(field), self.items, "element")


def _present(ids: list[str], known: Mapping[str, object], what: str) -> list[str]:
    for name in ids:
        if name not in known:
            defined(known, name, what)
    return ids


def defined(known: Mapping[str, T], name: str, what: str) -> T:
    found = known.get(name) or known.get(name.lstrip("0"))
    if found is None:
        remedy = f"Define that {what} or correct the reference; or export the whole model again."
        raise Refusal(f"{what} '{name[:40]}' is not defined", remedy)
    return found


def define(known: dict[str, T], name: str, value: T, what: str) -> None:
    if known.setdefault(name, value) is not value and known[name] != value:
        raise Refusal(f"{what} {name} is defined twice, differently", "Delete or renumber one.")
