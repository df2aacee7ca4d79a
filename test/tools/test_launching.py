"""The launch files, where launch_ros and the `ros2` command are installed."""

import shutil
import subprocess
from pathlib import Path

import psutil
import pytest

import gnc_nodes

pytest.importorskip("launch_ros")
pytestmark = pytest.mark.skipif(not shutil.which("ros2"), reason="no ros2 command")

LAUNCH = Path(__file__).resolve().parents[2] / "launch"


def launch(file, *arguments):
    command = ["ros2", "launch", LAUNCH / file, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=280, check=False)


def test_launch_gives_the_pulses_of_one_process(fly, tmp_path):
    alone = fly("table", seed=4)
    result = launch("sim.launch.py", "scenario:=table", "seed:=4", f"out:={tmp_path}")
    assert result.returncode == 0, result.stdout
    assert (tmp_path / "pulses.csv").read_bytes() == (alone / "pulses.csv").read_bytes()


def test_launch_restarts_a_killed_node(tmp_path):
    from air_table import node_process

    command = ["ros2", "launch", LAUNCH / "sim.launch.py", "scenario:=table", f"out:={tmp_path}"]
    run = psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    try:
        assert any(b"leg 0, tracking" in line for line in run.stdout)
        node_process(run, "control").kill()
        said, _ = run.communicate(timeout=200)
    finally:
        if run.poll() is None:
            for process in (*run.children(), run):
                process.kill()
    assert run.returncode == 0, said
    (fault,) = gnc_nodes.read(tmp_path).summary["faults"]
    assert (fault["source"], fault["kind"]) == ("control", "node_restarted")


def test_an_unknown_vehicle_is_named():
    result = launch("flight.launch.py", "scenario:=table", "vehicle:=atmoz")
    assert result.returncode != 0
    assert "did you mean 'atmos'" in result.stdout + result.stderr
