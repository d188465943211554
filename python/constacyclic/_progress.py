"""The line on which a long call shows its progress. The native module makes one when it has waited a while."""

import shutil
import sys
import threading


def _is_notebook(stream: object) -> bool:
    return any(kind.__module__.startswith("ipykernel") for kind in type(stream).__mro__)


def _is_terminal(stream: object) -> bool:
    return not getattr(stream, "closed", False) and hasattr(stream, "isatty") and bool(stream.isatty())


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
            text = text[: shutil.get_terminal_size().columns - 1]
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
            # A terminal that has gone must not end the work. An error without errno is a signal handler's TimeoutError.
            if error.errno is None:
                raise
            self._is_visible = False
