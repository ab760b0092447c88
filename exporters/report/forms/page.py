"""The document as one web page that needs no network."""

import base64
import gzip
import hashlib
import json
from collections.abc import Iterator, Mapping
from html import escape
from importlib import resources
from pathlib import Path

from naejin.exporters.report.document import (
    Banner,
    Bullets,
    Cell,
    Document,
    Figure,
    Heading,
    Node,
    Paragraph,
    Table,
)
from naejin.exporters.report.forms.layout import abridged, numeric_columns
from naejin.exporters.report.voice import Voice

_MOST_ROWS = 1000


def write_page(
    document: Document, path: Path, explorer: Mapping[str, object] | None = None
) -> None:
    """`explorer` is the data of the 3D view, whose `script` names the asset that shows it."""
    voice = Voice(document.language)
    names = ["page.js", *(("viewer.js", str(explorer["script"])) if explorer else ())]
    script = "\n".join(map(_asset, names))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    # Only the page's own script runs, and nothing is fetched.
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    links = [("top", 1, voice("Summary", "요약"))]
    view = data = ""
    if explorer:
        title = voice("The model in 3D", "3차원 모델")
        links.append(("explorer", 1, title))
        view = f'<section id="explorer"><h2>{title}</h2></section>'
        packed = json.dumps(explorer, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
        encoded = base64.b64encode(gzip.compress(packed.encode(), 3, mtime=0)).decode()
        data = f'<script type="application/gzip" id="data">{encoded}</script>'
    links += [(h.anchor, h.level, f"{h.number} {h.text}") for h in document.outline()]
    lines = [
        f'<!DOCTYPE html>\n<html lang="{document.language}"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(document.subject)} · {escape(document.title)}</title>",
        f"<style>{_asset('page.css')}</style></head><body><nav>",
        *(f'<a class="l{n}" href="#{to}">{escape(text)}</a>' for to, n, text in links),
        f'</nav><main><header id="top"><p>{escape(document.title)}</p>',
        f"<h1>{escape(document.subject)}</h1></header>",
        *(part for node in document.front for part in _node(node, voice)),
        view,
        *(part for node in document.body for part in _node(node, voice)),
        f"</main>{data}<script>{script}</script></body></html>\n",
    ]
    path.write_bytes("\n".join(lines).encode())


def _asset(name: str) -> str:
    return (resources.files("naejin.exporters.report") / "assets" / name).read_text("utf-8")


def _node(node: Node, voice: Voice) -> Iterator[str]:
    match node:
        case Heading():
            tag, text = f"h{node.level + 1}", escape(node.text)
            yield f'<{tag} id="{node.anchor}"><span>{node.number}</span> {text}</{tag}>'
        case Paragraph():
            yield f'<p class="{node.style}">{escape(node.text)}</p>'
        case Bullets():
            yield f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in node.items)}</ul>"
        case Banner():
            headline, detail = escape(node.headline), escape(node.detail)
            yield f'<div class="banner {node.tone}"><b>{headline}</b><span>{detail}</span></div>'
        case Figure():
            yield f"<figure><figcaption>{escape(node.title)}</figcaption>{node.svg}</figure>"
        case Table():
            yield from _table(abridged(node, voice, _MOST_ROWS))


def _table(table: Table) -> Iterator[str]:
    right = numeric_columns(table)
    sortable = table.sortable and table.header and len(table.rows) > 2
    kinds = " ".join(["sortable"] * bool(sortable) + ["fixed"] * bool(table.shares))
    if table.title:
        yield f'<p class="lead">{escape(table.title)}</p>'
    yield f'<div class="scroll"><table class="{kinds}">'
    yield "".join(f'<col style="width:{share:.0%}">' for share in table.shares)
    if table.header:
        names = (Cell(name) for name in table.header)
        cells = (_cell(name, flush, "th") for name, flush in zip(names, right, strict=True))
        yield f"<thead><tr>{''.join(cells)}</tr></thead>"
    yield "<tbody>"
    for row in table.rows:
        cells = (_cell(cell, flush, "td") for cell, flush in zip(row, right, strict=True))
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table></div>"
    yield from (f'<p class="note">{escape(note)}</p>' for note in table.notes)


def _cell(cell: Cell, right: bool, tag: str) -> str:
    text = escape(cell.text)
    if cell.link:
        text = f'<a href="#{cell.link}">{text}</a>'
    names = ("r " * right + cell.tone * (cell.tone not in ("text", "number"))).strip()
    return f'<{tag} class="{names}">{text}</{tag}>' if names else f"<{tag}>{text}</{tag}>"
