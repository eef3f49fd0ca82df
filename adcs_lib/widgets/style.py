"""The look of every figure in the course."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from cycler import cycler

from adcs_lib.widgets import colors

# An opaque white ground keeps black text legible in a dark theme.
_STYLE: Any = {
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=colors.SERIES),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 100,
    "figure.facecolor": "white",
    "figure.figsize": (7.5, 3.6),
    "font.size": 10.5,
    "grid.color": "#E4E4E4",
    "legend.frameon": False,
    "lines.linewidth": 1.8,
}


def use_course_style() -> None:
    """Give the Matplotlib figures that follow the course's colours and sizes."""
    mpl.rcParams.update(_STYLE)


@contextmanager
def _course_style() -> Iterator[None]:
    """Use the style for a while. ``rc_context`` would copy every setting, which is slow."""
    before = {name: mpl.rcParams[name] for name in _STYLE}
    use_course_style()
    try:
        yield
    finally:
        mpl.rcParams.update(before)
