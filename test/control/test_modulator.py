import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnc_nodes.control.allocation import Allocator
from gnc_nodes.control.modulator import Modulator
from gnc_nodes.control.valve import Valve

PERIOD = 0.1
LIMITS = {  # min_on, max_on, min_off
    "free": (0.0, math.inf, 0.0),
    "ATMOS": (0.01, math.inf, 0.0),
    "REACSA": (0.1, 0.3, 0.2),
    "min_on over the period": (0.35, math.inf, 0.0),
    "max_on under the period": (0.01, 0.04, 0.0),
    "max_on of whole periods": (0.0, 0.2, 0.0),
    "rest only": (0.02, math.inf, 0.15),
}


def commanded(requests, limits, jitter=0.0):
    """On-times of an opposed pair of 1 N thrusters, asked for these mean forces."""
    valves = [Valve(*limits, PERIOD, jitter) for _ in range(2)]
    modulator = Modulator(Allocator(np.array([[1.0, -1.0]]), np.ones(2)), valves, PERIOD)
    rows = []
    for k, force in enumerate([*requests, *[None] * 6]):
        if force is None:
            modulator.rest(k * PERIOD)
        else:
            modulator.follow(k * PERIOD, np.array([force * PERIOD]))
        rows.append([valve.command(k * PERIOD) for valve in valves])
    return np.array(rows)


def openings(on_times, arrivals=None):
    """The start and end of each opening of one valve, whose every command replaces the last."""
    spans = []
    arrivals = PERIOD * np.arange(len(on_times)) if arrivals is None else arrivals
    for t, on_time in zip(arrivals, on_times, strict=True):
        if spans and spans[-1][1] >= t - 1e-6:
            spans[-1][1] = t + on_time
        elif on_time > 0:
            spans.append([t, t + on_time])
    return np.reshape(spans, (-1, 2))


def assert_within(spans, limits):
    lengths, rests = spans[:, 1] - spans[:, 0], spans[1:, 0] - spans[:-1, 1]
    assert (lengths >= limits[0] - 1e-6).all() and (lengths <= limits[1] + 1e-6).all()
    assert (rests >= limits[2] - 1e-6).all()


STRETCHES = st.lists(st.tuples(st.floats(-2, 2), st.integers(1, 12)), min_size=1, max_size=10)


@pytest.mark.parametrize("name", LIMITS)
@settings(max_examples=25, derandomize=True, deadline=None)
@given(STRETCHES)
def test_no_request_breaks_a_limit(name, stretches):
    for valve in commanded(np.repeat(*zip(*stretches, strict=True)), LIMITS[name]).T:
        assert_within(openings(valve), LIMITS[name])


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.floats(0, 0.3), st.floats(0.01, 0.5), st.floats(0, 0.3), STRETCHES)
def test_any_valve_keeps_its_limits_and_gives_what_it_is_asked(min_on, room, min_off, stretches):
    limits = (min_on, min_on + room, min_off)
    requests = np.repeat(*zip(*stretches, strict=True)) * Valve(*limits, PERIOD, 0.0).duty / 4
    forward, back = map(openings, commanded(requests, limits).T)
    assert_within(forward, limits)
    assert_within(back, limits)
    given_in_all = np.diff(forward).sum() - np.diff(back).sum()
    assert given_in_all == pytest.approx(requests.sum() * PERIOD, abs=min_on + min_off + PERIOD)


@pytest.mark.parametrize("name", ["ATMOS", "REACSA", "min_on over the period", "rest only"])
def test_limits_hold_when_commands_arrive_unevenly(name):
    random = np.random.default_rng(0)
    rows = commanded(np.repeat(random.uniform(-1.2, 1.2, 150), 4), LIMITS[name], jitter=0.05)
    arrivals = PERIOD * np.arange(len(rows)) + random.uniform(0, 0.025, len(rows))
    for valve in rows.T:
        spans = openings(valve, arrivals)
        assert len(spans) > 10
        assert_within(spans, LIMITS[name])


@pytest.mark.parametrize("name", LIMITS)
@pytest.mark.parametrize("force", [0.03, 0.3])
def test_a_steady_request_is_met_on_average_by_one_valve(name, force):
    forward, back = commanded([force] * 600, LIMITS[name]).T
    assert not back.any()
    assert np.diff(openings(forward)).sum() == pytest.approx(force * 60, abs=LIMITS[name][0] + 0.1)


def test_opposite_requests_under_the_impulse_bit_cancel_unfired():
    assert not commanded([0.08, -0.08] * 100, LIMITS["ATMOS"]).any()


def test_saturation_is_not_paid_back_later():
    forward = commanded([50.0] * 20 + [0.0] * 20, LIMITS["ATMOS"])[:, 0]
    assert forward[:20] == pytest.approx(PERIOD) and not forward[20:].any()
