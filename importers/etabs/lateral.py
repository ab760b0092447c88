"""The seismic load patterns that ETABS works out itself from a base shear coefficient."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from naejin.importers.etabs.layout import Layout
from naejin.importers.etabs.source import PLAIN, Definition, ModelFile, Named
from naejin.kernel.building import Building
from naejin.kernel.elements import Frame, Wall
from naejin.kernel.loads import JointLoad, LoadCase
from naejin.kernel.weights import floor_weights


def automatic_loads(
    source: ModelFile, layout: Layout, patterns: Named[LoadCase], building: Building
) -> list[JointLoad]:
    loads: list[JointLoad] = []
    floors = None
    for keyword in ("SEISMIC", "WIND", "NOTIONAL"):
        for given in source.definitions(keyword):
            case = patterns.need(given.name, given.line).name
            if keyword == "SEISMIC" and "SHEARCOEFF" in given:
                floors = floors or _Floors(layout, building)
                loads += floors.loads(given, case)
            else:
                source.leave_out(
                    case,
                    "ETABS works out this pattern's lateral loads itself; here it has none",
                    "ETABS가 자동으로 산정하는 횡하중이며, 여기서는 이 하중 패턴에 싣지 않았습니다",
                    blocks_pass=False,
                )
    return loads


class _Floors:
    def __init__(self, layout: Layout, building: Building) -> None:
        self.layout, self.building = layout, building
        self.weights = [0.0, *floor_weights(building).values()]
        self.joints: dict[int, dict[str, None]] = defaultdict(dict)
        levels = np.array(layout.levels)
        standing = {
            joint: None
            for element in building.elements.values()
            if isinstance(element, Frame | Wall)
            for joint in element.joints
        }
        for joint in standing:
            gaps = abs(levels - building.joints[joint].z)
            if gaps.min() <= layout.tolerance:
                self.joints[int(gaps.argmin())][joint] = None

    def loads(self, given: Definition, case: str) -> Iterator[JointLoad]:
        """V = C W, shared between the floors by w h^k. The first listed direction is used."""
        layout, source = self.layout, given.source
        bottom = layout.level_named(given.text("BOTTOMSTORY", layout.level_names[0]), given.line)
        top = layout.level_named(given.text("TOPSTORY", layout.level_names[-1]), given.line)
        power = given.within("HEIGHTEXPONENT", PLAIN, 0, 10, 1.0)
        moments = {
            level: self.weights[level] * (layout.levels[level] - layout.levels[bottom]) ** power
            for level in range(bottom + 1, top + 1)
            if self.joints[level] and self.weights[level] > 0
        }
        shear = given.number("SHEARCOEFF") * sum(self.weights[bottom + 1 : top + 1])
        direction = (given.word("DIR").split() or ["X"])[0]
        axis = 1 if direction.startswith("Y") else 0
        side = ("+ECC" in direction) - ("-ECC" in direction)
        source.assume(
            "The model's own coefficient seismic patterns are spread evenly over each floor's "
            "joints, in their first listed direction. The evaluation does not use them.",
            "모델의 밑면전단계수 지진하중은 첫 번째 방향에 대해 층 절점에 균등 분배했습니다. "
            "평가에는 쓰지 않습니다.",
        )
        for level, moment in moments.items():
            joints = list(self.joints[level])
            across = np.array([self.building.joints[joint].point[1 - axis] for joint in joints])
            arms, shares = across - across.mean(), np.full(len(joints), 1 / len(joints))
            if side and np.ptp(across) > layout.tolerance:
                shift = side * given.number("ECC", PLAIN, 0.0) * np.ptp(across)
                shares += shift * arms / (arms @ arms)
            for joint, share in zip(joints, shares.tolist(), strict=True):
                force = share * shear * moment / sum(moments.values())
                yield JointLoad(case, joint, (force * (1 - axis), force * axis, 0, 0, 0, 0))
