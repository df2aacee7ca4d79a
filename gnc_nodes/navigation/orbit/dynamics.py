"""The Cartesian filter's model: J2 for both craft, and an estimated difference in other forces.

The state is the target (inertial), the vehicle minus the target (inertial axes), two terms of
differential drag, and a steady inertial acceleration that stands for sunlight and the air's
day-night bulge.
"""

import math
from typing import NamedTuple

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.bodies import Body
from gnc_nodes.navigation.orbit.kalman import transform

TARGET, RELATIVE, DRAG, STEADY, SIZE = 0, 6, 12, 14, 17
_MAX_STEP = 10.0  # s
_MEMORY = 600.0  # s over which an unmodelled force keeps its sign

Triple = tuple[float, float, float]


class ForceErrors(NamedTuple):
    """What the model leaves out, 1σ."""

    gravity: float  # as a share of the gravity gradient at the surface
    relative: float  # m/s², between the two craft
    absolute: float  # m/s², on the target


@kernel
def gravity(x: float, y: float, z: float, body: Body) -> Triple:
    r2 = x * x + y * y + z * z
    central, oblate = -body.mu / (r2 * math.sqrt(r2)), 1.5 * body.j2 * body.radius**2 / r2
    level = central * (1 + oblate * (1 - 5 * z * z / r2))
    return level * x, level * y, (level + 2 * central * oblate) * z


@kernel
def _force_gain(x: Array, perigee: float, body: Body) -> Array:
    """3 x 5: the relative acceleration for each force term.

    The air is taken to thin above `perigee` with a typical scale height. The second drag term is
    the first one's slope by that height, so the filter corrects the guess.
    """
    height = 20e3 + 0.1 * max(perigee - body.radius, 0.0)
    above = max((math.sqrt(x[0] ** 2 + x[1] ** 2 + x[2] ** 2) - perigee) / height, -1.0)
    air = (x[3] + body.spin * x[1], x[4] - body.spin * x[0], x[5])
    weight = math.exp(-above) / math.sqrt(air[0] ** 2 + air[1] ** 2 + air[2] ** 2)
    gain = np.zeros((3, 5))
    for k in range(3):
        gain[k, 0], gain[k, 1], gain[k, 2 + k] = weight * air[k], weight * air[k] * above, 1.0
    return gain


@kernel
def _runge_kutta(x: Array, push: Array, h: float, body: Body) -> None:
    start, rate, probe = x[:12].copy(), np.empty(12), x[:12].copy()
    for weight, reach in ((1 / 6, 0.5), (1 / 3, 0.5), (1 / 3, 1.0), (1 / 6, 0.0)):
        target = gravity(probe[0], probe[1], probe[2], body)
        vehicle = gravity(probe[0] + probe[6], probe[1] + probe[7], probe[2] + probe[8], body)
        for k in range(3):
            rate[k], rate[3 + k] = probe[3 + k], target[k]
            rate[6 + k], rate[9 + k] = probe[9 + k], vehicle[k] - target[k] + push[k]
        for k in range(12):
            x[k] += weight * h * rate[k]
            probe[k] = start[k] + reach * h * rate[k]


@kernel
def _coast_matrix(x: float, y: float, z: float, h: float, body: Body) -> Array:
    """6 x 6 over `h` seconds, to third order, from the gradient at the step's middle."""
    gradient = np.empty((3, 3))
    for k in range(3):
        dx, dy, dz = 1.0 * (k == 0), 1.0 * (k == 1), 1.0 * (k == 2)
        above, below = gravity(x + dx, y + dy, z + dz, body), gravity(x - dx, y - dy, z - dz, body)
        for row in range(3):
            gradient[row, k] = (above[row] - below[row]) / 2
    matrix = np.empty((6, 6))
    for row in range(3):
        for k in range(3):
            unit, g, g2 = 1.0 * (row == k), gradient[row, k], 0.0
            for j in range(3):
                g2 += gradient[row, j] * gradient[j, k]
            matrix[row, k] = matrix[row + 3, k + 3] = unit + g * h * h / 2
            matrix[row, k + 3], matrix[row + 3, k] = unit * h + g * h**3 / 6, g * h + g2 * h**3 / 6
    return matrix


@kernel
def gradient_error(radii: float, at_surface: float) -> float:
    """The share of the gravity gradient, so many `radii` out, that J2 does not explain."""
    return at_surface / radii**3


@kernel
def _add_noise(x: Array, p: Array, drag: float, h: float, errors: ForceErrors, body: Body) -> None:
    r = math.sqrt(x[0] ** 2 + x[1] ** 2 + x[2] ** 2)
    tide = body.mu / r**3 * math.sqrt(x[6] ** 2 + x[7] ** 2 + x[8] ** 2)
    relative = errors.relative**2 + (gradient_error(r / body.radius, errors.gravity) * tide) ** 2
    for first, variance in ((TARGET, errors.absolute**2), (RELATIVE, relative + (0.1 * drag) ** 2)):
        density = variance * _MEMORY
        for k in range(first, first + 3):
            p[k, k] += density * h**3 / 3
            p[k, k + 3] += density * h * h / 2
            p[k + 3, k] += density * h * h / 2
            p[k + 3, k + 3] += density * h
    # The force terms wander by about a tenth in an orbit.
    orbits = h * math.sqrt(body.mu / r**3) / math.tau
    for k in range(DRAG, SIZE):
        p[k, k] += 0.01 * (errors.relative**2 + (x[DRAG] if k < STEADY else drag) ** 2) * orbits


@kernel
def predict(
    x: Array,
    p: Array,
    errors_carried: Array,
    span: float,
    noisy: bool,
    perigee: float,
    errors: ForceErrors,
    body: Body,
) -> None:
    """Move the state, its covariance and rows of state errors, in place, by ±`span` seconds."""
    steps = math.ceil(abs(span) / _MAX_STEP)
    for _ in range(steps):
        h = span / steps
        middle = x[:9].copy()
        falling = gravity(x[0], x[1], x[2], body)
        for k in range(3):
            middle[k] += x[3 + k] * h / 2 + falling[k] * h * h / 8
            middle[3 + k] += falling[k] * h / 2
            middle[6 + k] += middle[k] + x[9 + k] * h / 2
        gain, push, drag2 = _force_gain(middle, perigee, body), np.zeros(3), 0.0
        target = _coast_matrix(middle[0], middle[1], middle[2], h, body)
        vehicle = _coast_matrix(middle[6], middle[7], middle[8], h, body)
        matrix = np.eye(SIZE)
        for row in range(6):
            for k in range(6):
                matrix[row, k], matrix[6 + row, 6 + k] = target[row, k], vehicle[row, k]
                matrix[6 + row, k] = vehicle[row, k] - target[row, k]
        for row in range(3):
            drag2 += (gain[row, 0] * x[DRAG]) ** 2
            for k in range(5):
                push[row] += gain[row, k] * x[DRAG + k]
                matrix[6 + row, DRAG + k] = gain[row, k] * h * h / 2
                matrix[9 + row, DRAG + k] = gain[row, k] * h
        _runge_kutta(x, push, h, body)
        transform(p, matrix)
        for row in range(len(errors_carried)):
            moved = matrix @ errors_carried[row]
            for k in range(SIZE):
                errors_carried[row, k] = moved[k]
        if noisy:
            _add_noise(x, p, math.sqrt(drag2), h, errors, body)


@kernel
def relative_push(x: Array, perigee: float, body: Body) -> Array:
    """The estimated relative acceleration that gravity does not explain, in inertial axes."""
    gain, push = _force_gain(x, perigee, body), np.zeros(3)
    for row in range(3):
        for k in range(5):
            push[row] += gain[row, k] * x[DRAG + k]
    return push
