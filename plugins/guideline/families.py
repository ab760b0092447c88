"""The lateral systems of table 4.6.1, with their rows of table 4.2.1 and eq. 4.2.6."""

from naejin.kernel.checks import LEVELS
from naejin.kernel.systems import Family
from naejin.kernel.text import Text

# Table 4.2.1: C for 1, 2, 3 and 4 or more storeys.
_C_FRAME = (1.3, 1.1, 1.0, 1.0)
_C_WALL = (1.4, 1.2, 1.1, 1.0)
_C_MASONRY = (1.0,)
# Eq. 4.2.6: Ct and x.
_T_RC_FRAME = (0.0466, 0.9)
_T_STEEL_FRAME = (0.0724, 0.8)
_T_OTHER = (0.0488, 0.75)
INFILL_PERIOD_FACTOR = 2 / 3


def _family(
    key: str,
    title: Text,
    percents: tuple[float, ...],
    period: tuple[float, float],
    c: tuple[float, ...],
) -> Family:
    limits = {level: percent / 100 for level, percent in zip(LEVELS, percents, strict=True)}
    return Family(key, title, limits, period, c)


# fmt: off
RC_FRAME = _family("rc-frame", Text("RC moment frame", "RC 모멘트골조"),
                   (0.7, 2, 3), _T_RC_FRAME, _C_FRAME)
INFILLED_FRAME = _family("infilled-frame",
                         Text("Moment frame with masonry infill", "조적채움벽이 있는 모멘트골조"),
                         (0.5, 1, 1.5), (0.0466 * INFILL_PERIOD_FACTOR, 0.9), _C_FRAME)
RC_SHEAR_WALL = _family("rc-wall", Text("Shear-controlled RC wall", "전단지배형 RC 전단벽"),
                        (0.25, 0.5, 1), _T_OTHER, _C_WALL)
RC_FLEXURAL_WALL = _family("rc-wall", Text("Flexure-controlled RC wall", "휨지배형 RC 전단벽"),
                           (0.5, 1, 2), _T_OTHER, _C_WALL)
MASONRY = _family("masonry", Text("Unreinforced masonry wall", "무보강 조적 전단벽"),
                  (0.3, 0.6, 1), _T_OTHER, _C_MASONRY)
STEEL_FRAME = _family("steel-frame", Text("Steel frame", "철골골조"),
                      (0.7, 2.5, 4), _T_STEEL_FRAME, _C_FRAME)
BRACED_FRAME = _family("braced-frame", Text("Braced steel frame", "가새가 있는 철골골조"),
                       (0.5, 1.5, 2), _T_OTHER, _C_WALL)
# fmt: on


def rc_wall_family(aspect: float) -> Family:
    """4.6 (3): `aspect` is the whole wall's height over its length."""
    share = (aspect - 1.5) / (3.0 - 1.5)
    if share <= 0 or share >= 1:
        return RC_SHEAR_WALL if share <= 0 else RC_FLEXURAL_WALL
    squat, slender = RC_SHEAR_WALL.drift_limits, RC_FLEXURAL_WALL.drift_limits
    limits = {level: squat[level] + share * (slender[level] - squat[level]) for level in LEVELS}
    return Family("rc-wall", Text("RC wall", "RC 전단벽"), limits, _T_OTHER, _C_WALL)
