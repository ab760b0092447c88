"""The manual's beam, column and brace, line by line."""

from pathlib import Path

import pytest

from naejin.kernel.api import calculate
from naejin.kernel.units import shown

PAGE = Path(__file__).parents[2] / "docs" / "steel.md"


@pytest.mark.parametrize("heading", ["Beam", "Column", "Brace"])
def test_each_line(heading):
    lines = PAGE.read_text("utf-8").split(f"### {heading}\n")[1].split("\n#")[0].splitlines()
    _, _, name, *inputs = next(line for line in lines if line.startswith("naejin")).split()
    (check,) = calculate(name, [dict(pair.split("=") for pair in inputs)])[0].checks
    steps = {step.symbol: step.value for step in check.steps} | {"ratio": check.ratio}
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line][2:]
    assert len(rows) == 10
    for symbol, _, printed, unit in rows:
        digits = len(printed.partition(".")[2])
        assert f"{shown(steps[symbol], unit):,.{digits}f}" == printed, symbol
