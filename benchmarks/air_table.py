"""An air-bearing table that knows the flight nodes by their public topics alone.

It has physics of its own, publishes poses and reads commands. The tests use it too.
"""

import contextlib
import math
import os
import signal
import sys
import tempfile
import time

import numpy as np
import psutil
import rclpy
from builtin_interfaces.msg import Time
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import qos_profile_sensor_data
from rosgraph_msgs.msg import Clock
from spacecraft_gnc.msg import ThrusterCommand

from gnc_nodes.ros.isolation import isolated
from gnc_nodes.ros.session import scratch_folder

LOSSES = ("silence", "nan", "zeros", "missing", "frozen")


def stamp(t):
    sec, nanosec = divmod(round(t * 1e9), 10**9)
    return Time(sec=sec, nanosec=nanosec)


@contextlib.contextmanager
def private_domain():
    """This process and its children in a ROS domain of their own, on loopback."""
    before = dict(os.environ)
    with isolated(before) as environment:
        os.environ.clear()
        os.environ.update(environment)
        try:
            yield int(environment["ROS_DOMAIN_ID"])
        finally:
            os.environ.clear()
            os.environ.update(before)


@contextlib.contextmanager
def gnc(*arguments, through=(), **options):
    """The `gnc` command as a child, of which nothing outlives the context."""
    command = [*through, sys.executable, "-m", "gnc_nodes", *map(str, arguments)]
    with tempfile.TemporaryDirectory(dir=scratch_folder()) as scratch:
        environment = os.environ | {"TMPDIR": scratch}
        process = psutil.Popen(command, start_new_session=True, env=environment, **options)
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait(60)


def domain_of(run):
    """The ROS domain that a simulation announces. Its standard error must be a pipe."""
    return int(next(line for line in run.stderr if b"ROS_DOMAIN_ID=" in line).rpartition(b"=")[2])


def node_process(parent, role):
    children = filter(alive, parent.children())
    (found,) = [child for child in children if any(a.endswith(role) for a in child.cmdline())]
    return found


def alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


class AirTable:
    """Flies the one vehicle of a resolved scenario, in real time or on a /clock of its own.

    On its own clock it waits for each command, so that a busy computer changes nothing.
    """

    def __init__(self, scenario, sim_time=False):
        ((name, vehicle),) = scenario["vehicles"].items()
        self.name, self._sim_time, self._period = name, sim_time, vehicle["control_period"]
        self._sensor, self._random = vehicle["sensors"][0], np.random.default_rng(1)
        thrusters, start = vehicle["thrusters"], vehicle["start"]
        layout = [(t["position"][:2], t["direction"][:2]) for t in thrusters["layout"]]
        wrench = np.array([[fx, fy, x * fy - y * fx] for (x, y), (fx, fy) in layout])
        self._effect = wrench * thrusters["thrust"] / [*2 * [vehicle["mass"]], vehicle["inertia"]]
        self._slope = 9.80665 * np.array([*scenario["world"]["tilt"], 0.0])
        self._magnitude_sigma = thrusters["magnitude_sigma"]
        self._scale = np.ones(len(layout))
        self._closes_at = np.zeros(len(layout))
        self.pose, self.rate = np.array([*start["position"], start["yaw"]]), np.zeros(3)
        self.t, self.floating = 0.0, True
        self.clock_offset = 0.0  # of stamps and /clock
        self.history = []  # t, x, y, yaw
        self.commands = []  # t of arrival, on-times
        self.stamps = []  # of the commands
        self._arrivals, self._published = [], []  # by `perf_counter`; of poses, with their stamps
        self.ages = []  # s from each command's stamp to its arrival, in real time
        self.diagnostics = []  # every status heard

        self._context = rclpy.Context()
        self._context.init(args=[])
        self.node = rclpy.create_node("air_table", context=self._context)
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self._clock = self.node.create_publisher(Clock, "/clock", 1) if sim_time else None
        self._poses = self._pose_publisher()
        topic = f"/{name}/thrusters/command"
        self.node.create_subscription(ThrusterCommand, topic, self._command, 10)
        self.node.create_subscription(
            DiagnosticArray, "/diagnostics", lambda m: self.diagnostics.extend(m.status), 100
        )
        self._speed, self._epoch = 1.0, 0.0
        self._message, self._wall_at_start = PoseStamped(), None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._executor.shutdown()
        self.node.destroy_node()
        self._context.shutdown()

    def wait_until(self, condition, seconds=200):
        """Listen, without moving."""
        deadline = time.monotonic() + seconds
        while not (met := condition()) and (left := deadline - time.monotonic()) > 0:
            self._executor.spin_once(timeout_sec=min(left, 0.01))
        return met

    def connect(self):
        """Wait for the flight nodes, which may be compiling."""

        def up():
            heard = {status.name.rpartition("/")[2] for status in self.diagnostics}
            return self.commands and heard >= {"navigation", "guidance", "control"}

        if not self.wait_until(up, 280):
            raise TimeoutError("the flight nodes did not come up")
        self.start_clock()

    def start_clock(self, speed=1.0):
        """From now on, its time runs at `speed` times the computer's."""
        self._speed, self._wall_at_start = speed, time.monotonic() - self.t / speed
        self._epoch = self._epoch or time.time() - self.t

    def run(self, seconds, loss=None):
        """Fly on, with a form of tracking `loss` if given. Returns the on-times that came."""
        first, step = len(self.commands), self._sensor["period"]
        if loss == "missing":
            self.node.destroy_publisher(self._poses)
        end = self.t + seconds - step / 2
        while self.t < end:
            due = (math.floor(self.t / step + 1e-6) + 1) * step
            if not self._sim_time:
                while (early := (due - self._elapsed()) / self._speed) > 0:
                    self._executor.spin_once(timeout_sec=early)
                due = self._elapsed()
            self._advance(due)
            self.history.append((self.t, *self.pose))
            self._publish(loss)
            if self._sim_time:
                self._hold_clock(silent=loss in ("silence", "missing"))
        if loss == "missing":
            self._poses = self._pose_publisher()
        return np.array([on_time for _, on_time in self.commands[first:]])

    def coast(self, seconds, speed=1.0):
        """As `run`, at about `speed` times real time, whether or not commands come."""
        for _ in range(round(seconds / self._sensor["period"])):
            self._advance(self.t + self._sensor["period"])
            self._publish(None)
            self.wait_until(lambda: False, self._sensor["period"] / speed)

    def delays(self, first, latency):
        """Seconds to each command from the pose whose stamp, plus `latency`, it bears."""
        taken, published = np.array(self._published).T
        poses = np.searchsorted(taken, np.array(self.stamps[first:]) - latency + 1e-5) - 1
        return np.array(self._arrivals[first:]) - published[poses]

    def is_heard(self):
        return self._poses.get_subscription_count() >= 2  # navigation and the recorder

    def valves_closed_since(self):
        """When the last valve closed, or will."""
        return self._closes_at.max()

    def _elapsed(self):
        return (time.monotonic() - self._wall_at_start) * self._speed

    def _pose_publisher(self):
        return self.node.create_publisher(
            PoseStamped, self._sensor["topic"], qos_profile_sensor_data
        )

    def _hold_clock(self, silent):
        self._executor.spin_once(timeout_sec=0)
        if silent:  # only the nodes' timers run, and they must not be left behind by the clock
            self.wait_until(lambda: False, 2 * self._sensor["period"])
        count, since = len(self.commands), self.t - self.commands[-1][0]
        if since > self._period * (1.8 if silent else 1.0) - 1e-6:
            patience = 5.0 if since > 2 * self._period else 0.05
            self.wait_until(lambda: len(self.commands) > count, patience)

    def _advance(self, t):
        step = t - self.t
        if step <= 0:
            return
        if self.floating:
            opened = np.clip(self._closes_at - self.t, 0, step) * self._scale
            (x, y, yaw), c, s = opened @ self._effect, np.cos(self.pose[2]), np.sin(self.pose[2])
            change = np.array([c * x - s * y, s * x + c * y, yaw]) + self._slope * step
            self.pose = self.pose + (self.rate + change / 2) * step
            self.rate = self.rate + change
        self.t = t

    def _command(self, message):
        self._arrivals.append(time.perf_counter())
        self.stamps.append(message.header.stamp.sec + message.header.stamp.nanosec / 1e9)
        if not self._sim_time and self._wall_at_start is not None:
            self.ages.append(time.time() - self.stamps[-1])
            self._advance(self._elapsed())
        on_time = np.array(message.on_time)
        self._closes_at = np.where(
            on_time > 0, self.t + on_time, np.minimum(self._closes_at, self.t)
        )
        self._scale = 1 + self._magnitude_sigma * self._random.standard_normal(len(on_time))
        self.commands.append((self.t, on_time))

    def _publish(self, loss):
        sensor, message = self._sensor, self._message
        if self._sim_time:
            self._clock.publish(Clock(clock=stamp(self.t + self.clock_offset)))
        if loss in ("silence", "missing"):
            return
        if loss != "frozen":
            sigma = [sensor["position_sigma"], sensor["position_sigma"], sensor["angle_sigma"]]
            x, y, yaw = self._random.normal(self.pose - self.rate * sensor["latency"], sigma)
            values = np.array([x, y, math.sin(yaw / 2), math.cos(yaw / 2)])
            values = (values * {"nan": math.nan, "zeros": 0.0}.get(loss, 1.0)).tolist()
            position, turn = message.pose.position, message.pose.orientation
            position.x, position.y, turn.z, turn.w = values
        now = self.t if self._sim_time else self._epoch + self.t
        message.header.stamp = stamp(taken := max(now + self.clock_offset - sensor["latency"], 0))
        self._published.append((taken, time.perf_counter()))
        self._poses.publish(message)
