"""The master equation as a narrow band of net fluxes, which is the form that time courses solve.

The generator has two drawbacks, and combining its equations removes both.

- A burst can reach any higher count. But its sizes are geometric, so taking p times the equation
  for n − 1 from the equation for n leaves only neighbours.
- Binding and unbinding can be so fast that their rounding error swamps the other reactions. But
  they cancel exactly when a bound state's equation is added to that of the state it unbinds to.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .models import Model
from .validation import Floats, Integers

_MORE_PROTEIN, _MORE_MRNA = (0, 0, 1), (0, 1, 0)


class FluxForm(NamedTuple):
    """mix @ dP/dt = spread @ (flux @ P), with three sparse matrices.

    Near a steady state the net fluxes are tiny, and so is the probability lost in rounding them.
    One matrix in place of the last two would lose far more.
    """

    mix: Any
    spread: Any
    flux: Any
    leak: Floats  # the rate of jumping off the lattice
    place: Integers  # where in P each state [bound, mrna, protein] is kept


def flux_form(model: Model, shape: tuple[int, int, int]) -> FluxForm:
    """The master equation on a lattice indexed [bound, mrna, protein], from the reactions."""
    held = int(model.sequesters)
    states = np.indices(shape).reshape(3, -1)
    order = np.lexsort((states[0], states[1], states[2] + held * states[0]))
    states, place = states[:, order], np.argsort(order).reshape(shape)
    same = sparse.csr_array(sparse.identity(len(order)))

    def shift(step: tuple[int, ...]) -> Any:
        moved = states + np.array(step)[:, None]
        inside = np.flatnonzero(((moved.T >= 0) & (shape > moved.T)).all(axis=1))
        entries = place[tuple(moved[:, inside])], inside
        return sparse.csr_array((np.ones(len(inside)), entries), shape=same.shape)

    # Every reaction runs along one of three steps, or against it.
    unbinding = (-1, 0, held)
    shifts = {step: shift(step) for step in (_MORE_PROTEIN, _MORE_MRNA, unbinding)}
    carry = max(reaction.burst_p or 0.0 for reaction in model.reactions)
    shorten, pair_up = same - carry * shifts[_MORE_PROTEIN], same + shifts[unbinding]

    fluxes, leak = dict.fromkeys(shifts, 0 * same), np.zeros(len(order))
    for reaction in model.reactions:
        rate = reaction.propensity(*states)
        step, flux = reaction.change, same * rate
        if step not in shifts:
            step = -step[0], -step[1], -step[2]
            flux = -shifts[step].T @ flux
        elif reaction.burst_p:
            leak += rate * carry ** (shape[2] - 1 - states[2])
        else:
            leak += rate * (1 - shifts[step].sum(axis=0))
        # Once shortened, a burst looks like a single step. Decay, which it offsets, must match.
        if step == _MORE_PROTEIN and reaction.burst_p is None:
            flux = shorten @ flux
        fluxes[step] = fluxes[step] + flux

    mix = pair_up @ shorten
    spreads = [
        (pair_up if step == _MORE_PROTEIN else mix) @ (shifts[step] - same) for step in shifts
    ]
    spread, flux = sparse.hstack(spreads, "csr"), sparse.vstack(list(fluxes.values()), "csr")
    return FluxForm(mix, spread, flux, leak, place)
