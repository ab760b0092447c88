"""`inspect --html`: the analysis model over the solids that it was made from."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from naejin.exporters.report.chapters.appendices import left_out_table
from naejin.exporters.report.document import Bullets, Document, Node, Outline, Paragraph, Table
from naejin.exporters.report.explorer import scene, view_words
from naejin.exporters.report.forms.page import write_page
from naejin.exporters.report.pictures.drawings import Drawings, Dress, Key
from naejin.exporters.report.pictures.outlines import creases
from naejin.exporters.report.pictures.shapes import Shape
from naejin.exporters.report.voice import KINDS, Voice
from naejin.kernel.building import Building
from naejin.kernel.elements import Element
from naejin.kernel.text import Language, Text
from naejin.kernel.units import Array
from naejin.kernel.weights import floor_weights

_STATES = {
    "read": (Text("As read", "원본대로"), "#0072b2", ""),
    "moved": (Text("→ Moved to meet its neighbours", "→ 접합을 위해 이동"), "#e69f00", "→"),
    "guessed": (Text("? Its kind was guessed", "? 종류를 추정"), "#cc79a7", "?"),
}
_SOLIDS = {
    "used": (Text("Solid in the source", "원본 형상"), "#b4bcc8"),
    "left": (Text("Left out", "제외됨"), "#009e73"),
    "lost": (Text("Left out, and may be structure", "제외됨(구조부재일 수 있음)"), "#c62f1e"),
}
_SITE = 5000.0  # roads and paving further out would shrink the building to a corner
_MOST_EDGES, _MOST_EDGES_EACH = 150_000, 400


def write_inspection(building: Building, path: Path, language: Language) -> None:
    v, drawings = Voice(language), Drawings(building)
    solids = _solids(building)
    document = Document(language, v("What was read", "모델 검토"), v.say(building.name))
    document.front += _overview(v, building, drawings)
    out = Outline(document.body)
    out.heading(1, v("Plans", "평면도"))
    for storey in building.storeys:
        shapes = [s for s in drawings.of_storey(storey.name) if s.kind != "component"]
        under = [
            (_SOLIDS[state][1], edges)
            for (name, state), edges in solids.items()
            if name == storey.name
        ]
        if shapes:
            out.add(
                drawings.plan(v.say(storey.name), shapes, _dress(v, shapes, bool(under)), under)
            )
    out.heading(1, v("Decisions", "판단 내역"))
    out.add(*_decisions(v, drawings))
    if building.left_out:
        out.add(left_out_table(v, building))
    out.heading(1, v("Assumptions", "가정사항"))
    out.add(Bullets(v.each(building.assumptions) or [v("None.", "없음")]))
    write_page(document, path, _explorer(v, building, drawings, solids))


def _moved(element: Element) -> float:
    fact = element.facts.get("moved_mm")
    return fact.value if fact and isinstance(fact.value, float) else 0.0


def _state(element: Element) -> str:
    return "guessed" if "guessed" in element.facts else "moved" if _moved(element) else "read"


def _solids(building: Building) -> dict[tuple[str, str], Array]:
    """The edges of the source's solids, by storey and by what became of them."""
    content = building.native.content if building.native else None
    meshes: Mapping[str, Any] = content.get("solids", {}) if isinstance(content, Mapping) else {}
    states = {item.id: "lost" if item.blocks_pass else "left" for item in building.left_out}
    owners = {name: e.storey for e in building.elements.values() for name in e.source.ids}
    each = min(_MOST_EDGES_EACH, max(12, 4 * _MOST_EDGES // max(len(meshes), 1)))
    groups: dict[tuple[str, str], list[Array]] = {}
    plan = np.array([joint.point[:2] for joint in building.joints.values()] or [(0.0, 0.0)])
    low, high = plan.min(axis=0) - _SITE, plan.max(axis=0) + _SITE
    for name, (vertices, triangles) in meshes.items():
        site = ((vertices[:, :2] < low) | (vertices[:, :2] > high)).any()
        if len(triangles) and building.storeys and not (site and states.get(name) == "left"):
            middle = (vertices[:, 2].min() + vertices[:, 2].max()) / 2
            storey = next((s for s in building.storeys if middle <= s.top), building.storeys[-1])
            key = (owners.get(name, storey.name), states.get(name, "used"))
            groups.setdefault(key, []).append(creases(vertices, triangles, each))
    order = list(_SOLIDS)
    return {k: np.concatenate(groups[k]) for k in sorted(groups, key=lambda k: order.index(k[1]))}


def _dress(voice: Voice, shapes: list[Shape], with_solids: bool) -> Dress:
    keys = {state: Key(voice.say(name), colour) for state, (name, colour, _) in _STATES.items()}
    members = [shape.element for shape in shapes if shape.kind != "slab"]
    labels = {e.id: "?" if _state(e) == "guessed" else f"→{_moved(e):.0f}" for e in members
              if _state(e) != "read"}  # fmt: skip
    solids = [Key(voice.say(name), colour) for name, colour in _SOLIDS.values()] * with_solids
    return Dress(labels, {e.id: keys[_state(e)] for e in members}, legend=[*keys.values(), *solids])


def _overview(v: Voice, building: Building, drawings: Drawings) -> list[Node]:
    weights, counts = (
        floor_weights(building),
        Counter((s.element.storey, s.kind) for s in drawings.shapes),
    )
    kinds = [kind for kind in KINDS if any(key[1] == kind for key in counts)]
    rows = [
        [
            v.cell(storey.name),
            v.cell(storey.top - building.storeys[0].bottom, "m", 2),
            v.cell(weights[storey.name], "kN", 0),
            *(v.cell(counts[storey.name, kind]) for kind in kinds),
        ]
        for storey in reversed(building.storeys)
    ]
    header = [v("Storey", "층"), v("Top (m)", "상단 높이 (m)"), v("Weight (kN)", "중량 (kN)")]
    problems = v.each(problem.text for problem in building.problems)
    table = Table("", [*header, *(v.say(KINDS[kind]) for kind in kinds)], rows)
    return [*(Paragraph(problem, "warning") for problem in problems), table]


def _decisions(v: Voice, drawings: Drawings) -> list[Node]:
    reasons = Counter((s.kind, s.element.reason) for s in drawings.shapes if s.element.reason)
    rows = [
        [v.cell(KINDS.get(k, k)), v.cell(why), v.cell(n)] for (k, why), n in reasons.most_common()
    ]
    header = [v("Taken for", "판단"), v("Because", "사유"), v("Count", "개수")]
    tables = [Table("", header, rows)]
    changed = [shape for shape in drawings.shapes if _state(shape.element) != "read"]
    rows = [
        [
            *map(v.cell, (s.element.storey, KINDS.get(s.kind, s.kind), s.element.id)),
            v.cell(_moved(s.element) or None, "mm", 0),
            v.cell("guessed" in s.element.facts),
            v.cell(", ".join(s.element.source.ids)),
        ]
        for s in sorted(changed, key=lambda shape: -_moved(shape.element))
    ]
    header = [
        v("Storey", "층"),
        v("Kind", "종류"),
        v("Id", "부재번호"),
        v("Moved (mm)", "이동량 (mm)"),
    ]
    header += [v("Guessed", "추정"), v("In the source", "원본 식별자")]
    tables.append(
        Table(v("Moved and guessed", "이동하거나 추정한 부재"), header, rows, sortable=False)
    )
    return [table for table in tables if table.rows] or [Paragraph(v("None.", "없음"))]


def _explorer(
    v: Voice, building: Building, drawings: Drawings, solids: Mapping[tuple[str, str], Array]
) -> dict[str, object]:
    details = []
    for shape in drawings.shapes:
        element = shape.element
        section, material = getattr(element, "section", None), getattr(element, "material", None)
        pairs = (
            (v("In the source", "원본"), f"{element.source.type} {element.source.name}".strip()),
            (v("Source ids", "원본 식별자"), ", ".join(element.source.ids)),
            (v("Section", "단면"), section.name if section else ""),
            (v("Thickness", "두께"), v.amount(getattr(element, "thickness", None), "mm")),
            (v("Material", "재료"), material.name if material else ""),
            (v("Because", "판단 사유"), element.reason),
            (v("Moved", "이동량"), v.amount(_moved(element) or None, "mm")),
        )
        details.append([(name, v.say(text)) for name, text in pairs if text])
    return {
        "script": "inspection.js",
        **scene(v, building, drawings.shapes),
        "states": [_state(shape.element) for shape in drawings.shapes],
        "looks": {state: (v.say(name), *look) for state, (name, *look) in _STATES.items()},
        "solidLooks": {state: (v.say(name), colour) for state, (name, colour) in _SOLIDS.items()},
        "solids": [
            (v.say(storey), state, np.rint(edges).astype(np.int64).ravel().tolist())
            for (storey, state), edges in solids.items()
        ],
        "details": details,
        "words": view_words(v) | {"close": v("Close", "닫기")},
    }
