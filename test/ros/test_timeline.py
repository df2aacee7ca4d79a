"""Flight time and the control beat, from streams of stamps as drivers really send them."""

import numpy as np
import pytest

from gnc_nodes.ros.timeline import Timeline

WALL = 1.8e9


def beats(timeline, samples, until=None):
    """Feed (now, stamp) pairs, with the watchdog every 25 ms. Gives each period's (now, t)."""
    until = samples[-1][0] if until is None else until
    polls = [(now, None) for now in np.arange(samples[0][0] + 0.003, until, 0.025)]
    begun = []
    for now, stamp in sorted([*samples, *polls], key=lambda event: event[0]):
        if stamp is None:
            begins = timeline.period_overdue(now)
        else:
            begins = timeline.place(0, stamp, now) is not None and timeline.period_begins()
        if begins:
            begun.append((now, timeline.t))
    return np.array(begun)


def mocap(latency=0.02):
    return Timeline(0.1, [(0.01, latency)])


def stream(seconds, stamp=lambda t: WALL + t - 0.02, rate=100):
    return [(WALL + t, stamp(t)) for t in np.arange(0, seconds, 1 / rate)]


@pytest.mark.parametrize("phase", [0.0, 0.0031, 0.005, 0.0449])
def test_jittery_poses_give_an_even_beat_at_their_time_of_arrival(phase):
    random = np.random.default_rng(0)
    jitter = phase + random.normal(0, 0.001, 1000)
    samples = [(now + j, stamp + j) for (now, stamp), j in zip(stream(10), jitter, strict=True)]
    now, t = beats(mocap(), samples)[20:].T
    assert np.abs(np.diff(t) - 0.1).max() < 0.006
    np.testing.assert_allclose(t, now, rtol=0, atol=1e-5)


def test_a_rate_that_does_not_divide_the_period_keeps_the_mean_beat():
    _, t = beats(Timeline(0.1, [(1 / 45, 0.02)]), stream(30, rate=45)).T
    assert np.diff(t).mean() == pytest.approx(0.1, rel=0.005)


@pytest.mark.parametrize("speed", [0.3, 1.0, 5.0])
def test_time_follows_the_stamps_whatever_their_epoch_and_speed(speed):
    timeline = mocap()
    _, t = beats(timeline, [(WALL + t / speed, 7.0 + t) for t in np.arange(0, 20, 0.01)])[1:].T
    np.testing.assert_allclose(np.diff(t), 0.1, atol=1e-6)
    assert t[-1] == pytest.approx(17.0 + 10, abs=0.1)
    assert [fault.kind for fault in timeline.faults] == ["clock_rate"] * (speed != 1)


def test_the_beat_goes_on_through_silence():
    now, t = beats(mocap(), stream(1), until=WALL + 3)[1:].T
    np.testing.assert_allclose(np.diff(t), 0.1, atol=1e-3)
    assert t[-1] > WALL + 2.8
    assert (now - t).max() < 0.08


@pytest.mark.parametrize("jump", [-1000.0, -2.0, 2.0, 1e6])
def test_a_clock_that_jumps_is_reported_and_time_stays_even(jump):
    timeline = mocap()
    now, t = beats(timeline, stream(4, lambda t: WALL + t - 0.02 + jump * (t > 2)))[1:].T
    assert [fault.kind for fault in timeline.faults] == ["clock_jump"]
    assert np.abs(t - now).max() < 0.08
    assert timeline.place(0, WALL + 3.98 + jump, WALL + 4) == pytest.approx(WALL + 3.98, abs=1e-3)


def test_one_stamp_from_the_future_is_dropped():
    timeline = mocap()
    beats(timeline, stream(1))
    assert timeline.place(0, WALL + 3600, WALL + 1) is None
    assert timeline.t < WALL + 1


def test_a_backlog_is_not_taken_for_a_jump():
    timeline = mocap()
    held = [(max(now, WALL + 1.9) if now > WALL + 1 else now, s) for now, s in stream(3)]
    now, t = beats(timeline, held).T
    assert not timeline.faults
    assert t[-1] == pytest.approx(now[-1], abs=1e-3)


def test_a_backlog_that_a_starved_computer_drains_slowly_is_no_fault():
    timeline = mocap()
    drained = [
        (max(t, WALL + 3 + (t - WALL - 1) / 3) if t > WALL + 1 else t, s) for t, s in stream(6)
    ]
    now, t = beats(timeline, drained).T
    assert not timeline.faults
    assert t[-1] == pytest.approx(now[-1], abs=1e-3)


def test_stamps_that_pause_and_go_on_from_there_are_taken_up():
    timeline = mocap()
    beats(timeline, [(now + 3 * (now > WALL + 1), s) for now, s in stream(3)])
    assert [fault.kind for fault in timeline.faults] == ["clock_jump"]
    assert timeline.place(0, WALL + 2.98, WALL + 6) == pytest.approx(WALL + 5.98, abs=1e-3)


def test_a_frozen_stamp_never_looks_fresh():
    timeline = mocap()
    beats(timeline, stream(3, lambda t: WALL + min(t, 1.0)))
    assert timeline.place(0, WALL + 1, WALL + 3) == WALL + 1
    assert timeline.t > WALL + 2.8


def test_a_driver_that_does_not_stamp_is_timed_by_arrival():
    now, t = beats(mocap(), stream(3, lambda t: 0.0)).T
    np.testing.assert_allclose(t - t[0], now - now[0], atol=1e-3)


def test_a_slow_sensor_leaves_the_periods_between_to_the_watchdog():
    _, t = beats(Timeline(1.0, [(3.0, 0.0)]), [(t, t) for t in np.arange(0.4, 20, 3.0)]).T
    np.testing.assert_allclose(np.diff(t), 1.0)


def test_samples_that_overtake_sim_time_do_not_start_a_period_early():
    timeline = Timeline(10.0, [(10.0, 0.0)])
    timeline.on_sim_time = True
    for stamp, clock in (0, 0), (10, 0), (20, 0):
        timeline.place(0, stamp, clock)
        assert timeline.period_begins()
    assert not timeline.period_overdue(20.0)
    assert not timeline.period_overdue(30.0)
    assert timeline.period_overdue(39.0)
    assert timeline.t == 30.0


def test_joining_a_running_simulator_waits_for_its_clock():
    timeline = mocap(latency=0.0)
    timeline.on_sim_time = True
    assert timeline.place(0, 47.0, 0.0) is None
    assert timeline.place(0, 47.01, 47.01) == timeline.t == 47.01


def test_a_successor_keeps_its_predecessors_time():
    first = mocap()
    beats(first, stream(4, lambda t: t + 500.0 * (t > 2)))
    second = Timeline(0.1, [(0.01, 0.02)], first.skew)
    beats(second, [(WALL + t, t + 500.0) for t in np.arange(6, 7, 0.01)])
    assert second.t == pytest.approx(7.0, abs=0.03)
