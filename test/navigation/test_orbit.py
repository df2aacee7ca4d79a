"""The orbit filter against the simulator's truth."""

from dataclasses import replace

import numpy as np
import pytest
from missions import Loop, approach

from gnc_nodes.astro.bodies import EARTH
from gnc_nodes.astro.frames import to_rtn
from gnc_nodes.astro.mean import to_mean
from gnc_nodes.astro.roe import to_roe
from gnc_nodes.navigation.orbit.probes import Finding
from gnc_nodes.navigation.orbit.thrust_log import ThrustLog
from gnc_nodes.navigation.orbit.thruster_health import ThrusterHealth
from gnc_nodes.scenario.loading import load
from gnc_nodes.signals.estimate import Tracking
from gnc_nodes.signals.measurements import RangeBearing

GNSS = {"type": "gnss", "period": 10, "position_sigma": 5, "velocity_sigma": 0.05}
CAMERA = {"type": "range_bearing", "period": 10, "range_sigma": "0.5 %", "bearing_sigma": 3e-4}
DGNSS = {"type": "relative_position", "period": 4, "sigma": 0.05}
SUITES = {
    "camera": [GNSS, CAMERA],
    "late, at their own rates": [GNSS | {"period": 30, "latency": 12}, DGNSS | {"latency": 15}],
    "no GNSS velocity": [GNSS | {"message": "nav_sat_fix"}, CAMERA],
    "no GNSS": [CAMERA],
}


def coasting(**keys):
    return Loop(approach(gates=[], **keys))


def sigmas_off(loop):
    true = to_rtn(loop.truth["target"].state, loop.truth["chaser"].state)[:3]
    return (loop.estimate.position - true) / np.sqrt(loop.estimate.covariance.diagonal()[:3])


def true_roe(loop):
    return to_roe(*(to_mean(loop.truth[name].state, EARTH) for name in ("target", "chaser")))


def on_camera(change):
    return lambda fixes: [change(f) if isinstance(f, RangeBearing) else f for f in fixes]


@pytest.mark.parametrize("suite", SUITES)
def test_the_covariance_matches_the_errors_through_burns(suite):
    loop = Loop(approach(sensors=SUITES[suite])).skip(0.2)
    errors = np.array([sigmas_off(loop) for _ in loop.run(2.3)])
    assert loop.actuation.delta_v > 0.05
    assert 0.4 < np.sqrt((errors**2).mean()) < 1.4
    assert loop.estimate.orbit.roe == pytest.approx(true_roe(loop), abs=2)


def test_it_starts_from_measurements_and_not_from_the_first_guess():
    loop = coasting()
    loop.navigator = Loop(approach({"mean_anomaly": 2, "i": "40 deg"})).navigator
    assert loop.skip(1).estimate.orbit.roe == pytest.approx(true_roe(loop), abs=3)


def test_a_slow_camera_close_to_the_target_converges():
    loop = coasting(start=[0, 0, 0, 30, 0, -30], sensors=[GNSS, CAMERA | {"period": 150}])
    assert not [fault for _ in loop.run(1) for fault in loop.estimate.faults]
    assert np.abs(sigmas_off(loop)).max() < 4


@pytest.mark.parametrize("reading", [1e4, np.nan])
def test_outliers_are_ignored(reading):
    loop = coasting().skip(0.5)
    for _ in range(5):
        loop.tick(tamper=on_camera(lambda fix: replace(fix, range=reading))).tick()
    assert np.abs(sigmas_off(loop)).max() < 4
    assert loop.estimate.status is Tracking.TRACKING


def test_it_coasts_through_a_gap():
    loop = coasting().skip(2)
    tracked = loop.estimate.covariance[1, 1]
    loop.skip(1, tamper=lambda _: [])
    assert loop.estimate.status is Tracking.COASTING
    assert {fault.kind for fault in loop.estimate.faults} == {"sensor_silent"}
    assert loop.estimate.covariance[1, 1] > 4 * tracked
    assert np.abs(sigmas_off(loop)).max() < 4
    assert loop.tick().estimate.status is Tracking.TRACKING


def test_a_diverged_filter_restarts():
    loop = coasting(sensors=[GNSS, DGNSS]).skip(0.5)
    kick = replace(loop.actuation, t=loop.plant.t, on_time=np.array([0, 0, 8.0, 0, 0, 0]))
    loop.plant.advance({"chaser": kick})  # navigation is not told
    kinds = {fault.kind for _ in loop.run(0.2) for fault in loop.estimate.faults}
    assert kinds == {"filter_diverged"}
    assert loop.estimate.orbit.roe == pytest.approx(true_roe(loop), abs=2)


def test_j2_turning_a_large_ellipse_is_not_taken_for_drag():
    loop = coasting(start=[0, -3000, 500, 0, 300, 0], air="none", sensors=[GNSS, DGNSS]).skip(4)
    assert not loop.estimate.orbit.drag_rates.any()
    assert np.abs(loop.estimate.orbit.drag_fit * loop.period).max() < 0.05


@pytest.mark.parametrize(
    ("first", "second", "sigma", "verdict"),
    [
        (0.5, 0.8, 0.12, "thruster_weak"),
        (0.5, 1.0, 0.02, "thruster_dead"),
        (1.0, 0.8, 0.12, "thruster_dead"),
    ],
)
def test_one_noisy_look_does_not_make_a_weak_thruster_dead(first, second, sigma, verdict):
    health = ThrusterHealth(ThrustLog(load("approach").vehicles["chaser"].thrusters.array()))
    for t, missing in enumerate((first, second)):
        health._judge(t, [2], Finding(np.array([missing]), np.eye(1) * sigma**2, None, 50.0, True))
    assert [fault.kind for fault in health.faults()] == [verdict]
