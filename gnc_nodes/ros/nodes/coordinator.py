"""The fleet's coordinator node: beacons in, slots out."""

import math
from collections.abc import Sequence
from typing import Any

from gnc_nodes.fleet.coordinator import Coordinator
from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.health import OK, Health
from gnc_nodes.ros.nodes.restart import Memory
from gnc_nodes.ros.port import Inputs, Output, heard
from gnc_nodes.ros.wire.topics import ASSIGNMENT, signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.fleet import Assignment, Beacon


class Coordination:
    """Steps once a period. In real time it repeats itself, for vehicles that join late."""

    def __init__(self, node: Any, fleet: Sequence[FlightSettings], mode: Mode) -> None:
        self._coordinator = Coordinator({settings.name: settings for settings in fleet})
        self._period, self._t = fleet[0].vehicle.control_period, -math.inf
        self._health = Health(node)
        self._last: Assignment | None = None
        self._output = Output(node, Assignment, ASSIGNMENT, mode.lockstep)
        missed = Memory(node, mode).missed
        self._output(None, missed)
        inputs = Inputs(node, mode.lockstep, self._step, missed)
        topics = [signal_topic(settings.name, Beacon) for settings in fleet]
        self._beacons = [inputs.signal(Beacon, topic, trigger=True) for topic in topics]
        self._tick = inputs.tick(fleet[0].name) if mode.lockstep else None

    def _step(self) -> None:
        beacons = heard(self._beacons)
        t = self._tick.value[0] if self._tick else max(beacon.t for beacon in beacons)
        if t < self._t + self._period / 2:
            return
        self._t, assignment = t, self._coordinator.step(t, beacons)
        self._last = assignment or self._last
        self._output(assignment if self._tick else self._last, t)
        self._health.report(OK, "assigned" if self._last else "listening", vehicles=len(beacons))
