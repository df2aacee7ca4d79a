"""A private folder through which one run's processes are set up, and outlive a crash."""

import os
import pickle
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gnc_nodes.ros.slate import Slate

LAST_TICK = "last_tick"  # the slate on which a simulation in lockstep says how far it has come
_MEMORY, _ROOM = "/dev/shm", 32e6  # bytes that must be free there


def scratch_folder() -> str | None:
    """Where a session goes: in memory, so that no node waits for a disk. None is the default."""
    if "TMPDIR" in os.environ or not os.access(_MEMORY, os.W_OK):
        return None
    return _MEMORY if shutil.disk_usage(_MEMORY).free > _ROOM else None


class Finished(Exception):
    """Raised by a node to end its process."""


@dataclass(frozen=True)
class Session:
    """Values by name. The folder is readable by its user alone, and lasts for one run."""

    folder: Path

    def save(self, name: str, value: object) -> None:
        partial = self._path(name + ".partial")
        partial.write_bytes(pickle.dumps(value))
        partial.replace(self._path(name))

    def load(self, name: str, default: Any = None) -> Any:
        try:
            return pickle.loads(self._path(name).read_bytes())
        except FileNotFoundError:
            return default

    def slate(self, name: str) -> Slate:
        return Slate(self._path(name))

    def end(self, reason: str) -> None:
        """Say why the run is being cut short. The first reason given stands."""
        if self.ending is None:
            self.save("ending", reason)

    @property
    def ending(self) -> str | None:
        reason: str | None = self.load("ending")
        return reason

    def note_ended(self, process: str) -> None:
        self.save(f"ended/{process}", True)

    def has_ended(self, process: str) -> bool:
        return bool(self.load(f"ended/{process}"))

    def note_death(self, node: str, how: str) -> None:
        self.save(f"death{node}", how)

    def death_of(self, node: str) -> str:
        """How the last process of a node ended, or nothing if this is its first."""
        return str(self.load(f"death{node}", ""))

    def _path(self, name: str) -> Path:
        return self.folder / name.replace("/", ".")
