"""A user's sensor, simulated: its model at the true state, with noise."""

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.viewpoint import Viewpoint, in_orbit, on_table
from gnc_nodes.scenario.schema.sensors import CustomSensor
from gnc_nodes.signals.measurements import Reading
from gnc_nodes.sim.orbit_attitude import TrueBody


class CustomInstrument:
    """Called in orbit, as the other instruments are; on a table it has `measure`."""

    def __init__(self, keys: CustomSensor, index: int, rng: np.random.Generator) -> None:
        self._keys, self._index, self._rng = keys, index, rng

    def __call__(self, t: float, vehicle: TrueBody, target: TrueBody) -> Reading | None:
        return self._sample(t, in_orbit(target.craft.x, vehicle.craft.x, vehicle.axes()))

    def measure(self, t: float, state: Array) -> Reading | None:
        return self._sample(t, on_table(state))

    def _sample(self, t: float, view: Viewpoint) -> Reading | None:
        values, error = self._keys.read(view), self._rng.normal(0.0, self._keys.sigma)
        return None if values is None else Reading(t, self._index, values + error)
