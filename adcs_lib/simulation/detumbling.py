"""Detumble under B-dot."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from adcs_lib._checks import as_positive, as_vectors, require_choice, require_matching
from adcs_lib.control import bdot, bdot_gain
from adcs_lib.simulation.flight import Flight
from adcs_lib.simulation.interface import Command, Readings
from adcs_lib.simulation.loop import simulate
from adcs_lib.simulation.scenario import COURSE_SCENARIO, Scenario

BDOT_LAWS = ("magnetometer", "gyro", "bang-bang")
_DipoleLaw = Callable[[Readings], ArrayLike]


def detumble(
    omega: ArrayLike,
    duration: float,
    *,
    record_every: int = 1,
    law: str | _DipoleLaw = "magnetometer",
    gain: ArrayLike | None = None,
    scenario: Scenario = COURSE_SCENARIO,
    **options: Any,
) -> Flight:
    """Fly B-dot from the rate ``omega``, of shape ``(3,)`` or ``(cases, 3)``, for ``duration`` s.

    Used in chapter 13. ``law`` is one of ``BDOT_LAWS``, or your own function from ``Readings`` to
    a dipole. ``gain``, one number or one for each case, is ``control.bdot_gain`` by default.
    The sensors are perfect and read at 1 Hz, and gravity gradient is the only disturbance, unless
    ``options`` for ``simulate`` say otherwise.

    Examples
    --------
    >>> flight = detumble(np.radians([10, 10, 10]), 8000, record_every=100)
    >>> print(np.degrees(np.linalg.norm(flight.omega[[0, -1]], axis=-1)).round(1))
    [17.3  0.1]
    """
    w, dipole_for = as_vectors(omega, "omega"), _dipole_law(law, scenario, gain)
    stack = require_matching(omega=w.shape[:-1], gain=np.shape(0 if gain is None else gain))
    return simulate(
        lambda readings: Command(dipole_for(readings)),
        duration,
        scenario=scenario,
        omega=np.broadcast_to(w, (*stack, 3)),
        record_every=record_every,
        **{"disturbances": ["gravity_gradient"], **options},
    )


def _dipole_law(
    law: str | _DipoleLaw, scenario: Scenario, gain: ArrayLike | None = None
) -> _DipoleLaw:
    if callable(law):
        return law
    require_choice(law, "law", BDOT_LAWS)
    craft, orbit = scenario.spacecraft, scenario.orbit
    if gain is None:
        gain = bdot_gain(craft.inertia, orbit.period, orbit.inclination)
    gains = as_positive(gain, "gain", or_zero=True)
    k = gains[..., None] if gains.ndim else float(gains)
    if law == "gyro":
        return lambda readings: bdot._against(readings.gyro, readings.field, k)
    if law == "magnetometer":
        return lambda readings: bdot._from_magnetometer(readings.field_rate, readings.field, k)
    return lambda readings: bdot._bang_bang(readings.field_rate, craft.rods.max_dipole)
