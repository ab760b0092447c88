"""The names of the hinges' cyclic rules, for the report."""

from naejin.kernel.text import Text

CYCLIC_RULES = {
    "kinematic": Text("Kinematic hardening", "이동경화"),
    "degrading": Text("Degrading", "강성저하"),
    "pinched": Text("Degrading and pinched", "강성저하·핀칭"),
    "origin": Text("Origin-oriented", "원점지향"),
    "slip": Text("Slip", "슬립"),
}
