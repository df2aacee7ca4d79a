"""What a failed sensor makes of a good sample."""

import math
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from gnc_nodes.scenario.schema.faults import SensorFault
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.signals.measurements import Measurement

_OUTLIER_EVERY = 5
_LENGTHS = ("r_inertial", "offset_inertial", "position", "range", "height", "values")


def _changed(
    sample: Measurement, names: Sequence[str], change: Callable[[Any], Any]
) -> Measurement:
    return replace(sample, **{n: change(getattr(sample, n)) for n in names if hasattr(sample, n)})


class SensorFaults:
    def __init__(self, faults: Sequence[SensorFault]) -> None:
        self._faults, self._count = faults, 0
        self._last: Measurement | None = None

    @classmethod
    def of(cls, scenario: Scenario, name: str, index: int) -> "SensorFaults | None":
        own = (f for f in scenario.faults if isinstance(f, SensorFault) and f.vehicle == name)
        faults = [fault for fault in own if fault.sensor in ("all", index)]
        return cls(faults) if faults else None

    def __call__(self, sample: Measurement) -> Measurement | None:
        t, self._count = sample.t, self._count + 1
        for fault in self._faults:
            if fault.holds(t):
                if fault.type == "sensor_silent":
                    return None
                sample = self._spoiled(sample, fault)
        self._last = sample
        return sample

    def _spoiled(self, sample: Measurement, fault: SensorFault) -> Measurement:
        if fault.type == "sensor_frozen":
            return replace(self._last or sample, t=sample.t)
        if fault.type == "sensor_stamp":
            return replace(sample, t=round((sample.t + fault.offset) * 1e9) / 1e9)
        if fault.type == "sensor_nan":
            return _changed(sample, [f.name for f in fields(sample)[2:]], lambda v: v * math.nan)
        if fault.type == "sensor_outliers" and self._count % _OUTLIER_EVERY:
            return sample
        return _changed(
            sample, _LENGTHS, lambda v: v + fault.size * (np.eye(len(v))[0] if np.ndim(v) else 1)
        )
