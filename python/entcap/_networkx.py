# mypy: enable-incomplete-feature=Unpack
"""Networks from networkx. A graph goes to the library as node-link JSON, so that its attributes
mean what they mean in a file."""

import decimal
import json
import math
import numbers
from collections.abc import Mapping
from typing import Any, Hashable

from . import _core
from ._keywords import USERS, Keywords, NetworkKeywords, overrides_of
from ._messages import warn
from ._network import Network, distinct_id
from ._numbers import is_empty
from ._signatures import Unpack, spelt_out

# The graph's structure says these things, so attributes of the same names must not.
_NODE_NAMES = {"id", "node", "name", "label"}
_LINK_ENDS = {"source", "target", "from", "to", "u", "v", "src", "dst", "destination", "node1",
              "node2", "link"}


def _plain(value: Any, depth: int = 0) -> Any:
    """The value as JSON can hold it. Anything else is of no use to the library."""
    if isinstance(value, (str, bool)):
        return value
    if is_empty(value):
        return None
    if isinstance(value, numbers.Integral) and hasattr(value, "__index__"):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)) and not isinstance(value, numbers.Integral):
        number = float(value)
        return number if math.isfinite(number) else str(number)
    # The depth ends a value that holds itself.
    if depth < 4 and hasattr(value, "tolist"):
        return _plain(value.tolist(), depth + 1)
    if depth < 4 and isinstance(value, (list, tuple)):
        return [_plain(item, depth + 1) for item in value]
    if depth < 2 and isinstance(value, dict):
        return {str(key): _plain(item, depth + 1) for key, item in list(value.items())[:100]}
    return str(type(value))


def _attributes(data: Mapping[Any, Any], left_out: set[str]) -> Keywords:
    return {str(key): _plain(value) for key, value in data.items()
            if "".join(filter(str.isalnum, str(key).lower())) not in left_out and not is_empty(value)}


def _graph_attributes(graph: Any) -> Keywords:
    has_demands = "demands" in _users_in(graph)
    found = _attributes(graph.graph, {"source", "target", *(["demands"] if has_demands else [])})
    for key, left_out in (("node_default", _NODE_NAMES), ("edge_default", _LINK_ENDS)):
        if isinstance(graph.graph.get(key), Mapping):
            found[key] = _attributes(graph.graph[key], left_out)
    return found


def _users_in(graph: Any) -> Keywords:
    if "demands" in graph.graph and isinstance(graph.graph["demands"], list):
        return {"demands": graph.graph["demands"]}
    users = {key: graph.graph.get(key) for key in ("source", "target")}
    return users if all(user in graph for user in users.values()) else {}


def _warn_of_new_lengths(graph: Any) -> None:
    """to_networkx() gives a link both its p and its length, of which only the p counts."""
    for u, v, data in graph.edges(data=True):
        p, _, length = str(data.get("exported")).partition(" at ")
        if length and p == f"p={data.get('p')}" and length != f"{data.get('length_km')} km":
            warn(f"the length_km of {u!r} - {v!r} was changed, but its p outranks that. Delete the "
                 f"p of each edge whose p should follow from its length")
            return


@spelt_out
def from_networkx(graph: Any, **overrides: Unpack[NetworkKeywords]) -> Network:
    """The network of a networkx graph or multigraph, whose nodes it gives back as they came.

    Edges may have `p`, `length_km`, `loss_db`, `channels`, `fidelity`, `memories` and `purify`, and
    nodes `q`, `swap_quality`, `lon` and `lat`, under any name that a file may use. The links are in
    the order of `graph.edges`, without self-loops.
    """
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"expected a networkx graph, not {type(graph).__name__}")
    ids: dict[Hashable, str] = {}
    taken: set[str] = set()
    for node in graph:
        ids[node] = distinct_id(node, taken)
        taken.add(ids[node])
        if is_empty(node):
            warn(f"the graph has the node {node!r}, which may come from an empty cell")
    _warn_of_new_lengths(graph)
    document = {
        "directed": graph.is_directed(),
        "graph": _graph_attributes(graph),
        "nodes": [{**_attributes(data, _NODE_NAMES), "id": ids[node]}
                  for node, data in graph.nodes(data=True)],
        "edges": [{**_attributes(data, _LINK_ENDS), "source": ids[u], "target": ids[v]}
                  for u, v, data in graph.edges(data=True)],
    }
    own = _users_in(graph)
    if overrides.keys() & (set(USERS) - {"source", "target"}) or (
            "demands" in own and overrides.keys() & set(USERS)):
        own = {}
    source = _core.Source.parse(json.dumps(document, ensure_ascii=False).encode(), "<graph>")
    network = Network._built(
        source, overrides_of({**own, **overrides}, lambda node: ids.get(node, str(node))), list(ids))
    if graph.is_multigraph() and not graph.is_directed():
        network._keep_edge_keys([key for u, v, key in graph.edges(keys=True) if u != v])
    return network
