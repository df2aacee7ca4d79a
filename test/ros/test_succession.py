"""What outlives a process, and when one is restarted."""

import itertools
import pickle

import pytest
from mcap.reader import make_reader

from gnc_nodes.ros.graph import NodeSpec, OnExit, Process
from gnc_nodes.ros.restarts import Restarts
from gnc_nodes.ros.session import Session
from gnc_nodes.scenario.loading import load
from gnc_nodes.tools.in_process import closed_loop
from gnc_nodes.tools.logbook import Logbook


def test_a_slate_gives_the_last_value_that_was_written_whole(tmp_path):
    slate = Session(tmp_path).slate("x")
    assert slate.read() is None
    for value in 1000 * "first", "second", "third":
        slate.write(value)
    assert Session(tmp_path).slate("x").read() == "third"
    (torn,) = (path for path in tmp_path.iterdir() if b"third" in path.read_bytes())
    torn.write_bytes(torn.read_bytes().replace(b"third", b"thi.."))
    successor = Session(tmp_path).slate("x")
    assert successor.read() == "second"
    successor.write("fourth")
    assert slate.read() == "fourth"


@pytest.mark.parametrize(
    ("on_exit", "records", "status", "restarts", "at_last"),
    [
        (OnExit.RESTART, False, 1, 4, OnExit.END_RUN),
        (OnExit.RESTART, False, 2, 0, OnExit.END_RUN),
        (OnExit.RESTART, True, -9, 4, OnExit.CARRY_ON),
        (OnExit.RESTART_IF_KILLED, False, -9, 4, OnExit.END_RUN),
        (OnExit.RESTART_IF_KILLED, False, 1, 0, OnExit.END_RUN),
        (OnExit.END_RUN, True, -9, 0, OnExit.END_RUN),
    ],
)
def test_a_process_that_keeps_dying_is_given_up(
    on_exit, records, status, restarts, at_last, tmp_path
):
    session = Session(tmp_path)
    process = Process("a/b", (NodeSpec("a", "b", "", ()),), on_exit, records=records)
    policy = Restarts(session)
    verdicts = [policy.decide(process, status) for _ in range(restarts + 1)]
    assert verdicts == [*restarts * [OnExit.RESTART], at_last]
    assert bool(session.death_of("/a/b")) == bool(restarts)
    assert bool(session.ending) == (at_last is OnExit.END_RUN)


@pytest.mark.parametrize("name", ["table", "triangle", "h2a_inspection"])
def test_a_log_goes_on_from_its_checkpoint_as_if_nothing_had_happened(name, tmp_path):
    scenario = load(name)
    ticks = list(itertools.islice(closed_loop(scenario, 0), 6))
    whole, killed = (Logbook(scenario, 0, tmp_path / n, "full", False) for n in ("whole", "killed"))
    for tick in ticks[:3]:
        killed.tick(*tick)
    checkpoint = pickle.dumps(killed)
    killed.tick(*ticks[3])
    killed.close("what came after the checkpoint is taken back")
    for log, left in (whole, ticks), (pickle.loads(checkpoint), ticks[3:]):
        for tick in left:
            log.tick(*tick)
        log.close("done")
    for file in "truth.csv", "estimate.csv", "pulses.csv", "summary.json":
        assert (tmp_path / "killed" / file).read_bytes() == (tmp_path / "whole" / file).read_bytes()
    assert messages(tmp_path / "killed") == messages(tmp_path / "whole")


def messages(folder):
    with (folder / "run.mcap").open("rb") as file:
        return [(c.topic, m.data) for _, c, m in make_reader(file, True).iter_messages()]
