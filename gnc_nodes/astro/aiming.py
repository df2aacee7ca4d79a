"""The attitudes that a vehicle in orbit is asked to hold."""

import math

import numpy as np

from gnc_nodes.arrays import Array, kernel
from gnc_nodes.astro.frames import rtn_axes, turn_rate
from gnc_nodes.astro.rotations import from_axes, to_matrix
from gnc_nodes.astro.turns import compose, from_rotvec, shortest_turn

_TOO_NEAR = 0.1  # m, within which the target has no direction


@kernel
def rtn_attitude(state_inertial: Array, ahead: float) -> Array:
    """Body axes along RTN, `ahead` seconds from now."""
    turned = from_rotvec(np.array((0.0, 0.0, turn_rate(state_inertial) * ahead)))
    return compose(from_axes(rtn_axes(state_inertial)), turned)


@kernel
def _rtn_motion(state_inertial: Array, motion: Array) -> None:
    attitude = from_axes(rtn_axes(state_inertial))
    for k in range(4):
        motion[k] = attitude[k]
    motion[6] = turn_rate(state_inertial)


def rtn_motion(state_inertial: Array) -> tuple[Array, Array]:
    """The attitude and body rate of a body whose axes stay along RTN."""
    motion = np.zeros(7)  # quicker than having the kernel return arrays
    _rtn_motion(state_inertial, motion)
    return motion[:4], motion[4:]


@kernel
def facing_attitude(vehicle: Array, target: Array, boresight_body: Array, ahead: float) -> Array:
    """The least turn from RTN that puts the boresight on the target, `ahead` seconds from now.

    Far behind or ahead of the target, that leaves every body axis along an RTN axis, where fixed
    thrusters waste least. `vehicle` and `target` are inertial states.
    """
    attitude = rtn_attitude(vehicle, ahead)
    matrix, sight_rtn = to_matrix(attitude), np.zeros(3)
    for k in range(3):
        offset = target[k] - vehicle[k] + ahead * (target[3 + k] - vehicle[3 + k])
        for axis in range(3):
            sight_rtn[axis] += matrix[k, axis] * offset
    distance = math.sqrt(sight_rtn[0] ** 2 + sight_rtn[1] ** 2 + sight_rtn[2] ** 2)
    if distance < _TOO_NEAR:
        return attitude
    for k in range(3):
        sight_rtn[k] /= distance
    return compose(attitude, shortest_turn(boresight_body, sight_rtn))
