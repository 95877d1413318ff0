"""Every size limit under a 2 GB memory cap (Linux): just inside it works, past it is refused."""

import multiprocessing
import resource
import time
from pathlib import Path
from typing import Any

import numpy as np

import autoreg_lite as ar
from tests.test_size_limits import GRID, TOO_LARGE

CAP = 2 * 2**30
MODEL = ar.PRESETS["fig5a_middle"]
SWITCHING = {"sigma_u": 1, "sigma_b": 1e-3}
NEAR_THE_LIMIT = {
    "steady_state, 980,000 levels": lambda: ar.steady_state(MODEL.replace(rho_u=6e5, rho_b=6.4e5)),
    "full steady_state, λ = 0.55": lambda: ar.steady_state(ar.as_full(MODEL, lam=0.55)),
    "exact, 1000 terms": lambda: ar.exact(MODEL, 999),
    "exact, state mean 2000": lambda: ar.exact(ar.Grima(**SWITCHING, rho_u=1990, rho_b=2000)),
    "printed_sum, 1000 terms": lambda: ar.printed_sum(MODEL, 999),
    "printed_sum, 1000 digits": lambda: ar.printed_sum(MODEL, 20, digits=1000),
    "generator, 1e7 entries": lambda: ar.generator(MODEL, 56_000),
    "decimate, 4000 states": lambda: ar.decimate(np.ones((4000, 4000)), range(2000)),
    "trajectory, 5e6 events": lambda: ar.trajectory(
        ar.PRESETS["fig8c"], 24, seed=1, start=ar.State(protein=8)
    ),
    "sample, 2e7 records": lambda: ar.sample(MODEL, np.linspace(0, 0.1, 200), 100_000, seed=1),
    "sample, 2e6 events per cell": lambda: ar.sample(MODEL, [9500], 1, seed=1),
    "sample, 5e9 events": lambda: ar.sample(MODEL, [200], 119_000, seed=1),
    "time_course, 60,000 states": lambda: ar.time_course(MODEL.replace(rho_b=18_500), [1, 20]),
    "time_course, 5e7 in the band": lambda: ar.time_course(
        ar.as_full(MODEL.replace(p=0.56), lam=0.68), [1]
    ),
    "time_course, 5e7 stored": lambda: ar.time_course(MODEL, np.linspace(0, 20, 110_000)),
    "first_passage_time, 4000 states": lambda: ar.first_passage_time(
        MODEL, ar.State(protein=1700), 14
    ),
    "relaxation_time, 4000 states": lambda: ar.relaxation_time(MODEL.replace(rho_b=970)),
    "scan, 2e9 levels": lambda: ar.scan(
        MODEL.replace(rho_b=5000), "mean", sigma_u=np.arange(1, 221), sigma_b=np.arange(1000)
    ),
    "scan, 1000 large solves": lambda: ar.scan(
        MODEL.replace(rho_b=20_000), "mean", sigma_u=np.arange(1, 1001)
    ),
    "scan, 1e6 points": lambda: ar.scan(
        MODEL, "mean", sigma_u=np.arange(1, 1001), sigma_b=np.arange(1000)
    ),
    "fit, count 5000": lambda: ar.fit([900, 2000, 3100, 5000], ar.NegativeBinomial),
    "fit, 1000 starts": lambda: ar.fit(np.arange(40), ar.Kumar, starts=1000),
    "read_counts, 10 MB": lambda: ar.read_counts(b"a,n\n" + (b"x" * 96 + b",12\n") * 99_999),
    "read_counts, 500,000 lines": lambda: ar.read_counts(b"12\n" * 499_999),
}
PAST_THE_LIMIT = TOO_LARGE | {
    "fit": lambda: ar.fit([5001], ar.Kumar),
    "scan levels": lambda: ar.scan(MODEL.replace(rho_b=5000), "mean", sigma_u=GRID, sigma_b=GRID),
    "read_counts bytes": lambda: ar.read_counts(b"12\n" * 4_000_000),
    "read_counts lines": lambda: ar.read_counts(b"12\n" * 500_001),
    "steady_state after trial ranges": lambda: ar.steady_state(MODEL.replace(rho_b=1e8, sigma_b=1)),
    "exact, series too long": lambda: ar.exact(
        MODEL.replace(rho_u=1, rho_b=1.5, p=0.999, sigma_b=1e-5)
    ),
}


def attempt(name: str, inside: bool, results: Any) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    begin, outcome = time.perf_counter(), "done"
    try:
        (NEAR_THE_LIMIT if inside else PAST_THE_LIMIT)[name]()
    except (ValueError, MemoryError) as error:
        outcome = "refused" if isinstance(error, ValueError) else "OUT OF MEMORY"
    peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1e3
    results.put(f"{name:<36}{outcome:<9}{time.perf_counter() - begin:7.2f} s {peak:6.0f} MB")


def main() -> None:
    context = multiprocessing.get_context("spawn")
    for inside, jobs in (True, NEAR_THE_LIMIT), (False, PAST_THE_LIMIT):
        for name in jobs:
            results = context.SimpleQueue()
            process = context.Process(target=attempt, args=(name, inside, results))
            process.start()
            process.join()
            print(f"{name}: CRASHED" if results.empty() else results.get(), flush=True)
