"""Makes the small entities of an IFC file: ids, points, placements and property sets."""

import math
import uuid
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import ifcopenshell.guid

from naejin.importers.ifc.analysis_model.records import LIST, Entity

_NAMESPACE = uuid.UUID("5d0c6f0e-7a53-4b0e-9c55-0f6b1f3c8a21")
PROGRAM = "Naejin"


def stable_uuid(*names: object) -> uuid.UUID:
    """The same for the same names, so that a viewer takes a second export for a revision."""
    return uuid.uuid5(_NAMESPACE, repr(names))


def global_id(*names: object) -> str:
    return str(ifcopenshell.guid.compress(stable_uuid(*names).hex))


def program_version() -> str:
    return version("naejin")


def save(model: Entity, path: Path) -> None:
    # ifcopenshell's own write does not report a full disk.
    path.write_text(model.to_string(), encoding="utf-8", newline="\n")


def values_of(record: Any, skip: Iterable[str] = ()) -> dict[str, Any]:
    """The fields of a kernel record that differ from their defaults."""
    values = {}
    for entry in fields(record):
        default = entry.default if entry.default_factory is MISSING else entry.default_factory()
        if entry.name not in skip and (value := getattr(record, entry.name)) != default:
            values[entry.name] = value
    return values


class Author:
    def __init__(self, model: Entity, seed: str, history: Entity = None) -> None:
        self.model, self.seed, self.history = model, seed, history
        self.new = model.create_entity
        self._directions: dict[tuple[float, ...], Entity] = {}
        self._described: Counter[tuple[str, str]] = Counter()

    def rooted(self, kind: str, key: object, **attributes: Any) -> Entity:
        """An entity with a GlobalId, which `key` keeps apart from the others of its kind."""
        return self.new(kind, global_id(self.seed, kind, key), self.history, **attributes)

    def point(self, coordinates: Iterable[float]) -> Entity:
        return self.new("IfcCartesianPoint", [float(c) for c in coordinates])

    def direction(self, ratios: Iterable[float]) -> Entity:
        key = tuple(round(float(ratio), 14) + 0.0 for ratio in ratios)
        if key not in self._directions:
            self._directions[key] = self.new("IfcDirection", key)
        return self._directions[key]

    def axes(
        self,
        origin: Iterable[float] = (0, 0, 0),
        z: Iterable[float] = (0, 0, 1),
        x: Iterable[float] = (1, 0, 0),
    ) -> Entity:
        parts = self.point(origin), self.direction(z), self.direction(x)
        return self.new("IfcAxis2Placement3D", *parts)

    def describe(self, owner: Entity, name: str, values: Mapping[str, Any]) -> None:
        """Gives a product or group a property set of its own."""
        if properties := self.properties(values):
            key = (owner.GlobalId, self._described[owner.GlobalId, name], name)
            self._described[owner.GlobalId, name] += 1  # real files repeat GlobalIds
            found = self.rooted("IfcPropertySet", key, Name=name, HasProperties=properties)
            self.rooted(
                "IfcRelDefinesByProperties", key, RelatedObjects=[owner],
                RelatingPropertyDefinition=found,
            )  # fmt: skip

    def properties(self, values: Mapping[str, Any]) -> list[Entity]:
        made = (self._property(name, value) for name, value in values.items())
        return [entry for entry in made if entry is not None]

    def _property(self, name: str, value: Any) -> Entity:
        if value is None:
            return None
        if isinstance(value, tuple | list):
            items = [self._plain(item) for item in value]
            if all(item is not None for item in items) and len({item.is_a() for item in items}) < 2:
                return self.new("IfcPropertyListValue", name, None, items or None)
            numbered = self.properties({str(n): item for n, item in enumerate(value, 1)})
            return self.new("IfcComplexProperty", name, None, LIST, numbered)
        if is_dataclass(value) or isinstance(value, Mapping):
            parts = self.properties(value if isinstance(value, Mapping) else values_of(value))
            return self.new("IfcComplexProperty", name, None, "record", parts) if parts else None
        return self.new("IfcPropertySingleValue", name, None, self._plain(value))

    def _plain(self, value: Any) -> Entity:
        if isinstance(value, ifcopenshell.entity_instance):
            return value
        value = value.item() if hasattr(value, "dtype") else value
        if isinstance(value, bool):
            return self.new("IfcBoolean", value)
        if isinstance(value, int):
            return self.new("IfcInteger", value)
        if isinstance(value, float) and math.isfinite(value):
            return self.new("IfcReal", value)
        if isinstance(value, str | float):
            return self.new("IfcText", str(value).replace("\0", " "))  # it would end the text
        return None
