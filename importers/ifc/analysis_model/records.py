"""The `Naejin_` property sets, which hold the fields of a building that IFC has no entity for.

A property is named after its field and left out when it has the default value. A record or a
mapping is an IfcComplexProperty; so is a list of them, with the usage name `list`.
"""

from collections.abc import Iterable
from dataclasses import fields
from functools import cache
from typing import Any, TypeAlias, get_type_hints

from pydantic import TypeAdapter

Entity: TypeAlias = Any  # an ifcopenshell instance

MODEL = "Naejin_Model"
ELEMENT = "Naejin_Element"
MATERIAL = "Naejin_Material"
SECTION = "Naejin_Section"
SUPPORT = "Naejin_Support"
LOAD = "Naejin_Load"
LIST = "list"
FORMAT = 1


class Incomplete(Exception):
    """The analysis model cannot be used. Its argument is the reason, as a `Text`."""


def property_set(owner: Entity, name: str) -> dict[str, Any] | None:
    """One set of a product, group, material or profile."""
    if hasattr(owner, "IsDefinedBy"):
        for relation in owner.IsDefinedBy:
            found: Entity = getattr(relation, "RelatingPropertyDefinition", None)
            if getattr(found, "Name", None) == name and found.is_a("IfcPropertySet"):
                return _values(found.HasProperties)
    else:
        for found in getattr(owner, "HasProperties", ()):
            if found.Name == name:
                return _values(found.Properties)
    return None


def fields_of(kind: type, values: dict[str, Any]) -> dict[str, Any]:
    """Those of the values that are fields of a kernel record, each checked against its type."""
    known = _hints(kind)
    return {name: checked(known[name], value) for name, value in values.items() if name in known}


def checked(hint: Any, value: Any) -> Any:
    return _adapter(hint).validate_python(value)


@cache
def _hints(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {entry.name: hints[entry.name] for entry in fields(kind)}


@cache
def _adapter(hint: Any) -> TypeAdapter[Any]:
    return TypeAdapter(hint)


def _values(properties: Iterable[Entity]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for entry in properties or ():
        name, kind = entry[0], entry.is_a()
        if kind == "IfcPropertySingleValue":
            values[name] = None if (value := entry[2]) is None else value[0]
        elif kind == "IfcPropertyListValue":
            values[name] = [value[0] for value in entry[2] or ()]
        elif kind == "IfcComplexProperty":
            inner = _values(entry.HasProperties)
            listed = entry.UsageName == LIST
            values[name] = [inner[key] for key in sorted(inner, key=int)] if listed else inner
    return values
