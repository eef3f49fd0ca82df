"""Chapter 11: an MEKF's errors against its own 3σ bounds, round the course orbit."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from adcs_lib import environment
from adcs_lib._arrays import I3, Array, dot, matvec, norm, unit
from adcs_lib.attitude import attitude_error, dcm_from_prv
from adcs_lib.control import orbit_frame
from adcs_lib.determination import MEKF, noisy_directions
from adcs_lib.hardware import CUBESAT
from adcs_lib.widgets import colors
from adcs_lib.widgets.controls import choice, log_slider, slider
from adcs_lib.widgets.explorer import Explorer, View
from adcs_lib.widgets.plot import Plot

_DT, _MINUTES, _FLIGHTS = 10.0, 105, 10
_SUN_SIGMA, _FIELD_SIGMA, _START_SIGMA, _START_BIAS_SIGMA = np.radians([0.5, 2.0, 2.0, 0.1])
_AXES = ("field line", "body x", "body y", "body z")
# The innovation statistic is averaged over this many steps, which is five minutes.
_BLOCK = 30
_NOTE = {"fontsize": 9, "linespacing": 0.5}


class _Orbit(NamedTuple):
    """The truth at the end of each step. ``omega`` is the mean rate during it."""

    minutes: Array
    start: Array
    dcm: Array
    omega: Array
    sun: Array
    field: Array
    sunlit: NDArray[np.bool_]
    seen: NDArray[np.bool_]


def mekf_tuning() -> Explorer:
    """Mistune ten filters, and fly them through an eclipse and a Sun–field alignment."""
    sliders = {
        "gyro_factor": log_slider("Assumed ÷ true gyro σ", "", 0.1, 10, 1, steps=12),
        "direction_factor": log_slider("Assumed ÷ true sensor σ", "", 0.25, 4, 1, steps=8),
        "field_bias_microtesla": slider("Magnetometer bias", "µT", 0.0, 3.0, 0.0, step=0.5),
    }
    for control in sliders.values():
        control.continuous_update = False
    return Explorer(
        _describe,
        **sliders,
        walk_factor=choice("True gyro bias", {"walks, as the CubeSat's": 1.0, "is constant": 0.0}),
        axis=choice("Show the error about", _AXES),
    )


def _describe(axis: str, **setting: float) -> View:
    orbit = _orbit()
    errors, covariances, misses = _fly(**setting)
    along = unit(matvec(orbit.dcm, orbit.field)) if axis == _AXES[0] else I3[_AXES.index(axis) - 1]
    along = along[..., None, :]
    error = np.degrees(dot(errors, along))[..., 0]
    sigma = np.degrees(np.sqrt(dot(along, matvec(covariances, along))))[..., 0]
    # The filters linearise about different estimates, so their bounds differ a little.
    bound = 3 * sigma.mean(axis=1)
    caption = (
        f"RMS error {np.sqrt(np.mean(error**2)):.1f}°, with "
        f"{np.mean(np.abs(error) <= 3 * sigma):.0%} of the errors inside 3σ. "
        f"The filter's σ peaks at {bound.max() / 3:.1f}°.\n"
        f"The field's NIS averages {misses.mean():.1f}, and should average 2."
    )
    return View(_error_plot(axis, error, bound), _innovation_plot(misses), caption=caption)


@lru_cache(maxsize=1)
def _orbit() -> _Orbit:
    t = np.arange(0, 60 * _MINUTES + _DT, _DT)
    position, velocity = environment.COURSE_ORBIT.state(t)
    time = environment.utc(environment.COURSE_ORBIT.epoch, t)
    dcm, sun = orbit_frame(position, velocity), environment.sun_direction(time)
    field = environment.magnetic_field(position, time)
    sunlit = ~environment.in_eclipse(position, sun)
    seen = sunlit & CUBESAT.sun_sensors.sees(matvec(dcm, sun)).any(axis=-1)
    omega = attitude_error(dcm[1:], dcm[:-1]) / _DT
    return _Orbit(t[1:] / 60, dcm[0], dcm[1:], omega, sun[1:], field[1:], sunlit[1:], seen[1:])


@lru_cache(maxsize=16)
def _fly(
    gyro_factor: float, direction_factor: float, field_bias_microtesla: float, walk_factor: float
) -> tuple[Array, Array, Array]:
    """Return the attitude errors, their covariances and the field's NIS, by step and flight."""
    # One seed for every setting, so that only the tuning changes.
    orbit, rng = _orbit(), np.random.default_rng(11)
    noise, walk = CUBESAT.gyro.noise_density, walk_factor * CUBESAT.gyro.bias_walk
    white, kicks = rng.normal(size=(2, len(orbit.dcm), _FLIGHTS, 3))
    turn, offset = rng.normal(size=(2, _FLIGHTS, 3))
    bias = _START_BIAS_SIGMA * offset + walk * np.sqrt(_DT) * kicks.cumsum(axis=0)
    gyro = orbit.omega[:, None] + bias + noise / np.sqrt(_DT) * white
    biased = matvec(orbit.dcm, orbit.field) + 1e-6 * field_bias_microtesla * I3[0]
    suns = noisy_directions(matvec(orbit.dcm, orbit.sun), _SUN_SIGMA, rng, draws=_FLIGHTS)
    fields = noisy_directions(biased, _FIELD_SIGMA, rng, draws=_FLIGHTS)

    start = dcm_from_prv(_START_SIGMA * turn) @ orbit.start
    mekf = MEKF(start, _START_SIGMA, _START_BIAS_SIGMA, gyro_factor * noise, gyro_factor * walk)
    history: list[Any] = []
    sun_sigma, field_sigma = direction_factor * np.array([_SUN_SIGMA, _FIELD_SIGMA])
    field_lines = unit(orbit.field)
    # These readings are sound, and checking them at every step would slow the slider.
    for k, seen in enumerate(orbit.seen):
        mekf._propagate(gyro[k], _DT)
        if seen:
            mekf._update(suns[:, k], orbit.sun[k], sun_sigma, np.True_)
        miss = mekf._update(fields[:, k], field_lines[k], field_sigma, np.True_)
        history.append((mekf.dcm, mekf.covariance[:, :3, :3], miss))
    dcms, covariances, misses = map(np.array, zip(*history, strict=True))
    return -attitude_error(dcms, orbit.dcm[:, None]), covariances, misses


def _error_plot(axis: str, error: Array, bound: Array) -> Plot:
    minutes = _orbit().minutes
    title = f"The error in {_FLIGHTS} flights"
    plot = Plot("Time (min)", f"Error about {axis} (°)", (0, _MINUTES), (-15, 18), title)
    names = _mark_events(plot)
    plot.band(minutes, -bound, bound, "the filter's ±3σ", color=colors.SKY, alpha=0.45)
    plot.line(minutes, error, "true errors", color=colors.Z, linewidth=0.7)
    # A mistuned filter's curves run off the scale, so clear a strip for the names.
    plot.band([0.3, _MINUTES], [15, 15], [18, 18], color="white", alpha=1)
    _name_events(plot, names)
    return plot


def _innovation_plot(misses: Array) -> Plot:
    plot = Plot(
        "Time (min)",
        "Field NIS, five-minute mean",
        (0, _MINUTES),
        (0.08, 250),
        "What the computer can see",
        yscale="log",
        yticks=(0.1, 0.5, 2, 10, 50),
    )
    _name_events(plot, _mark_events(plot))
    minutes = _orbit().minutes.reshape(-1, _BLOCK).mean(axis=1)
    means = misses.reshape(-1, _BLOCK * _FLIGHTS).mean(axis=1)
    plot.hline(2, "an honest filter", color=colors.INK)
    plot.line(minutes, means, "all flights", color=colors.FIELD, marker="o", markersize=4)
    return plot


def _mark_events(plot: Plot) -> list[tuple[str, float, str]]:
    """Shade the events, and return each one's name, with its minute and its alignment."""
    orbit, (low, high), names = _orbit(), plot.ylim, []
    for name, during, alpha in (
        ("eclipse", ~orbit.sunlit, 0.22),
        ("blind", orbit.sunlit & ~orbit.seen, 0.09),
    ):
        span = orbit.minutes[during][[0, -1]]
        plot.band(span, [low, low], [high, high], alpha=alpha)
        names.append((name, span.mean(), "center"))
    closeness = orbit.seen * np.abs(dot(orbit.sun, orbit.field) / norm(orbit.field))[:, 0]
    aligned = orbit.minutes[closeness.argmax()]
    plot.vline(aligned, color=colors.SUN)
    return [*names, ("aligned", aligned + 1, "left")]


def _name_events(plot: Plot, names: list[tuple[str, float, str]]) -> None:
    for name, minute, side in names:
        plot.text(minute, plot.ylim[1], f"\n{name}", ha=side, va="top", **_NOTE)
