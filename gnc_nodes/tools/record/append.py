"""A file that grows in whole pieces, so that it can be read whenever the writer stops."""

import contextlib
from pathlib import Path


class GrowingFile:
    """Each `write` lands whole or not at all, followed by `tail` until the next replaces it."""

    def __init__(self, path: Path, tail: bytes = b"") -> None:
        self._path, self._file = path.absolute(), path.open("xb", buffering=0)
        self._size = 0
        self._tail = tail

    def __getstate__(self) -> tuple[Path, int, bytes]:
        return self._path, self._size, self._tail

    def __setstate__(self, state: tuple[Path, int, bytes]) -> None:
        """Unpickled, it takes the file back to where it was, and goes on from there."""
        self._path, self._size, self._tail = state
        self._file = self._path.open("r+b", buffering=0)
        self._put(self._tail)
        self._file.truncate()

    def write(self, piece: bytes) -> None:
        try:
            self._put(piece + self._tail)
        except OSError:
            with contextlib.suppress(OSError):
                self._put(self._tail)  # into the room that it had before
                self._file.truncate()
            raise
        self._size += len(piece)

    def tell(self) -> int:
        return self._size

    def flush(self) -> None:
        """Nothing is held back."""

    def drop_tail(self) -> None:
        self._file.truncate(self._size)

    def close(self) -> None:
        self._file.close()

    def _put(self, data: bytes) -> None:
        self._file.seek(self._size)
        left = memoryview(data)
        while left:
            left = left[self._file.write(left) :]
