"""The fault table's rows for orbit, each injected through the scenario's `faults` key."""

import json
import re
from dataclasses import replace
from pathlib import Path

import fault_responses
import numpy as np
import pytest
import yaml
from fleet_flight import scenario_keys
from missions import Loop, approach, ticking
from table_flight import table, vehicle
from transfers import NEAR, transfer

from gnc_nodes.astro.frames import to_rtn
from gnc_nodes.guidance.fault_table import FAULTS
from gnc_nodes.signals.directive import Outcome
from gnc_nodes.signals.estimate import Tracking
from gnc_nodes.tools import cli

ROOT = Path(__file__).parents[2]
START, GATES = [0, -1500, 0, 300, 0, -300], [(-1000, 100, 0)]
SIX = [{"position": [0, 0, 0], "direction": d} for d in np.kron(np.eye(3), [[1], [-1]]).tolist()]
INWARD, FORWARD, BACKWARD, SOUTH = 1, 2, 3, 5  # of `six_axis`


def spoilt(scenario, *faults, period=60):
    faults = [{"vehicle": "chaser", "at": 0} | fault for fault in faults]
    return ticking(scenario, period) | {"faults": faults}


def broken(*faults, period=60, **keys):
    return spoilt(approach(**{"start": START, "gates": GATES} | keys), *faults, period=period)


def dead(thruster="all", **keys):
    return {"type": "thruster_dead", "thruster": thruster} | keys


def reported(loop):
    signals = (loop.estimate, loop.directive, loop.actuation)
    return {fault.kind for signal in signals for fault in signal.faults}


def flight(loop, orbits=16, until=None):
    """The kinds of fault reported until the mission ends, or the kind `until` is among them."""
    kinds = set()
    for _ in loop.run(orbits):
        kinds |= reported(loop)
        if loop.directive.outcome is not Outcome.FLYING or until in kinds:
            break
    return kinds


def true_rtn(loop):
    return to_rtn(loop.truth["target"].state, loop.truth["chaser"].state)


def test_a_missed_burn_is_planned_again():
    loop = Loop(broken(dead(duration="1.55 orbits")))
    next(loop for _ in loop.run(2) if loop.directive.burns)
    plan = {burn.id for burn in loop.directive.burns}
    assert flight(loop, until="thruster_missed_burn") == {"thruster_missed_burn"}
    assert loop.actuation.burn_started < max(plan)
    assert plan.isdisjoint(burn.id for burn in loop.directive.burns)
    assert loop.estimate.velocity == pytest.approx(true_rtn(loop)[3:], abs=0.01)
    assert flight(loop, orbits=9) == {"thruster_missed_burn"}
    assert loop.directive.outcome is Outcome.MET


@pytest.mark.parametrize("onset", [0, "1 orbit"], ids=["at once", "as pressure falls"])
def test_weak_thrusters_are_fired_for_longer(onset):
    loop = Loop(broken({"type": "thruster_weak", "factor": 0.5, "onset": onset}))
    assert flight(loop, until="thruster_weak") == {"thruster_missed_burn", "thruster_weak"}
    weak = int(loop.estimate.thruster_gain.argmin())
    asked = opened = 0.0
    for _ in loop.run(16):
        if loop.actuation.on_time[weak]:
            asked += max(loop.directive.burns[0].dv_rtn @ SIX[weak]["direction"], 0)
            opened += loop.actuation.on_time[weak]
        if loop.directive.outcome is not Outcome.FLYING:
            break
    assert loop.directive.outcome is Outcome.MET
    assert opened * 20 / 400 / asked == pytest.approx(2, abs=0.4)


def test_a_dead_thruster_is_left_out_when_it_has_a_twin():
    spares = [entry | {"thrust": 10} for entry in SIX]
    loop = Loop(broken(*map(dead, range(6)), thrusters={"layout": SIX + spares}))
    assert flight(loop, orbits=24) == {"thruster_missed_burn", "thruster_dead"}
    assert loop.directive.outcome is Outcome.MET


ECCENTRIC = {"orbit": {"a": "14156 km", "e": 0.5, "i": "63.4 deg"}, "start": None}


@pytest.mark.parametrize(
    ("keys", "share"),
    [
        (broken(dead(SOUTH)), 0.0),
        # A trim along the velocity is partly radial, and is flown without that part.
        (broken(dead(INWARD), gates=[(-400, 80, 0.5)], period=120, **ECCENTRIC), 0.55),
        (spoilt(transfer([0, -1500, 0, 400, 0, -400], NEAR, 5), dead(SOUTH)), 0.0),
    ],
    ids=["gate, normal", "eccentric gate, radial", "transfer, normal"],
)
def test_a_lost_direction_is_planned_round(keys, share):
    loop, lost = Loop(keys), SIX[keys["faults"][0]["thruster"]]["direction"]
    assert flight(loop, until="thruster_dead") >= {"thruster_missed_burn", "cannot_steer"}
    while loop.directive.outcome is Outcome.FLYING and loop.plant.t < 16 * loop.period:
        for burn in loop.tick().directive.burns:
            assert burn.dv_rtn @ lost <= share * np.linalg.norm(burn.dv_rtn) + 1e-9
    assert loop.directive.outcome is Outcome.MET


def test_a_gate_is_given_up_at_once_when_a_drift_could_not_be_stopped():
    loop = Loop(broken(dead(BACKWARD)))
    flight(loop, until="cannot_steer")
    assert (loop.tick().directive.state, loop.directive.outcome) == ("grounded", Outcome.FAILED)
    spent = loop.actuation.delta_v
    assert loop.skip(1).actuation.delta_v == spent


@pytest.mark.parametrize(("tilt", "outcome"), [(300, Outcome.MET), (40, Outcome.FAILED)])
def test_without_normal_thrust_a_gate_is_reached_only_with_a_tilt_to_spare(tilt, outcome):
    keys = {"start": [*START[:5], -tilt], "gates": [(-500, 80, 0)], "period": 120}
    loop = Loop(broken(dead(SOUTH - 1), dead(SOUTH), **keys))
    assert "cannot_steer" in flight(loop)
    assert loop.directive.outcome is outcome
    assert loop.actuation.delta_v < 1


def stranded(kind):
    if kind == "table":
        keys, name, at = table(vehicle(goal=(1, 1), within=15, hold=5)), "craft", 3
    elif kind == "fleet":
        line = [[0, y, 0, 0, 0, 0] for y in (-80, 80)]
        slots = [[0, 0, sign * 40, 0, 0, sign * 70] for sign in (1, -1)]
        keys, name, at = scenario_keys(line, slots, period=30), "v0", 0
    else:
        hold = [{"goto": {"position": [0, -1300, 0], "within": 3000, "hold": 600, "tolerance": 20}}]
        legs = {"gate": {}, "goto": {"mission": hold}}
        keys = broken(**legs[kind]) if kind in legs else spoilt(transfer(START, NEAR, 3))
        name, at = "chaser", 1000
    return keys | {"faults": [dead(vehicle=name, at=at)]}


@pytest.mark.parametrize("kind", ["gate", "transfer", "goto", "fleet", "table"])
def test_losing_all_thrust_ends_the_run_and_names_the_fault(kind, tmp_path):
    path, out, full = tmp_path / "dead.yaml", tmp_path / "run", kind == "gate"
    path.write_text(yaml.safe_dump(stranded(kind)))
    record = ["--record", "full" if full else "summary"]
    assert cli.main(["run", str(path), "--in-process", "--out", str(out), *record]) == 1
    summary = json.loads((out / "summary.json").read_text())
    assert "thruster_dead" in summary["reason"]
    assert {"thruster_dead", "cannot_steer"} <= {fault["kind"] for fault in summary["faults"]}
    if full:
        page = (out / "report.html").read_text(encoding="utf-8")
        assert all(f"<td>{fault['detail']}</td>" in page for fault in summary["faults"])


@pytest.mark.parametrize("thruster", [0, 2, 5])
def test_a_stuck_valve_is_named_and_fought(thruster):
    stuck = {"type": "thruster_stuck_open", "thruster": thruster, "at": 3005}
    loop = Loop(broken(stuck, period=20))
    assert "thruster_stuck_open" in flight(loop)
    assert f"thruster {thruster} pushes" in loop.directive.reason
    assert loop.plant.t < 3005 + 120
    speed = np.linalg.norm(true_rtn(loop)[3:])
    assert np.linalg.norm(true_rtn(loop.skip(0.05))[3:]) < speed + 2  # unopposed it gains 15 m/s


def test_a_stuck_valve_that_closes_is_no_longer_fought():
    stuck = {"type": "thruster_stuck_open", "thruster": FORWARD, "at": 3005, "duration": 200}
    loop = Loop(broken(stuck, period=20)).skip(0.6)
    assert (loop.directive.state, loop.directive.outcome) == ("aborting", Outcome.FAILED)
    assert not reported(loop) and not loop.actuation.on_time.any()


def test_an_empty_tank_ends_the_mission():
    loop = Loop(broken(truth={"propellant": 0.005}))
    assert "thruster_dead" in flight(loop)
    assert loop.directive.outcome is Outcome.FAILED
    assert loop.truth["chaser"].mass == pytest.approx(400 - 0.005, abs=1e-6)


@pytest.mark.parametrize(("at", "duration"), [(0, 10), (0, 600), (2400, 600)])
def test_navigation_recovers_from_a_passing_bias(at, duration):
    bias = {"type": "sensor_bias", "sensor": 1, "size": 1000, "at": at, "duration": duration}
    loop = Loop(broken(bias, period=20, mission=[]))
    assert ("filter_diverged" in {k for _ in loop.run(0.7) for k in reported(loop)}) == (at == 0)
    assert loop.estimate.position == pytest.approx(true_rtn(loop)[:3], abs=8)


def test_a_second_sensor_that_is_biased_from_the_start_is_outvoted():
    keys = broken(mission=[])
    keys["vehicles"]["chaser"]["sensors"].append({"type": "relative_position", "sigma": 1})
    loop = Loop(spoilt(keys, {"type": "sensor_bias", "sensor": 2, "size": 300}, period=20))
    assert {kind for _ in loop.run(0.4) for kind in reported(loop)} == {"sensor_bias"}
    assert loop.estimate.position == pytest.approx(true_rtn(loop)[:3], abs=10)


def test_zeros_from_a_camera_that_has_not_found_the_target_start_nothing():
    def zeros(samples):
        return [replace(s, range=0.0) if s.sensor == 1 else s for s in samples]

    loop = Loop(broken(period=20)).skip(0.05, tamper=zeros)
    assert (loop.estimate.status, reported(loop)) == (Tracking.STARTING, {"sensor_invalid"})
    assert loop.skip(0.05).estimate.position == pytest.approx(true_rtn(loop)[:3], abs=10)


def test_a_filter_whose_state_is_no_orbit_starts_again():
    loop = Loop(broken(period=20)).skip(0.05)
    loop.navigator._filter.x[3:6] *= 3
    assert "filter_diverged" in reported(loop.tick())
    assert loop.skip(0.05).estimate.position == pytest.approx(true_rtn(loop)[:3], abs=10)


def with_camera(fault):
    """The loop a quarter of an orbit after its camera failed, and what it has reported."""
    loop = Loop(broken(fault | {"at": "0.5 orbits", "sensor": 1}, period=20))
    return loop, flight(loop, orbits=0.75)


@pytest.fixture(scope="module")
def blind():
    return with_camera({"type": "sensor_silent"})[0]


def test_navigation_coasts_through_a_silence(blind):
    assert (blind.estimate.status, reported(blind)) == (Tracking.COASTING, {"sensor_silent"})
    assert blind.estimate.position == pytest.approx(true_rtn(blind)[:3], abs=15)


SPOILT = {
    "nan": ({"type": "sensor_nan"}, "sensor_invalid"),
    "frozen": ({"type": "sensor_frozen"}, "sensor_frozen"),
    "future": ({"type": "sensor_stamp", "offset": 600}, "sensor_stamp"),
    "epoch": ({"type": "sensor_stamp", "offset": -1e9}, "sensor_stamp"),
}


@pytest.mark.parametrize("name", SPOILT)
def test_spoilt_samples_count_for_as_little_as_none(name, blind):
    fault, kind = SPOILT[name]
    loop, kinds = with_camera(fault)
    assert np.array_equal(loop.estimate.position, blind.estimate.position)
    assert kinds == {kind, "sensor_silent"}


@pytest.mark.parametrize("kind", ["sensor_outliers", "sensor_bias"])
def test_navigation_tracks_on_through(kind):
    loop, kinds = with_camera({"type": kind, "size": 300})
    assert loop.estimate.status is Tracking.TRACKING
    assert loop.estimate.position == pytest.approx(true_rtn(loop)[:3], abs=15)
    assert kinds == {kind}


def test_navigation_that_stays_lost_ends_the_mission_with_the_valves_closed():
    loop = Loop(broken({"type": "sensor_silent", "at": "0.3 orbits"}))
    flight(loop)
    assert (loop.estimate.status, loop.directive.outcome) == (Tracking.LOST, Outcome.FAILED)
    assert loop.actuation.delta_v == 0


def test_a_filter_that_a_puff_of_gas_has_misled_starts_again():
    puff = {"type": "thruster_stuck_open", "thruster": FORWARD, "at": 3005, "duration": 8}
    keys = broken(mission=[])
    keys["vehicles"]["chaser"]["sensors"][1] = {"type": "relative_position", "sigma": 0.05}
    loop = Loop(spoilt(keys, puff, period=20))
    assert "filter_diverged" in {kind for _ in loop.run(0.7) for kind in reported(loop)}
    assert loop.estimate.status is Tracking.TRACKING
    assert loop.estimate.position == pytest.approx(true_rtn(loop)[:3], abs=0.5)


def test_every_row_has_a_response_that_can_be_removed():
    assert not fault_responses.unproved(fault_responses.removals())


def test_the_table_is_whole_in_the_code_and_in_the_docs():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("gnc_nodes/**/*.py"))
    raised = set(re.findall(r'\b(?:Fault|_report|_blame)\((?:[^"()\n]*, )?"([a-z]+_\w+)"', source))
    assert len(raised) > 15
    assert raised <= FAULTS.keys()
    page = (ROOT / "docs" / "faults.md").read_text(encoding="utf-8")
    for kind, row in FAULTS.items():
        assert f"| `{kind}` | {row.sign} | {row.response} | {row.action.value} |" in page
