"""Build the report of a run or a campaign again, from whatever its folder holds."""

import argparse
from pathlib import Path

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.tools.campaign.journal import PLAN
from gnc_nodes.tools.campaign.outcome import write_outcome
from gnc_nodes.tools.campaign.printed import printed_campaign
from gnc_nodes.tools.record.folder import REPORT, RESERVE, SCENARIO, SUMMARY, read_json, writing_to
from gnc_nodes.tools.record.printed import printed
from gnc_nodes.tools.report.run_report import write_report


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")


def main(args: argparse.Namespace) -> int:
    folder: Path = args.folder
    with writing_to(folder):
        # `gnc run --overwrite` leaves the plan of a campaign that it replaces.
        if (folder / PLAN).is_file() and not (folder / SCENARIO).exists():
            print(printed_campaign(write_outcome(folder)))
        elif (folder / SUMMARY).is_file():
            (folder / RESERVE).unlink(missing_ok=True)
            write_report(folder)
            print(printed(read_json(folder / SUMMARY)))
        else:
            raise InputError(f"is not the folder of a run: it has no {SUMMARY}", folder)
    print(f"Report: {folder / REPORT}")
    return 0
