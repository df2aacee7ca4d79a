"""Each adapter's process over real DDS. PX4's and Gazebo's need their message packages."""

import contextlib

import numpy as np
import pytest
from lab import FIRST_PIN, FLOTATION_PIN, Controller, open_lab, table_settings

pytest.importorskip("rclpy")

from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry
from rclpy.qos import qos_profile_sensor_data as BEST_EFFORT
from spacecraft_gnc.msg import ThrusterCommand

from gnc_nodes.ros import qos
from gnc_nodes.ros.adapters.catalog import px4_topic

ON_TIME = np.array([0.13, 0, 0.025, 0, 0, 0, 0, 0])
DUTY_TOPIC = "/atmos/gazebo/duty_cycle"
DUTY = pytest.approx([1, 0, 0.25, 0, 0, 0, 0, 0])


@pytest.fixture
def lab():
    with open_lab() as lab:
        yield lab


@contextlib.contextmanager
def rival(lab):
    """Another publisher of commands, which asks for the second valve."""
    publisher = lab.node.create_publisher(ThrusterCommand, "/atmos/thrusters/command", qos.COMMAND)
    command = ThrusterCommand(on_time=[0.0, 5.0] + 6 * [0.0])
    timer = lab.node.create_timer(0.07, lambda: publisher.publish(command))
    yield
    lab.node.destroy_timer(timer)
    lab.node.destroy_publisher(publisher)


def test_serial(lab, board):
    reports, controller = lab.hear(DiagnosticArray, "/diagnostics", qos.INPUT), Controller(lab)
    (adapter,) = lab.adapters(table_settings(hardware={"type": "serial", "port": str(board.port)}))

    def says(words):
        return reports and words in reports[-1].status[0].message

    def floating():
        return board.is_high(FLOTATION_PIN)

    lab.until(lambda: says("passing commands on"))
    assert not board.edges(FLOTATION_PIN)
    controller.arm()
    controller.on_time = 100 * ON_TIME
    lab.until(lambda: floating() and board.is_high(FIRST_PIN))

    with rival(lab):
        lab.until(lambda: says("second_commander") and not board.is_high(FIRST_PIN), 10)
        lab.spin(0.3)
        opened = len(board.edges(FIRST_PIN))
        lab.spin(0.5)
        assert len(board.edges(FIRST_PIN)) == opened
    assert not board.edges(FIRST_PIN + 1)  # the rival's valve
    lab.until(lambda: floating() and board.is_high(FIRST_PIN), 10)

    controller.on_time = None
    lab.until(lambda: says("no commands") and not (floating() or board.is_high(FIRST_PIN)), 5)

    board.unplug()
    controller.on_time = 100 * ON_TIME
    lab.until(lambda: says(f"valves closed: {board.port}"))
    board.plug()
    lab.until(lambda: floating() and board.is_high(FIRST_PIN))

    adapter.kill()
    lab.until(lambda: not (floating() or board.is_high(FIRST_PIN)), 2)


def test_gazebo(lab):
    actuators = pytest.importorskip("actuator_msgs.msg").Actuators
    duties = lab.hear(actuators, DUTY_TOPIC, qos.COMMAND)
    poses = lab.hear(PoseStamped, "/vrpn_mocap/atmos/pose", qos.INPUT)
    odometry = lab.node.create_publisher(Odometry, "/atmos/gazebo/odometry", qos.COMMAND)
    controller = Controller(lab)
    adapter, _ = lab.adapters(table_settings(hardware={"type": "gazebo"}))

    def firing():
        return duties and list(duties[-1].normalized) == DUTY

    controller.on_time = ON_TIME
    lab.until(lambda: firing() and odometry.get_subscription_count())
    truth = Odometry()
    truth.pose.pose.position.x = -1.2
    while not poses:
        truth.header.stamp.sec += 1
        odometry.publish(truth)
        lab.spin(0.1)
        assert truth.header.stamp.sec < 100
    assert 0 < abs(poses[0].pose.position.x + 1.2) < 1e-3

    seen = lab.watch_diagnostics()
    with rival(lab):
        lab.until(lambda: ("/atmos/adapter", "second_commander") in seen, 10)
        lab.spin(0.3)
        assert not any(duties[-1].normalized)
    assert not any(duty.normalized[1] for duty in duties)
    lab.until(firing, 10)

    controller.on_time = None
    lab.until(lambda: not any(duties[-1].normalized), 5)
    controller.on_time = 100 * ON_TIME
    lab.until(lambda: any(duties[-1].normalized) and lab.node.count_publishers(DUTY_TOPIC) == 2)
    adapter.kill()
    lab.until(lambda: duties[-1].header.frame_id == "watchdog", 5)
    assert list(duties[-1].normalized) == [0.0] * 8


class Autopilot:
    """Does as PX4's commander would, with its failsafe turned off, so that ours must act."""

    def __init__(self, lab, px4):
        self.status = px4.VehicleStatus(system_id=7, arming_state=1, nav_state=0)
        self._px4, self._node = px4, lab.node
        self.motors = lab.hear(*self._end(px4.ActuatorMotors, "in/actuator_motors"))
        self.beats = lab.hear(*self._end(px4.OffboardControlMode, "in/offboard_control_mode"))
        kind, topic, profile = self._end(px4.VehicleCommand, "in/vehicle_command")
        lab.node.create_subscription(kind, topic, self._obey, profile)
        status = lab.node.create_publisher(*self._end(px4.VehicleStatus, "out/vehicle_status"))
        lab.node.create_timer(0.2, lambda: status.publish(self.status))
        self.odometry = lab.node.create_publisher(
            *self._end(px4.VehicleOdometry, "out/vehicle_odometry")
        )

    @property
    def armed(self):
        return self.status.arming_state == 2

    def _end(self, kind, name):
        return kind, px4_topic("pop", name, kind), BEST_EFFORT

    def _obey(self, command):
        asked = command.command, command.param1, command.param2
        if command.target_system != 7 or not command.from_external:
            return
        if asked == (176, 1, 6) and self.beats and self.beats[-1].direct_actuator:
            self.status.nav_state = 14
        elif asked in ((400, 1, 0), (400, 0, 21196)):
            self.status.arming_state = 1 + int(command.param1)


def test_px4(lab):
    px4 = pytest.importorskip("px4_msgs.msg")
    autopilot, controller = Autopilot(lab, px4), Controller(lab)
    relayed = lab.hear(Odometry, "/atmos/px4/odometry", qos.INPUT)
    adapter, _ = lab.adapters(table_settings(hardware={"type": "px4", "namespace": "pop"}))
    motors, beats = autopilot.motors, autopilot.beats

    def fly():
        controller.arm()
        lab.until(lambda: autopilot.armed and motors and motors[-1].control[:8] == DUTY)

    controller.on_time = ON_TIME
    lab.until(lambda: len(beats) > 40 and autopilot.odometry.get_subscription_count() == 1)
    lab.until(lambda: lab.node.count_publishers("/pop/fmu/in/actuator_motors") == 2)
    assert not (autopilot.armed or motors)
    facing_east = {"q": [0.5**0.5, 0.0, 0.0, 0.5**0.5], "position": [1.0, 2.0, -0.3]}
    autopilot.odometry.publish(px4.VehicleOdometry(pose_frame=1, **facing_east))
    lab.until(lambda: relayed)
    pose = relayed[0].pose.pose
    assert (pose.position.x, pose.position.y, pose.orientation.w) == pytest.approx((2, 1, 1))

    fly()
    assert np.isnan(motors[-1].control[8:]).all()
    autopilot.status.arming_state = 1  # the pilot's switch
    lab.until(lambda: not controller.board.switches.armed, 10)
    lab.spin(0.7)
    assert not autopilot.armed

    fly()
    controller.on_time = None
    lab.until(lambda: not (autopilot.armed or controller.board.switches.armed), 10)
    assert not motors[-1].control[:8].any()

    controller.on_time = ON_TIME
    lab.spin(0.7)
    fly()
    with rival(lab):
        lab.until(lambda: not (autopilot.armed or controller.board.switches.armed), 10)
    assert not any(message.control[1] for message in motors)

    lab.spin(1.5)
    fly()
    lab.spin(0.5)
    adapter.kill()
    lab.until(lambda: not motors[-1].control[:8].any(), 2)
    lab.until(lambda: not autopilot.armed, 10)
