"""Where a vehicle is, as a user's sensor model is told it."""

import math
from dataclasses import dataclass

import numpy as np

from gnc_nodes.arrays import Array
from gnc_nodes.astro.frames import rtn_axes, to_rtn


@dataclass(frozen=True, slots=True)
class Viewpoint:
    """In SI, and in the estimate's frame: RTN (vehicle minus target) or the table's."""

    position: Array
    velocity: Array
    axes: Array  # the body's, as rows: `axes @ vector` is that vector in body axes
    target_inertial: Array | None = None  # position and velocity; None on a table


def in_orbit(target_inertial: Array, vehicle_inertial: Array, axes_inertial: Array) -> Viewpoint:
    state_rtn = to_rtn(target_inertial, vehicle_inertial)
    axes_rtn = axes_inertial @ rtn_axes(target_inertial).T
    return Viewpoint(state_rtn[:3], state_rtn[3:], axes_rtn, target_inertial[:6].copy())


def on_table(planar: Array) -> Viewpoint:
    """From [x, y, yaw, vx, vy, ...]."""
    x, y, yaw, vx, vy = planar[:5].tolist()
    cos, sin = math.cos(yaw), math.sin(yaw)
    axes = np.array(((cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)))
    return Viewpoint(np.array((x, y, 0.0)), np.array((vx, vy, 0.0)), axes)
