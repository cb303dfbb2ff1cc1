"""What all results share: the program's JSON fields as attributes."""

import functools
import json
import typing
from typing import TYPE_CHECKING, Any, ClassVar, Hashable, Mapping, Optional, TypeVar

from ._numbers import plain

_Self = TypeVar("_Self", bound="Record")
_NODE_FIELDS = {"source", "target", "node", "nodes", "from", "to"}


def _with_nodes(value: Any, nodes: Mapping[str, Hashable], holds_ids: bool = False) -> Any:
    if isinstance(value, dict):
        return {key: _with_nodes(item, nodes, key in _NODE_FIELDS) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_nodes(item, nodes, holds_ids) for item in value]
    return nodes.get(value, value) if holds_ids and isinstance(value, str) else value


def _copied(value: Any) -> Any:
    """Copies the lists and dicts, and not the user's nodes in them, unless NumPy made those."""
    if isinstance(value, dict):
        return {key: _copied(item) for key, item in value.items()}
    return [_copied(item) for item in value] if isinstance(value, list) else plain(value)


@functools.cache
def _class_of_part(owner: type, key: str) -> type["Record"]:
    """The class that a field's annotation names, within any list or Optional."""
    hint = typing.get_type_hints(owner).get(key, Record)
    while typing.get_origin(hint) in (list, typing.Union):
        hint = typing.get_args(hint)[0]
    return hint if isinstance(hint, type) and issubclass(hint, Record) else Record


class Record:
    """A result, or a part of one. Its attributes are the fields of the program's JSON.

    The field `from` is the attribute `from_`. `print()` gives the program's text.
    """

    # The fields that repr() shows.
    _shown: ClassVar[tuple[str, ...]] = ()
    _fields: dict[str, Any]
    _text: str

    @classmethod
    def _of(cls: type[_Self], fields: dict[str, Any], text: str = "") -> _Self:
        record = cls.__new__(cls)
        vars(record).update(_fields=fields, _text=text)
        return record

    @classmethod
    def _parse(cls: type[_Self], document: str, text: str,
               nodes: Optional[Mapping[str, Hashable]] = None) -> _Self:
        return cls._of(_with_nodes(json.loads(document), nodes or {}), text.rstrip("\n"))

    def _wrap(self, key: str, value: Any) -> Any:
        if isinstance(value, list):
            return [self._wrap(key, item) for item in value]
        owner: type = type(self)
        return _class_of_part(owner, key)._of(value) if isinstance(value, dict) else value

    # A type checker that saw these would let any name pass.
    if not TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any:
            key = "from" if name == "from_" else name
            if not name.startswith("_") and key in self._fields:
                return self._wrap(key, self._fields[key])
            # A field that the JSON has only now and then.
            if not name.startswith("_") and any(
                    name in getattr(base, "__annotations__", ()) for base in type(self).__mro__):
                return None
            raise AttributeError(f"{type(self).__name__} has no attribute '{name}'")

        def __setattr__(self, name: str, value: object) -> None:
            raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *("from_" if key == "from" else key for key in self._fields)]

    def to_dict(self) -> dict[str, Any]:
        """The fields, as plain lists and dicts."""
        return {key: _copied(value) for key, value in self._fields.items()}

    def __eq__(self, other: object) -> bool:
        # Older pickles hold a part of a result as a plain Record.
        if not isinstance(other, Record) or len({type(self), type(other)} - {Record}) > 1:
            return NotImplemented
        return self._fields == other._fields

    def __repr__(self) -> str:
        def short(value: Any) -> str:
            many = isinstance(value, list) and len(value) > 2 and isinstance(value[0], Record)
            return f"[{value[0]!r}, … {len(value) - 1} more]" if many else repr(value)

        keys = [key for key in self._shown or self._fields if self._fields.get(key) is not None]
        fields = ", ".join(f"{key}={short(self._wrap(key, self._fields[key]))}" for key in keys)
        return f"{type(self).__name__}({fields})"

    def __str__(self) -> str:
        return self._text or repr(self)


class Interval(Record):
    """A statistical interval. It can miss, with probability 1 - `confidence`."""

    low: float
    high: float
    confidence: float
    allows_for_unseen: bool
    proven: bool
    _shown = ("low", "high", "confidence")

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high
