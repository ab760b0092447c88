"""The records of a file being written, and the numbers and names that they go by."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from naejin.exporters.models import Losses, Names
from naejin.importers.midas.draft import Original
from naejin.importers.midas.grammar import Units, id_list
from naejin.kernel.building import Building
from naejin.kernel.elements import Mask

LARGEST_ID = 999_999
IDS_IN_A_ROW = 10
NEXT_LINE = "\n        "
Field = str | float | bool


def row(*fields: Field) -> str:
    return ", ".join(map(_field, fields))


def _field(value: Field) -> str:
    if isinstance(value, str):
        return f'"{value}"' if "," in value or ";" in value else value
    if isinstance(value, bool):
        return "YES" if value else "NO"
    return f"{value + 0.0:.12g}"


def lines(fields: Iterable[Field], per_line: int) -> list[str]:
    values = list(fields)
    return [row(*values[k : k + per_line]) for k in range(0, len(values), per_line)]


def digits(mask: Mask) -> str:
    return "".join("01"[bool(value)] for value in mask)


def id_rows(ids: Iterable[int]) -> list[str]:
    tokens = id_list(ids)
    return [" ".join(tokens[k : k + IDS_IN_A_ROW]) for k in range(0, len(tokens), IDS_IN_A_ROW)]


class Numbers:
    """Keeps the source's number where MIDAS can, and gives a new one to the rest."""

    def __init__(self, wishes: Iterable[str] = ()) -> None:
        self._given: dict[Hashable, int] = {}
        self._free = {int(wish) for wish in wishes if self._usable(wish)}
        self._avoided = frozenset(self._free)
        self._last = max(self._free, default=0)
        self._last *= self._last < LARGEST_ID // 2

    @staticmethod
    def _usable(wish: str) -> bool:
        return wish.isascii() and wish.isdigit() and len(wish) < 7 and wish[0] != "0"

    def __call__(self, key: Hashable, wish: str = "") -> int:
        if key not in self._given:
            if self._usable(wish) and int(wish) in self._free:
                self._free.remove(int(wish))
                self._given[key] = int(wish)
            else:
                self._last += 1
                while self._last in self._avoided:
                    self._last += 1
                self._given[key] = self._last
        return self._given[key]


class Labels:
    """Shared by the decks of one file, so that a thing has one number and one name in all."""

    def __init__(self, building: Building, original: Original | None, encoding: str) -> None:
        self.original = original
        sources = [i for element in building.elements.values() for i in element.source.ids]
        piers = [getattr(element, "pier", "") for element in building.elements.values()]
        if original:
            sources += original.items
            piers += [item.extra.get("pier", "") for item in original.items.values()]
        self.nodes = Numbers([*building.joints, *(original.building.joints if original else ())])
        self.elements, self.walls = Numbers(sources), Numbers(piers)
        self.links = Numbers(
            link.id
            for b in (building, original and original.building)
            if b
            for link in b.elastic_links
        )
        self.materials = Numbers(original.materials if original else ())
        self.sections = Numbers(original.profiles if original else ())
        self.thicknesses = Numbers(original.thicknesses if original else ())
        limits = {"material": 16, "section": 28, "thickness": 28, "case": 40, "combination": 20,
                  "storey": 20, "mark": 20, "floor load": 40, "function": 40,
                  "description": 80}  # fmt: skip
        self.names = {kind: Names(limit, encoding) for kind, limit in limits.items()}


@dataclass
class Deck:
    """Records by block and load case. Those of a block with ids are held under their id."""

    labels: Labels
    units: Units
    losses: Losses
    records: dict[tuple[str, str], dict[Hashable, str]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    used_nodes: dict[str, int] = field(default_factory=dict)
    _lists: dict[tuple[str, str, str], list[int]] = field(default_factory=lambda: defaultdict(list))

    def node(self, joint: str) -> int:
        if joint not in self.used_nodes:
            self.used_nodes[joint] = self.labels.nodes(joint, joint)
        return self.used_nodes[joint]

    def name(self, kind: str, key: Hashable, wish: str | None = None) -> str:
        return self.labels.names[kind](key, wish)

    def put(self, block: str, key: Hashable, *text: str) -> None:
        self.records[block, ""][str(key)] = NEXT_LINE.join(text)

    def add(self, block: str, *text: str, case: str = "") -> None:
        records = self.records[block, case]
        records[len(records)] = NEXT_LINE.join(text)

    def assign(self, block: str, id: int, *text: str) -> None:
        """A record that begins with a list of ids. Those that are alike share it."""
        self._lists[block, "", NEXT_LINE.join(text)].append(id)

    def close(self, share_lists: bool) -> None:
        for (block, case, text), ids in self._lists.items():
            for listed in id_rows(ids) if share_lists else map(str, ids):
                self.add(block, f"{listed}, {text}", case=case)
        self._lists.clear()

    def lengths(self, values: Iterable[float]) -> Iterator[float]:
        return (value / self.units.length for value in values)

    def scaled(self, six: Iterable[float], first: float, last: float) -> list[float]:
        """Three values in one unit, then three in another."""
        return [value / (first if k < 3 else last) for k, value in enumerate(six)]
