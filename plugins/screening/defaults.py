"""What stands in for the facts that a building's own input lacks."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from naejin.kernel.text import Text
from naejin.plugins.guideline.materials import Condition
from naejin.plugins.guideline.settings import Site

# The worst cases: the oldest era, the strictest grade short of special, and the higher zone.
_WORST: Mapping[str, tuple[object, Text]] = {
    "built": (1970, Text("Year not given: 1970 assumed.", "건설연도 미입력: 1970년으로 가정.")),
    "grade": ("I", Text("Grade not given: grade I assumed.", "내진등급 미입력: I등급으로 가정.")),
    "zone": ("I", Text("Zone not given: zone I assumed.", "지진구역 미입력: I구역으로 가정.")),
}
_WORST_SOIL = Text(
    "Soil not given: the worst assumed.", "지반종류 미입력: 가장 불리한 지반으로 가정."
)


class Facts(Site):
    """About one building, or, on the command line, about all that do not say."""

    built: int | None = Field(None, ge=1800, le=2200)
    grade: Literal["special", "I", "II"] | None = None
    structure: Literal["rc", "masonry", "steel"] | None = None
    condition: Condition | None = None


def completed(own: Mapping[str, object], common: Mapping[str, object]) -> tuple[Facts, list[Text]]:
    """A building that gives any of the keys for its zone, or for its soil, takes none of them."""
    groups = ({"zone", "place"}, {"soil", "bedrock_depth_m", "shear_wave_ms"})
    barred = {key for group in groups if group & own.keys() for key in group}
    given = {**{key: value for key, value in common.items() if key not in barred}, **own}
    missing = [
        key for key in _WORST if key not in given and (key != "zone" or "place" not in given)
    ]
    facts = Facts.model_validate({**{key: _WORST[key][0] for key in missing}, **given})
    unknown_soil = facts.soil is None and facts.bedrock_depth_m is None and facts.fa is None
    return facts, [*(_WORST[key][1] for key in missing), *[_WORST_SOIL] * unknown_soil]
