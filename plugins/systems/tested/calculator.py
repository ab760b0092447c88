"""`naejin calc tested-component`."""

from pathlib import Path

from pydantic import Field

from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Sheet
from naejin.kernel.text import Text
from naejin.kernel.units import shown
from naejin.plugins.systems.tested.backbones import LEAST_SPECIMENS, cyclic_rule
from naejin.plugins.systems.tested.reading import findings_of
from naejin.plugins.systems.tested.settings import Series
from naejin.plugins.systems.tested.sheets import TITLE, series_blocks


class SeriesInputs(Series):
    specimens: str = Field(min_length=1, description="Their sheets, parted by semicolons or commas")


def _calculate(inputs: SeriesInputs, context: Context) -> Calculation:
    names = inputs.specimens.split(";" if ";" in inputs.specimens else ",")
    found = findings_of(inputs, [Path(name.strip()) for name in names])
    cyclic, permanent = cyclic_rule(found.fullness), inputs.permanent_ductility
    d, Q = ("rad", "knm") if inputs.action == "moment" else ("mm", "kn")
    values: dict[str, object] = {
        "enough_specimens": len(names) >= LEAST_SPECIMENS,
        "force_controlled": not found.ductile(),
        "force_controlled_secondary": not found.ductile(secondary=True),
        "energy_ratio": found.fullness,
        "cyclic": cyclic,
    }
    for name, side, Q_CL in zip(
        ("positive", "negative"), found.sides, found.lower_bounds, strict=True
    ):
        forces = {"qb": side.Q_B, "qc": side.Q_C, "qe": side.Q_E, "qcl": Q_CL}
        own: dict[str, object] = {
            "type": side.type,
            f"k_{Q}_{d}": shown(side.K, found.units[1]),
            f"b_{d}": side.B,
            f"c_{d}": side.C,
            f"e_{d}": side.E,
            **{f"{key}_{Q}": shown(force, found.units[1]) for key, force in forces.items()},
        }
        for key, applies, by_level in (
            (f"{{}}_{d}", found.ductile(), side.limits(permanent)),
            ("m_{}", found.ductile(), side.m(permanent)),
            ("m_secondary_{}", found.ductile(True), side.m(permanent, True)),
        ):
            own |= {key.format(lv.lower()): v if applies else None for lv, v in by_level.items()}
        values |= {f"{name}_{key}": value for key, value in own.items()}
    blocks = series_blocks(Text("Specimens", "실험체"), found, cyclic)
    return Calculation(values, sheets=[Sheet("members", TITLE, blocks)])


TESTED_COMPONENT = Calculator("tested-component", TITLE, SeriesInputs, _calculate)
