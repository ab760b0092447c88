"""Reinforced concrete walls and coupling beams, section 5.5."""
