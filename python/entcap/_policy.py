# mypy: enable-incomplete-feature=Unpack
"""A routing policy beside the optimum."""

import operator
from typing import Any, Callable, Hashable, Iterable, Mapping, Optional, Union

from . import _core
from ._keywords import CapacityKeywords, FilePath, Method, PolicyName, run_options
from ._messages import InputError, input_error, reporter, warn
from ._network import Network
from ._question import AnyNetwork, Asked, ask
from ._results import Evaluation, Path
from ._signatures import Unpack, spelt_out

AnyPath = Union[Iterable[Hashable], Path]
Policy = Callable[[Network, list[int]], Iterable[AnyPath]]
# Nodes, links, demand and count.
_Row = tuple[list[int], list[int], int, int]


class _Adapter:
    """Calls a user's policy, and gives its paths to the library."""

    def __init__(self, asked: Asked, policy: Policy) -> None:
        self.policy = policy
        self.ages = asked.question.ages()
        self.network = Network()._adopt(asked.question.in_one_slot(), asked.network.nodes)
        self.network._edge_keys = asked.network._edge_keys if self.ages == 1 else None
        self.index = {node: place for place, node in enumerate(self.network.nodes)}
        self.demand = {(d.source, d.target): k for k, d in enumerate(self.network.demands)}

    def indices(self, nodes: Any) -> list[int]:
        if isinstance(nodes, str) or not hasattr(nodes, "__iter__"):
            raise input_error(f"a path must be a list of nodes, not {nodes!r}")
        indices = []
        for node in nodes:
            if not isinstance(node, Hashable) or node not in self.index:
                raise input_error(f"a path visits {node!r}, which is no node")
            indices.append(self.index[node])
        return indices

    def row(self, path: AnyPath) -> _Row:
        if not isinstance(path, Path):
            return self.indices(path), [], 0, 1
        nodes, links = path.nodes, path._links_by_age(self.ages)
        if links and nodes and (nodes[-1], nodes[0]) in self.demand:
            nodes, links = nodes[::-1], links[::-1]
        if not all(hasattr(number, "__index__") and 0 <= number < 2**31
                   for number in (path.count, *links)):
            raise input_error(f"the count and links of {path!r} must be whole and not negative")
        demand = self.demand.get((nodes[0], nodes[-1]), 0) if nodes else 0
        return self.indices(nodes), links, demand, operator.index(path.count)

    def __call__(self, snapshot: list[int]) -> list[_Row]:
        given = self.policy(self.network, list(snapshot))
        if isinstance(given, Mapping):
            given = [Path(nodes, count) if isinstance(nodes, Iterable) else nodes
                     for nodes, count in given.items()]
        paths = list(given) if hasattr(given, "__iter__") else None
        try:
            if paths is None:
                raise input_error(f"it must return a list of paths, not {given!r}")
            return [self.row(path) for path in paths]
        except InputError as error:
            raise input_error(f"the policy's routing is wrong: {error}; "
                              f"the snapshot is {snapshot}") from None


@spelt_out
def evaluate(network: AnyNetwork, policy: Union[Policy, PolicyName], *, method: Method = "auto",
             samples: Optional[int] = None, worst: int = 5,
             checkpoint: Optional[FilePath] = None, checkpoint_interval: Optional[float] = None,
             **given: Unpack[CapacityKeywords]) -> Evaluation:
    """Runs a routing policy and the optimum on the same snapshots.

    `policy` is "greedy", "local", or a function `policy(network, snapshot)`. That gets the pairs on
    each link, in order, and returns paths: each a list of nodes, or a Path. A path that is used
    twice is listed twice. Paths that do not fit the snapshot raise a ValueError. The function is
    called on this thread, in an order that the seed fixes.

    The method "auto" goes through every snapshot if that fits into the time limit, or into
    `samples` where that is given, and else samples. `worst` is the number of snapshots with the
    largest loss to keep. A `checkpoint` needs another method, and cannot tell two functions apart.

    >>> def one_side(network, snapshot):
    ...     return [["r0c0", "r0c1", "r1c1"]]
    >>> round(evaluate("grid:2x2", one_side, p=1, q=0.9).share_of_optimum, 6)
    0.5
    """
    asked = ask(network, given)
    options = run_options(given, method=method, samples=samples, worst=worst, policy=policy,
                          checkpoint=checkpoint, checkpoint_interval=checkpoint_interval)
    adapter = None
    if callable(policy):
        adapter = _Adapter(asked, policy)
        options.update(policy=None, threads=1)
    elif not isinstance(policy, str):
        raise TypeError(f"a policy must be a function or a name, not {type(policy).__name__}")
    with reporter(given.get("progress")) as report:
        document, text = _core.evaluate(asked.question, adapter, options, report)
    result = Evaluation._parse(document, text, asked.network._node_of)
    if result.capacity is None:
        warn("the time limit came before a result; raise `time_limit`")
    elif result.interval and not result.interval.allows_for_unseen:
        warn("the intervals may miss rare, valuable outcomes that no sample met")
    return result._on(asked.network, asked.settings)
