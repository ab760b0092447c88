"""What several chapters share."""

import re
from collections.abc import Sequence
from dataclasses import replace

from naejin.exporters.report.blocks import block_nodes
from naejin.exporters.report.document import Cell, Node, Outline, Row, Table
from naejin.exporters.report.findings import Findings
from naejin.exporters.report.pictures.drawings import Drawings
from naejin.exporters.report.voice import Voice
from naejin.kernel.results import Evaluation, ObjectiveResult, Outcome
from naejin.kernel.sheets import Chapter, Drawing, Sheet


def sheet_nodes(found: Findings, sheet: Sheet, outcome: Outcome | None) -> list[Node]:
    drawings, building = found.drawings, found.evaluation.building
    drawn = {
        element
        for block in sheet.blocks
        if isinstance(block, Drawing)
        for element in (*block.classes, *(mark[0] for mark in block.marks))
    }
    # A drawing may name what only an analysis model or a retrofit scheme holds.
    if missing := drawn - building.elements.keys():
        models = [
            outcome.model if outcome else None,
            *(v.building for v in found.evaluation.variants.values()),
        ]
        for model in filter(None, models):
            if extra := [model.elements[name] for name in sorted(missing & model.elements.keys())]:
                building = building.with_elements(extra, model.joints.values())
                missing -= model.elements.keys()
        drawings = Drawings(building)
    nodes = block_nodes(found.voice, sheet.blocks, drawings)
    if nodes and isinstance(nodes[0], Table) and nodes[0].title == found.voice.say(sheet.title):
        nodes[0] = replace(nodes[0], title="")
    return nodes


def add_sheets(out: Outline, found: Findings, chapter: Chapter, level: int = 2) -> None:
    sheets = found.sheets(chapter)
    titles = [sheet.title for sheet, _ in sheets]
    for sheet, outcome in sheets:
        title = found.voice.say(sheet.title)
        if outcome and outcome.title != sheet.title and titles.count(sheet.title) > 1:
            title += f": {found.title(outcome)}"
        elif outcome and outcome.structure:
            title += f" ({found.voice.say(outcome.structure)})"
        out.heading(level, title)
        out.add(*sheet_nodes(found, sheet, outcome))


def verdict_table(found: Findings, title: str) -> Table:
    """Each procedure against each objective, and what they add up to."""
    v, evaluation = found.voice, found.evaluation
    decided = evaluation.judgement.objectives
    rows: list[Row] = []
    for outcome in evaluation.outcomes:
        results = {result.objective: v.result(result) for result in outcome.objectives}
        cells = [results.get(result.objective, Cell("–", "muted")) for result, _ in decided]
        rows.append([Cell(found.title(outcome)), *cells])
    titles = {outcome.procedure: v.say(outcome.title) for outcome in evaluation.outcomes}
    rows.append([v.label("Building", "종합판정"), *(v.status(r.verdict) for r, _ in decided)])
    rows.append(
        [v.label("Decided by", "판정 근거"), *(Cell(titles.get(p, "–")) for _, p in decided)]
    )
    header = [v("Procedure", "평가절차"), *(v.objective(r.objective) for r, _ in decided)]
    return Table(title, header, rows, shares=[1 / len(header)] * len(header), sortable=False)


def schemes_table(found: Findings, title: str) -> Table:
    v, evaluation = found.voice, found.evaluation
    objectives = [result.objective for result, _ in evaluation.judgement.objectives]
    rows: list[Row] = []
    for name, scheme in ((v("As it stands", "보강 전"), evaluation), *evaluation.variants.items()):
        own = {r.objective: v.status(r.verdict) for r, _ in scheme.judgement.objectives}
        verdict = v.status(scheme.verdict)
        if scheme.judgement.screening:
            verdict = verdict._replace(text=verdict.text + v(" (screening)", "(예비평가)"))
        rows.append([v.cell(name), *(own.get(o, Cell("")) for o in objectives), verdict])
    header = [v("Scheme", "보강안"), *map(v.objective, objectives), v("Verdict", "종합판정")]
    return Table(title, header, rows, sortable=False)


def reasons_of(voice: Voice, result: ObjectiveResult) -> list[str]:
    """For a place that has already named the objective."""
    name = re.compile(f"^{re.escape(voice.objective(result.objective))}[:,] ")
    return [name.sub("", reason) for reason in voice.each(result.reasons)]


def shortened(voice: Voice, items: Sequence[str], most: int, where: str) -> list[str]:
    if len(items) <= most:
        return list(items)
    rest = len(items) - most + 1
    return [
        *items[: most - 1],
        voice(f"{rest} more: see {where}.", f"그 밖의 {rest}건: {where} 참조"),
    ]


def storey_counts(voice: Voice, evaluation: Evaluation) -> str:
    below = sum(storey.below_ground for storey in evaluation.building.storeys)
    above = len(evaluation.building.storeys) - below
    if below:
        return voice(f"{above} storeys, {below} below ground", f"지상 {above}층, 지하 {below}층")
    return voice(f"{above} above ground, no basement", f"지상 {above}층, 지하층 없음")
