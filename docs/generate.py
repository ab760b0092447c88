"""Writes the project file's schema and reference from the installed settings.

Run `python docs/generate.py` after changing any of them; a test checks that both are current.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic.json_schema import models_json_schema

from naejin.kernel.project import FORMAT, BuildingSettings, EvaluationSettings
from naejin.kernel.registry import Registry

HERE = Path(__file__).parent
MARK = "<!-- Everything below is written by docs/generate.py. -->"
FIRST = ("building", "site", "evaluation", "materials", "loads")
Schema = dict[str, Any]


def project_schema() -> Schema:
    kinds = [BuildingSettings, EvaluationSettings, *(k for _, k in Registry().offers("settings"))]
    kinds = [kind for kind in kinds if kind.__module__.startswith("naejin.")]
    kinds.sort(key=lambda k: (FIRST.index(k.table) if k.table in FIRST else len(FIRST), k.table))
    references, shared = models_json_schema([(kind, "validation") for kind in kinds])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Naejin project file",
        "description": "A plugin may add a table of its own.",
        "type": "object",
        "required": ["format", "building"],
        "properties": {
            "format": {"const": FORMAT},
            **{kind.table: references[kind, "validation"] for kind in kinds},
        },
        "$defs": {name: _untitled(part) for name, part in shared["$defs"].items()},
    }


def _untitled(table: Schema) -> Schema:
    keys = {
        name: {word: value for word, value in key.items() if word != "title"}
        for name, key in table.get("properties", {}).items()
    }
    return {**table, "properties": keys}


def reference(schema: Schema) -> str:
    tables = {name: part for name, part in schema["properties"].items() if name != "format"}
    return "".join(
        line for name, part in tables.items() for line in _table(schema, f"[{name}]", part)
    )


def _table(schema: Schema, header: str, reference: Schema) -> Iterator[str]:
    table, name = schema["$defs"][reference["$ref"].rpartition("/")[2]], header.strip("[]")
    yield f"\n{'###' if '.' in name else '##'} `{header}`\n\n"
    if about := table.get("description"):
        yield " ".join(about.split()) + "\n\n"
    yield "| Key | Value | Default | Meaning |\n| --- | --- | --- | --- |\n"
    nested = []
    for key, part in table["properties"].items():
        option = next((o for o in part.get("anyOf", []) if o.get("type") != "null"), part)
        items, entries = option.get("items"), option.get("additionalProperties")
        if "$ref" in option:
            nested.append((f"[{name}.{key}]", option))
        elif isinstance(items, dict) and "$ref" in items:
            nested.append((f"[[{name}.{key}]]", items))
        elif isinstance(entries, dict) and "$ref" in entries:
            nested.append((f"[{name}.{key}.NAME]", entries))
        default = part.get("default")
        shown = "" if default in (None, [], {}) or "$ref" in option else f"`{_toml(default)}`"
        shown = "required" if key in table.get("required", []) else shown
        meaning = part.get("description", "").replace("|", "\\|")
        yield f"| `{key}` | {_kind(part)} | {shown} | {meaning} |\n"
    for inner, part in nested:
        yield from _table(schema, inner, part)


def _kind(part: Schema) -> str:
    if "anyOf" in part:
        return " or ".join(_kind(o) for o in part["anyOf"] if o.get("type") != "null")
    if "enum" in part or "const" in part:
        return ", ".join(f"`{value}`" for value in part.get("enum", [part.get("const")]))
    names = {"string": "text", "boolean": "true or false", "array": "list", "object": "table"}
    return names.get(part.get("type", "object"), "number")


def _toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def pages() -> dict[Path, str]:
    schema, page = project_schema(), HERE / "project-file.md"
    opening = page.read_text(encoding="utf-8").partition(MARK)[0]
    return {
        HERE / "schemas" / "project.json": json.dumps(schema, indent=1, ensure_ascii=False) + "\n",
        page: f"{opening}{MARK}\n{reference(schema)}",
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
