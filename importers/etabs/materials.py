"""MATERIAL records."""

import re
from dataclasses import dataclass

from naejin.importers.etabs.source import (
    PER_VOLUME,
    PLAIN,
    STRESS,
    Definition,
    ModelFile,
    OutOfRangeError,
)
from naejin.importers.materials import evident_kind, taken_as
from naejin.kernel.elements import Material
from naejin.kernel.facts import Fact
from naejin.kernel.units import GRAVITY

_KINDS = {"CONCRETE": "concrete", "STEEL": "steel", "COLDFORMED": "steel", "MASONRY": "masonry"}
# For each kind: ETABS's key, our fact, and its likely range in MPa.
STRENGTHS = {
    "concrete": (("FC", "fck_mpa", 3.0, 300.0), ("FY", "rebar_fy_mpa", 100.0, 2500.0),
                 ("FYS", "tie_fy_mpa", 100.0, 2500.0)),
    "steel": (("FY", "fy_mpa", 50.0, 2500.0), ("FU", "fu_mpa", 50.0, 3000.0)),
    "masonry": (("FM", "fm_mpa", 0.2, 100.0),),
}  # fmt: skip
# Under the first modulus the unit must be wrong. Over the second it may be meant as rigid.
_MODULI = {"concrete": (100.0, 1e5), "steel": (1e3, 1e6)}
_SLIP = 30.0  # a strength this many times out of its range is in the wrong unit
_HEAVIEST = 2e-3  # N/mm³: 25 times steel
_KS_GRADE = re.compile(r"(SS|SM|SMA|SN|SHN|SWS|SPS|SPSR|STK|STKR|SGT|SRT|SNT)\s?\d{2,3}[A-C]?")


@dataclass(frozen=True, slots=True)
class Substance:
    material: Material
    mass_factor: float = 1.0  # old files give mass and weight apart


class Materials:
    """Only the materials in use are read: a file carries many that were never filled in."""

    def __init__(self, source: ModelFile) -> None:
        self.source = source
        self.definitions = source.named("MATERIAL", "material")
        self._read: dict[str, Substance] = {}

    def of(self, user: Definition, key: str) -> Substance:
        definition = self.definitions.of(user, key)
        if definition.name not in self._read:
            self._read[definition.name] = self._substance(definition)
        return self._read[definition.name]

    def yield_strength(self, user: Definition, key: str) -> Fact | None:
        bars = self.definitions.of(user, key) if key in user else None
        if bars is None or not bars.number("FY", STRESS, 0.0):
            return None
        return bars.fact(bars.within("FY", STRESS, 100.0, 2500.0), "FY")

    def _substance(self, given: Definition) -> Substance:
        old = "WEIGHTPERVOLUME" not in given and ("W" in given or "M" in given)
        kind = _KINDS.get(given.word("DESIGNTYPE" if old else "TYPE"), "other")
        weight = given.within("W" if old else "WEIGHTPERVOLUME", PER_VOLUME, 0, _HEAVIEST, 0.0)
        orthotropic = "E" not in given and "E1" in given
        if orthotropic:
            self.source.problem(
                given.name,
                "the material is orthotropic, and is read as isotropic with its first modulus.",
                "직교이방성 재료를 첫 번째 탄성계수의 등방성 재료로 읽었습니다.",
            )
        modulus = "E1" if orthotropic else "E"
        kind = self._kind(given, kind, given.number(modulus, STRESS), weight)
        least, most = _MODULI.get(kind, (1e-9, 1e15))
        e = given.within(modulus, STRESS, least, 1e15)
        if e > most:
            self.source.problem(
                given.name,
                "the modulus is far above any real one. Check its unit, unless the material is "
                "meant to be rigid.",
                "탄성계수가 실제 재료보다 훨씬 큽니다. 강체용 재료가 아니라면 단위를 확인하십시오.",
                blocks_pass=False,
            )
        poisson = given.within("U", PLAIN, 0.0, 0.5, 0.2 if kind == "concrete" else 0.3)
        facts = {}
        for key, name, low, high in STRENGTHS.get(kind, ()):
            if given.number(key, STRESS, 0.0):
                given.within(key, STRESS, low / _SLIP, high * _SLIP)
                try:
                    facts[name] = given.fact(given.within(key, STRESS, low, high), key)
                except OutOfRangeError as error:
                    self.source.doubt(error)
        if kind == "steel" and _KS_GRADE.fullmatch(given.name.upper()):
            facts["grade"] = given.fact(given.name.upper())
        material = Material(given.name, kind, e, poisson, weight, facts)
        return Substance(material, self._mass_factor(given, weight) if old else 1.0)

    def _kind(self, given: Definition, declared: str, e: float, weight: float) -> str:
        if not weight and e < _MODULI.get(declared, (0.0,))[0]:
            return "other"  # a dummy's
        kind = evident_kind(declared, given.name, e, weight) or declared
        if kind != declared:
            self.source.assumptions[taken_as(given.name, kind)] = None
        return kind

    def _mass_factor(self, given: Definition, weight: float) -> float:
        heaviness = given.within("M", (1, -4), 0, _HEAVIEST / GRAVITY, weight / GRAVITY) * GRAVITY
        if abs(heaviness - weight) <= 0.01 * weight:
            return 1.0
        if weight:
            return heaviness / weight
        self.source.problem(
            given.name,
            "the material has mass but no weight, and its mass is not read. Give it its weight.",
            "재료에 질량만 있고 중량이 없어 질량을 읽지 못했습니다. 단위중량을 입력하십시오.",
        )
        return 1.0
