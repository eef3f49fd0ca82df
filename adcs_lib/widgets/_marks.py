"""Paint a plot's marks over its frame, and keep whatever the next picture can use again."""

import pickle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from adcs_lib.widgets.plot import _Mark
from adcs_lib.widgets.style import _course_style

_FILTERS = {"nearest": Image.Resampling.NEAREST, "bilinear": Image.Resampling.BILINEAR}
_PLAIN_HEATMAP = {"vmin", "vmax", "cmap", "norm", "extent", "origin", "aspect", "interpolation"}


class _Layer(NamedTuple):
    look: object
    numbers: object
    artists: list[Any]


class MarkPainter:
    """Make this while the canvas shows the bare frame."""

    def __init__(self, canvas: FigureCanvasAgg, axes: Axes) -> None:
        self._canvas, self._axes = canvas, axes
        self._layers: dict[int, _Layer] = {}
        self._count: int | None = None
        # A picture of the frame with so many of the first marks on it.
        self._bare = self._kept = (0, self._copy())

    def paint(self, marks: list[_Mark]) -> bool:
        """Bring the canvas up to date, and return whether it has changed."""
        painted, self._count = self._count, None
        with _course_style():
            changed = [self._update(index, mark) for index, mark in enumerate(marks)]
        if painted == len(marks) and not any(changed):
            self._count = painted
            return False
        steady = [*changed, True].index(True)
        if painted is None or steady < self._kept[0]:
            self._kept = self._bare
        start, picture = self._kept
        self._canvas.restore_region(picture)
        for index in range(start, len(marks)):
            if index == steady > start:
                self._kept = (steady, self._copy())
            for artist in self._layers[index].artists:
                self._draw(artist, marks[index])
        self._count = len(marks)
        return True

    def _update(self, index: int, mark: _Mark) -> bool:
        look, numbers = _fingerprint((mark.kind, mark.style)), _fingerprint(mark.data)
        old = self._layers.pop(index, _Layer(None, None, []))
        artists = old.artists
        if look != old.look or (numbers != old.numbers and not _moved(artists, mark)):
            for artist in artists:
                artist.remove()
            artists = artists_of(self._axes, mark)
        self._layers[index] = _Layer(look, numbers, artists)
        return (look, numbers) != (old.look, old.numbers)

    def _draw(self, artist: Any, mark: _Mark) -> None:
        if not _is_plain_heatmap(self._axes, mark):
            self._axes.draw_artist(artist)
            return
        # Pillow enlarges the coloured cells several times faster than Matplotlib does.
        left, bottom, right, top = (round(edge) for edge in self._axes.bbox.extents)
        cells = Image.fromarray(artist.to_rgba(artist.get_array(), bytes=True))
        large = cells.resize((right - left, top - bottom), _FILTERS[mark.style["interpolation"]])
        renderer = self._canvas.get_renderer()
        renderer.draw_image(renderer.new_gc(), left, bottom, np.array(large))

    def _copy(self) -> Any:
        return self._canvas.copy_from_bbox(self._canvas.figure.bbox)


def artists_of(axes: Axes, mark: _Mark) -> list[Artist]:
    aspect = axes.get_aspect()
    data = [float(d) for d in mark.data] if mark.kind == "text" else mark.data
    drawn: Any = getattr(axes, mark.kind)(*data, **mark.style)
    # imshow changes the aspect, and bar keeps a container that would pile up.
    axes.set_aspect(aspect)
    axes.containers.clear()
    return [drawn] if isinstance(drawn, Artist) else list(drawn)


def _moved(lines: list[Any], mark: _Mark) -> bool:
    """Give lines their new points if that is all they need, which is quicker than making them."""
    if mark.kind != "plot" or not lines:
        return False
    x, y = mark.data
    columns = y[:, None] if y.ndim == 1 else y
    if x.ndim != 1 or columns.shape != (len(x), len(lines)):
        return False
    for line, column in zip(lines, columns.T, strict=True):
        line.set_data(x, column)
    return True


def _is_plain_heatmap(axes: Axes, mark: _Mark) -> bool:
    return (
        mark.kind == "imshow"
        and mark.style.keys() <= _PLAIN_HEATMAP
        and mark.style.get("interpolation") in _FILTERS
        # Pillow would blur the edge of a gap.
        and (mark.style["interpolation"] == "nearest" or bool(np.isfinite(mark.data[0]).all()))
        and mark.style["origin"] == "lower"
        and np.array_equal(mark.style["extent"], (*axes.get_xlim(), *axes.get_ylim()))
        and axes.get_xscale() == axes.get_yscale() == "linear"
    )


def _fingerprint(value: object) -> object:
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError):
        # Equal to nothing else, so the mark is drawn afresh.
        return object()
