"""`kill -9` of each node in the middle of an orbital burn, and a rival in a simulation."""

import contextlib
import itertools
import subprocess

import psutil
import pytest
from lab import open_lab, saved
from missions import approach

import gnc_nodes

pytest.importorskip("rclpy")
pytestmark = pytest.mark.timeout(600)  # a first run compiles

from air_table import alive, domain_of, gnc, node_process, private_domain  # noqa: E402
from spacecraft_gnc.msg import Actuation, ThrusterCommand  # noqa: E402

from gnc_nodes.ros import qos  # noqa: E402

ROLES = "control", "guidance", "navigation"
COMMANDS = "/chaser/thrusters/command"


def long_burns():
    """Each lasts several periods."""
    keys = approach(
        start=[0, -900, 0, 200, 0, -200],
        gates=[(-500, 100, 0.1)],
        thrusters={"thrust": "0.03 N"},
        control_period=60,
    )
    for sensor in keys["vehicles"]["chaser"]["sensors"]:
        sensor["period"] = 60
    return keys


class Flight:
    """Holds the simulator still, so that what is done to the nodes falls in a chosen period."""

    def __init__(self, lab, stack, simulator):
        self.lab, self.stack, self._simulator = lab, stack, simulator
        self.actuations = lab.hear(Actuation, "/chaser/control/actuation", qos.EVERY)
        self.diagnostics, self._burn = lab.watch_diagnostics(), 0

    @contextlib.contextmanager
    def held_in_a_burn(self):
        while True:
            self.lab.until(lambda: self._in_a_new_burn() or not alive(self._simulator), 150)
            assert alive(self._simulator), "the mission ended too soon"
            self._simulator.suspend()
            self.lab.spin(0.3)
            if self._in_a_new_burn():
                break
            self._simulator.resume()
        self._burn = self.actuations[-1].burn_started
        yield self.actuations[-1]
        self._simulator.resume()

    def kill_in_a_burn(self, role):
        with self.held_in_a_burn() as last:
            node_process(self.stack, role).kill()
            since = len(self.actuations)
        self.lab.until(lambda: (f"/chaser/{role}", "node_restarted") in self.diagnostics)
        self.lab.until(lambda: len(self.actuations) > since + 4)
        assert not all(any(a.on_time) for a in self.actuations[since : since + 4]), role
        return last.burn_started, since

    def _in_a_new_burn(self):
        last = self.actuations[-1] if self.actuations else Actuation()
        return any(last.on_time) and last.burn_started > max(last.burn_finished, self._burn)


def kill_each_node(flight):
    killed = {role: flight.kill_in_a_burn(role) for role in ROLES}
    burn, since = killed["control"]
    assert all(a.burn_started > burn for a in flight.actuations[since:] if any(a.on_time))
    begun = [a.burn_started for a in flight.actuations if len(a.on_time)]
    assert begun == sorted(begun)


def restarted(summary):
    faults = (fault for fault in summary["faults"] if fault["kind"] == "node_restarted")
    return sorted(fault["source"] for fault in faults)


def judge(folder, undisturbed):
    summary = gnc_nodes.read(folder).summary
    assert summary["success"], summary["reason"]
    (leg,) = summary["vehicles"]["chaser"]["legs"]
    assert leg["start"] < 300
    spent = summary["vehicles"]["chaser"]["delta_v"]
    assert spent < 1.5 * gnc_nodes.read(undisturbed).summary["vehicles"]["chaser"]["delta_v"]
    assert not [f for f in summary["faults"] if f["kind"].startswith(("thruster", "clock_jump"))]
    return summary


def test_a_simulation_survives_the_killing_of_each_node_and_a_second_commander(fly, tmp_path):
    path, out = saved(tmp_path, long_burns()), tmp_path / "run"
    with (
        gnc("run", path, "--out", out, "--speed", 6000, stderr=subprocess.PIPE) as stack,
        open_lab(domain_of(stack)) as lab,
    ):
        lab.until(lambda: len(stack.children()) == 4)
        flight = Flight(lab, stack, node_process(stack, "simulator"))
        kill_each_node(flight)
        a_rival_is_refused(flight)
        assert stack.wait(150) == 0
    summary = judge(out, fly(path, record="summary"))
    assert restarted(summary) == sorted(ROLES)
    rivals = {fault["source"] for fault in summary["faults"] if fault["kind"] == "second_commander"}
    assert rivals == {"control", "simulator"}
    report = (out / "report.html").read_text()
    assert "node_restarted" in report
    assert "second_commander" in report


def a_rival_is_refused(flight):
    lab = flight.lab
    rival = lab.node.create_publisher(ThrusterCommand, COMMANDS, 10)
    wanted = {(name, "second_commander") for name in ("/simulator", "/chaser/control")}

    def noticed():
        rival.publish(ThrusterCommand(on_time=[50.0, 0, 0, 0, 0, 0]))
        return wanted <= flight.diagnostics

    lab.until(noticed)


def the_plant_waits_for_a_busy_node(flight, role):
    flight.lab.until(lambda: flight.actuations, 150)
    (busy := node_process(flight.stack, role)).suspend()
    flight.lab.spin(0.5)
    t = flight.actuations[-1].header.stamp.sec
    flight.lab.spin(2.0)
    assert flight.actuations[-1].header.stamp.sec <= t + 120
    busy.resume()


def test_nodes_on_hardware_topics_survive_the_same_and_the_recorder_goes_on(fly, tmp_path):
    path, truth, out = saved(tmp_path, long_burns()), tmp_path / "truth", tmp_path / "run"
    flags = "--plant", "external", "--arm", "--use-sim-time", "--out", out
    with (
        private_domain() as domain,
        gnc("run", path, *flags) as stack,
        open_lab(domain) as lab,
    ):
        # Any faster, and the burns could all go by while a new process finds the others.
        plant = lab.plant(path, truth, speed=2000)
        flight = Flight(lab, stack, psutil.Process(plant.pid))
        the_plant_waits_for_a_busy_node(flight, "guidance")
        lab.until(lambda: len(flight.actuations) > 20, 150)
        with flight.held_in_a_burn():
            lab.spin(1.5)  # a checkpoint
            node_process(stack, "recorder").kill()
            lab.until(lambda: ("/chaser/recorder", "node_restarted") in flight.diagnostics)
            lab.until(lambda: ("/chaser/control", "clock_paused") in flight.diagnostics)
            lab.until(lambda: not any(flight.actuations[-1].on_time))
        kill_each_node(flight)
        lab.until(lambda: plant.poll() is not None, 150)
        lab.spin(0.5)
        stack.terminate()
        assert stack.wait(100) == 0
    judge(truth, fly(path, record="summary"))
    run = gnc_nodes.read(out)
    assert restarted(run.summary) == sorted([*ROLES, "recorder"])
    assert "clock_paused" in (out / "report.html").read_text()
    t = run.estimate["chaser"]["t"]
    assert t[0] < 300
    assert all(earlier <= later for earlier, later in itertools.pairwise(t))
    assert t[-1] == pytest.approx(gnc_nodes.read(truth).summary["duration"], abs=600)
