"""A node's entry on /diagnostics."""

import time
from collections.abc import Sequence
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue

from gnc_nodes.ros import qos
from gnc_nodes.ros.clocks import wall_timer
from gnc_nodes.signals.fault import Fault

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR

_ANNOUNCED_FOR = 10.0  # s, so that whoever listens has time to find the new process
_restarted: dict[str, str] = {}


def announce_restart(node: str, how: str) -> None:
    """Before the node of this name is built: have its entry say that it has a predecessor."""
    _restarted[node] = how


class Health:
    """Publishes the last report each second, and at once when trouble begins, changes or ends."""

    def __init__(self, node: Any) -> None:
        self._node = node
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", qos.COMMAND)
        self._level, self._message = OK, "starting"
        self._values: dict[str, object] = {}
        self._name = node.get_fully_qualified_name()
        self._started = self._published = time.monotonic()
        wall_timer(node, 1.0, self._publish)

    def report(self, level: bytes, message: str, /, **values: object) -> None:
        news = level != self._level or (level != OK and message != self._message)
        self._level, self._message, self._values = level, message, values
        # A simulation may be over before a restart has been announced for a second.
        if news or (self._is_restarted() and time.monotonic() > self._published + 0.1):
            self._publish()
        if news and level != OK:
            self._node.get_logger().warning(message)

    def report_state(
        self, state: str, faults: Sequence[Fault], level: bytes = OK, /, **values: object
    ) -> None:
        """Report `state`, with each fault as a value under its kind."""
        if faults:
            details = {fault.kind: fault.detail for fault in faults}
            state, level = f"{state}: {', '.join(details)}", max(level, WARN)
            values |= details
        self.report(level, state, **values)

    def _is_restarted(self) -> bool:
        return self._name in _restarted and time.monotonic() < self._started + _ANNOUNCED_FOR

    def _publish(self) -> None:
        level, text, values = self._level, self._message, self._values
        self._published = time.monotonic()
        if "node_restarted" not in values and self._is_restarted():
            level, text = max(level, WARN), f"{text}: node_restarted"
            values = values | {"node_restarted": f"{self._name}: {_restarted[self._name]}"}
        status = DiagnosticStatus(
            level=level,
            name=self._name,
            message=text,
            hardware_id=self._node.get_namespace().strip("/"),
            values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
        )
        message = DiagnosticArray(status=[status])
        message.header.stamp = self._node.get_clock().now().to_msg()
        self._publisher.publish(message)
