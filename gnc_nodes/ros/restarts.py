"""What happens when a process of the graph ends, under `gnc run` and `ros2 launch` alike."""

import time
from collections import defaultdict

from gnc_nodes.ros.graph import OnExit, Process
from gnc_nodes.ros.session import Session

_CRASHES, _CRASH_WINDOW = 5, 30.0  # so many ends within so many seconds are not worth a restart
_BAD_INPUT = 2


def death(process: Process, status: int) -> str:
    how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    return f"the {process.name} process {how}"


class Restarts:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._deaths: dict[str, list[float]] = defaultdict(list)

    def decide(self, process: Process, status: int) -> OnExit:
        """RESTART, CARRY_ON or END_RUN. The session is told, for the processes to read."""
        now, deaths, why = time.monotonic(), self._deaths[process.name], death(process, status)
        deaths.append(now)
        wanted = process.on_exit is OnExit.RESTART and status != _BAD_INPUT
        wanted |= process.on_exit is OnExit.RESTART_IF_KILLED and status <= 0
        if wanted and sum(t > now - _CRASH_WINDOW for t in deaths) < _CRASHES:
            for node in process.nodes:
                self._session.note_death(node.path, f"{why} (restart {len(deaths)})")
            return OnExit.RESTART
        self._session.note_ended(process.name)
        # A flight is worth more than its record.
        if process.on_exit is OnExit.CARRY_ON or (
            process.records and process.on_exit is OnExit.RESTART
        ):
            return OnExit.CARRY_ON
        self._session.end(why)
        return OnExit.END_RUN
