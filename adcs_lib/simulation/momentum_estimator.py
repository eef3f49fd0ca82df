"""An MEKF that also uses Euler's equation, so that the spacecraft is its own second gyro.

In eclipse only the gyro sees a turn about the field line, and its bias wanders. But the momentum
of body and wheels changes only by outside torques, and these are tiny, steady, or across the
field. So this filter carries that momentum as a state, learns the steady torques, and treats the
gyro as one more measurement.
"""

import numpy as np

from adcs_lib._arrays import (
    I3,
    Array,
    Flags,
    anywhere,
    everywhere,
    matvec,
    squared_length,
    tilde,
    trace,
)
from adcs_lib.determination import triad
from adcs_lib.determination.mekf import _exponential
from adcs_lib.environment import EARTH_MU, EARTH_RADIUS
from adcs_lib.hardware import CUBESAT, Spacecraft
from adcs_lib.simulation._first_fix import FIRST_FIX_SIGMA, Solver, gyro_variance, start_or_stop
from adcs_lib.simulation.interface import Estimate, Navigation, Readings

# The error state: attitude, gyro bias, total momentum, residual dipole, and a steady torque.
_TURN, _BIAS, _MOMENTUM, _DIPOLE, _TORQUE = (slice(n, n + 3) for n in range(0, 15, 3))
_GYRO, _SUN, _FIELD = (slice(n, n + 3) for n in range(0, 9, 3))
_I15 = np.eye(15)
_SAME_SENSOR = np.kron(I3, np.ones((3, 3))) > 0
# Drag cannot turn the body about the flow, which is along x.
_ACROSS_THE_FLOW = np.diag([0.0, 1, 1])

# The tuning is assumed. These are per unit of the largest moment of inertia, in rad and seconds.
_STEADY_TORQUE, _STEADY_TORQUE_WALK, _UNKNOWN_TORQUE = 3e-7, 1e-10, 3e-7
# Turning this much faster than the target, errors in the inertia swamp the model: trust the gyro.
_SLEWING_RATE, _SLEWING_TORQUE = np.radians(0.05), 3e-3
# Drag and the rods' gain errors last about this many seconds, and count as that much more noise.
_PERSISTENCE = 100.0
# A rough atmosphere, only to say how large drag may be: dynamic pressure in Pa, and metres.
_PRESSURE_AT_250_KM, _SCALE_HEIGHT = 2.4e-3, 48e3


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
    _dcm: Array
    _x: Array
    _P: Array

    def __init__(self, spacecraft: Spacecraft = CUBESAT, *, first_fix: Solver = triad) -> None:
        self._first_fix = first_fix
        self._craft, self._J = spacecraft, np.array(spacecraft.inertia)
        self._J_inverse = np.linalg.inv(self._J).astype(float)
        heaviest, gyro = np.linalg.eigvalsh(self._J)[-1], spacecraft.gyro
        dipole = max(spacecraft.rods.max_dipole / 20, *np.abs(spacecraft.residual_dipole))
        start = [FIRST_FIX_SIGMA, gyro.bias, heaviest / 100, dipole, heaviest * _STEADY_TORQUE]
        walk = [
            0,
            gyro.bias_walk,
            heaviest * _UNKNOWN_TORQUE,
            dipole / 1e4,
            heaviest * _STEADY_TORQUE_WALK,
        ]
        self._first_P, self._Q = (np.diag(np.repeat(s, 3) ** 2) for s in (start, walk))
        self._slewing_noise = (heaviest * _SLEWING_TORQUE) ** 2
        arm = max(np.linalg.norm(spacecraft.center_of_mass), max(spacecraft.size) / 50)
        self._drag_per_pascal = spacecraft.drag_coefficient * np.prod(spacecraft.size[1:]) * arm
        self._previous: Readings | None = None

    def __call__(self, readings: Readings) -> Estimate:
        gyro, h, known = readings.gyro, readings.wheel_momentum, readings.navigation
        if self._previous is None:
            self._allocate(gyro.shape[:-1], readings.dt)
        elif anywhere(self._running):
            self._propagate(self._previous, readings, known)
        self._previous = readings
        running, starting, fixes = start_or_stop(self._running, readings, self._first_fix)
        self._running = running
        if fixes is not None:
            self._dcm = self._dcm.copy()
            self._dcm[starting], self._P[starting], self._x[starting] = fixes, self._first_P, 0
            self._x[..., _MOMENTUM][starting] = (gyro @ self._J + h)[starting]
        if not anywhere(running):
            return Estimate(self._dcm, gyro, np.full(running.shape, np.pi))

        self._update(readings, known)
        omega = (self._x[..., _MOMENTUM] - h) @ self._J_inverse
        sigma = np.sqrt(trace(self._P[..., _TURN, _TURN])[..., 0])
        if not everywhere(running):
            self._x[~running], self._P[~running] = 0, self._first_P
            omega, sigma = (
                np.where(running[..., None], omega, gyro),
                np.where(running, sigma, np.pi),
            )
        return Estimate(self._dcm, omega, sigma)

    def _allocate(self, stack: tuple[int, ...], dt: float) -> None:
        """Make the state, and the parts of the Jacobians and the noise that never change."""
        self._running = np.zeros(stack, dtype=bool)
        self._dcm, self._x = I3 + np.zeros((*stack, 3, 3)), np.zeros((*stack, 15))
        self._P = self._first_P + np.zeros((*stack, 15, 15))
        self._F, self._H = _I15 + np.zeros((*stack, 15, 15)), np.zeros((*stack, 9, 15))
        self._F[..., _TURN, _MOMENTUM], self._F[..., _MOMENTUM, _TORQUE] = (
            dt * self._J_inverse,
            dt * I3,
        )
        self._H[..., _GYRO, _BIAS], self._H[..., _GYRO, _MOMENTUM] = I3, self._J_inverse

        craft = self._craft
        tachometer = craft.wheels.tachometer_noise * self._J_inverse.max()
        # The filter takes every error as white, so a bias counts as twice as much noise.
        sun = np.hypot(craft.sun_sensors.noise + 1e-6, 2 * craft.sun_sensors.bias)
        field = 1.2 * craft.magnetometer.noise + 1e-8
        rate_variance = gyro_variance(craft.gyro, dt) + tachometer**2 + 1e-14
        self._R = np.diag(np.repeat([rate_variance, sun**2, field**2], 3)) + np.zeros(
            (*stack, 9, 9)
        )

    def _propagate(self, before: Readings, now: Readings, known: Navigation) -> None:
        x, F, J, J_inverse, dt = self._x, self._F, self._J, self._J_inverse, now.dt
        momentum, radius = x[..., _MOMENTUM], np.sqrt(squared_length(known.position))
        B = tilde(matvec(self._dcm, known.field))
        g = matvec(self._dcm, known.position * np.sqrt(3 * EARTH_MU / radius**5))
        g_tilde, Jg_tilde, H_tilde = tilde(g), tilde(g @ J), tilde(momentum)
        torque = x[..., _TORQUE] - matvec(B, now.dipole + x[..., _DIPOLE]) - matvec(Jg_tilde, g)

        omega = (momentum - (before.wheel_momentum + now.wheel_momentum) / 2) @ J_inverse
        omega = omega + dt / 2 * (torque + matvec(H_tilde, omega)) @ J_inverse
        turn = _exponential(omega * dt)
        self._dcm = turn @ self._dcm
        x[..., _MOMENTUM] = matvec(turn, momentum) + dt * torque

        F[..., _TURN, _TURN] = turn
        F[..., _MOMENTUM, _TURN] = dt * (g_tilde @ J - Jg_tilde) @ g_tilde
        F[..., _MOMENTUM, _MOMENTUM] = turn + dt * H_tilde @ J_inverse
        F[..., _MOMENTUM, _DIPOLE] = -dt * B
        self._P = F @ self._P @ F.mT + dt * self._Q

        pressure = _PRESSURE_AT_250_KM * np.exp((EARTH_RADIUS + 250e3 - radius) / _SCALE_HEIGHT)
        drag = (pressure * self._drag_per_pascal) ** 2 * _ACROSS_THE_FLOW
        rods = B * (self._craft.rods.linearity * now.dipole)[..., None, :]
        noise = dt * _PERSISTENCE * (drag + rods @ rods.mT)
        slewing = squared_length(omega - matvec(self._dcm, known.target_omega)) > _SLEWING_RATE**2
        if anywhere(slewing):
            noise += dt * self._slewing_noise * slewing[..., None, None] * I3
        self._P[..., _MOMENTUM, _MOMENTUM] += noise

    def _update(self, readings: Readings, known: Navigation) -> None:
        x, P = self._x, self._P
        omega = (x[..., _MOMENTUM] - readings.wheel_momentum) @ self._J_inverse
        sun, field = matvec(self._dcm, known.sun), matvec(self._dcm, known.field)
        self._H[..., _SUN, _TURN], self._H[..., _FIELD, _TURN] = tilde(sun), tilde(field)
        measured = np.concatenate([readings.gyro, readings.sun, readings.field], axis=-1)
        miss = measured - np.concatenate([omega + x[..., _BIAS], sun, field], axis=-1)

        # A sensor that reads zero is dead or in the dark, and its rows drop out.
        alive = (measured != 0) @ _SAME_SENSOR
        H, R = self._H * alive[..., None], self._R.copy()
        R[..., _GYRO, _GYRO] += (3 * self._craft.gyro.scale_error * omega)[..., None] ** 2 * I3
        PHt = P @ H.mT
        K = _times_inverse(PHt, H @ PHt + R)
        correction, kept = matvec(K, miss), _I15 - K @ H
        self._dcm = _exponential(correction[..., _TURN]) @ self._dcm
        self._x, self._P = x + correction, kept @ P @ kept.mT + K @ R @ K.mT


def _times_inverse(A: Array, covariance: Array) -> Array:
    """Return ``A S⁻¹``. For one covariance S, LAPACK's Cholesky solver is twice as quick."""
    if covariance.ndim == 2:
        # Imported here so that only a flight pays for loading SciPy.
        from scipy.linalg.lapack import dposv

        _, solution, failed = dposv(covariance, A.T)
        if not failed:
            return solution.T
    return A @ np.linalg.inv(covariance)
