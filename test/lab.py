"""A lab for tests of the hardware side: scenarios, a private ROS domain, and a valve board."""

import contextlib
import os
import signal
import subprocess
import sys
import time
import tty
from pathlib import Path

import numpy as np
import yaml

from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.scenario.shipped import find

ROOT = Path(__file__).resolve().parents[1]
FIRST_PIN, FLOTATION_PIN = 2, 10


def table_keys(world=(), **vehicle):
    """The shipped `table`, with these keys changed."""
    keys = yaml.safe_load(find("scenario", "table").read_text(encoding="utf-8"))
    keys["world"].update(world)
    keys["vehicles"]["atmos"].update(vehicle)
    return keys


def table_settings(world=(), **vehicle):
    return from_mapping(table_keys(world, **vehicle)).flight_settings("atmos")


def saved(folder, keys):
    path = folder / "scenario.yaml"
    path.write_text(yaml.safe_dump(keys), encoding="utf-8")
    return str(path)


def wait_until(condition, step, patience=60.0):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        step()


class Lab:
    """A node on the far side of the adapters, and the processes that it has started."""

    def __init__(self, node, executor, environment, session):
        self.node, self._executor, self._session = node, executor, session
        self._environment, self.children = environment, []

    def spin(self, seconds=0.01):
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            self._executor.spin_once(timeout_sec=left)

    def until(self, condition, patience=60.0):
        wait_until(condition, self.spin, patience)

    def hear(self, kind, topic, profile):
        heard = []
        self.node.create_subscription(kind, topic, heard.append, profile)
        return heard

    def gnc(self, *arguments):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return self._start([sys.executable, "-m", "gnc_nodes", *map(str, arguments)], **pipes)

    def finish(self, child, patience=60.0):
        self.until(lambda: child.poll() is not None, patience)
        return child.returncode, child.stdout.read()

    def adapters(self, settings):
        """Each in a process of its own, which nothing restarts."""
        from gnc_nodes.ros import graph, supervisor

        return [self._start(supervisor.command(self._session, p)) for p in graph.adapters(settings)]

    def plant(self, scenario, out, speed):
        """Our simulator on the hardware topics, as a user's own would be. It records the truth."""
        from gnc_nodes.ros import graph, supervisor
        from gnc_nodes.tools.run_plan import make_plan

        plan = make_plan(scenario, out, False, speed=speed)
        arguments = plan, graph.Mode(self._session, False, True)
        node = graph.NodeSpec("", "simulator", "gnc_nodes.tools.observers:simulator", arguments)
        return self._start(supervisor.command(self._session, graph.Process("simulator", (node,))))

    def watch_diagnostics(self):
        """Gives a set that grows with each node's name and each of its keys, such as a fault."""
        from diagnostic_msgs.msg import DiagnosticArray

        def hear(message):
            seen.update((s.name, pair.key) for s in message.status for pair in s.values)

        seen = set()
        self.node.create_subscription(DiagnosticArray, "/diagnostics", hear, 1000)
        return seen

    def _start(self, command, **pipes):
        self.children.append(subprocess.Popen(command, env=self._environment, cwd=ROOT, **pipes))
        return self.children[-1]


@contextlib.contextmanager
def open_lab(domain=None):
    """In a private ROS domain, or in the `domain` of a simulation."""
    import rclpy
    from rclpy.executors import SingleThreadedExecutor

    from gnc_nodes.ros.isolation import isolated
    from gnc_nodes.ros.supervisor import new_session

    with isolated(os.environ) as environment, new_session() as session:
        environment.pop("_ROS_WHEELS_BOOTSTRAP_COMPLETE", None)
        environment["ROS_DOMAIN_ID"] = str(domain or environment["ROS_DOMAIN_ID"])
        context = rclpy.Context()
        context.init(args=[], domain_id=int(environment["ROS_DOMAIN_ID"]))
        executor = SingleThreadedExecutor(context=context)
        executor.add_node(node := rclpy.create_node("lab", context=context))
        lab = Lab(node, executor, environment, session)
        try:
            yield lab
        finally:
            for child in lab.children:
                child.kill()
                child.wait()
            node.destroy_node()
            context.shutdown()


class Controller:
    """Stands where the control node does. It repeats `on_time` unless that is None."""

    def __init__(self, lab):
        from gnc_nodes.ros.commander import Commander
        from gnc_nodes.ros.switchboard import Switchboard
        from gnc_nodes.signals.operator import Switches

        node = lab.node.__class__("control", namespace="/atmos", context=lab.node.context)
        lab._executor.add_node(node)
        self.on_time, self._commander = np.zeros(8), Commander(node, "atmos")
        self.board = Switchboard(node, Switches(armed=False), lambda: None, floats=True)
        node.create_timer(0.1, self._send)

    def arm(self, armed=True):
        self.board.switches = type(self.board.switches)(armed=armed)

    def _send(self):
        if self.on_time is not None:
            self._commander.send(time.time(), self.on_time)


class Board:
    """The reference sketch, compiled for this computer, on a pseudo-terminal linked at `port`."""

    def __init__(self, program, port):
        self._program, self.port, self._child = program, port, None
        self._log = port.with_name("pins.log")
        self._log.write_text("")

    def plug(self):
        self._far, self._near = os.openpty()
        tty.setraw(self._near)
        self.port.symlink_to(os.ttyname(self._near))
        with self._log.open("a") as log:
            self._child = subprocess.Popen([self._program], stdin=self._far, stdout=log)
        os.close(self._far)

    def unplug(self):
        """The device vanishes, and the board loses its power."""
        if self._child:
            self._child.kill()
            self._child.wait()
            os.close(self._near)
            self.port.unlink()
            self._child = None

    def hang(self):
        self._child.send_signal(signal.SIGSTOP)
        os.waitpid(self._child.pid, os.WUNTRACED)

    def edges(self, pin):
        """The times, on the monotonic clock, at which a pin has changed."""
        rows = (line.split() for line in self._log.read_text().splitlines())
        return [float(t) for t, which, _ in rows if int(which) == pin]

    def is_high(self, pin):
        return len(self.edges(pin)) % 2 == 1
