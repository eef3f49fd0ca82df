"""A panel keeps parts of one picture for the next. The reader must never be able to tell."""

import numpy as np
import pytest
from matplotlib.colors import FuncNorm

from adcs_lib.widgets import Plot
from adcs_lib.widgets._plot_panel import PlotPanel

RAMP = np.add.outer(np.linspace(0, 0.7, 12), np.linspace(0, 0.3, 20))


def plot_of(marks):
    plot = Plot("x", "y", xlim=(0, 1), ylim=(0, 1))
    for mark in marks:
        mark(plot)
    return plot


def pixels(*marks, panel=None):
    panel = panel or PlotPanel()
    panel.draw(plot_of(marks))
    return np.asarray(panel.still()).astype(int)


def random_mark(rng):
    count, columns = rng.integers(0, 4), rng.integers(1, 3)
    x, y = rng.random(count), rng.random((count, columns))
    color, (u, v) = rng.choice(["red", "blue"]), rng.random(2)
    marks = [
        lambda plot: plot.line(x, y, color=color),
        lambda plot: plot.line(x, y[:, 0], color=color),
        lambda plot: plot.points(u, v, color=color),
        lambda plot: plot.band([0, 1], [0, 0], [u, v]),
        lambda plot: plot.bars([u], [v], width=0.1),
        lambda plot: plot.text(u, v, color),
        lambda plot: plot.heatmap(u * RAMP, "", 0, 1, interpolation="nearest"),
    ]
    return marks[rng.choice(7, p=[0.3, 0.3, 0.1, 0.1, 0.05, 0.1, 0.05])]


def test_a_repainted_panel_matches_a_new_one_whatever_came_before():
    rng, panel = np.random.default_rng(5), PlotPanel()
    marks = [random_mark(rng) for _ in range(5)]
    for _ in range(50):
        marks[rng.integers(5)] = random_mark(rng)
        shown = marks[: rng.choice([0, 2, 4, 5, 5, 5])]
        assert np.array_equal(pixels(*shown, panel=panel), pixels(*shown))


def test_a_mark_that_cannot_be_drawn_leaves_nothing_stale():
    panel = PlotPanel()
    rising, falling = ((lambda plot, y=y: plot.line([0, 1], y)) for y in ([0, 1], [1, 0]))
    pixels(rising, rising, panel=panel)
    pixels(rising, falling, panel=panel)
    with pytest.raises(ValueError, match="same first dimension"):
        pixels(falling, lambda plot: plot.line([0, 1], [0, 1, 2]), panel=panel)
    assert np.array_equal(pixels(falling, falling, panel=panel), pixels(falling, falling))


def test_a_style_that_cannot_be_compared_is_drawn_afresh():
    def heatmap(power):
        norm = FuncNorm((lambda x: x**power, lambda x: x ** (1 / power)), 0, 1)
        return lambda plot: plot.heatmap(RAMP, "", None, None, norm=norm)

    panel = PlotPanel()
    assert not np.array_equal(pixels(heatmap(1), panel=panel), pixels(heatmap(3), panel=panel))


@pytest.mark.parametrize(("interpolation", "corner"), [("nearest", np.nan), ("bilinear", 0.3)])
def test_the_quick_heat_map_looks_like_matplotlibs(interpolation, corner):
    values = RAMP.copy()
    values[1:4, 2:6] = corner

    def heatmap(**style):
        return pixels(lambda p: p.heatmap(values, "z", 0, 1, interpolation=interpolation, **style))

    # Any further keyword leaves the drawing to Matplotlib.
    difference = np.abs(heatmap() - heatmap(alpha=1.0)).max(axis=-1)
    assert difference.any()
    assert np.mean(difference > 12) < 0.02
