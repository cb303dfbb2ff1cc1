"""What pandas, NumPy and networkx hand over is read as it was meant, or refused by name."""

import collections
import io
import json
import math
import types

import networkx
import numpy
import pandas
import pytest

import entcap


@pytest.fixture
def chain():
    return entcap.read("chain:3", p=0.5, q=0.9, channels=2)


@pytest.mark.parametrize("nullable", [False, True])
def test_an_empty_cell_gives_no_value(nullable):
    table = pandas.read_csv(io.StringIO("source,target,p,km,channels\na,b,0.5,,2\nb,c,,50,\n"))
    table = table.convert_dtypes() if nullable else table
    graph = networkx.from_pandas_edgelist(table, edge_attr=True)
    graph.nodes["a"].update(q=pandas.NaT, swap_quality=numpy.ma.masked)
    assert entcap.capacity(graph, source="a", target="c", q=0.9).capacity == pytest.approx(0.06075)
    graph.add_edge("c", math.nan, p=1)
    with pytest.warns(entcap.EntcapWarning, match="empty cell"):
        entcap.from_networkx(graph, q=1)


def test_a_graphs_defaults_apply():
    graph = networkx.Graph(edge_default={"channels": 4}, node_default={"q": 0.5, "label": "x"})
    networkx.add_path(graph, "abc", p=1, channels=math.nan)
    assert entcap.capacity(graph, source="a", target="c").capacity == pytest.approx(2)


@pytest.mark.parametrize("number", [numpy.longdouble(1), {"of": numpy.int8(1)}, numpy.ones(2)])
def test_a_number_that_is_not_used_is_named(number):
    graph = networkx.Graph([(0, 1, {"age": number, "since": numpy.timedelta64(1, "D")})])
    with pytest.warns(entcap.EntcapWarning, match="'age"):
        assert entcap.capacity(graph, source=0, target=1, p=0.5).capacity == 0.5


@pytest.mark.parametrize("kind", [float, numpy.float32, numpy.float64, numpy.longdouble])
def test_a_float_is_a_count_only_if_it_is_whole(chain, kind):
    for call in (lambda n: chain.add_link("s", "t", 0.5, channels=n),
                 lambda n: chain.set_link(0, channels=n), lambda n: chain.copy(channels=n)):
        call(kind(2))
        with pytest.raises(entcap.InputError, match="channels"):
            call(kind(2.7))
    assert entcap.route(chain, [kind(2)] * 3).capacity == pytest.approx(3.8)
    with pytest.raises(entcap.InputError, match="max_hops"):
        chain.add_demand(*chain.nodes[:2], max_hops=kind(1.5))


def test_empty_cells_in_a_network_that_is_built():
    network = entcap.Network()
    network.add_node("a", q=math.nan, lon=pandas.NA)
    network.add_link("a", "b", 0.5, length_km=math.nan)
    assert network.node("a").q is None and network.links[0].length_km is None
    with pytest.raises(entcap.InputError, match="p must be a number, not <NA>"):
        network.add_link("a", "b", pandas.NA)


def test_a_snapshot_is_one_row_of_counts(chain):
    assert entcap.route(chain, {1: 2, 0: 2}).capacity == pytest.approx(1.8)
    masked = numpy.ma.array([[2, 2]], mask=[[1, 0]])
    for bad in ({1: 2, 2: 2}, {1, 2}, pandas.DataFrame([[2, 2]]), masked[0], [2, pandas.NA]):
        with pytest.raises(entcap.InputError, match="snapshot"):
            entcap.route(chain, bad)
    for bad in (masked, list(masked)):
        with pytest.raises(entcap.InputError, match="masked"):
            entcap.route_many(chain, bad)


def test_an_experiment_takes_infinity_and_any_mapping(chain):
    results = entcap.run({"network": chain, "set": types.MappingProxyType({"slots": numpy.int8(2)}),
                          "sweep": {"lifetime": numpy.array([1, math.inf], numpy.longdouble)}})
    assert results.points[1].capacity == entcap.capacity(chain, slots=2).capacity


def test_a_result_with_numpys_nodes_is_json():
    graph = networkx.path_graph([numpy.int64(0), (numpy.int8(1), numpy.float32(2))])
    result = entcap.capacity(graph, source=0, target=(1, 2), p=0.5)
    assert json.loads(json.dumps(result.to_dict()))["demands"][0]["target"] == [1, 2]


TRAFFIC = pandas.DataFrame({"weight": [3, None], "source": [2, 3], "target": [3, 1]})


@pytest.mark.parametrize("demands", [
    lambda: {(2, 3): 3, (3, 1): 1}, lambda: {(2, 3): {"weight": 3}, (3, 1): {}}, lambda: TRAFFIC,
    TRAFFIC.itertuples, lambda: TRAFFIC.itertuples(index=False), lambda: TRAFFIC.to_dict("records"),
    lambda: TRAFFIC.to_records(index=False), lambda: TRAFFIC.set_index(["source", "target"]).weight,
    lambda: (row for _, row in TRAFFIC.iterrows()), lambda: numpy.array([[2, 3, 3], [3, 1, 1]]),
    lambda: [(2, 3, 3, None, math.inf), collections.namedtuple("Pair", "u v")(3, 1)]])
def test_demands_in_any_shape(demands):
    network = entcap.from_networkx(networkx.path_graph(4), p=0.5, q=0.9)
    assert network.copy(demands=demands()).demands == (entcap.Demand(2, 3, 3), entcap.Demand(3, 1))
    results = entcap.run({"network": network, "set": {"demands": demands()}})
    assert results.points[0].capacity == pytest.approx(1.5)


def test_doubtful_demands_are_named(chain):
    row = collections.namedtuple("Row", "source target km")("s", "t", 40)
    with pytest.warns(entcap.EntcapWarning, match="'km' of demands is read as their weight"):
        chain.copy(demands=[row])
    with pytest.warns(entcap.EntcapWarning, match="ignored fields of demands: 'km'"):
        assert chain.copy(demands=pandas.DataFrame([row])).demands[0].weight == 1
    for bad in ({"s": "t"}, TRAFFIC.iterrows()):
        with pytest.raises(entcap.InputError, match="demand"):
            chain.copy(demands=bad)


def test_other_mappings_are_not_read_as_their_keys(chain):
    def policy(network, snapshot):
        return collections.Counter([network.nodes] * min(snapshot))

    assert entcap.evaluate(chain, policy).share_of_optimum == pytest.approx(1)
    with pytest.raises(TypeError, match="values"):
        entcap.quicksum({3: entcap.Model().add_binary("x")})


def test_a_new_length_that_p_outranks_is_reported():
    graph = entcap.read("chain:2,length_km=76").to_networkx()
    entcap.capacity(graph)
    graph.edges["s", "t"]["length_km"] = 10
    with pytest.warns(entcap.EntcapWarning, match="p outranks"):
        entcap.capacity(graph)
    del graph.edges["s", "t"]["p"]
    assert entcap.capacity(graph).capacity == pytest.approx(0.9 * 10**-0.2)
