# mypy: enable-incomplete-feature=Unpack
"""Capacities, ceilings, routings, upgrades, plans and rate regions."""

import os
from typing import Literal, Optional

from . import _core
from ._keywords import (
    OVERRIDES, QUESTION, CapacityKeywords, FilePath, Keywords, Method, PolicyName, QuestionKeywords,
    RunKeywords, Solver, Varied, run_options,
)
from ._messages import input_error, reporter, warn
from ._network import Network, read
from ._networkx import from_networkx
from ._question import AnyNetwork, AnySnapshot, ask
from ._results import CapacityResult, Ceilings, Plan, Region, Routing, Upgrades
from ._signatures import Unpack, spelt_out


@spelt_out
def capacity(network: AnyNetwork, method: Method = "auto", *, policy: PolicyName = "optimal",
             solver: Solver = "paths", samples: Optional[int] = None, snapshots: Optional[int] = None,
             checkpoint: Optional[FilePath] = None, checkpoint_interval: float = 2,
             **given: Unpack[CapacityKeywords]) -> CapacityResult:
    """The mean, over snapshots, of what the best routing delivers in a time slot.

    `network` is a Network, a networkx graph, a file's path or a generator word. The method "auto" is
    exact if that can finish in time, and else gives an estimate and bounds. A `policy` other than
    "optimal" comes beside the optimum.

    The time limit is 10 seconds by default, and 600 for "exact" and "enumerate". A limit is no
    error: the result says why the run stopped, and has the bounds reached.

    >>> round(capacity("chain:3", p=0.5, q=0.9).capacity, 6)
    0.225
    """
    if callable(policy):
        raise TypeError("capacity() takes a policy's name; evaluate() takes a function")
    asked = ask(network, given)
    options = run_options(given, method=method, policy=policy, solver=solver, samples=samples,
                          snapshots=snapshots, checkpoint=checkpoint,
                          checkpoint_interval=checkpoint_interval)
    with reporter(given.get("progress")) as report:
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


@spelt_out
def ceilings(network: AnyNetwork, method: Method = "auto", *, samples: Optional[int] = None,
             **given: Unpack[CapacityKeywords]) -> Ceilings:
    """One demand's rate beside the most that is possible.

    That is `direct` with no repeater, `memory` with perfect memories, and `network` by any protocol.
    The time limit is for the memory ceiling, which may take half, and the rate. By default
    they get 8 seconds and half a second.

    >>> round(ceilings("chain:3", p=0.5, q=0.9).memory, 6)
    0.45
    """
    asked = ask(network, given)
    options = run_options(given, method=method, samples=samples)
    with reporter(given.get("progress")) as report:
        document, text = _core.ceilings(asked.question, options, report)
    result = Ceilings._parse(document, text, asked.network._node_of)
    if method in ("exact", "enumerate") and not result.exact:
        warn("the rate is not exact: a limit came first")
    return result


@spelt_out
def route(network: AnyNetwork, snapshot: AnySnapshot = None, *, policy: PolicyName = "optimal",
          solver: Solver = "paths", time_limit: float = 60, solution: Optional[FilePath] = None,
          **question: Unpack[QuestionKeywords]) -> Routing:
    """The best routing of one snapshot, or that of a policy.

    `snapshot` has the pairs on each link, in order; the default is every channel up. `solution` is
    an external solver's file for this snapshot's model, which is then checked and shown. With
    `purify` and a `coherence`, a link has a list of its pairs' fidelities in place of a count.
    route_many() is far faster for many snapshots.

    >>> route("chain:3", [1, 1], p=0.5, q=0.9).paths[0].nodes
    ['s', '1', 't']
    """
    if solution is not None and policy != "optimal":
        raise input_error("give a solution or a policy, not both")
    asked = ask(network, question)
    listed, counts = asked.at(snapshot)
    document, text = _core.route(listed, counts, dict(
        policy=policy, solver=solver, time_limit=time_limit,
        solution=solution and os.fsencode(solution)))
    routing = Routing._parse(document, text, asked.network._node_of)
    if policy == "optimal" and routing.optimum is None:
        warn("the routing is not proven optimal; a longer `time_limit` may prove or improve it")
    return routing._on(asked.network, asked.settings, counts, listed.typed_fidelities())


@spelt_out
def upgrades(network: AnyNetwork, method: Literal["auto", "exact", "sample"] = "auto", *,
             samples: Optional[int] = None, risk: Optional[float] = None,
             checkpoint: Optional[FilePath] = None, checkpoint_interval: Optional[float] = None,
             **given: Unpack[RunKeywords]) -> Upgrades:
    """What is most worth improving: the slopes of the capacity in each p, q and fidelity.

    >>> round(upgrades("chain:3", p=0.5, q=0.9).links[0].dC_dp, 6)
    0.45
    """
    asked = ask(network, given)
    options = run_options(given, method=method, samples=samples, risk=risk, checkpoint=checkpoint,
                          checkpoint_interval=checkpoint_interval)
    with reporter(given.get("progress")) as report:
        document, text = _core.upgrades(asked.question, options, report)
    result = Upgrades._parse(document, text, asked.network._node_of)
    vars(result)["_scene"] = asked.network, asked.settings
    if method == "exact" and not result.exact:
        warn("the exact values were out of reach, so these are estimates; raise `time_limit`")
    return result


@spelt_out
def plan(network: AnyNetwork, reach: float, vary: Varied = "channels", *, method: Method = "auto",
         **given: Unpack[CapacityKeywords]) -> Plan:
    """The least demanding value of a setting that gives a capacity of `reach` or more.

    The time limit, 60 seconds by default, and the confidence are for all runs together.

    >>> plan("chain:3", 1, "channels", p=0.5, q=0.9).value
    4
    """
    question: Keywords = {name: value for name, value in given.items()
                          if name in OVERRIDES + QUESTION}
    key = vary.replace("-", "_")
    if question.get(key) is not None:
        raise input_error(f"`{key}` is what the plan varies, so it cannot be set")
    if not isinstance(network, Network):
        # Without what is varied, the network may not be complete.
        first = {name: question.pop(name) for name in OVERRIDES if name in question}
        load = read if isinstance(network, (str, os.PathLike)) else from_networkx
        network = load(network, **{**first, **({key: 1} if key in ("p", "q") else {})})
    source, overrides = network._source(question)
    options = question | run_options(given, reach=reach, vary=key.replace("_", "-"), method=method)
    with reporter(given.get("progress")) as report:
        document, text = _core.plan(source, {**overrides, key: None}, options, report)
    result = Plan._parse(document, text, network._node_of)
    if not result.settled:
        warn(text.splitlines()[-1])
    return result


@spelt_out
def region(network: AnyNetwork, method: Method = "auto", *, max_runs: int = 200,
           samples: Optional[int] = None, **given: Unpack[CapacityKeywords]) -> Region:
    """The pairs of rates that two demands can get together.

    The time limit, 30 seconds by default, is for all runs.

    >>> both = region("chain:3", p=1, q=0.9, demands=[("s", "t"), ("s", "1")])
    >>> [round(demand.alone, 6) for demand in both.demands]
    [0.9, 1.0]
    """
    asked = ask(network, given)
    options = run_options(given, method=method, max_runs=max_runs, samples=samples)
    with reporter(given.get("progress")) as report:
        document, text, svg = _core.region(asked.question, options, report)
    result = Region._parse(document, text, asked.network._node_of)
    vars(result)["_svg"] = svg
    return result
