"""Users' sensor models: their names, and calling one without trusting it."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gnc_nodes.arrays import Array
from gnc_nodes.astro.viewpoint import Viewpoint
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.plugins import Registry

SensorModel = Callable[..., ArrayLike | None]  # of a Viewpoint, and the sensor's `options`

OWN_SENSORS = Registry[SensorModel]("sensor model", "spacecraft_gnc.sensors", ())


def register_sensor(name: str, model: SensorModel) -> None:
    """Make `model` the `model` of that name in a `custom` sensor."""
    OWN_SENSORS.add(name, model)


def refused_options(name: str, options: Mapping[str, Any]) -> str:
    """Why the model cannot be called with `options`; empty if it can."""
    try:
        inspect.signature(OWN_SENSORS.get(name)).bind(None, **options)
    except TypeError as error:
        return f"the model {name}: {error}"
    return ""


def read_model(name: str, view: Viewpoint, options: Mapping[str, Any], count: int) -> Array | None:
    model = OWN_SENSORS.get(name)
    try:
        if (given := model(view, **options)) is None:
            return None
        values = np.array(given, dtype=float).ravel()
    except Exception as error:
        raise InputError(f"the model {name} raised {type(error).__name__}: {error}") from error
    if len(values) != count:
        raise InputError(f"the model {name} gave {len(values)} values; `sigma` has {count}")
    return values if np.isfinite(values).all() else None
