"""Lost beacons, a lost coordinator and a failed solver."""

import numpy as np
import pytest
from fleet_flight import fly_fleet, scenario_keys

from gnc_nodes.fleet.methods import optimal
from gnc_nodes.guidance.transfer.programme import SolverError

LINE = [[0, y, 0, 0, 0, 0] for y in (-80, 0, 80)]
RING = {"ring": {"count": 3, "radial": 40, "cross_track": 70}}
WIDER = {"slots": [{"ring": {"count": 3, "radial": 60, "cross_track": 90}}], "within": "1 orbit"}


def chain():
    return scenario_keys(LINE, [RING], period=30, within="1 orbit", then=[WIDER])


def test_a_silent_wreck_that_drifts_through_a_slot_is_avoided():
    starts, slots = [[0, 0, 0, 0, 0, 0], [12, 80, 0, 0, 0, 0]], LINE[1:]
    keys = scenario_keys(starts, slots, period=20, within="0.2 orbits", hold="1 orbit")
    keys["faults"] = [{"at": 0, "vehicle": "v1", "type": "thruster_dead", "thruster": "all"}]
    flight = fly_fleet(keys, heard=lambda t, name: name == "v0" or t < 600)
    assert "neighbour_silent" in flight.faults
    assert flight.roe[1, 1] < -40  # it has gone past
    assert flight.closest >= 20


def test_a_vehicle_reaches_its_slot_without_a_dead_thruster():
    keys = scenario_keys(LINE, [RING], period=30, within="3 orbits")
    keys["faults"] = [{"at": 0, "vehicle": "v0", "type": "thruster_dead", "thruster": 5}]
    southward = []

    def watch(t, truth, directives):
        if t > 9000:  # by when it has missed two burns
            southward.extend(-burn.dv_rtn[2] for burn in directives["v0"].burns)

    flight = fly_fleet(keys, watch=watch)
    assert max(southward) < 1e-9
    assert not flight.beacons["v0"].agile  # it has found the fault, and the others keep clear
    assert flight.met
    assert flight.slot_error < 5


def test_a_lossy_radio_does_no_harm():
    random = np.random.default_rng(0)
    keys = scenario_keys(LINE, LINE[::-1], period=20, assignment="in_order")
    flight = fly_fleet(keys, heard=lambda *_: random.random() > 0.2)
    assert flight.met
    assert flight.closest > 20


def test_the_fleet_keeps_its_slot_numbers_when_the_coordinator_dies():
    first = fly_fleet(chain(), until=600)
    flight = fly_fleet(chain(), coordinated=lambda t: t < 600)
    assert flight.met
    assert flight.slot_error < 5
    assert "coordinator_silent" in flight.faults
    assert [b.slot for b in flight.beacons.values()] == [b.slot for b in first.beacons.values()]


def test_a_restarted_coordinator_changes_nothing():
    steady, restarted = fly_fleet(chain()), fly_fleet(chain(), coordinated=lambda t: t != 3000)
    assert restarted.met
    assert restarted.delta_v == pytest.approx(steady.delta_v)
    assert not restarted.faults


def test_a_failed_solver_is_reported_and_tried_again(monkeypatch):
    failures, solve = [SolverError("no")] * 3, optimal.least_fuel

    def unreliable(*arguments, **keywords):
        if failures:
            raise failures.pop()
        return solve(*arguments, **keywords)

    monkeypatch.setattr(optimal, "least_fuel", unreliable)
    flight = fly_fleet(scenario_keys(LINE, [RING], period=30))
    assert flight.faults == {"solver_failed"}
    assert flight.met


def test_a_vehicle_that_slides_on_a_stuck_valve_steers_round_a_neighbour_that_cannot_move():
    line = [[0, y, 0, 0, 0, 0] for y in (0, 150)]
    keys = scenario_keys(line, line, period=5, within="0.05 orbits", hold="1 orbit")
    keys["faults"] = [
        {"at": 0, "vehicle": "v1", "type": "thruster_dead", "thruster": "all"},
        {"at": 601, "vehicle": "v0", "type": "thruster_stuck_open", "thruster": 2},
    ]
    flight = fly_fleet(keys, until=1150)
    assert flight.beacons["v0"].position[1] > 170  # it has gone past
    assert flight.closest >= 20
