"""Capacities, routings, upgrades, plans and rate regions."""

import inspect
import os
from typing import Any, Optional, Union

from . import _core
from ._keywords import OVERRIDES, QUESTION, run_options
from ._messages import Progress, check_keywords, input_error, reporter, warn
from ._network import FilePath, Network, read
from ._networkx import from_networkx
from ._question import AnyNetwork, AnySnapshot, ask
from ._results import CapacityResult, Plan, Region, Routing, Upgrades

MemoryLimit = Union[str, int, None]


def capacity(network: AnyNetwork, method: str = "auto", *, policy: str = "optimal",
             solver: str = "paths", time_limit: Optional[float] = None, gap: Optional[float] = None,
             samples: Optional[int] = None, snapshots: Optional[int] = None, seed: int = 1,
             confidence: float = 0.95, risk: Optional[float] = None, threads: int = 0,
             memory_limit: MemoryLimit = None, checkpoint: Optional[FilePath] = None,
             checkpoint_interval: float = 2, progress: Progress = None,
             **question: Any) -> CapacityResult:
    """The mean, over snapshots, of what the best routing delivers in a time slot.

    network       A Network, a networkx graph, a file's path or a generator word.
    method        "auto" is exact if that can finish in time, and else gives an estimate and bounds.
                  The others are "exact", "enumerate", "bounds", "most-likely" and "sample".
    policy        "greedy" or "local", which then come beside the optimum.
    time_limit    In seconds: 10 by default, and 600 for "exact" and "enumerate".
    gap           Stop when (upper - lower) / upper, of the bounds or the interval, is this small.
    risk          An interval that is proven to miss with this probability at most.
    memory_limit  Such as "4G". A bare number counts megabytes.
    progress      True for a bar, or a function that takes the share of the work that is done.

    The other keywords are the overrides of read(), and the question:

    measure       "pairs", "bb84", "hashing", "six-state" or "negativity".
    min_fidelity, max_hops      Other paths are worth 0.
    slots, lifetime, coherence  Memories hold pairs for a block of slots.
    slot_time     In seconds, to get `per_second` too.
    objective     "total" or "fair", for several demands.

    A limit is no error: the result says why the run stopped, and has the bounds reached.
    """
    if callable(policy):
        raise TypeError("capacity() takes a policy's name; evaluate() takes a function")
    asked = ask(network, question, capacity)
    options = run_options(dict(
        method=method, policy=policy, solver=solver, time_limit=time_limit, gap=gap, samples=samples,
        snapshots=snapshots, seed=seed, confidence=confidence, risk=risk, threads=threads,
        memory_limit=memory_limit, checkpoint=checkpoint, checkpoint_interval=checkpoint_interval))
    with reporter(progress) as report:
        document, text, advice = _core.capacity(asked.question, options, report)
    result = CapacityResult._parse(document, text + "\n" + advice, asked.network._node_of)
    if method in ("exact", "enumerate") and not result.exact:
        warn(advice.replace("\n", " "))
    if result.interval and not result.interval.allows_for_unseen:
        warn("the interval may miss rare, valuable outcomes that no sample met")
    if origin := asked.network._origin:
        if hint := origin[0].advice(origin[1], result.capacity or result.upper):
            warn(hint)
    return result


def route(network: AnyNetwork, snapshot: AnySnapshot = None, *, policy: str = "optimal",
          solver: str = "paths", time_limit: float = 60, solution: Optional[FilePath] = None,
          **question: Any) -> Routing:
    """The best routing of one snapshot, or that of a policy.

    `snapshot` has the pairs on each link, in order; the default is every channel up. `solution` is
    an external solver's file for this snapshot's model, which is then checked and shown. The other
    keywords are as for capacity(). route_many() is far faster for many snapshots.
    """
    if solution is not None and policy != "optimal":
        raise input_error("give a solution or a policy, not both")
    asked = ask(network, question, route)
    counts = asked.snapshot(snapshot)
    document, text = _core.route(asked.question, counts, dict(
        policy=policy, solver=solver, time_limit=time_limit,
        solution=solution and os.fsencode(solution)))
    routing = Routing._parse(document, text, asked.network._node_of)
    if policy == "optimal" and routing.optimum is None:
        warn("the routing is not proven optimal; a longer `time_limit` may prove or improve it")
    return routing._on(asked.network, asked.settings, counts)


def upgrades(network: AnyNetwork, method: str = "auto", *, time_limit: Optional[float] = None,
             samples: Optional[int] = None, seed: int = 1, confidence: float = 0.95,
             threads: int = 0, memory_limit: MemoryLimit = None, progress: Progress = None,
             **question: Any) -> Upgrades:
    """What is most worth improving: the slopes of the capacity in each p, q and fidelity.

    `method` is "auto", "exact" or "sample". The keywords are as for capacity().
    """
    asked = ask(network, question, upgrades)
    options = run_options(dict(method=method, time_limit=time_limit, samples=samples, seed=seed,
                               confidence=confidence, threads=threads, memory_limit=memory_limit))
    with reporter(progress) as report:
        document, text = _core.upgrades(asked.question, options, report)
    result = Upgrades._parse(document, text, asked.network._node_of)
    vars(result)["_scene"] = asked.network, asked.settings
    if method == "exact" and not result.exact:
        warn("the exact values were out of reach, so these are estimates; raise `time_limit`")
    return result


def plan(network: AnyNetwork, reach: float, vary: str = "channels", *, method: str = "auto",
         time_limit: float = 60, gap: Optional[float] = None, seed: int = 1,
         confidence: float = 0.95, risk: Optional[float] = None, threads: int = 0,
         memory_limit: MemoryLimit = None, progress: Progress = None, **question: Any) -> Plan:
    """The least demanding value of a setting that gives a capacity of `reach` or more.

    `vary` is "channels", "length_scale", "efficiency", "p", "q" or "fidelity". The time limit and
    the confidence are for all runs together. The keywords are as for capacity().
    """
    check_keywords(question, OVERRIDES + QUESTION, list(inspect.signature(plan).parameters))
    key = vary.replace("-", "_")
    if question.get(key) is not None:
        raise input_error(f"`{key}` is what the plan varies, so it cannot be set")
    if not isinstance(network, Network):
        # Without what is varied, the network may not be complete.
        given = {name: question.pop(name) for name in OVERRIDES if name in question}
        load = read if isinstance(network, (str, os.PathLike)) else from_networkx
        network = load(network, **{**given, **({key: 1} if key in ("p", "q") else {})})
    source, overrides = network._source(question)
    options = run_options(dict(
        question, reach=reach, vary=key.replace("_", "-"), method=method, time_limit=time_limit,
        gap=gap, seed=seed, confidence=confidence, risk=risk, threads=threads,
        memory_limit=memory_limit))
    with reporter(progress) as report:
        document, text = _core.plan(source, {**overrides, key: None}, options, report)
    result = Plan._parse(document, text, network._node_of)
    if not result.settled:
        warn(text.splitlines()[-1])
    return result


def region(network: AnyNetwork, method: str = "auto", *, time_limit: Optional[float] = None,
           gap: Optional[float] = None, max_runs: int = 200, samples: Optional[int] = None,
           seed: int = 1, confidence: float = 0.95, risk: Optional[float] = None, threads: int = 0,
           memory_limit: MemoryLimit = None, progress: Progress = None, **question: Any) -> Region:
    """The pairs of rates that two demands can get together.

    The time limit, 30 seconds by default, is for all runs. The keywords are as for capacity().
    """
    asked = ask(network, question, region)
    options = run_options(dict(
        method=method, time_limit=time_limit, gap=gap, max_runs=max_runs, samples=samples, seed=seed,
        confidence=confidence, risk=risk, threads=threads, memory_limit=memory_limit))
    with reporter(progress) as report:
        document, text, svg = _core.region(asked.question, options, report)
    result = Region._parse(document, text, asked.network._node_of)
    vars(result)["_svg"] = svg
    return result
