# mypy: enable-incomplete-feature=Unpack
"""Networks: read from a file, or built node by node."""

import functools
import os
from typing import Any, Hashable, Mapping, NamedTuple, Optional, Sequence, Union

from . import _core
from ._keywords import USERS, FilePath, Keywords, NetworkKeywords, merged, overrides_of
from ._messages import input_error, optional_module
from ._numbers import counts_of, optional_limit, optional_real, real, whole
from ._signatures import Unpack, spelt_out

# A file, and the overrides that make a network of it.
_Recipe = tuple[_core.Source, Keywords]


class Node(NamedTuple):
    """A node. `q` is the probability that a swap succeeds there."""

    id: Hashable
    q: Optional[float]
    swap_quality: float
    lon: Optional[float]
    lat: Optional[float]


class _LinkTuple(NamedTuple):
    u: Hashable
    v: Hashable
    p: float
    channels: int
    fidelity: float
    length_km: Optional[float]


class Link(_LinkTuple):
    """A link between `u` and `v`, which makes Binomial(channels, p) pairs in a time slot.

    It keeps as many as it has `memories`, and then runs `purify` rounds of purification. Those two
    are attributes only: as a tuple, a link has six items.
    """

    memories: Optional[int] = None
    purify: int = 0

    def __new__(cls, u: Hashable, v: Hashable, p: float, channels: int, fidelity: float,
                length_km: Optional[float], memories: Optional[int] = None,
                purify: int = 0) -> "Link":
        link = super().__new__(cls, u, v, p, channels, fidelity, length_km)
        if memories is not None or purify:
            vars(link).update(memories=memories, purify=purify)
        return link

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Link cannot be changed: call Network.set_link()")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Link):
            return tuple(self) == tuple(other) and vars(self) == vars(other)
        return tuple(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        fields = {**self._asdict(), **vars(self)}
        return f"Link({', '.join(f'{key}={value!r}' for key, value in fields.items())})"

    def _replace(self, **changes: Any) -> "Link":
        return Link(**{**self._asdict(), **vars(self), **changes})


class Demand(NamedTuple):
    """A pair of end users."""

    source: Hashable
    target: Hashable
    weight: float = 1.0
    min_fidelity: Optional[float] = None
    max_hops: Optional[int] = None


def distinct_id(node: Hashable, taken: Any) -> str:
    """The name of a node in files and messages. The nodes 1 and "1" need two."""
    name = str(node).strip() or repr(node)
    while name in taken:
        name += "'"
    return name


@functools.cache
def _usual_fiber() -> _core.Source:
    return _core.Source.parse(b"chain: {nodes: 2}", "<network>")


def _known(fields: Keywords, *left_out: str) -> Keywords:
    return {key: value for key, value in fields.items()
            if value is not None and key not in left_out}


class Network:
    """Nodes that swap, links that make pairs, and the end users. A node is any hashable value.

    >>> network = Network()
    >>> network.add_node("repeater", q=0.9)
    >>> network.add_link("Alice", "repeater", p=0.5, channels=2)
    0
    >>> network.add_link("repeater", "Bob", p=0.4)
    1
    >>> network.set_users("Alice", "Bob")
    """

    def __init__(self, name: str = "") -> None:
        core = _core.Network()
        core.name = name
        self._adopt(core)

    def _adopt(self, core: _core.Network, nodes: Optional[Sequence[Hashable]] = None) -> "Network":
        self._core = core
        ids = [row[0] for row in core.nodes()]
        # The repeaters that a split has added come last, and go by their ids.
        nodes = () if nodes is None else nodes
        self._node_of: dict[str, Hashable] = dict(zip(ids, [*nodes, *ids[len(nodes):]]))
        self._place = {node: (i, id) for i, (id, node) in enumerate(self._node_of.items())}
        # The keys of a networkx multigraph's edges.
        self._edge_keys: Optional[list[Hashable]] = None
        # What the network was before any edit. It names no table, as that may change or go.
        self._base: Optional[_Recipe] = None
        self._changed()
        return self

    def _keep_edge_keys(self, keys: Optional[list[Hashable]]) -> None:
        """The keys no longer fit once a split has cut links."""
        self._edge_keys = keys if keys is not None and len(keys) == len(self.links) else None

    def _changed(self) -> None:
        # The file and the overrides that the network came from, while it is still as they say.
        self._origin: Optional[_Recipe] = None
        self._cache: dict[Hashable, Any] = {}

    @staticmethod
    def _built(source: _core.Source, overrides: Keywords,
               nodes: Optional[Sequence[Hashable]] = None, warn: bool = True) -> "Network":
        return Network()._adopt(source.network(overrides, warn), nodes)._made_from(source, overrides)

    def _made_from(self, source: _core.Source, overrides: Keywords) -> "Network":
        self._origin = self._base = source, overrides
        if overrides.keys() & {"nodes", "demands_table"}:
            self._base = self._settled()
        return self

    def _settled(self) -> _Recipe:
        """A source that gives the network as it is now, and needs no file and no overrides.

        Those overrides are kept that still hold and bear on later ones, as `q` does on `nodes`.
        """
        if self._base is None:
            return _core.Source.parse(self._core.yaml().encode(), "<network>"), {}
        source, overrides = self._base
        source, kept = source.edited(overrides, self._core), {}
        for keys in (("q",), ("swap_quality",), (*USERS, "demand_seed")):
            group = {key: overrides[key] for key in keys if key in overrides}
            if group and "demands_table" not in group and (
                    source.network(group, False).equals(self._core)):
                kept.update(group)
        return source, kept

    def _source(self, given: Optional[Mapping[str, Any]] = None) -> _Recipe:
        """What the library builds this network from, with the overrides among `given` too."""
        if self._origin is None and "source" not in self._cache:
            self._cache["source"] = self._settled()
        source, overrides = self._origin or self._cache["source"]
        return source, merged(overrides, overrides_of(given or {}, self._id_of))

    def _id_of(self, node: Hashable) -> str:
        """Any other name is left for the library to find, or to suggest another for."""
        return self._place[node][1] if node in self._place else str(node)

    def _index_of(self, node: Hashable) -> int:
        if node not in self._place:
            raise input_error(f"the network has no node {node!r}")
        return self._place[node][0]

    @property
    def name(self) -> str:
        return self._core.name

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes, as they were given. node() has their values."""
        if "nodes" not in self._cache:
            self._cache["nodes"] = tuple(self._place)
        nodes: tuple[Hashable, ...] = self._cache["nodes"]
        return nodes

    def node(self, node: Hashable) -> Node:
        """The node's q, swap quality and coordinates."""
        if "rows" not in self._cache:
            self._cache["rows"] = self._core.nodes()
        return Node(node, *self._cache["rows"][self._index_of(node)][1:])

    @property
    def links(self) -> tuple[Link, ...]:
        """The links, in the order of a snapshot."""
        if "links" not in self._cache:
            nodes = self.nodes
            self._cache["links"] = tuple(
                Link(nodes[row[0]], nodes[row[1]], *row[2:]) for row in self._core.links())
        links: tuple[Link, ...] = self._cache["links"]
        return links

    @property
    def demands(self) -> tuple[Demand, ...]:
        nodes = self.nodes
        return tuple(Demand(nodes[row[0]], nodes[row[1]], *row[2:]) for row in self._core.demands())

    @property
    def source(self) -> Hashable:
        """The first demand's source, or None."""
        return next((demand.source for demand in self.demands), None)

    @property
    def target(self) -> Hashable:
        """The first demand's target, or None."""
        return next((demand.target for demand in self.demands), None)

    def add_node(self, node: Hashable, q: Optional[float] = None, *, swap_quality: float = 1,
                 lon: Optional[float] = None, lat: Optional[float] = None) -> None:
        """Adds a new node. A repeater needs a q."""
        if node in self._place:
            raise input_error(f"the network already has the node {node!r}")
        id = distinct_id(node, self._node_of)
        self._place[node] = self._core.add_node(
            id, optional_real("q", q), real("swap_quality", swap_quality), optional_real("lon", lon),
            optional_real("lat", lat)), id
        self._node_of[id] = node
        self._changed()

    def _over_fiber(self, length_km: Optional[float] = None, loss_db: Optional[float] = None,
                    fidelity: float = 1) -> _core.Link:
        """A link with what the network's fibre and heralding make of these values."""
        link = _core.Link()
        link.length_km = optional_real("length_km", length_km)
        link.loss_db = optional_real("loss_db", loss_db)
        link.fidelity = real("fidelity", fidelity)
        source, overrides = self._base or (_usual_fiber(), {})
        return source.over_fiber(overrides, link)

    def _link_at(self, index: int) -> _core.Link:
        try:
            if whole("link", index) >= 0:
                return self._core.link(whole("link", index))
        except IndexError:
            pass
        raise input_error(f"there is no link {index}: the network has {len(self.links)}")

    def loss_db(self, link: int) -> Optional[float]:
        """What the fibre loses, of the link at this place in `links`. None if nothing says so."""
        return self._link_at(link).fiber_loss_db()

    def add_link(self, u: Hashable, v: Hashable, p: Optional[float] = None, *, channels: int = 1,
                 fidelity: float = 1, length_km: Optional[float] = None,
                 loss_db: Optional[float] = None, memories: Optional[int] = None,
                 purify: int = 0) -> int:
        """Adds a link, and any end that is new. Returns the link's place in a snapshot.

        Without a `p`, that follows from the loss or else the length, by the network's fibre.

        >>> network = Network()
        >>> network.add_link("Alice", "Bob", length_km=50)
        0
        >>> round(network.links[0].p, 6)
        0.09
        """
        if u == v:
            raise input_error(f"a link cannot join {u!r} to itself")
        link = self._over_fiber(length_km, loss_db, fidelity)
        if p is not None:
            link.p = real("p", p)
        elif link.fiber_loss_db() is None:
            raise input_error("a link needs a p, a length_km or a loss_db")
        link.channels, link.purify = whole("channels", channels), whole("purify", purify)
        link.memories = optional_limit("memories", memories)
        # A link that the library would refuse must not leave its ends behind.
        trial = _core.Network()
        link.u, link.v = (trial.add_node(name, None, 1, None, None) for name in ("u", "v"))
        trial.add_link(link)
        for end in (u, v):
            if end not in self._place:
                self.add_node(end)
        link.u, link.v = self._index_of(u), self._index_of(v)
        self._edge_keys = self._edge_keys and [*self._edge_keys, None]
        self._changed()
        return self._core.add_link(link)

    def set_users(self, source: Hashable, target: Hashable) -> None:
        """Makes these two nodes the only demand."""
        self._core.set_terminals(self._index_of(source), self._index_of(target))
        self._changed()

    def add_demand(self, source: Hashable, target: Hashable, weight: float = 1, *,
                   min_fidelity: Optional[float] = None, max_hops: Optional[int] = None) -> None:
        """Adds a pair of end users. Paths beyond its limits are worth nothing to it."""
        self._core.add_demand(self._index_of(source), self._index_of(target), real("weight", weight),
                              optional_real("min_fidelity", min_fidelity),
                              optional_limit("max_hops", max_hops))
        self._changed()

    def set_node(self, node: Hashable, *, q: Optional[float] = None,
                 swap_quality: Optional[float] = None) -> None:
        """Changes the values that are given."""
        self._changed()
        if q is not None:
            self._core.set_q(self._index_of(node), real("q", q))
        if swap_quality is not None:
            self._core.set_swap_quality(self._index_of(node), real("swap_quality", swap_quality))

    def set_link(self, link: int, *, p: Optional[float] = None, channels: Optional[int] = None,
                 fidelity: Optional[float] = None, length_km: Optional[float] = None,
                 loss_db: Optional[float] = None, memories: Optional[float] = None,
                 purify: Optional[int] = None) -> None:
        """Changes the values that are given, of the link at this place in `links`.

        A new loss or length gives a new p, unless that is given too. A new length keeps the link's
        loss per km. `memories=math.inf` lifts the limit.
        """
        changed = self._link_at(link)
        if length_km is not None or loss_db is not None:
            self._change_fiber(changed, length_km, loss_db)
        if p is not None:
            changed.p = real("p", p)
        if channels is not None:
            changed.channels = whole("channels", channels)
        if fidelity is not None:
            changed.fidelity = self._over_fiber(fidelity=fidelity).fidelity
        if memories is not None:
            changed.memories = optional_limit("memories", real("memories", memories))
        if purify is not None:
            changed.purify = whole("purify", purify)
        self._core.set_link(whole("link", link), changed)
        self._changed()

    def _change_fiber(self, link: _core.Link, length_km: Optional[float],
                      loss_db: Optional[float]) -> None:
        old_km, old_db = None if link.has_default_length else link.length_km, link.fiber_loss_db()
        km = old_km if length_km is None else real("length_km", length_km)
        if loss_db is not None:
            loss_db = real("loss_db", loss_db)
        elif km and old_km and old_db is not None and (
                old_db != self._over_fiber(old_km).fiber_loss_db()):
            loss_db = old_db / old_km * km
        laid = self._over_fiber(km, loss_db)
        link.p, link.length_km, link.loss_db = laid.p, laid.length_km, laid.loss_db
        link.has_default_length = False

    @spelt_out
    def copy(self, **overrides: Unpack[NetworkKeywords]) -> "Network":
        """A copy, with any overrides."""
        if overrides:
            other = Network._built(*self._source(overrides), self.nodes)
        else:
            other = Network()._adopt(self._core.copy(), self.nodes)
            other._origin, other._base = self._origin, self._base
        other._keep_edge_keys(self._edge_keys)
        return other

    def full_snapshot(self) -> list[int]:
        """The snapshot with every channel up, less what memories and purification take."""
        return self._core.full_snapshot()

    def to_networkx(self, snapshot: Optional[Sequence[int]] = None) -> Any:
        """A networkx Graph, or a MultiGraph if there are parallel links or it came from one.

        Each edge has its `link`, the place in a snapshot. With a snapshot, the graph has only the
        links that hold a pair, each with its number of `pairs`.
        """
        networkx = optional_module("networkx", "python3-networkx")
        links, keys = self.links, self._edge_keys
        snapshot = None if snapshot is None else counts_of(snapshot)
        if snapshot is not None and len(snapshot) != len(links):
            raise input_error(f"the snapshot has {len(snapshot)} counts for {len(links)} links")
        parallel = len({frozenset(link[:2]) for link in links}) < len(links)
        graph = networkx.MultiGraph() if parallel or keys else networkx.Graph()
        graph.graph["name"] = self.name
        demands = self.demands
        if len(demands) == 1 and demands[0][2:] == (1, None, None):
            graph.graph.update(source=self.source, target=self.target)
        elif demands:
            graph.graph["demands"] = [_known(demand._asdict()) for demand in demands]
        graph.add_nodes_from((node, _known(self.node(node)._asdict(), "id")) for node in self.nodes)
        for index, link in enumerate(links):
            if snapshot is not None and snapshot[index] == 0:
                continue
            data: Keywords = {**_known({**link._asdict(), **vars(link)}, "u", "v"), "link": index}
            if not link.purify:
                data.pop("purify", None)
            loss_db = self._core.link(index).loss_db
            if loss_db is not None and link.length_km:
                # As a loss, it would outrank a length that is changed in the graph.
                data["attenuation_db_per_km"] = loss_db / link.length_km
            elif loss_db is not None:
                data["loss_db"] = loss_db
            if link.length_km is not None:
                data["exported"] = f"p={link.p} at {link.length_km} km"
            if snapshot is not None:
                data["pairs"] = snapshot[index]
            graph.add_edge(link.u, link.v, *([keys[index]] if keys else []), **data)
        return graph

    def to_yaml(self) -> str:
        """The text of a network file."""
        if self._base is None:
            return self._core.yaml()
        source, overrides = self._source()
        return source.yaml(overrides)

    def to_svg(self) -> str:
        """A picture of the network."""
        return _core.Question(self._core, {}).svg([], [], False)

    def write(self, path: FilePath) -> None:
        """Writes a network file (.yaml) or a picture (.svg, .pdf or .dot), atomically."""
        source, overrides = self._source()
        source.write(overrides, os.fsencode(path))

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        demands = self.demands
        users = (f"{self.source!r} to {self.target!r}" if len(demands) == 1
                 else f"{len(demands)} demands" if demands else "no end users")
        name = f" {self.name!r}" if self.name else ""
        return f"<Network{name}: {len(self._place)} nodes, {len(self.links)} links, {users}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Network):
            return NotImplemented
        return self._core.equals(other._core) and self.nodes == other.nodes

    def __getstate__(self) -> tuple[Any, ...]:
        if not self.nodes:
            return self.name, (), None
        source, overrides = self._settled()
        return source.stored(), self.nodes, self._edge_keys, overrides

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # Older pickles hold a network file, and no overrides.
        text, nodes, keys, overrides = (*state, {})[:4]
        copy = Network(text) if not nodes else Network._built(
            _core.Source.parse(text.encode(), "<network>"), overrides, nodes, False)
        vars(self).update(vars(copy), _edge_keys=keys)


@spelt_out
def read(path: FilePath, **overrides: Unpack[NetworkKeywords]) -> Network:
    """Reads a network file, a GML, GraphML, JSON, SNDlib or CSV topology, or a generator word.

    The keywords override the file. `demands` takes tuples of two or more fields, dicts, a mapping
    of (source, target) to weight, a DataFrame, or a CSV file's path.

    >>> read("grid:3x3", p=0.6, q=0.9).target
    'r2c2'
    """
    return Network._built(_core.Source.open(os.fsencode(path)), overrides_of(overrides, str))


@spelt_out
def parse(text: Union[str, bytes], file_name: str = "",
          **overrides: Unpack[NetworkKeywords]) -> Network:
    """Like read(), for a file's content. `file_name` serves for messages and for its extension."""
    content = text.encode() if isinstance(text, str) else text
    return Network._built(_core.Source.parse(content, file_name), overrides_of(overrides, str))
