"""The navigation node: measurements in, one estimate out each control period."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gnc_nodes.navigation.factory import make_navigator
from gnc_nodes.ros.clocks import now
from gnc_nodes.ros.graph import Mode
from gnc_nodes.ros.health import ERROR, OK, WARN, Health
from gnc_nodes.ros.nodes.restart import Memory
from gnc_nodes.ros.port import Inputs, Output
from gnc_nodes.ros.sensors import subscribe_sensors
from gnc_nodes.ros.timeline import Timeline
from gnc_nodes.ros.wire.topics import estimate_frame, sensor_topics, signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.estimate import Estimate, Tracking
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.measurements import Measurement

_LEVELS = {Tracking.COASTING: WARN, Tracking.LOST: ERROR}


class _Base:
    def __init__(self, node: Any, settings: FlightSettings, mode: Mode) -> None:
        name, frame = settings.name, estimate_frame(settings.world.type)
        self._navigator, self._health = make_navigator(settings), Health(node)
        self._memory = Memory(node, mode)
        self._output = Output(node, Estimate, signal_topic(name, Estimate), mode.lockstep, frame)

    def _publish(self, estimate: Estimate, *faults: Fault) -> None:
        if faults := faults + self._memory.faults(estimate.t):
            estimate = replace(estimate, faults=estimate.faults + faults)
        self._output(estimate)
        state, level = estimate.status.name.lower(), _LEVELS.get(estimate.status, OK)
        self._health.report_state(state, estimate.faults, level, t=estimate.t)


class LockstepNavigation(_Base):
    """Steps once for each tick of our simulator."""

    def __init__(self, node: Any, settings: FlightSettings, mode: Mode) -> None:
        super().__init__(node, settings, mode)
        inputs, name = Inputs(node, True, self._step, self._memory.missed), settings.name
        self._tick = inputs.tick(name)
        self._actuation = inputs.signal(Actuation, signal_topic(name, Actuation), last_tick=True)

    def _step(self) -> None:
        t, measurements = self._tick.value
        self._publish(self._navigator.step(t, measurements, self._actuation.value))


class Navigation(_Base):
    """Steps at every sample, and sets the beat for guidance and control."""

    def __init__(self, node: Any, settings: FlightSettings, mode: Mode) -> None:
        super().__init__(node, settings, mode)
        name, vehicle = settings.name, settings.vehicle
        self._node, self._usable = node, False
        sensors = [(sensor.period, sensor.latency) for sensor in vehicle.sensors]
        self._timeline = Timeline(vehicle.control_period, sensors, self._memory.inherited)
        inputs = Inputs(node, False, lambda: None)
        self._actuation = inputs.signal(Actuation, signal_topic(name, Actuation))
        subscribe_sensors(node, settings, self._measured)
        node.create_timer(min(vehicle.control_period / 4, 0.1), self._watch)
        topics = ", ".join(sensor_topics(name, vehicle.sensors))
        if node.get_clock().ros_time_is_active:
            topics += ", and for /clock"
        self._health.report(WARN, f"waiting for a first measurement on {topics}")

    def _measured(self, sample: Measurement) -> None:
        self._timeline.on_sim_time = self._node.get_clock().ros_time_is_active
        t = self._timeline.place(sample.sensor, sample.t, now(self._node))
        if t is not None and self._timeline.started:
            sample = sample if t == sample.t else replace(sample, t=t)
            self._step([sample], self._timeline.period_begins())

    def _watch(self) -> None:
        if self._timeline.period_overdue(now(self._node)):
            self._step([], period_begins=True)

    def _step(self, samples: Sequence[Measurement], period_begins: bool) -> None:
        t = self._timeline.t
        estimate = self._navigator.step(t, samples, self._actuation.value)
        lost, self._usable = self._usable and not estimate.usable, estimate.usable
        if period_begins or lost:
            self._publish(estimate, *self._timeline.faults)
            self._memory.keep(self._timeline.skew)
