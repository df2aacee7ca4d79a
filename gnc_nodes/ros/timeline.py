"""Flight time, from the sensors' stamps, and when each control period begins. No ROS here.

`now` is the node's own clock. It only measures silences and vets stamps, so a source may have any
epoch, and may run slow or fast.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gnc_nodes.signals.fault import Fault

_SLACK = 0.25  # s by which any stamp may differ from what the node's clock expects
_FASTEST = 10.0  # times the node's clock, that a source's clock may run
_PROOF_SAMPLES, _PROOF_TIME = 3, 0.15  # a run of odd stamps this long (s) is a new epoch
_BACKLOG_TIME = 1.0  # s, in its place, if they are only late
_CLOCK_LAG = 5  # periods by which /clock's messages may trail the samples
_EVEN_PACE = 0.6, 1.6  # of the stamps against the node's clock, each second
_PULL = 0.1  # of its phase error that the period gives up, to lock onto the samples


@dataclass
class _Source:
    period: float
    latency: float
    offset: float = 0.0  # flight time minus stamp
    stamp: float = math.nan  # the last, as it came
    arrival: float = -math.inf  # flight time of the newest believed sample
    heard: float = math.inf  # `now` of that sample
    odd: int = 0
    odd_since: float = 0.0
    lag: float = math.inf  # the error of a run of stamps that are late, but have not jumped


class _Pace:
    """Three seconds in a row, since a stall gives a slow one and then a fast one or two."""

    def __init__(self) -> None:
        self.fault: Fault | None = None
        self._t = self._now = math.nan
        self._odd = 0  # seconds in a row; negative if slow

    def hear(self, t: float, now: float) -> None:
        if now - self._now < 1.0:
            return
        pace, self._t, self._now = (t - self._t) / (now - self._now), t, now
        side = int(pace > _EVEN_PACE[1]) - int(pace < _EVEN_PACE[0])
        self._odd = self._odd + side if self._odd * side > 0 else side
        if abs(self._odd) < 3:
            self.fault = None
        elif not self.fault:
            self.fault = Fault(t, "clock_rate", f"the stamps run at {pace:.2g} times real time")


class Timeline:
    """`t` never decreases. `skew` is flight time minus `now`; None until the first sample."""

    def __init__(
        self, period: float, sensors: Sequence[tuple[float, float]], skew: float | None = None
    ) -> None:
        """`sensors` holds each one's period and latency (s)."""
        self.t, self.skew = -math.inf, skew
        self.on_sim_time = False  # whether `now` is that of /clock
        self._jump: Fault | None = None
        self._pace = _Pace()
        self._period = period
        self._sources = [_Source(*sensor) for sensor in sensors]
        self._early = min(period, *(source.period for source in self._sources)) / 2
        self._due = self._now = -math.inf

    @property
    def started(self) -> bool:
        return self.t > -math.inf

    @property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(filter(None, (self._jump, self._pace.fault)))

    def place(self, sensor: int, stamp: float, now: float) -> float | None:
        """The flight time at which a sample was taken, or None if its stamp is not credible."""
        source = self._sources[sensor]
        previous, source.stamp = source.stamp, stamp
        if self.skew is None:
            if self.on_sim_time and now == 0 and stamp > _CLOCK_LAG * self._period:
                return None  # /clock has not been heard yet, and will leap when it is
            self.skew = stamp + source.latency - now
        expected = self._expected(now)
        if stamp == previous == 0:  # a driver that does not stamp
            source.offset = expected - source.latency
        error = stamp + source.offset + source.latency - expected
        if self._credible(source, error, now):
            source.odd = 0
        elif self._proves_jump(source, stamp - previous, error, now):
            self._rebase(source, expected - source.latency - stamp)
            detail = f"the stamps of sensor {sensor} jumped by {error:+.3f} s"
            self._jump = Fault(expected, "clock_jump", detail)
        else:
            return stamp + source.offset if error < 0 else None  # the filter judges late ones
        self._believe(source, stamp + source.offset + source.latency, now)
        return stamp + source.offset

    def period_begins(self) -> bool:
        """After a sample: whether it is the first of a control period."""
        late = self.t - self._due
        if not late >= -self._early:
            return False
        if late < self._period / 2:
            self._due += self._period + _PULL * late
        else:
            self._restart_beat()
        return True

    def period_overdue(self, now: float) -> bool:
        """From a watchdog: whether a period must begin with no sample. If so, `t` moves on."""
        if self.skew is None:
            return False
        expected, half = self._expected(now), self._period / 2
        awaited = any(s.arrival + s.period < self._due + half for s in self._sources)
        if expected < self._due + (half if awaited else 0.0):
            return False
        if expected < self._due + self._period:
            self.t, self._due = max(self.t, self._due), self._due + self._period
        else:
            self.t = max(self.t, expected)
            self._restart_beat()
        return True

    def _restart_beat(self) -> None:
        """On multiples of the period, as a fleet or a simulator would, if samples come so often."""
        self._due = self.t + self._period
        if self._early < self._period / 2:
            self._due = round(self._due / self._period) * self._period

    def _expected(self, now: float) -> float:
        assert self.skew is not None
        self.skew += max(self._now - now, 0.0)  # /clock has started again
        self._now = now
        return now + self.skew

    def _credible(self, source: _Source, error: float, now: float) -> bool:
        slack = _SLACK + self._period + source.period
        return -slack <= error <= slack + _FASTEST * max(now - source.heard, 0.0)

    def _proves_jump(self, source: _Source, step: float, error: float, now: float) -> bool:
        """A frozen stamp proves nothing, nor does a backlog, whose stamps go on and catch up."""
        advancing = step > 0
        if not source.odd or error > source.lag + _SLACK / 5:
            source.odd, source.odd_since = 1, now
            source.lag = error if error < 0 <= step else math.inf
        elif advancing:
            source.odd += 1
        source.lag = min(source.lag, error) if source.lag < math.inf else math.inf
        patience = _BACKLOG_TIME if source.lag < math.inf else _PROOF_TIME
        return advancing and source.odd >= _PROOF_SAMPLES and now - source.odd_since >= patience

    def _rebase(self, source: _Source, offset: float) -> None:
        """Sensors that share a clock stay in step, by taking up the same offset."""
        shared = (s.offset for s in self._sources if abs(s.offset - offset) < _SLACK)
        source.offset, source.odd = next(shared, offset), 0

    def _believe(self, source: _Source, arrival: float, now: float) -> None:
        if arrival > max(each.arrival for each in self._sources):
            skew = arrival - now
            trailing = self.on_sim_time and 0 < skew <= _CLOCK_LAG * self._period
            self.skew = 0.0 if trailing else skew
            if not self.on_sim_time:  # /clock may run as it likes
                self._pace.hear(arrival, now)
        if arrival > source.arrival:
            source.arrival, source.heard = arrival, now
        self.t = max(self.t, arrival)
        if self._jump and self.t > self._jump.t + max(5.0, 3 * self._period):
            self._jump = None
