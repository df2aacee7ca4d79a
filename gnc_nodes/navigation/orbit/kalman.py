"""Kalman filter steps, in place."""

import numpy as np

from gnc_nodes.arrays import Array, kernel


@kernel
def transform(p: Array, matrix: Array) -> None:
    """Carry the covariance `p` through `matrix`, and keep it symmetric."""
    moved = matrix @ p @ matrix.T
    for row in range(len(p)):
        for k in range(len(p)):
            p[row, k] = (moved[row, k] + moved[k, row]) / 2


def gate(count: int) -> float:
    """The χ² that so many good measurements exceed about once in 10⁵."""
    return 17.0 + 2.7 * count


@kernel
def update(x: Array, p: Array, rows: Array, residual: Array, sigma: Array, gate: float) -> float:
    """Take in independent measurements, unless their joint χ², which is returned, fails `gate`."""
    size = len(x)
    change, after, cross, chi2 = np.zeros(size), p.copy(), np.empty(size), 0.0
    for m in range(len(residual)):
        variance, surprise = sigma[m] ** 2, residual[m]
        cross[:] = 0.0
        for k in range(size):
            if rows[m, k] != 0:
                for j in range(size):
                    cross[j] += after[k, j] * rows[m, k]
        for k in range(size):
            variance += rows[m, k] * cross[k]
            surprise -= rows[m, k] * change[k]
        chi2 += surprise * surprise / variance
        weight = 1 / variance
        for k in range(size):
            change[k] += cross[k] * surprise * weight
            for j in range(size):
                after[k, j] -= cross[k] * cross[j] * weight
    if chi2 <= gate:
        for k in range(size):
            x[k] += change[k]
            for j in range(size):
                p[k, j] = after[k, j]
    return chi2


@kernel
def weigh_signatures(
    p: Array, rows: Array, residual: Array, sigma: Array, signatures: Array, evidence: Array
) -> Array:
    """Add a measurement to `evidence`; give the signatures as they are if it is then taken in."""
    count, size = signatures.shape
    errors, after, seen = np.zeros((count + 1, size)), p.copy(), np.empty(count + 1)
    for j in range(count):
        for k in range(size):
            errors[j + 1, k] = signatures[j, k]
    for m in range(len(residual)):
        cross = after @ rows[m]
        variance = sigma[m] ** 2 + cross @ rows[m]
        for j in range(count + 1):
            seen[j] = errors[j] @ rows[m]
        seen[0] += residual[m]
        for j in range(count + 1):
            for k in range(count + 1):
                evidence[j, k] += seen[j] * seen[k] / variance
            for k in range(size):
                errors[j, k] -= cross[k] * seen[j] / variance
        for j in range(size):
            for k in range(size):
                after[j, k] -= cross[j] * cross[k] / variance
    return errors[1:]
