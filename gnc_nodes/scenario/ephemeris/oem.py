"""Reads a CCSDS Orbit Ephemeris Message (502.0-B, versions 1 to 3) in keyword-value form."""

import re
from pathlib import Path

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.bodies import EARTH
from gnc_nodes.astro.earth import Frame, to_gcrf
from gnc_nodes.astro.ephemeris import Arc, Ephemeris, without_gaps
from gnc_nodes.astro.time import SCALES, Instant
from gnc_nodes.scenario.dates import read_date
from gnc_nodes.scenario.ephemeris.oem_segments import Line, Segment, segments_of
from gnc_nodes.scenario.errors import InputError, shown, suggestion
from gnc_nodes.scenario.text import read_number, read_text

MOST_BYTES = 256 << 20

_FRAMES = {
    **{frame.value: frame for frame in Frame},
    **dict.fromkeys(("ICRF", "GCRS"), Frame.GCRF),
    "J2000": Frame.EME2000,
    **dict.fromkeys(("GRC", "TDR", "EFG", "ECEF", "WGS84"), Frame.EARTH_FIXED),
}
_COLUMNS = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT", "X_DDOT", "Y_DDOT", "Z_DDOT")
_SPACED_DATE = re.compile(r"^(\d{4}-[\d-]{3,5}) +(?=\d\d?:)")


def read_oem(path: Path) -> Ephemeris:
    """An Earth-centred ephemeris. Accelerations and covariances are passed over."""
    text = read_text(path, MOST_BYTES)
    readers = [_SegmentReader(segment, path) for segment in segments_of(text, path)]
    name = readers[0].optional("OBJECT_NAME") or path.stem
    epoch = readers[0].first_instant()
    arcs: list[Arc] = []
    for reader in readers:
        reader.check_object(readers[0])
        arcs += without_gaps(reader.arc(epoch))
    if not text.endswith("\n"):
        readers[-1].check_last_number(text.count("\n") + 1)
    fixed = any(reader.frame is Frame.EARTH_FIXED for reader in readers)
    return Ephemeris(name, epoch, tuple(arcs), fixed)


class _SegmentReader:
    """Gives meaning to one segment's lines."""

    def __init__(self, segment: Segment, path: Path) -> None:
        self._segment, self._path = segment, path
        if (centre := self._required("CENTER_NAME")).upper() != "EARTH":
            raise self._error(f"must be EARTH, not {shown(centre)}", "CENTER_NAME")
        name = self._required("REF_FRAME").upper()
        family = name[:4] if name.startswith(("ITRF", "ICRF", "GCRF")) else name  # any realisation
        if family not in _FRAMES:
            raise self._error(f"cannot be {shown(name)}; {suggestion(name, _FRAMES)}", "REF_FRAME")
        self.frame, self._scale = _FRAMES[family], self._required("TIME_SYSTEM").upper()
        if self._scale not in SCALES:
            reason = f"cannot be {shown(self._scale)}; choose from {', '.join(SCALES)}"
            raise self._error(reason, "TIME_SYSTEM")
        if not segment.rows:
            raise InputError("the segment has no states: it is cut short", path, segment.start)

    def optional(self, key: str) -> str:
        return self._segment.metadata.get(key, Line(0, "")).text

    def first_instant(self) -> Instant:
        return self._row(self._segment.rows[0])[0]

    def check_object(self, first: "_SegmentReader") -> None:
        key = "OBJECT_ID" if self.optional("OBJECT_ID") else "OBJECT_NAME"
        if self.optional(key).upper() != first.optional(key).upper():
            raise self._error("differs from the first segment's: give one object a file", key)

    def check_last_number(self, last_line: int) -> None:
        """A file that ends without a newline may have lost digits that no other check misses."""
        *earlier, last = self._segment.rows[-6:]
        if last.number != last_line or len(earlier) < 2:
            return
        decimals = [len(re.sub(r"^[^.,]*", "", row.text.split()[-1])) for row in (*earlier, last)]
        if len(set(decimals[:-1])) == 1 and decimals[-1] < decimals[0] - 3:
            raise InputError("the file is cut short in this number", self._path, last_line, "Z_DOT")

    def arc(self, epoch: Instant) -> Arc:
        """The useable states in GCRF, timed from `epoch`."""
        rows = [self._row(line) for line in self._segment.rows]
        t = np.array([instant.since(epoch) for instant, _ in rows])
        states = 1e3 * np.array([state for _, state in rows])
        self._check_rows(t, states)
        self._check_complete(t, epoch)
        keep = np.diff(t, prepend=-np.inf) >= 1e-6
        keep &= t >= self._time("USEABLE_START_TIME", epoch, -np.inf) - 1e-6
        keep &= t <= self._time("USEABLE_STOP_TIME", epoch, np.inf) + 1e-6
        if not keep.any():
            raise self._error("leaves no state to use", "USEABLE_START_TIME")
        of_date: float | Array = t[keep]
        if self.optional("REF_FRAME_EPOCH") and self.frame is not Frame.EARTH_FIXED:
            of_date = self._time("REF_FRAME_EPOCH", epoch, 0.0)
        return Arc(t[keep], to_gcrf(self.frame, states[keep], epoch, of_date))

    def _check_rows(self, t: Array, states: Array) -> None:
        step = np.diff(t, prepend=-np.inf)
        changed = np.diff(states, axis=0, prepend=np.nan).any(axis=1)
        radius, speed = np.linalg.norm(np.clip(states, -1e15, 1e15).reshape(-1, 2, 3), axis=2).T
        unbound = (speed**2 * radius > 2 * EARTH.mu) & (self.frame is not Frame.EARTH_FIXED)
        for wrong, key, reason in (
            (step < 0, "EPOCH", "is earlier than the line before"),
            ((step < 1e-6) & changed, "EPOCH", "is repeated with another state"),
            (radius < 0.99 * EARTH.radius, "X", "the position is inside the Earth; it is in km"),
            (
                unbound | (radius > 1.5e9) | (speed > 2e5),
                "X",
                "the state is not in orbit round the Earth; it is in km and km/s",
            ),
        ):
            if wrong.any():
                raise InputError(reason, self._path, self._segment.rows[wrong.argmax()].number, key)

    def _check_complete(self, t: Array, epoch: Instant) -> None:
        stop = self._time("USEABLE_STOP_TIME", epoch, self._time("STOP_TIME", epoch, t[-1]))
        # A writer may stop at the last whole step before STOP_TIME.
        if stop - t[-1] > max(0.999 * np.diff(t[-2:], prepend=t[-1]).max(), 1e-3):
            reason = (
                f"the states end {stop - t[-1]:.0f} s before it, so the file is cut short; "
                "if that is meant, correct STOP_TIME"
            )
            raise InputError(reason, self._path, self._segment.rows[-1].number, "STOP_TIME")

    def _row(self, line: Line) -> tuple[Instant, list[float]]:
        when, *cells = _SPACED_DATE.sub(r"\1T", line.text).replace(";", " ").split() or [""]
        instant = self._instant(Line(line.number, when), "EPOCH")
        if len(cells) not in (6, 9):
            reason = f"expected 6 or 9 numbers after the date, not {len(cells)}"
            key = _COLUMNS[min(len(cells), 8)]
            cut = "; the file is cut short" if line is self._segment.rows[-1] else ""
            raise InputError(reason + cut, self._path, line.number, key)
        state = []
        for key, cell in zip(_COLUMNS[:6], cells, strict=False):
            number = read_number(cell)
            if number is None or not abs(number) < 1e100:
                reason = f"expected a finite number, not {shown(cell)}"
                raise InputError(reason, self._path, line.number, key)
            state.append(number)
        return instant, state

    def _time(self, key: str, epoch: Instant, otherwise: float) -> float:
        if not self.optional(key):
            return otherwise
        return self._instant(self._segment.metadata[key], key).since(epoch)

    def _instant(self, line: Line, key: str) -> Instant:
        try:
            return Instant.of(*read_date(line.text), self._scale)
        except ValueError as error:
            raise InputError(str(error), self._path, line.number, key) from None

    def _required(self, key: str) -> str:
        if not self.optional(key):
            raise self._error("is required", key)
        return self.optional(key)

    def _error(self, reason: str, key: str) -> InputError:
        line = self._segment.metadata.get(key, Line(self._segment.start, ""))
        return InputError(reason, self._path, line.number, key)
