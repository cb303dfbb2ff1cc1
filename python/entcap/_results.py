"""The results. docs/commands.md describes each field."""

import abc
import os
from typing import Any, ClassVar, Hashable, Iterable, Iterator, Literal, Optional

from . import _core
from ._keywords import FilePath, Measure, Method, Objective, Varied
from ._network import Network
from ._record import Interval as Interval
from ._record import Record

Stop = Literal["finished", "gap", "time-limit", "memory-limit", "too-large", "unproven",
               "interrupted"]
Shade = Literal["p", "channels", "fidelity", "one-db"]


class DemandRate(Record):
    """What a demand gets. Only a routing has `delivered`. A region has `alone`, and no `weight`."""

    source: Hashable
    target: Hashable
    weight: Optional[float]
    rate: Optional[float]
    rate_interval: Optional[Interval]
    per_second: Optional[float]
    delivered: Optional[float]
    alone: Optional[float]
    alone_interval: Optional[Interval]


class WeightedShare(Record):
    """In `share` of the slots, a fair schedule routes for the largest total under `weights`."""

    share: float
    weights: list[float]


class _Answer(Record):
    """What was asked."""

    unit: str
    measure: Measure
    slots: int
    demands: list[DemandRate]


class _Run(_Answer):
    """What capacity() and upgrades() both report."""

    method: Method
    objective: Objective
    exact: bool
    capacity: Optional[float]
    per_second: Optional[float]
    per_second_interval: Optional[Interval]
    samples: int
    stop: Stop
    seconds: float


class CapacityResult(_Run):
    """`capacity` is the exact value or an estimate, and None when there are only bounds.

    `lower` and `upper` always hold. `interval` is the estimate's.
    """

    lower: float
    upper: float
    interval: Optional[Interval]
    full_snapshot_capacity: Optional[float]
    snapshots_solved: int
    per_second_lower: Optional[float]
    per_second_upper: Optional[float]
    slot_time: Optional[float]
    schedule: Optional[list[WeightedShare]]
    policy: Optional[str]
    share_of_optimum: Optional[float]
    share_interval: Optional[Interval]
    optimum: Optional["CapacityResult"]
    direct_bound: Optional[float]
    _shown: ClassVar[tuple[str, ...]] = (
        "capacity", "exact", "lower", "upper", "interval", "unit", "share_of_optimum")


class Ceilings(CapacityResult):
    """The demand's `rate`, without its weight, beside three ceilings on it.

    `notes` say why one is None, or why `memory` is not `memory_exact` but lies above its ceiling.
    """

    rate: Optional[float]
    rate_interval: Optional[Interval]
    rate_lower: float
    rate_upper: float
    direct: Optional[float]
    memory: float
    network: Optional[float]
    direct_per_second: Optional[float]
    memory_per_second: Optional[float]
    network_per_second: Optional[float]
    memory_exact: bool
    notes: list[str]
    _shown = ("rate", "direct", "memory", "network")


class Path(Record):
    """A path, used `count` times. `links` are places in the network's list of links.

    A policy builds one from its nodes, and names its links only to choose among parallel ones.
    """

    nodes: list[Hashable]
    links: Optional[list[int]]
    ages: Optional[list[int]]
    pairs: Optional[list[int]]
    count: int
    demand: Optional[int]
    gain: Optional[float]
    fidelity: Optional[float]
    value: Optional[float]
    _shown = ("nodes", "count", "value")

    def __init__(self, nodes: Iterable[Hashable], count: int = 1,
                 links: Optional[Iterable[int]] = None) -> None:
        fields = {"nodes": list(nodes), "count": count,
                  "links": None if links is None else list(links)}
        vars(self).update(_fields=fields, _text="")

    def _links_by_age(self, ages: int) -> list[int]:
        """The places in a snapshot, which may have a count for each age of each link."""
        places = self.ages or self.pairs
        if not places:
            return self.links or []
        return [link * ages + place for link, place in zip(self.links or [], places)]


class Swap(Record):
    """`node` joins `count` pairs with `from_` to as many with `to`."""

    node: Hashable
    from_: Hashable
    to: Hashable
    links: list[int]
    ages: Optional[list[int]]
    count: int


class _Drawn(_Answer, abc.ABC):
    """A result that has a picture."""

    @abc.abstractmethod
    def to_svg(self) -> str:
        ...

    def write_picture(self, path: FilePath) -> None:
        """Writes to_svg() atomically, as PDF or PNG if the name ends so."""
        _core.write_picture(os.fsencode(path), self.to_svg())

    def _repr_svg_(self) -> str:
        return self.to_svg()


class Routing(_Drawn):
    """One snapshot's paths. `capacity` is what they deliver, and no routing gives over `upper`."""

    capacity: float
    optimal: bool
    upper: float
    paths: list[Path]
    swaps: list[Swap]
    policy: str
    optimum: Optional[float]
    share_of_optimum: Optional[float]
    per_slot: float
    per_second: Optional[float]
    _shown = ("capacity", "optimal", "paths")
    _scene: tuple[Network, dict[str, Any], list[int]]

    def _on(self, network: Network, settings: dict[str, Any], snapshot: list[int],
            fidelities: str = "") -> "Routing":
        vars(self)["_scene"] = network, settings, snapshot
        vars(self)["_fidelities"] = fidelities
        return self

    def __iter__(self) -> Iterator[Path]:
        return iter(self.paths)

    def to_svg(self, *, crop: bool = False) -> str:
        """A picture of the snapshot and the paths; with `crop`, only of the part around them."""
        network, settings, snapshot = self._scene
        question = _core.Question(network._core, settings)
        if vars(self).get("_fidelities"):
            question, snapshot = question.take_snapshot(vars(self)["_fidelities"])
        paths = [(path.demand or 0, path._links_by_age(question.ages()), path.count) for path in self]
        return question.svg(snapshot, paths, crop)

    def write_picture(self, path: FilePath, *, crop: bool = False) -> None:
        _core.write_picture(os.fsencode(path), self.to_svg(crop=crop))


class LostSnapshot(Record):
    """A snapshot on which a policy's `routing` delivers `loss` less than the `best`."""

    snapshot: list[int]
    loss: float
    routing: Routing
    best: Routing
    _shown = ("snapshot", "loss")


class Evaluation(CapacityResult):
    """A policy's `capacity` beside the `optimum`, from the same snapshots.

    `share_interval` is None for an exact `share_of_optimum`. `worst` has the largest loss first.
    """

    worst: list[LostSnapshot]
    _shown = ("share_of_optimum", "share_interval", "capacity", "exact")

    def _on(self, network: Network, settings: dict[str, Any]) -> "Evaluation":
        worst = [LostSnapshot._of(fields) for fields in self._fields["worst"]]
        for lost in worst:
            for key in ("routing", "best"):
                vars(lost)[key] = Routing._of(lost._fields[key])._on(network, settings, lost.snapshot)
        vars(self)["worst"] = worst
        return self


class LinkUpgrade(Record):
    """What a link's improvement is worth. An interval is None where the figure is exact."""

    link: int
    from_: Hashable
    to: Hashable
    p: float
    channels: int
    fidelity: float
    dC_dp: float
    dC_dp_interval: Optional[Interval]
    extra_channel: float
    extra_channel_interval: Optional[Interval]
    dC_dfidelity: Optional[float]
    dC_dfidelity_interval: Optional[Interval]
    fidelity_jump: Optional[float]
    fidelity_jump_interval: Optional[Interval]
    one_db: Optional[float]
    one_db_interval: Optional[Interval]


class RepeaterUpgrade(Record):
    """What a repeater's improvement is worth."""

    node: Hashable
    q: float
    swap_quality: float
    dC_dq: float
    dC_dq_interval: Optional[Interval]
    dC_dswap_quality: Optional[float]
    dC_dswap_quality_interval: Optional[Interval]
    swap_quality_jump: Optional[float]
    swap_quality_jump_interval: Optional[Interval]


class Bin(Record):
    """The snapshots with a capacity from `low` to `high`, and its mean."""

    capacity: float
    probability: float
    low: float
    high: float


class Upgrades(_Drawn, _Run):
    """The `links` with the highest ∂C/∂p first, and the `repeaters` with the highest ∂C/∂q."""

    capacity_interval: Optional[Interval]
    connected: Optional[float]
    connected_interval: Optional[Interval]
    links: list[LinkUpgrade]
    repeaters: list[RepeaterUpgrade]
    distribution: list[Bin]
    distribution_exact: bool
    routing_gap: Optional[float]
    _shown = ("capacity", "exact", "links", "repeaters")
    _scene: tuple[Network, dict[str, Any]]

    def to_svg(self, *, shade: Shade = "p", crop: bool = False) -> str:
        """The network, shaded by the worth of "p", "channels", "fidelity" or "one-db" less loss."""
        network, settings = self._scene
        index = {node: place for place, node in enumerate(network.nodes)}
        links = [(link["link"], link["dC_dp"], link["extra_channel"], link["dC_dfidelity"],
                  link.get("one_db")) for link in self._fields["links"]]
        repeaters = [(index[node["node"]], node["dC_dq"], node["dC_dswap_quality"])
                     for node in self._fields["repeaters"]]
        question = _core.Question(network._core, settings)
        return _core.upgrades_svg(question, links, repeaters, shade, crop)

    def write_picture(self, path: FilePath, *, shade: Shade = "p", crop: bool = False) -> None:
        _core.write_picture(os.fsencode(path), self.to_svg(shade=shade, crop=crop))


class Plan(Record):
    """`value` is the least demanding that was shown to reach the capacity, or None.

    `short_value` was shown not to. Unless `settled`, those between could not be told apart.
    """

    vary: Varied
    reach: float
    value: Optional[float]
    result: Optional[CapacityResult]
    settled: bool
    certain: bool
    impossible: bool
    short_value: Optional[float]
    short_result: Optional[CapacityResult]
    stop: Stop
    runs: int
    seconds: float
    _shown = ("vary", "value", "short_value", "settled", "certain", "impossible")


class Corner(Record):
    """Two `rates` that routing for the largest total under `weights` gives together."""

    rates: list[float]
    intervals: list[Optional[Interval]]
    weights: list[float]
    over_time_sharing: Optional[float]


class Cut(Record):
    """No rates have a larger sum under `weights` than `total`, which has no unit or demands."""

    weights: list[float]
    total: CapacityResult


class Region(_Drawn):
    """The `corners` of the rate region of two demands."""

    exact: bool
    gap: Optional[float]
    corners: list[Corner]
    cuts: list[Cut]
    slot_time: Optional[float]
    stop: Stop
    seconds: float
    _shown = ("exact", "gap", "corners")
    _svg: str

    def to_svg(self) -> str:
        """The region beside plain time-sharing."""
        return self._svg


class Export(Record):
    """What export() wrote: one `file`, or a folder with a `manifest`. The other's fields are None."""

    file: Optional[str]
    variables: Optional[int]
    constraints: Optional[int]
    objective_factor: Optional[float]
    manifest: Optional[str]
    snapshots: Optional[int]
    files: Optional[int]
    probability: Optional[float]


class Unsettled(Record):
    """A model whose solution is missing, wrong or not proven optimal."""

    file: str
    reason: str
    detail: str


class Collection(CapacityResult):
    """The capacity that external solvers' solutions give, and those that are `unsettled`."""

    files: int
    unsettled: list[Unsettled]
