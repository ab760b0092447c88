"""The linear checks, on forces that MIDAS or ETABS computed."""
