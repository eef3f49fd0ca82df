"""Tune ``MomentumEstimator`` from the spacecraft's data sheet."""

from typing import NamedTuple

import numpy as np

from adcs_lib._arrays import Array
from adcs_lib.hardware import Spacecraft
from adcs_lib.simulation._first_fix import FIRST_FIX_SIGMA, gyro_variance

# The tuning is assumed. These are per unit of the largest moment of inertia, in rad and seconds.
_STEADY_TORQUE, _STEADY_TORQUE_WALK, _UNKNOWN_TORQUE, _SLEWING_TORQUE = 3e-7, 1e-10, 3e-7, 3e-3


class Model(NamedTuple):
    """What the filter assumes. Inertias are flattened, and covariances are only their diagonals."""

    J: Array
    J_inverse: Array
    first_P: Array
    Q: Array
    R: Array
    gyro_scale_error: float
    rod_linearity: float
    drag_per_pascal: float
    slewing_noise: float


def model_of(craft: Spacecraft, dt: float) -> Model:
    J, gyro = np.array(craft.inertia, dtype=float), craft.gyro
    J_inverse, heaviest = np.linalg.inv(J).astype(float), np.linalg.eigvalsh(J)[-1]
    dipole = max(craft.rods.max_dipole / 20, *np.abs(craft.residual_dipole))
    start = [FIRST_FIX_SIGMA, gyro.bias, heaviest / 100, dipole, heaviest * _STEADY_TORQUE]
    walk = [
        0,
        gyro.bias_walk,
        heaviest * _UNKNOWN_TORQUE,
        dipole / 1e4,
        heaviest * _STEADY_TORQUE_WALK,
    ]

    tachometer = craft.wheels.tachometer_noise * J_inverse.max()
    rate_variance = gyro_variance(gyro, dt) + tachometer**2 + 1e-14
    # The filter takes every error as white, so a bias counts as twice as much noise.
    sun = np.hypot(craft.sun_sensors.noise + 1e-6, 2 * craft.sun_sensors.bias)
    field = 1.2 * craft.magnetometer.noise + 1e-8
    arm = max(np.linalg.norm(craft.center_of_mass), max(craft.size) / 50)
    return Model(
        J=J.ravel(),
        J_inverse=J_inverse.ravel(),
        first_P=np.repeat(start, 3) ** 2,
        Q=np.repeat(walk, 3) ** 2,
        R=np.repeat([rate_variance, sun**2, field**2], 3),
        gyro_scale_error=gyro.scale_error,
        rod_linearity=craft.rods.linearity,
        drag_per_pascal=float(craft.drag_coefficient * np.prod(craft.size[1:]) * arm),
        slewing_noise=float(heaviest * _SLEWING_TORQUE) ** 2,
    )
