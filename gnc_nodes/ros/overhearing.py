"""The faults of nodes that send no signal to carry them, taken from /diagnostics for the record."""

from collections.abc import Collection
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray

from gnc_nodes.guidance.fault_table import FAULTS
from gnc_nodes.ros import qos
from gnc_nodes.ros.log import Log

_ON_BOARD = "adapter", "watchdog"
_COORDINATOR = "/fleet/coordinator"


class Overhearing:
    """`awake` gathers the name of every node that is heard; its user may empty it."""

    def __init__(self, node: Any, vehicles: Collection[str], log: Log) -> None:
        self.awake: set[str] = set()
        self._log = log
        self._sources: dict[str, tuple[str | None, str]] = {_COORDINATOR: (None, "coordinator")}
        self._sources |= {
            f"/{name}/{role}": (name, role) for name in vehicles for role in _ON_BOARD
        }
        self._standing: dict[str, list[tuple[str, str]]] = {}
        node.create_subscription(DiagnosticArray, "/diagnostics", self._hear, qos.INPUT)

    def _hear(self, message: Any) -> None:
        for status in message.status:
            self.awake.add(status.name)
            if source := self._sources.get(status.name):
                faults = [(pair.key, pair.value) for pair in status.values if pair.key in FAULTS]
                for fault in faults:
                    if fault not in self._standing.get(status.name, ()):
                        self._log.fault(*source, *fault)
                self._standing[status.name] = faults
