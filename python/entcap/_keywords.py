"""The keywords that calls share, and the choices among names. No other module lists them."""

import os
from typing import Annotated, Any, Callable, Hashable, Literal, Mapping, Optional, TypedDict, Union

from ._demands import demands_of
from ._messages import Progress

Keywords = dict[str, Any]
FilePath = Union[str, "os.PathLike[str]"]

Method = Literal["auto", "exact", "enumerate", "bounds", "most-likely", "sample"]
PolicyName = Literal["optimal", "greedy", "local"]
Solver = Literal["paths", "cbc"]
Measure = Literal["pairs", "bb84", "hashing", "six-state", "negativity"]
Objective = Literal["total", "fair"]
Varied = Literal["channels", "length_scale", "length-scale", "efficiency", "p", "q", "fidelity",
                 "memories", "lifetime", "coherence"]
Heralding = Literal["direct", "double-click", "single-click", "double_click", "single_click"]
Form = Literal["milp", "miqcp", "paths"]
Format = Literal["lp", "mps", "nl"]


class NetworkKeywords(TypedDict, total=False):
    """The overrides of a network's file."""

    source: Annotated[Hashable, "One end user."]
    target: Annotated[Hashable, "The other end user."]
    demands: Annotated[Any, "Rows of (source, target, weight, min_fidelity, max_hops), or a file."]
    random_demands: Annotated[Optional[int], "So many pairs of end users, drawn at random."]
    demand_seed: Annotated[Optional[int], "The seed of those pairs."]
    p: Annotated[Optional[float], "The chance that a channel makes a pair, on every link."]
    q: Annotated[Optional[float], "The chance that a swap succeeds, at every node."]
    channels: Annotated[Optional[int], "Of every link."]
    fidelity: Annotated[Optional[float], "Of every link's pairs."]
    memories: Annotated[Optional[int], "Every link keeps so many pairs of a block, the freshest."]
    purify: Annotated[Optional[int], "The rounds of purification on every link."]
    swap_quality: Annotated[Optional[float], "Of every node's swaps."]
    attenuation: Annotated[Optional[float], "Of the fibre, in dB per km."]
    efficiency: Annotated[Optional[float], "A factor of each p that comes from a length or a loss."]
    length_scale: Annotated[Optional[float], "A factor of every length."]
    default_length: Annotated[Optional[float], "In km, for links with no p, length or coordinates."]
    heralding: Annotated[Optional[Heralding], "How a link's p follows from its fibre's loss."]
    bright_state: Annotated[Optional[float], "From 0 to 0.5, for single-click heralding."]
    split: Annotated[Optional[float], "In km: cut each longer link into parts, with repeaters."]
    nodes: Annotated[Optional[FilePath], "A CSV table that gives nodes their q or coordinates."]


class QuestionKeywords(NetworkKeywords, total=False):
    """The overrides, and what is asked of the network."""

    measure: Annotated[Optional[Measure], "What a delivered pair is worth."]
    min_fidelity: Annotated[Optional[float], "A path of lower fidelity is worth 0."]
    max_hops: Annotated[Optional[int], "A path of more links is worth 0."]
    slots: Annotated[Optional[int], "Links keep their pairs for a block of so many slots."]
    lifetime: Annotated[Union[float, str, None], "Of a kept pair: in slots, or such as '20ms'."]
    coherence: Annotated[Union[float, str, None], "The time in which a kept pair fades; likewise."]
    slot_time: Annotated[Union[float, str, None], "In seconds, or such as '5us', or 'auto'."]
    objective: Annotated[Optional[Objective], "What several demands aim at."]


class RunKeywords(QuestionKeywords, total=False):
    """The question, and the limits of a run that may sample."""

    time_limit: Annotated[Optional[float], "In seconds."]
    memory_limit: Annotated[Union[str, int, None], "Such as '4G'. A bare number counts megabytes."]
    seed: Annotated[Optional[int], "Of the samples; 1 by default."]
    confidence: Annotated[Optional[float], "Of the intervals; 0.95 by default."]
    threads: Annotated[Optional[int], "At most so many; every core by default."]
    progress: Annotated[Progress, "True for a bar, or a function that takes the share that is done."]


class CapacityKeywords(RunKeywords, total=False):
    """A run, and how close its capacities must be."""

    gap: Annotated[Optional[float], "Stop when (upper - lower) / upper is this small."]
    risk: Annotated[Optional[float], "For an interval that is proven to miss this often at most."]


USERS = ("source", "target", "demands", "demands_table", "random_demands")
OVERRIDES = tuple(NetworkKeywords.__annotations__)
QUESTION = tuple(key for key in QuestionKeywords.__annotations__ if key not in OVERRIDES)


def overrides_of(given: Mapping[str, Any], id_of: Callable[[Hashable], str]) -> Keywords:
    """The overrides among `given`, as the library takes them."""
    found = {key: given[key] for key in OVERRIDES if given.get(key) is not None}
    for key in {"source", "target"} & found.keys():
        found[key] = id_of(found[key])
    if "nodes" in found:
        if not isinstance(found["nodes"], (str, bytes, os.PathLike)):
            raise TypeError(f"`nodes` takes a table's path, not a {type(found['nodes']).__name__}")
        found["nodes"] = os.fsencode(found["nodes"])
    if isinstance(found.get("demands"), (str, os.PathLike)):
        found["demands_table"] = os.fsencode(found.pop("demands"))
    elif "demands" in found:
        found["demands"] = demands_of(found["demands"], id_of)
    return found


def merged(old: Keywords, new: Keywords) -> Keywords:
    """A new way to name the end users replaces the old."""
    if not new.keys() & set(USERS):
        return {**old, **new}
    kept = ("source", "target") if new.keys() & {"source", "target"} else ()
    return {**{key: old[key] for key in old if key not in USERS or key in kept}, **new}


def run_options(given: Mapping[str, Any], **own: Any) -> Keywords:
    """The limits among `given`, and a call's own options, as the library takes them."""
    options = {key: value for key, value in {**given, **own}.items()
               if key not in QuestionKeywords.__annotations__ and key != "progress"}
    if options.get("checkpoint") is not None:
        options["checkpoint"] = os.fsencode(options["checkpoint"])
    if options.get("memory_limit") is not None:
        options["memory_limit"] = str(options["memory_limit"])
    return options
