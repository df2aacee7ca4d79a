"""The Cartesian filter's state, in the terms that guidance and control use."""

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.bodies import Body
from gnc_nodes.astro.frames import rtn_map
from gnc_nodes.astro.mean import to_mean
from gnc_nodes.astro.roe import state_map, to_roe
from gnc_nodes.navigation.orbit.dynamics import relative_push


@kernel
def rtn_jacobian(x: Array) -> Array:
    """6 x 12: the RTN state by the target's state, which turns the axes, and by the offset."""
    target, jacobian = x[:6].copy(), np.zeros((6, 12))
    matrix = rtn_map(target)
    for k in range(6):
        step = 1.0 if k < 3 else 1e-3
        target[k] += step
        moved = rtn_map(target)
        target[k] = x[k]
        for row in range(6):
            jacobian[row, 6 + k] = matrix[row, k]
            for j in range(6):
                jacobian[row, k] += (moved[row, j] - matrix[row, j]) * x[6 + j] / step
    return jacobian


@kernel
def _project(matrix: Array, p: Array, result: Array) -> None:
    """`matrix @ p @ matrix.T`, over as much of `p` as it spans. BLAS is slower at this size."""
    rows, size = matrix.shape
    half = np.zeros((rows, size))
    for row in range(rows):
        for j in range(size):
            for k in range(size):
                half[row, k] += matrix[row, j] * p[j, k]
        for other in range(row + 1):
            total = 0.0
            for k in range(size):
                total += half[row, k] * matrix[other, k]
            result[row, other] = result[other, row] = total


@kernel
def read_out(x: Array, p: Array, perigee: float, body: Body) -> tuple[Array, Array]:
    """Six vectors and two covariances, stacked: each array that leaves a kernel costs 1 µs.

    The vectors are the RTN state and disturbance, the target's and the vehicle's inertial states,
    the target's mean elements, and `roe`. The covariances are of the RTN state and of `roe`.
    """
    vectors, covariances = np.zeros((6, 6)), np.empty((2, 6, 6))
    state_rtn, disturbance, target, vehicle = vectors[0], vectors[1], vectors[2], vectors[3]
    jacobian, push = rtn_jacobian(x), relative_push(x, perigee, body)
    for row in range(6):
        target[row], vehicle[row] = x[row], x[row] + x[6 + row]
        for k in range(6):
            state_rtn[row] += jacobian[row, 6 + k] * x[6 + k]
            if row < 3 and k < 3:
                disturbance[row] += jacobian[row, 6 + k] * push[k]
    mean = to_mean(target, body)
    roe = to_roe(mean, to_mean(vehicle, body))
    for k in range(6):
        vectors[4, k], vectors[5, k] = mean[k], roe[k]
    _project(jacobian, p, covariances[0])
    into_roe = np.linalg.inv(state_map(mean, body.mu)).astype(np.float64)
    _project(into_roe, covariances[0], covariances[1])
    return vectors, covariances
