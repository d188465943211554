"""One code."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any

from . import _native
from ._process import PerProcess

if TYPE_CHECKING:
    from ._family import Family

_COLUMNS = {name: meaning for name, meaning in _native.columns()}


class Code:
    """A constacyclic code ⟨g + u·a, u·h⟩, or ⟨g⟩ over the base ring. It comes from a Family.

    Every column of a catalogue is an attribute, worked out when it is first used. Ctrl-C stops a long one.
    """

    index: int
    log_size: int
    self_dual: bool
    self_orthogonal: bool
    dual_containing: bool
    lcd: bool
    log_hull: int
    dual_index: int
    gray_type: list[int]
    d_hamming: int | None
    d_lee: int | None
    d_euclid: int | None
    reversible: bool
    lee_weights: list[list[int]]
    hamming_weights: list[list[int]]
    d_homogeneous: int | None
    d_gray_hamming: int | None

    def __init__(self, family: Family, native: _native.Code) -> None:
        self.family = family
        self._native = PerProcess(native, lambda: family._native.get().code(native.index_bytes()))

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in _COLUMNS:
                raise AttributeError(f"a code has no attribute {name!r}; its columns are {', '.join(_COLUMNS)}")
            return self.__dict__.setdefault(name, self._native.get().value(name))

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *_COLUMNS})

    def _list(self, place: int) -> list[int] | list[list[int]]:
        polynomials = self._native.get().lists()[place][1]
        return polynomials if len(polynomials) > 1 else polynomials[0]

    @property
    def g(self) -> list[int] | list[list[int]]:
        """The coefficients of g, the constant term first, or a list of those if the family needs several."""
        return self._list(0)

    @property
    def a(self) -> list[int] | list[list[int]]:
        """Those of a, likewise. Over the base ring they are zero."""
        return self._list(1)

    @property
    def h(self) -> list[int] | list[list[int]]:
        """Those of h, likewise. Over the base ring they are zero."""
        return self._list(2)

    @property
    def l(self) -> list[int]:  # noqa: E743
        """The number of the residue in each component."""
        return self._native.get().shapes()[0]

    @property
    def m(self) -> list[int]:
        """The number of the torsion in each component."""
        return self._native.get().shapes()[1]

    def dual(self) -> Code:
        """The Euclidean dual, a code of the family of the inverse unit."""
        dual = self._native.get().dual()
        return Code(self.family._wrap(_native.Family.of_code(dual)), dual)

    def gray_matrix(self) -> list[list[int]]:
        """A generator matrix of the Gray image over Z_{p^s}."""
        return self._native.get().gray_matrix()

    def __repr__(self) -> str:
        return f"{self.family!r}[{self._native.get().index_text()}]"

    def __str__(self) -> str:
        g, a, h = (text for text, _ in self._native.get().lists())
        return f"⟨{g}⟩" if self.family.base_ring else f"⟨{g} + u({a}), u({h})⟩"

    def _repr_html_(self) -> str:
        names = "g" if self.family.base_ring else "gah"
        facts: list[tuple[str, object]] = [
            ("log_size", self.log_size),
            ("gray_type", self.gray_type),
            ("self_dual", self.self_dual),
        ]
        facts += [(name, text) for name, (text, _) in zip(names, self._native.get().lists(), strict=False)]
        rows = "".join(f"<tr><th>{name}</th><td style='text-align: left'>{value}</td></tr>" for name, value in facts)
        return f"<code>{self!r}</code><table>{rows}</table>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and (self.family, self.index) == (other.family, other.index)

    def __hash__(self) -> int:
        return hash((self.family, self.index))

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self.family, self.index)


Code.__doc__ = (Code.__doc__ or "") + "".join(f"\n    {name}: {meaning}" for name, meaning in _COLUMNS.items())
