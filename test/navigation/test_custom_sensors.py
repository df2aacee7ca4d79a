import json
import math
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from missions import Loop, approach

import gnc_nodes
from gnc_nodes.astro.frames import to_rtn
from gnc_nodes.signals.measurements import Reading

MANUAL = (Path(__file__).parents[2] / "docs/sensors.md").read_text(encoding="utf-8")
CODE, LISTED = re.findall(r"```\w+\n(.*?)```", MANUAL, re.DOTALL)
RADAR, ANCHORS = yaml.safe_load(LISTED)
GNSS = {"type": "gnss", "period": 10, "position_sigma": 5, "velocity_sigma": 0.05}


@pytest.fixture(autouse=True, scope="module")
def _the_manuals_sensors():
    exec(CODE, {})


def miss(loop):
    true = to_rtn(loop.truth["target"].state, loop.truth["chaser"].state)[:3]
    return loop.estimate.position - true


def test_the_manuals_radar_alone_flies_a_gate(fly, referee):
    sensors = [GNSS, RADAR | {"period": 60}]
    keys = approach(start=[0, 900, 0, 200, 0, -200], gates=[(500, 100, 0)], sensors=sensors)
    referee(fly(keys))


@pytest.mark.parametrize("start", [[0, -3000, 0, 300, 0, -300], [0, 20, 50, 0, 80, 0]])
def test_angles_start_the_filter_and_its_sigmas_hold(start):
    def spherical(view):
        x, y, z = view.axes @ -view.position
        return math.hypot(x, y, z), math.atan2(x, y), math.atan2(z, math.hypot(x, y))

    gnc_nodes.register_sensor("spherical", spherical)
    sensor = RADAR | {"model": "spherical", "sigma": [1, 1e-3, 1e-3]}
    loop = Loop(approach(start=start, gates=[], sensors=[GNSS, sensor])).skip(0.01)
    for _ in loop.run(0.05):
        assert loop.estimate.usable
        assert not loop.estimate.faults
        assert miss(loop) @ np.linalg.solve(loop.estimate.covariance[:3, :3], miss(loop)) < 25
    assert np.linalg.norm(miss(loop)) < 3


def test_a_range_aids_a_poor_camera_but_does_not_stand_in_for_it():
    gnc_nodes.register_sensor("range", lambda view: np.linalg.norm(view.position))
    camera = {"type": "range_bearing", "period": 10, "range_sigma": 100, "bearing_sigma": 1e-3}
    aid = {"type": "custom", "model": "range", "period": 10, "sigma": [0.1]}
    loop = Loop(approach(gates=[], sensors=[GNSS, camera, aid])).skip(0.05)
    assert abs(miss(loop) @ loop.estimate.position) < 0.3 * np.linalg.norm(loop.estimate.position)
    loop.skip(0.02, tamper=lambda samples: [s for s in samples if s.sensor != 1])
    assert loop.estimate.status.name == "COASTING"
    with pytest.raises(gnc_nodes.InputError, match="none of these sees the target"):
        gnc_nodes.load(approach(sensors=[GNSS, aid]))


def test_a_sample_of_the_wrong_length_is_reported_and_dropped():
    def cut(samples):
        return [replace(s, values=s.values[:2]) if isinstance(s, Reading) else s for s in samples]

    loop = Loop(approach(gates=[], sensors=[GNSS, RADAR])).skip(0.02).tick(tamper=cut)
    (fault,) = loop.estimate.faults
    assert (fault.kind, fault.detail) == ("sensor_invalid", "radar sent 2 values; `sigma` has 4")
    assert np.linalg.norm(miss(loop)) < 10


def test_anchors_sharpen_poor_poses_on_a_table():
    def error(*aids):
        keys = gnc_nodes.load("table")
        pose = {"type": "pose", "period": 0.1, "position_sigma": 0.01, "angle_sigma": 0.005}
        keys["vehicles"]["atmos"] |= {
            "sensors": [pose, *aids],
            "mission": [{"goto": {"position": [-1.1, 0], "within": 8}}],
        }
        summary = gnc_nodes.run(keys).summary
        assert not summary["faults"]
        return summary["vehicles"]["atmos"]["navigation_error"]

    assert error(ANCHORS | {"sigma": [1e-3, 1e-3]}) < error() / 3


def test_its_readings_cross_dds_unchanged(tmp_path, monkeypatch):
    pytest.importorskip("rclpy")
    keys = gnc_nodes.load("table")
    keys["vehicles"]["atmos"]["sensors"].append(ANCHORS)
    keys["vehicles"]["atmos"]["mission"] = [{"goto": {"position": [-1.1, 0], "within": 4}}]
    (scenario := tmp_path / "mine.json").write_text(json.dumps(keys))
    (plugin := tmp_path / "my_sensors.py").write_text(CODE)
    monkeypatch.setenv("GNC_PLUGINS", str(plugin))
    command = [sys.executable, "-m", "gnc_nodes", "run", scenario, "--out", tmp_path / "dds"]
    subprocess.run(command, check=True, timeout=280)
    assert gnc_nodes.read(tmp_path / "dds").summary == gnc_nodes.run(keys).summary


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"model": "rader"}, r"sensors\[1\]\.model.*did you mean 'radar'"),
        ({"options": {"reech": 1}}, r"sensors\[1\]\.options.*reech"),
        ({"sigma": [1, 1]}, r"locates.*three values"),
        ({"sigma": [1, 1, 1]}, "gave 4 values; `sigma` has 3"),
        ({"options": {"reach": "5 km"}}, "the model radar raised"),
    ],
)
def test_a_mistake_names_its_cause(change, told):
    with pytest.raises(gnc_nodes.InputError, match=told):
        gnc_nodes.run(approach(sensors=[GNSS, RADAR | change]))
