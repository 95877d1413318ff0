"""The parts that diagrams are made of: a blank panel, nodes and arrows."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import FancyArrowPatch

from .panels import DPI, use_whole_panel
from .style import INK

Point = tuple[float, float]
_CLEAR = (14, 15)  # points left free at an arrow's tail and head, for its nodes


def blank(ax: Axes, xlim: Point, ylim: Point, title: str = "") -> None:
    use_whole_panel(ax)
    ax.set(xlim=xlim, ylim=ylim, title=title)


def node(
    ax: Axes, at: Point, name: str, colour: str, size: float = 11, dashed: bool = False
) -> None:
    shape = "circle,pad=0.35" if len(name) <= 3 else "round,pad=0.45"
    box = {"boxstyle": shape, "fc": colour, "ec": INK, "lw": 0.8, "ls": "--" if dashed else "-"}
    ax.text(*at, name, ha="center", va="center", size=size, bbox=box, zorder=5)


def arrow(
    ax: Axes,
    start: Point,
    end: Point,
    label: str = "",
    colour: str = INK,
    width: float = 1.3,
    *,
    bend: float = 0.0,
    gap: float = 10,
    clear: tuple[float, ...] = _CLEAR,
    size: float = 10.5,
    dashed: bool = False,
) -> None:
    """`bend` and the label's `gap` (in points) are to the right of the direction of travel."""
    look: dict[str, Any] = {"color": colour, "lw": width, "shrinkA": clear[0], "shrinkB": clear[1]}
    look["linestyle"] = (0, (2.5, 1.2)) if dashed else "-"
    curve = f"arc3,rad={bend}"
    ax.add_artist(
        FancyArrowPatch(
            start, end, arrowstyle="-|>", mutation_scale=11, connectionstyle=curve, **look
        )
    )
    if label:
        a, b = ax.transData.transform([start, end])
        right = _to_the_right(b - a)
        middle = ax.transData.inverted().transform((a + b + bend * right) / 2)
        offset = tuple(gap * right / np.hypot(*right))
        ax.annotate(
            label,
            tuple(middle),
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            size=size,
            bbox=None if gap else {"fc": "white", "ec": "none", "pad": 1},
            annotation_clip=False,
        )


def faint_arrows(ax: Axes, arrows: Sequence[tuple[Point, Point, float]]) -> None:
    """Many arrows (start, end, bend) at once. One by one, they would be most of a redraw."""
    shafts, heads, t = [], [], np.linspace(0, 1, 120)[:, None]
    point, to_data = DPI / 72, ax.transData.inverted().transform
    for start, end, bend in arrows:
        a, b = ax.transData.transform([start, end])
        control = (a + b) / 2 + bend * _to_the_right(b - a)
        curve = (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b
        away = [
            np.hypot(*(curve - x).T) > gap * point for x, gap in ((a, _CLEAR[0]), (b, _CLEAR[1]))
        ]
        shaft = curve[away[0] & away[1]]
        if len(shaft) > 1:
            step = shaft[-1] - shaft[-2]
            back = 4.4 * point * step / np.hypot(*step)
            wing = _to_the_right(back) / 2
            shafts.append(to_data(shaft))
            heads.append(to_data(shaft[-1] - np.array([0 * back, back + wing, back - wing])))
    for shapes, kind in (shafts, LineCollection), (heads, PolyCollection):
        ax.add_collection(kind(shapes, color="#DDDDDD", lw=1, zorder=0), autolim=False)


def _to_the_right(step: Any) -> Any:
    return np.array([step[1], -step[0]])
