"""Starts a graph's processes, restarts those that may be restarted, and leaves none behind."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from gnc_nodes.ros.graph import OnExit, Process
from gnc_nodes.ros.restarts import Restarts, death
from gnc_nodes.ros.session import Session, scratch_folder
from gnc_nodes.scenario.errors import InputError

_STOP_WITHIN = 3.0  # s, from asking a process to end to killing it
FINISH_WITHIN = 120.0  # s, for the one that has a run folder to finish


def require_ros() -> None:
    for package in "rclpy", "spacecraft_gnc":
        spec = find_spec(package)
        if spec is None or spec.origin is None:  # a checkout's folder may have the same name
            raise InputError(
                f"this needs ROS 2, and its Python package {package} is missing. pip brings ROS 2 "
                "only on Linux x86-64; elsewhere build with colcon (docs/install.md), or simulate "
                "with `gnc run --in-process`"
            )


@contextlib.contextmanager
def new_session() -> Iterator[Session]:
    with tempfile.TemporaryDirectory(prefix="gnc-", dir=scratch_folder()) as folder:
        session = Session(Path(folder))
        session.save("parent", os.getpid())
        yield session


def command(session: Session, process: Process) -> list[str]:
    """What starts `process` as a child of this one. ROS arguments may follow."""
    session.save(f"process/{process.name}", process)
    return [sys.executable, "-m", "gnc_nodes.ros.host", str(session.folder), process.name]


class Supervisor:
    """A context in which `processes` run. Call `poll` now and then, or `wait`.

    A process that writes the run folder gives the exit `status`, and is the last to be stopped.
    """

    def __init__(
        self,
        session: Session,
        processes: Sequence[Process],
        environment: Mapping[str, str] = os.environ,
        ros_arguments: Sequence[str] = (),
    ) -> None:
        self.status = 1
        self._session, self._processes = session, {process.name: process for process in processes}
        self._environment = dict(environment)
        # The ROS wheels set the library path once for each family of processes, and ours may have
        # descended from another environment's Python.
        if str(Path(sys.prefix, "lib")) not in environment.get("LD_LIBRARY_PATH", "").split(":"):
            self._environment.pop("_ROS_WHEELS_BOOTSTRAP_COMPLETE", None)
        self._ros_arguments = ["--ros-args", *ros_arguments] if ros_arguments else []
        self._children: dict[str, subprocess.Popen[bytes]] = {}
        self._restarts = Restarts(session)
        self._signalled = False

    def __enter__(self) -> "Supervisor":
        self._handlers = {
            number: signal.signal(number, self._on_signal)
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        }
        for process in self._processes.values():
            self._start(process)
        return self

    def __exit__(self, *_: object) -> None:
        self._stop([n for n in self._children if not self._processes[n].records], _STOP_WITHIN)
        self._stop(list(self._children), FINISH_WITHIN)
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def wait(self) -> None:
        while self.poll():
            time.sleep(0.05)

    def poll(self) -> bool:
        """Deal with any process that has ended. False once the run is over, or interrupted."""
        for name, child in list(self._children.items()):
            if (status := child.poll()) is None or self._signalled:
                continue
            process = self._reap(name, status)
            if (verdict := self._restarts.decide(process, status)) is OnExit.RESTART:
                print(f"{death(process, status)}; restarting it", file=sys.stderr)
                self._start(process)
                continue
            if status < 0 or (status and not process.records):
                print(death(process, status), file=sys.stderr)
            if verdict is OnExit.END_RUN:
                return False
        return not self._signalled

    def _start(self, process: Process) -> None:
        arguments = command(self._session, process) + self._ros_arguments
        child = subprocess.Popen(arguments, env=self._environment, stdin=subprocess.DEVNULL)
        self._children[process.name] = child

    def _reap(self, name: str, status: int) -> Process:
        del self._children[name]
        process = self._processes[name]
        if status == 2 or (process.records and self.status != 2):
            self.status = status if status in (0, 2) else 1
        return process

    def _stop(self, names: Sequence[str], patience: float) -> None:
        for name in names:
            self._children[name].terminate()
        deadline = time.monotonic() + patience
        for name in names:
            child = self._children[name]
            try:
                child.wait(max(deadline - time.monotonic(), 0.0))
            except subprocess.TimeoutExpired:
                child.kill()
            self._reap(name, child.wait())

    def _on_signal(self, *_: object) -> None:
        self._signalled = True
