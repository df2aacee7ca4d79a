"""Mean relative elements and drag rates from the Cartesian filter's state."""

import math
from collections.abc import Sequence

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.mean import to_osculating
from gnc_nodes.astro.roe import from_roe, state_map
from gnc_nodes.astro.transition import input_rtn
from gnc_nodes.navigation.orbit.dynamics import ForceErrors, gradient_error
from gnc_nodes.navigation.orbit.element_fit import ElementFit
from gnc_nodes.navigation.orbit.kalman import transform
from gnc_nodes.navigation.orbit.readout import rtn_jacobian
from gnc_nodes.navigation.orbit.thrust_log import Impulse
from gnc_nodes.signals.estimate import OrbitEstimate


@kernel
def _lean(
    roe: Array, covariance: Array, measured: Array, fitted: Array, sigma: Array, ripple: float
) -> None:
    for k in range(6):
        doubt = ripple**2 + max(covariance[k, k] - measured[k, k], 0.0)
        lean = doubt / (doubt + sigma[k] ** 2)
        roe[k] += lean * (fitted[k] - roe[k])
        covariance[k, k] += ripple**2 * (1 - lean)


class MeanTrack:
    """Feeds the fit, and takes from it what the filter's own elements lack.

    Removing J2 leaves the ripple of the higher harmonics, which grows with separation, and a
    prediction from one instant turns that ripple into drift. So each element leans on the fit
    as far as the ripple, and the growth of error since the last measurement, outweigh the fit's.
    """

    def __init__(self, errors: ForceErrors, body: Body) -> None:
        self._errors, self._body = errors, body
        self._fit: ElementFit | None = None
        self._measured = np.zeros((6, 6))  # the covariance at the last measurement
        self._fitted = (np.zeros(9), np.full(9, math.inf), 0.0)

    def restart(self) -> None:
        if self._fit:
            self._fit.unanchor()

    def step(
        self,
        t: float,
        inertial: tuple[Array, Array],
        target: Array,
        roe: Array,
        covariance: Array,
        impulses_rtn: Sequence[Impulse],
        measured: bool,
    ) -> OrbitEstimate:
        """`inertial` is the target and the vehicle; `measured`, that a relative fix came in.

        `roe` and `covariance` become the estimate's, and are changed.
        """
        fit = self._fit = self._fit or ElementFit(t, target, self._errors.relative, self._body)
        for impulse in impulses_rtn:
            fit.advance(impulse.t, target)
            then = from_roe(target, roe)
            then[1] -= (t - impulse.t) * self._body.mean_motion(target[0])
            gain = input_rtn(then, self._body.mu)
            fit.shift(gain @ impulse.dv, gain @ impulse.covariance @ gain.T)
        fit.advance(t, target)

        radii = target.item(0) / self._body.radius
        ripple = math.hypot(*roe.tolist()) * gradient_error(radii, self._errors.gravity)
        if measured or not fit.anchored:
            self._measured = covariance.copy()
            if fit.due:
                fit.add(roe, covariance.diagonal(), ripple)
        fitted, rates, sigma = fit.result()
        self._fitted = (fitted, sigma, ripple)
        _lean(roe, covariance, self._measured, fitted, sigma, ripple)
        return OrbitEstimate(
            *inertial, target, roe, covariance, fitted[6:], rates, sigma[6:], fit.span
        )

    def reseed(self, x: Array, p: Array, estimate: OrbitEstimate) -> None:
        """Give a coasting filter the fit's prediction, in place, once that is the better one."""
        fitted, sigma, ripple = self._fitted
        variance = sigma[:6] ** 2 + ripple**2
        if variance[1] >= estimate.roe_covariance[1, 1]:
            return
        target, body = estimate.target_mean, self._body
        vehicle = to_osculating(from_roe(target, fitted[:6]), body)
        x[6:12] = vehicle - to_osculating(target, body)
        gain = state_map(target, body.mu)
        p[6:12], p[:, 6:12] = 0.0, 0.0
        p[6:12, 6:12] = gain * variance @ gain.T
        into_rtn = np.eye(len(x))
        into_rtn[6:12, :12] = rtn_jacobian(x)
        transform(p, np.linalg.inv(into_rtn).astype(float))
