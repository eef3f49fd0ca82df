"""The World Magnetic Model, from 2010 to 2030.

NOAA specifies it from 1 km below the ellipsoid to 850 km above. Higher up, this is still the field
of Earth's core, but currents in space add more and more to it.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leg2poly
from numpy.polynomial.polynomial import polyder
from numpy.typing import ArrayLike, NDArray

from adcs_lib._arrays import Array, matvec
from adcs_lib._blocks import in_blocks
from adcs_lib._checks import as_array, require, require_count, require_matching
from adcs_lib.environment._wmm_files import DEGREE, REFERENCE_RADIUS, as_model_years, coefficients
from adcs_lib.environment.frames import (
    _as_place,
    _as_position,
    _in_meridian,
    earth_fixed_dcm,
    geodetic_from_position,
    north_east_down_dcm,
)
from adcs_lib.environment.time import _Time, decimal_year, utc

_Complex = NDArray[np.complex128]


def gauss_coefficients(decimal_year: ArrayLike) -> tuple[Array, Array]:
    """Return the WMM's g and h for a date, in tesla, indexed ``[..., n, m]``.

    Used in chapter 6.

    Examples
    --------
    >>> g, h = gauss_coefficients(2025.0)
    >>> print(round(1e9 * g[1, 0], 1))
    -29351.8
    """
    epochs, elapsed = as_model_years(decimal_year)
    tables = np.array([coefficients(int(epoch)) for epoch in np.ravel(epochs)])
    g, h, g_rate, h_rate = np.moveaxis(tables.reshape(*elapsed.shape, 4, DEGREE + 1, -1), -3, 0)
    return g + g_rate * elapsed[..., None, None], h + h_rate * elapsed[..., None, None]


def wmm_ned(
    latitude: ArrayLike,
    longitude: ArrayLike,
    height: ArrayLike,
    decimal_year: ArrayLike,
    *,
    degree: int = DEGREE,
) -> Array:
    """Return the field's north, east and down components, in tesla.

    Derived in chapter 6. The place is geodetic, in radians and metres. At a pole, north is along
    the meridian of ``longitude``. ``degree`` cuts the series short: 1 is the dipole.

    Examples
    --------
    >>> (1e9 * wmm_ned(np.radians(80), 0, 0, 2025.0)).round(1)
    array([ 6521.6,   145.9, 54791.5])
    """
    require_count(degree, "degree", least=1)
    require(degree <= DEGREE, f"The model ends at degree {DEGREE}; got {degree}.")
    (phi, lam), h = _as_place(latitude, longitude), as_array(height, "height")
    require(h > -20e3, "height is deep underground. It must be in metres above the ellipsoid.")
    epochs, elapsed = as_model_years(decimal_year)
    require_matching(place=phi.shape, height=h.shape, decimal_year=elapsed.shape)
    phi, lam, h, elapsed, epoch_of_each = np.broadcast_arrays(phi, lam, h, elapsed, epochs)
    field = np.empty((*epoch_of_each.shape, 3))
    for epoch in np.unique(epochs):
        if (own := epoch_of_each == epoch).any():
            weights = _weights(int(epoch), degree)
            field[own] = _field(phi[own], lam[own], h[own], elapsed[own], weights)
    return field


def magnetic_field(position: ArrayLike, time: _Time, *, degree: int = DEGREE) -> Array:
    """Return the WMM's field in N, in tesla, at a position in N, in metres.

    Used from chapter 6 on.

    Examples
    --------
    >>> (1e6 * magnetic_field([0, 0, 6.8e6], "2026-06-01")).round(1)
    array([  0.6,   1. , -47.4])
    """
    r, instants = _as_position(position), utc(time)
    require_matching(position=r.shape[:-1], time=instants.shape)
    dcm_EN = earth_fixed_dcm(instants)
    latitude, longitude, height = geodetic_from_position(matvec(dcm_EN, r))
    local = wmm_ned(latitude, longitude, height, decimal_year(instants), degree=degree)
    return matvec(dcm_EN.mT, matvec(north_east_down_dcm(latitude, longitude).mT, local))


# Each point needs dozens of powers and sums, so fewer points than usual fit in the cache.
@in_blocks(2000, phi=0, lam=0, h=0, elapsed=0)
def _field(phi: Array, lam: Array, h: Array, elapsed: Array, weights: _Complex) -> Array:
    # The series is written on a sphere. Its colatitude θ is measured at Earth's centre.
    cos_phi, sin_phi = np.cos(phi), np.sin(phi)
    x, z = _in_meridian(cos_phi, sin_phi, h)
    r = np.sqrt(x**2 + z**2)
    cos_theta, sin_theta = z / r, x / r
    north, east, down = _series(weights, elapsed, r, cos_theta, sin_theta, lam)

    # Tilt from the sphere's vertical to the ellipsoid's.
    cosine = cos_phi * sin_theta + sin_phi * cos_theta
    sine = sin_phi * sin_theta - cos_phi * cos_theta
    return np.stack([cosine * north + sine * down, east, cosine * down - sine * north], axis=-1)


def _series(
    weights: _Complex, elapsed: Array, r: Array, u: Array, sin_theta: Array, longitude: Array
) -> tuple[Array, Array, Array]:
    """Sum ``-∇V`` for ``V = R₀ Σ (R₀/r)ⁿ⁺¹ (g cos mλ + h sin mλ) Pₙᵐ(u)``, with ``u = cos θ``.

    Pₙᵐ is Schmidt's scale, times sinᵐθ, times the m-th derivative Dₙᵐ of a Legendre polynomial.
    So with ``c = scale (g - ih)`` and ``w = sin θ exp(iλ)``, V is the real part of
    ``R₀ Σ (R₀/r)ⁿ⁺¹ c Dₙᵐ(u) wᵐ``. That is a polynomial in u and w, so the poles need no care.
    """
    degree, one_date = weights.shape[1] - 1, np.all(elapsed == elapsed[0])
    if one_date:
        weights = weights[:1] + weights[1:] * elapsed[0]
    falloff, u_powers = _powers(REFERENCE_RADIUS / r, degree + 2)[2:], _powers(u, degree)

    def over_n(m: int) -> _Complex:
        terms = _legendre_derivatives(m, degree) @ u_powers[: degree + 1 - m]
        terms *= falloff[m:]
        # Real and imaginary parts side by side, since the terms are real.
        sums = (terms.T @ weights[:, m, m:].view(float)).view(complex)
        return sums[0] if one_date else sums[0] + sums[1] * elapsed[:, None]

    meridian = np.cos(longitude) + 1j * np.sin(longitude)
    w = sin_theta * meridian
    # Horner's rule in w, for all three derivatives at once.
    total, each_w = over_n(degree), np.repeat(w[:, None], 3, axis=1)
    for m in range(degree - 1, 0, -1):
        total *= each_w
        total += over_n(m)
    by_r, by_w, by_u = w * total[:, 0] + over_n(0)[:, 0], total[:, 1], total[:, 2]

    # The chain rule, from u and w to θ and λ.
    level = meridian * by_w
    return u * level.real - sin_theta * by_u.real, level.imag, by_r.real


@cache
def _weights(epoch: int, degree: int) -> _Complex:
    """Return what multiplies ``(R₀/r)ⁿ⁺² Dₙᵐ`` in V's derivatives by r, w and u.

    The axes are the value or its yearly rate, m, n, and the derivative.
    """
    table = coefficients(epoch)
    weights = np.zeros((2, degree + 1, degree + 1, 3), complex)
    for n in range(1, degree + 1):
        for m in range(n + 1):
            scale = math.sqrt((2 if m else 1) * math.factorial(n - m) / math.factorial(n + m))
            c = scale * (table[::2, n, m] - 1j * table[1::2, n, m])
            weights[:, m, n, 0], weights[:, m, n, 1] = -(n + 1) * c, m * c
            if m < n:
                # dDₙᵐ/du = Dₙᵐ⁺¹
                weights[:, m + 1, n, 2] = c
    return weights


@cache
def _legendre_derivatives(m: int, degree: int) -> Array:
    """Return Dₙᵐ for n from m up, as rows of the coefficients of 1, u, u², and so on."""
    if m:
        return polyder(_legendre_derivatives(m - 1, degree)[1:], axis=1).astype(float)
    rows = np.zeros((degree + 1, degree + 1))
    for n in range(degree + 1):
        rows[n, : n + 1] = leg2poly([0] * n + [1])
    return rows


def _powers(base: Array, highest: int) -> Array:
    """Return a row for each power from 0 up. Multiplying is much quicker than ``**``."""
    rows = np.empty((highest + 1, len(base)))
    rows[0] = 1
    for k in range(highest):
        np.multiply(rows[k], base, out=rows[k + 1])
    return rows
