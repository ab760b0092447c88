"""Hazard, objectives, material strength and the verdict."""
