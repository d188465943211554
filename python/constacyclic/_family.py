"""A family of codes."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, SupportsIndex

from . import _native
from ._code import Code
from ._generators import as_text
from ._process import PerProcess
from ._rows import Rows


def _natural(number: SupportsIndex, name: str, bits: int | None = None) -> int:
    value = operator.index(number)
    if value < 0 or bits is not None and value.bit_length() > bits:
        raise ValueError(f"{name} is out of range; give a whole number from 0" + (f" below 2^{bits}" if bits else ""))
    return value


def _bytes(number: SupportsIndex, name: str) -> bytes:
    value = _natural(number, name)
    return value.to_bytes(value.bit_length() // 8 + 1, "little")


def _texts(texts: str | Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _per_process(native: _native.Family) -> PerProcess[_native.Family]:
    return PerProcess(native, partial(_native.Family, *native.parameters()))


class Family:
    """All constacyclic codes of one length over Z_{p^s} + uZ_{p^s}, or with `base_ring` over Z_{p^s}.

    `gamma` is the unit of the shift, such as -1 or "1+u". Bad input raises ValueError.
    """

    def __init__(
        self, modulus: SupportsIndex, length: SupportsIndex, gamma: SupportsIndex | str, base_ring: bool = False
    ) -> None:
        sizes = _natural(modulus, "the modulus", 31), _natural(length, "the length", 31)
        self._native = _per_process(_native.Family(*sizes, str(gamma), bool(base_ring)))

    @classmethod
    def _wrap(cls, native: _native.Family) -> Family:
        family = cls.__new__(cls)
        family._native = _per_process(native)
        return family

    @property
    def modulus(self) -> int:
        """p^s."""
        return self._native.get().parameters()[0]

    @property
    def length(self) -> int:
        """N."""
        return self._native.get().parameters()[1]

    @property
    def gamma(self) -> int | str:
        """The unit, reduced: an integer, or text such as "1+2u"."""
        text = self._native.get().parameters()[2]
        return text if "u" in text else int(text)

    @property
    def base_ring(self) -> bool:
        """Whether the codes are over Z_{p^s} itself."""
        return self._native.get().parameters()[3]

    def count(self, self_dual: bool = False) -> int:
        """The number of codes, or of self-dual codes, found without listing any."""
        return self._native.get().count(bool(self_dual))

    def generated_by(self, *generators: object) -> Code:
        """The code that these elements generate.

        Each is text as for `--generator`, a sequence or an array of coefficients with the constant term first, or
        anything that prints as such text. One that looks like a slip gets a warning.
        """
        native, notes = self._native.get().read_generators([as_text(generator) for generator in generators])
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return Code(self, native)

    def rows(
        self,
        *,
        self_dual: bool = False,
        columns: str | Iterable[str] = (),
        where: str | Iterable[str] = (),
        start: int = 0,
        stop: int | None = None,
        sample: int | None = None,
        seed: int = 0,
    ) -> Rows:
        """The rows that `constacyclic list` prints, as an Arrow stream.

        `columns` are more columns, and `where` conditions such as "d_lee>=8". `start` and `stop` are
        positions in the listing, from which `sample` draws so many codes.
        """
        columns, where = _texts(columns), _texts(where)
        span = _bytes(start, "start"), None if stop is None else _bytes(stop, "stop")
        drawn = None if sample is None else (_bytes(sample, "the sample"), _natural(seed, "the seed", 64))
        given: dict[str, Any] = dict(
            self_dual=self_dual, columns=columns, where=where, start=start, stop=stop, sample=sample, seed=seed
        )
        shown = ", ".join(f"{key}={value!r}" for key, value in given.items() if value or (key == "stop" and value == 0))
        source = self._native.get().job(bool(self_dual), columns, where, span, drawn).rows()
        return Rows(source, partial(self.rows, **given), f"{self!r}.rows({shown})")

    def __getitem__(self, index: SupportsIndex) -> Code:
        """The code with this index. A negative one counts from the end, as in a list."""
        position, count = operator.index(index), self.count()
        if not -count <= position < count:
            raise IndexError(f"{self!r} has no code with that index; they run from 0 to count() - 1")
        return Code(self, self._native.get().code(_bytes(position % count, "the index")))

    def __iter__(self) -> Iterator[Code]:
        return (self[index] for index in range(self.count()))

    def __contains__(self, code: object) -> bool:
        return isinstance(code, Code) and code.family == self

    def __repr__(self) -> str:
        return f"Family({self.modulus}, {self.length}, {self.gamma!r}{', base_ring=True' * self.base_ring})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and self._native.get().parameters() == other._native.get().parameters()

    def __hash__(self) -> int:
        return hash(self._native.get().parameters())

    def __reduce__(self) -> tuple[Any, ...]:
        return Family, self._native.get().parameters()
