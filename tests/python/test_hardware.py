"""Links in the units of hardware: lengths, losses, heralding, memories and times."""

import math
import pickle

import pytest
from pytest import approx

import entcap

SINGLE = dict(heralding="single-click", bright_state=0.075, efficiency=0.5)


@pytest.mark.filterwarnings("ignore:.*p comes from loss_db")
def test_a_link_is_built_and_changed_by_its_length_or_loss():
    network = entcap.Network()
    network.add_node("r", q=1)
    network.add_link("a", "r", length_km=50)
    network.add_link("r", "b", loss_db=20)
    network.set_users("a", "b")
    assert [link.p for link in network.links] == approx([0.09, 0.009])
    assert entcap.capacity(network, efficiency=1).capacity == approx(1e-3)
    network.set_link(0, length_km=100)
    network.set_link(1, loss_db=10)
    assert (network.loss_db(0), network.loss_db(1)) == approx((20, 10))
    assert entcap.capacity(network, attenuation=0.1, efficiency=1).capacity == approx(0.01)
    for bad in (dict(), dict(length_km=-1), dict(loss_db=math.inf), dict(p=1, memories=0)):
        with pytest.raises(entcap.InputError):
            network.add_link("b", "c", **bad)
    assert "c" not in network.nodes


@pytest.mark.filterwarnings("ignore:.*p comes from loss_db")
def test_a_new_length_keeps_the_fibre_of_the_link_and_follows_a_new_scale():
    network = entcap.parse("""
        source: a
        target: b
        fiber: {efficiency: 1, attenuation_db_per_km: 0.1, length_scale: 2}
        links: [{from: a, to: b, length_km: 5}, {from: b, to: c, length_km: 5, loss_db: 10}]
        defaults: {q: 1}""")
    network.set_link(0, length_km=100)
    network.set_link(1, length_km=30)
    assert [link.p for link in network.links] == approx([0.1, 1e-3])
    assert pickle.loads(pickle.dumps(network)) == network
    assert network.copy(length_scale=4).links[0].p == approx(0.01)


def test_single_click_lowers_the_fidelity_once_however_a_network_travels():
    network = entcap.read("chain:3,length_km=100,fidelity=0.85", q=1, **SINGLE)
    network.set_link(1, fidelity=1)
    network.add_link("t", "u", length_km=200, fidelity=0.85)
    # w = 0.8 × 0.9, and p = 2 × 0.075 × 0.5 × √η.
    assert [link.fidelity for link in network.links] == approx([0.79, 0.925, 0.79])
    assert [link.p for link in network.links] == approx([7.5e-3, 7.5e-3, 7.5e-4])
    network.set_node("t", q=1)
    network.set_node("u", q=1)
    for other in (pickle.loads(pickle.dumps(network)), entcap.parse(network.to_yaml())):
        assert other == network
        direct = other.copy(heralding="direct")
        assert [link.fidelity for link in direct.links] == approx([0.85, 1, 0.85])


@pytest.mark.filterwarnings("ignore:.*changes the result")
def test_memories_and_purification_survive_networkx_and_pickles():
    pytest.importorskip("networkx")
    network = entcap.read("chain:3,length_km=10,channels=8", q=1, attenuation=0.3, memories=6)
    network.set_link(0, purify=1)
    network.set_link(1, memories=math.inf)
    assert [(link.memories, link.purify) for link in network.links] == [(6, 1), (None, 0)]
    first = network.links[0]
    assert len(first) == 6 and first == tuple(first) and first != entcap.Link(*first)
    assert first._replace(p=0.5).memories == 6 and pickle.loads(pickle.dumps(first)) == first
    assert network.full_snapshot() == [3, 8]
    for other in (entcap.from_networkx(network.to_networkx()), pickle.loads(pickle.dumps(network))):
        assert other.links == network.links and other.loss_db(0) == approx(3)


def test_a_split_adds_repeaters_to_edited_and_pickled_networks():
    network = entcap.parse("{source: a, target: b, defaults: {q: 0.5}, fiber: {efficiency: 1},"
                           " links: [{from: a, to: b, length_km: 100}]}")
    network.set_link(0, length_km=150)
    for other in (network, pickle.loads(pickle.dumps(network))):
        assert entcap.capacity(other, split=50).capacity == approx(0.25e-3)
    cut = network.copy(split=50)
    assert cut.nodes == ("a", "b", "a-b.1", "a-b.2")
    cut.set_link(1, length_km=0)
    assert entcap.capacity(pickle.loads(pickle.dumps(cut)), efficiency=1).capacity == approx(0.25e-2)
    assert entcap.route(cut).paths[0].nodes[1] == "a-b.1"


def test_times_take_units():
    network = entcap.Network()
    network.add_link("a", "b", 1, length_km=200)
    network.set_users("a", "b")
    result = entcap.capacity(network, slots=2, lifetime="4 ms", slot_time="auto")
    assert result.per_second == approx((1 + math.exp(-1 / 4)) / 2e-3)
    with pytest.raises(entcap.InputError, match="`lifetime` is 0.004 s, so it needs"):
        entcap.capacity(network, slots=2, lifetime="4ms")
    assert entcap.plan(network, 0.75, "lifetime", slots=2).value == approx(1 / math.log(2), rel=1e-5)
