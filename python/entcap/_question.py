"""From a call's network and keywords to the library's question."""

import os
from typing import Any, Iterable, Mapping, NamedTuple, Union

from . import _core
from ._keywords import OVERRIDES, QUESTION, FilePath, Keywords, QuestionKeywords
from ._messages import warn
from ._network import Network, read
from ._networkx import from_networkx
from ._numbers import counts_of

# A Network, a path or generator word, or a networkx graph.
AnyNetwork = Union[Network, FilePath, Any]
AnySnapshot = Union[Iterable[int], Iterable[Iterable[float]], str, None]


class Asked(NamedTuple):
    """`network` is no caller's, so it never changes."""

    network: Network
    settings: Keywords
    question: _core.Question

    def at(self, given: AnySnapshot) -> tuple[_core.Question, list[int]]:
        """The question, with the pairs' fidelities if the snapshot lists them, and the counts."""
        if given is None:
            return self.question, self.question.full_snapshot()
        if isinstance(given, str):
            return self.question.take_snapshot(given)
        if self.question.lists_fidelities():
            return self.question.take_snapshot(",".join(map(_fidelities_text, given)))
        return self.question, counts_of(given)


def _fidelities_text(pairs: Any) -> str:
    return "/".join(map(str, pairs)) if isinstance(pairs, Iterable) else str(pairs)


def _prepare(network: Network, given: Keywords, settings: Keywords) -> Asked:
    if network._base is None and given.keys() <= settings.keys():
        question = _core.Question(network._core, settings)
        for warning in question.check():
            warn(warning)
        return Asked(network.copy(), settings, question)
    source, overrides = network._source(given)
    question = source.question(overrides, settings)
    changed = Network()._adopt(question.network(), network.nodes)._made_from(source, overrides)
    changed._keep_edge_keys(network._edge_keys)
    return Asked(changed, settings, question)


def ask(network: AnyNetwork, keywords: Mapping[str, Any]) -> Asked:
    given = {key: value for key, value in keywords.items()
             if key in QuestionKeywords.__annotations__ and value is not None}
    settings = {key: given[key] for key in QUESTION if key in given}
    if not isinstance(network, Network):
        overrides = {key: given[key] for key in OVERRIDES if key in given}
        if isinstance(network, (str, os.PathLike)):
            return _prepare(read(network, **overrides), settings, settings)
        return _prepare(from_networkx(network, **overrides), settings, settings)
    # A loop over snapshots asks the same again and again. A file that a keyword names may change.
    plain = all(isinstance(value, (int, float, str)) for value in given.values())
    if not plain or given.keys() & {"nodes", "demands"}:
        return _prepare(network, given, settings)
    last = network._cache.get("asked")
    if last is None or last[0] != given:
        last = network._cache["asked"] = given, _prepare(network, given, settings)
    asked: Asked = last[1]
    return asked
