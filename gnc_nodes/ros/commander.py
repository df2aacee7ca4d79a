"""The publisher of a vehicle's valve commands."""

import math
import time
from collections import deque
from dataclasses import dataclass
from typing import Any

from rclpy.duration import Duration

from gnc_nodes.arrays import Array
from gnc_nodes.ros import qos
from gnc_nodes.ros.port import WIRE, quiet_publisher, raw_subscription
from gnc_nodes.ros.wire import cdr
from gnc_nodes.ros.wire.codec import THRUSTER_COMMAND
from gnc_nodes.ros.wire.topics import body_frame, command_topic

_STAMP = slice(4, 12)  # of a message's bytes


@dataclass(slots=True)
class ThrusterCommand:
    t: float
    on_time: Array


class Commander:
    """Sends commands and, if asked to, listens for any that it did not send."""

    def __init__(self, node: Any, vehicle: str) -> None:
        self._node, self._topic, self._frame = node, command_topic(vehicle), body_frame(vehicle)
        self._publisher = quiet_publisher(
            node, WIRE.type(THRUSTER_COMMAND), self._topic, qos.NEWEST
        )
        self._unheard: deque[bytes] = deque(maxlen=100)
        self._rival_heard, self.rivals_heard = -math.inf, 0

    def send(self, t: float, on_time: Array) -> None:
        message = cdr.encode(ThrusterCommand(t, on_time), self._frame)
        self._publisher.publish(message)
        self._unheard.append(message[_STAMP])

    def flush(self) -> None:
        self._publisher.wait_for_all_acked(Duration(seconds=0.3))

    def listen_for_rivals(self) -> None:
        """By traffic, since a killed predecessor stays in the graph until its lease runs out."""
        kind = WIRE.type(THRUSTER_COMMAND)
        raw_subscription(self._node, kind, self._topic, self._heard, qos.INPUT)

    def rival_within(self, seconds: float) -> bool:
        return time.monotonic() - self._rival_heard < seconds

    def _heard(self, message: bytes) -> None:
        if message[_STAMP] not in self._unheard:
            self._rival_heard, self.rivals_heard = time.monotonic(), self.rivals_heard + 1
            return
        while self._unheard.popleft() != message[_STAMP]:
            pass
