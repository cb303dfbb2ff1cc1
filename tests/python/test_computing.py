"""Python gives what the program gives, and behaves like Python while it does."""

import pickle
import subprocess
import sys
from xml.etree import ElementTree

import networkx
import numpy
import pytest

import entcap

NSFNET = "configs/networks/nsfnet.yaml"
CROSSING = [("r0c0", "r2c2"), ("r0c2", "r2c0")]
CROSSING_FLAGS = "grid:3x3 --p 0.7 --q 0.9 --demand r0c0 r2c2 --demand r0c2 r2c0".split()


def timeless(value):
    if isinstance(value, dict):
        return {key: timeless(item) for key, item in value.items() if key != "seconds"}
    return [timeless(item) for item in value] if isinstance(value, list) else value


@pytest.mark.parametrize("keywords", [
    dict(method="exact"),
    dict(method="sample", samples=5000, seed=7, channels=3),
    dict(method="sample", samples=2000, policy="local", risk=1e-6),
    dict(method="most-likely", snapshots=100, q=0.8),
    dict(method="exact", fidelity=0.98, measure="bb84", max_hops=5, slot_time=0.001),
    dict(method="sample", samples=1000, slots=4, lifetime=3, random_demands=3, demand_seed=2),
])
def test_capacity_has_the_programs_digits(nsfnet, program, keywords):
    keywords = dict(keywords, threads=1)
    flags = [word for key, value in keywords.items()
             for word in ("--" + key.replace("_", "-"), value)]
    if "random_demands" in keywords:
        keywords["q"], flags = 0.9, flags + ["--q", 0.9]
    expected = program("capacity", NSFNET, *flags)
    assert timeless(entcap.capacity(nsfnet, **keywords).to_dict()) == timeless(expected)


def test_the_other_commands_have_the_programs_digits(nsfnet, program):
    assert entcap.route(nsfnet).to_dict() == program("route", NSFNET)
    assert timeless(entcap.upgrades(nsfnet, "sample", samples=999).to_dict()) == timeless(
        program("upgrades", NSFNET, "--method", "sample", "--samples", 999))
    region = entcap.region("grid:3x3", p=0.7, q=0.9, demands=CROSSING, threads=1)
    assert timeless(region.to_dict()) == timeless(program("region", *CROSSING_FLAGS, "--threads", 1))
    fair = entcap.capacity("grid:3x3", p=0.7, q=0.9, demands=CROSSING, objective="fair")
    assert fair.demands[1].rate == pytest.approx(fair.capacity)


def test_results_are_values(nsfnet):
    results = [entcap.capacity(nsfnet, "sample", samples=1e3, policy="greedy"), entcap.route(nsfnet),
               entcap.upgrades(nsfnet), entcap.evaluate(nsfnet, "local", samples=1000)]
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result and str(copy) == str(result) != repr(result)
        assert repr(result).startswith(type(result).__name__ + "(") and len(repr(result)) < 900
        with pytest.raises(AttributeError):
            result.capacty
    estimate = results[0]
    assert estimate.optimum.capacity in estimate.optimum.interval and estimate.per_second is None
    estimate.to_dict()["interval"]["low"] = 9
    assert estimate.interval.low < 1
    assert results[1].swaps[0].from_ in nsfnet.nodes


def test_pictures_are_svg(nsfnet):
    routing = pickle.loads(pickle.dumps(entcap.route(nsfnet, slots=2, coherence=9, fidelity=0.99,
                                                     measure="bb84")))
    lost = entcap.evaluate(nsfnet, "local", samples=3000).worst[0]
    for drawn, words in ((nsfnet, "source"), (routing, "of value"), (lost.best, "no pair")):
        assert words in "".join(ElementTree.fromstring(drawn._repr_svg_()).itertext())


@pytest.mark.parametrize("keywords, message", [
    (dict(method="fast"), "method must be one of"),
    (dict(p=1.5), "between 0 and 1"),
    (dict(samples=-1), "samples cannot be -1"),
    (dict(samples=2.5), "samples cannot be 2.5"),
    (dict(fidelity=95), "0.95"),
    (dict(source="Nowhere"), "did you mean"),
    (dict(demands=["ab"]), "a demand must be"),
    (dict(time_limit=float("nan")), "time limit"),
    (dict(memory_limit="lots"), "memory_limit"),
])
def test_bad_input_is_a_value_error(nsfnet, keywords, message):
    with pytest.raises(ValueError, match=message):
        entcap.capacity(nsfnet, **keywords)


def test_errors_share_a_base_and_are_told_apart(nsfnet):
    with pytest.raises(entcap.EntcapError) as bad_input:
        entcap.capacity(nsfnet, p=1.5)
    assert not isinstance(bad_input.value, (entcap.Error, RuntimeError))
    assert issubclass(entcap.Error, entcap.EntcapError) and not issubclass(entcap.Error, ValueError)


def test_a_mistyped_keyword_gets_the_nearest(nsfnet):
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        entcap.capacity(nsfnet, timelimit=3)


@pytest.mark.parametrize("snapshot", [[1], [0.5] * 21, [2] * 21, [-1] * 21, [2**40] * 21, "x"])
def test_a_bad_snapshot_is_a_value_error(nsfnet, snapshot):
    with pytest.raises(ValueError):
        entcap.route(nsfnet, snapshot)


def test_warnings_name_keywords_and_the_callers_line(nsfnet):
    with pytest.warns(entcap.EntcapWarning, match="`lifetime`") as caught:
        entcap.capacity(nsfnet, lifetime=3)
    assert caught[0].filename == __file__
    with pytest.warns(entcap.EntcapWarning, match="time limit came before"):
        assert not entcap.capacity("grid:7x7", "exact", p=0.6, q=0.9, time_limit=0.05).exact


# `put` is no Python code, so it does not look for signals: the package must do that itself.
CTRL_C = """
import math, os, queue, signal, threading, entcap
signal.signal(signal.SIGINT, signal.default_int_handler)
shares = queue.SimpleQueue()
endless = dict(samples=10**14, time_limit=math.inf)
given = dict(threads=1, progress=shares.put)
grid = entcap.read("grid:4x7", p=0.6, q=0.9)

def press_ctrl_c():
    if shares.get() < 1:
        os.kill(os.getpid(), signal.SIGINT)

threading.Thread(target=press_ctrl_c, daemon=True).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped")
"""


@pytest.mark.parametrize("call", [
    "entcap.capacity(grid, 'enumerate', time_limit=math.inf, **given)",
    "entcap.capacity(grid, 'sample', **endless, **given)",
    "entcap.upgrades(grid, 'sample', **endless, **given)",
    "entcap.evaluate(grid, 'local', **endless, **given)",
    "entcap.evaluate(grid, lambda *_: [], **endless, **given)",
    "entcap.run(dict(network=grid, method='sample', **endless), threads=1, progress=shares.put)"])
def test_other_threads_run_and_ctrl_c_ends_an_endless_call(call):
    """Each call would take years on any machine. The timeout only turns a hang into a failure."""
    ended = subprocess.run([sys.executable, "-c", CTRL_C.format(call)], capture_output=True,
                           text=True, timeout=60)
    assert ended.stdout == "stopped\n", ended.stderr


def test_progress_ends_at_one_and_may_raise(nsfnet, capsys):
    entcap.capacity(nsfnet, progress=True)
    assert "100%" in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError):
        entcap.capacity(nsfnet, "sample", samples=10**14, progress=lambda fraction: 1 / 0)


def test_bulk_routing_agrees_with_route_and_with_the_capacity(nsfnet):
    rows = entcap.draw_snapshots(nsfnet, 200_000, seed=3)
    values = entcap.route_many(nsfnet, rows)
    assert values.mean() == pytest.approx(0.101339618055, rel=0.02)
    for row in numpy.argsort(values)[-300::10]:
        assert values[row] == pytest.approx(entcap.route(nsfnet, rows[row]).capacity, rel=1e-12)
    for kind in (bool, numpy.uint8, numpy.int64, float):
        turned = numpy.asfortranarray(rows[:500].astype(kind))
        assert (entcap.route_many(nsfnet, turned) == values[:500]).all()
    assert entcap.route_many(nsfnet, rows[:0]).shape == (0,)
    for bad in (rows[:, 1:], rows + 0.5, rows.astype(numpy.int64) + 2**32, rows * 2):
        with pytest.raises(ValueError):
            entcap.route_many(nsfnet, bad)
    with pytest.warns(entcap.EntcapWarning, match="NaN"):
        assert numpy.isnan(entcap.route_many(nsfnet, rows, time_limit=0)).any()


def test_export_cbc_and_collect_give_the_capacity(tmp_path):
    network = entcap.read("grid:2x2", p=0.5, q=0.9)
    assert entcap.export(network, tmp_path, snapshots="all").snapshots == 16
    with pytest.warns(entcap.EntcapWarning):
        assert not entcap.collect(tmp_path).exact
    for model in tmp_path.glob("*.lp"):
        subprocess.run(["cbc", model, "solve", "solution", model.with_suffix(".sol")], check=True,
                       capture_output=True)
    assert entcap.collect(tmp_path).capacity == pytest.approx(2 * 0.25 * 0.9)
    entcap.export(network, tmp_path / "one.lp", snapshot=[1, 1, 1, 0])
    subprocess.run(["cbc", "one.lp", "solve", "solution", "one.sol"], cwd=tmp_path, check=True,
                   capture_output=True)
    assert entcap.route(network, [1, 1, 1, 0], solution=tmp_path / "one.sol").capacity == 0.9


def test_an_experiment_gives_a_data_frame(nsfnet, root, tmp_path):
    results = entcap.run({"network": nsfnet, "sweep": {"q": numpy.array([0.5, 0.9])}}, tmp_path)
    frame = results.to_dataframe()
    assert list(frame["capacity"]) == pytest.approx([0.0508448188537, 0.318315516113])
    assert ",".join(frame.columns) == (tmp_path / "results.csv").read_text().splitlines()[0]
    assert len(entcap.run(root / "configs/experiments/multiplexing.yaml", dry_run=True).points) > 5
    with pytest.raises(ValueError, match="chanels"):
        entcap.run({"network": nsfnet, "sweep": {"chanels": [1, 2]}})


def test_a_plan_has_the_programs_digits(nsfnet, program):
    found = entcap.plan(nsfnet, 0.2, "q")
    assert found.value == program("plan", NSFNET, "--reach", 0.2, "--vary", "q")["value"]
    assert found.short_result.capacity < 0.2 <= found.result.capacity
    assert entcap.plan(networkx.path_graph(2), 0.25, "p", source=0, target=1).value == 0.25
    assert entcap.plan("chain:3", 2, "q", p=1).impossible


def test_means_and_pictures_are_at_hand(nsfnet, tmp_path):
    results = entcap.run({"network": "waxman:6", "set": {"q": 0.9}, "average": ["waxman.seed"],
                          "sweep": {"waxman.seed": [1, 2, 3]}})
    assert results.to_dataframe(summary=True)["capacity"][0] == pytest.approx(
        results.to_dataframe()["capacity"].mean())
    worth = entcap.upgrades(nsfnet)
    assert "links: dC/dp" in worth._repr_svg_()
    worth.write_picture(tmp_path / "u.pdf", shade="channels", crop=True)
    assert (tmp_path / "u.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(ValueError, match="`measure`"):
        worth.to_svg(shade="fidelity")


@pytest.mark.parametrize("shade", ["p", "channels", "fidelity", "one-db"])
def test_upgrades_are_drawn_as_the_program_draws_them(program, tmp_path, shade):
    program("upgrades", "grid:2x3", "--p", 0.6, "--q", 0.9, "--fidelity", 0.99, "--measure", "bb84",
            "--shade", shade, "--svg", tmp_path / "u.svg")
    worth = entcap.upgrades("grid:2x3", p=0.6, q=0.9, fidelity=0.99, measure="bb84")
    assert pickle.loads(pickle.dumps(worth)).to_svg(shade=shade) == (tmp_path / "u.svg").read_text()
    with pytest.raises(ValueError, match="channels"):
        worth.to_svg(shade="q")


def test_an_experiment_takes_a_graph_and_its_nodes():
    graph = networkx.grid_2d_graph(2, 2)
    pairs = [((0, 0), (1, 1)), ((0, 0), (0, 1))]
    results = entcap.run({"network": graph, "set": {"p": 0.5, "q": 0.9}, "sweep": {"pairs": pairs}})
    assert [(point.source, point.target) for point in results.points] == pairs
    assert results.points[0].capacity == pytest.approx(2 * 0.25 * 0.9)
    edited = entcap.run({"network": graph, "sweep": {"source": [(0, 0), (0, 1)]}, "set": {
        "target": (1, 1), "p": 0, "q": 1, "link": {"from": (0, 1), "to": (1, 1), "p": 0.3}}})
    assert [point.capacity for point in edited.points] == pytest.approx([0, 0.3])
    several = entcap.run({"network": graph, "set": {"p": 1, "q": 1, "demands": pairs}})
    assert several.points[0].demands[1].target == (0, 1)


def test_ceilings_have_the_program_s_digits(program):
    found = entcap.ceilings("chain:3,total_km=100", q=0.9, slot_time=0.001)
    printed = program("ceilings", "chain:3,total_km=100", "--q", 0.9, "--slot-time", 0.001)
    assert timeless(found.to_dict()) == timeless(printed)
    assert found.direct == entcap.capacity("chain:3,total_km=100", q=0.9).direct_bound > 0
    assert found.rate < found.memory < found.network
