"""Thruster commands and flotation to a valve board."""

import time
from typing import Any

from std_msgs.msg import Bool

from gnc_nodes.ros import qos
from gnc_nodes.ros.adapters.base_node import Adapter
from gnc_nodes.ros.adapters.serial_link import BoardLink
from gnc_nodes.scenario.schema.hardware import SerialHardware
from gnc_nodes.scenario.settings import FlightSettings


class SerialAdapter(Adapter):
    """The board times the pulses, and shuts everything when its lease is not renewed."""

    def __init__(self, node: Any, settings: FlightSettings) -> None:
        super().__init__(node, settings)
        hardware = settings.vehicle.hardware
        assert isinstance(hardware, SerialHardware)
        self._link = BoardLink(hardware, len(self._command.on_time), self._command.timeout)
        self._flotation = False
        node.create_subscription(Bool, "flotation", self._on_flotation, qos.NEWEST)

    def close(self) -> None:
        self._link.close()

    def _drive(self, t: float) -> None:
        flotation = self._flotation and not self._command.trouble(t)
        self._link.send(time.monotonic(), self._command.on_time, flotation)

    def _tick(self, t: float) -> None:
        link, wall = self._link, time.monotonic()
        link.poll(wall)
        if link.trouble(wall) or self._command.trouble(t):
            link.shut()  # which also asks the board to answer
        trouble = link.trouble(wall) or self._command.trouble(t)
        self._report(trouble, outputs=link.reply.valves, damaged_lines=link.reply.rejected)

    def _on_flotation(self, message: Any) -> None:
        if self._flotation and not message.data:
            self._link.shut()
        self._flotation = message.data
