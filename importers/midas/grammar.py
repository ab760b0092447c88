"""Blocks, rows, id lists and units of the MIDAS text format."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from naejin.kernel.elements import Mask
from naejin.kernel.errors import InputError

MAX_ID = 999_999_999
MAX_RANGE = 1_000_000  # ids in one list
MAX_LISTED = 20_000_000  # ids in all the lists of a file
MAX_NUMBER = 1e30

FORCES = {"N": 1.0, "KN": 1e3, "KGF": 9.80665, "TONF": 9806.65, "LBF": 4.4482216152605,
          "KIPS": 4448.2216152605}  # fmt: skip
LENGTHS = {"MM": 1.0, "CM": 10.0, "M": 1e3, "IN": 25.4, "FT": 304.8}

# An indented line with fields is a row whose name begins with a star.
_COMMAND = re.compile(
    r"^(?:[ \t]+(?=\*(?:USE-STLD|SELFWEIGHT|UNIT|[^,;\n]*(?:;|$))))?\*(?=[A-Z])([^\n]*)\n?",
    re.MULTILINE | re.IGNORECASE | re.ASCII,
)
_RANGE = re.compile(r"(\d+)to(\d+)(?:by(\d+))?", re.IGNORECASE)
_FIELD = re.compile(r'\s*((?:[A-Z]+=)?)\s*"([^"]*)"\s*(?:,|$)|([^,]*)(?:,|$)')
_UNCOMMENTED = re.compile(r'(?:"[^"]*"|[^;])*')


class Refusal(Exception):
    """Bad input in the row being read. `File.reading` adds the file and line."""

    def __init__(self, cause: str, remedy: str = "Correct the row, or export the model again."):
        super().__init__(cause)
        self.cause, self.remedy = cause, remedy


class Misplaced(Refusal):
    """A field is of another kind than belongs there, as in the layout of another version."""


@dataclass(frozen=True, slots=True)
class Units:
    """The size of the file's units in N and mm."""

    force: float = 1e3
    length: float = 1e3

    @property
    def stress(self) -> float:
        return self.force / self.length**2

    @property
    def moment(self) -> float:
        return self.force * self.length

    @property
    def per_length(self) -> float:
        return self.force / self.length

    @property
    def per_volume(self) -> float:
        return self.force / self.length**3


@dataclass(frozen=True, slots=True)
class Block:
    name: str
    command: str  # its first line, as written
    body: str
    line: int
    units: Units
    case: str  # the load case in force

    @property
    def arguments(self) -> list[str]:
        return split(uncommented(self.command))[1:]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        carried = ""
        for number, text in enumerate(self.body.split("\n"), self.line + 1):
            text = (uncommented(text) if ";" in text else text).strip()
            if not text:
                continue
            if text[-1] == "\\":
                carried += text[:-1] + " "
            else:
                yield number, split(carried + text)
                carried = ""
        if carried:
            yield number, split(carried)


def uncommented(text: str) -> str:
    if '"' in text and (found := _UNCOMMENTED.match(text)):
        return found[0]
    return text.partition(";")[0]


def split(text: str) -> list[str]:
    if '"' not in text:
        return list(map(str.strip, text.split(",")))
    found = _FIELD.findall(text)
    fields = [key + quoted or plain.strip() for key, quoted, plain in found]
    return fields if text.rstrip().endswith(",") else fields[:-1]


class File:
    """A model's blocks. While rows are taken from it, it knows their line, units and case."""

    def __init__(self, path: Path, text: str) -> None:
        self.path, self.line = path, 1
        self.blocks: list[Block] = []
        self.block = Block("", "", "", 1, Units(), "")
        self.asked: set[str] = {"UNIT", "USE-STLD", "ENDDATA"}
        self._listed = 0
        with self.reading():
            self._split(text)

    @property
    def units(self) -> Units:
        return self.block.units

    @property
    def where(self) -> str:
        return f"{self.path.name}, line {self.line}"

    def _split(self, text: str) -> None:
        commands = list(_COMMAND.finditer(text))
        if not commands:
            remedy = "In MIDAS, use File > Export > MGT File; a .mgb file cannot be read."
            raise Refusal("this is not a MIDAS text model: it has no *COMMAND line", remedy)
        self.banner = text[: commands[0].start()]
        units, case, passed = Units(), "", 0
        for k, found in enumerate(commands):
            self.line += text.count("\n", passed, found.start())
            passed = found.start()
            end = commands[k + 1].start() if k + 1 < len(commands) else len(text)
            name = re.split("[,;]", found[1])[0].strip().upper()
            block = Block(
                name, found[0].rstrip("\n"), text[found.end() : end], self.line, units, case
            )
            self.block = block
            if name == "UNIT":
                units = _units(block.arguments or next(block.rows(), (0, [""]))[1])
            elif name == "USE-STLD":
                case = block.arguments[0]
            self.blocks.append(block)
            if name == "ENDDATA":
                return
        self.line += text.count("\n", passed, len(text.rstrip()))
        remedy = "Export it again. If a script wrote it and it is whole, end it with *ENDDATA."
        raise Refusal("the file is cut off: it does not end with *ENDDATA", remedy)

    def has(self, name: str) -> bool:
        return any(block.name == name for block in self.blocks)

    def each(self, name: str) -> Iterator[Block]:
        self.asked.add(name)
        for block in self.blocks:
            if block.name == name:
                self.block, self.line = block, block.line
                yield block

    def rows(self, name: str) -> Iterator[list[str]]:
        for block in self.each(name):
            for self.line, row in block.rows():
                yield row

    def records(
        self, name: str, opening: str | int | Callable[[list[str]], bool]
    ) -> Iterator[list[list[str]]]:
        """Records of several rows: a fixed number, or all from a row that `opening` tells.

        A string is how that row begins, and is taken off it.
        """
        for block in self.each(name):
            found: list[tuple[int, list[list[str]]]] = []
            for k, (line, row) in enumerate(block.rows()):
                self.line = line
                if isinstance(opening, int):
                    opens = k % opening == 0
                elif callable(opening):
                    opens = opening(row)
                elif opens := row[0].upper().replace(" ", "").startswith(opening):
                    row[0] = row[0].partition("=")[2].strip()
                if opens:
                    found.append((line, []))
                found[-1][1].append(row)
            for self.line, record in found:
                yield record

    def ids(self, field: str) -> list[str]:
        """`5 212to214 9to39by10`."""
        if field.isdecimal() and field[0] != "0":
            return [field]
        found: list[str] = []
        for token in field.split():
            span = _RANGE.fullmatch(token)
            if not span:
                found.append(key(token))
                continue
            numbers = range(int(key(span[1])), int(key(span[2])) + 1, int(span[3] or 1) or 1)
            self._listed += len(numbers)
            if not numbers:
                raise Refusal(f"the range {token} runs backwards")
            if len(found) + len(numbers) > MAX_RANGE or self._listed > MAX_LISTED:
                cause = f"the range {token} is beyond the limit of {MAX_RANGE:,} ids in a list"
                raise Refusal(f"{cause} and {MAX_LISTED:,} in a file")
            found += map(str, numbers)
        return found

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turns a row that cannot be read into a message with its line."""
        remedy = "Correct the row, or export the model again."
        try:
            yield
        except Refusal as refusal:
            raise InputError(self.path, self.line, refusal.cause, refusal.remedy) from None
        except IndexError:
            cause = f"this *{self.block.name} record has too few fields or lines"
            raise InputError(self.path, self.line, cause, remedy) from None
        except (ValueError, ArithmeticError) as error:
            cause = f"this *{self.block.name} record cannot be used: {error}"
            raise InputError(self.path, self.line, cause, remedy) from None


def _units(row: Sequence[str]) -> Units:
    force, length = row[0].upper(), row[1].upper()
    if force not in FORCES or length not in LENGTHS:
        remedy = f"Use one of {', '.join(FORCES)} and one of {', '.join(LENGTHS)}."
        raise Refusal(f"'{row[0]}, {row[1]}' are not units of force and length", remedy)
    return Units(FORCES[force], LENGTHS[length])


def key(field: str) -> str:
    """A node's or an element's number, in one spelling."""
    if not (field.isascii() and field.isdigit() and len(field) < 20 and 0 < int(field) <= MAX_ID):
        raise Refusal(f"'{field[:40]}' is not an id: a whole number from 1 to {MAX_ID:,}")
    return field.lstrip("0")


def number(field: str) -> float:
    """An empty field is zero."""
    try:
        value = float(field or 0)
    except ValueError:
        raise Misplaced(f"'{field[:40]}' is not a usable number") from None
    if not abs(value) < MAX_NUMBER:
        raise Refusal(f"'{field[:40]}' is not a usable number")
    return value


def numbers(row: Sequence[str], start: int, count: int, scale: float = 1.0) -> list[float]:
    return [number(row[k]) * scale for k in range(start, start + count)]


def flag(field: str) -> bool:
    word = field.upper()
    if word not in ("YES", "NO"):
        raise Misplaced(f"'{field[:40]}' stands where YES or NO belongs")
    return word == "YES"


def is_flag(field: str) -> bool:
    return field.upper() in ("YES", "NO")


@lru_cache(maxsize=256)
def mask(field: str) -> Mask:
    if not re.fullmatch("[01]{1,7}", field):
        raise Refusal(f"'{field[:40]}' is not a mask of six freedoms, such as 111000")
    a, b, c, d, e, f = (digit == "1" for digit in field.zfill(6)[:6])
    return (a, b, c, d, e, f)


def id_list(ids: Iterable[int]) -> list[str]:
    """The shortest plain tokens for these ids: `1to4`, `9`."""
    spans: list[list[int]] = []
    for value in sorted(set(ids)):
        if spans and value == spans[-1][1] + 1:
            spans[-1][1] = value
        else:
            spans.append([value, value])
    return [str(a) if a == b else f"{a}to{b}" for a, b in spans]
