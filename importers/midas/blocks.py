"""What is said about the blocks that the reader does not use. All of them are kept."""

import re
from collections.abc import Mapping, Sequence

from naejin.importers.midas.draft import Draft
from naejin.importers.midas.grammar import Block, Refusal
from naejin.kernel.building import LeftOut
from naejin.kernel.loads import LoadCase
from naejin.kernel.text import Text

# Display, grouping, design options and code loads: an evaluation does not depend on them.
_HARMLESS = re.compile(
    r".*COLOR|VERSION|PROJINFO|PRODUCT-.*|GRIDLINE|NAMED.*|.*GROUP.*|MEMBER.*|DGN-.*|.*-DGN.*"
    r"|ORTHOEFF-LC|SCALEUP-RS|WIND.*|SECTION MANAGER.*|ANAL-CTRL|.*DOMAIN.*|CUTLINE|LCOM.*"
    r"|LENGTH|K-FACTOR|CM-FACTOR|CB-FACTOR|LIMITSRATIO|SUP-EQ|.*REDUCTION.*|PUSHOVER.*|DYN-.*"
    r"|LOAD-SEQ|PNLOADTYPE|GSPRTYPE"
)
# What adds stiffness, restraint, mass or weight.
_STRUCTURAL = re.compile(
    "LINK|SPRING|SPR$|SPR-|MASS|RLS|RELEASE|CONSTR|SUPPORT|LOCALAXIS|SKEW|STAGE|TDN-|SSRF|SRF|SCALE"
    "|OPENING|ISOLAT|DAMPER|EFF-WIDTH|DIAP|OFFSET|ELEMENT|NODE|DEVICE|DROP|CAPITAL|INFILL"
)
_LOAD = re.compile("LOAD|PRES|PRETEN|WEIGHT|SPDISP|FINISH")
_END_OF_CASE = re.compile(r";\s*End of data for load case", re.IGNORECASE)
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


def _cases_around(blocks: Sequence[Block]) -> list[str | None]:
    """For each block, the load case that a remark of the export closes after it.

    It is "" where the last case is closed already, and None where the file does not say.
    """
    found: list[str | None] = []
    opened, closed = 0, False
    for block in blocks:
        if block.name == "USE-STLD":
            opened, closed = len(found), False
        found.append("" if closed else None)
        if block.case and not closed and _END_OF_CASE.search(block.body):
            found[opened:], closed = [block.case] * (len(found) - opened), True
    return found


def list_unread(
    draft: Draft, cases: Mapping[str, LoadCase], in_mass: Mapping[str, float], ignore: Sequence[str]
) -> None:
    file = draft.file
    blocking: dict[str, bool] = {}
    for block, around in zip(file.blocks, _cases_around(file.blocks), strict=True):
        if block.name in file.asked or not (block.arguments or any(block.rows())):
            continue
        case = cases.get(block.case if around is None else around)
        lateral = case and case.kind in ("wind", "seismic") and case.name not in in_mass
        # Whatever stands within a load case is a load, though its name may not say so.
        load = _LOAD.search(block.name) or (around and case and case.kind != "other")
        matters = _STRUCTURAL.search(block.name) or (load and not lateral)
        matters = bool(matters) and not _HARMLESS.fullmatch(block.name)
        blocking[block.name] = blocking.get(block.name, False) or bool(matters)
    harmless = Text(
        "A block that the evaluation does not use; it is kept for writing MIDAS files",
        "평가에 쓰이지 않는 블록: MIDAS 파일로 내보낼 때 그대로 유지",
    )
    for name, blocks_pass in blocking.items():
        if blocks_pass and name in (word.strip("* ").upper() for word in ignore):
            blocks_pass = False
            draft.assume(
                f"*{name} in the MIDAS file is ignored, as `ignore` under [midas] asks.",
                f"[midas]의 `ignore` 설정에 따라 MIDAS 파일의 *{name} 블록을 무시했습니다.",
            )
        reason = Text(
            f"*{name} is not read, and may change stiffness, supports or weight: "
            "model its effect in another way or, if it is harmless, name it in `ignore` under "
            "[midas]",
            f"*{name} 블록은 읽지 않았으며 강성, 지점 또는 중량에 영향을 줄 수 있음: "
            "다른 방법으로 모델링하거나, 영향이 없다면 [midas]의 `ignore`에 지정 필요",
        )
        draft.left_out.append(LeftOut(f"*{name}", reason if blocks_pass else harmless, blocks_pass))
