"""The MIDAS text writer."""
