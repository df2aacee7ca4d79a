from dataclasses import replace

import numpy as np
import pytest
from inspectors import couples, degrees_between, degrees_off_target, inspector, sensor
from missions import Loop
from scipy.spatial.transform import Rotation

from gnc_nodes.astro.frames import rtn_axes
from gnc_nodes.signals.directive import Burn
from gnc_nodes.signals.measurements import RangeBearing

ASKEW = {"rpy": [1.0, 2.0, 0.3], "rate": [0.004, -0.004, 0.002]}


def degrees_off_rtn(truth):
    along_rtn = Rotation.from_matrix(rtn_axes(truth["chaser"].state).T).as_quat()
    return degrees_between(truth["chaser"].attitude, along_rtn)


@pytest.mark.parametrize(("period", "limit"), [(2, 0.05), (10, 0.15), (60, 1.5)])
def test_wheels_hold_the_camera_on_the_target_at_any_period(period, limit):
    keys, chaser = inspector(period)
    chaser["truth"]["inertia_tensor"] = [125, 105, 110, 5, -8, 3]
    loop = Loop(keys).skip(period / 300 + 0.03)
    assert max(degrees_off_target(loop.truth) for _ in loop.run(period / 60)) < limit
    assert loop.actuation.delta_v == 0


@pytest.mark.parametrize(("wheels", "limit"), [(True, 0.05), (False, 2.5)])
def test_a_tumbling_start_settles_along_rtn(wheels, limit):
    keys, chaser = inspector(pointing="rtn")
    sensor(chaser, "range_bearing")["field_of_view"] = None
    chaser["start"] |= ASKEW
    if not wheels:
        chaser["attitude"]["wheels"] = None
        chaser["thrusters"] |= {"layout": couples(), "thrust": 2}
    loop = Loop(keys)
    assert max(np.linalg.norm(loop.truth["chaser"].omega_body) for _ in loop.run(0.1)) < 0.035
    slewed = loop.actuation.delta_v
    assert max(degrees_off_rtn(loop.truth) for _ in loop.run(0.4)) < limit
    assert loop.actuation.delta_v - slewed < 0.01


def test_a_camera_sees_only_ahead_and_is_swept_until_it_finds_the_target():
    keys, chaser = inspector(roe=[0, -1000, 0, 100, 0, -100])
    chaser["start"] |= ASKEW
    loop, seen = Loop(keys), []

    def note(measurements):
        sighted = any(isinstance(sample, RangeBearing) for sample in measurements)
        seen.append((sighted, degrees_off_target(loop.plant.truth()) < 30))
        return measurements

    loop.skip(0.5, tamper=note)
    assert seen[0] == (False, False)
    assert all(sighted == in_view for sighted, in_view in seen)
    assert loop.estimate.usable
    assert degrees_off_target(loop.truth) < 0.1


@pytest.mark.parametrize("can_dump", [True, False])
def test_full_wheels_are_dumped_or_else_reported(can_dump):
    wheels = {"max_torque": 0.02, "max_momentum": 0.15}
    keys, chaser = inspector(pointing="rtn", inertia=[60, 150, 150, 30, 0, 0], wheels=wheels)
    sensor(chaser, "range_bearing")["field_of_view"] = None  # gravity gradient fills the z wheel
    if can_dump:
        chaser["thrusters"] |= {"layout": couples(), "thrust": 2}
    loop = Loop(keys).skip(0.6)
    assert [fault.kind for fault in loop.actuation.faults] == ["wheel_saturated"] * (not can_dump)
    assert (degrees_off_rtn(loop.truth) < 1) == can_dump


def test_pointing_goes_on_with_the_wheels_that_are_not_full():
    wheels = {"max_torque": 0.02, "max_momentum": 0.15}
    keys, chaser = inspector(pointing="rtn", inertia=[60, 150, 150], wheels=wheels)
    sensor(chaser, "range_bearing")["field_of_view"] = None
    chaser["start"] |= {"rate": [0.0005, 0, 0.002]}  # twice what the z wheel can take up
    loop, held = Loop(keys), np.zeros(3)
    for _ in loop.run(0.05):
        held -= 10 * loop.actuation.wheel_torque_body
        assert np.abs(held).max() < 0.1501
    assert [fault.kind for fault in loop.actuation.faults] == ["wheel_saturated"]
    assert np.linalg.norm(loop.truth["chaser"].omega_body) < 0.0012


@pytest.mark.parametrize("turns", [False, True])
def test_a_burn_is_delivered_in_rtn_whatever_the_attitude(turns):
    keys, chaser = inspector(roe=[0, -300, 0, 100, 0, -100], turn_to_burn=turns)
    chaser["thrusters"] |= {"magnitude_sigma": 0, "direction_sigma": 0}
    loop, burn = Loop(keys), Burn(400.0, np.array([0.03, -0.04, 0.02]), 1)
    coasting, guide = Loop(keys).skip(0.068), loop.mission.step
    loop.mission.step = lambda *inputs: replace(guide(*inputs), burns=(burn,))
    own = loop.skip(0.068).truth["chaser"].state
    change_rtn = rtn_axes(own) @ (own - coasting.truth["chaser"].state)[3:]
    np.testing.assert_allclose(change_rtn, burn.dv_rtn, atol=7e-4)
    waste = loop.actuation.delta_v / np.linalg.norm(burn.dv_rtn)
    assert waste < 1.01 if turns else waste > 1.3
