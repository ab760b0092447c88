"""Writers of reports, results and models."""
