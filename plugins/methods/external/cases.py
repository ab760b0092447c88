"""Our load cases, filled from the tables once they have passed the tests of equilibrium."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from naejin.importers.results.objects import pieces_of
from naejin.importers.results.tables import case_key, read_results
from naejin.kernel.context import Run
from naejin.kernel.elements import AXES
from naejin.kernel.hooks import Importer
from naejin.kernel.project import suggestion
from naejin.kernel.run import format_of
from naejin.kernel.systems import FACE_I, FACE_J, MIDDLE, MY, MZ, VY, VZ, N
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.methods.external import equilibrium
from naejin.plugins.methods.external.comparison import LEVER, MOST_DIFFERENCE
from naejin.plugins.methods.external.matching import Matching, refuse
from naejin.plugins.methods.external.settings import ResultSettings
from naejin.plugins.methods.linear.analysis import LinearModel
from naejin.plugins.methods.linear.effects import DEAD, LIVE, SNOW, Effects, GravityEffects, joined
from naejin.plugins.methods.linear.export import case_names
from naejin.plugins.methods.linear.stiffness import struts

_OURS_USED = {
    "torsion": Text("cases of accidental torsion", "우발비틀림"),
    "reactions": Text("reactions", "지점반력"),
    "drifts": Text("storey drifts", "층간변형각"),
}


class Imported:
    """The tables of one project. `gaps` gathers what rules out a pass."""

    def __init__(self, run: Run, model: LinearModel) -> None:
        project, settings = run.project, run.project.settings(ResultSettings)
        if not settings.tables:
            remedy = 'List their files, as in tables = ["forces.xlsx"].'
            raise project.error("results.tables", "no result tables are given", remedy)
        path = run.reads(project.locate(settings.model)) if settings.model else project.models[0]
        theirs = format_of(path, run.registry.all("importers", Importer)).read([path], run)
        pieces = pieces_of(theirs)
        if pieces is None:
            cause = "the tables need the MIDAS or ETABS file that they came from"
            raise project.error("results.model", cause, "Name it in `model` under [results].")
        self._run, self._model, self._layout, self._theirs = run, model, model.layout, theirs
        self._names = {ours.casefold(): case_key(name) for ours, name in settings.cases.items()}
        self._file = settings.tables[0]
        files = [run.reads(project.locate(name)) for name in settings.tables]
        self._tables = read_results(files, settings.units)
        self._matching = Matching(self._layout, theirs, pieces)
        self._signs = np.ones((len(self._layout.members), 1, 6))
        self.gaps: list[Text] = []

    @property
    def resized(self) -> list[str]:
        return [self._layout.members[row].id for row in sorted(self._matching.resized)]

    def gravity(
        self, factors: Sequence[Mapping[str, float]], sways: Effects, dynamic: bool
    ) -> GravityEffects:
        """`factors` make up dead, live and snow load. `sways` is our own Ex and Ey."""
        own, layout = self._model.gravity, self._layout
        cases = [{self._case([name]): factor for name, factor in case.items()} for case in factors]
        forces = np.stack([self._sum(case) for case in cases], axis=1)
        self._settle_wall_signs(forces[:, DEAD], own.effects.forces[:, DEAD], sways, dynamic)
        forces *= self._signs[:, None]
        # End shears do not tell a point load from a spread one. The span's own moment is ours.
        rows = sorted(self._matching.unsampled)
        ours = own.effects.forces[rows]
        shift = (forces[rows] - ours)[:, :, [FACE_I, FACE_J]].mean(axis=2)
        forces[rows, :, MIDDLE] = ours[:, :, MIDDLE] + shift
        # In the other program struts take some gravity load, and secondary members too little.
        kept = layout.of([*(strut.id for strut in struts(layout.model)), *self._model.secondaries])
        forces[kept] = own.effects.forces[kept]
        missing = np.isnan(forces[:, DEAD]).any(axis=(1, 2))
        if missing.mean() > 0.5:
            raise refuse(self._file, f"{missing.sum()} of {missing.size} members have no forces")
        for k, name in ((DEAD, "dead"), (LIVE, "live"), (SNOW, "snow")):
            carried = equilibrium.weights_carried(layout, forces[:, k], own.effects.forces[:, k])
            self._require(carried, f"{name} load", equilibrium.BALANCE + 0.07 * bool(kept))
        reactions = np.stack(
            [self._reactions(case, own.effects.reactions[:, k]) for k, case in enumerate(cases)], 1
        )
        return replace(own, effects=replace(own.effects, forces=forces, reactions=reactions))

    def earthquake(self, years: int, own: Effects, dynamic: bool) -> Effects:
        """Ex, Ey, Tx and Ty. A case of another size is scaled to our base shear, and says so."""
        lateral, torsions = [], []
        for axis, name in enumerate(case_names(years)[:2]):
            case = self._case(self._candidates(name))
            self._require_kind(case, dynamic)
            mine = own.case(axis)
            forces = self._forces(case, mine.forces[:, 0], signed=not dynamic)
            carried = equilibrium.shears_carried(self._layout, forces, mine.forces[:, 0], axis)
            scale = 1.0 if case == name.casefold() else self._scale(case, name, carried)
            tolerance = equilibrium.SPECTRAL_BALANCE if dynamic else equilibrium.BALANCE
            self._require(carried * [[scale], [1.0]], f"storey shear of {name}", tolerance)
            self._require_levers(name, forces, mine.forces[:, 0])
            lateral.append(self._effects(case, scale, forces, mine, axis))
            twist = case_names(years)[2 + axis]
            mine = own.case(2 + axis)
            if (
                torsion := self._names.get(twist.casefold(), twist.casefold())
            ) in self._tables.cases:
                forces = self._forces(torsion, mine.forces[:, 0], signed=True)
                mine = self._effects(torsion, 1.0, forces, mine, None)
            else:
                self._ours_used("torsion")
            torsions.append(mine)
        return joined(*lateral, *torsions)

    def _candidates(self, name: str) -> list[str]:
        others = [f"{name[:2]}{objective.return_period}" for objective in self._run.objectives]
        return [name, name[:2], *others]

    def _case(self, wanted: Sequence[str]) -> str:
        for name in wanted:
            if (case := self._names.get(name.casefold(), name.casefold())) in self._tables.cases:
                return case
        remedy = "Run it, or give its name in `cases`. " + suggestion(wanted[0], self._tables.cases)
        raise self._run.project.error("results.cases", f"no table has case {wanted[0]}", remedy)

    def _sum(self, factors: Mapping[str, float]) -> Array:
        total = np.zeros((len(self._layout.members), 3, 6))
        for case, factor in factors.items():
            total += factor * self._matching.forces(self._tables, case, signed=True)
        return total

    def _forces(self, case: str, ours: Array, signed: bool) -> Array:
        forces = self._matching.forces(self._tables, case, signed)
        forces = forces * self._signs if signed else np.copysign(forces, ours)
        self._model.restore_secondaries(forces)
        return forces

    def _settle_wall_signs(self, dead: Array, ours: Array, sways: Effects, dynamic: bool) -> None:
        """No table says which way a wall's axes point. Storey equilibrium then tests the choice."""
        rows = self._matching.wall_rows
        if np.nansum(dead[rows, MIDDLE, N] * ours[rows, MIDDLE, N]) < 0:
            self._signs[rows, :, N] = -1
        pairs = [(dead, ours)]
        for axis, name in enumerate(
            () if dynamic else case_names(self._run.objectives[0].return_period)[:2]
        ):
            case = self._case(self._candidates(name))
            pairs.append((self._matching.forces(self._tables, case, True), sways.forces[:, axis]))
        agreement = sum(np.nan_to_num(a * b)[rows].sum(axis=1) for a, b in pairs)
        for shear, moment in ((VZ, MY), (VY, MZ)):
            for action in (shear, moment):
                self._signs[rows, 0, action] = np.where(np.asarray(agreement)[:, action] < 0, -1, 1)

    def _require(self, carried: Array, what: str, tolerance: float) -> None:
        ratio = equilibrium.worst_ratio(carried)
        if abs(ratio - 1) > tolerance:
            cause = f"the tables are out of equilibrium: they carry {ratio:.3g} times the {what}"
            raise refuse(self._file, cause)

    def _require_kind(self, case: str, dynamic: bool) -> None:
        others = self._theirs.cases if dynamic else self._theirs.spectra
        if any(other.name.casefold() == case for other in others):
            kind, fits = ("static", "static") if dynamic else ("response spectrum", "dynamic")
            cause = f"{case} is a {kind} case in the model that was run"
            raise self._run.project.error(
                "results.cases", cause, f"Use external-{fits}, or name another case."
            )

    def _require_levers(self, name: str, forces: Array, ours: Array) -> None:
        walls = self._matching.wall_rows
        for ratio, (least, most) in (
            (equilibrium.frame_lever(self._layout, forces), equilibrium.FRAME_LEVERS),
            (equilibrium.wall_lever(forces[walls], ours[walls]), equilibrium.WALL_LEVERS),
        ):
            if not least <= ratio <= most:
                cause = f"under {name} the moments are {ratio:.3g} times those that the shears give"
                raise refuse(self._file, cause)

    def _scale(self, case: str, name: str, carried: Array) -> float:
        base = int(np.abs(carried[1]).argmax())
        if not carried[0, base] or abs(carried[0, base]) < 1e-3 * abs(carried[1, base]):
            raise refuse(self._file, f"case {case} has next to no shear in the direction of {name}")
        scale = float(carried[1, base] / carried[0, base])
        self._run.assume(
            Text(
                f"Case {case} is multiplied by {scale:.3f} to give the base shear of {name}.",
                f"하중조건 {case}에 {scale:.3f}배를 하여 {name}의 밑면전단력에 맞췄습니다.",
            )
        )
        return scale

    def _effects(
        self, case: str, scale: float, forces: Array, own: Effects, axis: int | None
    ) -> Effects:
        reactions = self._reactions({case: scale}, own.reactions[:, 0], signed=False)
        drifts = np.ones(len(own.drifts)) if axis is None else self._drifts(case, scale, own, axis)
        return replace(
            own,
            forces=scale * forces[:, None],
            reactions=reactions[:, None],
            drifts=own.drifts * drifts[:, None, None],
        )

    def _reactions(self, factors: Mapping[str, float], ours: Array, signed: bool = True) -> Array:
        total = np.zeros_like(ours)
        for case, factor in factors.items():
            total += factor * self._matching.reactions(self._tables, case)
        total = total if signed else np.copysign(total, ours)
        gap, size = (
            (np.abs(values) / np.repeat([1.0, LEVER], 3)).sum() for values in (total - ours, ours)
        )
        if gap <= MOST_DIFFERENCE * size:
            return total
        self._ours_used("reactions")
        return ours

    def _drifts(self, case: str, scale: float, own: Effects, axis: int) -> Array:
        """For each plumb line, the factor that makes its storey's greatest drift theirs."""
        lines, storeys = self._layout.lines, self._layout.model.storeys
        ours = lines.by_storey(np.abs(own.drifts[:, 0, axis]), len(storeys))
        given = self._tables.drifts.get(case, {})
        names = {round(storey.top): storey.name.casefold() for storey in self._theirs.storeys}
        theirs = np.array(
            [given.get((names.get(round(s.top), ""), AXES[axis]), np.nan) for s in storeys]
        )
        if np.isnan(theirs).any():
            self._ours_used("drifts")
        factors = np.nan_to_num(abs(scale) * theirs / np.maximum(ours, 1e-12), nan=1.0)
        if factors.min() < 1 - MOST_DIFFERENCE:
            self.gaps.append(
                Text(
                    f"The imported drifts are as little as {factors.min():.0%} of ours, so the "
                    "model that was run lacks the guideline's effective stiffness.",
                    f"외부 결과의 층간변형각이 Naejin 결과의 {factors.min():.0%}에 불과하여, "
                    "해석한 모델에 요령의 유효강성이 반영되지 않은 것으로 보입니다.",
                )
            )
        return np.asarray(factors[lines.storeys])

    def _ours_used(self, key: str) -> None:
        what = _OURS_USED[key]
        self._run.assume(
            Text(
                f"The tables lack some {what.en} that fit the model, so those of Naejin's own "
                "analysis were used.",
                f"외부 결과에 없거나 모델과 맞지 않는 항목({what.ko})은 Naejin의 해석결과를 "
                "사용했습니다.",
            )
        )
