"""Names of the topics and frames that carry signals, live and in a run's bag."""

from collections.abc import Sequence
from typing import Any

from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fleet import Beacon
from gnc_nodes.signals.truth import TrueState

ASSIGNMENT = "/fleet/assignment"

_NAMES: dict[type, str] = {
    Estimate: "navigation/estimate",
    Directive: "guidance/directive",
    Beacon: "guidance/beacon",
    Actuation: "control/actuation",
    TrueState: "truth",
}
_BODY_SENSORS = ("range_bearing", "imu", "gyro", "custom")


def signal_topic(vehicle: str, signal_type: type) -> str:
    return f"/{vehicle}/{_NAMES[signal_type]}"


def command_topic(vehicle: str) -> str:
    return f"/{vehicle}/thrusters/command"


def sensor_topics(vehicle: str, sensors: Sequence[Any]) -> list[str]:
    """Each sensor's `topic`, or /NAME/sensors/TYPE, with _2, _3... for more of one type."""
    topics = []
    for index, sensor in enumerate(sensors):
        earlier = sum(other.type == sensor.type for other in sensors[:index])
        default = f"sensors/{sensor.type}" + (f"_{earlier + 1}" if earlier else "")
        topic = getattr(sensor, "topic", None) or default
        topics.append(topic if topic.startswith("/") else f"/{vehicle}/{topic}")
    return topics


def world_frame(world_type: str) -> str:
    """The frame of the truth."""
    return "inertial" if world_type == "orbit" else "table"


def estimate_frame(world_type: str) -> str:
    return "rtn" if world_type == "orbit" else "table"


def body_frame(vehicle: str) -> str:
    return f"{vehicle}/base_link"


def sensor_frame(vehicle: str, sensor_type: str, world_type: str) -> str:
    if sensor_type == "relative_position":
        return "target_inertial"  # inertial axes about the target
    return body_frame(vehicle) if sensor_type in _BODY_SENSORS else world_frame(world_type)
