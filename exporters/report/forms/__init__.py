"""A document as a web page, a PDF or a Word file."""
