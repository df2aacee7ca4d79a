"""The least-fuel impulses that make a wanted change: a linear programme, free of any dynamics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.guidance.capability import SIX_AXIS
from gnc_nodes.guidance.transfer.simplex import Limits, Simplex, SolverError, Tier

__all__ = ["SIX_AXIS", "Impulses", "Limits", "SolverError", "Tier", "least_fuel"]

_DIVES = 10


@dataclass(frozen=True, slots=True)
class Impulses:
    dv: Array  # (times, 3), m/s; all but a few rows are zero
    sizes: Array  # (times,), the fuel of each, m/s
    miss: Array  # `need` less what `dv` does
    shortfall: float  # the worst breach of a limit, in its own unit
    objective: float  # weighted fuel, plus what misses and breaches cost
    bound: float  # no impulses at these times have a smaller objective

    @property
    def fuel(self) -> float:
        return float(self.sizes.sum())


def least_fuel(
    gain: Array,
    need: Array,
    *,
    directions: Array | None = SIX_AXIS,
    most: Array | float = math.inf,
    least: float = 0.0,
    weight: Array | float = 1.0,
    tiers: Sequence[Tier] = (),
    miss_price: float = 10.0,
    limits: Limits | None = None,
    hint: Array | None = None,
) -> Impulses:
    """Minimise Σ weight·size over impulses `dv` for which Σ gain[k] @ dv[k] = `need`.

    gain: (times, rows, 3), what each m/s does at each candidate time.
    directions: unit thrust directions, whose impulses add up to the size (the 1-norm for
        `SIX_AXIS`); or None for a vehicle that turns to burn, which pays the 2-norm.
    most, least: an impulse along one direction is zero or between these. `most` broadcasts to
        (times, directions), and zero forbids a time.
    tiers, miss_price: a miss fills the tiers in turn, and beyond them costs `miss_price` (m/s for
        each unit). So there is always an answer: look at its `miss` and `shortfall`.
    hint: an earlier `dv`, to start from.
    """
    simplex = Simplex(gain, need, directions, most, weight, tiers, miss_price, limits)
    if hint is not None:
        simplex.suggest(hint)
    bound = simplex.optimise()

    def answer() -> Impulses:
        dv, sizes = simplex.impulses()
        miss = need - np.einsum("krj,kj->r", gain, dv)
        return Impulses(dv, sizes, miss, simplex.shortfall(), simplex.objective, bound)

    # The impulse bit is not convex. Round the slivers down; then round the largest up, let the
    # programme make room for it, and go round again while that can still pay.
    answers: list[Impulses] = []
    for _ in range(_DIVES):
        slivers = simplex.slivers(least)
        if not slivers:
            answers.append(answer())
            break
        with simplex.only_above(least):
            answers.append(answer())
        simplex.raise_to(slivers[0], least)
        simplex.optimise()
        if simplex.objective >= min(found.objective for found in answers):
            break
    return min(answers, key=lambda found: found.objective)
