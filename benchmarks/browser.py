"""In real JupyterLab: Run All, slider to picture, a long drag, kernel memory, and an interrupt."""

import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from playwright.sync_api import expect

from autoreg_lite.course.lessons import lesson_paths
from autoreg_lite.teaching import Explorer
from tests.browser.lab import Tab, chromium, serve, tab_on
from tests.lessons.running import explorers

from .latency import LAP, STOPWATCH

MOVES = 20
#: Frames a second over three seconds, counting only those in which the cell's clock moved.
FRAME_RATE = """cell => new Promise(resolve => {
    let frames = 0;
    new MutationObserver(() => frames++).observe(cell, {attributeFilter: ['data-time']});
    setTimeout(() => resolve(frames / 3), 3000);
})"""
PIXELS = """async image => {
    const bytes = await (await fetch(image.src)).arrayBuffer();
    return [...new Uint8Array(await crypto.subtle.digest('SHA-1', bytes))].join();
}"""


def latencies(tab: Tab, explorer: Any) -> list[float]:
    """Five stops at a time, as one stop can leave every pixel the same. All sliders take turns."""
    handles, times = explorer.get_by_role("slider").all(), []
    explorer.locator("img").scroll_into_view_if_needed()
    for move in range(MOVES):
        handle = handles[move // 2 % len(handles)]
        now, low, high = (handle.get_attribute(f"aria-value{x}") for x in ("now", "min", "max"))
        up = now == low or (move % 2 and now != high)  # a press against an end would draw nothing
        handle.focus()
        explorer.evaluate(STOPWATCH, "keydown")
        tab.page.keyboard.press("PageUp" if up else "PageDown")
        times.append(tab.page.evaluate(LAP))
        time.sleep(0.05)
    return times


def preset_latencies(tab: Tab, box: Any, explorer: Explorer) -> list[float]:
    """Each preset that changes the picture. The same explorer, in this process, tells which do."""
    menu, times = box.get_by_label("Preset"), []
    explorer.reset()
    box.get_by_role("button", name="Reset").click()
    time.sleep(1)
    for label, settings in explorer.presets.items():
        before = explorer.png
        explorer.set(**settings)
        if explorer.png != before:
            box.evaluate(STOPWATCH, "change")
        menu.select_option(label=label)
        if explorer.png != before:
            times.append(tab.page.evaluate(LAP))
        time.sleep(0.2)
    box.get_by_role("button", name="Reset").click()
    return times


def frame_rates(cell: Any) -> None:
    rates = {}
    for view in ("dish", "one cell"):
        cell.get_by_label("Show").select_option(label=view)
        cell.locator(".ar-lanes").scroll_into_view_if_needed()
        time.sleep(1.5)
        rates[view] = cell.locator(".ar-cell").evaluate(FRAME_RATE)
    verdict = "MISSED" if min(rates.values()) < 50 else ""
    shown = ", ".join(f"{view} {rate:.0f}" for view, rate in rates.items())
    print(f"  living cell, frames a second: {shown}; target 50", verdict)


def drag(tab: Tab) -> None:
    explorer = tab.explorers.nth(2)
    image, handle = explorer.locator("img"), explorer.get_by_role("slider").nth(1)
    handle.scroll_into_view_if_needed()
    image.evaluate("image => { window.loads = []; image.onload = () => loads.push(Date.now()) }")
    track = explorer.locator(".noUi-base").nth(1).bounding_box()
    handle.hover()
    tab.page.mouse.down()
    for share in np.append(np.linspace(0.3, 1, 50), np.linspace(1, 0.1, 50)):
        tab.page.mouse.move(track["x"] + share * track["width"], track["y"])
    tab.page.mouse.up()
    released = 1e3 * time.time()
    time.sleep(3)
    loads, after_drag = tab.page.evaluate("loads"), image.evaluate(PIXELS)
    for key in ("ArrowRight", "ArrowLeft"):  # the same position again, reached calmly
        with tab.new_picture(explorer):
            handle.press(key)
    np.testing.assert_equal(image.evaluate(PIXELS), after_drag)
    lag = max(loads[-1] - released, 0)
    print(
        f"  drag of 100 positions: {len(loads)} pictures, the right one {lag:.0f} ms after release"
    )


def interrupt(tab: Tab) -> None:
    cell = tab.notebook.locator(".jp-CodeCell:has(.cm-content:visible)").last
    jobs = [
        "ar.sample(ar.PRESETS['fig5a_middle'], [2000], 10000)",
        "ar.fit(range(0, 3000, 10), ar.Kumar, starts=500)",
    ]
    for job, key in zip(jobs, ["Home", "End"], strict=True):
        cell.locator(".cm-content").fill(job)
        tab.page.keyboard.press("Control+Enter")
        time.sleep(2)
        tab.menu("Kernel", "Interrupt Kernel")
        begin = time.perf_counter()
        expect(cell).to_contain_text("KeyboardInterrupt")
        with tab.new_picture(tab.explorers.first):
            tab.explorers.first.get_by_role("slider").first.press(key)
        print(
            f"  interrupted {job}: a slider draws again after {time.perf_counter() - begin:.1f} s"
        )


def report(name: str, milliseconds: float, share: str, busy_sign: object) -> None:
    target = 1500 if busy_sign else 250
    verdict = "MISSED" if milliseconds > target else ""
    print(f"  {name:<28} {share} within {milliseconds:5.0f} ms, target {target}", verdict)


def main() -> None:
    with tempfile.TemporaryDirectory() as home, serve(Path(home)) as server, chromium() as browser:
        for path in lesson_paths():
            known = explorers(path.name[:2])
            with tab_on(browser, server) as tab:
                tab.open(path.name)
                begin = time.perf_counter()
                tab.run_all()
                expect(tab.explorers).to_have_count(len(known))
                print(f"{path.stem}: Run All {time.perf_counter() - begin:.1f} s")
                tab.uncover()
                for cell in tab.cells.all():
                    frame_rates(cell)
                for box, (name, explorer) in zip(tab.explorers.all(), known.items(), strict=True):
                    if box.get_by_role("slider").count():
                        report(name, np.percentile(latencies(tab, box), 95), "95%", explorer.slow)
                    if explorer.presets:
                        slowest = max(preset_latencies(tab, box, explorer))
                        report("  its presets", slowest, "all", explorer.slow or explorer.backdrop)
                lab = psutil.Process(server["pid"])
                kernel, own = (p.memory_info().rss / 1e6 for p in (lab.children()[-1], lab))
                print(f"  memory: kernel {kernel:.0f} MB, server {own:.0f} MB", flush=True)
                if extra := {"00": drag, "08": interrupt}.get(path.name[:2]):
                    extra(tab)
