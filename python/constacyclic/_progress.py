"""The line on which a long call shows its progress. The native module makes one when it has waited a while."""

import io
import os
import sys
import threading
from typing import TextIO


def _is_notebook(stream: object) -> bool:
    return any(kind.__module__.startswith("ipykernel") for kind in type(stream).__mro__)


def _is_terminal(stream: object) -> bool:
    return not getattr(stream, "closed", False) and hasattr(stream, "isatty") and bool(stream.isatty())


def _is_from_signal_handler(error: OSError) -> bool:
    # Such as a TimeoutError. The stream's own errors have an errno, or say that it has no file.
    return error.errno is None and not isinstance(error, io.UnsupportedOperation)


def _columns_of(terminal: TextIO) -> int:
    """Its width, or the usual 80 if it tells none."""
    try:
        return os.get_terminal_size(terminal.fileno()).columns or 80
    except OSError as error:
        if _is_from_signal_handler(error):
            raise
        return 80


def _is_worker_process() -> bool:
    # A worker has imported it already. Importing it here would slow down every start.
    multiprocessing = sys.modules.get("multiprocessing")
    return multiprocessing is not None and multiprocessing.parent_process() is not None


class ProgressLine:
    """One line of `sys.stderr`, rewritten in place. It stays silent unless that is a terminal or a notebook."""

    def __init__(self) -> None:
        self._stream = sys.stderr
        # Several threads or workers would write over each other.
        is_main = threading.current_thread() is threading.main_thread() and not _is_worker_process()
        self._is_visible = is_main and (_is_notebook(self._stream) or _is_terminal(self._stream))
        self._widest = 0

    def show(self, text: str) -> None:
        """Put `text` in the place of what it has shown so far."""
        if not self._is_visible:
            return
        if not _is_notebook(self._stream):
            # A carriage return cannot take back a line that has wrapped.
            text = text[: _columns_of(self._stream) - 1]
        # Noted first, since a signal's handler may raise as soon as the text is out.
        self._widest = max(self._widest, len(text))
        self._write("\r" + text.ljust(self._widest))

    def clear(self) -> None:
        """Leave the line empty, with the cursor at its start."""
        if self._widest > 0:
            self._write("\r" + " " * self._widest + "\r")

    def _write(self, text: str) -> None:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            # A terminal that has gone must not end the work.
            if _is_from_signal_handler(error):
                raise
            self._is_visible = False
