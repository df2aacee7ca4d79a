import numpy as np
import pytest
from missions import approach

from gnc_nodes.scenario import loading
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.sim.valves import Valves

EXACT = {"magnitude_sigma": 0, "direction_sigma": 0}


def valves_of(keys):
    return Valves.of(loading.from_mapping(keys), "chaser", seed=0)


def impulse(valves, start, end):
    return sum((push.end - push.start) * push.force_body for push in valves.pushes(start, end))


def test_a_command_replaces_the_last_after_the_delay():
    valves = valves_of(approach(thrusters=EXACT, truth={"valve_delay": 0.5}))
    valves.command(0, np.array([30.0, 0, 2, 0, 0, 0]))
    assert impulse(valves, 0, 10) == pytest.approx([20 * 9.5, 20 * 2, 0])
    valves.command(10, np.zeros(6))
    assert impulse(valves, 10, 20) == pytest.approx([20 * 0.5, 0, 0])


def test_errors_and_mass_flow_are_as_stated():
    valves, pushes = valves_of(approach()), []
    for t in range(2000):
        valves.command(t, np.array([1.0, 0, 0, 0, 0, 0]))
        pushes += valves.pushes(t, t + 1)
    forces = np.array([push.force_body for push in pushes]) / 20
    assert forces.std(axis=0) == pytest.approx([0.02, np.radians(0.5), np.radians(0.5)], rel=0.05)
    assert np.mean([push.mass_flow for push in pushes]) == pytest.approx(
        20 / 220 / 9.80665, rel=2e-3
    )


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"truth": {"mass": 300, "propellant": 350}}, "less than the vehicle's mass"),
        ({"truth": {"propellant": 5}, "thrusters": {"isp": None}}, "no thruster has an `isp`"),
    ],
)
def test_a_tank_that_makes_no_sense_is_refused(keys, told):
    with pytest.raises(InputError, match=told):
        valves_of(approach(**keys))
