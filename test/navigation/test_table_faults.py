"""The fault table's rows for a table, each injected through the scenario's `faults` key."""

import math

import numpy as np
import pytest
from table_flight import flown, table, vehicle

from gnc_nodes.scenario.loading import load
from gnc_nodes.signals.directive import Outcome
from gnc_nodes.signals.operator import Order

HOME = (0.3, 0.2)


def broken(craft, *faults, **world):
    faults = [{"vehicle": "craft", "at": 3} | fault for fault in faults]
    return table(craft, **{"tilt": [1e-3, 0]} | world) | {"faults": faults}


def kinds(log):
    return {fault.kind for signal in log.estimates + log.actuations for fault in signal.faults}


@pytest.mark.parametrize(
    "fault",
    [
        {"type": "sensor_outliers", "size": 0.1},
        {"type": "sensor_outliers", "size": 0.01},
        {"type": "sensor_bias", "size": 0.1},
        {"type": "sensor_bias", "size": -1.5},
        {"type": "sensor_stamp", "offset": 3600},
        {"type": "sensor_stamp", "offset": -1e9},
    ],
    ids=lambda fault: "-".join(map(str, fault.values())),
)
def test_the_hold_goes_on_undisturbed(fault):
    log = flown(broken(vehicle(within=1), fault | {"duration": 3}), until=9)
    assert log.rms_from(HOME, since=3) < 0.003
    assert kinds(log) == {fault["type"]}
    assert not log.estimates[-1].faults


def test_a_bias_that_ends_unseen_is_no_longer_taken_off():
    bias = {"type": "sensor_bias", "size": 0.2, "duration": 2}
    gap = {"type": "sensor_silent", "at": 4.5, "duration": 1}
    log = flown(broken(vehicle(within=1), bias, gap), until=14)
    assert log.rms_from(HOME, since=12) < 0.005
    assert not log.estimates[-1].faults


@pytest.mark.parametrize("kind", ["sensor_silent", "sensor_nan", "sensor_frozen"])
def test_the_valves_close_while_tracking_is_lost(kind):
    log = flown(broken(vehicle(within=1), {"type": kind, "duration": 2}), until=6)
    assert not log.firing[34:50].any()
    assert log.firing[25:30].any() and log.firing[51:55].any()
    assert kinds(log) == {"tracking_lost"}


@pytest.mark.parametrize(
    ("kind", "thruster"), [("thruster_dead", 1), ("thruster_weak", 1), ("thruster_stuck_open", 5)]
)
def test_a_failed_thruster_is_named_and_the_hold_goes_on(kind, thruster):
    # Steady thrust cannot tell a weak thruster from a tilt, so it has to start and stop.
    legs = [vehicle(goal=(x, 0.2), within=6, hold=0)["mission"][0] for x in (0.3, 0.5, 0.3)]
    failure = {"type": kind, "thruster": thruster, "factor": 0.4, "at": 5}
    log = flown(broken(vehicle((0.5, 0.2), mission=legs), failure), until=30)
    (fault,) = log.estimates[-1].faults
    assert fault.kind == kind and f"thruster {thruster} " in fault.detail
    own, twin = np.sum([a.on_time for a in log.actuations[-50:]], axis=0)[[thruster, 3]]
    if kind == "thruster_weak":  # it shares the work of holding against the tilt with its twin
        assert own > 1.5 * twin > 0
        assert log.estimates[-1].thruster_gain[thruster] == pytest.approx(0.4, abs=0.15)
    else:
        assert own == 0
    assert log.rms_from(HOME, since=26) < 0.005


def test_a_thruster_that_weakens_on_a_gentle_way_is_found():
    weak = {"vehicle": "atmos", "at": 14, "type": "thruster_weak", "thruster": 5, "factor": 0.5}
    last = flown(load("table").resolved() | {"faults": [weak]}, until=45).estimates[-1]
    assert [fault.kind for fault in last.faults] == ["thruster_weak"]
    assert last.thruster_gain[5] == pytest.approx(0.5, abs=0.15)


def test_a_vehicle_that_cannot_steer_gives_up_its_leg_and_stops():
    deaths = [{"type": "thruster_dead", "thruster": k} for k in (0, 2)]  # all that push forward
    craft = vehicle((-1, 0), goal=(1.5, 0), within=40)
    log = flown(broken(craft, *deaths, tilt=[-5e-4, 0]), until=25)
    assert "cannot_steer" in kinds(log)
    assert (log.directives[-1].state, log.directives[-1].outcome) == ("aborted", Outcome.FAILED)
    assert log.directives[-1].reference.position[0] < 0


def test_an_abort_stops_the_vehicle_for_good():
    orders = {4.0: [Order.ABORT], 8.0: [Order.RESUME]}
    log = flown(table(vehicle(goal=(1.5, 0.2), within=15)), until=14, orders=orders)
    assert np.linalg.norm(log.truth[40].state[3:5]) > 0.05
    assert math.dist(log.xy[-1], log.xy[40]) < 0.03
    assert log.directives[-1].outcome is Outcome.FAILED
