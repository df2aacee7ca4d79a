"""List the shipped scenarios and vehicles."""

import argparse
import itertools
from pathlib import Path

from gnc_nodes.scenario.shipped import Kind, config_folder, shipped

_HEADINGS: dict[Kind, str] = {
    "scenario": "Scenarios, for `gnc run NAME`:",
    "vehicle": "Vehicles, for `model: NAME` in a scenario:",
}


def configure(parser: argparse.ArgumentParser) -> None:
    pass


def main(args: argparse.Namespace) -> int:
    for kind, heading in _HEADINGS.items():
        print(heading)
        files = shipped(kind)
        width = max(map(len, files))
        for name, path in files.items():
            print(f"  {name:{width}}  {_first_sentence(path)}")
        print()
    print(f"The files are in {config_folder()}")
    return 0


def _first_sentence(path: Path) -> str:
    lines = itertools.takewhile(lambda line: line[:1] == "#", path.read_text("utf-8").splitlines())
    return " ".join(line.lstrip("# ") for line in lines).partition(". ")[0].removesuffix(".")
