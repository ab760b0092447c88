"""Unreinforced masonry, section 6.2."""
