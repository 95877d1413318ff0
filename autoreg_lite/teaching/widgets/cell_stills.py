"""The living cell as a still, for saved notebooks and for paper."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Circle, FancyBboxPatch

from ..drawing.panels import use_whole_panel
from ..drawing.style import BOUND, GREEN, GREY, INK, PURPLE, UNBOUND
from .recordings import Recording

_LIFETIMES_SHOWN = 60
_GLOW = LinearSegmentedColormap.from_list("glow", ["#26303a", "#5dffa8"])


def draw_still(axes: Sequence[Axes], runs: Mapping[str, Recording]) -> None:
    top = max(run.top for run in runs.values())
    tallest = max(run.steady.pmf.max() for run in runs.values())
    for row, (label, run) in enumerate(runs.items()):
        scene, trace, histogram = axes[3 * row : 3 * row + 3]
        t = np.linspace(0, min(run.t[-1], _LIFETIMES_SHOWN), 1200)
        shown = np.searchsorted(run.t, t, side="right") - 1
        cells = run.protein.shape[1]
        use_whole_panel(scene)
        scene.set(xlim=(0, 1), ylim=(0, 1))
        if cells > 1:
            scene.set_title(label or "brighter cells hold more")
            _dish(scene, run.protein[-1], top)
            counts, weights = run.protein[-1], np.full(cells, 1 / cells)
        else:
            fullest = shown[run.protein[shown, 0].argmax()]
            _cell(scene, run, fullest)
            trace.plot(
                run.t[fullest],
                min(run.protein[fullest, 0], top),
                "o",
                color=INK,
                ms=5,
                zorder=3,
                clip_on=False,
            )
            scene.set_title(label or "the cell at the dot ● on its trace")
            counts, weights = run.protein[:-1, 0], np.diff(run.t) / run.t[-1]
            trace.fill_between(t, run.bound[shown, 0] * (top + 1), color=BOUND, alpha=0.3, lw=0)
        for cell in range(min(cells, 5)):
            trace.plot(t, run.protein[shown, cell], color=GREEN, lw=1, alpha=0.45 if cell else 1)
        shaded = "; orange while bound" * bool(cells == 1 and run.bound.any())
        trace.set(xlabel="time, in protein lifetimes", ylabel="free proteins", ylim=(-0.5, top))
        trace.set_title("five of the cells" if cells > 1 else f"simulated{shaded}")
        width = top // (25 if cells > 1 and top >= 60 else 60) + 1
        shares = np.bincount((counts + width - 1) // width, weights)  # zero has a bar of its own
        edges = np.append(-0.5, np.arange(len(shares)) * width + 0.5)
        heights = shares / np.diff(edges)
        histogram.stairs(
            heights, edges, orientation="horizontal", fill=True, color=GREEN, alpha=0.5
        )
        edges = np.arange(len(run.steady.pmf) + 1) - 0.5
        histogram.stairs(run.steady.pmf, edges, orientation="horizontal", color=INK, lw=1.2)
        histogram.set(ylim=(-0.5, top), xticks=[], yticks=[], title="line: exact P(n)")
        histogram.set_xlim(0, 1.25 * tallest)
        histogram.set_xlabel("share of cells" if cells > 1 else "share of time")
        box, left = histogram.get_position(), trace.get_position().x1 + 0.02
        histogram.set_position((left, box.y0, box.x1 - left, box.height))


def _cell(ax: Axes, run: Recording, entry: int) -> None:
    bound, mrna, protein = (int(x[entry, 0]) for x in (run.bound, run.mrna, run.protein))
    wall = FancyBboxPatch((0.17, 0.17), 0.66, 0.66, "round,pad=0.15", fc="#EDF8F5", ec=GREY, lw=2)
    ax.add_patch(wall)
    x = np.linspace(0.08, 0.92, 200)
    for strand in (1, -1):
        ax.plot(x, 0.22 + 0.02 * strand * np.sin(60 * x), color=GREY, lw=1)
    ax.fill(
        [0.17, 0.37, 0.37, 0.17], [0.19, 0.19, 0.25, 0.25], BOUND if bound else UNBOUND, zorder=3
    )
    ax.fill([0.42, 0.78, 0.83, 0.78, 0.42], [0.19, 0.19, 0.22, 0.25, 0.25], "#AAAAAA", zorder=3)
    ax.text(0.27, 0.1, "promoter", ha="center", size=9)
    ax.text(0.62, 0.1, "gene", ha="center", size=9)
    places = np.random.default_rng(0).uniform((0.12, 0.4), (0.88, 0.9), (min(protein, 300), 2))
    ax.plot(*places.T, "o", color=GREEN, ms=4)
    ax.plot([0.27] * bound, [0.29] * bound, "o", color=GREEN, mec=INK, ms=8)
    for place in range(min(mrna, 4)):
        ax.plot(x[:30] + 0.7 - 0.16 * place, 0.33 + 0.01 * np.sin(150 * x[:30]), color=PURPLE)


def _dish(ax: Axes, counts: np.ndarray, top: int) -> None:
    cell = np.arange(len(counts))
    places = 0.45 * np.sqrt((cell + 0.5) / len(counts)) * np.exp(2.4j * cell) + (0.5 + 0.5j)
    glow = (counts / (0.7 * top)) ** 0.7
    ax.add_patch(Circle((0.5, 0.5), 0.495, color="#10151a"))
    ax.scatter(places.real, places.imag, 85, glow, cmap=_GLOW, vmin=0, vmax=1, lw=0)
    ax.set_aspect(1)
    ax.set_ylim(-0.1, 1)
    ax.text(0.5, -0.08, f"{np.sum(counts == 0)} have none", ha="center", size=9.5)
