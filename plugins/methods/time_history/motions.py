"""Pairs of ground motions, and their scaling by 4.4.3."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from naejin.importers.ground_motions import read_record
from naejin.kernel.context import Run
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.guideline.hazard import Spectrum, spectrum_of
from naejin.plugins.methods.time_history import synthetic
from naejin.plugins.methods.time_history.settings import RecordPair, Source, TimeHistorySettings
from naejin.plugins.methods.time_history.spectra import response_spectrum

LEAST_PAIRS, PAIRS_FOR_MEANS = 3, 7  # 4.4.2
SRSS_FACTOR = 1.3
SHARES: dict[Source, float] = {"recorded": 0.9, "matched": 1.1, "site-response": 0.8}
_SHORTEST, _LONGEST = 0.2, 1.5  # of the fundamental periods
_SPACING = 0.02  # between the periods that are compared, as a share


@dataclass(frozen=True, eq=False)
class Pair:
    name: str
    dt: float
    accelerations: Array  # (n, 2), in g
    title: Text | str  # the event and station

    def srss(self, periods: Array) -> Array:
        first, second = (response_spectrum(own, self.dt, periods) for own in self.accelerations.T)
        return np.asarray(np.hypot(first, second))


@dataclass(frozen=True, eq=False)
class Suite:
    """Spectra are at `periods`, in g."""

    pairs: Sequence[Pair]
    factors: Array
    share: float
    periods: Array
    inside: np.ndarray  # which of them lie in the range of 4.4.3
    spectra: Array  # (pairs, periods), scaled
    hazard: Array

    @property
    def least(self) -> Array:
        return self.share * SRSS_FACTOR * self.hazard

    @property
    def by_means(self) -> bool:
        return len(self.pairs) >= PAIRS_FOR_MEANS


def suite_for(run: Run, spectrum: Spectrum, fundamental: Sequence[float]) -> Suite:
    settings = run.project.settings(TimeHistorySettings)
    if settings.records:
        pairs = run.once("recorded pairs", partial(_recorded, run, settings.records))
        strongest = max(spectrum_of(run.project, o.return_period).sxs for o in run.objectives)
        return scaled(pairs, settings.source, spectrum, fundamental, spectrum.sxs / strongest)
    count = settings.synthetic_pairs or LEAST_PAIRS
    # Spectra of one shape share their motions.
    corner = round(spectrum.ts, 9)
    pairs = run.once(
        ("synthetic", corner), partial(synthetic_pairs, spectrum, count, settings.seed)
    )
    return scaled(pairs, "matched", spectrum, fundamental)


def scaled(
    pairs: Sequence[Pair],
    source: Source,
    spectrum: Spectrum,
    fundamental: Sequence[float],
    intensity: float = 1.0,
) -> Suite:
    """Each pair is first fitted to the spectrum. One more factor then lifts, or lowers, their mean
    until it just clears the least spectrum over the whole range.

    The size of a site's response is set by its input on rock (4.4.3 (3)), so it is only lifted.
    `intensity` is this hazard over the one that it was computed for.
    """
    low, high = _SHORTEST * min(fundamental), _LONGEST * max(fundamental)
    compared = np.geomspace(low, high, 2 + int(np.log(high / low) / _SPACING))
    corners = [spectrum.t0, spectrum.ts]
    periods = np.unique(np.r_[compared, corners, np.geomspace(0.02, max(2.0, 1.5 * high), 60)])
    inside = (periods >= low) & (periods <= high)
    hazard, spectra = spectrum.sa(periods), np.array([pair.srss(periods) for pair in pairs])
    fits = np.exp(np.log(hazard / spectra)[:, np.isin(periods, compared)].mean(axis=1))
    of_site = source == "site-response"
    if of_site:
        fits = np.full(len(pairs), intensity)
    mean, share = fits @ spectra / len(pairs), SHARES[source]
    if of_site and not inside[mean.argmax()]:
        share = SHARES["recorded"]
    factors = fits * (share * SRSS_FACTOR * hazard / mean)[inside].max(initial=float(of_site))
    return Suite(pairs, factors, share, periods, inside, factors[:, None] * spectra, hazard)


def synthetic_pairs(spectrum: Spectrum, count: int, seed: int) -> list[Pair]:
    label = Text(
        f"Synthetic, not a record (seed {seed})", f"인공지진파, 계측기록 아님(시드 {seed})"
    )
    pairs = []
    for number in range(1, count + 1):
        random = np.random.default_rng([seed, number])
        both = [synthetic.synthetic_motion(spectrum.sa, random) for _ in range(2)]
        pairs.append(Pair(f"SYN{number}", synthetic.DT, np.column_stack(both), label))
    return pairs


def _recorded(run: Run, entries: Sequence[RecordPair]) -> list[Pair]:
    pairs: list[Pair] = []
    seen: set[bytes] = set()
    for number, entry in enumerate(entries, 1):
        key, both = f"time_history.records.{number}.files", []
        for k, name in enumerate(entry.files):
            if not (path := run.project.locate(name)).is_file():
                remedy = "Give its path relative to the project file."
                raise run.project.error(key, f"there is no file {path}", remedy)
            column = entry.columns[k] if entry.columns else None
            both.append(record := read_record(run.reads(path), entry.dt_s, entry.unit, column))
            if (values := record.accelerations.tobytes()) in seen:
                remedy = "Each pair needs two components of its own (4.4.2)."
                raise run.project.error(key, f"the motion of {name} is used twice", remedy)
            seen.add(values)
        dt = min(record.dt for record in both)
        times = [record.dt * np.arange(len(record.accelerations) + 1) for record in both]
        common = dt * np.arange(round(max(own[-1] for own in times) / dt) + 1)
        columns = [
            np.interp(common, own, np.r_[0.0, record.accelerations], right=0.0)
            for own, record in zip(times, both, strict=True)
        ]
        name = entry.name or both[0].name
        if any(pair.name == name for pair in pairs):
            name = f"{name} ({number})"
        pairs.append(Pair(name, dt, np.column_stack(columns), both[0].title))
    return pairs
