"""The MIDAS text reader."""
