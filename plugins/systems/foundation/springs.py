"""Soil springs, 8.4.2 and 8.4.3, and the analysis models at their bounds, 8.4.1."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from naejin.kernel.building import Building
from naejin.kernel.elements import ALL, NONE, Joint, Mask, Six
from naejin.kernel.facts import Fact, Origin
from naejin.kernel.restraints import RigidLink, Support
from naejin.kernel.text import Text
from naejin.kernel.units import Array
from naejin.plugins.systems.concrete.reading import Unreadable
from naejin.plugins.systems.foundation import formulas
from naejin.plugins.systems.foundation.layout import Base
from naejin.plugins.systems.foundation.reading import Pad

BOUND = "soil_bound"  # a fact of each footing that an analysis model has on springs
_NO_MODULUS = Text(
    "Springs need the soil's `shear_modulus_mpa`, or `shear_wave_ms` with `modulus_ratio`, under "
    "[foundation].",
    "지반 스프링에는 [foundation]의 `shear_modulus_mpa` 또는 `shear_wave_ms`와 `modulus_ratio`가 "
    "필요합니다.",
)
_NO_LATERAL = Text(
    "A pile group of unknown lateral stiffness is held against sliding. Set "
    "`lateral_stiffness_kn_mm` in the schedule.",
    "횡강성이 주어지지 않은 무리말뚝은 수평방향으로 고정했습니다. 일람표의 "
    "`lateral_stiffness_kn_mm`으로 바꿀 수 있습니다.",
)


def shear_modulus(pad: Pad) -> float:
    settings = pad.settings
    if given := pad.number("shear_modulus_mpa"):
        return given
    speed = (settings.shear_wave_ms or 0.0) * 1e3 or formulas.shear_wave_speed(settings.spt_n or 0)
    if not speed or not settings.modulus_ratio:
        raise Unreadable(_NO_MODULUS)
    gamma = settings.soil_weight_kn_m3 * 1e-6
    return settings.modulus_ratio * formulas.small_strain_modulus(gamma, speed)


def stiffness(pad: Pad) -> Array:
    """The expected springs in the footing's own axes; infinite where it is held."""
    if pad.piles is not None:
        pad.require("pile_stiffness_kn_mm")
        k_v, lateral = pad.number("pile_stiffness_kn_mm"), pad.number("lateral_stiffness_kn_mm")
        if not lateral:
            pad.assume(_NO_LATERAL)
        sliding = lateral * 1e3 or np.inf
        group = formulas.pile_group_stiffness(k_v * 1e3, pad.piles)
        return np.array([sliding, sliding, *group, np.inf])
    B, L = sorted(pad.seat.size.tolist())
    D = pad.depth
    surface = formulas.surface_stiffness(shear_modulus(pad), pad.settings.poisson, L, B)
    K = np.multiply(surface, formulas.embedment_factors(L, B, D, min(pad.thickness, D)))
    return K if pad.seat.size[0] >= pad.seat.size[1] else K[[1, 0, 2, 4, 3, 5]]


def variation(pad: Pad) -> float:
    """Cv."""
    if pad.piles is None:
        return pad.settings.variation or formulas.SHALLOW_CV
    return max(pad.settings.variation or 0.0, formulas.PILE_CV)


def is_sprung(support: Support) -> bool:
    return any(support.springs[k] > 0 and not support.fixed[k] for k in (2, 3, 4))


def underside(name: str) -> str:
    """The joint at which a footing's springs act."""
    return f"{name}/soil"


def at_bounds(model: Building, bases: Sequence[tuple[Base, Sequence[Pad]]]) -> list[Building]:
    """The lower bound, then the upper; or `model` alone where nothing is on springs."""
    return [b for b in (_at_bound(model, bases, -1), _at_bound(model, bases, 1)) if b] or [model]


def _at_bound(
    model: Building, bases: Sequence[tuple[Base, Sequence[Pad]]], power: int
) -> Building | None:
    supports = {support.joint: support for support in model.supports}
    given, footings, joints, links = dict(supports), [], [], list(model.rigid_links)
    for base, pads in bases:
        for pad in pads:
            footing, factor = pad.seat.footing, (1 + variation(pad)) ** power
            own = [given[joint] for joint in footing.joints if joint in given]
            if pad.settings.springs:
                joint, link, support = _on_springs(model, base, pad, own, factor)
                joints.append(joint)
                links.append(link)
                supports |= {j: Support(j, NONE) for j in pad.seat.shares} | {joint.id: support}
            elif any(map(is_sprung, own)):
                for s in own:
                    scaled = cast(Six, tuple(k * factor for k in s.springs))
                    supports[s.joint] = replace(s, springs=scaled)
            else:
                continue
            facts = {**footing.facts, BOUND: Fact(factor, Origin.COMPUTED)}
            footings.append(replace(footing, facts=facts))
    if not footings:
        return None
    changed = model.with_elements(footings, joints)
    return replace(changed, supports=tuple(supports.values()), rigid_links=tuple(links))


def _on_springs(
    model: Building, base: Base, pad: Pad, own: Sequence[Support], factor: float
) -> tuple[Joint, RigidLink, Support]:
    """A rigid footing, with its six springs at the centre of its underside."""
    x, y = (pad.seat.centre @ base.axes).tolist()
    z = min(model.joints[support.joint].z for support in own) - pad.lever
    joint = Joint(underside(pad.id), x, y, z)
    K = stiffness(pad) * factor
    held = np.isinf(K)
    K[held] = 0.0
    for pair in (slice(0, 2), slice(3, 5)):
        K[pair] = K[pair] @ base.axes**2
    tied = ALL
    if len(own) == 1 and pad.seat.along is None:
        # A pinned foot stays pinned.
        tied = cast(Mask, tuple(own[0].fixed[k] or own[0].springs[k] > 0 for k in range(6)))
        held |= ~np.array(tied)
    support = Support(joint.id, cast(Mask, tuple(held.tolist())), cast(Six, tuple(K.tolist())))
    return joint, RigidLink(joint.id, tuple(s.joint for s in own), tied), support
