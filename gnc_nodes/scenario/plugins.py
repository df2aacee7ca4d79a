"""Users' own code, by the names that a scenario calls it.

A scenario only ever names what is installed or registered, so reading one runs no code from it.
"""

import importlib.util
import os
import sys
import traceback
from collections.abc import Collection
from importlib.metadata import entry_points
from pathlib import Path
from typing import Generic, TypeVar

from gnc_nodes.scenario.errors import InputError, shown, suggestion

VARIABLE = "GNC_PLUGINS"  # files to import; in the environment, so that every process inherits it

_Thing = TypeVar("_Thing")
_imported: set[Path] = set()


class Registry(Generic[_Thing]):
    """Things of one `kind`: registered in this process, by a plug-in file, or by entry point."""

    def __init__(self, kind: str, group: str, built_in: Collection[str]) -> None:
        self._kind, self._group, self._built_in = kind, group, built_in
        self._known: dict[str, _Thing] = {}

    def add(self, name: str, thing: _Thing) -> None:
        """Replaces an earlier one of that name, as when a notebook's cell is run again."""
        if name in self._built_in:
            raise InputError(f"{shown(name)} is a built-in {self._kind}; choose another name")
        self._known[name] = thing

    def get(self, name: str) -> _Thing:
        """Raises InputError, which is a ValueError, so a validator may let it pass."""
        if name not in self._known:
            for path in plugin_files():
                _import(path)
        if name not in self._known:
            installed = entry_points(group=self._group)
            if name not in installed.names:
                hint = suggestion(name, [*self._built_in, *self._known, *sorted(installed.names)])
                own = f"for one of your own, name its file in {VARIABLE}"
                raise InputError(f"no {self._kind} is called {shown(name)}; {hint} ({own})")
            try:
                self._known[name] = installed[name].load()
            except Exception as error:
                reason = f"the {self._kind} {shown(name)} cannot be loaded: {error!r}"
                raise InputError(reason) from error
        return self._known[name]


def plugin_files() -> list[Path]:
    return [Path(p).resolve() for p in os.environ.get(VARIABLE, "").split(os.pathsep) if p]


def _import(path: Path) -> None:
    if path in _imported:
        return
    spec = importlib.util.spec_from_file_location(f"gnc_plugin_{len(_imported)}", path)
    if not (path.is_file() and spec and spec.loader):
        raise InputError(f"{VARIABLE} names it, but it is no Python file", path)
    _imported.add(path)  # first, since the file may itself load a scenario
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        _imported.remove(path)
        raise InputError(f"{type(error).__name__}: {error}", path, _line_in(path, error)) from error


def _line_in(path: Path, error: BaseException) -> int | None:
    """The last line of that file which the error passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    return next((f.lineno for f in reversed(frames) if Path(f.filename) == path), None)
