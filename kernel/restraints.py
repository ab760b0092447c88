"""What holds joints, and what ties them to each other."""

from dataclasses import dataclass

from naejin.kernel.elements import ALL, NONE, ZERO6, Mask, Six


@dataclass(frozen=True, slots=True)
class Support:
    joint: str
    fixed: Mask = ALL
    springs: Six = ZERO6  # on the global freedoms that are not fixed
    lifts_off: bool = False  # the vertical spring takes no tension


@dataclass(frozen=True, slots=True)
class Diaphragm:
    """A floor. A rigid one ties x, y and the turn about z; another only names its joints."""

    id: str
    storey: str
    joints: tuple[str, ...]
    rigid: bool = True


@dataclass(frozen=True, slots=True)
class RigidLink:
    master: str
    slaves: tuple[str, ...]
    tied: Mask = ALL


@dataclass(frozen=True, slots=True)
class ElasticLink:
    """Six springs between two joints, in the local axes that a frame between them would have."""

    id: str
    joints: tuple[str, str]
    stiffness: Six
    rigid: Mask = NONE
    angle_deg: float = 0.0
    shear_at: tuple[float, float] = (0.5, 0.5)  # where the y and z springs sit along the link
