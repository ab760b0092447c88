"""A building as a MIDAS Gen text model."""

from dataclasses import fields, replace
from pathlib import Path

from naejin.exporters.midas.deck import Deck, Labels
from naejin.exporters.midas.dynamics import write_dynamics
from naejin.exporters.midas.elements import Elements
from naejin.exporters.midas.layout import VERSION, new_file, patched
from naejin.exporters.midas.loads import write_loads
from naejin.exporters.midas.mass import may_move_mass, with_nodal_mass, write_mass
from naejin.exporters.midas.meshing import hanging, is_meshed, meshed
from naejin.exporters.midas.properties import STRENGTHS, keep_original
from naejin.exporters.midas.rebar import CARRIED, evidence
from naejin.exporters.midas.restraints import write_restraints, write_storeys
from naejin.exporters.models import (
    Losses,
    evaluation_models,
    not_in_evaluation_models,
    with_bearing_named,
)
from naejin.importers.midas.draft import Original
from naejin.importers.midas.grammar import Units
from naejin.importers.midas.reader import read_midas
from naejin.kernel.api import job
from naejin.kernel.building import Building
from naejin.kernel.elements import Component, Footing, Frame, Slab, Wall
from naejin.kernel.errors import InputError
from naejin.kernel.files import encode_model
from naejin.kernel.registry import Registry
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Text
from naejin.kernel.weights import floor_weights

CODE_PAGE = "cp949"
SAME = 0.005  # a weight or a period
_NOT_IN_A_FILE = ("name", "native", "left_out", "assumptions", "problems", "placement")


def write_midas(building: Building, path: Path) -> list[Text]:
    """Returns what could not be carried. A model that came from MIDAS keeps its own text."""
    native = building.native
    original: Original | None = native.content if native and native.format == "midas" else None
    if original and _unchanged(building, original.building):
        text = "".join(f"{block.command}\n{block.body}" for block in original.blocks)
        _save(original.banner + text, path, _code_page(original))
        return []
    building = with_bearing_named(building)
    if original and len({block.units for block in original.blocks if block.name == "NODE"}
                        | {original.blocks[-1].units}) == 1:  # fmt: skip
        losses = Losses("MIDAS")
        _save(_edited(building, original, losses), path, _code_page(original))
        _read_back(building, path, None, losses)
    else:
        losses = _write_anew(building, path)
    _list_facts(building, losses)
    return losses.texts()


def _write_anew(building: Building, path: Path) -> Losses:
    """Nodal mass does not follow an engineer's edits, so it is the last resort."""

    def attempt(nodal_mass: bool) -> tuple[str, Losses, float]:
        losses, labels = Losses("MIDAS"), Labels(building, None, CODE_PAGE)
        text = new_file(_deck(building, labels, Units(), losses, nodal_mass))
        _save(text, path, CODE_PAGE)
        _list_renamed(labels, losses)
        _list_not_held(building, losses)
        again = _read_back(building, path, CODE_PAGE, losses)
        pairs = zip(meant, periods(again) if meant and again else (), strict=False)
        return text, losses, max((abs(held / own - 1) for own, held in pairs), default=0.0)

    periods = job(Registry(), "periods").run
    meant = periods(building) if may_move_mass(building) else []
    text, losses, change = attempt(False)
    if change > SAME:
        _, by_node, rest = attempt(True)
        if rest <= max(SAME, change / 2):
            by_node.add(
                "all mass is nodal mass, which does not follow edits to members or loads. Its own "
                "conversion would place the mass otherwise (on a mesh, between floors or over "
                f"holes), and change a period by {change:.1%}",
                "모든 질량을 절점질량으로 작성했으므로 부재나 하중을 수정해도 질량은 바뀌지 않음. "
                "자체 질량 변환은 질량의 위치(분할 절점, 층 사이, 개구부)가 달라 주기가 "
                f"{change:.1%} 달라짐",
            )
            losses, change = by_node, rest
        else:
            _save(text, path, CODE_PAGE)
    if change > SAME:
        losses.add(
            f"the first three periods of the written model differ by up to {change:.1%}, for "
            "the reasons listed, of which the mesh is the likeliest",
            f"작성한 모델의 1~3차 주기가 최대 {change:.1%} 다름(원인은 위 항목, 주로 요소분할)",
        )
    return losses


def write_evaluation_models(evaluation: Evaluation, folder: Path) -> list[Text]:
    """They are written afresh: the source's own infill, factors and spectra must not return."""
    lost: dict[Text, None] = {}
    models = list(evaluation_models(evaluation))
    for stem, model in models:
        lost.update(dict.fromkeys(write_midas(replace(model, native=None), folder / f"{stem}.mgt")))
    if not models:
        return [
            Text(
                "MIDAS: there is no evaluation model, because no linear procedure was run",
                "MIDAS: 선형 절차를 수행하지 않아 평가 모델이 없음",
            )
        ]
    return [*lost, *not_in_evaluation_models(evaluation, "MIDAS")]


def _unchanged(building: Building, read: Building) -> bool:
    names = (entry.name for entry in fields(Building) if entry.name not in _NOT_IN_A_FILE)
    return all(getattr(building, name) == getattr(read, name) for name in names)


def _code_page(original: Original) -> str:
    """MIDAS reads only Windows code pages, so a file that was saved as Unicode returns to one."""
    if not original.encoding.lower().startswith("utf"):
        return original.encoding
    text = original.banner + "".join(block.command + block.body for block in original.blocks)
    for encoding in (CODE_PAGE, "gbk", "cp1252"):
        if text.encode(encoding, "replace").decode(encoding) == text:
            return encoding
    return "utf-8"


def _save(text: str, path: Path, encoding: str) -> None:
    path.write_bytes(encode_model(text, encoding, ";"))


def _deck(
    building: Building, labels: Labels, units: Units, losses: Losses, nodal_mass: bool = False
) -> Deck:
    deck = Deck(labels, units, losses)
    drawn, (building, pieces) = building, meshed(building)
    losses.add(
        "it has no automatic mesh, so these are cut into plates",
        "자동 요소분할이 없으므로 다음 부재를 판요소로 분할",
        [id for id, rings in pieces.items() if len(rings) > 1 and is_meshed(building.elements[id])],
    )
    if nodal_mass:
        corners = (joint for rings in pieces.values() for ring in rings for joint in ring)
        building = with_nodal_mass(drawn, building, corners)
    losses.add(
        "it joins plates and walls at their corners only; split these at the nodes on their edges",
        "판요소와 벽요소는 꼭짓점에서만 연결되므로 변 위의 절점에서 분할 필요",
        hanging(building, pieces),
    )
    placed = Elements(deck, building).write(pieces)
    write_restraints(deck, building)
    write_loads(deck, building, placed)
    write_mass(deck, building, placed)
    write_storeys(deck, building)
    write_dynamics(deck, building)
    for name, id in deck.used_nodes.items():
        x, y, z = deck.lengths(building.joints[name].point)
        deck.put("NODE", id, f"{id}, {x + 0.0:.15g}, {y + 0.0:.15g}, {z + 0.0:.15g}")
    deck.close(share_lists=labels.original is None)
    return deck


def _edited(building: Building, original: Original, losses: Losses) -> str:
    read, units = original.building, original.blocks[-1].units
    labels = Labels(building, original, _code_page(original))
    keep_original(labels)
    in_file = {
        "case": [case.name for case in read.cases] + [case.name for case in read.spectra],
        "storey": [storey.name for storey in read.storeys],
        "combination": [combination.name for combination in read.combinations],
    }
    for kind, names in in_file.items():
        for name in names:
            labels.names[kind].keep(name, name)
    for block in original.blocks:
        for _, row in block.rows() if block.name == "FLOADTYPE" else ():
            labels.names["floor load"].keep(("in the file", row[0]), row[0])
    # Unedited elements go first, so that they keep their material's and section's number.
    ordered = sorted(building.elements.items(), key=lambda e: e[1] != read.elements.get(e[0]))
    building = replace(building, elements=dict(ordered))
    # What the file already holds is not lost, even if a new file could not hold it.
    known = Losses("MIDAS")
    before = _deck(read, labels, units, known)
    text, rewritten = patched(original, before, _deck(building, labels, units, losses))
    losses.forget(known)
    losses.add(
        "these blocks were written anew for the edits, without their groups and comments",
        "수정 사항을 반영하려고 다음 블록을 그룹과 주석 없이 다시 작성",
        rewritten,
    )
    versions = [row[0] for b in original.blocks if b.name == "VERSION" for _, row in b.rows()]
    if text != original.banner + "".join(f"{b.command}\n{b.body}" for b in original.blocks):
        losses.add(
            f"changed records have the layout of Gen {VERSION}, but the file declares",
            f"변경한 레코드는 Gen {VERSION} 형식이나 파일에 선언된 버전은 다름",
            [version for version in versions if not version.startswith("9.")],
        )
    _list_other_elements(building, losses)
    return text


def _list_renamed(labels: Labels, losses: Losses) -> None:
    kinds = ("material", "section", "case", "combination", "storey", "mark")
    losses.add(
        "names were changed to suit its limits",
        "이름 제한에 맞추어 이름을 변경",
        [f"{old} → {new}" for kind in kinds for new, old in labels.names[kind].changed.items()],
    )


def _list_other_elements(building: Building, losses: Losses) -> None:
    losses.add(
        "footings and nonstructural components are not elements there",
        "기초와 비구조요소는 요소로 내보내지 않음",
        [e.id for e in building.elements.values() if isinstance(e, Footing | Component)],
    )


def _list_not_held(building: Building, losses: Losses) -> None:
    _list_other_elements(building, losses)
    losses.add(
        "what was left out when the source was read is missing here too",
        "원본을 읽을 때 제외된 항목은 이 파일에도 없음",
        [item.id for item in building.left_out if item.blocks_pass],
    )
    if any(problem.blocks_pass for problem in building.problems):
        losses.add(
            "it does not record the problems that bar a pass, which remain (see `naejin inspect`)",
            "만족 판정을 막는 문제점은 기록되지 않으나 남아 있음(`naejin inspect` 참조)",
        )


def _list_facts(building: Building, losses: Losses) -> None:
    names: dict[str, None] = {}
    for element in building.elements.values():
        if isinstance(element, Frame | Wall | Slab):
            names.update(dict.fromkeys(evidence({**element.material.facts, **element.facts})))
    losses.add(
        "it has no place for these inputs, so keep the schedule",
        "다음 입력값은 담을 곳이 없으므로 일람표를 보관 필요",
        [name for name in names if name not in CARRIED and name not in STRENGTHS],
    )


def _read_back(
    building: Building, path: Path, encoding: str | None, losses: Losses
) -> Building | None:
    try:
        again = read_midas(path, encoding)
    except InputError as error:
        losses.add(
            f"the written file does not read back ({error.place}: {error.cause})",
            f"작성한 파일을 다시 읽을 수 없음({error.place}: {error.cause})",
        )
        return None
    tops = [[round(storey.top) for storey in b.storeys] for b in (building, again)]
    if tops[0] != tops[1]:
        losses.add(
            "Naejin would read other floors from it, at these levels in m",
            "다시 읽으면 층 레벨(m)이 다음과 같이 달라짐",
            [f"{top / 1e3:g}" for top in tops[1]],
        )
    # The same storeys on both sides, so that only the weight is compared.
    meant, held = (
        sum(floor_weights(replace(b, storeys=building.storeys)).values()) / 1e3
        for b in (building, again)
    )
    if abs(held - meant) > SAME * abs(meant):
        losses.add(
            f"the written model weighs {held:,.0f} kN, against {meant:,.0f} kN",
            f"작성한 모델의 중량은 {held:,.0f} kN으로 원래의 {meant:,.0f} kN과 다름",
        )
    return again
