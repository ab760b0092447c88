"""Small MIDAS models, written by the rules of the format and not by our writer."""

from naejin.importers.midas.reader import read_midas
from naejin.kernel.weights import floor_weights

CENTRED = "CC, 0, 0, 0, 0, 0, 0, YES, NO"
# One bay of 6 by 4 m and 3 m high, in kN and m. Columns 1-4 are 400 by 500, beams 5-8 300 by 600.
BAY = {
    "VERSION": "9.5.5",
    "UNIT": "KN, M, KJ, C",
    "STRUCTYPE": "0, 1, 1, NO, YES, 9.806, 0, NO, NO, NO",
    "NODE": "1, 0, 0, 0\n2, 6, 0, 0\n3, 6, 4, 0\n4, 0, 4, 0\n"
    "5, 0, 0, 3\n6, 6, 0, 3\n7, 6, 4, 3\n8, 0, 4, 3",
    "ELEMENT": "1, BEAM, 1, 1, 1, 5, 0, 0\n2, BEAM, 1, 1, 2, 6, 0, 0\n3, BEAM, 1, 1, 3, 7, 0, 0\n"
    "4, BEAM, 1, 1, 4, 8, 0, 0\n5, BEAM, 1, 2, 5, 6, 0, 0\n6, BEAM, 1, 2, 6, 7, 0, 0\n"
    "7, BEAM, 1, 2, 8, 7, 0, 0\n8, BEAM, 1, 2, 5, 8, 0, 0",
    "MATERIAL": "1, CONC, 콘크리트, 0, 0, , C, NO, 0.05, 2, 2.5e+007, 0.2, 1e-05, 24, 0",
    "SECTION": f"1, DBUSER, C1, {CENTRED}, SB, 2, 0.5, 0.4, 0, 0, 0, 0, 0, 0, 0, 0\n"
    f"2, DBUSER, G1, {CENTRED}, SB, 2, 0.6, 0.3, 0, 0, 0, 0, 0, 0, 0, 0",
    "THICKNESS": "1, VALUE, T200, YES, 0.2, 0, NO, 0, 0",
    "STLDCASE": "DL, D, \nLL, L, ",
    "STORY": "NAME=1F, 0, NO, 6, 4, 3, 2, 0.3, 0.2, 0, 0, 1, 1, 0.9, 0.6, 0\n"
    "NAME=Roof, 3, YES, 6, 4, 3, 2, 0.3, 0.2, 0, 0, 1, 1, 0.9, 0.6, 0",
    "CONSTRAINT": "1to4, 111111, ",
    "LOADTOMASS": "XY, YES, YES, YES, YES, 9.806\nDL, 1",
    "USE-STLD, DL": "",
    "SELFWEIGHT": "0, 0, -1, ",
    "FLOADTYPE": '"Roof, flat", \nDL, -5, NO, LL, -2, NO',
    "FLOORLOAD": '"Roof, flat", 2, 0, 0, 0, 0, GZ, NO, , NO, NO, , 5, 6, \\\n 7, 8',
}
# Half of the columns, the beams and the roof load.
BAY_KN = 24 * (4 * 0.2 * 3 / 2 + 0.18 * 20) + 5 * 24
BRICK = "2, USER, 시멘트벽돌, 0, 0, , C, NO, 0.05, 2, 2e6, 0.25, 0, 20, 0"


def bay(more=None, without=(), **replaced):
    """`more` adds rows to a block, or a block at the end; `without` drops elements."""
    blocks = {**BAY, **{name.replace("_", "-"): text for name, text in replaced.items()}}
    rows = blocks["ELEMENT"].split("\n")
    blocks["ELEMENT"] = "\n".join(row for row in rows if int(row.split(",")[0]) not in without)
    for name, text in (more or {}).items():
        blocks[name] = f"{blocks[name]}\n{text}" if name in blocks else text
    body = "".join(f"*{n}    ; a remark \\\n{t}\n\n" for n, t in blocks.items() if t is not None)
    return f"; midas Gen Text(MGT) File.\n\n{body}*ENDDATA\n"


def save(folder, text, name="bay.mgt"):
    path = folder / name
    path.write_bytes(text.replace("\n", "\r\n").encode("cp949"))
    return path


def read(folder, *args, **kwargs):
    return read_midas(save(folder, bay(*args, **kwargs)))


def weight_kn(building):
    return sum(floor_weights(building).values()) / 1e3


def beam_load(element, values, direction="GZ", kind="UNILOAD"):
    padded = ", ".join(map(str, [*values, *[0] * (8 - len(values))]))
    return (
        f"{element}, BEAM, {kind}, {direction}, NO, NO, aDir[1], , , , {padded}, , NO, 0, 0, NO, "
    )
