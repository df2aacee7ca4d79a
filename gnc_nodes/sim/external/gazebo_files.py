"""A table scenario as a Gazebo world, its models, and the settings of ros_gz_bridge."""

import math
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import yaml
from scipy.constants import g as STANDARD_GRAVITY

from gnc_nodes.scenario.schema.scenario import Scenario
from gnc_nodes.scenario.schema.table import TableWorld
from gnc_nodes.scenario.schema.vehicle import Vehicle
from gnc_nodes.sim.external.gazebo_sensors import PHYSICS_STEP, odometry_period

MARK = "Written by `gnc gazebo`, which replaces it unless this line is removed."
_HEIGHT = 0.3  # m, of hulls and obstacles
_TOKEN_SHARE = 1e-6  # of the mass and inertia, for each thruster's link: a link must have some
_SYSTEMS = {
    "physics": "Physics",
    "user-commands": "UserCommands",
    "scene-broadcaster": "SceneBroadcaster",
}


def gazebo_topic(vehicle: str, name: str) -> str:
    """`duty_cycle` or `odometry`, named alike on both sides of the bridge."""
    return f"/{vehicle}/gazebo/{name}"


def gazebo_files(scenario: Scenario) -> dict[Path, str]:
    """Each file's text by its relative path. The world holds its own copy of each model."""
    files = {Path("world.sdf"): _sdf(_world(scenario)), Path("bridge.yaml"): _bridge(scenario)}
    for name, vehicle in scenario.vehicles.items():
        config = _fill(Element("model"), name=name)
        SubElement(config, "sdf", version="1.9").text = "model.sdf"
        files[Path("models", name, "model.sdf")] = _sdf(_model(name, vehicle))
        files[Path("models", name, "model.config")] = _xml(config)
    return files


def _bridge(scenario: Scenario) -> str:
    routes = [("/clock", "rosgraph_msgs", "Clock", "GZ_TO_ROS")]
    for name in scenario.vehicles:
        routes.append((gazebo_topic(name, "odometry"), "nav_msgs", "Odometry", "GZ_TO_ROS"))
        routes.append((gazebo_topic(name, "duty_cycle"), "actuator_msgs", "Actuators", "ROS_TO_GZ"))
    entries = [
        {
            "ros_topic_name": topic,
            "gz_topic_name": topic,
            "ros_type_name": f"{package}/msg/{kind}",
            "gz_type_name": f"gz.msgs.{kind}",
            "direction": direction,
        }
        for topic, package, kind, direction in routes
    ]
    return f"# {MARK}\n{yaml.safe_dump(entries, sort_keys=False)}"


def _world(scenario: Scenario) -> Element:
    table = scenario.world
    assert isinstance(table, TableWorld)
    world = Element("world", name="table")
    physics = SubElement(world, "physics", name="fine", type="ignored")
    _fill(physics, max_step_size=PHYSICS_STEP, real_time_factor=1)
    for library, system in _SYSTEMS.items():
        _plugin(world, library, system)
    # The air bearing carries the weight, which leaves only gravity's part along the table.
    _fill(world, gravity=(*(STANDARD_GRAVITY * slope for slope in table.tilt), 0))
    _fill(SubElement(world, "light", name="sun", type="directional"), direction=(-0.3, 0.2, -1))
    scenery = _fill(SubElement(world, "model", name="_scenery"), static="true")
    top = SubElement(scenery, "link", name="top")
    (x0, x1), (y0, y1) = (table.bounds.x, table.bounds.y) if table.bounds else ((-5, 5), (-5, 5))
    _fill(top, pose=((x0 + x1) / 2, (y0 + y1) / 2, -_HEIGHT / 2 - 0.02, 0, 0, 0))
    _shape(top, "visual", "box", (0.3, 0.3, 0.3), size=(x1 - x0, y1 - y0, 0.02))
    for k, obstacle in enumerate(table.obstacles):
        link = SubElement(scenery, "link", name=f"obstacle_{k}")
        _disc(_fill(link, pose=(*obstacle.position, 0, 0, 0, 0)), obstacle.radius, (0.8, 0.2, 0.2))
    for name, vehicle in scenario.vehicles.items():
        assert vehicle.start.position is not None
        start = (*vehicle.start.position, 0, 0, 0, vehicle.start.yaw)
        world.append(_fill(_model(name, vehicle), pose=start))
    return world


def _model(name: str, vehicle: Vehicle) -> Element:
    truth, thrusters = vehicle.truth, vehicle.thrusters.array()
    mass, inertia = vehicle.true_mass, truth.inertia or vehicle.inertia
    assert inertia is not None
    model = Element("model", name=name)
    _disc(_link(model, "base_link", mass, inertia), max(vehicle.radius, 0.01), (0.2, 0.4, 0.8))
    wiring = list(range(len(thrusters)))
    for i, j in truth.swapped_valves:
        wiring[i], wiring[j] = wiring[j], wiring[i]
    for k, (fx, fy, *_) in enumerate(thrusters.wrench().T):
        part = f"thruster_{k}"
        link = _link(model, part, _TOKEN_SHARE * mass, _TOKEN_SHARE * inertia)
        # The thruster system pushes along its link's z axis.
        _fill(link, pose=(*thrusters.position[k, :2], 0, 0, math.pi / 2, math.atan2(fy, fx)))
        _shape(link, "visual", "cylinder", (0.9, 0.7, 0.1), radius=0.01, length=0.04)
        joint = SubElement(model, "joint", name=f"{part}_mount", type="fixed")
        _fill(joint, parent="base_link", child=part)
        _fill(
            _plugin(model, "spacecraft-thruster-model", "SpacecraftThrusterModel"),
            link_name=part,
            actuator_number=wiring.index(k),
            max_thrust=math.hypot(fx, fy) * (truth.thrust_scale[k] if truth.thrust_scale else 1),
            duty_cycle_frequency=1 / vehicle.control_period,
            topic=gazebo_topic(name, "duty_cycle"),
        )
    _fill(
        _plugin(model, "odometry-publisher", "OdometryPublisher"),
        odom_topic=gazebo_topic(name, "odometry"),
        odom_frame="table",
        robot_base_frame=f"{name}/base_link",
        odom_publish_frequency=1 / (odometry_period(vehicle) - PHYSICS_STEP / 2),  # rounded up
    )
    return model


def _link(model: Element, name: str, mass: float, inertia: float) -> Element:
    link = SubElement(model, "link", name=name)
    inertial = _fill(SubElement(link, "inertial"), mass=mass)
    _fill(SubElement(inertial, "inertia"), ixx=inertia, iyy=inertia, izz=inertia)
    return link


def _disc(link: Element, radius: float, colour: tuple[float, ...]) -> None:
    for role in "visual", "collision":
        _shape(link, role, "cylinder", colour, radius=radius, length=_HEIGHT)


def _shape(
    link: Element, role: str, kind: str, colour: tuple[float, ...], /, **size: object
) -> None:
    shape = SubElement(link, role, name=role)
    _fill(SubElement(SubElement(shape, "geometry"), kind), **size)
    if role == "visual":
        _fill(SubElement(shape, "material"), ambient=(*colour, 1), diffuse=(*colour, 1))


def _plugin(parent: Element, library: str, system: str) -> Element:
    filename, name = f"gz-sim-{library}-system", f"gz::sim::systems::{system}"
    return SubElement(parent, "plugin", filename=filename, name=name)


def _fill(parent: Element, /, **children: object) -> Element:
    for tag, value in children.items():
        parts = value if isinstance(value, tuple) else (value,)
        words = (f"{part:.10g}" if isinstance(part, float) else str(part) for part in parts)
        SubElement(parent, tag).text = " ".join(words)
    return parent


def _sdf(content: Element) -> str:
    root = Element("sdf", version="1.9")
    root.append(content)
    return _xml(root)


def _xml(root: Element) -> str:
    indent(root)
    return f'<?xml version="1.0"?>\n<!-- {MARK} -->\n{tostring(root, encoding="unicode")}\n'
