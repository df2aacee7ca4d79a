"""A campaign's folder: its plan, and each result as it comes in."""

import contextlib
import fcntl
import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from gnc_nodes.scenario.errors import InputError
from gnc_nodes.scenario.loading import from_mapping
from gnc_nodes.tools.campaign.flight import Result
from gnc_nodes.tools.record.folder import (
    RUN_FILES,
    make_room,
    read_json,
    write_json,
    writing_to,
)

PLAN, JOURNAL, TABLE, REPLAYS = "campaign.json", ".results.jsonl", "runs.csv", "replays"

Results = dict[tuple[int, int], Result]


@contextlib.contextmanager
def opened(
    folder: Path, plan: dict[str, Any], overwrite: bool
) -> Iterator[Callable[[Result], None]]:
    """Begin `plan` in `folder`, or go on with it. Gives the function that keeps a result."""
    make_room(folder, files=())
    with writing_to(folder):
        journal = (folder / JOURNAL).open("a+b", buffering=0)
    with journal:
        try:
            fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another campaign is running in this folder", folder) from None
        with writing_to(folder):
            if overwrite or not (folder / PLAN).exists():
                make_room(folder, overwrite, (PLAN, TABLE, *RUN_FILES))
                journal.truncate(0)
                for replay in (folder / REPLAYS).glob("case-*-seed-*.json") if overwrite else ():
                    replay.unlink()
            else:
                _refuse_another(read_json(folder / PLAN), plan, folder)
            write_json(folder / PLAN, plan)

        def keep(result: Result) -> None:
            with writing_to(folder):  # the newline comes first, to end a line that was cut short
                journal.write(b"\n" + json.dumps(result).encode())

        yield keep


def read_results(folder: Path, plan: dict[str, Any]) -> Results:
    """By case and seed, in order. Runs beyond the plan's number are kept but not read."""
    results: Results = {}
    with contextlib.suppress(FileNotFoundError), (folder / JOURNAL).open("rb") as journal:
        for line in journal:
            with contextlib.suppress(ValueError):
                result = json.loads(line)
                if result["seed"] < plan["seed"] + plan["runs"]:
                    results[result["case"], result["seed"]] = result
    return dict(sorted(results.items()))


def _refuse_another(begun: dict[str, Any], plan: dict[str, Any], folder: Path) -> None:
    with contextlib.suppress(InputError):  # the schema may have gained keys since
        begun["scenario"] = from_mapping(begun.get("scenario", {})).resolved()
    if changed := [key for key in plan if key != "runs" and begun.get(key) != plan[key]]:
        raise InputError(
            f"holds a campaign with another {' and '.join(changed)}; "
            "choose another folder, or pass --overwrite",
            folder,
        )
