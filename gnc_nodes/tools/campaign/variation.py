"""The `KEY=...` arguments that sweep or disperse a scenario's values."""

import math
import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np
import yaml

from gnc_nodes.scenario.dates import to_utc
from gnc_nodes.scenario.errors import InputError, KeyPath, dotted, shown
from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.units import to_si
from gnc_nodes.tools.campaign.keys import leaves, matches, put, unit_at, value_at

_FORMS = (
    "normal(SIGMA), normal(MEAN, SIGMA), uniform(HALF_WIDTH), uniform(LOW, HIGH), "
    "lognormal(SIGMA) or choice(A, B, ...)"
)
_ARGUMENTS = {"normal": (1, 2), "uniform": (1, 2), "lognormal": (1,)}
_EPOCH, _ORIGIN = ("world", "epoch"), to_utc("2000-01-01")  # it is drawn in seconds from then


@dataclass(frozen=True)
class Dispersion:
    """One value's distribution: NumPy's generator of the name `law`, with SI arguments."""

    path: KeyPath
    law: str
    arguments: tuple[Any, ...]

    def draw(self, rng: np.random.Generator) -> Any:
        if self.law == "choice":
            return self.arguments[rng.integers(len(self.arguments))]
        value = float(getattr(rng, self.law)(*self.arguments))
        return (_ORIGIN + timedelta(seconds=value)).isoformat() if self.path == _EPOCH else value


def sweep(text: str) -> tuple[str, list[Any]]:
    """The key and the values of `KEY=A,B,...`."""
    key, values = _split(text, "KEY=A,B,...")
    return key, _values(values, key)


def spell_out_truth(text: str, scenario: Scenario, keys: dict[str, Any]) -> None:
    """Gives an unset `truth` key that `KEY=...` names the value it implies, to disperse about."""
    if not (named := re.match(r"\s*(vehicles\b[^=]*\.truth\.\w+)", text)):
        return
    for path in matches(named[1], keys):
        vehicle = scenario.vehicles[str(path[1])]
        implied = {
            "mass": vehicle.mass,
            "propellant": vehicle.tank,
            "inertia": vehicle.inertia,
            "inertia_tensor": vehicle.attitude and list(vehicle.attitude.inertia),
            "thrust_scale": [1.0] * len(vehicle.thrusters.entries()),
        }
        if value_at(keys, path) is None:
            put(keys, path, implied.get(str(path[-1])))


def dispersions(text: str, scenario: Scenario) -> list[Dispersion]:
    """One for each value that `KEY=LAW(...)` names."""
    key, law = _split(text, "KEY=normal(SIGMA)")
    call = re.fullmatch(r"(normal|uniform|lognormal|choice)\s*\((.*)\)", law, re.DOTALL)
    if not call:
        raise InputError(f"expected {_FORMS}, not {shown(law)}", key=key)
    keys, name, given = scenario.resolved(), call[1], _values(call[2], key)
    if name == "choice":
        return [Dispersion(path, name, tuple(given)) for path in matches(key, keys)]
    if len(given) not in _ARGUMENTS[name]:
        raise InputError(f"expected {_FORMS}, not {shown(law)}", key=key)
    found = []
    for path in (leaf for match in matches(key, keys) for leaf in leaves(keys, match)):
        try:
            arguments = _arguments(name, given, value_at(keys, path), scenario, path)
        except ValueError as error:
            raise InputError(str(error), key=dotted(path)) from None
        found.append(Dispersion(path, name, arguments))
    if not found:
        raise InputError("is an empty list", key=key)
    return found


def _arguments(
    law: str, given: list[Any], nominal: Any, scenario: Scenario, path: KeyPath
) -> tuple[float, float]:
    unit = unit_at(scenario, path)
    if path == _EPOCH:
        if law == "lognormal" or str(given[-1]).rstrip().endswith("%"):
            raise ValueError("is a date, so its spread must be a time")
        dates = 0 if len(given) == 1 else 2 if law == "uniform" else 1
        unit, nominal = "s", _seconds(nominal)
        given = [*map(_seconds, given[:dates]), *given[dates:]]
    if unit is None:
        raise ValueError("is not a real number; use choice(A, B, ...), or name a key below it")
    if len(given) == 2:
        first, second = (to_si(value, unit, scenario.period) for value in given)
        if second < (first if law == "uniform" else 0):
            raise ValueError("LOW exceeds HIGH" if law == "uniform" else "SIGMA is negative")
        return first, second
    if not isinstance(nominal, int | float):
        raise ValueError("has no value to disperse about; use normal(MEAN, SIGMA)")
    relative = law == "lognormal" or str(given[0]).rstrip().endswith("%")
    spread = to_si(given[0], "" if relative else unit, scenario.period)
    if spread < 0:
        raise ValueError("the spread is negative")
    if law == "lognormal":
        if nominal <= 0:
            raise ValueError("lognormal needs a positive value in the scenario")
        return math.log(nominal), spread
    spread *= abs(nominal) if relative else 1
    return (nominal, spread) if law == "normal" else (nominal - spread, nominal + spread)


def _seconds(date: object) -> float:
    return (to_utc(date) - _ORIGIN).total_seconds()


def _split(text: str, form: str) -> tuple[str, str]:
    key, _, rest = (part.strip() for part in text.partition("="))
    if not key or not rest:
        raise InputError(f"expected {form}, not {shown(text)}")
    return key, rest


def _values(text: str, key: str) -> list[Any]:
    """Values with commas between, each written as in a scenario."""
    try:
        values = yaml.load(f"[{text}]", _Loader)
    except (yaml.YAMLError, RecursionError):
        values = None
    if not isinstance(values, list) or not values:
        raise InputError(f"cannot read {shown(text)} as values with commas between", key=key)
    return values


class _Loader(yaml.SafeLoader):
    """Leaves a date as text, for the schema to read."""


_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)
