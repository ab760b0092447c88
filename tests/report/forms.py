"""A small evaluation, and readers of the four forms that share no code with their writers."""

from dataclasses import replace

import docx
import lxml.html
import openpyxl
import pypdf
from buildings import run_of
from rc.models import MATERIALS, reinforced

from naejin.exporters.report.content import content_of
from naejin.exporters.report.document import Heading, Table
from naejin.kernel.run import evaluate_building, write_results

LINEAR = 'procedures = ["preliminary", "linear-static"]\nout_of_scope = ["foundation"]\n'


def weak_frame():
    """Two storeys, whose columns fail under the heavy floors."""
    return reinforced(dead=9.0, live=2.0)


def evaluated(model=None, tables="", language="en", plugins=None, procedures=LINEAR):
    settings = f'{procedures}language = "{language}"\n{MATERIALS}{tables}'
    run = run_of(model or weak_frame(), settings, plugins=plugins)
    return evaluate_building(run), run


def written(folder, *arguments, **options):
    evaluation, run = evaluated(*arguments, **options)
    write_results(evaluation, folder, run)
    return evaluation


def nodes(evaluation):
    return list(content_of(replace(evaluation))[1].nodes())


def headings(evaluation):
    return [f"{n.number} {n.text}" for n in nodes(evaluation) if isinstance(n, Heading)]


def table(evaluation, title):
    found = next(n for n in nodes(evaluation) if isinstance(n, Table) and n.title == title)
    return [[cell.text for cell in row] for row in found.rows]


def page(folder):
    return lxml.html.parse(folder / "report.html").getroot()


def page_rows(folder):
    return [[cell.text_content() for cell in row] for row in page(folder).iter("tr")]


def word_rows(folder):
    tables = docx.Document(folder / "report.docx").tables
    return [[cell.text for cell in row.cells] for table in tables for row in table.rows]


def pdf_text(path):
    """With no white space, since a cell may wrap anywhere."""
    return squeezed("".join(one.extract_text() for one in pypdf.PdfReader(path).pages))


def squeezed(text):
    return "".join(text.replace("\u200b", "").split())


def worksheet(folder, name):
    header, *rows = openpyxl.load_workbook(folder / "results.xlsx")[name].values
    return [dict(zip(header, row, strict=True)) for row in rows]
