"""`run.mcap`: a ROS 2 bag with the live graph's topics, written with no ROS installed."""

import math
import struct
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, Any, cast

from mcap.writer import MCAP0_MAGIC, Writer

from gnc_nodes.ros.wire import topics
from gnc_nodes.ros.wire.codec import Wire
from gnc_nodes.ros.wire.stamps import nanoseconds
from gnc_nodes.ros.wire.typestore import typestore
from gnc_nodes.scenario.schema.sensors import Sensor
from gnc_nodes.tools.record.append import GrowingFile
from gnc_nodes.tools.record.folder import BAG
from gnc_nodes.tools.record.tick import Tick

# Data End, then a Footer that points to no summary: with it an unfinished bag is valid MCAP,
# which readers scan for want of an index.
_NO_INDEX = struct.pack("<BQI", 0x0F, 4, 0) + struct.pack("<BQQQI", 0x02, 20, 0, 0, 0) + MCAP0_MAGIC


class Bag:
    """`world` is the world's type, and `sensors` are by vehicle."""

    def __init__(self, folder: Path, world: str, sensors: Mapping[str, Sequence[Sensor]]) -> None:
        self._store = typestore()
        self._wire = Wire(self._store.types.__getitem__)
        self._world = world
        self._sensors = {
            name: [
                (topic, topics.sensor_frame(name, sensor.type, self._world))
                for sensor, topic in zip(own, topics.sensor_topics(name, own), strict=True)
            ]
            for name, own in sensors.items()
        }
        self._schemas: dict[str, int] = {}
        self._channels: dict[tuple[str, str], int] = {}
        self._file = GrowingFile(folder / BAG, _NO_INDEX)
        # The index stays in memory, with an entry for each topic in each chunk.
        chunk_size = 2**20 * math.ceil(len(sensors) / 5)
        self._writer: Any = Writer(cast(IO[bytes], self._file), chunk_size)
        self._writer.start(profile="ros2")
        self._whole = True

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("_store", "_wire")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _store=typestore(), _wire=Wire(typestore().types.__getitem__))

    def write(self, tick: Tick) -> None:
        wire, now = self._wire, max(nanoseconds(tick.origin + tick.t), 0)
        self._whole = False
        for name, samples in tick.measurements.items():
            for sample in samples:
                topic, frame = self._sensors[name][sample.sensor]
                self._add(topic, now, wire.measurement(sample, frame, topics.body_frame(name)))
        for signals, frame in (
            (tick.truth, topics.world_frame(self._world)),
            (tick.estimates, topics.estimate_frame(self._world)),
            (tick.directives, topics.estimate_frame(self._world)),
        ):
            for name, signal in signals.items():
                self._add(topics.signal_topic(name, type(signal)), now, wire.message(signal, frame))
        for name, actuation in tick.actuations.items():
            frame = topics.body_frame(name)
            topic = topics.signal_topic(name, type(actuation))
            self._add(topic, now, wire.message(actuation, frame))
            command = wire.command(actuation.t, actuation.on_time, frame)
            self._add(topics.command_topic(name), now, command)
        self._whole = True

    def flush(self) -> None:
        self._whole = False
        self._writer.flush()
        self._whole = True

    def close(self) -> None:
        try:
            if self._whole:  # after a write that was cut off, the writer's index may be wrong
                self._writer.finish()
                self._file.drop_tail()
        finally:
            self._file.close()

    def _add(self, topic: str, time: int, message: Any) -> None:
        kind = message.__msgtype__
        channel = self._channels.get((topic, kind)) or self._open(topic, kind)
        self._writer.add_message(
            channel, time, bytes(self._store.serialize_cdr(message, kind)), time
        )

    def _open(self, topic: str, kind: str) -> int:
        if kind not in self._schemas:
            definition, _ = self._store.generate_msgdef(kind, ros_version=2)
            self._schemas[kind] = self._writer.register_schema(kind, "ros2msg", definition.encode())
        # rosbag2 reads these two keys; with no profiles it plays back with its default QoS.
        metadata = {"offered_qos_profiles": "", "topic_type_hash": self._store.hash_rihs01(kind)}
        channel: int = self._writer.register_channel(topic, "cdr", self._schemas[kind], metadata)
        self._channels[topic, kind] = channel
        return channel
