"""Puts columns, beams and braces on their analysis lines, and joins them where they meet."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from naejin.importers.ifc.nearby import Nearby, around
from naejin.importers.ifc.net import SLIVER, Member, Net, Pier, Station
from naejin.importers.ifc.parts import Bar
from naejin.importers.ifc.surfaces import Surfaces, height_of
from naejin.kernel.elements import Point3

_PARALLEL = 0.17  # the sine of the angle under which lines do not cross in a useful way
_ONE_JOINT = 250.0  # what meets a member this near a joint shares the joint
_GUSSET = 3  # a brace reaches this many times as far as a beam
_ABOVE_OR_BELOW = 60.0
# The gap to bridge, the order of merit, the member and end that must reach, and the deed.
_Contact = tuple[float, int, list[tuple[Member, int]], Callable[[], None]]


def member_of(bar: Bar, surfaces: Surfaces) -> Member | None:
    """None for a scrap that lies within the depth of a floor."""
    a, b, lifted = bar.a, bar.b, False
    if bar.kind == "column":
        reach = max(bar.width, bar.depth) / 2 + surfaces.settings.joint_gap_mm
        foot = surfaces.foot(a[:2], a[2], reach)
        if foot not in surfaces.levels.floors and abs(foot - a[2]) > 50:
            foot = foot if surfaces.over(a[:2], foot - 650, foot + 650, reach) else a[2]
        head = surfaces.head(b[:2], b[2], reach, any_level=False)
        head = b[2] if head is None else head
        if head - foot < 100:
            return None
        a, b = (*bar.at_height(foot)[:2], foot), (*bar.at_height(head)[:2], head)
    elif bar.kind == "beam" and (levels := surfaces.of_beam(bar)):
        a, b, lifted = (*a[:2], levels[0]), (*b[:2], levels[1]), True
    return Member(bar, a, b, lifted) if math.dist(a, b) >= 50 else None


def join_members(net: Net, surfaces: Surfaces) -> None:
    _Framer(net, surfaces).run()


def _dot(a: Point3, b: Point3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def half_size(member: Member, towards: Point3) -> float:
    """From a member's axis to its face, in a direction."""
    if member.kind == "column":
        turn, section = math.radians(member.bar.angle_deg), member.bar.section
        cos, sin = math.cos(turn), math.sin(turn)
        x, y = towards[0] * cos + towards[1] * sin, towards[1] * cos - towards[0] * sin
        if section.shape in ("circle", "pipe"):
            return section.h / 2 * math.hypot(x, y)
        return (section.h * abs(x) + section.b * abs(y)) / 2
    x, y, _ = member.direction
    across = abs(towards[0] * y - towards[1] * x) / max(math.hypot(x, y), 1e-6)
    return (member.width * across + member.depth * abs(towards[2])) / 2


def _span(member: Member, along: float) -> tuple[float, float]:
    """The bottom and top of a beam's solid."""
    if member.band:
        return member.band
    z = member.bar.at(min(max(along / member.length, 0.0), 1.0))[2]
    half = member.depth / 2 / max(math.hypot(*member.direction[:2]), 0.5)
    return z - half, z + half


def _short_of(member: Member, along: float, face: float) -> tuple[float, list[tuple[Member, int]]]:
    """By how much a member stops short of the face of something, and which end does."""
    gap = max(-along, along - member.length) - face
    return (gap, [(member, int(along > 0))]) if gap > 0 else (0.0, [])


class _Framer:
    def __init__(self, net: Net, surfaces: Surfaces) -> None:
        self.net, self.joints, self.surfaces = net, net.joints, surfaces
        self.snap, self.touch = surfaces.settings.snap_mm, surfaces.settings.joint_gap_mm + 1
        self.piers = Nearby((pier, pier.box) for pier in net.piers)
        self.placed: Nearby[Member] = Nearby()

    def run(self) -> None:
        contacts: list[_Contact] = []
        order = {"column": 0, "beam": 1, "brace": 2}
        members = sorted(
            self.net.members,
            key=lambda m: (
                order[m.kind],
                not m.spandrel,
                m.a[2] if m.kind == "column" else -m.depth,
            ),
        )
        for member in members:
            box = member.box
            if member.kind == "column":
                self._column(member)
            elif not member.spandrel:
                for pier in self.piers.at(box, self.snap):
                    contacts += self._wall_contacts(member, pier)
            for other in self.placed.at(box, self.snap * (2 if member.kind == "brace" else 1)):
                if member.kind != "column" and not (member.spandrel and other.spandrel):
                    contacts += self._contacts(member, other)
            self.placed.add(member, box)
        # Things that touch are joined first. Then each end that is still free reaches out.
        # A column goes before a wall under the beam, even if it is a little further off.
        contacts.sort(key=lambda c: (c[0] * (c[0] > (self.touch if c[1] else SLIVER)), c[1]))
        for gap, _, ends, make in contacts:
            if gap <= self.touch or all(self._may_reach(*end, gap) for end in ends):
                make()

    def _may_reach(self, member: Member, end: int, gap: float) -> bool:
        """A free end does, but not across an expansion joint."""
        tip, way = end * member.length, 2 * end - 1
        own, beyond = member.at(tip - way * SLIVER), member.at(tip + way * (gap + SLIVER / 2))
        return not member.held(end) and not (member.lifted and self.surfaces.parted(own, beyond))

    def _column(self, column: Member) -> None:
        """Joins it to the column under it, to the floors that it passes and to walls beside it."""
        (x, y, foot), head = column.a, column.b[2]
        radius = max(column.width, column.depth) / 2
        for other in self.placed.at(around([column.a], radius, self.snap)):
            (ox, oy, top), stacked = other.b, other.a[2] < foot - 100
            apart = math.hypot(x - ox, y - oy)
            towards = ((x - ox) / apart, (y - oy) / apart, 0.0) if apart else (1.0, 0.0, 0.0)
            overlap = half_size(column, towards) + half_size(other, towards) - apart
            if stacked and abs(top - foot) <= self.snap and overlap > 20:
                column.join(self._on(other, other.length).joint, self.joints, divides=True)
                break
        middle = column.at(column.length / 2)[:2]
        plates = self.surfaces.over(middle, foot - 650, head + 650, radius + self.touch)
        heights = [height_of(plate, middle) for plate in plates]
        beside = self._walls_beside(column, column.box)
        heights += [z for p in beside for z in (p.bottom, p.top_at(p.sheet.local(middle)[0]))]
        for z in dict.fromkeys(heights):
            if foot - SLIVER <= z <= head + SLIVER:
                self._on(column, (z - foot) / column.direction[2]).divides = True

    def _walls_beside(self, column: Member, box: tuple[float, ...]) -> list[Pier]:
        found, (x0, y0, z0, x1, y1, z1) = [], box
        for pier in self.piers.at((x0, y0, z0, x1, y1, z1), self.touch):
            along, across = pier.sheet.local(((x0 + x1) / 2, (y0 + y1) / 2))
            ux, uy = pier.sheet.direction
            beyond = max(pier.start - along, along - pier.end) - half_size(column, (ux, uy, 0.0))
            aside = abs(across) - half_size(column, (-uy, ux, 0.0)) - pier.sheet.thickness / 2
            if max(beyond, aside - pier.sheet.moved) <= self.touch:
                found.append(pier)
        return sorted(found, key=lambda pier: (pier.bottom, abs(pier.sheet.local((x0, y0))[1])))

    def _on(self, member: Member, along: float, near: float = _ONE_JOINT) -> Station:
        """A station on a member. A column in a wall takes the wall's joint."""
        if station := member.station_near(along, near):
            return station
        point = member.at(along)
        if member.kind != "column" or not self.net.piers:
            return member.join(self.joints.at(point), self.joints)
        radius = max(member.width, member.depth) / 2
        found = [
            pier.attach(point, self.joints, near=radius + pier.sheet.thickness / 2)
            for pier in self._walls_beside(member, around([point], radius, SLIVER - self.touch))
            if point[2] <= pier.top_at(pier.sheet.local(point)[0]) + SLIVER
        ]
        joint = found[0] if found else self.joints.at(point)
        self.net.links += [(joint, other) for other in found if other != joint]
        return member.join(joint, self.joints)

    def _contacts(self, member: Member, other: Member) -> Iterator[_Contact]:
        d, e = member.direction, other.direction
        cosine = _dot(d, e)
        if 1 - cosine**2 < _PARALLEL**2:
            yield from self._end_to_end(member, other)
            return
        if member.lifted and other.lifted and abs(d[2]) < 0.7 > abs(e[2]):
            flat = d[0] * e[1] - d[1] * e[0]
            if abs(flat) < _PARALLEL * math.hypot(*d[:2]) * math.hypot(*e[:2]):
                yield from self._end_to_end(member, other)
                return
        t0, u0 = member.along(other.a), other.along(member.a)
        t = (t0 + cosine * u0) / (1 - cosine**2)
        u = u0 + cosine * t
        if member.spandrel and other.kind == "column" and _short_of(member, t, self.touch)[0]:
            return
        p, q = member.at(t), other.at(u)
        apart, sine = math.dist(p, q), math.sqrt(1 - cosine**2)
        if apart > 1:
            normal = ((q[0] - p[0]) / apart, (q[1] - p[1]) / apart, (q[2] - p[2]) / apart)
            if abs(normal[2]) > 0.7 and other.kind != "column":
                (low, high), (its_low, its_high) = _span(member, t), _span(other, u)
                if max(low - its_high, its_low - high) > _ABOVE_OR_BELOW and apart > _ONE_JOINT:
                    return
            elif apart > half_size(member, normal) + half_size(other, normal) + 5:
                return
        if member.kind == "brace" and other.lifted and other.bar.level and abs(d[2]) > 0.2:
            t -= (other.a[2] - other.bar.at(0.5)[2]) / d[2]  # it aims at the beam's true axis
            u = other.along(member.at(t))
        faces = half_size(other, d) / sine**2, half_size(member, e) / sine**2
        gap, ends = _short_of(member, t, faces[0])
        if other.kind == "column" and member.kind == "beam":
            low, high = _span(member, t)
            up, down = max(high - p[2], 0.0), max(p[2] - low, 0.0)
            its_gap, its_ends = _short_of(other, u, down if u > 0 else up)
        else:
            its_gap, its_ends = _short_of(other, u, faces[1])
        gap = max(gap, its_gap)
        inside = [0.1 < s / m.length < 0.9 for s, m in ((t, member), (u, other))]
        if member.kind == "brace" and inside[0] and (other.kind == "brace" or inside[1]):
            return  # braces pass each other, and what lies in their way
        if gap <= self.snap * (_GUSSET if member.kind == "brace" else 1):
            merit = {"column": 0, "beam": 2, "brace": 4}[other.kind] + 3 * (member.kind == "brace")
            yield gap, merit, ends + its_ends, partial(self._cross, member, t, other, u, faces)

    def _cross(
        self, member: Member, t: float, other: Member, u: float, faces: tuple[float, float]
    ) -> None:
        brace = member.kind == "brace"
        near = 2 * _ONE_JOINT if brace else _ONE_JOINT if other.kind == "column" else SLIVER
        if brace and member.station_near(t, 0.2 * member.length):
            return
        if brace and other.kind == "column" and u < near:
            u = 0.0  # its foot, which may have no joint yet
        mine = member.station_near(t, max(near, faces[0]) if other.kind != "column" else 0.0)
        mine = mine or next((s for s in member.stations if -s.before < t - s.along < s.after), None)
        its = other.station_near(u, max(near, faces[1]) if other.kind != "column" else near)
        its = its or next((s for s in other.stations if -s.before < u - s.along < s.after), None)
        if mine and its and other.kind != "column":
            if mine.joint != its.joint and not (mine.divides and its.divides):
                member.join(its.joint, self.joints)
            return
        if other.kind == "column" or not mine:
            its = its or self._on(other, u, near)
        else:
            its = other.join(mine.joint, self.joints)
        mine = member.join(its.joint, self.joints)
        if other.kind == "column":
            mine.divides |= u > SLIVER + other.depth / 2 and not member.spandrel
            if not brace:
                low, high = _span(member, t)
                z = self.joints[its.joint][2]
                its.divides = True
                its.before, its.after = max(its.before, z - low), max(its.after, high - z)
        elif not brace:
            under = _span(other, u)[0] - _span(member, t)[0]
            through = [
                s - f > 50 and s + f < m.length - 50
                for s, m, f in ((t, member, faces[0]), (u, other, faces[1]))
            ]
            mine.divides |= under < -50 and through[1]
            its.divides |= under > 50 and through[0] and not other.spandrel
            if not through[1]:
                its.before, its.after = max(its.before, faces[1]), max(its.after, faces[1])
        if not brace and (other.kind == "column" or not mine.divides or not mine.before):
            mine.before, mine.after = max(mine.before, faces[0]), max(mine.after, faces[0])

    def _end_to_end(self, member: Member, other: Member) -> Iterator[_Contact]:
        """Bars in one line or nearly, and a spandrel that a beam runs along."""
        if other.kind == "column":
            return
        for first, second in ((member, other), (other, member)):
            for end, point in enumerate((first.a, first.b)):
                u = second.along(point)
                x, y, z = second.at(u)
                aside = math.hypot(point[0] - x, point[1] - y)
                if aside >= (member.width + other.width) / 2 - 5:
                    continue
                if abs(point[2] - z) > max(
                    (member.depth + other.depth) / 2 * (not first.lifted), SLIVER
                ):
                    continue
                gap = max(-u, u - second.length, 0.0)
                if gap <= self.snap:
                    ends = [(first, end), (second, int(u > 0))] if gap else []
                    yield gap, 3, ends, partial(self._continue, first, end, second, u)

    def _continue(self, member: Member, end: int, other: Member, u: float) -> None:
        mine, its = (
            member.station_near(end * member.length, _ONE_JOINT),
            other.station_near(u, SLIVER),
        )
        if member.spandrel and mine and not its:
            other.join(mine.joint, self.joints)
        elif not member.held(end):
            member.join(self._on(other, u, _ONE_JOINT).joint, self.joints)
        elif mine and not its and not other.held(int(u > other.length / 2)):
            other.join(mine.joint, self.joints)

    def _wall_contacts(self, member: Member, pier: Pier) -> Iterator[_Contact]:
        sheet = pier.sheet
        (s0, off0), (s1, off1) = sheet.local(member.a), sheet.local(member.b)
        sine = (off1 - off0) / member.length
        half = sheet.thickness / 2 + sheet.moved
        if abs(off1 - off0) > _PARALLEL * math.hypot(s1 - s0, off1 - off0):
            places = [(-off0 / sine, half / abs(sine))]
        elif min(abs(off0), abs(off1)) < half + member.width / 2 + 5 and abs(s1 - s0) > 1:
            # Along the wall: at the ends of the stretch that they share.
            first, last = sorted(
                (s - s0) / (s1 - s0) * member.length for s in (pier.start, pier.end)
            )
            shared = max(first, 0.0), min(last, member.length)
            places = (
                [(t, 0.0) for t in shared]
                if shared[1] > shared[0]
                else [(first if first > 0 else last, 0.0)]
            )
            places = [
                (min((first, last), key=lambda s: abs(s - t)), 0.0)
                if min(abs(first - t), abs(last - t)) < _ONE_JOINT else (t, 0.0)
                for t, _ in places
            ]  # fmt: skip
        else:
            return
        for t, face in places:
            point = member.at(t)
            along, across = sheet.local(point)
            low, high = _span(member, t)
            beyond = max(pier.start - along, along - pier.end) - member.width / 2 - half
            top = pier.top_at(along)
            clear = max(min(low, point[2]) - top, pier.bottom - max(high, point[2]))
            gap, ends = _short_of(member, t, face)
            aside = abs(across) - half - member.width / 2
            if max(beyond, aside) <= 5 and clear <= SLIVER and gap <= self.snap:
                carried = pier.bottom < point[2] - SLIVER
                yield gap, 1 if carried else 2, ends, partial(self._bear, member, t, pier, face)

    def _bear(self, member: Member, t: float, pier: Pier, face: float) -> None:
        known = member.station_near(t, max(_ONE_JOINT, face))
        known = known or next(
            (s for s in member.stations if -s.before <= t - s.along <= s.after), None
        )
        point = member.at(t)
        if known and pier.holds(self.joints[known.joint]):
            pier.take(known.joint, self.joints)
            return
        carried = pier.bottom < point[2] - SLIVER
        if known and known.divides and not carried:
            return  # the wall's own corners will find the beam
        joint = pier.attach(point, self.joints, near=max(SLIVER, member.width / 2))
        if not carried:
            pier.take(joint, self.joints, upright=True)
        station = member.join(joint, self.joints, divides=carried)
        if carried:
            station.before, station.after = max(station.before, face), max(station.after, face)


def close_ends(net: Net, snap: float) -> None:
    """Gives each free end a joint. A stub that only passes its support is trimmed off."""
    for member in net.members:
        for end, point in enumerate((member.a, member.b)):
            slack = min(snap / 2 if member.kind != "brace" else 2 * snap, member.length / 3)
            if not member.held(end, slack):
                member.join(net.joints.at(point), net.joints)
        if len(member.stations) < 2:
            far = max(
                (member.a, member.b),
                key=lambda p: math.dist(p, net.joints[member.stations[0].joint]),
            )
            member.join(net.joints.at(far), net.joints)
        member.stations.sort(key=lambda station: station.along)
