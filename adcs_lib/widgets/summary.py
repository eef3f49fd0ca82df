"""One page that shows how a mission went."""

import numpy as np
from matplotlib.figure import Figure

from adcs_lib._checks import require
from adcs_lib.control import MODES
from adcs_lib.simulation import Flight
from adcs_lib.widgets import colors
from adcs_lib.widgets.style import _course_style


def mission_summary(flight: Flight) -> Figure:
    """Return the modes, rates, errors, wheels and rods of one flight from ``fly_mission``.

    Examples
    --------
    >>> from adcs_lib.simulation import fly_mission
    >>> len(mission_summary(fly_mission(orbits=0.01)).axes)
    5
    """
    require(flight.quat.ndim == 2, "This flight has many cases. Choose one with flight.case(n).")
    scenario, needs = flight.scenario, flight.scenario.requirements
    orbits = flight.t / scenario.orbit.period
    with _course_style():
        figure = Figure((9, 9.5))
        panels = figure.subplots(5, sharex=True, height_ratios=[1, 2.5, 3, 2, 2])
        modes, rates, errors, wheels, rods = panels
        modes.step(orbits, flight.log["mode"], where="post", color=colors.INK)
        modes.set(yticks=range(len(MODES)), yticklabels=MODES, ylim=(-0.4, 2.4))

        rates.plot(orbits, np.degrees(np.linalg.norm(flight.omega, axis=-1)), color=colors.INK)
        rates.set(ylabel="Rate (°/s)", yscale="log")
        known = np.where(flight.log["sigma"] < np.pi, flight.knowledge_error, np.nan)
        errors.plot(orbits, np.degrees(known), color=colors.SKY, lw=2.5, label="knowledge")
        errors.plot(
            orbits, np.degrees(flight.pointing_error), color=colors.INK, lw=0.8, label="pointing"
        )
        limits = np.degrees([needs.pointing_limit, needs.fine_limit])
        errors.hlines(limits, 0, orbits[-1], colors.X, "--", label="limits", linewidth=1)
        errors.set(ylabel="Error (°)", yscale="log", ylim=(min(0.02, limits.min() / 5), 200))

        for axis, color in enumerate(colors.AXES):
            wheels.plot(
                orbits, 1e3 * flight.wheel_momentum[:, axis], color=color, lw=1, label="xyz"[axis]
            )
            rods.plot(orbits, flight.dipole[:, axis], color=color, lw=0.6)
        wheels.set(ylabel="Wheels (mN·m·s)")
        rods.set(ylabel="Rods (A·m²)", xlabel="Time (orbits)", xlim=(0, max(orbits[-1], 1e-3)))

        unseen = flight.sunlit & ~flight.log["sun_seen"]
        for panel in panels:
            for name, shade, when in (
                ("eclipse", "0.86", ~flight.sunlit),
                ("blind zone", "#FBEBC8", unseen),
            ):
                across = panel.get_xaxis_transform()
                label = name if panel is modes else None
                panel.fill_between(
                    orbits, 0, 1, where=when, fc=shade, transform=across, label=label, zorder=0
                )
        for panel in (rates, errors):
            panel.yaxis.set_major_formatter("{x:g}")
        figure.legend(loc="outside upper center", ncols=8, columnspacing=1.2)
        figure.align_ylabels()
    return figure
