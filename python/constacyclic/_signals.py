"""Getting a signal handler's exception out of an Arrow reader."""

import sys
from types import FrameType
from typing import NoReturn


def raise_in_caller(exception: BaseException) -> None:
    """Make the Python code that called the reader get `exception`, in place of the reader's own error.

    A stream can only tell its reader that it failed, and the reader then raises an error of its own. Raising
    `exception` some time later would miss the caller's `except` and break into its `finally`. But a frame's trace
    function is called as soon as an error reaches the frame, and what it raises replaces that error. Python then
    turns tracing off, which also ends that of a debugger.
    """

    def replace(frame: FrameType, event: str, argument: object) -> NoReturn:
        raise exception

    sys._getframe(1).f_trace = replace
    # A frame's own trace function is called only while there is a global one.
    sys.settrace(lambda frame, event, argument: None)
