"""From the inertial frame N (GCRS) to the Earth-fixed frame E, and on to a place on the map."""

import erfa
import numpy as np
from numpy.typing import ArrayLike

from adcs_lib._arrays import Array, norm
from adcs_lib._checks import as_array, as_vectors, require, require_matching
from adcs_lib.attitude import dcm_about_axis
from adcs_lib.environment.time import _J2000_DATE, _days_from_j2000, _hourly, _Time

# Below Earth's polar radius, so that every point on the ground passes.
_DEEPEST = 6.3e6

_WGS84 = erfa.eform(erfa.WGS84)


def earth_fixed_dcm(time: _Time) -> Array:
    """Return ``dcm_EN``: precession, nutation and Earth's rotation.

    Used in chapter 6. UT1 is taken as UTC and polar motion as zero, so no tables are needed.
    That costs at most 0.004°, or 450 m in a low orbit.

    Examples
    --------
    >>> earth_fixed_dcm("2000-01-01T12:00").round(3) + 0.0
    array([[ 0.182, -0.983,  0.   ],
           [ 0.983,  0.182,  0.   ],
           [ 0.   ,  0.   ,  1.   ]])
    """
    days = _days_from_j2000(time)
    return erfa.rz(erfa.era00(_J2000_DATE, days), _hourly(erfa.c2i06a, days))


def precession_dcm(time: _Time) -> Array:
    """Return the DCM from N to the mean equator and equinox of the date.

    Used in chapter 6.

    Examples
    --------
    >>> from adcs_lib.attitude import angle_between
    >>> print(np.degrees(angle_between(precession_dcm("2026-12-01"), np.eye(3))).round(2))
    0.38
    """
    return _hourly(erfa.pmat06, _days_from_j2000(time))


def geodetic_from_position(position_E: ArrayLike) -> tuple[Array, Array, Array]:
    """Return WGS 84 latitude and longitude in radians and height in metres, from E components.

    Used in chapter 6.

    Examples
    --------
    >>> latitude, longitude, height = geodetic_from_position([0, 6_878_137, 0])
    >>> print(np.degrees(longitude), height.round(3))
    90.0 500000.0
    """
    longitude, latitude, height = erfa.gc2gd(erfa.WGS84, _as_position(position_E, "position_E"))
    return latitude, longitude, height


def position_from_geodetic(latitude: ArrayLike, longitude: ArrayLike, height: ArrayLike) -> Array:
    """Return the position in E components, in metres, of a WGS 84 latitude, longitude and height.

    Used in chapter 6.

    Examples
    --------
    >>> position_from_geodetic(np.pi / 2, 0, 0).round()
    array([      0.,       0., 6356752.])
    """
    (phi, lam), h = _as_place(latitude, longitude), as_array(height, "height")
    require_matching(place=phi.shape, height=h.shape)
    x, z = _in_meridian(np.cos(phi), np.sin(phi), h)
    return np.stack([x * np.cos(lam), x * np.sin(lam), z], axis=-1)


def north_east_down_dcm(latitude: ArrayLike, longitude: ArrayLike) -> Array:
    """Return the DCM whose rows are local north, east and down, in E components.

    Used in chapter 6.

    Examples
    --------
    >>> north_east_down_dcm(0, 0).round(12) + 0.0
    array([[ 0.,  0.,  1.],
           [ 0.,  1.,  0.],
           [-1.,  0.,  0.]])
    """
    phi, lam = _as_place(latitude, longitude)
    return dcm_about_axis(2, -phi - np.pi / 2) @ dcm_about_axis(3, lam)


def _in_meridian(cos_latitude: Array, sin_latitude: Array, height: Array) -> tuple[Array, Array]:
    """Return a place's distance from Earth's axis, and from the equator's plane."""
    radius, flattening = _WGS84
    e_squared = flattening * (2 - flattening)
    # The length of the ellipsoid's normal, from the surface down to the axis.
    rho = radius / np.sqrt(1 - e_squared * sin_latitude**2)
    return (rho + height) * cos_latitude, (rho * (1 - e_squared) + height) * sin_latitude


def _as_place(latitude: ArrayLike, longitude: ArrayLike) -> tuple[Array, ...]:
    phi, lam = as_array(latitude, "latitude"), as_array(longitude, "longitude")
    require_matching(latitude=phi.shape, longitude=lam.shape)
    # The margins admit π/2 and 2π rounded up to four decimals.
    require(
        np.abs(phi) <= 1.5708,
        "latitude must be in radians, within ±π/2. For degrees, use np.radians.",
    )
    require(
        np.abs(lam) <= 6.2832,
        "longitude must be in radians, within ±2π. For degrees, use np.radians.",
    )
    return np.broadcast_arrays(phi, lam)


def _as_position(position: ArrayLike, name: str = "position") -> Array:
    r = as_vectors(position, name)
    require(
        norm(r)[..., 0] > _DEEPEST,
        f"{name} lies deep inside the Earth. It must be in metres, from Earth's centre.",
    )
    return r
