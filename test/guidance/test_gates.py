"""Gate missions in closed loop."""

import json
from dataclasses import replace

import numpy as np
import pytest
from missions import LOW_AIR, Loop, approach, column, ticking

from gnc_nodes.astro.bodies import EARTH
from gnc_nodes.astro.mean import to_mean
from gnc_nodes.signals.directive import Outcome
from gnc_nodes.signals.operator import Order

MISSIONS = {
    "from ahead": approach({"i": "51.6 deg"}, [0, 2500, 200, -200, 250, -150], [(300, 60, 0.5)]),
    "no E/I separation": approach(
        {"i": "28 deg", "e": 0}, [0, -2000, 0, 0, 0, 0], [(-200, 60, 0.5)]
    ),
    "past the target": ticking(
        approach({"i": "140 deg"}, [30, -1000, 100, 0, 0, 100], [(600, 50, 0.5)]), 30
    ),
    "eccentric": ticking(
        approach({"a": "14156 km", "e": 0.5, "i": "63.4 deg"}, gates=[(-400, 80, 0.5)]), 60
    ),
    "weak thrusters": approach(gates=[(-1000, 150, 0.5)], thrusters={"thrust": 0.05}),
}


def test_the_shipped_approach(fly, referee):
    assert referee(fly("approach"))["chaser delta-v m/s"] < 0.6


@pytest.mark.parametrize("name", MISSIONS)
def test_the_referee_passes(name, fly, referee):
    folder = fly(MISSIONS[name], seed=3)
    summary = json.loads((folder / "summary.json").read_text())
    assert summary["success"]
    assert not summary["faults"]
    referee(folder)


def test_strong_drag_is_estimated_and_held_against(fly, referee):
    orbit = {"a": "6828 km", "e": 0.001, "i": "51.6 deg"}
    folder = fly(approach(orbit, gates=[(-500, 80, 3)], air=LOW_AIR))
    coasting = Loop(approach(orbit, gates=[], air=LOW_AIR))
    true_da = [
        to_mean(loop.truth["chaser"].state, EARTH)[0]
        - to_mean(loop.truth["target"].state, EARTH)[0]
        for loop in (coasting.skip(2) for _ in range(2))
    ]
    true_rate = (true_da[1] - true_da[0]) / (2 * coasting.period)
    assert true_rate * coasting.period == pytest.approx(10, rel=0.2)
    rates = column(folder, "estimate.csv", "ada_rate")
    assert rates[len(rates) // 3 :] == pytest.approx(true_rate, rel=0.15)
    assert np.abs(column(folder, "estimate.csv", "adl")[-1500:] + 500).max() < 25
    referee(folder)


def separation(loop):
    return np.linalg.norm((loop.truth["chaser"].state - loop.truth["target"].state)[:3])


def test_a_collision_course_is_escaped():
    loop = Loop(approach(start=[-5, -400, 0, 0, 0, 0], gates=[], air="none", mission=[]))
    ticks = [(separation(loop), loop.directive.faults) for _ in loop.run(11)]
    assert "predicted_keep_out_entry" in {fault.kind for _, faults in ticks for fault in faults}
    assert min(distance for distance, _ in ticks) > 10
    assert loop.actuation.delta_v < 0.05


def test_pause_stops_burning_and_resume_finishes():
    loop = Loop(approach(start=[0, -1200, 0, 150, 0, -150], gates=[(-1000, 100, 0)]))
    next(loop for _ in loop.run(2) if loop.directive.burns)
    spent = loop.tick([Order.PAUSE]).actuation.delta_v
    assert loop.skip(1.5).directive.state == "paused"
    assert loop.actuation.delta_v == spent
    loop.tick([Order.RESUME])
    assert any(loop.directive.outcome is Outcome.MET for _ in loop.run(12))


def test_abort_ends_on_a_safe_ellipse():
    loop = Loop(approach()).skip(2.5)
    assert loop.directive.state == "walking"
    loop.tick([Order.ABORT])
    assert any(loop.directive.outcome is Outcome.FAILED for _ in loop.run(8))
    assert "aborted" in loop.directive.reason
    roe = loop.estimate.orbit.roe
    assert abs(roe[0]) < 2
    assert min(np.hypot(*roe[2:4]), np.hypot(*roe[4:])) > 50


def test_a_plan_is_dropped_if_control_flew_the_one_that_it_replaced():
    loop = Loop(approach())
    next(loop for _ in loop.run(2) if loop.directive.burns)
    queue, old = loop.mission.burns, loop.directive.burns
    assert queue.offer(old)
    flown = replace(loop.actuation, burn_started=old[0].id, burn_finished=old[0].id)
    queue.update(loop.estimate, flown)
    assert not queue.pending
    assert "replaced" in queue.dropped
