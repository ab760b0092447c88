"""Turns ifcXML into IFC text, led by the schema.

Both layouts are read: IFC2x3's, where every attribute is a child element, and IFC4's, where plain
values are XML attributes and related objects may be nested under their inverse attributes.
"""

import math
import re
from pathlib import Path
from typing import Any

import ifcopenshell
from lxml import etree

from naejin.importers.ifc.step_text import escape, schema_for, skipped
from naejin.kernel.building import Problem
from naejin.kernel.errors import InputError
from naejin.kernel.files import decode_text
from naejin.kernel.text import Text

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_LOGICAL = {"true": ".T.", "1": ".T.", "false": ".F.", "0": ".F.", "unknown": ".U."}
_AGAIN = "Export the model again, as .ifc if you can."
_Node = etree._Element


def step_of(path: Path, data: bytes, encoding: str | None, notes: list[Text | Problem]) -> str:
    root = _parsed(path, data, encoding)
    schema = schema_for(path, None, _label(path, root), notes)
    converter = _Converter(path, schema)
    containers = [root, *(child for child in root if _tag(child) == "uos")]
    unknown: dict[str, int] = {}
    for node in (child for container in containers for child in container):
        if converter.entity(_tag(node)):
            converter.instance(node, None)
        elif _tag(node).lower().startswith("ifc"):
            unknown[_tag(node)] = unknown.get(_tag(node), 0) + 1
            converter.unknown.add(node.get("id", ""))
    notes.extend(skipped(name, count, schema) for name, count in unknown.items())
    return (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
        f"FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n"
        f"{converter.text()}\nENDSEC;\nEND-ISO-10303-21;\n"
    )


def _parsed(path: Path, data: bytes, encoding: str | None) -> _Node:
    # Editors change the encoding and leave the declaration, so the bytes decide, not it.
    text = re.sub(r"\A\s*<\?xml[^>\n]*\?>", "", decode_text(path, data, encoding)[0])
    if (at := text.find("<!DOCTYPE")) >= 0:
        cause = "the file has a DOCTYPE, which ifcXML does not use and which is never expanded"
        raise InputError(path, text.count("\n", 0, at) + 1, cause, "Remove it. " + _AGAIN)
    # Without huge_tree, libxml2 refuses nesting beyond 256 levels and single texts beyond 10 MB.
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, huge_tree=False,
        remove_comments=True, remove_pis=True,
    )  # fmt: skip
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        cause = f"the XML is cut off, damaged or nested too deeply ({error.msg})"
        raise InputError(path, error.lineno or 1, cause, _AGAIN) from None


def _label(path: Path, root: _Node) -> str:
    for node in (root, *root[:3]):
        hints = " ".join([*node.nsmap.values(), *node.attrib.values()])
        if found := re.findall(r"IFC[24](?:X\d)?", hints.upper()):
            return str(max(found, key=len)).replace("IFC4X3", "IFC4X3_ADD2")
    raise InputError(path, 1, "this XML is not ifcXML: it names no IFC schema", _AGAIN)


def _tag(node: _Node) -> str:
    return str(node.tag).rpartition("}")[2].removesuffix("-wrapper")


class _Converter:
    def __init__(self, path: Path, schema: str) -> None:
        self.path = path
        declarations = ifcopenshell.schema_by_name(schema).declarations()
        self.declared = {d.name().lower(): d for d in declarations}
        self.unknown: set[str] = set()
        self.numbers: dict[str, int] = {}
        self.records: dict[int, tuple[Any, dict[str, str]]] = {}
        self.referred: dict[str, _Node] = {}
        self.pending: list[tuple[_Node, Any, int]] = []
        self.inverses: list[tuple[int, str, int]] = []
        self.layouts: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {}

    def fault(self, node: _Node, cause: str) -> InputError:
        return InputError(self.path, node.sourceline, cause, _AGAIN)

    def entity(self, name: str) -> Any:
        found = self.declared.get(name.rpartition(":")[2].lower())
        return found and found.as_entity()

    def instance(self, node: _Node, expected: Any) -> int:
        """The number of the instance that a node defines or refers to. It is filled in later."""
        if reference := node.get("ref") or node.get("href"):
            self.referred.setdefault(reference, node)
            return self.numbers.setdefault(reference, len(self.numbers) + 1)
        stated = node.get(f"{_XSI}type")
        kind = self.entity(stated) if stated else expected or self.entity(_tag(node))
        if not kind:
            raise self.fault(node, f"'{stated or _tag(node)}' is not an IFC entity")
        name = node.get("id") or f" {len(self.numbers)}"
        number = self.numbers.setdefault(name, len(self.numbers) + 1)
        if number in self.records:
            raise self.fault(node, f"the id '{name}' is defined twice")
        self.records[number] = (kind, {})
        self.pending.append((node, kind, number))
        return number

    def text(self) -> str:
        while self.pending:
            self._fill(*self.pending.pop())
        for name, node in self.referred.items():
            if self.numbers[name] not in self.records and name not in self.unknown:
                raise self.fault(node, f"'{name}' is referred to, but is not in the file")
        for number, attribute, owner in self.inverses:
            kind, values = self.records.get(number, (None, {}))
            if not kind or attribute not in self._layout(kind)[0]:
                continue
            if not hasattr(_resolved(self._layout(kind)[0][attribute]), "type_of_element"):
                values[attribute] = f"#{owner}"
            elif not re.search(rf"#{owner}\b", listed := values.get(attribute, "()")):
                values[attribute] = f"(#{owner},{listed[1:]}".replace(",)", ")")
        return "\n".join(
            f"#{number}={kind.name().upper()}"
            f"({','.join(values.get(name, '$') for name in self._layout(kind)[0])});"
            for number, (kind, values) in sorted(self.records.items())
        )

    def _layout(self, kind: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if kind.name() not in self.layouts:
            self.layouts[kind.name()] = (
                {a.name(): a.type_of_attribute() for a in kind.all_attributes()},
                {a.name(): a for a in kind.all_inverse_attributes()},
            )
        return self.layouts[kind.name()]

    def _fill(self, node: _Node, kind: Any, number: int) -> None:
        direct, inverse = self._layout(kind)
        values = self.records[number][1]
        for name, text in node.attrib.items():
            if name in direct:
                values[name] = self._plain(node, text, direct[name])
        for child in node:
            name = _tag(child)
            if name in direct:
                values[name] = self._value(child, direct[name])
            elif name in inverse:
                target = inverse[name].entity_reference()
                listed = len(child) and self.entity(_tag(child[0]))
                for other in child if listed else [child]:
                    related = self.instance(other, None if listed else target)
                    self.inverses.append(
                        (related, inverse[name].attribute_reference().name(), number)
                    )
            else:
                raise self.fault(child, f"{kind.name()} has no attribute '{name}'")

    def _value(self, node: _Node, kind: Any) -> str:
        """What an attribute's element holds."""
        kind = _resolved(kind)
        refers = node.get("ref") or node.get("href")
        if node.get(f"{_XSI}nil") in ("true", "1") and not refers:
            return "$"
        if hasattr(kind, "type_of_element"):
            return self._list(node, kind) if len(node) else self._plain(node, node.text or "", kind)
        if hasattr(kind, "select_list") or hasattr(kind, "all_attributes"):
            is_entity = hasattr(kind, "all_attributes")
            if refers or node.get(f"{_XSI}type"):
                return f"#{self.instance(node, None)}"
            if len(node) == 1 and _tag(node[0]).lower() in self.declared:
                return self._item(node[0], kind)
            if is_entity and (len(node) or node.attrib):
                return f"#{self.instance(node, kind)}"
            if len(node) or (node.text or "").strip():
                raise self.fault(node, f"'{_tag(node)}' does not hold a {kind.name()}")
            return "$"
        return self._plain(node, (node[0] if len(node) else node).text or "", kind)

    def _list(self, node: _Node, kind: Any) -> str:
        inner = _resolved(kind.type_of_element())
        if not hasattr(inner, "type_of_element") or _tag(node[0]).startswith("Seq-"):
            return f"({','.join(self._item(child, inner) for child in node)})"
        # A list of lists is written flat, with each item's row in its position.
        rows: dict[str, list[str]] = {}
        for child in node:
            row = (child.get("pos") or "").strip().partition(" ")[0]
            rows.setdefault(row, []).append(self._item(child, _resolved(inner.type_of_element())))
        return "(" + ",".join(f"({','.join(row)})" for row in rows.values()) + ")"

    def _item(self, node: _Node, kind: Any) -> str:
        """An element that is named after its type."""
        if not hasattr(kind, "select_list") and not hasattr(kind, "all_attributes"):
            return self._value(node, kind)
        declared = self.declared.get(_tag(node).lower())
        if declared and hasattr(kind, "select_list") and not declared.as_entity():
            if declared.as_select_type():
                raise self.fault(node, f"'{_tag(node)}' is not the type of a value")
            return f"{declared.name().upper()}({self._value(node, declared)})"
        return f"#{self.instance(node, None)}"

    def _plain(self, node: _Node, text: str, kind: Any) -> str:
        kind = _resolved(kind)
        if hasattr(kind, "type_of_element"):
            inner = _resolved(kind.type_of_element())
            if not hasattr(inner, "type_of_element"):
                return f"({','.join(self._plain(node, word, inner) for word in text.split())})"
            words, size = text.split(), max(inner.bound1(), inner.bound2(), 1)
            rows = (" ".join(words[at : at + size]) for at in range(0, len(words), size))
            return f"({','.join(self._plain(node, row, inner) for row in rows)})"
        word = text.strip()
        if kind == "string":
            return f"'{escape(text)}'"
        if not word:
            return "$"
        try:
            if hasattr(kind, "enumeration_items") and word.upper() in kind.enumeration_items():
                return f".{word.upper()}."
            if kind in ("boolean", "logical"):
                return _LOGICAL[word.lower()]
            if kind == "integer" and abs(int(word)) < 2**63:
                return str(int(word))
            if kind in ("real", "number") and math.isfinite(float(word)):
                return f"{float(word):.16E}"
            if kind == "binary":
                return f'"0{bytes.fromhex(word).hex().upper()}"'
        except (ValueError, KeyError):
            pass
        raise self.fault(node, f"'{word[:40]}' is not a value that {_tag(node)} can hold")


def _resolved(kind: Any) -> Any:
    """An entity, select, enumeration or aggregate, or the name of a simple type."""
    while not isinstance(kind, str) and hasattr(kind, "declared_type"):
        kind = kind.declared_type()
    return kind
