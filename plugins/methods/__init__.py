"""Procedures that work out demands."""
