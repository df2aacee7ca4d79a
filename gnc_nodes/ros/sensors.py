"""A vehicle's sensor topics, as drivers publish them: to read, and to stand in for."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from gnc_nodes.ros import qos
from gnc_nodes.ros.port import WIRE, quiet_publisher, raw_subscription
from gnc_nodes.ros.wire.cdr import decode_doubles
from gnc_nodes.ros.wire.sensors import POSE, read_measurement, sensor_message
from gnc_nodes.ros.wire.topics import body_frame, sensor_frame, sensor_topics
from gnc_nodes.scenario.settings import FlightSettings
from gnc_nodes.signals.measurements import Measurement, Pose

_NO_TWIST = np.full(3, np.nan)
_NO_TWIST.flags.writeable = False


def sensor_types(settings: FlightSettings) -> list[tuple[str, str]]:
    """The topic and the message's type name, for each sensor."""
    sensors = settings.vehicle.sensors
    topics = sensor_topics(settings.name, sensors)
    return list(zip(topics, map(sensor_message, sensors), strict=True))


def subscribe_sensors(
    node: Any, settings: FlightSettings, callback: Callable[[Measurement], None]
) -> None:
    """Call `callback` with each measurement. Its `t` is the stamp as it came."""

    def deliver(index: int, message: Any) -> None:
        callback(read_measurement(settings.vehicle.sensors[index].type, index, message))

    def deliver_pose(index: int, raw: bytes) -> None:
        t, values = decode_doubles(raw, 7)
        callback(Pose(t, index, values[:3], values[3:], _NO_TWIST, _NO_TWIST))

    for index, (topic, type_name) in enumerate(sensor_types(settings)):
        kind = WIRE.type(type_name)
        if type_name == POSE:  # the fastest sensor, and the one that a command waits for
            raw_subscription(node, kind, topic, functools.partial(deliver_pose, index), qos.INPUT)
        else:
            node.create_subscription(kind, topic, functools.partial(deliver, index), qos.INPUT)


class SensorPublisher:
    """Call it with a measurement to publish that on its sensor's topic."""

    def __init__(self, node: Any, settings: FlightSettings) -> None:
        name, world = settings.name, settings.world.type
        self._body = body_frame(name)
        self._frames = [
            sensor_frame(name, sensor.type, world) for sensor in settings.vehicle.sensors
        ]
        self._publishers = [
            quiet_publisher(node, WIRE.type(type_name), topic, qos.EVERY)
            for topic, type_name in sensor_types(settings)
        ]

    def __call__(self, sample: Measurement) -> None:
        message = WIRE.measurement(sample, self._frames[sample.sensor], self._body)
        self._publishers[sample.sensor].publish(message)

    def listened_to(self) -> list[bool]:
        return [publisher.get_subscription_count() > 0 for publisher in self._publishers]
