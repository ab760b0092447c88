"""Concrete walls cast into an existing frame."""
