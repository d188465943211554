"""Tables of codes, as Arrow streams."""

import os
from collections.abc import Callable
from functools import partial

from . import _native
from ._process import PerProcess
from ._signals import raise_in_caller


class Rows:
    """Rows of codes that pyarrow, polars, pandas and DuckDB take as they are.

    Each use streams them anew, in flat memory. Lists are lists of integers. Indices, and the numbers in
    weight distributions, are decimal text in a family where they can pass 2^63.
    """

    def __init__(self, source: _native.Source, again: Callable[[], "Rows"], call: str) -> None:
        self._source: PerProcess[_native.Source] = PerProcess(source, lambda: again()._source.get())
        self._again, self._call = again, call

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return self._source.get().names()

    def __arrow_c_schema__(self) -> object:
        return self._source.get().schema()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._source.get().stream(requested_schema, raise_in_caller)

    def __repr__(self) -> str:
        return f"<{self._call}: {', '.join(self.columns)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows) and self._call == other._call

    def __hash__(self) -> int:
        return hash(self._call)

    def __reduce__(self) -> tuple[Callable[[], "Rows"], tuple[()]]:
        return self._again, ()


def full_path(folder: str | os.PathLike[str]) -> str:
    """A path that means the same after a change of directory, and in which `~` is the home folder."""
    return os.path.abspath(os.path.expanduser(folder))


def read(folder: str | os.PathLike[str], *, allow_incomplete: bool = False) -> Rows:
    """The rows of the catalogue in `folder`.

    An incomplete catalogue raises ValueError, unless that is allowed. A shard that has gone, is truncated or
    corrupt, is misplaced or is of another catalogue makes the reader raise when it gets there.
    """
    path = full_path(folder)
    again = partial(read, path, allow_incomplete=allow_incomplete)
    return Rows(_native.read(path, allow_incomplete), again, f"read({path!r})")
