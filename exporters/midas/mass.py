"""The mass, by MIDAS's own conversion or node by node."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from naejin.exporters.midas.deck import Deck, Field, lines, row
from naejin.exporters.midas.elements import Placed
from naejin.exporters.midas.meshing import is_meshed, with_plate_walls
from naejin.importers.midas.dynamics import ACTIVE, OWN_MASS
from naejin.kernel.api import job
from naejin.kernel.building import Building
from naejin.kernel.elements import Slab
from naejin.kernel.loads import MassSource
from naejin.kernel.registry import Registry
from naejin.kernel.units import GRAVITY
from naejin.kernel.weights import face_area


def may_move_mass(building: Building) -> bool:
    """MIDAS lumps no mass at the storeys, puts a member's own at every node of a mesh, and has no
    holes in a floor load."""
    levels = {round(z) for storey in building.storeys for z in (storey.bottom, storey.top)}
    between = any(round(joint.z) not in levels for joint in building.joints.values())
    return (
        (between and building.mass_source.lump_at_storeys)
        or any(map(is_meshed, with_plate_walls(building).elements.values()))
        or any(slab.holes for slab in building.all(Slab))
    )


def with_nodal_mass(drawn: Building, meshed: Building, used: Iterable[str]) -> Building:
    """`used` holds the corners of the mesh's cells."""
    mesh = [meshed.joints[name] for name in dict.fromkeys(used) if name not in drawn.joints]
    masses = job(Registry(), "masses").run(drawn, mesh)
    return replace(meshed, masses=masses, mass_source=MassSource())


def write_mass(deck: Deck, building: Building, placed: Placed) -> None:
    """MIDAS takes self-weight into the mass once or not at all. Any more is nodal mass."""
    source, units = building.mass_source, deck.units
    cases = {name: factor for name, factor in source.cases.items() if name != OWN_MASS and factor}
    wanted, by_cases = (
        -sum(case.self_weight[2] * factors.get(case.name, 0.0) for case in building.cases)
        for factors in (source.cases, cases)
    )
    own = all(wanted * w + source.elements * m >= w * (1 - 1e-9) for _, w, m in placed.weights)
    own = own and bool(wanted or source.elements)
    slabs = placed.unplated(building)
    if own and source.elements and slabs and all(s.factors.mass == s.factors.weight for s in slabs):
        # The slabs' weight is a floor load now, and becomes mass with the self-weight's own case.
        loaded = {OWN_MASS, *(load.case for load in building.loads)}
        bare = [c for c in building.cases if c.self_weight == (0, 0, -1) and c.name not in loaded]
        for case in bare[:1]:
            cases[case.name] = cases.get(case.name, 0.0) + 1.0
            by_cases += 1.0
    held = 1.0 if own else by_cases
    rest = [(ring, (wanted - held) * w + source.elements * m, w) for ring, w, m in placed.weights]
    for slab in slabs:
        weight = face_area(building, slab) * slab.thickness * slab.material.unit_weight
        share = (wanted - by_cases) * slab.factors.weight + source.elements * slab.factors.mass
        rest.append((slab.joints, share * weight, weight))
    lumped: dict[str, float] = defaultdict(float)
    for ring, weight, whole in rest:
        for joint in ring if weight > 1e-9 * whole else ():
            lumped[joint] += weight / len(ring) / GRAVITY
    masses = [(joint, (m, m, m * source.vertical, 0.0, 0.0, 0.0)) for joint, m in lumped.items()]
    for joint, mass in [*masses, *((entry.joint, entry.mass) for entry in building.masses)]:
        deck.add(
            "NODALMASS", row(deck.node(joint), *deck.scaled(mass, units.per_length, units.moment))
        )
    if lumped:
        deck.losses.add(
            "the part of the self-weight's mass that its one switch cannot give is nodal mass",
            "자중 변환 옵션으로 표현할 수 없는 자중의 질량은 절점질량으로 변환",
        )
    if by_cases and not own:
        deck.losses.add(
            "it cannot turn part of the self-weight into mass: check the total mass there",
            "자중의 일부만 질량으로 변환할 수 없으므로 총 질량 확인 필요",
        )
    gravity = round(9806 / units.length, 5)
    plane = next((k for k, active in ACTIVE.items() if active == building.analysis.active), "0")
    if plane == "0" and not all(building.analysis.active):
        deck.losses.add(
            "this choice of active freedoms is not held", "해석 자유도 설정을 담을 수 없음"
        )
    directions = 1 if source.vertical else 2
    deck.put(
        "STRUCTYPE", "", row(plane, 1, directions, False, own, gravity, 0, False, False, False)
    )
    if cases:
        head = row("XYZ" if source.vertical else "XY", True, True, True, True, gravity)
        pairs: list[Field] = []
        for name, factor in cases.items():
            pairs += [deck.name("case", name), factor]
        deck.put("LOADTOMASS", "", head, *lines(pairs, 8))
