"""Finite elements. Knows mechanics and nothing of any code."""
