"""The whole web edition: its build, its size, each first view, a slider, and axe-core's verdict.

Set SITE to a folder that holds a build, to measure that one.
"""

import os
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from autoreg_lite.course.site.build import export_site
from tests.browser.lab import chromium
from tests.editions.hosting import file_host, with_local_mathjax
from tests.editions.test_site import serious_faults

from .latency import LAP, STOPWATCH


def latencies(page: Any) -> list[float]:
    times = []
    for panel in page.locator(".widget:has(.ar-frame):has(input[type=range])").all()[:2]:
        slider = panel.get_by_role("slider").first
        slider.press("Home")
        page.wait_for_timeout(1000)  # for its pictures to load
        for _ in range(min(int(slider.get_attribute("max")), 5)):
            panel.evaluate(STOPWATCH, "keydown")
            page.keyboard.press("ArrowRight")
            if (lap := page.evaluate(LAP)) < 5000:  # two stops can have the very same picture
                times.append(lap)
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(os.environ.get("SITE") or scratch)
        if "SITE" not in os.environ:
            begin = time.perf_counter()
            export_site(folder)
            print(f"built in {(time.perf_counter() - begin) / 60:.1f} min; target 20")
        size = sum(file.stat().st_size for file in folder.rglob("*"))
        print(f"{size / 1e6:.0f} MB, {len(list(folder.rglob('*.webp')))} pictures; target 150 MB")
        times: dict[str, list[float]] = {"as a reader has it": [], "with every fold open": []}
        with file_host(folder) as url, chromium() as browser:
            for path in sorted(folder.glob("*.html")):
                page, loaded = browser.new_page(), []
                with_local_mathjax(page)
                page.on("response", loaded.append)
                page.goto(url + path.name, wait_until="networkidle")
                ours, mathjax = (
                    sum(len(x.body()) for x in loaded if x.url.startswith(start)) / 1e6
                    for start in (url, "https")
                )
                for question in page.locator(".ar-question:has(.ar-cover)").all():
                    question.get_by_role("button").first.click()
                times["as a reader has it"] += latencies(page)
                page.evaluate("localStorage.clear()")
                page.reload(wait_until="networkidle")
                faults = serious_faults(page) + page.locator("mjx-merror").all_inner_texts()
                times["with every fold open"] += latencies(page)
                print(
                    f"{path.stem:<26} first view {ours:.2f} MB + MathJax {mathjax:.2f} MB", faults
                )
                page.close()
        for state, laps in times.items():
            print(f"slider, {state}: median {np.median(laps):.0f} ms, longest {max(laps):.0f} ms")
        print("target: 50 ms")
