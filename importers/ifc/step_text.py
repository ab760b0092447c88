"""Schema names and string escapes, shared by the readers of IFC text and ifcXML."""

import re
from functools import cache
from pathlib import Path

import ifcopenshell

from naejin.kernel.building import Problem
from naejin.kernel.errors import InputError
from naejin.kernel.text import Text

# The first prefix that fits a label names the schema that reads it.
_SCHEMAS = (
    ("IFC4X3", "IFC4X3_ADD2"), ("IFC4X4", "IFC4X3_ADD2"), ("IFC4", "IFC4"), ("IFC2X4", "IFC4"),
    ("IFC2X", "IFC2X3"),
)  # fmt: skip
_ONLY_LOOKS = re.compile("STYLE|PRESENTATION|COLOUR|TEXT|FONT|ANNOTATION|DRAUGHTING|SYMBOL|PROPERT")


def schema_for(path: Path, line: int | None, label: str, notes: list[Text | Problem]) -> str:
    schema = next((name for prefix, name in _SCHEMAS if label.upper().startswith(prefix)), None)
    if schema is None:
        remedy = "Export the model as IFC2x3, IFC4 or IFC4.3."
        raise InputError(path, line, f"the schema '{label[:40]}' is not one that is read", remedy)
    if schema != label.upper():
        notes.append(
            Text(
                f"{path.name} names the schema {label}; it was read as {schema}.",
                f"{path.name}의 스키마는 {label}이며, {schema}(으)로 읽었습니다.",
            )
        )
    return schema


@cache
def entity_names(schema: str) -> frozenset[str]:
    """In upper case."""
    return frozenset(e.name().upper() for e in ifcopenshell.schema_by_name(schema).entities())


def skipped(name: str, count: int, schema: str) -> Problem:
    """Records that the schema lacks block a pass, unless they only concern appearance or text."""
    words = Text(
        f"{count} records of type {name} are not part of {schema} and were skipped. "
        "Export the model again in a current schema.",
        f"{name} 형식의 레코드 {count}개는 {schema}에 없어 읽지 않았습니다. "
        "모델을 현행 스키마로 다시 내보내십시오.",
    )
    return Problem(words, blocks_pass=not _ONLY_LOOKS.search(name.upper()))


def escape(text: str) -> str:
    """The inside of a STEP string (ISO 10303-21) that holds this text."""

    def wide(found: re.Match[str]) -> str:
        if max(found[0]) > "\uffff":
            return f"\\X4\\{found[0].encode('utf-32-be').hex().upper()}\\X0\\"
        return f"\\X2\\{found[0].encode('utf-16-be').hex().upper()}\\X0\\"

    return re.sub(r"[^ -~]+", wide, text.replace("\\", "\\\\").replace("'", "''"))
