"""Masonry infill and sill walls, section 6.1."""
