"""Whole campaigns of very short runs."""

import csv
import html
import json
import os
import re
import shlex
import shutil
import signal
import threading
import time

import pytest
from campaign_flyers import dying
from staged_runs import table
from transfers import transfer

from gnc_nodes.tools import cli
from gnc_nodes.tools.campaign import journal
from gnc_nodes.tools.campaign.flight import Task, fly_task
from gnc_nodes.tools.campaign.local import fly_locally
from gnc_nodes.tools.campaign.plan import cases

RESULTS = ("runs.csv", "summary.json")


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    """Runs `gnc campaign` on a short hop. One of its two cases asks for the impossible."""
    path = tmp_path_factory.mktemp("scenario") / "hop.json"
    path.write_text(json.dumps(table(position=[-1.19, 0], within=3, hold=1).resolved()))

    def run(out, *more):
        sweep = "vehicles.*.mission[0].goto.tolerance=5 cm,0.001 mm"
        spread = "vehicles.*.truth.mass=normal(17 kg, 1 kg)"
        fixed = ["--runs", "3", "--sweep", sweep, "--disperse", spread, "--out", str(out)]
        return cli.main(["campaign", str(path), *fixed, *more])

    return run


@pytest.fixture(scope="module")
def flown(campaign, tmp_path_factory):
    folder = tmp_path_factory.mktemp("a b's")
    assert campaign(folder, "--jobs", "2") == 1
    return folder


def same_results(first, second):
    return all((first / name).read_bytes() == (second / name).read_bytes() for name in RESULTS)


def test_each_case_gets_its_rate_and_its_bound(flown):
    easy, impossible = json.loads((flown / "summary.json").read_text())["cases"]
    assert (easy["label"], easy["successes"], impossible["successes"]) == ("tolerance = 5 cm", 3, 0)
    assert easy["success_rate_at_least"] == pytest.approx(0.05 ** (1 / 3))
    assert easy["figures"]["delta_v"]["min"] < easy["figures"]["delta_v"]["max"]


def test_the_reports_command_replays_the_worst_run_to_the_bit(flown, tmp_path):
    command = html.unescape(re.search(r">gnc (run [^<]*)<", (flown / "report.html").read_text())[1])
    assert cli.main([*shlex.split(command), "--record", "summary", "--out", str(tmp_path)]) == 0
    again = json.loads((tmp_path / "summary.json").read_text())["vehicles"]["atmos"]["delta_v"]
    with (flown / "runs.csv").open() as file:
        assert again == max(float(r["delta_v"]) for r in csv.DictReader(file) if r["case"] == "0")


def test_an_interrupted_campaign_flies_only_the_rest(campaign, flown, tmp_path, monkeypatch):
    seen = []

    def interrupted_once(tasks, jobs):
        for task in tasks:
            seen.append(task)
            if len(seen) == 3:
                raise KeyboardInterrupt
            yield fly_task(task)

    monkeypatch.setattr("gnc_nodes.tools.campaign.conduct.fly_locally", interrupted_once)
    assert campaign(tmp_path) == 130
    assert "4 of 6 are still to fly" in (tmp_path / "report.html").read_text()
    with (tmp_path / journal.JOURNAL).open("a") as file:
        file.write('\n{"case": 0, "se')  # as a kill might leave it
    assert campaign(tmp_path) == 1
    assert len(seen) == 7
    assert same_results(tmp_path, flown)


def test_another_plan_or_a_second_runner_is_refused(campaign, flown, tmp_path, capsys):
    shutil.copytree(flown, tmp_path, dirs_exist_ok=True)
    assert campaign(tmp_path, "--seed", "5") == 2
    assert "another seed" in capsys.readouterr().err
    with journal.opened(tmp_path, json.loads((tmp_path / journal.PLAN).read_text()), False):
        assert campaign(tmp_path, "--overwrite") == 2
    assert cli.main(["report", str(tmp_path)]) == 0
    assert same_results(tmp_path, flown)


def test_a_run_that_is_refused_or_that_raises_fails_with_its_reason(monkeypatch):
    (unsafe,) = cases(transfer(aim=[0, 0, 0, 0, 0, 0]), [], [])
    assert re.match("refused: .*not passively safe", fly_task(Task(0, unsafe, 0))["reason"])
    monkeypatch.setattr("gnc_nodes.tools.in_process.fly", lambda *_, **__: 1 / 0)
    result = fly_task(Task(0, cases(table().resolved(), [], [])[0], 0))
    assert (result["success"], result["reason"]) == (False, "ZeroDivisionError: division by zero")


def test_a_dead_worker_is_replaced_and_a_run_that_kills_them_all_is_given_up(tmp_path):
    tasks = [Task(0, str(tmp_path), seed) for seed in range(4)]
    found = {result["seed"]: "lost" in result for result in fly_locally(tasks, 2, dying)}
    assert found == {0: False, 1: False, 2: True, 3: False}


def test_a_cluster_that_loses_a_worker_gives_the_same_results(campaign, flown, tmp_path):
    distributed = pytest.importorskip("distributed")
    only_loopback = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    only_loopback["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    killed = []

    def kill_a_busy_worker(cluster):
        deadline = time.monotonic() + 120
        while not killed and time.monotonic() < deadline:
            time.sleep(0.01)
            for nanny in cluster.workers.values():
                state = cluster.scheduler.workers[nanny.worker_address]
                if state.processing:
                    killed.append(nanny.worker_address)
                    return os.kill(nanny.pid, signal.SIGKILL)
        return None

    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **only_loopback) as cluster:
        killer = threading.Thread(target=kill_a_busy_worker, args=(cluster,), daemon=True)
        killer.start()
        assert campaign(tmp_path, "--dask", cluster.scheduler_address) == 1
        assert killed
        assert killed[0] not in cluster.scheduler.workers
    assert same_results(tmp_path, flown)
