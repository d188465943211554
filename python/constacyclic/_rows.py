"""Tables of codes, as Arrow streams."""

import os
from collections.abc import Callable
from functools import partial

from . import _native


class Rows:
    """Rows of codes that pyarrow, polars, pandas and DuckDB take as they are.

    Each use streams them anew, in flat memory. Lists are lists of integers. Indices, and the numbers in
    weight distributions, are decimal text in a family where they can pass 2^63.
    """

    def __init__(self, source: _native.Source, again: Callable[[], "Rows"], call: str) -> None:
        self._source, self._again, self._call = source, again, call

    @property
    def columns(self) -> list[str]:
        """The names of the columns."""
        return self._source.names()

    def __arrow_c_schema__(self) -> object:
        return self._source.schema()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._source.stream()

    def __repr__(self) -> str:
        return f"<{self._call}: {', '.join(self.columns)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rows) and self._call == other._call

    def __hash__(self) -> int:
        return hash(self._call)

    def __reduce__(self) -> tuple[Callable[[], "Rows"], tuple[()]]:
        return self._again, ()


def read(folder: str | os.PathLike[str], *, allow_incomplete: bool = False) -> Rows:
    """The rows of the catalogue in `folder`.

    An incomplete catalogue raises ValueError, unless that is allowed. A truncated or corrupt shard makes
    the reader raise when it gets there.
    """
    path = os.path.abspath(os.path.expanduser(folder))
    again = partial(read, path, allow_incomplete=allow_incomplete)
    return Rows(_native.read(path, allow_incomplete), again, f"read({path!r})")
