"""Fly `table` in real time against a separate process: latency, missed periods, load and hold.

    python benchmarks/real_time.py [SECONDS] [--no-losses]

It flies for SECONDS (default 600), and then tries each form of tracking loss. The latency's
baseline is two bare rclpy relays in the places of navigation and control: the same three hops,
qualities of service and rates, timed by the same table. Run it on an idle machine.
"""

import argparse
import contextlib
import gc
import itertools
import multiprocessing
import sys
import tempfile

import numpy as np
import rclpy
from air_table import LOSSES, AirTable, gnc, node_process, private_domain
from geometry_msgs.msg import PoseStamped
from spacecraft_gnc.msg import ThrusterCommand

import gnc_nodes
from gnc_nodes.ros import qos

ROLES = "navigation", "guidance", "control"
SETTLING = 2.0  # s that are left out at the start
LONGEST_BASELINE = 120.0  # s


def hold_error(history, goto):
    t, x, y, yaw = np.array(history).T
    if not (held := t > goto["within"] + 0.5).any():
        return "Not reached"
    distance = np.hypot(x - goto["position"][0], y - goto["position"][1])
    turn = (yaw - goto["yaw"] + np.pi) % (2 * np.pi) - np.pi
    rms, rms_yaw = (np.sqrt(np.mean(error[held] ** 2)) for error in (distance, turn))
    return f"{1e3 * rms:.2f} mm and {np.degrees(rms_yaw):.3f}° RMS"


def tracking_losses(table, goal):
    closed, misses = [], []
    for loss in LOSSES:
        table.rate[0] += 0.02  # a shove, so that the valves are busy
        table.run(0.5)
        lost_at = table.t
        table.run(1.5, loss)
        closed.append(table.valves_closed_since() - lost_at)
        table.run(20)
        misses.append(np.linalg.norm(table.pose[:2] - goal))
    return f"Valves closed within {max(closed):.2f} s; {1e3 * max(misses):.1f} mm off 20 s later"


def processor_time(processes):
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def flight(scenario, seconds, losses):
    """The delays from pose to command, and the other rows of the table."""
    vehicle = scenario["vehicles"]["atmos"]
    goto, period = vehicle["mission"][0]["goto"], vehicle["control_period"]
    with (
        tempfile.TemporaryDirectory() as out,
        gnc("run", "table", "--plant", "external", "--arm", "--out", out, stdout=sys.stderr) as run,
        AirTable(scenario) as table,
    ):
        table.connect()
        nodes = [node_process(run, role) for role in ROLES]
        table.run(SETTLING)
        first, spent = len(table.commands), processor_time(nodes)
        table.run(seconds)
        cores = (processor_time(nodes) - spent) / seconds
        memory = [node.memory_full_info() for node in nodes]
        rss, pss = sum(m.rss for m in memory) / 1e6, sum(m.pss for m in memory) / 1e6
        gaps = np.diff([t for t, _ in table.commands[first:]])
        stalls = np.diff([t for t, *_ in table.history if t > SETTLING])
        missed = f"{(gaps > 1.5 * period).sum()} of {len(gaps)}"
        delays = table.delays(first, vehicle["sensors"][0]["latency"])
        rows = {
            "Commands over half a period late": f"{missed}; longest gap {1e3 * gaps.max():.0f} ms",
            "Longest gap between the table's own poses": f"{1e3 * stalls.max():.0f} ms",
            "Flight nodes, processor": f"{cores:.3f} cores",
            "Flight nodes, memory": f"{rss:.0f} MB summed RSS; {pss:.0f} MB PSS",
            "Hold": hold_error(table.history, goto),
        }
        if losses:
            rows["Five forms of tracking loss"] = tracking_losses(table, goto["position"][:2])
        run.terminate()
        run.wait(60)
    return delays, rows


def relay(name, source, heard_as, sink, message, every):
    """It passes on the stamp of one message in `every`, as navigation does of the poses."""
    rclpy.init()
    node, count = rclpy.create_node(name), itertools.count()
    publisher = node.create_publisher(type(message), sink, qos.NEWEST)

    def hear(pose):
        if next(count) % every == 0:
            message.header = pose.header
            publisher.publish(message)

    node.create_subscription(PoseStamped, source, hear, getattr(qos, heard_as))
    rclpy.spin(node)


def baseline(scenario, seconds):
    vehicle = scenario["vehicles"]["atmos"]
    sensor, command = vehicle["sensors"][0], ThrusterCommand(on_time=8 * [0.0])
    every = round(vehicle["control_period"] / sensor["period"])
    relays = (
        ("first", sensor["topic"], "INPUT", "/relayed", PoseStamped(), every),
        ("second", "/relayed", "NEWEST", "/atmos/thrusters/command", command, 1),
    )
    with contextlib.ExitStack() as stack:
        for arguments in relays:
            process = multiprocessing.get_context("spawn").Process(target=relay, args=arguments)
            process.start()
            stack.callback(process.kill)
        table = stack.enter_context(AirTable(scenario))
        table.start_clock()
        while not len(table.run(SETTLING)):
            if table.t > 60:
                raise TimeoutError("the relays did not come up")
        first = len(table.commands)
        table.run(seconds)
        return table.delays(first, latency=0.0)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("seconds", nargs="?", type=float, default=600.0)
    parser.add_argument("--no-losses", action="store_true", help="leave out the tracking losses")
    args, scenario = parser.parse_args(), gnc_nodes.load("table")
    gc.disable()  # a collection here would hold up the table's poses, and be counted against us
    with private_domain():
        delays, rows = flight(scenario, args.seconds, not args.no_losses)
    with private_domain():
        relayed = baseline(scenario, min(args.seconds, LONGEST_BASELINE))
    ours, bare = (1e3 * np.percentile(each, [50, 99]) for each in (delays, relayed))
    print(f"| {args.seconds:g} s on the table | Ours | Bare relays | Ratio |\n|---|---|---|---|")
    for name, a, b in zip(("median", "99th percentile"), ours, bare, strict=True):
        print(f"| Pose to command, {name} | {a:.2f} ms | {b:.2f} ms | {a / b:.1f} |")
    for name, figure in rows.items():
        print(f"| {name} | {figure} | | |")


if __name__ == "__main__":
    main()
