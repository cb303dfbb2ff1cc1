"""Errors, warnings and progress."""

import contextlib
import difflib
import importlib
import inspect
import sys
import warnings
from typing import Any, Callable, Iterable, Iterator, Optional, Sequence, Union

Progress = Union[bool, Callable[[float], object], None]


class EntcapError(Exception):
    """The base of Error and InputError."""


class Error(EntcapError, RuntimeError):
    """A failure that is not the input's fault, such as a full disk."""


class InputError(EntcapError, ValueError):
    """A fault in a file or an argument. `file` and `line` are None where they are not known."""

    cause = ""
    file: Optional[str] = None
    line: Optional[int] = None


class EntcapWarning(UserWarning):
    """Input that is valid, but is probably not what was meant."""


def input_error(cause: str, file: str = "", line: int = 0) -> InputError:
    # Text that the package wrote for the library has a name in angle brackets, and no lines to
    # speak of.
    if file.startswith("<") and file.endswith(">"):
        file = ""
    place = f"{file}:{line}: " if file and line else f"{file}: " if file else ""
    error = InputError(place + cause)
    error.cause, error.file, error.line = cause, file or None, None
    if file and line:
        error.line = line
    return error


def check_keywords(given: Iterable[str], known: Sequence[str]) -> None:
    for key in given:
        if key not in known:
            near = difflib.get_close_matches(key, known, 1)
            hint = f"; did you mean '{near[0]}'?" if near else ""
            raise TypeError(f"unexpected keyword argument '{key}'{hint}")


def warn(message: str) -> None:
    """Warns in the name of the first caller outside the package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    place, _, rest = message.partition(": ")
    if place.startswith("<") and place.rstrip(":0123456789").endswith(">"):
        message = rest
    warnings.warn(message, EntcapWarning, stacklevel=level)


def optional_module(name: str, debian_package: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {name}: pip install {name}, "
                          f"or apt-get install {debian_package}") from error


@contextlib.contextmanager
def reporter(progress: Progress) -> Iterator[Optional[Callable[[float], object]]]:
    """The callback for a `progress` argument. True draws a bar on standard error."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return

    def draw(fraction: float) -> None:
        filled = round(30 * fraction)
        print(f"\r[{'#' * filled:<30}] {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        print(file=sys.stderr)
