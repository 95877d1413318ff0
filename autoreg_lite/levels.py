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

    # h[ij]: a burst leaves this level in phase i; the chance that the count returns in phase j.
    # t[ij]: a burst arrives from below in phase i; the time spent here in phase j, before the
    # count falls below this level again.
    h00, h01, h10, h11 = 1.0, 0.0, 0.0, 1.0
    times = []
    for decay0 in np.arange(top, 0, -1.0).tolist():
        decay1 = decay0 - held
        to_bound = decay0 * bind + start0 * h01
        to_unbound = unbind + start1 * h10
        leave0, leave1 = decay0 + to_bound, decay1 + to_unbound
        scale = 1.0 / (decay0 * leave1 + decay1 * to_bound)
        through = carry * scale
        land = stop * scale
        e00, e01 = land + through * h00, through * h01
        e10, e11 = through * h10, land + through * h11
        t00, t01 = e00 * leave1 + e01 * to_unbound, e00 * to_bound + e01 * leave0
        t10, t11 = e10 * leave1 + e11 * to_unbound, e10 * to_bound + e11 * leave0
        h00, h01, h10, h11 = t00 * decay0, t01 * decay1, t10 * decay0, t11 * decay1
        times.append((t00, t01, t10, t11))

    # Level 0 has no bound phase if binding takes a protein.
    zero = 0.0 * h00
    weight0 = zero + 1.0
    weight1 = zero if sequesters else start0 * h01 / (unbind + start1 * h10)
    flux0, flux1 = weight0 * start0, weight1 * start1  # of bursts that reach the next level
    frexp, ldexp = (np.frexp, np.ldexp) if np.ndim(zero) else (math.frexp, math.ldexp)
    unbound, bound = [weight0], [weight1]
    exponent = frexp(zero)[1]
    exponents = [exponent]
    times.reverse()
    for first in range(0, top, _RESCALE_EVERY):
        shift = frexp(flux0 + flux1)[1]
        flux0, flux1, exponent = ldexp(flux0, -shift), ldexp(flux1, -shift), exponent + shift
        exponents.append(exponent)
        for t00, t01, t10, t11 in times[first : first + _RESCALE_EVERY]:
            weight0, weight1 = flux0 * t00 + flux1 * t10, flux0 * t01 + flux1 * t11
            flux0, flux1 = carry * flux0 + weight0 * start0, carry * flux1 + weight1 * start1
            unbound.append(weight0)
            bound.append(weight1)
    del times

    if sequesters:  # the bound phase of level m has m - 1 free proteins
        bound.append(zero)
    weights = np.array([unbound, bound[-top - 1 :]])
    del unbound, bound
    factors = np.ldexp(1.0, np.array(exponents) - np.max(exponents, axis=0))
    block_of_level = -(-np.arange(top + 2).clip(max=top) // _RESCALE_EVERY)
    factors = factors[block_of_level]
    weights[0] *= factors[:-1]
    weights[1] *= factors[1:] if sequesters else factors[:-1]
    weights /= weights.sum(axis=(0, 1))
    return weights
