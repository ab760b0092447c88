"""Cladding loads, concrete anchorage and fastener products."""
