"""The ETABS text reader."""
