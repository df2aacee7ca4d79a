"""Cuts the text of an OEM into segments, each of metadata and rows of states."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gnc_nodes.scenario.errors import InputError, shown, suggestion

_METADATA = [
    "OBJECT_NAME",
    "OBJECT_ID",
    "CENTER_NAME",
    "REF_FRAME",
    "REF_FRAME_EPOCH",
    "TIME_SYSTEM",
    "START_TIME",
    "STOP_TIME",
    "USEABLE_START_TIME",
    "USEABLE_STOP_TIME",
    "INTERPOLATION",
    "INTERPOLATION_DEGREE",
    "MESSAGE_ID",
]


class Line(NamedTuple):
    number: int
    text: str


@dataclass
class Segment:
    start: int  # the line of META_START
    metadata: dict[str, Line] = field(default_factory=dict)
    rows: list[Line] = field(default_factory=list)


def _lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.strip()) and not line[:7].upper().startswith(("COMMENT", "#")):
            yield Line(number, line)


def segments_of(text: str, path: Path) -> list[Segment]:
    lines = _lines(text)
    _check_version(lines, path)
    segments: list[Segment] = []
    in_header = True
    for line in lines:
        word = line.text.upper()
        if word == "META_START":
            segments.append(_metadata(line, _block(line, "META_STOP", lines, path), path))
            in_header = False
        elif word == "COVARIANCE_START":
            _block(line, "COVARIANCE_STOP", lines, path)
        elif word.startswith("CCSDS_OEM_VERS"):  # files joined end to end
            in_header = True
        elif not in_header:
            segments[-1].rows.append(line)
        elif "=" not in word:
            raise InputError("is missing before this line", path, line.number, "META_START")
    if not segments:
        raise InputError("is missing: the file is cut short", path, 1, "META_START")
    return segments


def _check_version(lines: Iterator[Line], path: Path) -> None:
    for line in lines:  # a title may come first
        if line.text.startswith("<"):
            raise InputError("is XML; save the OEM in keyword-value form", path, line.number)
        key, _, version = (part.strip() for part in line.text.partition("="))
        if key.upper() == "CCSDS_OEM_VERS":
            if not re.fullmatch(r"[123]([.,]0+)?", version):
                reason = f"versions 1.0 to 3.0 can be read, not {shown(version)}"
                raise InputError(reason, path, line.number, "CCSDS_OEM_VERS")
            return
    raise InputError("is missing, so this is not an OEM", path, 1, "CCSDS_OEM_VERS")


def _block(start: Line, stop: str, lines: Iterator[Line], path: Path) -> list[Line]:
    block: list[Line] = []
    for line in lines:
        if line.text.upper() == stop:
            return block
        if line.text.upper() == "META_START":
            break
        block.append(line)
    raise InputError("is missing: the block is cut short", path, start.number, stop)


def _metadata(start: Line, block: list[Line], path: Path) -> Segment:
    segment = Segment(start.number)
    for line in block:
        key, _, value = (part.strip() for part in line.text.partition("="))
        key = key.upper().replace("USABLE", "USEABLE")
        if key not in _METADATA:
            reason = f"unknown key; {suggestion(key, _METADATA)}"
            raise InputError(reason, path, line.number, shown(key, ""))
        if key in segment.metadata:
            reason = f"repeated key; it is already on line {segment.metadata[key].number}"
            raise InputError(reason, path, line.number, key)
        segment.metadata[key] = Line(line.number, value)
    return segment
