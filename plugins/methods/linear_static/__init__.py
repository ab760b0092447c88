"""The linear static procedure of section 4.2.4."""
