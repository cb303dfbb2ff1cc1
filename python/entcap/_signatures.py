"""Functions whose `**keywords` are the keys of a TypedDict, for mypy, help() and the caller alike.

Before version 1.7, mypy reads `Unpack` only in a module whose first line enables it.
"""

import functools
import inspect
from typing import TYPE_CHECKING, Any, Callable, Generic, TypeVar, cast, get_args

from ._messages import check_keywords

_Function = TypeVar("_Function", bound=Callable[..., Any])

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    class Unpack(Generic[TypeVar("Keys")]):
        """Stands for typing.Unpack, which Python has from 3.11 on."""


def spelt_out(function: _Function) -> _Function:
    """Puts the keys of `**keywords: Unpack[...]` into signature and docstring, and refuses others."""
    signature = inspect.signature(function)
    *parameters, rest = signature.parameters.values()
    lines = [inspect.getdoc(function) or "", "", "Shared keywords, for which None is the default:"]
    for key, annotated in get_args(rest.annotation)[0].__annotations__.items():
        kind, meaning = get_args(annotated)
        parameters.append(inspect.Parameter(key, rest.KEYWORD_ONLY, default=None, annotation=kind))
        lines.append(f"{key:16}{meaning}")
    names = [parameter.name for parameter in parameters]

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        check_keywords(keywords, names)
        return function(*arguments, **keywords)

    checked.__doc__ = "\n".join(lines)
    vars(checked)["__signature__"] = signature.replace(parameters=parameters)
    return cast(_Function, checked)
