"""The commented project file, generated from the descriptions of the registered settings."""

import re
import textwrap
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, Literal, get_args, get_origin

import tomlkit
from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from naejin.kernel.project import FORMAT, Settings

_OPENING = f"""\
# A Naejin project. To set a key, remove the # before it, and before its [table] if that has one.
# Paths are relative to this file. Then run: naejin evaluate THIS_FILE
# 값을 지정하려면 해당 줄과 [표] 이름 앞의 #을 지우십시오. 경로는 이 파일 기준입니다.
format = {FORMAT}
"""
_FIRST_TABLES = ("building", "site", "evaluation", "materials")
# With the rest of the built-in tables, the file would run to a thousand lines.
_USUAL_TABLES = (*_FIRST_TABLES, "loads", "concrete", "masonry", "steel", "foundation")
_MORE = """
## To add the keys of another table, run: naejin init THIS_FILE --table NAME
## 다음 표의 설정 항목은 위 명령으로 추가할 수 있습니다.
"""
# What no model says and no evaluation can do without.
_NEEDED = {"building.built": "1985", "building.grade": '"I"', "site.zone": '"I"'}
# The first choice of these is the most favourable, and so no example to copy.
_CAUTIOUS = {"soil": '"S4"', "condition": '"poor"', "masonry_condition": '"poor"', "hooks": '"90"'}


def new_project_text(
    kinds: Sequence[type[Settings]], values: Mapping[str, object], asked: Collection[str] = ()
) -> str:
    """`values` are set, by dotted key; every other key is a comment."""
    shown = _shown(kinds, asked)
    text = _OPENING + "".join(_table(kind, values, _stands_empty(kind)) for kind in shown)
    others = ", ".join(sorted(kind.table for kind in kinds if kind not in shown))
    return text + _MORE + "\n".join([*_comment(others), ""]) if others else text


def extended_project_text(
    text: str,
    kinds: Sequence[type[Settings]],
    values: Mapping[str, str],
    asked: Collection[str] = (),
) -> str:
    """The engineer's text untouched, but for these keys of [building] and notes on new tables."""
    document = tomlkit.parse(text)
    building: Any = document["building"]
    for key, value in values.items():
        if building.get(key) != value:
            building[key] = value
    text = tomlkit.dumps(document)
    tables = tomllib.loads(text)
    for kind in _shown(kinds, asked):
        if kind.table not in tables and not re.search(rf"\[{re.escape(kind.table)}[.\]]", text):
            live = kind.table in asked and _stands_empty(kind)
            text = text.rstrip("\n") + "\n" + _table(kind, {}, live)
    return text


def _shown(kinds: Sequence[type[Settings]], asked: Collection[str]) -> list[type[Settings]]:
    """The usual tables, then those asked for and those of other people's plugins."""
    order = {name: number for number, name in enumerate(_USUAL_TABLES)}
    shown = [
        kind
        for kind in kinds
        if kind.table in (*order, *asked) or not kind.__module__.startswith("naejin.")
    ]
    return sorted(shown, key=lambda kind: (order.get(kind.table, len(order)), kind.table))


def _stands_empty(kind: type[Settings]) -> bool:
    """Such a header is left live, or a key uncommented under it would join the table above."""
    try:
        kind.model_validate({})
    except ValidationError:
        return kind.table in _FIRST_TABLES
    return True


def _table(kind: type[Settings], values: Mapping[str, object], live: bool) -> str:
    header = f"[{kind.table}]" if live else f"# [{kind.table}]"
    return "\n".join(["", header, *_keys(kind, kind.table, values, (kind,)), ""])


def _keys(
    kind: type[BaseModel], path: str, values: Mapping[str, object], within: tuple[type, ...]
) -> Iterator[str]:
    yield from _comment((kind.__doc__ or "").split("\n\n")[0])
    nested: list[str] = []
    for name, field in kind.model_fields.items():
        name = field.alias or name
        key, inner = f"{path}.{name}", _model_in(field.annotation)
        if inner is None:
            choices = ", ".join(map(_toml, _choices(field.annotation)))
            needed = "필수 REQUIRED. " * (
                key in _NEEDED or (field.is_required() and key not in values)
            )
            about = " · ".join(filter(None, (field.title, field.description)))
            yield from _comment(needed + about + f" ({choices})" * bool(choices))
            if key in values:
                yield f"{name} = {_toml(values[key])}"
            else:
                yield f"# {name} = {_NEEDED.get(key) or _CAUTIOUS.get(name) or _sample(field)}"
        elif inner not in within:
            origin = _container(field.annotation)
            key += ".NAME" * (origin is dict)
            nested += ["", f"# [[{key}]]" if origin is list else f"# [{key}]"]
            nested += [*_comment(field.description or ""), *_keys(inner, key, {}, (*within, inner))]
    yield from nested


def _comment(text: str) -> list[str]:
    """Two marks, so that it stays a comment when the block round it is uncommented."""
    lines = textwrap.wrap(" ".join(text.split()), 97, break_on_hyphens=False)
    return [f"## {line}" for line in lines]


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for part in get_args(annotation):
            yield from _parts(part)


def _model_in(annotation: Any) -> type[BaseModel] | None:
    classes = (part for part in _parts(annotation) if isinstance(part, type))
    return next((part for part in classes if issubclass(part, BaseModel)), None)


def _container(annotation: Any) -> Any:
    origins = (get_origin(part) for part in _parts(annotation))
    return next((origin for origin in origins if origin in (list, tuple, dict)), None)


def _choices(annotation: Any) -> list[object]:
    literals = (part for part in _parts(annotation) if get_origin(part) is Literal)
    return [choice for part in literals for choice in get_args(part)]


def _sample(field: FieldInfo) -> str:
    """The default, else a value of the right type."""
    if field.examples:
        return _toml(field.examples[0])
    default = None if field.is_required() else field.get_default(call_default_factory=True)
    if default is not None:
        return _toml(default)
    if container := _container(field.annotation):
        return {list: "[]", tuple: "[0, 0]", dict: "{}"}[container]
    if choices := _choices(field.annotation):
        return _toml(choices[0])
    parts = list(_parts(field.annotation))
    return "true" if bool in parts else '""' if str in parts else "0"


def _toml(value: object) -> str:
    array = tomlkit.array()
    array.append(to_jsonable_python(value))
    return array.as_string()[1:-1]
