"""Shows that each response of the fault table has a test that fails without it.

python benchmarks/fault_responses.py [ROW ...]

For each entry of fault_responses.yaml it takes the response out of a temporary copy of the tree,
and runs the entry's test there. The test must first have passed with nothing taken out.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest
import yaml

from gnc_nodes.guidance.fault_table import FAULTS

ROOT = Path(__file__).resolve().parents[1]
ROWS = (*FAULTS, "operator_abort")


class Removal(NamedTuple):
    fault: str
    test: str
    file: str
    remove: str
    leave: str


def removals() -> list[Removal]:
    text = Path(__file__).with_suffix(".yaml").read_text(encoding="utf-8")
    return [Removal(**entry) for entry in yaml.safe_load(text)]


def unproved(entries: list[Removal]) -> list[str]:
    """What stands in the way of a proof: rows without an entry, and entries that are stale."""
    found = [f"{row} has no entry" for row in ROWS if all(row != each.fault for each in entries)]
    for each in entries:
        source = (ROOT / each.file).read_text(encoding="utf-8")
        if each.fault not in ROWS:
            found.append(f"{each.fault} is not a row of the table")
        elif source.count(each.remove) != 1:
            found.append(f"{each.fault}: {each.file} does not hold {each.remove!r} just once")
        else:  # a test must not fail merely because the file is broken
            compile(source.replace(each.remove, each.leave), each.file, "exec")
    return found


def run_tests(tree: Path, *tests: str) -> tuple[int, str]:
    """Pytest's status, and its line about the first failure."""
    command = [sys.executable, "-B", "-m", "pytest", "-qx", "--tb=no", *tests]
    environment = os.environ | {"PYTHONPATH": str(tree), "COLUMNS": "400"}
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
    lines = [line for line in done.stdout.splitlines() if line.startswith(("FAILED", "ERROR"))]
    return done.returncode, (lines or [done.stderr.strip()])[0]


def noticed(tree: Path, removal: Removal) -> bool:
    path = tree / removal.file
    path.write_text(path.read_text("utf-8").replace(removal.remove, removal.leave), "utf-8")
    status, line = run_tests(tree, removal.test)
    shutil.copy2(tree / "whole" / removal.file, path)
    failed = status == pytest.ExitCode.TESTS_FAILED
    print(
        f"{removal.fault}: {line[:200] if failed else 'NOT NOTICED by ' + removal.test}", flush=True
    )
    return failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help="only these rows of the table")
    rows, entries = parser.parse_args().rows, removals()
    if unknown := set(rows) - set(ROWS):
        parser.error(f"not in the table: {', '.join(sorted(unknown))}")
    if obstacles := [why for why in unproved(entries) if why.startswith(tuple(rows or [""]))]:
        parser.error("; ".join(obstacles))
    entries = [each for each in entries if not rows or each.fault in rows]
    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder) / "tree"
        shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "runs"))
        shutil.copytree(tree / "gnc_nodes", tree / "whole" / "gnc_nodes")
        status, line = run_tests(tree, *sorted({each.test for each in entries}))
        if status:
            sys.exit(f"With nothing taken out: {line}")
        count = sum(noticed(tree, each) for each in entries)
    print(f"{count} of {len(entries)} removals made their test fail")
    return int(count < len(entries))


if __name__ == "__main__":
    sys.exit(main())
