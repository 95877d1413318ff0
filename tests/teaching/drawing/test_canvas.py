"""The same drawing gives the same pixels, whatever came before and whatever is around it."""

import io

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib import ticker
from matplotlib.image import imread

from autoreg_lite.teaching import plots
from autoreg_lite.teaching.drawing.canvas import Canvas
from autoreg_lite.teaching.drawing.isolation import isolated

CALLS = """
ax.grid()
ax.grid(which="minor"); ax.minorticks_on()
ax.tick_params(colors="red", direction="in", length=9, labelrotation=40)
ax.tick_params(labelbottom=False)
ax.spines["top"].set_visible(True)
ax.spines["left"].set_position("center")
ax.spines["left"].set_position(("outward", 9))
ax.spines["bottom"].set_color("red")
ax.set_facecolor("yellow")
ax.figure.set_facecolor("grey")
ax.matshow(np.eye(3))
ax.imshow(np.eye(3))
ax.pie([1, 2])
ax.figure.colorbar(ax.pcolormesh(np.eye(3)), ax=ax)
plots.heatmap(ax, [1, 2, 3], [1, 2, 3], np.eye(3), "map")
ax.twinx().plot([1, 90], [5e3, 6e3])
ax.twiny().plot([1, 90], [5, 60])
ax.secondary_yaxis("right", functions=(np.negative, np.negative))
ax.inset_axes((0.5, 0.5, 0.3, 0.3)).plot([1, 2])
ax.figure.add_axes((0.5, 0.5, 0.3, 0.3))
ax.figure.suptitle("above")
ax.figure.supxlabel("below")
ax.figure.legend(["a line"])
ax.figure.text(0.5, 0.5, "words")
ax.legend(["a line"], loc="center")
ax.set_title("big", size=20, color="red", pad=1)
ax.set_xlabel("big", size=20, color="red")
ax.xaxis.label.set_color("red")
ax.yaxis.tick_right(); ax.yaxis.set_label_position("right")
ax.xaxis.tick_top()
ax.set_xticks([1.2, 1.7], ["a", "b"], rotation=30, color="red")
ax.get_xticklabels()[2].set_color("red")
ax.xaxis.set_major_formatter(lambda x, _: f"{x}!")
ax.xaxis.set_minor_locator(ticker.MultipleLocator(0.1))
ax.ticklabel_format(style="sci", scilimits=(2, 2))
ax.set(xscale="log", yscale="symlog")
ax.invert_xaxis()
ax.set_aspect(2)
ax.set_box_aspect(1)
ax.axis("off")
ax.set_frame_on(False)
ax.set_visible(False)
ax.xaxis.set_visible(False)
ax.margins(0.4)
ax.set_position((0.3, 0.3, 0.4, 0.4))
ax.bar(["a", "b"], [1, 2], label="bars")
ax.plot(np.array(["2020-01-01", "2020-02-01"], "datetime64[D]"), [1, 2])
ax.boxplot([[1, 2, 3]])
ax.table([["a"]], loc="center")
ax.clear()
ax.remove()
""".strip().splitlines()


def plain(ax):
    ax.plot([1, 2], [3, 4])
    ax.set(xlabel="x", ylabel="y", title="plain")


def doing(call):
    def painter(ax):
        plain(ax)
        exec(call, {"ax": ax, "np": np, "plots": plots, "ticker": ticker})

    return painter


def pixels(png):
    return imread(io.BytesIO(png))


def canvas_with(backdrop):
    canvas = Canvas()
    if backdrop:
        canvas.paint_backdrop(lambda ax: ax.fill_between([0.5, 2.5], [2, 5], color="pink"))
    return canvas


@pytest.mark.parametrize("backdrop", [False, True], ids=["bare", "backdrop"])
@pytest.mark.parametrize("call", CALLS)
def test_a_call_shows_and_leaves_nothing_behind(call, backdrop):
    canvas = canvas_with(backdrop)
    first, wild = canvas.paint(plain), canvas.paint(doing(call))
    assert wild != first or (backdrop and "margins" in call)  # a backdrop fixes the limits
    assert canvas.paint(doing(call)) == wild
    assert canvas.paint(plain) == first
    assert len(canvas.figure.axes) == 1


def test_kept_pixels_are_those_of_a_whole_redraw():
    canvas = Canvas()
    for call in CALLS:
        canvas.paint(plain)
        layered = pixels(canvas.paint(doing(call)))
        with isolated():
            canvas.figure.canvas.draw()
        whole = np.asarray(canvas.figure.canvas.buffer_rgba()) / 255
        assert (abs(layered - whole).max(axis=2) > 0.1).mean() < 2e-4, call


#: Pairs of ways to set up an axis that differ in nothing else.
AXES = {
    "linear": ("ax.set_xlabel('a')", "ax.set_xlabel('b')"),
    "log": ("ax.set_xscale('log', base=10)", "ax.set_xscale('symlog')"),
    "symlog": ("ax.set_xscale('symlog', linthresh=1)", "ax.set_xscale('symlog', linthresh=2)"),
    "named ticks": ("ax.set_xticks([1, 2], ['a', 'b'])", "ax.set_xticks([1, 2], ['a', 'c'])"),
    "categories": ("ax.bar(['a', 'b'], 1)", "ax.bar(['b', 'a'], 1)"),
}


def held_still(call, slope=0):
    def painter(ax):
        exec(call, {"ax": ax})
        ax.plot([1, 2], [0, slope])
        ax.set(xlim=(0.5, 9), ylim=(0, 3), title=slope)

    return painter


@pytest.mark.parametrize("kind", AXES)
def test_axes_that_hold_still_are_drawn_once(kind, monkeypatch):
    canvas, drawn = Canvas(), []
    draw = matplotlib.axis.XAxis.draw
    monkeypatch.setattr(matplotlib.axis.XAxis, "draw", lambda *given: drawn.append(draw(*given)))
    for slope in range(3):
        canvas.paint(held_still(AXES[kind][0], slope))
    assert len(drawn) == 1


@pytest.mark.parametrize("kind", AXES)
def test_axes_that_differ_are_drawn_again(kind):
    canvas, (first, second) = Canvas(), map(held_still, AXES[kind])
    assert canvas.paint(first) != canvas.paint(second) == Canvas().paint(second)


def test_a_scale_made_of_functions_is_never_taken_as_unchanged():
    canvas, power = Canvas(), [1]
    functions = (lambda x: x ** power[0], lambda x: x ** (1 / power[0]))

    def painter(ax):
        ax.set_xscale("function", functions=functions)
        ax.set_xlim(1, 9)

    before, power[0] = canvas.paint(painter), 2
    assert before != canvas.paint(painter) == Canvas().paint(painter)


@pytest.mark.parametrize(
    "change",
    [
        {"color": "red"},
        {"ls": (0, (1, 3))},
        {"lw": 5},
        {"marker": "s"},
        {"alpha": 0.3},
        {"label": "b"},
    ]
    + [{"fillstyle": "none"}, {"mec": "red"}, {"marker": (5, 1)}],
    ids=str,
)
def test_a_kept_legend_follows_its_lines(change):
    def painter(**style):
        usual = {"label": "a", "ls": (0, (3, 1)), "marker": "o"}
        return lambda ax: (ax.plot([1, 2], **usual | style), ax.axvspan(0, 1, color="pink"))

    canvas = Canvas()
    canvas.paint(painter())
    assert canvas.paint(painter(**change)) == Canvas().paint(painter(**change))


def test_sharing_between_panels_does_not_last():
    def apart(axes):
        axes[0].plot([1, 2])
        axes[1].plot([100, 200])

    canvas = Canvas(2)
    first = canvas.paint(apart)
    assert canvas.paint(lambda axes: (axes[1].sharey(axes[0]), apart(axes))) != first
    assert canvas.paint(apart) == first


@pytest.mark.parametrize("backdrop", [False, True], ids=["bare", "backdrop"])
@pytest.mark.parametrize(
    "call",
    [
        'twin = ax.twinx(); twin.plot([1, 2], [5e3, 6e3]); twin.set_ylabel("second")',
        'ax.twiny().set_xlabel("second")',
        'ax.secondary_yaxis("right").set_ylabel("second")',
        'ax.yaxis.tick_right(); ax.yaxis.set_label_position("right")',
        'ax.figure.suptitle("above")',
    ],
)
def test_second_scales_stay_on_the_picture(call, backdrop):
    canvas = canvas_with(backdrop)
    canvas.paint(doing(call))
    page, ink = canvas.figure.bbox_inches, canvas.figure.get_tightbbox()
    assert page.contains(*ink.min) and page.contains(*ink.max)
    for text in canvas.figure.texts:
        assert text.get_window_extent().y0 > canvas.axes[0].get_tightbbox().y1


@pytest.mark.parametrize(
    "style", ["dark_background", "ggplot", "classic", {"savefig.bbox": "tight"}]
)
def test_the_users_style_neither_leaks_in_nor_changes(style, tmp_path):
    def drawn_and_saved():
        canvas = Canvas()
        png = canvas.paint(plain)
        canvas.save(tmp_path / "a.png")
        return png, (tmp_path / "a.png").read_bytes()

    expected = drawn_and_saved()
    with plt.style.context(style):
        before = dict(dict.items(matplotlib.rcParams))
        assert drawn_and_saved() == expected
        assert dict(dict.items(matplotlib.rcParams)) == before


def test_pyplot_in_a_drawing_is_named_and_spares_the_users_figure():
    mine, canvas = plt.figure(), Canvas()
    try:
        canvas.paint(lambda ax: plt.plot([1, 2]))
        assert "ax.plot" in canvas.warnings[0]
        assert plt.get_fignums() == [mine.number] and not mine.axes
        canvas.paint(plain)
        assert not canvas.warnings
    finally:
        plt.close(mine)
