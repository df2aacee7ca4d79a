"""`gnc run` over real DDS."""

import json
import os
import signal
import subprocess
import time

import pytest
import yaml
from lab import wait_until

import gnc_nodes

pytest.importorskip("rclpy")
pytestmark = pytest.mark.timeout(600)  # a first run compiles

from air_table import alive, gnc, node_process  # noqa: E402


def nap():
    time.sleep(0.02)


def saved(folder, keys):
    (path := folder / "scenario.yaml").write_text(yaml.safe_dump(keys))
    return path


def small_formation():
    keys = gnc_nodes.load("triangle")
    keys["vehicles"] = dict(list(keys["vehicles"].items())[:3])
    keys["formation"] |= {"slots": keys["formation"]["slots"][:3], "within": 9000}
    for vehicle in keys["vehicles"].values():
        vehicle["control_period"] = 30
        for sensor in vehicle["sensors"]:
            sensor["period"] = 30
    return keys


def short_table():
    keys = gnc_nodes.load("table")
    goto = {"position": [-1, 0.1], "yaw": 0.5, "within": 15, "hold": 2, "tolerance": 0.02}
    keys["vehicles"]["atmos"]["mission"] = [{"goto": goto}]
    return keys


@pytest.mark.parametrize(
    ("scenario", "killed"), [(short_table, None), (small_formation, "coordinator")]
)
def test_dds_gives_the_bytes_of_one_process(scenario, killed, fly, tmp_path):
    path, out = saved(tmp_path, scenario()), tmp_path / "run"
    alone = fly(path, seed=5)
    with gnc(
        "run", path, "--seed", 5, "--out", out, "--speed", 2000, stderr=subprocess.PIPE
    ) as run:
        if killed:  # once its work is done, so that its successor has only to keep the beat
            pulses = out / "pulses.csv"
            wait_until(lambda: pulses.exists() and pulses.stat().st_size > 50, nap, 300)
            node_process(run, killed).kill()
        assert b"Traceback" not in run.stderr.read()
        assert run.wait(60) == 0
    assert len((out / "pulses.csv").read_text().splitlines()) > 10
    for name in "pulses.csv", "truth.csv", "estimate.csv":
        assert (out / name).read_bytes() == (alone / name).read_bytes()
    summary = gnc_nodes.read(out).summary
    faults = [(fault["source"], fault["kind"]) for fault in summary["faults"]]
    assert faults == [(killed, "node_restarted")] * bool(killed)
    assert summary | {"faults": []} == gnc_nodes.read(alone).summary


def control_c(run):
    os.killpg(run.pid, signal.SIGINT)


@pytest.mark.parametrize(
    ("end", "status", "reason"),
    [
        (control_c, 1, "interrupted"),
        (lambda run: run.kill(), -9, "interrupted"),
    ],
    ids=["control_c", "dead_parent"],
)
def test_a_run_cut_short_leaves_no_process_and_a_readable_folder(end, status, reason, tmp_path):
    with gnc("run", "table", "--speed", 1, "--out", tmp_path, stderr=subprocess.PIPE) as run:
        assert any(b"tracking" in line for line in run.stderr)
        nodes = run.children()
        assert len(nodes) == 4
        end(run)
        assert b"Traceback" not in run.stderr.read()  # it ends when the last of them does
        assert run.wait(60) == status
        deadline = time.monotonic() + 10
        while any(map(alive, nodes)):
            assert time.monotonic() < deadline
            time.sleep(0.05)
    assert reason in json.loads((tmp_path / "summary.json").read_text())["reason"]
    assert len(gnc_nodes.read(tmp_path).truth["atmos"]["x"]) >= 2
    assert (tmp_path / "report.html").exists()
