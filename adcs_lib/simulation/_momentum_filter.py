"""One compiled step of ``MomentumEstimator``: chapter 11's filter, with fifteen states.

Each Jacobian is built a column at a time, as the response to a unit error ``e`` on one axis.
"""

import math
from typing import NamedTuple

import numpy as np

from adcs_lib._arrays import Array, Flags
from adcs_lib.environment import EARTH_MU, EARTH_RADIUS
from adcs_lib.simulation._compiled import (
    Vector,
    compiled,
    cross,
    dot,
    get,
    inlined,
    plus,
    put,
    rows,
    scaled,
    times,
)
from adcs_lib.simulation._momentum_model import Model

# The error state: attitude, gyro bias, total momentum, residual dipole, and a steady torque.
_TURN, _BIAS, _MOMENTUM, _DIPOLE, _TORQUE = range(0, 15, 3)
_GYRO, _SUN, _FIELD = range(0, 9, 3)
_AXES = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_ZERO = 0.0, 0.0, 0.0

# Turning this much faster than the target, errors in the inertia swamp the model: trust the gyro.
_SLEWING_RATE = math.radians(0.05)
# Drag and the rods' gain errors last about this many seconds, and count as that much more noise.
_PERSISTENCE = 100.0
# A rough atmosphere, only to say how large drag may be: dynamic pressure in Pa, and metres.
_PRESSURE_AT_250_KM, _SCALE_HEIGHT = 2.4e-3, 48e3


class _Sample(NamedTuple):
    gyro: Vector
    sun: Vector
    field: Vector
    wheels: Vector
    last_wheels: Vector
    rods: Vector
    position_N: Vector
    sun_N: Vector
    field_N: Vector
    target_omega_N: Vector


@compiled
def step(
    dcms: Array,
    xs: Array,
    Ps: Array,
    samples: Array,
    flags: Flags,
    model: Model,
    dt: float,
    out: Array,
) -> None:
    """Move each case's flattened DCM, state and covariance on, and write its ω and σ to ``out``.

    Each of ``samples`` holds ``_Sample``'s ten vectors. The two rows of ``flags`` say which cases
    are running, and which start now.
    """
    for case in range(len(xs)):
        dcm, x, P, now = dcms[case], xs[case], Ps[case], _sample(samples[case].ravel())
        running, starting = flags[0, case], flags[1, case]
        omega, sigma = now.gyro, math.pi
        if running:
            if starting:
                _start(x, P, now, model)
            else:
                _propagate(dcm, x, P, now, model, dt)
            _update(dcm, x, P, now, model)
            omega, sigma = _rate(x, now, model), math.sqrt(P[0, 0] + P[1, 1] + P[2, 2])
        put(out[case], 0, omega)
        out[case, 3] = sigma


@inlined
def _start(x: Array, P: Array, now: _Sample, model: Model) -> None:
    for n in range(15):
        for m in range(15):
            P[n, m] = model.first_P[n] if m == n else 0.0
        x[n] = 0.0
    put(x, _MOMENTUM, plus(times(rows(model.J, 0), now.gyro), 1.0, now.wheels))


@inlined
def _propagate(dcm: Array, x: Array, P: Array, now: _Sample, model: Model, dt: float) -> None:
    """Apply Euler's equation, ``Ḣ = H × ω + L``, and then ``P = F P Fᵀ + Q dt``."""
    J, J_inverse, H = rows(model.J, 0), rows(model.J_inverse, 0), get(x, _MOMENTUM)
    r, B = times(rows(dcm, 0), now.position_N), times(rows(dcm, 0), now.field_N)
    radius = math.sqrt(dot(r, r))
    g = scaled(math.sqrt(3 * EARTH_MU / radius**5), r)
    torque = plus(get(x, _TORQUE), 1.0, cross(plus(now.rods, 1.0, get(x, _DIPOLE)), B))
    torque = plus(torque, 1.0, cross(g, times(J, g)))

    omega = times(J_inverse, plus(H, -0.5, plus(now.last_wheels, 1.0, now.wheels)))
    omega = plus(omega, dt / 2, times(J_inverse, plus(torque, 1.0, cross(H, omega))))
    prv = scaled(dt, omega)
    _turn(dcm, prv)
    put(x, _MOMENTUM, plus(_turned(prv, H), dt, torque))

    F = np.eye(15)
    for j in range(3):
        e = _AXES[j]
        turned, d_omega, d_g = _turned(prv, e), times(J_inverse, e), cross(g, e)
        d_gradient = plus(cross(d_g, times(J, g)), 1.0, cross(g, times(J, d_g)))
        put(F.T[_TURN + j], _TURN, turned)
        put(F.T[_TURN + j], _MOMENTUM, scaled(dt, d_gradient))
        put(F.T[_MOMENTUM + j], _TURN, scaled(dt, d_omega))
        put(F.T[_MOMENTUM + j], _MOMENTUM, plus(turned, dt, cross(H, d_omega)))
        put(F.T[_DIPOLE + j], _MOMENTUM, scaled(dt, cross(e, B)))
        put(F.T[_TORQUE + j], _MOMENTUM, scaled(dt, e))
    _store(P, F @ P @ F.T)

    for n in range(15):
        P[n, n] += dt * model.Q[n]
    pressure = _PRESSURE_AT_250_KM * math.exp((EARTH_RADIUS + 250e3 - radius) / _SCALE_HEIGHT)
    slip = plus(omega, -1.0, times(rows(dcm, 0), now.target_omega_N))
    for j in range(3):
        e = _AXES[j]
        rod_error = model.rod_linearity * now.rods[j]
        _add_torque_noise(P, dt * _PERSISTENCE * rod_error**2, cross(e, B))
        # Drag cannot turn the body about the flow, which is along x.
        if j > 0:
            _add_torque_noise(P, dt * _PERSISTENCE * (pressure * model.drag_per_pascal) ** 2, e)
        if dot(slip, slip) > _SLEWING_RATE**2:
            _add_torque_noise(P, dt * model.slewing_noise, e)


@inlined
def _update(dcm: Array, x: Array, P: Array, now: _Sample, model: Model) -> None:
    """Take the gyro, the Sun and the field at once, with Joseph's form for the covariance."""
    omega = _rate(x, now, model)
    sun, field = times(rows(dcm, 0), now.sun_N), times(rows(dcm, 0), now.field_N)
    measured, expected = (
        (now.gyro, now.sun, now.field),
        (plus(omega, 1.0, get(x, _BIAS)), sun, field),
    )

    H, R = np.zeros((9, 15)), np.zeros((9, 9))
    for j in range(3):
        e = _AXES[j]
        # A sensor that reads zero is dead or in the dark, and its rows stay zero.
        if now.gyro != _ZERO:
            put(H.T[_BIAS + j], _GYRO, e)
            put(H.T[_MOMENTUM + j], _GYRO, times(rows(model.J_inverse, 0), e))
        if now.sun != _ZERO:
            put(H.T[_TURN + j], _SUN, cross(sun, e))
        if now.field != _ZERO:
            put(H.T[_TURN + j], _FIELD, cross(field, e))
        R[_GYRO + j, _GYRO + j] = (3 * model.gyro_scale_error * omega[j]) ** 2
    for m in range(9):
        R[m, m] += model.R[m]

    K = _solve(H @ P @ H.T + R, H @ P).T
    for sensor in range(3):
        miss = plus(measured[sensor], -1.0, expected[sensor])
        for n in range(15):
            x[n] += dot(get(K[n], 3 * sensor), miss)
    _turn(dcm, get(x, _TURN))
    put(x, _TURN, _ZERO)
    kept = np.eye(15) - K @ H
    _store(P, kept @ P @ kept.T + K @ R @ K.T)


@inlined
def _sample(row: Array) -> _Sample:
    return _Sample(*(rows(row, 0) + rows(row, 9) + rows(row, 18) + (get(row, 27),)))


@inlined
def _rate(x: Array, now: _Sample, model: Model) -> Vector:
    return times(rows(model.J_inverse, 0), plus(get(x, _MOMENTUM), -1.0, now.wheels))


@inlined
def _turned(prv: Vector, v: Vector) -> Vector:
    """Return ``exp(-[γ̃]) v``."""
    angle, once = math.sqrt(dot(prv, prv) + 1e-40), cross(prv, v)
    v = plus(v, -math.sin(angle) / angle, once)
    return plus(v, 2 * (math.sin(angle / 2) / angle) ** 2, cross(prv, once))


@inlined
def _turn(dcm: Array, prv: Vector) -> None:
    for j in range(3):
        dcm[j], dcm[j + 3], dcm[j + 6] = _turned(prv, (dcm[j], dcm[j + 3], dcm[j + 6]))


@inlined
def _add_torque_noise(P: Array, variance: float, direction: Vector) -> None:
    for i in range(3):
        for j in range(3):
            P[_MOMENTUM + i, _MOMENTUM + j] += variance * direction[i] * direction[j]


@inlined
def _solve(S: Array, B: Array) -> Array:
    """Return ``S⁻¹ B`` by elimination, overwriting both. A covariance S needs no pivoting."""
    for i in range(len(S)):
        for k in range(len(S)):
            share = 0.0 if k == i else S[k, i] / S[i, i]
            for j in range(S.shape[1]):
                S[k, j] -= share * S[i, j]
            for j in range(B.shape[1]):
                B[k, j] -= share * B[i, j]
    for i in range(len(S)):
        for j in range(B.shape[1]):
            B[i, j] /= S[i, i]
    return B


@inlined
def _store(P: Array, new: Array) -> None:
    """Copy in a covariance, kept symmetric. Numba takes seconds to compile ``P[:] = new``."""
    for i in range(len(P)):
        for j in range(len(P)):
            P[i, j] = (new[i, j] + new[j, i]) / 2
