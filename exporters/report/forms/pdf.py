"""The document as A4 pages."""

from dataclasses import asdict
from pathlib import Path

from naejin.exporters.report.document import Document, Heading, Node, Table
from naejin.exporters.report.forms.layout import (
    PADDING,
    UNBROKEN_ROWS,
    abridged,
    breakable,
    layout_of,
)
from naejin.exporters.report.forms.typesetting import typeset
from naejin.exporters.report.voice import Voice


def write_pdf(document: Document, path: Path) -> None:
    voice = Voice(document.language)
    anchors = {node.anchor for node in document.body if isinstance(node, Heading)}
    data = {
        "language": document.language,
        "title": document.title,
        "subject": document.subject,
        "contents": document.contents,
        "front": [_node(node, voice, anchors) for node in document.front],
        "body": [_node(node, voice, anchors) for node in document.body],
    }
    path.write_bytes(typeset("report.typ", data))


def _node(node: Node, voice: Voice, anchors: set[str]) -> dict[str, object]:
    if not isinstance(node, Table):
        return {"kind": type(node).__name__, **asdict(node)}
    table = abridged(node, voice)
    layout = layout_of(table)
    room = [(width - 2 * PADDING) / layout.size for width in layout.widths]
    cells: list[str | tuple[str, str, str]] = []
    for row in table.rows:
        for cell, ems in zip(row, room, strict=True):
            text, link = breakable(cell.text, ems), cell.link if cell.link in anchors else ""
            plain = cell.tone in ("text", "number") and not link
            cells.append(text if plain else (text, cell.tone, link))
    return {
        "kind": "Table",
        "title": table.title,
        "header": [breakable(name, ems) for name, ems in zip(table.header, room, strict=False)],
        "cells": cells,
        "breakable": len(table.rows) > UNBROKEN_ROWS,
        "notes": list(table.notes),
        **asdict(layout),
    }
