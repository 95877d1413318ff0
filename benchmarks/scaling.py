"""Time and peak memory at 1, 10 and 100 times the usual size."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

import autoreg_lite as ar

from .timing import race

MODEL = ar.PRESETS["fig5a_middle"]


def larger(factor: int) -> ar.ModifiedKumar:
    return MODEL.replace(rho_u=10 * factor, rho_b=50 * factor, sigma_b=0.008 / factor)


def kappa_map(model: ar.Model, rows: int, columns: int) -> None:
    ar.scan(
        model,
        "kappa",
        sigma_u=np.geomspace(1e-3, 1e3, rows),
        sigma_b=np.geomspace(1e-3, 1e3, columns),
    )


COUNTS = ar.sample(ar.PRESETS["fig10b"], [20], 300, seed=1).protein[:, 0]
WORK = {
    "steady_state, mean 53 ×": lambda k: ar.steady_state(larger(k)),
    "sample of 1000 cells, mean ×": lambda k: ar.sample(larger(k), [5], 1000, seed=1),
    "sample, 10,000 cells ×": lambda k: ar.sample(MODEL, [5], 10_000 * k, seed=1),
    "trajectory, mean ×": lambda k: ar.trajectory(larger(k), 50, seed=1),
    "scan, 2500 points ×": lambda k: kappa_map(MODEL, 50, 50 * k),
    "scan of 2500 points, mean ×": lambda k: kappa_map(larger(k), 50, 50),
    "time_course, 100 times, mean ×": lambda k: ar.time_course(larger(k), np.linspace(0, 20, 100)),
    "fit, 300 cells ×": lambda k: ar.fit(np.tile(COUNTS, k), ar.ModifiedKumar),
}
FACTORS = 1, 10, 100


def peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    for name, work in WORK.items():
        jobs = [partial(work, factor) for factor in FACTORS]
        jobs[0]()  # so that imports are not counted
        sizes = [peak_memory(job) for job in jobs]
        times = race(*jobs, rounds=5, repeats=3)
        pairs = zip(times, sizes, strict=True)
        print(
            f"{name:<32}",
            *(f"{seconds:9.4f} s {size / 1e6:6.1f} MB" for seconds, size in pairs),
            f"  grows {times[-1] / times[0]:3.0f}× in time, {sizes[-1] / sizes[0]:3.0f}× in memory",
            flush=True,
        )
