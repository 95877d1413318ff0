import statistics
import time
from collections.abc import Callable
from typing import Any


def timed(work: Callable[[], Any], repeats: int = 5) -> tuple[float, Any]:
    """The median time in seconds, and the last result."""
    times = []
    for _ in range(repeats):
        begin = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - begin)
    return statistics.median(times), result


def race(*works: Callable[[], Any], rounds: int, repeats: int = 1) -> list[float]:
    """Median times, taking turns, so that a machine whose speed drifts slows everyone alike."""
    laps = [[timed(work, repeats)[0] for work in works] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*laps, strict=True)]


def report(work: str, ours: float, peer: float, target: float | None = None) -> None:
    verdict = (
        ""
        if target is None
        else f"target {target}×: {'met' if peer / ours >= target else 'MISSED'}"
    )
    times = f"ours {1e3 * ours:9.2f} ms   peer {1e3 * peer:10.2f} ms"
    print(f"{work:<52}{times} {peer / ours:7.1f}×  {verdict}", flush=True)
