"""The guideline, its systems and methods, and the solver."""
