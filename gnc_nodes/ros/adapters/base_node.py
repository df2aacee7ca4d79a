"""What the adapter nodes share, and what their watchdogs share."""

from abc import ABC, abstractmethod
from typing import Any

from gnc_nodes.ros import qos
from gnc_nodes.ros.adapters.held_command import HeldCommand
from gnc_nodes.ros.adapters.rivalry import RIVAL
from gnc_nodes.ros.clocks import now, wall_timer
from gnc_nodes.ros.health import ERROR, OK, Health
from gnc_nodes.ros.port import WIRE
from gnc_nodes.ros.wire.codec import THRUSTER_COMMAND
from gnc_nodes.ros.wire.topics import command_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.fault import Fault

TICK = 0.05  # s of wall time
_PATIENCE = 0.3  # s


class Adapter(ABC):
    """Hands each command on at once, and looks the link over at every `TICK`."""

    def __init__(self, node: Any, settings: FlightSettings) -> None:
        vehicle = settings.vehicle
        self._node, self._health = node, Health(node)
        self._command = HeldCommand(len(vehicle.thrusters.array()), vehicle.control_period)
        kind, topic = WIRE.type(THRUSTER_COMMAND), command_topic(settings.name)
        node.create_subscription(kind, topic, self._on_command, qos.DRIVER)
        wall_timer(node, TICK, lambda: self._tick(now(node)))

    @abstractmethod
    def close(self) -> None:
        """Close the valves, as the node ends."""

    @abstractmethod
    def _drive(self, t: float) -> None:
        """Pass on the command that has just arrived."""

    @abstractmethod
    def _tick(self, t: float) -> None:
        """Close what has expired, and report."""

    def _on_command(self, message: Any, info: dict[str, Any]) -> None:
        t = now(self._node)
        self._command.receive(t, message.on_time, info["publication_sequence_number"])
        self._drive(t)

    def _report(self, trouble: str, **values: object) -> None:
        message = f"valves closed: {trouble}" if trouble else "passing commands on"
        t = now(self._node)
        faults = [Fault(t, "second_commander", RIVAL)] * self._command.rivalry.proved(t)
        self._health.report_state(message, faults, ERROR if trouble else OK, **values)


class Watchdog(ABC):
    """Closes the valves from a process of its own, when the adapter's falls silent.

    It counts ticks, not seconds, so that a pause of its own is not taken for the adapter's death.
    """

    def __init__(self, node: Any) -> None:
        self._health, self._silent_ticks = Health(node), 0
        wall_timer(node, TICK, self._tick)

    @abstractmethod
    def _rescue(self, silence: float) -> None:
        """Called at every tick for as long as the adapter is missed."""

    def _on_duty(self) -> bool:
        return True

    def _heard(self) -> None:
        self._silent_ticks = 0

    def _tick(self) -> None:
        self._silent_ticks = self._silent_ticks + 1 if self._on_duty() else 0
        silence = self._silent_ticks * TICK
        if silence > _PATIENCE:
            self._rescue(silence)
            self._health.report(ERROR, "the adapter is silent: closing the valves")
        else:
            self._health.report(OK, "watching")
