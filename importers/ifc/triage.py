"""Sets aside, before any meshing, the products whose class alone says they are no structure."""

import re
from collections.abc import Sequence

from naejin.importers.ifc.ledger import Ledger
from naejin.importers.ifc.makeup import known_kind
from naejin.importers.ifc.materials import STRUCTURAL, plain
from naejin.importers.ifc.products import Product
from naejin.kernel.text import Text

STAIRS = ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight")
_WHOLES = ("IfcWall", "IfcSlab", "IfcColumn", "IfcBeam", "IfcFooting")
_NEVER_BUILT = (
    "IfcDistributionElement", "IfcElementComponent", "IfcFurnishingElement", "IfcGeographicElement",
)  # fmt: skip
_SURROUNDINGS = re.compile(
    r"\b(tree|baum|plant(ing)?|rpc|cars?|pkw|bicycle|fahrrad|parking space|parkplatz|marking"
    r"|markierung|terrain|topo\w*|gel[aä]nde|person)\b|수목|조경|주차 ?구획|지형|植物|地形|дерево"
)
MEMBER = re.compile(
    r"beam|girder|column|brace|wall|slab|träger|stütze|wand|decke|viga|pilar|기둥|거더|가새|벽체"
    r"|슬래브|(?<![가-힣])보(?![가-힣])|梁|柱|балка|колонна"
)
_ROOF = re.compile(r"roof|dach|옥상|지붕|屋顶|屋上")
_NO_BODY = ("Axis", "FootPrint", "Box", "Annotation", "Plan")
_NO_WEIGHT = {
    "IfcFeatureElement": Text(
        "An opening or recess, cut from its host", "개구부·홈: 모체에서 공제"
    ),
    "IfcVirtualElement": Text("A boundary with no substance", "실체가 없는 가상 경계"),
    "IfcProduct": Text("A storey, site, grid or annotation", "층·대지·그리드·주석"),
    "IfcStructuralItem": Text(
        "Part of an analysis model that was not used", "사용하지 않은 해석모델의 요소"
    ),
    "IfcStructuralActivity": Text(
        "A load of an analysis model that was not used", "사용하지 않은 해석모델의 하중"
    ),
    "IfcReinforcingElement": Text(
        "Reinforcement: its weight is in the concrete's", "철근: 중량은 콘크리트 단위중량에 포함"
    ),
    "IfcRailing": Text("A railing: its weight is not counted", "난간: 중량 미산정"),
    "IfcElement": Text(
        "Furniture, services or fixings: their weight is not counted",
        "가구·설비·부속: 중량 미산정",
    ),
}
_IGNORED = Text("Ignored by the project file", "프로젝트 파일에서 제외로 지정")
_BY_PARTS = Text("An assembly, read through its parts", "조립체: 구성 부재별로 읽음")
_IN_WHOLE = Text("A layer or piece of an element that was read whole", "전체로 읽은 부재의 일부")
_OUTSIDE = Text("Site furniture or landscape", "부지 시설물·조경")
_FILLING = Text("A door or window: only its weight is used", "창호: 중량만 반영")
_SPACE = Text("A space: its name sets the live load", "실: 이름을 활하중 산정에 사용")


def worth_meshing(products: Sequence[Product], ledger: Ledger) -> list[Product]:
    wanted = []
    for product in products:
        reason = _set_aside(product)
        if reason:
            ledger.leave([product], reason)
        if reason is None or (reason is _SPACE and product.entity.Representation):
            wanted.append(product)
    return wanted


def is_layer(product: Product) -> bool:
    """A part that gives its wall or slab a shape, where that has none of its own."""
    return product.family == "IfcBuildingElementPart" and product.within in _WHOLES


def _is_built(product: Product) -> bool:
    """A balustrade, sunshade or the like that is wholly of concrete or masonry."""
    kinds = {layer.substance and layer.substance.kind for layer in product.layers}
    heavy = bool(kinds) and kinds <= {"concrete", "masonry"}
    return heavy and not any(map(product.entity.is_a, _NEVER_BUILT))


def _has_body(product: Product) -> bool:
    """A wall that is exported as its layers may keep an axis of its own."""
    views = getattr(product.entity.Representation, "Representations", None) or ()
    return any(getattr(view, "RepresentationIdentifier", None) not in _NO_BODY for view in views)


def _is_outside(product: Product) -> bool:
    """A plant room's wall and a roof garden's soil are not, whatever else their names say."""
    label = plain(product.label)
    if not _SURROUNDINGS.search(label):
        return False
    carried = MEMBER.search(label) or _ROOF.search(label)
    return not (carried and known_kind(product) in (*STRUCTURAL, "finish"))


def _set_aside(product: Product) -> Text | None:
    role, parent = product.override.role, product.parent
    if product.family == "IfcSpace":
        return _SPACE
    if role == "ignore":
        return _IGNORED
    physical = product.family == "IfcElement" or product.family == "IfcRailing"
    if product.family in _NO_WEIGHT and not (physical and (role or _is_built(product))):
        return _NO_WEIGHT[product.family]
    if product.children and not _has_body(product):
        return _BY_PARTS
    if role:
        return None
    if product.family in ("IfcDoor", "IfcWindow"):
        return _FILLING
    if parent and is_layer(product) and _has_body(parent):
        return _IN_WHOLE
    if product.family == "IfcBuildingElementProxy" and _is_outside(product):
        return _OUTSIDE
    return None
