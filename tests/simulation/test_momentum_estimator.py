"""The compiled filter against finite differences, the information form, and the simulator."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from adcs_lib import InputError
from adcs_lib.environment import EARTH_MU
from adcs_lib.hardware import CUBESAT
from adcs_lib.simulation import Command, MomentumEstimator, simulate
from adcs_lib.simulation._momentum_filter import step
from adcs_lib.simulation._momentum_model import model_of

J = np.array([[0.04, 0.004, -0.002], [0.004, 0.08, 0.003], [-0.002, 0.003, 0.11]])
QUIET = model_of(CUBESAT, 1.0)._replace(
    J=J.ravel(),
    J_inverse=np.linalg.inv(J).ravel(),
    Q=np.zeros(15),
    gyro_scale_error=0.0,
    rod_linearity=0.0,
    drag_per_pascal=0.0,
    slewing_noise=0.0,
)
# Typical errors in attitude, gyro bias, momentum, residual dipole and steady torque.
SIZES = np.repeat([1e-2, 1e-3, 1e-4, 1e-2, 1e-7], 3)
DARK = np.zeros((3, 3))


def passive(prv):
    return Rotation.from_rotvec(prv).as_matrix().T


def prv_between(dcm, other):
    return Rotation.from_matrix(other @ dcm.T).as_rotvec()


class Case:
    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.dcm, self.x = passive(rng.normal(size=3)), SIZES * rng.normal(size=15)
        self.x[:3] = 0
        self.h, self.rods = 1e-4 * rng.normal(size=3), np.zeros(3)
        up, self.sun, north = (v / np.linalg.norm(v) for v in rng.normal(size=(3, 3)))
        self.r, self.field = 6.8e6 * up, 3e-5 * north
        root = SIZES[:, None] * rng.normal(size=(15, 30))
        self.P = root @ root.T / 30

    def stepped(self, measured=DARK, dt=0.0, error=0 * SIZES, P=None, model=QUIET):
        dcm, x = passive(error[:3]) @ self.dcm, self.x + np.r_[0, 0, 0, error[3:]]
        P = (self.P if P is None else P).copy()
        known = self.r, self.sun, self.field, np.zeros(3)
        sample = np.array([[*measured, self.h, self.h, self.rods, *known]])
        flags = np.array([[True], [False]])
        step(dcm.reshape(1, 9), x[None], P[None], sample, flags, model, dt, np.empty((1, 4)))
        return dcm, x, P

    def readings(self, error):
        dcm, x = passive(error[:3]) @ self.dcm, self.x + error
        return np.r_[np.linalg.solve(J, x[6:9] - self.h) + x[3:6], dcm @ self.sun, dcm @ self.field]


def jacobian(function):
    nudges = 1e-4 * np.diag(SIZES)
    return np.array([function(nudge) - function(-nudge) for nudge in nudges]).T / (2e-4 * SIZES)


@pytest.mark.parametrize("seed", range(4))
def test_a_step_in_the_dark_follows_eulers_equation(seed):
    case = Case(seed)
    case.rods = np.array([0.05, -0.02, 0.03])

    def rates(_, state):
        dcm, H = state[:9].reshape(3, 3), state[9:]
        omega, r = np.linalg.solve(J, H - case.h), dcm @ case.r
        torque = case.x[12:] + np.cross(case.rods + case.x[9:12], dcm @ case.field)
        torque += 3 * EARTH_MU / np.linalg.norm(r) ** 5 * np.cross(r, J @ r)
        return np.r_[-np.cross(omega, dcm.T).T.ravel(), torque - np.cross(omega, H)]

    start = np.r_[case.dcm.ravel(), case.x[6:9]]
    end = solve_ivp(rates, (0, 0.5), start, rtol=1e-12, atol=1e-15).y[:, -1]
    dcm, x, _ = case.stepped(dt=0.5)
    assert_allclose(dcm.ravel(), end[:9], atol=2e-8)
    # The gravity gradient alone changes H by about 2e-8.
    assert_allclose(x[6:9], end[9:], atol=3e-9)


@pytest.mark.parametrize("seed", range(4))
def test_the_covariance_moves_as_nearby_states_do(seed):
    case, dt = Case(seed), 0.01
    # The filter leaves out how the attitude changes the magnetic torque, so have none.
    case.x[9:12] = 0
    dcm, x, _ = case.stepped(dt=dt)

    def error_after(error):
        nearby_dcm, nearby_x, _ = case.stepped(dt=dt, error=error)
        return np.r_[prv_between(nearby_dcm, dcm), (nearby_x - x)[3:]]

    expected = jacobian(error_after)
    for n, e in enumerate(np.eye(15)):
        # An error in one state alone, P = e eᵀ, becomes (F e)(F e)ᵀ.
        P = case.stepped(dt=dt, P=np.outer(e, e))[2]
        change, wanted = P[n] / np.sqrt(P[n, n]) - e, expected[:, n] - e
        for part in (slice(3, 6), slice(6, 9), slice(9, 15)):
            assert_allclose(
                change[part], wanted[part], atol=0.01 * np.abs(wanted[part]).max() + 1e-11
            )
        if n < 9:
            assert_allclose(change[:3], wanted[:3], atol=0.01 * np.abs(wanted[:3]).max() + 1e-9)


@pytest.mark.parametrize("alive", [(1, 1, 1), (0, 1, 1), (1, 0, 1), (1, 1, 0), (0, 0, 1)])
def test_the_update_is_the_information_form_over_the_live_sensors(alive):
    case, rows = Case(sum(alive)), np.repeat(alive, 3) > 0
    measured = case.readings(SIZES * np.random.default_rng(7).normal(size=15)) * rows
    H, weights = jacobian(case.readings)[rows] * SIZES, 1 / QUIET.R[rows]
    scales = np.outer(SIZES, SIZES)
    expected_P = np.linalg.inv(np.linalg.inv(case.P / scales) + H.T * weights @ H)
    expected = expected_P @ H.T @ (weights * (measured - case.readings(0 * SIZES))[rows])

    dcm, x, P = case.stepped(measured.reshape(3, 3))
    correction = np.r_[prv_between(dcm, case.dcm), (x - case.x)[3:]]
    assert_allclose(correction / SIZES, expected, atol=1e-7)
    assert_allclose(P / scales, expected_P, atol=1e-7)
    assert_array_equal(P, P.T)


def test_the_rods_add_doubt_only_across_the_field_and_drag_only_across_the_flow():
    case, nothing = Case(0), np.zeros((15, 15))
    case.rods = np.array([0.1, 0.2, -0.1])
    rods = case.stepped(dt=1.0, P=nothing, model=QUIET._replace(rod_linearity=0.05))[2][6:9, 6:9]
    B = case.dcm @ case.field / 3e-5
    assert B @ rods @ B < 1e-12 * np.trace(rods)
    drag = case.stepped(dt=1.0, P=nothing, model=QUIET._replace(drag_per_pascal=1e-3))[2]
    assert np.flatnonzero(drag).tolist() == [7 * 15 + 7, 8 * 15 + 8]


def estimates(duration=60, estimator=None, **options):
    estimator, kept = estimator or MomentumEstimator(), []

    def listen(readings):
        kept.append(estimator(readings))
        return Command()

    flight = simulate(listen, duration, **options)
    return flight, *(np.array(part) for part in zip(*kept, strict=True))


def test_a_case_is_the_same_alone_or_beside_one_that_never_starts():
    omegas = [[0, 0, 0.3], [0, 0.002, 0.01]]
    _, dcms, rates, sigmas = estimates(seed=[4, 5], omega=omegas)
    _, dcm, rate, sigma = estimates(seed=5, omega=omegas[1])
    assert (sigmas[:, 0] == np.pi).all()
    assert_allclose(rates[:, 0], np.tile(omegas[0], (61, 1)), atol=0.02)
    assert sigma[-1] < 0.05
    assert_allclose(dcms[:, 1], dcm, atol=1e-12)
    assert_allclose(rates[:, 1], rate, atol=1e-12)
    assert_allclose(sigmas[:, 1], sigma, atol=1e-12)


def test_estimates_that_are_kept_still_follow_the_truth():
    flight, dcm, rate, _ = estimates(300, omega=[0, 0.002, 0.01])
    truth = Rotation.from_quat(flight.quat, scalar_first=True)
    assert (truth.inv() * Rotation.from_matrix(dcm.mT)).magnitude().max() < np.radians(0.2)
    assert_allclose(rate, flight.omega, atol=2e-4)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda part: pickle.loads(pickle.dumps(part))])
def test_a_copy_made_in_flight_carries_on_alike(clone):
    estimators, gaps = [MomentumEstimator()], []

    def listen(readings):
        if readings.t == 10:
            estimators.append(clone(estimators[0]))
        dcms = [estimator(readings).dcm for estimator in estimators]
        gaps.append(np.abs(dcms[0] - dcms[-1]).max())
        return Command()

    simulate(listen, 20, seed=1, omega=[0, 0, 0.01])
    assert len(estimators) == 2
    assert max(gaps) == 0


def test_reusing_an_estimator_for_other_cases_is_refused():
    estimator = MomentumEstimator()
    estimates(2, estimator, seed=[1, 2])
    with pytest.raises(InputError, match="new estimator for each flight"):
        estimates(2, estimator, seed=[1, 2, 3])
