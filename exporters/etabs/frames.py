"""Frames as line objects, with their loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

import numpy as np

from naejin.exporters.etabs.bars import with_end_bars_exchanged
from naejin.exporters.etabs.draft import Draft, Value, record
from naejin.exporters.etabs.properties import frame_section_name, modifiers
from naejin.exporters.etabs.templates import Place, Templates
from naejin.importers.etabs.frames import OFFSET_KEYS, PINNED, RELEASES
from naejin.importers.etabs.grammar import Record
from naejin.importers.etabs.modifiers import FRAME_KEYS
from naejin.importers.etabs.source import FORCE, LENGTH, MOMENT, PER_LENGTH
from naejin.importers.frame_loads import FrameLoad, load_turned_round, turned_round
from naejin.kernel.building import Building
from naejin.kernel.elements import ZERO3, Frame, Point3
from naejin.kernel.geometry import VERTICAL, frame_axes
from naejin.kernel.loads import PointLoad

# Each global axis: the direction that a load along it is given in, and that direction's sign.
DIRECTIONS = (("X", 1), ("Y", 1), ("GRAV", -1))


def frame_records(
    templates: Templates, frame: Frame, loads: Sequence[FrameLoad], meshed: bool
) -> Iterator[Record]:
    draft, building = templates.draft, templates.building
    loads = [_in_global_axes(building, frame, load) for load in loads]
    i, j = (building.joints[frame.joints[end]].point for end in (0, -1))
    if _is_backwards(templates, i, j):
        frame = with_end_bars_exchanged(turned_round(frame))
        loads, i, j = [*map(load_turned_round, loads)], j, i
    place = templates.line(frame.kind.upper(), i, j, frame.source.ids)
    kind = templates.kind_of(place) or frame.kind.upper()
    section = frame_section_name(draft, frame)
    offsets, share, factors = _end_zones(draft, frame, building.length(frame), kind == "BEAM")
    if frame.carries in ("tension", "compression"):
        factors["area"] /= 2
    keys: dict[str, Value] = {
        "SECTION": section,
        "ANG": frame.angle_deg or None,
        **modifiers(FRAME_KEYS, factors, draft.base_factors("FRAMESECTION", section)),
        "RELEASE": _releases(draft, frame),
        "LENGTHOFFI": draft.out(offsets[0], LENGTH),
        "LENGTHOFFJ": draft.out(offsets[1], LENGTH),
        "RIGIDZONE": share or None,
    }
    if frame.offsets != (ZERO3, ZERO3):
        for names, arm in zip(OFFSET_KEYS, frame.offsets, strict=True):
            keys |= {k: draft.out(c, LENGTH) for k, c in zip(names, arm, strict=True) if c}
        keys["TRANSFORMSTIFF"] = True
    keys |= {"MAXSTASPC": draft.out(500, LENGTH)} if kind == "BEAM" else {"MINNUMSTA": 3}
    # Frames that cross are joined only at a joint, which the file then has.
    keys |= {"AUTOMESH": "YES" if meshed else "NO", "MESHATINTERSECTIONS": "NO"}
    yield record("LINEASSIGN", *place, **keys)
    for load in loads:
        yield from _load_records(draft, place, load)


def _is_backwards(templates: Templates, i: Point3, j: Point3) -> bool:
    """ETABS draws a line upwards, or else towards +X or +Y."""
    if templates.has_line(i, j) or templates.has_line(j, i):
        return not templates.has_line(i, j)
    if templates.level(i) != templates.level(j):
        return templates.level(i) > templates.level(j)
    least = VERTICAL * math.dist(i, j)
    return next((b < a for a, b in zip(i, j, strict=True) if abs(b - a) > least / 2), False)


def _in_global_axes(building: Building, frame: Frame, load: FrameLoad) -> FrameLoad:
    if not load.local:
        return load
    axes = frame_axes(building, [frame])[0]

    def turn(vector: Sequence[float]) -> Point3:
        x, y, z = (np.array(vector) @ axes).round(9).tolist()
        return (x, y, z)

    if isinstance(load, PointLoad):
        return replace(load, force=(*turn(load.force[:3]), *turn(load.force[3:])), local=False)
    first, last = turn(load.start_force), turn(load.end_force)
    return replace(load, start_force=first, end_force=last, local=False, projected=False)


def _end_zones(
    draft: Draft, frame: Frame, length: float, weighs_clear: bool
) -> tuple[tuple[float, float], float, dict[str, float]]:
    """End offsets, the rigid share of them, and the modifiers that make up for ETABS's rules.

    ETABS has one rigid share for both ends and both axes, and weighs a beam between its offsets.
    """
    offsets, rigid = frame.faces, frame.rigid_y
    share = sum(rigid) / sum(offsets) if sum(offsets) else 0.0
    if share > 1 or any(abs(share * a - b) > 1e-6 for a, b in zip(offsets, rigid, strict=True)):
        offsets, share = rigid, 1.0
    factors = asdict(frame.factors)
    if max(abs(a - b) for a, b in zip(rigid, frame.rigid_z, strict=True)) > 1e-6:
        ratio = (length - sum(rigid)) / (length - sum(frame.rigid_z))
        factors["bending_z"] *= ratio**3
        factors["shear_y"] *= ratio
        draft.lose(
            frame.id,
            "Rigid end zones that differ between the axes are approximated by a modifier on I22",
            "두 축의 길이가 다른 강역은 I22 수정계수로 근사했습니다",
        )
    ours = length - sum(frame.faces) * frame.weighs_clear_length
    theirs = length - sum(offsets) * weighs_clear
    for name in ("weight", "mass"):
        factors[name] *= ours / theirs if theirs > 0 else 1.0
    return offsets, share, factors


def _releases(draft: Draft, frame: Frame) -> str | None:
    if frame.carries in ("tension", "compression"):
        draft.lose(
            frame.id,
            "Tension-only and compression-only members are written as pinned members that carry "
            "both with half their area, so a crossing pair is as stiff and each has half the force",
            "인장 전담 및 압축 전담 부재는 단면적이 절반이고 인장과 압축을 모두 받는 핀 부재로 "
            "썼으므로, 교차하는 한 쌍의 강성은 같고 부재력은 절반입니다",
        )
    names = [
        name + end
        for k, name in enumerate(RELEASES)
        for end, mask in zip("IJ", frame.releases, strict=True)
        if mask[k]
    ]
    if "TI" in names and "TJ" in names:
        names.remove("TJ")  # ETABS refuses a member that is free to spin
    if frame.carries != "all" or set(names) == set(PINNED.split()):
        return "PINNED"
    return " ".join(sorted(names, key=lambda name: ("PVTM".index(name[0]), name))) or None


def _load_records(draft: Draft, place: Place, load: FrameLoad) -> Iterator[Record]:
    case = draft.name("LOADPATTERN", load.case, load.case)
    for axis, (direction, sign) in enumerate(DIRECTIONS):
        if isinstance(load, PointLoad):
            for kind, value, unit in (
                ("POINTF", load.force[axis], FORCE),
                ("POINTM", load.force[axis + 3], MOMENT),
            ):
                if value:
                    yield record(
                        "LINELOAD", *place, TYPE=kind, DIR=direction, LC=case,
                        FVAL=draft.out(sign * value, unit), RDIST=load.at,
                    )  # fmt: skip
            continue
        first, last = (
            draft.out(sign * f[axis], PER_LENGTH) for f in (load.start_force, load.end_force)
        )
        direction += "PROJ" * load.projected
        if first == last != 0 and (load.start, load.end) == (0, 1):
            yield record("LINELOAD", *place, TYPE="UNIFF", DIR=direction, LC=case, FVAL=first)
        elif first or last:
            yield record(
                "LINELOAD", *place, TYPE="TRAPF", DIR=direction, LC=case,
                FSTART=first, FEND=last, RDSTART=load.start, RDEND=load.end,
            )  # fmt: skip
