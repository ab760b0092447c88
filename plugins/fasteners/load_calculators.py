"""`naejin calc cladding-wind` and `naejin calc anchor`."""

from typing import Literal, Self

from pydantic import Field, model_validator

from naejin.kernel.checks import Check, Status, status_of
from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.project import Entry
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Sheet, Working
from naejin.kernel.text import Text
from naejin.plugins.fasteners.anchor_strengths import shear_strengths, tension_strengths
from naejin.plugins.fasteners.anchors import Anchor, Concrete, anchor_modes
from naejin.plugins.fasteners.modes import Forces
from naejin.plugins.fasteners.settings import Edition, Enclosure, Exposure
from naejin.plugins.fasteners.wind import Pressure, Wind, Zone

WIND = Text("Wind pressure on cladding", "외장재설계용 풍압")
_ANCHOR = Text("Anchor in concrete", "콘크리트용 앵커")


class WindInputs(Entry):
    wind_speed_ms: float = Field(ge=10, le=100, description="The basic speed V0 of that edition")
    exposure: Exposure = Field(description="A, B, C or D")
    height_m: float = Field(ge=1, le=550, description="The building's reference height")
    area_m2: float = Field(1, gt=0, le=1000, description="Tributary to one fastener")
    z_m: float | None = Field(None, ge=0, description="The cladding's height; the top by default")
    zone: Zone = Field("corner", description="corner or field")
    enclosure: Enclosure = Field("sealed", description="For the internal pressure")
    kzt: float = Field(1, ge=1, le=3, description="Topographic factor")
    iw: float | None = Field(None, ge=0.9, le=1.1, description="For wind; 1, or 1.05 from 200 m")
    wind_edition: Edition | None = Field(None, description="kds-41-12-00 by default")

    @model_validator(mode="after")
    def _on_the_building(self) -> Self:
        if (self.z_m or 0) > self.height_m:
            raise ValueError("z_m is above height_m")
        return self

    @property
    def edition(self) -> Edition:
        return self.wind_edition or "kds-41-12-00"

    def pressure(self) -> Pressure:
        wind = Wind(
            self.wind_speed_ms, self.exposure, self.height_m, self.edition, self.enclosure,
            self.kzt, self.iw,
        )  # fmt: skip
        return wind.pressure(self.zone, self.area_m2, self.z_m)

    def results(self, pressure: Pressure) -> dict[str, object]:
        return {
            "wind_edition": self.edition,
            "wind_return_period": 100 if self.edition == "kds-41-10-15" else 500,
            "wind_pressure_kn_m2": pressure.positive * 1e3,
            "wind_suction_kn_m2": pressure.suction * 1e3,
            "wind_load_factor": pressure.load_factor,
        }


def _wind(inputs: WindInputs, context: Context) -> Calculation:
    pressure = inputs.pressure()
    sheet = Sheet("nonstructural", WIND, [Working(WIND, pressure.steps)])
    return Calculation(inputs.results(pressure), sheets=[sheet])


class AnchorInputs(Concrete, Anchor):
    cause: Literal["gravity", "earthquake", "wind"] = Field(
        "earthquake", description="Of the forces: gravity, wind, or earthquake with Ω0"
    )
    tension_kn: float | None = Field(None, ge=0, description="Factored, on the whole group")
    shear_kn: float | None = Field(None, ge=0, description="Factored, toward `edge_mm`")
    lateral_kn: float | None = Field(None, ge=0, description="Factored, toward either side edge")


def _anchor(inputs: AnchorInputs, context: Context) -> Calculation:
    given = (inputs.shear_kn, inputs.tension_kn, inputs.lateral_kn)
    forces = Forces(inputs.cause, *(1e3 * (force or 0.0) for force in given))
    loaded = any(force is not None for force in given)
    pulled = tension_strengths(inputs, inputs, inputs.cause)
    # With no forces given, the shear may act any way.
    shorn = shear_strengths(inputs, inputs, inputs.cause, bool(forces.lateral) or not loaded)
    values: dict[str, object] = {
        f"{s.key.replace('-', '_')}_kn": s.value / 1e3 for s in (*pulled, *shorn)
    }
    values["design_tension_kn"] = min(s.value for s in pulled) / 1e3
    values["design_shear_kn"] = min(s.value for s in shorn) / 1e3
    modes = list(anchor_modes(inputs, inputs, forces))
    # A distance governs only where it is too short.
    worst = max((m for m in modes if m.unit != "mm" or m.ratio > 1), key=lambda mode: mode.ratio)
    if not loaded and worst.ratio <= 1:
        workings = [Working(s.title, s.steps) for s in (*pulled, *shorn)]
        return Calculation(values, sheets=[Sheet("nonstructural", _ANCHOR, workings)])
    checks = [
        Check(
            subject="anchor", check=m.key, title=m.title, clause=m.clause, demand=m.demand,
            capacity=m.capacity, unit=m.unit, status=status_of(m.demand, m.capacity), steps=m.steps,
        )
        for m in modes
    ]  # fmt: skip
    values["governing_mode"] = worst.title.en.lower()
    values["ratio"] = worst.ratio
    values["status"] = (Status.PASS if worst.ratio <= 1 else Status.FAIL).value
    return Calculation(values, checks)


CLADDING_WIND = Calculator("cladding-wind", WIND, WindInputs, _wind)
ANCHOR = Calculator("anchor", _ANCHOR, AnchorInputs, _anchor)
