"""Signals in and out of a node, and the rule for when it steps."""

import functools
import math
from collections import deque
from collections.abc import Callable
from typing import Any

from rclpy.event_handler import PublisherEventCallbacks, SubscriptionEventCallbacks
from rclpy.serialization import deserialize_message, serialize_message

from gnc_nodes.ros import qos
from gnc_nodes.ros.wire import cdr
from gnc_nodes.ros.wire.codec import Wire
from gnc_nodes.ros.wire.fields import type_name
from gnc_nodes.ros.wire.tick import TICK, read_tick, tick_topic
from gnc_nodes.ros.wire.topics import signal_topic
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.fleet import Assignment, Beacon

WIRE = Wire()

# A message in which this field is empty is a blank, and means "nothing new".
_NEVER_EMPTY: dict[type, str] = {Beacon: "name", Assignment: "names", Actuation: "on_time"}

# Nodes that share a process share a subscription, or a fleet would decode each beacon N times.
_listeners: dict[tuple[int, str], list[Callable[[Any], None]]] = {}


def quiet_publisher(node: Any, message_type: Any, topic: str, profile: Any) -> Any:
    """A publisher without the QoS event handlers that rclpy would go through at every message."""
    events = PublisherEventCallbacks(use_default_callbacks=False)
    return node.create_publisher(message_type, topic, profile, event_callbacks=events)


def quiet_subscription(
    node: Any, message_type: Any, topic: str, callback: Callable[..., None], profile: Any
) -> None:
    events = SubscriptionEventCallbacks(use_default_callbacks=False)
    node.create_subscription(message_type, topic, callback, profile, event_callbacks=events)


def raw_subscription(
    node: Any, message_type: Any, topic: str, callback: Callable[[bytes], None], profile: Any
) -> None:
    """Call `callback` with each message's bytes, in the one encoding that `cdr` reads."""

    def deliver(raw: bytes) -> None:
        plain = raw[:2] == cdr.PLAIN[:2]
        callback(raw if plain else serialize_message(deserialize_message(raw, message_type)))

    events = SubscriptionEventCallbacks(use_default_callbacks=False)
    node.create_subscription(
        message_type, topic, deliver, profile, event_callbacks=events, raw=True
    )


def _listen(
    node: Any,
    message_type: str,
    topic: str,
    read: Callable[[bytes], Any],
    callback: Callable[[Any], None],
    profile: Any,
) -> None:
    """Call `callback(read(raw))` for each message on `topic`."""
    callbacks = _listeners.setdefault((id(node.context), topic), [])
    callbacks.append(callback)
    if len(callbacks) > 1:
        return

    def deliver(raw: bytes) -> None:
        value = read(raw)
        for each in callbacks:
            each(value)

    raw_subscription(node, WIRE.type(message_type), topic, deliver, profile)


def listen_for(
    node: Any, kind: type, topic: str, callback: Callable[[Any], None], profile: Any
) -> None:
    """Call `callback` with each signal of `kind`, or with None for "nothing new"."""
    _listen(node, type_name(kind), topic, functools.partial(_read, kind), callback, profile)


def _read(kind: type, raw: bytes) -> Any:
    return _unless_blank(cdr.decode(kind, raw)[0])


def _read_in_lockstep(kind: type, raw: bytes) -> tuple[float, Any]:
    signal, frame = cdr.decode(kind, raw)
    return float(frame) if kind is Assignment else signal.t, _unless_blank(signal)


def _unless_blank(signal: Any) -> Any:
    filled = _NEVER_EMPTY.get(type(signal))
    return None if filled and not len(getattr(signal, filled)) else signal


def _read_tick(raw: bytes) -> tuple[float, Any]:
    tick = read_tick(deserialize_message(raw, WIRE.type(TICK)))
    return tick[0], tick


class Output:
    """Publishes one kind of signal."""

    def __init__(self, node: Any, kind: type, topic: str, lockstep: bool, frame: str = "") -> None:
        self._kind, self._lockstep, self._frame = kind, lockstep, frame
        self._type = WIRE.type(type_name(kind))
        profile = qos.LOCKSTEP if lockstep else qos.NEWEST
        self._publisher = quiet_publisher(node, self._type, topic, profile)

    def __call__(self, signal: object, t: float = -math.inf) -> None:
        """In lockstep, None goes out as a blank message for the tick at `t`, if there was one."""
        # An assignment's stamp is when it was made, so its frame must name the tick.
        frame = repr(t) if self._lockstep and self._kind is Assignment else self._frame
        if signal is not None:
            self._publisher.publish(cdr.encode(signal, frame))
        elif self._lockstep and t > -math.inf:
            self._publisher.publish(self._type(header=WIRE.header(t, frame)))


class Input:
    """The latest `value` on a topic; None until there is one."""

    def __init__(self, topic: str, last_tick: bool = False) -> None:
        self.topic, self.last_tick = topic, last_tick
        self.value: Any = None
        self.waiting: deque[tuple[float, Any]] = deque()
        self.newest = -math.inf  # the last tick that it has given


class Inputs:
    """Calls `step` when it is time to.

    In lockstep every topic carries one message a tick, and it is time when each has given its own.
    A successor takes up the first tick after `missed`. It may repeat a message of its
    predecessor's, which is ignored. Otherwise it is time at each message of a trigger, and the
    rest are as last heard.
    """

    def __init__(
        self, node: Any, lockstep: bool, step: Callable[[], None], missed: float = -math.inf
    ) -> None:
        self._node, self._lockstep, self._step = node, lockstep, step
        self._inputs: list[Input] = []
        self._stepped = missed

    def signal(
        self, kind: type, topic: str, trigger: bool = False, last_tick: bool = False
    ) -> Input:
        """`last_tick` marks a signal that is made after this node has stepped."""
        self._inputs.append(entry := Input(topic, last_tick))
        if self._lockstep:
            read = functools.partial(_read_in_lockstep, kind)
            arrive = functools.partial(self._queue, entry)
            _listen(self._node, type_name(kind), topic, read, arrive, qos.LOCKSTEP)
            return entry

        def replace(value: Any) -> None:
            entry.value = value
            if trigger:
                self._step()

        listen_for(self._node, kind, topic, replace, qos.NEWEST)
        return entry

    def neighbours(self, settings: FlightSettings) -> list[Input]:
        """The beacons of the other vehicles."""
        others = (name for name in settings.fleet if name != settings.name)
        return [self.signal(Beacon, signal_topic(n, Beacon), last_tick=True) for n in others]

    def tick(self, vehicle: str) -> Input:
        """The simulator's time and measurements."""
        self._inputs.append(entry := Input(tick_topic(vehicle)))
        arrive = functools.partial(self._queue, entry)
        _listen(self._node, TICK, entry.topic, _read_tick, arrive, qos.LOCKSTEP)
        return entry

    def awaited(self) -> list[str]:
        """In lockstep, the topics that hold up the next step."""
        return [entry.topic for entry in self._inputs if not self._has_given(entry)]

    def _has_given(self, entry: Input) -> bool:
        return entry.newest >= self._stepped if entry.last_tick else entry.newest > self._stepped

    def _queue(self, entry: Input, arrival: tuple[float, Any]) -> None:
        if arrival[0] <= entry.newest:
            return
        entry.newest = arrival[0]
        entry.waiting.append(arrival)
        while all(map(self._has_given, self._inputs)):
            last, pace = self._stepped, next(e for e in self._inputs if not e.last_tick)
            self._stepped = now = next(t for t, _ in pace.waiting if t > last)
            for each in self._inputs:
                while each.waiting and each.waiting[0][0] <= (last if each.last_tick else now):
                    each.value = each.waiting.popleft()[1] or each.value
            self._step()


def heard(inputs: list[Input]) -> list[Any]:
    return [entry.value for entry in inputs if entry.value is not None]
