"""The document as a Word file, with real headings, tables and a contents field.

Tables are written as XML, since python-docx takes seconds for a few thousand cells.
"""

from collections.abc import Iterator, Mapping
from html import escape
from io import BytesIO
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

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
from naejin.exporters.report.forms.layout import PADDING, UNBROKEN_ROWS, abridged, layout_of
from naejin.exporters.report.forms.typesetting import typeset
from naejin.exporters.report.pictures.canvas import WIDTH
from naejin.exporters.report.voice import Voice

_FONT = "Malgun Gothic"  # on every Korean Windows, in Word and in Hangul
_INK, _GREY, _ACCENT, _WASH = "1C2430", "5D6878", "1F4E79", "F2F4F7"
_COLOURS = {"pass": "17663F", "fail": "B3261E", "open": "8A5A00", "muted": _GREY, "blank": _GREY}
_FILLS = {"label": _WASH, "blank": "FFFBE8"}
# Name: size, colour, bold, space before, space after.
_STYLES = {
    "Normal": (9, _INK, False, 0, 5),
    "Title": (20, _INK, True, 0, 8),
    "Subtitle": (11, _ACCENT, True, 0, 2),
    "Heading 1": (14, _ACCENT, True, 20, 8),
    "Heading 2": (11, _ACCENT, True, 14, 6),
    "Heading 3": (9.5, _INK, True, 12, 4),
    "Caption": (8.5, _INK, True, 8, 3),
    "List Bullet": (9, _INK, False, 0, 2),
    "Note": (7.5, _GREY, False, 2, 2),
    "Warning": (9, _COLOURS["open"], True, 4, 5),
    "Cell": (8, _INK, False, 0, 0),
    "Gap": (3, _INK, False, 0, 0),
    "toc 1": (9, _INK, True, 5, 1),
    "toc 2": (9, _INK, False, 0, 1),
}
_PARAGRAPHS = {"body": "Normal", "note": "Note", "warning": "Warning", "lead": "Caption"}
_PPI = 160


def write_word(document: Document, path: Path) -> None:
    file: Any = docx.Document()
    _set_up(file, document)
    voice, pictures = Voice(document.language), _pictures(file, document)
    parts = [
        _paragraph("Subtitle", _run(document.title)),
        _paragraph("Title", _run(document.subject)),
    ]
    for number, node in enumerate(document.nodes(), 1):
        if document.contents and number == len(document.front) + 1:
            parts += _contents(document)
        parts += _node(node, number, voice, pictures)
    names = nsdecls("w", "wp", "a", "pic", "r")
    # Moved as a whole, since lxml maps the namespaces afresh for each element that it is given.
    body = parse_xml(f"<w:body {names}>{''.join(parts)}</w:body>")
    body.extend(file.element.body)
    file.element.replace(file.element.body, body)
    file.save(str(path))


def _set_up(file: Any, document: Document) -> None:
    properties = file.core_properties
    properties.title, properties.subject = document.title, document.subject[:255]
    properties.author = properties.comments = ""
    for name, (size, colour, bold, before, after) in _STYLES.items():
        known = name in file.styles
        style = file.styles[name] if known else file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        if not known:
            style.base_style = file.styles["Normal"]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold = "Arial", Pt(size), bold
        font.color.rgb = RGBColor.from_string(colour)
        style.element.rPr.rFonts.set(qn("w:eastAsia"), _FONT)
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1.0
    # Word would put a gap between a digit and its Korean counter, as in "2 층".
    spacing = file.styles["Normal"].element.pPr.find(qn("w:spacing"))
    for name in ("autoSpaceDE", "autoSpaceDN"):
        spacing.addprevious(parse_xml(f'<w:{name} {nsdecls("w")} w:val="0"/>'))
    for name in ("toc 1", "toc 2"):
        stops = file.styles[name].paragraph_format.tab_stops
        stops.add_tab_stop(Pt(WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    file.styles["Caption"].paragraph_format.keep_with_next = True
    file.styles["toc 2"].paragraph_format.left_indent = Pt(12)
    for language in file.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:eastAsia"), "ko-KR")
    section = file.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Pt(52.6)
    section.top_margin = section.bottom_margin = Pt(56)
    section.header_distance = section.footer_distance = Pt(26)
    number = "".join(
        f'<w:fldSimple w:instr="{code}">{_run("1")}</w:fldSimple>{_run(after)}'
        for code, after in (("PAGE", " / "), ("NUMPAGES", ""))
    )
    footer = _paragraph("Note", number, '<w:jc w:val="center"/>')
    old = section.footer.paragraphs[0]._p
    old.getparent().replace(old, parse_xml(footer.replace("<w:p>", f"<w:p {nsdecls('w')}>")))


def _pictures(file: Any, document: Document) -> dict[str, str]:
    """Each figure's relationship id, by its SVG."""
    widths = {node.svg: node.width for node in document.nodes() if isinstance(node, Figure)}
    if not widths:
        return {}
    pages = typeset("figures.typ", list(widths.items()), format="png", ppi=_PPI)
    return {
        svg: file.part.get_or_add_image(BytesIO(page))[0]
        for svg, page in zip(widths, [pages] if isinstance(pages, bytes) else pages, strict=True)
    }


def _node(node: Node, number: int, voice: Voice, pictures: Mapping[str, str]) -> Iterator[str]:
    match node:
        case Heading():
            start = f'<w:bookmarkStart w:id="{number}" w:name="{_bookmark(node.anchor)}"/>'
            runs = f'{start}{_run(f"{node.number}  {node.text}")}<w:bookmarkEnd w:id="{number}"/>'
            yield _paragraph(f"Heading{node.level}", runs, "<w:pageBreakBefore/>" * node.new_page)
        case Paragraph():
            yield _paragraph(_PARAGRAPHS[node.style], _run(node.text))
        case Bullets():
            yield from (_paragraph("ListBullet", _run(item)) for item in node.items)
        case Banner():
            look = f'<w:b/><w:color w:val="{_COLOURS[node.tone]}"/><w:sz w:val="32"/>'
            yield _paragraph("Normal", _run(node.headline, look) + _run(f"    {node.detail}"))
        case Figure():
            yield _paragraph("Caption", _run(node.title))
            yield _paragraph("Normal", _picture(node, number, pictures[node.svg]))
        case Table():
            yield from _table(abridged(node, voice))


def _contents(document: Document) -> Iterator[str]:
    """A field that Word fills with page numbers on F9. Until then it holds links."""
    yield _paragraph("Subtitle", _run(document.contents), "<w:pageBreakBefore/>")
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    code = r'<w:r><w:instrText xml:space="preserve"> TOC \o "1-2" \h </w:instrText></w:r>'
    headings = document.outline()
    for heading in headings:
        runs = _link(heading.anchor, _run(f"{heading.number}  {heading.text}"))
        if heading is headings[0]:
            runs = mark("begin") + code + mark("separate") + runs
        yield _paragraph(f"toc{heading.level}", runs + mark("end") * (heading is headings[-1]))


def _table(table: Table) -> Iterator[str]:
    layout = layout_of(table)
    widths, size = [round(w * 20) for w in layout.widths], f'<w:sz w:val="{layout.size * 2:.0f}"/>'

    def cell(one: Cell, width: int, right: bool, heads: bool, keep: bool) -> str:
        colour, fill = _COLOURS.get(one.tone), _FILLS.get(one.tone)
        look = "<w:b/>" * (heads or one.tone in ("pass", "fail", "open"))
        look += f'<w:color w:val="{colour}"/>' if colour else ""
        runs = _run(one.text, look + size)
        shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
        place = "<w:keepNext/>" * keep + '<w:jc w:val="right"/>' * right
        words = _paragraph("Cell", _link(one.link, runs) if one.link else runs, place)
        return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>{words}</w:tc>'

    if table.title:
        yield _paragraph("Caption", _run(table.title))
    rules = "".join(
        f'<w:{side} w:val="single" w:sz="{weight}" w:space="0" w:color="{colour}"/>'
        for side, weight, colour in (
            ("top", 6, _INK),
            ("bottom", 2, "C9CFD8"),
            ("insideH", 2, "C9CFD8"),
            ("insideV", 2, "C9CFD8"),
        )
    )
    margins = "".join(
        f'<w:{side} w:w="{points * 20:.0f}" w:type="dxa"/>'
        for side, points in (("top", 1), ("left", PADDING), ("bottom", 1), ("right", PADDING))
    )
    yield (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{rules}'
        f'</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
        "</w:tblPr><w:tblGrid>"
    )
    yield "".join(f'<w:gridCol w:w="{width}"/>' for width in widths) + "</w:tblGrid>"
    header = [Cell(name, "label") for name in table.header]
    whole = len(table.rows) <= UNBROKEN_ROWS
    for row in (header, *table.rows):
        if row:
            heads = row is header
            yield f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * heads}</w:trPr>"
            for one, width, right in zip(row, widths, layout.right, strict=True):
                yield cell(one, width, right, heads, heads or (whole and row is not table.rows[-1]))
            yield "</w:tr>"
    yield "</w:tbl>"
    yield from (_paragraph("Note", _run(note)) for note in table.notes)
    yield _paragraph("Gap", "")  # or Word joins two tables into one


def _picture(figure: Figure, number: int, relation: str) -> str:
    size = f'cx="{Pt(figure.width)}" cy="{Pt(figure.height)}"'
    name = f'id="{number}" name="Figure {number}" descr="{escape(figure.title)}"'
    return (
        f"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {name}/><a:graphic>"
        '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        f"<pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>"
        f'<a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/>'
        "</pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _paragraph(style: str, runs: str, more: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{more}</w:pPr>{runs}</w:p>'


def _run(text: str, look: str = "") -> str:
    start = '<w:t xml:space="preserve">'
    lines = escape(text, quote=False).replace("\n", f"</w:t><w:br/>{start}")
    return f"<w:r><w:rPr>{look}</w:rPr>{start}{lines}</w:t></w:r>"


def _link(anchor: str, runs: str) -> str:
    return f'<w:hyperlink w:anchor="{_bookmark(anchor)}">{runs}</w:hyperlink>'


def _bookmark(anchor: str) -> str:
    return anchor.replace("-", "_").replace(".", "_")
