"""`naejin calc spectrum`."""

from pydantic import Field

from naejin.kernel.context import Context
from naejin.kernel.hooks import Calculator
from naejin.kernel.results import Calculation
from naejin.kernel.sheets import Sheet, Working
from naejin.kernel.text import Text
from naejin.plugins.guideline.hazard import LONG_PERIOD, site_spectrum
from naejin.plugins.guideline.settings import Site

_TITLE = Text("Evaluation spectrum", "평가지진의 가속도응답스펙트럼")


class SpectrumInputs(Site):
    return_period: int = Field(2400, description="In years")
    period_s: float | None = Field(None, ge=0, description="Gives Sa at this period")


def _calculate(inputs: SpectrumInputs, context: Context) -> Calculation:
    if inputs.s and not (inputs.zone or inputs.place):
        inputs = inputs.model_copy(update={"zone": "I"})  # the higher floor under a map value
    spectrum = site_spectrum(inputs, inputs.return_period)
    values = {
        "zone": spectrum.zone,
        "soil": spectrum.soil,
        "s_g": spectrum.s,
        "fa": spectrum.fa,
        "fv": spectrum.fv,
        "scale": spectrum.scale,
        "sxs_g": spectrum.sxs,
        "sx1_g": spectrum.sx1,
        "t0_s": spectrum.t0,
        "ts_s": spectrum.ts,
        "tl_s": LONG_PERIOD,
    }
    if inputs.period_s is not None:
        values["sa_g"] = float(spectrum.sa(inputs.period_s))
    return Calculation(values, sheets=[Sheet("site", _TITLE, [Working(_TITLE, spectrum.steps)])])


SPECTRUM = Calculator("spectrum", _TITLE, SpectrumInputs, _calculate)
