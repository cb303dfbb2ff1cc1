import itertools
import math
import threading

import networkx
import pytest

import entcap


def shortest_path(network, snapshot):
    try:
        return [networkx.shortest_path(network.to_networkx(snapshot), network.source, network.target)]
    except networkx.NetworkXNoPath:
        return []


def test_a_small_network_is_evaluated_exactly():
    network = entcap.from_networkx(networkx.grid_2d_graph(2, 3), source=(0, 0), target=(1, 2),
                                   p=0.6, q=0.9)
    expected = sum(math.prod(0.6 if up else 0.4 for up in snapshot) * 0.9 ** (len(path) - 2)
                   for snapshot in itertools.product((0, 1), repeat=7)
                   for path in shortest_path(network, snapshot))
    result = entcap.evaluate(network, shortest_path, samples=10_000, seed=1)
    assert result.exact and result.share_interval is None
    assert result.capacity == pytest.approx(expected)
    assert result.share_of_optimum == pytest.approx(expected / entcap.capacity(network).capacity)
    worst = result.worst[0]
    assert (worst.loss, sum(worst.snapshot), len(worst.best.paths)) == (pytest.approx(0.81), 6, 2)


def test_a_rare_connection_is_sampled(root):
    threads = set()

    def policy(network, snapshot):
        threads.add(threading.current_thread())
        return entcap.route(network, snapshot, policy="local")

    surfnet = entcap.read(root / "configs/networks/surfnet.yaml")
    result = entcap.evaluate(surfnet, policy, samples=2000, confidence=0.999)
    assert 1.42184219048e-07 in result.optimum.interval
    assert 1.34390e-7 / 1.42184219048e-07 in result.share_interval
    assert result.share_interval.high - result.share_interval.low < 0.15
    assert threads == {threading.main_thread()}
    assert result.share_of_optimum == pytest.approx(
        entcap.evaluate(surfnet, "local", samples=2000).share_of_optimum)


def test_paths_choose_among_parallel_links_and_ages():
    network = entcap.Network()
    network.add_link("a", "b", p=1, fidelity=0.9)
    network.add_link("a", "b", p=1)
    network.set_users("a", "b")

    def share(paths, **question):
        return entcap.evaluate(network, lambda *_: paths, measure="negativity",
                               **question).share_of_optimum

    assert share([["b", "a"]]) == pytest.approx(5 / 9)
    assert share([entcap.Path("ab", links=[0])]) == pytest.approx(4 / 9)
    assert share([entcap.Path("ab", count=2)]) == share([("a", "b")] * 2) == 1
    aged = dict(slots=2, coherence=30)
    assert share(entcap.route(network, measure="negativity", **aged), **aged) == pytest.approx(1)


@pytest.mark.parametrize("paths, message", [
    ([["s", "1", "t"]] * 2, "2 pairs of link 0, between 's' and '1', which holds 1"),
    ([["s", "t"]], "no link joins"),
    (["s", "1", "t"], "a path must be a list of nodes"),
    ([["s", "x", "t"]], "'x', which is no node"),
    ([entcap.Path(["s", "1", "t"], count=0.5)], "must be whole"),
    (None, "must return a list"),
])
def test_a_wrong_routing_shows_the_snapshot(paths, message):
    with pytest.raises(ValueError, match=message) as caught:
        entcap.evaluate("chain:3", lambda *_: paths, p=1, q=0.9)
    assert "the snapshot is [1, 1]" in str(caught.value)


def test_the_policys_own_exception_comes_through(nsfnet):
    with pytest.raises(KeyError, match="mine"):
        entcap.evaluate(nsfnet, lambda *_: {}["mine"])
