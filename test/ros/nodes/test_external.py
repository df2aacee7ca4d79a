"""`--plant external`, against a table that only publishes poses and reads commands."""

import contextlib
import json

import numpy as np
import pytest

import gnc_nodes

pytest.importorskip("rclpy")
pytestmark = [pytest.mark.real_time, pytest.mark.timeout(600)]  # a first run compiles

from air_table import LOSSES, AirTable, gnc, node_process, private_domain  # noqa: E402
from nav_msgs.msg import Odometry, Path  # noqa: E402
from spacecraft_gnc.msg import ThrusterCommand  # noqa: E402
from std_msgs.msg import Bool  # noqa: E402
from visualization_msgs.msg import MarkerArray  # noqa: E402

from gnc_nodes.tools.cli import main  # noqa: E402

FIRST, LAST = [-1.1, 0.0], [-1.0, 0.2]


@contextlib.contextmanager
def flight(folder, pose_period, *flags):
    keys = gnc_nodes.load("table")
    keys["vehicles"]["atmos"]["mission"] = [
        {"goto": {"position": FIRST, "yaw": 0.0, "within": 6, "tolerance": 0.05}},
        {"goto": {"position": LAST, "yaw": 0.5, "within": 40, "hold": 2, "tolerance": 0.02}},
    ]
    keys["vehicles"]["atmos"]["sensors"][0]["period"] = pose_period
    if "--use-sim-time" in flags:  # a driver, though with no board it moves nothing
        keys["vehicles"]["atmos"]["hardware"] = {"type": "serial", "port": str(folder / "none")}
    (path := folder / "scenario.json").write_text(json.dumps(keys))
    with (
        private_domain(),
        gnc("run", path, "--plant", "external", "--out", folder / "run", *flags) as stack,
        AirTable(keys, sim_time="--use-sim-time" in flags) as table,
    ):
        table.connect()
        yield stack, table


def send(table, *order):
    status = main(["send", "atmos", *map(str, order)])
    table.wait_until(lambda: False, 0.1)  # let it take effect while the clock stands still
    return status


def latest(table, kind, topic):
    heard = []
    subscription = table.node.create_subscription(kind, topic, heard.append, 1)
    for _ in range(300):
        table.run(0.1)
        if table.wait_until(lambda: heard, 0.1):
            break
    table.node.destroy_subscription(subscription)
    return heard[-1]


def distance(table, goal):
    return np.linalg.norm(table.pose[:2] - goal)


def shove(table):
    """So that the valves have work to do."""
    table.rate[:2] += 0.02 * (-1) ** round(table.t), 0.0
    assert table.run(0.6).any()


def reported(table, text, seconds=10):
    return table.wait_until(lambda: any(text in s.message for s in table.diagnostics), seconds)


def test_in_real_time_it_flies_when_armed_and_closes_the_valves_as_it_ends(tmp_path):
    with flight(tmp_path, 0.02, "--arm") as (stack, table):
        for _ in range(100):
            if table.run(0.5).any() and distance(table, FIRST) < 0.05:
                break
        assert distance(table, FIRST) < 0.05
        assert not table.commands[0][1].any()
        for speed in 0.3, 5.0:
            it_follows_stamps_that_run_at(table, speed)
        table.start_clock()
        a_stamp_from_the_future_is_dropped(table)
        stamps_that_jump_are_taken_up(table, -1e6)
        table.floating = False  # nobody moves it while an order is sent
        assert [send(table, order) for order in ("pause", "abort", "resume")] == [0, 0, 1]
        for _ in range(100):
            table.run(0.2)
            if any("aborted" in status.message for status in table.diagnostics):
                break
        table.run(1.0)  # the recorder hears it with the next commands
        stack.terminate()
        assert table.wait_until(lambda: stack.poll() is not None, 100)
        assert not table.commands[-1][1].any()
        assert stack.returncode == 1
    run = gnc_nodes.read(tmp_path / "run")
    assert "the operator aborted" in run.summary["reason"]
    assert not run.truth
    assert 0 <= run.estimate["atmos"]["t"][0] < 10
    assert len(run.pulses["atmos"]["t"]) > 3
    assert run.estimate["atmos"]["t"][-1] == pytest.approx(table.t, abs=10)
    assert_recorded(tmp_path / "run", "clock_rate", "clock_jump")


def assert_recorded(folder, *kinds):
    faults, report = gnc_nodes.read(folder).summary["faults"], (folder / "report.html").read_text()
    assert {fault["kind"] for fault in faults} >= set(kinds)
    assert all(kind in report for kind in kinds)


def fly_until(table, condition, seconds):
    end = table.t + seconds
    while not condition():
        assert table.t < end, "it never happened"
        table.run(0.1)


def says(table, text):
    return any(text in pair.value for status in table.diagnostics for pair in status.values)


def paces(table, speed):
    found = (
        p.value for status in table.diagnostics for p in status.values if p.key == "clock_rate"
    )
    return any((float(detail.split()[4]) > 1) == (speed > 1) for detail in found)


def beat(table):
    """The usual step between the last commands' stamps."""
    return np.median(np.diff(table.stamps[-10:]))


def it_follows_stamps_that_run_at(table, speed):
    table.start_clock(speed)
    table.diagnostics.clear()
    fly_until(table, lambda: paces(table, speed), 30 * speed)
    assert beat(table) == pytest.approx(0.1, abs=0.03)
    assert np.median(np.diff([t for t, _ in table.commands[-10:]])) == pytest.approx(0.1, abs=0.05)


def a_stamp_from_the_future_is_dropped(table):
    table.clock_offset += 3600
    table.run(0.02)
    table.clock_offset -= 3600
    table.run(0.5)
    assert np.diff(table.stamps[-20:]).max() < 60


def stamps_that_jump_are_taken_up(table, jump):
    table.diagnostics.clear()
    table.clock_offset += jump
    fly_until(table, lambda: says(table, "jumped by"), 10)
    table.rate[1] += 0.02
    count = len(table.commands)
    fly_until(table, lambda: any(on.any() for _, on in table.commands[count:]), 10)
    assert np.abs(np.diff(table.stamps[-30:])).max() < 60


def test_a_session_in_the_lab(tmp_path):
    """One flight for many checks, since starting the nodes takes longer than any of them."""
    with flight(tmp_path, 0.05, "--use-sim-time") as (stack, table):
        assert reported(table, "valves closed")
        node_process(stack, "adapter").kill()
        nothing_fires_until_armed(table)
        for loss in LOSSES:
            tracking_loss_closes_the_valves(table, loss)
        for role in "navigation", "guidance", "control":
            a_killed_node_comes_back(stack, table, role)
        table.run(40)
        assert distance(table, LAST) < 0.005
        the_clock_may_pause_or_run_at_any_rate(table)
        the_clock_may_start_again(table)
        it_can_be_watched(table)
        the_operator_steers(table)
        a_second_commander_stops_it(table)
        the_emergency_stop_latches(stack, table)
        stack.terminate()
        assert stack.wait(100) == 0
    summary = gnc_nodes.read(tmp_path / "run").summary
    assert len(summary["vehicles"]["atmos"]["legs"]) == 2
    by_the_driver = {fault["kind"] for fault in summary["faults"] if fault["source"] == "adapter"}
    assert by_the_driver == {"node_restarted", "second_commander"}
    silences = "tracking_lost", "navigation_silent", "guidance_silent"
    clocks = "clock_jump", "clock_paused"
    assert_recorded(tmp_path / "run", *silences, *clocks, "node_restarted", "second_commander")


def nothing_fires_until_armed(table):
    table.floating = False
    idle = table.run(2)
    assert len(idle) >= 18
    assert not idle.any()
    assert not latest(table, Bool, "/atmos/flotation").data
    assert send(table, "pulse", 0, "50ms") == 1
    assert send(table, "arm") == 0
    table.floating = True
    table.run(8)
    assert distance(table, FIRST) < 0.05
    assert latest(table, Bool, "/atmos/flotation").data


def tracking_loss_closes_the_valves(table, loss):
    shove(table)
    lost_at = table.t
    assert len(table.run(1.0, loss)) >= 8, loss
    assert table.valves_closed_since() <= lost_at + 0.5, loss
    assert table.wait_until(table.is_heard)
    assert table.run(1.0).any(), loss


def a_killed_node_comes_back(stack, table, role):
    shove(table)
    table.diagnostics.clear()
    stack.suspend()  # so that no successor comes before the valves have been seen to close
    node_process(stack, role).kill()
    killed_at = table.t
    table.coast(1.6)
    assert table.valves_closed_since() <= killed_at + (1.3 if role == "guidance" else 0.2), role
    if role != "control":
        arrived, on_time = table.commands[-1]  # zeros are sent, for a driver that has no lease
        assert arrived > killed_at + 0.8 and not on_time.any(), role
        assert reported(table, f"{role}_silent")
    table.diagnostics.clear()
    stack.resume()
    assert table.wait_until(lambda: f"/atmos/{role}" in {s.name for s in table.diagnostics}), role
    for _ in range(100):  # the others find it in their own time
        table.wait_until(lambda: False, 0.3)
        if fired := table.run(0.1).any():
            break
    assert fired, role
    assert says(table, f"/atmos/{role}: the atmos/{role} process was killed"), role


def the_clock_may_pause_or_run_at_any_rate(table):
    table.rate[0] += 0.03
    fly_until(table, lambda: table.commands[-1][1].any(), 2)
    table.diagnostics.clear()
    assert reported(table, "clock_paused", 20)
    assert table.wait_until(lambda: not table.commands[-1][1].any(), 5)
    assert table.run(0.5).any()
    for speed, seconds in (0.3, 0.5), (5.0, 5.0):
        count = len(table.commands)
        table.coast(seconds, speed)
        assert 0 < len(table.commands) - count <= 10 * seconds + 3, speed
    table.run(8)
    assert distance(table, LAST) < 0.005


def the_clock_may_start_again(table):
    table.clock_offset = 1.0 - table.t
    table.coast(0.5)
    shove(table)
    table.run(8)
    assert distance(table, LAST) < 0.003


def it_can_be_watched(table):
    odometry = latest(table, Odometry, "/atmos/odometry")
    assert odometry.pose.pose.position.y == pytest.approx(LAST[1], abs=0.005)
    assert latest(table, Path, "/atmos/path").poses[0].pose.position.x == pytest.approx(
        -1.2, abs=0.01
    )
    drawn = {marker.ns for marker in latest(table, MarkerArray, "/markers").markers}
    assert drawn >= {"edges", "obstacles", "atmos/body", "atmos/trail"}


def the_operator_steers(table):
    assert send(table, "goal", -1, "30cm", "--yaw", "30deg") == 0
    table.run(10)
    assert distance(table, [-1, 0.3]) < 0.02
    count = len(table.commands)
    with gnc("send", "atmos", "pulse", 5, "50ms") as sending:  # a pulse needs the clock to run
        while sending.poll() is None:
            table.coast(0.1)
    table.run(0.3)
    assert sending.returncode == 0
    assert [0, 0, 0, 0, 0, 0.05, 0, 0] in [on.round(3).tolist() for _, on in table.commands[count:]]
    assert send(table, "resume") == 0
    table.run(12)  # of the 40 s that the leg takes, begun again
    assert distance(table, LAST) < 0.08


def a_second_commander_stops_it(table):
    rival = table.node.create_publisher(ThrusterCommand, "/atmos/thrusters/command", 10)
    for _ in range(100):
        rival.publish(ThrusterCommand(on_time=8 * [0.0]))
        table.run(0.1)
        if len({s.name for s in table.diagnostics if "second_commander" in s.message}) == 2:
            break  # both control and the driver have noticed
    table.rate[1] += 0.02
    rival.publish(ThrusterCommand(on_time=8 * [0.0]))
    assert not table.run(0.3).any()
    table.wait_until(lambda: False, 1.5)
    assert table.run(4).any()


def the_emergency_stop_latches(stack, table):
    shove(table)
    assert send(table, "stop") == 0
    assert table.wait_until(lambda: table.valves_closed_since() <= table.t, 5)
    table.floating = False
    assert not latest(table, Bool, "/atmos/flotation").data
    node_process(stack, "control").kill()
    table.wait_until(lambda: False, 0.5)
    table.diagnostics.clear()
    assert reported(table, "emergency stop", seconds=200)  # by its successor
    assert send(table, "arm") == 1
    assert send(table, "reset") == 0
    assert not table.run(1).any()
    assert send(table, "arm") == 0
    table.floating = True
    shove(table)
