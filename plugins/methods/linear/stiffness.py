"""The changes that let one linear analysis stand for a model that is not quite linear."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from naejin.kernel.building import Building
from naejin.kernel.elements import AXES, Brace, Element, Frame, Wall
from naejin.kernel.text import Text

# Small enough to resist nothing, and large enough to recover the forces that a drift imposes.
SLACK = 1e-3
_NO_GRAVITY = 1e-9


def one_way(model: Building) -> list[Frame]:
    return [frame for frame in model.all(Frame) if frame.carries in ("tension", "compression")]


def two_way(model: Building) -> Building:
    """Of a pair of one-way diagonals one works at a time, as both do at half their stiffness."""
    halved = (
        replace(frame, carries="axial", factors=replace(frame.factors, area=frame.factors.area / 2))
        for frame in one_way(model)
    )
    supports = tuple(replace(support, lifts_off=False) for support in model.supports)
    return replace(model.with_elements(halved), supports=supports)


def struts(model: Building) -> list[Brace]:
    return [b for b in model.all(Brace) if b.stands_for and b.carries == "compression"]


def under_gravity(model: Building) -> Building:
    """Infill goes in after the frame has taken its load."""
    slack = (replace(s, factors=replace(s.factors, area=_NO_GRAVITY)) for s in struts(model))
    return two_way(model.with_elements(slack))


def without_secondaries(model: Building, secondaries: Collection[str]) -> Building:
    """4.1.7: they still stand, but no longer resist sway."""
    return model.with_elements(_slackened(model.elements[name]) for name in secondaries)


def _slackened(member: Element) -> Element:
    if isinstance(member, Wall):
        f = member.factors
        return replace(member, factors=replace(f, f12=f.f12 * SLACK, flexure=f.flexure * SLACK))
    assert isinstance(member, Frame)
    names = ("shear_y", "shear_z", "bending_y", "bending_z")
    factors = {name: getattr(member.factors, name) * SLACK for name in names}
    return replace(member, factors=replace(member.factors, **factors))


def unpaired(model: Building) -> Iterator[Text]:
    """One-way braces that all lean the same way hold a storey in one direction only.

    The struts that stand for masonry are no partners for them: the masonry may fail first.
    """
    leans: dict[tuple[str, str], set[bool]] = {}
    for brace in (frame for frame in one_way(model) if not frame.stands_for):
        low, high = sorted(model.ends(brace), key=lambda point: point[2])
        run = [high[k] - low[k] for k in (0, 1)]
        if high[2] - low[2] > 0.1 * model.length(brace) and max(map(abs, run)) > 0:
            k = int(abs(run[1]) > abs(run[0]))
            side = (run[k] > 0) == (brace.carries == "tension")
            leans.setdefault((brace.storey, AXES[k]), set()).add(side)
    for (storey, axis), sides in leans.items():
        if len(sides) == 1:
            yield Text(
                f"In {storey} the one-way braces along {axis} all lean the same way, which a "
                "linear analysis cannot represent. Use a nonlinear procedure.",
                f"{storey}의 {axis}방향 인장·압축 전용 가새가 모두 같은 쪽으로 기울어 선형해석으로 "
                "나타낼 수 없습니다. 비선형절차를 적용하십시오.",
            )
