"""The schedule's sheets and columns, and what a model says for each."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeAlias

from naejin.importers.notation import parse_section
from naejin.importers.sheets import plain
from naejin.kernel.elements import Beam, Component, Element, Footing, Frame, Slab, Wall
from naejin.kernel.facts import Field, Origin, Value
from naejin.kernel.hooks import Checker
from naejin.kernel.registry import Registry
from naejin.kernel.systems import System
from naejin.kernel.text import Text

# By kind and key. Several systems may each ask for one key in their own way.
Fields: TypeAlias = Mapping[str, Mapping[str, list[Field]]]

SHEETS = {
    "column": Text("Columns", "기둥"),
    "beam": Text("Beams", "보"),
    "brace": Text("Braces", "가새"),
    "wall": Text("Walls", "벽체"),
    "infill": Text("Infill", "채움벽"),
    "partition": Text("Partitions", "칸막이벽"),
    "slab": Text("Slabs", "슬래브"),
    "footing": Text("Footings", "기초"),
    "load": Text("Loads", "하중"),
    "component": Text("Components", "비구조요소"),
}
# The columns that say what a row is about, with the other names that they go by.
LABELS = {
    "kind": (Text("Kind", "종류"), ("부재종류",)),
    "mark": (Text("Mark", "부재명"), ("부호", "기호", "부재", "부재기호", "name")),
    "storeys": (Text("Storeys", "층"), ("storey", "story", "stories", "floor", "층수", "적용층")),
    "element": (Text("Single element", "개별 요소"), ("id", "요소", "요소번호")),
    "count": (Text("Count", "개수"), ("수량",)),
    "note": (Text("Note", "비고"), ("notes", "remark", "remarks", "메모")),
    "shown": (Text("As shown from the model", "모델에서 가져온 값"), ()),
}
# The headings of drawings. What is given for one end, or for no place, holds all along a member.
_AS_DRAWN = {
    "section": ("size", "크기", "단면크기", "단면치수", "규격", "b x d", "b x h"),
    "bars": ("main bar", "주철근"),
    "ties": ("hoop", "hoops", "띠철근", "대근", "띠철근 단부"),
    "ties_middle": ("띠철근 중앙부", "띠철근 중앙", "중앙 띠철근"),
    "stirrups": ("stirrup", "스터럽", "늑근", "스터럽 단부", "단부 늑근", "늑근 단부"),
    "stirrups_middle": ("스터럽 중앙부", "중앙부 늑근", "늑근 중앙부"),
    "top_i": ("단부 상부근", "상부근 단부"),
    "bottom_i": ("단부 하부근", "하부근 단부"),
    "top_middle": ("상부근 중앙부", "중앙 상부근", "상부근 중앙"),
    "bottom_middle": ("하부근 중앙부", "중앙 하부근", "하부근 중앙"),
    "thickness_mm": ("thk", "벽두께"),
    "fck_mpa": ("fck", "콘크리트 강도"),
}
_PREFIXES = {
    "rectangle": "", "circle": "Φ", "pipe": "P-", "I": "H-", "box": "B-", "T": "T-",
    "channel": "C-", "angle": "L-",
}  # fmt: skip
_FRAMES, _WALLS = ("column", "beam", "brace"), ("wall", "infill")


def _sized_section(text: str) -> None:
    section = parse_section(text)
    if max(section.h, section.b) < 10 or max(section.h, section.b) > 10_000:
        raise ValueError(f"the sizes in '{text}' are not in mm")


# fmt: off
OWN_FIELDS = (
    Field("section", Text("Section", "단면"), _FRAMES, example="400x600", parse=_sized_section,
          help=Text("Width b by depth h, or as in H-400x200x8x13. A column's h lies along X "
                    "unless the model turns it.",
                    "폭 b x 춤 h 또는 H-400x200x8x13. 회전하지 않은 기둥의 h는 X방향입니다.")),
    Field("size_x_mm", Text("Size along X", "X방향 크기"), ("footing",), "number", "2400",
          bounds=(100, 300_000)),
    Field("size_y_mm", Text("Size along Y", "Y방향 크기"), ("footing",), "number", "2400",
          bounds=(100, 300_000)),
    Field("thickness_mm", Text("Thickness", "두께"), (*_WALLS, "footing"), "number", "200",
          bounds=(50, 6000),
          help=Text("In mm, or in bricks: 0.5B, 1.0B, 1.5B.", "mm 또는 0.5B, 1.0B, 1.5B.")),
    Field("material", Text("Material", "재료"), (*_FRAMES, *_WALLS),
          choices=("concrete", "steel", "masonry")),
    Field("secondary", Text("Secondary member", "2차부재"), (*_FRAMES, "wall"), "flag"),
    Field("spandrel", Text("Spandrel or coupling beam", "인방보·연결보"), ("beam",), "flag"),
    Field("beside_opening", Text("Pier beside an opening", "개구부에 접한 벽체"), ("wall",),
          "flag"),
    Field("effective_height_mm", Text("Effective height of a pier", "벽체 유효높이"), ("wall",),
          "number", "1200", bounds=(200, 20_000)),
    Field("dead_kn_m2", Text("Dead load", "고정하중"), ("load",), "number", "4.5", bounds=(0, 50),
          help=Text("Beyond the self-weight of what is modelled. It replaces the floor's own.",
                    "모델링된 부재의 자중은 제외합니다. 모델의 바닥하중을 대체합니다.")),
    Field("live_kn_m2", Text("Live load", "활하중"), ("load",), "number", "3", bounds=(0, 50)),
    Field("category", Text("Category", "분류"), ("component",)),
    Field("weight_kn", Text("Weight", "중량"), ("component",), "number", "1.2",
          bounds=(0.001, 10_000)),
    Field("area_m2", Text("Area", "면적"), ("component",), "number", "0.72",
          bounds=(0.001, 10_000)),
    Field("host", Text("Fixed to element", "지지 부재"), ("component",)),
)
# fmt: on


def fields_of(registry: Registry) -> Fields:
    """The schedule's own fields, and those of every registered system and checker."""
    owners: list[System | Checker] = [*registry.all("systems", System).values()]
    owners += registry.all("checks", Checker).values()
    found: dict[str, dict[str, list[Field]]] = defaultdict(dict)
    for field in (*OWN_FIELDS, *(f for owner in owners for f in owner.fields)):
        for kind in field.kinds:
            if field not in (same := found[kind].setdefault(field.key, [])):
                same.append(field)
    return dict(found)


def column_names(fields: Fields) -> dict[str, set[str]]:
    names = {key: {title.en, title.ko, *others} for key, (title, others) in LABELS.items()}
    for by_key in fields.values():
        for key, same in by_key.items():
            names.setdefault(key, set()).update(t for f in same for t in (f.title.en, f.title.ko))
            names[key].update(_AS_DRAWN.get(key, ()))
    return names


def kind_of(element: Element) -> str:
    if isinstance(element, Wall) and element.role != "structural":
        return "partition" if element.role == "partition" else "infill"
    return element.kind


def sheet_name(kind: str) -> str:
    return f"{SHEETS[kind].ko} {SHEETS[kind].en}" if kind in SHEETS else kind


def kind_named(name: str) -> str | None:
    """The kind that a sheet's name or a cell stands for, in either language or in both."""
    for kind, title in SHEETS.items():
        forms = (kind, title.en, title.ko, title.ko + title.en, f"{title.ko}일람표")
        if plain(name) in map(plain, forms):
            return kind
    return {"벽": "wall", "허리벽": "infill", "sill": "infill", "거더": "beam"}.get(plain(name))


def model_value(element: Element, key: str) -> Value | None:
    """What the element has for a column before the schedule is read. Guesses are not shown."""
    if (own := _attributes(element).get(key)) is not None:
        return own or None
    material = getattr(element, "material", None)
    fact = element.facts.get(key) or (material.facts.get(key) if material else None)
    return fact.value if fact and fact.origin in (Origin.MODEL, Origin.PROJECT) else None


def _attributes(element: Element) -> dict[str, Value | None]:
    found: dict[str, Value | None] = {}
    if isinstance(element, Frame | Wall | Slab):
        found["material"] = element.material.kind
    if isinstance(element, Wall | Slab | Footing):
        found["thickness_mm"] = round(element.thickness, 1)
    if isinstance(element, Frame):
        found["section"] = _designation(element)
    if isinstance(element, Beam):
        found["spandrel"] = element.spandrel
    elif isinstance(element, Wall):
        found["beside_opening"] = element.beside_opening
        found["effective_height_mm"] = round(element.effective_height or 0.0, 1)
    elif isinstance(element, Footing):
        found |= {"size_x_mm": round(element.size_x, 1), "size_y_mm": round(element.size_y, 1)}
    elif isinstance(element, Component):
        found["category"] = element.category
        found |= {"weight_kn": element.weight / 1e3, "area_m2": element.area / 1e6}
    return found


def _designation(frame: Frame) -> str:
    s = frame.section
    if s.shape == "general":
        return s.name
    sizes = {"rectangle": [s.b, s.h], "circle": [s.h], "pipe": [s.h, s.tw]}
    written = (f"{round(size, 1):g}" for size in sizes.get(s.shape, [s.h, s.b, s.tw, s.tf]))
    return _PREFIXES[s.shape] + "x".join(written)
