"""One process of the graph: `python -m gnc_nodes.ros.host SESSION NAME [--ros-args ...]`.

Imports are late on purpose: a signal that comes during start-up must find its handler.
"""

import contextlib
import gc
import os
import pkgutil
import signal
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gnc_nodes.ros.session import Finished, Session

if TYPE_CHECKING:
    from gnc_nodes.ros.graph import Process

_POLL = 0.2  # s between looks for a signal or a lost parent


class _Host:
    def __init__(self, session: Session) -> None:
        self._session, self._parent = session, session.load("parent")
        self._signalled = False
        self._status = 0
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            signal.signal(number, self._on_signal)

    def run(self, process: "Process", ros_arguments: Sequence[str]) -> int:
        from gnc_nodes.ros.graph import OnExit
        from gnc_nodes.scenario.errors import InputError

        with contextlib.ExitStack() as stack:
            try:
                self._spin(self._start(process, ros_arguments, stack), process.yields)
            except Finished:
                pass
            except InputError as error:
                print(error, file=sys.stderr)
                self._session.end(str(error))
                return 2
            except Exception as error:
                if process.on_exit in (OnExit.END_RUN, OnExit.RESTART_IF_KILLED):
                    self._session.end(f"{process.name} failed: {type(error).__name__}: {error}")
                raise
        return self._status

    def _start(
        self, process: "Process", ros_arguments: Sequence[str], stack: contextlib.ExitStack
    ) -> list[Any]:
        import rclpy
        from rclpy.signals import SignalHandlerOptions

        from gnc_nodes.ros.health import announce_restart
        from gnc_nodes.ros.warming import release_compiler

        factories = [pkgutil.resolve_name(spec.factory) for spec in process.nodes]
        if process.warm:
            self._warm(process.warm)
        # rclpy's own handlers would shut ROS down before the nodes could close their valves.
        rclpy.init(args=list(ros_arguments), signal_handler_options=SignalHandlerOptions.NO)
        stack.callback(rclpy.shutdown)
        nodes = []
        for spec, factory in zip(process.nodes, factories, strict=True):
            # Parameter services can set use_sim_time, but a fleet's would slow discovery.
            alone = len(process.nodes) == 1
            node = rclpy.create_node(
                spec.name, namespace=f"/{spec.namespace}", start_parameter_services=alone
            )
            nodes.append(node)
            if death := self._session.death_of(spec.path):
                announce_restart(spec.path, death)
            stack.callback(node.destroy_node)
            stack.callback(self._close, factory(node, *spec.arguments))
        if process.warm:  # again, for the modules that a mission's legs have just brought in
            self._warm(process.warm)
            release_compiler()
        if process.yields:
            _yield_to_others()
        return nodes

    def _spin(self, nodes: Sequence[Any], yields: bool) -> None:
        from gnc_nodes.ros.clocks import wall_timer
        from gnc_nodes.ros.spinning import Spinner

        wall_timer(nodes[0], _POLL, self._check)
        spinner = Spinner(nodes, yields)
        gc.freeze()  # else each full collection walks every imported module
        while not self._signalled:
            spinner.spin_once()

    def _warm(self, packages: Sequence[str]) -> None:
        from gnc_nodes.ros.warming import load_kernels

        while not self._session.has_ended("rehearsal"):
            self._check()
            if self._signalled:
                raise Finished
            time.sleep(_POLL / 4)
        kernels, modules = self._session.load("rehearsed", ([], []))
        load_kernels(kernels, modules, packages)

    def _close(self, part: Any) -> None:
        if hasattr(part, "close"):
            self._status = part.close() or self._status

    def _check(self) -> None:
        self._signalled |= os.getppid() != self._parent

    def _on_signal(self, *_: object) -> None:
        self._signalled = True


def _yield_to_others() -> None:
    """Each thread keeps its share of the processor, but displaces no other as it wakes."""
    with contextlib.suppress(AttributeError, OSError):  # Linux alone has this
        for thread in Path("/proc/self/task").iterdir():
            os.sched_setscheduler(int(thread.name), os.SCHED_BATCH, os.sched_param(0))


def main(folder: str, name: str, *ros_arguments: str) -> int:
    session = Session(Path(folder))
    return _Host(session).run(session.load(f"process/{name}"), ros_arguments)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
