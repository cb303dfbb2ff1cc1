"""Experiments: sweeps, as a table."""

import json
import math
import numbers
import os
import tempfile
from decimal import Decimal
from typing import Any, Hashable, Iterable, Literal, Mapping, Optional, Union

from . import _core
from ._demands import demands_of
from ._keywords import FilePath, Method
from ._messages import Progress, input_error, optional_module, reporter
from ._network import Network
from ._networkx import from_networkx
from ._record import Record
from ._results import DemandRate, Stop, WeightedShare

_NODE_KEYS = ("source", "target", "from", "to", "id")


class PointRate(DemandRate):
    """A demand's rate at a point, with its interval as in results.csv."""

    interval_low: Optional[float]
    interval_high: Optional[float]


class Point(Record):
    """A row of results.csv. mypy cannot know its swept columns, but takes any of `settings`."""

    status: Optional[Literal["done", "limit", "failed", "pending"]]
    error: Optional[str]
    capacity: Optional[float]
    lower: Optional[float]
    upper: Optional[float]
    exact: Optional[bool]
    interval_low: Optional[float]
    interval_high: Optional[float]
    interval_confidence: Optional[float]
    interval_allows_for_unseen: Optional[bool]
    interval_proven: Optional[bool]
    share_of_optimum: Optional[float]
    share_low: Optional[float]
    share_high: Optional[float]
    direct_bound: Optional[float]
    full_snapshot_capacity: Optional[float]
    method_used: Optional[Method]
    stop: Optional[Stop]
    snapshots_solved: Optional[int]
    samples_drawn: Optional[int]
    seconds: Optional[float]
    models: Optional[str]
    unit: Optional[str]
    per_second: Optional[float]
    hops: Optional[int]
    distance_km: Optional[float]
    demands: Optional[list[PointRate]]
    schedule: Optional[list[WeightedShare]]
    settings: Any


class Mean(Record):
    """A row of summary.csv, with its swept columns as a Point has them."""

    capacity: Optional[float]
    std_error: Optional[float]
    count: int
    left_out: int
    share_of_optimum: Optional[float]
    unit: Optional[str]


class ExperimentResults(Record):
    """The content of results.json. Each of the `points` has a row of results.csv."""

    name: str
    version: str
    seed: int
    swept: list[str]
    points: list[Point]
    figures: Optional[list[str]]
    summary: Optional[list[Mean]]
    format: Optional[str]
    format_version: Optional[int]
    experiment: Optional[str]
    inputs: Any

    def to_dataframe(self, *, summary: bool = False) -> Any:
        """A pandas DataFrame with the columns of results.csv, or of summary.csv."""
        pandas = optional_module("pandas", "python3-pandas")
        if summary and self.summary is None:
            raise input_error("the experiment has no `average`, and so no summary")
        return pandas.DataFrame([
            {key: value for key, value in row.items() if not isinstance(value, (list, dict))}
            for row in self._fields["summary" if summary else "points"]])

    def __repr__(self) -> str:
        count = len(self._fields["points"])
        return f"ExperimentResults(name={self.name!r}, swept={self.swept}, points=[{count} points])"


def _network_of(entry: Any, settings: Mapping[str, Any]) -> Any:
    """A networkx graph as a Network. What the experiment will set need not be in the graph."""
    if not hasattr(entry, "is_multigraph"):
        return entry
    return from_networkx(entry, p=1 if "p" in settings else None, q=1 if "q" in settings else None)


def _with_ids(value: Any, network: Network, depth: int) -> Any:
    """Replaces the nodes, which lie within at least `depth` lists, by their ids."""
    if isinstance(value, Mapping):
        return {key: network._id_of(item) if key in _NODE_KEYS else item
                for key, item in value.items()}
    if depth <= 0 and isinstance(value, Hashable) and value in network._place:
        return network._id_of(value)
    if hasattr(value, "tolist") and getattr(value, "ndim", 0) > 0:
        value = value.tolist()
    if isinstance(value, (list, tuple, range)):
        return [_with_ids(item, network, depth - 1) for item in value]
    return value


def _with_demands(block: Mapping[str, Any], sweeps: bool, id_of: Any) -> dict[str, Any]:
    """The block with each list of demands in one shape."""
    def listed(value: Any) -> Any:
        is_list = isinstance(value, Iterable) and not isinstance(value, str)
        return demands_of(value, id_of) if is_list else value

    given = block.get("demands")
    if given is None:
        return dict(block)
    many = sweeps and isinstance(given, Iterable) and not isinstance(given, (str, Mapping))
    return {**block, "demands": list(map(listed, given)) if many else listed(given)}


def _prepared(experiment: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Hashable]]:
    """The experiment in terms of ids, and the node of each id."""
    blocks = {key: experiment[key] for key in ("set", "sweep")
              if isinstance(experiment.get(key), Mapping)}
    settings = {key: value for block in blocks.values() for key, value in block.items()}
    prepared: dict[str, Any] = {"name": "experiment", **experiment}
    entry = experiment.get("network")
    network = _network_of(entry, settings)
    id_of = network._id_of if isinstance(network, Network) else str
    prepared.update({name: _with_demands(blocks[name], name == "sweep", id_of) for name in blocks})
    if isinstance(entry, (list, tuple)):
        return {**prepared, "network": [_network_of(item, settings) for item in entry]}, {}
    if not isinstance(network, Network):
        return prepared, {}
    depths = {"source": 0, "target": 0, "link": 0, "node": 0, "pairs": 2}
    for name in blocks:
        prepared[name] = {key: _with_ids(value, network, depths[key]) if key in depths else value
                          for key, value in prepared[name].items()}
    return {**prepared, "network": network}, network._node_of


def _as_text(experiment: Mapping[str, Any], scratch: str) -> str:
    """YAML takes JSON. A Network goes into a file of its own."""
    def plain(value: Any) -> Any:
        if isinstance(value, Network):
            path = os.path.join(scratch, f"network-{len(os.listdir(scratch))}.json")
            with open(path, "w", encoding="utf-8") as file:
                file.write(value._settled()[0].stored())
            return {"file": path, "name": value.name or "network"}
        if isinstance(value, (str, os.PathLike)):
            return os.fspath(value)
        if value is None or isinstance(value, int):
            return value
        if isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, numbers.Integral):
            return float(value) if math.isfinite(value) else str(float(value))
        if isinstance(value, Mapping):
            return {str(key): plain(item) for key, item in value.items()}
        if hasattr(value, "tolist"):
            return plain(value.tolist())
        if hasattr(value, "columns") or not isinstance(value, Iterable):
            raise input_error(f"an experiment cannot hold a {type(value).__name__}")
        return [plain(item) for item in value]

    return json.dumps(plain(experiment), ensure_ascii=False, indent=1)


def run(experiment: Union[FilePath, Mapping[str, Any]], output: Optional[FilePath] = None, *,
        fresh: bool = False, dry_run: bool = False, pdf: bool = False, threads: int = 0,
        progress: Progress = None) -> ExperimentResults:
    """Runs an experiment file, or a dict with the same keys, whose `network` may be a graph.

    The folder `output` gets the table, the figures and report.html, and a second run computes only
    what it lacks. Without it, nothing is kept. A point that fails gets a warning and an `error`.

    >>> results = run({"network": "chain:3", "set": {"q": 0.9}, "sweep": {"p": [0.5, 1]}})
    >>> [round(point.capacity, 3) for point in results.points]
    [0.225, 0.9]
    """
    nodes: dict[str, Hashable] = {}
    with tempfile.TemporaryDirectory() as scratch, reporter(progress) as report:
        if isinstance(experiment, Mapping):
            prepared, nodes = _prepared(experiment)
            name, text = b"<experiment>", _as_text(prepared, scratch)
        else:
            name, text = os.fsencode(experiment), None
        options = dict(output=os.fsencode(output or os.path.join(scratch, "results")), fresh=fresh,
                       dry_run=dry_run, pdf=pdf, threads=threads)
        document, table = _core.run(name, text, options, report)
    if output is None and not dry_run:
        table = table.rstrip("\n").rpartition("\n")[0]
    return ExperimentResults._parse(document, table, nodes)
