"""The nonlinear dynamic procedure of section 4.4."""
