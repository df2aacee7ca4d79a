"""A user's sensor in the planar filter. It aids the poses, and cannot stand in for them."""

import math
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.viewpoint import on_table
from gnc_nodes.navigation.custom import linearised
from gnc_nodes.navigation.orbit.kalman import gate, update
from gnc_nodes.navigation.table.belief import Belief
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.schema.sensors import CustomSensor
from gnc_nodes.signals.fault import Fault

_STEPS = np.full(5, 1e-6)  # of x, y, yaw, vx and vy


class CustomSource:
    """`fault` stands from a sample that is of no use until the next that is."""

    def __init__(self, keys: CustomSensor) -> None:
        self._keys = keys
        self.fault: Fault | None = None

    def correct(self, belief: Belief, values: Array) -> None:
        try:
            if not np.isfinite(values).all():
                raise InputError(f"{self._keys.model} gave a value that is not finite")
            planar = belief.x[:5]
            fit = linearised(self._keys, values, lambda change: on_table(planar + change), _STEPS)
        except InputError as error:
            self.fault = self.fault or Fault(belief.t, "sensor_invalid", str(error))
            return
        self.fault = None
        if fit is not None:
            rows = np.zeros((len(values), len(belief.x)))
            rows[:, :5] = fit[0]
            update(belief.x, belief.p, rows, fit[1], np.ones(len(values)), gate(len(values)))


@dataclass(slots=True)
class Aid:
    t: float
    values: Array
    source: CustomSource

    def apply(self, belief: Belief) -> None:
        if math.isfinite(belief.fixed_at):  # before the first pose there is nothing to correct
            self.source.correct(belief, self.values)
