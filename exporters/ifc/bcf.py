"""Failing members as BCF 2.1 topics, each with a viewpoint that selects and colours it."""

import math
import re
import zipfile
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
from lxml import etree
from lxml.builder import E

from naejin.exporters.ifc.author import PROGRAM, stable_uuid
from naejin.exporters.ifc.findings import findings_of, global_ids
from naejin.kernel.building import Building
from naejin.kernel.checks import Check, Objective
from naejin.kernel.elements import Component, Element, Frame, Wall
from naejin.kernel.geometry import ring_of
from naejin.kernel.results import Evaluation
from naejin.kernel.text import Language, Text, say
from naejin.kernel.units import Array

FIELD_OF_VIEW = 60.0
_GLOBAL_ID = re.compile(r"([0-9A-Za-z_$]{22})(?:#\d+)?")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_topics(evaluation: Evaluation, folder: Path) -> list[Text]:
    building, language = evaluation.building, evaluation.project.evaluation.language
    findings, ids = findings_of(evaluation), global_ids(evaluation)
    middle = np.mean([joint.point for joint in building.joints.values()] or [(0, 0, 0)], axis=0)
    with zipfile.ZipFile(folder / "failures.bcf", "w", zipfile.ZIP_DEFLATED) as archive:

        def add(name: str, root: etree._Element) -> None:
            text = etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
            archive.writestr(name, text)

        add("bcf.version", E.Version(E.DetailedVersion("2.1"), VersionId="2.1"))
        for element in building.elements.values():
            failures = [
                (found.objective, check)
                for found in findings
                for verdict, check in [found.of([element.id])]
                if verdict == "fail" and check
            ]
            if failures:
                topic, view = (str(stable_uuid(building.name, k, element.id)) for k in "tv")
                add(f"{topic}/markup.bcf", _markup(topic, view, element, failures, language))
                camera = _camera(building, element, middle)
                add(f"{topic}/viewpoint.bcfv", _viewpoint(view, ids[element.id], camera))
    return []


def _markup(
    topic: str, view: str, element: Element, failures: Sequence[tuple[Objective, Check]],
    language: Language,
) -> etree._Element:  # fmt: skip
    def line(objective: Objective, check: Check) -> str:
        ratio = "" if check.ratio is None else f"{check.ratio:.2f}".replace("inf", "∞")
        parts = (
            say(check.title, language),
            check.clause,
            ratio and say(Text(f"ratio {ratio}", f"요구/성능 비 {ratio}"), language),
            check.mode and say(check.mode, language),
            check.combination,
        )
        years = objective.return_period
        when = say(Text(f"{years}-year", f"재현주기 {years}년"), language)
        return f"{when} {objective.level}: " + ", ".join(part for part in parts if part)

    def text(words: str) -> str:
        return _NOT_XML.sub(" ", words)

    worst = max((check for _, check in failures), key=lambda check: check.ratio or 0.0)
    title = " ".join(f"{element.storey} {element.id}: {say(worst.title, language)}".split())
    return E.Markup(
        E.Topic(
            E.Title(text(title)),
            E.Labels(element.kind),
            E.CreationDate(datetime.now(UTC).isoformat(timespec="seconds")),
            E.CreationAuthor(PROGRAM),
            E.Description(text("\n".join(line(*failure) for failure in failures))),
            Guid=topic,
            TopicType="Issue",
            TopicStatus="Open",
        ),
        E.Viewpoints(E.Viewpoint("viewpoint.bcfv"), Guid=view),
    )


def _viewpoint(view: str, ids: Sequence[str], camera: etree._Element) -> etree._Element:
    valid = dict.fromkeys(found[1] for id in ids if (found := _GLOBAL_ID.fullmatch(id)))

    def components() -> list[etree._Element]:
        return [E.Component(IfcGuid=id) for id in valid]

    if not valid:
        return E.VisualizationInfo(camera, Guid=view)
    shown = E.Components(
        E.Selection(*components()),
        E.Visibility(DefaultVisibility="true"),
        E.Coloring(E.Color(*components(), Color="FF0000")),
    )
    return E.VisualizationInfo(shown, camera, Guid=view)


def _corners(building: Building, element: Element) -> Array:
    if isinstance(element, Frame):
        return np.array(building.ends(element))
    if isinstance(element, Wall):
        return np.array([(*element.start, element.bottom), (*element.end, element.top)])
    if isinstance(element, Component):
        if element.host in building.elements and not element.outline:
            return _corners(building, building.elements[element.host])
        return np.array(element.outline)
    return np.array(ring_of(building, getattr(element, "joints", ())))


def _camera(building: Building, element: Element, middle: Array) -> etree._Element:
    """Looks at the element from the outside of the building, a little from above and aside."""
    corners = _corners(building, element)
    corners = corners if len(corners) else middle[None]
    target = (corners.min(axis=0) + corners.max(axis=0)) / 2
    distance = max(1.5 * float(np.linalg.norm(np.ptp(corners, axis=0))), 4000.0)
    away = np.where(target[:2] >= middle[:2], 1.0, -1.0)
    direction = -np.array([*away, 0.3]) / math.hypot(1, 1, 0.3)
    up = np.array([0.0, 0.0, 1.0]) - direction * direction[2]
    # BCF is in metres, in the coordinates of the IFC file.
    cos, sin = (f(math.radians(building.placement.angle_deg)) for f in (math.cos, math.sin))
    turn = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
    eye = (turn @ (target - distance * direction) + building.placement.origin) / 1e3

    def vector(name: str, values: Array) -> etree._Element:
        return E(
            name, *(E(axis, f"{value:.6f}") for axis, value in zip("XYZ", values, strict=True))
        )

    return E.PerspectiveCamera(
        vector("CameraViewPoint", eye),
        vector("CameraDirection", turn @ direction),
        vector("CameraUpVector", turn @ up / np.linalg.norm(up)),
        E.FieldOfView(f"{FIELD_OF_VIEW:g}"),
    )
