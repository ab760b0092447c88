"""How far a hinge has gone, and how an analysis ended."""

from enum import Enum, IntEnum

from naejin.kernel.text import Text


class State(IntEnum):
    ELASTIC = 0
    CRACKED = 1
    YIELDED = 2
    RESIDUAL = 3  # past `a`
    LOST = 4  # past `b`, or a fibre past its strain limit


class Ending(Enum):
    COMPLETE = "complete"
    COLLAPSE = "collapse"  # shown by the solution itself
    NOT_CONVERGED = "not_converged"  # says nothing about the building


class Stopped(Exception):
    """A step has no solution, or none was found."""

    def __init__(self, ending: Ending, reason: Text) -> None:
        super().__init__(ending, reason)
        self.ending, self.reason = ending, reason


def not_converged() -> Stopped:
    return Stopped(
        Ending.NOT_CONVERGED,
        Text(
            "The hinges did not settle on a state of equilibrium, even in smaller steps.",
            "해석 단계를 줄여도 소성힌지가 평형상태에 수렴하지 않았습니다.",
        ),
    )


def mechanism(element: str) -> Stopped:
    return Stopped(
        Ending.COLLAPSE,
        Text(
            f"A mechanism at {element} can no longer carry its gravity load.",
            f"{element}에 붕괴기구가 형성되어 중력하중을 지지하지 못합니다.",
        ),
    )
