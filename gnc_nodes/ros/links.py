"""The two ways in which a simulator speaks to the flight nodes, and waits for their answer."""

import functools
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Bool

from gnc_nodes.ros import qos
from gnc_nodes.ros.adapters.held_command import HeldCommand
from gnc_nodes.ros.adapters.rivalry import Rivalry
from gnc_nodes.ros.clocks import wall_timer
from gnc_nodes.ros.commander import ThrusterCommand
from gnc_nodes.ros.port import WIRE, Inputs, listen_for, quiet_publisher, quiet_subscription
from gnc_nodes.ros.sensors import SensorPublisher
from gnc_nodes.ros.session import LAST_TICK, Session
from gnc_nodes.ros.wire.codec import THRUSTER_COMMAND
from gnc_nodes.ros.wire.stamps import seconds
from gnc_nodes.ros.wire.tick import TICK, tick_topic, write_tick
from gnc_nodes.ros.wire.topics import command_topic, signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.measurements import Measurement

Measurements = Mapping[str, Sequence[Measurement]]
_KINDS = Estimate, Directive, Actuation
_ROLES = "navigation", "guidance", "control"
_NUMBER = "publication_sequence_number"


@dataclass(frozen=True, slots=True)
class Answer:
    """What the flight nodes made of a tick, by vehicle."""

    estimates: dict[str, Estimate]
    directives: dict[str, Directive]
    actuations: dict[str, Actuation]
    applied: dict[str, Actuation]  # what reaches the plant
    contested: list[str]  # the vehicles that have a second commander, and so fire nothing


class Link(Protocol):
    def send(self, t: float, measurements: Measurements) -> None:
        """Begin a tick. The link calls back once, with the answer."""

    def awaited(self) -> list[str]:
        """The topics that hold up the answer."""


class LockstepLink:
    """One Tick message a vehicle. /clock and the sensors' topics are only for onlookers."""

    def __init__(
        self,
        node: Any,
        fleet: Sequence[FlightSettings],
        answered: Callable[[Answer], None],
        session: Session,
    ) -> None:
        names, self._answered = [settings.name for settings in fleet], answered
        self._last_tick = session.slate(LAST_TICK)
        self._rivalries = {name: Rivalry(period=0.1) for name in names}  # by the wall clock
        for name, rivalry in self._rivalries.items():
            hear, kind = functools.partial(_count, rivalry), WIRE.type(THRUSTER_COMMAND)
            quiet_subscription(node, kind, command_topic(name), hear, qos.DRIVER)
        self._ticks = {
            n: quiet_publisher(node, WIRE.type(TICK), tick_topic(n), qos.LOCKSTEP) for n in names
        }
        self._sensors = {settings.name: SensorPublisher(node, settings) for settings in fleet}
        self._clock = quiet_publisher(node, Clock, "/clock", qos.COMMAND)
        self._inputs = inputs = Inputs(node, True, self._answer)
        self._replies = [
            {n: inputs.signal(kind, signal_topic(n, kind)) for n in names} for kind in _KINDS
        ]

    def send(self, t: float, measurements: Measurements) -> None:
        for name, samples in measurements.items():
            self._ticks[name].publish(write_tick(WIRE, t, samples))
        if self._clock.get_subscription_count():
            self._clock.publish(Clock(clock=WIRE.stamp(t)))
        for name, publish in self._sensors.items():
            if any(publish.listened_to()):
                for sample in measurements[name]:
                    publish(sample)

    def awaited(self) -> list[str]:
        return self._inputs.awaited()

    def _answer(self) -> None:
        estimates, directives, actuations = (
            {name: reply.value for name, reply in replies.items()} for replies in self._replies
        )
        self._last_tick.write(next(iter(estimates.values())).t)
        contested = [
            n for n, rivalry in self._rivalries.items() if rivalry.proved(time.monotonic())
        ]
        for name in contested:
            actuations[name] = replace(actuations[name], on_time=0 * actuations[name].on_time)
        self._answered(Answer(estimates, directives, actuations, actuations, contested))


def _count(rivalry: Rivalry, _: Any, info: dict[str, Any]) -> None:
    rivalry.hear(time.monotonic(), info[_NUMBER])


class _Wiring:
    """One vehicle's hardware topics, and the signals that are overheard for the record."""

    def __init__(self, node: Any, settings: FlightSettings, on_news: Callable[[], None]) -> None:
        name, self._vehicle, self._on_news = settings.name, settings.vehicle, on_news
        self._node, self.publish = node, SensorPublisher(node, settings)
        self._heard: dict[type, Any] = {}
        self._flotation = False
        self._topics: dict[type, str] = {kind: signal_topic(name, kind) for kind in _KINDS}
        for kind, topic in self._topics.items():
            listen_for(node, kind, topic, self._hear, qos.COMMAND)
        self._topics[ThrusterCommand] = command_topic(name)
        self.t = 0.0  # of the tick that is being flown
        self.held = HeldCommand(len(self._vehicle.thrusters.array()), self._vehicle.control_period)
        kind = WIRE.type(THRUSTER_COMMAND)
        quiet_subscription(node, kind, command_topic(name), self._command, qos.COMMAND)
        node.create_subscription(Bool, f"/{name}/flotation", self._float, qos.LATCHED)

    def ready(self) -> bool:
        started = all(map(self._node.count_publishers, self._topics.values()))
        return started and ThrusterCommand in self._heard and all(self.publish.listened_to())

    def begins_period(self, t: float, samples: Sequence[Measurement]) -> bool:
        """Whether one of the samples arrives so near to `t` that navigation will answer it."""
        sensors, period = self._vehicle.sensors, self._vehicle.control_period
        early = min(period, *(sensor.period for sensor in sensors)) / 2
        return any(sample.t + sensors[sample.sensor].latency >= t - early for sample in samples)

    def answer(self, kind: type, t: float) -> Any:
        """The signal of that kind for the period from `t`, or None if it has not come."""
        signal = self._heard.get(kind)
        return signal if signal and signal.t >= t - self._vehicle.control_period / 2 else None

    def awaited(self, t: float) -> list[str]:
        return [topic for kind, topic in self._topics.items() if not self.answer(kind, t)]

    def applied(self, t: float) -> Actuation:
        obeyed = self.answer(ThrusterCommand, t) and not self.held.rivalry.suspected(t)
        on_time = self._heard[ThrusterCommand].on_time * bool(obeyed)
        return Actuation(t, on_time, np.zeros(3), self._vehicle.mass, 0.0, 0, 0, self._flotation)

    def _command(self, message: Any, info: dict[str, Any]) -> None:
        self.held.receive(self.t, message.on_time, info[_NUMBER])
        stamp = seconds(message.header.stamp)
        period, on_time = self._vehicle.control_period, self.held.on_time
        if abs(stamp - self.t) > period:  # it answers no tick of ours
            return
        first = self._heard.get(ThrusterCommand)
        if first and abs(first.t - self.t) < period / 2 and stamp > first.t and not on_time.any():
            # Zeros from later in the tick end its pulses then, as navigation takes them to.
            stamp, on_time = first.t, np.minimum(first.on_time, stamp - first.t)
        self._hear(ThrusterCommand(stamp, on_time))

    def _hear(self, signal: object) -> None:
        self._heard[type(signal)] = signal
        self._on_news()

    def _float(self, message: Any) -> None:
        self._flotation = message.data


class HardwareLink:
    """Sensor topics and /clock out, ThrusterCommand in: the flight nodes run as on hardware.

    It holds the clock until they have answered, so that a slow computer changes little. A node
    that has just started may have missed the tick. It is passed over, with the valves closed, once
    all are known to be idle: each has put its name in `awake` since anything last happened.
    """

    _PATIENCE = 0.3  # s, before the clock is nudged
    _NUDGE = 0.9  # of a period: far enough for navigation to stop waiting for a sample

    def __init__(
        self,
        node: Any,
        fleet: Sequence[FlightSettings],
        answered: Callable[[Answer], None],
        awake: set[str],
    ) -> None:
        self._awake = awake
        self._nodes = {f"/{settings.name}/{role}" for settings in fleet for role in _ROLES}
        self._answered, self._period = answered, fleet[0].vehicle.control_period
        self._wiring = {settings.name: _Wiring(node, settings, self._check) for settings in fleet}
        self._clock = quiet_publisher(node, Clock, "/clock", qos.COMMAND)
        self._t, self._news_at, self._nudged = 0.0, 0.0, False
        self._unsent: Measurements | None = None
        self._started = False
        self._awaited: list[str] = []
        wall_timer(node, self._PATIENCE / 3, self._prod)

    def send(self, t: float, measurements: Measurements) -> None:
        self._t, self._unsent = t, None
        self._started = self._started or all(wiring.ready() for wiring in self._wiring.values())
        if not self._started:
            self._unsent = measurements
            return
        self._awaited, self._news_at, self._nudged = [], time.monotonic(), False
        for name, wiring in self._wiring.items():
            wiring.t = t
            for sample in measurements[name]:
                wiring.publish(sample)
        self._set_clock(
            not all(w.begins_period(t, measurements[n]) for n, w in self._wiring.items())
        )

    def awaited(self) -> list[str]:
        return [topic for wiring in self._wiring.values() for topic in wiring.awaited(self._t)]

    def _set_clock(self, nudged: bool) -> None:
        self._clock.publish(Clock(clock=WIRE.stamp(self._t + nudged * self._NUDGE * self._period)))

    def _prod(self) -> None:
        waited = time.monotonic() - self._news_at
        if self._unsent is not None:
            self.send(self._t, self._unsent)
        elif waited > self._PATIENCE:
            self._set_clock(nudged=True)
            if not self._nudged or waited < 2 * self._PATIENCE:
                self._nudged = True
                self._awake.clear()
            if not self.awaited() or self._awake >= self._nodes:
                self._answer()

    def _check(self) -> None:
        if not self._started:
            return
        if not (awaited := self.awaited()):
            self._answer()
        elif awaited != self._awaited:
            self._awaited, self._news_at, self._nudged = awaited, time.monotonic(), False

    def _answer(self) -> None:
        t, wiring = self._t, self._wiring
        estimates, directives, actuations = (
            {name: signal for name, w in wiring.items() if (signal := w.answer(kind, t))}
            for kind in _KINDS
        )
        contested = [name for name, w in wiring.items() if w.held.rivalry.proved(t)]
        applied = {name: w.applied(t) for name, w in wiring.items()}
        actuations = {n: replace(a, t=t, on_time=applied[n].on_time) for n, a in actuations.items()}
        self._answered(Answer(estimates, directives, actuations, applied, contested))
