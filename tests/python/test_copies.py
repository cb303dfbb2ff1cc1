"""A copied, pickled or edited network answers every override as the original does."""

import copy
import pickle

import networkx
import pytest

import entcap

pytestmark = pytest.mark.filterwarnings("ignore::entcap.EntcapWarning")

MIXED = """graph [ source 7 target 9
  node [ id 7 label "a" city "Delft" lon 4 lat 52 ] node [ id 8 label "b" lon 5 lat 52 ]
  node [ id 9 label "c" ] edge [ source 7 target 8 ] edge [ source 8 target 8 ]
  edge [ source 8 target 9 ] edge [ source 7 target 9 length 900 loss_db_per_km 0.3 fidelity 95 ]
  edge [ source 7 target 8 loss_db 3 length 4 ] edge [ source 8 target 9 p 0.25 channels 2 ] ]"""


def touched(network):
    other = network.copy()
    other.set_link(0, channels=network.links[0].channels)
    return other


def outcome(network, **given):
    try:
        result = entcap.capacity(network, threads=1, **given)
    except entcap.InputError as error:
        return str(error)
    return result.capacity, [(demand.source, demand.target) for demand in result.demands]


@pytest.mark.parametrize("twin_of", [
    copy.copy, copy.deepcopy, touched, lambda network: pickle.loads(pickle.dumps(network)),
    lambda network: copy.deepcopy(touched(copy.deepcopy(network)))])
@pytest.mark.parametrize("first", [
    dict(source="a", target="c", length_scale=0.01), dict(random_demands=2, attenuation=0.01),
    dict(demands=[("a", "c", 2)], length_scale=0, fidelity=0.99),
    dict(source="9", target="7", p=0.5)])
def test_a_twin_takes_overrides_as_the_original_does(twin_of, first, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,q,lon,lat\nb,0.5,6,52\n")
    network = entcap.parse(MIXED, q=0.9, default_length=300, **first)
    twin = twin_of(network)
    assert twin == network and twin.to_yaml() == network.to_yaml()
    for given in (dict(), dict(length_scale=0.02), dict(attenuation=0.1), dict(efficiency=0.5),
                  dict(default_length=10), dict(source="Delft", target="#8"), dict(target="b"),
                  dict(demand_seed=4), dict(measure="bb84"), dict(nodes=tmp_path / "nodes.csv")):
        assert outcome(twin, **given) == outcome(network, **given), given


def test_a_new_length_scale_replaces_the_old_one():
    network = entcap.read("chain:3,length_km=1000", q=0.5, length_scale=0.01)
    network.set_node(network.nodes[1], q=0.9)
    right = pytest.approx(0.9**3 * 10**-0.8)
    assert entcap.capacity(pickle.loads(pickle.dumps(network)), length_scale=0.02).capacity == right
    assert entcap.run({"network": network, "set": {"length_scale": 0.02}}).points[0].capacity == right


def test_edits_outlast_overrides_of_the_fibre():
    network = entcap.read("chain:3,length_km=1000", q=0.5, length_scale=0.03, channels=2)
    network.set_link(0, p=0.25)
    network.add_link("t", "u", 0.5, length_km=7.1, fidelity=0.9)
    network.set_users("s", "u")
    assert copy.deepcopy(network) == network
    other = network.copy(length_scale=0.05)
    assert [link.p for link in other.links] == pytest.approx([0.25, 0.09, 0.5])
    assert other.links[2] == network.links[2] and other.target == "u" and other.node("u").q is None


def test_a_copy_needs_no_table_of_the_original(tmp_path):
    (tmp_path / "nodes.csv").write_text("id,q\nb,0.5\n")
    (tmp_path / "demands.csv").write_text("source,target,weight\na,c,2\n")
    network = entcap.parse("from,to,p\na,b,1\nb,c,1\n", nodes=tmp_path / "nodes.csv",
                           demands=tmp_path / "demands.csv")
    for table in tmp_path.iterdir():
        table.unlink()
    assert entcap.capacity(copy.deepcopy(network)).capacity == pytest.approx(1)
    assert entcap.capacity(touched(network)).capacity == pytest.approx(1)


def test_an_edited_multigraph_keeps_its_keys():
    network = entcap.from_networkx(networkx.MultiGraph([("a", "b", "old", {"p": 0.5})]))
    network.add_link("a", "b", 0.25)
    assert list(network.to_networkx()["a"]["b"]) == ["old", 1]


def test_a_pickle_of_an_earlier_release_loads():
    network = entcap.Network.__new__(entcap.Network)
    network.__setstate__(("source: 1\ntarget: 2\nlinks: [{from: 1, to: 2, p: 0.5}]", (1, 2), None))
    assert entcap.capacity(network).capacity == 0.5 and network.source == 1
