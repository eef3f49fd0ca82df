"""The course's flight code: estimate, choose the mode, and drive the rods and the wheels."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from adcs_lib._arrays import (
    Array,
    anywhere,
    axial,
    choose,
    everywhere,
    matvec,
    squared_length,
    trace,
)
from adcs_lib._checks import require
from adcs_lib.attitude import mrp_from_dcm
from adcs_lib.control import MODES, ModeLogic, bdot, mrp_gains, pointing
from adcs_lib.simulation._calibrator import Calibrator
from adcs_lib.simulation.detumbling import _dipole_law, _DipoleLaw
from adcs_lib.simulation.interface import Command, Estimate, Readings
from adcs_lib.simulation.momentum_estimator import MomentumEstimator
from adcs_lib.simulation.scenario import COURSE_SCENARIO, Scenario

_POINT = MODES.index("point")
# Slow enough for a 1 Hz loop, and stiff enough that perigee drag bends it by only 0.02°.
_NATURAL_FREQUENCY, _DAMPING_RATIO = 0.15, 0.9
_SLEW_RATE = np.radians(2)
# The time constants, in seconds, of dumping, and of running the wheels down when not pointing.
_DUMPING_TIME, _RUN_DOWN_TIME = 600.0, 60.0
_URGENT_SHARE = 0.25
# The target's own acceleration, under 1e-7 rad/s², is left to the feedback.
_STEADY = np.zeros(3)


class FlightSoftware:
    """A controller for ``simulate`` that flies the whole mission. Use one per flight.

    Any of its three parts can be a function of your own:

    - ``detumbler(readings)`` returns a dipole; or name one of ``BDOT_LAWS``;
    - ``estimator(readings)`` returns an ``Estimate``, and is called in every mode;
    - ``pointer(mrp_BR, omega, target_omega, wheel_momentum)`` returns the torque to put on the
      body. All four are estimates in body axes.

    All three get a magnetometer that is being calibrated on board. The course's estimator is
    ``MomentumEstimator``. Its pointer caps the error that it acts on, to slew at about 2°/s.
    The log holds ``mode``, ``sun_seen``, and the estimate's ``dcm``, ``omega`` and ``sigma``.

    Examples
    --------
    >>> from adcs_lib.simulation import simulate
    >>> flight = simulate(FlightSoftware(), 400, seed=1)
    >>> flight.mode[[0, 100, 400]].tolist()
    ['detumble', 'determine', 'point']
    """

    def __init__(
        self,
        scenario: Scenario = COURSE_SCENARIO,
        *,
        detumbler: str | _DipoleLaw = "gyro",
        estimator: Callable[[Readings], Estimate] | None = None,
        pointer: Callable[[Array, Array, Array, Array], ArrayLike] | None = None,
        modes: ModeLogic | None = None,
    ) -> None:
        self._craft = scenario.spacecraft
        self._detumbler = _dipole_law(detumbler, scenario)
        self._estimator = estimator or MomentumEstimator(self._craft)
        self._calibrator = Calibrator(self._craft.magnetometer)
        self._pointer = pointer or self._mrp_feedback
        self._modes = modes or ModeLogic(slow_rate=scenario.requirements.slow_rate)
        self._inertia = np.array(self._craft.inertia)
        self._K, self._P = mrp_gains(self._inertia, _NATURAL_FREQUENCY, _DAMPING_RATIO)
        # In a steady slew K σ balances P ω.
        self._largest_error = _SLEW_RATE * self._P.min() / self._K
        self._mode, self._waited = np.array(0), np.array(0.0)

    def __call__(self, readings: Readings) -> Command:
        navigation = readings.navigation
        self._calibrator.learn(readings.field, navigation.field)
        field = self._calibrator.corrected(readings.field)
        readings = readings._with_fields(field, self._calibrator.corrected(readings.previous_field))
        dcm, omega, sigma = self._estimate(readings)
        self._mode, self._waited = self._modes._step(
            self._mode, self._waited, omega, sigma, readings.dt
        )
        seen = readings.sun_seen
        log = {
            "mode": self._mode,
            "sun_seen": seen,
            "dcm": dcm,
            "omega": omega,
            "sigma": sigma,
        }
        h, pointing_now = readings.wheel_momentum, self._mode == _POINT
        if not anywhere(pointing_now):
            return Command(self._detumbler(readings), self._run_down(h), log)

        # While the mode logic waits to be sure that the attitude is lost, only damp the rate.
        error = _scaled(_mrp(dcm @ navigation.target.T), sigma < self._modes.lost_sigma)
        torque = self._pointer(error, omega, matvec(dcm, navigation.target_omega), h)
        # The rods' torque is known only roughly, so while the Sun is hidden they rest if they can.
        filling = squared_length(h) > (_URGENT_SHARE * self._craft.wheels.max_momentum) ** 2
        dumping = _scaled(bdot._against(h, field, 1 / _DUMPING_TIME), seen | filling)
        dipole = _scaled_within(dumping, self._craft.rods.max_dipole)
        if not everywhere(pointing_now):
            dipole = np.where(pointing_now[..., None], dipole, self._detumbler(readings))
            torque = np.where(pointing_now[..., None], torque, self._run_down(h))
        return Command(dipole, torque, log)

    def _estimate(self, readings: Readings) -> tuple[Array, Array, Array]:
        estimate = self._estimator(readings)
        if not isinstance(estimate, tuple) or len(estimate) != 3:
            require(False, "The estimator must return Estimate(dcm, omega, sigma).")
        dcm, omega, sigma = [np.asarray(part, dtype=float) for part in estimate]
        shape = readings.gyro.shape
        if (dcm.shape, omega.shape, sigma.shape) != ((*shape, 3), shape, shape[:-1]):
            require(
                dcm.shape in ((3, 3), (*shape, 3))
                and omega.shape == shape
                and sigma.shape in ((), shape[:-1]),
                f"The estimate's dcm, omega and sigma must have shapes {(*shape, 3)}, {shape} and "
                f"{shape[:-1]}; got {dcm.shape}, {omega.shape} and {sigma.shape}.",
            )
            dcm, sigma = np.broadcast_to(dcm, (*shape, 3)), np.broadcast_to(sigma, shape[:-1])
        return dcm, omega, sigma[()]

    def _run_down(self, h: Array) -> Array:
        """Return the torque that stops the wheels, and leaves them alone once they are still."""
        return h / _RUN_DOWN_TIME * (np.abs(h) > 10 * self._craft.wheels.tachometer_noise)

    def _mrp_feedback(self, error: Array, omega: Array, target_omega: Array, h: Array) -> Array:
        size, most = np.sqrt(squared_length(error)), self._largest_error
        capped = _scaled(error, most / choose(size > most, size, most))
        torque = pointing._feedback(
            capped, omega, self._inertia, self._K, self._P, h, target_omega, _STEADY
        )
        return _scaled_within(torque, self._craft.wheels.max_torque)


def _mrp(dcm: Array) -> Array:
    """Return the short MRP set, by a quick formula unless a half turn is near."""
    four_q0_squared = trace(dcm)[..., 0] + 1
    if anywhere(four_q0_squared < 1):
        return mrp_from_dcm(dcm)
    return _scaled(axial(dcm), 1 / (four_q0_squared + 2 * np.sqrt(four_q0_squared)))


def _scaled(vectors: Array, factors: Any) -> Array:
    """Multiply each case's vector by its own number or flag."""
    return vectors * (factors[..., None] if factors.ndim else float(factors))


def _scaled_within(command: Array, limit: float) -> Array:
    """Shrink a command until every axis can give it. Cutting each off would turn it."""
    if not anywhere(np.abs(command) > limit):
        return command
    return command * (limit / np.maximum(np.abs(command).max(axis=-1, keepdims=True), limit))
