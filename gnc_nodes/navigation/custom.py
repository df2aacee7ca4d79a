"""Users' sensor models, linearised by differences."""

from collections.abc import Callable

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.viewpoint import Viewpoint
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.schema.sensors import CustomSensor


def linearised(
    sensor: CustomSensor, values: Array, view: Callable[[Array], Viewpoint], steps: Array
) -> tuple[Array, Array] | None:
    """The model's slopes by each state, and what `values` miss it by, both in sigmas.

    `view` takes a change of the states. None where the model sees nothing; InputError if it fails.
    """
    sigma = np.array(sensor.sigma)
    if len(values) != len(sigma):
        raise InputError(f"{sensor.model} sent {len(values)} values; `sigma` has {len(sigma)}")
    if (centre := sensor.read(view(0 * steps))) is None:
        return None
    slopes = np.empty((len(sigma), len(steps)))
    for k, change in enumerate(np.diag(steps)):
        if (moved := sensor.read(view(change))) is None:
            return None
        slopes[:, k] = (moved - centre) / (steps[k] * sigma)
    return slopes, (values - centre) / sigma
