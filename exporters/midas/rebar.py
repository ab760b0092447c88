"""Bars, from the notation of drawings to the three REBAR blocks."""

from collections.abc import Mapping

from naejin.exporters.midas.deck import Deck, Field, row
from naejin.importers.notation import Bar, Spaced, parse_bars, parse_spaced
from naejin.kernel.elements import Beam, Column, Element, Frame, Wall
from naejin.kernel.facts import Facts, Origin, Value

_PLACES = ("i", "middle", "j")
_LONGITUDINAL = tuple(f"{face}_{place}" for place in _PLACES for face in ("top", "bottom"))
CARRIED = frozenset((
    *_LONGITUDINAL, "bars", "bars_along_h", "ties", "ties_middle", "tie_legs_h", "tie_legs_b",
    "cover_mm", "stirrups", "stirrups_middle", "vertical", "horizontal", "end_bars", "hooks",
    "boundary_ties",
))  # fmt: skip
_Values = Mapping[str, Value]


def evidence(facts: Facts) -> dict[str, Value]:
    """Defaults and assumptions stay out, or they would come back as the model's own values."""
    return {
        name: fact.value
        for name, fact in facts.items()
        if fact.origin not in (Origin.DEFAULT, Origin.ASSUMED) and not name.startswith("?")
    }


def prefix_strengths(element: Element) -> dict[str, Value]:
    """HD22 is D22 of 400 MPa, and MIDAS keeps that strength with the material."""
    found: dict[str, Value] = {}
    for name, value in evidence(element.facts).items():
        try:
            if name in ("bars", *_LONGITUDINAL):
                key, bar = "rebar_fy_mpa", parse_bars(str(value)).largest
            elif name in ("vertical", "ties", "stirrups", "horizontal"):
                key = "rebar_fy_mpa" if name == "vertical" else "tie_fy_mpa"
                bar = parse_spaced(str(value)).bar
            else:
                continue
        except ValueError:
            continue
        if bar.yield_strength:
            found.setdefault(key, bar.yield_strength)
    return found


def _name(bar: Bar) -> str:
    if bar.size % 1:
        raise ValueError("MIDAS has no such bar")
    return f"{'P' if bar.name[0] == 'Φ' else 'D'}{bar.size:g}"


def _number(values: _Values, name: str, otherwise: float = 0.0) -> float:
    value = values.get(name)
    return float(value) if isinstance(value, float | int) else otherwise


def _spaced(values: _Values, name: str, otherwise: str = "") -> Spaced:
    return parse_spaced(str(values[name] if name in values else values[otherwise]))


def _not_written(deck: Deck, element: Element) -> None:
    deck.losses.add(
        "bars that are incomplete, or that its REBAR blocks cannot describe, are not written",
        "정보가 불완전하거나 REBAR 블록으로 표현할 수 없는 배근은 제외",
        [element.id],
    )


def frame_bars(deck: Deck, frame: Frame) -> tuple[str, tuple[str, ...]]:
    """The block, and its record from the third field on."""
    values = evidence(frame.facts) if frame.facts else {}
    if not values.keys() & (CARRIED - {"cover_mm", "hooks"}):
        return "", ()
    try:
        if isinstance(frame, Column):
            return "REBAR-COLUMN", (_column(deck, frame, values),)
        if isinstance(frame, Beam):
            return "REBAR-BEAM", _beam(deck, values)
    except (KeyError, ValueError):
        pass
    _not_written(deck, frame)
    return "", ()


def _column(deck: Deck, column: Column, values: _Values) -> str:
    bars = parse_bars(str(values["bars"]))
    groups = sorted(bars.groups, key=lambda group: (group[0] != 4, -group[1].size))
    if len(groups) > 2 or (len(groups) == 2 and groups[0][0] != 4):
        raise ValueError("only the corner bars may differ")
    scale = deck.units.length
    ties: list[list[Field]] = []
    for tie in (_spaced(values, "ties"), _spaced(values, "ties_middle", "ties")):
        legs = (_number(values, f"tie_legs_{side}", tie.legs or 2) for side in "bh")
        ties.append([_name(tie.bar), tie.spacing / scale, *legs])
    return row(
        "TIED", _name(groups[-1][1]), len(groups) == 2, _name(groups[0][1]), bars.count,
        _number(values, "bars_along_h", bars.count // 4 + 1), _number(values, "cover_mm") / scale,
        *ties[0], 0, *ties[1], ties[0] == ties[1], int(values.get("hooks") == "135"),
    )  # fmt: skip


def _beam(deck: Deck, values: _Values) -> tuple[str, ...]:
    scale = deck.units.length
    ends, middle = _spaced(values, "stirrups"), _spaced(values, "stirrups_middle", "stirrups")
    if ends.bar.size != middle.bar.size:
        raise ValueError("a beam has one size of stirrup")
    rows = []
    for place, stirrups in zip(_PLACES, (ends, middle, ends), strict=True):
        fields: list[Field] = []
        for face in ("top", "bottom"):
            (count, bar), *more = parse_bars(str(values[f"{face}_{place}"])).groups
            ((second, other),) = more or [(0, bar)]
            fields += [1 + bool(second), count, second, _name(bar), _name(other)]
        rows.append(row(*fields, stirrups.spacing / scale, stirrups.legs or 2, 0))
    cover, name = _number(values, "cover_mm") / scale, _name(ends.bar)
    return row(name, cover, cover, 0, 0, name, 0, "", "", False, False, False), *rows


def wall_bars(deck: Deck, wall: Wall, wall_id: int | None, storey: str) -> None:
    values, scale = evidence(wall.facts), deck.units.length
    if not values.keys() & (CARRIED - {"cover_mm", "hooks"}):
        return

    def curtain(name: str) -> list[Field]:
        # MIDAS's walls have two layers, so one layer is written at twice its spacing.
        bars = _spaced(values, name)
        if bars.legs != 2:
            deck.losses.add(
                "wall bars are written as two layers of the same total area",
                "벽체 철근은 총 단면적이 같은 복배근으로 환산",
                [wall.id],
            )
        return [_name(bars.bar), min(bars.spacing * 2 / (bars.legs or 1), 2000.0) / scale]

    try:
        if wall_id is None:
            raise ValueError("plates have no bars")
        vertical, horizontal = curtain("vertical"), curtain("horizontal")
        ends: list[Field] = [vertical[0], 100 / scale, 0]
        boundary: list[Field] = [horizontal[0], horizontal[1], 0]
        if "end_bars" in values:
            ((count, bar),) = parse_bars(str(values["end_bars"])).groups
            ends = [_name(bar), 100 / scale, count]
        if "boundary_ties" in values:
            ties = _spaced(values, "boundary_ties")
            boundary = [_name(ties.bar), ties.spacing / scale, 2 * wall.thickness / scale]
    except (KeyError, ValueError):
        _not_written(deck, wall)
        return
    cover = _number(values, "cover_mm") / scale
    text = row(
        wall_id, storey, True, 0, *vertical, *ends, *horizontal, cover, cover, *boundary, 1, storey
    )
    deck.records["REBAR-WALL", ""].setdefault((wall_id, storey), text)
