"""A value that one process rewrites often, and that outlives its being killed."""

import contextlib
import os
import pickle
import struct
import zlib
from pathlib import Path
from typing import Any

_HEAD = struct.Struct("<QQI")  # serial number, length and checksum


class Slate:
    """Two files are overwritten in turn, so one is always whole.

    Renaming a new file into place would be simpler, but can wait milliseconds for the disk.
    """

    def __init__(self, path: Path) -> None:
        self._paths = [path.with_name(f"{path.name}.{side}") for side in (0, 1)]
        self._files = [os.open(each, os.O_WRONLY | os.O_CREAT, 0o600) for each in self._paths]
        self._serial = self._newest()[0]

    def read(self) -> Any:
        """The last value that was written whole, or None."""
        data = self._newest()[1]
        return pickle.loads(data) if data else None

    def write(self, value: object) -> None:
        data, serial = pickle.dumps(value), self._serial + 1
        record = _HEAD.pack(serial, len(data), zlib.crc32(data)) + data
        with contextlib.suppress(OSError):  # a full disk must not end a flight
            if os.pwrite(self._files[serial % 2], record, 0) == len(record):
                self._serial = serial

    def _newest(self) -> tuple[int, bytes]:
        whole = [(0, b"")]
        for record in map(Path.read_bytes, self._paths):
            if len(record) > _HEAD.size:
                serial, length, checksum = _HEAD.unpack_from(record)
                if zlib.crc32(data := record[_HEAD.size :][:length]) == checksum:
                    whole.append((serial, data))
        return max(whole)
