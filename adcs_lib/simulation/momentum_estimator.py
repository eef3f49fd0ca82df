"""An MEKF that also uses Euler's equation, so that the spacecraft is its own second gyro.

In eclipse only the gyro sees a turn about the field line, and its bias wanders. But the momentum
of body and wheels changes only by outside torques, and these are tiny, steady, or across the
field. So this filter carries that momentum as a state, learns the steady torques, and treats the
gyro as one more measurement.

Its equations are in ``_momentum_filter.py``, and its tuning is in ``_momentum_model.py``.
"""

import numpy as np

from adcs_lib._arrays import I3, Array, Flags
from adcs_lib._checks import require
from adcs_lib.determination import triad
from adcs_lib.hardware import CUBESAT, Spacecraft
from adcs_lib.simulation._first_fix import Solver, start_or_stop
from adcs_lib.simulation._momentum_model import model_of
from adcs_lib.simulation.interface import Estimate, Readings


class MomentumEstimator:
    """A function of ``Readings``, with a memory, that returns an ``Estimate``. Use one per flight.

    Used in chapter 16. It starts as ``MekfEstimator`` does, and knows the spacecraft only from its
    data sheet. It assumes that the residual dipole changes slowly, which in the simulator is true.
    ``first_fix(body, reference)`` can replace TRIAD. It gets the Sun, then the field in tesla.

    Examples
    --------
    >>> from adcs_lib.simulation import Command, simulate
    >>> estimator = MomentumEstimator()
    >>> flight = simulate(lambda r: Command(log={"dcm": estimator(r).dcm}), 300, seed=1)
    >>> bool(flight.knowledge_error[-1] < np.radians(5))
    True
    """

    _running: Flags

    def __init__(self, spacecraft: Spacecraft = CUBESAT, *, first_fix: Solver = triad) -> None:
        self._craft, self._first_fix = spacecraft, first_fix
        self._last_wheels: Array | None = None

    def __call__(self, readings: Readings) -> Estimate:
        gyro, h, known = readings.gyro, readings.wheel_momentum, readings.navigation
        stack = gyro.shape[:-1]
        if self._last_wheels is None:
            self._allocate(stack, readings.dt)
            self._last_wheels = h
        if stack != self._running.shape:
            require(False, "The number of cases changed. Make a new estimator for each flight.")
        self._running, starting, fixes = start_or_stop(self._running, readings, self._first_fix)
        self._flags[0], self._flags[1] = self._running, starting
        if fixes is not None:
            self._dcms[self._flags[1]] = fixes.reshape(-1, 9)

        sensed = gyro, readings.sun, readings.field, h, self._last_wheels, readings.dipole
        expected = known.position, known.sun, known.field, known.target_omega
        for n, vector in enumerate((*sensed, *expected)):
            self._samples[:, n] = vector
        self._last_wheels = h
        out, dt = np.empty((len(self._dcms), 4)), float(readings.dt)
        self._step(self._dcms, self._xs, self._Ps, self._samples, self._flags, self._model, dt, out)
        dcms = self._dcms.reshape(-1, 3, 3).copy()
        cases = slice(None) if stack else 0
        return Estimate(dcms[cases], out[cases, :3], out[cases, 3])

    def _allocate(self, stack: tuple[int, ...], dt: float) -> None:
        # Imported here so that only a flight pays for loading Numba.
        from adcs_lib.simulation._momentum_filter import step

        cases = int(np.prod(stack))
        self._step, self._model = step, model_of(self._craft, dt)
        self._running, self._flags = np.zeros(stack, dtype=bool), np.zeros((2, cases), dtype=bool)
        self._dcms, self._samples = np.tile(I3.ravel(), (cases, 1)), np.zeros((cases, 10, 3))
        self._xs, self._Ps = np.zeros((cases, 15)), np.zeros((cases, 15, 15))
