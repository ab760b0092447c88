"""What a material's name says that it is, in the languages that models come in."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from naejin.kernel.elements import Material
from naejin.kernel.facts import Fact, Origin

STRUCTURAL = ("concrete", "steel", "masonry", "timber")


@dataclass(frozen=True, slots=True)
class Substance:
    kind: str  # one of STRUCTURAL, or light, finish or glass
    kn_m3: float
    coat: bool = False  # it is laid on something, so nothing thick is made of it


_INSULATION = (
    r"insul|d[aä]e?mm|isol|aisla|단열|보온|스티로|保温|断熱|утепл|минват|\b[ex]ps\b|polyst"
    r"|wool|wolle"
)
_PAINTS = r"paint|farbe|페인트|도장|涂料|塗装|краск"
_MEMBRANES = r"membran|bitum|epdm|barrier|방수|防水"
_FILMS = rf"plastic|kunststoff|pvc|carpet|{_MEMBRANES}|{_PAINTS}"
_WRAPS = rf"{_MEMBRANES}|foil|folie|wrap|paper|retarder|방습|투습"
_ALUMINIUM = r"alumin|알루미|铝|アルミ|алюмин"
_KN_M3_ALUMINIUM = 27.0
_GYPSUM = (
    r"gyps|gips|plasterboard|drywall|trockenbau|석고|石膏|гипс|yeso|gesso|pl[aâ]tre|partition"
    r"|칸막이"
)
_PANELS = r"pane+l|siding|cladding|shingle|패널|판넬|사이딩|강판|パネル|サイディング|панел"
_MORTARS = (
    r"mortar|m[oö]rtel|screed|estrich|plaster\b|putz\b|stucco|render\b|grout|\btiles?\b|fliese"
    r"|모르타르|몰탈|미장|타일|砂浆|面砖|墙面|抹灰|モルタル|стяжк|штукатур|плитк|fu(ss|ß)boden"
    r"|terrazzo|mortero|argamassa|dekvloer"
)
# The first match decides, so "concrete block" and "metal stud" come before "concrete" and "metal".
# fmt: off
_WORDS: tuple[tuple[str, float, str], ...] = (
    ("light", 0.0, r"\bair\b(?!.?entrain)|luft(?!poren)|공기|중공층|空气|空気|воздуш|spouw"),
    ("light", 0.6, r"stud(?![iy])|st[aä]nder|스터드|경량 ?철골|龙骨|軽鉄|furring|sandwich|샌드위치|"
                   + _INSULATION),
    ("light", 9.0, _GYPSUM),
    ("glass", 25.0, r"(?<!dou)glas(?!s?.?(fib|faser|block|brick|baustein))|vidr|verre|vetro|стекл"
                    r"|glaz(?!ed.?(brick|block|tile))|유리(?! ?(섬유|블))|玻璃(?!纤维|砖)|ガラス"),
    ("light", _KN_M3_ALUMINIUM, _ALUMINIUM),
    ("light", 12.0, _FILMS),
    ("masonry", 7.0, r"\b(alc|aac)\b|aerated|porenbeton|gasbeton|ytong|加气|газобетон|пенобетон"),
    ("finish", 20.0, _MORTARS),
    ("masonry", 14.0, r"block|\bcmu\b|leichtbeton|블[록럭]|砌块|ブロック|блок|bloque|bloco"
                      r"|parpaing"),
    ("concrete", 24.0, r"concret|b[eé]ton|hormig|calcestr|콘크리트|철콘|混凝土|砼|コンクリ|бетон"
                       r"|\b(rc|stb|conc|con'c)\b|precast|hollow ?core|\bc\d\d/\d\d"),
    ("masonry", 19.0, r"mason|brick|mauer|ziegel|kalksand|kalkzand|limestone|baksteen|metsel|벽돌"
                      r"|조적|砖|砌体|磚|煉瓦|レンガ|кирпич|кладк|ladrillo|mamposter|alvenaria"
                      r"|tijolo|brique|ma[cç]onn|muratura|matton|laterizi"),
    ("masonry", 22.0, r"stone|stein|granit|marble|석재|화강|대리석|石材|камень|piedra|pietra"
                      r"|pierre"),
    ("timber", 5.0, r"timber|wood|lumber|holz|hout|bois|madera|madeira|legno|glulam|\bclt\b"
                    r"|\b(pine|fir|oak|osb)\b|목재|목조|합판|집성|木|дерев|древес|\bgl ?\d\d"),
    ("steel", 77.0, r"steel|stahl|staal|acier|acero|\ba[cç]o\b|acciaio|metal|\biron\b|강재|철골"
                    r"|강철|형강|스틸|钢|鋼|鉄骨|金属|сталь|металл|\bs ?(235|275|355|420|460)"
                    r"|\bq(235|345|355)|\b(ss|sm|sn|shn|srt)\d{3}|\ba(36|992|572)\b"),
    ("finish", 18.0, r"sand|gravel|kies|soil|earth|grass|hardcore|모래|자갈|잡석|흙|ceramic|керам"
                     r"|finish|마감"),
)
# fmt: on
_PATTERNS = [
    (re.compile(words), Substance(kind, weight, coat=words in (_FILMS, _MORTARS)))
    for kind, weight, words in _WORDS
]

DEFAULTS = {
    "concrete": Substance("concrete", 24.0),
    "steel": Substance("steel", 77.0),
    "masonry": Substance("masonry", 19.0),
    "timber": Substance("timber", 5.0),
    "light": Substance("light", 5.0),
    "finish": Substance("finish", 20.0),
}
# Young's modulus, Poisson's ratio, and the range within which a modulus in the file is believed.
_ELASTIC = {
    "concrete": (25_000.0, 0.2, (10e3, 50e3)),
    "steel": (205_000.0, 0.3, (180e3, 220e3)),
    "masonry": (2_000.0, 0.25, (300.0, 15e3)),
    "timber": (10_000.0, 0.3, (4e3, 20e3)),
}
_BELIEVED_KN_M3 = {"concrete": (16, 28), "steel": (74, 82), "masonry": (4, 28), "timber": (3, 10)}
_CONCRETE_GRADE = re.compile(
    r"(?<![a-z])(?:c|fck ?=? ?)(\d\d)(?:[/_-](\d\d))?(?![\d.])|(\d\d) ?mpa"
)
_STEEL_GRADE = re.compile(r"(?<![a-z])(ss|sm|sn|shn|s|q) ?(\d{3})(?!\d)")


def is_insulation(name: str) -> bool:
    return bool(re.search(_INSULATION, plain(name)))


def is_paint(name: str) -> bool:
    return bool(re.search(_PAINTS, plain(name)))


def is_film(name: str) -> bool:
    """Paint or a membrane, which has no thickness to speak of."""
    return bool(re.search(f"{_WRAPS}|{_PAINTS}", plain(name))) and not is_sheeting(name)


def is_sheeting(name: str) -> bool:
    """Whether a layer is made of panels that need fixing, unlike a coat, a lining or a filling."""
    text, substance = plain(name), substance_of(name)
    if not text or re.search(f"{_WRAPS}|{_GYPSUM}", text):
        return False
    if substance and substance.kind in (*STRUCTURAL, "glass"):
        return True
    body = body_of(name, ("steel", "timber"))
    if re.search(_PANELS, text):
        return not is_insulation(name) or bool(body or re.search(_ALUMINIUM, text))
    if substance is None or re.search("sandwich|샌드위치", text):
        return True
    return bool(body) if substance.coat else substance.kn_m3 == _KN_M3_ALUMINIUM


def plain(text: str) -> str:
    """Lower case, with words that were run together or joined by underscores set apart."""
    text = unicodedata.normalize("NFKC", text)
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text).lower()


@lru_cache(maxsize=4096)
def substance_of(name: str) -> Substance | None:
    text = plain(name)
    return next((substance for pattern, substance in _PATTERNS if pattern.search(text)), None)


def body_of(name: str, kinds: tuple[str, ...] = ("concrete", "masonry")) -> Substance | None:
    """The concrete or masonry in a name that may also speak of its finish or insulation."""
    text = plain(name)
    heavy = (pair for pair in _PATTERNS if pair[1].kind in kinds)
    return next((substance for pattern, substance in heavy if pattern.search(text)), None)


def substance_from(properties: Mapping[str, float]) -> Substance | None:
    """For a material with a code for a name: its stiffness and density may still tell."""
    e, weight = properties.get("e", 0.0), properties.get("kn_m3", 0.0)
    for kind, (_, _, (low, high)) in _ELASTIC.items():
        lightest, heaviest = _BELIEVED_KN_M3[kind]
        if low <= e <= high and lightest <= weight <= heaviest:
            return Substance(kind, weight)
    return None


def make_material(
    name: str, substance: Substance, properties: Mapping[str, float], described_as: str
) -> Material:
    """Values in the file are used where they are believable for that kind of material."""
    kind = substance.kind if substance.kind in STRUCTURAL else "other"
    e, poisson, (low, high) = _ELASTIC.get(kind, (1000.0, 0.25, (0.0, 0.0)))
    lightest, heaviest = _BELIEVED_KN_M3.get(kind, (0.01, 30))
    weight = properties.get("kn_m3", 0.0)
    facts = _strengths(kind, plain(name), properties) or _strengths(kind, plain(described_as), {})
    if facts and not _strengths(kind, plain(name), properties):
        value = next(iter(facts.values())).value
        name = f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}"
    return Material(
        name,
        kind,
        properties["e"] if low < properties.get("e", 0.0) <= high else e,
        poisson,
        (weight if lightest <= weight <= heaviest else substance.kn_m3) * 1e-6,
        facts,
    )


def _strengths(kind: str, text: str, properties: Mapping[str, float]) -> dict[str, Fact]:
    found: dict[str, float | str] = {}
    if kind == "concrete":
        if 10 <= properties.get("fc", 0.0) <= 100:
            found["fck_mpa"] = round(properties["fc"], 2)
        elif (grade := _CONCRETE_GRADE.search(text)) and int(grade[1] or grade[3]) >= 12:
            # A lone C30 may be a cube strength, which is a quarter above the cylinder's.
            cube = grade[0].startswith("c") and not grade[2] and re.search("混凝土|砼", text)
            found["fck_mpa"] = float(grade[1] or grade[3]) * (0.8 if cube else 1.0)
    elif kind == "steel":
        if grade := _STEEL_GRADE.search(text):
            found["grade"] = f"{grade[1]}{grade[2]}".upper()
            if grade[1] in ("s", "q"):
                found["fy_mpa"] = float(grade[2])
        if 180 <= properties.get("fy", 0.0) <= 800:
            found["fy_mpa"] = round(properties["fy"], 1)
    return {key: Fact(value, Origin.MODEL) for key, value in found.items()}
