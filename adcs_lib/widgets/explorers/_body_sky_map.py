"""Chapter 7: an equal-area map of every direction in body axes."""

from functools import lru_cache

import numpy as np
from matplotlib.colors import ListedColormap

from adcs_lib._arrays import Array
from adcs_lib.widgets.plot import Plot

_LATITUDES = {float(np.sin(np.radians(degrees))): str(degrees) for degrees in (-90, -30, 0, 30, 90)}
_FACES = {"+x": (0, 0), "+y": (90, 0), "−y": (-90, 0), "+z": (0, 0.92), "−z": (0, -0.92)}
_SHADES = {"none": "#3A3A3A", "one": "#FBEBC8", "two": "#F3C563", "three+": "#D98E00"}
CELLS = {"interpolation": "nearest"}


def directions(rows: int) -> Array:
    """Return the unit vector at the middle of each cell. Even steps in z give equal areas."""
    z = (np.arange(rows)[:, None] + 0.5) * 2 / rows - 1
    longitude = np.pi * ((np.arange(2 * rows) + 0.5) / rows - 1)
    across = np.sqrt(1 - z**2)
    parts = np.broadcast_arrays(across * np.cos(longitude), across * np.sin(longitude), z)
    return np.stack(parts, axis=-1)


def blank_map(title: str) -> Plot:
    return Plot(
        "Sun's longitude from body +x (°)",
        "Sun's latitude (°)",
        xlim=(-180, 180),
        ylim=(-1, 1),
        title=title,
        xticks=range(-180, 181, 90),
        yticks=_LATITUDES,
    )


def count_map(title: str, counts: Array) -> Plot:
    """Shade each cell by its count, up to three, with a legend in place of a colour bar."""
    plot = blank_map(title)
    plot.heatmap(np.minimum(counts, 3), "", -0.5, 3.5, cmap=_palette(), **CELLS)
    for name, shade in _SHADES.items():
        plot.points([], [], name, color=shade, marker="s", markersize=9)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    for name, place in _FACES.items():
        plot.text(*place, name, ha="center", va="center", bbox=backing)
    return plot


@lru_cache(maxsize=1)
def _palette() -> ListedColormap:
    return ListedColormap(list(_SHADES.values()))
