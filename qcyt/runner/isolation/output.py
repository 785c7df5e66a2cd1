"""What a solver's process prints. Only the beginning and the end are kept."""

import os
import tempfile
from pathlib import Path

KEPT_BYTES = 2**14  # at each end


class Output:
    def __init__(self) -> None:
        # Appending lets the file be emptied under its writers. TemporaryFile would ignore "a".
        with tempfile.NamedTemporaryFile() as named:
            self.file = Path(named.name).open("a+b", buffering=0)  # noqa: SIM115
        self._head, self._tail, self._size = b"", b"", 0

    def trim(self) -> None:
        """Keeps a flood from filling the disk. What is printed in this very instant is lost."""
        if os.fstat(self.file.fileno()).st_size > 64 * KEPT_BYTES:
            self._drain()

    def take(self) -> str:
        """All since the last time."""
        self._drain()
        head, tail, size = self._head, self._tail, self._size
        self._head, self._tail, self._size = b"", b"", 0
        left_out = size - len(head) - len(tail)
        gap = f"\n[... {left_out:,} bytes left out ...]\n".encode() if left_out else b""
        return (head + gap + tail).decode(errors="replace")

    def _drain(self) -> None:
        if size := os.fstat(handle := self.file.fileno()).st_size:
            first = os.pread(handle, min(KEPT_BYTES - len(self._head), size), 0)
            begin = max(size - KEPT_BYTES, len(first))
            self._tail = (self._tail + os.pread(handle, size - begin, begin))[-KEPT_BYTES:]
            self.file.truncate(0)
            self._head, self._size = self._head + first, self._size + size
