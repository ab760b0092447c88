"""The report, in four forms."""
