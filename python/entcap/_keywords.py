"""The keywords that change a network, and those that say what is asked of it."""

import difflib
import os
from collections.abc import Mapping
from typing import Any, Callable, Hashable, Sequence

from ._messages import input_error

Keywords = dict[str, Any]

USERS = ("source", "target", "demands", "demands_table", "random_demands")
OVERRIDES = ("source", "target", "demands", "random_demands", "demand_seed", "p", "q", "channels",
             "fidelity", "swap_quality", "attenuation", "efficiency", "length_scale",
             "default_length", "nodes")
QUESTION = ("measure", "min_fidelity", "max_hops", "slots", "lifetime", "coherence", "slot_time",
            "objective")
_DEMAND = ("source", "target", "weight", "min_fidelity", "max_hops")


def check_keywords(given: Keywords, known: Sequence[str], also: Sequence[str] = ()) -> None:
    """`also` are the caller's own parameters, which a mistyped keyword may have meant."""
    for key in given:
        if key not in known:
            near = difflib.get_close_matches(key, [*known, *also], 1)
            hint = f"; did you mean '{near[0]}'?" if near else ""
            raise TypeError(f"unexpected keyword argument '{key}'{hint}")


def _demand_fields(demand: Any, id_of: Callable[[Hashable], str]) -> Keywords:
    if isinstance(demand, Mapping):
        fields = dict(demand)
        check_keywords(fields, _DEMAND)
    elif isinstance(demand, (tuple, list)) and len(demand) <= len(_DEMAND):
        fields = dict(zip(_DEMAND, demand))
    else:
        fields = {}
    if "source" not in fields or "target" not in fields:
        raise input_error(f"a demand must be (source, target), (source, target, weight) or a dict "
                          f"with those keys, not {demand!r}")
    return {**fields, "source": id_of(fields["source"]), "target": id_of(fields["target"])}


def overrides_of(given: Keywords, id_of: Callable[[Hashable], str]) -> Keywords:
    """The overrides among `given`, as the library takes them."""
    found = {key: given[key] for key in OVERRIDES if given.get(key) is not None}
    for key in {"source", "target"} & found.keys():
        found[key] = id_of(found[key])
    if "nodes" in found:
        found["nodes"] = os.fsencode(found["nodes"])
    if isinstance(found.get("demands"), (str, os.PathLike)):
        found["demands_table"] = os.fsencode(found.pop("demands"))
    elif "demands" in found:
        found["demands"] = [_demand_fields(demand, id_of) for demand in found["demands"]]
        if not found["demands"]:
            raise input_error("the list of demands is empty")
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
