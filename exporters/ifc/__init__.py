"""IFC models, result property sets and BCF topics."""
