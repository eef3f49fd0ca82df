"""Time, frames, the Sun and the air, against ERFA, Vallado and pymsis."""

import socket
from datetime import UTC, date, datetime, timedelta, timezone

import erfa
import numpy as np
import pymsis
import pytest
from numpy.testing import assert_allclose

from adcs_lib import InputError, environment


@pytest.mark.parametrize(
    "time",
    [
        "2026-06-01",
        "2026-06-01T00:00:00Z",
        "2026-06-01 05:30+05:30",
        date(2026, 6, 1),
        datetime(2026, 6, 1),
        datetime(2026, 6, 1, tzinfo=UTC),
        datetime(2026, 5, 31, 20, tzinfo=timezone(timedelta(hours=-4))),
        np.datetime64("2026-06-01T00:00:00.000000000"),
        np.datetime64("2026-06"),
    ],
)
def test_every_form_of_one_time(time):
    assert environment.julian_date(time) == sum(erfa.cal2jd(2026, 6, 1))
    assert environment.sun_direction([[time, time]]).shape == (1, 2, 3)


@pytest.mark.parametrize(
    "time",
    [
        2026.5,
        2461192,
        "1/6/2026",
        "2026-02-30",
        "now",
        None,
        np.datetime64("NaT", "s"),
        "1066-10-14",
    ],
)
def test_what_is_no_time_is_refused(time):
    with pytest.raises(InputError):
        environment.sun_direction(time)


def test_vallado_example_5_1():
    expected = [0.9771945, 0.1924424, 0.0834308]
    assert_allclose(environment.sun_of_date("2006-04-02"), expected, atol=2e-5)


def test_the_sun_is_within_its_bound_of_erfa_from_1950_to_2050():
    days = np.linspace(-18262, 18262, 4001)
    heliocentric, barycentric = erfa.epv00(2451545.0, days + 60 / 86400)
    distance, geometric = erfa.pn(-heliocentric["p"])
    velocity = barycentric["v"] / erfa.DC
    apparent = erfa.ab(geometric, velocity, distance, np.sqrt(1 - erfa.pm(velocity) ** 2))
    sun = environment.sun_direction(environment.utc("2000-01-01T12:00", 86400 * days))
    assert np.degrees(erfa.sepp(sun, apparent)).max() < 0.0125


def test_the_earth_fixed_frame_matches_erfas_full_chain():
    utc = erfa.dtf2d("UTC", 2024, 2, 29, 13, 29, 45.5)
    expected = erfa.c2t06a(*erfa.taitt(*erfa.utctai(*utc)), *utc, 0, 0)
    assert_allclose(environment.earth_fixed_dcm("2024-02-29T13:29:45.5"), expected, atol=5e-8)


def test_the_sun_stands_over_the_tropic_at_greenwich_noon_in_june():
    time = "2026-06-21T12:02"
    sun_E = environment.earth_fixed_dcm(time) @ environment.sun_direction(time)
    latitude, longitude, _ = environment.geodetic_from_position(1.5e11 * sun_E)
    assert_allclose(np.degrees([latitude, longitude]), [23.44, 0], atol=0.1)


def test_geodetic_is_not_geocentric():
    place = np.radians(45), 0.3, 500e3
    x, y, z = r = environment.position_from_geodetic(*place)
    assert np.degrees(np.arctan2(z, np.hypot(x, y))) == pytest.approx(44.8216, abs=1e-4)
    assert_allclose(environment.geodetic_from_position(r), place, rtol=1e-10)
    down = r - environment.position_from_geodetic(*place[:2], 500e3 + 1)
    assert_allclose(environment.north_east_down_dcm(*place[:2])[2], down, atol=1e-8)


def test_kilometres_are_refused():
    with pytest.raises(InputError, match="metres"):
        environment.in_eclipse([6800, 0, 0], [1, 0, 0])


def test_the_eclipse_fraction_of_a_circular_orbit():
    angles = np.linspace(0, 2 * np.pi, 20_000)
    circle = 7e6 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    expected = np.arcsin(environment.EARTH_RADIUS / 7e6) / np.pi
    assert environment.in_eclipse(circle, [2, 0, 0]).mean() == pytest.approx(expected, abs=2e-4)
    assert not environment.in_eclipse(circle, [0, 0, 1]).any()


def test_density_hands_pymsis_the_right_units_and_stays_offline(monkeypatch):
    monkeypatch.delattr(socket, "socket")
    time = np.datetime64("2026-06-01T07:00")
    r_E = environment.position_from_geodetic(np.radians(40), np.radians(-105), [250e3, 600e3])
    density = environment.air_density(r_E @ environment.earth_fixed_dcm(time), time, 120, 9)
    expected = pymsis.calculate(time, -105, 40, [250, 600], 120, 120, [[9] * 7])[..., 0]
    assert_allclose(density, expected.ravel(), rtol=1e-4)
    assert 3e-11 < density[0] < 1e-10


def test_a_geodetic_place_is_where_erfa_puts_it():
    latitude, longitude, height = np.random.default_rng(2).uniform(-1, 1, (3, 200))
    latitude[:2] = 1, -1
    place = np.pi / 2 * latitude, np.pi * longitude, 5e5 * (1 + height)
    expected = erfa.gd2gc(erfa.WGS84, place[1], place[0], place[2])
    assert np.abs(environment.position_from_geodetic(*place) - expected).max() < 1e-7
