"""Which scenario each run of a campaign flies. It follows from the plan and the run's number."""

import copy
import itertools
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gnc_nodes.scenario.errors import InputError, dotted
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.tools.campaign.keys import matches, put
from gnc_nodes.tools.campaign.variation import Dispersion, dispersions, spell_out_truth, sweep

_MOST_DRAWS = 100


class Draw(NamedTuple):
    keys: dict[str, Any]  # the scenario
    values: dict[str, Any]  # what was drawn, by key
    refused: int  # earlier draws that were no valid scenario


@dataclass(frozen=True)
class Case:
    """One combination of the swept values."""

    label: str
    keys: dict[str, Any]
    dispersions: tuple[Dispersion, ...]

    def draw(self, seed: int) -> Draw:
        """Each key has its own stream, so its luck is the same in every case and plan."""
        names = [dotted(dispersion.path) for dispersion in self.dispersions]
        streams = [np.random.default_rng([seed, zlib.crc32(name.encode())]) for name in names]
        for refused in range(_MOST_DRAWS):
            keys, values = copy.deepcopy(self.keys), {}
            for name, dispersion, rng in zip(names, self.dispersions, streams, strict=True):
                values[name] = dispersion.draw(rng)
                put(keys, dispersion.path, values[name])
            try:
                from_mapping(keys)
            except InputError as error:
                last = error
            else:
                return Draw(keys, values, refused)
        raise InputError(f"none of {_MOST_DRAWS} draws is a valid scenario; the last: {last}")


def cases(scenario: dict[str, Any], sweeps: Sequence[str], spreads: Sequence[str]) -> list[Case]:
    """Every combination of `sweeps` on a resolved scenario, each dispersed by `spreads`."""
    swept = [sweep(text) for text in sweeps]
    found = []
    for values in itertools.product(*(values for _, values in swept)):
        keys, labels = copy.deepcopy(scenario), []
        for (key, choices), value in zip(swept, values, strict=True):
            for path in matches(key, keys):
                put(keys, path, copy.deepcopy(value))
            if len(choices) > 1:
                labels.append(f"{_short(key, [key for key, _ in swept])} = {_text(value)}")
        checked = from_mapping(keys)
        keys = checked.resolved()
        for text in spreads:
            spell_out_truth(text, checked, keys)
        checked = from_mapping(keys)
        spread = [one for text in spreads for one in dispersions(text, checked)]
        _refuse_overlap(spread)
        found.append(Case(", ".join(labels) or "all", checked.resolved(), tuple(spread)))
    return found


def _refuse_overlap(spread: Sequence[Dispersion]) -> None:
    for first, second in itertools.pairwise(sorted(spread, key=lambda one: [*map(str, one.path)])):
        if second.path[: len(first.path)] == first.path:
            raise InputError("is dispersed twice", key=dotted(second.path))


def _short(key: str, keys: Sequence[str]) -> str:
    last = key.rpartition(".")[2]
    return last if sum(other.rpartition(".")[2] == last for other in keys) == 1 else key


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, default=str)
