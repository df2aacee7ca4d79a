"""What is wrong with a source of poses that is still live: wild samples, and steps."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.navigation.table.belief import Fix
from gnc_nodes.navigation.table.timeline import MEMORY
from gnc_nodes.scenario.schema.sensors import PoseSensor
from gnc_nodes.signals.fault import Fault

_OUTLIERS, _OUTLIER_PERIODS = 3, 50  # so many in so long are more than chance
_REPORTED = 2.0  # s for which outliers stay among the faults
_LASTING = 0.099  # s for which a step must stand: less than it takes to lose tracking
_STEP_SAMPLES = 3
_STEADY = np.array([0.004, 0.004, 0.03])  # m and rad, on top of the noise
_LATEST = 60.0  # s; up to this, an old stamp may be the truth about a sample that was held up


class PoseHealth:
    """`offset` is added to the source's x, y and yaw, to take off the steps that it has made.

    No vehicle moves centimetres between two samples and then carries on as before. So the table and
    its obstacles are still where they were, and it is the source that has moved.
    """

    def __init__(self, sensor: PoseSensor) -> None:
        self.offset = np.zeros(3)
        self._sensor, self._faults = sensor, dict[str, Fault]()
        self._believed_at = self._wild_at = -math.inf
        self._rejected: list[Fix] = []  # in a row
        self._outliers: deque[float] = deque(maxlen=_OUTLIERS)
        self._shift = self._strayed_at = self._stamp = math.nan

    def faults(self, t: float) -> tuple[Fault, ...]:
        if t > self._wild_at + _REPORTED:
            self._faults.pop("sensor_outliers", None)
        return tuple(self._faults.values())

    def stamp(self, t: float, stamp: float) -> float | None:
        """When a sample that arrived by `t` was taken, or None if there is no telling."""
        last, self._stamp = self._stamp, stamp
        if abs(stamp - t) < MEMORY:
            self._shift, self._strayed_at = math.nan, math.inf
            self._faults.pop("sensor_stamp", None)
            return stamp
        lag = t - self._sensor.latency - stamp
        if "sensor_stamp" not in self._faults:
            # Only a source that once kept to the clock, and whose stamps go on, has merely jumped.
            if math.isnan(self._strayed_at) or 0 < lag < _LATEST or not math.isfinite(lag):
                return None
            if t < self._strayed_at or not 0 < stamp - last < MEMORY:
                self._strayed_at, self._shift = t, lag
            self._shift = min(self._shift, lag)
            if t < self._strayed_at + _LASTING:
                return None
            detail = f"the pose's stamps jumped by {-self._shift:+.3g} s"
            self._faults["sensor_stamp"] = Fault(t, "sensor_stamp", detail)
        return stamp + self._shift if abs(lag - self._shift) < MEMORY else None

    def review(self, t: float, fixes: Sequence[Fix], flying: bool) -> bool:
        """Once the filter has had `fixes`. True if a step was found, and is now taken off.

        A vehicle that is not `flying` may be carried about, so its source is taken at its word.
        """
        for fix in fixes:
            if "sensor_bias" in self._faults and (not flying or (fix.moved and self._mended(fix))):
                self._step(t, -self.offset)
                self._believed_at = -math.inf  # so that this change is not taken for a step
                return fix.wild
            if fix.wild:
                self._rejected.append(fix)
                continue
            if self._rejected and not fix.moved:
                self._outlier(t, fix.t)
            self._believed_at, self._rejected = fix.t, []
        if not flying or (step := self._lasting_step()) is None:
            return False
        self._step(t, -step)
        return True

    def _mended(self, fix: Fix) -> bool:
        """Whether it would fit far better without the offset."""
        x, y, yaw = (np.array(fix.misses) - self.offset).tolist()
        left = math.hypot(x, y, math.remainder(yaw, math.tau))
        return left < 0.5 * math.hypot(*fix.misses)

    def _outlier(self, t: float, stamp: float) -> None:
        self._outliers.append(stamp)
        span = (stamp - self._outliers[0]) / self._sensor.period
        if len(self._outliers) == _OUTLIERS and span < _OUTLIER_PERIODS:
            self._wild_at, fault = t, Fault(t, "sensor_outliers", "the pose gives wild samples")
            self._faults.setdefault(fault.kind, fault)

    def _lasting_step(self) -> Array | None:
        run = self._rejected
        if len(run) < _STEP_SAMPLES or run[-1].t < run[0].t + _LASTING:
            return None
        if run[0].t > self._believed_at + 3.5 * self._sensor.period:
            return None  # it may have been pushed while it was not seen
        misses = np.array([fix.misses for fix in run])
        misses[:, 2] = np.unwrap(misses[:, 2])
        step: Array = misses.mean(axis=0)
        room = _STEADY + 5 * np.sqrt(run[0].meter.variance)
        return step if (np.abs(misses - step) < room).all() else None

    def _step(self, t: float, change: Array) -> None:
        x, y, yaw = (self.offset + change).tolist()
        self.offset = np.array([x, y, math.remainder(yaw, math.tau)])
        if (np.abs(self.offset) < _STEADY).all():
            self.offset = np.zeros(3)
            self._faults.pop("sensor_bias", None)
        else:
            size = f"{math.hypot(x, y):.3f} m and {abs(math.degrees(self.offset[2])):.0f} deg"
            self._faults["sensor_bias"] = Fault(t, "sensor_bias", f"the pose stepped by {size}")
        self._rejected = []
