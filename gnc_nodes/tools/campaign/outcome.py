"""Writes what a campaign found, from the results that its folder holds so far."""

import contextlib
import json
import os
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gnc_nodes.scenario import plugins
from gnc_nodes.scenario.errors import InputError
from gnc_nodes.tools.campaign.flight import METRICS, Result
from gnc_nodes.tools.campaign.journal import PLAN, REPLAYS, TABLE, read_results
from gnc_nodes.tools.campaign.plan import Case, cases
from gnc_nodes.tools.campaign.report import campaign_page
from gnc_nodes.tools.campaign.statistics import case_statistics, paired_difference
from gnc_nodes.tools.record.folder import (
    FORMAT,
    REPORT,
    SUMMARY,
    plain,
    read_json,
    write_json,
    write_whole,
)
from gnc_nodes.tools.record.tables import cell


def write_outcome(folder: Path) -> dict[str, Any]:
    """Write the summary, the table of runs, the scenarios to replay and the report."""
    plan = read_json(folder / PLAN)
    planned = cases(plan["scenario"], plan["sweep"], plan["disperse"])
    results = list(read_results(folder, plan).values())
    by_case = [[run for run in results if run["case"] == k] for k in range(len(planned))]
    successes, total = sum(run["success"] for run in results), len(planned) * plan["runs"]
    left = f"; {total - len(results)} of {total} are still to fly" if len(results) < total else ""
    summary: dict[str, Any] = {
        "version": FORMAT,
        "success": successes == total,
        "reason": f"{successes} of {len(results)} runs succeeded{left}",
        "finished": not left,
        "cases": [
            {"label": case.label, **case_statistics(runs)}
            | {"delta_v_over_first": paired_difference(runs, by_case[0], "delta_v") if k else None}
            for k, (case, runs) in enumerate(zip(planned, by_case, strict=True))
        ],
    }
    summary = dict(plain(summary))
    write_json(folder / SUMMARY, summary)
    write_whole(folder / TABLE, _table(planned, results))
    commands = _write_replays(folder, planned, summary, results)
    write_whole(folder / REPORT, campaign_page(folder, plan, summary, by_case, commands).html())
    return summary


def _write_replays(
    folder: Path, planned: Sequence[Case], summary: dict[str, Any], results: Sequence[Result]
) -> dict[tuple[int, int], str]:
    """The scenario of each failure and worst case. Returns the commands that fly them."""
    wanted = {(run["case"], run["seed"]) for run in results if not run["success"]}
    for k, case in enumerate(summary["cases"]):
        wanted |= {(k, spread["worst_seed"]) for spread in case["figures"].values()}
    (folder / REPLAYS).mkdir(exist_ok=True)
    commands, files = {}, os.pathsep.join(map(str, plugins.plugin_files()))
    prefix = f"{plugins.VARIABLE}={shlex.quote(files)} " if files else ""
    for k, seed in sorted(wanted):
        path = folder.resolve() / REPLAYS / f"case-{k}-seed-{seed}.json"
        with contextlib.suppress(InputError):  # no draw was valid, as the run's reason says
            write_json(path, planned[k].draw(seed).keys)
            words = ["gnc", "run", str(path), "--seed", str(seed), "--in-process"]
            commands[k, seed] = prefix + shlex.join(words)
    return commands


def _table(planned: Sequence[Case], results: Sequence[Result]) -> str:
    own = ["case", "seed", "success", "breaches", "faults"]
    figures = [key for key in METRICS if any(key in run["figures"] for run in results)]
    drawn = list(dict.fromkeys(key for run in results for key in run["drawn"]))
    rows: list[list[Any]] = [[*own, *figures, *drawn, "label", "reason"]]
    for run in results:
        values = [*map(run.get, own), *map(run["figures"].get, figures)]
        values += map(run["drawn"].get, drawn)
        rows.append([*values, planned[run["case"]].label, run["reason"]])
    return "".join(",".join(map(_cell, row)) + "\n" for row in rows)


def _cell(value: Any) -> str:
    if isinstance(value, int | float):
        return json.dumps(value)
    if value is None:
        return "nan"
    return cell(value if isinstance(value, str) else json.dumps(value))
