"""Concentrically braced steel frames, section 7.5."""
