"""Every fault that a node can report, and the response to it.

The node that detects a fault makes the first response itself. Guidance then acts on `Action`.
"""

from enum import Enum
from typing import NamedTuple


class Action(Enum):
    GO_ON = "goes on"
    REPLAN = "plans again"
    GROUND_IN_ORBIT = "ends in orbit; goes on on a table"
    GROUND_IF_NEEDED = "ends, unless its legs can do without"


class Row(NamedTuple):
    sign: str
    response: str
    action: Action = Action.GO_ON


FAULTS: dict[str, Row] = {
    "thruster_missed_burn": Row(
        "A burn in orbit fell short by over a quarter",
        "The state is corrected; a second in a row condemns the thruster",
        Action.REPLAN,
    ),
    "thruster_weak": Row(
        "A thruster keeps falling short, alone or as supply pressure falls",
        "Allocation uses its measured thrust",
        Action.REPLAN,
    ),
    "thruster_dead": Row(
        "A thruster has no effect, alone or as propellant runs out",
        "Allocation leaves it out",
        Action.REPLAN,
    ),
    "thruster_stuck_open": Row(
        "A steady push that matches one thruster",
        "The opposite thrusters fight it, and the others keep clear of what lies ahead",
        Action.GROUND_IN_ORBIT,
    ),
    "cannot_steer": Row(
        "The sound thrusters do not push every way",
        "In orbit it plans round what is lost, or else coasts; on a table it tries to stop",
        Action.GROUND_IF_NEEDED,
    ),
    "wheel_saturated": Row("A reaction wheel is full", "Pointing goes on with the torque left"),
    "sensor_silent": Row(
        "No good sample for 30 periods", "Navigation coasts; nothing fires once it is lost"
    ),
    "sensor_invalid": Row(
        "A value that is not finite, or a sighting of zeros", "The sample is dropped"
    ),
    "sensor_frozen": Row("The same values under a fresh stamp", "The sample is dropped"),
    "sensor_stamp": Row(
        "A stamp from the future or another epoch",
        "The sample is dropped; on a table, stamps that go on from there are moved back",
    ),
    "sensor_outliers": Row("Three gated samples within 50 periods", "They are dropped"),
    "sensor_bias": Row(
        "A sudden, lasting step",
        "In orbit the sensor counts as that much noisier; on a table the step is taken off",
    ),
    "filter_diverged": Row(
        "Twelve rejections in a row that nothing explains, or a start on bad samples",
        "The filter restarts",
        Action.REPLAN,
    ),
    "tracking_lost": Row(
        "On a table: silence, NaN, zeros, a frozen pose, or poses that come late",
        "The valves close until tracking returns",
    ),
    "predicted_keep_out_entry": Row("The coast is not passively safe", "An escape burn"),
    "planner_fallback": Row("The transfer's solver failed", "The closed forms plan it"),
    "solver_failed": Row("A formation's solver failed", "The last plan stands; it tries again"),
    "neighbour_silent": Row("A vehicle's beacon stopped", "It becomes an obstacle"),
    "coordinator_silent": Row("No assignment came", "Each vehicle works out its own slot"),
    "navigation_silent": Row("Control hears no estimate", "The valves close until it does"),
    "guidance_silent": Row("Control hears no directive", "The valves close until it does"),
    "second_commander": Row(
        "Another node commands the same thrusters",
        "Control sends zeros, and the driver refuses to fire",
    ),
    "clock_paused": Row("`/clock` stands still for 2 s", "The valves close until it runs"),
    "clock_rate": Row(
        "The stamps run slow or fast against the computer's clock", "Flight follows the stamps"
    ),
    "clock_jump": Row("The clock jumped", "Time goes on from where it was"),
    "node_restarted": Row("A node died", "The valves close; it is restarted, and takes up its leg"),
    "recording_stopped": Row("The disk is full", "What was recorded is kept"),
}
