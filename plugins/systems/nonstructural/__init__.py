"""Nonstructural components, chapter 9."""
