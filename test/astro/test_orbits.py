"""Elements, frames and the mean-osculating map against textbook forms and numerical orbits."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from physics import MU, mean_anomaly, propagate, state_of
from scipy.spatial.transform import Rotation

from gnc_nodes.astro import frames, rotations
from gnc_nodes.astro.bodies import EARTH
from gnc_nodes.astro.elements import from_classical, latitude, to_elements, to_state, wrap
from gnc_nodes.astro.mean import to_mean, to_osculating
from gnc_nodes.astro.roe import from_roe, roe_to_rtn, to_roe
from gnc_nodes.astro.secular import drift, time_to_latitude

angles = st.floats(-np.pi, np.pi)
CRITICAL = np.arccos(np.sqrt(0.2))
ORBITS = [(7000e3, 0, 1.7), (6850e3, 0.002, CRITICAL), (11e6, 0.35, 0.5), (28e6, 0.75, CRITICAL)]


@settings(derandomize=True, deadline=None)
@given(st.floats(0, 0.75), st.floats(0.01, 3.13), angles, angles, angles)
def test_elements_agree_with_the_perifocal_construction(e, i, raan, argp, f):
    elements = from_classical(3e7, e, i, raan, argp, mean_anomaly(e, f))
    state = state_of(3e7, e, i, raan, argp, f)
    assert to_state(elements, MU) == pytest.approx(state, abs=1e-6)
    assert to_roe(elements, to_elements(state, MU)) == pytest.approx(np.zeros(6), abs=1e-4)


orbits = st.builds(
    lambda perigee, e, *angles: from_classical(perigee / (1 - e), e, *angles),
    *(st.floats(6.7e6, 4.2e7), st.floats(0, 0.75), st.floats(0.05, 3.09), angles, angles, angles),
)
separations = st.tuples(*[st.floats(-5e3, 5e3)] * 6).map(np.array)


@settings(derandomize=True, deadline=None)
@given(orbits, separations)
def test_relative_elements_are_as_the_contract_defines_them(target, roe):
    a, _, _, _, i, _ = target
    da, du, dex, dey, di, node = from_roe(target, roe) - target
    defined = [da / a, wrap(du) + wrap(node) * np.cos(i), dex, dey, di, wrap(node) * np.sin(i)]
    assert a * np.array(defined) == pytest.approx(roe, abs=1e-5)
    assert to_roe(target, from_roe(target, roe)) == pytest.approx(roe, abs=1e-5)


@settings(derandomize=True, deadline=None)
@given(orbits)
def test_mean_elements_come_back_from_their_osculating_state(mean):
    state = to_osculating(mean, EARTH)
    assert to_roe(mean, to_mean(state, EARTH)) == pytest.approx(np.zeros(6), abs=0.05)
    assert 0 < np.linalg.norm((state - to_state(mean, MU))[:3]) < 3e-3 * mean[0]  # J2's order


@settings(derandomize=True, deadline=None)
@given(orbits, separations)
def test_relative_elements_give_the_true_relative_state(target, roe):
    own, other = to_state(target, MU), to_state(from_roe(target, roe), MU)
    rtn, up = roe_to_rtn(target, roe, MU), own[:3] / np.linalg.norm(own[:3])
    normal = np.cross(up, own[3:]) / np.linalg.norm(np.cross(up, own[3:]))
    axes = np.array([up, np.cross(normal, up), normal])
    assert rtn[:3] == pytest.approx(axes @ (other - own)[:3], abs=1e-5)
    assert frames.from_rtn(own, rtn) == pytest.approx(other, abs=1e-5)


def test_frames_of_a_worked_state():
    climbing = np.array([0, 7e6, 0, 0, 3000.0, 4000.0])  # on +y, moving towards +z
    assert frames.rtn_axes(climbing) == pytest.approx(np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]]))
    lvlh = np.array([[0, 0, 1], [-1, 0, 0], [0, -1, 0]])
    assert frames.lvlh_axes(climbing) == pytest.approx(lvlh)
    tan = np.array([[0, 0.6, 0.8], [-1, 0, 0], [0, -0.8, 0.6]])
    assert frames.tan_axes(climbing) == pytest.approx(tan)


def test_rtn_velocity_is_the_rate_of_rtn_position():
    target = state_of(14e6, 0.5, 1, 2, 3, 1.2)
    start = np.array([100, -2000, 300, 0.1, -0.2, 0.3])
    path = propagate([target, frames.from_rtn(target, start)], [0, 1, 2], j2=0)
    rtn = [frames.to_rtn(*pair) for pair in path]
    assert rtn[0] == pytest.approx(start)
    assert (rtn[2] - rtn[0])[:3] / 2 == pytest.approx(rtn[1][3:], abs=1e-6)


def test_quaternions_agree_with_scipy():
    for turn in Rotation.random(50, random_state=1):
        q, matrix = turn.as_quat(), turn.as_matrix()
        assert rotations.to_matrix(q) == pytest.approx(matrix)
        assert rotations.from_axes(matrix.T.copy()) == pytest.approx(q * np.sign(q[3]))
        frame = np.vstack([rotations.perpendiculars(matrix[0]), matrix[0]])
        assert frame @ frame.T == pytest.approx(np.eye(3))


@pytest.mark.parametrize(("a", "e", "i"), ORBITS)
def test_mean_elements_are_the_average_of_the_osculating_ones(a, e, i):
    target = from_classical(a, e, i, 1, 2.2, 0.3)
    roe = np.array([0, -5000, 300, 400, -200, 600.0])
    pair = [to_osculating(x, EARTH) for x in (target, from_roe(target, roe))]
    times = np.linspace(0, 2 * EARTH.period(a), 801)
    path = propagate(pair, times)
    osculating = [to_roe(to_elements(x, MU), to_elements(y, MU)) for x, y in path]
    mean = np.array([to_roe(to_mean(x, EARTH), to_mean(y, EARTH)) for x, y in path])

    average = np.average(osculating, axis=0, weights=np.bartlett(len(times)))
    assert mean[400] == pytest.approx(average, abs=0.1)
    assert np.ptp(mean[:, 0]) < 1e-3 < 1 < np.ptp(np.array(osculating)[:, 0])
    secular = to_roe(*(drift(x, times[-1], EARTH) for x in (target, from_roe(target, roe))))
    assert mean[-1] == pytest.approx(secular, abs=0.3)


@pytest.mark.parametrize(("a", "e", "i"), ORBITS)
def test_time_to_latitude(a, e, i):
    mean = from_classical(a, e, i, 1, 2.2, 0.3)
    for theta in np.linspace(-3, 3, 7):
        span = time_to_latitude(mean, theta, EARTH)
        assert 0 <= span < 1.01 * EARTH.period(a)
        assert wrap(latitude(drift(mean, span, EARTH)) - theta) == pytest.approx(0, abs=1e-6)
