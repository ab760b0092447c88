from dataclasses import replace
from importlib import metadata
from types import SimpleNamespace

import pytest
from buildings import frame, run_of

from naejin.kernel import AnalysisError, hook
from naejin.kernel.building import LeftOut, Problem
from naejin.kernel.checks import Verdict
from naejin.kernel.hooks import Checker, Method
from naejin.kernel.registry import Registry
from naejin.kernel.results import ObjectiveResult, Outcome
from naejin.kernel.run import evaluate_building
from naejin.kernel.text import Text

WORDS = Text("words", "말")
# Far stronger than it needs to be, so that the preliminary method passes it.
STRONG = frame([0, 4000], [0, 4000], [3000], column=(900, 900))


def plugin(**hooks):
    return SimpleNamespace(**{name: hook(lambda made=made: made()) for name, made in hooks.items()})


def outcome(run, name, verdict, within_limits=True):
    results = [
        ObjectiveResult(objective=o, verdict=verdict, within_limits=within_limits)
        for o in run.objectives
    ]
    return Outcome(procedure=name, title=WORDS, objectives=results)


def test_every_built_in_loads():
    registry = Registry()
    registry.load_everything()
    assert registry.failures == []
    assert "preliminary" in registry.all("methods", Method)


@pytest.mark.parametrize(
    ("broken", "message"),
    [
        (plugin(naejin_method=list), "naejin_method is not one of"),
        (SimpleNamespace(naejin_methods=list), "lacks the @hook decorator"),
        (plugin(naejin_methods=lambda: 1 / 0), "ZeroDivisionError"),
        (
            plugin(naejin_methods=lambda: [Method("preliminary", WORDS, 9, print)]),
            "'preliminary' is already registered by preliminary",
        ),
    ],
)
def test_a_faulty_plugin_is_named_and_rules_out_a_pass(broken, message):
    evaluation = evaluate_building(run_of(STRONG, plugins={"acme": broken}))
    (failure,) = evaluation.failures
    assert "acme" in failure.en
    assert message in failure.en
    assert set(evaluation.verdicts().values()) == {Verdict.PASS}
    assert evaluation.verdict is Verdict.INCOMPLETE


def test_an_entry_point_that_cannot_be_imported_does_not_stop_the_rest(monkeypatch):
    installed = list(metadata.entry_points(group="naejin"))
    missing = metadata.EntryPoint("absent", "no_such_module", "naejin")
    monkeypatch.setattr(metadata, "entry_points", lambda group: [missing, *installed])
    registry = Registry()
    assert ["absent" in failure.en for failure in registry.failures] == [True]
    assert len(registry.versions) == len(installed)


def judged(*methods, model=STRONG, checker=None):
    """Each method is (refinement, verdict, within limits), beside the passing preliminary one."""
    made = [
        Method(f"m{k}", WORDS, rank, lambda run, k=k, rest=rest: outcome(run, f"m{k}", *rest))
        for k, (rank, *rest) in enumerate(methods)
    ]
    checks = [Checker("extra", WORDS, checker)] if checker else []
    extra = plugin(naejin_methods=lambda: made, naejin_checks=lambda: checks)
    procedures = f"procedures = {['preliminary', *(method.id for method in made)]}\n"
    return evaluate_building(run_of(model, procedures, plugins={"acme": extra})).judgement


def test_a_preliminary_pass_alone_is_screening():
    judgement = judged()
    assert (judgement.verdict, judgement.screening) == (Verdict.PASS, True)


@pytest.mark.parametrize(
    ("methods", "verdict"),
    [
        ([(1, Verdict.FAIL, True), (2, Verdict.PASS, True)], Verdict.PASS),
        ([(1, Verdict.PASS, True), (2, Verdict.FAIL, True)], Verdict.FAIL),
        ([(1, Verdict.FAIL, True), (2, Verdict.INCOMPLETE, True)], Verdict.FAIL),
        ([(1, Verdict.PASS, False)], Verdict.INCOMPLETE),
        ([(1, Verdict.INCOMPLETE, True)], Verdict.INCOMPLETE),
    ],
)
def test_the_most_refined_verdict_decides(methods, verdict):
    judgement = judged(*methods)
    assert (judgement.verdict, judgement.screening) == (verdict, False)


@pytest.mark.parametrize(
    "gap", [{"problems": (Problem(WORDS),)}, {"left_out": (LeftOut("7", WORDS, blocks_pass=True),)}]
)
def test_a_gap_in_the_model_rules_out_a_pass(gap):
    assert (
        judged((1, Verdict.PASS, True), model=replace(STRONG, **gap)).verdict is Verdict.INCOMPLETE
    )


def test_a_registered_check_joins_the_verdict():
    assert (
        judged(checker=lambda run, _: outcome(run, "extra", Verdict.FAIL)).verdict is Verdict.FAIL
    )


def test_work_that_breaks_down_is_incomplete():
    def mechanism(run, outcomes):
        raise AnalysisError(WORDS)

    judgement = judged(checker=mechanism)
    assert (judgement.verdict, judgement.reasons) == (Verdict.INCOMPLETE, (WORDS,))
