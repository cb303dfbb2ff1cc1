import copy
import fractions
import pickle

import networkx
import numpy
import pytest

import entcap


def chain():
    network = entcap.Network("chain")
    network.add_node(("repeater", 1), q=0.9)
    network.add_link(1, ("repeater", 1), p=0.5, channels=2)
    network.add_link(("repeater", 1), "1", p=0.4)
    network.set_users(1, "1")
    return network


def test_a_network_is_built_and_changed():
    network = chain()
    assert entcap.capacity(network).capacity == pytest.approx(0.75 * 0.4 * 0.9)
    routing = entcap.route(network)
    assert routing.paths[0].nodes == [1, ("repeater", 1), "1"]
    network.set_link(1, p=1)
    network.set_node(("repeater", 1), q=0.5)
    assert entcap.capacity(network).capacity == pytest.approx(0.75 * 0.5)
    assert entcap.capacity(network, channels=1).capacity == pytest.approx(0.5 * 0.5)
    assert network.links[0].channels == 2
    assert "0.9" in routing.to_svg()


def test_a_refused_change_leaves_the_network_as_it_was():
    network = chain()
    for change in (lambda: network.add_link("new", "newer", p=2), lambda: network.add_node(1),
                   lambda: network.add_link("new", "new", p=1), lambda: network.set_link(9, p=1),
                   lambda: network.set_users(1, "nobody"), lambda: network.add_demand("1", 1)):
        with pytest.raises(ValueError):
            change()
    assert network == chain()


def test_networks_survive_pickling_copying_and_files(nsfnet, tmp_path):
    by_length = entcap.parse("from,to,length_km\na,b,10\nb,c,20\n", "x.csv", source="a", target="c",
                             q=1)
    lonely = entcap.Network()
    lonely.add_node(frozenset([1]))
    for network in (nsfnet, chain(), by_length, lonely, entcap.Network("empty")):
        assert pickle.loads(pickle.dumps(network)) == network == copy.deepcopy(network)
    restored = pickle.loads(pickle.dumps(by_length))
    assert entcap.capacity(restored, length_scale=0).capacity == pytest.approx(0.81)
    nsfnet.write(tmp_path / "n.yaml")
    assert entcap.read(tmp_path / "n.yaml") == nsfnet


def test_a_shallow_copy_is_a_network_of_its_own():
    network = chain()
    copy.copy(network).set_link(0, p=1)
    assert network == chain()


def test_a_bad_file_names_its_line(tmp_path):
    (tmp_path / "bad.csv").write_text("from,to,p\na,b,0.5\nb,c,1.5\n")
    with pytest.raises(entcap.InputError, match="bad.csv:3") as caught:
        entcap.read(tmp_path / "bad.csv")
    assert pickle.loads(pickle.dumps(caught.value)).line == 3
    with pytest.raises(ValueError, match="`source`"):
        entcap.capacity(entcap.parse("from,to,p\na,b,0.5\n", "x.csv", q=1))


def test_a_grid_from_networkx_is_the_generators():
    network = entcap.from_networkx(networkx.grid_2d_graph(4, 4), source=(0, 0), target=(3, 3),
                                   p=0.6, q=0.9)
    assert entcap.capacity(network).capacity == pytest.approx(0.259550659237)
    assert entcap.route(network).paths[0].nodes[0] == (0, 0)
    assert entcap.capacity(network, target=(0, 1)).demands[0].target == (0, 1)
    assert entcap.upgrades(network).links[0].from_ in network.nodes


class Station:
    def __str__(self):
        return "station"


def test_any_hashable_node_comes_back_as_it_came():
    nodes = [Station(), Station(), 0, "0", "", " 0", 2.5, frozenset([1]), "a\n'<b>", "é", "e\u0301",
             "#0", b"x"]
    graph = networkx.path_graph(nodes)
    graph.nodes[0].update(label="0", name="x", id=7)
    network = entcap.from_networkx(graph, source=nodes[0], target=nodes[-1], p=1, q=1)
    assert entcap.route(network).paths[0].nodes == nodes == list(network.to_networkx())
    for place, node in enumerate(nodes[1:], 2):
        assert entcap.route(network, target=node).paths[0].nodes == nodes[:place]


def test_multigraphs_and_attributes_go_both_ways():
    graph = networkx.MultiGraph()
    graph.add_edge("a", "b", key="old", p=numpy.float32(0.5), channels=numpy.int64(2))
    graph.add_edge("a", "b", key="new", length_km=50, fidelity=0.99, owner=object())
    graph.add_edge("b", "c", p=fractions.Fraction(1, 4))
    graph.nodes["b"]["q"] = 0.8
    network = entcap.from_networkx(graph, demands=[("a", "c", 2)])
    assert [link.p for link in network.links] == pytest.approx([0.5, 0.09, 0.25])
    back = network.to_networkx()
    assert back["a"]["b"]["new"]["fidelity"] == 0.99 and back.nodes["b"]["q"] == 0.8
    assert entcap.from_networkx(back) == network
    assert list(network.to_networkx([2, 0, 0]).edges(data="pairs")) == [("a", "b", 2)]


def test_a_graph_that_says_too_little_or_too_much_is_reported():
    with pytest.raises(ValueError, match="`p`"):
        entcap.capacity(networkx.path_graph(3), source=0, target=2, q=1)
    with pytest.warns(entcap.EntcapWarning, match="directed"):
        assert len(entcap.from_networkx(networkx.path_graph(3).to_directed(), p=1, q=1).links) == 2
    graph = networkx.path_graph(2)
    graph.edges[0, 1]["p"] = float("inf")
    with pytest.raises(ValueError):
        entcap.from_networkx(graph)
