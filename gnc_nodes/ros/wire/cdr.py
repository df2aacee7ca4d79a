"""Signals straight to and from the bytes that DDS carries (little-endian CDR, OMG XTypes 7.4).

rclpy builds a Python object for each part of a message, which took a third of the time from a
pose to its command. The layout comes from the generated class, and the mapping is `fields`'s.
"""

import functools
import math
import re
import struct
import typing
from collections.abc import Callable
from types import UnionType
from typing import Any

import numpy as np

from gnc_nodes.ros.wire.fields import type_name
from gnc_nodes.ros.wire.messages import generated_class
from gnc_nodes.ros.wire.stamps import NANO, nanoseconds

PLAIN = b"\x00\x01\x00\x00"  # the encapsulation; what follows is aligned from its end
_HEADER = "std_msgs/Header"
_NUMBERS = {"double": "d", "int32": "i", "uint32": "I", "uint8": "B", "boolean": "?"}
_STAMP = struct.Struct("<iI")

_Read = Callable[[bytearray, int], tuple[Any, int]]  # gives the value, and where the next begins
_Write = Callable[[bytearray, Any], None]


def encode(signal: Any, frame: str = "") -> bytes:
    kind: type = type(signal)
    stamped, _, write = _signal(kind)
    data = bytearray()
    if stamped:
        data += _STAMP.pack(*divmod(nanoseconds(signal.t), NANO))
        _write_text(data, frame)
    write(data, signal)
    return PLAIN + data


def decode(kind: type, raw: bytes) -> tuple[Any, str]:
    """The signal, and its frame."""
    stamped, read, _ = _signal(kind)
    if not stamped:
        return kind(**read(bytearray(raw[4:]), 0)[0]), ""
    t, frame, data, at = _header(raw)
    return kind(t=t, **read(data, at)[0]), frame


def decode_doubles(raw: bytes, count: int) -> tuple[float, Any]:
    """The stamp and the values of a message that is a header and then only float64."""
    t, _, data, at = _header(raw)
    return t, np.frombuffer(data, np.float64, count, at + -at % 8)


def _header(raw: bytes) -> tuple[float, str, bytearray, int]:
    data = bytearray(raw[4:])
    sec, nanosec = _STAMP.unpack_from(data)
    frame, at = _read_text(data, _STAMP.size)
    return (sec * NANO + nanosec) / NANO, frame, data, at


@functools.cache
def _signal(kind: type) -> tuple[bool, _Read, _Write]:
    """Whether it begins with a header, and how to read and write the fields after that."""
    hints, layout = typing.get_type_hints(kind), generated_class(type_name(kind))
    specs = layout.get_fields_and_field_types()
    fields = [(n, *_field(n, spec, hints[n])) for n, spec in specs.items() if spec != _HEADER]

    def read(data: bytearray, at: int) -> tuple[dict[str, Any], int]:
        values = {}
        for name, read_field, _ in fields:
            values[name], at = read_field(data, at)
        return values, at

    def write(data: bytearray, signal: Any) -> None:
        for name, _, write_field in fields:
            write_field(data, getattr(signal, name))

    return len(fields) < len(specs), read, write


def _field(name: str, spec: str, hint: Any) -> tuple[_Read, _Write]:
    if spec == "string":
        return _read_text, _write_text
    if spec in _NUMBERS:
        return _number(_NUMBERS[spec], hint)
    if typing.get_origin(hint) is tuple or isinstance(hint, UnionType):
        item = re.split("[<,>]", spec)[1]
        return _sequence(*_field(name, item, typing.get_args(hint)[0]), isinstance(hint, UnionType))
    if spec.startswith("double["):
        return _array(int(spec[7:-1]), square=name.endswith("covariance"))
    if spec == "sequence<double>":
        return _array(None, square=False)
    _, read, write = _signal(hint)

    def read_signal(data: bytearray, at: int) -> tuple[Any, int]:
        values, at = read(data, at)
        return hint(**values), at

    return read_signal, write


def _number(code: str, convert: Callable[[Any], Any]) -> tuple[_Read, _Write]:
    form = struct.Struct("<" + code)
    size = form.size

    def read(data: bytearray, at: int) -> tuple[Any, int]:
        at += -at % size
        return convert(form.unpack_from(data, at)[0]), at + size

    def write(data: bytearray, value: Any) -> None:
        data += bytes(-len(data) % size) + form.pack(convert(value))

    return read, write


_read_count, _write_count = _number(_NUMBERS["uint32"], int)


def _read_text(data: bytearray, at: int) -> tuple[str, int]:
    length, at = _read_count(data, at)
    return data[at : at + length - 1].decode(errors="replace"), at + length


def _write_text(data: bytearray, text: str) -> None:
    encoded = text.encode(errors="replace") + b"\0"
    _write_count(data, len(encoded))
    data += encoded


def _array(fixed: int | None, square: bool) -> tuple[_Read, _Write]:
    side = math.isqrt(fixed or 0)

    def read(data: bytearray, at: int) -> tuple[Any, int]:
        count, at = (fixed, at) if fixed else _read_count(data, at)
        at += -at % 8 if count else 0
        return np.ndarray((side, side) if square else count, np.float64, data, at), at + 8 * count

    def write(data: bytearray, value: Any) -> None:
        values = np.asarray(value, np.float64)
        if not fixed:
            _write_count(data, values.size)
        elif values.size != fixed:
            raise ValueError(f"{values.size} values for a field of {fixed}")
        if values.size:
            data += bytes(-len(data) % 8) + values.tobytes()

    return read, write


def _sequence(read_item: _Read, write_item: _Write, optional: bool) -> tuple[_Read, _Write]:
    def read(data: bytearray, at: int) -> tuple[Any, int]:
        count, at = _read_count(data, at)
        items = []
        for _ in range(count):
            item, at = read_item(data, at)
            items.append(item)
        return next(iter(items), None) if optional else tuple(items), at

    def write(data: bytearray, value: Any) -> None:
        items = (() if value is None else (value,)) if optional else value
        _write_count(data, len(items))
        for item in items:
            write_item(data, item)

    return read, write
