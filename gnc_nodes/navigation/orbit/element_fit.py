"""Drag rates, by regression over the history of mean relative elements.

Buratti (2025), appendix B, fits lines to δa, δex and δey once J2's effect is taken out (B.9,
whose first rotation must be at t, not t_i). This is that least-squares fit in recursive form,
with J2 and the rotation inside the transition matrix. It also uses δλ, whose curvature shows drag
best, and it spans burns: each shifts the lines by a step that is known to the burn's accuracy.
"""

import math

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.transition import drag_transition
from gnc_nodes.navigation.orbit.kalman import transform, update

SAMPLES = 32  # an orbit
_SIGNIFICANT = 3.0  # sigmas
_PRIOR = 1e-5  # m/s² of differential drag: a strong case at 350 km
# The filter's errors last about half an orbit, and gravity's ripple an eighth, so that many
# samples count as one.
_FILTER_REPEATS, _RIPPLE_REPEATS = SAMPLES / 2, SAMPLES / 8
_STALE_ORBITS = 3.0
_ROWS, _NO_GATE = np.eye(6, 9), math.inf


@kernel
def _advance(x: Array, p: Array, target: Array, span: float, push: float, body: Body) -> None:
    matrix = drag_transition(target, span, body)
    moved = matrix @ x
    transform(p, matrix)
    n = math.sqrt(body.mu / target[0] ** 3)
    orbits = abs(span) * n / math.tau
    # Most of an unmodelled push repeats each orbit and so is a rate; a tenth is taken to wander.
    # The air's density wanders too.
    wander = (0.2 * push / n) ** 2 + (0.1 * x[6]) ** 2
    for k in range(9):
        x[k] = moved[k]
        p[k, k] += (wander / n**2 if k < 6 else wander / 10) * orbits


@kernel
def _hold_insignificant(
    state: Array, sigma: Array, p: Array, inflation: float, ripple: float
) -> None:
    """Fit `state` again with each rate that is not significant held at zero, and fill `sigma`."""
    rows, residual, held = np.zeros((3, 9)), np.zeros(3), 0
    for k in (8, 7, 6):
        if state[k] ** 2 < _SIGNIFICANT**2 * inflation * p[k, k]:
            rows[held, k], residual[held] = 1.0, -state[k]
            held += 1
    update(state, p.copy(), rows[:held], residual[:held], np.zeros(held), math.inf)
    for k in (6, 7, 8):
        state[k] *= 1 - rows[0, k] - rows[1, k] - rows[2, k]  # exactly zero, despite rounding
    for k in range(9):
        sigma[k] = math.sqrt(inflation * p[k, k] + (ripple**2 if k < 6 else 0.0))


class ElementFit:
    """`roe` (m) and its three drag rates (m/s) at time `t`."""

    def __init__(self, t: float, target: Array, push_error: float, body: Body) -> None:
        self.t = self._first = self._last = t
        self._body, self._push_error = body, push_error
        self._n = body.mean_motion(target[0])
        self._x = np.zeros(9)
        self._p = np.diag([0.0] * 6 + [(2 * _PRIOR / self._n) ** 2] * 3)
        self.anchored = False
        self._misfit = 0.0  # running mean of χ² for each element

    @property
    def span(self) -> float:
        """Seconds of history behind the rates; zero once they are stale."""
        stale = (self.t - self._last) * self._n > math.tau * _STALE_ORBITS
        return 0.0 if stale else self._last - self._first

    @property
    def due(self) -> bool:
        return not self.anchored or (self.t - self._last) * self._n >= math.tau / SAMPLES

    def advance(self, t: float, target: Array) -> None:
        _advance(self._x, self._p, target, t - self.t, self._push_error, self._body)
        self.t = t

    def shift(self, change: Array, covariance: Array) -> None:
        """A burn's change of `roe`."""
        self._x[:6] += change
        self._p[:6, :6] += covariance

    def unanchor(self) -> None:
        """Forget the elements, after a jump that no burn explains, but keep the rates."""
        self.anchored = False

    def add(self, roe: Array, variance: Array, ripple: float) -> None:
        """A sample of the filter's `roe`, on which unmodelled gravity leaves `ripple` (m, 1σ)."""
        if self.span == 0 and self._last > self._first:
            self._first = self.t
        self._last = self.t
        noise = _FILTER_REPEATS * variance + _RIPPLE_REPEATS * (ripple**2 + self._drag_ripple**2)
        if self.anchored:
            chi2 = update(self._x, self._p, _ROWS, roe - self._x[:6], np.sqrt(noise), _NO_GATE)
            self._misfit += (chi2 / 6 - self._misfit) / SAMPLES
        else:
            self._x[:6], self._p[:6], self._p[:, :6] = roe, 0.0, 0.0
            self._p[:6, :6] = np.diag(noise)
            self.anchored = True

    def result(self) -> tuple[Array, Array, Array]:
        """The state with insignificant rates at zero, the rates as fitted, and the 1σ errors."""
        state, sigma = self._x.copy(), np.empty(9)
        _hold_insignificant(state, sigma, self._p, max(self._misfit, 1.0), self._drag_ripple)
        return state, self._x[6:].copy(), sigma

    @property
    def _drag_ripple(self) -> float:
        """Drag is uneven round the orbit, so the elements wave about their lines."""
        return abs(self._x.item(6)) / self._n
