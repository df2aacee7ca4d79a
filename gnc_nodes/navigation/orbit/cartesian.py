"""An extended Kalman filter on the target's orbit and the vehicle's offset from it."""

import math

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.elements import eccentricity, to_elements
from gnc_nodes.astro.frames import rtn_axes, turn_rate
from gnc_nodes.navigation.orbit import kalman
from gnc_nodes.navigation.orbit.dynamics import DRAG, SIZE, STEADY, ForceErrors, predict
from gnc_nodes.navigation.orbit.observations import Observation
from gnc_nodes.navigation.orbit.orientation import Orientation
from gnc_nodes.navigation.orbit.probes import Finding, Probes
from gnc_nodes.navigation.orbit.thrust_log import Impulse, ThrustLog

PUSH = [("push", k) for k in range(3)]  # probes of a steady acceleration along each body axis
_DRAG_PRIOR, _STEADY_PRIOR = 1e-5, 2e-7  # m/s²
_SPEED_PRIOR = 1.0  # m/s, beyond what any orbit of that size has


class CartesianFilter:
    """`x` and `p` at time `t`, laid out as in `dynamics`.

    It starts from one `offset_inertial`, at rest in RTN, with priors too wide to count. `sigmas`
    are those priors, for the target's position and velocity and for the offset.
    """

    def __init__(
        self,
        t: float,
        vehicle_inertial: Array,
        offset_inertial: Array,
        sigmas: tuple[float, float, float],
        errors: ForceErrors,
        body: Body,
    ) -> None:
        self.t, self._errors, self._body = t, errors, body
        rate = turn_rate(vehicle_inertial)
        turning = rate * np.cross(rtn_axes(vehicle_inertial)[2], offset_inertial)
        relative = np.concatenate([offset_inertial, turning])
        self.x = np.concatenate([vehicle_inertial - relative, relative, np.zeros(SIZE - DRAG)])
        speed = _SPEED_PRIOR + 3 * rate * math.hypot(*offset_inertial)
        sigma = np.repeat([*sigmas, speed, _DRAG_PRIOR, _STEADY_PRIOR], [3, 3, 3, 3, 2, 3])
        self.p = np.diag(sigma**2)
        if (
            sigmas[0] > 0
        ):  # the vehicle is what is measured, so the target inherits the offset's errors
            inherit = np.eye(SIZE)
            inherit[:6, 6:12] = -np.eye(6)
            kalman.transform(self.p, inherit)
        self.p[DRAG + 1, DRAG + 1] /= 4
        self.p[STEADY:, STEADY:] += np.eye(3) * (0.05 * _DRAG_PRIOR) ** 2
        elements = to_elements(vehicle_inertial, body.mu)
        self.perigee = float(elements[0] * (1 - eccentricity(elements)))
        self.period = body.period(elements[0])
        self.probes = Probes()
        self._noise_until = t

    @property
    def vehicle_inertial(self) -> Array:
        return np.asarray(self.x[:6] + self.x[6:12])

    def advance(self, t: float, thrust: ThrustLog, orientation: Orientation) -> list[Impulse]:
        """Move to `t`, and return the impulses met for the first time, in RTN.

        A late measurement is reached by moving backwards. Noise is added only on new ground.
        """
        if t < self.t:
            for impulse in reversed(thrust.between(t, self.t)):
                self._coast(impulse.t)
                self.x[9:12] -= impulse.dv @ orientation.axes(self.t, self.vehicle_inertial)
            self._coast(t)
            return []
        if self.t < self._noise_until < t:
            self.advance(self._noise_until, thrust, orientation)
        fresh, met, span = self.t >= self._noise_until, [], t - self.t
        for impulse in thrust.between(self.t, t):
            self._coast(impulse.t)
            axes = orientation.axes(self.t, self.vehicle_inertial)
            self.x[9:12] += impulse.dv @ axes
            if fresh:
                self.p[9:12, 9:12] += axes.T @ impulse.covariance @ axes
                met.append(impulse.turned(rtn_axes(self.vehicle_inertial) @ axes.T))
                if impulse.thruster is not None:  # the probe of its falling short
                    self.probes.signature(impulse.thruster)[9:12] -= impulse.dv @ axes
        self._coast(t)
        if fresh and PUSH[0] in self.probes.labels:
            for label, axis in zip(PUSH, orientation.axes(t, self.vehicle_inertial), strict=True):
                self.probes.signature(label)[6:12] += np.kron([span**2 / 2, span], axis)
        return met

    def update(self, observation: Observation) -> bool:
        """Whether the measurement passed the gate."""
        gate = kalman.gate(len(observation.residual))
        probes, signatures = self.probes, self.probes.signatures
        if probes.labels:
            signatures = kalman.weigh_signatures(self.p, *observation, signatures, probes.evidence)
            probes.samples += 1
            probes.scalars += len(observation.residual)
        if accepted := kalman.update(self.x, self.p, *observation, gate) <= gate:
            probes.signatures = signatures
        return accepted

    def correct(self, finding: Finding) -> None:
        """Take in a cause that the probes have found."""
        self.x += finding.sizes @ finding.signatures
        self.p += finding.signatures.T @ finding.covariance @ finding.signatures
        self.probes.clear()

    def _coast(self, t: float) -> None:
        if t != self.t:
            noisy = t > self._noise_until
            carried = self.probes.signatures
            predict(
                self.x, self.p, carried, t - self.t, noisy, self.perigee, self._errors, self._body
            )
            self.t, self._noise_until = t, max(t, self._noise_until)
