"""The keywords that change a network, and those that say what is asked of it."""

import os
from typing import Any, Callable, Hashable

from ._demands import demands_of

Keywords = dict[str, Any]

USERS = ("source", "target", "demands", "demands_table", "random_demands")
OVERRIDES = ("source", "target", "demands", "random_demands", "demand_seed", "p", "q", "channels",
             "fidelity", "swap_quality", "attenuation", "efficiency", "length_scale",
             "default_length", "nodes")
QUESTION = ("measure", "min_fidelity", "max_hops", "slots", "lifetime", "coherence", "slot_time",
            "objective")


def overrides_of(given: Keywords, id_of: Callable[[Hashable], str]) -> Keywords:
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


def run_options(given: Keywords) -> Keywords:
    """The options of a run, as the library takes them."""
    options = dict(given)
    if options.get("checkpoint") is not None:
        options["checkpoint"] = os.fsencode(options["checkpoint"])
    if options.get("memory_limit") is not None:
        options["memory_limit"] = str(options["memory_limit"])
    return options
