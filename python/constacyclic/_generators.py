"""From Python objects to the text of generators."""

from collections.abc import Sequence

# numpy and pandas, polars, and pyarrow have these. Their printed forms drop commas, and entries too.
_TO_LIST = ("tolist", "to_list", "to_pylist")
_EXACT_FLOATS = 2**53


def as_text(generator: object) -> str:
    """A sequence or an array is taken entry by entry, and anything else as it prints."""
    for method in _TO_LIST:
        if hasattr(generator, method):
            generator = getattr(generator, method)()
            break
    if isinstance(generator, int):
        return str(int(generator))
    if isinstance(generator, float):
        if not generator.is_integer() or abs(generator) >= _EXACT_FLOATS:
            raise ValueError(f"{generator} is no exact whole number; give coefficients as integers")
        return str(int(generator))
    if isinstance(generator, Sequence) and not isinstance(generator, str | bytes | bytearray):
        entries = ", ".join(as_text(entry) for entry in generator)
        # Round brackets may hold a word or an ideal, and the reader refuses those that could be either.
        return f"({entries})" if isinstance(generator, tuple) else f"[{entries}]"
    return str(generator)
