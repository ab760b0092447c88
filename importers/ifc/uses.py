"""Live loads by the name of a space, from KDS 41 12 00:2022 table 3.2-1."""

import re
from collections.abc import Mapping

from naejin.importers.ifc.materials import plain
from naejin.importers.ifc.overrides import matches

STAIRS_KN_M2 = 5.0
# The first match decides: whether it is storage, kN/m², and words for it.
# fmt: off
_USES = (
    (True, 7.5, r"stacks|서고|书库|書庫"),
    (True, 6.0, r"warehouse|storage|storeroom|\blager|창고|仓库|库房|倉庫|склад|almac[eé]n"),
    (False, 5.0, r"archiv|문서 ?보관|档案|архив"),
    (False, 5.0, r"plant ?room|mechanical|electrical|technik|server|기계실|전기실|공조실|机房"
                 r"|機械室"),
    (False, 5.0, r"assembly|auditor|\baula\b|gym|sport|cafet|canteen|mensa|restaurant|dining hall"
                 r"|강당|체육관|식당|집회|礼堂|食堂|体育|retail|shop|매장|상점|lobby|로비"),
    (False, 5.0, r"stair|treppe|계단|楼梯|階段|лестни|escalera"),
    (False, 4.0, r"corridor|\bflur|fluchtflur|복도|走廊|廊下|коридор|pasillo"),
    (False, 3.0, r"class|lecture|seminar|laborator|library|교실|강의|실험|열람|도서|教室|класс"),
    (False, 3.0, r"parking|garage|주차|车库|駐車|гараж|balcon|balkon|발코니|阳台|балкон"),
    (False, 2.5, r"office|b[uü]e?ro|meeting|besprech|사무|교무|회의|办公|事務|офис|кабинет"
                 r"|oficina"),
    (False, 2.0, r"bedroom|living|bathroom|guest ?room|\bward\b|schlaf|wohn|kinder|침실|거실|안방"
                 r"|객실|병실|욕실|卧室|客厅|寝室|居間|спальн|гостин|комната|dormitorio"),
)
# fmt: on
_PATTERNS = [(re.compile(words), load, storage) for storage, load, words in _USES]


def live_load(name: str, given: Mapping[str, float]) -> tuple[float, bool] | None:
    """In kN/m², and whether it is storage. None where the name tells nothing."""
    text = plain(name)
    known = next(((load, stored) for words, load, stored in _PATTERNS if words.search(text)), None)
    for pattern, load in given.items():
        if matches(pattern, name):
            return load, bool(known and known[1])
    return known
