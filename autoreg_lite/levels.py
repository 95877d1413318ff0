"""The steady state of a reduced model in O(N) steps, none of them a subtraction.

States are grouped into levels m, each with an unbound and a bound phase. Where binding takes a
protein, m counts free and bound protein together, so that switching never changes the level.
Decay leaves a level one step at a time. That lets us eliminate the levels from the top down, and
then fill in the probabilities from the bottom up.

The same code runs on floats for one model and on arrays for a batch of them.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .models import Model
from .validation import Floats

_RESCALE_EVERY = 8  # levels; too few for the running weights to overflow


class LevelRates(NamedTuple):
    """A reduced model in units of d. Each field is a float, or an array over a batch."""

    start_unbound: Any  # rate of non-empty bursts
    start_bound: Any
    carry: Any  # chance that a burst goes on past each level
    bind: Any
    unbind: Any


def level_rates(model: Model) -> LevelRates:
    reactions = {reaction.parameter: reaction for reaction in model.reactions}
    rate = {name: reaction.event_rate / model.d for name, reaction in reactions.items()}
    carry = reactions["rho_u"].burst_p
    return LevelRates(
        rate["rho_u"],
        rate["rho_b"],
        0.0 if carry is None else carry,
        rate["sigma_b"],
        rate["sigma_u"],
    )


def solve_levels(rates: LevelRates, sequesters: bool, top: int) -> Floats:
    """The joint distribution on levels 0…top, shape (2, top + 1) or (2, top + 1, batch).

    The unbinding rate must be positive.
    """
    start0, start1, carry, bind, unbind = rates
    stop = 1 - carry
    held = 1.0 if sequesters else 0.0
    zero = 0.0 * (start0 + start1 + carry + bind + unbind)
    batch = np.shape(zero)
    frexp, ldexp = (np.frexp, np.ldexp) if batch else (math.frexp, math.ldexp)
    # Lists are quickest for floats. For a batch, one block of memory is.
    times: Any = np.empty((top + 1, 4, *batch)) if batch else [()] * (top + 1)
    weights: Any = (
        np.zeros((2, top + 2, *batch)) if batch else [[0.0] * (top + 2) for _ in range(2)]
    )

    # h[ij]: a burst leaves this level in phase i; the chance that the count returns in phase j.
    # t[ij]: a burst arrives from below in phase i; the time spent here in phase j, before the
    # count falls below this level again.
    # `memory` is h00 − h10, which equals h11 − h01: how much the phase on leaving still matters.
    h01, h10, memory = zero, zero, zero + 1.0
    for level in range(top, 0, -1):
        decay0 = float(level)
        decay1 = decay0 - held
        to_bound = decay0 * bind + start0 * h01
        to_unbound = unbind + start1 * h10
        scale = 1.0 / (decay0 * (decay1 + to_unbound) + decay1 * to_bound)
        t01 = (to_bound + carry * decay0 * h01) * scale
        t10 = (to_unbound + carry * decay1 * h10) * scale
        same_phase = (stop + carry * memory) * scale
        extra0 = same_phase * decay1
        h01, h10, memory = t01 * decay1, t10 * decay0, extra0 * decay0
        times[level] = t10 + extra0, t01, t10, t01 + same_phase * decay0

    # Level 0 has no bound phase if binding takes a protein.
    unbound, bound = weights
    unbound[0] = weight0 = zero + 1.0
    bound[0] = weight1 = zero if sequesters else start0 * h01 / (unbind + start1 * h10)
    flux0, flux1 = weight0 * start0, weight1 * start1  # of bursts that reach the next level
    exponents = [frexp(zero)[1]]
    for first in range(1, top + 1, _RESCALE_EVERY):
        shift = frexp(flux0 + flux1)[1]
        flux0, flux1 = ldexp(flux0, -shift), ldexp(flux1, -shift)
        exponents.append(exponents[-1] + shift)
        for level in range(first, min(first + _RESCALE_EVERY, top + 1)):
            t00, t01, t10, t11 = times[level]
            unbound[level] = weight0 = flux0 * t00 + flux1 * t10
            bound[level] = weight1 = flux0 * t01 + flux1 * t11
            flux0, flux1 = carry * flux0 + weight0 * start0, carry * flux1 + weight1 * start1

    joint = np.asarray(weights)
    factors = np.ldexp(1.0, np.array(exponents) - np.max(exponents, axis=0))
    joint[:, :-1] *= factors[-(-np.arange(top + 1) // _RESCALE_EVERY)]
    if sequesters:  # the bound phase of level m has m − 1 free proteins
        joint[1, :-1] = joint[1, 1:]
    joint = joint[:, :-1]
    joint /= joint.sum(axis=(0, 1))
    return joint
