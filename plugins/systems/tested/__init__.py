"""Members whose behaviour is known from cyclic tests, section 4.5."""
