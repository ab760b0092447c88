"""Foundations, chapter 8."""
