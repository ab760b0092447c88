"""A deck as text: a whole new file, or the original with only its changed records replaced."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

from naejin.exporters.midas.deck import Deck, row
from naejin.importers.midas.draft import Original
from naejin.importers.midas.grammar import Block, split, uncommented

VERSION = "9.5.5"
_RULE = ";" + "-" * 75
# In the order of MIDAS Gen's own exports. CASES stands for the blocks of each load case.
CASES = "USE-STLD"
ORDER = (
    "STRUCTYPE", "NODE", "ELEMENT", "MATERIAL", "SECTION", "THICKNESS", "ELEM-SRF", "WALL-SSRF",
    "PLATE-SSRF", "STLDCASE", "STORY", "CONSTRAINT", "SPRING", "ELASTICLINK", "FRAME-RLS", "OFFSET",
    "RIGIDLINK", "RLS-DIAP", "NODALMASS", "LOADTOMASS", "EIGEN-CTRL", CASES, "FLOADTYPE",
    "FLOORLOAD", "SFUNCTION", "SPLDCASE", "MEMBER", "LOADCOMB", "PDEL-CTRL", "BLDG-CTRL",
    "DGN-MATL", "WALLMARK", "REBAR-BEAM", "REBAR-COLUMN", "REBAR-WALL",
)  # fmt: skip
IN_A_CASE = ("SELFWEIGHT", "CONLOAD", "BEAMLOAD", "PRESSURE")
_NUMBERED = ("NODE", "ELEMENT", "MATERIAL", "SECTION", "THICKNESS", "ELASTICLINK", "DGN-MATL",
             "REBAR-COLUMN", "REBAR-BEAM")  # fmt: skip
_ONE_LINE = {*_NUMBERED, "STLDCASE"} - {"SECTION", "REBAR-BEAM"}
_FLOORS = ("STORY", "RLS-DIAP", "RIGIDLINK")
_Key = tuple[str, str]


def _rows(records: Iterable[str]) -> str:
    return "".join(f"   {record}\n" for record in records)


def _blocks(records: Mapping[_Key, Iterable[str]]) -> str:
    parts = []
    for name in ORDER:
        if name == CASES:
            for case in dict.fromkeys(case for _, case in records if case):
                parts.append(f"*USE-STLD, {row(case)}\n\n")
                own = (block for block in IN_A_CASE if (block, case) in records)
                parts += [f"*{block}\n{_rows(records[block, case])}\n" for block in own]
        elif (name, "") in records:
            parts.append(f"*{name}\n{_rows(records[name, ''])}\n")
    return "".join(parts)


def new_file(deck: Deck) -> str:
    records: dict[_Key, Iterable[str]] = {}
    for key, found in deck.records.items():
        order = sorted(found, key=lambda id: int(str(id))) if key[0] in _NUMBERED else found
        if found:
            records[key] = [found[id] for id in order]
    return (
        f"{_RULE}\n;  midas Gen Text(MGT) File.\n;  Written by Naejin.\n{_RULE}\n\n"
        f"*VERSION\n   {VERSION}\n\n*UNIT\n   KN, M, KJ, C\n\n{_blocks(records)}*ENDDATA\n"
    )


@dataclass
class _Part:
    key: _Key
    command: str
    body: str


def patched(original: Original, before: Deck, after: Deck) -> tuple[str, list[str]]:
    """The text, and the blocks that had to be written anew as a whole.

    `before` holds the building as it was read. What both decks share stays as the file has it.
    """
    parts = [_Part(_key(block), block.command, block.body) for block in original.blocks]
    changed = [
        key
        for key in dict.fromkeys((*after.records, *before.records))
        if before.records.get(key, {}) != after.records.get(key, {})
    ]
    added: dict[_Key, list[str]] = {}
    rewritten: list[_Key] = []
    for key in changed:
        old, new = before.records.get(key, {}), after.records.get(key, {})
        gone = Counter(old.values()) - Counter(new.values())
        added[key] = list((Counter(new.values()) - Counter(old.values())).elements())
        if key[0] in _ONE_LINE:
            added[key] = _replace_rows([p for p in parts if p.key == key], key[0], old, new)
        elif key[0] == "CONLOAD":
            # Nodal loads also stand for weight that the file holds in other ways, so cancel them.
            added[key] += map(_opposite, gone.elements())
        elif gone and key[0] not in ("SECTION", "FLOADTYPE"):
            rewritten += [(name, "") for name in _FLOORS] if key[0] in _FLOORS else [key]
    for key in rewritten:
        added[key] = list(after.records.get(key, {}).values())
        for part in parts:
            if part.key == key:
                part.command, part.body = f"*{key[0]}", ""
    added = {key: records for key, records in added.items() if records}
    last = {part.key: part for part in parts}
    for key in [key for key in added if key in last and "," not in uncommented(last[key].command)]:
        body = last[key].body.rstrip("\n")
        last[key].body = f"{body}\n{_rows(added.pop(key))}\n".lstrip("\n")
    kept = [part for part in parts[:-1] if part.body.strip() or part.key not in rewritten]
    text = "".join(f"{part.command}\n{part.body}" for part in kept)
    more = _blocks(added)
    end = f"{parts[-1].command}\n{parts[-1].body}"
    whole = [f"*{name}" for name, case in rewritten if (name, case) in last]
    return original.banner + text + more + end, whole


def _key(block: Block) -> _Key:
    return block.name, block.case if block.name in IN_A_CASE else ""


def _replace_rows(
    parts: Iterable[_Part], name: str, old: Mapping[Hashable, str], new: Mapping[Hashable, str]
) -> list[str]:
    """Changes rows where they stand, and returns those that the file does not have yet."""
    pending = {id: text for id, text in new.items() if old.get(id) != text}
    # Nodes and materials that nothing uses any more do no harm, and other blocks may name them.
    removed = old.keys() - new.keys() if name in ("ELEMENT", "ELASTICLINK") else set()
    for part in parts:
        kept = []
        for line in part.body.split("\n"):
            id = split(uncommented(line))[0]
            if id in pending:
                text = pending.pop(id)
                kept.append(f"   {text}" if id in old or name == "DGN-MATL" else line)
            elif id not in removed:
                kept.append(line)
        part.body = "\n".join(kept)
    return list(pending.values())


def _opposite(record: str) -> str:
    node, *rest = split(record)
    return row(node, *(-float(value) for value in rest[:6]), *rest[6:])
