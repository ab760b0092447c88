"""Bolts and plates as drawings write them."""

import re
from typing import NamedTuple

_NUMBER = r"(\d+(?:\.\d+)?)"


class Bolts(NamedTuple):
    number: int
    diameter: float


class Plate(NamedTuple):
    along_h: float
    along_b: float
    thickness: float


def parse_bolts(text: str) -> Bolts:
    found = re.fullmatch(rf"(\d+)-?[MDΦØ]{_NUMBER}", "".join(text.upper().split()))
    if not found or int(found[1]) < 1 or not 8 <= float(found[2]) <= 120:
        raise ValueError(f"'{text}' is not a count of bolts and their size; write it as 4-M24")
    return Bolts(int(found[1]), float(found[2]))


def parse_plate(text: str) -> Plate:
    pattern = rf"(?:PL-?)?{_NUMBER}[X×*]{_NUMBER}[X×*]{_NUMBER}T?"
    found = re.fullmatch(pattern, "".join(text.upper().split()))
    sizes = [float(size) for size in found.groups()] if found else []
    if not sizes or not 0 < sizes[2] < min(sizes[:2]):
        raise ValueError(f"'{text}' is not a plate; write it as 600x500x30, the thickness last")
    return Plate(*sizes)
