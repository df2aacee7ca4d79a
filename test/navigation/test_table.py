import math
from dataclasses import replace

import numpy as np
import pytest
from table_flight import POSE, flown, table, vehicle, yaw_of

from gnc_nodes.navigation.table import TableNavigator
from gnc_nodes.navigation.table.frames import Mounting
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.scenario.schema.sensors import Mount
from gnc_nodes.signals.estimate import Tracking
from gnc_nodes.signals.measurements import ImuSample, Pose

NAN = np.full(3, math.nan)
C, S = math.cos(math.radians(15)), math.sin(math.radians(15))  # a turn of 30 degrees
H = math.sqrt(0.5)


def pose(t, position, attitude, v_body=NAN, omega_body=NAN):
    return Pose(t, 0, *(np.array(v, dtype=float) for v in (position, attitude, v_body, omega_body)))


def planar(t, x, y, yaw):
    return pose(t, (x, y, 0), (0, 0, math.sin(yaw / 2), math.cos(yaw / 2)))


@pytest.mark.parametrize(
    ("frame", "mount", "position", "attitude", "expected"),
    [
        # 1 m north and 2 m east, heading 30 degrees east of north.
        ("ned", {}, (1, 2, -0.4), (0, 0, S, C), (2, 1, 60)),
        # Y-up has z towards the viewer, which is our -y; a turn about its y is a turn to the left.
        ("y_up", {}, (1, 0.4, 2), (0, S, 0, C), (1, -2, 30)),
        # Facing +y, so markers 10 cm ahead and 20 cm to the left are at -0.2, +0.1.
        ("z_up", {"position": (0.1, 0.2, 0.3)}, (0.8, 2.1, 0.3), (0, 0, H, H), (1, 2, 90)),
        # Markers rolled a quarter turn, on a body that faces +y: a third of a turn about (1, 1, 1).
        ("z_up", {"rpy": (math.pi / 2, 0, 0)}, (1, 2, 0), (0.5, 0.5, 0.5, 0.5), (1, 2, 90)),
        # Facing north, with markers 10 cm to the left, which is west.
        ("ned", {"position": (0, 0.1)}, (1, 1.9, 0), (0, 0, 0, -1), (2, 1, 90)),
    ],
)
def test_worked_frames(frame, mount, position, attitude, expected):
    x, y, degrees = expected
    got = Mounting(Mount(**mount), frame).pose(pose(0, position, attitude))
    assert got.pose == pytest.approx([x, y, math.radians(degrees)])
    assert got.upright == pytest.approx(1)


def test_worked_twist_and_imu():
    # Forward at 1 m/s, to the right at 2, turning right; the markers are 0.1 m ahead.
    sample = pose(0, (0, 0, 0), (0, 0, 0, 1), (1, 2, 0), (0, 0, 0.5))
    twist = Mounting(Mount(position=(0.1, 0)), "ned").pose(sample).twist_body
    assert twist == pytest.approx([1, -2 + 0.05, -0.5])
    # Upside down and 0.1 m ahead on a body that spins at 2 rad/s, it feels only its own circling.
    imu = ImuSample(0, 0, np.array([0, 0, -2.0]), np.array([-0.4, -0.3, -9.8]))
    rate, force = Mounting(Mount(position=(0.1, 0), rpy=(math.pi, 0, 0))).imu(imu, 3.0)
    assert rate == pytest.approx(2) and force == pytest.approx([0, 0])


@pytest.mark.parametrize("frame", ["y_up", "ned"])
def test_flies_on_odometry_and_an_imu_that_are_mounted_askew(frame):
    mount = {"position": [0.1, -0.2, 0.3], "rpy": [0.3, -0.2, 2.0]}
    sensors = [
        POSE | {"frame": frame, "mount": mount, "message": "odometry", "latency": 0.04},
        {"type": "imu", "period": 0.02, "mount": mount},
    ]
    log = flown(table(vehicle(goal=(0.5, 0.4), yaw=1.0, within=12, sensors=sensors)), until=16)
    assert log.rms_from((0.5, 0.4), since=13) < 0.003
    assert yaw_of(log.truth[-1]) == pytest.approx(1, abs=0.01)


def test_a_gyro_carries_yaw_through_a_gap_in_which_the_vehicle_is_turned():
    settings = from_mapping(
        table(vehicle(sensors=[POSE, {"type": "imu", "period": 0.02}]))
    ).flight_settings("craft")
    navigator, random = TableNavigator(settings), np.random.default_rng(0)
    for t in np.arange(0, 5, 0.02):
        rate = 0.002 * max(t - 3, 0) + 0.01  # with a bias
        samples = [ImuSample(t, 1, np.array([0, 0, rate]), NAN)]
        if t < 3:
            samples.append(planar(t, *(1 + 2e-4 * random.normal(size=2)), 0.0))
        estimate = navigator.step(t, samples, None)
    assert yaw_of(estimate) == pytest.approx(0.004, abs=0.0015)


def test_order_repeats_and_the_sign_of_q_make_no_difference():
    random = np.random.default_rng(0)
    times = np.arange(1, 151) / 50
    track = np.c_[1 + 0.02 * times, 0.01 * times**2, 3 + 0.2 * times]
    rows = np.c_[times, track + 1e-4 * random.normal(size=track.shape)]
    tidy, messy = TableNavigator(None), TableNavigator(None)
    for batch in np.split(rows, 30):
        samples, t = [planar(*row) for row in batch], batch[-1, 0]
        expected = tidy.step(t, samples, None)
        for sample in [samples[k] for k in (4, 0, 2, 4, 3, 1, 0)]:
            flipped = replace(sample, attitude=sample.attitude * random.choice([-1, 1]))
            got = messy.step(t, [flipped], None)
    assert got.velocity == pytest.approx(expected.velocity, abs=2e-4)
    assert got.velocity == pytest.approx([0.02, 0.06, 0], abs=2e-3)
    assert got.omega_body[2] == pytest.approx(0.2, abs=5e-3)


def test_the_tilt_is_estimated_and_the_errors_match_their_sigma():
    log = flown(table(vehicle(), tilt=[1e-3, -5e-4]), until=20)
    tilt = np.mean([estimate.disturbance[:2] for estimate in log.estimates[100:]], axis=0) / 9.80665
    assert tilt == pytest.approx([1e-3, -5e-4], abs=1e-4)
    sigmas = [
        (estimate.position - truth.state[:3])[:2] / np.sqrt(estimate.covariance.diagonal()[:2])
        for estimate, truth in zip(log.estimates[20:], log.truth[20:], strict=True)
    ]
    assert 0.5 < np.std(sigmas) < 1.5


LOSSES = {
    "silent": lambda sample, last: None,
    "NaN": lambda sample, last: replace(sample, position=NAN),
    "zeros": lambda sample, last: pose(sample.t, (0, 0, 0), (0, 0, 0, 1)),
    "all zeros": lambda sample, last: pose(sample.t, (0, 0, 0), (0, 0, 0, 0)),
    "frozen": lambda sample, last: replace(last, t=sample.t),
    "stamp": lambda sample, last: last,
    "from the clock": lambda sample, last: replace(sample, t=sample.t - 5),
}


@pytest.mark.parametrize("form", LOSSES)
def test_any_loss_of_tracking_closes_the_valves_and_flight_resumes(form):
    good = []

    def sensed(t, samples):
        if 3 < t <= 5:
            return [bad for sample in samples if (bad := LOSSES[form](sample, good[-1]))]
        good.extend(samples)
        return samples

    log = flown(table(vehicle(within=1), tilt=[1e-3, 0]), until=14, sensed=sensed)
    assert log.firing[25:30].any() and not log.firing[34:51].any()
    assert log.estimates[50].status is Tracking.LOST
    assert form in log.estimates[50].faults[0].detail
    assert not log.estimates[51].faults and log.rms_from((0.3, 0.2), since=13) < 0.002


# The second says in its file that there is noise, and has none.
@pytest.mark.parametrize(("start", "sigma"), [((0, 0), 0.0), ((0.3, 0.2), 1e-30)])
def test_a_noise_free_pose_at_rest_does_not_lock_the_vehicle_out(start, sigma):
    exact = POSE | {"position_sigma": sigma, "angle_sigma": 0}
    craft = vehicle(start, sensors=[exact], hold=3, within=1)
    craft["mission"].append(vehicle(goal=(0.5, 0.2))["mission"][0])
    log = flown(table(craft, tilt=[0, 0]), until=15)
    assert not any(estimate.faults for estimate in log.estimates)
    assert math.dist(log.xy[-1], (0.5, 0.2)) < 0.005


def test_a_pose_that_is_frozen_from_the_start_is_found_out():
    def sensed(t, samples):
        return [planar(sample.t, 0.3, 0.2, 0) for sample in samples]

    log = flown(table(vehicle(goal=(1, 1))), until=3, sensed=sensed)
    assert log.firing.any() and np.ptp(log.t[log.firing]) < 0.4


def test_a_glitch_is_ignored_and_a_jump_made_unseen_is_believed():
    def sensed(t, samples):
        jump = np.array([0.5, 0, 0]) * (2 < t < 2.25 or t > 4)
        seen = [] if 4 < t < 4.15 else samples
        return [replace(sample, position=sample.position + jump) for sample in seen]

    log = flown(table(vehicle()), until=5, sensed=sensed)
    assert max(abs(estimate.position[0] - 0.3) for estimate in log.estimates[:44]) < 0.01
    assert log.estimates[-1].usable and log.estimates[-1].position[0] > 0.75


def test_the_velocity_of_a_real_log(shared):
    rows = np.loadtxt(shared / "data/spot-2022/red.csv", delimiter=",", skiprows=1)
    navigator = TableNavigator(None)
    velocity = {row[0]: navigator.step(row[0], [planar(*row)], None).velocity[:2] for row in rows}
    t, first = np.unique(rows[:, 0], return_index=True)
    errors = []
    for now in t[(t >= 30) & (t <= 200)]:
        near = abs(t - now) <= 1
        errors.append(velocity[now] - np.polyfit(t[near] - now, rows[first][near, 1:3], 2)[1])
    sizes = np.hypot(*np.transpose(errors))
    assert math.sqrt(np.mean(sizes**2)) < 1.5e-3 and sizes.max() < 0.01
