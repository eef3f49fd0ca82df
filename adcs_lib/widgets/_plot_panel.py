"""Draw a ``Plot`` on one kept figure, and send the picture to ``plot.js``."""

from collections.abc import Mapping
from pathlib import Path

import anywidget
import traitlets
from PIL import Image

from adcs_lib.widgets._marks import MarkPainter, artists_of
from adcs_lib.widgets._picture import WIDTH, blank_canvas, encoded, snapshot
from adcs_lib.widgets.plot import Plot
from adcs_lib.widgets.style import _course_style

# Characters of legend text that fit across a panel.
_LEGEND_WIDTH = 62


class _Picture(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("plot.js").read_text(encoding="utf-8")
    width = traitlets.Int(WIDTH).tag(sync=True)
    pixels = traitlets.List[int]().tag(sync=True)
    summary = traitlets.Unicode().tag(sync=True)
    jpeg = traitlets.Bytes().tag(sync=True)


class PlotPanel:
    def __init__(self) -> None:
        self._canvas = blank_canvas()
        self.widget = _Picture(pixels=list(self._canvas.get_width_height()))
        self._frame = ""

    def draw(self, plot: Plot) -> None:
        frame = repr([plot, [(m.label, m.style) for m in plot._marks if m.label]])
        if frame != self._frame:
            self._frame = ""
            with _course_style():
                self._paint_frame(plot)
            self._frame = frame
            against = plot.xlabel and plot.ylabel and f"{plot.ylabel} against {plot.xlabel}"
            self.widget.summary = ". ".join(filter(None, ["Plot", plot.title, against]))
        if self._marks.paint(plot._marks):
            # At this quality JPEG looks the same as PNG, and is five times quicker to write.
            self.widget.jpeg = encoded(self.still(), "jpeg", quality=93, subsampling=0)

    def still(self) -> Image.Image:
        return snapshot(self._canvas)

    def _paint_frame(self, plot: Plot) -> None:
        figure = self._canvas.figure
        figure.clear()
        figure.set_layout_engine("constrained")
        axes = figure.add_subplot(xscale=plot.xscale, yscale=plot.yscale)
        for axis, ticks in ((axes.xaxis, plot.xticks), (axes.yaxis, plot.yticks)):
            if ticks is not None:
                names = ticks.values() if isinstance(ticks, Mapping) else map("{:g}".format, ticks)
                axis.set_ticks(list(ticks), [name.replace("-", "−") for name in names])
                axis.set_ticks([], minor=True)
        axes.set(xlabel=plot.xlabel, ylabel=plot.ylabel, xlim=plot.xlim, ylim=plot.ylim)
        axes.set_title(plot.title)

        samples = [(mark, artists_of(axes, mark)) for mark in plot._marks if mark.label]
        entries = {}
        for mark, artists in samples:
            if mark.kind == "imshow":
                figure.colorbar(artists[0], ax=axes, label=mark.label)  # type: ignore[arg-type]
            elif artists:
                entries[mark.label] = artists[0]
        if entries:
            columns = max(1, _LEGEND_WIDTH // (max(map(len, entries)) + 7))
            figure.legend(
                entries.values(), entries, loc="outside lower center", ncols=columns, fontsize=9.5
            )
        for _, artists in samples:
            for artist in artists:
                artist.remove()
        axes.set_aspect("equal" if plot.equal_aspect else "auto")
        self._canvas.draw()
        self._marks = MarkPainter(self._canvas, axes)
