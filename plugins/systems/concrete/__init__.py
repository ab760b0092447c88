"""Strengths of reinforced concrete members, shared by the systems that need them.

`column_section`, `beam_section` and `wall_section` read a member's drawings. Each returns the
section, or a `Text` that says what to supply. Axial forces here are positive in compression.
"""
