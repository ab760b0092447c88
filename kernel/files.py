"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from naejin.kernel.errors import InputError

MAX_FILE_BYTES = 2 * 1024**3
_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"),
          (codecs.BOM_UTF16_BE, "utf-16"))  # fmt: skip

# The sign after the name shows that the file is still in that code page.
_CODE_PAGE = re.compile(rb"^[;$] Code page ([\w-]{1,20}) \(([\x80-\xff]{1,4})\)", re.MULTILINE)
_WITNESS = "§"


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(path, None, "the file is larger than 2 GB", "Split the model.")
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(path, None, "there is no such file", "Check the path.") from None
    except OSError as error:
        cause = f"the file cannot be read ({error.strerror})"
        raise InputError(path, None, cause, "Name a file that no other program locks.") from None
    if not data.strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe"):
        raise InputError(path, 1, "the file is empty", "Save or export it again.")
    return data


def read_text(path: Path, encoding: str | None = None) -> tuple[str, str]:
    """A file's text with every line end made a line feed, and the encoding that was used."""
    return decode_text(path, read_bytes(path), encoding)


def decode_text(path: Path, data: bytes, encoding: str | None = None) -> tuple[str, str]:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or detect_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        remedy = "Name one such as cp949, utf-8 or gbk."
        raise InputError(path, None, f"{encoding} is not a known encoding", remedy) from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        remedy = "Retype it, or name the encoding (--encoding, or `encoding` under [building])."
        raise InputError(path, line, f"the text is not valid {encoding}", remedy) from None
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    return text.rstrip("\x1a"), encoding


def encode_model(text: str, encoding: str, comment: str) -> bytes:
    """With CRLF, and a second line that names the code page where detection would miss it."""
    data = text.replace("\n", "\r\n").encode(encoding)
    if encoding.lower().startswith("utf") or not _WITNESS.encode(encoding, "ignore"):
        return data
    if data.decode(detect_encoding(data), "replace") == data.decode(encoding):
        return data
    remark = f"{comment} Code page {encoding} ({_WITNESS})\r\n".encode(encoding)
    at = data.find(b"\n") + 1 if data.startswith(comment.encode()) else 0
    return data[:at] + remark + data[at:]


def detect_encoding(data: bytes) -> str:
    """The likeliest encoding of unmarked text.

    Windows code pages decode each other without error, so each is scored by how much of the result
    is everyday script. General detectors fail here: a model may hold only three Korean words.
    """
    head = data[:4096]
    for name, sign in _CODE_PAGE.findall(head):
        with suppress(LookupError, UnicodeError):
            if sign.decode(name.decode()) == _WITNESS:
                return str(name.decode())
    if head.count(0) > len(head) // 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    # A stray byte in UTF-8 is an error to name, and no reason to read the rest as a code page.
    text = data.decode("utf-8", "replace")
    faults = text.count("\ufffd") - data.count("\ufffd".encode())
    if not faults or len(re.findall("[가-힣]", text)) > 5 * faults:
        return "utf-8"
    sample = b"\n".join(re.findall(rb"[^\n\x80-\xff]?[\x80-\xff][^\n]*", data)[:2000])
    # Ranges of lead bytes that hold each code page's punctuation and common characters.
    scores = {
        "cp949": _everyday(sample, "cp949", ((0xA1, 0xA9), (0xB0, 0xC8)), 0xA1) + 0.05,
        "gbk": _everyday(sample, "gbk", ((0xA1, 0xA9), (0xB0, 0xD7)), 0xA1),
        "cp950": _everyday(sample, "cp950", ((0xA1, 0xC6),), 0x40) - 0.05,
        "cp1252": 0.5,
    }
    return max(scores, key=lambda name: scores[name])


def _everyday(
    sample: bytes, encoding: str, leads: tuple[tuple[int, int], ...], least_trail: int
) -> float:
    try:
        codes = [c.encode(encoding) for c in sample.decode(encoding) if not c.isascii()]
    except UnicodeError:
        return -1.0
    common = sum(
        len(code) == 2 and code[1] >= least_trail and any(a <= code[0] <= b for a, b in leads)
        for code in codes
    )
    return common / max(len(codes), 1)


@contextmanager
def staged(folder: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` together, if the block ends well."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".naejin-", dir=folder))
    except OSError as error:
        cause = f"the folder cannot be written ({error.strerror})"
        raise InputError(folder, None, cause, "Choose another output folder.") from None
    try:
        yield scratch
        moves = {p: folder / p.relative_to(scratch) for p in scratch.rglob("*") if p.is_file()}
        protected = [path for path in inputs if path.exists()]
        for target in moves.values():
            _require_replaceable(target, protected)
        for written, target in moves.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(written, target)
    except OSError as error:
        cause = f"writing failed ({error.strerror})"
        raise InputError(folder, None, cause, "Free some space or choose another folder.") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _require_replaceable(target: Path, inputs: list[Path]) -> None:
    if not target.exists():
        return
    if any(target.samefile(path) for path in inputs):
        remedy = "Choose another name or output folder."
        raise InputError(target, None, "this is an input, and is never overwritten", remedy)
    try:
        target.open("r+b").close()
    except OSError:
        cause = "the file is open in another program, or is read-only"
        remedy = "Close it in Excel, Word or the viewer, and run again."
        raise InputError(target, None, cause, remedy) from None
