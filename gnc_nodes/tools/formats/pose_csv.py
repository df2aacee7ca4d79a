"""Reads a `t,x,y,yaw` table, as a logger or a spreadsheet saves it."""

import csv
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.scenario.errors import InputError, shown
from gnc_nodes.scenario.text import read_number, read_text
from gnc_nodes.scenario.units import to_si

MOST_BYTES = 256 << 20
MOST_STEP_BACK = 5.0  # s; late poses are normal, but more than this is two logs in one

_UNITS = {"t": "s", "x": "m", "y": "m", "yaw": "rad"}
_HEADING = re.compile(
    r"(t|time|timestamp|x|y|yaw)(?:[\s_/]*[(\[]\s*(\S+?)\s*[)\]]|[\s_/]+(\S+))?", re.I
)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not #REF! or #N/A
_DELIMITERS = ",;\t| "
_MOST_TITLE_LINES = 100
_ABSENT = {"", "na", "n/a", "#n/a", "null", "none", "-"}


class _Column(NamedTuple):
    key: str
    place: int
    factor: float


def read_pose_csv(path: Path) -> Array:
    """Rows of [t, x, y, yaw] in SI, in the file's order. A pose that is left blank is NaN."""
    lines = read_text(path, MOST_BYTES).split("\n")
    header, delimiter, columns = _find_header(lines, path)
    headings = _cells(lines[header], delimiter)
    rows: list[list[float]] = []
    numbers = []
    for number, cells in _records(lines, header + 1, delimiter, path):
        if cells == headings or not any(cells) or _COMMENT.match(cells[0]):
            continue
        if not rows and (in_units := _with_units(cells, columns, path, number)):
            columns = in_units
            continue
        if any(cells[len(headings) :]):
            reason = f"has {len(cells)} cells under {len(headings)} headings"
            hint = "; decimal commas need semicolons between cells" * (delimiter == ",")
            raise InputError(reason + hint, path, number)
        rows.append([_number(cells, column, path, number) for column in columns])
        numbers.append(number)
    if not rows:
        raise InputError("has no poses under its header", path, header + 1)
    table = np.array(rows)
    _check(table, numbers, path)
    return table


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _records(
    lines: list[str], first: int, delimiter: str, path: Path
) -> Iterator[tuple[int, list[str]]]:
    trimmed = (line.strip(" ") for line in lines[first:])
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        for cells in reader:
            yield first + reader.line_num, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}", path, first + reader.line_num) from None


def _find_header(lines: list[str], path: Path) -> tuple[int, str, list[_Column]]:
    nearest: tuple[int, list[str]] = (0, list(_UNITS))
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        for delimiter in _DELIMITERS:
            columns = _columns(_cells(line.lstrip("#%"), delimiter))
            missing = [key for key in _UNITS if all(column.key != key for column in columns)]
            if not missing:
                return index, delimiter, [_only(key, columns, path, index + 1) for key in _UNITS]
            if len(missing) < len(nearest[1]):
                nearest = index, missing
    reason = "no such column; expected a header of t, x, y, yaw"
    raise InputError(reason, path, nearest[0] + 1, nearest[1][0])


def _columns(headings: list[str]) -> list[_Column]:
    """Those that we know, as `x`, `X (mm)` or `yaw_deg`."""
    columns = []
    for place, heading in enumerate(headings):
        if match := _HEADING.fullmatch(heading):
            key = "t" if match[1][0] in "tT" else match[1].lower()
            try:
                factor = to_si(f"1 {(match[2] or match[3] or '').lower()}", _UNITS[key])
            except ValueError:
                continue  # another quantity, such as yaw_rate
            columns.append(_Column(key, place, factor))
    return columns


def _with_units(cells: list[str], columns: list[_Column], path: Path, line: int) -> list[_Column]:
    """`columns` in the units that a row under the header gives; empty if it is no such row."""
    found = []
    for column in columns:
        unit = "".join(cells[column.place : column.place + 1]).strip("()[] ").lower()
        if not re.fullmatch(r"[^\W\d]+|°|-|", unit):
            return []
        try:
            factor = column.factor if unit in "-" else to_si(f"1 {unit}", _UNITS[column.key])
        except ValueError:
            return []
        if column.factor not in (1, factor):
            raise InputError(f"{shown(unit)} is not the heading's unit", path, line, column.key)
        found.append(column._replace(factor=factor))
    return found


def _only(key: str, columns: list[_Column], path: Path, line: int) -> _Column:
    column, *others = (column for column in columns if column.key == key)
    if others:
        raise InputError("repeated column", path, line, key)
    return column


def _number(cells: list[str], column: _Column, path: Path, line: int) -> float:
    if column.place >= len(cells):
        raise InputError("is missing: the row is cut short", path, line, column.key)
    cell = cells[column.place]
    number = math.nan if cell.lower() in _ABSENT else read_number(cell)
    if number is None or (column.key == "t" and not abs(number * column.factor) < 2**32):
        wanted = "a time in seconds" if column.key == "t" else "a number"
        raise InputError(f"expected {wanted}, not {shown(cell)}", path, line, column.key)
    return number * column.factor if abs(number) < 1e100 else math.nan


def _check(table: Array, lines: list[int], path: Path) -> None:
    for key, column in zip(_UNITS, table.T, strict=True):
        if np.isnan(column).all():
            raise InputError("the column holds no number", path, lines[0], key)
    behind = np.maximum.accumulate(table[:, 0]) - table[:, 0]
    if (back := behind > MOST_STEP_BACK).any():
        reason = f"goes back by {behind[back.argmax()]:g} s; replay one run at a time, in order"
        raise InputError(reason, path, lines[back.argmax()], "t")
    if (wraps := np.abs(np.abs(np.diff(table[:, 3])) - 360) < 20).any():
        reason = "jumps by about 360, so it seems to be in degrees; head the column 'yaw (deg)'"
        raise InputError(reason, path, lines[wraps.argmax() + 1], "yaw")
