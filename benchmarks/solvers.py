"""Steady state, κ map and closed form, against SciPy and mpmath used directly."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import linalg
from scipy.sparse import csc_array
from scipy.sparse.linalg import spsolve

import autoreg_lite as ar
from autoreg_lite.steady import top_level
from autoreg_lite.validation import Floats

from .timing import race, report, timed

MODEL = ar.PRESETS["fig5a_middle"]


def scipy_solvers(model: ar.Model, n_max: int) -> dict[str, Callable[[], Floats]]:
    """Ready-to-run solves. States are sorted by n, and one is pinned, which keeps the band."""
    lattice = ar.generator(model, n_max)
    order = np.argsort(lattice.protein, kind="stable")
    system = (lattice.matrix.toarray() + np.diag(lattice.leak)).T[np.ix_(order, order)]
    right = np.eye(len(system))[np.argsort(order)[14]]
    system[right == 1] = right
    dense, sparse = np.asfortranarray(system), csc_array(system)
    solvers = {"dense": lambda: linalg.lu_solve(linalg.lu_factor(dense, check_finite=False), right)}
    for ordering in ("NATURAL", "COLAMD"):
        solvers[f"sparse, {ordering}"] = partial(spsolve, sparse, right, permc_spec=ordering)
    return solvers


def as_pmf(solution: Floats) -> Floats:
    return solution.reshape(-1, 2).sum(axis=1).clip(min=0) / solution.sum()


def main() -> None:
    steady = ar.steady_state(MODEL)
    # Ours solves on more states than it returns, to keep its last digits right.
    for n_max, states in (top_level(MODEL), "we solve on"), (steady.n[-1], "we return"):
        solvers = scipy_solvers(MODEL, n_max)
        for solve in solvers.values():
            np.testing.assert_allclose(as_pmf(solve())[steady.n], steady.pmf, atol=1e-11)
        ours, *times = race(
            partial(ar.steady_state, MODEL), *solvers.values(), rounds=40, repeats=5
        )
        peers = dict(zip(solvers, times, strict=True))
        fastest = min(peers, key=peers.__getitem__)
        report(f"steady state, the {2 * (n_max + 1)} states {states}", ours, peers[fastest], 5)
        print("  SciPy:", "; ".join(f"{name} {1e3 * t:.2f} ms" for name, t in peers.items()))

    rates = np.geomspace(1e-3, 1e3, 100)
    scan = partial(ar.scan, MODEL, "kappa", sigma_u=rates, sigma_b=rates)
    kappa, laps = scan(), []
    peer, widest = 0.0, len(ar.unregulated(MODEL, bound=True).n) - 1
    for i, j in np.ndindex(kappa.shape):  # only the solves are timed
        solve = scipy_solvers(MODEL.replace(sigma_u=rates[i], sigma_b=rates[j]), widest)[fastest]
        seconds, solution = timed(solve, 1)
        peer += seconds
        if j == 0 and i % 4 == 0:
            laps.append(timed(scan, 1)[0])
        np.testing.assert_allclose(ar.bistability(as_pmf(solution)).kappa, kappa[i, j], atol=1e-6)
    report("100×100 κ map", float(np.mean(laps)), peer, 100)

    totals, slowest = np.zeros(2), 0.0
    for model in ar.PRESETS.values():
        ours, closed = timed(partial(ar.exact, model), 3)
        slowest = max(slowest, ours)
        if model.rho_u == 0:  # the printed sum does not cover extinction
            continue
        for digits in (16, 20, 30, 40, 50, 60, 80, 120, 200):
            peer, summed = timed(partial(ar.printed_sum, model, digits=digits), 1)
            if np.allclose(summed, closed.pmf, rtol=1e-10, atol=0):
                break
        np.testing.assert_allclose(summed, closed.pmf, rtol=1e-10)
        totals += ours, peer
    report("closed form, 200 terms, all presets", *totals, 10)
    print(f"slowest preset for exact: {slowest:.2f} s")
