"""Reading time of MIDAS frames against their size, and against only splitting the same text."""

import tempfile
from functools import partial
from itertools import product
from pathlib import Path

from benchmarks.measuring import in_turns
from naejin.importers.midas.reader import read_midas


def frame(storeys: int, bays: int) -> str:
    """A regular frame with a line load on every beam."""
    side = bays + 1
    grid = list(product(range(storeys + 1), range(side), range(side)))
    node = {at: number for number, at in enumerate(grid, 1)}
    lines = [
        (section, node[at], node[to])
        for at in grid
        for section, step in ((1, (1, 0, 0)), (2, (0, 1, 0)), (2, (0, 0, 1)))
        if (to := (at[0] + step[0], at[1] + step[1], at[2] + step[2])) in node
        and (section == 1 or at[0])
    ]
    shape = "CC, 0, 0, 0, 0, 0, 0, YES, NO, SB, 2"
    load = "BEAM, UNILOAD, GZ, NO, NO, LY, , , , 0, -20, 1, -20, 0, 0, 0, 0, , NO, 0, 0, NO, "
    rows = [
        "*UNIT\nKN, M, KJ, C\n*NODE",
        *(f"{n}, {6 * i}, {6 * j}, {3.5 * k}" for (k, j, i), n in node.items()),
        "*ELEMENT",
        *(f"{n}, BEAM, 1, {s}, {a}, {b}, 0, 0" for n, (s, a, b) in enumerate(lines, 1)),
        "*MATERIAL\n1, CONC, C24, 0, 0, , C, NO, 0.05, 2, 2.5e7, 0.2, 1e-5, 24, 0",
        f"*SECTION\n1, DBUSER, C1, {shape}, 0.8, 0.8\n2, DBUSER, G1, {shape}, 0.7, 0.4",
        "*STORY",
        *(f"NAME={k + 1}F, {3.5 * k}, {'YES' if k else 'NO'}" for k in range(storeys + 1)),
        f"*CONSTRAINT\n1to{side * side}, 111111, \n*STLDCASE\nDL, D, \n*USE-STLD, DL\n*BEAMLOAD",
        *(f"{n}, {load}" for n, line in enumerate(lines, 1) if line[0] == 2),
        "*ENDDATA\n",
    ]
    return "\n".join(rows)


def _split(path: Path) -> object:
    return [[field.strip() for field in row.split(",")] for row in path.read_text().splitlines()]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "frame.mgt"
        for storeys, bays in ((10, 6), (30, 12), (60, 20)):
            path.write_text(frame(storeys, bays))
            size = path.stat().st_size / 1e6
            ours, split = in_turns(partial(read_midas, path), partial(_split, path))
            print(
                f"{storeys} storeys of {bays} x {bays} bays, {size:.2f} MB: {ours:.2f} s CPU, "
                f"{ours / size:.2f} s/MB, {ours / split:.1f} times splitting the text"
            )


if __name__ == "__main__":
    main()
