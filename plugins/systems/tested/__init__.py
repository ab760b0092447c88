"""Members whose behaviour comes from cyclic tests, section 4.5."""
