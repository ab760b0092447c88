"""Reinforced concrete moment frames, section 5.4."""
