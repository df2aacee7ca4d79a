"""Signals and messages agree, and a signal survives serialisation to the bit."""

import dataclasses
import enum
import typing
from types import SimpleNamespace, UnionType

import numpy as np
import pytest
from rosbags.interfaces import Nodetype

from gnc_nodes.arrays import Array
from gnc_nodes.ros.wire import cdr, topics
from gnc_nodes.ros.wire.codec import THRUSTER_COMMAND, Wire
from gnc_nodes.ros.wire.fields import from_message, type_name
from gnc_nodes.ros.wire.sensors import ODOMETRY, SENSOR_MESSAGES, read_measurement
from gnc_nodes.ros.wire.stamps import nanoseconds, seconds
from gnc_nodes.ros.wire.typestore import typestore
from gnc_nodes.signals import measurements as m
from gnc_nodes.signals.actuation import Actuation
from gnc_nodes.signals.directive import Directive
from gnc_nodes.signals.estimate import Estimate
from gnc_nodes.signals.fleet import Assignment, Beacon
from gnc_nodes.signals.operator import ManualPulse
from gnc_nodes.signals.truth import TrueState

SIGNALS = [Actuation, Assignment, Beacon, Directive, Estimate, ManualPulse, TrueState]
SCALARS = {float: "float64", int: "int32", bool: "bool", str: "string"}
STORE = typestore()


def declared(node):
    """A field's type as a .msg spells it, with the length of fixed arrays left out."""
    kind, detail = node
    if kind == Nodetype.BASE:
        return detail[0]
    if kind == Nodetype.NAME:
        return detail
    return declared(detail[0]) + ("[<=1]" if kind == Nodetype.SEQUENCE and detail[1] else "[]")


def expected(hint):
    if hint == Array:
        return "float64[]"
    if dataclasses.is_dataclass(hint):
        assert_fields_agree(hint)
        return type_name(hint)
    if typing.get_origin(hint):
        return expected(typing.get_args(hint)[0]) + ("[<=1]" if type(hint) is UnionType else "[]")
    return "uint8" if issubclass(hint, enum.IntEnum) else SCALARS[hint]


def assert_fields_agree(signal_type):
    constants, fields = STORE.fielddefs[type_name(signal_type)]
    hints = typing.get_type_hints(signal_type)
    found = {name: declared(node) for name, node in fields}
    if found.pop("header", None):
        found["t"] = "float64"
    assert found == {name: expected(hint) for name, hint in hints.items()}
    enums = [hint for hint in hints.values() if isinstance(hint, enum.EnumMeta)]
    assert {c[0]: c[2] for c in constants} == {e.name: e.value for kind in enums for e in kind}


def example(hint, rng, full, name="", node=None):
    """A random value. Unless `full`, whatever may be empty is."""
    if hint == Array:
        values = rng.normal(size=node[1][1] or 5)
        values[-1] = np.nan
        return values.reshape(6, 6) if name.endswith("covariance") else values
    if dataclasses.is_dataclass(hint):
        nodes, hints = dict(STORE.fielddefs[type_name(hint)][1]), typing.get_type_hints(hint)
        return hint(**{n: example(h, rng, full, n, nodes.get(n)) for n, h in hints.items()})
    if typing.get_origin(hint):
        items = tuple(example(typing.get_args(hint)[0], rng, full, name, node) for _ in range(2))
        if type(hint) is UnionType:
            return items[0] if full else None
        return items if full else ()
    if issubclass(hint, enum.IntEnum):
        return list(hint)[-1]
    number = int(rng.integers(1, 2**31))
    return {float: number / 1e9, int: number, bool: full, str: f"δλ {number}"}[hint]


def bits(value):
    if dataclasses.is_dataclass(value):
        return [type(value), *(bits(getattr(value, f.name)) for f in dataclasses.fields(value))]
    if isinstance(value, tuple):
        return [bits(item) for item in value]
    if isinstance(value, np.ndarray):
        return value.shape, value.tobytes(), value.flags.writeable
    return type(value), value


@pytest.fixture(params=["rosbags", "rclpy"])
def family(request):
    """A wire, with the functions that take its messages to bytes and back."""
    if request.param == "rosbags":
        return (
            Wire(STORE.types.__getitem__),
            lambda message: bytes(STORE.serialize_cdr(message, message.__msgtype__)),
            STORE.deserialize_cdr,
        )
    pytest.importorskip("spacecraft_gnc.msg")
    ros, wire = pytest.importorskip("rclpy.serialization"), Wire()
    return wire, ros.serialize_message, lambda raw, n: ros.deserialize_message(raw, wire.type(n))


@pytest.mark.parametrize("signal_type", SIGNALS)
def test_a_message_has_the_fields_of_its_signal(signal_type):
    assert_fields_agree(signal_type)


@pytest.mark.parametrize("full", [True, False])
@pytest.mark.parametrize("signal_type", SIGNALS)
def test_a_signal_survives_to_the_bit_live_and_from_a_bag(family, signal_type, full):
    wire, write, read = family
    signal = example(signal_type, np.random.default_rng(1), full)
    name = type_name(signal_type)
    as_in_a_bag = STORE.serialize_cdr(Wire(STORE.types.__getitem__).message(signal, "frame"), name)
    for raw in (write(wire.message(signal, "frame")), bytes(as_in_a_bag)):
        assert bits(from_message(signal_type, read(raw, name))) == bits(signal)


@pytest.mark.parametrize("frame", ["", "rtn", "table", "a/base_link"])
@pytest.mark.parametrize("full", [True, False])
@pytest.mark.parametrize("signal_type", SIGNALS)
def test_our_own_bytes_are_those_of_ros(family, signal_type, full, frame):
    pytest.importorskip("spacecraft_gnc.msg")
    wire, write, read = family
    signal = example(signal_type, np.random.default_rng(2), full)
    if signal_type is Actuation and not full:
        signal = dataclasses.replace(signal, on_time=np.zeros(0))
    ours = read(cdr.encode(signal, frame), type_name(signal_type))
    assert bits(from_message(signal_type, ours)) == bits(signal)
    decoded, its_frame = cdr.decode(signal_type, write(wire.message(signal, frame)))
    assert bits(decoded) == bits(signal)
    assert its_frame == (frame if hasattr(ours, "header") else "")


@pytest.mark.parametrize("frame", ["", "map", "world", "mocap_world"])
def test_a_pose_is_read_from_its_bytes(family, frame):
    wire, write, _ = family
    t, values = cdr.decode_doubles(
        write(wire.measurement(m.Pose(7.5, 0, A, Q, NAN, NAN), frame)), 7
    )
    assert (t, values.tolist()) == (7.5, [*A, *Q])


A, B = np.array([0.1, -7e6, 1e-9]), np.array([1 / 3, 2.0, -3.0])
Q, NAN = np.array([0.1, 0.2, 0.3, -0.9]), np.full(3, np.nan)


@pytest.mark.parametrize(
    ("sensor_type", "message_type", "sample"),
    [
        ("gnss", None, m.GnssFix(1.25, 2, A, B)),
        ("gnss", None, m.GnssFix(1.25, 2, A, NAN)),
        ("gnss", "sensor_msgs/msg/NavSatFix", m.GeodeticFix(1.25, 2, -1 / 3, 179.9, 7e5)),
        ("gnss", "sensor_msgs/msg/NavSatFix", m.GeodeticFix(1.25, 2, np.nan, np.nan, np.nan)),
        ("relative_position", None, m.RelativePosition(0.1, 2, A)),
        ("range_bearing", None, m.RangeBearing(0.3, 2, 12.5, B)),
        ("custom", None, m.Reading(0.3, 2, Q)),
        ("pose", None, m.Pose(-0.02, 2, A, Q, NAN, NAN)),
        ("pose", ODOMETRY, m.Pose(0.7, 2, A, Q, B, -B)),
        ("imu", None, m.ImuSample(0.7, 2, A, B)),
        ("gyro", None, m.ImuSample(0.7, 2, A, NAN)),
        ("star_tracker", None, m.StarFix(0.7, 2, Q)),
    ],
)
def test_a_measurement_survives_to_the_bit(family, sensor_type, message_type, sample):
    wire, write, read = family
    message = read(write(wire.measurement(sample)), message_type or SENSOR_MESSAGES[sensor_type])
    assert bits(read_measurement(sensor_type, 2, message)) == bits(sample)


def test_a_receivers_twist_is_turned_from_the_childs_axes_into_inertial_ones():
    wire = Wire(STORE.types.__getitem__)
    quarter_turn = wire.measurement.pose(A, np.array([0, 0, 0.5**0.5, 0.5**0.5]))
    message = wire.measurement.odometry(wire.header(0), "", quarter_turn, np.eye(3)[0], NAN)
    assert read_measurement("gnss", 0, message).v_inertial == pytest.approx([0, 1, 0])


def test_the_thruster_command_is_a_header_and_on_times(family):
    wire, write, read = family
    fields = {name: declared(node) for name, node in STORE.fielddefs[THRUSTER_COMMAND][1]}
    assert fields == {"header": "std_msgs/msg/Header", "on_time": "float64[]"}
    message = read(write(wire.command(2.5, B)), THRUSTER_COMMAND)
    assert (message.header.stamp.sec, message.header.stamp.nanosec) == (2, 500_000_000)
    assert list(message.on_time) == list(B)


@pytest.mark.parametrize("span", [1e9, 1e15, 9e15, 1.8e18])
def test_times_survive_as_stamps(span):
    wire = Wire(STORE.types.__getitem__)
    for count in np.random.default_rng(0).integers(-1e8, span, 500).tolist():
        t = count / 10**9
        assert seconds(wire.stamp(t)) == t
        assert span > 1e15 or nanoseconds(t) == count


def test_sensors_get_topics_of_their_own():
    given = [("gnss", None), ("gnss", None), ("pose", "/mocap/a"), ("pose", "odom")]
    sensors = [SimpleNamespace(type=kind, topic=topic) for kind, topic in given]
    names = ["/a/sensors/gnss", "/a/sensors/gnss_2", "/mocap/a", "/a/odom"]
    assert topics.sensor_topics("a", sensors) == names
