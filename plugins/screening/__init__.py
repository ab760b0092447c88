"""Ranking a stock of buildings."""
