"""The results. docs/commands.md describes each field."""

import abc
import os
from typing import Any, ClassVar, Hashable, Iterable, Iterator, Optional

from . import _core
from ._keywords import FilePath
from ._network import Network
from ._record import Interval as Interval
from ._record import Record


class CapacityResult(Record):
    """`capacity` is the exact value or an estimate, and None when there are only bounds.

    `lower` and `upper` always hold. `interval` is the estimate's.
    """

    method: str
    exact: bool
    capacity: Optional[float]
    lower: float
    upper: float
    interval: Optional[Interval]
    full_snapshot_capacity: Optional[float]
    snapshots_solved: int
    samples: int
    stop: str
    seconds: float
    unit: str
    per_second: Optional[float]
    demands: list[Record]
    schedule: Optional[list[Record]]
    policy: Optional[str]
    share_of_optimum: Optional[float]
    share_interval: Optional[Interval]
    optimum: Optional["CapacityResult"]
    _shown: ClassVar[tuple[str, ...]] = (
        "capacity", "exact", "lower", "upper", "interval", "unit", "share_of_optimum")


CapacityResult._parts = {"optimum": CapacityResult}


class Path(Record):
    """A path, used `count` times. `links` are places in the network's list of links.

    A policy builds one from its nodes, and names its links only to choose among parallel ones.
    """

    nodes: list[Hashable]
    links: Optional[list[int]]
    ages: Optional[list[int]]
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
        if not self.ages:
            return self.links or []
        return [link * ages + age for link, age in zip(self.links or [], self.ages)]


class _Drawn(Record, abc.ABC):
    """A result that has a picture."""

    @abc.abstractmethod
    def to_svg(self) -> str:
        ...

    def write_picture(self, path: FilePath, **options: Any) -> None:
        """Writes to_svg(**options) atomically, as PDF or PNG if the name ends so."""
        _core.write_picture(os.fsencode(path), self.to_svg(**options))

    def _repr_svg_(self) -> str:
        return self.to_svg()


class Routing(_Drawn):
    """One snapshot's paths. `capacity` is what they deliver, and no routing gives over `upper`."""

    capacity: float
    optimal: bool
    upper: float
    paths: list[Path]
    swaps: list[Record]
    optimum: Optional[float]
    share_of_optimum: Optional[float]
    unit: str
    per_slot: float
    per_second: Optional[float]
    demands: list[Record]
    _parts = {"paths": Path}
    _shown = ("capacity", "optimal", "paths")
    _scene: tuple[Network, dict[str, Any], list[int]]

    def _on(self, network: Network, settings: dict[str, Any], snapshot: list[int]) -> "Routing":
        vars(self)["_scene"] = network, settings, snapshot
        return self

    def __iter__(self) -> Iterator[Path]:
        return iter(self.paths)

    def to_svg(self, *, crop: bool = False) -> str:
        """A picture of the snapshot and the paths; with `crop`, only of the part around them."""
        network, settings, snapshot = self._scene
        question = _core.Question(network._core, settings)
        paths = [(path.demand or 0, path._links_by_age(question.ages()), path.count) for path in self]
        return question.svg(snapshot, paths, crop)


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


class Upgrades(_Drawn):
    """The `links` with the highest ∂C/∂p first, and the `repeaters` with the highest ∂C/∂q."""

    exact: bool
    capacity: Optional[float]
    connected: Optional[float]
    links: list[Record]
    repeaters: list[Record]
    distribution: list[Record]
    _shown = ("capacity", "exact", "links", "repeaters")
    _scene: tuple[Network, dict[str, Any]]

    def to_svg(self, *, shade: str = "p", crop: bool = False) -> str:
        """The network, shaded by the worth of better "p", more "channels" or better "fidelity"."""
        network, settings = self._scene
        index = {node: place for place, node in enumerate(network.nodes)}
        links = [(link["link"], link["dC_dp"], link["extra_channel"], link["dC_dfidelity"])
                 for link in self._fields["links"]]
        repeaters = [(index[node["node"]], node["dC_dq"], node["dC_dswap_quality"])
                     for node in self._fields["repeaters"]]
        question = _core.Question(network._core, settings)
        return _core.upgrades_svg(question, links, repeaters, shade, crop)


class Plan(Record):
    """`value` is the least demanding that was shown to reach the capacity, or None.

    `short_value` was shown not to. Unless `settled`, those between could not be told apart.
    """

    vary: str
    value: Optional[float]
    result: Optional[CapacityResult]
    settled: bool
    certain: bool
    impossible: bool
    short_value: Optional[float]
    short_result: Optional[CapacityResult]
    _parts = {"result": CapacityResult, "short_result": CapacityResult}
    _shown = ("vary", "value", "short_value", "settled", "certain", "impossible")


class Region(_Drawn):
    """The `corners` of the rate region of two demands."""

    exact: bool
    gap: float
    corners: list[Record]
    cuts: list[Record]
    demands: list[Record]
    _parts = {"total": CapacityResult}
    _shown = ("exact", "gap", "corners")
    _svg: str

    def to_svg(self) -> str:
        """The region beside plain time-sharing."""
        return self._svg


class Export(Record):
    """What export() wrote."""


class Collection(CapacityResult):
    """The capacity that external solvers' solutions give, and those that are `unsettled`."""

    files: int
    unsettled: list[Record]
