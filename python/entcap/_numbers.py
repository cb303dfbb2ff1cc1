"""Numbers and empty cells, as NumPy and pandas hand them over."""

import math
import numbers
from collections.abc import Mapping, Set
from typing import Any, Optional

from ._messages import input_error


def is_empty(value: Any) -> bool:
    """Whether the value is None, NaN, pandas' NA or NaT, or masked."""
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return isinstance(value, numbers.Number) and bool(value != value)


def real(name: str, value: Any) -> float:
    if not is_empty(value) and not isinstance(value, (str, bytes, complex)):
        try:
            return float(value)
        except (TypeError, ValueError, OverflowError):
            pass
    raise input_error(f"{name} must be a number, not {value!r}")


def optional_real(name: str, value: Any) -> Optional[float]:
    return None if is_empty(value) else real(name, value)


def whole(name: str, value: Any) -> int:
    number = real(name, value)
    if not (number.is_integer() and abs(number) < 2**31):
        raise input_error(f"{name} must be a whole number, not {value!r}")
    return int(number)


def optional_limit(name: str, value: Any) -> Optional[int]:
    """Infinity is no limit."""
    return None if optional_real(name, value) in (None, math.inf) else whole(name, value)


def counts_of(snapshot: Any) -> list[int]:
    """The pairs on each link, from a sequence or from a mapping of each link's place."""
    if isinstance(snapshot, Mapping):
        if set(snapshot) != set(range(len(snapshot))):
            raise input_error("a snapshot that is a mapping needs the place of each link as a key")
        snapshot = [snapshot[place] for place in range(len(snapshot))]
    if isinstance(snapshot, Set) or getattr(snapshot, "ndim", 1) != 1:
        raise input_error(f"a snapshot is one row of counts, which this {type(snapshot).__name__} "
                          f"is not")
    return [count if type(count) is int and 0 <= count < 2**31 else whole("a snapshot's count", count)
            for count in (snapshot.tolist() if hasattr(snapshot, "tolist") else snapshot)]


def plain(value: Any) -> Any:
    """Python's own number for one of NumPy's, also in a tuple."""
    if type(value) is tuple:
        return tuple(map(plain, value))
    if type(value).__module__ != "numpy" or getattr(value, "ndim", None) != 0:
        return value
    kind = value.dtype.kind
    return float(value) if kind == "f" else value.item() if kind in "biuU" else value
