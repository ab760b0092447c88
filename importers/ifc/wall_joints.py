"""Joins the corners of walls to the walls and beams that they touch."""

import math
from collections import Counter

from naejin.importers.ifc.nearby import Nearby, around
from naejin.importers.ifc.net import SAME_POINT, SLIVER, Member, Net, Pier
from naejin.importers.ifc.settings import IfcSettings


def join_walls(net: Net, settings: IfcSettings) -> None:
    joiner = _Joiner(net, settings)
    for pier in net.piers:
        joiner.cross(pier)
    for pier in net.piers:
        for along, z in (pier.tops[0], pier.tops[-1]):
            joiner.corner(
                net.joints.at(pier.point(along, z)), pier, pier.sheet.thickness, foot=False
            )
            foot = net.joints.at(pier.point(along, pier.bottom))
            joiner.corner(foot, pier, pier.sheet.thickness, foot=True)
    spandrels = [(member, member.spandrel) for member in net.members if member.spandrel]
    for member, sheet in spandrels:
        for end in (member.a, member.b):
            joiner.corner(net.joints.at(end), member, sheet.thickness, foot=False)
    # A band over an opening at a wall's end must rest on something, even across a gap.
    uses = Counter(joint for link in net.links for joint in link)
    uses.update(joint for pier in net.piers for joint in pier.joints)
    uses.update(station.joint for member in net.members for station in member.stations)
    for member, sheet in spandrels:
        for joint in (net.joints.at(member.a), net.joints.at(member.b)):
            if uses[joint] == 1:
                joiner.reach_out(joint, member, settings.snap_mm + sheet.thickness)


class _Joiner:
    def __init__(self, net: Net, settings: IfcSettings) -> None:
        self.net, self.joints, self.gap = net, net.joints, settings.joint_gap_mm + 1
        self.piers = Nearby((pier, pier.box) for pier in net.piers)
        self.beams = Nearby(
            (m, around((m.a, m.b), m.width / 2)) for m in net.members if m.kind == "beam"
        )

    def cross(self, pier: Pier) -> None:
        """A wall that passes over another, or through it, is divided there."""
        start, end = (pier.sheet.point(along) for along in (pier.start, pier.end))
        for other in self.piers.at(pier.box, SAME_POINT):
            off, far_off = other.sheet.local(start)[1], other.sheet.local(end)[1]
            if (
                other.bottom > pier.bottom
                or off * far_off >= 0
                or min(abs(off), abs(far_off)) < SLIVER
            ):
                continue
            along = pier.start + (pier.end - pier.start) * off / (off - far_off)
            point = pier.point(along, pier.bottom)
            if other.holds(point):
                joint = self.joints.at(point)
                pier.take(joint, self.joints, upright=True)
                other.take(joint, self.joints, upright=other.bottom == pier.bottom)

    def corner(self, joint: int, owner: Pier | Member, thickness: float, foot: bool) -> None:
        point = self.joints[joint]
        reach = thickness / 2 + self.gap
        box = around([point], reach, SLIVER)
        others = [pier for pier in self.piers.at(box) if pier is not owner]
        on = [pier for pier in others if pier.holds(point)]
        for pier in on:
            # A wall that runs into another's side shares its whole edge with it.
            sideways = isinstance(owner, Pier) and abs(pier.bottom - owner.bottom) < SLIVER
            pier.take(joint, self.joints, upright=sideways)
        under = [pier for pier in on if pier.bottom < point[2] - SLIVER]
        carried = bool(under)
        for beam in self.beams.at(box):
            along = beam.along(point)
            x, y, z = beam.at(min(max(along, 0.0), beam.length))
            aside = math.hypot(point[0] - x, point[1] - y) - beam.width / 2 - thickness / 2
            if beam is owner or aside > -5 or abs(point[2] - z) > SLIVER:
                continue
            if any(station.joint == joint for station in beam.stations):
                carried |= foot and not beam.spandrel
            elif SAME_POINT < along < beam.length - SAME_POINT:
                beam.join(joint, self.joints)
                carried = True
            elif not carried and not on and (station := beam.station_near(along, 2 * SLIVER)):
                self.net.links.append((station.joint, joint))
                carried = True
        if carried if foot else on:
            return
        touching = [
            (self._distance(pier, joint), number, pier)
            for number, pier in enumerate(others)
            if pier not in on and (not foot or pier.bottom < point[2] - SLIVER)
        ]
        if touching:
            distance, _, pier = min(touching)
            if distance <= reach + pier.sheet.thickness / 2 and not self._across_joint(owner, pier):
                self.net.links.append((pier.attach(point, self.joints), joint))

    def reach_out(self, joint: int, spandrel: Member, reach: float) -> None:
        point, own = self.joints[joint], {station.joint for station in spandrel.stations}
        piers = [p for p in self.piers.at(around([point], reach)) if own.isdisjoint(p.joints)]
        pier = min(piers, key=lambda pier: self._distance(pier, joint), default=None)
        if pier and self._distance(pier, joint) <= reach:
            self.net.links.append((pier.attach(point, self.joints), joint))

    def _distance(self, pier: Pier, joint: int) -> float:
        point = self.joints[joint]
        along, across = pier.sheet.local(point)
        if not pier.bottom - SLIVER <= point[2] <= pier.top_at(along) + SLIVER:
            return math.inf
        return math.hypot(across, max(pier.start - along, along - pier.end, 0.0))

    def _across_joint(self, owner: Pier | Member, pier: Pier) -> bool:
        """Whether the two stand side by side, with air between them."""
        sheet = owner.sheet if isinstance(owner, Pier) else owner.spandrel
        if sheet is None or sheet.storey != pier.sheet.storey:
            return False
        apart = sheet.footprint(whole=True).distance(pier.sheet.footprint(whole=True))
        return apart > self.gap + sheet.moved + pier.sheet.moved
