"""Retrofit schemes, side by side, and the search for one."""
