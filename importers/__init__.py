"""Readers of models, schedules, result tables and ground motions."""
