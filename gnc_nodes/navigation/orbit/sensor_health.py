"""Which orbit measurements to believe, and what to report about the sensors."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gnc_nodes.navigation.orbit.observations import Observation
from gnc_nodes.scenario.schema.sensors import Sensor
from gnc_nodes.signals.fault import Fault
from gnc_nodes.signals.measurements import (
    GnssFix,
    Measurement,
    RangeBearing,
    Reading,
    RelativePosition,
)

Fix = GnssFix | RelativePosition | RangeBearing | Reading

_ORBIT_SENSORS = ("gnss", "relative_position", "range_bearing", "custom")
_OVERDUE, _SILENT = 3.5, 30.0  # periods without a good sample
_REJECTIONS = 12  # in a row, after which the sensor has a bias or the filter is wrong
_OUTLIERS, _OUTLIER_PERIODS = 3, 50  # so many in so long are more than chance
_SUDDEN = 10.0  # sigmas: a filter that drifts away is rejected sooner than this
_BIAS_MEMORY = 200  # samples
_ESTABLISHED = 100  # samples in agreement, after which a step is the sensor's fault for good
_OLDEST = 60.0  # s beyond a sensor's latency and period
_REPORTED = 60.0  # s for which a single event stays among the faults


def _values(fix: Fix) -> list[float]:
    if isinstance(fix, GnssFix):
        return list(fix.r_inertial.tolist())
    if isinstance(fix, RelativePosition):
        return list(fix.offset_inertial.tolist())
    if isinstance(fix, Reading):
        return list(fix.values.tolist())
    return [fix.range, *fix.direction_body.tolist()]


def _is_sighting(fix: RangeBearing) -> bool:
    """Drivers send zeros until they have found the target."""
    return fix.range != 0 and abs(math.hypot(*fix.direction_body.tolist()) - 1) < 0.01


@dataclass(slots=True)
class _Channel:
    sensor: Sensor
    overdue: float = math.nan  # when the next good sample is late
    silent: float = math.nan
    stamp: float = math.nan
    values: list[float] = field(default_factory=list)
    rejected: list[Observation] = field(default_factory=list)  # in a row
    outliers: deque[float] = field(default_factory=lambda: deque(maxlen=_OUTLIERS))
    bias: float = 0.0  # m, rms
    votes: int = 0  # samples that agreed with the filter, less those that have stepped away
    smaller: list[float] = field(default_factory=list)  # residuals in a row far under `bias`

    def heard(self, t: float) -> None:
        t += self.sensor.latency
        if not t + _OVERDUE * self.sensor.period < self.overdue:
            self.overdue = t + _OVERDUE * self.sensor.period
            self.silent = t + _SILENT * self.sensor.period


class SensorHealth:
    def __init__(self, sensors: Sequence[Sensor]) -> None:
        self._channels = {k: _Channel(s) for k, s in enumerate(sensors) if s.type in _ORBIT_SENSORS}
        self._relative = [c for c in self._channels.values() if c.sensor.sees_target]
        self._now = math.nan
        self._events: dict[str, tuple[Fault, float]] = {}

    def plausible(self, t: float, measurements: Sequence[Measurement]) -> list[Fix]:
        """The orbit fixes worth filtering, oldest first, and GNSS first among equals."""
        if math.isnan(self._now):
            for channel in self._channels.values():
                channel.heard(t)
        since, self._now, fixes = min(t, self._now), t, []
        for fix in measurements:
            if not isinstance(fix, Fix) or fix.t == (channel := self._channels[fix.sensor]).stamp:
                continue
            sensor, values = channel.sensor, _values(fix)
            if not since - sensor.latency - sensor.period - _OLDEST <= fix.t <= t + sensor.period:
                self._report("sensor_stamp", f"{sensor.type} is {fix.t - t:+.3g} s off the clock")
            elif not math.isfinite(sum(values)):
                self._report("sensor_invalid", f"{sensor.type} gave a value that is not finite")
            elif isinstance(fix, RangeBearing) and not _is_sighting(fix):
                self._report("sensor_invalid", f"{sensor.type} gave no range, or no unit vector")
            elif values == channel.values and any(values):  # zero is exact, on a virtual target
                self._report("sensor_frozen", f"{sensor.type} repeats itself under fresh stamps")
            else:
                fixes.append(fix)
            channel.stamp, channel.values = fix.t, values
        return sorted(fixes, key=lambda fix: (fix.t, not isinstance(fix, GnssFix)))

    def weighed(self, fix: Fix, observation: Observation) -> Observation:
        """With the errors of a biased sensor widened to cover its bias."""
        channel = self._channels[fix.sensor]
        if not channel.bias:
            return observation
        size2 = float(observation.residual[:3] @ observation.residual[:3])
        sigma = observation.sigma.copy()
        sigma[:3] = np.hypot(sigma[:3], channel.bias)
        channel.bias = math.sqrt(channel.bias**2 + (size2 - channel.bias**2) / _BIAS_MEMORY)
        channel.smaller = [*channel.smaller, size2] if size2 < (channel.bias / 4) ** 2 else []
        if len(channel.smaller) == _REJECTIONS:  # it has stepped back
            channel.bias, channel.smaller = math.sqrt(sum(channel.smaller) / _REJECTIONS), []
        if channel.bias < 3 * observation.sigma[:3].max():
            channel.bias = 0.0
        return observation._replace(sigma=sigma)

    def accepted(self, fix: Fix) -> None:
        channel = self._channels[fix.sensor]
        channel.heard(fix.t)
        if channel.votes < _ESTABLISHED:
            channel.votes += -1 if channel.bias and not channel.smaller else 1
        if channel.rejected:
            channel.rejected = []
            channel.outliers.append(fix.t)
            span = (fix.t - channel.outliers[0]) / channel.sensor.period
            if len(channel.outliers) == _OUTLIERS and span < _OUTLIER_PERIODS:
                self._report("sensor_outliers", f"{channel.sensor.type} gives wild samples")

    def outvoted(self, fix: Fix) -> bool:
        """Whether a step has outlasted all that came before it, so that the start was wrong."""
        channel = self._channels[fix.sensor]
        if lost := channel.votes < 0 and not self._backed(channel):
            self._report(
                "filter_diverged", f"{channel.sensor.type} began wrong; the filter restarted"
            )
        return lost

    def forget(self) -> None:
        """What was judged by a filter that is starting again."""
        self.explained()
        for channel in self._channels.values():
            channel.bias, channel.votes, channel.smaller = 0.0, 0, []

    def invalid(self, detail: str) -> None:
        self._report("sensor_invalid", detail)

    def broke_down(self) -> None:
        self._report("filter_diverged", "its state was no orbit; the filter starts again")

    def explained(self) -> None:
        """The rejections so far were a thruster's doing."""
        for channel in self._channels.values():
            channel.rejected = []

    def diverged(self, fix: Fix, observation: Observation) -> bool:
        """Note a rejection, and say whether the filter must start again."""
        channel = self._channels[fix.sensor]
        channel.rejected.append(observation)
        if len(channel.rejected) < _REJECTIONS:
            return False
        first, name = channel.rejected[0], channel.sensor.type
        step, now = np.linalg.norm(first.residual[:3]), np.linalg.norm(observation.residual[:3])
        self.explained()
        # No push moves a vehicle in a step: its error would grow from little.
        sudden = np.abs(first.residual / first.sigma)[:3].max() > _SUDDEN and now < 1.5 * step
        if sudden and (channel.votes > _REJECTIONS or self._backed(channel)):
            channel.bias, unit = float(now), "sigmas" if isinstance(fix, Reading) else "m"
            self._report("sensor_bias", f"{name} stepped by {now:.3g} {unit}")
            return False
        self._report("filter_diverged", f"{name} disagreed; the filter restarted")
        return True

    def relative_overdue(self, t: float) -> bool:
        return t > max([channel.overdue for channel in self._relative])

    def faults(self, t: float) -> tuple[Fault, ...]:
        faults = [fault for fault, last in self._events.values() if t < last + _REPORTED]
        for channel in self._channels.values():
            if t > channel.silent:
                detail = f"no good sample from {channel.sensor.type}"
                faults.append(Fault(channel.silent, "sensor_silent", detail))
        return tuple(faults)

    def _backed(self, channel: _Channel) -> bool:
        """Whether another sensor of the same quantity agrees with the filter."""
        return any(
            other.votes > 2 and not other.bias and not other.rejected
            for other in self._channels.values()
            if other is not channel
            and (other.sensor.type == "gnss") == (channel.sensor.type == "gnss")
        )

    def _report(self, kind: str, detail: str) -> None:
        fault, last = self._events.get(kind, (None, -math.inf))
        if fault is None or self._now >= last + _REPORTED:
            fault = Fault(self._now, kind, detail)
        self._events[kind] = (fault, self._now)
