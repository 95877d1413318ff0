"""The master equation in time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .distribution import Distribution, checked_n_max, from_probabilities
from .lattice import Generator, generator
from .models import FullModel, Model, require
from .protocol import EMPTY, Changes, Start, initial_states, stages
from .tails import mrna_end, tail_end
from .validation import Floats, Integers, number_list, within_limit

MAX_STATES = 60_000
MAX_STORED = 50_000_000
_LEFT_OUT = 1e-11
_WAY_OUT = "Lower the molecule numbers or ask for fewer times, or simulate with sample."


def time_course(
    model: Model,
    times: ArrayLike,
    *,
    start: Start = EMPTY,
    changes: Changes = None,
    n_max: int | None = None,
) -> list[Distribution]:
    """Solve the master equation, and return one `Distribution` for each of the times.

    Parameters
    ----------
    start
        A `State`, a `Distribution`, or probabilities of shape (2, N). The default is an unbound
        gene with no protein.
    changes
        Maps a time to the model that takes over then, as in `{5: model.replace(rho_u=0)}`.
    n_max
        The last protein number to follow. By default, far enough that almost nothing escapes.

    Notes
    -----
    Probability that leaves the range never comes back, and is reported as `tail_mass`. It bounds
    the error that the finite range causes. Moments are those of the probability that remains.
    """
    require(model, "time_course")
    times = number_list("times", times)
    n_max = checked_n_max(n_max)
    states, probabilities = initial_states(model, start)
    plan = stages(model, changes, times.max())
    _, most_mrna, most_protein = map(int, states.max(axis=1))
    if n_max is not None and n_max < most_protein:
        raise ValueError(f"n_max = {n_max} is too low: start reaches {most_protein} proteins.")

    models = [stage.model for stage in plan]
    burst = max(m.B for m in models)
    mean = max(max(m.state_means) for m in models) + most_mrna * burst
    # The longer the run, the more chances there are to escape.
    mass = _LEFT_OUT / (1 + min(times.max() * max(m.d for m in models), 1e30))
    last = most_protein + tail_end(mean, burst, mass) if n_max is None else n_max
    last_mrna = most_mrna + max(mrna_end(m, mass) for m in models)
    size = 2 * (last_mrna + 1) * (last + 1)
    within_limit("states", size, MAX_STATES, _WAY_OUT)
    within_limit("stored probabilities", size * len(times), MAX_STORED, _WAY_OUT)

    current = np.zeros(size + 1)  # the extra entry collects what escapes
    shape = 2, last_mrna + 1, last + 1
    current[np.ravel_multi_index(tuple(states), shape)] = probabilities
    current[-1] = max(1 - probabilities.sum(), 0)
    found = {}
    for begin, end, stage_model in plan:
        stops = np.unique([begin, *times[(times >= begin) & (times <= end)], end])
        path = _integrate(generator(stage_model, last, last_mrna), current, stops - begin)
        for time, state in zip(stops, path, strict=True):
            state = state.clip(min=0)
            state /= state.sum()
            table = state[:-1].reshape(shape)
            table = table if isinstance(model, FullModel) else table[:, 0]
            found[time] = from_probabilities(table, stage_model, n_max, lost=float(state[-1]))
        current = path[-1]
    return [found[time] for time in times]


def _integrate(lattice: Generator, start: Floats, stops: Floats) -> Floats:
    """The state at each stop. Like `start`, each ends with the probability that has escaped."""
    from scipy.integrate import solve_ivp  # slow to import, and only time courses need it

    if stops[-1] == 0:
        return start[None]
    # Sorted by protein number, the matrix is banded.
    size = len(lattice.leak)
    order = np.append(np.lexsort((lattice.bound, lattice.mrna, lattice.protein)), size)
    place = np.argsort(order)
    jumps = lattice.matrix.tocoo()
    source, target = place[jumps.row], place[jumps.col]
    below, above = int((target - source).max(initial=0)), int((source - target).max(initial=0))
    within_limit("stored numbers", size * (2 * below + above), MAX_STORED, _WAY_OUT)
    band = np.zeros((below + above + 1, size + 1))
    band[above + target - source, source] = jumps.data
    solution = solve_ivp(
        _rate_of_change(lattice, place),
        (0, stops[-1]),
        start[order],
        method="LSODA",
        t_eval=stops,
        # Left to itself, LSODA leaps too far from a start that is nearly steady.
        first_step=min(stops[-1], 1e-3 / abs(band).max(initial=1e-300)),
        jac=lambda t, state: band,
        lband=below,
        uband=above,
        rtol=1e-9,
        atol=1e-12,
    )
    if not solution.success:
        raise ValueError(f"The time course could not be followed: {solution.message} {_WAY_OUT}")
    return solution.y.T[:, place]


def _rate_of_change(lattice: Generator, place: Integers) -> Callable[[float, Floats], Floats]:
    """The right-hand side of the master equation, with state i stored at `place[i]`.

    Binding and unbinding can be huge and nearly equal. Taking their difference first, and moving
    only that, keeps their rounding error from swamping the slow reactions.
    """
    size = len(lattice.leak)
    jumps = lattice.matrix.tocoo()
    switches = lattice.bound[jumps.row] != lattice.bound[jumps.col]
    others = ~switches & (jumps.row != jumps.col)

    def matrix(values: Floats, rows: Integers, columns: Integers) -> Any:
        return sparse.csr_array((values, (place[rows], place[columns])), shape=(size + 1,) * 2)

    rate = np.append(jumps.data[others], lattice.leak)
    source = np.append(jumps.row[others], np.arange(size))
    target = np.append(jumps.col[others], np.full(size, size))
    slow = matrix(rate, target, source) - matrix(rate, source, source)

    rate, source, target = jumps.data[switches], jumps.row[switches], jumps.col[switches]
    unbound, bound = np.minimum(source, target), np.maximum(source, target)
    net_binding = matrix(np.where(source == unbound, rate, -rate), unbound, source)
    ones = np.ones(len(rate))
    move = (matrix(ones, bound, unbound) - matrix(ones, unbound, unbound)).sign()
    return lambda t, state: slow @ state + move @ (net_binding @ state)
