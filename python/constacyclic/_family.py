"""A family of codes."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, SupportsIndex

from . import _native
from ._code import Code
from ._generators import as_text
from ._process import PerProcess
from ._rows import Rows, full_path, read
from ._values import Factor


def _natural(number: SupportsIndex, name: str, bits: int | None = None, allowed: str = "from 0") -> int:
    """It refuses only what the native module cannot be handed. That checks the rest of what is `allowed`."""
    value = operator.index(number)
    if value < 0 or bits is not None and value.bit_length() > bits:
        raise ValueError(f"{name} is out of range; give a whole number {allowed}")
    return value


def _bytes(number: SupportsIndex, name: str) -> bytes:
    value = _natural(number, name)
    return value.to_bytes(value.bit_length() // 8 + 1, "little")


def _exponent(number: SupportsIndex) -> int:
    value = operator.index(number)
    if value.bit_length() > 63:
        raise ValueError("an exponent is out of range; give it modulo the order of α")
    return value


def _texts(texts: str | Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _as_argument(value: object) -> str:
    # Python may refuse to write a number of more than 640 digits in decimal.
    return hex(value) if isinstance(value, int) and value.bit_length() > 2000 else repr(value)


def _per_process(native: _native.Family) -> PerProcess[_native.Family]:
    return PerProcess(native, partial(_native.Family, *native.parameters()))


class Family:
    """All constacyclic codes of one length over Z_{p^s} + uZ_{p^s}, or with `base_ring` over Z_{p^s}.

    `gamma` is the unit of the shift, such as -1 or "1+u". Bad input raises ValueError.
    """

    def __init__(
        self, modulus: SupportsIndex, length: SupportsIndex, gamma: SupportsIndex | str, base_ring: bool = False
    ) -> None:
        modulus = _natural(modulus, "the modulus", 31, "that is a prime power below 2^31")
        length = _natural(length, "the length", 31, "from 1 to 1024")
        self._native = _per_process(_native.Family(modulus, length, str(gamma), bool(base_ring)))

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

    @property
    def factors(self) -> list[Factor]:
        """The factors in the order of the index, so that `factors[0]` is the f1 of a generator."""
        return [Factor(**fields) for fields in self._native.get().factors()]

    def count(self, self_dual: bool = False) -> int:
        """The number of codes, or of self-dual codes, found without listing any."""
        if self_dual:
            return sum(self.count_by(self_dual=True).values())
        return self._native.get().count()

    def count_by(
        self, *columns: str, self_dual: bool = False, where: str | Iterable[str] = ()
    ) -> dict[tuple[Any, ...], int]:
        """How many of the codes that pass `where` have each combination of values in these columns.

        Each key is a tuple with a value for each column, and the keys rise. A type is a tuple too, and a distance
        of the zero code is None. Sizes and types are counted without visiting any code, and if gamma² = 1 so are
        hulls and flags.
        """
        counts = {}
        for values, count in self._job(self_dual, where).count_by(list(columns)):
            key = tuple(tuple(value) if isinstance(value, list) else value for value in values)
            counts[key] = count
        return counts

    def best(
        self,
        weight: str | None = None,
        self_dual: bool = False,
        where: str | Iterable[str] = (),
        *,
        out: str | os.PathLike[str] | None = None,
    ) -> list[Code]:
        """For each `gray_type` in rising order, the code of the greatest distance among those that pass `where`.

        The search is exhaustive, and on a tie the lowest index wins. Each code already knows that distance.
        The weight is one that `constacyclic best --weight` takes. By default it is the one that papers
        use: "lee", but for a prime modulus from 5 on "gray-hamming", or "hamming" over the base ring.

        With a folder `out`, the search saves its state there and resumes from it, by default in the weight that it has.
        """
        column, found = self._job(self_dual, where).best(weight, None if out is None else full_path(out))
        codes = []
        for native, distance in found:
            code = Code(self, native)
            setattr(code, column, distance)
            codes.append(code)
        return codes

    def generated_by(self, *generators: object) -> Code:
        """The code that these elements generate.

        Each is text as for `--generator`, a sequence or an array of coefficients with the constant term first, or
        anything that prints as such text. One that looks like a slip gets a warning.
        """
        native, notes = self._native.get().read_generators([as_text(generator) for generator in generators])
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return Code(self, native)

    def with_zeros(self, *exponents: SupportsIndex | Iterable[SupportsIndex]) -> Code:
        """The free code that vanishes at α^i for these i and their conjugates: `with_zeros(1, 3)`, or from a range.

        p must not divide the length. α is a root of the first of the `factors` whose roots have the greatest order.
        Another choice would give a monomially equivalent code, whose Lee weights can differ unless gamma is ±1.
        `factors` has the exponents that are allowed. If the f_i divide x^N − gamma only modulo p and u, as for the
        negacyclic codes over Z4, α^i stands for the root that is congruent to it.
        """
        flat: list[int] = []
        for given in exponents:
            flat.extend(map(_exponent, given) if isinstance(given, Iterable) else [_exponent(given)])
        return Code(self, self._native.get().with_zeros(flat))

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
        given: dict[str, Any] = dict(
            self_dual=self_dual, columns=columns, where=where, start=start, stop=stop, sample=sample, seed=seed
        )
        keys = [key for key, value in given.items() if value or (key in ("stop", "sample") and value == 0)]
        shown = ", ".join(f"{key}={_as_argument(given[key])}" for key in keys)
        return Rows(self._job(**given).rows(), partial(self.rows, **given), f"{self!r}.rows({shown})")

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        self_dual: bool = False,
        columns: str | Iterable[str] = (),
        where: str | Iterable[str] = (),
        start: int = 0,
        stop: int | None = None,
        sample: int | None = None,
        seed: int = 0,
        shard_rows: int | None = None,
        level: int = 1,
    ) -> Rows:
        """Write the catalogue of these `rows` to `folder`, as `constacyclic run` does, and return `read(folder)`.

        After an interruption, the same call goes on from the finished shards. If all are there, it writes nothing.
        `shard_rows` is the number of codes in a shard before conditions, and `level` that of zstd.
        """
        job = self._job(self_dual, where, columns, start, stop, sample, seed)
        codes_each = None if shard_rows is None else _natural(shard_rows, "shard_rows", 64, "from 1 below 2^64")
        job.run(full_path(folder), codes_each, _natural(level, "the level", 31, "from 1 to 22"))
        return read(folder)

    def _job(
        self,
        self_dual: bool,
        where: str | Iterable[str],
        columns: str | Iterable[str] = (),
        start: int = 0,
        stop: int | None = None,
        sample: int | None = None,
        seed: int = 0,
    ) -> _native.Job:
        span = _bytes(start, "start"), None if stop is None else _bytes(stop, "stop")
        drawn = None
        if sample is not None:
            drawn = _bytes(sample, "the sample"), _natural(seed, "the seed", 64, "from 0 below 2^64")
        return self._native.get().job(bool(self_dual), _texts(columns), _texts(where), span, drawn)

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
