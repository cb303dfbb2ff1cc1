"""Demands, from the many shapes in which Python code holds them."""

from collections.abc import Mapping
from typing import Any, Callable, Hashable, Iterable

from ._messages import check_keywords, input_error, warn
from ._numbers import is_empty, optional_limit

_FIELDS = ("source", "target", "weight", "min_fidelity", "max_hops")


def _known(row: Mapping[Any, Any]) -> dict[str, Any]:
    """A row of a table may have other columns."""
    if unknown := [key for key in row if key not in _FIELDS]:
        warn(f"ignored fields of demands: {', '.join(map(repr, unknown))}")
    return {key: row[key] for key in _FIELDS if key in row}


def _of_named(row: dict[str, Any]) -> dict[str, Any]:
    """A field with another name than a demand's counts by its position, if that is free."""
    row.pop("Index", None)  # pandas' itertuples() adds it.
    places = [name if name in _FIELDS or i >= len(_FIELDS) else _FIELDS[i]
              for i, name in enumerate(row)]
    if len(set(places)) < len(places) or len(places) > len(_FIELDS):
        return _known(row)
    for name, place in zip(row, places):
        if name != place and place not in ("source", "target"):
            warn(f"the field {name!r} of demands is read as their {place}")
    return dict(zip(places, row.values()))


def _fields_of(demand: Any) -> dict[str, Any]:
    if isinstance(demand, Mapping):
        check_keywords(demand, _FIELDS)
        return dict(demand)
    names = getattr(demand, "_fields", None) or getattr(getattr(demand, "dtype", None), "names", None)
    if names:
        return _of_named(dict(zip(names, demand)))
    if hasattr(demand, "to_dict"):
        return _known(demand.to_dict())
    items = demand.tolist() if hasattr(demand, "tolist") else demand
    fits = isinstance(items, (tuple, list)) and len(items) <= len(_FIELDS)
    return dict(zip(_FIELDS, items)) if fits else {}


def _rows(given: Any) -> Iterable[Any]:
    if hasattr(given, "columns"):
        yield from map(_known, given.to_dict("records"))
    elif isinstance(given, Mapping) or getattr(getattr(given, "index", None), "nlevels", 1) == 2:
        for pair, value in given.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise input_error(f"the keys of `demands` must be (source, target), not {pair!r}")
            rest = _known(value) if isinstance(value, Mapping) else {"weight": value}
            yield {**rest, "source": pair[0], "target": pair[1]}
    else:
        yield from given


def demands_of(given: Any, id_of: Callable[[Hashable], str]) -> list[dict[str, Any]]:
    """The demands as the library takes them."""
    demands = []
    for row in _rows(given):
        fields = _fields_of(row)
        if not all(isinstance(fields.get(key, {}), (Hashable, list)) for key in _FIELDS[:2]):
            raise input_error(f"a demand must be (source, target), (source, target, weight) or a "
                              f"dict with those keys, not {row!r}")
        fields.update(source=id_of(fields["source"]), target=id_of(fields["target"]),
                      max_hops=optional_limit("max_hops", fields.get("max_hops")))
        demands.append({key: value for key, value in fields.items() if not is_empty(value)})
    if not demands:
        raise input_error("the list of demands is empty")
    return demands
