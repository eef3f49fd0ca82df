"""One page that shows a recorded log and the attitude found from it."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from adcs_lib._arrays import Array
from adcs_lib._checks import as_quats, require
from adcs_lib.attitude import dcm_from_quat, euler_from_dcm
from adcs_lib.telemetry import ImuLog, finds_north
from adcs_lib.widgets import colors
from adcs_lib.widgets.style import _course_style

_MOST_POINTS = 20_000


def log_summary(log: ImuLog, quat: ArrayLike) -> Figure:
    """Return the gyro's rates, and the attitude as 3-2-1 angles and as a quaternion.

    Examples
    --------
    >>> from adcs_lib.telemetry import attitude_from_log
    >>> log = ImuLog(np.arange(5.0), np.full((5, 3), 0.1))
    >>> len(log_summary(log, attitude_from_log(log)).axes)
    3
    """
    quats = as_quats(quat, "quat")
    require(quats.shape == (len(log.t), 4), "quat must have one row for each of the log's times.")
    shown = slice(None, None, len(log.t) // _MOST_POINTS + 1)
    t, quats = log.t[shown], quats[shown]
    angles = np.degrees(euler_from_dcm(dcm_from_quat(quats)))[:, ::-1]
    frame = "east, magnetic north and up" if finds_north(log) else "the first sample"
    with _course_style():
        figure = Figure((9, 7))
        rates, euler, parts = figure.subplots(3, sharex=True)
        parts.plot(t, quats[:, 0], color=colors.INK, lw=1, label="q₀")
        for axis, color in enumerate(colors.AXES):
            line = {"color": color, "lw": 1}
            rates.plot(t, np.degrees(log.gyro[shown, axis]), label="xyz"[axis], **line)
            euler.plot(t, _broken(angles[:, axis]), label=("roll", "pitch", "yaw")[axis], **line)
            parts.plot(t, quats[:, axis + 1], label=f"q{'₁₂₃'[axis]}", **line)
        rates.set(ylabel="Gyro (°/s)", title=f"Attitude relative to {frame}")
        euler.set(ylabel="3-2-1 angles (°)")
        parts.set(ylabel="Quaternion", xlabel="Time (s)", ylim=(-1.05, 1.05))
        for panel in (rates, euler, parts):
            panel.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        figure.align_ylabels()
    return figure


def _broken(angle_deg: Array) -> Array:
    """Lift the pen where an angle wraps."""
    return np.where(np.abs(np.diff(angle_deg, prepend=angle_deg[0])) > 180, np.nan, angle_deg)
