"""Fly many runs of a scenario, with values dispersed or swept.

Each run has its own seed, and so its own sensor noise and thrust errors. The same command with
the same --out goes on with a campaign that was interrupted, or adds runs to it.
"""

import argparse
import time
from pathlib import Path

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.loading import load
from gnc_nodes.tools.campaign.conduct import conduct, make_plan
from gnc_nodes.tools.campaign.printed import printed_campaign
from gnc_nodes.tools.record.folder import REPORT


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("scenario", help="a file, or a shipped name")
    add("--runs", type=int, required=True, metavar="N", help="for each combination of sweeps")
    add("--seed", type=int, default=0, metavar="N", help="of the first run; the others count up")
    add(
        "--disperse",
        action="append",
        default=[],
        metavar="KEY=LAW",
        help="such as 'vehicles.*.mass=normal(5 %%)'; LAW is normal, uniform, lognormal or choice",
    )
    add(
        "--sweep",
        action="append",
        default=[],
        metavar="KEY=A,B",
        help="values or methods to compare on the same seeds",
    )
    add("--out", type=Path, metavar="DIR", help="default: runs/campaign-DATE-TIME")
    add("--overwrite", action="store_true", help="discard the results that DIR holds")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=int, metavar="N", help="processes on this machine; default: all cores")
    where("--dask", metavar="ADDRESS", help="a Dask scheduler, such as tcp://127.0.0.1:8786")


def main(args: argparse.Namespace) -> int:
    for option, least in (("runs", 1), ("jobs", 1), ("seed", 0)):
        if (value := getattr(args, option)) is not None and value < least:
            raise InputError(f"must be at least {least}, not {value}", key=f"--{option}")
    plan = make_plan(load(args.scenario), args.runs, args.seed, args.sweep, args.disperse)
    out = args.out or Path("runs", time.strftime("campaign-%Y%m%d-%H%M%S"))
    began = time.monotonic()
    summary = conduct(plan, out, args.jobs, args.dask, args.overwrite)
    print(printed_campaign(summary))
    print(f"{time.monotonic() - began:.0f} s of wall time. Report: {out / REPORT}")
    return 0 if summary["success"] else 1
