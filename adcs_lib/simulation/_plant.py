"""The compiled plant: ``dynamics.propagate`` and its torques, for every case at once."""

import math
from typing import Any, TypeAlias

from adcs_lib._arrays import Array
from adcs_lib.simulation._compiled import (
    Vector,
    clip,
    compiled,
    cross,
    dot,
    get,
    inlined,
    plus,
    put,
    rows,
    times,
)

_Quat: TypeAlias = tuple[float, float, float, float]

# Columns of a case's state, of what its sensors face, of its command and of its build.
QUAT, OMEGA, WHEELS, DIPOLE, STATE_SIZE = 0, 4, 7, 10, 13
SENSED_OMEGA, SENSED_FIELD, SENSED_SUN, SENSED_WHEELS, SENSED_DIPOLE, SENSED_SIZE = (
    0,
    3,
    6,
    9,
    12,
    15,
)
ASKED_DIPOLE, ASKED_TORQUE = 0, 3
_INERTIA, _INVERSE, _ROD_GAINS = 0, 9, 18
# Columns of the forcing, and of the figures that all cases share.
_FIELD, _SUN, _GRADIENT, _FLOW = 0, 3, 6, 9
_AREAS, _PRESSURE_CENTER, _RESIDUAL, _MAX_DIPOLE, _MAX_TORQUE, _MAX_MOMENTUM = 0, 3, 6, 9, 10, 11

# The most that the body turns, or nutates, in one RK4 step, in radians.
_LARGEST_TURN = 0.1
FASTEST_RATE = 4 * math.pi


@inlined
def _in_body(q: _Quat, v: Vector) -> Vector:
    epsilon = q[1], q[2], q[3]
    once = cross(epsilon, v)
    return plus(plus(v, -2 * q[0], once), 2.0, cross(epsilon, once))


@inlined
def _quat_plus(q: _Quat, scale: float, p: _Quat) -> _Quat:
    return q[0] + scale * p[0], q[1] + scale * p[1], q[2] + scale * p[2], q[3] + scale * p[3]


@inlined
def _between(ends: tuple[Vector, Vector], share: float) -> Vector:
    return plus(ends[0], share, plus(ends[1], -1.0, ends[0]))


@inlined
def _rates(t: float, q: _Quat, H: Vector, held: Any) -> tuple[_Quat, Vector]:
    """Return q̇ and Ḣ at ``t`` seconds into a sample. H is the momentum of body and wheels."""
    J, J_inverse, h, u, most, dipole, areas, pressure_center, field, gradient, flow, dt = held
    omega = times(J_inverse, plus(H, -1.0, clip(plus(h, -t, u), most)))
    g, air = _in_body(q, _between(gradient, t / dt)), _in_body(q, _between(flow, t / dt))
    torque = cross(dipole, _in_body(q, _between(field, t / dt)))
    torque = plus(torque, 1.0, cross(g, times(J, g)))
    # On a box, the faces' drag adds up to one force through its middle.
    swept = dot(areas, (abs(air[0]), abs(air[1]), abs(air[2])))
    torque = plus(torque, -swept, cross(pressure_center, air))

    epsilon = q[1], q[2], q[3]
    x, y, z = plus(cross(epsilon, omega), q[0], omega)
    return (-dot(epsilon, omega) / 2, x / 2, y / 2, z / 2), plus(torque, -1.0, cross(omega, H))


@inlined
def _rk4(t: float, dt: float, q: _Quat, H: Vector, held: Any) -> tuple[_Quat, Vector]:
    p1, L1 = _rates(t, q, H, held)
    p2, L2 = _rates(t + dt / 2, _quat_plus(q, dt / 2, p1), plus(H, dt / 2, L1), held)
    p3, L3 = _rates(t + dt / 2, _quat_plus(q, dt / 2, p2), plus(H, dt / 2, L2), held)
    p4, L4 = _rates(t + dt, _quat_plus(q, dt, p3), plus(H, dt, L3), held)
    q = _quat_plus(q, dt / 6, _quat_plus(_quat_plus(p1, 1.0, p4), 2.0, _quat_plus(p2, 1.0, p3)))
    H = plus(H, dt / 6, plus(plus(L1, 1.0, L4), 2.0, plus(L2, 1.0, L3)))
    length = math.sqrt(q[0] ** 2 + q[1] ** 2 + q[2] ** 2 + q[3] ** 2)
    return (q[0] / length, q[1] / length, q[2] / length, q[3] / length), H


@inlined
def _hold(state: Array, u: Vector, build: Array, shared: Array, ends: Any, dt: float) -> None:
    """Carry one case through one sample, with its commands held."""
    J, J_inverse = rows(build, _INERTIA), rows(build, _INVERSE)
    h, most = get(state, WHEELS), shared[_MAX_MOMENTUM]
    dipole = plus(get(state, DIPOLE), 1.0, get(shared, _RESIDUAL))
    areas, center = get(shared, _AREAS), get(shared, _PRESSURE_CENTER)
    held = J, J_inverse, h, u, most, dipole, areas, center, ends[0], ends[1], ends[2], dt

    omega, h_end = get(state, OMEGA), clip(plus(h, -dt, u), most)
    q, H = (state[0], state[1], state[2], state[3]), plus(h, 1.0, times(J, omega))
    lightest = max(J_inverse[0][0], J_inverse[1][1], J_inverse[2][2])
    fastest = math.sqrt(dot(omega, omega)) + lightest * math.sqrt(max(dot(h, h), dot(h_end, h_end)))
    longest = dt / (1 + int(fastest * dt / _LARGEST_TURN))
    t = 0.0
    while t < dt * (1 - 1e-12):
        stop = min(t + longest, dt)
        # A wheel that fills up puts a kink in ω, so end the step there.
        for axis in range(3):
            if u[axis] != 0:
                full_at = (h[axis] + math.copysign(most, u[axis])) / u[axis]
                stop = full_at if t < full_at < stop else stop
        q, H = _rk4(t, stop - t, q, H, held)
        t = stop
    state[0], state[1], state[2], state[3] = q
    put(state, OMEGA, times(J_inverse, plus(H, -1.0, h_end)))
    put(state, WHEELS, h_end)


@compiled
def sense(states: Array, sensed: Array, forcing: Array, step: int) -> None:
    """Write what perfect sensors would read."""
    for case in range(len(states)):
        state, row = states[case], sensed[case]
        q = state[0], state[1], state[2], state[3]
        put(row, SENSED_OMEGA, get(state, OMEGA))
        put(row, SENSED_FIELD, _in_body(q, get(forcing[step], _FIELD)))
        put(row, SENSED_SUN, _in_body(q, get(forcing[step], _SUN)))
        put(row, SENSED_WHEELS, get(state, WHEELS))


@compiled
def advance(
    states: Array,
    sensed: Array,
    commands: Array,
    builds: Array,
    shared: Array,
    forcing: Array,
    record: Array,
    step: int,
    record_every: int,
    dt: float,
) -> int:
    """Apply the commands, record, and move on unless this is the last sample.

    Returns the first case whose command is not finite or that spins too fast, or else -1.
    """
    last = step == len(forcing) - 1
    now, then = forcing[step], forcing[step if last else step + 1]
    ends = (
        (get(now, _FIELD), get(then, _FIELD)),
        (get(now, _GRADIENT), get(then, _GRADIENT)),
        (get(now, _FLOW), get(then, _FLOW)),
    )
    for case in range(len(states)):
        state, build = states[case], builds[case]
        m, u = get(commands[case], ASKED_DIPOLE), get(commands[case], ASKED_TORQUE)
        omega, gains = get(state, OMEGA), get(build, _ROD_GAINS)
        if not (math.isfinite(dot(m, m) + dot(u, u)) and dot(omega, omega) < FASTEST_RATE**2):
            return case
        m = clip(m, shared[_MAX_DIPOLE])
        put(sensed[case], SENSED_DIPOLE, m)
        m = gains[0] * m[0], gains[1] * m[1], gains[2] * m[2]
        put(state, DIPOLE, clip(m, shared[_MAX_DIPOLE]))
        if step % record_every == 0:
            for column in range(STATE_SIZE):
                record[case, step // record_every, column] = state[column]
        if not last:
            _hold(state, clip(u, shared[_MAX_TORQUE]), build, shared, ends, dt)
    if not last:
        sense(states, sensed, forcing, step + 1)
    return -1
