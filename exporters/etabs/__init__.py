"""The ETABS text writer."""
