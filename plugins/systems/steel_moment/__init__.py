"""Steel moment frames, section 7.4."""
