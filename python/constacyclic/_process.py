"""Native objects that are safe to use after a fork."""

import os
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class PerProcess(Generic[T]):
    """A native object that a forked process makes anew.

    The parent's threads may have held its locks at the fork, and the child would wait for those for ever.
    """

    def __init__(self, value: T, remake: Callable[[], T]) -> None:
        self._value, self._remake, self._process = value, remake, os.getpid()

    def get(self) -> T:
        """The object of this process."""
        if self._process != os.getpid():
            self._value = self._remake()
            self._process = os.getpid()
        return self._value
