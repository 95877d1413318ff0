"""Reaction schemes and state diagrams, drawn from the models' own reactions."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...chains.lattice import generator
from ...models.genes import FullModel, Model
from ...models.reactions import State, latex_symbol
from .shapes import Point, arrow, blank, faint_arrows, node
from .style import BLUE, BOUND, GREY, INK, MODELS, UNBOUND, VERMILION, short

_PALE = "#EEEEEE"
FLOW_COLOURS = {"burst": BLUE, "decay": "#555555", "switch": VERMILION}


def scheme(ax: Axes, model: Model) -> None:
    """The two gene states, what they make, what becomes of it, and the loop back to the gene."""
    blank(ax, (-0.6, 10), (0.2, 7), f"{model.title} model")
    has_mrna = isinstance(model, FullModel)
    at = {"G": (2, 5.1), "G*": (2, 1), "M": (4.9, 3.05), "P": (7.7 if has_mrna else 6.8, 3.05)}
    for name, colour in ("G", UNBOUND), ("G*", BOUND), ("P", _PALE), *[("M", _PALE)] * has_mrna:
        node(ax, at[name], {"P": "protein", "M": "mRNA"}.get(name, name), colour, size=10)
    for reaction in model.reactions:
        source, rate = reaction.reactants[0], f"${latex_symbol(reaction.parameter)}$"
        switches, makes_mrna, makes_protein = reaction.change
        if switches > 0:
            arrow(ax, at["G"], at["G*"], bend=0.2)
            ax.text(1.15, 2.2, rate, ha="center")
            if "P" in reaction.reactants:
                _feedback(ax, at["P"], -makes_protein)
        elif reaction.parameter == "d_bound":
            ax.text(2.6, 2.3, f"or ${reaction.latex_rate()}$,\nlosing one", size=8.5, va="center")
        elif switches < 0:
            arrow(ax, at["G*"], at["G"], rate, bend=0.2)
        elif makes_mrna + makes_protein > 0:
            bursts = reaction.burst_p is not None
            colour = MODELS[type(model)]["color"]
            side = 1 if source == "G*" else -1
            label = rate + (", bursts" if bursts else "")
            end = at["M" if makes_mrna else "P"]
            arrow(
                ax,
                at[source],
                end,
                label,
                colour,
                3.5 if bursts else 1.3,
                gap=side * (12 + 8 * bursts),
                clear=(24 if source == "M" else 14, 26),
            )
        else:
            x, y = at[source]
            sink = (x, y - 2.4) if source == "M" else (x + 2.4 - 0.3 * has_mrna, y)
            ax.text(*sink, "∅", ha="center", va="center", size=13)
            gap, clear = (9, 12) if source == "M" else (-10, 24)
            arrow(ax, at[source], sink, rate, gap=gap, clear=(clear, 8))


def _feedback(ax: Axes, protein: Point, taken: int) -> None:
    x, y = protein
    ax.plot([x, x, 0, 0], [y, 6.2, 6.2, y], color=INK, lw=1.3, ls=(0, (2.5, 1.2)), zorder=0)
    arrow(ax, (0, y), (1.6, y), clear=(0, 3), dashed=True)
    effect = f"n falls by {taken}" if taken else "n does not change"
    ax.text(0, 6.4, f"feedback: the protein binds, and {effect}", color=INK, size=9)


def ladder(ax: Axes, model: Model, groups: str | None = None, n_max: int = 3) -> None:
    """The states (gene, n) of a reduced model. `groups` is None, "fast" or "slow".

    Bursts of two and three are drawn only from n = 0, and longer ones not at all.
    """
    if groups not in (None, "fast", "slow"):
        raise ValueError(f"groups = {groups!r} is not allowed: use None, 'fast' or 'slow'.")
    blank(ax, (-0.45, n_max + 0.6), (-0.7, 1.7))
    unit_rates = model.replace(**dict.fromkeys(["rho_u", "rho_b", "sigma_u", "sigma_b", "d"], 1))
    lattice = generator(unit_rates, n_max)
    places = list(zip(lattice.protein.tolist(), (1 - lattice.bound).tolist(), strict=True))
    for n, row in places:
        node(ax, (n, row), f"{1 - row},{n}", UNBOUND if row else BOUND, size=9)
    for source, target in np.argwhere(lattice.matrix.toarray() > 0):
        (n, row), (new_n, new_row) = places[source], places[target]
        outward = -1 if row else 1
        if row != new_row:
            arrow(ax, places[source], places[target], "", VERMILION, 1.6, bend=0.1)
        elif new_n < n:
            arrow(ax, places[source], places[target], "", "#777777")
        elif new_n == n + 1 or (n == 0 and new_n <= 3):
            arrow(
                ax,
                places[source],
                places[target],
                "",
                BLUE,
                bend=0.4 * outward * (new_n - n) ** -0.45,
            )
    for row in (0, 1):
        ax.text(n_max + 0.3, row, "…", va="center")
    shift = model.held
    outlines = {
        None: [],
        "fast": [[(m, 1), (m - shift, 0) if m >= shift else (m, 1)] for m in range(n_max + 1)],
        "slow": [[(0, row), (n_max, row)] for row in (0, 1)],
    }
    for outline in outlines[groups]:
        ax.plot(*np.transpose(outline), "o-", lw=36, ms=36, mew=0, color="#DDDDDD", zorder=0)


def flows(ax: Axes, model: Model, state: State, n_max: int = 5, room: float = 0) -> None:
    """The ladder of a reduced model, with the arrows into and out of one state lit and labelled.

    Arrows in are solid and arrows out are dashed. All the bursts out are drawn as one. `room`
    is left empty below, in units of the distance between the rows.
    """
    blank(ax, (-0.5, n_max + 1.3), (-0.95 - room, 2.1))
    lattice = generator(model, n_max + 1)
    rates, chosen = lattice.matrix.toarray(), lattice.index(state)
    places = list(zip(lattice.protein.tolist(), (1 - lattice.bound).tolist(), strict=True))
    for index, (n, row) in enumerate(places):
        colour = "white" if index != chosen else UNBOUND if row else BOUND
        node(
            ax,
            (n, row),
            f"{1 - row},{n}" if n <= n_max else "…",
            colour,
            size=9 + 2 * (index == chosen),
        )
    unlit = []
    for source, target in np.argwhere(rates > 0):
        (n, row), (new_n, new_row) = start, end = places[source], places[target]
        kind = "switch" if row != new_row else "decay" if new_n < n else "burst"
        jump, outward = new_n - n, -1 if row else 1
        bend = {"switch": 0.12, "decay": 0, "burst": outward * (0.36 - 0.01 * jump)}[kind]
        if target == chosen or (source == chosen and kind != "burst"):
            gap = {"switch": 11, "decay": 8 * outward, "burst": 0}[kind]
            look = short(rates[source, target], 3), FLOW_COLOURS[kind], 2
            arrow(ax, start, end, *look, bend=bend, gap=gap, size=9.5, dashed=source == chosen)
        elif jump <= 1 or kind != "burst":
            unlit.append((start, end, bend))
    faint_arrows(ax, unlit)

    (n, row), side = places[chosen], -1 if state.bound else 1
    higher = (lattice.bound == state.bound) & (lattice.protein > n)
    if rate := rates[chosen, higher].sum() + lattice.leak[chosen]:
        end, colour = (n + 0.6, row + 0.6 * side), FLOW_COLOURS["burst"]  # at no one state
        arrow(ax, (n, row), end, "", colour, 2, bend=-0.25 * side, clear=(14, 3), dashed=True)
        ax.text(*end, f"{short(rate, 3)}, to any higher n", va="center", size=9.5)


def chain(
    ax: Axes,
    names: Sequence[str],
    arrows: Sequence[tuple[int, int, str]],
    title: str = "",
    colour: str | None = None,
) -> None:
    """States in a row, joined by labelled arrows (from, to, label)."""
    blank(ax, (-0.5, len(names) - 0.5), (-1, 1), title)
    for place, name in enumerate(names):
        node(ax, (place, 0), name, _PALE)
    for source, target, label in arrows:
        own = colour or (BLUE if target > source else "#555555")
        arrow(ax, (source, 0), (target, 0), label, own, bend=-0.4, gap=-10)


def network(
    ax: Axes, rates: ArrayLike, places: dict[str, Point], fast: Sequence[str] = (), title: str = ""
) -> None:
    """A small chain with its rates written on. `places` lie in the unit square, in row order."""
    blank(ax, (-0.15, 1.15), (-0.3, 1.2), title)
    for name, place in places.items():
        node(ax, place, name, "white" if name in fast else GREY, dashed=name in fast)
    table, at = np.asarray(rates), list(places.values())
    for i, j in np.argwhere(table > 0):
        if i != j:
            clear = tuple(max(15, 4 + 4 * len(list(places)[k])) for k in (i, j))
            arrow(ax, at[i], at[j], short(table[i, j]), bend=0.13, gap=11, size=9.5, clear=clear)


def fast_states(ax: Axes, model: FullModel, route: Sequence[State] = (), n_max: int = 6) -> None:
    """The unbound gene's (protein, mRNA) lattice, with a `route` through it picked out.

    Without a route, a state's size is the mean length of a stay in it.
    """
    lattice = generator(model, n_max, 2)
    shown = lattice.bound == 0
    n, m = lattice.protein[shown], lattice.mrna[shown]
    stays = -1 / lattice.matrix.diagonal()[shown].clip(max=-1e-300)
    sizes = np.full(len(n), 130.0) if route else 4 + 520 * stays / stays.max()
    for chosen, colour, label in (m == 0, BLUE, "slow: no mRNA"), (m > 0, "white", "fast"):
        ax.scatter(n[chosen], m[chosen], sizes[chosen], colour, edgecolors=INK, zorder=3)
        ax.plot([], [], "o", color=colour, markeredgecolor=INK, label=label)
    ax.vlines(range(n_max + 1), 0, 2.3, color="#DDDDDD", lw=1, zorder=0)
    ax.hlines(range(3), 0, n_max + 0.4, color="#DDDDDD", lw=1, zorder=0)
    for here, there in zip(route, route[1:], strict=False):
        ends = (here.protein, here.mrna), (there.protein, there.mrna)
        arrow(ax, *ends, "", VERMILION, 2.5, bend=0.2 * (here.mrna != there.mrna), clear=(6, 6))
    if route:
        ax.plot(route[-1].protein, route[-1].mrna, "o", color=VERMILION, markersize=11, zorder=4)
    ax.set(xlim=(-0.6, n_max + 0.6), ylim=(-0.45, 2.3), xticks=range(n_max + 1), yticks=range(3))
    ax.set(xlabel="free proteins, n", ylabel="mRNAs, m")
