"""Analysis results, as the tables of MIDAS and ETABS give them."""
