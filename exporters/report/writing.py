"""Writes a document in the form that its file's extension names."""

from pathlib import Path

from naejin.exporters.report.document import Document
from naejin.kernel.errors import InputError
from naejin.kernel.results import Evaluation


def write_report(evaluation: Evaluation, path: Path) -> None:
    from naejin.exporters.report.content import content_of

    found, document = content_of(evaluation)
    if path.suffix == ".html":
        from naejin.exporters.report.explorer import results_explorer
        from naejin.exporters.report.forms.page import write_page

        write_page(document, path, results_explorer(found))
    else:
        write_document(document, path)


def write_document(document: Document, path: Path) -> None:
    match path.suffix.lower():
        case ".html" | ".htm":
            from naejin.exporters.report.forms.page import write_page

            write_page(document, path)
        case ".pdf":
            from naejin.exporters.report.forms.pdf import write_pdf

            write_pdf(document, path)
        case ".docx":
            from naejin.exporters.report.forms.word import write_word

            write_word(document, path)
        case other:
            cause = f"'{other}' is not the extension of a report"
            raise InputError(path.name, None, cause, "Use .html, .pdf or .docx.")
