"""What is said about the blocks that the reader does not use. All of them are kept."""

import re
from collections.abc import Mapping

from naejin.importers.midas.draft import Draft
from naejin.importers.midas.grammar import Refusal
from naejin.kernel.building import LeftOut
from naejin.kernel.loads import LoadCase
from naejin.kernel.text import Text

# Display, grouping, design options and code loads: an evaluation does not depend on them.
_HARMLESS = re.compile(
    r".*COLOR|VERSION|PROJINFO|PRODUCT-.*|GRIDLINE|NAMED.*|.*GROUP.*|MEMBER.*|DGN-.*|.*-DGN.*"
    r"|STORY-.*|ORTHOEFF-LC|SCALEUP-RS|WIND.*|SEIS.*|SECTION MANAGER.*|ANAL-CTRL|.*DOMAIN.*"
    r"|CUTLINE|LCOM.*|LENGTH|K-FACTOR|CM-FACTOR|CB-FACTOR|LIMITSRATIO|SUP-EQ|REDUCTION.*"
)
# What adds stiffness, restraint, mass or weight.
_STRUCTURAL = re.compile(
    "LINK|SPRING|SPR$|SPR-|MASS|RLS|RELEASE|CONSTR|SUPPORT|LOCALAXIS|SKEW|STAGE|TDN-|SSRF|SRF|SCALE"
    "|OPENING|ISOLAT|DAMPER|EFF-WIDTH|DIAP|OFFSET|ELEMENT|NODE"
)
_LOAD = re.compile("LOAD|PRES|WEIGHT|SPDISP|FINISH")
_BRIDGE = {
    "SECT-PSCVALUE": "prestressed box sections", "TDN-PROFILE": "tendons",
    "STAGE": "construction stages", "MVLDCODE": "moving loads", "TS-GROUP": "tapered groups",
}  # fmt: skip


def refuse_bridge(draft: Draft, has_verticals: bool) -> None:
    file = draft.file
    found = {block.name: block.line for block in file.blocks if block.name in _BRIDGE}
    signs = found.keys() & {"SECT-PSCVALUE", "TDN-PROFILE", "MVLDCODE"}
    if signs and not file.has("STORY") and (len(signs) > 1 or not has_verticals):
        file.line = min(found.values())
        unusable = ", ".join(f"{_BRIDGE[name]} (*{name})" for name in found)
        cause = f"this is a bridge, not a building: it has no storeys, and its {unusable}"
        remedy = "Naejin evaluates buildings of columns, walls and floors. Give it such a model."
        raise Refusal(f"{cause} cannot be used", remedy)


def list_unread(draft: Draft, cases: Mapping[str, LoadCase], in_mass: Mapping[str, float]) -> None:
    file = draft.file
    blocking: dict[str, bool] = {}
    for block in file.blocks:
        if block.name in file.asked or not (block.arguments or any(block.rows())):
            continue
        case = cases.get(block.case)
        lateral = case and case.kind in ("wind", "seismic") and case.name not in in_mass
        matters = _STRUCTURAL.search(block.name) or (_LOAD.search(block.name) and not lateral)
        matters = bool(matters) and not _HARMLESS.fullmatch(block.name)
        blocking[block.name] = blocking.get(block.name, False) or bool(matters)
    harmless = Text(
        "A block that the evaluation does not use; it is kept for writing MIDAS files",
        "평가에 쓰이지 않는 블록: MIDAS 파일로 내보낼 때 그대로 유지",
    )
    for name, blocks_pass in blocking.items():
        reason = Text(
            f"*{name} is not read, and may change stiffness, supports or weight: "
            "model its effect in another way, or remove it",
            f"*{name} 블록은 읽지 않았으며 강성, 지점 또는 중량에 영향을 줄 수 있음: "
            "다른 방법으로 모델링하거나 삭제 필요",
        )
        draft.left_out.append(LeftOut(f"*{name}", reason if blocks_pass else harmless, blocks_pass))
