"""The schedule workbook, and the project file's edits to a model."""
