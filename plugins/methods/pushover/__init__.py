"""The nonlinear static procedure of section 4.3."""
