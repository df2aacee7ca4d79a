"""Run navigation on two ephemerides, or on a log of poses."""

import argparse
from pathlib import Path

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.tools.record.printed import printed
from gnc_nodes.tools.replay.orbits import orbit_replay
from gnc_nodes.tools.replay.playback import Replay, play
from gnc_nodes.tools.replay.poses import pose_replay


def configure(parser: argparse.ArgumentParser) -> None:
    orbit = parser.add_argument_group("in orbit")
    orbit.add_argument("--target", type=Path, metavar="OEM", help="the target's CCSDS ephemeris")
    orbit.add_argument("--chaser", type=Path, metavar="OEM", help="the chaser's")
    orbit.add_argument(
        "--predict", metavar="SPAN", help="go on with no measurements, such as 12h or '3 orbits'"
    )
    table = parser.add_argument_group("on a table")
    table.add_argument("--poses", type=Path, metavar="LOG", help="a t,x,y,yaw CSV file, or a bag")
    table.add_argument("--topic", help="the topic to read, in a bag with several")
    parser.add_argument("--out", type=Path, metavar="DIR", required=True, help="the run folder")
    parser.add_argument("--overwrite", action="store_true", help="replace a run that is in DIR")


def main(args: argparse.Namespace) -> int:
    summary = play(_replay(args), args.out, args.overwrite)
    print(printed(summary))
    print(f"The estimate and its report are in {args.out}")
    return 0 if summary["success"] else 1


def _replay(args: argparse.Namespace) -> Replay:
    if args.poses and not (args.target or args.chaser or args.predict):
        return pose_replay(args.poses, args.topic)
    if args.target and args.chaser and not (args.poses or args.topic):
        return orbit_replay(args.target, args.chaser, args.predict)
    raise InputError("give either --target and --chaser [--predict], or --poses [--topic]")
