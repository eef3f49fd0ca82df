"""Calibrate the magnetometer on board, from the field's strength, as the samples arrive."""

import numpy as np

from adcs_lib._arrays import Array, everywhere, matvec, nonzero, squared_length
from adcs_lib.hardware import Magnetometer

# Fields are counted in this unit, in tesla, to keep the sums near 1.
_UNIT = 30e-6
_SOLVE_EVERY = 30


class Calibrator:
    """Chapter 7's calibration as a running least-squares fit, held near the data sheet at first.

    With ``y = scale × B + bias``, ``|B|² - |y|² = α·y² + β·y + γ`` is linear in its seven unknowns.
    Then ``scale = 1 / √(1 + α)`` and ``bias = -β scale² / 2``.
    """

    def __init__(self, sensor: Magnetometer) -> None:
        bias, scale = sensor.bias / _UNIT + 1e-6, sensor.scale_error + 1e-6
        noise = 2 * sensor.noise / _UNIT + 1e-3
        spread = np.array([*[scale] * 3, *[bias] * 3, bias**2 + noise**2])
        self._normal, self._right = np.diag((noise / spread) ** 2), np.zeros(7)
        self._scale, self._bias = np.ones(3), np.zeros(3)
        self._readings: list[Array] = []
        self._strengths_squared: list[float] = []

    def learn(self, reading: Array, model: Array) -> None:
        self._readings.append(reading / _UNIT)
        self._strengths_squared.append(squared_length(model) / _UNIT**2)
        if len(self._readings) == _SOLVE_EVERY:
            self._fit(np.stack(self._readings, axis=-2), np.array(self._strengths_squared))
            self._readings, self._strengths_squared = [], []

    def _fit(self, y: Array, F_squared: Array) -> None:
        rows: Array = np.concatenate([y * y, y, nonzero(y)[..., None]], axis=-1)
        self._normal = self._normal + rows.mT @ rows
        self._right = self._right + matvec(rows.mT, F_squared - squared_length(y))
        fit = np.linalg.solve(self._normal, self._right[..., None])[..., 0]
        self._scale = 1 / np.sqrt(np.clip(1 + fit[..., :3], 0.1, 10))
        self._bias = -_UNIT * fit[..., 3:6] * self._scale**2 / 2

    def corrected(self, reading: Array) -> Array:
        """Return the calibrated field. A dead sensor's zero stays zero."""
        field, alive = (reading - self._bias) / self._scale, nonzero(reading)
        return field if everywhere(alive) else field * alive[..., None]
