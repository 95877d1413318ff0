"""Redraws in the kernel: against `interact`, for every explorer, and for a thousand in a row."""

import contextlib
import gc
import io
import itertools
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
import psutil
from IPython.core.pylabtools import print_figure
from ipywidgets import FloatLogSlider, interactive

import autoreg_lite as ar
from autoreg_lite.teaching import explore, log_slider, plots
from autoreg_lite.teaching.drawing.panels import DPI, WIDTH
from tests.lessons.running import LESSONS, explorers

from .timing import race, report, timed

MODEL = ar.PRESETS["fig5a_middle"]


def main() -> None:
    plt.switch_backend("agg")
    control = log_slider(1e-3, 0.1)
    drawn = {}

    @explore(MODEL, sigma_b=control)
    def ours(ax: plt.Axes, model: ar.Model) -> None:
        plots.distribution(ax, ar.steady_state(model))

    def theirs(sigma_b: float, dpi: int) -> None:
        figure, ax = plt.subplots(figsize=(WIDTH, 3.2), dpi=dpi)
        steady = ar.steady_state(MODEL.replace(sigma_b=sigma_b))
        drawn["line"] = ax.plot(steady.n, steady.pmf, label=MODEL.title)[0]
        ax.set(xlabel="free proteins, n", ylabel="probability", xlim=(0, 150))
        ax.legend(loc="upper left")
        print_figure(figure, "png", base64=True)  # what the inline backend does with it
        plt.close(figure)

    def mover(slider: FloatLogSlider) -> Callable[[], None]:
        stops = itertools.cycle(control.stops)
        return lambda: setattr(slider, "value", next(stops))

    slider = ours.knobs["sigma_b"].input
    peer = interactive(lambda x: theirs(x, DPI), x=FloatLogSlider(min=-3, max=-1))
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        seconds = race(mover(slider), mover(peer.children[0]), rounds=105)
    np.testing.assert_allclose(
        ours.canvas.axes[0].lines[0].get_ydata()[1:], drawn["line"].get_ydata()
    )
    report("one-panel redraw, the same pixel size", *seconds, 3)

    sizes, stops = [], itertools.cycle(control.stops)
    for _ in range(5):
        gc.collect()
        sizes.append(psutil.Process().memory_info().rss / 1e6)
        for _ in range(250 * (len(sizes) < 5)):
            slider.value = next(stops)
    print("MB after 0, 250, 500, 750 and 1000 redraws:", *(f"{size:.1f}" for size in sizes))

    print("median redraw in ms, over every slider's range (* has a busy sign)")
    for number in LESSONS:
        for name, explorer in explorers(number).items():
            times = []
            for knob in explorer.knobs.values():
                if knob.kind in ("slider", "player"):
                    for stop in knob.stops[:: max(len(knob.stops) // 6, 1)]:
                        times.append(timed(lambda: explorer.set(**{knob.name: stop}), 1)[0])  # noqa: B023
                    explorer.reset()
            if not times:
                continue
            panels = len(explorer.canvas.axes)
            middle, worst = 1e3 * np.median(times), 1e3 * max(times)
            print(
                f"  {number} {name + '*' * explorer.slow:<30}",
                f"{panels} panels {middle:6.0f}, worst {worst:5.0f}",
            )
