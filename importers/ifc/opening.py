"""Opens .ifc, .ifczip and .ifcxml files as programs and people save them.

ifcopenshell skips what it cannot parse and drops text that is not ASCII, both without raising. So
the text is checked and tidied here first, and whatever is wrong is reported with its line.
"""

import io
import re
import zipfile
import zlib
from collections import Counter
from pathlib import Path

import ifcopenshell

from naejin.importers.ifc.step_text import entity_names, escape, schema_for, skipped
from naejin.kernel.building import Problem
from naejin.kernel.errors import InputError
from naejin.kernel.files import MAX_FILE_BYTES, decode_text, read_bytes
from naejin.kernel.text import Text

MAX_ZIP_RATIO = 200  # real models shrink 5 to 25 times
MAX_ZIP_ENTRIES = 10_000
MAX_NESTING = 32  # of brackets; the schemas need five
MAX_ID = 2**31 - 1

_AGAIN = "Export the model again."
_STRING_OR_COMMENT = re.compile(r"('[^']*(?:''[^']*)*'|/\*.*?\*/)", re.S)
_ESCAPE_OR_STRAY = re.compile(
    r"(\\\\|\\X\\[0-9A-F]{2}|\\X2\\(?:[0-9A-F]{4})+\\X0\\|\\X4\\(?:[0-9A-F]{8})+\\X0\\"
    r"|\\S\\[ -~]|\\P[A-I]\\)|(\\X2\\(?:[0-9a-fA-F]{4})+\\X0\\)|\\|[^ -~]+"
)
_HOLE = "\0"  # stands for a string while the code round it is checked


def _instances() -> re.Pattern[str]:
    """Matches a run of well-formed instances."""
    atom = r"""(?:\#\d++|[-+]?\d++(?:\.\d*+)?+(?:[Ee][-+]?\d++)?+|[$*\x00]|\.\w++\.|"\w*+")"""
    value = atom
    for _ in range(MAX_NESTING):
        items = rf"\(\s*+(?:{value}\s*+(?:,\s*+(?!\))|(?=\))))*+\)"
        value = rf"(?:{atom}|(?:[A-Za-z]\w*+\s*+)?+{items})"
    return re.compile(rf"(?:\s*+\#\d++\s*+=\s*+\w++\s*+{items}\s*+;)*+\s*+", re.A)


_INSTANCES = _instances()


def open_ifc(
    path: Path, encoding: str | None = None, notes: list[Text | Problem] | None = None
) -> ifcopenshell.file:
    """The model in a file. What had to be assumed or skipped is added to `notes`."""
    notes = [] if notes is None else notes
    data = read_bytes(path)
    if data.startswith(b"PK"):
        data = _unzipped(path, data)
    if data[:256].lstrip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe").startswith(b"<"):
        from naejin.importers.ifc.ifcxml import step_of

        text = step_of(path, data, encoding, notes)
    else:
        text = _tidied(path, decode_text(path, data, encoding)[0], notes)
    model = ifcopenshell.file.from_string(text)
    log = ifcopenshell.get_log()
    if model.good().value():
        detail = next((line for line in log.splitlines() if "[error]" in line), "")
        raise InputError(path, None, f"the IFC cannot be parsed ({detail[-120:]})", _AGAIN)
    return model


def _unzipped(path: Path, data: bytes) -> bytes:
    unpack = "Unpack it yourself, and name the .ifc file."
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            if len(entries) > MAX_ZIP_ENTRIES:
                raise InputError(path, None, f"the zip has over {MAX_ZIP_ENTRIES} entries", unpack)
            models = [
                entry
                for entry in entries
                if entry.filename.lower().endswith((".ifc", ".ifcxml"))
                and not entry.filename.startswith("__MACOSX")
            ]
            if len(models) != 1:
                cause = f"the zip holds {len(models)} .ifc or .ifcxml files, where one is needed"
                raise InputError(path, None, cause, unpack)
            (entry,) = models
            if entry.file_size > min(MAX_FILE_BYTES, max(MAX_ZIP_RATIO * len(data), 2**24)):
                cause = f"the zip expands beyond 2 GB or {MAX_ZIP_RATIO} times its size"
                raise InputError(path, None, cause, unpack)
            with archive.open(entry) as stream:
                return stream.read(entry.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        cause = f"the zip is cut off, damaged or locked ({error})"
        raise InputError(path, None, cause, "Copy or export it again, with no password.") from None


def _tidied(path: Path, text: str, notes: list[Text | Problem]) -> str:
    if "ISO-10303-21" not in text[:4096].upper() or _HOLE in text.rstrip(_HOLE):
        cause = "this is not an IFC file: it must be text that begins with ISO-10303-21"
        raise InputError(path, 1, cause, "Export the model as IFC2x3, IFC4 or IFC4.3.")
    parts = _STRING_OR_COMMENT.split(text.rstrip(_HOLE))
    strings = [part for part in parts[1::2] if part[0] == "'"]
    # The line ends of strings and comments stay in the code, so that its lines are the file's.
    parts[1::2] = [_HOLE * (p[0] == "'") + "\n" * p.count("\n") for p in parts[1::2]]
    code = "".join(parts).upper()

    def fault(at: int, cause: str, remedy: str = _AGAIN) -> InputError:
        return InputError(path, code.count("\n", 0, at) + 1, cause, remedy)

    start = re.search(r"ENDSEC\s*;\s*DATA\s*(?:\([^;]*)?;", code)
    label = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*\x00", code)
    if not start or not label or label.start() > start.start():
        raise fault(0, "the header is cut off, or names no schema")
    name = strings[code.count(_HOLE, 0, label.start())].strip("' ")
    schema = schema_for(path, code.count("\n", 0, label.start()) + 1, name, notes)
    run = _INSTANCES.match(code, start.end())
    end = run.end() if run else start.end()
    if not re.compile(r"ENDSEC\s*;\s*END-ISO-10303-21").match(code, end):
        if "END-ISO-10303-21" not in code[end:] and "END-ISO-10303-21" not in text[-4096:]:
            raise fault(end, "the file is cut off here", "Copy or export it again.")
        record = code[end : end + 70].replace(_HOLE, "'…'").split("\n")[0]
        raise fault(end, f"this record is damaged, or holds something that is no number: {record}")
    body = code[start.end() : end]
    if found := _bad_number_or_reference(body):
        raise fault(start.end() + found[0], found[1])
    body = _without_unknown(body, schema, notes)
    # Some programs write * for any unset attribute. The parser restores the true derived ones.
    body = re.sub(r"#0+\b(?!\s*=)", "$", body.replace("*", "$"))
    header = _header(code[: start.start()], schema, strings)
    filled = body.split(_HOLE)
    mine = strings[code.count(_HOLE, 0, start.end()) :]
    joined = "".join(
        a + _clean(b) for a, b in zip(filled, [*mine[: len(filled) - 1], ""], strict=True)
    )
    joined = re.sub(r"\x01[^\x02]*\x02", "", joined)
    return f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;{joined}ENDSEC;\nEND-ISO-10303-21;\n"


def _header(code: str, schema: str, strings: list[str]) -> str:
    """The file's own description and name where they are well formed, and a schema that opens."""
    lines = []
    for name, shape, blank in (
        ("FILE_DESCRIPTION", r"\(L,S\)", "((''),'2;1')"),
        ("FILE_NAME", r"\(S,S,L,L,S,S,S\)", "('','',(''),(''),'','','')"),
    ):
        found = re.search(rf"{name}([^;]*);", code)
        values = re.sub(r"\s", "", found[1]) if found else ""
        pattern = shape.replace("L", r"\((?:S,)*S?\)").replace("S", r"[\x00$]")
        if found and re.fullmatch(pattern, values):
            own = iter(strings[code.count(_HOLE, 0, found.start()) :])
            blank = "".join(_clean(next(own)) if c == _HOLE else c for c in values)
        lines.append(f"{name}{blank};")
    return "\n".join([*lines, f"FILE_SCHEMA(('{schema}'));"])


def _clean(string: str) -> str:
    """Escapes the raw Korean and the lone backslashes that some programs leave in strings."""
    if string.isascii() and string.isprintable() and "\\" not in string:
        return string
    return _ESCAPE_OR_STRAY.sub(
        lambda m: m[1] or (m[2] or "").upper() or escape(m[0]), string.replace("\n", "")
    )


def _bad_number_or_reference(body: str) -> tuple[int, str] | None:
    if number := re.search(r"E\+?0*[1-9]\d{2,}\b(?=\s*[,)])", body):
        return number.start(), "a number here is too large to be a measure"
    defined = re.findall(r"#0*(\d+)\s*=", body)
    known = set(defined)
    cause, nth = "", 0
    if large := [n for n in known if len(n) > 9 and (len(n) > 10 or int(n) > MAX_ID)]:
        culprit, cause = min(large), f"is beyond the largest id, {MAX_ID}"
    elif len(known) < len(defined):
        culprit, cause, nth = Counter(defined).most_common(1)[0][0], "is defined twice", -1
    elif missing := set(re.findall(r"#0*(\d+)", body)) - known - {"0"}:
        culprit, cause = min(missing), "is referred to, but is not in the file"
    else:
        return None
    places = list(re.finditer(rf"#0*{culprit}\b" + r"\s*=" * bool(nth), body))
    return places[nth].start(), f"#{culprit[:20]} {cause}"


def _without_unknown(body: str, schema: str, notes: list[Text | Problem]) -> str:
    """Brackets the instances that the schema lacks, to be cut once their strings are back."""
    counts = Counter(re.findall(r"=\s*(\w+)", body))
    unknown = sorted(set(counts) - entity_names(schema))
    if not unknown:
        return body
    notes.extend(skipped(name, counts[name], schema) for name in unknown)
    return re.sub(rf"#\d+\s*=\s*(?:{'|'.join(unknown)})\b[^;]*;", "\x01\\g<0>\x02", body)
