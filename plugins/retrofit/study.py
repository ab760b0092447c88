"""Evaluates each scheme, and the search's, beside the building as it stands."""

from dataclasses import dataclass, replace

from naejin.kernel.building import Building, Problem
from naejin.kernel.checks import Verdict
from naejin.kernel.context import Run
from naejin.kernel.project import EvaluationSettings
from naejin.kernel.results import Evaluation
from naejin.kernel.run import evaluate_building
from naejin.kernel.text import Text, say
from naejin.plugins.methods.detailed.settings import DetailedSettings
from naejin.plugins.retrofit import figures, sheets
from naejin.plugins.retrofit.comparison import Assessed, Suggestion
from naejin.plugins.retrofit.footings import outdated_calculations, unproven_bearing
from naejin.plugins.retrofit.schemes import Plans, plans_of
from naejin.plugins.retrofit.search import Trials, search
from naejin.plugins.retrofit.settings import RetrofitSettings, Search
from naejin.plugins.retrofit.survey import drift_limits, linear_procedure, survey

CONFIRMATIONS = 3  # full evaluations, at most, of layouts that passed their trials
_OWN_ANALYSIS = Text(
    "Imported forces belong to the building as it stands, so the scheme is evaluated by the same "
    "linear procedure on Naejin's own analysis.",
    "외부 해석결과는 보강 전 건물의 것이므로 보강안은 같은 선형절차를 자체 해석으로 수행했습니다.",
)
_NO_EARLIER_LIMITS = Text(
    "The building as it stands could not be analysed, so its drift limits, which still hold after "
    "a retrofit (4.6 (4)), are unknown. Give `earlier_drift_limits` under [detailed].",
    "보강 전 건물을 해석할 수 없어 보강 후에도 적용해야 하는 보강 전 허용층간변형각(4.6 (4))을 알 "
    "수 없습니다. [detailed]의 `earlier_drift_limits`로 입력하십시오.",
)


@dataclass(frozen=True)
class _Study:
    run: Run  # with the settings under which schemes are evaluated
    before: Assessed
    notes: tuple[Text | Problem, ...]

    def assess(self, name: str, building: Building, *procedures: str) -> Assessed:
        project = self.run.project
        label = Text(
            f"If retrofitted by scheme {name}: {building.name}",
            f"보강안 {name} 적용 시: {building.name}",
        )
        building = replace(building, name=say(label, project.evaluation.language))
        unproven = unproven_bearing(self.run.building, building, project)
        unproven += outdated_calculations(building, project)
        wanted = list(dict.fromkeys((*project.evaluation.procedures, *procedures)))
        run = replace(
            self.run,
            building=building.noting(*self.notes, *unproven),
            project=project.changed(EvaluationSettings, procedures=wanted),
            scratch=self.run.scratch and self.run.scratch / f"scheme-{name.encode().hex()[:80]}",
            progress=lambda task, done, total: self.run.progress(f"{name}: {task}", done, total),
        )
        return Assessed(name, evaluate_building(run), survey(run))

    def suggest(self, wanted: Search, plans: Plans) -> Suggestion:
        procedure = linear_procedure(self.run.project)
        if self.before.survey is None:
            return Suggestion(wanted, procedure, self.before)
        trials = Trials(replace(self.run, building=plans.start), plans.stacks, self.before.survey)
        ranked = search(trials, wanted.most_trials)
        # The best of each size, since layouts of one size are likely to fail alike.
        passing = {sum(layout): layout for layout, score in reversed(ranked) if score.passes}
        tried = []
        for layout in sorted(passing.values(), key=sum)[:CONFIRMATIONS] or [ranked[0][0]]:
            scheme = self.assess(wanted.name, trials.building(layout), procedure)
            own = Suggestion(wanted, procedure, self.before, scheme, trials.walls(layout), ranked)
            if own.found:
                return own
            tried.append((scheme.evaluation.verdict is Verdict.FAIL, own))
        return min(tried, key=lambda pair: pair[0])[1]


def study(run: Run, evaluation: Evaluation) -> Evaluation:
    """The judgement that it returns is the existing building's, untouched."""
    plans, wanted = plans_of(run.building, run.project), run.project.settings(RetrofitSettings)
    if not plans.schemes and wanted.search is None:
        return evaluation
    own = _prepared(run, evaluation)
    schemes = [own.assess(name, building) for name, building in plans.schemes.items()]
    suggestion = own.suggest(wanted.search, plans) if wanted.search else None
    schemes += [suggestion.scheme] if suggestion and suggestion.scheme else []
    variants = {
        scheme.name: replace(
            scheme.evaluation,
            sheets=(*scheme.evaluation.sheets, *sheets.of_scheme(own.before, scheme)),
            figures=figures.of_scheme(own.before, scheme),
        )
        for scheme in schemes
    }
    return replace(
        evaluation,
        variants={**evaluation.variants, **variants},
        sheets=(*evaluation.sheets, *sheets.of_study(own.before, schemes, suggestion)),
        figures={**evaluation.figures, **(figures.of_search(suggestion) if suggestion else {})},
    )


def _prepared(run: Run, evaluation: Evaluation) -> _Study:
    named, project = run.project.evaluation.procedures, run.project
    procedures = [name.replace("external-", "linear-") for name in named]
    notes: list[Text | Problem] = [_OWN_ANALYSIS] if procedures != named else []
    project = project.changed(EvaluationSettings, procedures=procedures)
    before = Assessed("", evaluation, survey(replace(run, project=project)))
    if not project.building.seismic_design:
        given = project.settings(DetailedSettings).earlier_drift_limits
        surveyed = before.survey.drift_limits if before.survey else []
        limits = [*given, *drift_limits(evaluation.checks), *surveyed]
        loosest_first = sorted(limits, key=lambda limit: -limit.ratio)
        least = {(x.storey, x.direction, x.level): x for x in loosest_first}
        project = project.changed(DetailedSettings, earlier_drift_limits=list(least.values()))
        notes += [] if limits else [Problem(_NO_EARLIER_LIMITS)]
    return _Study(replace(run, project=project), before, tuple(notes))
